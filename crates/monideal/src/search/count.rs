//! Counting results, in all or by size, with as little listing as the plan allows.
//!
//! Independent parts are counted alone, and their tallies multiplied. A diagram or a product counts a span from the
//! sizes of its nodes. A tree is walked, and its rows are counted as they come.

use std::time::Instant;

use num_bigint::BigUint;

use super::plan::{Found, Plan};
use super::planning::Planner;
use super::planning::choice::{Course, Demand};
use super::planning::primes::Primes;
use super::question::Wanted;
use super::running::run::{MakeSink, Relief, Run};
use super::weighted::ranking::Ranking;
use super::{Cut, Form, Outcome, Search};
use crate::engine::Method;
use crate::engine::walker::Span;
use crate::ideal::parts::Part;
use crate::runtime::locks::Lock;
use crate::storage::arranging::Arrange;
use crate::storage::tally::{Grouping, Tally};
use crate::{Options, Result, Rows};

impl Search {
    /// Counts the results, exactly at any size. The counts of independent parts are multiplied, and a diagram is
    /// counted without listing it. A count that is cut short is a lower bound.
    ///
    /// # Errors
    /// As for [`stream`](Self::stream).
    pub fn count(&self, options: &Options) -> Result<Outcome<BigUint>> {
        Ok(self.tally(Grouping::Together, options)?.map(|tally| tally.total()))
    }

    /// As [`count`](Self::count), for each number of variables that some result has, in ascending order.
    ///
    /// ```
    /// use monideal::{Ideal, Options, Search};
    ///
    /// // The sets {a, b} and {b, c} are hit by {b} and by {a, c}.
    /// let sets = Ideal::from_rows([[1u32, 1, 0], [0, 1, 1]]);
    /// let counts = Search::minimal_primes(&sets, None).count_by_size(&Options::default())?.complete()?;
    /// assert_eq!(counts, [(1, 1u32.into()), (2, 1u32.into())]);
    /// # Ok::<(), monideal::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`stream`](Self::stream).
    pub fn count_by_size(&self, options: &Options) -> Result<Outcome<Vec<(usize, BigUint)>>> {
        // A monomial of the socle has a rank in every column, and the least of them may stand for the exponent 0.
        let tally = match self.question.wanted {
            Wanted::Socle => tally_by_listing(Grouping::BySize, exponents_in_row, |sink| self.stream_to(options, sink)),
            _ => self.tally(Grouping::BySize, options),
        };
        Ok(tally?.map(Tally::into_groups))
    }

    fn tally(&self, grouping: Grouping, options: &Options) -> Result<Outcome<Tally>> {
        let counted = if let Form::ByWeight(ranking @ Ranking { only_lightest: true, .. }) = &self.form {
            match ranking.count_directly(&self.question, grouping, options).transpose() {
                Some(tally) => tally.map(Outcome::Complete),
                None => tally_by_listing(grouping, Rows::size, |make_sink| self.stream_to(options, make_sink)),
            }
        } else if options.limit.is_some() || matches!(self.form, Form::Rewritten(_)) {
            tally_by_listing(grouping, Rows::size, |make_sink| self.stream_to(options, make_sink))
        } else if self.shard.1 == 1 {
            self.planner(options).tally_by_parts(grouping)
        } else {
            self.plan(Demand::Count(None), options).and_then(|plan| {
                let spans = self.spans(&plan, options)?;
                Ok(plan.tally(spans, grouping, None, None, options)?.0)
            })
        };
        counted.or_else(|error| Ok(Outcome::Partial(Tally::default(), Cut::of(error)?)))
    }
}

impl Planner<'_> {
    /// The largest part goes last, and is the one whose progress is reported and whose partial count is kept.
    fn tally_by_parts(&self, grouping: Grouping) -> Result<Outcome<Tally>> {
        let (mut parts, step) = (self.parts(), Planner { options: &self.options.for_step(), ..*self });
        parts.arrange_by(|part| part.ranks.entries.len());
        let (largest, mut others) = (parts.pop(), Tally::one());
        for part in parts {
            others = others.times(&step.tally_of_part(&part, grouping)?.complete()?);
        }
        let last = largest.map_or(Ok(Outcome::Complete(Tally::one())), |part| self.tally_of_part(&part, grouping));
        Ok(last?.map(|tally| tally.times(&others)))
    }

    fn tally_of_part(&self, part: &Part, grouping: Grouping) -> Result<Outcome<Tally>> {
        let options = self.options;
        options.simd()?;
        options.check()?;
        let table = match self.table_without_walk(part)? {
            Some(table) => table,
            None => {
                let engine = self.engine(part, Course::Choose(Demand::Count(Some(grouping))))?;
                let tally_of = |engine| Plan::of_part(part, engine, self.question.wanted).tally_all(grouping, options);
                if let Some(Found::Tally(tally)) = engine.found {
                    report(&tally, options);
                    return Ok(Outcome::Complete(tally));
                } else if self.question.wanted != Wanted::Primes {
                    return tally_of(engine);
                }
                match self.primes(part, engine)? {
                    Primes::Listed(table) => table,
                    Primes::Diagram(engine) => return tally_of(engine),
                }
            }
        };
        let tally = Tally::of_sizes(table.rows().map(<[_]>::len), grouping);
        report(&tally, options);
        Ok(Outcome::Complete(tally))
    }
}

impl Plan {
    /// Counts the results in `spans`, with no limit, and returns the spans that a pause or `relief` left.
    pub(super) fn tally(
        &self,
        spans: Vec<Span>,
        grouping: Grouping,
        pause_at: Option<Instant>,
        relief: Option<&dyn Relief>,
        options: &Options,
    ) -> Result<(Outcome<Tally>, Vec<Span>)> {
        if let Some(walked) = self.walked_alone() {
            let held = self.held.tally(&[Span::whole()], grouping, options)?.unwrap_or_default();
            let (outcome, rest) = walked.tally(spans, grouping, pause_at, relief, options)?;
            return Ok((outcome.map(|tally| tally.times(&held)), rest));
        } else if let Some(tally) = self.method().tally(&spans, grouping, options)? {
            report(&tally, options);
            return Ok((Outcome::Complete(tally), Vec::new()));
        }
        let run = Run::new(self, options, spans, pause_at)?.relieved_by(relief);
        let mut rest = Vec::new();
        let outcome = tally_by_listing(grouping, Rows::size, |make_sink| {
            let outcome;
            (outcome, rest) = run.finish(make_sink)?;
            Ok(outcome)
        })?;
        Ok((outcome, rest))
    }
}

/// Counts the rows that `stream` hands to its sinks.
fn tally_by_listing(
    grouping: Grouping,
    size: fn(&Rows, usize) -> usize,
    stream: impl FnOnce(MakeSink) -> Result<Outcome<u64>>,
) -> Result<Outcome<Tally>> {
    if grouping == Grouping::Together {
        let outcome = stream(&|| Box::new(|_| Ok(())))?;
        return Ok(outcome.map(|count| Tally::single(count.into())));
    }
    let sum = Lock::new(Tally::default());
    let add = |batch: &Rows| {
        let sizes = Tally::of_sizes((0..batch.len()).map(|index| size(batch, index)), grouping);
        sum.lock().add_shifted(&sizes, 0);
        Ok(())
    };
    let outcome = stream(&|| Box::new(add))?;
    Ok(outcome.map(|_| sum.into_inner()))
}

fn exponents_in_row(rows: &Rows, index: usize) -> usize {
    rows.powers(index).filter(|(_, exponent)| *exponent != BigUint::ZERO).count()
}

/// The progress of a count that needed no walk.
fn report(tally: &Tally, options: &Options) {
    options.advance(tally.total().try_into().unwrap_or(u64::MAX / 2), 1.0);
}
