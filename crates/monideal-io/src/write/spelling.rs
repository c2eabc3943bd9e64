//! Names as each format can take them. A name that it cannot take is replaced, so no name is ever run as code.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use crate::Format;
use crate::notation::names::{is_digits, is_greek, key, stem_and_indices};
use crate::read::error::quoted;

/// What our scripts call their results, and the words that our reader knows.
const OURS: &str = "I L noVars Names ideal Ideal monomialIdeal matrix list ring vars use Use int intersect \
                    intersection symbol over inf infinity nan NaN Inf";
/// The names that each system defines at start-up, as it lists them itself.
static MACAULAY2: LazyLock<FxHashSet<&str>> =
    LazyLock::new(|| include_str!("reserved/macaulay2.txt").split_whitespace().collect());
static SINGULAR: LazyLock<FxHashSet<&str>> =
    LazyLock::new(|| include_str!("reserved/singular.txt").split_whitespace().collect());

/// Whether `word` is a letter and then letters, digits and `also`.
fn is_identifier(word: &str, also: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_alphabetic())
        && word.chars().all(|c| c.is_ascii_alphanumeric() || also.contains(c))
}

/// A letter and perhaps digits, which no system reserves.
fn is_short(word: &str) -> bool {
    is_identifier(word, "") && (word.len() == 1 || is_digits(&word[1..]))
}

fn spelled(format: Format, name: &str, plain_names: &FxHashSet<&str>) -> Option<String> {
    let (stem, indices) = stem_and_indices(name);
    let is_ours = !is_short(stem) && OURS.split(' ').any(|word| word == stem);
    let is_result = ["I", "L"].contains(&stem);
    // A script cannot have both x and x_1. A system reads an index as a number, so that x_01 is x_1.
    let is_number = |index: &&str| (*index == "0" || !index.starts_with('0')) && index.len() < 10;
    let is_free =
        !is_ours && !is_result && indices.iter().all(is_number) && (indices.is_empty() || !plain_names.contains(stem));
    let with_indices = |open: &str, joint: &str, close: &str| match indices.len() {
        0 => stem.to_string(),
        _ => format!("{stem}{open}{}{close}", indices.join(joint)),
    };
    match format {
        Format::Rows | Format::Json => Some(name.into()),
        Format::Csv => {
            let is_text = name.starts_with(char::is_alphabetic) && !name.contains(char::is_control) && !is_ours;
            let needs_quotes = name.contains([',', '"', ';', '|', '&', '#']) || name.ends_with([' ', '\\']);
            is_text.then(|| if needs_quotes { format!("\"{}\"", name.replace('"', "\"\"")) } else { name.into() })
        }
        Format::Text => (crate::read::is_variable(name) && !is_ours).then(|| name.into()),
        Format::FourTiTwo | Format::Monos | Format::NewMonos | Format::Cocoa4 => {
            Some(key(name).into_owned()).filter(|key| is_identifier(key, "_") && !is_ours)
        }
        Format::Macaulay2 => (is_free && is_identifier(stem, "") && (is_short(stem) || !MACAULAY2.contains(stem)))
            .then(|| if indices.len() > 1 { with_indices("_(", ",", ")") } else { with_indices("_", "", "") }),
        Format::Singular if is_identifier(name, "_") => {
            (!is_ours && !is_result && !SINGULAR.contains(name)).then(|| name.into())
        }
        Format::Singular => {
            (is_free && is_identifier(stem, "_") && !SINGULAR.contains(stem)).then(|| with_indices("(", ")(", ")"))
        }
        Format::Cocoa5 => (is_free && is_short(stem)).then(|| with_indices("[", ",", "]")),
        Format::Latex => match stem {
            _ if is_short(stem) && stem.len() > 1 && indices.is_empty() => {
                Some(format!("{}_{{{}}}", &stem[..1], &stem[1..]))
            }
            _ if is_short(stem) && stem.len() == 1 => Some(with_indices("_{", ",", "}")),
            _ if is_greek(stem) => Some(format!("\\{}", with_indices("_{", ",", "}"))),
            _ if is_identifier(stem, "") && !is_ours => {
                Some(with_indices("_{", ",", "}").replacen(stem, &format!("\\mathit{{{stem}}}"), 1))
            }
            _ => None,
        },
    }
}

/// The names for `format`, and a note on those that had to be replaced.
pub(crate) fn spell(format: Format, names: &[String]) -> (Vec<String>, Option<String>) {
    let plain_names: FxHashSet<&str> = names.iter().map(String::as_str).collect();
    let mut taken = FxHashSet::default();
    let kept: Vec<Option<String>> = names
        .iter()
        .map(|name| spelled(format, name, &plain_names).filter(|spelled| taken.insert(spelled.clone())))
        .collect();
    let mut substitutes = (1..).map(|number| format!("v{number}")).filter(|name| !plain_names.contains(name.as_str()));
    let mut changes = Vec::new();
    let mut substitute = |name: &String| {
        let new = substitutes.find_map(|new| spelled(format, &new, &plain_names).filter(|new| !taken.contains(new)));
        let new = new.unwrap_or_default();
        changes.push(format!("{} as {new}", quoted(name)));
        new
    };
    let spelled = kept.into_iter().zip(names).map(|(kept, name)| kept.unwrap_or_else(|| substitute(name))).collect();
    (spelled, (!changes.is_empty()).then(|| format!("{format} cannot take every name; wrote {}", changes.join(", "))))
}
