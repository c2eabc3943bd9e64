//! The list of commands, with their help.

use std::ffi::OsString;
use std::io::Write;

use clap::{CommandFactory, Parser};
use monideal::Ideal;

use crate::commands::{
    betti, bounds, components, cones, generate, hilbert, ideal, invariants, pairs, powers, probability, regions, show,
    transversals, verify,
};
use crate::flags::destination::Destination;
use crate::overview;
use crate::packages::Package;
use crate::process::failure::Done;

// A doc comment on a struct of flags would replace the summary of each command that has it, so they have plain ones.

/// The end of a command's help. A test runs each of these lines.
macro_rules! examples {
    ($($line:literal),+) => {
        concat!("Examples:", $("\n  ", $line),+)
    };
}

/// Irreducible decomposition of monomial ideals, minimal hitting sets, and local upper bounds
///
/// A command reads FILE or standard input, and detects its format. Results go to standard output, and all else to
/// standard error. Exit codes: 0 done, 1 a failed run or check, 2 bad input or usage.
/// MONIDEAL_SIMD=portable|avx2|avx512 forces a vector back end.
#[derive(Parser)]
#[command(name = "monideal", version, max_term_width = 120, defer = true)]
#[command(after_help = examples!("echo 'x^4, y^4, x^3*y^2*z^2, x*y^3*z^2, x^2*y*z^3' | monideal decompose", "monideal help decompose"))]
pub(crate) enum Command {
    /// List the irreducible components
    #[command(after_help = examples!("echo 'x^2, x*y' | monideal decompose", "monideal generate generic -n 8 -p 100 | monideal decompose --count"))]
    Decompose(components::Decompose),
    /// List the generators of the Alexander dual
    #[command(after_help = examples!("echo 'x^2, x*y' | monideal dual --at 'x^3*y'"))]
    Dual(components::Dual),
    /// List the associated primes
    #[command(after_help = examples!("echo 'x^2, x*y' | monideal primes --minimal"))]
    Primes(components::Primes),
    /// List the primary components
    #[command(after_help = examples!("echo 'x^3, x^2*y, x*y^2' | monideal primary"))]
    Primary(invariants::Computation),
    /// List the maximal standard monomials
    #[command(after_help = examples!("echo 'x^3, x*y, y^2' | monideal socle"))]
    Socle(components::Enumeration),
    /// Find a component of the largest or least weight
    #[command(after_help = examples!("echo 'x^3, x*y, y^2' | monideal optimize --weights 1,5"))]
    Optimize(invariants::Optimize),
    /// List the standard pairs, each as a monomial and its free variables
    #[command(after_help = examples!("echo 'x^2, x*y' | monideal standard-pairs"))]
    StandardPairs(cones::Cones),
    /// List a Stanley decomposition, each part as a monomial and its free variables
    #[command(after_help = examples!("echo 'x*y, x*z' | monideal stanley"))]
    Stanley(cones::Cones),
    /// Check a decomposition from any program, with code that shares nothing with the engine
    #[command(after_help = examples!("echo 'x^2, x*y' > ideal.txt; monideal decompose ideal.txt | monideal verify ideal.txt -"))]
    Verify(verify::Verify),
    /// Print the dimension of the quotient ring, which is -1 for the unit ideal
    #[command(after_help = examples!("echo 'x*y, x*z' | monideal dimension"))]
    Dimension(invariants::Dimension),
    /// Print the degree of the quotient ring
    #[command(after_help = examples!("echo 'x^3, x*y, y^2' | monideal degree"))]
    Degree(invariants::Number),
    /// Print the numerator of the Hilbert series, or the Hilbert function or polynomial
    #[command(after_help = examples!("echo 'x^2, x*y' | monideal hilbert", "echo 'x^2, x*y' | monideal hilbert --multigraded --to m2", "echo 'x^2, x*y' | monideal hilbert --degrees 2,3 --reduced"))]
    Hilbert(hilbert::Hilbert),
    /// Print the Betti table of the quotient ring S/I
    #[command(after_help = examples!("echo 'a*b, b*c, c*d, d*e, e*a' | monideal betti", "echo 'x^2, x*y' | monideal betti --multigraded --characteristic 2"))]
    Betti(betti::Betti),
    /// Print the regularity of the quotient ring S/I; Macaulay2's `regularity I` is one more
    #[command(after_help = examples!("echo 'a*b, b*c, c*d, d*e, e*a' | monideal regularity", "printf 'Dhc\\nD~{\\n' | monideal regularity --each"))]
    Regularity(betti::Regularity),
    /// Print the depth of the quotient ring S/I: the number of variables less its projective dimension
    #[command(after_help = examples!("echo 'a*b, b*c, c*d, d*e, e*a' | monideal depth"))]
    Depth(betti::OverField),
    /// Print the Euler characteristic of the complex whose facets are the complements of the generators
    #[command(after_help = examples!("echo 'x*y, y*z, x*z' | monideal euler"))]
    Euler(invariants::Number),
    /// Print the largest integer that is no sum of the numbers; three or more very large ones need 4ti2
    #[command(after_help = examples!("monideal frobenius 6 9 20"))]
    Frobenius(invariants::Frobenius),
    /// List the minimal generators
    #[command(after_help = examples!("echo 'x^2, x^3*y, y' | monideal minimize"))]
    Minimize(invariants::Computation),
    /// List the generators of the radical
    #[command(after_help = examples!("echo 'x^2*y, z^3' | monideal radical"))]
    Radical(invariants::Computation),
    /// List the generators of the intersection of ideals, or of the components of a decomposition
    #[command(after_help = examples!("echo '<x^2, y>, <x>' | monideal intersect"))]
    Intersect(ideal::Intersect),
    /// List the generators of the quotient I : J
    #[command(after_help = examples!("echo 'x^3, x*y^2' > ideal.txt; echo 'x, y' | monideal quotient ideal.txt -"))]
    Quotient(pairs::OfTwo),
    /// List the generators of the saturation of I by J: the union of all I : J^k
    #[command(after_help = examples!("echo 'x^3, x*y^2' > ideal.txt; echo 'x, y' | monideal saturate ideal.txt -"))]
    Saturate(pairs::OfTwo),
    /// Print whether I contains J, as yes or no
    #[command(after_help = examples!("echo 'x^3, x*y^2' > ideal.txt; echo 'x^2*y^2' | monideal contains ideal.txt -"))]
    Contains(pairs::Contains),
    /// List the generators of a power, or of a symbolic power
    #[command(after_help = examples!("echo 'x*y, y*z, x*z' | monideal power 2 --symbolic"))]
    Power(powers::Power),
    /// List the generators of the join of two ideals, in characteristic 0
    #[command(after_help = examples!("echo 'x^2, y' > ideal.txt; echo 'x^3, y^2' | monideal join ideal.txt -"))]
    Join(pairs::OfTwo),
    /// List the generators of the join of K copies, in characteristic 0
    #[command(after_help = examples!("echo 'a*b, b*c, c*d, d*e, e*a' | monideal secant 2"))]
    Secant(powers::Secant),
    /// List the minimal hitting sets, or the minimal cut sets of a fault tree
    #[command(after_help = examples!("printf '1 2\\n2 3\\n' | monideal transversals --max-size 1", "printf '1 2\\n2 3\\n' | monideal transversals --smallest-first --limit 10"))]
    Transversals(transversals::Transversals),
    /// Print the probability of a fault tree or a formula, or that each set is hit
    #[command(after_help = examples!("printf 'a .1\\nb .2\\n' > p; echo 'a & b' | monideal probability --probabilities p"))]
    Probability(probability::Probability),
    /// List the local upper bounds of points
    #[command(after_help = examples!("printf '1,2\\n2,1\\n' | monideal bounds --reference 3,3", "printf 'cost,gain\\n1,2\\n2,5\\n' | monideal bounds --maximize=gain"))]
    Bounds(bounds::Bounds),
    /// List disjoint boxes that fill what no point dominates. A line is the lower corner, then the upper
    #[command(after_help = examples!("printf '1,2\\n2,1\\n' | monideal boxes --reference 3,3", "printf '1,2\\n2,1\\n' | monideal boxes --maximize --reference 0,0 --dominated"))]
    Boxes(regions::Boxes),
    /// Print the volume of what the points dominate
    #[command(after_help = examples!("printf '1,2\\n2,1\\n' | monideal hypervolume --reference 3,3", "printf '1 2\\n\\n2 1.5\\n' | monideal hypervolume --reference 3,3 --fronts"))]
    Hypervolume(regions::Hypervolume),
    /// Show how the input is read, and what kind of ideal it is
    #[command(after_help = examples!("echo 'x^2, x*y' | monideal info"))]
    Info(ideal::Info),
    /// Write an ideal, a list of ideals or the folder of a run in another format
    #[command(after_help = examples!("echo 'x^2, x*y' | monideal convert --to singular"))]
    Convert(ideal::Convert),
    /// Draw the staircase as SVG
    #[command(after_help = examples!("echo 'x^4, x^2*y, y^3' | monideal plot -o staircase.svg", "echo 'x^3, y*w, z^2, x*y*z' | monideal plot --axes x,y,z --at w -o slice.svg"))]
    Plot(show::Plot),
    /// Show the steps of one of the paper's algorithms
    #[command(after_help = examples!("echo 'x^4, y^4, x^3*y^2*z^2, x*y^3*z^2, x^2*y*z^3' | monideal explain --algorithm recursive"))]
    Explain(show::Explain),
    /// Make a seeded ideal
    #[command(after_help = examples!("monideal generate generic -n 3 -p 5 --seed 7"))]
    Generate(generate::Generate),
    /// Print the package for Macaulay2, or the library for Singular
    #[command(subcommand, after_help = examples!("monideal package macaulay2 > Monideal.m2", "monideal package singular > monideal.lib"))]
    Package(Package),
    /// Take Frobby's command line; `monideal frobby help` lists its actions
    #[command(disable_help_flag = true, after_help = examples!("echo 'vars x, y; [x^2, x*y];' | monideal frobby irrdecom -canon"))]
    Frobby {
        /// The action and its options
        #[arg(value_name = "ACTION", trailing_var_arg = true, allow_hyphen_values = true)]
        arguments: Vec<OsString>,
    },
    /// Print the completions for a shell
    #[command(after_help = examples!("monideal completions bash > monideal.bash"))]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    #[command(after_help = examples!("monideal man > monideal.1"))]
    Man,
}

impl Command {
    /// Prints help or an error, and exits, unless the arguments are a command. Only then is the overview made.
    pub(crate) fn of(arguments: &[OsString]) -> Self {
        Self::try_parse_from(arguments).unwrap_or_else(|plain| {
            overview::grouped(Self::command()).try_get_matches_from(arguments).err().unwrap_or(plain).exit()
        })
    }

    pub(crate) fn run(self) -> Done {
        match self {
            Self::Decompose(command) => command.run(),
            Self::Dual(command) => command.run(),
            Self::Primes(command) => command.run(),
            Self::Primary(command) => command.primary(),
            Self::Socle(command) => components::socle(&command),
            Self::Dimension(command) => command.run(),
            Self::Degree(command) => command.degree(),
            Self::Hilbert(command) => command.run(),
            Self::Euler(command) => command.euler(),
            Self::Betti(command) => command.run(),
            Self::Regularity(command) => command.run(),
            Self::Depth(command) => command.depth(),
            Self::Optimize(command) => command.run(),
            Self::Minimize(command) => command.derive(|ideal, _| Ok(ideal.clone())),
            Self::Radical(command) => command.derive(Ideal::try_radical),
            Self::Intersect(command) => command.run(),
            Self::Power(command) => command.run(),
            Self::Join(command) => command.join(),
            Self::Quotient(command) => command.run(Ideal::quotient),
            Self::Saturate(command) => command.run(Ideal::saturation),
            Self::Contains(command) => command.run(),
            Self::Secant(command) => command.run(),
            Self::StandardPairs(command) => command.run(|ideal, options, visit| ideal.standard_pairs(options, visit)),
            Self::Stanley(command) => command.run(|ideal, options, visit| ideal.stanley_decomposition(options, visit)),
            Self::Package(command) => command.run(),
            Self::Convert(command) => command.run(),
            Self::Info(command) => command.run(),
            Self::Generate(command) => command.run(),
            Self::Verify(command) => command.run(),
            Self::Transversals(command) => command.run(),
            Self::Probability(command) => command.run(),
            Self::Bounds(command) => command.run(),
            Self::Boxes(command) => command.run(),
            Self::Hypervolume(command) => command.run(),
            Self::Frobenius(command) => command.run(),
            Self::Explain(command) => command.run(),
            Self::Plot(command) => command.run(),
            Self::Frobby { arguments } => crate::frobby::run(&arguments),
            Self::Completions { shell } => print(|text| {
                clap_complete::generate(shell, &mut Self::command(), "monideal", text);
                Ok(())
            }),
            Self::Man => print(manual_page),
        }
    }
}

/// Whether the command that `arguments` name has this flag.
pub(crate) fn has_flag(arguments: &[OsString], flag: &str) -> bool {
    let mut all = Command::command();
    all.build();
    let command = arguments.get(1).and_then(|name| all.find_subcommand(name));
    command.is_some_and(|command| command.get_arguments().any(|argument| argument.get_long() == Some(flag)))
}

fn print(make: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> Done {
    let mut text = Vec::new();
    make(&mut text)?;
    Destination::STANDARD_OUTPUT.write(|out| Ok(out.write_all(&text)?))
}

/// One page, with a section for each command.
fn manual_page(text: &mut Vec<u8>) -> std::io::Result<()> {
    let mut all = Command::command().disable_help_subcommand(true);
    all.build();
    let page = clap_mangen::Man::new(all.clone());
    page.render_title(text)?;
    page.render_name_section(text)?;
    page.render_synopsis_section(text)?;
    page.render_description_section(text)?;
    for command in all.get_subcommands_mut() {
        let help = command.clone().term_width(76).render_long_help().to_string();
        let lines: String = help
            .lines()
            .map(|line| format!("\\&{}\n", line.replace('\\', "\\e").replace('-', "\\-").replace('\'', "\\(aq")))
            .collect();
        write!(text, ".SH \"MONIDEAL {}\"\n.nf\n{lines}.fi\n", command.get_name().to_uppercase())?;
    }
    Ok(())
}
