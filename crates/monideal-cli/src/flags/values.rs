//! Parsers for the values of flags.

use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use monideal::{Algorithm, BigUint, Field};
use monideal_io::{Format, Input, Number, SetFormat};

use crate::process::failure::{Done, Failure, counted};

pub(crate) fn format() -> impl TypedValueParser<Value = Format> {
    format_among(Format::ALL)
}

pub(crate) fn format_among(choices: &[Format]) -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(choices.iter().map(|format| format.name())).try_map(|name| name.parse::<Format>())
}

pub(crate) fn set_format() -> impl TypedValueParser<Value = SetFormat> {
    PossibleValuesParser::new(SetFormat::ALL.iter().map(|format| format.name()))
        .try_map(|name| name.parse::<SetFormat>())
}

#[derive(Clone)]
pub(crate) struct Point(pub(crate) Vec<Number>);

/// Values with commas or spaces between them, or with semicolons and decimal commas; perhaps in brackets.
pub(crate) fn point(text: &str) -> Result<Point, String> {
    let between = if text.contains(';') { ';' } else { ',' };
    let cells = text.trim().trim_matches(['(', ')', '[', ']']).split(between).map(str::trim);
    let values = cells.flat_map(|cell| cell.split_whitespace().chain(cell.is_empty().then_some(cell)));
    values.map(|value| value.parse::<Number>().map_err(|error| error.to_string())).collect::<Result<_, _>>().map(Point)
}

#[derive(Clone)]
pub(crate) struct Naturals(pub(crate) Vec<BigUint>);

/// Whole numbers with commas or spaces between them, perhaps in brackets.
pub(crate) fn naturals(text: &str) -> Result<Naturals, String> {
    let words = text.split(|c: char| c.is_whitespace() || ",()[]{}".contains(c)).filter(|word| !word.is_empty());
    let natural = |word: &str| word.parse().map_err(|_| format!("`{word}` is not a positive whole number"));
    words.map(natural).collect::<Result<_, _>>().map(Naturals)
}

/// What a file that stands for an ideal may hold.
#[derive(Clone, Copy)]
pub(crate) enum IdealInput {
    Generators(Format),
    Facets,
    /// The edges of a graph or hypergraph, in this format or else as detected.
    Edges(Option<SetFormat>),
}

pub(crate) fn ideal_input() -> impl TypedValueParser<Value = IdealInput> {
    let names = Format::ALL.iter().map(|format| format.name()).chain(["facets", "edges", "graph6"]);
    PossibleValuesParser::new(names).map(|name| match name.as_str() {
        "facets" => IdealInput::Facets,
        _ => name.parse().map_or(IdealInput::Edges(name.parse().ok()), IdealInput::Generators),
    })
}

pub(crate) fn algorithm(choices: &'static [Algorithm]) -> impl TypedValueParser<Value = Algorithm> {
    PossibleValuesParser::new(choices.iter().map(|algorithm| algorithm.name()))
        .try_map(|name| Algorithm::among(choices, &name))
}

/// Seconds, or a time with its unit.
pub(crate) fn duration(text: &str) -> Result<Duration, String> {
    match text.parse::<f64>() {
        Ok(seconds) => Duration::try_from_secs_f64(seconds).map_err(|error| error.to_string()),
        Err(_) => humantime::parse_duration(text).map_err(|error| format!("{error}; write it as 90, 500ms, 10m or 2h")),
    }
}

pub(crate) fn shard(text: &str) -> Result<(u32, u32), String> {
    let numbers = text.split_once('/').and_then(|(number, parts)| number.parse().ok().zip(parts.parse().ok()));
    numbers
        .filter(|&(number, parts)| 1 <= number && number <= parts)
        .ok_or_else(|| "write it as I/N, with I from 1 to N".into())
}

fn degree(text: &str) -> Result<u64, String> {
    text.trim().parse().ok().filter(|&degree| degree > 0).ok_or_else(|| "a degree is a positive whole number".into())
}

#[derive(clap::Args)]
pub(crate) struct Degrees {
    /// The degree of each variable [default: those that the ring declares, or else all 1]
    #[arg(long, value_name = "D,D,…", value_delimiter = ',', allow_hyphen_values = true, value_parser = degree)]
    degrees: Option<Vec<u64>>,
}

impl Degrees {
    pub(crate) fn of<T>(&self, input: &Input<T>) -> Done<Option<Vec<u64>>> {
        let Some(given) = &self.degrees else { return Ok(input.degrees()?) };
        if given.len() != input.variables.len() {
            let (given, needed) = (counted(given.len(), "number"), counted(input.variables.len(), "variable"));
            return Err(Failure::Input(format!("--degrees has {given} for {needed}: {}", input.variables.join(", "))));
        }
        Ok(Some(given.clone()))
    }
}

pub(crate) fn field(text: &str) -> Result<Field, String> {
    let characteristic: BigUint = text.trim().parse().map_err(|_| "the characteristic of a field is 0 or a prime")?;
    Field::of_characteristic(characteristic).map_err(|error| error.to_string())
}
