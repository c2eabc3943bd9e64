//! The numerator for up to 64 generators with few ties, in up to 16 variables, where a generator is one vector.
//!
//! With the generators in order, N = 1 − Σ g·N(earlier : g). A node holds its generators already joined with the
//! product of the pivots above it, so each term is just a generator's degree, and goes straight into a table by degree.
//! Ordering by the first variable makes it drop out below the root. On a generic ideal few terms cancel, so the cost is
//! close to the number of faces of its Scarf complex.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use crate::runtime::threads::on_threads;
use crate::{Options, Result};

/// Degrees fit a lane up to this.
pub(super) const MOST_DEGREE: usize = i16::MAX as usize;
/// With fewer generators times variables, a thread is not worth starting.
const SIZE_FOR_THREADS: usize = 330;
const NODES_PER_CHECK: u32 = 1 << 14;

type Generator<const N: usize> = [i16; N];

/// The coefficient of each degree. `generators` are minimal, and their lcm has a degree of at most `degree`.
pub(super) fn numerator<const N: usize>(
    mut generators: Vec<Generator<N>>,
    degree: usize,
    options: &Options,
) -> Result<Vec<i64>> {
    generators.sort_unstable();
    let taken = AtomicUsize::new(0);
    // The last pivots have most to do, and go first.
    let work = || -> Result<_> {
        let mut kernel = Kernel { coefficients: vec![0; degree + 1], nodes: 0, options };
        let mut room = vec![[0; N]; generators.len() * generators.len()];
        while let Some(pivot) = generators.len().checked_sub(1 + taken.fetch_add(1, Relaxed)) {
            kernel.pivot(&generators[..pivot], generators[pivot], -1, &mut room)?;
        }
        Ok(kernel.coefficients)
    };
    let size = generators.as_flattened().iter().filter(|&&degree| degree > 0).count();
    let threads = if size < SIZE_FOR_THREADS { 1 } else { options.thread_count().min(generators.len() / 4) };
    let mut sum = vec![0; degree + 1];
    sum[0] = 1;
    for own in on_threads(0, threads, work) {
        sum.iter_mut().zip(own?).for_each(|(sum, more)| *sum += more);
    }
    Ok(sum)
}

struct Kernel<'a> {
    /// None can overflow: each changes by one at a time.
    coefficients: Vec<i64>,
    nodes: u32,
    options: &'a Options,
}

#[inline(always)]
fn lcm<const N: usize>(a: Generator<N>, b: Generator<N>) -> Generator<N> {
    std::array::from_fn(|lane| a[lane].max(b[lane]))
}

#[inline(always)]
fn divides<const N: usize>(a: &Generator<N>, b: &Generator<N>) -> bool {
    (0..N).fold(0, |signs, lane| signs | b[lane].wrapping_sub(a[lane])) >= 0
}

impl Kernel<'_> {
    #[inline(always)]
    fn add<const N: usize>(&mut self, monomial: Generator<N>, sign: i64) {
        self.coefficients[monomial.into_iter().fold(0, i16::wrapping_add) as usize] += sign;
    }

    /// Adds ± `pivot`·N(`earlier` : `pivot`).
    fn pivot<const N: usize>(
        &mut self,
        earlier: &[Generator<N>],
        pivot: Generator<N>,
        sign: i64,
        room: &mut [Generator<N>],
    ) -> Result<()> {
        self.add(pivot, sign);
        let (quotient, room) = room.split_at_mut(earlier.len());
        let length = minimal_joins(earlier, pivot, quotient);
        match quotient[..length] {
            [] => {}
            [a] => self.add(a, -sign),
            [a, b] => {
                [(a, -sign), (b, -sign), (lcm(a, b), sign)].into_iter().for_each(|(term, sign)| self.add(term, sign))
            }
            _ => self.branch_out(&mut quotient[..length], -sign, room)?,
        }
        Ok(())
    }

    fn branch_out<const N: usize>(
        &mut self,
        generators: &mut [Generator<N>],
        sign: i64,
        room: &mut [Generator<N>],
    ) -> Result<()> {
        self.nodes += 1;
        if self.nodes.is_multiple_of(NODES_PER_CHECK) {
            self.options.check()?;
        }
        if generators.len() > 4 {
            generators.sort_unstable();
        }
        let (a, b, c) = (generators[0], generators[1], generators[2]);
        [a, b, c, lcm(lcm(a, b), c)].into_iter().for_each(|term| self.add(term, sign));
        [lcm(a, b), lcm(a, c), lcm(b, c)].into_iter().for_each(|term| self.add(term, -sign));
        (3..generators.len()).try_for_each(|pivot| self.pivot(&generators[..pivot], generators[pivot], sign, room))
    }
}

/// Writes the minimal ones among the lcms of `pivot` with each of `others`, and returns their number.
#[inline(always)]
fn minimal_joins<const N: usize>(others: &[Generator<N>], pivot: Generator<N>, joins: &mut [Generator<N>]) -> usize {
    let mut length = 0;
    for join in others.iter().rev().map(|&other| lcm(other, pivot)) {
        if joins[..length].iter().any(|known| divides(known, &join)) {
            continue;
        }
        let mut kept = 0;
        for place in 0..length {
            let known = joins[place];
            joins[kept] = known;
            kept += usize::from(!divides(&join, &known));
        }
        (joins[kept], length) = (join, kept + 1);
    }
    length
}
