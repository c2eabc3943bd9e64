//! Splitting the open variables into pieces that share no generator, and the key under which a piece's sum is stored.
//!
//! Subtrees of the separators are ranges of variables, so they split at no cost. A search finds the
//! parts that a piece really has. That pays only where sums are costly, or where a long generator that is met by now
//! has chained subtrees together.

use std::ops::Range;

use super::assignment::Assignment;
use super::problem::MET;
use crate::storage::bits;

/// A set of variables, which has those of its first and its last word.
#[derive(Clone)]
pub(super) struct Piece {
    /// The word of all variables at which it starts, and the place of its words in the stack.
    first_word: usize,
    words: Range<usize>,
    pub(super) is_connected: bool,
}

/// A stack of pieces.
pub(super) struct Pieces {
    waiting: Vec<Piece>,
    words: Vec<u64>,
    /// As bits, what is still to be put in a piece. It is empty between two calls.
    rest: Vec<u64>,
    queue: Vec<u32>,
    /// For each generator, the last search that came to it.
    visits: Vec<u64>,
    searches: u64,
}

/// The heights of the stacks.
pub(super) type Mark = (usize, usize);

impl Pieces {
    /// Also returns the piece of all variables.
    pub(super) fn new(state: &Assignment) -> (Self, Piece) {
        let pieces = Self {
            waiting: Vec::new(),
            words: state.open.clone(),
            rest: vec![0; state.open.len()],
            queue: vec![0; state.floors.len() + 1],
            visits: vec![0; state.generators.len()],
            searches: 0,
        };
        (pieces, Piece { first_word: 0, words: 0..state.open.len(), is_connected: false })
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<u64>() * self.words.capacity()
    }

    pub(super) fn mark(&self) -> Mark {
        (self.waiting.len(), self.words.len())
    }

    /// The last piece that was pushed since `mark`.
    pub(super) fn pop(&mut self, mark: Mark) -> Option<Piece> {
        if self.waiting.len() > mark.0 { self.waiting.pop() } else { None }
    }

    pub(super) fn release(&mut self, mark: Mark) {
        self.waiting.truncate(mark.0);
        self.words.truncate(mark.1);
    }

    pub(super) fn first_variable(&self, piece: &Piece) -> u32 {
        64 * piece.first_word as u32 + self.words[piece.words.start].trailing_zeros()
    }

    /// Makes `rest` the open variables of a piece, and returns the range of its words.
    fn load(&mut self, piece: &Piece, state: &Assignment) -> Range<usize> {
        for (word, own) in (piece.first_word..).zip(&self.words[piece.words.clone()]) {
            self.rest[word] = own & state.open[word];
        }
        piece.first_word..piece.first_word + piece.words.len()
    }

    /// The first variable of `rest`. Empty words are dropped from `words`.
    fn first_of_rest(&self, words: &mut Range<usize>) -> Option<usize> {
        words.start = words.clone().find(|&word| self.rest[word] != 0)?;
        Some(64 * words.start + self.rest[words.start].trailing_zeros() as usize)
    }

    /// Makes a piece of the words from `start` on.
    fn push(&mut self, first_word: usize, start: usize, is_connected: bool) {
        while self.words.last() == Some(&0) {
            self.words.pop();
        }
        self.waiting.push(Piece { first_word, words: start..self.words.len(), is_connected });
    }

    /// Pushes the open variables of `piece`, by their subtrees.
    pub(super) fn split_by_subtrees(&mut self, piece: &Piece, state: &Assignment) {
        let mut words = self.load(piece, state);
        while let Some(first) = self.first_of_rest(&mut words) {
            let (end, start) = (state.problem.ends[first] as usize, self.words.len());
            for word in words.start..words.end.min(end.div_ceil(64)) {
                self.words.push(self.rest[word] & bits::prefix_word(end, word));
                self.rest[word] &= !bits::prefix_word(end, word);
            }
            self.push(words.start, start, false);
        }
    }

    /// Pushes the connected parts of `piece` and returns true, if it has several.
    pub(super) fn split_by_search(&mut self, piece: &Piece, state: &mut Assignment) -> bool {
        let (mut words, mark) = (self.load(piece, state), self.mark());
        while let Some(first) = self.first_of_rest(&mut words) {
            let start = self.words.len();
            self.words.extend_from_slice(&self.rest[words.clone()]);
            state.ticks += self.take_part_of(first as u32, state);
            self.words[start..].iter_mut().zip(&self.rest[words.clone()]).for_each(|(word, rest)| *word &= !rest);
            self.push(words.start, start, true);
        }
        let is_split = self.waiting.len() > mark.0 + 1;
        if !is_split {
            self.release(mark);
        }
        is_split
    }

    /// Takes all that is connected to `start` out of `rest`, and returns the ticks of that.
    fn take_part_of(&mut self, start: u32, state: &Assignment) -> u64 {
        self.searches += 1;
        let (Self { rest, queue, visits, searches, .. }, problem) = (self, state.problem);
        let (mut done, mut end, mut seen) = (0, 0, 0);
        // Whether a variable is new cannot be predicted, so it is written in any case, and kept if so.
        let mut reach = |queue: &mut [u32], end: &mut usize, variable: u32, is_linked: bool| {
            let word = &mut rest[variable as usize / 64];
            let new = *word & u64::from(is_linked) << (variable % 64);
            (queue[*end], *word) = (variable, *word ^ new);
            *end += usize::from(new != 0);
        };
        reach(queue, &mut end, start, true);
        while done < end {
            let variable = queue[done] as usize;
            let partners = problem.partners.row(variable);
            (done, seen) = (done + 1, seen + 2 + partners.len());
            for partner in partners {
                reach(queue, &mut end, partner.column, state.generators[partner.value as usize].has < MET);
            }
            for entry in problem.larger.row(variable) {
                seen += 2;
                if state.generators[entry.column()].has < MET && visits[entry.column()] != *searches {
                    let members = problem.members.row(entry.column());
                    (visits[entry.column()], seen) = (*searches, seen + members.len());
                    members.iter().for_each(|member| reach(queue, &mut end, member.column, true));
                }
            }
        }
        seen as u64 / 4
    }

    /// Pushes all that its sum depends on: its variables, their floors, and its generators that have a fixed variable.
    pub(super) fn push_key(&self, piece: &Piece, state: &Assignment, key: &mut Vec<u64>) {
        let (words, problem, first) = (&self.words[piece.words.clone()], state.problem, 64 * piece.first_word);
        key.push((piece.first_word as u64) << 32 | words.len() as u64);
        key.extend_from_slice(words);
        let start = key.len();
        key.extend(words.iter().zip(&state.raised[piece.first_word..]).map(|(own, raised)| own & raised));
        for word in (0..words.len()).filter(|_| !problem.is_squarefree) {
            let raised = bits::members(key[start + word]);
            key.extend(raised.map(|bit| u64::from(state.floors[first + 64 * word + bit])));
        }
        let has = |variable: usize| {
            variable.checked_sub(first).is_some_and(|at| at / 64 < words.len() && bits::contains(words, at))
        };
        let generators = problem.generators_below(self.first_variable(piece));
        let (first_word, last_word) = (generators.start / 64, generators.end / 64);
        for generator in bits::all_members(&state.cut[first_word..=last_word]).map(|bit| 64 * first_word + bit) {
            if problem
                .members
                .row(generator)
                .iter()
                .rfind(|entry| state.is_open(entry.column))
                .is_some_and(|entry| has(entry.column()))
            {
                key.push(2 * generator as u64 + u64::from(state.generators[generator].has));
            }
        }
    }
}
