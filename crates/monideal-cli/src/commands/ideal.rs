//! The commands about the ideal itself.

use std::path::PathBuf;

use monideal::{Ideal, Monomials};
use monideal_io::{Holds, Writer};

use crate::flags::destination::{Destination, Formatted};
use crate::flags::resources::Resources;
use crate::flags::source::{self, Reading, Source};
use crate::process::failure::Done;

#[derive(clap::Args)]
pub(crate) struct Rewrite {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    output: Formatted,
    #[command(flatten)]
    resources: Resources,
}

impl Rewrite {
    pub(crate) fn run(&self, change: impl FnOnce(Ideal) -> Ideal) -> Done {
        let (variables, ideal) = self.source.ideal(&self.resources.options())?;
        self.output.generators(&variables, change(ideal).generators())
    }

    pub(crate) fn convert(&self) -> Done {
        let (path, options) = (self.source.file.as_deref(), self.resources.options());
        if let Some((holds, input)) = source::folder(path)? {
            let make = if matches!(holds, Holds::Components(_)) { Writer::components } else { Writer::generators };
            return self.output.write(make, &input.variables, |writer, out| Ok(writer.monomials(&input.value, out)?));
        }
        let reader = self.source.reading.reader(path, &options)?;
        let input = source::read(path, |bytes| reader.ideals(bytes))?;
        if let [only] = &input.value[..] {
            return self.output.generators(&input.variables, only);
        }
        self.output
            .write(Writer::components, &input.variables, |writer, out| Ok(writer.ideals(input.value.iter(), out)?))
    }
}

#[derive(clap::Args)]
pub(crate) struct Intersect {
    /// Files with one ideal or several, or folders of runs; standard input if absent or `-`
    files: Vec<PathBuf>,
    /// Read each row or monomial as a component, as `decompose --to rows` and `--encode` write them
    #[arg(long)]
    components: bool,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    output: Formatted,
    #[command(flatten)]
    resources: Resources,
}

impl Intersect {
    pub(crate) fn run(&self) -> Done {
        let options = self.resources.options();
        let mut inputs: Vec<(Vec<String>, Ideal)> = Vec::new();
        for path in self.files.iter().map(|path| Some(path.as_path())).chain(self.files.is_empty().then_some(None)) {
            let reader = self.reading.reader(path, &options)?;
            let of_components = |input: monideal_io::Input<Monomials>| {
                Ideal::from_components(&input.value, &options).map(|ideal| (input.variables, ideal))
            };
            inputs.push(match source::folder(path)? {
                Some((holds, input)) if self.components || matches!(holds, Holds::Components(_)) => {
                    of_components(input)?
                }
                Some((_, input)) => (input.variables, Ideal::new(input.value)),
                None if self.components => of_components(source::read(path, |bytes| reader.components(bytes, true))?)?,
                None => {
                    let input = source::read(path, |bytes| reader.ideals(bytes))?;
                    let ideals: Vec<Ideal> = input.value.into_iter().map(Ideal::new).collect();
                    (input.variables.clone(), Ideal::intersection(input.variables.len(), &ideals, &options)?)
                }
            });
        }
        let (variables, ideals) =
            monideal_io::in_one_ring(inputs.iter().map(|(variables, ideal)| (&variables[..], ideal.generators())));
        let ideals: Vec<Ideal> = ideals.into_iter().map(Ideal::new).collect();
        self.output.generators(&variables, Ideal::intersection(variables.len(), &ideals, &options)?.generators())
    }
}

#[derive(clap::Args)]
pub(crate) struct Info {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    resources: Resources,
}

impl Info {
    pub(crate) fn run(&self) -> Done {
        let input = self.source.monomials(&self.resources.options())?;
        let (given, ideal) = (input.value.len(), Ideal::new(input.value));
        let answer = |holds: bool| if holds { "yes" } else { "no" }.to_string();
        let facts = [
            ("variables", format!("{} ({})", input.variables.len(), input.variables.join(", "))),
            ("generators given", given.to_string()),
            ("minimal generators", ideal.generators().len().to_string()),
            ("lcm", monideal_io::describe_monomial(&ideal.generators().lcm(), &input.variables)),
            ("squarefree", answer(ideal.is_squarefree())),
            ("generic", answer(ideal.is_generic())),
            ("artinian", answer(ideal.is_artinian())),
        ];
        self.destination.line(facts.map(|(name, value)| format!("{name}: {value}")).join("\n"))
    }
}
