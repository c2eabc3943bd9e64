//! The definitions of a model, in any order and from any file, and the one formula that they come to.

use std::ops::Range;

use monideal::{Arrange, Formula};
use rustc_hash::FxHashMap;

use super::{Logic, Model, lacking_probability};
use crate::notation::names::natural_order;
use crate::read::advice::{Notes, Remedy, advice};
use crate::read::error::{Fault, ReadError, quoted};
use crate::read::limits::MAX_VARIABLES;

/// A fault, and the number of its file.
pub(super) type Failed = (usize, Fault);

/// So many of the gates that could be the top are named.
const MOST_NAMED: usize = 5;

#[derive(Clone)]
pub(super) struct Place {
    pub(super) file: usize,
    pub(super) span: Range<usize>,
}

impl Place {
    fn fault(&self, message: String) -> Failed {
        (self.file, Fault::new(self.span.clone(), message))
    }
}

/// What a name has to stand for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Expected {
    Gate,
    BasicEvent,
    HouseEvent,
    /// Any of those three.
    Event,
    /// A gate if there is one, and else an element.
    Anything,
    Parameter,
}

#[derive(Clone)]
pub(super) struct Reference {
    pub(super) name: String,
    /// The path of the component that it stands in, with a dot after each name.
    pub(super) scope: String,
    pub(super) expected: Expected,
    pub(super) place: Place,
}

#[derive(Clone)]
pub(super) enum Operand {
    Named(Reference),
    Gate(usize),
}

pub(super) struct Gate {
    pub(super) least: usize,
    pub(super) operands: Vec<Operand>,
}

pub(super) enum Value {
    Missing,
    Number(f64, Place),
    Parameter(Reference),
    /// Any other expression, by its tag and its line.
    Other(String, usize),
}

pub(super) enum Meaning {
    Gate(usize),
    BasicEvent(Value),
    HouseEvent(bool),
    Parameter(Value),
}

struct Definition {
    /// The name that results have.
    name: String,
    meaning: Meaning,
}

#[derive(Default)]
pub(super) struct Definitions {
    gates: Vec<Gate>,
    all: Vec<Definition>,
    /// By whether it is a parameter, and by its public name or its whole path.
    by_name: FxHashMap<(bool, String), usize>,
    /// The formula of a text that has no name.
    pub(super) unnamed: Option<usize>,
}

/// What an operand comes to.
#[derive(Clone, Copy)]
enum Term<'a> {
    Gate(usize),
    Constant(bool),
    Element(&'a str, Option<&'a Value>),
}

impl Definitions {
    pub(super) fn gate(&mut self, least: usize, operands: Vec<Operand>) -> usize {
        self.gates.push(Gate { least, operands });
        self.gates.len() - 1
    }

    /// What is private is known only by its path, but in its own component.
    pub(super) fn define(&mut self, scope: &str, name: &str, is_public: bool, meaning: Meaning) -> Result<(), String> {
        let (path, is_parameter) = (format!("{scope}{name}"), matches!(meaning, Meaning::Parameter(_)));
        for key in [Some(path.clone()), (is_public && !scope.is_empty()).then(|| name.into())].into_iter().flatten() {
            if self.by_name.insert((is_parameter, key), self.all.len()).is_some() {
                return Err(format!("{} is defined twice", quoted(name)));
            }
        }
        self.all.push(Definition { name: if is_public { name.into() } else { path }, meaning });
        Ok(())
    }

    fn find(&self, Reference { name, scope, expected, .. }: &Reference) -> Option<&Definition> {
        let get = |key: String| self.by_name.get(&(*expected == Expected::Parameter, key));
        get(format!("{scope}{name}")).or_else(|| get(name.clone())).map(|&place| &self.all[place])
    }

    fn term<'a>(&'a self, operand: &'a Operand) -> Result<Term<'a>, Failed> {
        let reference = match operand {
            Operand::Gate(gate) => return Ok(Term::Gate(*gate)),
            Operand::Named(reference) => reference,
        };
        let Reference { name, expected, place, .. } = reference;
        let kind = match expected {
            Expected::Gate => "gate",
            Expected::BasicEvent => "basic event",
            Expected::HouseEvent => "house event",
            _ => "event",
        };
        let Some(Definition { name: own, meaning }) = self.find(reference) else {
            if matches!(expected, Expected::BasicEvent | Expected::Anything) {
                return Ok(Term::Element(name, None));
            }
            let (file, fault) = place.fault(format!("the {kind} {} is not defined", quoted(name)));
            return Err((file, fault.help("if the model has several files, name them all")));
        };
        match (meaning, expected) {
            (Meaning::Gate(gate), Expected::Gate | Expected::Event | Expected::Anything) => Ok(Term::Gate(*gate)),
            (Meaning::BasicEvent(value), Expected::BasicEvent | Expected::Event) => Ok(Term::Element(own, Some(value))),
            (Meaning::HouseEvent(holds), Expected::HouseEvent | Expected::Event) => Ok(Term::Constant(*holds)),
            _ => Err(place.fault(format!("{} is defined, but not as a {kind}", quoted(name)))),
        }
    }

    /// The outer error refuses the model, and the inner one only a job that needs the number.
    fn probability<'a>(&'a self, event: &str, mut value: &'a Value) -> Result<Option<Result<f64, ReadError>>, Failed> {
        for _ in 0..=self.all.len() {
            match value {
                Value::Missing => return Ok(None),
                Value::Number(number, _) if (0.0..=1.0).contains(number) => return Ok(Some(Ok(*number))),
                Value::Number(number, place) => {
                    return Err(
                        place.fault(format!("the probability {number} of {} is not from 0 to 1", quoted(event)))
                    );
                }
                Value::Other(tag, line) => {
                    let (event, tag) = (quoted(event), quoted(tag));
                    let message = format!("the event {event} has {tag} in place of a number, in line {line}");
                    return Ok(Some(Err(lacking_probability(message))));
                }
                Value::Parameter(reference) => match self.find(reference) {
                    Some(Definition { meaning: Meaning::Parameter(own), .. }) => value = own,
                    _ => {
                        return Err(reference
                            .place
                            .fault(format!("the parameter {} is not defined", quoted(&reference.name))));
                    }
                },
            }
        }
        Err((0, ReadError::new(format!("the parameters of {} form a cycle", quoted(event))).into()))
    }

    /// The gates below `roots`, each after its inputs.
    fn below(&self, inputs: &[Vec<Term>], roots: impl Iterator<Item = usize>) -> Result<Vec<usize>, Failed> {
        let (mut order, mut is_done) = (Vec::new(), vec![None; self.gates.len()]);
        let mut path = Vec::new();
        for root in roots {
            path.extend(is_done[root].is_none().then_some((root, 0)));
            while let Some((gate, next)) = path.pop() {
                is_done[gate] = Some(next == inputs[gate].len());
                let Some(&input) = inputs[gate].get(next) else {
                    order.push(gate);
                    continue;
                };
                path.push((gate, next + 1));
                match (input, &self.gates[gate].operands[next]) {
                    (Term::Gate(input), _) if is_done[input].is_none() => path.push((input, 0)),
                    (Term::Gate(input), Operand::Named(Reference { name, place, .. }))
                        if is_done[input] == Some(false) =>
                    {
                        return Err(place.fault(format!("the gates form a cycle: {} depends on itself", quoted(name))));
                    }
                    _ => {}
                }
            }
        }
        Ok(order)
    }

    fn top(&self, inputs: &[Vec<Term>], wish: Option<&str>) -> Result<usize, ReadError> {
        let named = |place: usize| if let Meaning::Gate(gate) = self.all[place].meaning { Some(gate) } else { None };
        if let Some(wish) = wish {
            let gate = self.by_name.get(&(false, wish.into())).copied().and_then(named);
            return gate.ok_or_else(|| ReadError::new(format!("there is no gate {}", quoted(wish))));
        }
        let mut is_used = vec![false; self.gates.len()];
        for input in inputs.iter().flatten() {
            if let &Term::Gate(gate) = input {
                is_used[gate] = true;
            }
        }
        let unused = (0..self.all.len()).filter_map(|place| Some((named(place)?, quoted(&self.all[place].name))));
        let unnamed = self.unnamed.map(|gate| (gate, "the formula with no name".into()));
        let (tops, names): (Vec<usize>, Vec<String>) =
            unnamed.into_iter().chain(unused).filter(|(gate, _)| !is_used[*gate]).unzip();
        match tops[..] {
            [top] => Ok(top),
            [] => Err(ReadError::new("the input has no gates")),
            _ => {
                let (shown, more) = (names[..names.len().min(MOST_NAMED)].join(", "), names.len() > MOST_NAMED);
                let message =
                    format!("{} gates are used by no other: {shown}{}", names.len(), if more { ", …" } else { "" });
                Err(ReadError::new(message).help(advice!["choose the one to solve with ", Remedy::Top]))
            }
        }
    }

    /// The elements that the top gate depends on, in natural order, and its formula. All gates must be sound.
    pub(super) fn resolve(&self, top: Option<&str>, notes: &mut Notes) -> Result<(Vec<String>, Model), Failed> {
        let inputs = self.gates.iter().map(|gate| gate.operands.iter().map(|operand| self.term(operand)).collect());
        let inputs: Vec<Vec<Term>> = inputs.collect::<Result<_, _>>()?;
        let named_first =
            self.all.iter().filter_map(|own| if let Meaning::Gate(gate) = own.meaning { Some(gate) } else { None });
        self.below(&inputs, named_first)?;
        for Definition { name, meaning } in &self.all {
            if let Meaning::BasicEvent(value) = meaning {
                self.probability(name, value).map(drop)?;
            }
        }
        let gates = self.below(&inputs, std::iter::once(self.top(&inputs, top).map_err(|error| (0, error.into()))?))?;
        let terms = gates.iter().flat_map(|&gate| &inputs[gate]);
        let values: FxHashMap<&str, Option<&Value>> = terms
            .filter_map(|&term| if let Term::Element(name, value) = term { Some((name, value)) } else { None })
            .collect();
        let mut names: Vec<&str> = values.keys().copied().collect();
        if names.len() > MAX_VARIABLES {
            return Err((
                0,
                ReadError::new(format!("the formula has more elements than the limit of {MAX_VARIABLES}")).into(),
            ));
        }
        names.arrange_with(|a, b| natural_order(a, b));
        let undefined =
            names.iter().find(|name| values[*name].is_none()).filter(|_| values.values().any(Option::is_some));
        notes.extend(
            undefined
                .map(|name| format!("some basic events, such as {}, are used and not defined", quoted(name)).into()),
        );
        let probability = |name: &&str| self.probability(name, values[name].unwrap_or(&Value::Missing));
        let probabilities = names.iter().map(probability).collect::<Result<_, _>>()?;
        let formula = self.formula(&inputs, &gates, &names).map_err(|error| (0, ReadError::from(error).into()))?;
        Ok((names.into_iter().map(Into::into).collect(), Model { logic: Logic::Formula(formula), probabilities }))
    }

    fn formula(&self, inputs: &[Vec<Term>], gates: &[usize], elements: &[&str]) -> monideal::Result<Formula> {
        let places: FxHashMap<&str, usize> = elements.iter().copied().zip(0..).collect();
        let (mut formula, mut numbers) = (Formula::new(elements.len()), vec![0; self.gates.len()]);
        for &gate in gates {
            let number = |input: &Term| match *input {
                Term::Gate(gate) => Ok(numbers[gate]),
                Term::Constant(holds) => formula.at_least(usize::from(!holds), &[]),
                Term::Element(name, _) => Ok(places[name]),
            };
            let own: Vec<usize> = inputs[gate].iter().map(number).collect::<Result<_, _>>()?;
            numbers[gate] = formula.at_least(self.gates[gate].least, &own)?;
        }
        Ok(formula)
    }
}
