//! The depth-first walk through a stretch of a tree. Its stack is on the heap, so any depth will do.
//!
//! A node is named by its path: the number of the child taken at each level. The walk meets paths in lex order, so two
//! of them bound a [`Span`], and spans that meet end to end have each node once. A walk can stop after any node and
//! name what is left, or give away the later half of it, in time proportional to its depth. Threads, shards and resumed
//! runs are all built on that.

use super::output::Output;
use super::{Path, Shortcut, Tree};
use crate::storage::arranging::Arrange;
use crate::{Error, Result};

/// What any node costs, in the ticks of [`Output::tick`]. A tree charges the rest.
pub(crate) const NODE_TICKS: usize = 4;

/// The nodes from `from` up to but not including `to`, in the order of the walk.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub(crate) from: Path,
    pub(crate) to: Path,
}

impl Span {
    /// The path that comes after every node.
    pub(crate) const END: &[u32] = &[u32::MAX];

    pub(crate) fn whole() -> Self {
        Self { from: Vec::new(), to: Self::END.to_vec() }
    }

    /// The spans between and around some that are disjoint.
    pub(crate) fn all_but(spans: &[Self]) -> Vec<Self> {
        let mut spans = spans.to_vec();
        spans.arrange();
        let inner = spans.into_iter().flat_map(|span| [span.from, span.to]);
        let borders: Vec<Path> = [Vec::new()].into_iter().chain(inner).chain([Self::END.to_vec()]).collect();
        debug_assert!(borders.is_sorted(), "the spans of a run are disjoint");
        let gaps = borders.chunks(2).map(|pair| Self { from: pair[0].clone(), to: pair[1].clone() });
        gaps.filter(|gap| gap.from < gap.to).collect()
    }
}

#[derive(Clone, Copy)]
struct Level {
    child: u32,
    children: u32,
}

/// The way from the root to the tree's current node, which is not yet expanded, and where the walk is to end.
#[derive(Default)]
pub(crate) struct Trail {
    levels: Vec<Level>,
    to: Path,
    /// The length of the common start of the current path and `to`.
    shared: usize,
}

impl Trail {
    /// At the root, with the whole tree to walk.
    pub(crate) fn whole() -> Self {
        Self { levels: Vec::with_capacity(64), to: Span::END.to_vec(), shared: 0 }
    }

    /// Enters one of the `children` of the current node, which is expanded.
    pub(crate) fn step_down(&mut self, tree: &mut dyn Tree, child: u32, children: u32) {
        self.enter(tree, Level { child, children });
    }

    /// In the whole tree, moves on to the first node after all that is below the current one, if there is any.
    pub(crate) fn step_past(&mut self, tree: &mut dyn Tree) -> bool {
        while let Some(Level { child, children }) = self.levels.pop() {
            tree.ascend();
            if child + 1 < children {
                self.step_down(tree, child + 1, children);
                return true;
            }
        }
        false
    }

    pub(crate) fn path(&self) -> Path {
        self.levels.iter().map(|level| level.child).collect()
    }

    /// What is left to walk.
    pub(crate) fn rest(&self) -> Span {
        Span { from: self.path(), to: self.to.clone() }
    }

    /// Moves on to the start of `span`, which must not lie before the current node.
    pub(crate) fn seek(&mut self, tree: &mut dyn Tree, span: &Span) -> Result<()> {
        let mut depth = common_start(&self.path(), &span.from);
        if let (Some(&Level { children, .. }), Some(&child)) = (self.levels.get(depth), span.from.get(depth)) {
            self.levels.drain(depth..).for_each(|_| tree.ascend());
            self.enter_checked(tree, Level { child, children })?;
            depth += 1;
        }
        self.pass_through(tree, &span.from[depth..])?;
        self.to.clone_from(&span.to);
        self.shared = common_start(&span.from, &span.to);
        Ok(())
    }

    /// Goes down `path` without emitting anything.
    fn pass_through(&mut self, tree: &mut dyn Tree, path: &[u32]) -> Result<()> {
        let mut muted = Output::muted();
        path.iter().try_for_each(|&child| {
            let children = tree.expand(&mut muted);
            self.enter_checked(tree, Level { child, children })
        })
    }

    fn enter_checked(&mut self, tree: &mut dyn Tree, level: Level) -> Result<()> {
        if level.child >= level.children {
            return Err(Error::Argument("the work unit names a node that this search does not have".into()));
        }
        self.enter(tree, level);
        Ok(())
    }

    #[inline(always)]
    fn enter<T: Tree + ?Sized>(&mut self, tree: &mut T, level: Level) {
        debug_assert!(level.child < level.children, "a walk enters only the children that a node has");
        if self.shared == self.levels.len() && self.to.get(self.shared) == Some(&level.child) {
            self.shared += 1;
        }
        self.levels.push(level);
        tree.descend(level.child);
    }

    /// Walks to the end and returns true, or until `out` interrupts and returns false.
    pub(crate) fn walk(&mut self, tree: &mut dyn Tree, out: &mut Output) -> bool {
        let Some(below) = tree.advance(self, out) else { return true };
        self.pass_through(tree, &below).expect("a shortcut walks the same tree");
        false
    }

    /// The loop of a walk. If it is interrupted, it returns the path from the current node to the next that is due.
    #[inline(always)]
    pub(super) fn advance<T: Tree + ?Sized>(&mut self, tree: &mut T, out: &mut Output) -> Option<Path> {
        loop {
            debug_assert!(self.shared <= self.levels.len(), "the common start is part of the path");
            let end_lies_below = self.shared == self.levels.len() && self.to != Span::END;
            let mut next = match if end_lies_below { Shortcut::Unavailable } else { tree.shortcut(out) } {
                Shortcut::Unavailable => Level { child: 0, children: tree.expand(out) },
                Shortcut::Finished => Level { child: 0, children: 0 },
                Shortcut::Interrupted(below) => return Some(below),
            };
            while next.child == next.children {
                if self.levels.len() == self.shared {
                    return None;
                }
                let finished = self.levels.pop()?;
                tree.ascend();
                next = Level { child: finished.child + 1, ..finished };
            }
            self.enter(tree, next);
            if self.shared == self.to.len() {
                return None;
            }
            if out.tick(NODE_TICKS) {
                return Some(Path::new());
            }
        }
    }

    /// A shortcut that is a walk through all of another tree, whose root is the current node.
    pub(super) fn walk_below(tree: &mut impl Tree, out: &mut Output) -> Shortcut {
        let mut trail = Self::whole();
        let below = tree.advance(&mut trail, out);
        below.map_or(Shortcut::Finished, |below| Shortcut::Interrupted([trail.path(), below].concat()))
    }

    /// [`split`](Self::split), going down as far as it takes to find siblings. It emits nothing on the way.
    pub(crate) fn split_or_descend(&mut self, tree: &mut dyn Tree) -> Option<Span> {
        loop {
            if let Some(later) = self.split() {
                return Some(later);
            }
            let children = tree.expand(&mut Output::muted());
            self.enter_checked(tree, Level { child: 0, children }).ok()?;
            if self.shared == self.to.len() {
                return None;
            }
        }
    }

    /// Gives up the later half of the waiting siblings nearest to the root, with all that follows them.
    pub(crate) fn split(&mut self) -> Option<Span> {
        let (depth, child) = self.levels.iter().enumerate().skip(self.shared).find_map(|(depth, level)| {
            let end = match self.to.get(depth).filter(|_| depth == self.shared) {
                Some(&last) => last.saturating_add(u32::from(depth + 1 < self.to.len())).min(level.children),
                None => level.children,
            };
            (level.child + 1 < end).then(|| (depth, (level.child + 1).midpoint(end)))
        })?;
        let cut: Path = self.path().into_iter().take(depth).chain([child]).collect();
        self.shared = depth;
        Some(Span { from: cut.clone(), to: std::mem::replace(&mut self.to, cut) })
    }
}

/// Calls `visit` at the top of each of the largest subtrees that lie in `span`, for a tree whose rows are all in leaves.
pub(crate) fn visit_subtrees<T: Tree>(tree: T, span: &Span, visit: impl FnMut(&T)) -> Result<()> {
    let (mut visiting, mut trail) = (Visiting { tree, visit }, Trail::default());
    trail.seek(&mut visiting, span)?;
    while !trail.walk(&mut visiting, &mut Output::muted()) {}
    Ok(())
}

struct Visiting<T, V> {
    tree: T,
    visit: V,
}

impl<T: Tree, V: FnMut(&T)> Tree for Visiting<T, V> {
    fn expand(&mut self, out: &mut Output) -> u32 {
        self.tree.expand(out)
    }

    fn descend(&mut self, child: u32) {
        self.tree.descend(child);
    }

    fn ascend(&mut self) {
        self.tree.ascend();
    }

    fn weight(&self, child: u32) -> f64 {
        self.tree.weight(child)
    }

    fn shortcut(&mut self, _: &mut Output) -> Shortcut {
        (self.visit)(&self.tree);
        Shortcut::Finished
    }
}

fn common_start(a: &[u32], b: &[u32]) -> usize {
    a.iter().zip(b).take_while(|(a, b)| a == b).count()
}
