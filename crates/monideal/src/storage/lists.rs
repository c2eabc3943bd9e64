//! Lists of small numbers, and their usual other forms.

/// Whether each number below `len` is one of `members`.
pub(crate) fn flags(len: usize, members: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let mut flags = vec![false; len];
    members.into_iter().for_each(|member| flags[member] = true);
    flags
}

/// The numbers whose flag is set.
pub(crate) fn flagged(flags: &[bool]) -> impl Iterator<Item = u32> {
    (0..).zip(flags).filter_map(|(number, is_set)| is_set.then_some(number))
}

/// The place of each number in an order of them all.
pub(crate) fn places(order: impl ExactSizeIterator<Item = usize>) -> Vec<usize> {
    let mut places = vec![0; order.len()];
    order.enumerate().for_each(|(place, number)| places[number] = place);
    places
}

/// Where each of some pieces starts, and where the last one ends.
pub(crate) fn starts(lengths: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut starts = vec![0];
    lengths.into_iter().for_each(|length| starts.push(starts[starts.len() - 1] + length));
    starts
}

/// For each key, the numbers of the rows that have it, ascending.
pub(crate) struct Incidence {
    starts: Vec<usize>,
    rows: Vec<u32>,
}

impl Incidence {
    /// Each row has some keys below `keys`.
    pub(crate) fn new(keys: usize, rows: impl Iterator<Item: Iterator<Item = usize>> + Clone) -> Self {
        let mut starts = vec![0; keys + 2];
        rows.clone().flatten().for_each(|key| starts[key + 2] += 1);
        (1..starts.len()).for_each(|key| starts[key] += starts[key - 1]);
        let mut numbers = vec![0; starts[keys + 1]];
        for (number, row) in (0..).zip(rows) {
            for key in row {
                numbers[starts[key + 1]] = number;
                starts[key + 1] += 1;
            }
        }
        Self { starts, rows: numbers }
    }

    #[inline(always)]
    pub(crate) fn of(&self, key: u32) -> &[u32] {
        self.of_each(key as usize..key as usize + 1)
    }

    /// The rows of one key after another.
    #[inline(always)]
    pub(crate) fn of_each(&self, keys: std::ops::Range<usize>) -> &[u32] {
        &self.rows[self.starts[keys.start]..self.starts[keys.end]]
    }
}
