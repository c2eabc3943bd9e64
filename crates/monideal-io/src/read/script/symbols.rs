//! What a word in a monomial means: one variable, or a product such as `xy` or `x2y`.

use monideal::BigUint;
use rustc_hash::FxHashSet;

use super::cursor::is_letter;
use crate::notation::names::{Names, is_digits, is_greek, key, stem_and_indices};
use crate::read::advice::{Notes, Remedy, advice};
use crate::read::decimal::natural;
use crate::read::error::{Fault, Parsed, quoted};
use crate::read::limits::{MAX_COMPOUND_NAME, MAX_VARIABLES};

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Reading {
    /// A word is a declared variable, or a product of them.
    Declared,
    /// Every word is a variable.
    #[default]
    Names,
    /// Every letter starts a variable, as in print: `x1y^2`.
    Letters,
    /// Every letter is a variable and digits are exponents, as in Singular: `x2y`.
    Short,
}

/// What an input without a declaration shows of how it is meant.
#[derive(Default)]
pub(crate) struct Evidence {
    pub(crate) star: bool,
    pub(crate) caret: bool,
    /// A variable right after an exponent or an index.
    pub(crate) touching: bool,
    /// Where two variables have only a space between them.
    pub(crate) spaced: Option<usize>,
    pub(crate) latex: bool,
    /// Singular's `i[1]=`, or Macaulay2's `ideal "…"`.
    pub(crate) short_form: bool,
}

/// A variable, and the exponent written into the word.
pub(crate) type Factor = (usize, Option<BigUint>);

#[derive(Default)]
pub(crate) struct Symbols {
    pub(crate) names: Names,
    pub(crate) reading: Reading,
    /// Where each variable that might be a product first stands.
    doubtful: Vec<(usize, usize)>,
}

/// Cuts a word before each letter that does not follow an underscore.
fn letter_groups(word: &str) -> impl Iterator<Item = &str> {
    let starts =
        word.char_indices().filter(|&(at, c)| at == 0 || is_letter(c) && !word[..at].ends_with('_')).map(|(at, _)| at);
    starts.clone().zip(starts.skip(1).chain([word.len()])).map(|(start, end)| &word[start..end])
}

/// `x` and `12` for `x12`.
fn letter_and_digits(group: &str) -> Option<(&str, &str)> {
    let (letter, digits) = group.split_at(group.chars().next()?.len_utf8());
    (digits.is_empty() || is_digits(digits)).then_some((letter, digits))
}

impl Symbols {
    pub(crate) fn new(names: Names, reading: Reading) -> Self {
        Self { names, reading, doubtful: Vec::new() }
    }

    fn splits_words(&self) -> bool {
        matches!(self.reading, Reading::Letters | Reading::Short)
    }

    /// The variable of a declared ring that `word` is.
    pub(crate) fn declared(&self, word: &str) -> Option<usize> {
        self.names.exact(word).filter(|_| self.reading == Reading::Declared)
    }

    /// The variable that `word` is, if it was met before and words are not taken apart.
    #[inline]
    pub(crate) fn known(&self, word: &str) -> Option<usize> {
        if self.splits_words() { None } else { self.names.exact(word) }
    }

    /// Appends the factors of `word`, which stands at `at`. A word that `is_whole` is one variable.
    #[inline]
    pub(crate) fn resolve(
        &mut self,
        word: &str,
        is_whole: bool,
        at: usize,
        factors: &mut Vec<Factor>,
    ) -> Result<(), String> {
        let splits = !is_whole && self.splits_words();
        if let Some(variable) = self.names.exact(word).filter(|_| !splits) {
            factors.push((variable, None));
            return Ok(());
        }
        match self.reading {
            Reading::Declared => match self.names.find(word) {
                Some(variable) => factors.push((variable, None)),
                None => factors.extend(
                    self.product(word, None)?
                        .ok_or_else(|| format!("{} is not a variable of the ring", quoted(word)))?,
                ),
            },
            Reading::Letters | Reading::Short if splits => {
                for group in letter_groups(word) {
                    factors.push(
                        match letter_and_digits(group)
                            .filter(|(_, digits)| self.reading == Reading::Short && !digits.is_empty())
                        {
                            Some((letter, digits)) => (self.names.intern(letter), Some(natural(digits)?)),
                            None => (self.names.intern(group), None),
                        },
                    );
                }
            }
            _ => {
                self.doubtful.extend((!is_whole).then_some((self.names.len(), at)));
                factors.push((self.names.intern(word), None));
            }
        }
        if self.names.len() > MAX_VARIABLES {
            return Err(format!("there are more variables than the limit of {MAX_VARIABLES}"));
        }
        Ok(())
    }

    /// The one way to read `word` as a product of variables other than `except`, with exponents as digits.
    fn product(&self, word: &str, except: Option<usize>) -> Result<Option<Vec<Factor>>, String> {
        let word = &*key(word);
        if word.len() > MAX_COMPOUND_NAME {
            return Ok(None);
        }
        // For each place from the end: how many readings the rest has, and the first factor of one.
        let mut readings = vec![(0u8, 0, 0, 0); word.len() + 1];
        readings[word.len()].0 = 1;
        for (start, _) in word.char_indices().rev().filter(|&(_, c)| is_letter(c)) {
            for end in (start + 1..=word.len()).filter(|&end| word.is_char_boundary(end)) {
                let digits = word[end..].bytes().take_while(u8::is_ascii_digit).count();
                if readings[end + digits].0 == 0 || (digits > 0 && word[..end].ends_with(|c: char| !is_letter(c))) {
                    continue;
                }
                if let Some(variable) = self.names.exact(&word[start..end]).filter(|&variable| Some(variable) != except)
                {
                    readings[start] =
                        (readings[start].0.saturating_add(readings[end + digits].0), variable, end, end + digits);
                }
            }
        }
        if readings[0].0 > 1 && except.is_none() {
            return Err(format!(
                "{} is a product of the variables in more than one way; write it with `*` and `^`",
                quoted(word)
            ));
        }
        let (mut factors, mut at) = (Vec::new(), 0);
        while let (1.., variable, end, next @ 1..) = readings[at] {
            factors.push((variable, (end < next).then(|| natural(&word[end..next])).transpose()?));
            at = next;
        }
        Ok((at > 0).then_some(factors))
    }

    /// As in `x^2, xy, yz`: one of the letters is a variable on its own, and each other has a neighbour in the alphabet.
    fn are_products_in_print(&self, words: &[&str]) -> bool {
        let groups = || words.iter().flat_map(|word| letter_groups(word));
        let initial = |name: &str| name.chars().next().map_or(0, u32::from);
        let letters: FxHashSet<u32> = groups().chain(self.names.list.iter().map(String::as_str)).map(initial).collect();
        let is_indexed = |group: &str| group.chars().count() > 1;
        let is_alone = |group: &str| self.names.exact(group).is_some();
        let has_neighbour =
            |group: &str| [1, -1].iter().any(|&step| letters.contains(&initial(group).wrapping_add_signed(step)));
        // Digits are indices only if all letters have them: x2y is as Singular prints x²y.
        let is_uniform = groups().all(is_indexed) || !groups().any(is_indexed);
        is_uniform
            && groups().any(is_alone)
            && groups().all(|group| is_alone(group) || is_indexed(group) || has_neighbour(group))
    }

    /// The names that may be more than one variable: each one's number, its text, and where it first stands.
    fn doubtful_words(&self) -> impl Iterator<Item = (usize, &str, usize)> {
        self.doubtful.iter().map(|&(variable, at)| (variable, self.names.list[variable].as_str(), at))
    }

    /// After an input was read as [`Reading::Names`]: the reading that it settles on.
    pub(crate) fn settle(&self, evidence: &Evidence, notes: &mut Notes) -> Parsed<Reading> {
        if evidence.latex || (evidence.touching && !evidence.star) {
            return self.settle_juxtaposed(evidence, notes);
        }
        let words = || self.doubtful_words().map(|(_, word, _)| word);
        let may_be_short = !evidence.star && !evidence.caret && words().all(|word| is_short(word) && !is_greek(word));
        let one_letter =
            words().all(|word| !is_compound(word) && word.chars().next() == self.names.list[0].chars().next());
        if evidence.short_form && may_be_short && !(one_letter && words().count() > 1) {
            return Ok(Reading::Short);
        }
        let compounds: Vec<&str> = words().filter(|word| is_compound(word)).collect();
        if evidence.caret && !evidence.star && self.are_products_in_print(&compounds) {
            let example = quoted(compounds[0]);
            notes.push(advice![
                format!("words such as {example} were read as products; "),
                Remedy::Variables,
                " names longer variables"
            ]);
            return Ok(Reading::Letters);
        }
        let shows_no_products = !evidence.star && evidence.spaced.is_none();
        let digits_may_be_powers = may_be_short && (evidence.short_form || !one_letter);
        let doubtful = self.doubtful_words().find(|&(variable, word, _)| {
            self.is_product_of_others(variable, word)
                || (shows_no_products && is_compound(word))
                || (digits_may_be_powers && word.ends_with(|c: char| c.is_ascii_digit()))
        });
        doubtful.map_or(Ok(Reading::Names), |(_, word, at)| Err(ambiguous(word, at)))
    }

    /// For an input that has shown factors side by side, with no `*` between them.
    fn settle_juxtaposed(&self, evidence: &Evidence, notes: &mut Notes) -> Parsed<Reading> {
        let words = || self.doubtful_words().map(|(_, word, at)| (word, at));
        // No system prints a variable twice in a monomial, so a word that does is a longer name.
        let repeats = |word: &str| letter_groups(word).collect::<FxHashSet<_>>().len() < letter_groups(word).count();
        if let Some((word, at)) = words().find(|(word, _)| !evidence.latex && repeats(word)) {
            return Err(ambiguous(word, at));
        }
        // In a row of generators, Macaulay2 prints t^3 as t3.
        let groups = || words().flat_map(|(word, at)| letter_groups(word).map(move |group| (group, word, at)));
        let has_digits = |group: &str| letter_and_digits(group).is_some_and(|(_, digits)| !digits.is_empty());
        if let Some((group, word, at)) = groups().find(|(group, ..)| evidence.short_form && has_digits(group)) {
            if !groups().all(|(group, ..)| has_digits(group)) {
                return Err(ambiguous(word, at));
            }
            notes.push(advice![
                format!("{} was read as a variable, not as a power; ", quoted(group)),
                Remedy::Variables,
                " names the variables"
            ]);
        }
        Ok(if words().any(|(word, _)| is_compound(word)) { Reading::Letters } else { Reading::Names })
    }

    fn is_product_of_others(&self, variable: usize, word: &str) -> bool {
        let is_power = |(_, exponent): &Factor| exponent.as_ref().is_none_or(|exponent| *exponent > 1u32.into());
        matches!(self.product(word, Some(variable)), Ok(Some(factors)) if factors.iter().all(is_power))
    }
}

/// Whether a word has several letters, and is not the name of a Greek one.
fn is_compound(word: &str) -> bool {
    letter_groups(word).nth(1).is_some() && !is_greek(stem_and_indices(word).0.trim_end_matches(char::is_numeric))
}

/// Singular's short form has each letter once, and never the exponent 0 or 1.
fn is_short(word: &str) -> bool {
    let mut seen = FxHashSet::default();
    letter_groups(word).all(|group| {
        letter_and_digits(group)
            .is_some_and(|(letter, digits)| seen.insert(letter) && digits != "1" && !digits.starts_with('0'))
    })
}

fn ambiguous(word: &str, at: usize) -> Fault {
    let message = format!("{} may be one variable, or a product or power of shorter ones", quoted(word));
    Fault::new(at..at + word.len(), message).help(advice![
        "name the variables with ",
        Remedy::Variables,
        ", as in ",
        Remedy::VariablesLike("x,y,z"),
        ", or write products with `*` and powers with `^`"
    ])
}
