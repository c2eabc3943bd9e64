//! What an input holds, and the ways to ask for it.

use monideal::{BigUint, Field, Monomials};

use super::error::{ReadError, quoted};
use super::script::grading::Grading;
use crate::PolynomialRing;
use crate::notation::names::{Names, default_names, spelt_twice};
use crate::read::advice::{Notes, Remedy, advice};

/// What a caller asks of an input.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Wanted {
    /// One ideal, so that an intersection is carried out.
    Ideal,
    Ideals,
    Components,
    /// Ideals, with any white space between their tokens.
    AsFrobby {
        first_only: bool,
    },
}

impl Wanted {
    pub(crate) fn is_first_only(self) -> bool {
        self == Self::AsFrobby { first_only: true }
    }
}

/// The variables of some lists.
#[derive(Clone, PartialEq)]
pub(crate) enum Ring {
    Named(Vec<String>),
    /// So many columns with no names.
    Unnamed(usize),
}

impl Ring {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Named(names) => names.len(),
            Self::Unnamed(count) => *count,
        }
    }

    pub(crate) fn names(&self) -> Vec<String> {
        match self {
            Self::Named(names) => names.clone(),
            Self::Unnamed(count) => default_names(*count),
        }
    }
}

#[derive(Clone)]
pub(crate) struct List {
    pub(crate) ring: usize,
    pub(crate) monomials: Monomials,
    /// Where it starts in the text.
    pub(crate) start: usize,
}

/// What a grammar found.
#[derive(Default)]
pub(crate) struct Content {
    pub(crate) rings: Vec<Ring>,
    pub(crate) lists: Vec<List>,
    /// Exponent vectors, which may as well be components as generators.
    pub(crate) is_matrix: bool,
    /// The input says that its vectors are components.
    pub(crate) holds_components: bool,
    /// That of the last ring.
    pub(crate) grading: Grading,
    pub(crate) characteristic: BigUint,
    /// Where reading stopped, if it was to stop after the first ideal.
    pub(crate) end: usize,
}

impl Content {
    pub(crate) fn of_matrix(ring: Ring, monomials: Monomials) -> Self {
        let mut content = Self { is_matrix: true, ..Self::default() };
        content.push(ring, monomials, 0);
        content
    }

    pub(crate) fn push(&mut self, ring: Ring, monomials: Monomials, start: usize) {
        if self.rings.last() != Some(&ring) {
            self.rings.push(ring);
        }
        self.lists.push(List { ring: self.rings.len() - 1, monomials, start });
    }

    /// Whether it is rows without names that all ascend, as sets do and exponents seldom.
    pub(crate) fn may_be_sets(&self) -> bool {
        let ([Ring::Unnamed(width @ 2..)], [list]) = (&self.rings[..], &self.lists[..]) else { return false };
        let ascends = |row: monideal::Monomial| row.to_vec().is_sorted_by(|a, b| a < b);
        self.is_matrix
            && list.monomials.len() * width > 4
            && list.monomials.len() > 1
            && list.monomials.iter().all(ascends)
    }

    /// What `pick` makes of the lists, once they are in one ring.
    pub(crate) fn into_input<T>(
        self,
        given: Option<&Names>,
        notes: Notes,
        pick: impl FnOnce(usize, Vec<Monomials>) -> T,
    ) -> Result<Input<T>, ReadError> {
        let (grading, characteristic) = (self.grading.clone(), self.characteristic.clone());
        let (variables, lists) = self.into_one_ring(given)?;
        let value = pick(variables.len(), lists);
        Ok(Input { grading, characteristic, ..Input::new(variables, value, notes) }.with_note_on_spellings())
    }

    /// Moves all lists to one ring: the `given` one, or else that of all their variables in order of appearance.
    fn into_one_ring(self, given: Option<&Names>) -> Result<(Vec<String>, Vec<Monomials>), ReadError> {
        let mut all = given.cloned().unwrap_or_default();
        let mut is_used = vec![false; self.rings.len()];
        self.lists.iter().for_each(|list| is_used[list.ring] = true);
        is_used.last_mut().filter(|_| self.lists.is_empty()).into_iter().for_each(|last| *last = true);
        let mut targets = Vec::new();
        for (ring, is_used) in self.rings.iter().zip(is_used) {
            targets.push(match (ring, given) {
                _ if !is_used => Vec::new(),
                (Ring::Unnamed(0), Some(_)) => Vec::new(),
                (Ring::Unnamed(count), Some(given)) if *count != given.len() => {
                    return Err(ReadError::new(format!(
                        "the rows have {count} columns, but there are {} variables",
                        given.len()
                    )));
                }
                (Ring::Unnamed(count), Some(_)) => (0..*count).collect(),
                (Ring::Named(names), Some(given)) => {
                    names.iter().map(|name| given.find(name).unwrap_or(usize::MAX)).collect()
                }
                (_, None) => ring.names().iter().map(|name| all.intern(name)).collect(),
            });
        }
        let is_lacking: Vec<bool> = targets.iter().map(|target| target.contains(&usize::MAX)).collect();
        let moved = |List { ring, monomials, .. }: List| {
            let target = &targets[ring];
            let mut used = monomials.iter().filter(|_| is_lacking[ring]).flat_map(|monomial| monomial.powers());
            if let Some((variable, _)) = used.find(|&(variable, _)| target[variable] == usize::MAX) {
                let message = format!(
                    "the input uses {}, which is not among the given variables",
                    quoted(&self.rings[ring].names()[variable])
                );
                return Err(ReadError::new(message).help(advice!["add it to ", Remedy::Variables]));
            }
            drop(used);
            Ok(monomials.renumbered(all.len(), target))
        };
        let lists = self.lists.into_iter().map(moved).collect::<Result<_, _>>()?;
        Ok((all.list, lists))
    }
}

/// Something read from an input, with the names of its variables.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input<T> {
    /// The variables, in the order of the exponents.
    pub variables: Vec<String>,
    /// What was asked for.
    pub value: T,
    /// What the user should be told: each place where the reader skipped something or chose between readings.
    pub notes: Vec<String>,
    /// The same, with their remedies as data.
    pub(crate) advice: Notes,
    pub(crate) grading: Grading,
    pub(crate) characteristic: BigUint,
}

impl<T> Input<T> {
    pub(crate) fn new(variables: Vec<String>, value: T, advice: Notes) -> Self {
        let notes = advice.iter().map(ToString::to_string).collect();
        Self { variables, value, notes, advice, grading: Grading::Standard, characteristic: BigUint::ZERO }
    }

    pub(crate) fn with_note_on_spellings(mut self) -> Self {
        if let Some(name) = spelt_twice(&self.variables).map(|name| quoted(name)) {
            let note = format!("{name} is spelt in two ways that look alike in Unicode, and those are different names");
            self.advice.push(note.as_str().into());
            self.notes.push(note);
        }
        self
    }

    /// The reader's notes, with what `word` makes of each remedy in them.
    pub fn notes_worded(&self, word: &dyn Fn(Remedy) -> String) -> Vec<String> {
        self.advice.iter().map(|note| note.worded(word)).collect()
    }

    /// The ring that the input declares, for a [`Writer`](crate::Writer::in_ring) to declare it again.
    pub fn ring(&self) -> PolynomialRing {
        let degrees = self.degrees();
        PolynomialRing {
            variables: self.variables.clone(),
            has_more: degrees.is_err(),
            degrees: degrees.unwrap_or_default(),
            characteristic: self.characteristic.clone(),
        }
    }

    /// The field of the ring that the input declares, or else the rationals.
    pub fn field(&self) -> Field {
        Field::of_characteristic(self.characteristic.clone()).unwrap_or_default()
    }

    /// The degree of each variable, if the input's ring gives some other than 1: by Macaulay2's `Degrees`, or a
    /// weighted order of Singular or Sage.
    ///
    /// # Errors
    /// If they are not one positive number for each variable, or the variables do not commute.
    pub fn degrees(&self) -> Result<Option<Vec<u64>>, ReadError> {
        self.expect_commuting_variables()?;
        match &self.grading {
            Grading::Standard | Grading::NotCommutative => Ok(None),
            Grading::Unusable(error) => Err(error.clone()),
            Grading::Weighted(declared) => {
                let (names, mut degrees) =
                    (Names::new(self.variables.clone()).unwrap_or_default(), vec![1; self.variables.len()]);
                for (variable, degree) in
                    declared.iter().filter_map(|(name, degree)| Some((names.find(name)?, *degree)))
                {
                    degrees[variable] = degree;
                }
                Ok(Some(degrees))
            }
        }
    }

    /// For what would be wrong in an exterior or a Weyl algebra, such as a Hilbert series.
    ///
    /// # Errors
    /// If the input's ring is one of those.
    pub fn expect_commuting_variables(&self) -> Result<(), ReadError> {
        let help = "for an exterior algebra, add the squares of the variables to the ideal and drop the option";
        match self.grading {
            Grading::NotCommutative => Err(ReadError::new("the variables of the ring do not commute").help(help)),
            _ => Ok(()),
        }
    }
}
