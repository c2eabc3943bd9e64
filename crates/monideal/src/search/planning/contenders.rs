//! The methods that contend with a tree.

use std::sync::Arc;

use num_bigint::BigInt;

use crate::diagram::{Attempt, Decomposing, Diagram};
use crate::runtime::scheduler::Scheduler;
use crate::search::question::Wanted;
use crate::separators::Separating;
use crate::separators::circuit::Circuit;
use crate::separators::polynomial::Packed;
use crate::separators::recording::Recording;
use crate::separators::sums::{Count, Series, Sizes};
use crate::storage::matrix::Matrix;
use crate::storage::tally::{Grouping, Tally};

pub(in crate::search) enum Winner {
    Diagram(Diagram),
    Tally(Tally),
    Circuit(Circuit),
}

/// The diagram, and for a count in some `grouping` also the separators.
pub(in crate::search) fn contenders<'a>(
    diagram: Attempt<'a, Decomposing>,
    ranks: &'a Matrix,
    wanted: Wanted,
    required: &'a [usize],
    grouping: Option<Grouping>,
) -> Scheduler<'a, Winner> {
    let scheduler = Scheduler::new().with(diagram, |diagram| Some(Winner::Diagram(diagram)));
    grouping
        .into_iter()
        .fold(scheduler, |scheduler, grouping| with_separators(scheduler, ranks, wanted, required, grouping))
}

/// They count components, of any sizes, but not their distinct primes.
pub(in crate::search) fn with_separators<'a>(
    scheduler: Scheduler<'a, Winner>,
    ranks: &'a Matrix,
    wanted: Wanted,
    required: &'a [usize],
    grouping: Grouping,
) -> Scheduler<'a, Winner> {
    let sizes = match wanted {
        Wanted::Components if grouping == Grouping::Together => {
            let single = |count: BigInt| Some(Winner::Tally(Tally::single(count.into_parts().1)));
            return scheduler.with(Separating::new(ranks, Count).requiring(required), single);
        }
        Wanted::Components => 0..=ranks.columns,
        Wanted::AtMost(most) => 0..=most,
        Wanted::Socle => ranks.columns..=ranks.columns,
        Wanted::Primes | Wanted::NonFaces(_) => return scheduler,
    };
    let by_size = move |counts: Packed| {
        let mut tally = Tally::default();
        for (size, count) in counts.terms().filter(|(size, _)| sizes.contains(size)) {
            tally.add_shifted(&Tally::single(count.into_parts().1), grouping.group_of(size));
        }
        Some(Winner::Tally(tally))
    };
    scheduler.with(Separating::new(ranks, Series(Sizes)).requiring(required), by_size)
}

/// The separators, which record their count of all components as a circuit.
pub(in crate::search) fn with_circuit<'a>(
    scheduler: Scheduler<'a, Winner>,
    ranks: &'a Matrix,
    required: &'a [usize],
    is_for_samples: bool,
) -> Scheduler<'a, Winner> {
    let recording = Arc::new(Recording::new(ranks.columns));
    // Which method wins decides the samples, so that must not depend on the threads.
    let separating = Separating::new(ranks, recording.clone()).requiring(required).on_one_thread(is_for_samples);
    scheduler.with(separating, move |count| Some(Winner::Circuit(recording.circuit_of(&count))))
}
