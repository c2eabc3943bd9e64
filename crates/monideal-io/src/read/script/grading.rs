//! The degrees that a ring gives its variables, in each system's way of declaring them.
//!
//! A declaration that cannot be used is no error in itself: only the Hilbert series depends on it.

use crate::read::advice::{Remedy, advice};
use crate::read::error::{ReadError, quoted};
use crate::read::limits::MAX_VARIABLES;

#[derive(Clone, Debug, Default)]
pub(crate) enum Grading {
    #[default]
    Standard,
    /// The variables whose degree is not 1.
    Weighted(Vec<(String, u64)>),
    Unusable(ReadError),
    NotCommutative,
}

/// The degree of each variable so far, or what is wrong with one.
type Degrees = Result<Vec<u64>, String>;

impl Grading {
    /// From the options of a Macaulay2 ring, such as `Degrees => {2, 3}, MonomialOrder => Lex`.
    pub(crate) fn of_macaulay2(options: &str, names: &[String]) -> Self {
        let option = |key: &str| {
            items(options)
                .find_map(|option| Some(option.split_once("=>").filter(|(name, _)| name.trim() == key)?.1.trim()))
        };
        let is_set = |key: &str| option(key).is_some_and(|value| !["false", "{}", "()"].contains(&value));
        if is_set("SkewCommutative") || is_set("WeylAlgebra") {
            return Self::NotCommutative;
        }
        match option("Degrees") {
            Some(list) => Self::of(macaulay2_list(list, 0), names),
            None if option("DegreeRank").is_some_and(|rank| rank != "1") => Self::of(Err(SEVERAL.into()), names),
            None => Self::Standard,
        }
    }

    /// From a Singular order, such as `wp(2,3)` or `(dp(2),wp(2,3),C)`.
    pub(crate) fn of_singular(order: &str, names: &[String]) -> Self {
        let block = |block: &str| {
            let (kind, arguments) = call(block);
            match kind {
                "wp" | "Wp" | "ws" | "Ws" => items(arguments).map(degree).collect(),
                "c" | "C" | "a" | "L" => Ok(Vec::new()),
                _ => ones(arguments, names),
            }
        };
        let blocks = || items(inside(order.trim()).unwrap_or(order));
        if !blocks().any(|block| call(block).0.starts_with(['w', 'W'])) {
            return Self::Standard;
        }
        Self::of(blocks().map(block).collect::<Result<Vec<_>, _>>().map(|blocks| blocks.concat()), names)
    }

    /// From the text of a Sage ring, with any `TermOrder('wdegrevlex', (2,3))` in it.
    pub(crate) fn of_sage(ring: &str, names: &[String]) -> Self {
        let block = |rest: &str| {
            let mut arguments = items(rest).map(|argument| argument.rsplit('=').next().unwrap_or(argument).trim());
            let (kind, size) = (arguments.next().unwrap_or_default(), arguments.next().unwrap_or_default());
            if kind.contains("wdeg") {
                items(inside(size).unwrap_or(size)).map(degree).collect()
            } else {
                ones(size, names)
            }
        };
        if !ring.contains("wdeg") {
            return Self::Standard;
        }
        Self::of(
            ring.split("TermOrder(").skip(1).map(block).collect::<Result<Vec<_>, _>>().map(|blocks| blocks.concat()),
            names,
        )
    }

    /// From degrees with commas between them.
    pub(crate) fn of_list(degrees: &str, names: &[String]) -> Self {
        Self::of(items(degrees).map(degree).collect(), names)
    }

    /// That of a polynomial ring over a ring with this grading, where the two kinds of variables count apart.
    pub(crate) fn of_tower(&self) -> Self {
        match self {
            Self::NotCommutative => Self::NotCommutative,
            _ => Self::of(Err("it is a ring over another ring".into()), &[]),
        }
    }

    fn of(degrees: Degrees, names: &[String]) -> Self {
        let counted = degrees.and_then(|degrees| match degrees.len() == names.len() {
            true => Ok(degrees),
            false => Err(format!("there are {} degrees for {} variables", degrees.len(), names.len())),
        });
        match counted {
            Ok(degrees) if degrees.iter().all(|&degree| degree == 1) => Self::Standard,
            Ok(degrees) => {
                Self::Weighted(names.iter().cloned().zip(degrees).filter(|&(_, degree)| degree != 1).collect())
            }
            Err(cause) => Self::Unusable(
                ReadError::new(format!("the degrees of the ring cannot be used: {cause}")).help(advice![
                    "give a positive degree for each variable with ",
                    Remedy::Degrees,
                    ", or ask for ",
                    Remedy::Multigraded
                ]),
            ),
        }
    }
}

const SEVERAL: &str = "each variable has several degrees";

fn degree(text: &str) -> Result<u64, String> {
    text.trim()
        .parse()
        .ok()
        .filter(|&degree| degree > 0)
        .ok_or_else(|| format!("{} is not a positive whole number", quoted(text.trim())))
}

/// A block of so many variables of degree 1.
fn ones(count: &str, names: &[String]) -> Degrees {
    Ok(vec![1; degree(count)?.min(names.len() as u64 + 1) as usize])
}

/// `{2, 3}`, with `{2}` for 2, `3:1` for three times 1, and `1..4`.
fn macaulay2_list(list: &str, depth: usize) -> Degrees {
    let list =
        ["toList", "splice"].iter().fold(list.trim(), |list, word| list.strip_prefix(word).unwrap_or(list).trim());
    let mut degrees = Vec::new();
    for item in items(inside(list).unwrap_or(list)) {
        let most = (MAX_VARIABLES + 1).saturating_sub(degrees.len());
        let single = |text: &str| match inside(text.trim()) {
            Some(vector) if items(vector).count() > 1 => Err(SEVERAL.to_string()),
            vector => degree(vector.unwrap_or(text)),
        };
        match (item.split_once(':'), item.split_once("..")) {
            _ if item.starts_with('(') && depth == 0 => degrees.extend(macaulay2_list(item, 1)?.into_iter().take(most)),
            (Some((times, value)), _) => {
                degrees.extend(std::iter::repeat_n(single(value)?, most.min(degree(times)? as usize)))
            }
            (_, Some((first, last))) => degrees.extend((degree(first)?..=degree(last)?).take(most)),
            _ => degrees.push(single(item)?),
        }
    }
    Ok(degrees)
}

/// What stands between the brackets that `text` starts and ends with.
fn inside(text: &str) -> Option<&str> {
    text.strip_prefix(['(', '[', '{'])?.strip_suffix([')', ']', '}'])
}

/// `wp` and `2,3` for `wp(2,3)`.
fn call(text: &str) -> (&str, &str) {
    text.split_once('(').map_or((text, ""), |(name, rest)| (name.trim(), rest.strip_suffix(')').unwrap_or(rest)))
}

/// The pieces between the commas that stand in no brackets, up to a bracket that closes nothing.
fn items(text: &str) -> impl Iterator<Item = &str> {
    let (mut depth, mut end) = (0, text.len());
    for (at, byte) in text.bytes().enumerate() {
        depth += i64::from(b"([{".contains(&byte)) - i64::from(b")]}".contains(&byte));
        if depth < 0 {
            end = at;
            break;
        }
    }
    depth = 0;
    let is_between = move |c: char| {
        depth += i64::from("([{".contains(c)) - i64::from(")]}".contains(c));
        c == ',' && depth == 0
    };
    text[..end].split(is_between).map(str::trim).filter(|item| !item.is_empty())
}
