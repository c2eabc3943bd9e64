//! How a result is written in a format: as it is, or on one line where it is one of many.

use std::io::Write;

use monideal::Monomials;
use monideal_io::{Format, PolynomialRing, Writer};

use super::each::Each;
use crate::process::failure::{Done, Failure, note};

#[derive(Clone, Copy)]
pub(crate) struct Style {
    pub(crate) format: Format,
    is_one_line: bool,
}

impl Style {
    /// One of many ideals is JSON by default, which keeps its ring.
    pub(crate) fn new(format: Option<Format>, each: &Each) -> Done<Self> {
        let format = format.unwrap_or(if each.is_set { Format::Json } else { Format::Text });
        if each.is_set && !matches!(format, Format::Json | Format::Macaulay2 | Format::Singular | Format::Text) {
            return Err(Failure::Input(format!(
                "--each writes a result a line, and {format} has no such form\nhelp: use json, m2, singular or text"
            )));
        }
        Ok(Self { format, is_one_line: each.is_set })
    }

    pub(crate) fn generators_in(self, ring: &PolynomialRing) -> Writer {
        Writer::generators(self.format, &ring.variables).in_ring(ring)
    }

    pub(crate) fn components_in(self, ring: &PolynomialRing) -> Writer {
        Writer::components(self.format, &ring.variables).in_ring(ring)
    }

    /// Runs `write` with the writer, and passes on the writer's notes.
    pub(crate) fn write(
        self,
        writer: &Writer,
        out: &mut dyn Write,
        write: impl FnOnce(&Writer, &mut dyn Write) -> Done,
    ) -> Done {
        writer.note().into_iter().for_each(note);
        if self.is_one_line {
            let mut text = Vec::new();
            write(writer, &mut text)?;
            let lines: Vec<&[u8]> =
                text.trim_ascii_end().split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii_start).collect();
            out.write_all(&lines.join(if self.format == Format::Text { &b", "[..] } else { b" " }))?;
            out.write_all(b"\n")?;
        } else {
            write(writer, out)?;
        }
        writer.note_on_exponents().into_iter().for_each(note);
        Ok(())
    }

    /// With a note if the format loses some of the ring.
    pub(crate) fn list(self, writer: &Writer, ring: &PolynomialRing, list: &Monomials, out: &mut dyn Write) -> Done {
        self.write(writer, out, |writer, out| {
            writer.note_on_ring(ring, [list]).into_iter().for_each(note);
            Ok(writer.monomials(list, out)?)
        })
    }

    pub(crate) fn ideal(self, ring: &PolynomialRing, generators: &Monomials, out: &mut dyn Write) -> Done {
        self.list(&self.generators_in(ring), ring, generators, out)
    }

    pub(crate) fn ideals(
        self,
        writer: &Writer,
        ring: &PolynomialRing,
        ideals: &[&Monomials],
        out: &mut dyn Write,
    ) -> Done {
        self.write(writer, out, |writer, out| {
            writer.note_on_ring(ring, ideals.iter().copied()).into_iter().for_each(note);
            Ok(writer.ideals(ideals.iter().copied(), out)?)
        })
    }
}
