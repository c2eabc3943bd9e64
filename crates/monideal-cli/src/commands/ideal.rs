//! The commands about the ideal itself.

use std::path::PathBuf;

use monideal::{Ideal, Monomials, Options};
use monideal_io::{Holds, PolynomialRing};

use crate::flags::destination::{Destination, Formatted};
use crate::flags::each::Each;
use crate::flags::resources::Resources;
use crate::flags::source::{self, Reading, Source};
use crate::process::failure::Done;

#[derive(clap::Args)]
pub(crate) struct Convert {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    each: Each,
    #[command(flatten)]
    output: Formatted,
    #[command(flatten)]
    resources: Resources,
}

impl Convert {
    pub(crate) fn run(&self) -> Done {
        let (path, options, output) = (self.source.file.as_deref(), self.resources.options(), &self.output);
        let style = output.style(&self.each)?;
        if self.each.is_set {
            return self.each.run(&self.source, &output.destination, &options, &|input, _, out| {
                style.ideal(&input.ring(), &input.value, out)
            });
        } else if let Some((holds, input)) = source::folder(path)? {
            let ring = input.ring();
            let are_components = matches!(holds, Holds::Components(_));
            let writer = if are_components { style.components_in(&ring) } else { style.generators_in(&ring) };
            return output.write(|style, out| style.list(&writer, &ring, &input.value, out));
        }
        let reader = self.source.reading.reader(path, &options)?;
        let input = source::read(path, |bytes| reader.ideals(bytes))?;
        let (ring, ideals): (_, Vec<&Monomials>) = (input.ring(), input.value.iter().collect());
        output.write(|style, out| match ideals[..] {
            [only] => style.ideal(&ring, only, out),
            _ => style.ideals(&style.components_in(&ring), &ring, &ideals, out),
        })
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
        let mut inputs: Vec<(PolynomialRing, Ideal)> = Vec::new();
        for path in self.files.iter().map(|path| Some(path.as_path())).chain(self.files.is_empty().then_some(None)) {
            let reader = self.reading.reader(path, &options)?;
            let of_components = |input: monideal_io::Input<Monomials>| {
                Ideal::from_components(&input.value, &options).map(|ideal| (input.ring(), ideal))
            };
            inputs.push(match source::folder(path)? {
                Some((holds, input)) if self.components || matches!(holds, Holds::Components(_)) => {
                    of_components(input)?
                }
                Some((_, input)) => (input.ring(), Ideal::try_new(input.value, &options)?),
                None if self.components => of_components(source::read(path, |bytes| reader.components(bytes, true))?)?,
                None => {
                    let input = source::read(path, |bytes| reader.ideals(bytes))?;
                    let ring = input.ring();
                    let ideal = intersection(&ring, input.value, &options)?;
                    (ring, ideal)
                }
            });
        }
        let lists: Vec<_> = inputs.iter().map(|(ring, ideal)| (ring, ideal.generators())).collect();
        let (ring, lists) = PolynomialRing::of_all(&lists)?;
        self.output.write(|style, out| style.ideal(&ring, intersection(&ring, lists, &options)?.generators(), out))
    }
}

fn intersection(ring: &PolynomialRing, lists: Vec<Monomials>, options: &Options) -> monideal::Result<Ideal> {
    let ideals: Vec<Ideal> = lists.into_iter().map(|list| Ideal::try_new(list, options)).collect::<Result<_, _>>()?;
    Ideal::intersection(ring.variables.len(), &ideals, options)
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
        let options = self.resources.options();
        let input = self.source.monomials(&options)?;
        let (given, ideal) = (input.value.len(), Ideal::try_new(input.value, &options)?);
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
