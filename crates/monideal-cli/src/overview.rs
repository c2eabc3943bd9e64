//! The first page of help, on which each reader finds their commands under one heading.

use std::fmt::Write;

/// Each heading, with the first command under it. The others follow in the order of their declaration.
const GROUPS: [(&str, &str); 7] = [
    ("Monomial ideals: decompositions", "decompose"),
    ("Monomial ideals: invariants", "dimension"),
    ("Monomial ideals: new from old", "minimize"),
    ("Hitting sets and fault trees", "transversals"),
    ("Pareto fronts", "bounds"),
    ("Looking at an ideal", "info"),
    ("Other programs, and help", "package"),
];

/// The same command, with its subcommands listed in groups.
pub(crate) fn grouped(mut command: clap::Command) -> clap::Command {
    command.build();
    let (heading, literal) = (command.get_styles().get_header(), command.get_styles().get_literal());
    let width = command.get_subcommands().map(|command| command.get_name().len()).max().unwrap_or(0);
    let mut template = String::from("{about-with-newline}\n{usage-heading} {usage}\n");
    for member in command.get_subcommands() {
        let (name, about) = (member.get_name(), member.get_about().cloned().unwrap_or_default());
        if let Some((title, _)) = GROUPS.iter().find(|(_, first)| *first == name) {
            _ = writeln!(template, "\n{heading}{title}:{heading:#}");
        }
        _ = writeln!(template, "  {literal}{name:width$}{literal:#}  {about}");
    }
    _ = write!(template, "\n{heading}Options:{heading:#}\n{{options}}{{after-help}}");
    command.help_template(template)
}
