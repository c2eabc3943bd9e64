//! The Hilbert series, and what is read off it.

use monideal::{Algorithm, BigInt, BigUint, HilbertSeries, Options, Polynomial};
use pyo3::prelude::*;

use crate::convert::Raises;
use crate::ideal::Ideal;
use crate::waiting::Budget;

/// The degrees of the variables, and the name of the algorithm.
type Request = (Vec<u64>, String);
/// Each degree with its coefficient.
type Terms = Vec<(BigUint, BigInt)>;
/// Polynomials with their exponents.
type Factors = Vec<(Terms, usize)>;

fn terms(polynomial: &Polynomial) -> Terms {
    polynomial
        .terms()
        .map(|(coefficient, monomial)| (monomial.to_vec().into_iter().sum(), coefficient.clone()))
        .collect()
}

fn read_off<T: Send + 'static>(
    py: Python,
    ideal: &Ideal,
    request: Request,
    budget: Budget,
    read: impl Fn(HilbertSeries, &Options) -> monideal::Result<T> + Send + Sync + 'static,
) -> Raises<T> {
    let (degrees, algorithm) = (request.0, Algorithm::among(Algorithm::FOR_SERIES, &request.1)?);
    ideal.compute(py, budget, move |ideal, options| {
        read(ideal.hilbert_series(Some(&degrees), &options.clone().algorithm(algorithm))?, options)
    })
}

#[pyfunction]
pub(crate) fn hilbert_numerator(py: Python, ideal: Ideal, request: Request, budget: Budget) -> Raises<Terms> {
    read_off(py, &ideal, request, budget, |series, _| Ok(terms(series.numerator())))
}

#[pyfunction]
pub(crate) fn hilbert_function(
    py: Python,
    ideal: Ideal,
    request: Request,
    last: u64,
    budget: Budget,
) -> Raises<Vec<BigUint>> {
    read_off(py, &ideal, request, budget, move |series, options| series.function(last, options))
}

#[pyfunction]
pub(crate) fn hilbert_polynomial(
    py: Python,
    ideal: Ideal,
    request: Request,
    budget: Budget,
) -> Raises<Vec<(BigInt, BigUint)>> {
    read_off(py, &ideal, request, budget, |series, options| Ok(series.polynomial(options)?.coefficients))
}

/// The numerator, the factors of the denominator, and the whole as text.
#[pyfunction]
pub(crate) fn reduced_hilbert_series(
    py: Python,
    ideal: Ideal,
    request: Request,
    budget: Budget,
) -> Raises<(Terms, Factors, String)> {
    read_off(py, &ideal, request, budget, |series, options| {
        let reduced = series.reduced(options)?;
        let factors = reduced.denominator.iter().map(|(factor, exponent)| (terms(factor), *exponent)).collect();
        Ok((terms(&reduced.numerator), factors, monideal_io::describe_series(&reduced)))
    })
}
