//! Writing ideals and the results of searches.

pub(crate) mod betti;
pub(crate) mod cones;
mod document;
mod entry;
pub(crate) mod explain;
mod frobby;
pub(crate) mod lists;
pub(crate) mod phrases;
pub(crate) mod plot;
mod polynomial;
mod render;
mod ring;
pub(crate) mod series;
pub(crate) mod spelling;
pub(crate) mod syntax;

use std::io::{self, Write};
use std::ops::{ControlFlow, Range};
use std::sync::{Mutex, OnceLock, PoisonError};

use monideal::{BigUint, Cut, Legend, Monomial, Monomials, Options, Outcome, Polynomial, Rows, Search, Unit};

use crate::Format;
use document::Document;
use render::Renderer;
use syntax::{Dialect, Syntax};

/// About how much text is made before it is written.
const CHUNK_BYTES: usize = 1 << 16;
/// The most entries of a matrix that a thread renders at once.
const BATCH_ENTRIES: usize = 1 << 18;

/// Why something was not written, or not all of it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The destination failed, or the temporary file in which rows wait for a 4ti2 header.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The search failed, its ring is not the writer's, or the format cannot hold this kind of result.
    #[error(transparent)]
    Result(#[from] monideal::Error),
}

enum Style {
    Generators(Dialect),
    Components(Dialect),
    /// Of an ideal in a list whose ring is already declared.
    WithoutRing(Dialect),
    Custom(Box<dyn Fn() -> Syntax + Send + Sync>),
}

/// Writes exponent vectors in one format, as the generators of an ideal or as components.
///
/// A name that the format cannot take is replaced by `v1`, `v2`, …, and [`note`](Self::note) says so.
///
/// ```
/// use monideal::{Ideal, Options, Search};
/// use monideal_io::{Format, Writer};
///
/// let search = Search::components(&Ideal::from_rows([[2u32, 0], [0, 3]]));
/// let mut text = Vec::new();
/// Writer::components(Format::Text, &["x".into(), "y".into()]).stream(&search, &Options::default(), &mut text)?.complete()?;
/// assert_eq!(text, b"<x^2, y^3>\n");
/// # Ok::<(), monideal_io::WriteError>(())
/// ```
pub struct Writer {
    style: Style,
    variables: usize,
    note: Option<String>,
    late_note: OnceLock<String>,
    /// Whether a list has x^0 for each absent variable.
    zero_powers: bool,
    /// Whether it writes one of several pieces that will be joined.
    is_shard: bool,
}

impl Writer {
    fn new(format: Format, variables: &[String], style: fn(Dialect) -> Style) -> Self {
        let (names, note) = spelling::spell(format, variables);
        Self {
            style: style(Dialect::new(format, names)),
            variables: variables.len(),
            note,
            late_note: OnceLock::new(),
            zero_powers: false,
            is_shard: false,
        }
    }

    /// Each vector is a generator of one ideal. None give the zero ideal.
    pub fn generators(format: Format, variables: &[String]) -> Self {
        Self::new(format, variables, Style::Generators)
    }

    /// Each vector is a component, written as an ideal where the format has ideals.
    pub fn components(format: Format, variables: &[String]) -> Self {
        Self::new(format, variables, Style::Components)
    }

    pub(crate) fn custom(variables: usize, syntax: impl Fn() -> Syntax + Send + Sync + 'static) -> Self {
        Self {
            style: Style::Custom(Box::new(syntax)),
            variables,
            note: None,
            late_note: OnceLock::new(),
            zero_powers: false,
            is_shard: false,
        }
    }

    /// For one shard of a result. As text, one with no generators is then empty, and not the zero ideal.
    #[must_use]
    pub fn for_shard(self) -> Self {
        Self { is_shard: true, ..self }
    }

    /// What the user should be told, if any name was replaced.
    pub fn note(&self) -> Option<&str> {
        self.note.as_deref()
    }

    /// What the user should be told after writing, if an exponent was past what the format's system takes.
    pub fn note_on_exponents(&self) -> Option<&str> {
        self.late_note.get().map(String::as_str)
    }

    fn dialect(&self) -> Result<&Dialect, WriteError> {
        match &self.style {
            Style::Generators(dialect) | Style::Components(dialect) | Style::WithoutRing(dialect) => Ok(dialect),
            Style::Custom(_) => Err(unsupported("this writer", "that kind of result")),
        }
    }

    fn expect_variables(&self, found: usize) -> Result<(), WriteError> {
        if found == self.variables {
            Ok(())
        } else {
            Err(monideal::Error::VariableCount { expected: self.variables, found }.into())
        }
    }

    /// The declaration of the ring. `largest` finds the largest exponent, for the systems that have a limit.
    fn ring(&self, dialect: &Dialect, largest: impl FnOnce() -> Option<BigUint>) -> String {
        let Some(limit) = dialect.largest_exponent() else { return dialect.ring(&BigUint::ZERO) };
        let largest = largest().unwrap_or_default();
        if largest > limit.into() {
            self.late_note
                .get_or_init(|| format!("{} cannot load this: its exponents go up to {limit}", dialect.format));
        }
        dialect.ring(&largest)
    }

    fn syntax(&self, variables: usize, largest: impl FnOnce() -> Option<BigUint>) -> Result<Syntax, WriteError> {
        self.expect_variables(variables)?;
        Ok(match &self.style {
            Style::Generators(dialect) if self.is_shard && dialect.format == Format::Text => {
                Syntax { nothing: String::new(), ..dialect.monomials("", "generators") }
            }
            Style::Generators(dialect) => dialect.monomials(&self.ring(dialect, largest), "generators"),
            Style::Components(dialect) => dialect.ideals(&self.ring(dialect, largest)),
            Style::WithoutRing(dialect) => dialect.monomials("", "generators"),
            Style::Custom(syntax) => syntax(),
        })
    }

    fn syntax_for(&self, legend: &Legend) -> Result<Syntax, WriteError> {
        let largest = |column| match legend.small_exponents(column) {
            Some(small) => small.into_iter().max().map(BigUint::from),
            None => (0..legend.ranks(column)).map(|rank| legend.exponent(column, rank)).max(),
        };
        self.syntax(legend.variables(), || (0..legend.columns()).filter_map(largest).max())
    }

    /// Runs a search and writes its results as they come, formatting them on its threads. Returns their number.
    /// Nothing is written before the first result. One that is cut short says so, in the way of its format.
    ///
    /// # Errors
    /// If the search or a write fails.
    pub fn stream(
        &self,
        search: &Search,
        options: &Options,
        out: impl Write + Send,
    ) -> Result<Outcome<u64>, WriteError> {
        let run =
            |sink: &MakeSink| search.stream(options, sink).map(|outcome| (outcome.clone().into_parts().1, outcome));
        Ok(self.with_sinks(search, out, run)?.0)
    }

    /// Like [`stream`](Self::stream), for [`Search::run_units`]. Returns the units left and the number of results.
    pub(crate) fn stream_units(
        &self,
        search: &Search,
        units: &[Unit],
        time: std::time::Duration,
        options: &Options,
        out: impl Write + Send,
    ) -> Result<(Vec<Unit>, u64), WriteError> {
        self.with_sinks(search, out, |sink| Ok((None, search.run_units(units, Some(time), options, sink)?)))
    }

    fn with_sinks<T>(
        &self,
        search: &Search,
        out: impl Write + Send,
        run: impl FnOnce(&MakeSink) -> monideal::Result<(Option<Cut>, T)>,
    ) -> Result<(T, u64), WriteError> {
        let syntax = self.syntax_for(search.legend())?;
        let (renderer, shared) = (Renderer::new(&syntax), Mutex::new((Document::new(&syntax, out), Ok(()), 0)));
        // A batch is small, but a matrix also spells out the variables that are not used.
        let step = if syntax.is_dense { BATCH_ENTRIES / (self.variables + 1) } else { usize::MAX };
        let ran = run(&|| {
            let (renderer, shared, mut buffer) = (&renderer, &shared, Vec::new());
            Box::new(move |batch| {
                for range in chunks(batch.len(), step) {
                    let text = renderer.render(batch, range.clone(), &mut buffer);
                    let (document, written, count) = &mut *shared.lock().unwrap_or_else(PoisonError::into_inner);
                    if written.is_ok() {
                        (*written, *count) = (document.append(text, range.len()), *count + range.len() as u64);
                    }
                    if written.is_err() {
                        return ControlFlow::Break(());
                    }
                }
                ControlFlow::Continue(())
            })
        });
        let (document, written, count) = shared.into_inner().unwrap_or_else(PoisonError::into_inner);
        written?;
        let (cut, result) = ran?;
        document.finish(cut)?;
        Ok((result, count))
    }

    /// Writes results that were collected, in their order. `cut` is why they are not all.
    ///
    /// # Errors
    /// If a write fails.
    pub fn rows(&self, rows: &Rows, cut: Option<Cut>, mut out: impl Write) -> Result<(), WriteError> {
        let (syntax, out): (_, &mut dyn Write) = (self.syntax_for(rows.legend())?, &mut out);
        let (renderer, mut document, mut buffer) = (Renderer::new(&syntax), Document::new(&syntax, out), Vec::new());
        for range in chunks(rows.len(), CHUNK_BYTES / (4 * self.variables + 1)) {
            document.append(renderer.render(rows, range.clone(), &mut buffer), range.len())?;
        }
        Ok(document.finish(cut)?)
    }

    /// Writes a list of vectors, in its order.
    ///
    /// # Errors
    /// If a write fails.
    pub fn monomials(&self, monomials: &Monomials, mut out: impl Write) -> Result<(), WriteError> {
        self.monomials_to(monomials, &mut out)
    }

    fn monomials_to(&self, monomials: &Monomials, out: &mut dyn Write) -> Result<(), WriteError> {
        let mut syntax = self.syntax(monomials.variables(), || largest_exponent(monomials))?;
        if matches!(&self.style, Style::Generators(dialect) if dialect.format == Format::Text) && monomials.len() > 1 {
            syntax.empty_row = "1".into();
        }

        write_each(&syntax, monomials.iter(), out, |text, monomial| {
            let has_zeros = syntax.is_dense || self.zero_powers;
            syntax.entry.push_all(text, &syntax.joint, monomial.powers(), has_zeros.then_some(self.variables));
        })
    }

    /// Writes a list of ideals, each given by its generators. To a writer of [`components`](Self::components),
    /// a list of irreducible ideals is a decomposition.
    ///
    /// # Errors
    /// If a write fails, or it is no decomposition and the format is `rows` or `csv`, which have no such lists.
    pub fn ideals<'a>(
        &self,
        ideals: impl Iterator<Item = &'a Monomials> + Clone,
        mut out: impl Write,
    ) -> Result<(), WriteError> {
        let dialect = self.dialect()?;
        ideals.clone().try_for_each(|ideal| self.expect_variables(ideal.variables()))?;
        if matches!(self.style, Style::Components(_)) && ideals.clone().all(crate::read::is_irreducible) {
            let mut components = Monomials::new(self.variables);
            ideals.for_each(|ideal| components.push(ideal.iter().flat_map(Monomial::powers)));
            return self.monomials(&components, out);
        }
        let ring = self.ring(dialect, || ideals.clone().filter_map(largest_exponent).max());
        let (mut syntax, mut brackets) = (dialect.ideals(&ring), ["", ""]);
        match dialect.format {
            Format::Rows | Format::Csv => return Err(unsupported(dialect.format, "a list of ideals")),
            Format::FourTiTwo if ideals.clone().next().is_none() => {
                return Ok(out.write_all(self.ring_alone().as_bytes())?);
            }
            Format::FourTiTwo => return ideals.into_iter().try_for_each(|ideal| self.monomials(ideal, &mut out)),
            Format::Json => (syntax, brackets) = (dialect.monomials(&ring, "ideals"), ["[", "]"]),
            _ => {}
        }
        write_each(&syntax, ideals, &mut out, |text, ideal| {
            for generator in ideal.iter() {
                text.extend_from_slice(brackets[0].as_bytes());
                let start = text.len();
                syntax.entry.push_all(
                    text,
                    dialect.times(),
                    generator.powers(),
                    syntax.is_dense.then_some(self.variables),
                );
                if text.len() > start {
                    text.truncate(text.len() - dialect.times().len());
                } else if !syntax.is_dense {
                    text.extend_from_slice(dialect.one().as_bytes());
                }
                text.extend(brackets[1].bytes().chain(syntax.joint.bytes()));
            }
        })
    }

    /// Writes a polynomial. In a matrix, each row is a coefficient and then the exponents.
    ///
    /// # Errors
    /// If a write fails, or the format is `monos` or `newmonos`, which have no polynomials.
    pub fn polynomial(&self, polynomial: &Polynomial, mut out: impl Write) -> Result<(), WriteError> {
        let dialect = self.dialect()?;
        self.expect_variables(polynomial.monomials().variables())?;
        let ring = self.ring(dialect, || largest_exponent(polynomial.monomials()));
        let is_written = polynomial::write(dialect, &ring, polynomial, &mut out)?;
        if is_written { Ok(()) } else { Err(unsupported(dialect.format, "a polynomial")) }
    }
}

type MakeSink<'a> = dyn Fn() -> Box<dyn FnMut(&Rows) -> ControlFlow<()> + 'a> + Sync + 'a;

fn largest_exponent(monomials: &Monomials) -> Option<BigUint> {
    monomials.iter().flat_map(Monomial::powers).map(|(_, exponent)| exponent).max()
}

fn chunks(rows: usize, step: usize) -> impl Iterator<Item = Range<usize>> {
    (0..rows).step_by(step.max(1)).map(move |start| start..rows.min(start.saturating_add(step.max(1))))
}

fn unsupported(format: impl std::fmt::Display, what: &str) -> WriteError {
    monideal::Error::Argument(format!("the format {format} cannot hold {what}")).into()
}

fn write_each<T>(
    syntax: &Syntax,
    items: impl Iterator<Item = T>,
    out: &mut dyn Write,
    entries: impl Fn(&mut Vec<u8>, T),
) -> Result<(), WriteError> {
    let (mut document, mut text, mut rows) = (Document::new(syntax, out), Vec::new(), 0);
    for item in items {
        syntax.push_row(&mut text, |text| entries(text, item));
        rows += 1;
        if text.len() > CHUNK_BYTES {
            document.append(&text, std::mem::take(&mut rows))?;
            text.clear();
        }
    }
    document.append(&text, rows)?;
    Ok(document.finish(None)?)
}
