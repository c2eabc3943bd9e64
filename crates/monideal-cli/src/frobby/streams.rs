//! Standard input and output in Frobby's formats, which include `count` and `null`.

use std::io::Write;

use monideal::{BigInt, BigUint, Monomials, Options, Polynomial, Search};
use monideal_io::{Format, Reader, Writer, describe_monomial};

use super::listed::Listed;
use super::options::{Settings, complete};
use crate::process::failure::{Done, Failure};

const FORMATS: [&str; 8] = ["4ti2", "cocoa4", "count", "m2", "monos", "newmonos", "null", "singular"];

pub(super) struct Streams {
    text: String,
    from: &'static str,
    to: &'static str,
}

/// One ideal, and what follows it.
pub(super) struct Single {
    pub(super) ideal: Listed,
    pub(super) trailer: String,
}

impl Streams {
    pub(super) fn open(settings: &Settings) -> Done<Self> {
        let named = |option: &str, default: &str| match settings.text(option) {
            name if name.is_empty() || name == default => Ok(None),
            name => complete("format", name, FORMATS).map(Some),
        };
        let (from, to) = (named("iformat", "autodetect")?, named("oformat", "input")?);
        let text = String::from_utf8(crate::flags::source::bytes(None)?.to_vec())
            .map_err(|_| Failure::Input("the input is not UTF-8 text".into()))?;
        let from = from.unwrap_or(match text.trim_start().as_bytes() {
            [b'0'..=b'9' | b'+' | b'-', ..] => "4ti2",
            [b'U' | b'u', ..] => "cocoa4",
            [b'r', ..] => "singular",
            [b'(' | b'l' | b')', ..] => "newmonos",
            [b'v', ..] => "monos",
            _ => "m2",
        });
        Ok(Self { text, from, to: to.unwrap_or(from) })
    }

    fn read(&self, first_only: bool) -> Done<(Vec<Listed>, Vec<String>, String)> {
        if self.from == "null" {
            return Ok((
                Vec::from_iter(first_only.then(|| Listed::from_rows(Vec::new(), []))),
                Vec::new(),
                String::new(),
            ));
        }
        let format =
            self.from.parse().map_err(|_| Failure::Input(format!("the format {} cannot be read", self.from)))?;
        let (ideals, ring, rest) =
            Reader::default().format(format).initial_ideal().frobby_list(&self.text, first_only)?;
        Ok((ideals.into_iter().map(|(names, generators)| Listed { names, generators }).collect(), ring, rest))
    }

    /// The ideals, and the ring if there are none.
    pub(super) fn list(&self) -> Done<(Vec<Listed>, Vec<String>)> {
        self.read(false).map(|(ideals, ring, _)| (ideals, ring))
    }

    pub(super) fn single(&self) -> Done<Single> {
        let (mut ideals, _, trailer) = self.read(true)?;
        Ok(Single {
            ideal: ideals.pop().ok_or_else(|| Failure::Input("the input holds no ideal".into()))?,
            trailer: trailer.trim().into(),
        })
    }

    pub(super) fn only(&self) -> Done<Listed> {
        let Single { ideal, trailer } = self.single()?;
        if trailer.is_empty() { Ok(ideal) } else { Err(Failure::Input("the input goes on after its one ideal".into())) }
    }

    /// The monomial that follows the ideal.
    pub(super) fn point(&self, single: &Single) -> Done<Option<Vec<BigUint>>> {
        let names = &single.ideal.names;
        let names = match self.from {
            _ if single.trailer.is_empty() => return Ok(None),
            "4ti2" => {
                return Ok(Some(
                    integers(single)?.iter().map(|entry| entry.to_biguint().unwrap_or_default()).collect(),
                ));
            }
            "cocoa4" => cocoa_names(names.len()),
            _ => names.clone(),
        };
        let point = Reader::default().format(Format::Text).variables(&names)?.ideal(single.trailer.as_bytes())?.value;
        let only = point
            .get(0)
            .filter(|_| point.len() == 1)
            .ok_or_else(|| Failure::Input("one monomial may follow the ideal".into()))?;
        Ok(Some(only.to_vec()))
    }

    /// `None` for `count` and `null`. Where Frobby computes a result from ranks, it writes x[1]^0 in CoCoA 4.
    fn writer(&self, names: &[String], with_ring: bool, is_computed: bool) -> Option<Writer> {
        self.to
            .parse()
            .ok()
            .map(|format| Writer::as_frobby(format, names, with_ring, is_computed && format == Format::Cocoa4))
    }

    fn count(&self, count: impl std::fmt::Display, out: &mut impl Write) -> Done {
        if self.to == "count" {
            writeln!(out, "{count}")?;
        }
        Ok(())
    }

    pub(super) fn ideal(&self, ideal: &Listed, is_computed: bool, out: &mut impl Write) -> Done {
        match self.writer(&ideal.names, true, is_computed) {
            Some(writer) => Ok(writer.monomials(&ideal.generators, out)?),
            None => self.count(ideal.generators.len(), out),
        }
    }

    /// The results of a search as one ideal, as they come unless they are `sorted`.
    pub(super) fn search(
        &self,
        names: &[String],
        search: &Search,
        sorted: bool,
        out: &mut (impl Write + Send),
    ) -> Done {
        let options = Options::default();
        match self.writer(names, true, true) {
            None => self.count(search.count(&options)?.complete()?, out),
            Some(writer) if !sorted && self.to != "cocoa4" => Ok(writer.stream(search, &options, out).map(drop)?),
            Some(_) => {
                let mut rows = search.collect(&options)?.complete()?;
                rows.sort();
                let mut generators = Monomials::new(names.len());
                (0..rows.len()).rev().for_each(|index| generators.push(rows.powers(index)));
                self.ideal(&Listed { names: names.to_vec(), generators }, true, out)
            }
        }
    }

    pub(super) fn lists<W: Write>(&self, out: W) -> Lists<'_, W> {
        Lists { streams: self, ring: None, out }
    }

    pub(super) fn polynomial(&self, names: &[String], polynomial: &Polynomial, out: &mut impl Write) -> Done {
        match self.writer(names, true, true) {
            Some(writer) => Ok(writer.polynomial(polynomial, out)?),
            None => self.count(polynomial.terms().len(), out),
        }
    }

    /// One monomial on a line of its own.
    pub(super) fn term(&self, names: &[String], exponents: Vec<BigUint>, out: &mut impl Write) -> Done {
        let text = match self.to {
            "4ti2" if exponents.is_empty() => "_fourtitwo_identity".into(),
            "4ti2" => exponents.iter().map(|exponent| format!(" {exponent}")).chain(["\n".into()]).collect(),
            "cocoa4" => describe_monomial(&exponents, &cocoa_names(names.len())).replace('*', ""),
            "count" => "1".into(),
            "null" => String::new(),
            _ => describe_monomial(&exponents, names),
        };
        Ok(writeln!(out, "{text}")?)
    }
}

fn cocoa_names(count: usize) -> Vec<String> {
    (1..=count).map(|number| format!("x[{number}]")).collect()
}

/// The integers that follow the ideal, one for each variable.
pub(super) fn integers(single: &Single) -> Done<Vec<BigInt>> {
    let numbers: Option<Vec<BigInt>> = single.trailer.split_whitespace().map(|word| word.parse().ok()).collect();
    let count = single.ideal.names.len();
    numbers
        .filter(|numbers| numbers.len() == count)
        .ok_or_else(|| Failure::Input(format!("only {count} integers, one for each variable, may follow the ideal")))
}

/// Writes ideals one after another.
pub(super) struct Lists<'a, W> {
    streams: &'a Streams,
    /// The last ring, and the writer for further ideals in it.
    ring: Option<(Vec<String>, Option<Writer>)>,
    out: W,
}

impl<W: Write> Lists<'_, W> {
    pub(super) fn push(&mut self, names: &[String], generators: &Monomials) -> Done {
        let streams = self.streams;
        let first;
        let writer = match &self.ring {
            Some((ring, writer)) if ring == names => writer,
            _ => {
                // Only Macaulay2 does without the ring when it stays the same.
                self.ring = Some((names.to_vec(), streams.writer(names, streams.to != "m2", false)));
                first = streams.writer(names, true, false);
                &first
            }
        };
        match writer {
            Some(writer) => Ok(writer.monomials(generators, &mut self.out)?),
            None => streams.count(generators.len(), &mut self.out),
        }
    }

    /// A list of no ideals is its ring.
    pub(super) fn finish(mut self, ring: &[String]) -> Done {
        let writer = self.streams.writer(ring, true, false).filter(|_| self.ring.is_none());
        Ok(self.out.write_all(writer.map(|writer| writer.ring_alone()).unwrap_or_default().as_bytes())?)
    }
}
