//! The steps of the paper's algorithms, as its worked examples show them.

use std::io::Write;
use std::ops::ControlFlow;

use monideal::paper::{self, Degree, Step};
use monideal::{Algorithm, Error, Ideal, Options};

use crate::write::spelling::spell;
use crate::{Format, WriteError};

const PREAMBLE: &str = "\\documentclass{article}\n\\usepackage{amsmath,amssymb}\n\\setlength{\\parindent}{0pt}\n\
                        \\setlength{\\parskip}{3pt}\n\\begin{document}\n\\raggedright\n";

/// Runs one of the paper's algorithms, and writes its steps as text or as a LaTeX document.
///
/// # Errors
/// If the algorithm is not the paper's, the format is neither `text` nor `latex`, there is not one name for each
/// variable, or a write fails; and as `options` demand.
pub fn explain(
    ideal: &Ideal,
    variables: &[String],
    algorithm: Algorithm,
    format: Format,
    options: &Options,
    out: impl Write + Send,
) -> Result<(), WriteError> {
    if ![Format::Text, Format::Latex].contains(&format) {
        return Err(Error::Argument(format!("steps are written as text or latex, not as {format}")).into());
    } else if variables.len() != ideal.variables() {
        return Err(Error::VariableCount { expected: ideal.variables(), found: variables.len() }.into());
    }
    let notation = Notation { is_latex: format == Format::Latex, names: spell(format, variables).0 };
    // It is made with the first step, by when the ideal is known not to be too large.
    let mut opening = Some(|| {
        let vector = |generator: monideal::Monomial| generator.to_vec().into_iter().map(Degree::Finite).collect();
        let generators: Vec<Vec<Degree>> = ideal.generators().iter().map(vector).collect();
        let formula = notation.math(&format!("I = {}", notation.ideal(&generators)));
        notation.pick("", PREAMBLE).to_string()
            + &notation.line(0, &format!("The {} algorithm on {formula}", algorithm.name()))
    });
    let (mut out, mut written) = (std::io::BufWriter::new(out), Ok(()));
    let ran = paper::explain(ideal, algorithm, options, |step| {
        written =
            out.write_all((opening.take().map(|make| make()).unwrap_or_default() + &notation.step(&step)).as_bytes());
        if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    written?;
    ran?;
    out.write_all(notation.pick("", "\\end{document}\n").as_bytes())?;
    Ok(out.flush()?)
}

struct Notation {
    is_latex: bool,
    names: Vec<String>,
}

impl Notation {
    fn pick<'a>(&self, text: &'a str, latex: &'a str) -> &'a str {
        if self.is_latex { latex } else { text }
    }

    fn math(&self, formula: &str) -> String {
        if self.is_latex { format!("${formula}$") } else { formula.into() }
    }

    fn line(&self, indent: usize, content: &str) -> String {
        match self.is_latex {
            true => format!("{{\\leftskip={}em\\hangindent=2em {content}\\par}}\n", 1.5 * indent as f64),
            false => format!("{}{content}\n", "  ".repeat(indent)),
        }
    }

    /// A line that starts a new block.
    fn heading(&self, indent: usize, content: &str) -> String {
        self.pick("\n", "\\medskip\n").to_string() + &self.line(indent, content)
    }

    fn degree(&self, degree: &Degree) -> String {
        match degree {
            Degree::Finite(exponent) => exponent.to_string(),
            Degree::Infinite => self.pick("∞", "\\infty").into(),
        }
    }

    fn vector(&self, vector: &[Degree]) -> String {
        format!("({})", vector.iter().map(|degree| self.degree(degree)).collect::<Vec<_>>().join(","))
    }

    fn monomial(&self, exponents: &[Degree]) -> String {
        let power = |(name, degree): (&String, &Degree)| match self.degree(degree).as_str() {
            "0" => None,
            "1" => Some(name.clone()),
            exponent if self.is_latex => Some(format!("{name}^{{{exponent}}}")),
            exponent => Some(format!("{name}^{exponent}")),
        };
        let powers: Vec<String> = self.names.iter().zip(exponents).filter_map(power).collect();
        if powers.is_empty() { "1".into() } else { powers.join(self.pick("*", " ")) }
    }

    fn list(&self, vectors: &[Vec<Degree>], show: fn(&Self, &[Degree]) -> String) -> String {
        vectors.iter().map(|vector| show(self, vector)).collect::<Vec<_>>().join(self.pick(", ", ",\\allowbreak "))
    }

    fn set(&self, vectors: &[Vec<Degree>], show: fn(&Self, &[Degree]) -> String) -> String {
        format!("{}{}{}", self.pick("{", "\\{"), self.list(vectors, show), self.pick("}", "\\}"))
    }

    fn ideal(&self, generators: &[Vec<Degree>]) -> String {
        let list = if generators.is_empty() { "0".into() } else { self.list(generators, Self::monomial) };
        format!("{}{list}{}", self.pick("<", "\\langle "), self.pick(">", " \\rangle"))
    }

    /// `name = value` as a formula.
    fn equation(&self, [text, latex]: [&str; 2], value: &str) -> String {
        self.math(&format!("{} = {value}", self.pick(text, latex)))
    }

    fn vectors(&self, name: [&str; 2], vectors: &[Vec<Degree>]) -> String {
        self.equation(name, &self.set(vectors, Self::vector))
    }

    fn step(&self, step: &Step) -> String {
        match step {
            Step::Tree { depth, generators } => {
                self.heading(2 * depth, "The tree, from the root on the left:") + &self.tree(2 * depth + 1, generators)
            }
            Step::Slice { depth, degree, generators, components } => self.slice(*depth, degree, generators, components),
            Step::Difference { depth, degree, components } => {
                let text = format!("(V_(k-1) \\ V_k) ⊗ {}", self.degree(degree));
                let latex = format!("(V_{{k-1}} \\setminus V_k) \\otimes {}", self.degree(degree));
                self.line(2 * depth + 1, &self.vectors([&text, &latex], components))
            }
            Step::Start { pure_powers, generators } => {
                let start = self.vectors(["T", "T"], std::slice::from_ref(pure_powers));
                let others = self.math(&self.set(generators, Self::monomial));
                self.heading(0, &format!("The pure powers give {start}"))
                    + &self.line(0, &format!("The other generators, in lex order: {others}"))
            }
            Step::Partition { alpha, t1, t2 } => {
                let monomial = self.math(&self.monomial(alpha));
                let exponents = self.equation(["α", "\\alpha"], &self.vector(alpha));
                self.heading(0, &format!("Add {monomial}, so {exponents}:"))
                    + &self.line(1, &self.vectors(["T1", "T_1"], t1))
                    + &self.line(1, &self.vectors(["T2", "T_2"], t2))
            }
            Step::Test { alpha, beta, m_beta, d, kept } => {
                let divisors = self.equation(["M_β", "M_\\beta"], &self.set(m_beta, Self::monomial));
                let verdicts = (0..d.len()).map(|u| self.line(2, &self.verdict(u, alpha, beta, &d[u], kept[u])));
                self.line(1, &format!("For {}, {divisors}:", self.equation(["β", "\\beta"], &self.vector(beta))))
                    + &verdicts.collect::<String>()
            }
            Step::List { components } => self.line(1, &self.vectors(["T", "T"], components)),
            Step::Output { components } => {
                self.heading(0, &self.vectors(["Irr(I)", "\\operatorname{Irr}(I)"], components))
            }
            _ => String::new(),
        }
    }

    fn slice(&self, depth: usize, degree: &Degree, generators: &[Vec<Degree>], components: &[Vec<Degree>]) -> String {
        let level = self.math(&format!("{} = {}", self.names[self.names.len() - 1 - depth], self.degree(degree)));
        let (merged, irr) = if *degree == Degree::Finite(0u32.into()) {
            (["T_0", "\\mathcal{T}_0"], ["V_0 = Irr(T_0)", "V_0 = \\operatorname{Irr}(\\mathcal{T}_0)"])
        } else {
            let latex = "\\mathcal{T}_k := \\operatorname{MinMerge}(\\mathcal{T}_{k-1}, \\mathcal{T}_k)";
            (["T_k := MinMerge(T_(k-1), T_k)", latex], ["V_k = Irr(T_k)", "V_k = \\operatorname{Irr}(\\mathcal{T}_k)"])
        };
        self.heading(2 * depth, &format!("At the degree {level}:"))
            + &self.line(2 * depth + 1, &self.equation(merged, &self.set(generators, Self::monomial)))
            + &self.line(2 * depth + 1, &self.vectors(irr, components))
    }

    fn verdict(&self, u: usize, alpha: &[Degree], beta: &[Degree], d: &Degree, is_kept: bool) -> String {
        let relation = if is_kept { "<" } else { self.pick("≥", "\\geq") };
        let test = format!(
            "d({},{}) = {} {relation} {}",
            self.pick("β", "\\beta"),
            u + 1,
            self.degree(d),
            self.degree(&alpha[u])
        );
        let mut child = beta.to_vec();
        child[u] = alpha[u].clone();
        let verdict = if is_kept {
            self.pick("✓ keep", "\\quad$\\checkmark$ keep")
        } else {
            self.pick("✗ drop", "\\quad$\\times$ drop")
        };
        format!("{}  {verdict} {}", self.math(&test), self.math(&self.vector(&child)))
    }

    /// A path a line, with the labels that it shares with the path before left out.
    fn tree(&self, indent: usize, paths: &[Vec<Degree>]) -> String {
        let height = paths.first().map_or(0, Vec::len);
        let mut table: Vec<Vec<String>> = vec![self.names[..height].iter().rev().cloned().collect()];
        for (index, path) in paths.iter().enumerate() {
            let shared = index.checked_sub(1).map_or(0, |before| {
                path.iter().rev().zip(paths[before].iter().rev()).take_while(|(a, b)| a == b).count()
            });
            table.push(
                path.iter()
                    .rev()
                    .enumerate()
                    .map(|(level, label)| if level < shared { String::new() } else { self.degree(label) })
                    .collect(),
            );
        }
        let width = table.iter().flatten().map(|cell| cell.chars().count()).max().unwrap_or(0);
        let row = |(index, cells): (usize, &Vec<String>)| -> String {
            let edge = |level: usize| match level {
                0 => "",
                _ if index == 0 || cells[level].is_empty() => self.pick("   ", "&&"),
                _ if cells[level - 1].is_empty() => self.pick(" └ ", "&\\searrow&"),
                _ => self.pick(" ─ ", "&\\rightarrow&"),
            };
            cells.iter().enumerate().map(|(level, cell)| format!("{}{cell:>width$}", edge(level))).collect()
        };
        let rows: Vec<String> = table.iter().enumerate().map(row).collect();
        match self.is_latex {
            _ if paths.is_empty() => self.line(indent, "no paths"),
            true => self.line(
                indent,
                &format!(
                    "$\\begin{{array}}{{{}}}\n{} \\\\ \\hline\n{}\n\\end{{array}}$",
                    "c".repeat(2 * height),
                    rows[0],
                    rows[1..].join(" \\\\\n")
                ),
            ),
            false => rows.iter().map(|row| self.line(indent, row)).collect(),
        }
    }
}
