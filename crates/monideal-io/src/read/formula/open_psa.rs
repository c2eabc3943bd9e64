//! Fault trees in the XML of the Open-PSA Model Exchange Format.
//!
//! The tags are taken one by one, with a stack on the heap. No entity is expanded, and no other file is opened.

use std::ops::Range;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::model::{Definitions, Expected, Meaning, Operand, Place, Reference, Value};
use crate::read::error::{Fault, Parsed, quoted};

/// What changes the meaning of a model and is not read, by its tags.
const REFUSED: [(&[&str], &str); 8] = [
    (&["not", "nand", "nor", "imply"], "a NOT gate: the tree must be monotone"),
    (&["xor", "iff"], "an XOR gate: the tree must be monotone"),
    (&["cardinality"], "a gate with an upper limit: the tree must be monotone"),
    (&["define-CCF-group"], "a common-cause group"),
    (&["define-substitution"], "a substitution"),
    (&["define-event-tree", "define-initiating-event", "define-rule"], "part of an event tree"),
    (&["define-alignment"], "an alignment of phases"),
    (&["include"], "another file: name that beside this one"),
];

/// A tag that is open, with what has come inside it.
enum Open {
    /// The model, a fault tree, a component or the model's data.
    Container {
        scope: String,
        is_public: bool,
    },
    Definition {
        name: String,
        is_public: bool,
        meaning: Meaning,
    },
    /// A gate's definition has a name. `least` is `None` for AND.
    Gate {
        name: Option<(String, bool)>,
        least: Option<usize>,
        operands: Vec<Operand>,
    },
    /// It may have no tags inside.
    Leaf,
    Skipped,
}

struct Reading<'a> {
    file: usize,
    model: &'a mut Definitions,
    /// With the place of each opening tag.
    open: Vec<(Open, Range<usize>)>,
    scope: String,
    /// That of the tag in hand.
    span: Range<usize>,
    line: usize,
}

pub(super) fn read(text: &str, file: usize, model: &mut Definitions) -> Parsed<()> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut reading = Reading { file, model, open: Vec::new(), scope: String::new(), span: 0..0, line: 1 };
    loop {
        let (start, event) = (reader.buffer_position() as usize, reader.read_event());
        reading.line += memchr::memchr_iter(b'\n', &text.as_bytes()[reading.span.start..start]).count();
        reading.span = start..reader.buffer_position() as usize;
        let is_skipped = matches!(reading.open.last(), Some((Open::Skipped, _)));
        match event.map_err(|error| reading.fault(format!("this is not well-formed XML: {error}")))? {
            Event::Start(tag) => {
                let open = if is_skipped { Open::Skipped } else { reading.start(&tag)? };
                reading.open.push((open, reading.span.clone()));
            }
            Event::End(_) => reading.end()?,
            Event::Eof => {
                return reading.open.pop().map_or(Ok(()), |(_, span)| Err(Fault::new(span, "this tag is not closed")));
            }
            Event::GeneralRef(_) if !is_skipped => return Err(reading.fault("entities are not expanded")),
            Event::Text(_) | Event::CData(_) if !is_skipped && !text[reading.span.clone()].trim().is_empty() => {
                return Err(reading.fault("text can stand only in a label"));
            }
            _ => {}
        }
    }
}

impl Reading<'_> {
    fn fault(&self, message: impl Into<String>) -> Fault {
        Fault::new(self.span.clone(), message)
    }

    fn place(&self) -> Place {
        Place { file: self.file, span: self.span.clone() }
    }

    fn optional(&self, tag: &BytesStart, key: &str) -> Parsed<Option<String>> {
        let mut found = None;
        for attribute in tag.attributes() {
            let attribute = attribute.map_err(|error| self.fault(format!("this is not well-formed XML: {error}")))?;
            if attribute.key.as_ref() == key.as_bytes() {
                let value = attribute.decode_and_unescape_value(tag.decoder());
                found = Some(
                    value.map_err(|error| self.fault(format!("entities are not expanded: {error}")))?.trim().into(),
                );
            }
        }
        Ok(found)
    }

    fn required(&self, tag: &BytesStart, key: &str) -> Parsed<String> {
        self.optional(tag, key)?
            .filter(|value| !value.is_empty())
            .ok_or_else(|| self.fault(format!("this tag has no `{key}`")))
    }

    fn parsed<T>(&self, tag: &BytesStart, key: &str, parse: impl Fn(&str) -> Option<T>) -> Parsed<T> {
        let value = self.required(tag, key)?;
        parse(&value).ok_or_else(|| self.fault(format!("{} cannot be the `{key}` of this tag", quoted(&value))))
    }

    fn truth(&self, tag: &BytesStart) -> Parsed<bool> {
        self.parsed(tag, "value", |value| {
            ["false", "true", "0", "1"].iter().position(|word| *word == value).map(|place| place % 2 == 1)
        })
    }

    fn reference(&self, tag: &BytesStart, expected: Expected) -> Parsed<Reference> {
        Ok(Reference { name: self.required(tag, "name")?, scope: self.scope.clone(), expected, place: self.place() })
    }

    fn start(&mut self, tag: &BytesStart) -> Parsed<Open> {
        let name = String::from_utf8_lossy(tag.local_name().into_inner());
        if let Some((_, what)) = REFUSED.iter().find(|(tags, _)| tags.contains(&&*name)) {
            return Err(self.fault(format!("`{name}` is not read; it is {what}")));
        }
        let open = match self.open.last() {
            None => ["opsa-mef", "open-psa"]
                .contains(&&*name)
                .then(|| Open::Container { scope: String::new(), is_public: true }),
            Some(_) if name == "label" || name == "attributes" => Some(Open::Skipped),
            Some(&(Open::Container { is_public, .. }, _)) => self.in_container(tag, &name, is_public)?,
            Some((Open::Gate { .. }, _)) => self.in_gate(tag, &name)?,
            Some((Open::Definition { .. }, _)) => self.in_definition(tag, &name)?,
            Some((Open::Leaf | Open::Skipped, _)) => None,
        };
        open.ok_or_else(|| {
            self.fault(format!("the tag {} cannot stand here in a fault tree of Open-PSA", quoted(&name)))
        })
    }

    fn in_container(&mut self, tag: &BytesStart, kind: &str, is_public: bool) -> Parsed<Option<Open>> {
        let is_public = self.optional(tag, "role")?.map_or(is_public, |role| role != "private");
        let meaning = match kind {
            "model-data" => return Ok(Some(Open::Container { scope: self.scope.clone(), is_public })),
            "define-fault-tree" | "define-component" => {
                let inner = format!("{}{}.", self.scope, self.required(tag, "name")?);
                return Ok(Some(Open::Container { scope: std::mem::replace(&mut self.scope, inner), is_public }));
            }
            "define-gate" => {
                let name = Some((self.required(tag, "name")?, is_public));
                return Ok(Some(Open::Gate { name, least: None, operands: Vec::new() }));
            }
            "define-extern-library" | "define-extern-function" => return Ok(Some(Open::Skipped)),
            "define-basic-event" => Meaning::BasicEvent(Value::Missing),
            "define-house-event" => Meaning::HouseEvent(false),
            "define-parameter" => Meaning::Parameter(Value::Missing),
            _ => return Ok(None),
        };
        Ok(Some(Open::Definition { name: self.required(tag, "name")?, is_public, meaning }))
    }

    fn in_gate(&mut self, tag: &BytesStart, kind: &str) -> Parsed<Option<Open>> {
        let gate = |least| Ok(Some(Open::Gate { name: None, least, operands: Vec::new() }));
        let typed = if kind == "event" { self.optional(tag, "type")? } else { None };
        let operand = match typed.as_deref().unwrap_or(kind) {
            "and" => return gate(None),
            "or" => return gate(Some(1)),
            "atleast" => return gate(Some(self.parsed(tag, "min", |least| least.parse().ok())?)),
            "constant" => Operand::Gate(self.model.gate(usize::from(!self.truth(tag)?), Vec::new())),
            "gate" => Operand::Named(self.reference(tag, Expected::Gate)?),
            "basic-event" => Operand::Named(self.reference(tag, Expected::BasicEvent)?),
            "house-event" => Operand::Named(self.reference(tag, Expected::HouseEvent)?),
            "event" => Operand::Named(self.reference(tag, Expected::Event)?),
            _ => return Ok(None),
        };
        self.add(operand);
        Ok(Some(Open::Leaf))
    }

    fn add(&mut self, operand: Operand) {
        if let Some((Open::Gate { operands, .. }, _)) = self.open.last_mut() {
            operands.push(operand);
        }
    }

    fn in_definition(&mut self, tag: &BytesStart, kind: &str) -> Parsed<Option<Open>> {
        let value = match kind {
            "float" | "int" => Value::Number(self.parsed(tag, "value", |value| value.parse().ok())?, self.place()),
            "bool" | "constant" => Value::Number(f64::from(self.truth(tag)?), self.place()),
            "parameter" => Value::Parameter(self.reference(tag, Expected::Parameter)?),
            _ => Value::Other(kind.into(), self.line),
        };
        let Some((Open::Definition { meaning, .. }, _)) = self.open.last_mut() else { return Ok(None) };
        match (meaning, value) {
            (Meaning::HouseEvent(holds), Value::Number(number, _)) if kind == "constant" => *holds = number == 1.0,
            (Meaning::BasicEvent(own @ Value::Missing) | Meaning::Parameter(own @ Value::Missing), value) => {
                *own = value
            }
            _ => return Ok(None),
        }
        Ok(Some(Open::Skipped))
    }

    fn end(&mut self) -> Parsed<()> {
        let Some((open, span)) = self.open.pop() else { return Ok(()) };
        let fault = |message: String| Fault::new(span.clone(), message);
        match open {
            Open::Container { scope: outer, .. } => self.scope = outer,
            Open::Definition { name, is_public, meaning } => {
                self.model.define(&self.scope, &name, is_public, meaning).map_err(fault)?
            }
            Open::Gate { name: Some((name, _)), operands, .. } if operands.len() != 1 => {
                return Err(fault(format!(
                    "the gate {} must have one formula, and has {}",
                    quoted(&name),
                    operands.len()
                )));
            }
            Open::Gate { name: Some((name, is_public)), operands, .. } => {
                let gate = if let [Operand::Gate(gate)] = operands[..] { gate } else { self.model.gate(1, operands) };
                self.model.define(&self.scope, &name, is_public, Meaning::Gate(gate)).map_err(fault)?;
            }
            Open::Gate { least, operands, .. } => {
                let (least, count) = (least.unwrap_or(operands.len()), operands.len());
                if least > count || count == 0 {
                    return Err(fault(format!("this gate needs {} of its inputs, and has {count}", least.max(1))));
                }
                let gate = self.model.gate(least, operands);
                self.add(Operand::Gate(gate));
            }
            Open::Leaf | Open::Skipped => {}
        }
        Ok(())
    }
}
