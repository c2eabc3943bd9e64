//! A stable sort by a number. Each use of std's sorts compiles to a copy of some 15 KB; all uses of this share one.

pub(crate) trait Arrange<T> {
    /// Ascending by `key`, which is called once for each item. Equal ones keep their order.
    fn arrange_by(&mut self, key: impl FnMut(&T) -> usize);
}

impl<T> Arrange<T> for [T] {
    fn arrange_by(&mut self, key: impl FnMut(&T) -> usize) {
        let mut sources: Vec<(usize, usize)> = self.iter().map(key).zip(0..).collect();
        sort_pairs(&mut sources);
        for start in 0..self.len() {
            // Each cycle of the permutation is followed once, and then points at itself.
            let mut place = start;
            loop {
                let source = std::mem::replace(&mut sources[place].1, place);
                if source == start || source == place {
                    break;
                }
                self.swap(place, source);
                place = source;
            }
        }
    }
}

#[inline(never)]
fn sort_pairs(pairs: &mut [(usize, usize)]) {
    pairs.sort_unstable();
}

#[cfg(test)]
mod tests {
    use super::Arrange;

    #[test]
    fn it_agrees_with_the_stable_sort_of_std() {
        let mut rng = fastrand::Rng::with_seed(1);
        for length in 0..80 {
            let mut items: Vec<(usize, usize)> = (0..length).map(|place| (rng.usize(..9), place)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            items.arrange_by(|item| item.0);
            assert_eq!(items, expected);
        }
    }
}
