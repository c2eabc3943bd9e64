//! Text and files for the crate `monideal`: every format in and out, folders of resumable runs, pictures and steps.
//!
//! ```
//! use monideal::{Ideal, Options, Search};
//! use monideal_io::{Format, Reader, Writer};
//!
//! let input = Reader::default().ideal(b"R = QQ[x,y]; I = monomialIdeal(x^2, x*y)")?;
//! let mut components = Search::components(&Ideal::new(input.value)).collect(&Options::default())?.complete()?;
//! components.sort();
//! let mut text = Vec::new();
//! Writer::components(Format::Text, &input.variables).rows(&components, None, &mut text)?;
//! assert_eq!(text, b"<x>\n<x^2, y>\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod folder;
mod frobenius;
mod machine;
mod notation;
mod read;
mod volume;
mod write;

pub use folder::{Folder, FolderError, Holds, Job, Receipt};
pub use frobenius::{FrobeniusError, frobenius_number};
#[doc(hidden)]
pub use machine::Memory;
pub use notation::format::Format;
pub use notation::names::{default_names, in_one_ring};
pub use notation::ring::PolynomialRing;
pub use read::advice::Remedy;
pub use read::each::{Entries, Entry};
pub use read::error::ReadError;
pub use read::formula::{Logic, Model};
pub use read::limits::MAX_INPUT_BYTES;
pub use read::number::Number;
pub use read::points::{PointLines, PointReader, Points, read_points};
pub use read::sets::{SetFormat, SetReader, read_sets};
#[doc(hidden)]
pub use read::table::expand_columns;
pub use read::weights::{read_probabilities, read_weights};
pub use read::{Input, Reader, parse_monomial, parse_variables};
pub use volume::{hypervolume, hypervolume_contributions};
pub use write::betti::{write_betti_table, write_multigraded_betti_numbers};
pub use write::cones::ConeWriter;
pub use write::explain::explain;
pub use write::lists::write_by_element;
pub use write::phrases::{describe_flaw, describe_monomial};
pub use write::plot::plot;
pub use write::series::{describe_hilbert_polynomial, describe_series};
pub use write::{WriteError, Writer};
