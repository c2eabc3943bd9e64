//! Seeded families of ideals, for benchmarks and experiments.

use std::collections::BTreeSet;

use monideal::{Arrange, Monomials};
use monideal_io::{Format, Writer, default_names};
use rand_xoshiro::Xoshiro256StarStar;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use crate::flags::destination::Destination;
use crate::flags::resources::Resources;
use crate::flags::values;
use crate::process::failure::{Done, Failure};

/// The most exponents, or draws for them, that one ideal may take.
const MAX_ENTRIES: u64 = 200_000_000;
/// Drawing ends when this many monomials in a row were drawn before.
const MAX_REPEATS: usize = 100_000;
/// Of a high degree, fewer: they take this many draws of a variable in all.
const MAX_REPEATED_DRAWS: usize = 20_000_000;
const LEAST_REPEATS: usize = 20;
/// About what is held while the generators are made and shuffled.
const BYTES_PER_GENERATOR: u64 = 96;
const BYTES_PER_ENTRY: u64 = 16;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Family {
    /// P points of a sphere, by rank: no exponent repeats, and all are minimal
    Generic,
    /// P distinct monomials of degree D: far from generic
    SameDegree,
    /// P distinct products of D variables: a graph for D = 2
    Squarefree,
    /// P distinct monomials in D variables each, with exponents up to E
    Sparse,
    /// P monomials with exponents up to E, most of them redundant
    Uniform,
    /// All monomials of degree D
    Power,
    /// The tree ideal, which has N! components
    Tree,
    /// One variable from each of N/2 pairs, in every way: N/2 components
    DualMatching,
}

#[derive(clap::Args)]
pub(crate) struct Generate {
    /// The kind of ideal
    family: Family,
    /// The number of variables
    #[arg(short = 'n', long, value_name = "N", default_value_t = 4, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    variables: u32,
    /// The number of generators
    #[arg(short = 'p', long, value_name = "P", default_value_t = 10)]
    generators: u32,
    /// The degree, or the number of variables in a generator
    #[arg(short, long, value_name = "D", default_value_t = 3)]
    degree: u32,
    /// The largest exponent
    #[arg(short, long, value_name = "E", default_value_t = 9, value_parser = clap::value_parser!(u32).range(1..))]
    exponent: u32,
    /// Add this many such ideals, each in variables of its own
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    copies: u32,
    /// The same seed gives the same ideal on every machine
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// The format of the result
    #[arg(long, value_name = "FORMAT", default_value = "m2", value_parser = values::format(), help_heading = "Output")]
    to: Format,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    resources: Resources,
}

/// The variables of a monomial, ascending, with their exponents.
type Powers = Vec<(u32, u32)>;

struct Random(Xoshiro256StarStar);

impl Random {
    fn below(&mut self, bound: u32) -> u32 {
        ((u128::from(self.0.next_u64()) * u128::from(bound)) >> 64) as u32
    }

    /// The size of a nearly normal variate, from integers alone.
    fn half_normal(&mut self) -> f64 {
        ((0..12).map(|_| f64::from(self.0.next_u32())).sum::<f64>() - 6.0 * f64::from(u32::MAX)).abs()
    }

    fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).rev().for_each(|last| items.swap(last, self.below(last as u32 + 1) as usize));
    }

    fn subset(&mut self, of: u32, size: u32) -> BTreeSet<u32> {
        let mut subset = BTreeSet::new();
        for top in of - size..of {
            _ = subset.insert(self.below(top + 1)) || subset.insert(top);
        }
        subset
    }
}

impl Generate {
    pub(crate) fn run(&self) -> Done {
        let variables = u64::from(self.variables) * u64::from(self.copies);
        if self.entries().saturating_mul(self.copies.into()) > MAX_ENTRIES || variables > 1_000_000 {
            return Err(Failure::Input(format!(
                "the ideal would have more than {MAX_ENTRIES} exponents or a million variables"
            )));
        }
        self.resources.options();
        let bytes = BYTES_PER_GENERATOR * self.count() + BYTES_PER_ENTRY * self.entries() * u64::from(self.copies);
        if bytes > self.resources.room() as u64 {
            return Err(monideal::Error::MemoryLimit(self.resources.room()).into());
        }
        let (mut random, mut monomials) =
            (Random(SeedableRng::seed_from_u64(self.seed)), Monomials::new(variables as usize));
        for first in (0..self.copies).map(|copy| copy * self.variables) {
            let mut generators = self.generators(&mut random)?;
            random.shuffle(&mut generators);
            for powers in generators {
                monomials.push(powers.into_iter().map(|(variable, exponent)| ((first + variable) as usize, exponent)));
            }
        }
        let writer = Writer::generators(self.to, &default_names(monomials.variables()));
        self.destination.write(|out| Ok(writer.monomials(&monomials, out)?))
    }

    /// The generators of one copy, saturating.
    fn count(&self) -> u64 {
        let [n, d] = [self.variables, self.degree].map(u64::from);
        match self.family {
            Family::Power => {
                (1..=d.min(n - 1)).fold(1.0, |count, i| count * (n + d - i) as f64 / i as f64).round() as u64
            }
            Family::Tree => 2u64.saturating_pow(self.variables),
            Family::DualMatching => 2u64.saturating_pow(self.variables / 2),
            _ => self.generators.into(),
        }
    }

    /// The work for one copy, saturating.
    fn entries(&self) -> u64 {
        let is_sparse = matches!(self.family, Family::SameDegree | Family::Squarefree | Family::Sparse);
        self.count().saturating_mul(if is_sparse { self.degree.max(1) } else { self.variables }.into())
    }

    fn generators(&self, random: &mut Random) -> Done<Vec<Powers>> {
        let (n, degree) = (self.variables, self.degree);
        Ok(match self.family {
            Family::Generic => self.sphere(random),
            Family::SameDegree => self.distinct(|| {
                let mut factors: Vec<u32> = (0..degree).map(|_| random.below(n)).collect();
                factors.arrange();
                factors.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as u32)).collect()
            })?,
            Family::Squarefree | Family::Sparse if degree > n => {
                return Err(Failure::Input(format!("a generator cannot have {degree} of {n} variables")));
            }
            Family::Squarefree => {
                self.distinct(|| random.subset(n, degree).into_iter().map(|variable| (variable, 1)).collect())?
            }
            Family::Sparse => self.distinct(|| {
                random
                    .subset(n, degree)
                    .into_iter()
                    .map(|variable| (variable, 1 + random.below(self.exponent)))
                    .collect()
            })?,
            Family::Uniform => (0..self.generators)
                .map(|_| (0..n).map(|variable| (variable, 1 + random.below(self.exponent))).collect())
                .collect(),
            Family::Power => all_of_degree(n, degree),
            Family::Tree => {
                let powers = |set: u32| {
                    (0..n).filter(|variable| set >> variable & 1 == 1).map(|v| (v, n + 1 - set.count_ones())).collect()
                };
                (1..1 << n).map(powers).collect()
            }
            Family::DualMatching => (0..1 << (n / 2))
                .map(|sides| (0..n / 2).map(|pair| (2 * pair + (sides >> pair & 1), 1)).collect())
                .collect(),
        })
    }

    fn distinct(&self, mut draw: impl FnMut() -> Powers) -> Done<Vec<Powers>> {
        let mut drawn = BTreeSet::new();
        let repeats = (MAX_REPEATED_DRAWS / self.degree.max(1) as usize).clamp(LEAST_REPEATS, MAX_REPEATS);
        while drawn.len() < self.generators as usize {
            if !(0..repeats).any(|_| drawn.insert(draw())) {
                let message =
                    format!("only {} distinct monomials of this kind were found, not {}", drawn.len(), self.generators);
                return Err(Failure::Input(format!("{message}\nhelp: ask for fewer generators, or more variables")));
            }
        }
        Ok(drawn.into_iter().collect())
    }

    fn sphere(&self, random: &mut Random) -> Vec<Powers> {
        let mut point = || {
            let point: Vec<f64> = (0..self.variables).map(|_| random.half_normal()).collect();
            let norm = point.iter().map(|x| x * x).sum::<f64>().sqrt();
            point.into_iter().map(|x| x / norm).collect::<Vec<f64>>()
        };
        let points: Vec<Vec<f64>> = (0..self.generators).map(|_| point()).collect();
        let mut ranked = vec![Powers::new(); points.len()];
        for variable in 0..self.variables {
            let mut order: Vec<usize> = (0..points.len()).collect();
            order.arrange_with(|&a, &b| points[a][variable as usize].total_cmp(&points[b][variable as usize]));
            order.into_iter().zip(1..).for_each(|(index, rank)| ranked[index].push((variable, rank)));
        }
        ranked
    }
}

fn all_of_degree(n: u32, degree: u32) -> Vec<Powers> {
    let mut partial = vec![(Powers::new(), degree)];
    for variable in 0..n {
        let extend = |(powers, left): (Powers, u32)| {
            let exponents = if variable + 1 == n { left } else { 0 }..=left;
            exponents.map(move |exponent| {
                (
                    powers.iter().copied().chain((exponent > 0).then_some((variable, exponent))).collect(),
                    left - exponent,
                )
            })
        };
        partial = partial.into_iter().flat_map(extend).collect();
    }
    partial.into_iter().map(|(powers, _)| powers).collect()
}
