//! What the search adds up: a count, counts by size, a Hilbert numerator, or the least weight.

use std::ops::Range;
use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};

use crate::storage::dense::DensePolynomial;

/// What is added in a tick, and multiplied with a word.
const BYTES_PER_TICK: usize = 48;

/// Some [states](super::problem) of one variable.
pub(crate) struct States {
    pub(super) variable: u32,
    pub(super) column: usize,
    /// Its highest rank.
    pub(super) top: u32,
    pub(super) range: Range<u32>,
}

impl States {
    fn has_absent(&self) -> bool {
        self.range.start == 0
    }

    /// Among those with a rank, the even ones less the odd ones.
    fn balance(&self) -> i32 {
        i32::from(self.range.end % 2 == 1) - i32::from(self.range.start.max(1) % 2 == 1)
    }

    /// Whether their weights add up to zero.
    pub(super) fn cancel<S: Sum>(&self) -> bool {
        let splits_a_rank = S::TELLS_RANKS_APART && self.range.start.is_multiple_of(2);
        S::NEEDS_WITNESSES && !self.has_absent() && self.balance() == 0 && !splits_a_rank
    }
}

/// A commutative semiring, with a weight for each state. The operations return their ticks.
pub(crate) trait Sum: Send + Sync {
    type Value: Clone + Send;
    /// Whether it is over the components, and not over all ways to hit every generator.
    const NEEDS_WITNESSES: bool;
    /// Whether its operations take longer than a look at each variable of a piece.
    const IS_COSTLY: bool = false;
    /// Whether two ranks of a variable may have different weights.
    const TELLS_RANKS_APART: bool = false;

    fn zero(&self) -> Self::Value;
    fn one(&self) -> Self::Value;
    fn is_zero(value: &Self::Value) -> bool;
    fn add(&self, sum: &mut Self::Value, term: Self::Value) -> u64;
    fn multiply(&self, product: &mut Self::Value, factor: Self::Value) -> u64;
    /// Multiplies by the sum of the weights of `states`.
    fn weigh(&self, product: &mut Self::Value, states: States) -> u64;
    fn bytes(value: &Self::Value) -> usize;

    /// The bytes that it holds itself.
    fn held(&self) -> usize {
        0
    }
}

/// The number of components.
pub(crate) struct Count;

impl Sum for Count {
    type Value = BigInt;
    const NEEDS_WITNESSES: bool = true;

    fn zero(&self) -> BigInt {
        BigInt::ZERO
    }

    fn one(&self) -> BigInt {
        BigInt::one()
    }

    fn is_zero(value: &BigInt) -> bool {
        value.is_zero()
    }

    fn add(&self, sum: &mut BigInt, term: BigInt) -> u64 {
        *sum += term;
        2
    }

    fn multiply(&self, product: &mut BigInt, factor: BigInt) -> u64 {
        let ticks = 2 + ((product.bits() * factor.bits()) >> 15);
        *product = if product.is_one() { factor } else { &*product * factor };
        ticks
    }

    fn weigh(&self, product: &mut BigInt, states: States) -> u64 {
        match i32::from(states.has_absent()) + states.balance() {
            1 => {}
            weight => *product *= weight,
        }
        0
    }

    fn bytes(value: &BigInt) -> usize {
        value.bits() as usize / 8
    }
}

/// Polynomials in t, whose weights are one or two powers of t.
pub(crate) struct Series<W>(pub(crate) W);

pub(crate) trait Weights: Send + Sync {
    const NEEDS_WITNESSES: bool;

    /// The degree of the positive term and that of the negative one, where there are such.
    fn of(&self, states: &States) -> [Option<usize>; 2];
}

/// The components by their number of variables.
pub(crate) struct Sizes;

impl Weights for Sizes {
    const NEEDS_WITNESSES: bool = true;

    fn of(&self, states: &States) -> [Option<usize>; 2] {
        let positive = if states.has_absent() { Some(0) } else { (states.balance() > 0).then_some(1) };
        [positive, (states.balance() < 0).then_some(1)]
    }
}

/// The Hilbert numerator, for the degree of each rank of each column.
pub(crate) struct Degrees(pub(crate) Vec<Vec<usize>>);

impl Weights for Degrees {
    const NEEDS_WITNESSES: bool = false;

    /// The state of a rank stands for the exponents from the rank below up to it, and the absent one for all higher.
    fn of(&self, states: &States) -> [Option<usize>; 2] {
        let degree = |state: u32| self.0[states.column][(states.top + 1 - state.div_ceil(2)) as usize];
        [Some(degree(states.range.end)), (!states.has_absent()).then(|| degree(states.range.start))]
    }
}

impl<W: Weights> Sum for Series<W> {
    type Value = DensePolynomial;
    const NEEDS_WITNESSES: bool = W::NEEDS_WITNESSES;
    const IS_COSTLY: bool = true;

    fn zero(&self) -> DensePolynomial {
        DensePolynomial::default()
    }

    fn one(&self) -> DensePolynomial {
        DensePolynomial::one()
    }

    fn is_zero(value: &DensePolynomial) -> bool {
        value.is_empty()
    }

    fn add(&self, sum: &mut DensePolynomial, term: DensePolynomial) -> u64 {
        *sum =
            if sum.is_empty() { term } else { DensePolynomial::sum(&[(sum, 0, false), (&term, 0, false)]).trimmed() };
        3 * ticks_of_pass(sum)
    }

    fn multiply(&self, product: &mut DensePolynomial, factor: DensePolynomial) -> u64 {
        let ticks = product.bytes() * factor.bytes() / (size_of::<u64>() * BYTES_PER_TICK);
        *product = std::mem::take(product).times(factor).trimmed();
        3 * ticks_of_pass(product) + ticks as u64
    }

    fn weigh(&self, product: &mut DensePolynomial, states: States) -> u64 {
        *product = match self.0.of(&states) {
            [Some(plus), None] => {
                product.raise(plus);
                return 0;
            }
            [Some(plus), Some(minus)] => DensePolynomial::sum(&[(product, plus, false), (product, minus, true)]),
            [None, minus] => DensePolynomial::sum(minus.map(|minus| (&*product, minus, true)).as_slice()),
        };
        2 * ticks_of_pass(product)
    }

    fn bytes(value: &DensePolynomial) -> usize {
        value.bytes()
    }
}

fn ticks_of_pass(polynomial: &DensePolynomial) -> u64 {
    (3 + polynomial.bytes() / BYTES_PER_TICK) as u64
}

/// The lightest hitting sets of a squarefree ideal, for the weight of each column.
pub(crate) struct Lightest<'a>(pub(crate) &'a [u64]);

#[derive(Clone)]
pub(crate) struct Least {
    pub(crate) weight: u64,
    /// Their number, which is right where no weight is 0.
    pub(crate) count: BigUint,
    one: Option<Arc<Chosen>>,
}

/// One set, which shares its pieces with others.
struct Chosen {
    column: Option<usize>,
    pieces: [Option<Arc<Chosen>>; 2],
}

impl Drop for Chosen {
    /// A long chain would overflow the stack if each piece dropped the next.
    fn drop(&mut self) {
        let own = |pieces: &mut [Option<Arc<Self>>; 2], waiting: &mut Vec<Self>| {
            waiting.extend(pieces.iter_mut().filter_map(|piece| Arc::into_inner(piece.take()?)));
        };
        let mut waiting = Vec::new();
        own(&mut self.pieces, &mut waiting);
        while let Some(mut next) = waiting.pop() {
            own(&mut next.pieces, &mut waiting);
        }
    }
}

impl Least {
    /// Whether each column is in one of the sets.
    pub(crate) fn chosen(&self, columns: usize) -> Vec<bool> {
        let (mut chosen, mut waiting) = (vec![false; columns], Vec::from_iter(&self.one));
        while let Some(piece) = waiting.pop() {
            piece.column.into_iter().for_each(|column| chosen[column] = true);
            waiting.extend(piece.pieces.iter().flatten());
        }
        chosen
    }
}

impl Sum for Lightest<'_> {
    type Value = Least;
    const NEEDS_WITNESSES: bool = false;

    fn zero(&self) -> Least {
        Least { weight: u64::MAX, count: BigUint::ZERO, one: None }
    }

    fn one(&self) -> Least {
        Least { weight: 0, count: BigUint::one(), one: None }
    }

    fn is_zero(value: &Least) -> bool {
        value.count.is_zero()
    }

    fn add(&self, sum: &mut Least, term: Least) -> u64 {
        if term.weight < sum.weight || sum.count.is_zero() {
            *sum = term;
        } else if term.weight == sum.weight {
            sum.count += term.count;
        }
        2
    }

    fn multiply(&self, product: &mut Least, factor: Least) -> u64 {
        product.weight += factor.weight;
        product.count *= factor.count;
        product.one = match [product.one.take(), factor.one] {
            [None, only] | [only, None] => only,
            pieces => Some(Arc::new(Chosen { column: None, pieces })),
        };
        6
    }

    fn weigh(&self, product: &mut Least, states: States) -> u64 {
        if !states.has_absent() {
            product.weight += self.0[states.column];
            product.one = Some(Arc::new(Chosen { column: Some(states.column), pieces: [product.one.take(), None] }));
        }
        3
    }

    fn bytes(value: &Least) -> usize {
        value.count.bits() as usize / 8 + 4 * size_of::<Chosen>()
    }
}
