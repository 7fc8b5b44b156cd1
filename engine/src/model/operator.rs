//! Checks and lowers the clauses of actions and tasks.

use super::checker::Checker;
use super::ir::{self, Number, OpId, PredId, PredicateKind};
use super::place::Place;
use super::symbols::{Meaning, Namespace, Symbol};
use crate::diagnostic::Problem;
use crate::limits;
use crate::source::Span;
use crate::syntax::ast::{self, Clause, Head, Name, Numeral};

impl<'a> Checker<'a> {
    /// `id` is `None` for a second declaration of a name.
    pub fn operator_body(&mut self, id: Option<OpId>, head: &'a Head, clauses: &'a [Clause]) {
        let params = self.bind_params(head);
        let (mut preconditions, mut effects, mut cost) = (Vec::new(), Vec::new(), None);
        for clause in clauses {
            match clause {
                Clause::Pre(condition) => preconditions.push(self.formula(condition)),
                Clause::Effect(effect) => self.scoped(|checker| checker.effect(effect, &mut effects)),
                Clause::Cost(span, amount) => cost = Some(self.cost(*span, *amount, cost.is_some())),
            }
        }
        if let Some(operator) = id.map(|id| &mut self.model.operators[id]) {
            (operator.params, operator.preconditions, operator.effects) = (params, preconditions, effects);
            operator.cost = cost.unwrap_or(operator.cost);
        }
    }

    fn cost(&mut self, clause: Span, amount: Numeral, is_second: bool) -> Number {
        let problem = if self.frame.place == Place::Task {
            Problem::error(clause, "a task has no `cost`")
                .hint("costs are the facility's: put them on the actions that do the task")
        } else if is_second {
            Problem::error(clause, "an action has at most one `cost`").fix("Remove this `cost`", clause, "")
        } else if amount.value < 0 {
            Problem::error(amount.span, "a cost cannot be negative")
        } else if amount.value >= limits::COST {
            let message = format!("this cost is not below the limit of {}", limits::COST / ir::NUMBER_SCALE);
            Problem::error(amount.span, message).hint("count in a larger unit")
        } else {
            return amount.value;
        };
        self.error(|_| problem);
        0
    }

    fn effect(&mut self, effect: &'a ast::Effect, effects: &mut Vec<ir::Effect>) {
        let variables = self.bind_variables(&effect.variables);
        for atom in &effect.atoms {
            self.scoped(|checker| {
                let symbol = checker.lookup(Namespace::Relations, &atom.name);
                let predicate = symbol.as_ref().and_then(|symbol| checker.changeable(&atom.name, symbol));
                let arguments = checker.arguments(atom, symbol.as_ref());
                if let Some(wildcard) =
                    atom.args.iter().find(|term| effect.add && matches!(term, ast::Term::Wildcard(_)))
                {
                    checker.error(|_| {
                        Problem::error(wildcard.span(), "`_` cannot stand in an `add`")
                            .hint("say which object: use a parameter, or `forall x. add … when …`")
                    });
                }
                // Every atom has its own copy of the clause's variables and condition.
                let is_copy = !std::ptr::eq(atom, &effect.atoms[0]);
                let condition = effect.condition.as_ref().filter(|condition| {
                    !is_copy
                        || checker.spend(atom.span, (condition.span.end - condition.span.start) as usize / 2)
                });
                let condition = condition.map(|condition| checker.formula(condition));
                if let Some(predicate) =
                    predicate.filter(|_| !is_copy || checker.spend(atom.span, variables.len()))
                {
                    let variables = [&variables[..], &arguments.wildcards].concat();
                    let (span, add, args) = (atom.span, effect.add, arguments.terms);
                    effects.push(ir::Effect { span, add, variables, predicate, args, condition });
                }
            });
        }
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
