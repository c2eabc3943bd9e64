//! A simplicial complex by its facets, read as its Stanley–Reisner ideal.

use monideal::{Ideal, Monomials, Options};

use super::document::{Content, Ring};
use super::error::{ReadError, quoted};
use crate::notation::names::{Names, is_digits};

/// A vertex that is the number k becomes the variable xk. Among `given` variables without that name, it is the k-th.
pub(super) fn stanley_reisner(
    (vertices, facets): (Vec<String>, Monomials),
    given: Option<&Names>,
    options: &Options,
) -> Result<Content, ReadError> {
    let as_variable = |vertex: &String| if is_digits(vertex) { format!("x{vertex}") } else { vertex.clone() };
    let (names, places) = match given {
        None => {
            let names = Names::new(vertices.iter().map(as_variable));
            let names =
                names.map_err(|name| ReadError::new(format!("two vertices would both be the variable {name}")))?;
            (names.list, (0..vertices.len()).collect())
        }
        Some(given) => {
            let place = |vertex: &String| {
                let numbered = || vertex.parse::<usize>().ok()?.checked_sub(1).filter(|&place| place < given.len());
                given.find(&as_variable(vertex)).or_else(numbered).ok_or_else(|| {
                    ReadError::new(format!("the vertex {} is not among the given variables", quoted(vertex)))
                        .help("add it to --vars")
                })
            };
            (given.list.clone(), vertices.iter().map(place).collect::<Result<Vec<_>, _>>()?)
        }
    };
    let ideal = Ideal::from_facets(&facets.renumbered(names.len(), &places), options)?;
    Ok(Content::of_matrix(Ring::Named(names), ideal.generators().clone()))
}
