//! What a package asks. Variables go by number in both directions, so no user's name is ever run or reaches a shell.
//!
//! Users keep the packages that they have printed, so each version of this exchange must go on working.

use std::cmp::Reverse;

use monideal::{Arrange, BigUint, Field, Ideal, Monomial, Monomials, Options, Search};

use super::reply::{Reply, System};
use crate::commands::invariants::dimension;
use crate::flags::resources::default_room;
use crate::flags::values;
use crate::process::failure::{Done, Failure};

const VERSION: u32 = 1;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Job {
    Components,
    Exponents,
    Count,
    MinimalPrimes,
    CountMinimalPrimes,
    AssociatedPrimes,
    Primary,
    Dual,
    Dimension,
    Hilbert,
    Betti,
    Regularity,
    ProjectiveDimension,
    Quotient,
    Saturation,
    SymbolicPower,
}

/// How a list of results is sorted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Order {
    Ascending,
    Macaulay2,
}

impl Order {
    /// The key of an associated prime, given as a row of 0 and 1. Macaulay2 sorts them by size, and then by variables.
    fn of_prime(self, prime: Vec<BigUint>) -> (usize, Vec<bool>) {
        let has_variable = prime.iter().map(|exponent| *exponent != BigUint::ZERO);
        match self {
            Self::Ascending => (0, has_variable.collect()),
            Self::Macaulay2 => {
                (has_variable.clone().filter(|&has| has).count(), has_variable.map(|has| !has).collect())
            }
        }
    }
}

/// Version 1 of the exchange: one process for each question, with the generators on standard input.
#[derive(clap::Args)]
pub(crate) struct Request {
    version: u32,
    system: System,
    #[command(flatten)]
    question: Question,
}

#[derive(clap::Args)]
pub(super) struct Question {
    job: Job,
    variables: usize,
    /// The degrees for a series, or the monomial for a dual
    #[arg(long, value_delimiter = ',')]
    vector: Option<Vec<u64>>,
    /// The most variables of a minimal prime
    #[arg(long)]
    most: Option<usize>,
    #[arg(long, default_value = "0", value_parser = values::field)]
    characteristic: Field,
    /// That of a symbolic power
    #[arg(long, default_value_t = 1)]
    exponent: u64,
}

pub(super) fn expect_version(found: u32, known: &[u32]) -> Done {
    let newer = || Failure::Input("this package is of a newer monideal\nhelp: update the program".into());
    if known.contains(&found) { Ok(()) } else { Err(newer()) }
}

impl Request {
    pub(super) fn answer(&self) -> Done<String> {
        expect_version(self.version, &[VERSION])?;
        let text = String::from_utf8_lossy(&crate::flags::source::bytes(None)?).into_owned();
        Ok(self.question.reply(&text, Order::Ascending)?.spelt_for(self.system))
    }
}

impl Question {
    /// `text` has the generators, with white space between them: as `p_0^2p_3`, or as `2,0,0,1`. Those of a
    /// second ideal come after a `|`.
    pub(super) fn reply(&self, text: &str, order: Order) -> Done<Reply> {
        let texts: [&str; 2] = text.split_once('|').unwrap_or((text, "")).into();
        let [Some(generators), Some(second)] = texts.map(|text| generators(text, self.variables)) else {
            return Ok(Reply::Declined);
        };
        let options = &Options::default().memory_limit(default_room());
        let ideal = &Ideal::try_new(generators, options)?;
        let sorted = |search: Search, order: Order| -> Done<Monomials> {
            let mut rows = search.collect(options)?.complete()?;
            rows.sort();
            Ok(if order == Order::Macaulay2 {
                sorted_by(&rows.to_monomials(), place_in_dual)
            } else {
                rows.to_monomials()
            })
        };
        let count = |search: Search| Ok(Reply::Number(search.count(options)?.complete()?.into()));
        let number = |number: Option<BigUint>| number.map_or(Reply::Declined, |number| Reply::Number(number.into()));
        let (one, field) = (|ideal: monideal::Result<Ideal>| Ok(Reply::Ideals(vec![ideal?])), &self.characteristic);
        match self.job {
            Job::Components => sorted(Search::components(ideal), order).map(Reply::Components),
            Job::Exponents => sorted(Search::components(ideal), Order::Ascending).map(Reply::Vectors),
            Job::Count => count(Search::components(ideal)),
            Job::MinimalPrimes => {
                sorted(Search::minimal_primes(&ideal.try_radical(options)?, self.most), order).map(Reply::Components)
            }
            Job::CountMinimalPrimes => count(Search::minimal_primes(&ideal.try_radical(options)?, None)),
            Job::AssociatedPrimes => {
                let primes = sorted(Search::associated_primes(ideal), Order::Ascending)?;
                Ok(Reply::Components(sorted_by(&primes, |prime| order.of_prime(prime.to_vec()))))
            }
            Job::Primary => {
                // In the order of the associated primes.
                let prime = |primary: &Ideal| order.of_prime(primary.generators().supports().lcm());
                Ok(Reply::Ideals(in_order(ideal.primary_decomposition(options)?, prime)))
            }
            Job::Dual => self.dual(ideal, options),
            Job::Dimension => Ok(Reply::Number(dimension(ideal.generators(), false, options)?.into())),
            Job::Hilbert => {
                Ok(Reply::Polynomial(ideal.hilbert_series(self.vector.as_deref(), options)?.numerator().clone()))
            }
            Job::Betti => {
                let table = ideal.betti_numbers(None, field, options)?;
                Ok(Reply::Vectors(Monomials::from_rows(
                    table.entries().map(|(i, j, number)| [i.into(), j.clone(), number.clone()]),
                )))
            }
            Job::Regularity => Ok(number(ideal.regularity(None, field, options)?)),
            Job::ProjectiveDimension => Ok(number(ideal.projective_dimension(field, options)?.map(BigUint::from))),
            Job::Quotient => one(ideal.quotient(&Ideal::try_new(second, options)?, options)),
            Job::Saturation => one(ideal.saturation(&Ideal::try_new(second, options)?, options)),
            Job::SymbolicPower => one(ideal.symbolic_power_over_associated_primes(self.exponent, options)),
        }
    }

    fn dual(&self, ideal: &Ideal, options: &Options) -> Done<Reply> {
        let at: Option<Vec<BigUint>> =
            self.vector.as_ref().map(|at| at.iter().map(|&exponent| exponent.into()).collect());
        let generators = Search::alexander_dual(ideal, at.as_deref())?.collect(options)?.complete()?.to_monomials();
        Ok(Reply::Ideals(vec![Ideal::try_new(generators, options)?]))
    }
}

/// Macaulay2 lists components by their monomials in the Alexander dual, with the last variable first.
fn place_in_dual(component: Monomial) -> Vec<(usize, Reverse<BigUint>)> {
    let mut powers: Vec<_> = component.powers().map(|(variable, exponent)| (variable, Reverse(exponent))).collect();
    powers.reverse();
    powers
}

fn in_order<T, K: Ord>(items: impl IntoIterator<Item = T>, key: impl Fn(&T) -> K) -> Vec<T> {
    let mut keyed: Vec<(K, T)> = items.into_iter().map(|item| (key(&item), item)).collect();
    keyed.arrange_with(|a, b| a.0.cmp(&b.0));
    keyed.into_iter().map(|(_, item)| item).collect()
}

fn sorted_by<K: Ord>(list: &Monomials, key: impl Fn(Monomial) -> K) -> Monomials {
    let mut sorted = Monomials::new(list.variables());
    in_order(list.iter(), |&row| key(row)).into_iter().for_each(|row| sorted.push(row.powers()));
    sorted
}

/// `None` if one is no monomial in these variables, as when it has a coefficient.
fn generators(text: &str, variables: usize) -> Option<Monomials> {
    let mut generators = Monomials::new(variables);
    let power = |power: &str| {
        let (variable, exponent) = power.split_once('^').unwrap_or((power, "1"));
        Some((variable.parse().ok().filter(|&variable| variable < variables)?, exponent.parse::<u32>().ok()?))
    };
    for word in text.split_whitespace() {
        let powers: Vec<(usize, u32)> = match word.strip_prefix("p_") {
            Some(product) => product.split("p_").map(power).collect::<Option<_>>()?,
            None => {
                let row: Vec<u32> =
                    word.split_terminator(',').map(|exponent| exponent.parse().ok()).collect::<Option<_>>()?;
                (word.contains(',') && row.len() == variables).then(|| row.into_iter().enumerate().collect())?
            }
        };
        generators.push(powers);
    }
    Some(generators)
}
