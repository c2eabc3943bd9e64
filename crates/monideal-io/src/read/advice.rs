//! What a reader advises, as data, for each front end to word in its own way.

use std::fmt;

/// A setting or another job that an error or a note advises. It is displayed as the command has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// Name the input's format, as this one.
    Format(&'static str),
    /// Name the variables.
    Variables,
    /// The same, with an example.
    VariablesLike(&'static str),
    /// Choose the columns of a table.
    Columns,
    /// The same, with their numbers.
    TheseColumns(&'static str),
    /// Skip the first line.
    Header,
    /// Read a Gröbner basis as its initial ideal.
    Initial,
    /// Give the weights of the elements.
    Weights,
    /// Give their probabilities.
    Probabilities,
    /// Name the top gate.
    Top,
    /// Give the degrees of the variables.
    Degrees,
    /// Ask for a multigraded result.
    Multigraded,
    /// Read each of several inputs.
    Each,
    /// Read several fronts.
    Fronts,
    /// Take the minimal primes of an ideal.
    MinimalPrimes,
    /// Intersect ideals.
    Intersection,
}

impl fmt::Display for Remedy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Format(format) => return write!(f, "--from {format}"),
            Self::VariablesLike(names) => return write!(f, "--vars {names}"),
            Self::TheseColumns(numbers) => return write!(f, "--columns {numbers}"),
            Self::Variables => "--vars",
            Self::Columns => "--columns",
            Self::Header => "--header",
            Self::Initial => "--initial",
            Self::Weights => "--weights",
            Self::Probabilities => "--probabilities",
            Self::Top => "--top",
            Self::Degrees => "--degrees",
            Self::Multigraded => "--multigraded",
            Self::Each => "--each",
            Self::Fronts => "`hypervolume --fronts`",
            Self::MinimalPrimes => "`monideal primes --minimal`",
            Self::Intersection => "`monideal intersect`",
        })
    }
}

/// A sentence: each remedy with the words before it, and the words after the last.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Advice {
    remedies: Vec<(String, Remedy)>,
    ending: String,
}

pub(crate) type Notes = Vec<Advice>;

impl Advice {
    /// With more words, or a remedy.
    pub(crate) fn then(mut self, more: impl Into<Self>) -> Self {
        let Self { remedies, ending } = more.into();
        for (words, remedy) in remedies {
            self.remedies.push((std::mem::take(&mut self.ending) + &words, remedy));
        }
        Self { ending: self.ending + &ending, ..self }
    }

    pub(crate) fn remedies(&self) -> impl Iterator<Item = Remedy> {
        self.remedies.iter().map(|&(_, remedy)| remedy)
    }

    pub(crate) fn worded(&self, word: &dyn Fn(Remedy) -> String) -> String {
        self.remedies.iter().map(|(words, remedy)| words.clone() + &word(*remedy)).collect::<String>() + &self.ending
    }
}

impl fmt::Display for Advice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.worded(&|remedy| remedy.to_string()))
    }
}

impl From<String> for Advice {
    fn from(ending: String) -> Self {
        Self { remedies: Vec::new(), ending }
    }
}

impl From<&str> for Advice {
    fn from(words: &str) -> Self {
        String::from(words).into()
    }
}

impl From<Remedy> for Advice {
    fn from(remedy: Remedy) -> Self {
        Self { remedies: vec![(String::new(), remedy)], ending: String::new() }
    }
}

/// The sentence of some words and remedies, as in `advice!["pass ", Remedy::Header]`.
macro_rules! advice {
    ($first:expr $(, $more:expr)* $(,)?) => {
        $crate::read::advice::Advice::from($first)$(.then($more))*
    };
}
pub(crate) use advice;
