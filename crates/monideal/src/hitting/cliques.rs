//! Disjoint cliques among the pairs of a covering problem. A cover leaves out one element of each at most.

use super::cover::Cover;
use crate::storage::arranging::Arrange;

/// Only so many candidates are weighed for the next member of a clique, which keeps hubs cheap.
const MOST_WEIGHED: usize = 128;

/// Greedily: each starts at the element with the fewest neighbours, and takes the one that keeps most candidates.
pub(super) fn disjoint_cliques(sets: &Cover) -> Vec<Vec<u32>> {
    let mut neighbours = vec![Vec::new(); sets.elements()];
    for &row in &sets.rows {
        if let [a, b] = *sets.members_of(row) {
            neighbours[a as usize].push(b);
            neighbours[b as usize].push(a);
        }
    }
    let mut order: Vec<u32> = (0..sets.elements() as u32).collect();
    order.arrange_by(|&element| neighbours[element as usize].len());
    // The candidates are those whose mark is the latest.
    let (mut cliques, mut is_taken, mut marks, mut mark) =
        (Vec::new(), vec![false; order.len()], vec![0; order.len()], 0);
    for first in order {
        let (mut clique, mut next) = (Vec::new(), Some(first).filter(|&first| !is_taken[first as usize]));
        while let Some(member) = next {
            let fits = |&other: &u32| !is_taken[other as usize] && (clique.is_empty() || marks[other as usize] == mark);
            let candidates: Vec<u32> = neighbours[member as usize].iter().copied().filter(fits).collect();
            (is_taken[member as usize], mark) = (true, mark + 1);
            clique.push(member);
            candidates.iter().for_each(|&candidate| marks[candidate as usize] = mark);
            let merit = |&candidate: &u32| {
                let theirs = &neighbours[candidate as usize];
                (theirs.iter().filter(|&&other| marks[other as usize] == mark).count(), !theirs.len())
            };
            next = candidates.into_iter().take(MOST_WEIGHED).max_by_key(merit);
        }
        cliques.extend((clique.len() > 1).then_some(clique));
    }
    cliques
}
