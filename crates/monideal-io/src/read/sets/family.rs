//! Sets as they were written: in their order, with their repeats.

use std::ops::Range;

use monideal::{Arrange, Monomials};
use rustc_hash::FxHashMap;

use crate::notation::names::natural_order;
use crate::read::error::{Fault, Parsed};
use crate::read::limits::MAX_VARIABLES;

#[derive(Default)]
pub(crate) struct Family {
    pub(crate) names: Vec<String>,
    /// The numbers of all vertices, isolated ones too, where a header gives them.
    pub(crate) vertices: Range<u64>,
    /// The place of each name, unless they are in natural order and no more will come.
    numbers: FxHashMap<String, u32>,
    /// Those of one set after another.
    elements: Vec<u32>,
    ends: Vec<usize>,
}

impl Family {
    /// Adds an element to the set that has begun. `place` is a slice of `text`.
    pub(crate) fn push(&mut self, name: &str, text: &str, place: &str) -> Parsed<()> {
        let number = self.number(name, text, place)?;
        self.elements.push(number);
        Ok(())
    }

    fn number(&mut self, name: &str, text: &str, place: &str) -> Parsed<u32> {
        if let Some(&number) = self.numbers.get(name) {
            return Ok(number);
        } else if self.names.len() == MAX_VARIABLES {
            return Err(Fault::at(text, place, format!("there are more elements than the limit of {MAX_VARIABLES}")));
        }
        self.names.push(name.into());
        Ok(*self.numbers.entry(name.into()).or_insert(self.names.len() as u32 - 1))
    }

    pub(crate) fn end_set(&mut self) {
        self.ends.push(self.elements.len());
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn sets(&self) -> impl Iterator<Item = &[u32]> + Clone {
        let starts = [0].iter().chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.elements[start..end])
    }

    pub(crate) fn name(&self, element: u32) -> &str {
        &self.names[element as usize]
    }

    /// The elements in natural order, and each set as their product.
    pub(crate) fn finish(mut self) -> (Vec<String>, Monomials) {
        if !self.numbers.is_empty() {
            let mut named: Vec<(String, usize)> = self.names.drain(..).zip(0..).collect();
            named.arrange_with(|a, b| natural_order(&a.0, &b.0));
            let mut places = vec![0; named.len()];
            named.iter().zip(0..).for_each(|(&(_, number), place)| places[number] = place);
            self.elements.iter_mut().for_each(|element| *element = places[*element as usize]);
            self.names = named.into_iter().map(|(name, _)| name).collect();
        }
        let sets = Monomials::from_sets(self.names.len(), self.sets());
        (self.names, sets)
    }

    /// The sets of a text that has only small numbers, with spaces between them and no blank line: most large files.
    pub(crate) fn of_plain_numbers(text: &[u8]) -> Option<Self> {
        let (mut numbers, mut ends) = (Vec::with_capacity(text.len() / 2 + 1), Vec::new());
        let mut used = vec![false; MAX_VARIABLES.min(text.len() + 1024)];
        for line in text.trim_ascii_end().split(|&byte| byte == b'\n') {
            let (mut number, mut digits) = (0, 0);
            for &byte in line.iter().chain(b" ") {
                match byte {
                    b'0'..=b'9' if digits < 7 && (digits == 0 || number > 0) => {
                        (number, digits) = (10 * number + u32::from(byte - b'0'), digits + 1);
                    }
                    b' ' | b'\t' | b'\r' if digits == 0 => {}
                    b' ' | b'\t' | b'\r' => {
                        *used.get_mut(number as usize)? = true;
                        numbers.push(number);
                        (number, digits) = (0, 0);
                    }
                    _ => return None,
                }
            }
            if ends.last().unwrap_or(&0) == &numbers.len() {
                return None;
            }
            ends.push(numbers.len());
        }
        let (mut names, mut places) = (Vec::new(), vec![0; used.len()]);
        for number in (0..used.len()).filter(|&number| used[number]) {
            places[number] = names.len() as u32;
            names.push(number.to_string());
        }
        numbers.iter_mut().for_each(|number| *number = places[*number as usize]);
        Some(Self { names, elements: numbers, ends, ..Self::default() })
    }
}
