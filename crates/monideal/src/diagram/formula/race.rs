//! Finding an order in which a module's diagram can be built, by trying several in rounds of growing budgets.
//!
//! The orders that have got furthest have the largest shares. The one that finishes with the fewest ticks in a round
//! wins, so the outcome does not depend on the threads.

use std::sync::atomic::AtomicI64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

use super::gates::Building;
use crate::diagram::ideals::IdealDiagram;
use crate::diagram::levels::Levels;
use crate::diagram::meter::{Halt, Meter, Metered};
use crate::diagram::nodes::{Id, Node, UNIT};
use crate::diagram::race::{BUDGET_FOR_THREADS, FIRST_BUDGET, Goal, Race, SPENT_PER_BUDGET};
use crate::formula::orders::Walk;
use crate::formula::{Formula, Kind};
use crate::ideal::minimize::minimal_rows;
use crate::runtime::locks::Lock;
use crate::runtime::threads::with_stack;
use crate::storage::arranging::Arrange;
use crate::storage::matrix::Matrix;
use crate::storage::ranks::rank;
use crate::{Algorithm, Error, Options, Result};

const OTHER_WALKS: [Walk; 3] = [Walk::MostSharedFirst, Walk::SmallestGateFirst, Walk::LargestFirst];
/// The orders get the budget over these numbers, by how far they are.
const SHARES: [usize; 4] = [1, 1, 3, 3];

/// The diagram of a module's formula, for which all orders together may hold `room` bytes.
pub(super) fn diagram_of(formula: &Formula, room: usize, options: &Options) -> Result<IdealDiagram> {
    let line = |walk| Building::new(formula, formula.order(walk));
    let (mut lines, mut spent) = (vec![line(Walk::AsWritten)], 0);
    // Most modules are tiny, and done before any other order is set up.
    if let Some(diagram) = round(&mut lines, &mut spent, formula.elements, room, options)? {
        return Ok(diagram);
    } else if let Some(sets) = formula.as_sets(Kind::And) {
        return of_sets(sets, room, options);
    } else if let Some(sets) = formula.as_sets(Kind::Or) {
        return of_sets(sets, room, options).map(dual);
    }
    lines.extend(OTHER_WALKS.map(line));
    while !lines.is_empty() {
        if let Some(diagram) = round(&mut lines, &mut spent, formula.elements, room, options)? {
            return Ok(diagram);
        }
    }
    Err(Error::MemoryLimit(room))
}

/// Drops the last of the lines that are out of room, which leaves more to the others.
fn round(
    lines: &mut Vec<Building>,
    spent: &mut usize,
    levels: usize,
    room: usize,
    options: &Options,
) -> Result<Option<IdealDiagram>> {
    let (budget, start, winning) = (FIRST_BUDGET + *spent / SPENT_PER_BUDGET, Instant::now(), AtomicI64::new(i64::MIN));
    let (held, count) = (lines.iter().map(Building::bytes).sum::<usize>(), lines.len());
    lines.arrange_with(|a, b| b.progress().cmp(&a.progress()));
    let mut tasks = Vec::new();
    for (line, share) in lines.iter_mut().zip(SHARES) {
        let (own, credit) = (line.bytes(), (budget / share) as i64);
        let meter = Meter::new(credit, own + room.saturating_sub(held) / count, held - own, options);
        tasks.push((line, meter.until(&winning, true), None));
    }
    let threads = if budget < BUDGET_FOR_THREADS { 1 } else { options.thread_count().min(count) };
    let queue = Lock::new(tasks.iter_mut());
    let next = || queue.lock().next();
    with_stack(levels, threads, &|| {
        while let Some((line, meter, diagram)) = next() {
            *diagram = line.run(meter).ok().inspect(|_| _ = winning.fetch_max(meter.credit, Relaxed));
        }
    });
    let (mut winner, mut out_of_room, mut ticks) = (None, None, 0);
    for (place, (_, meter, diagram)) in tasks.into_iter().enumerate() {
        ticks += ((budget / SHARES[place]) as i64 - meter.credit) as usize;
        winner = winner.or(diagram.filter(|_| meter.credit == winning.load(Relaxed)));
        match meter.halt {
            Some(Halt::Failed(error)) => return Err(error),
            Some(Halt::OutOfRoom) => out_of_room = Some(place),
            _ => {}
        }
    }
    *spent += ticks;
    options.record(Algorithm::Diagram.name(), ticks as u64, start, winner.is_some());
    out_of_room.into_iter().for_each(|place| drop(lines.remove(place)));
    Ok(winner)
}

/// The goal of a race that wants only the ideal's diagram.
struct Itself(IdealDiagram);

impl Goal for Itself {
    type Request = ();
    type Result = IdealDiagram;

    fn new(ideal: IdealDiagram, (): &()) -> Self {
        Self(ideal)
    }

    fn bytes(&self) -> usize {
        self.0.dag.bytes()
    }

    fn run(&mut self, _: &mut Meter) -> Metered<IdealDiagram> {
        Ok(std::mem::replace(&mut self.0, IdealDiagram::zero()))
    }
}

/// That of "each set is hit", by the race for generators, whose orders suit a list of sets better.
fn of_sets(sets: Matrix, room: usize, options: &Options) -> Result<IdealDiagram> {
    let sets = minimal_rows(sets, options)?;
    let (ranks, scales) = rank(&sets);
    let IdealDiagram { levels, dag } = Race::<Itself>::new(&ranks, (), room).finish(options)?;
    let used = levels.order.iter().map(|&column| scales[column as usize].source as u32);
    let unused = (0..).zip(sets.column_sizes()).filter(|&(_, size)| size == 0).map(|(column, _)| column);
    Ok(IdealDiagram { levels: Levels::of_sets(used.chain(unused).collect()), dag })
}

fn dual(mut diagram: IdealDiagram) -> IdealDiagram {
    let opposite = |id: Id| if id <= UNIT { UNIT - id } else { id };
    for node in &mut diagram.dag.nodes[UNIT as usize + 1..] {
        *node = Node { low: opposite(node.high), high: opposite(node.low), ..*node };
    }
    diagram.dag.root = opposite(diagram.dag.root);
    diagram
}
