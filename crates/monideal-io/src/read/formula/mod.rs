//! Formulas and fault trees. `text` and `open_psa` each fill a `model`, which resolves its names.

mod model;
mod open_psa;
mod text;

use monideal::{Formula, Monomials};

use super::decode::decode;
use super::error::{ReadError, quoted};
use super::kind::foreign::is_open_psa;
use crate::read::advice::{Notes, Remedy, advice};
use crate::{Input, SetFormat, SetReader};
use model::Definitions;

/// What has minimal solutions: a family of sets, or a formula.
#[derive(Clone, Debug)]
pub enum Logic {
    /// Each must be hit.
    Sets(Monomials),
    /// Its elements are the input's variables.
    Formula(Formula),
}

impl Logic {
    /// For sets, "each is hit".
    pub fn into_formula(self) -> Formula {
        match self {
            Self::Sets(sets) => Formula::of_sets(&sets),
            Self::Formula(formula) => formula,
        }
    }
}

/// A family of sets or a formula, with any probabilities that its files have.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Model {
    /// The sets or the formula.
    pub logic: Logic,
    /// For each element that the files speak of, its probability or why that cannot be used.
    probabilities: Vec<Option<Result<f64, ReadError>>>,
}

impl Input<Model> {
    /// The probability that the files give an element.
    ///
    /// # Errors
    /// If they give none, or none that is a number.
    ///
    /// # Panics
    /// If there is no such element.
    pub fn probability(&self, element: usize) -> Result<f64, ReadError> {
        let missing =
            || lacking_probability(format!("the element {} has no probability", quoted(&self.variables[element])));
        self.value.probabilities.get(element).cloned().flatten().unwrap_or_else(|| Err(missing()))
    }
}

fn lacking_probability(message: String) -> ReadError {
    ReadError::new(message).help(advice!["give it a number with ", Remedy::Probabilities])
}

impl SetReader {
    /// Reads sets as [`sets`](Self::sets) does, or a formula, or a fault tree in Open-PSA's XML.
    /// Only that may come in several files; [`ReadError::file`] tells which is at fault.
    ///
    /// ```
    /// let input = monideal_io::SetReader::default().model(&[b"pump & (valve | fuse)"])?;
    /// assert_eq!(input.variables, ["fuse", "pump", "valve"]);
    /// assert_eq!(input.value.logic.into_formula().probability(&[0.5; 3], &Default::default())?, 0.375);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`sets`](Self::sets), and if a formula is not monotone, has a cycle or an undefined gate, or has no one top.
    pub fn model(&self, files: &[&[u8]]) -> Result<Input<Model>, ReadError> {
        let mut notes = Vec::new();
        let decoded = files
            .iter()
            .enumerate()
            .map(|(file, bytes)| decode(bytes, &mut notes).map_err(|error| error.in_file(file)));
        let texts = decoded.collect::<Result<Vec<_>, _>>()?;
        let is_tree = |text: &str| self.format.map_or_else(|| is_open_psa(text), |format| format == SetFormat::OpenPsa);
        let mut definitions = Definitions::default();
        match &texts[..] {
            [text] if !is_tree(text) => {
                if !self.format.map_or_else(|| text::looks_like_formula(text), |format| format == SetFormat::Formula) {
                    return self.model_of_sets(text, notes);
                }
                definitions = text::read(text).map_err(|fault| fault.locate(text))?;
            }
            _ => {
                for (file, text) in texts.iter().enumerate() {
                    if !is_tree(text) {
                        return Err(ReadError::new("only a fault tree in Open-PSA's XML can come in several files")
                            .in_file(file));
                    }
                    open_psa::read(text, file, &mut definitions).map_err(|fault| fault.locate(text).in_file(file))?;
                }
            }
        }
        let located =
            |(file, fault): model::Failed| fault.locate(texts.get(file).map_or("", |text| text)).in_file(file);
        let (elements, model) = definitions.resolve(self.top.as_deref(), &mut notes).map_err(located)?;
        Ok(Input::new(elements, model, notes).with_note_on_spellings())
    }

    fn model_of_sets(&self, text: &str, notes: Notes) -> Result<Input<Model>, ReadError> {
        if self.top.is_some() {
            return Err(ReadError::new("the input is a family of sets, which has no gates")
                .help(advice!["leave out ", Remedy::Top]));
        }
        self.sets_in(text, notes).map(Into::into)
    }
}

impl From<Input<Monomials>> for Input<Model> {
    fn from(Input { variables, value, advice, .. }: Input<Monomials>) -> Self {
        Self::new(variables, Model { logic: Logic::Sets(value), probabilities: Vec::new() }, advice)
    }
}
