//! The local upper bounds of a set of points that grows.

use std::cmp::Reverse;
use std::hash::Hash;

use crate::Result;
use crate::online::front::Front;
use crate::runtime::error::expect_variables;

/// A value of an objective, ordered so that less is better.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Cost<V> {
    Minimized(V),
    Maximized(Reverse<V>),
}

impl<V> Cost<V> {
    fn into_value(self) -> V {
        let (Self::Minimized(value) | Self::Maximized(Reverse(value))) = self;
        value
    }
}

/// [`LocalBounds`](crate::LocalBounds), kept up to date while points are added in any order.
///
/// It starts with the reference point as the only bound. Lists of bounds are flat: one bound after another.
pub struct OnlineBounds<V> {
    maximized: Vec<bool>,
    front: Front<Cost<V>>,
}

impl<V: Ord + Clone + Hash> OnlineBounds<V> {
    /// The reference point bounds the region of interest, and `maximized` tells the objectives where more is better.
    ///
    /// # Errors
    /// If there are no objectives, or the two differ in length.
    pub fn new(reference: &[V], maximized: &[bool]) -> Result<Self> {
        super::bounds::check_objectives(reference.len(), maximized.len())?;
        Ok(Self { front: Front::new(costs(reference, maximized), None), maximized: maximized.to_vec() })
    }

    /// Adds a point, and returns the bounds that are removed and those that are added.
    /// Both are empty if the point is not in the search region.
    ///
    /// # Errors
    /// If it has another number of objectives.
    pub fn add(&mut self, point: &[V]) -> Result<(Vec<V>, Vec<V>)> {
        expect_variables(self.maximized.len(), point.len())?;
        Ok(self.front.add(&costs(point, &self.maximized)).map(values).into())
    }

    /// Whether the point is in the search region: strictly better than some bound in every objective.
    ///
    /// # Errors
    /// If it has another number of objectives.
    pub fn is_in_search_region(&self, point: &[V]) -> Result<bool> {
        expect_variables(self.maximized.len(), point.len())?;
        Ok(self.front.has_one_above(&costs(point, &self.maximized)))
    }

    /// The current bounds, in no order. There is at least one.
    pub fn bounds(&self) -> Vec<V> {
        values(self.front.components())
    }

    /// The number of current bounds.
    pub fn count(&self) -> usize {
        self.front.len()
    }
}

fn costs<V: Clone>(point: &[V], maximized: &[bool]) -> Vec<Cost<V>> {
    let cost = |(value, &maximized): (&V, &bool)| {
        if maximized { Cost::Maximized(Reverse(value.clone())) } else { Cost::Minimized(value.clone()) }
    };
    point.iter().zip(maximized).map(cost).collect()
}

fn values<V>(costs: Vec<Cost<V>>) -> Vec<V> {
    costs.into_iter().map(Cost::into_value).collect()
}
