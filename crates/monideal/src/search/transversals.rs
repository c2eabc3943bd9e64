//! The results of a search for sets, kept as a diagram.

use std::ops::{Bound, RangeBounds};
use std::sync::Arc;

use num_bigint::{BigInt, BigUint};

use super::Search;
use super::planning::choice::Purpose;
use super::questions::{draw, expect_room_for};
use crate::diagram::{Diagram, InOrder, Numbering, Selection};
use crate::engine::Method;
use crate::engine::walker::Span;
use crate::runtime::error::expect_variables;
use crate::storage::matrix::Entry;
use crate::storage::tally::Grouping;
use crate::{Error, Options, Result};

/// Minimal sets, computed once, to be asked many questions. There may be far too many to list.
///
/// A set is its elements, ascending. The sets have a fixed order with no meaning, which
/// [`get`](Self::get) and [`iter`](Self::iter) share. A clone is cheap.
///
/// ```
/// use monideal::{Ideal, Options, Search, Transversals};
///
/// // The sets {a, b} and {b, c} are hit by {b} and by {a, c}.
/// let (sets, options) = (Ideal::from_rows([[1u32, 1, 0], [0, 1, 1]]), Options::default());
/// let all = Transversals::new(&Search::minimal_primes(&sets, None), &options)?;
/// assert!(*all.count() == 2u32.into() && all.contains(&[0, 2]));
/// assert!(all.narrowed(&[], &[0], &options)?.iter().eq([[1]]));
/// # Ok::<(), monideal::Error>(())
/// ```
#[derive(Clone)]
pub struct Transversals {
    /// It has a column for each element.
    diagram: Arc<Diagram>,
    numbering: Arc<Numbering>,
}

fn set_of(row: impl IntoIterator<Item = Entry>) -> Vec<usize> {
    let mut set: Vec<usize> = row.into_iter().map(Entry::column).collect();
    set.sort_unstable();
    set
}

impl Transversals {
    /// The results of a search for sets, such as [`Search::minimal_primes`] or [`Search::minimal_solutions`].
    /// Where no diagram suits the input, they are listed first.
    ///
    /// # Errors
    /// If the results are not sets, or the search is a shard. And as `options` demand.
    pub fn new(search: &Search, options: &Options) -> Result<Self> {
        search.expect_variables_to_show()?;
        if search.ranks().max_value() > 1 {
            return Err(Error::Argument("only sets can be kept; take the minimal primes".into()));
        }
        let (options, legend, mut kept) = (&options.without_limit(), search.legend(), None);
        search.for_each_source(Purpose::Object, options, |_, source| {
            source.into_diagram(&search.question.legend, options).map(|diagram| kept = Some(diagram))
        })?;
        let diagram = kept.expect("an object is of one part");
        Self::of(diagram.with_columns(legend.variables(), |column| legend.variable(column)), options)
    }

    fn of(diagram: Diagram, options: &Options) -> Result<Self> {
        Ok(Self { numbering: Numbering::new(&diagram, options)?.into(), diagram: diagram.into() })
    }

    /// The number of elements, which are numbered from 0.
    pub fn elements(&self) -> usize {
        self.diagram.order().len()
    }

    /// The number of sets.
    pub fn count(&self) -> &BigUint {
        self.numbering.count(&self.diagram)
    }

    /// Each size that some set has, ascending, with the number of those.
    pub fn count_by_size(&self, options: &Options) -> Result<Vec<(usize, BigUint)>> {
        Ok(self.diagram.tally(&[Span::whole()], Grouping::BySize, options)?.unwrap_or_default().into_groups())
    }

    /// For each element, the number of sets that have it.
    pub fn count_by_element(&self, options: &Options) -> Result<Vec<BigUint>> {
        self.numbering.count_by_column(&self.diagram, options)
    }

    /// The set at this place, from 0.
    pub fn get(&self, place: &BigUint) -> Option<Vec<usize>> {
        (place < self.count()).then(|| set_of(self.numbering.row(&self.diagram, place.clone())))
    }

    /// All sets. It does not borrow them.
    pub fn iter(&self) -> impl Iterator<Item = Vec<usize>> + Send + Sync + use<> {
        let (diagram, mut walk) = (self.diagram.clone(), InOrder::new());
        std::iter::from_fn(move || walk.next(&diagram).map(set_of))
    }

    /// Whether these elements, in any order, are one of the sets.
    pub fn contains(&self, elements: &[usize]) -> bool {
        let mut set = elements.to_vec();
        set.sort_unstable();
        set.dedup();
        self.diagram.has_set(&set)
    }

    /// The sets that have all elements of `with`, and none of `without`.
    ///
    /// # Errors
    /// If there is no such element, and as `options` demand.
    pub fn narrowed(&self, with: &[usize], without: &[usize], options: &Options) -> Result<Self> {
        if let Some(element) = with.iter().chain(without).find(|&&element| element >= self.elements()) {
            return Err(Error::Argument(format!("there is no element {element}; they are numbered from 0")));
        }
        Self::of(self.diagram.narrowed(with, without, options)?, options)
    }

    /// The sets whose size is in this range.
    pub fn of_sizes(&self, sizes: impl RangeBounds<usize>, options: &Options) -> Result<Self> {
        let least = match sizes.start_bound() {
            Bound::Included(&least) => least,
            Bound::Excluded(&below) => below.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let most = (least..=self.elements()).rev().find(|size| sizes.contains(size));
        let selection = most.map_or(Selection::Sizes(1, 0), |most| Selection::Sizes(least, most));
        Self::of(Diagram::clone(&self.diagram).selected(&selection, options)?, options)
    }

    /// So many sets, each drawn uniformly and independently.
    ///
    /// # Errors
    /// If there are no sets, and as `options` demand.
    pub fn sample(&self, count: usize, seed: u64, options: &Options) -> Result<Vec<Vec<usize>>> {
        expect_room_for(count, self.elements(), options)?;
        let rows = draw(&self.diagram, &self.numbering, count, &mut fastrand::Rng::with_seed(seed), options)?;
        Ok(rows.into_iter().map(set_of).collect())
    }

    /// The sets of least weight. That of a set is the sum of those of its elements, which are all 1 by default.
    ///
    /// # Errors
    /// Unless there is a weight for each element, and as `options` demand.
    pub fn lightest(&self, weights: Option<&[u64]>, options: &Options) -> Result<Self> {
        self.best(weights, -1, options)
    }

    /// The sets of the greatest weight.
    ///
    /// # Errors
    /// As for [`lightest`](Self::lightest).
    pub fn heaviest(&self, weights: Option<&[u64]>, options: &Options) -> Result<Self> {
        self.best(weights, 1, options)
    }

    fn best(&self, weights: Option<&[u64]>, sign: i8, options: &Options) -> Result<Self> {
        weights.iter().try_for_each(|weights| expect_variables(self.elements(), weights.len()))?;
        let best = self.diagram.best(|entry| BigInt::from(weights.map_or(1, |weights| weights[entry.column()])) * sign);
        // This drops the nodes that no set passes any more.
        Self::of(best.narrowed(&[], &[], options)?, options)
    }

    /// The stored form, which has a version and a checksum.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.diagram.to_bytes()
    }

    /// Reads what [`to_bytes`](Self::to_bytes) of this or an earlier release gave.
    ///
    /// # Errors
    /// If the bytes are damaged, or of a later version. And as `options` demand.
    pub fn from_bytes(bytes: &[u8], options: &Options) -> Result<Self> {
        Self::of(Diagram::from_bytes(bytes)?, options)
    }
}

impl std::fmt::Debug for Transversals {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Transversals({} sets of {} elements)", self.count(), self.elements())
    }
}
