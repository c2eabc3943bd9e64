//! Names of variables: their parts, their order, and when two spellings mean the same variable.

use std::borrow::Cow;
use std::cmp::Ordering;

use monideal::{Arrange, Monomials};
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau \
                     upsilon phi chi psi omega";

pub(crate) fn is_greek(word: &str) -> bool {
    GREEK.split(' ').any(|letter| letter == word)
}

/// x1, x2, …
pub fn default_names(count: usize) -> Vec<String> {
    (1..=count).map(|number| format!("x{number}")).collect()
}

pub(crate) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `x_1_2` for each of `x_(1,2)`, `x(1)(2)` and `x[1,2]`.
#[inline]
pub(crate) fn key(name: &str) -> Cow<'_, str> {
    if !matches!(name.as_bytes(), [.., b')' | b']']) {
        return name.into();
    }
    let (stem, indices) = stem_and_indices(name);
    [&[stem], &indices[..]].concat().join("_").into()
}

/// `x` and `1`, `2` for each of `x_1_2`, `x_(1,2)`, `x(1)(2)` and `x[1,2]`.
pub(crate) fn stem_and_indices(name: &str) -> (&str, Vec<&str>) {
    let is_index_part = |c: char| c.is_ascii_digit() || "_()[],".contains(c);
    let tail = &name[name.trim_end_matches(is_index_part).len()..];
    let tail = tail.trim_start_matches(|c: char| c.is_ascii_digit());
    let indices: Vec<&str> = tail.split(|c: char| !c.is_ascii_digit()).filter(|index| !index.is_empty()).collect();
    if indices.is_empty() { (name, indices) } else { (&name[..name.len() - tail.len()], indices) }
}

/// Runs of digits compare as numbers, so `v2` comes before `v10`.
pub(crate) fn natural_order(a: &str, b: &str) -> Ordering {
    fn runs(name: &str) -> impl Iterator<Item = (bool, usize, &[u8])> {
        name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(|run| {
            let number = &run[run.iter().take_while(|&&digit| digit == b'0').count()..];
            if run[0].is_ascii_digit() { (false, number.len(), number) } else { (true, 0, run) }
        })
    }
    runs(a).cmp(runs(b)).then_with(|| a.cmp(b))
}

pub(crate) fn first_repeat(names: &[String]) -> Option<&String> {
    let mut seen = rustc_hash::FxHashSet::default();
    names.iter().find(|name| !seen.insert(*name))
}

/// One of two distinct names that differ only in Unicode normalisation, as `é` from macOS and from Windows do.
pub(crate) fn spelt_twice(names: &[String]) -> Option<&String> {
    let mut seen = rustc_hash::FxHashSet::default();
    names.iter().filter(|name| !name.is_ascii()).find(|name| !seen.insert(name.nfc().collect::<String>()))
}

/// Distinct names, in order, that can be found under any spelling.
#[derive(Clone, Default)]
pub(crate) struct Names {
    pub(crate) list: Vec<String>,
    by_key: FxHashMap<String, usize>,
    /// For names of one byte, whose hashing would be much of reading a long list.
    by_letter: Vec<Option<usize>>,
    /// Without underscores, since LaTeX has `x_{1}` where others have `x1`. `None` where that is not unique.
    by_loose_key: FxHashMap<String, Option<usize>>,
}

impl Names {
    /// Fails with the first name that repeats.
    pub(crate) fn new(names: impl IntoIterator<Item = String>) -> Result<Self, String> {
        let mut all = Self::default();
        for name in names {
            if all.exact(&name).is_some() {
                return Err(name);
            }
            all.intern(&name);
        }
        Ok(all)
    }

    pub(crate) fn len(&self) -> usize {
        self.list.len()
    }

    #[inline]
    pub(crate) fn exact(&self, name: &str) -> Option<usize> {
        match name.as_bytes() {
            &[letter] => *self.by_letter.get(usize::from(letter))?,
            _ => self.by_key.get(&*key(name)).copied(),
        }
    }

    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        self.exact(name).or_else(|| *self.by_loose_key.get(&key(name).replace('_', ""))?)
    }

    /// The number of `name`, which is added if it is new.
    pub(crate) fn intern(&mut self, name: &str) -> usize {
        self.exact(name).unwrap_or_else(|| {
            let (number, key) = (self.len(), key(name));
            self.by_loose_key.entry(key.replace('_', "")).and_modify(|known| *known = None).or_insert(Some(number));
            if let &[letter] = name.as_bytes() {
                self.by_letter.resize(128, None);
                self.by_letter[usize::from(letter)] = Some(number);
            }
            self.by_key.insert(key.into(), number);
            self.list.push(name.into());
            number
        })
    }

    /// The names in natural order, and the place of each in it.
    pub(crate) fn sorted(&self) -> (Vec<String>, Vec<usize>) {
        let mut order: Vec<usize> = (0..self.len()).collect();
        order.arrange_with(|&a, &b| natural_order(&self.list[a], &self.list[b]));
        let mut places = vec![0; order.len()];
        order.iter().enumerate().for_each(|(place, &number)| places[number] = place);
        (order.into_iter().map(|number| self.list[number].clone()).collect(), places)
    }
}

/// Moves lists of monomials, each with the names of its variables, to the ring of all names in order of appearance.
pub fn in_one_ring<'a>(
    lists: impl IntoIterator<Item = (&'a [String], &'a Monomials)>,
) -> (Vec<String>, Vec<Monomials>) {
    let mut all = Names::default();
    let targets: Vec<(Vec<usize>, _)> =
        lists.into_iter().map(|(names, list)| (names.iter().map(|name| all.intern(name)).collect(), list)).collect();
    let moved = targets.into_iter().map(|(target, list)| list.clone().renumbered(all.len(), &target)).collect();
    (all.list, moved)
}
