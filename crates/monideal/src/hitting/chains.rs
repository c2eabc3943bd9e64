//! Following the consequences of decisions through a covering problem, in time linear in its size.

use super::cover::Cover;
use super::reductions::{Fate, LONGEST_ROW_TRIED, is_subset};
use crate::storage::lists::Incidence;

/// An element is tested for domination each time that it loses a row, once it has no more than these left.
const FEW_ROWS: usize = 4;

/// Adds to `fates` what they force, and leaves out elements that become dominated. One lightest solution survives.
pub(super) fn follow_chains(cover: &Cover, incidence: &Incidence, fates: &mut [Fate]) {
    let members = |row: u32| cover.members_of(cover.rows[row as usize]);
    let mut demands: Vec<u32> = cover.rows.iter().map(|row| row.demand).collect();
    let mut open: Vec<u32> = cover.rows.iter().map(|row| row.len()).collect();
    let mut unmet: Vec<usize> = (0..cover.elements() as u32).map(|element| incidence.of(element).len()).collect();
    let mut decided: Vec<u32> = (0..).zip(&*fates).filter(|(_, fate)| **fate != Fate::Open).map(|(at, _)| at).collect();
    let mut suspects = Vec::new();
    loop {
        // All decisions are booked before the next test of domination.
        while let Some(element) = decided.pop() {
            for &row in incidence.of(element) {
                let (demand, open) = (&mut demands[row as usize], &mut open[row as usize]);
                *open -= 1;
                if *demand == 0 {
                    continue;
                } else if fates[element as usize] == Fate::In {
                    *demand -= 1;
                    for &member in members(row).iter().take_while(|_| *demand == 0) {
                        unmet[member as usize] -= 1;
                        suspects.extend((unmet[member as usize] <= FEW_ROWS).then_some(member));
                    }
                } else if *open == *demand {
                    for &member in members(row) {
                        if fates[member as usize] == Fate::Open {
                            fates[member as usize] = Fate::In;
                            decided.push(member);
                        }
                    }
                }
            }
        }
        let Some(a) = suspects.pop() else { return };
        if fates[a as usize] != Fate::Open {
            continue;
        }
        let rows: Vec<u32> = incidence.of(a).iter().copied().filter(|&row| demands[row as usize] > 0).collect();
        let dominates = |&b: &u32| {
            b != a
                && fates[b as usize] == Fate::Open
                && cover.weights[b as usize] <= cover.weights[a as usize]
                && is_subset(&rows, incidence.of(b))
        };
        let shortest = rows.iter().map(|&row| members(row)).min_by_key(|members| members.len());
        let is_dominated = |rivals: &[u32]| rivals.len() <= LONGEST_ROW_TRIED as usize && rivals.iter().any(dominates);
        if rows.iter().all(|&row| demands[row as usize] == 1) && shortest.is_none_or(is_dominated) {
            fates[a as usize] = Fate::Out;
            decided.push(a);
        }
    }
}
