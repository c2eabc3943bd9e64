//! The shared trie of a search's results, as a tree to walk and as something to count.
//!
//! Unfolded, the trie is a binary tree of its rows, so the walker gives it threads, progress and work units like any
//! other. The trie is unique for an order of the variables, and a work unit names that order. Counting passes each
//! node once, however many rows go through it.

use std::ops::AddAssign;

use num_bigint::BigUint;
use num_traits::{One, Zero};

use super::levels::Levels;
use super::listing::Lister;
use super::meter::with_unlimited_meter;
use super::nodes::{Dag, EMPTY, Id, Nodes, UNIT};
use super::trie::Generators;
use crate::engine::output::{Output, SHORT_ROW, padded};
use crate::engine::walker::{Span, visit_subtrees};
use crate::engine::{Method, Tree};
use crate::simd::Detected;
use crate::storage::cells::{Cell, with_cell};
use crate::storage::matrix::{Entry, Matrix};
use crate::storage::tally::{Grouping, Tally};
use crate::{Options, Result};

/// A node with no more rows than this below it emits them itself. Work units depend on it.
const LEAF_ROWS: f64 = 1024.0;
/// Larger numbers of rows are all taken to be this, so that their sums stay finite.
const MOST_ROWS: f64 = 1e300;
/// Fewer rows than this are counted in machine words.
const FITS_128_BITS: f64 = 1e38;
const NODES_PER_CHECK: usize = 1024;

#[derive(Clone)]
pub(crate) struct Diagram {
    pub(super) levels: Levels,
    pub(super) dag: Dag,
    /// About the number of rows below each node.
    rows: Vec<f64>,
}

impl Diagram {
    pub(super) fn new(levels: Levels, dag: Dag) -> Self {
        let rows = dag.fold_up([0.0, 1.0], |_, low, high| MOST_ROWS.min(low + high));
        Self { levels, dag, rows }
    }

    /// That of distinct rows, in the order of the columns. `tops` has the highest rank of each.
    pub(crate) fn of_rows(rows: &Matrix, tops: Vec<u32>, options: &Options) -> Result<Self> {
        let levels = Levels::new((0..rows.columns as u32).collect(), &tops);
        let dag = with_unlimited_meter(0, options, |meter| Generators::with_tops(rows, tops).trie(&levels, meter))?;
        Ok(Self::new(levels, dag))
    }

    /// The same sets among so many columns, of which each old one becomes its `target`.
    pub(crate) fn with_columns(&self, columns: usize, target: impl Fn(usize) -> usize) -> Self {
        let used = (0..self.levels.len() as u32).map(|level| target(self.levels.power(level).column()) as u32);
        Self { levels: Levels::of_sets(used.collect(), columns), ..self.clone() }
    }

    /// The columns, from the top.
    pub(crate) fn order(&self) -> &[u32] {
        &self.levels.order
    }

    /// The diagram of its rows that are not among `rows`.
    pub(crate) fn without(&self, rows: &Matrix, options: &Options) -> Result<Self> {
        let dag = with_unlimited_meter(self.levels.len(), options, |meter| {
            let unwanted = Generators::with_tops(rows, self.levels.tops()).trie(&self.levels, meter)?;
            let mut nodes = Nodes::new();
            let (all, unwanted) = (nodes.import(&self.dag, meter)?, nodes.import(&unwanted, meter)?);
            let rest = nodes.difference(all, unwanted, meter)?;
            Ok(nodes.into_dag(rest))
        })?;
        Ok(Self::new(self.levels.clone(), dag))
    }

    /// About their number.
    pub(crate) fn rows(&self) -> f64 {
        self.rows[self.dag.root as usize]
    }

    fn fits_128_bits(&self) -> bool {
        self.rows() < FITS_128_BITS
    }

    fn cursor<C: Cell>(&self) -> Cursor<'_, C> {
        let row = vec![C::default(); padded::<C>(C::width(self.order().len())).max(SHORT_ROW)];
        let lister = Lister::new(&self.levels, &self.dag, &self.rows);
        Cursor { diagram: self, row, path: vec![Step { node: self.dag.root, power: None }], lister }
    }

    /// Counts the rows below `starts`, each of which is a node and the number of variables above it.
    /// The counts flow down, so only those of one cut through the trie are held at a time.
    fn count<T>(&self, starts: &[(Id, usize)], grouping: Grouping, options: &Options) -> Result<Tally>
    where
        T: Clone + Zero + One + for<'a> AddAssign<&'a T> + Into<BigUint>,
    {
        let mut reaching = vec![Tally::<T>::default(); self.dag.len()];
        for &(node, above) in starts {
            reaching[node as usize].add_shifted(&Tally::one(), grouping.group_of(above));
        }
        let digits = if self.fits_128_bits() { 0 } else { self.levels.len() / 16 };
        let (bytes_per_count, mut held) = (size_of::<T>() + digits, 0);
        for (done, id) in self.dag.top_down().into_iter().enumerate() {
            let (node, here) = (self.dag[id], std::mem::take(&mut reaching[id as usize]));
            for (child, more) in [(node.low, 0), (node.high, 1)].into_iter().filter(|&(child, _)| child != EMPTY) {
                let there = &mut reaching[child as usize];
                let before = there.groups();
                there.add_shifted(&here, grouping.group_of(more));
                held += there.groups() - before;
            }
            held = held.saturating_sub(here.groups());
            if done % NODES_PER_CHECK == 0 {
                options.check_holding(held * bytes_per_count)?;
            }
        }
        Ok(reaching.swap_remove(UNIT as usize).widen())
    }
}

impl Method for Diagram {
    fn root(&self, _: Detected) -> Box<dyn Tree + '_> {
        with_cell!(self.levels.max_rank(), C => Box::new(self.cursor::<C>()))
    }

    fn tally(&self, spans: &[Span], grouping: Grouping, options: &Options) -> Result<Option<Tally>> {
        let mut starts = Vec::new();
        for span in spans {
            visit_subtrees(self.cursor::<u32>(), span, |cursor| {
                starts.push((cursor.node(), cursor.path.iter().filter(|step| step.power.is_some()).count()));
            })?;
        }
        let count = if self.fits_128_bits() { Self::count::<u128> } else { Self::count::<BigUint> };
        count(self, &starts, grouping, options).map(Some)
    }
}

struct Step {
    node: Id,
    /// The power that the step to it added to the row.
    power: Option<Entry>,
}

struct Cursor<'a, C> {
    diagram: &'a Diagram,
    /// Padded to whole lanes, and to the length of a short row.
    row: Vec<C>,
    path: Vec<Step>,
    lister: Lister<'a, C>,
}

impl<C: Cell> Cursor<'_, C> {
    fn node(&self) -> Id {
        self.path[self.path.len() - 1].node
    }
}

/// Child 0 has the power of the node's level, and child 1, if there is one, does not.
impl<C: Cell> Tree for Cursor<'_, C> {
    fn expand(&mut self, out: &mut Output) -> u32 {
        if self.diagram.rows[self.node() as usize] > LEAF_ROWS {
            return 1 + u32::from(self.diagram.dag[self.node()].low != EMPTY);
        }
        if !out.is_muted() {
            let node = self.node();
            self.lister.emit_all(&mut self.row, node, out);
        }
        0
    }

    fn descend(&mut self, child: u32) {
        let node = self.diagram.dag[self.node()];
        let power = (child == 0).then(|| self.diagram.levels.power(node.level));
        power.into_iter().for_each(|power| C::set(&mut self.row, power.column(), power.value));
        self.path.push(Step { node: if child == 0 { node.high } else { node.low }, power });
    }

    fn ascend(&mut self) {
        if let Some(Step { power: Some(power), .. }) = self.path.pop() {
            C::set(&mut self.row, power.column(), 0);
        }
    }

    fn weight(&self, child: u32) -> f64 {
        let node = self.diagram.dag[self.node()];
        self.diagram.rows[if child == 0 { node.high } else { node.low } as usize]
    }
}
