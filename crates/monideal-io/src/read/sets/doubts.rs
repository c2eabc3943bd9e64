//! Inputs that were read as one set a line, and may mean something else. Each gets a note that names the other reading.

use rustc_hash::FxHashSet;

use super::family::Family;
use crate::notation::names::is_digits;
use crate::read::advice::{Advice, Remedy, advice};
use crate::read::error::{ReadError, quoted};
use crate::read::table::is_number;

pub(super) fn notes(family: &Family, has_header: bool) -> impl Iterator<Item = Advice> {
    let about_rows = sized(family).or_else(|| (!has_header).then(|| counts(family).or_else(|| header(family)))?);
    let about_rows = about_rows.or_else(|| words_among_numbers(family));
    let doubts = [metis, constant_column, links, bits, closing_zeros, lettered, weights, monomials, twins];
    about_rows.into_iter().chain(doubts.into_iter().filter_map(|doubt| doubt(family)))
}

/// Rows that are 0 and 1 but for a column or so are no sets: each would be {0, 1}.
pub(super) fn expect_no_matrix(family: &Family) -> Result<(), ReadError> {
    let width = family.sets().last().map_or(0, <[u32]>::len);
    let is_row = |set: &[u32]| set.len() == width && bits_in(family, set) > 2 && 4 * bits_in(family, set) >= 3 * width;
    if family.len() > 1 && family.sets().skip(1).all(is_row) {
        return Err(ReadError::new("the input is a matrix of 0 and 1 with other columns beside it").help(advice![
            "pass ",
            Remedy::Format("incidence"),
            ", and ",
            Remedy::Columns,
            " for those of 0 and 1; ",
            Remedy::Format("sets"),
            " reads 0 and 1 as elements"
        ]));
    }
    Ok(())
}

fn bits_in(family: &Family, set: &[u32]) -> usize {
    set.iter().filter(|&&element| ["0", "1"].contains(&family.name(element))).count()
}

fn number(family: &Family, element: u32) -> Option<usize> {
    family.name(element).parse().ok()
}

fn sized(family: &Family) -> Option<Advice> {
    let is_sized = |set: &[u32]| set.first().is_some_and(|&size| number(family, size) == Some(set.len() - 1));
    let first = family.sets().next()?;
    let body = || family.sets().skip(usize::from(first.len() <= 2));
    // Edges such as `1 2` and `1 3` look sized by chance.
    (body().all(is_sized) && body().any(|set| set.len() > 2) && family.len() > 1).then(|| {
        advice![
            "each line may start with its length, which was read as an element; if so, pass ",
            Remedy::Format("sized")
        ]
    })
}

/// hMETIS and many contests put the numbers of sets and elements first.
fn counts(family: &Family) -> Option<Advice> {
    let first: Vec<usize> =
        family.sets().next()?.iter().take(4).map(|&cell| number(family, cell)).collect::<Option<_>>()?;
    let sets = family.len() - 1;
    if sets < 2 || !first.contains(&sets) {
        return None;
    }
    let used: FxHashSet<u32> = family.sets().skip(1).flatten().copied().collect();
    let largest = used.iter().map(|&element| number(family, element)).max()??;
    let is_elements = |count: usize| count == largest || count - largest.min(count) == 1 || count == used.len();
    let fits = match first[..] {
        [_] => true,
        [a, b] => (a == sets && is_elements(b)) || (b == sets && is_elements(a)),
        _ => false,
    };
    fits.then(|| advice!["the first line was read as a set, and may count the others; ", Remedy::Header, " skips it"])
}

/// The numbers of vertices and edges, and then the neighbours of each vertex.
fn metis(family: &Family) -> Option<Advice> {
    let [vertices, edges, ..] = *family.sets().next().filter(|first| first.len() <= 4)? else { return None };
    let ends = || family.sets().skip(1).map(<[u32]>::len).sum::<usize>();
    let fits = family.len() > 3
        && number(family, vertices)? == family.len() - 1
        && number(family, edges)?.checked_mul(2)? == ends();
    fits.then(|| "the lines were read as sets; if they are a METIS graph, write its edges one a line instead".into())
}

/// A relation such as `pp` in `a pp b`, or a type. The first and the last column have doubts of their own.
fn constant_column(family: &Family) -> Option<Advice> {
    let last = family.sets().last().filter(|_| family.len() > 2)?;
    let is_constant = |&place: &usize| family.sets().all(|set| set.len() == last.len() && set[place] == last[place]);
    let place =
        (1..last.len().saturating_sub(1)).find(|place| !is_number(family.name(last[*place])) && is_constant(place))?;
    Some(advice![
        format!("{} stands in every line, and was read as an element; ", quoted(family.name(last[place]))),
        Remedy::Columns,
        " picks columns"
    ])
}

/// Gene sets in GMT start with a name and a link.
fn links(family: &Family) -> Option<Advice> {
    let is_link = |element: &u32| family.name(*element).starts_with("http");
    let is_described =
        |set: &[u32]| set.first().is_some_and(|first| !is_link(first)) && set.get(1).is_some_and(is_link);
    (family.len() > 1 && family.sets().all(is_described)).then(|| {
        advice!["the name and the link that start each line were read as elements; ", Remedy::Columns, " picks columns"]
    })
}

/// A first line that is unlike the rest, and whose words never come again.
fn header(family: &Family) -> Option<Advice> {
    let first = family.sets().next().filter(|first| !first.is_empty() && family.len() > 1)?;
    let names: Vec<&str> = first.iter().map(|&element| family.name(element)).collect();
    let own: FxHashSet<u32> = first.iter().copied().collect();
    let others = || (0..).zip(&family.names).filter(|(element, _)| !own.contains(element)).map(|(_, name)| name);
    let is_numbered = |start: usize| {
        let stem = names[0].strip_suffix(&start.to_string());
        stem.is_some_and(|stem| names.iter().zip(start..).all(|(name, number)| *name == format!("{stem}{number}")))
    };
    let is_widest = || family.sets().all(|set| set.len() <= first.len());
    let is_pandas = names.len() > 2 && names[0] == "0" && is_numbered(0) && is_widest();
    let numbers = names.iter().filter(|name| is_number(name)).count();
    let stands_out = || match numbers {
        0 => {
            others().all(|name| is_number(name))
                || (names.len() > 1 && (is_numbered(0) || is_numbered(1)) && is_widest())
        }
        _ => numbers == names.len() && !others().any(|name| is_number(name)),
    };
    let recurs = || family.sets().skip(1).flatten().any(|element| own.contains(element));
    (is_pandas || (stands_out() && !recurs())).then(|| {
        advice!["the first line was read as a set, and may be a header or a title; ", Remedy::Header, " skips it"]
    })
}

/// A title, units, or a damaged cell.
fn words_among_numbers(family: &Family) -> Option<Advice> {
    let is_word: Vec<bool> = family.names.iter().map(|name| !is_digits(name)).collect();
    let first = is_word.iter().position(|&is_word| is_word)?;
    let has_word = |set: &&[u32]| set.iter().any(|&element| is_word[element as usize]);
    let lines = family.sets().filter(has_word).count();
    (lines <= 3 && 2 * lines < family.len()).then(|| {
        format!(
            "{} was read as an element, though nearly all are numbers; a title starts with #",
            quoted(&family.names[first])
        )
        .into()
    })
}

/// Two columns of 0 and 1, or more beside others.
fn bits(family: &Family) -> Option<Advice> {
    let width = family.sets().last()?.len();
    let is_row = |set: &[u32]| {
        let bits = bits_in(family, set);
        set.len() == width && (bits > 2 || (width == 2 && bits == 2))
    };
    (family.len() > 1 && family.sets().skip(usize::from(width > 2)).all(is_row)).then(|| {
        advice!["0 and 1 were read as elements; for a row of 0 and 1 for each set, pass ", Remedy::Format("incidence")]
    })
}

fn closing_zeros(family: &Family) -> Option<Advice> {
    let ends_in_zero = |set: &[u32]| set.len() > 1 && set.last().is_some_and(|&last| family.name(last) == "0");
    (family.len() > 2 && family.sets().all(ends_in_zero)).then(|| {
        advice![
            "each line ends in 0, which was read as an element; ",
            Remedy::Format("dimacs"),
            " reads it as the end of a set"
        ]
    })
}

/// Lines of DIMACS without its `p` line, and the like.
fn lettered(family: &Family) -> Option<Advice> {
    let is_letter = |element: u32| family.name(element).len() == 1 && !is_digits(family.name(element));
    let is_lettered = |set: &[u32]| {
        set.len() > 2 && is_letter(set[0]) && set[1..].iter().all(|&element| is_number(family.name(element)))
    };
    (family.len() > 1 && family.sets().skip(1).all(is_lettered)).then(|| {
        advice![
            "each line starts with a letter, which was read as an element; for `e 1 2`, pass ",
            Remedy::Format("dimacs")
        ]
    })
}

fn weights(family: &Family) -> Option<Advice> {
    let is_decimal = |element: u32| family.name(element).contains('.') && is_number(family.name(element));
    let is_weighted_edge = |set: &[u32]| matches!(*set, [a, b, _] if !is_decimal(a) && !is_decimal(b));
    (family.sets().all(is_weighted_edge) && family.sets().any(|set| is_decimal(set[2]))).then(|| {
        advice!["the third column was read as elements; if it has weights, pass ", Remedy::TheseColumns("1,2")]
    })
}

fn monomials(family: &Family) -> Option<Advice> {
    let is_product = |name: &&String| {
        name.starts_with(char::is_alphabetic)
            && name.split(['*', '^']).skip(1).any(|part| part.starts_with(char::is_alphanumeric))
    };
    family.names.iter().find(is_product).map(|name| {
        advice![
            format!("{} was read as one element; for an ideal of monomials, use ", quoted(name)),
            Remedy::MinimalPrimes
        ]
    })
}

/// `01` and `1`, or a comment that has no space after its mark.
fn twins(family: &Family) -> Option<Advice> {
    if let Some(name) = family.names.iter().find(|name| name.starts_with('%') || name.starts_with("//")) {
        return Some(format!("{} was read as an element; a comment starts with #", quoted(name)).into());
    }
    let padded = family.names.iter().filter(|name| name.len() > 1 && name.starts_with('0') && is_digits(name));
    let bare: FxHashSet<&str> = padded.map(|name| name.trim_start_matches('0')).collect();
    let twin = family.names.iter().find(|name| !bare.is_empty() && bare.contains(name.as_str()))?;
    Some(format!("{} with and without leading zeros are different elements", quoted(twin)).into())
}
