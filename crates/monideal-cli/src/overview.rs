//! The first page of help, on which each reader finds their commands under one heading.

use std::fmt::Write;

const GROUPS: [(&str, &[&str]); 7] = [
    (
        "Monomial ideals: decompositions",
        &["decompose", "dual", "primes", "primary", "socle", "optimize", "standard-pairs", "stanley", "verify"],
    ),
    ("Monomial ideals: invariants", &["dimension", "degree", "hilbert", "euler", "frobenius"]),
    ("Monomial ideals: new from old", &["minimize", "radical", "intersect", "power", "join", "secant"]),
    ("Hitting sets", &["transversals"]),
    ("Pareto fronts", &["bounds", "boxes", "hypervolume"]),
    ("Looking at an ideal", &["info", "convert", "plot", "explain", "generate"]),
    ("Other programs, and help", &["package", "frobby", "completions", "man", "help"]),
];

/// The same command, with its subcommands listed in groups.
pub(crate) fn grouped(mut command: clap::Command) -> clap::Command {
    command.build();
    let (heading, literal) = (command.get_styles().get_header(), command.get_styles().get_literal());
    let width = command.get_subcommands().map(|command| command.get_name().len()).max().unwrap_or(0);
    let mut template = String::from("{about-with-newline}\n{usage-heading} {usage}\n");
    for (title, names) in GROUPS {
        _ = writeln!(template, "\n{heading}{title}:{heading:#}");
        for member in names.iter().filter_map(|name| command.find_subcommand(name)) {
            let (name, about) = (member.get_name(), member.get_about().cloned().unwrap_or_default());
            _ = writeln!(template, "  {literal}{name:width$}{literal:#}  {about}");
        }
    }
    _ = write!(template, "\n{heading}Options:{heading:#}\n{{options}}{{after-help}}");
    command.help_template(template)
}
