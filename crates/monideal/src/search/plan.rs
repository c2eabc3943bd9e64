//! How a search is carried out: the rows of the parts that are held, times those of the part that is walked.

use std::sync::Arc;

use super::question::Wanted;
use super::route::Route;
use super::running::trial::Trial;
use crate::diagram::Diagram;
use crate::engine::Method;
use crate::engine::output::{Host, Output};
use crate::engine::product::Product;
use crate::ideal::parts::Part;
use crate::separators::circuit::Circuit;
use crate::storage::tally::Tally;
use crate::{Legend, Rows};

/// What finds the rows of one part.
#[derive(Clone)]
pub(super) struct Engine {
    pub(super) route: Route,
    pub(super) method: Arc<dyn Method>,
    /// The methods that may still replace this tree.
    pub(super) trial: Option<Arc<Trial>>,
    /// What another method than a tree has found already.
    pub(super) found: Option<Found>,
    /// The columns that each result must have. A tree also finds rows that lack them.
    pub(super) required: Arc<[usize]>,
}

/// A form of all results that answers questions on them, or only the count that was asked for.
#[derive(Clone)]
pub(super) enum Found {
    Diagram(Arc<Diagram>),
    Circuit(Arc<Circuit>),
    Tally(Tally),
}

#[derive(Clone)]
pub(super) struct Plan {
    pub(super) legend: Arc<Legend>,
    pub(super) route: Route,
    pub(super) held: Arc<Product>,
    pub(super) walked: Option<Walked>,
    pub(super) trial: Option<Arc<Trial>>,
    pub(super) wanted: Wanted,
    pub(super) required: Arc<[usize]>,
}

#[derive(Clone)]
pub(super) struct Walked {
    pub(super) method: Arc<dyn Method>,
    /// That of its own columns, if there are held parts beside it.
    pub(super) legend: Option<Arc<Legend>>,
}

impl Plan {
    /// The plan that walks one part alone.
    pub(super) fn of_part(part: &Part, engine: Engine, wanted: Wanted) -> Self {
        let walked = Some(Walked { method: engine.method, legend: None });
        Self {
            legend: part.legend(),
            route: engine.route,
            held: Product::of_nothing().into(),
            walked,
            trial: engine.trial,
            wanted,
            required: engine.required,
        }
    }

    /// The plan without its held parts, if it walks one beside them.
    pub(super) fn walked_alone(&self) -> Option<Self> {
        let Some(Walked { method, legend: Some(legend) }) = &self.walked else { return None };
        let (held, walked) = (Product::of_nothing().into(), Some(Walked { method: method.clone(), legend: None }));
        Some(Self { legend: legend.clone(), held, walked, ..self.clone() })
    }

    /// The plan in which another method finds the rows of the walked part.
    pub(super) fn with_method(&self, method: Arc<dyn Method>) -> Self {
        Self { walked: self.walked.clone().map(|walked| Walked { method, ..walked }), trial: None, ..self.clone() }
    }

    pub(super) fn method(&self) -> &dyn Method {
        self.walked.as_ref().map_or(&*self.held, |walked| &*walked.method)
    }

    pub(super) fn multiplies(&self) -> bool {
        matches!(self.walked, Some(Walked { legend: Some(_), .. }))
    }

    pub(super) fn filter(&self, batch: &mut Rows) {
        self.required.iter().for_each(|&column| batch.retain_having(column));
        match self.wanted {
            Wanted::Socle => batch.retain_by_size(|size| size == self.legend.columns()),
            Wanted::AtMost(most) => batch.retain_by_size(|size| size <= most),
            Wanted::Components | Wanted::Primes | Wanted::NonFaces(_) => {}
        }
    }

    /// Calls `walk` with the output that turns the rows of [`method`](Self::method) into batches for `host`.
    pub(super) fn with_output(&self, most_rows: usize, host: &mut dyn Host, walk: impl FnOnce(&mut Output)) {
        let mut out = Output::new(&self.legend, most_rows, host);
        match &self.walked {
            Some(Walked { legend: Some(legend), .. }) => {
                let most_rows = most_rows.min(4096) / self.held.len().min(4096) as usize;
                walk(&mut Output::new(legend, most_rows, &mut *self.held.multiplier(out)));
            }
            _ => walk(&mut out),
        }
    }
}
