//! Answers in the form that each system loads fastest. They have numbers, and no names.

use std::collections::HashMap;
use std::fmt::{Display, Write};
use std::hash::Hash;

use monideal::{Arrange, BigInt, BigUint, Ideal, Monomials, Polynomial};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum System {
    Macaulay2,
    Singular,
}

pub(super) enum Reply {
    /// The system is to do it itself.
    Declined,
    Number(BigInt),
    Vectors(Monomials),
    /// Irreducible ideals, each as the product of its generators.
    Components(Monomials),
    Ideals(Vec<Ideal>),
    Polynomial(Polynomial),
}

type Power = (usize, BigUint);

/// The generators of one ideal.
type Generators = Vec<Vec<Power>>;

fn joined<T: Display>(items: impl IntoIterator<Item = T>, joint: &str) -> String {
    let mut text = String::new();
    for (place, item) in items.into_iter().enumerate() {
        _ = write!(text, "{}{item}", if place > 0 { joint } else { "" });
    }
    text
}

/// Macaulay2's parser takes a frame of its stack for each item of a list, and crashes on some 100,000.
const LONGEST_LIST: usize = 2000;

/// A list of Macaulay2's; a long one is written in pieces.
fn braced<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    let items: Vec<T> = items.into_iter().collect();
    if items.len() <= LONGEST_LIST {
        return format!("{{{}}}", joined(items, ","));
    }
    let pieces: Vec<String> = items.chunks(LONGEST_LIST).map(|piece| format!("{{{}}}", joined(piece, ","))).collect();
    format!("flatten{}", braced(pieces))
}

impl Reply {
    /// For Macaulay2 an expression, and for Singular statements that fill `@result`.
    pub(super) fn spelt_for(&self, system: System) -> String {
        let of_ideals = |ideals: &mut dyn Iterator<Item = Generators>| match system {
            System::Macaulay2 => in_tables(ideals),
            System::Singular => as_statements(ideals),
        };
        match (self, system) {
            (Self::Declined, System::Macaulay2) => "null".into(),
            (Self::Declined, System::Singular) => "ERROR(\"monideal could not read the ideal\");".into(),
            (Self::Number(number), System::Macaulay2) => number.to_string(),
            (Self::Number(number), System::Singular) => format!("@result[1]=bigint({number});"),
            (Self::Vectors(rows), System::Macaulay2) => braced(rows.iter().map(|row| braced(row.to_vec()))),
            (Self::Vectors(rows), System::Singular) => joined(
                (1..)
                    .zip(rows.iter())
                    .map(|(place, row)| format!("@result[{place}]=intvec({});", joined(row.to_vec(), ","))),
                "\n",
            ),
            (Self::Components(rows), _) => {
                of_ideals(&mut rows.iter().map(|row| row.powers().map(|power| vec![power]).collect()))
            }
            (Self::Ideals(ideals), _) => of_ideals(
                &mut ideals.iter().map(|ideal| ideal.generators().iter().map(|row| row.powers().collect()).collect()),
            ),
            (Self::Polynomial(polynomial), _) => {
                let terms =
                    polynomial.terms().map(|(coefficient, monomial)| (monomial.to_vec().swap_remove(0), coefficient));
                match system {
                    System::Macaulay2 => braced(terms.map(|(degree, coefficient)| format!("({degree},{coefficient})"))),
                    System::Singular => joined(
                        (1..).zip(terms).map(|(place, (degree, coefficient))| {
                            format!("@result[{place}]=list({degree},bigint({coefficient}));")
                        }),
                        "\n",
                    ),
                }
            }
        }
    }
}

/// Distinct things, numbered from 0 as they come.
struct Table<T> {
    numbers: HashMap<T, usize>,
    texts: Vec<String>,
}

impl<T: Eq + Hash> Table<T> {
    fn new() -> Self {
        Self { numbers: HashMap::new(), texts: Vec::new() }
    }

    fn number(&mut self, item: T, spell: impl FnOnce(&T) -> String) -> usize {
        *self.numbers.entry(item).or_insert_with_key(|item| {
            self.texts.push(spell(item));
            self.texts.len() - 1
        })
    }
}

/// Halves of monomials, the monomials as lists of those, and the ideals as lists of these. Each monomial is then made
/// once, and Macaulay2, which takes microseconds to read a number, gets few.
fn in_tables(ideals: &mut dyn Iterator<Item = Generators>) -> String {
    let spell = |half: &Vec<Power>| braced(half.iter().map(|(variable, exponent)| format!("({variable},{exponent})")));
    let (mut halves, mut monomials) = (Table::new(), Table::new());
    let mut number = |monomial: Vec<Power>| {
        let half_length = monomial.len().div_ceil(2).max(1);
        let factors: Vec<usize> =
            monomial.chunks(half_length).map(|half| halves.number(half.to_vec(), spell)).collect();
        monomials.number(factors, |factors| braced(factors))
    };
    let ideals = braced(ideals.map(|mut generators| {
        // Macaulay2 makes a large monomial ideal three times as fast from generators in reverse lexicographic order.
        if generators.len() > LONGEST_LIST {
            generators.arrange_with(|left, right| right.iter().rev().cmp(left.iter().rev()));
        }
        braced(generators.into_iter().map(&mut number))
    }));
    braced([braced(halves.texts), braced(monomials.texts), ideals])
}

fn as_statements(ideals: &mut dyn Iterator<Item = Generators>) -> String {
    let monomial = |powers: Vec<Power>| match powers.is_empty() {
        true => "1".into(),
        false => joined(powers.iter().map(|(variable, exponent)| format!("var({})^{exponent}", variable + 1)), "*"),
    };
    // One long statement would take quadratic time.
    let mut text = String::new();
    for (place, generators) in (1..).zip(ideals) {
        _ = write!(text, "@ideal=0;");
        for (index, generator) in (1..).zip(generators.into_iter().map(monomial)) {
            _ = write!(text, "@ideal[{index}]={generator};");
        }
        _ = writeln!(text, "@result[{place}]=@ideal;");
    }
    text
}
