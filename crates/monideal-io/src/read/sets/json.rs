//! Sets in a JSON object: under a key, as the values of all keys, or as the links of networkx and D3.

use std::collections::BTreeMap;

use serde_json::value::RawValue;

use super::rows::Row;
use crate::read::advice::{Notes, Remedy, advice};
use crate::read::error::{Fault, Parsed, quoted};
use crate::read::nested::json_fault;

const KEYS: [&str; 7] = ["sets", "edges", "hyperedges", "links", "facets", "family", "hypergraph"];

type Object<'a> = BTreeMap<String, &'a RawValue>;

fn parse<'a, T: serde::Deserialize<'a>>(text: &str, part: &'a str) -> Parsed<T> {
    serde_json::from_str(part).map_err(|error| json_fault(text, part, &error))
}

/// Whether the text is an object with this key, in any case.
pub(crate) fn has_key(text: &str, wanted: &str) -> bool {
    keys(text).iter().any(|key| key == wanted)
}

/// Whether it names sets, and no exponents.
pub(crate) fn has_key_of_sets(text: &str) -> bool {
    let is_ours = text.trim_start().starts_with("{\"format\": \"monideal\"");
    let keys = if is_ours { Vec::new() } else { keys(text) };
    let has_one_of = |wanted: &[&str]| keys.iter().any(|key| wanted.contains(&key.as_str()));
    has_one_of(&KEYS) && !has_one_of(&["generators", "components", "ideals"])
}

fn keys(text: &str) -> Vec<String> {
    serde_json::from_str::<Object>(text).unwrap_or_default().into_keys().map(|key| key.to_lowercase()).collect()
}

pub(super) fn rows<'a>(text: &'a str, notes: &mut Notes) -> Parsed<Vec<Row<'a>>> {
    let mut list = text.trim_start();
    if list.starts_with('{') {
        let fields: Object = parse(text, list)?;
        let is_list_of_lists =
            |value: &&RawValue| value.get().strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('['));
        if fields.contains_key("variables") && ["generators", "components"].iter().any(|key| fields.contains_key(*key))
        {
            let help = advice!["use ", Remedy::MinimalPrimes, " for an ideal of monomials"];
            return Err(Fault::at(text, &list[..1], "this object has exponents, not sets").help(help));
        }
        let known: Vec<_> = fields.iter().filter(|(key, _)| KEYS.contains(&key.to_lowercase().as_str())).collect();
        let nested: Vec<_> = fields.iter().filter(|(_, value)| is_list_of_lists(value)).collect();
        match (&known[..], &nested[..]) {
            ([(_, value)], _) => list = value.get(),
            ([], [(key, value)]) => {
                notes.push(format!("the sets were read from the key {}", quoted(key)).into());
                list = value.get();
            }
            ([], []) => {}
            _ => {
                return Err(Fault::at(text, &list[..1], "several keys may hold the sets")
                    .help("name one of them `sets`, and no other `edges`"));
            }
        }
    }
    if !list.starts_with('{') {
        return parse::<Vec<&RawValue>>(text, list)?.into_iter().map(|set| row(text, set.get())).collect();
    }
    notes.push("the values of the object were read as the sets, and its keys as their names".into());
    parse::<Object>(text, list)?.into_values().map(|set| row(text, set.get())).collect()
}

fn row<'a>(text: &str, set: &'a str) -> Parsed<Row<'a>> {
    let members: Vec<&RawValue> = if set.starts_with('{') {
        let link: Object = parse(text, set)?;
        let ends = ["source", "target"].iter().map(|end| link.get(*end).copied()).collect::<Option<_>>();
        ends.ok_or_else(|| Fault::at(text, set, "a set is a list, or an object with `source` and `target`"))?
    } else {
        parse(text, set)?
    };
    let element = |member: &'a RawValue| match member.get() {
        name if name.starts_with('"') => parse::<String>(text, name).map(Into::into),
        other if other.starts_with(['[', '{']) => Err(Fault::at(text, other, "an element is a number or a name")),
        number => Ok(number.into()),
    };
    Ok(Row { place: set, cells: members.into_iter().map(element).collect::<Parsed<_>>()? })
}
