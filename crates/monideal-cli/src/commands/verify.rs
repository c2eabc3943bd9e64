//! Checking a decomposition.

use std::path::{Path, PathBuf};

use monideal::Monomials;
use monideal_io::Reader;

use crate::flags::destination::Destination;
use crate::flags::resources::Resources;
use crate::flags::source::{self, Reading, Source};
use crate::flags::values;
use crate::process::failure::{Done, Failure, note};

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

impl Verify {
    pub(crate) fn run(self) -> Done {
        let options = self.resources.options();
        let ideal = Source { file: Some(self.ideal.clone()), reading: self.reading.clone() }.monomials(&options)?;
        let (mut entries, mut as_encoded) = (Monomials::new(ideal.variables.len()), None);
        for path in &self.decomposition {
            let (part, other_reading) = self.read(path, &ideal.variables)?;
            entries.append(&part);
            as_encoded = other_reading.filter(|_| self.decomposition.len() == 1);
        }
        let mut flaw = monideal::verify(&ideal.value, &entries, &options)?;
        if let Some(encoded) = as_encoded.filter(|_| flaw.is_some())
            && monideal::verify(&ideal.value, &encoded, &options)?.is_none()
        {
            note("the list was read as encoded: each monomial is one component");
            (entries, flaw) = (encoded, None);
        }
        match flaw {
            None => Destination::STANDARD_OUTPUT.line(match entries.len() {
                1 => "ok: this is exactly the 1 irreducible component".into(),
                count => format!("ok: these are exactly the {count} irreducible components"),
            }),
            Some(flaw) => Err(Failure::Run(format!(
                "this is not the decomposition: {}",
                monideal_io::describe_flaw(&flaw, &entries, &ideal.variables)
            ))),
        }
    }

    /// The components, and those of another reading: `x, y` is one component, or else the two of (xy) encoded.
    fn read(&self, path: &Path, variables: &[String]) -> Done<(Monomials, Option<Monomials>)> {
        if let Some((_, input)) = source::folder(Some(path))? {
            let foreign =
                || Failure::Input(format!("the folder {} has other variables than the ideal", path.display()));
            return if input.variables == variables { Ok((input.value, None)) } else { Err(foreign()) };
        }
        let reader = self
            .components_from
            .into_iter()
            .fold(Reader::default().file_name(path).variables(variables)?, Reader::format);
        let mut as_encoded = None;
        let listed = source::read(Some(path), |bytes| {
            let listed = reader.components(bytes, false)?;
            // Angle brackets hold a component, except around the 1 of an encoded zero ideal.
            if listed.value.is_empty() || (listed.value.len() == 1 && !bytes.contains(&b'<')) {
                as_encoded = Some(reader.components(bytes, true)?.value);
            }
            Ok(listed)
        })?;
        Ok((listed.value, as_encoded))
    }
}
