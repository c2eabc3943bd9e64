//! Reading ideals and decompositions, in whatever form they come.

pub(crate) mod advice;
pub(crate) mod decimal;
pub(crate) mod decode;
mod document;
pub(crate) mod each;
pub(crate) mod error;
pub(crate) mod formula;
mod frobby;
mod kind;
pub(crate) mod limits;
mod market;
mod matrix;
pub(crate) mod nested;
pub(crate) mod number;
pub(crate) mod points;
mod script;
mod session;
pub(crate) mod sets;
pub(crate) mod table;
mod unpack;
mod vertices;
pub(crate) mod weights;

use std::path::Path;

use monideal::{BigUint, Monomials, Options};

use crate::Format;
use crate::notation::names::Names;
use advice::{Advice, Notes, Remedy, advice};
pub use document::Input;
use document::{Content, List, Ring, Wanted};
use error::{Fault, Parsed, ReadError, quoted};
use kind::named::Named;
use kind::{Extension, Kind, embedded};
use script::Settings;
use script::cursor::{self, Cursor};
use session::Kept;
use sets::{SetReader, graph6};
use table::Bracketed;

/// How to read an input. By default its format, its encoding and its variables are all detected.
///
/// ```
/// let input = monideal_io::Reader::default().ideal(b"x^2, x*y")?;
/// assert_eq!(input.variables, ["x", "y"]);
/// assert_eq!(input.value.len(), 2);
/// # Ok::<(), monideal_io::ReadError>(())
/// ```
#[derive(Clone, Default)]
pub struct Reader {
    format: Option<Format>,
    variables: Option<Names>,
    initial: bool,
    /// How to read the input as sets, and what those are, if the user has said so.
    as_sets: Option<(SetReader, Role)>,
    drops_multiples: bool,
    options: Options,
    extension: Extension,
}

fn doubt_about_exponents() -> Advice {
    advice![
        "the rows were read as exponents; if they are sets, pass ",
        Remedy::Format("facets"),
        " or ",
        Remedy::Format("edges")
    ]
}

/// What sets of vertices stand for.
#[derive(Clone, Copy)]
enum Role {
    Edges,
    Facets,
}

impl Reader {
    /// Takes the input to be in this format.
    #[must_use]
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// For a caller that wants only the ideal: generators that others divide may be left out, and never be held.
    #[doc(hidden)]
    #[must_use]
    pub fn dropping_multiples(self) -> Self {
        Self { drops_multiples: true, ..self }
    }

    /// Uses these variables in this order, whatever the input declares. Columns without names get them in turn.
    ///
    /// # Errors
    /// If a name repeats.
    pub fn variables(self, names: &[String]) -> Result<Self, ReadError> {
        let names = Names::new(names.to_vec())
            .map_err(|name| ReadError::new(format!("the variable {} is named twice", quoted(&name))))?;
        Ok(Self { variables: Some(names), ..self })
    }

    /// Reads rows with negative entries, as in a 4ti2 Gröbner basis, as their positive parts: the initial ideal.
    #[must_use]
    pub fn initial_ideal(self) -> Self {
        Self { initial: true, ..self }
    }

    /// Takes the input to be the facets of a simplicial complex, as [sets](crate::read_sets), and gives its
    /// Stanley–Reisner ideal. A vertex that is the number k is the variable `xk`.
    #[must_use]
    pub fn facets(self) -> Self {
        Self { as_sets: Some((SetReader::default(), Role::Facets)), ..self }
    }

    /// Takes the input to be the edges of a graph or hypergraph, as `sets` reads them, and gives its edge ideal.
    /// A vertex that is the number k is the variable `xk`. A file that says that it is a graph does not need this.
    #[must_use]
    pub fn edges(self, sets: SetReader) -> Self {
        Self { as_sets: Some((sets, Role::Edges)), ..self }
    }

    /// Reads large matrices on these threads, and keeps to these limits where an input takes more than reading: facets, and arithmetic on ideals.
    #[must_use]
    pub fn options(self, options: &Options) -> Self {
        Self { options: options.clone(), ..self }
    }

    /// Takes what the file's extension says: `.gro` is a Gröbner basis, and `.mat` or `.4ti2` has a 4ti2 header.
    #[must_use]
    pub fn file_name(self, path: &Path) -> Self {
        let extension = Extension::of(path);
        Self { initial: self.initial || extension.is_among(&["gro"]), extension, ..self }
    }

    /// The generators of the one ideal of the input, as given but for those that are 0.
    ///
    /// # Errors
    /// If the input is empty, malformed, ambiguous or past a limit, or holds no ideal or several.
    pub fn ideal(&self, bytes: &[u8]) -> Result<Input<Monomials>, ReadError> {
        let check = |content: &Content| match &content.lists[..] {
            [_] if !content.holds_components => Ok(()),
            [] => Err(Fault::new(0..1, "the input holds no ideal").help("list its generators, as in x^2, x*y")),
            lists => {
                let start = lists.get(1).unwrap_or(&lists[0]).start;
                let help = advice!["keep only one; ", Remedy::Intersection, " turns a decomposition into generators"];
                Err(Fault::new(start..start + 1, "the input holds several ideals, where one is expected").help(help))
            }
        };
        let (content, notes) = self.content(bytes, Wanted::Ideal, check)?;
        content.into_input(self.variables.as_ref(), notes, |_, mut lists| lists.swap_remove(0))
    }

    /// All ideals of the input, of which there may be none, in the ring of all their variables.
    /// Vectors that the input calls components become the ideals that they stand for.
    ///
    /// # Errors
    /// If the input is empty, malformed, ambiguous or past a limit.
    pub fn ideals(&self, bytes: &[u8]) -> Result<Input<Vec<Monomials>>, ReadError> {
        let (content, notes) = self.content(bytes, Wanted::Ideals, |_| Ok(()))?;
        let holds_components = content.holds_components;
        content.into_input(self.variables.as_ref(), notes, |variables, lists| match holds_components {
            true => lists.iter().flat_map(Monomials::iter).map(|row| pure_powers(variables, row)).collect(),
            false => lists,
        })
    }

    /// The components of a decomposition, each as the product of its generators. An empty input has none.
    ///
    /// They may be listed as ideals, or as rows of a matrix, or encoded as the generators of one ideal. One ideal of
    /// pure powers of distinct variables is taken as one component, and the unit ideal as none, unless `encoded` or it is a matrix.
    ///
    /// # Errors
    /// As for [`ideals`](Self::ideals), and if one of several ideals is not irreducible.
    pub fn components(&self, bytes: &[u8], encoded: bool) -> Result<Input<Monomials>, ReadError> {
        let is_listed = |content: &Content| match &content.lists[..] {
            [only] => !encoded && !content.is_matrix && is_irreducible(&only.monomials),
            _ => true,
        };
        let check = |content: &Content| match content
            .lists
            .iter()
            .find(|list| is_listed(content) && !is_irreducible(&list.monomials))
        {
            Some(list) => Err(Fault::new(list.start..list.start + 1, "this ideal is not irreducible")
                .help("a component is generated by powers of distinct variables")),
            None => Ok(()),
        };
        let (content, notes) = self.content(bytes, Wanted::Components, check)?;
        let is_listed = is_listed(&content);
        // The intersection of no ideals is written as the unit ideal, where a format has no empty list.
        let is_unit =
            |list: &List| list.monomials.len() == 1 && list.monomials.iter().all(|only| only.powers().len() == 0);
        let is_none = !encoded && !content.is_matrix && matches!(&content.lists[..], [only] if is_unit(only));
        content.into_input(self.variables.as_ref(), notes, |variables, mut lists| {
            let mut value = Monomials::new(variables);
            if is_listed {
                lists.iter().for_each(|list| value.push(list.iter().flat_map(|power| power.powers())));
            } else if !is_none {
                value = lists.swap_remove(0);
            }
            value
        })
    }

    fn content(
        &self,
        bytes: &[u8],
        wanted: Wanted,
        check: impl Fn(&Content) -> Parsed<()>,
    ) -> Result<(Content, Notes), ReadError> {
        let mut notes = Vec::new();
        let decoded = decode::decode(bytes, &mut notes)?;
        if let Some(content) = self.of_own_kind(&decoded, &mut notes).map_err(|fault| fault.locate(&decoded))? {
            return Ok((content, notes));
        }
        let text = &*session::with_numbers(session::ungrouped(session::flattened(&decoded)));
        if table::lines(text).next().is_none() {
            let empty =
                ReadError::new("the input is empty").help("give generators, as in x^2, x*y; the zero ideal is 0");
            return if wanted == Wanted::Components { Ok((Content::default(), notes)) } else { Err(empty) };
        }
        let content = self.parse(text, wanted, &mut notes).and_then(|content| check(&content).map(|()| content));
        let content = content.map_err(|fault| fault.locate(text))?;
        let is_in_doubt = self.format.is_none() && wanted != Wanted::Components && content.may_be_sets();
        notes.extend((is_in_doubt && !notes.contains(&doubt_about_exponents())).then(doubt_about_exponents));
        Ok((content, notes))
    }

    /// The ideal of an input that is known to be sets, a graph or a Matrix Market file.
    fn of_own_kind(&self, text: &str, notes: &mut Notes) -> Parsed<Option<Content>> {
        if let Some((sets, role)) = &self.as_sets {
            return self.of_sets(sets.family(text, notes)?, *role).map(Some);
        } else if self.format.is_some() {
            return Ok(None);
        }
        let edges =
            match kind::detect(text, &self.extension)? {
                Kind::Text => match Named::of(text).filter(|named| named.is_hypergraph) {
                    Some(named) => {
                        notes.extend(named.note.map(|_| {
                            advice!["the named sets were read as edges; see also ", Remedy::Format("facets")]
                        }));
                        SetReader::default().family_of_kind(Kind::Text, &named.text, notes)?
                    }
                    None => return Ok(None),
                },
                Kind::Json if !sets::json::has_key_of_sets(text) => return Ok(None),
                Kind::Market => match market::Matrix::of(text)? {
                    matrix if matrix.is_graph() => matrix.family(notes)?,
                    matrix => {
                        let exponents = matrix.exponents(self.initial, notes)?;
                        return Ok(Some(Content::of_matrix(Ring::Unnamed(exponents.variables()), exponents)));
                    }
                },
                kind => SetReader::default().family_of_kind(kind, text, notes)?,
            };
        let role = if sets::json::has_key(text, "facets") { Role::Facets } else { Role::Edges };
        self.of_sets(edges, role).map(Some)
    }

    fn of_sets(&self, sets: sets::family::Family, role: Role) -> Parsed<Content> {
        Ok(match role {
            Role::Edges => vertices::edge_ideal(sets, self.variables.as_ref()),
            Role::Facets => vertices::stanley_reisner(sets, self.variables.as_ref(), &self.options),
        }?)
    }

    fn parse(&self, text: &str, wanted: Wanted, notes: &mut Notes) -> Parsed<Content> {
        let drops_multiples = self.drops_multiples && wanted == Wanted::Ideal;
        let how = matrix::How { initial: self.initial, drops_multiples, options: &self.options };
        match self.format {
            Some(Format::FourTiTwo) => matrix::matrices(text, text, how, wanted, notes),
            Some(format @ (Format::Rows | Format::Csv)) => matrix::table(text, format == Format::Rows, how, notes),
            Some(Format::Json) | None if nested::is_json_object(text) => nested::json_object(text, self.initial, notes),
            Some(Format::Json) => nested::matrix(text, self.initial),
            Some(_) => self.script(text, wanted, notes),
            None if session::has_prompts(text) => self.script_or_sets(text, wanted, notes),
            None if ["0", "1"].contains(&text.trim()) && wanted != Wanted::Components => {
                notes.push(advice![
                    format!("{} was read as a monomial; ", text.trim()),
                    Remedy::Format("rows"),
                    " reads it as an exponent"
                ]);
                self.script(text, wanted, notes)
            }
            None if self.extension.is_among(&["csv"])
                && table::lines(text).nth(1).is_none()
                && !table::is_table(text)
                && !text.contains(['^', '*']) =>
            {
                Err(Fault::at(text, text.trim(), "this may be a header with no rows, or a list of generators")
                    .help(advice!["pass ", Remedy::Format("csv"), " or ", Remedy::Format("text")]))
            }
            None if self.variables.is_none() && graph6::is_possible(text) => {
                notes.push(graph6::doubt());
                let help = advice![
                    "for a graph in graph6, pass ",
                    Remedy::Format("graph6"),
                    "; for monomials, name the variables with ",
                    Remedy::Variables
                ];
                self.script(text, wanted, notes).map_err(|fault| fault.help(help))
            }
            None => match nested::numbers_in_brackets(text) {
                Some(list) => self.bracketed(&list, wanted, notes),
                None if !table::is_table(text) => self.script_or_sets(text, wanted, notes),
                None => {
                    session::unreadable_display(text).map_or(Ok(()), Err)?;
                    if self.extension.is_among(&["gro", "mat", "4ti2"]) && matrix::has_header(text) {
                        return matrix::matrices(text, text, how, wanted, notes);
                    }
                    let content = matrix::table_or_4ti2(text, how, wanted == Wanted::Components, notes);
                    content.or_else(|fault| self.sets_in_code(text, wanted, notes).unwrap_or(Err(fault)))
                }
            },
        }
    }

    /// Numbers in brackets are exponents, unless their name says otherwise.
    fn bracketed(&self, list: &Bracketed, wanted: Wanted, notes: &mut Notes) -> Parsed<Content> {
        if let Some(content) = self.named_sets(list, wanted, notes) {
            return content;
        } else if list.is_called(&["faces", "sets", "complex"]) {
            notes.push(doubt_about_exponents());
        }
        nested::matrix(&list.text, self.initial)
    }

    /// The ideal of a list whose name says that it has facets or edges.
    fn named_sets(&self, list: &Bracketed, wanted: Wanted, notes: &mut Notes) -> Option<Parsed<Content>> {
        let (role, word) = match () {
            () if wanted == Wanted::Components => return None,
            () if list.is_called(&["facets", "simplicial", "sc("]) => (Role::Facets, "facets"),
            () if list.is_called(&["edges", "graph"]) => (Role::Edges, "edges"),
            () => return None,
        };
        notes.push(advice![
            format!("the lists were read as {word}, as their name says; "),
            Remedy::Format(word),
            " says so too"
        ]);
        Some(SetReader::default().in_list(list, notes).and_then(|sets| self.of_sets(sets, role)))
    }

    fn sets_in_code(&self, text: &str, wanted: Wanted, notes: &mut Notes) -> Option<Parsed<Content>> {
        let mut own = Vec::new();
        let list = embedded::list(text, &mut own).filter(|list| !list.is_called(&["ideal"]))?;
        self.named_sets(&list, wanted, &mut own).inspect(|_| *notes = own)
    }

    /// Code that defines no one ideal may define a complex or a graph.
    fn script_or_sets(&self, text: &str, wanted: Wanted, notes: &mut Notes) -> Parsed<Content> {
        let content = self.script(text, wanted, notes);
        let has_ideal = content
            .as_ref()
            .is_ok_and(|content| content.lists.len() == 1 || wanted != Wanted::Ideal && !content.lists.is_empty());
        if has_ideal || text.contains("deal") {
            content
        } else {
            self.sets_in_code(text, wanted, notes).unwrap_or(content)
        }
    }

    fn script(&self, text: &str, wanted: Wanted, notes: &mut Notes) -> Parsed<Content> {
        let settings = Settings {
            variables: self.variables.as_ref(),
            is_singular: self.format == Some(Format::Singular),
            is_latex: self.format == Some(Format::Latex),
            wanted,
            options: &self.options,
            is_session: session::has_prompts(text),
        };
        if session::has_lost_exponents(text) {
            notes.push("the ideal has gaps where Macaulay2 prints exponents; paste the line above it too".into());
        }
        let mut read = |text: &str| {
            let text = &*session::with_commas(text);
            script::read(text, settings, notes).map_err(|fault| session::unreadable_display(text).unwrap_or(fault))
        };
        if !settings.is_session {
            return read(text);
        }
        // What was printed counts only if nothing that was typed is an ideal.
        let typed = read(&session::without_prompts(text, Kept::Typed))?;
        if typed.lists.is_empty() { read(&session::without_prompts(text, Kept::Both)) } else { Ok(typed) }
    }
}

pub(crate) fn is_irreducible(generators: &Monomials) -> bool {
    let mut seen = rustc_hash::FxHashSet::default();
    generators
        .iter()
        .all(|generator| generator.powers().len() == 1 && generator.powers().all(|(variable, _)| seen.insert(variable)))
}

fn pure_powers(variables: usize, component: monideal::Monomial) -> Monomials {
    let mut generators = Monomials::new(variables);
    component.powers().for_each(|power| generators.push([power]));
    generators
}

/// The variables of a list such as `x,y,z` or `x_1..x_9`. Names that no script could have are split at commas.
///
/// # Errors
/// If a name repeats or is empty, or a range is malformed or past the limit.
pub fn parse_variables(list: &str) -> Result<Vec<String>, ReadError> {
    let mut cursor = Cursor { text: list, at: 0 };
    let names =
        script::variables::Declarations::default().variables(&mut cursor).map_err(|fault| fault.locate(list))?;
    if cursor.rest().trim().is_empty() {
        return Ok(names.list);
    }
    let names: Vec<String> = list.split(',').map(|name| name.trim().into()).collect();
    if names.iter().any(String::is_empty) {
        return Err(ReadError::new(format!("{} has an empty name", quoted(list))));
    }
    Ok(names)
}

/// The exponent vector of one monomial in these variables, written as `x^3*y` or as the exponents `3,1,0`.
///
/// # Errors
/// If it is malformed, uses another variable, or is not exactly one monomial.
pub fn parse_monomial(text: &str, variables: &[String]) -> Result<Vec<BigUint>, ReadError> {
    let input = Reader::default().variables(variables)?.ideal(text.as_bytes())?;
    match input.value.get(0).filter(|_| input.value.len() == 1) {
        Some(monomial) => Ok(monomial.to_vec()),
        None => Err(ReadError::new(format!("{} is not one monomial", quoted(text)))),
    }
}

/// Whether typed monomials can have this name, just as it is.
pub(crate) fn is_variable(name: &str) -> bool {
    let mut cursor = Cursor { text: name, at: 0 };
    name.starts_with(cursor::is_letter) && cursor.name().is_some_and(|(read, _)| read == name) && cursor.is_done()
}
