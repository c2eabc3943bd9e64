//! Minimal rows where the columns are many and the ranks few, as in a family of sets.
//!
//! Each power has the bit set of the rows that it divides, and the multiples of a row are the intersection of those
//! of its powers. Only rows of a higher degree are looked at. Rows in lex order share their first powers, and so the
//! first intersections; these soon have few words that are not 0, and only those are kept. The cost is the sum, over
//! the nodes of the rows' trie, of those words.

use crate::storage::bits;
use crate::storage::lists::{flags, starts};
use crate::storage::matrix::{Entry, Matrix, degree};
use crate::{Options, Result};

/// The bit sets may take this many words for each entry of the matrix.
const WORDS_PER_ENTRY: usize = 4;
/// With more ranks in a column than this, few rows share their first powers.
const MOST_RANKS: usize = 32;

pub(super) fn applies(ranks: &Matrix) -> bool {
    let powers = ranks.powers();
    powers <= MOST_RANKS * ranks.columns && powers * ranks.len().div_ceil(64) <= WORDS_PER_ENTRY * ranks.entries.len()
}

/// Which rows are minimal, from the last. They are distinct, and in lex order.
pub(super) fn minimal_flags(ranks: &Matrix, options: &Options) -> Result<Vec<bool>> {
    let mut by_degree: Vec<(u64, u32)> = ranks.rows().map(degree).zip(0..).collect();
    by_degree.sort_unstable();
    let multiples = Multiples::new(ranks, by_degree.iter().map(|&(_, row)| ranks.row(row as usize)));
    let mut minimal = bits::prefix(ranks.len());
    let mut start = 0;
    for level in by_degree.chunk_by(|a, b| a.0 == b.0) {
        let end = start + level.len();
        let higher = (end / 64..multiples.words).map(|word| (word, minimal[word] & !bits::prefix_word(end, word)));
        let mut path = Path::new(higher);
        for (place, &(_, row)) in (start..).zip(level) {
            super::check_now_and_then(place, options)?;
            if bits::contains(&minimal, place) {
                let found = path.multiples_of(ranks.row(row as usize), &multiples);
                found.iter().for_each(|&(word, rows)| minimal[word] &= !rows);
            }
        }
        start = end;
    }
    Ok(flags(ranks.len(), bits::all_members(&minimal).map(|place| ranks.len() - 1 - by_degree[place].1 as usize)))
}

/// For each power, the rows that it divides.
struct Multiples {
    words: usize,
    /// The number of the first power of each column.
    firsts: Vec<usize>,
    sets: Vec<u64>,
}

impl Multiples {
    fn new<'a>(ranks: &Matrix, rows: impl Iterator<Item = &'a [Entry]>) -> Self {
        let (words, firsts) = (ranks.len().div_ceil(64), starts(ranks.maxima().into_iter().map(|top| top as usize)));
        let mut multiples = Self { words, sets: vec![0; words * firsts[ranks.columns]], firsts };
        for (place, row) in rows.enumerate() {
            for &power in row {
                let start = multiples.start(power);
                bits::insert(&mut multiples.sets[start..], place);
            }
        }
        for column in multiples.firsts.windows(2).filter(|column| column[0] < column[1]) {
            for word in (words * column[0]..words * (column[1] - 1)).rev() {
                multiples.sets[word] |= multiples.sets[word + words];
            }
        }
        multiples
    }

    fn start(&self, power: Entry) -> usize {
        self.words * (self.firsts[power.column()] + power.value as usize - 1)
    }
}

/// The multiples of each prefix of the last row, as far as there are any.
struct Path {
    prefix: Vec<Entry>,
    /// The words that are not 0, with their numbers, for one prefix after another. The rest is spare room.
    words: Vec<(usize, u64)>,
    /// Where those of each prefix start, and where the last end.
    starts: Vec<usize>,
}

impl Path {
    fn new(candidates: impl Iterator<Item = (usize, u64)>) -> Self {
        let words: Vec<_> = candidates.filter(|&(_, rows)| rows != 0).collect();
        Self { prefix: Vec::new(), starts: vec![0, words.len()], words }
    }

    fn multiples_of(&mut self, row: &[Entry], multiples: &Multiples) -> &[(usize, u64)] {
        let shared = self.prefix.iter().zip(row).take_while(|(a, b)| a == b).count();
        self.prefix.truncate(shared);
        self.starts.truncate(shared + 2);
        let (mut start, mut end) = (self.starts[shared], self.starts[shared + 1]);
        for &power in &row[shared..] {
            if start == end {
                break;
            }
            self.words.resize(self.words.len().max(2 * end - start), (0, 0));
            let (known, room) = self.words.split_at_mut(end);
            let (divided, mut kept) = (&multiples.sets[multiples.start(power)..], 0);
            for &(word, rows) in &known[start..] {
                room[kept] = (word, rows & divided[word]);
                kept += usize::from(rows & divided[word] != 0);
            }
            (start, end) = (end, end + kept);
            self.prefix.push(power);
            self.starts.push(end);
        }
        &self.words[start..end]
    }
}
