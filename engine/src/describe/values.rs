//! Puts functions' values back where they were written.
//!
//! The checker turns `closed(at(p))` into `exists v. at(p, v) and closed(v)`. Here the condition that
//! gives `v` is found again, and its text becomes the variable's name.

use super::text::{Piece, Printer, cut};
use crate::model::ir::{PredId, Relation, VarId};
use crate::semantics::{Kind, Query, Value};

enum Definition<'q> {
    /// A function and the arguments of its entry.
    Entry(PredId, &'q [Value]),
    /// Another variable's value, as a member of another numeric sort.
    Same(Value),
}

/// A conjunction, parted into what gives values and the rest.
pub(super) struct Definitions<'q> {
    /// Inner values come first.
    values: Vec<(VarId, Definition<'q>)>,
    pub others: Vec<&'q Query>,
}

impl Definitions<'_> {
    pub fn has(&self, variable: VarId) -> bool {
        self.values.iter().any(|(own, _)| *own == variable)
    }

    /// Whether another value is made from this one.
    pub fn needs(&self, variable: VarId) -> bool {
        let variable = Value::variable(variable);
        self.values.iter().any(|(_, definition)| match definition {
            Definition::Entry(_, args) => args.contains(&variable),
            Definition::Same(other) => *other == variable,
        })
    }
}

/// Whether a condition, printed with a value in the place of the variable, is false where there is none.
fn demands(query: &Query, variable: VarId) -> bool {
    match &query.kind {
        Kind::And(parts) => parts.iter().any(|part| demands(part, variable)),
        Kind::Exists(_, body) => demands(body, variable),
        Kind::Or(_) | Kind::Iff { .. } => false,
        // These two are printed with `!=`.
        Kind::Not(body) if !matches!(body.kind, Kind::Same(..) | Kind::Compare(_, Relation::Equal)) => false,
        _ => query.free.contains(&variable),
    }
}

impl Printer<'_> {
    /// Finds the conditions that give those of the `bound` variables which stand for values.
    pub(super) fn definitions<'q>(&self, bound: &[VarId], conjuncts: &'q [Query]) -> Definitions<'q> {
        let mut found = Definitions { values: Vec::new(), others: Vec::new() };
        for conjunct in conjuncts {
            match self.definition(conjunct) {
                Some((variable, definition)) if bound.contains(&variable) && !found.has(variable) => {
                    found.values.push((variable, definition));
                }
                _ => found.others.push(conjunct),
            }
        }
        found
    }

    fn definition<'q>(&self, query: &'q Query) -> Option<(VarId, Definition<'q>)> {
        let model = &self.namer.world.model;
        let read = |value: Value| {
            let variable = value.as_variable().filter(|&own| !model.variables[own].is_new_value())?;
            Some((variable, model.variables[variable].value_of.as_ref()?))
        };
        match &query.kind {
            Kind::Fact { predicate, args, .. } => {
                let (&last, entry) = args.split_last()?;
                let (variable, (function, written)) = read(last)?;
                (function == predicate && written.len() == entry.len())
                    .then_some((variable, Definition::Entry(*function, entry)))
            }
            Kind::Compare(terms, Relation::Equal) => {
                let &[(false, one), (true, other)] = &terms[..] else { return None };
                let (variable, entry) = read(one)?;
                (entry == read(other)?.1).then_some((variable, Definition::Same(other)))
            }
            _ => None,
        }
    }

    /// Prints a body in which the defined variables show as their values.
    pub(super) fn with_values(&self, definitions: &Definitions, body: impl FnOnce() -> Piece) -> Piece {
        for (variable, definition) in &definitions.values {
            let text = match definition {
                Definition::Entry(function, args) => {
                    self.atom(&self.namer.world.predicate(*function).name, args)
                }
                Definition::Same(other) => self.value(*other),
            };
            self.variables.borrow_mut().bind_as(*variable, cut(text));
        }
        let body = body();
        self.variables.borrow_mut().unbind(definitions.values.len());
        body
    }

    /// `at(p, _)` for each value that the rest does not show to be needed, as where a define only negates it.
    pub(super) fn existence(&self, definitions: &Definitions) -> Vec<Piece> {
        let is_shown = |variable| {
            definitions.needs(variable) || definitions.others.iter().any(|other| demands(other, variable))
        };
        let fact = |(variable, definition): &(VarId, Definition)| match definition {
            _ if is_shown(*variable) => None,
            Definition::Entry(function, args) => {
                let name = &self.namer.world.predicate(*function).name;
                Some(self.atom(name, &[args, &[Value::WILDCARD][..]].concat()))
            }
            Definition::Same(other) => {
                let sort = self.namer.world.sort(self.namer.world.sort_of(*variable));
                Some(format!("(exists n: {}. n = {})", sort.name, self.value(*other)))
            }
        };
        definitions.values.iter().filter_map(fact).map(|text| (text, "")).collect()
    }
}
