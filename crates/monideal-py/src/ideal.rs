//! The ideal, without the names of its variables.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, PoisonError};

use monideal::{Algorithm, BigInt, BigUint, Cone, Cut, Error, Flaw, Options};
use pyo3::prelude::*;

use crate::convert::{Exponent, Raises, exponents, integers};
use crate::vectors::Vectors;
use crate::waiting::{Budget, memory_limit, wait_briefly, wait_for, wait_unless_quick};

/// Whether so many generators are minimised in less time than it takes to start a few threads.
fn is_small(variables: usize, generators: usize) -> bool {
    variables * generators.max(1) <= 1 << 12
}

#[pyclass(frozen, eq, from_py_object, module = "monideal._native")]
#[derive(Clone, PartialEq)]
pub(crate) struct Ideal(pub(crate) Arc<monideal::Ideal>);

impl From<monideal::Ideal> for Ideal {
    fn from(ideal: monideal::Ideal) -> Self {
        Self(ideal.into())
    }
}

impl Ideal {
    pub(crate) fn compute<T: Send + 'static>(
        &self,
        py: Python,
        budget: Budget,
        work: impl Fn(&monideal::Ideal, &Options) -> monideal::Result<T> + Send + Sync + 'static,
    ) -> Raises<T> {
        let ideal = self.0.clone();
        wait_unless_quick(py, is_small(ideal.variables(), ideal.generators().len()), budget, move |options| {
            work(&ideal, options)
        })
    }
}

#[pymethods]
impl Ideal {
    #[new]
    fn new(py: Python, generators: Vectors) -> Raises<Self> {
        wait_briefly(py, is_small(generators.width(), generators.__len__()), Budget::default(), move |options| {
            Ok(monideal::Ideal::try_new(generators.to_monomials(), options)?.into())
        })
    }

    #[staticmethod]
    fn from_components(py: Python, components: Vectors) -> Raises<Self> {
        wait_for(py, Budget::default(), move |options| {
            Ok(monideal::Ideal::from_components(&components.to_monomials(), options)?.into())
        })
    }

    #[staticmethod]
    fn from_facets(py: Python, facets: Vectors, budget: Budget) -> Raises<Self> {
        wait_for(py, budget, move |options| Ok(monideal::Ideal::from_facets(&facets.to_monomials(), options)?.into()))
    }

    fn __hash__(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.0.hash(&mut hasher);
        hasher.finish()
    }

    fn generators(&self) -> Vectors {
        self.0.generators().clone().into()
    }

    fn is_unit(&self) -> bool {
        self.0.is_unit()
    }

    fn is_squarefree(&self) -> bool {
        self.0.is_squarefree()
    }

    fn is_generic(&self) -> bool {
        self.0.is_generic()
    }

    fn is_artinian(&self) -> bool {
        self.0.is_artinian()
    }

    fn contains(&self, monomial: Vec<Exponent>) -> Raises<bool> {
        Ok(self.0.contains(&exponents(monomial))?)
    }

    fn contains_ideal(&self, py: Python, other: Self) -> Raises<bool> {
        self.compute(py, Budget::default(), move |ideal, options| ideal.try_contains_ideal(&other.0, options))
    }

    /// The ideal that the operation of this name makes of this one, others in its ring, and a number.
    fn derive(&self, py: Python, operation: String, others: Vec<Self>, number: u64, budget: Budget) -> Raises<Self> {
        let derived = self.compute(py, budget, move |ideal, options| {
            let others: Vec<_> = others.iter().map(|other| &*other.0).collect();
            match (operation.as_str(), &others[..]) {
                ("radical", []) => ideal.try_radical(options),
                ("power", []) => ideal.power(number, options),
                ("symbolic_power", []) => ideal.symbolic_power(number, options),
                ("associated_power", []) => ideal.symbolic_power_over_associated_primes(number, options),
                ("secant", []) => ideal.secant(number, options),
                ("sum", [other]) => ideal.try_sum(other, options),
                ("product", [other]) => ideal.product(other, options),
                ("quotient", [other]) => ideal.quotient(other, options),
                ("saturation", [other]) => ideal.saturation(other, options),
                ("join", [other]) => ideal.join(other, options),
                ("intersection", _) => {
                    monideal::Ideal::intersection(ideal.variables(), others.into_iter().chain([ideal]), options)
                }
                _ => Err(Error::Argument(format!("there is no operation `{operation}` on so many ideals"))),
            }
        });
        derived.map(Self::from)
    }

    /// The monomial and the free variables of each standard pair, or else of each cone of a Stanley decomposition.
    fn cones(
        &self,
        py: Python,
        are_pairs: bool,
        limit: Option<u64>,
        budget: Budget,
    ) -> Raises<Vec<(Vec<u32>, Vec<usize>)>> {
        self.compute(py, budget, move |ideal, options| {
            let (options, mut cones) = (limit.into_iter().fold(options.clone(), Options::limit), Vec::new());
            // Python's tuples take several times the bytes that these do.
            let most = memory_limit() / (64 * ideal.variables() + 256);
            let keep = |cone: &Cone| {
                let mut exponents = vec![0; ideal.variables()];
                cone.powers.iter().for_each(|&(variable, exponent)| exponents[variable] = exponent);
                cones.push((exponents, cone.free.clone()));
                if cones.len() > most { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            };
            let outcome = if are_pairs {
                ideal.standard_pairs(&options, keep)
            } else {
                ideal.stanley_decomposition(&options, keep)
            };
            match outcome?.into_parts().1 {
                Some(Cut::Timeout) => Err(Error::TimedOut),
                Some(Cut::Stopped) => Err(Error::MemoryLimit(memory_limit())),
                _ => Ok(cones),
            }
        })
    }

    fn primary_decomposition(&self, py: Python, budget: Budget) -> Raises<Vec<Self>> {
        Ok(self.compute(py, budget, monideal::Ideal::primary_decomposition)?.into_iter().map(Self::from).collect())
    }

    fn dimension(&self, py: Python, algorithm: &str, budget: Budget) -> Raises<Option<usize>> {
        let algorithm = Algorithm::among(Algorithm::FOR_DIMENSION, algorithm)?;
        self.compute(py, budget, move |ideal, options| ideal.dimension(&options.clone().algorithm(algorithm)))
    }

    fn degree(&self, py: Python, budget: Budget) -> Raises<BigUint> {
        self.compute(py, budget, monideal::Ideal::degree)
    }

    fn euler_characteristic(&self, py: Python, budget: Budget) -> Raises<BigInt> {
        self.compute(py, budget, monideal::Ideal::euler_characteristic)
    }

    /// The monomials and their coefficients.
    fn multigraded_hilbert_numerator(&self, py: Python, budget: Budget) -> Raises<(Vectors, Vec<BigInt>)> {
        let polynomial = self.compute(py, budget, monideal::Ideal::multigraded_hilbert_numerator)?;
        Ok((
            polynomial.monomials().clone().into(),
            polynomial.terms().map(|(coefficient, _)| coefficient.clone()).collect(),
        ))
    }

    fn standard_monomials(&self) -> StandardMonomials {
        StandardMonomials(Mutex::new(Box::new(self.0.standard_monomials())))
    }

    /// What is wrong with the list, if anything.
    fn verify(&self, py: Python, entries: Vectors, names: Vec<String>, budget: Budget) -> Raises<Option<String>> {
        self.compute(py, budget, move |ideal, options| {
            let entries = entries.to_monomials();
            let describe = |flaw: Flaw| monideal_io::describe_flaw(&flaw, &entries, &names);
            Ok(monideal::verify(ideal.generators(), &entries, options)?.map(describe))
        })
    }

    fn plot(&self, py: Python, names: Vec<String>, axes: Vec<usize>, at: Vec<Exponent>) -> Raises<String> {
        let at = exponents(at);
        self.compute(py, Budget::default(), move |ideal, _| monideal_io::plot(ideal, &names, &axes, &at))
    }

    fn explain(&self, py: Python, names: Vec<String>, algorithm: &str, format: &str) -> Raises<String> {
        let (ideal, algorithm, format) = (self.0.clone(), algorithm.parse()?, format.parse()?);
        wait_for(py, Budget::default(), move |options| {
            let mut text = Vec::new();
            monideal_io::explain(&ideal, &names, algorithm, format, options, &mut text)?;
            Ok(String::from_utf8_lossy(&text).into())
        })
    }
}

#[pyclass(frozen, module = "monideal._native")]
pub(crate) struct StandardMonomials(Mutex<Box<dyn Iterator<Item = Vec<BigUint>> + Send>>);

#[pymethods]
impl StandardMonomials {
    fn __iter__(this: PyRef<Self>) -> PyRef<Self> {
        this
    }

    fn __next__(&self) -> Option<Vec<Exponent>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).next().map(integers)
    }
}

#[pyfunction]
pub(crate) fn in_one_ring(rings: Vec<Vec<String>>, ideals: Vec<Ideal>) -> (Vec<String>, Vec<Vectors>) {
    let (names, lists) =
        monideal_io::in_one_ring(rings.iter().zip(&ideals).map(|(names, ideal)| (&names[..], ideal.0.generators())));
    (names, lists.into_iter().map(Vectors::from).collect())
}

#[pyfunction]
pub(crate) fn frobenius_number(py: Python, numbers: Vec<BigUint>, budget: Budget) -> Raises<BigInt> {
    wait_for(py, budget, move |options| Ok(monideal_io::frobenius_number(&numbers, options)?))
}
