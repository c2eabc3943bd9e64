//! A staircase in the plane that changes step by step, for sweeps through three variables.
//!
//! The places are ranks, which are dense, so a search tree is not needed: a set of bits for each place, and above it
//! one for each word, finds a neighbour in three or four reads for millions of places.

/// Steps at distinct places, each with a value, in a 64-way tree of bit sets: any operation reads a few words.
pub(crate) struct Staircase<T> {
    /// Level 0 has a bit a place, and each further level a bit for each word of the one before.
    levels: Vec<Vec<u64>>,
    steps: Vec<T>,
}

impl<T: Copy + Default> Staircase<T> {
    /// No steps, and room for the places below `places`.
    pub(crate) fn new(places: usize) -> Self {
        let sizes = std::iter::successors(Some(places / 64 + 1), |&words| (words > 1).then(|| words / 64 + 1));
        Self { levels: sizes.map(|words| vec![0; words]).collect(), steps: vec![T::default(); places] }
    }

    pub(crate) fn insert(&mut self, place: usize, step: T) {
        self.steps[place] = step;
        for (height, level) in self.levels.iter_mut().enumerate() {
            crate::storage::bits::insert(level, place >> (6 * height));
        }
    }

    pub(crate) fn remove(&mut self, mut place: usize) {
        for level in &mut self.levels {
            crate::storage::bits::remove(level, place);
            place /= 64;
            if level[place] != 0 {
                break;
            }
        }
    }

    /// The last step before `place`.
    pub(crate) fn before(&self, place: usize) -> Option<(usize, T)> {
        self.nearest(place, |bit| (1 << bit) - 1, |word| word.ilog2())
    }

    /// The first step after `place`.
    pub(crate) fn after(&self, place: usize) -> Option<(usize, T)> {
        self.nearest(place, |bit| u64::MAX << bit << 1, u64::trailing_zeros)
    }

    fn nearest(&self, place: usize, side: impl Fn(usize) -> u64, closest: impl Fn(u64) -> u32) -> Option<(usize, T)> {
        let (height, mut found) = self.levels.iter().enumerate().find_map(|(height, level)| {
            let own = place >> (6 * height);
            let word = level[own / 64] & side(own % 64);
            (word != 0).then(|| (height, own / 64 * 64 + closest(word) as usize))
        })?;
        for level in self.levels[..height].iter().rev() {
            found = 64 * found + closest(level[found]) as usize;
        }
        Some((found, self.steps[found]))
    }
}
