//! A tree whose calls run on a vector back end.

use super::output::Output;
use super::walker::Trail;
use super::{Path, Shortcut, Tree};
use crate::simd::Simd;

/// The tree's methods must be `#[inline(always)]`, to be compiled for the back end. Where its nodes are too cheap for a
/// call each, the `WHOLE` of a walk is one call.
pub(super) struct Vectorized<S, T, const WHOLE: bool = false>(pub(super) S, pub(super) T);

impl<S: Simd, T: Tree, const WHOLE: bool> Tree for Vectorized<S, T, WHOLE> {
    fn expand(&mut self, out: &mut Output) -> u32 {
        self.0.vectorize(
            #[inline(always)]
            || self.1.expand(out),
        )
    }

    fn descend(&mut self, child: u32) {
        self.0.vectorize(
            #[inline(always)]
            || self.1.descend(child),
        );
    }

    fn ascend(&mut self) {
        self.1.ascend();
    }

    fn weight(&self, child: u32) -> f64 {
        self.0.vectorize(
            #[inline(always)]
            || self.1.weight(child),
        )
    }

    fn shortcut(&mut self, out: &mut Output) -> Shortcut {
        if WHOLE { Shortcut::Unavailable } else { self.1.shortcut(out) }
    }

    fn advance(&mut self, trail: &mut Trail, out: &mut Output) -> Option<Path> {
        if !WHOLE {
            return trail.advance(self, out);
        }
        self.0.vectorize(
            #[inline(always)]
            || trail.advance(&mut self.1, out),
        )
    }
}
