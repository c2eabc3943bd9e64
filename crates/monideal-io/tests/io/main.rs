//! The tests of reading, writing and drawing, in one binary.

mod folders;
mod formulas;
mod kinds;
mod lists;
mod matrices;
mod pictures;
mod reading;
mod refusals;
mod sessions;
mod sets;
mod tables;
mod writing;

use monideal::{Ideal, Monomials};

const PAPER: [[u32; 3]; 5] = [[4, 0, 0], [0, 4, 0], [3, 2, 2], [1, 3, 2], [2, 1, 3]];

fn names(list: &str) -> Vec<String> {
    list.split_whitespace().map(String::from).collect()
}

fn written<T>(write: impl FnOnce(&mut Vec<u8>) -> Result<T, monideal_io::WriteError>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// The rows of a list as text, `4 0 0; 0 4 0`.
fn rows(list: &Monomials) -> String {
    let row =
        |monomial: monideal::Monomial| monomial.to_vec().iter().map(ToString::to_string).collect::<Vec<_>>().join(" ");
    list.iter().map(row).collect::<Vec<_>>().join("; ")
}

fn random_ideal(rng: &mut fastrand::Rng, n: usize, p: usize, top: u32) -> Ideal {
    let mut generators = Monomials::new(n);
    (0..p).for_each(|_| generators.push((0..n).map(|k| (k, rng.u32(..=top)))));
    Ideal::new(generators)
}
