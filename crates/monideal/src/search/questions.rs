//! Counts for each variable, and samples. Neither lists the results, unless only a tree can find them.
//!
//! Independent parts are asked one by one.

use std::collections::BinaryHeap;
use std::sync::Arc;

use fastrand::Rng;
use num_bigint::BigUint;
use num_traits::Zero;

use super::plan::{Engine, Found, Plan};
use super::planning::Planner;
use super::planning::choice::{Course, Demand, Purpose};
use super::question::Wanted;
use super::running::run::{MakeSink, collect};
use super::weighted::ranking::Ranking;
use super::{Form, Outcome, Search};
use crate::diagram::{Diagram, Numbering};
use crate::ideal::parts::Part;
use crate::runtime::locks::Lock;
use crate::runtime::threads::map_on_threads;
use crate::separators::circuit::{Circuit, Evaluated};
use crate::storage::matrix::Entry;
use crate::{Error, Legend, Options, Result, Rows};

type Row = Vec<Entry>;
type Stream<'a> = Box<dyn Fn(MakeSink) -> Result<Outcome<u64>> + 'a>;

/// Where the results of one part are to be had.
pub(super) enum Source<'a> {
    Diagram(Arc<Diagram>),
    Circuit(Arc<Circuit>),
    /// They can only be listed.
    Listed(Stream<'a>),
}

impl Search {
    /// For each variable, the number of results that have it.
    ///
    /// # Errors
    /// If the search is a shard, or is for a socle or for boxes. And as `options` demand.
    pub fn count_by_variable(&self, options: &Options) -> Result<Vec<BigUint>> {
        self.expect_variables_to_show()?;
        let (options, mut parts) = (&options.without_limit(), Vec::new());
        self.for_each_source(Purpose::Counts, options, |columns, source| {
            parts.push((columns.to_vec(), source.count_by_column(columns.len(), options)?));
            Ok(())
        })?;
        let total: BigUint = parts.iter().map(|(_, (count, _))| count).product();
        let mut counts = vec![BigUint::ZERO; self.legend().variables()];
        for (columns, (own, by_column)) in parts.into_iter().filter(|_| !total.is_zero()) {
            options.check()?;
            let others = &total / own;
            for (column, count) in columns.into_iter().zip(by_column) {
                counts[self.legend().variable(column)] = count * &others;
            }
        }
        Ok(counts)
    }

    /// So many results, each drawn uniformly and independently, so that one may come twice.
    /// A seed gives the same ones on any number of threads.
    ///
    /// # Errors
    /// If there are no results, or the search is a shard. And as `options` demand.
    pub fn sample(&self, count: usize, seed: u64, options: &Options) -> Result<Rows> {
        let (options, mut rng) = (&options.without_limit(), Rng::with_seed(seed));
        expect_room_for(count, self.legend().columns(), options)?;
        let mut rows = vec![Row::new(); count];
        self.for_each_source(Purpose::Samples, options, |columns, source| {
            for (row, own) in rows.iter_mut().zip(source.sample(count, &mut rng, options)?) {
                row.extend(own.into_iter().map(|entry| Entry::new(columns[entry.column()], entry.value)));
            }
            Ok(())
        })?;
        Ok(Rows::of_entries(self.legend_of_results().clone(), rows.into_iter()))
    }

    /// Visits each independent part, with its columns.
    pub(super) fn for_each_source(
        &self,
        purpose: Purpose,
        options: &Options,
        mut visit: impl FnMut(&[usize], Source) -> Result<()>,
    ) -> Result<()> {
        let listed = Source::Listed(Box::new(|make_sink| self.stream_to(options, make_sink)));
        let (planner, all) = (self.planner(options), Part::whole(&self.question.ranks));
        if self.shard.1 > 1 {
            return Err(Error::Argument("a shard can only be listed or counted".into()));
        } else if let Form::ByWeight(ranking @ Ranking { only_lightest: true, .. }) = &self.form {
            let lightest = planner.diagram_of_formula()?.map(|all| Source::Diagram(ranking.lightest_of(&all).into()));
            return visit(&all.columns, lightest.unwrap_or(listed));
        } else if let Form::Rewritten(_) = self.form {
            return visit(&Vec::from_iter(0..self.legend().columns()), listed);
        }
        let parts = if purpose == Purpose::Object { vec![all] } else { planner.parts() };
        parts.into_iter().try_for_each(|part| visit(&part.columns, planner.source(&part, purpose)?))
    }
}

impl<'a> Planner<'a> {
    fn source(&self, part: &Part, purpose: Purpose) -> Result<Source<'a>> {
        let table = match self.table_without_walk(part)? {
            Some(table) => table,
            None => match self.engine(part, Course::Choose(Demand::Keep(purpose)))? {
                Engine { found: Some(Found::Diagram(diagram)), .. } => return Ok(Source::Diagram(diagram)),
                Engine { found: Some(Found::Circuit(circuit)), .. } => return Ok(Source::Circuit(circuit)),
                tree if self.question.wanted == Wanted::Primes => self.table_of_primes(part, tree)?,
                tree => {
                    let (plan, options) = (Plan::of_part(part, tree, self.question.wanted), self.options);
                    return Ok(Source::Listed(Box::new(move |make_sink| plan.stream(options, make_sink))));
                }
            },
        };
        Ok(Source::Diagram(Diagram::of_rows(&table, table.maxima(), self.options)?.into()))
    }
}

impl Source<'_> {
    /// The number of results, and for each column that of those which have it.
    fn count_by_column(&self, columns: usize, options: &Options) -> Result<(BigUint, Vec<BigUint>)> {
        match self {
            Self::Diagram(diagram) => {
                let numbering = Numbering::new(diagram, options)?;
                Ok((numbering.count(diagram).clone(), numbering.count_by_column(diagram, options)?))
            }
            Self::Circuit(circuit) => {
                let evaluated = Evaluated::new(circuit, options)?;
                Ok((evaluated.count().clone(), evaluated.count_by_column(options)?))
            }
            Self::Listed(stream) => {
                let counts = Lock::new(vec![0u64; columns]);
                let add = |batch: &Rows| {
                    let mut own = vec![0; columns];
                    (0..batch.len()).flat_map(|index| batch.entries(index)).for_each(|entry| own[entry.column()] += 1);
                    counts.lock().iter_mut().zip(own).for_each(|(count, own)| *count += own);
                    Ok(())
                };
                let total = stream(&|| Box::new(add))?.complete()?;
                Ok((total.into(), counts.into_inner().into_iter().map(Into::into).collect()))
            }
        }
    }

    fn sample(&self, count: usize, rng: &mut Rng, options: &Options) -> Result<Vec<Row>> {
        match self {
            Self::Diagram(diagram) => draw(diagram, &Numbering::new(diagram, options)?, count, rng, options),
            Self::Circuit(circuit) => {
                let evaluated = Evaluated::new(circuit, options)?;
                let places = places_below(evaluated.count(), count, rng)?;
                let row = |place| evaluated.row(place, options);
                map_on_threads(evaluated.depth(), options.thread_count(), places.collect(), row).into_iter().collect()
            }
            Self::Listed(stream) => sample_by_listing(stream, count, rng),
        }
    }

    /// Its results as a diagram of sets.
    pub(super) fn into_diagram(self, legend: &Arc<Legend>, options: &Options) -> Result<Arc<Diagram>> {
        match self {
            Self::Diagram(diagram) => Ok(diagram),
            Self::Circuit(_) => unreachable!("the separators do not contend for an object"),
            Self::Listed(stream) => {
                let rows = collect(legend, options, stream)?.complete()?.to_matrix();
                Ok(Diagram::of_rows(&rows, vec![1; rows.columns], options)?.into())
            }
        }
    }
}

/// The rows with the lowest hashes are a uniform sequence without repeats, in whatever order they are found.
/// A draw then repeats an earlier one as often as it should, and else takes the next of those.
fn sample_by_listing(stream: &Stream, count: usize, rng: &mut Rng) -> Result<Vec<Row>> {
    let (key, lowest) = (rng.u64(..), Lock::new(BinaryHeap::<(u64, Row)>::new()));
    let total = stream(&|| {
        let (lowest, mut ceiling, mut bytes) = (&lowest, u64::MAX, Vec::new());
        Box::new(move |batch| {
            for index in 0..batch.len() {
                bytes.clear();
                for entry in batch.entries(index) {
                    bytes.extend((u64::from(entry.column) << 32 | u64::from(entry.value)).to_le_bytes());
                }
                let hash = twox_hash::XxHash64::oneshot(key, &bytes);
                if hash <= ceiling {
                    let mut lowest = lowest.lock();
                    lowest.push((hash, batch.entries(index).collect()));
                    if lowest.len() > count {
                        ceiling = lowest.pop().map_or(0, |(hash, _)| hash);
                    }
                }
            }
            Ok(())
        })
    })?
    .complete()?;
    let (distinct, mut used) = (lowest.into_inner().into_sorted_vec(), 0);
    let drawn = |place: BigUint| {
        let place = usize::try_from(place).map_or(used, |place| place.min(used));
        used = used.max(place + 1);
        distinct[place].1.clone()
    };
    Ok(places_below(&total.into(), count, rng)?.map(drawn).collect())
}

pub(super) fn expect_room_for(samples: usize, columns: usize, options: &Options) -> Result<()> {
    let bytes = samples.saturating_mul(2 * size_of::<Row>() + columns * size_of::<Entry>());
    options.check_memory(bytes)?;
    if bytes < 1 << 40 { Ok(()) } else { Err(Error::Argument(format!("{samples} samples are too many to hold"))) }
}

pub(super) fn draw(
    diagram: &Diagram,
    numbering: &Numbering,
    count: usize,
    rng: &mut Rng,
    options: &Options,
) -> Result<Vec<Row>> {
    let row = |place| options.check().map(|()| numbering.row(diagram, place));
    places_below(numbering.count(diagram), count, rng)?.map(row).collect()
}

/// So many numbers below `total`, each exactly uniform: one of as many bits is drawn again until it is below.
fn places_below(total: &BigUint, count: usize, rng: &mut Rng) -> Result<impl Iterator<Item = BigUint>> {
    if total.is_zero() && count > 0 {
        return Err(Error::Argument("there are no results to draw from".into()));
    }
    let words = total.bits().div_ceil(32);
    let any = move || BigUint::new((0..words).map(|_| rng.u32(..)).collect()) >> (32 * words - total.bits());
    Ok(std::iter::repeat_with(any).filter(move |place| place < total).take(count))
}
