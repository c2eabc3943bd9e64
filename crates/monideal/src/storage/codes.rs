//! Exponents of any size in 32 bits, so that small ones never pay for large ones.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::arranging::Arrange;
use super::matrix::Entry;

/// An exponent below this is its own code. Any other code points into a table.
pub(crate) const FIRST_LARGE: u32 = 1 << 31;

/// The table of large exponents.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Codes {
    large: Vec<BigUint>,
}

impl Codes {
    pub(crate) fn all_small(&self) -> bool {
        self.large.is_empty()
    }

    #[inline]
    pub(crate) fn encode(&mut self, exponent: BigUint) -> u32 {
        exponent.to_u32().filter(|&small| small < FIRST_LARGE).unwrap_or_else(|| {
            self.large.push(exponent);
            FIRST_LARGE + (self.large.len() - 1) as u32
        })
    }

    #[inline]
    pub(crate) fn decode(&self, code: u32) -> BigUint {
        match code.checked_sub(FIRST_LARGE) {
            None => code.into(),
            Some(index) => self.large[index as usize].clone(),
        }
    }

    /// Recodes `entries` so that their codes compare as their exponents do, and forgets all other exponents.
    pub(crate) fn put_in_order(&mut self, entries: &mut [Entry]) {
        let table = std::mem::take(&mut self.large);
        if table.is_empty() {
            return;
        }
        let exponent = |entry: &Entry| &table[(entry.value - FIRST_LARGE) as usize];
        let mut large: Vec<_> =
            entries.iter_mut().filter(|entry| entry.value >= FIRST_LARGE).map(|e| (exponent(e), e)).collect();
        large.arrange_with(|a, b| a.0.cmp(b.0));
        for run in large.chunk_by_mut(|a, b| a.0 == b.0) {
            let code = self.encode(run[0].0.clone());
            run.iter_mut().for_each(|(_, entry)| entry.value = code);
        }
    }
}
