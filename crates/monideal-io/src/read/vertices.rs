//! Sets of vertices as ideals: the edge ideal of a hypergraph, and the Stanley–Reisner ideal of a complex's facets.

use monideal::{Ideal, Monomials, Options};

use super::document::{Content, Ring};
use super::error::{ReadError, quoted};
use super::limits::MAX_VARIABLES;
use super::sets::family::Family;
use crate::notation::names::{Names, is_digits};
use crate::read::advice::{Remedy, advice};

pub(super) fn edge_ideal(edges: Family, given: Option<&Names>) -> Result<Content, ReadError> {
    let (names, products) = in_variables(edges, given)?;
    Ok(Content::of_matrix(Ring::Named(names), products))
}

pub(super) fn stanley_reisner(
    mut facets: Family,
    given: Option<&Names>,
    options: &Options,
) -> Result<Content, ReadError> {
    // A vertex in no facet is none of the complex.
    facets.vertices.end = facets.vertices.start;
    let (names, products) = in_variables(facets, given)?;
    let ideal = Ideal::from_facets(&products, options)?;
    Ok(Content::of_matrix(Ring::Named(names), ideal.generators().clone()))
}

/// A vertex that is the number k becomes the variable xk. Among `given` variables without that name, it is the k-th.
fn in_variables(sets: Family, given: Option<&Names>) -> Result<(Vec<String>, Monomials), ReadError> {
    let declared = sets.vertices.clone();
    if declared.end - declared.start > MAX_VARIABLES as u64 {
        return Err(ReadError::new(format!("there are more vertices than the limit of {MAX_VARIABLES}")));
    }
    let (vertices, products) = sets.finish();
    let as_variable = |vertex: &String| if is_digits(vertex) { format!("x{vertex}") } else { vertex.clone() };
    let first = if declared.is_empty() { 1 } else { declared.start as usize };
    let by_number = |vertex: &String| vertex.parse::<usize>().ok()?.checked_sub(first);
    let (names, places): (Vec<String>, Vec<usize>) = match given {
        None if !declared.is_empty() => {
            (declared.map(|vertex| format!("x{vertex}")).collect(), vertices.iter().filter_map(by_number).collect())
        }
        None => {
            let names = Names::new(vertices.iter().map(as_variable));
            let names =
                names.map_err(|name| ReadError::new(format!("two vertices would both be the variable {name}")))?;
            (names.list, (0..vertices.len()).collect())
        }
        Some(given) => {
            let place = |vertex: &String| {
                let numbered = || by_number(vertex).filter(|&place| place < given.len());
                given.find(&as_variable(vertex)).or_else(numbered).ok_or_else(|| {
                    ReadError::new(format!("the vertex {} is not among the given variables", quoted(vertex)))
                        .help(advice!["add it to ", Remedy::Variables])
                })
            };
            (given.list.clone(), vertices.iter().map(place).collect::<Result<_, _>>()?)
        }
    };
    let products = products.renumbered(names.len(), &places);
    Ok((names, products))
}
