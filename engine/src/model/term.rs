//! Terms: as arguments, and in comparisons.

use super::checker::Checker;
use super::frame::{Comparison, Operand};
use super::ir::{ConstId, RESOURCE_SORT, Relation, SortId, Term, VarId};
use super::place::Place;
use super::scope::{NO_SORT_YET, sort_needed};
use super::symbols::{Meaning, Namespace, Symbol, Target, UNKNOWN_SORT};
use crate::diagnostic::Problem;
use crate::source::Span;
use crate::syntax::{ast, habits};
use rustc_hash::FxHashSet;
use std::rc::Rc;

pub(super) struct Arguments {
    pub terms: Vec<Term>,
    /// One new variable for each `_`.
    pub wildcards: Vec<VarId>,
}

impl<'a> Checker<'a> {
    /// Resolves a term that is not `_`.
    pub fn operand(&mut self, term: &'a ast::Term) -> Operand {
        let span = term.span();
        let (term, sort) = match term {
            ast::Term::Numeral(numeral) => Some((Term::Const(self.numeral(numeral.value)), None)),
            ast::Term::Name(name) => self.named_term(name),
            ast::Term::SelfResource(_) => self.self_term(span),
            ast::Term::Wildcard(_) => {
                self.error(|_| {
                    Problem::error(span, "`_` can only be an argument").hint("bind a variable with `exists`")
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
        self.error(|checker| {
            let names: Vec<_> = sorts.iter().map(|&sort| checker.sort_name(sort)).collect();
            let (name, given) = (symbol.name, spans.len());
            let problem = Problem::error(
                whole,
                match sorts.len() {
                    0 => format!("`{name}` takes no arguments, but has {given} here"),
                    1 => format!("`{name}` takes 1 argument, but has {given} here"),
                    count => format!("`{name}` takes {count} arguments, but has {given} here"),
                },
            );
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

    pub fn arguments(&mut self, atom: &'a ast::Atom, symbol: Option<&Symbol<'a>>) -> Arguments {
        let spans: Vec<_> = atom.args.iter().map(ast::Term::span).collect();
        let sorts = self.signature(symbol, atom.span, &spans);
        if self.frame.outermost_call.is_some() {
            self.spend(atom.span, atom.args.len());
        }
        let mut arguments = Arguments { terms: Vec::with_capacity(atom.args.len()), wildcards: Vec::new() };
        let faults = self.faults;
        // What an unknown name takes as arguments is unknown too.
        let muted = self.frame.muted;
        self.frame.muted |= symbol.is_none() && self.faults > 0;
        for (position, argument) in atom.args.iter().enumerate() {
            let sort = sorts.as_ref().map_or(UNKNOWN_SORT, |sorts| sorts[position]);
            arguments.terms.push(if let ast::Term::Wildcard(span) = argument {
                let variable = self.new_variable("_", sort, *span);
                arguments.wildcards.push(variable);
                Term::Var(variable)
            } else {
                let operand = self.operand(argument);
                // Swapped arguments are one slip.
                self.fit(
                    operand,
                    if self.faults > faults { UNKNOWN_SORT } else { sort },
                    &atom.name,
                    position,
                );
                operand.term
            });
        }
        self.frame.muted = muted;
        self.frame.unsorted_excused |= self.faults > faults;
        arguments
    }

    /// Requires an operand to be of the sort of an argument position.
    pub fn fit(&mut self, operand: Operand, wanted: SortId, owner: &ast::Name, position: usize) {
        let found = self.sort_of(&operand);
        if wanted == UNKNOWN_SORT {
            self.frame.unsorted_excused |= found == Some(NO_SORT_YET);
            return;
        }
        let place = |checker: &Self| {
            format!("argument {} of `{owner}` is of sort `{}`", position + 1, checker.sort_name(wanted))
        };
        match (operand.term, found) {
            (Term::Var(variable), Some(NO_SORT_YET)) => self.model.variables[variable].sort = wanted,
            (_, Some(found)) if found == wanted || found == UNKNOWN_SORT => {}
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
        match operand.term {
            Term::Const(numeral) if operand.sort.is_none() => {
                format!("`{}`", self.model.constants[numeral].name)
            }
            _ => format!("`{}`", self.model.sources.text(operand.span)),
        }
    }

    fn describe(&self, operand: Operand) -> String {
        match self.sort_of(&operand) {
            Some(sort) => format!("{} is of sort `{}`", self.quote(operand), self.sort_name(sort)),
            None => format!("{} is a numeral", self.quote(operand)),
        }
    }

    /// `guessed` are the variables that have their sorts from comparisons alone.
    pub fn check_comparison(&mut self, comparison: &Comparison, guessed: &FxHashSet<VarId>) {
        let operands = || comparison.left.iter().chain(&comparison.right).copied();
        if operands().any(|operand| self.sort_of(&operand) == Some(UNKNOWN_SORT)) {
            return;
        }
        let is_numeric =
            |operand: &Operand| self.sort_of(operand).is_none_or(|sort| self.model.sorts[sort].numeric);
        let object = operands().find(|operand| !is_numeric(operand));
        let pair = match (&comparison.left[..], &comparison.right[..]) {
            (&[left], &[right]) => Some((left, right)),
            _ => None,
        };
        let is_equality = matches!(comparison.relation, Relation::Equal | Relation::NotEqual);
        match (object, pair) {
            (Some(_), Some((left, right))) if is_equality => {
                if self.sort_of(&left) != self.sort_of(&right) {
                    self.error(|checker| {
                        let (left, right) = (checker.describe(left), checker.describe(right));
                        Problem::error(
                            comparison.span,
                            format!("these cannot be compared: {left}, but {right}"),
                        )
                    });
                }
            }
            (Some(object), _) => self.error(|checker| {
                let message =
                    format!("only numerals can be added or ordered, but {}", checker.describe(object));
                Problem::error(object.span, message).hint("objects have only `=` and `!=`")
            }),
            (None, Some((left, right))) => self.check_guess(left, right, guessed),
            (None, None) => {}
        }
    }

    fn check_guess(&mut self, left: Operand, right: Operand, guessed: &FxHashSet<VarId>) {
        let differ = self.sort_of(&left).zip(self.sort_of(&right)).is_some_and(|(left, right)| left != right);
        let is_guess =
            |operand: &Operand| matches!(operand.term, Term::Var(variable) if guessed.contains(&variable));
        if let Some(guess) = [left, right].into_iter().find(is_guess).filter(|_| differ) {
            self.error(|checker| {
                sort_needed(
                    guess.span,
                    checker.model.sources.text(guess.span),
                    "it is compared with several sorts",
                )
            });
        }
    }
}
