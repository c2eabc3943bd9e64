//! nauty's graph6 and sparse6: a graph a line, in characters of six bits each. The vertices are numbered from 0.

use monideal::Monomials;

use super::family::Family;
use crate::read::advice::{Advice, Remedy, advice};
use crate::read::error::{Fault, Parsed, quoted};
use crate::read::limits::MAX_VARIABLES;

pub(crate) const HEADERS: [&str; 2] = [">>graph6<<", ">>sparse6<<"];
/// A character stands for its code less this.
const BIAS: u8 = 63;
/// The lines that are looked at to know such a file.
const SAMPLE: usize = 64;

pub(crate) fn doubt() -> Advice {
    advice!["the input was read as names; if it is a graph in graph6, pass ", Remedy::Format("graph6")]
}

/// One line, split into its parts.
struct Graph<'a> {
    is_sparse: bool,
    vertices: u64,
    body: &'a [u8],
}

fn bits(characters: &[u8]) -> impl Iterator<Item = bool> {
    characters.iter().flat_map(|character| (0..6).rev().map(move |place| (character - BIAS) >> place & 1 == 1))
}

fn number(bits: impl Iterator<Item = bool>) -> u64 {
    bits.fold(0, |number, bit| 2 * number + u64::from(bit))
}

impl<'a> Graph<'a> {
    /// Fails with the cause.
    fn of(line: &'a str) -> Result<Self, String> {
        let line = HEADERS.iter().find_map(|header| line.strip_prefix(header)).unwrap_or(line);
        let (is_sparse, line) = line.strip_prefix(':').map_or((false, line), |rest| (true, rest));
        if let Some(other) = line.chars().find(|c| !('?'..='~').contains(c)) {
            return Err(format!("{} is no character of graph6", quoted(&other.to_string())));
        }
        let size_and_body = match line.as_bytes() {
            [b'~', b'~', rest @ ..] => rest.split_at_checked(6),
            [b'~', rest @ ..] => rest.split_at_checked(3),
            all => all.split_at_checked(1),
        };
        let (size, body) = size_and_body.ok_or("the number of vertices is cut off")?;
        let vertices = number(bits(size));
        if vertices > MAX_VARIABLES as u64 {
            return Err(format!("there are more vertices than the limit of {MAX_VARIABLES}"));
        }
        let pairs = vertices * vertices.saturating_sub(1) / 2;
        if !is_sparse && body.len() as u64 != pairs.div_ceil(6) {
            let (needed, found) = (pairs.div_ceil(6), body.len());
            return Err(format!("in graph6, the edges of {vertices} vertices take {needed} characters, not {found}"));
        } else if !is_sparse && bits(body).skip(pairs as usize).any(|bit| bit) {
            return Err("in graph6, the last character is padded with zeros".into());
        }
        Ok(Self { is_sparse, vertices, body })
    }

    fn edges(&self) -> Vec<[u64; 2]> {
        if !self.is_sparse {
            let pairs = (1..self.vertices).flat_map(|later| (0..later).map(move |earlier| [earlier, later]));
            return pairs.zip(bits(self.body)).filter_map(|(pair, is_edge)| is_edge.then_some(pair)).collect();
        }
        // Each step is a bit that moves on to the next vertex, and a number: a later vertex to go to, or a neighbour.
        let width = (u64::BITS - self.vertices.saturating_sub(1).leading_zeros()) as usize;
        let (mut bits, mut current, mut edges) = (bits(self.body), 0, Vec::new());
        for _ in 0..6 * self.body.len() / (1 + width) {
            current += number(bits.by_ref().take(1));
            let other = number(bits.by_ref().take(width));
            if other > current {
                current = other;
            } else if current < self.vertices {
                edges.push([other, current]);
            }
        }
        edges
    }
}

fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split('\n').map(str::trim).filter(|line| !line.is_empty() && !HEADERS.contains(line))
}

/// Whether each line could be a graph. By chance a word can: `Dog` has five vertices.
pub(crate) fn is_possible(text: &str) -> bool {
    lines(text).next().is_some() && lines(text).take(SAMPLE).all(|line| Graph::of(line).is_ok())
}

pub(crate) fn is_evident(text: &str) -> bool {
    let is_word = |line: &str| {
        let mut letters = line.trim_start_matches(':').bytes();
        letters.next().is_some_and(|first| first.is_ascii_alphabetic())
            && (letters.clone().all(|byte| byte.is_ascii_lowercase()) || letters.all(|byte| byte.is_ascii_uppercase()))
    };
    HEADERS.iter().any(|header| text.trim_start().starts_with(header))
        || (is_possible(text) && !lines(text).take(SAMPLE).all(is_word))
}

/// The edges of the one graph of the input.
pub(super) fn read(text: &str) -> Parsed<Family> {
    let mut lines = lines(text);
    let line = lines.next().ok_or_else(|| Fault::new(0..1, "the input holds no graph"))?;
    let graph = Graph::of(line).map_err(|cause| Fault::at(text, line, cause))?;
    if let Some(second) = lines.next() {
        return Err(Fault::at(text, second, "the input holds several graphs, where one is expected").help(advice![
            "use ",
            Remedy::Each,
            ", or keep only one line"
        ]));
    }
    let mut family = Family::default();
    family.vertices = 0..graph.vertices;
    for edge in graph.edges() {
        edge.iter().try_for_each(|end| family.push(itoa::Buffer::new().format(*end), text, line))?;
        family.end_set();
    }
    Ok(family)
}

/// The edge ideal of one line, in a variable for each vertex. It is `None` where [`read`] has more to say.
pub(crate) fn edge_ideal(line: &[u8]) -> Option<Monomials> {
    let graph = Graph::of(str::from_utf8(line).ok()?.trim()).ok()?;
    let edges: Vec<[u32; 2]> = graph.edges().into_iter().map(|edge| edge.map(|end| end as u32)).collect();
    Some(Monomials::from_sets(graph.vertices as usize, edges.iter().map(|edge| &edge[..])))
}
