//! Checks and lowers formulas.

use super::checker::Checker;
use super::frame::Fixpoint;
use super::ir::{Formula, FormulaKind, PredId, PredicateKind, Term, VarId};
use super::place::Place;
use super::symbols::{Meaning, Namespace, Symbol, Target};
use super::value::Values;
use crate::diagnostic::Problem;
use crate::source::Span;
use crate::syntax::ast::{self, Atom, DeclarationKind, Name};

/// In the place of a formula with an error. Such a model is never handed on.
pub(super) const GAP: FormulaKind = FormulaKind::Bool(true);

impl<'a> Checker<'a> {
    pub fn formula(&mut self, formula: &'a ast::Formula) -> Formula {
        let span = formula.span;
        let lowered = self.nested(span, |checker| match &formula.kind {
            ast::FormulaKind::Atom(atom) => checker.scoped(|checker| checker.atom(atom)),
            _ => Formula { span, kind: checker.formula_kind(formula) },
        });
        lowered.unwrap_or(Formula { span, kind: GAP })
    }

    fn boxed(&mut self, formula: &'a ast::Formula) -> Box<Formula> {
        Box::new(self.formula(formula))
    }

    fn negated(&mut self, formula: &'a ast::Formula) -> Box<Formula> {
        self.frame.negated ^= true;
        let lowered = self.boxed(formula);
        self.frame.negated ^= true;
        lowered
    }

    fn formulas(&mut self, formulas: &'a [ast::Formula]) -> Vec<Formula> {
        formulas.iter().map(|formula| self.formula(formula)).collect()
    }

    fn formula_kind(&mut self, formula: &'a ast::Formula) -> FormulaKind {
        use ast::FormulaKind as Written;
        match &formula.kind {
            Written::Gap | Written::Atom(_) => GAP,
            Written::Bool(value) => FormulaKind::Bool(*value),
            Written::Does(atom) => self.scoped(|checker| checker.does(formula.span, atom)),
            Written::Compare(left, relation, right) => {
                self.scoped(|checker| checker.compare(formula.span, left, *relation, right))
            }
            Written::Not(body) => FormulaKind::Not(self.negated(body)),
            Written::And(parts) => FormulaKind::And(self.formulas(parts)),
            Written::Or(parts) => FormulaKind::Or(self.formulas(parts)),
            Written::Implies(left, right) => FormulaKind::Implies(self.negated(left), self.boxed(right)),
            Written::Iff(left, right) => {
                self.frame.equivalences += 1;
                let kind = FormulaKind::Iff(self.boxed(left), self.boxed(right));
                self.frame.equivalences -= 1;
                kind
            }
            Written::Quantified { universal, variables, body } => self.scoped(|checker| {
                let variables = checker.bind_variables(variables);
                let outer = std::mem::replace(&mut checker.frame.in_quantifier, true);
                let body = checker.boxed(body);
                checker.frame.in_quantifier = outer;
                if *universal {
                    FormulaKind::Forall(variables, body)
                } else {
                    FormulaKind::Exists(variables, body)
                }
            }),
            Written::Modal { every, body } => {
                let body = self.temporal(formula.span, if *every { "`[]`" } else { "`<>`" }, body);
                if *every { FormulaKind::EveryMove(body) } else { FormulaKind::SomeMove(body) }
            }
            Written::Fixpoint { greatest, name, body } => self.fixpoint(formula.span, *greatest, name, body),
        }
    }

    /// Lowers the body of a modality or a fixpoint, after checking that one may stand here.
    fn temporal(&mut self, span: Span, what: &str, body: &'a ast::Formula) -> Box<Formula> {
        let (place, muted) = (self.frame.place, self.frame.muted);
        if place != Place::Property {
            self.error(|_| {
                Problem::error(span, format!("{what} can only stand in a property, not in {}", place.noun()))
                    .hint("write `property name = formula`")
            });
        } else if self.frame.in_quantifier {
            self.error(|_| under_quantifier(span, what));
        } else {
            return self.boxed(body);
        }
        self.frame.muted = true;
        let body = self.boxed(body);
        self.frame.muted = muted;
        self.frame.unsorted_excused = true;
        body
    }

    fn fixpoint(
        &mut self,
        span: Span,
        greatest: bool,
        name: &'a Name,
        body: &'a ast::Formula,
    ) -> FormulaKind {
        let number = self.fixpoints;
        self.fixpoints += 1;
        self.symbols.note(name.span, Target::Variable(name.span));
        let (negated, equivalences) = (self.frame.negated, self.frame.equivalences);
        self.frame.fixpoints.push(Fixpoint { name, number, negated, equivalences });
        let body = self.temporal(span, if greatest { "`nu`" } else { "`mu`" }, body);
        self.frame.fixpoints.pop();
        if greatest { FormulaKind::Nu(number, body) } else { FormulaKind::Mu(number, body) }
    }

    fn fixpoint_variable(&mut self, name: &Name) -> Option<FormulaKind> {
        let &Fixpoint { name: binder, number, negated, equivalences } =
            self.frame.fixpoints.iter().rev().find(|fixpoint| fixpoint.name.text == name.text)?;
        self.symbols.note(name.span, Target::Variable(binder.span));
        let what = format!("the fixpoint variable `{name}`");
        let why = "with that, the fixpoint need not exist";
        if self.frame.in_quantifier {
            self.error(|_| under_quantifier(name.span, &what));
        } else if self.frame.equivalences > equivalences {
            self.error(|_| Problem::error(name.span, format!("{what} cannot stand under `<->`")).hint(why));
        } else if self.frame.negated != negated {
            self.error(|_| {
                Problem::error(name.span, format!("{what} stands under an odd number of negations"))
                    .hint(format!("{why}; the left of `->` counts as a negation"))
            });
        }
        Some(FormulaKind::FixpointVariable(number))
    }

    fn atom(&mut self, atom: &'a Atom) -> Formula {
        let span = atom.span;
        if let Some(kind) = atom.args.is_empty().then(|| self.fixpoint_variable(&atom.name)).flatten() {
            return Formula { span, kind };
        }
        if self.is_count(atom) {
            self.error(|_| {
                Problem::error(span, "a `count` is a number, so it cannot stand as a formula")
                    .hint("compare it, as in `count(at(_, r)) < 2`")
            });
            self.frame.unsorted_excused = true;
            return Formula { span, kind: GAP };
        }
        let symbol = self.lookup(Namespace::Relations, &atom.name);
        let mut values = Values::default();
        let arguments = self.arguments(atom, symbol.as_ref(), &mut values);
        let lower = |checker: &mut Self| {
            let meaning = symbol.as_ref().and_then(|symbol| checker.readable(&atom.name, symbol));
            let kind = match meaning {
                Some(Meaning::Predicate(id, _)) => FormulaKind::Atom(id, arguments.terms),
                Some(Meaning::Builtin(builtin)) => FormulaKind::Builtin(builtin),
                Some(Meaning::Macro(index)) => return checker.call_define(index, atom, &arguments.terms),
                _ => GAP,
            };
            Formula { span, kind }
        };
        self.with_values(span, values, |checker| checker.for_some(span, arguments.wildcards, lower))
    }

    /// Puts `exists` around an atom that has `_` in it.
    fn for_some(
        &mut self,
        span: Span,
        wildcards: Vec<VarId>,
        lower: impl FnOnce(&mut Self) -> Formula,
    ) -> Formula {
        if wildcards.is_empty() {
            return lower(self);
        }
        let body = self.nested(span, lower);
        Formula { span, kind: body.map_or(GAP, |body| FormulaKind::Exists(wildcards, Box::new(body))) }
    }

    fn call_define(&mut self, index: usize, call: &'a Atom, arguments: &[Term]) -> Formula {
        let expanded = match &self.syntax.declarations[index].kind {
            DeclarationKind::Define { head, body } => {
                self.expand((index, head), &call.name, arguments, |checker| checker.formula(body))
            }
            _ => None,
        };
        expanded.unwrap_or(Formula { span: call.span, kind: GAP })
    }

    /// The meaning of a name in a formula, if this place may read it.
    pub fn readable(&mut self, name: &'a Name, symbol: &Symbol<'a>) -> Option<Meaning> {
        let place = self.frame.place;
        let hint = match symbol.meaning {
            _ if symbol.sorts.is_none() => return None,
            Meaning::Builtin(_) if place.side().is_some() => {
                "only invariants and properties see the turn and the programs"
            }
            Meaning::Predicate(_, PredicateKind::Facility) if !place.reads(PredicateKind::Facility) => {
                "a recipe knows no particular facility: declare an `observed fluent`, and `map` it to this one"
            }
            Meaning::Predicate(_, kind) if !place.reads(kind) => {
                "the facility reads only its own fluents and statics: pass what it needs as an argument of the task"
            }
            Meaning::Predicate(id, PredicateKind::Observed) if place != Place::Define => {
                self.require_observation(id, name);
                return Some(symbol.meaning);
            }
            meaning => return Some(meaning),
        };
        self.error(|_| {
            Problem::error(
                name.span,
                format!("{} cannot read `{name}`, which is {}", place.noun(), symbol.noun()),
            )
            .hint(hint)
        });
        None
    }

    fn require_observation(&mut self, fluent: PredId, name: &'a Name) {
        // The rule may be in the text that could not be read.
        if !self.has_map.contains(&fluent) && self.syntax.problems.is_empty() {
            self.report_missing(Namespace::Relations, name, |checker| {
                let arguments = if checker.model.predicates[fluent].sorts.is_empty() { "" } else { "(…)" };
                Problem::error(
                    name.span,
                    format!("the observed fluent `{name}` is read, but no `map` gives its value"),
                )
                .hint(format!("add `map {name}{arguments} = formula`, over the facility's fluents"))
            });
        }
    }

    fn does(&mut self, span: Span, atom: &'a Atom) -> FormulaKind {
        let symbol = self.step_member(span, &atom.name);
        let mut values = Values::default();
        let arguments = self.arguments(atom, symbol.as_ref(), &mut values);
        let Some(Symbol { meaning: Meaning::Operator(id), .. }) = symbol else { return GAP };
        let lower = |_: &mut Self| Formula { span, kind: FormulaKind::Does(id, arguments.terms) };
        self.with_values(span, values, |checker| checker.for_some(span, arguments.wildcards, lower)).kind
    }

    /// The action or task that `does` names.
    fn step_member(&mut self, span: Span, name: &'a Name) -> Option<Symbol<'a>> {
        let place = self.frame.place;
        if !place.allows_does() {
            self.error(|_| {
                Problem::error(span, format!("`does` cannot stand in {}", place.noun()))
                    .hint("it speaks of the current step, so it belongs in an action, a task, a constraint or a `next`")
            });
            return None;
        }
        let is_operator = |namespace| {
            self.symbols
                .get(namespace, &name.text)
                .is_some_and(|symbol| matches!(symbol.meaning, Meaning::Operator(_)))
        };
        let namespace = match (place.side(), is_operator(Namespace::Tasks), is_operator(Namespace::Actions)) {
            (Some(side), ..) => side,
            // Only the place where the define is used can tell which of the two is meant.
            (None, true, true) => return None,
            (None, true, false) => Namespace::Tasks,
            (None, false, _) => Namespace::Actions,
        };
        self.operator(namespace, name, "`does`")
    }

    /// An action or a task, where a proc will not do.
    pub fn operator(&mut self, namespace: Namespace, name: &'a Name, user: &str) -> Option<Symbol<'a>> {
        let symbol = self.lookup(namespace, name)?;
        if matches!(symbol.meaning, Meaning::Operator(_)) {
            return Some(symbol);
        }
        let wanted = if namespace == Namespace::Tasks { "a task" } else { "an action" };
        self.error(|_| {
            Problem::error(name.span, format!("{user} needs {wanted}, but `{name}` is {}", symbol.noun()))
        });
        None
    }
}

fn under_quantifier(span: Span, what: &str) -> Problem {
    Problem::error(span, format!("{what} cannot stand inside a quantifier")).hint(
        "a quantifier reaches as far right as it can: put brackets around it, as in `(forall x. …) and [] X`",
    )
}
