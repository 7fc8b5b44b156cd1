//! Functions' values and counts, as terms.
//!
//! The checked model has no nested terms. A value becomes a variable and an atom that gives it, which
//! the atom, comparison, call or effect around it then binds.

use super::checker::Checker;
use super::formula::GAP;
use super::frame::Operand;
use super::ir::{self, ConstId, Formula, FormulaKind, PredId, PredicateKind, Relation, SortId, Term, VarId};
use super::place::Place;
use super::scope::NO_SORT_YET;
use super::symbols::{Meaning, Namespace, Symbol, Target, UNKNOWN_SORT};
use super::term::Slot;
use crate::diagnostic::Problem;
use crate::source::Span;
use crate::syntax::ast::{self, Atom, Name};
use std::rc::Rc;

/// The variables that stand for the values in some terms, each with the condition that gives it, inner ones first.
#[derive(Clone, Default)]
pub(super) struct Values {
    pub variables: Vec<VarId>,
    pub conditions: Vec<Formula>,
}

impl Values {
    pub fn is_empty(&self) -> bool {
        self.variables.is_empty()
    }

    pub fn push(&mut self, variable: VarId, condition: Formula) {
        self.variables.push(variable);
        self.conditions.push(condition);
    }

    /// Tells whether it was there.
    pub fn remove(&mut self, variable: VarId) -> bool {
        let Some(index) = self.variables.iter().position(|&own| own == variable) else { return false };
        self.variables.remove(index);
        self.conditions.remove(index);
        true
    }

    /// That there are such values, or `None` if none is asked for.
    pub fn exist(self, span: Span) -> Option<Formula> {
        let body = Box::new(conjunction(span, self.conditions)?);
        Some(Formula { span, kind: FormulaKind::Exists(self.variables, body) })
    }
}

/// `None` for no parts.
pub(super) fn conjunction(span: Span, mut parts: Vec<Formula>) -> Option<Formula> {
    if parts.len() > 1 { Some(Formula { span, kind: FormulaKind::And(parts) }) } else { parts.pop() }
}

impl<'a> Checker<'a> {
    /// Binds the values of an atom or a comparison around it.
    pub fn with_values(
        &mut self,
        span: Span,
        mut values: Values,
        lower: impl FnOnce(&mut Self) -> Formula,
    ) -> Formula {
        if values.is_empty() {
            return lower(self);
        }
        values.conditions.extend(self.nested(span, lower));
        values.exist(span).unwrap_or(Formula { span, kind: GAP })
    }

    pub fn is_function(&self, symbol: &Symbol) -> bool {
        matches!(symbol.meaning, Meaning::Predicate(id, _) if self.model.predicates[id].is_function)
    }

    /// Whether a name that stands as a term is a function's, and not a variable's or an object's.
    pub fn names_a_value(&self, name: &'a Name) -> bool {
        self.frame.binding(&name.text).is_none()
            && self.symbols.get(Namespace::Objects, &name.text).is_none()
            && self
                .symbols
                .get(Namespace::Relations, &name.text)
                .is_some_and(|symbol| self.is_function(symbol))
    }

    /// Requires a name to be a function's. `advice` is for one that is not.
    pub fn function(&mut self, name: &Name, symbol: &Symbol<'a>, advice: &str) -> Option<PredId> {
        match symbol.meaning {
            Meaning::Predicate(id, _) if self.is_function(symbol) => return Some(id),
            _ if symbol.sorts.is_none() => return None,
            _ => {}
        }
        self.error(|_| {
            let declaration =
                "a function is declared with the sort of its value: `fluent at(Part): Resource`";
            Problem::error(
                name.span,
                format!("`{name}` is not a function: it is true or false, and has no value"),
            )
            .hint(format!("{advice}; {declaration}"))
        });
        None
    }

    /// A function's sorts, its value's last, if the entry has as many arguments as `spans` as it should.
    pub fn entry_signature(
        &mut self,
        symbol: &Symbol<'a>,
        whole: Span,
        spans: &[Span],
    ) -> Option<Rc<[SortId]>> {
        let sorts = symbol.sorts.clone()?;
        if sorts.len() == spans.len() + 1 {
            return Some(sorts);
        }
        self.error(|checker| {
            let (name, given) = (symbol.name, spans.len());
            let message = format!("`{name}` takes {}, but has {given} here", arguments(sorts.len() - 1));
            Problem::error(whole, message).hint(checker.declared_as(name, &sorts))
        });
        None
    }

    /// The error for a function that stands as a fact, with the wrong number of arguments.
    pub fn miscounted_fact(&self, symbol: &Symbol, sorts: &[SortId], whole: Span, given: usize) -> Problem {
        let name = symbol.name;
        if given + 1 != sorts.len() {
            let message =
                format!("`{name}` takes {} with its value, but has {given} here", arguments(sorts.len()));
            return Problem::error(whole, message).hint(self.declared_as(name, sorts));
        }
        let text = self.model.sources.text(whole);
        let fact = match text.strip_suffix(')') {
            Some(open) => format!("{open}, _)"),
            None => format!("{text}(_)"),
        };
        let problem = Problem::error(
            whole,
            format!("`{text}` is a function's entry, not a fact: its value is missing"),
        );
        if self.frame.place == Place::Initially {
            return problem.hint(format!("write `{text} = …`"));
        }
        problem.hint(format!("the value is its last argument, and `{fact}` speaks of any")).change_to(&fact)
    }

    fn declared_as(&self, name: &str, sorts: &[SortId]) -> String {
        let mut names: Vec<_> = sorts.iter().map(|&sort| self.sort_name(sort)).collect();
        let value = names.pop().unwrap_or_default();
        let params = if names.is_empty() { String::new() } else { format!("({})", names.join(", ")) };
        format!("it is declared as `{name}{params}: {value}`")
    }

    /// The arguments of a function's entry, and the sort of its value. `what` is what they stand in.
    pub fn entry(
        &mut self,
        (span, name, args): (Span, &'a Name, &'a [ast::Term]),
        function: Option<&Symbol<'a>>,
        what: &str,
        values: &mut Values,
    ) -> (Vec<Term>, SortId) {
        let spans: Vec<_> = args.iter().map(ast::Term::span).collect();
        let sorts = function.and_then(|symbol| self.entry_signature(symbol, span, &spans));
        let muted = self.frame.muted;
        self.frame.muted |= function.is_none();
        let terms = self.each_argument(name, args, sorts.as_deref(), |checker, argument, sort, slot| {
            let ast::Term::Wildcard(span) = argument else {
                return checker.argument(argument, sort, slot, values);
            };
            checker.error(|_| {
                Problem::error(*span, format!("`_` cannot stand in the arguments of {what}"))
                    .hint("say which entry is meant: use a parameter, or bind a variable")
            });
            Term::Const(ConstId::FIRST)
        });
        self.frame.muted = muted;
        (terms, sorts.and_then(|sorts| sorts.last().copied()).unwrap_or(UNKNOWN_SORT))
    }

    /// The variable for a function's value, and its sort.
    pub fn value(
        &mut self,
        span: Span,
        name: &'a Name,
        args: &'a [ast::Term],
        values: &mut Values,
    ) -> Option<(Term, Option<SortId>)> {
        let symbol = self.lookup(Namespace::Relations, name);
        let function = symbol.as_ref().and_then(|symbol| {
            let function = self.function(name, symbol, "it stands as a formula of its own")?;
            self.readable(name, symbol).map(|_| function)
        });
        let symbol = symbol.filter(|_| function.is_some());
        let (entry, sort) = self
            .nested(span, |checker| checker.entry((span, name, args), symbol.as_ref(), "a value", values))?;
        let function = function.filter(|_| sort != UNKNOWN_SORT)?;
        let variable = self.value_variable(span, sort, Some((function, entry.clone())));
        let kind = FormulaKind::Atom(function, [entry, vec![Term::Var(variable)]].concat());
        values.push(variable, Formula { span, kind });
        Some((Term::Var(variable), Some(sort)))
    }

    pub fn value_variable(&mut self, span: Span, sort: SortId, of: Option<(PredId, Vec<Term>)>) -> VarId {
        let variable = self.new_variable("_", sort, span);
        self.model.variables[variable].value_of = of;
        variable
    }

    /// Whether one of the two sorts is `number`, which goes with any other numeric sort.
    pub fn crosses_number(&self, operand: Operand, wanted: SortId) -> bool {
        match self.sort_of(&operand) {
            Some(found) if self.is_number(wanted) => {
                found != wanted && (found == NO_SORT_YET || self.is_numeric(found))
            }
            Some(found) => self.is_number(found) && self.is_numeric(wanted),
            None => false,
        }
    }

    /// A variable of the wanted sort that equals the operand, if any member does.
    pub fn converted(&mut self, operand: Operand, wanted: SortId, values: &mut Values) -> Term {
        let span = operand.span;
        let of = match operand.term {
            Term::Var(variable) => self.model.variables[variable].value_of.clone(),
            Term::Const(_) => None,
        };
        let variable = self.value_variable(span, wanted, of);
        let own = Operand { term: Term::Var(variable), sort: Some(wanted), span };
        let kind = self.comparison(span, own.alone(), Relation::Equal, operand.alone());
        values.push(variable, Formula { span, kind });
        own.term
    }

    pub fn is_count(&self, atom: &Atom) -> bool {
        *atom.name.text == *"count"
            && !atom.args.is_empty()
            && self.symbols.get(Namespace::Relations, "count").is_none()
    }

    /// A term of a sum or an amount, as the model holds it and as it is checked.
    pub fn summand(&mut self, term: &'a ast::Term, values: &mut Values) -> (ir::Operand, Operand) {
        match term {
            ast::Term::Applied(atom) if self.is_count(atom) => {
                self.symbols.note(atom.name.span, Target::Count);
                let faults = self.faults;
                let count = self.count(atom, values);
                self.frame.unsorted_excused |= self.faults > faults;
                let sort = if count.is_some() { None } else { Some(UNKNOWN_SORT) };
                let operand = Operand { term: Term::Const(ConstId::FIRST), sort, span: atom.span };
                (count.unwrap_or(ir::Operand::Term(operand.term)), operand)
            }
            _ => {
                let operand = self.operand(term, values);
                (ir::Operand::Term(operand.term), operand)
            }
        }
    }

    fn count(&mut self, count: &'a Atom, values: &mut Values) -> Option<ir::Operand> {
        let (span, name, args) = match &count.args[..] {
            [ast::Term::Name(name)] => (name.span, name, &[][..]),
            [ast::Term::Applied(atom)] => (atom.span, &atom.name, &atom.args[..]),
            _ => {
                self.error(|_| {
                    Problem::error(count.span, "`count` takes one atom")
                        .hint("as in `count(at(_, r))`, the number of facts that match")
                });
                return None;
            }
        };
        let symbol = self.lookup(Namespace::Relations, name)?;
        let predicate = match symbol.meaning {
            Meaning::Predicate(id, kind) if kind != PredicateKind::Observed => id,
            _ => {
                self.error(|_| {
                    Problem::error(
                        name.span,
                        format!("`count` cannot take `{name}`, which is {}", symbol.noun()),
                    )
                    .hint("it counts the facts of a static, a fluent or a recipe fluent")
                });
                return None;
            }
        };
        let is_readable = self.readable(name, &symbol).is_some();
        let spans: Vec<_> = args.iter().map(ast::Term::span).collect();
        let sorts = self.signature(Some(&symbol), span, &spans);
        let pattern = self.each_argument(name, args, sorts.as_deref(), |checker, argument, sort, slot| {
            (!matches!(argument, ast::Term::Wildcard(_)))
                .then(|| checker.counted(argument, sort, slot, values))
        });
        (is_readable && sorts.is_some()).then_some(ir::Operand::Count(predicate, pattern))
    }

    /// A numeral outside the sort is left as it is: no fact matches it, and the count is 0.
    fn counted(&mut self, term: &'a ast::Term, wanted: SortId, slot: Slot, values: &mut Values) -> Term {
        let operand = self.operand(term, values);
        if self.crosses_number(operand, wanted) {
            // Only so that a variable's sort, which may be found later, is checked.
            let place = Operand { sort: Some(wanted), ..operand };
            self.comparison(operand.span, place.alone(), Relation::Equal, operand.alone());
        } else {
            self.fit(operand, wanted, slot);
        }
        operand.term
    }
}

impl Operand {
    pub fn alone(self) -> super::comparison::Sum {
        (vec![(false, ir::Operand::Term(self.term))], vec![self])
    }
}

pub(super) fn arguments(count: usize) -> String {
    match count {
        0 => "no arguments".to_owned(),
        1 => "1 argument".to_owned(),
        _ => format!("{count} arguments"),
    }
}
