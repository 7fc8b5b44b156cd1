//! Terms, and how they fit the places that they stand in.

use super::checker::Checker;
use super::frame::Operand;
use super::ir::{ConstId, RESOURCE_SORT, SortId, Term, VarId};
use super::place::Place;
use super::scope::NO_SORT_YET;
use super::symbols::{Meaning, Namespace, Symbol, Target, UNKNOWN_SORT};
use super::value::{Values, arguments};
use crate::diagnostic::Problem;
use crate::source::Span;
use crate::syntax::{ast, habits};
use std::rc::Rc;

pub(super) struct Arguments {
    pub terms: Vec<Term>,
    /// One new variable for each `_`.
    pub wildcards: Vec<VarId>,
}

/// A place that asks for a sort.
#[derive(Clone, Copy)]
pub(super) enum Slot<'a> {
    Argument(&'a ast::Name, usize),
    /// After the `=` of `initially` or `set`.
    Value(&'a ast::Name),
}

impl std::fmt::Display for Slot<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Slot::Argument(owner, position) => write!(formatter, "argument {} of `{owner}`", position + 1),
            Slot::Value(function) => write!(formatter, "the value of `{function}`"),
        }
    }
}

impl<'a> Checker<'a> {
    /// Resolves a term that is not `_`, nor a `count`.
    pub fn operand(&mut self, term: &'a ast::Term, values: &mut Values) -> Operand {
        let span = term.span();
        let (term, sort) = match term {
            ast::Term::Numeral(numeral) => Some((Term::Const(self.numeral(numeral.value)), None)),
            ast::Term::Name(name) if self.names_a_value(name) => self.value(span, name, &[], values),
            ast::Term::Name(name) => self.named_term(name),
            ast::Term::Applied(atom) if self.is_count(atom) => {
                self.error(|_| {
                    Problem::error(span, "a `count` cannot be an argument")
                        .hint("compare it with a variable: `exists n: Level. n = count(…) and …`")
                });
                self.frame.unsorted_excused = true;
                None
            }
            ast::Term::Applied(atom) => self.value(span, &atom.name, &atom.args, values),
            ast::Term::SelfResource(_) => self.self_term(span),
            ast::Term::Wildcard(_) => {
                self.error(|_| {
                    Problem::error(span, "`_` can only be an argument").hint(
                        "bind a variable with `exists`; that a function has some value is written `at(p, _)`",
                    )
                });
                None
            }
        }
        .unwrap_or((Term::Const(ConstId::FIRST), Some(UNKNOWN_SORT)));
        Operand { term, sort, span }
    }

    fn named_term(&mut self, name: &'a ast::Name) -> Option<(Term, Option<SortId>)> {
        if let Some(binding) = self.frame.binding(&name.text) {
            self.symbols.note(name.span, Target::Variable(binding.name.span));
            return Some((binding.term, binding.declared));
        }
        match self.lookup(Namespace::Objects, name)? {
            Symbol { meaning: Meaning::Object(constant, sort), sorts: Some(_), .. } => {
                Some((Term::Const(constant), Some(sort)))
            }
            _ => None,
        }
    }

    fn self_term(&mut self, span: Span) -> Option<(Term, Option<SortId>)> {
        if self.frame.self_variable.is_none() {
            let hint = match self.frame.place {
                Place::Proc | Place::Define | Place::Action => {
                    "add a parameter `r: Resource`, and pass `self` for it"
                }
                _ => "name the resource, or write `_` for any",
            };
            self.error(|_| {
                Problem::error(span, "`self` can only stand in a resource's own block").hint(hint)
            });
        }
        Some((Term::Var(self.frame.self_variable?), Some(RESOURCE_SORT)))
    }

    /// The sorts that the arguments of `symbol` must have, if there are as many as `spans` and nothing is in doubt.
    pub fn signature(
        &mut self,
        symbol: Option<&Symbol<'a>>,
        whole: Span,
        spans: &[Span],
    ) -> Option<Rc<[SortId]>> {
        let symbol = symbol?;
        let sorts = symbol.sorts.clone()?;
        if sorts.len() == spans.len() {
            return Some(sorts);
        }
        if self.is_function(symbol) {
            self.error(|checker| checker.miscounted_fact(symbol, &sorts, whole, spans.len()));
            return None;
        }
        self.error(|checker| {
            let names: Vec<_> = sorts.iter().map(|&sort| checker.sort_name(sort)).collect();
            let (name, given) = (symbol.name, spans.len());
            let takes = arguments(sorts.len());
            let problem = Problem::error(whole, format!("`{name}` takes {takes}, but has {given} here"));
            match spans.windows(2).find_map(|pair| checker.comma_between_digits(pair[0], pair[1])) {
                Some(comma) if given > sorts.len() => {
                    let habit = habits::decimal_comma(comma);
                    Problem { message: format!("{}; {}", problem.message, habit.message), ..habit }
                }
                _ if sorts.is_empty() => problem,
                _ => problem.hint(format!("it is declared as `{name}({})`", names.join(", "))),
            }
        });
        None
    }

    fn comma_between_digits(&self, first: Span, second: Span) -> Option<Span> {
        let text = |span| self.model.sources.text(span);
        let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        let are_digits = is_digits(text(first).trim_start_matches('-')) && is_digits(text(second));
        (are_digits && first.end + 1 == second.start).then_some(Span {
            start: first.end,
            end: second.start,
            ..first
        })
    }

    pub fn arguments(
        &mut self,
        atom: &'a ast::Atom,
        symbol: Option<&Symbol<'a>>,
        values: &mut Values,
    ) -> Arguments {
        let spans: Vec<_> = atom.args.iter().map(ast::Term::span).collect();
        let sorts = self.signature(symbol, atom.span, &spans);
        // What an unknown name takes as arguments is unknown too.
        let muted = self.frame.muted;
        self.frame.muted |= symbol.is_none() && self.faults > 0;
        let mut wildcards = Vec::new();
        let terms =
            self.each_argument(&atom.name, &atom.args, sorts.as_deref(), |checker, argument, sort, slot| {
                if let ast::Term::Wildcard(span) = argument {
                    let variable = checker.new_variable("_", sort, *span);
                    wildcards.push(variable);
                    return Term::Var(variable);
                }
                checker.argument(argument, sort, slot, values)
            });
        self.frame.muted = muted;
        Arguments { terms, wildcards }
    }

    /// Lowers each argument with the sort of its position, as far as that is known.
    pub fn each_argument<T>(
        &mut self,
        owner: &'a ast::Name,
        args: &'a [ast::Term],
        sorts: Option<&[SortId]>,
        mut lower: impl FnMut(&mut Self, &'a ast::Term, SortId, Slot<'a>) -> T,
    ) -> Vec<T> {
        if self.frame.outermost_call.is_some() {
            self.spend(owner.span, args.len());
        }
        let faults = self.faults;
        let mut lowered = Vec::with_capacity(args.len());
        for (position, argument) in args.iter().enumerate() {
            // Swapped arguments are one slip.
            let sort = sorts.filter(|_| self.faults == faults).map_or(UNKNOWN_SORT, |sorts| sorts[position]);
            lowered.push(lower(self, argument, sort, Slot::Argument(owner, position)));
        }
        self.frame.unsorted_excused |= self.faults > faults;
        lowered
    }

    /// A term of exactly the wanted sort.
    pub fn argument(&mut self, term: &'a ast::Term, wanted: SortId, slot: Slot, values: &mut Values) -> Term {
        let operand = self.operand(term, values);
        if self.crosses_number(operand, wanted) {
            return self.converted(operand, wanted, values);
        }
        self.fit(operand, wanted, slot);
        operand.term
    }

    /// Requires an operand to be of the sort that its place asks for.
    pub fn fit(&mut self, operand: Operand, wanted: SortId, slot: Slot) {
        let found = self.sort_of(&operand);
        if wanted == UNKNOWN_SORT {
            self.frame.unsorted_excused |= found == Some(NO_SORT_YET);
            return;
        }
        let place = |checker: &Self| format!("{slot} is of sort `{}`", checker.sort_name(wanted));
        match (operand.term, found) {
            (Term::Var(variable), Some(NO_SORT_YET)) => self.model.variables[variable].sort = wanted,
            (_, Some(found)) if found == wanted || found == UNKNOWN_SORT => {}
            (Term::Const(_), None) if self.is_number(wanted) => {}
            (Term::Const(numeral), None) if self.model.sorts[wanted].numeric => {
                if self.growing_sorts.contains(&wanted) {
                    if !self.frame.aside {
                        self.add_numeral_to(wanted, numeral);
                    }
                } else if !self.memberships.contains(&(wanted, numeral)) {
                    self.error(|checker| {
                        let message =
                            format!("{}, which does not hold {}", place(checker), checker.quote(operand));
                        Problem::error(operand.span, message)
                            .hint(format!("its values are {}", checker.list_values(wanted)))
                    });
                }
            }
            _ => self.error(|checker| {
                Problem::error(operand.span, format!("{}, but {}", place(checker), checker.describe(operand)))
            }),
        }
    }

    fn list_values(&self, sort: SortId) -> String {
        let name = |&member: &ConstId| self.model.constants[member].name.as_str();
        match &self.model.sorts[sort].members[..] {
            [] => "none".to_owned(),
            [first, second, _, _, _, _, .., last] => {
                format!("{}, {}, …, {}", name(first), name(second), name(last))
            }
            few => few.iter().map(name).collect::<Vec<_>>().join(", "),
        }
    }

    fn quote(&self, operand: Operand) -> String {
        format!("`{}`", self.model.sources.text(operand.span))
    }

    pub fn describe(&self, operand: Operand) -> String {
        match self.sort_of(&operand) {
            Some(sort) => format!("{} is of sort `{}`", self.quote(operand), self.sort_name(sort)),
            None => format!("{} is a numeral", self.quote(operand)),
        }
    }
}
