//! Checking a decomposition.

use std::path::{Path, PathBuf};

use monideal::{BigUint, Flaw, Monomials};

use crate::destination::Destination;
use crate::failure::{Done, Failure};
use crate::resources::Resources;
use crate::source::{self, Reading, Source};
use crate::values;

#[derive(clap::Args)]
pub(crate) struct Verify {
    /// The ideal, or `-` for standard input
    ideal: PathBuf,
    /// Its components: a file, the folder of a run, or several that together are all
    #[arg(required = true)]
    decomposition: Vec<PathBuf>,
    /// The format of the decomposition [default: detected]
    #[arg(long, value_name = "FORMAT", value_parser = values::format(), help_heading = "Input")]
    components_from: Option<monideal_io::Format>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    resources: Resources,
}

/// The powers of a vector with `joint` between them, or `1`.
pub(crate) fn typed(exponents: &[BigUint], variables: &[String], joint: &str) -> String {
    let power = |(name, exponent): (&String, &BigUint)| {
        if *exponent == 1u32.into() { name.clone() } else { format!("{name}^{exponent}") }
    };
    let powers: Vec<String> =
        variables.iter().zip(exponents).filter(|(_, exponent)| **exponent != BigUint::ZERO).map(power).collect();
    if powers.is_empty() { "1".into() } else { powers.join(joint) }
}

impl Verify {
    pub(crate) fn run(self) -> Done {
        let options = self.resources.options();
        let ideal = Source { file: Some(self.ideal.clone()), reading: self.reading.clone() }.monomials()?;
        let check = |encoded: bool| -> Done<(Monomials, Option<Flaw>)> {
            let mut entries = Monomials::new(ideal.variables.len());
            self.decomposition
                .iter()
                .try_for_each(|path| self.read(path, &ideal.variables, encoded).map(|part| entries.append(&part)))?;
            let flaw = monideal::verify(&ideal.value, &entries, &options)?;
            Ok((entries, flaw))
        };
        let (mut entries, mut flaw) = check(false)?;
        // The list x, y is one component, or else the two components of (xy) encoded.
        if let Some(only) = entries.get(0).filter(|_| flaw.is_some() && entries.len() == 1) {
            let mut apart = Monomials::new(entries.variables());
            only.powers().for_each(|power| apart.push([power]));
            let is_typed = !self.decomposition[0].is_dir() && self.decomposition[0] != Path::new("-");
            if is_typed && monideal::verify(&ideal.value, &apart, &options)?.is_none() {
                (entries, flaw) = check(true)?;
            }
        }
        match flaw {
            None => Destination::STANDARD_OUTPUT
                .line(format_args!("ok: these are exactly the {} irreducible components", entries.len())),
            Some(flaw) => Err(Failure::Run(format!(
                "this is not the decomposition: {}",
                describe(&flaw, &entries, &ideal.variables)
            ))),
        }
    }

    fn read(&self, path: &Path, variables: &[String], encoded: bool) -> Done<Monomials> {
        match source::folder(Some(path))? {
            Some((_, input)) if input.variables == variables => Ok(input.value),
            Some(_) => Err(Failure::Input(format!("the folder {} has other variables than the ideal", path.display()))),
            None => {
                let reader = monideal_io::Reader::default().file_name(path).variables(variables)?;
                let reader = self.components_from.into_iter().fold(reader, monideal_io::Reader::format);
                Ok(source::read(Some(path), |bytes| reader.components(bytes, encoded))?.value)
            }
        }
    }
}

fn describe(flaw: &Flaw, entries: &Monomials, variables: &[String]) -> String {
    let component = |exponents: &[BigUint]| match typed(exponents, variables, ", ").as_str() {
        "1" => "<0>".into(),
        powers => format!("<{powers}>"),
    };
    let entry = |index: usize| {
        format!(
            "component {}, {},",
            index + 1,
            component(&entries.get(index).map(|entry| entry.to_vec()).unwrap_or_default())
        )
    };
    match flaw {
        Flaw::Repeated { first, second } => format!("{} repeats component {}", entry(*second), first + 1),
        Flaw::LacksGenerator { entry: index, generator } => {
            format!("{} does not contain the generator {}", entry(*index), typed(generator, variables, "*"))
        }
        Flaw::NotMinimal { entry: index, variable } => {
            format!("{} still contains the ideal with a higher power of {}", entry(*index), variables[*variable])
        }
        Flaw::Missing { component: missing, monomial } => format!(
            "the component {} is missing: {} is in all that are listed, but not in the ideal",
            component(missing),
            typed(monomial, variables, "*")
        ),
        other => format!("{other:?}"),
    }
}
