//! The Frobenius number: over the residues where the smallest number allows, and else from 4ti2's Gröbner basis.

mod fourtitwo;

use std::io;

use monideal::{BigInt, BigUint, Ideal, Monomials, Options, Semigroup};

/// The residues are tried first up to this many steps, and where 4ti2 is missing up to the second number.
const QUICK_STEPS: usize = 1 << 25;
const MOST_STEPS: usize = 1 << 34;
/// 4ti2 takes far longer with each number, so from this many on the residues get all their steps.
const MANY_NUMBERS: usize = 12;

/// Why there is no Frobenius number.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FrobeniusError {
    /// The numbers have none, or the computation was stopped.
    #[error(transparent)]
    Core(#[from] monideal::Error),
    /// 4ti2 is not on the `PATH`.
    #[error(
        "numbers this large need 4ti2, and neither `4ti2-groebner` nor `groebner` is on the PATH\n\
             help: install it, on Debian or Ubuntu with `apt install 4ti2`"
    )]
    Missing4ti2,
    /// 4ti2 or its files failed.
    #[error("4ti2 failed: {0}")]
    Failed(#[from] io::Error),
}

/// The largest integer that is not a sum of the numbers, with repeats; −1 if 1 is among them.
///
/// Three or more numbers that are all above some hundred millions need 4ti2's `groebner`, which is run twice side by
/// side. It is also used, where it is found, from about ten millions on.
///
/// # Errors
/// If there are no numbers, one is 0 or all have a common factor; if 4ti2 is missing or fails; and as `options` demand.
pub fn frobenius_number(numbers: &[BigUint], options: &Options) -> Result<BigInt, FrobeniusError> {
    let (semigroup, program) = (Semigroup::new(numbers)?, fourtitwo::find());
    let is_basis_quick = numbers.len() <= 2 || (program.is_some() && numbers.len() < MANY_NUMBERS);
    if let Some(number) =
        semigroup.frobenius_by_residues(if is_basis_quick { QUICK_STEPS } else { MOST_STEPS }, options)?
    {
        return Ok(number);
    }
    let generators = match &semigroup.try_lattice_basis(options)?[..] {
        [] => Monomials::new(1),
        // One vector is its own Gröbner basis.
        [only] => Monomials::from_rows([[BigUint::ZERO, only[1].magnitude().clone()]]),
        basis => fourtitwo::initial_generators(&program.ok_or(FrobeniusError::Missing4ti2)?, basis, options)?,
    };
    Ok(semigroup.frobenius_number(&Ideal::try_new(generators, options)?, options)?)
}
