//! Parts that come apart during the search.
//!
//! Below a node, two variables bear on each other only if they share an edge that is not hit, or both threaten the
//! last witnesses of one chosen power. Where that leaves several parts, the rows below are all ways to join one row of
//! each. So each part is searched once and not once for every row of the others, and one without rows ends the node.
//!
//! This is a shortcut that either finishes its subtree or gives nothing, so the tree and its work units stay the same.

use super::{Edge, Search};
use crate::engine::output::Output;
use crate::engine::product::Product;
use crate::engine::{Shortcut, Tree};
use crate::ideal::parts::Leaders;
use crate::storage::cells::Cell;
use crate::storage::matrix::{Entry, Matrix};

/// With fewer edges left than this, the search is as fast as a look for parts.
const FEWEST_EDGES: usize = 10;
/// After a look that did not help, the next waits until no more than this many quarters of the edges are left.
const QUARTERS_LEFT: usize = 3;
/// A shortcut pays if it finds none or so many rows. While none does, up to `MOST_SKIPS` looks are left out for each.
const ROWS_THAT_PAY: u128 = 48;
const MOST_SKIPS: u32 = 12;
/// A shortcut cannot pause, so it gives up on a part with more edges, after so many ticks, or at so many rows.
const LARGEST_PART: usize = 96;
const MOST_TICKS: usize = 1 << 18;
const MOST_ROWS: u64 = 1 << 18;

/// The scratch space for finding parts.
pub(super) struct Splitter {
    leaders: Leaders,
    roles: Vec<Role>,
    /// The variables whose role is known.
    seen: Vec<usize>,
    /// The looks that did not pay since the last that did, and those still to leave out.
    failures: u32,
    skips: u32,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Unseen,
    /// It can hit an edge that is not yet hit.
    Open,
    /// It is chosen, and has a witness that no open variable can hit; or has none such.
    Safe,
    AtRisk,
}

impl Splitter {
    pub(super) fn new(variables: usize) -> Self {
        Self {
            leaders: Leaders::new(variables),
            roles: vec![Role::Unseen; variables],
            seen: Vec::new(),
            failures: 0,
            skips: 0,
        }
    }

    fn skips_a_look(&mut self) -> bool {
        let skips = self.skips > 0;
        self.skips -= u32::from(skips);
        skips
    }

    fn record(&mut self, has_paid: bool) {
        self.failures = if has_paid { 0 } else { self.failures.saturating_add(1) };
        self.skips = (self.failures / 2).min(MOST_SKIPS);
    }

    fn assign(&mut self, variable: usize, role: Role) {
        if std::mem::replace(&mut self.roles[variable], role) == Role::Unseen {
            self.seen.push(variable);
        }
    }
}

/// The edges that are not hit, each after the name of its part, in order.
type Parts = Vec<(usize, usize)>;

fn each_part(parts: &Parts) -> impl Iterator<Item = &[(usize, usize)]> {
    parts.chunk_by(|a, b| a.0 == b.0)
}

impl<C: Cell> Search<'_, C> {
    pub(super) fn search_by_parts(&mut self, out: &mut Output) -> Shortcut {
        if !self.is_time_to_look() || self.splitter.skips_a_look() {
            return Shortcut::Unavailable;
        }
        // The ticks of the shortcut are measured from 0.
        out.charge(std::mem::take(&mut self.touched));
        let parts = self.parts().filter(|parts| each_part(parts).all(|part| part.len() <= LARGEST_PART));
        let rows = parts.and_then(|parts| match out.takes_counts() {
            true => self.count_parts(&parts).inspect(|&count| out.push_count(count)),
            false => self.list_parts(&parts).inspect(|all| all.emit_all(&self.row, out)).map(|all| all.len().into()),
        });
        out.charge(std::mem::take(&mut self.touched));
        self.splitter.record(rows.is_some_and(|rows| rows == 0 || rows >= ROWS_THAT_PAY));
        if rows.is_some() { Shortcut::Finished } else { Shortcut::Unavailable }
    }

    fn is_time_to_look(&mut self) -> bool {
        let level = self.levels.last_mut().filter(|level| (FEWEST_EDGES..=level.split_at).contains(&self.unhit));
        level.map(|level| level.split_at = self.unhit * QUARTERS_LEFT / 4).is_some()
    }

    /// The parts of the current node, if there are several.
    fn parts(&mut self) -> Option<Parts> {
        let mut parts: Parts = Vec::with_capacity(self.unhit);
        self.queue.for_each_present(|edge| parts.push((0, edge)));
        for (part, edge) in &mut parts {
            let mut open = self.lists.edges.row(*edge).iter().filter(|entry| entry.value > self.floors[entry.column()]);
            *part = open.clone().next().map_or(usize::MAX, |first| first.column());
            open.by_ref().for_each(|entry| {
                self.splitter.assign(entry.column(), Role::Open);
                self.splitter.leaders.join(*part, entry.column());
            });
        }
        self.join_threats();
        let Splitter { leaders, roles, seen, .. } = &mut self.splitter;
        parts.iter_mut().filter(|(part, _)| *part != usize::MAX).for_each(|(part, _)| *part = leaders.find(*part));
        self.touched += 2 * (parts.len() + seen.len());
        for variable in seen.drain(..) {
            roles[variable] = Role::Unseen;
            leaders.reset(variable);
        }
        parts.sort_unstable();
        (parts[0].0 != parts[parts.len() - 1].0).then_some(parts)
    }

    /// Joins the open variables that can hit witnesses of the same chosen power, unless that is safe from them.
    fn join_threats(&mut self) {
        let lists = self.lists;
        for index in 0..self.splitter.seen.len() {
            let variable = self.splitter.seen[index];
            for edge in lists.incident.row(variable).iter().filter(|edge| edge.value > self.floors[variable]) {
                let Some(chosen) = self.edges[edge.column()].witnessed() else { continue };
                if self.splitter.roles[chosen] == Role::Unseen {
                    self.splitter.assign(chosen, if self.is_safe(chosen) { Role::Safe } else { Role::AtRisk });
                }
                if self.splitter.roles[chosen] == Role::AtRisk {
                    self.splitter.leaders.join(variable, chosen);
                }
            }
        }
    }

    fn is_safe(&self, chosen: usize) -> bool {
        let threatens = |entry: &Entry| {
            self.splitter.roles[entry.column()] == Role::Open && entry.value > self.floors[entry.column()]
        };
        let mut witnesses =
            self.lists.incident.row(chosen).iter().filter(|edge| self.edges[edge.column()].witnessed() == Some(chosen));
        witnesses.any(|witness| !self.lists.edges.row(witness.column()).iter().any(threatens))
    }

    /// Makes edges that are not hit look hit twice, or takes that back.
    fn set_hidden(&mut self, edges: &[(usize, usize)], is_hidden: bool) {
        for &(_, edge) in edges {
            self.edges[edge] = Edge { hits: if is_hidden { 2 } else { 0 }, ..self.edges[edge] };
            self.requeue(edge);
        }
        self.unhit = if is_hidden { self.unhit - edges.len() } else { self.unhit + edges.len() };
    }

    /// Runs `search` on the current node with each part alone, for as long as it returns true.
    fn with_each_alone(&mut self, parts: &Parts, mut search: impl FnMut(&mut Self) -> bool) {
        let (depth, children, raised) = (self.levels.len() - 1, self.children.len(), self.raised.len());
        let level = self.levels[depth];
        self.set_hidden(parts, true);
        for part in each_part(parts) {
            self.set_hidden(part, false);
            self.levels[depth].split_at = part.len() * QUARTERS_LEFT / 4;
            let goes_on = search(self);
            self.children.truncate(children);
            self.restore_floors(raised);
            self.levels[depth] = level;
            self.set_hidden(part, true);
            if !goes_on {
                break;
            }
        }
        self.set_hidden(parts, false);
    }

    /// Calls `visit` in each child of a node that has `children`, until it gives up or the ticks run out.
    fn in_each_child(&mut self, children: u32, mut visit: impl FnMut(&mut Self) -> Option<()>) -> Option<()> {
        (0..children).try_for_each(|child| {
            self.descend(child);
            let done = (self.touched < MOST_TICKS).then(|| visit(self)).flatten();
            self.ascend();
            done
        })
    }

    fn count_parts(&mut self, parts: &Parts) -> Option<u128> {
        let mut product = Some(1u128);
        self.with_each_alone(parts, |search| {
            product = product.zip(search.count_connected()).and_then(|(product, count)| product.checked_mul(count));
            product.is_some_and(|product| product > 0)
        });
        product
    }

    fn count_connected(&mut self) -> Option<u128> {
        let mut count = 0u128;
        let children = self.branch_out(|_, _| count += 1);
        self.in_each_child(children, |search| {
            let below = match search.is_time_to_look().then(|| search.parts()).flatten() {
                Some(parts) => search.count_parts(&parts),
                None => search.count_connected(),
            };
            count = count.checked_add(below?)?;
            Some(())
        })?;
        Some(count)
    }

    fn list_parts(&mut self, parts: &Parts) -> Option<Product> {
        let (mut tables, mut rows) = (Vec::new(), Some(1));
        self.with_each_alone(parts, |search| {
            let mut table = Matrix::new(search.floors.len());
            let listed = search.list_connected(&mut Vec::new(), &mut table);
            rows = listed.and(rows).map(|rows| rows * table.len() as u64).filter(|&rows| rows <= MOST_ROWS);
            tables.push(table);
            rows.is_some_and(|rows| rows > 0)
        });
        rows.map(|_| Product::of_tables(tables))
    }

    /// Adds the rows below the current node to `table`, each after the powers of `prefix`.
    fn list_connected(&mut self, prefix: &mut Vec<Entry>, table: &mut Matrix) -> Option<()> {
        let children = self.branch_out(|_, last| table.push(prefix.iter().copied().chain([last])));
        self.in_each_child(children, |search| {
            prefix.push(search.children[search.levels[search.levels.len() - 2].current]);
            let listed = search.list_connected(prefix, table);
            prefix.pop();
            listed
        })
    }
}
