//! Stable sorts that share their code. Each use of std's sorts compiles to a copy of some 15 KB, so those are kept for
//! plain integers and for inner loops.

use std::cmp::Ordering;

use num_traits::{AsPrimitive, Unsigned};

/// Up to so many items, insertion beats setting up a list of places.
const FEW: usize = 12;

/// Equal items keep their order.
#[doc(hidden)]
pub trait Arrange<T> {
    /// Ascending by `key`, which is called once for each item and has up to 64 bits.
    fn arrange_by<K: Unsigned + AsPrimitive<u64>>(&mut self, key: impl FnMut(&T) -> K);

    /// Ascending by `compare`.
    fn arrange_with(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// Ascending.
    fn arrange(&mut self)
    where
        T: Ord,
    {
        self.arrange_with(T::cmp);
    }
}

impl<T> Arrange<T> for [T] {
    fn arrange_by<K: Unsigned + AsPrimitive<u64>>(&mut self, mut key: impl FnMut(&T) -> K) {
        let keys = self.iter().map(|item| key(item).as_()).collect();
        permute(self, places_by_key(keys));
    }

    fn arrange_with(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        if self.len() > FEW {
            return permute(self, places_in_order(self.len(), &|a, b| compare(&self[a], &self[b])));
        }
        for mut place in 1..self.len() {
            while place > 0 && compare(&self[place - 1], &self[place]).is_gt() {
                self.swap(place - 1, place);
                place -= 1;
            }
        }
    }
}

#[inline(never)]
fn places_by_key(keys: Vec<u64>) -> Vec<usize> {
    let mut pairs: Vec<u128> = keys.into_iter().zip(0..).map(|(key, place)| u128::from(key) << 64 | place).collect();
    pairs.sort_unstable();
    pairs.into_iter().map(|pair| pair as u64 as usize).collect()
}

#[inline(never)]
fn places_in_order(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut places: Vec<usize> = (0..len).collect();
    places.sort_by(|&a, &b| compare(a, b));
    places
}

/// Each place gets the item from its source.
#[inline(never)]
fn permute<T>(items: &mut [T], mut sources: Vec<usize>) {
    for start in 0..items.len() {
        // Each cycle is followed once, and then points at itself.
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut sources[place], place);
            if source == start || source == place {
                break;
            }
            items.swap(place, source);
            place = source;
        }
    }
}

/// Ascending by key, for inner loops. Equal keys come in any order.
pub(crate) fn sort_by_first<K: Ord + Copy, V>(pairs: &mut [(K, V)]) {
    pairs.sort_unstable_by_key(|pair| pair.0);
}

#[cfg(test)]
mod tests {
    use super::Arrange;

    #[test]
    fn they_agree_with_the_stable_sort_of_std() {
        let mut rng = fastrand::Rng::with_seed(1);
        for length in 0..80 {
            let items: Vec<(usize, usize)> = (0..length).map(|place| (rng.usize(..9), place)).collect();
            let [mut expected, mut by_key, mut compared] = [items.clone(), items.clone(), items];
            expected.sort_by_key(|item| item.0);
            by_key.arrange_by(|item| item.0);
            compared.arrange_with(|a, b| a.0.cmp(&b.0));
            assert_eq!([&by_key, &compared], [&expected; 2]);
        }
    }
}
