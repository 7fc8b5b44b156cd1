//! Checks and lowers `add`, `del` and `set`.

use super::checker::Checker;
use super::frame::Operand;
use super::ir::{self, Formula, FormulaKind, PredId, PredicateKind, Relation, SortId, Term, VarId};
use super::place::Place;
use super::symbols::{Meaning, Namespace, Symbol, UNKNOWN_SORT};
use super::term::Slot;
use super::value::{Values, conjunction};
use crate::diagnostic::Problem;
use crate::syntax::ast::{self, Atom, Change, Name};

/// What an operator's clauses come to.
#[derive(Default)]
pub(super) struct Effects {
    pub effects: Vec<ir::Effect>,
    pub implied: Vec<Formula>,
}

impl<'a> Checker<'a> {
    pub fn effect(&mut self, effect: &'a ast::Effect, lowered: &mut Effects) {
        let variables = self.bind_variables(&effect.variables);
        match &effect.change {
            Change::Add(atoms) | Change::Del(atoms) => {
                for (position, atom) in atoms.iter().enumerate() {
                    let own =
                        self.scoped(|checker| checker.fact_effect(effect, &variables, atom, position > 0));
                    lowered.effects.extend(own);
                }
            }
            Change::Set(entry, value) => self.set(effect, &variables, entry, value, lowered),
        }
    }

    /// One atom of an `add` or a `del`. Each but the first has a copy of the clause's variables and condition.
    fn fact_effect(
        &mut self,
        effect: &'a ast::Effect,
        variables: &[VarId],
        atom: &'a Atom,
        is_copy: bool,
    ) -> Option<ir::Effect> {
        let (span, add) = (atom.span, matches!(effect.change, Change::Add(_)));
        let mut symbol = self.lookup(Namespace::Relations, &atom.name);
        let predicate = symbol.as_ref().and_then(|symbol| self.changeable(&atom.name, symbol));
        if let Some(function) = predicate.filter(|&id| add && self.model.predicates[id].is_function) {
            self.error(|checker| checker.added_function(effect, atom, function));
            symbol = None;
        }
        let mut values = Values::default();
        let arguments = self.arguments(atom, symbol.as_ref(), &mut values);
        if let Some(wildcard) = atom.args.iter().find(|term| add && matches!(term, ast::Term::Wildcard(_))) {
            self.error(|_| {
                Problem::error(wildcard.span(), "`_` cannot stand in an `add`")
                    .hint("say which object: use a parameter, or `forall x. add … when …`")
            });
        }
        let condition = effect.condition.as_ref().filter(|condition| {
            !is_copy || self.spend(span, (condition.span.end - condition.span.start) as usize / 2)
        });
        values.conditions.extend(condition.map(|condition| self.formula(condition)));
        Some(ir::Effect {
            span,
            add,
            predicate: predicate.filter(|_| !is_copy || self.spend(span, variables.len()))?,
            variables: [variables, &arguments.wildcards, &values.variables].concat(),
            args: arguments.terms,
            condition: conjunction(span, values.conditions),
        })
    }

    fn added_function(&self, effect: &ast::Effect, atom: &Atom, function: PredId) -> Problem {
        let name = &atom.name;
        let problem =
            Problem::error(name.span, format!("`{name}` is a function, so it cannot stand in an `add`"));
        let is_whole = atom.args.len() == self.model.predicates[function].sorts.len();
        let text = |term: &ast::Term| self.model.sources.text(term.span());
        let set = match atom.args.split_last().filter(|_| is_whole) {
            Some((value, [])) => format!("set {name} = {}", text(value)),
            Some((value, entry)) => {
                format!(
                    "set {name}({}) = {}",
                    entry.iter().map(text).collect::<Vec<_>>().join(", "),
                    text(value)
                )
            }
            None => return problem.hint("`set` gives it a value in the place of the old one"),
        };
        let problem = problem.hint(format!("`{set}` gives it a value in the place of the old one"));
        match &effect.change {
            Change::Add(atoms) if atoms.len() == 1 => {
                problem.fix("Write it with `set`", effect.keyword.to(atom.span), set)
            }
            _ => problem,
        }
    }

    fn set(
        &mut self,
        effect: &'a ast::Effect,
        variables: &[VarId],
        atom: &'a Atom,
        sum: &'a ast::Sum,
        lowered: &mut Effects,
    ) {
        let name = &atom.name;
        let span = sum.iter().fold(effect.keyword, |span, (_, term)| span.to(term.span()));
        let symbol = self.lookup(Namespace::Relations, name);
        let function = symbol.as_ref().and_then(|symbol| {
            self.changeable(name, symbol)?;
            self.function(name, symbol, "`add` and `del` change it")
        });
        let symbol = symbol.filter(|_| function.is_some());
        // Where a value among the entry's arguments is missing, the `set` does not apply.
        let mut applies = Values::default();
        let (entry, sort) =
            self.entry((atom.span, name, &atom.args), symbol.as_ref(), "a `set`", &mut applies);
        applies.conditions.extend(effect.condition.as_ref().map(|condition| self.formula(condition)));
        let mut needs = Values::default();
        let of = function.map(|function| (function, entry.clone()));
        let new = self.new_value(atom, sum, sort, of, &mut needs);
        let Some(predicate) = function else { return };

        let old = self.new_variable("_", sort, span);
        let variables = [variables, &applies.variables].concat();
        let part = |add, value, own: &Values| ir::Effect {
            span,
            add,
            variables: [&variables[..], &own.variables].concat(),
            predicate,
            args: [&entry[..], &[value]].concat(),
            condition: conjunction(span, [&applies.conditions[..], &own.conditions].concat()),
        };
        let any = Values { variables: vec![old], conditions: Vec::new() };
        lowered.effects.extend([part(false, Term::Var(old), &any), part(true, new, &needs)]);

        let Some(mut implied) = needs.exist(span) else { return };
        if let Some(condition) = conjunction(span, applies.conditions) {
            implied = Formula { span, kind: FormulaKind::Implies(Box::new(condition), Box::new(implied)) };
        }
        if !variables.is_empty() {
            implied = Formula { span, kind: FormulaKind::Forall(variables, Box::new(implied)) };
        }
        lowered.implied.push(implied);
    }

    /// The right side of a `set`, as a term of the function's sort. `of` is its entry.
    fn new_value(
        &mut self,
        atom: &'a Atom,
        sum: &'a ast::Sum,
        sort: SortId,
        of: Option<(PredId, Vec<Term>)>,
        needs: &mut Values,
    ) -> Term {
        let sum = self.sum(sum, needs);
        if let ([(_, ir::Operand::Term(_))], &[operand]) = (&sum.0[..], &sum.1[..]) {
            let is_other_numeric = |found| found != sort && self.is_numeric(found);
            if !(self.is_numeric(sort) && self.sort_of(&operand).is_some_and(is_other_numeric)) {
                self.fit(operand, sort, Slot::Value(&atom.name));
                return operand.term;
            }
        }
        let span = sum.1.iter().fold(sum.1[0].span, |span, operand| span.to(operand.span));
        let mut checked_as = sort;
        if sort != UNKNOWN_SORT && !self.is_numeric(sort) {
            checked_as = UNKNOWN_SORT;
            self.error(|checker| {
                let (name, sort) = (&atom.name, checker.sort_name(sort));
                Problem::error(
                    span,
                    format!("the value of `{name}` is of sort `{sort}`, so it cannot be a sum or a count"),
                )
                .hint("only a function of a numeric sort, such as `sort Level = 0..9`, can count")
            });
        }
        let variable = self.value_variable(span, sort, of);
        let own = Operand { term: Term::Var(variable), sort: Some(checked_as), span: atom.span };
        let kind = self.comparison(span, own.alone(), Relation::Equal, sum);
        needs.push(variable, Formula { span, kind });
        own.term
    }

    fn changeable(&mut self, name: &Name, symbol: &Symbol<'a>) -> Option<PredId> {
        let place = self.frame.place;
        let own = if place == Place::Task { PredicateKind::Recipe } else { PredicateKind::Facility };
        let hint = match symbol.meaning {
            _ if symbol.sorts.is_none() => return None,
            Meaning::Predicate(id, kind) if kind == own && self.has_next.contains(&id) => {
                self.error(|_| {
                    Problem::error(name.span, format!("`{name}` has a `next`, so it cannot stand in `add` or `del`"))
                        .hint("`next` is its whole successor-state axiom: mention this step there with `does`, or remove `next`")
                });
                return None;
            }
            Meaning::Predicate(id, kind) if kind == own => return Some(id),
            Meaning::Predicate(_, PredicateKind::Static) => "a static never changes: declare it as a fluent",
            _ if place == Place::Task => "a task changes only what is declared with `recipe fluent`",
            _ => "an action changes only what is declared with `fluent`",
        };
        self.error(|_| {
            Problem::error(
                name.span,
                format!("{} cannot change `{name}`, which is {}", place.noun(), symbol.noun()),
            )
            .hint(hint)
        });
        None
    }
}
