//! The methods that contend with a tree.

use std::borrow::Cow;
use std::sync::Arc;

use num_bigint::BigInt;
use self_cell::self_cell;

use super::choice::{Demand, Purpose};
use crate::diagram::{Attempt, Decomposing};
use crate::ideal::parts::Part;
use crate::runtime::scheduler::Scheduler;
use crate::runtime::tuning::GAIN_OF_NARROW;
use crate::search::plan::Found;
use crate::search::question::{Question, Wanted};
use crate::separators::Separating;
use crate::separators::recording::Recording;
use crate::separators::sums::{Count, Series, Sizes};
use crate::storage::dense::DensePolynomial;
use crate::storage::matrix::Matrix;
use crate::storage::ranks::SharedRanks;
use crate::storage::tally::{Grouping, Tally};

type ForFound<'a> = Scheduler<'a, Found>;

self_cell!(
    /// Their scheduler, with the ranks and the required columns that it borrows, so that it can outlive the planner.
    pub(in crate::search) struct Contenders {
        owner: (SharedRanks, Arc<[usize]>),
        #[not_covariant]
        dependent: ForFound,
    }
);

impl Contenders {
    pub(super) fn of(part: &Part, question: &Question, demand: Demand) -> Self {
        let ranks = if let Cow::Owned(ranks) = &part.ranks { ranks.clone().into() } else { question.ranks.clone() };
        Self::new((ranks, question.required.clone()), |(ranks, required)| {
            scheduler(ranks, question.wanted, required, demand)
        })
    }

    pub(in crate::search) fn with<T>(&mut self, work: impl FnOnce(&mut Scheduler<Found>) -> T) -> T {
        self.with_dependent_mut(|_, scheduler| work(scheduler))
    }
}

/// The diagram, and the separators where they can meet the demand. They count components, but not their primes.
fn scheduler<'a>(ranks: &'a Matrix, wanted: Wanted, required: &'a Arc<[usize]>, demand: Demand) -> ForFound<'a> {
    let gain_of_narrow = if let Demand::List(Some(_)) = demand { 1.0 } else { GAIN_OF_NARROW };
    let diagram = Attempt::<Decomposing>::new(ranks, wanted.selection(ranks.columns, required));
    let diagram = diagram.favouring_narrow(gain_of_narrow).for_shard(demand.is_of_shard());
    let scheduler = Scheduler::new().with(diagram, |diagram| Some(Found::Diagram(diagram.into())));
    let (grouping, sizes) = match (demand, wanted) {
        (Demand::Keep(purpose @ (Purpose::Counts | Purpose::Samples)), Wanted::Components) => {
            let recording = Arc::new(Recording::new(ranks.columns));
            // Which method wins decides the samples, so that must not depend on the threads.
            let separating = Separating::new(ranks, recording.clone()).on_one_thread(purpose == Purpose::Samples);
            let circuit = move |count| Some(Found::Circuit(recording.circuit_of(&count).into()));
            return scheduler.with(separating.requiring(required), circuit);
        }
        (Demand::Count(Some(Grouping::Together)), Wanted::Components) => {
            let single = |count: BigInt| Some(Found::Tally(Tally::single(count.into_parts().1)));
            return scheduler.with(Separating::new(ranks, Count).requiring(required), single);
        }
        (Demand::Count(Some(grouping)), Wanted::Components) => (grouping, 0..=ranks.columns),
        (Demand::Count(Some(grouping)), Wanted::AtMost(most)) => (grouping, 0..=most),
        (Demand::Count(Some(grouping)), Wanted::Socle) => (grouping, ranks.columns..=ranks.columns),
        _ => return scheduler,
    };
    scheduler.with(Separating::new(ranks, Series(Sizes)).requiring(required), move |counts: DensePolynomial| {
        let mut tally = Tally::default();
        for (size, count) in counts.terms().filter(|(size, _)| sizes.contains(size)) {
            tally.add_shifted(&Tally::single(count.into_parts().1), grouping.group_of(size));
        }
        Some(Found::Tally(tally))
    })
}
