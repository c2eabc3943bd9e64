//! Frobby's actions and options, and how its command line names them.

use std::collections::HashMap;

use crate::process::failure::{Done, Failure};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// `on` or `off`, and `on` if no value follows.
    Switch,
    Value,
}

/// An option with its default. One without help only tunes Frobby's algorithms, and is ignored.
struct Flag(&'static str, Kind, &'static str, &'static str);

const fn switch(name: &'static str, help: &'static str) -> Flag {
    Flag(name, Kind::Switch, "off", help)
}

const IFORMAT: Flag = Flag("iformat", Kind::Value, "autodetect", "the format of the input");
const OFORMAT: Flag = Flag("oformat", Kind::Value, "input", "the format of the result");
const CANON: Flag = switch("canon", "sort the variables and the result");
const SWAP: Flag = switch("swap01", "exchange the exponents 0 and 1");
/// Ignored options are listed by name, and end in `=` if they take a value.
const SLICE: &str = "debug independence minimal simplify split= stats time";

pub(super) struct Action {
    pub(super) name: &'static str,
    summary: &'static str,
    flags: &'static [Flag],
    ignored: &'static str,
}

const ACTIONS: [Action; 12] = [
    Action {
        name: "alexdual",
        summary: "the Alexander dual, at the monomial that follows the ideal if one does",
        flags: &[IFORMAT, OFORMAT, CANON],
        ignored: SLICE,
    },
    Action {
        name: "analyze",
        summary: "facts about the ideal",
        flags: &[
            IFORMAT,
            OFORMAT,
            switch("genCount", "print the number of generators"),
            switch("lcm", "print their least common multiple"),
            switch("maxExp", "print the largest exponent"),
            switch("minimal", "print 1 if no generator is redundant, and else 0"),
            Flag("summaryLevel", Kind::Value, "1", "0 for no summary, 1 for the sizes, 2 for more"),
            switch("varCount", "print the number of variables"),
        ],
        ignored: "time",
    },
    Action {
        name: "assoprimes",
        summary: "the associated primes, each as the product of its variables",
        flags: &[IFORMAT, OFORMAT, CANON],
        ignored: SLICE,
    },
    Action {
        name: "dimension",
        summary: "the dimension",
        flags: &[IFORMAT, switch("codim", "the codimension instead")],
        ignored: "squareFreeAndMinimal time useSlice",
    },
    Action {
        name: "euler",
        summary: "the Euler characteristic of a squarefree ideal",
        flags: &[IFORMAT, SWAP],
        ignored: "autotranspose= debug genPivot= impliedDiv manyDiv pivot= stats stdPivot= time uniqueDiv",
    },
    Action {
        name: "hilbert",
        summary: "the numerator of the Hilbert series",
        flags: &[IFORMAT, OFORMAT, CANON, switch("univariate", "in one variable t")],
        ignored: "algorithm= debug deformStrong deformationOrder= enum= genericBase independence minimal simplify split= stats time widenPivot",
    },
    Action {
        name: "intersection",
        summary: "the intersection of a list of ideals",
        flags: &[IFORMAT, OFORMAT, CANON],
        ignored: "time",
    },
    Action {
        name: "irrdecom",
        summary: "the irreducible components",
        flags: &[IFORMAT, OFORMAT, CANON, switch("encode", "each as a monomial of one ideal")],
        ignored: SLICE,
    },
    Action {
        name: "maxstandard",
        summary: "the maximal standard monomials",
        flags: &[IFORMAT, OFORMAT, CANON, switch("increment", "add 1 to every exponent")],
        ignored: SLICE,
    },
    Action {
        name: "optimize",
        summary: "the best weight of a component, for the weights that follow the ideal or else all 1",
        flags: &[
            IFORMAT,
            OFORMAT,
            CANON,
            switch("chopFirstAndSubtract", "drop the first variable, and subtract its weight from the value"),
            Flag("displayLevel", Kind::Value, "0", "print no solution for 0, one for 1, and all for 2"),
            Flag("displayValue", Kind::Switch, "on", "print the best weight"),
            switch("maxStandard", "among the maximal standard monomials"),
            switch("minValue", "the least weight instead of the largest"),
        ],
        ignored: "bound boundSimplify debug minimal simplify split= stats time",
    },
    Action { name: "primdecom", summary: "the primary components", flags: &[IFORMAT, OFORMAT, CANON], ignored: SLICE },
    Action {
        name: "transform",
        summary: "a list of ideals in another format, or changed",
        flags: &[
            IFORMAT,
            OFORMAT,
            CANON,
            SWAP,
            switch("addPurePowers", "add a power of each variable that has none, above all its exponents"),
            switch("deform", "break all ties between exponents"),
            switch("minimize", "drop redundant generators"),
            switch("product", "make each ideal the product of its generators, and all of them one ideal"),
            Flag("projectVar", Kind::Value, "0", "set the variable of this number, from 1, to 1"),
            switch("radical", "make every exponent 1"),
            switch("sort", "sort the generators"),
            switch("transpose", "exchange generators and variables"),
            switch("trimVariables", "drop unused variables"),
            switch("unique", "drop repeated generators"),
        ],
        ignored: "time",
    },
];

/// Frobby has these too, which counts when a prefix is matched.
const OTHER_ACTIONS: [&str; 5] = ["frobdyn", "genfrob", "genideal", "latformat", "ptransform"];

/// The name that is `prefix`, or else the only one that starts with it, in any case of letters.
pub(super) fn complete<'a>(what: &str, prefix: &str, names: impl IntoIterator<Item = &'a str>) -> Done<&'a str> {
    let lower = prefix.to_lowercase();
    let matching: Vec<&str> = names.into_iter().filter(|name| name.to_lowercase().starts_with(&lower)).collect();
    match (matching.iter().find(|name| name.len() == lower.len()), &matching[..]) {
        (Some(name), _) | (None, [name]) => Ok(name),
        (None, []) => {
            Err(Failure::Input(format!("no {what} starts with `{prefix}`\nhelp: see `monideal frobby help`")))
        }
        (None, _) => {
            Err(Failure::Input(format!("more than one {what} starts with `{prefix}`: {}", matching.join(", "))))
        }
    }
}

/// The action that `prefix` names, or `None` for help.
pub(super) fn action(prefix: &str) -> Done<Option<&'static Action>> {
    let name = complete(
        "action",
        prefix.trim_start_matches('-'),
        ACTIONS.iter().map(|action| action.name).chain(OTHER_ACTIONS).chain(["help"]),
    )?;
    if OTHER_ACTIONS.contains(&name) {
        let supported: Vec<&str> = ACTIONS.iter().map(|action| action.name).collect();
        return Err(Failure::Input(format!(
            "monideal does not have Frobby's action {name}\nhelp: it has {}",
            supported.join(", ")
        )));
    }
    Ok(ACTIONS.iter().find(|action| action.name == name))
}

pub(super) fn help(action: Option<&Action>) -> String {
    let Some(action) = action else {
        let lines: String = ACTIONS.iter().map(|action| format!("  {:14}{}\n", action.name, action.summary)).collect();
        return format!(
            "Frobby's command line, on monideal's engine. Input is standard input.\n\nUsage: monideal frobby ACTION [-option [VALUE]]...\n\n{lines}\n\
             Any unique prefix names an action, an option or a format. `help ACTION` lists the options.\n\
             Formats: 4ti2, cocoa4, count, m2, monos, newmonos, null, singular.\n\n\
             Examples:\n  echo 'vars x, y; [x^2, x*y];' | monideal frobby irrdecom -canon"
        );
    };
    let line = |Flag(name, kind, default, help): &Flag| {
        format!(
            "  {:32}{help} [default: {default}]\n",
            format!("-{name} {}", if *kind == Kind::Switch { "[on|off]" } else { "VALUE" })
        )
    };
    let lines: String = action.flags.iter().map(line).collect();
    format!(
        "{}: {}\n\n{lines}\nAccepted and ignored: -{}",
        action.name,
        action.summary,
        action.ignored.replace('=', "").replace(' ', " -")
    )
}

/// The value of every option of an action.
pub(super) struct Settings(HashMap<&'static str, String>);

impl Settings {
    pub(super) fn parse(action: &Action, arguments: &[String]) -> Done<Self> {
        let ignored = action
            .ignored
            .split(' ')
            .map(|name| name.strip_suffix('=').map_or((name, Kind::Switch), |name| (name, Kind::Value)));
        let kinds: Vec<(&str, Kind)> = action.flags.iter().map(|flag| (flag.0, flag.1)).chain(ignored).collect();
        let mut values: HashMap<_, _> = action.flags.iter().map(|flag| (flag.0, flag.2.to_string())).collect();
        let mut arguments = arguments.iter().peekable();
        while let Some(argument) = arguments.next() {
            let prefix = argument
                .strip_prefix('-')
                .ok_or_else(|| Failure::Input(format!("expected an option, but found `{argument}`")))?;
            let name = complete("option", prefix, kinds.iter().map(|&(name, _)| name))?;
            let value = match (
                kinds.contains(&(name, Kind::Switch)),
                arguments.next_if(|next| !next.starts_with('-')).map(String::as_str),
            ) {
                (true, None) => "on",
                (true, Some(value @ ("on" | "off"))) | (false, Some(value)) => value,
                (true, Some(value)) => return Err(Failure::Input(format!("-{name} takes on or off, not `{value}`"))),
                (false, None) => return Err(Failure::Input(format!("-{name} needs a value"))),
            };
            values.insert(name, value.into());
        }
        Ok(Self(values))
    }

    /// Empty if the action has no such option.
    pub(super) fn text(&self, name: &str) -> &str {
        self.0.get(name).map_or("", String::as_str)
    }

    pub(super) fn is_on(&self, name: &str) -> bool {
        self.text(name) == "on"
    }

    pub(super) fn number(&self, name: &str) -> Done<usize> {
        self.text(name)
            .parse()
            .map_err(|_| Failure::Input(format!("-{name} takes a whole number, not `{}`", self.text(name))))
    }
}
