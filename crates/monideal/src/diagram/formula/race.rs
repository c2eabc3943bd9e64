//! Finding an order in which a module's diagram can be built, by trying several in rounds of growing budgets.
//!
//! The orders that have got furthest have the largest shares.

use std::time::Instant;

use super::gates::Building;
use crate::diagram::Attempt;
use crate::diagram::ideals::IdealDiagram;
use crate::diagram::levels::Levels;
use crate::diagram::meter::Meter;
use crate::diagram::nodes::{Id, Node, UNIT};
use crate::diagram::round::{FIRST_BUDGET, Rounds, Task};
use crate::formula::orders::Walk;
use crate::formula::{Formula, Kind};
use crate::ideal::minimize::minimal_rows;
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
    let mut lines = vec![line(Walk::AsWritten)];
    let mut rounds = Rounds { room, levels: formula.elements, budget: FIRST_BUDGET, spent: 0 };
    // Most modules are tiny, and done before any other order is set up.
    if let Some(diagram) = round(&mut lines, &mut rounds, options)? {
        return Ok(diagram);
    } else if let Some(sets) = formula.as_sets(Kind::And) {
        return of_sets(sets, room, options);
    } else if let Some(sets) = formula.as_sets(Kind::Or) {
        return of_sets(sets, room, options).map(dual);
    }
    lines.extend(OTHER_WALKS.map(line));
    while !lines.is_empty() {
        if let Some(diagram) = round(&mut lines, &mut rounds, options)? {
            return Ok(diagram);
        }
    }
    Err(Error::MemoryLimit(room))
}

/// Drops the last of the lines that are out of room, which leaves more to the others.
fn round(lines: &mut Vec<Building>, rounds: &mut Rounds, options: &Options) -> Result<Option<IdealDiagram>> {
    let (before, start, mut found, mut tasks) =
        (rounds.spent, Instant::now(), [const { None }; SHARES.len()], Vec::new());
    lines.arrange_with(|a, b| b.progress().cmp(&a.progress()));
    for ((line, share), diagram) in lines.iter_mut().zip(SHARES).zip(&mut found) {
        let (credit, bytes) = ((rounds.budget / share) as i64, line.bytes());
        let work = Box::new(|meter: &mut Meter| line.run(meter).map(|built| *diagram = Some(built)));
        tasks.push(Task { credit, bytes, can_win: true, work });
    }
    let (winner, are_out_of_room) = rounds.run(tasks, 0, options)?;
    options.record(Algorithm::Diagram.name(), (rounds.spent - before) as u64, start, winner.is_some());
    if let Some(place) = are_out_of_room.iter().rposition(|&is_out| is_out) {
        lines.remove(place);
    }
    Ok(winner.and_then(|place| found[place].take()))
}

/// That of "each set is hit", by the race for generators, whose orders suit a list of sets better.
fn of_sets(sets: Matrix, room: usize, options: &Options) -> Result<IdealDiagram> {
    let sets = minimal_rows(sets, options)?;
    let (ranks, scales) = rank(&sets);
    let IdealDiagram { levels, dag } = Attempt::<IdealDiagram>::new(&ranks, ()).finish(room, options)?;
    let used = levels.order.iter().map(|&column| scales[column as usize].source as u32);
    Ok(IdealDiagram { levels: Levels::of_sets(used.collect(), sets.columns), dag })
}

fn dual(mut diagram: IdealDiagram) -> IdealDiagram {
    let opposite = |id: Id| if id <= UNIT { UNIT - id } else { id };
    for node in &mut diagram.dag.nodes[UNIT as usize + 1..] {
        *node = Node { low: opposite(node.high), high: opposite(node.low), ..*node };
    }
    diagram.dag.root = opposite(diagram.dag.root);
    diagram
}
