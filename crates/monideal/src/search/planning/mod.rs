//! Making the plan of a search: which independent parts are worked out in advance and held, and which is walked.
//!
//! That division depends only on how many results each part has, and held rows are sorted. So it is the same whichever
//! engine found them, and a work unit needs to name only the engine of the walked part.

pub(crate) mod choice;
pub(super) mod contenders;
pub(super) mod primes;
mod probe;
mod rivals;
pub(crate) mod thresholds;
mod version_1;

use std::time::Instant;

use super::plan::{Plan, Walked};
use super::question::{Question, Wanted};
use super::route::Route;
use crate::engine::product::Product;
use crate::engine::sweep;
use crate::ideal::parts::{Part, grouped, independent_parts};
use crate::storage::arranging::Arrange;
use crate::storage::matrix::Matrix;
use crate::{Algorithm, Monomials, Options, Result, paper};
use choice::{Course, Demand};

/// The ranks that may be held for all parts that need a search. Parts with more are walked together.
const HELD_RANKS: usize = 1 << 20;
/// A part is walked without trying to hold it if the others have no more combinations than this.
const FEW_COMBINATIONS: u64 = 64;

#[derive(Clone, Copy)]
pub(super) struct Planner<'a> {
    pub(super) question: &'a Question,
    pub(super) options: &'a Options,
}

impl<'q> Planner<'q> {
    pub(super) fn plan(&self, course: Course) -> Result<Plan> {
        let (mut tables, mut open) = (Vec::new(), Vec::new());
        if let Some(method) = self.question.tree.clone() {
            return Ok(Plan { walked: Some(Walked { method, legend: None }), ..self.plan_of_tables(tables) });
        }
        for part in self.parts() {
            match self.table_without_walk(&part)? {
                Some(table) => tables.push(self.in_whole(table, &part)),
                None => open.push(part),
            }
        }
        open.arrange_by(|part| part.ranks.entries.len());
        let walked = if self.question.wanted == Wanted::Primes {
            self.hold_primes(open, &mut tables, course)?
        } else {
            let rest = self.hold_small_parts(open, &mut tables)?;
            let rest = rest.filter(|_| tables.iter().all(|table| table.len() > 0));
            rest.map(|part| Ok((self.engine(&part, course)?, part))).transpose()?
        };

        let legend_of = |part: Part| (!tables.is_empty()).then(|| part.legend());
        let chosen = walked.as_ref().map_or(Route::Tree(Algorithm::Tree), |(engine, _)| engine.route.clone());
        let trial = walked.as_ref().and_then(|(engine, _)| engine.trial.clone());
        let walked = walked.map(|(engine, part)| Walked { method: engine.method, legend: legend_of(part) });
        let route = if let Course::Follow(route) = course { route.clone() } else { chosen };
        Ok(Plan { route, walked, trial, ..self.plan_of_tables(tables) })
    }

    /// The plan that lists every choice of one row from each table.
    pub(super) fn plan_of_tables(&self, tables: Vec<Matrix>) -> Plan {
        Plan {
            legend: self.question.legend.clone(),
            route: Route::Tree(Algorithm::Tree),
            held: Product::new(self.question.ranks.columns, self.question.ranks.max_value(), tables).into(),
            walked: None,
            trial: None,
            wanted: self.question.wanted,
            required: self.question.required.clone(),
        }
    }

    pub(super) fn parts(&self) -> Vec<Part<'q>> {
        let is_unit = self.question.ranks.len() == 1 && self.question.ranks.entries.is_empty();
        let splits = self.question.algorithm.chooses()
            && self.question.required.is_empty()
            && !matches!(self.question.wanted, Wanted::AtMost(_) | Wanted::NonFaces(_));
        if splits && !is_unit && self.question.ranks.len() > 0 {
            independent_parts(&self.question.ranks)
        } else {
            vec![Part::whole(&self.question.ranks)]
        }
    }

    /// The results of a part, unless it takes a tree or a diagram to find them.
    pub(super) fn table_without_walk(&self, part: &Part) -> Result<Option<Matrix>> {
        let (ranks, chooses) = (&*part.ranks, self.question.algorithm.chooses());
        let (mut table, start) = (Matrix::new(ranks.columns), Instant::now());
        match self.question.algorithm {
            _ if self.question.formula.is_some() => return Ok(None),
            _ if ranks.len() == 0 => table.push([]),
            _ if matches!(self.question.wanted, Wanted::NonFaces(_)) => return Ok(None),
            _ if ranks.entries.is_empty() => {}
            Algorithm::Recursive | Algorithm::Incremental => {
                table = paper::components(ranks, self.question.algorithm, self.options)?
            }
            _ if chooses && ranks.len() == 1 => ranks.entries.iter().for_each(|&power| table.push([power])),
            _ if chooses && ranks.columns <= 3 => table = sweep::components(ranks),
            // In a squarefree ideal, only a variable that is a generator has a witness in a component with all.
            _ if self.question.wanted == Wanted::Socle
                && ranks.max_value() == 1
                && ranks.entries.len() > ranks.len() => {}
            _ => return Ok(None),
        }
        self.options.record(if chooses { "sweep" } else { self.question.algorithm.name() }, 0, start, true);
        table.retain(|_, row| {
            self.question.required.iter().all(|&column| row.iter().any(|entry| entry.column() == column))
        });
        match self.question.wanted {
            Wanted::Components | Wanted::NonFaces(_) => {}
            Wanted::Socle => table.retain(|_, row| row.len() == ranks.columns),
            Wanted::AtMost(most) => table.retain(|_, row| row.len() <= most),
            Wanted::Primes => table = Monomials::of(table).supports().rows.ascending(),
        }
        Ok(Some(table))
    }

    /// Adds to `tables` those of the `open` parts that have few results, and returns the others as one.
    fn hold_small_parts<'a>(&self, mut open: Vec<Part<'a>>, tables: &mut Vec<Matrix>) -> Result<Option<Part<'a>>> {
        let combinations = tables.iter().fold(1u64, |product, table| product.saturating_mul(table.len() as u64));
        if open.len() <= 1 && combinations <= FEW_COMBINATIONS {
            return Ok(open.pop());
        }
        let (mut room, mut too_large) = (HELD_RANKS, vec![false; self.question.ranks.columns]);
        for part in open {
            let most = (room / part.columns.len()) as u64;
            let options = self.options.for_step().limit(most);
            let engine =
                Planner { options: &options, ..*self }.engine(&part, Course::Choose(Demand::List(Some(most))))?;
            match Plan::of_part(&part, engine, self.question.wanted).collect(&options)?.or_limit()? {
                Some(rows) => {
                    // Threads find rows in any order, and the tree of a product must not depend on that.
                    let table = rows.to_matrix().ascending();
                    room -= table.entries.len();
                    tables.push(self.in_whole(table, &part));
                }
                None => part.columns.iter().for_each(|&column| too_large[column] = true),
            }
        }
        Ok(grouped(&self.question.ranks, |column| too_large[column].then_some(0)).pop())
    }

    fn in_whole(&self, mut table: Matrix, part: &Part) -> Matrix {
        if part.columns.len() < self.question.ranks.columns {
            table.move_columns(self.question.ranks.columns, &part.columns);
        }
        table
    }
}
