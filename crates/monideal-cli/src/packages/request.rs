//! What a package asks. Variables go by number in both directions, so no user's name is ever run or reaches a shell.
//!
//! Users keep the packages that they have printed, so each version of this exchange must go on working.

use monideal::{BigUint, Ideal, Monomials, Options, Search};

use super::reply::{Reply, System};
use crate::commands::invariants::dimension;
use crate::flags::resources::default_room;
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
}

/// Standard input has the generators, with white space between them: as `p_0^2p_3`, or as `2,0,0,1`.
#[derive(clap::Args)]
pub(crate) struct Request {
    version: u32,
    system: System,
    job: Job,
    variables: usize,
    /// The degrees for a series, or the monomial for a dual
    #[arg(long, value_delimiter = ',')]
    vector: Option<Vec<u64>>,
    /// The most variables of a minimal prime
    #[arg(long)]
    most: Option<usize>,
}

impl Request {
    pub(super) fn answer(&self) -> Done<String> {
        if self.version != VERSION {
            return Err(Failure::Input("this package is of a newer monideal\nhelp: update the program".into()));
        }
        let text = String::from_utf8_lossy(&crate::flags::source::bytes(None)?).into_owned();
        let reply = match generators(&text, self.variables) {
            Some(generators) => {
                self.reply(&Ideal::new(generators), &Options::default().memory_limit(default_room()))?
            }
            None => Reply::Declined,
        };
        Ok(reply.spelt_for(self.system))
    }

    fn reply(&self, ideal: &Ideal, options: &Options) -> Done<Reply> {
        let sorted = |search: Search| -> Done<Monomials> {
            let mut rows = search.collect(options)?.complete()?;
            rows.sort();
            Ok(rows.to_monomials())
        };
        let count = |search: Search| Ok(Reply::Number(search.count(options)?.complete()?.into()));
        match self.job {
            Job::Components => sorted(Search::components(ideal)).map(Reply::Components),
            Job::Exponents => sorted(Search::components(ideal)).map(Reply::Vectors),
            Job::Count => count(Search::components(ideal)),
            Job::MinimalPrimes => sorted(Search::minimal_primes(ideal, self.most)).map(Reply::Components),
            Job::CountMinimalPrimes => count(Search::minimal_primes(ideal, None)),
            Job::AssociatedPrimes => sorted(Search::associated_primes(ideal)).map(Reply::Components),
            Job::Primary => {
                // In the order of the associated primes.
                let mut components = ideal.primary_decomposition(options)?;
                components.sort_by_cached_key(|primary| primary.generators().supports().lcm());
                Ok(Reply::Ideals(components))
            }
            Job::Dual => self.dual(ideal, options),
            Job::Dimension => Ok(Reply::Number(dimension(ideal.generators(), false, options)?.into())),
            Job::Hilbert => {
                Ok(Reply::Polynomial(ideal.hilbert_series(self.vector.as_deref(), options)?.numerator().clone()))
            }
        }
    }

    fn dual(&self, ideal: &Ideal, options: &Options) -> Done<Reply> {
        let at: Option<Vec<BigUint>> =
            self.vector.as_ref().map(|at| at.iter().map(|&exponent| exponent.into()).collect());
        let generators = Search::alexander_dual(ideal, at.as_deref())?.collect(options)?.complete()?.to_monomials();
        Ok(Reply::Ideals(vec![Ideal::new(generators)]))
    }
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
