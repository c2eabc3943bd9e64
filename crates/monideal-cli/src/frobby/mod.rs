//! Frobby's command line, as a thin layer over the library. What it does was learnt by running Frobby 0.9.5.

mod analyze;
mod listed;
mod options;
mod streams;
mod transform;

use std::ffi::OsString;
use std::io::{BufWriter, Write};

use monideal::{Arrange, BigInt, Ideal, Monomial, Monomials, Objective, Options, Search};

use crate::commands::invariants::dimension;
use crate::flags::destination::Destination;
use crate::process::failure::{Done, Failure, note};
use listed::Listed;
use options::Settings;
use streams::Streams;

/// Frobby exits with 1 on any error.
pub(crate) fn run(arguments: &[OsString]) -> Done {
    act(arguments).map_err(|failure| match failure {
        Failure::Input(message) => Failure::Run(message),
        other => other,
    })
}

fn act(arguments: &[OsString]) -> Done {
    let arguments: Vec<String> = arguments.iter().map(|argument| argument.to_string_lossy().into()).collect();
    let Some(action) = options::action(arguments.first().map_or("help", String::as_str))? else {
        let topic = arguments.get(1).filter(|&topic| topic != "io").map(|topic| options::action(topic)).transpose()?;
        return Destination::STANDARD_OUTPUT.line(options::help(topic.flatten()));
    };
    let settings = &Settings::parse(action, &arguments[1..])?;
    let run = Run { settings, streams: &Streams::open(settings)?, options: Options::default() };
    Destination::STANDARD_OUTPUT.write(|out| {
        let out = &mut BufWriter::with_capacity(1 << 16, out);
        match action.name {
            "alexdual" => run.alexdual(out),
            "analyze" => analyze::run(settings, run.streams, &run.options, out),
            "assoprimes" => run.encoded(Search::associated_primes, out),
            "dimension" => Ok(writeln!(
                out,
                "{}",
                dimension(&run.streams.only()?.generators, settings.is_on("codim"), &run.options)?
            )?),
            "euler" => run.euler(out),
            "hilbert" => run.hilbert(out),
            "intersection" => run.intersection(out),
            "irrdecom" if settings.is_on("encode") => run.encoded(Search::components, out),
            "irrdecom" => run.irrdecom(out),
            "maxstandard" => run.maxstandard(out),
            "optimize" => run.optimize(out),
            "primdecom" => run.primdecom(out),
            _ => transform::run(settings, run.streams, &run.options, out),
        }?;
        Ok(out.flush()?)
    })
}

struct Run<'a> {
    settings: &'a Settings,
    streams: &'a Streams,
    options: Options,
}

impl Run<'_> {
    fn is_canonical(&self) -> bool {
        self.settings.is_on("canon")
    }

    /// The ideal in the ring of the result.
    fn arranged(&self, listed: Listed, has_vector: bool) -> Done<(Vec<String>, Ideal)> {
        if !self.is_canonical() || listed.names.is_sorted() {
            return Ok((listed.names, Ideal::try_new(listed.generators, &self.options)?));
        }
        let Listed { names, generators } = listed.with_variables(&listed.canonical_order());
        if has_vector {
            note(format_args!(
                "as in Frobby, -canon applies the entries that follow the ideal to the sorted variables: {}",
                names.join(", ")
            ));
        }
        Ok((names, Ideal::try_new(generators, &self.options)?))
    }

    fn ideal(&self) -> Done<(Vec<String>, Ideal)> {
        self.arranged(self.streams.only()?, false)
    }

    fn encoded(&self, search: fn(&Ideal) -> Search, out: &mut (impl Write + Send)) -> Done {
        let (names, ideal) = self.ideal()?;
        self.streams.search(&names, &search(&ideal), self.is_canonical(), out)
    }

    fn alexdual(&self, out: &mut (impl Write + Send)) -> Done {
        let single = self.streams.single()?;
        let point = self.streams.point(&single)?;
        let (names, ideal) = self.arranged(single.ideal, point.is_some())?;
        self.streams.search(&names, &Search::alexander_dual(&ideal, point.as_deref())?, self.is_canonical(), out)
    }

    fn maxstandard(&self, out: &mut (impl Write + Send)) -> Done {
        if !self.settings.is_on("increment") {
            return self.encoded(Search::socle, out);
        }
        let (names, ideal) = self.ideal()?;
        let generators = Search::socle(&ideal).collect(&self.options)?.complete()?.to_monomials();
        self.streams.ideal(
            &transform::map_exponents(&Listed { names, generators }, |exponent| exponent + 1u32).sorted(),
            true,
            out,
        )
    }

    fn irrdecom(&self, out: &mut impl Write) -> Done {
        let (names, ideal) = self.ideal()?;
        let mut components = Search::components(&ideal).collect(&self.options)?.complete()?;
        if self.is_canonical() {
            components.sort();
        }
        let mut lists = self.streams.lists(out);
        for index in (0..components.len()).rev() {
            let mut generators = Monomials::new(names.len());
            components.powers(index).for_each(|power| generators.push([power]));
            lists.push(&names, &generators)?;
        }
        lists.finish(&names)
    }

    fn primdecom(&self, out: &mut impl Write) -> Done {
        let (names, ideal) = self.ideal()?;
        let mut irreducible = Search::components(&ideal).collect(&self.options)?.complete()?;
        irreducible.sort();
        // Frobby joins only neighbours in this order, so a prime can come more than once.
        let irreducible = irreducible.to_monomials();
        let prime = |component: &Monomial| component.powers().map(|(variable, _)| variable).collect::<Vec<_>>();
        let mut components = Vec::new();
        for run in Vec::from_iter(irreducible.iter()).chunk_by(|a, b| prime(a) == prime(b)) {
            let mut group = Monomials::new(names.len());
            run.iter().for_each(|component| group.push(component.powers()));
            let generators = Ideal::from_components(&group, &self.options)?.generators().clone();
            components.push(Listed { names: Vec::new(), generators });
        }
        components.arrange_with(Listed::canonical_cmp);
        let mut lists = self.streams.lists(out);
        components.iter().try_for_each(|component| lists.push(&names, &component.generators))?;
        lists.finish(&names)
    }

    fn euler(&self, out: &mut impl Write) -> Done {
        let mut listed = self.streams.only()?;
        if self.settings.is_on("swap01") {
            listed = transform::map_exponents(&listed, transform::swap_0_and_1);
        }
        let ideal = Ideal::try_new(listed.generators, &self.options)?;
        Ok(writeln!(out, "{}", ideal.euler_characteristic(&self.options)?)?)
    }

    fn hilbert(&self, out: &mut impl Write) -> Done {
        let (names, ideal) = self.ideal()?;
        match self.settings.is_on("univariate") {
            true => self.streams.polynomial(&["t".into()], &ideal.hilbert_numerator(&self.options)?, out),
            false => self.streams.polynomial(&names, &ideal.multigraded_hilbert_numerator(&self.options)?, out),
        }
    }

    fn intersection(&self, out: &mut impl Write) -> Done {
        let (mut ideals, ring) = self.streams.list()?;
        ideals.push(Listed::from_rows(ring, [Vec::new()]));
        let (names, lists) = monideal_io::in_one_ring(ideals.iter().map(|ideal| (&ideal.names[..], &ideal.generators)));
        let ideals: Vec<Ideal> =
            lists.into_iter().map(|list| Ideal::try_new(list, &self.options)).collect::<Result<_, _>>()?;
        let all = Listed {
            generators: Ideal::intersection(names.len(), &ideals, &self.options)?.generators().clone(),
            names,
        };
        self.streams.ideal(&all.with_variables(&all.canonical_order()).sorted(), false, out)
    }

    fn optimize(&self, out: &mut impl Write) -> Done {
        let single = self.streams.single()?;
        let mut weights = if single.trailer.is_empty() {
            vec![BigInt::from(1); single.ideal.names.len()]
        } else {
            streams::integers(&single)?
        };
        let (mut listed, mut subtracted) = (single.ideal, BigInt::ZERO);
        if self.settings.is_on("chopFirstAndSubtract") && !weights.is_empty() {
            (listed, subtracted) = (listed.with_variables(&Vec::from_iter(1..weights.len())), weights.remove(0));
        }
        let (names, ideal) = self.arranged(listed, !single.trailer.is_empty())?;
        let level = self.settings.number("displayLevel")?;
        let objective =
            if self.settings.is_on("minValue") { Objective::minimize(weights) } else { Objective::maximize(weights) };
        let search =
            if self.settings.is_on("maxStandard") { Search::socle(&ideal) } else { Search::components(&ideal) };
        let optimum = search.optimize(&if level > 1 { objective.all_solutions() } else { objective }, &self.options)?;
        if level > 0 {
            let generators = optimum
                .as_ref()
                .map_or_else(|| Monomials::new(names.len()), |optimum| optimum.solutions.to_monomials());
            self.streams.ideal(&Listed { names, generators }.sorted(), true, out)?;
        }
        match optimum {
            _ if !self.settings.is_on("displayValue") => Ok(()),
            Some(optimum) => Ok(writeln!(out, "{}", optimum.value - subtracted)?),
            None => Ok(writeln!(out, "no solution.")?),
        }
    }
}
