//! Sets of small numbers, as the bits of words.

/// The members of `set`, ascending.
#[inline(always)]
pub(crate) fn members(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (set != 0).then_some(set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        first
    })
}

/// The members of a set of several words, ascending.
#[inline(always)]
pub(crate) fn all_members(set: &[u64]) -> impl Iterator<Item = usize> {
    set.iter().enumerate().flat_map(|(index, &word)| members(word).map(move |bit| 64 * index + bit))
}

#[inline(always)]
pub(crate) fn insert(set: &mut [u64], member: usize) {
    set[member / 64] |= 1 << (member % 64);
}

#[inline(always)]
pub(crate) fn remove(set: &mut [u64], member: usize) {
    set[member / 64] &= !(1 << (member % 64));
}

#[inline(always)]
pub(crate) fn contains(set: &[u64], member: usize) -> bool {
    set[member / 64] >> (member % 64) & 1 != 0
}

/// Word `index` of the set {0, …, `len` − 1}.
#[inline(always)]
pub(crate) fn prefix_word(len: usize, index: usize) -> u64 {
    match len.saturating_sub(64 * index) {
        64.. => u64::MAX,
        rest => (1 << rest) - 1,
    }
}

/// All words of that set.
pub(crate) fn prefix(len: usize) -> Vec<u64> {
    (0..len.div_ceil(64)).map(|index| prefix_word(len, index)).collect()
}

/// The members of each byte, ascending, and then zeros.
pub(crate) static MEMBERS: [[u16; 8]; 256] = {
    let (mut lists, mut byte) = ([[0; 8]; 256], 1usize);
    while byte < 256 {
        let (mut rest, mut place) = (byte, 0);
        while rest != 0 {
            lists[byte][place] = rest.trailing_zeros() as u16;
            (rest, place) = (rest & (rest - 1), place + 1);
        }
        byte += 1;
    }
    lists
};
