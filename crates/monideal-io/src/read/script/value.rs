//! What an expression stands for, and the arithmetic of ideals under one limit for the whole input.

use std::rc::Rc;

use monideal::{Ideal, Monomials, Options};

use crate::read::advice::{Remedy, advice};
use crate::read::document::List;
use crate::read::error::{Fault, Parsed, ReadError};
use crate::read::limits::MAX_EVALUATED;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// One term, which cannot be added to another.
    Monomial,
    /// A list or matrix of monomials. Its own arithmetic is by entry, and is not carried out.
    Sequence,
    Ideal,
    /// Any number of lists.
    Ideals,
    /// Lists that stand for their intersection, which is put off: they may be wanted as components.
    Intersection,
    /// No list: the ring, as in Sage's `R * (x, y)`.
    Ring,
}

#[derive(Clone)]
pub(super) struct Value {
    pub(super) kind: Kind,
    pub(super) lists: Vec<Rc<List>>,
    /// Where it starts in the text.
    pub(super) start: usize,
}

impl Value {
    pub(super) fn of(kind: Kind, list: List) -> Self {
        Self { kind, start: list.start, lists: vec![list.into()] }
    }

    pub(super) fn fault(&self, message: &str) -> Fault {
        Fault::new(self.start..self.start + 1, message)
    }
}

pub(super) struct Arithmetic {
    options: Options,
    /// The exponents that may still be formed.
    left: usize,
}

fn exponents(monomials: &Monomials) -> usize {
    monomials.iter().map(|monomial| monomial.powers().len().max(1)).sum()
}

fn stopped(error: monideal::Error) -> Fault {
    ReadError::from(error).into()
}

impl Arithmetic {
    pub(super) fn new(options: &Options) -> Self {
        Self { options: options.clone(), left: MAX_EVALUATED }
    }

    pub(super) fn charge(&mut self, exponents: usize, at: usize) -> Parsed<()> {
        let message = || format!("working this out forms more exponents than the limit of {MAX_EVALUATED}");
        let help = || advice!["paste the generators of the result; ", Remedy::Intersection, " has no such limit"];
        self.left = self.left.checked_sub(exponents).ok_or_else(|| Fault::new(at..at + 1, message()).help(help()))?;
        self.options.check().map_err(stopped)
    }

    /// The one list that a value is.
    pub(super) fn single(&mut self, value: Value) -> Parsed<Rc<List>> {
        match (value.kind, &value.lists[..]) {
            (_, [only]) => Ok(only.clone()),
            (Kind::Intersection, [first, rest @ ..]) => rest.iter().try_fold(first.clone(), |all, list| {
                let intersect =
                    |a: &Ideal, b: &Ideal, options: &Options| Ideal::intersection(a.variables(), [a, b], options);
                self.of_pairs(&all, list, intersect).map(Rc::new)
            }),
            _ => Err(value.fault("one ideal is expected here")),
        }
    }

    /// Appends the generators of `list` to those of `sum`.
    pub(super) fn append(&mut self, sum: &mut List, list: &List) -> Parsed<()> {
        expect_one_ring(sum, list)?;
        self.charge(exponents(&list.monomials), sum.start)?;
        sum.monomials.append(&list.monomials);
        Ok(())
    }

    pub(super) fn product(&mut self, a: &List, b: &List) -> Parsed<List> {
        self.of_pairs(a, b, Ideal::product)
    }

    pub(super) fn power(&mut self, list: &List, exponent: u64) -> Parsed<List> {
        self.charge(exponents(&list.monomials), list.start)?;
        let base = Ideal::try_new(list.monomials.clone(), &self.options).map_err(stopped)?;
        let with = |ideal: &Ideal| List { monomials: ideal.generators().clone(), ..*list };
        if base.generators().len() <= 1 || exponent == 0 {
            return Ok(with(&base.power(exponent, &self.options).map_err(stopped)?));
        }
        (1..exponent).try_fold(with(&base), |power, _| self.product(&power, &with(&base)))
    }

    pub(super) fn nonfaces(&mut self, facets: &List, variables: usize) -> Parsed<List> {
        let mut widened = Monomials::new(variables);
        widened.append(&facets.monomials);
        let ideal = Ideal::from_facets(&widened, &self.options).map_err(stopped)?;
        self.charge(exponents(ideal.generators()), facets.start)?;
        Ok(List { monomials: ideal.generators().clone(), ..*facets })
    }

    fn of_pairs(
        &mut self,
        a: &List,
        b: &List,
        operation: impl FnOnce(&Ideal, &Ideal, &Options) -> monideal::Result<Ideal>,
    ) -> Parsed<List> {
        expect_one_ring(a, b)?;
        let variables = a.monomials.variables().max(b.monomials.variables());
        let share = |own: &List, other: &List| exponents(&own.monomials).saturating_mul(other.monomials.len().max(1));
        self.charge(share(a, b).saturating_add(share(b, a)).saturating_add(variables), a.start)?;
        let [own, other] = [a, b].map(|list| {
            let mut widened = Monomials::new(variables);
            widened.append(&list.monomials);
            Ideal::try_new(widened, &self.options).map_err(stopped)
        });
        let (own, other) = (own?, other?);
        Ok(List { monomials: operation(&own, &other, &self.options).map_err(stopped)?.generators().clone(), ..*a })
    }
}

fn expect_one_ring(a: &List, b: &List) -> Parsed<()> {
    match a.ring == b.ring {
        true => Ok(()),
        false => Err(Fault::new(a.start..a.start + 1, "this joins ideals of different rings").help("declare one ring")),
    }
}
