//! The native half of the Python package: it converts and calls. `python/monideal` wraps it.

mod betti;
mod convert;
mod float;
mod formula;
mod ideal;
mod jobs;
mod online;
mod reading;
mod regions;
mod search;
mod series;
mod statistics;
mod transversals;
mod vectors;
mod waiting;

// It is not tested without the GIL.
#[pyo3::pymodule(gil_used = true)]
mod _native {
    #[pymodule_export]
    use crate::betti::{betti_numbers, is_cohen_macaulay, multigraded_betti_numbers, projective_dimension, regularity};
    #[pymodule_export]
    use crate::formula::Formula;
    #[pymodule_export]
    use crate::ideal::{Ideal, StandardMonomials, frobenius_number, in_one_ring};
    #[pymodule_export]
    use crate::jobs::{Folder, Job};
    #[pymodule_export]
    use crate::online::{Change, OnlineBounds, OnlineDecomposition};
    #[pymodule_export]
    use crate::reading::{Entries, parse_variables, read, read_sets};
    #[pymodule_export]
    use crate::regions::{boxes, exact_hypervolume, hypervolume, hypervolume_contributions};
    #[pymodule_export]
    use crate::search::{Search, Stream};
    #[pymodule_export]
    use crate::series::{hilbert_function, hilbert_numerator, hilbert_polynomial, reduced_hilbert_series};
    #[pymodule_export]
    use crate::statistics::Statistics;
    #[pymodule_export]
    use crate::transversals::{Batches, Transversals};
    #[pymodule_export]
    use crate::vectors::Vectors;
    #[pymodule_export]
    use crate::waiting::set_memory_limit;

    /// The command, for its name and its arguments. It returns the exit code, or ends the process.
    #[pyo3::pyfunction]
    fn run_command(arguments: Vec<std::ffi::OsString>) -> u8 {
        monideal_cli::run(&arguments)
    }

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
