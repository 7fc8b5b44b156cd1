//! Checks the facts of `initially`, and multiplies their sets out.

use super::checker::Checker;
use super::ir::{self, PredId, PredicateKind, Term};
use super::symbols::{Meaning, Namespace, UNKNOWN_SORT};
use super::term::Slot;
use super::value::Values;
use crate::diagnostic::Problem;
use crate::limits;
use crate::source::Span;
use crate::syntax::ast::Fact;

impl<'a> Checker<'a> {
    pub fn initial_facts(&mut self, fact: &'a Fact) {
        let name = &fact.name;
        let faults = self.faults;
        let symbol = self.lookup(Namespace::Relations, name);
        let predicate = symbol.as_ref().and_then(|symbol| match symbol.meaning {
            Meaning::Predicate(id, kind) if kind != PredicateKind::Observed => Some(id),
            _ => {
                self.error(|_| {
                    Problem::error(
                        name.span,
                        format!("`initially` cannot list `{name}`, which is {}", symbol.noun()),
                    )
                    .hint("its value is worked out from other facts: list those")
                });
                None
            }
        });
        let spans: Vec<_> = fact.args.iter().map(|values| values[0].span()).collect();
        let sorts = match (&fact.value, &symbol) {
            (None, _) => self.signature(symbol.as_ref(), fact.span, &spans),
            (Some(_), Some(symbol)) if predicate.is_some() => self
                .function(name, symbol, "a plain fact is listed without `=`")
                .and_then(|_| self.entry_signature(symbol, fact.span, &spans)),
            (Some(_), _) => None,
        };
        let value = fact.value.iter().map(std::slice::from_ref);
        let mut columns = Vec::new();
        for (position, values) in fact.args.iter().map(Vec::as_slice).chain(value).enumerate() {
            let sort = sorts
                .as_ref()
                .filter(|_| self.faults == faults)
                .map_or(UNKNOWN_SORT, |sorts| sorts[position]);
            let constant = |value| {
                let mut read = Values::default();
                let operand = self.operand(value, &mut read);
                if !read.is_empty() {
                    self.error(|_| {
                        Problem::error(operand.span, "a function's value cannot stand in `initially`")
                            .hint("write the object or the numeral itself")
                    });
                } else if position < fact.args.len() {
                    self.fit(operand, sort, Slot::Argument(name, position));
                } else {
                    self.fit(operand, sort, Slot::Value(name));
                }
                match (operand.term, self.number_sort) {
                    (Term::Const(numeral), Some(number)) if sort == number && operand.sort.is_none() => {
                        self.add_numeral_to(number, numeral);
                        Some(numeral)
                    }
                    (Term::Const(constant), _) => Some(constant),
                    (Term::Var(_), _) => None,
                }
            };
            columns.push(values.iter().filter_map(constant).collect::<Vec<_>>());
        }
        if let Some(predicate) = predicate.filter(|_| self.faults == faults && sorts.is_some()) {
            self.multiply_out(fact.span, predicate, &columns);
        }
    }

    fn multiply_out(&mut self, span: Span, predicate: PredId, columns: &[Vec<ir::ConstId>]) {
        let count = columns.iter().fold(1_usize, |count, column| count.saturating_mul(column.len()));
        self.spent.facts = self.spent.facts.saturating_add(count);
        self.spent.fact_arguments =
            self.spent.fact_arguments.saturating_add(count.saturating_mul(columns.len()));
        if self.spent.facts > limits::INITIAL_FACTS || self.spent.fact_arguments > limits::INITIAL_ARGUMENTS {
            let (facts, arguments) = (limits::INITIAL_FACTS, limits::INITIAL_ARGUMENTS);
            let message = format!(
                "`initially` gives more than the limit of {facts} facts, with {arguments} arguments in all"
            );
            return self.exhaust(
                Problem::error(span, message)
                    .hint("sets multiply out; a `define` can state a rule without listing it"),
            );
        }
        for mut number in 0..count {
            let mut args = vec![ir::ConstId::FIRST; columns.len()];
            for (argument, column) in args.iter_mut().zip(columns).rev() {
                *argument = column[number % column.len()];
                number /= column.len();
            }
            if self.model.predicates[predicate].is_function && !self.is_only_value(span, predicate, &args) {
                return;
            }
            if self.facts.insert((predicate, args.clone())) {
                self.model.initially.push((predicate, args));
            }
        }
    }

    /// Reports an entry that has another value already, and tells whether there is none.
    fn is_only_value(&mut self, span: Span, function: PredId, args: &[ir::ConstId]) -> bool {
        let Some((&value, entry)) = args.split_last() else { return true };
        let (first, place) = *self.entries.entry((function, entry.to_vec())).or_insert((value, span));
        if first != value {
            self.error(|checker| {
                let name = |&constant: &ir::ConstId| checker.model.constants[constant].name.as_str();
                let mut text = checker.model.predicates[function].name.clone();
                if !entry.is_empty() {
                    text += &format!("({})", entry.iter().map(name).collect::<Vec<_>>().join(", "));
                }
                let (first, second) = (name(&first), name(&value));
                Problem::error(span, format!("`{text}` is given two values, `{first}` and `{second}`"))
                    .hint(format!("a function has at most one; the first is at {}", checker.position(place)))
            });
        }
        first == value
    }
}
