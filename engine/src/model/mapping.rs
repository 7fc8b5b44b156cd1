//! Checks and lowers both kinds of `map`.

use super::checker::Checker;
use super::ir::{self, PredicateKind, Term, VarId};
use super::symbols::{Meaning, Namespace, Symbol, UNKNOWN_SORT};
use super::term::Slot;
use super::value::Values;
use crate::diagnostic::Problem;
use crate::source::Span;
use crate::syntax::ast::{self, Atom};

impl<'a> Checker<'a> {
    pub fn task_map(&mut self, declaration: Span, patterns: &'a [Atom], body: &'a ast::Program) {
        let mut lowered = Vec::new();
        let mut span = Span { end: declaration.start, ..declaration };
        for pattern in patterns {
            let symbol = self.mapped(Namespace::Tasks, pattern);
            let variables = self.pattern(pattern, symbol.as_ref(), true);
            if let Some(Symbol { meaning: Meaning::Operator(task), .. }) = symbol {
                lowered.push((task, variables));
            }
            span = span.to(pattern.span);
        }
        let body = self.program(body);
        self.model.mappings.push(ir::Mapping { span, patterns: lowered, body });
    }

    pub fn fluent_map(&mut self, span: Span, pattern: &'a Atom, body: &'a ast::Formula) {
        let name = &pattern.name;
        let symbol = self.mapped(Namespace::Relations, pattern);
        let params = self.pattern(pattern, symbol.as_ref(), false);
        let body = self.formula(body);
        let Some(Symbol { meaning: Meaning::Predicate(id, _), .. }) = symbol else { return };
        let first = self.model.predicates[id].mapped.replace(ir::Definition { span, params, body });
        if let Some(first) = first {
            self.error(|checker| {
                Problem::error(
                    name.span,
                    format!("`{name}` already has a `map`, and a fluent has at most one"),
                )
                .hint(format!(
                    "the other is at {}: join the two formulas with `or`",
                    checker.position(first.span)
                ))
            });
        }
    }

    /// The task, or the recipe or observed fluent, on the left of a `map`.
    fn mapped(&mut self, namespace: Namespace, pattern: &'a Atom) -> Option<Symbol<'a>> {
        let name = &pattern.name;
        let (other, advice) = match namespace {
            Namespace::Tasks => {
                (Namespace::Relations, format!("a fluent is mapped to a formula: `map {name} = …`"))
            }
            _ => (Namespace::Tasks, format!("a task is mapped to a program: `map {name} {{ … }}`")),
        };
        if self.symbols.get(namespace, &name.text).is_none()
            && let Some(found) = self.symbols.get(other, &name.text).map(Symbol::noun)
        {
            self.error(|_| {
                Problem::error(name.span, format!("`{name}` is {found}, so it needs the other kind of `map`"))
                    .hint(advice)
            });
            self.frame.muted = true;
            return None;
        }
        if namespace == Namespace::Tasks {
            return self.operator(namespace, name, "the left of a `map`");
        }
        let symbol = self.lookup(namespace, name)?;
        if matches!(symbol.meaning, Meaning::Predicate(_, PredicateKind::Recipe | PredicateKind::Observed)) {
            return Some(symbol);
        }
        self.error(|_| {
            Problem::error(name.span, format!("`{name}` is {}, so it cannot be mapped", symbol.noun()))
                .hint("only an `observed fluent` or a `recipe fluent` is mapped to a formula")
        });
        None
    }

    /// Binds a pattern's names as variables.
    fn pattern(&mut self, pattern: &'a Atom, symbol: Option<&Symbol<'a>>, may_repeat: bool) -> Vec<VarId> {
        let spans: Vec<_> = pattern.args.iter().map(ast::Term::span).collect();
        let sorts = self.signature(symbol, pattern.span, &spans);
        // With an argument too few, the body is likely to use the one that is missing.
        let is_miscounted = sorts.is_none() && symbol.is_some();
        let mut variables = Vec::new();
        for (position, argument) in pattern.args.iter().enumerate() {
            let sort = sorts.as_ref().map_or(UNKNOWN_SORT, |sorts| sorts[position]);
            match argument {
                ast::Term::Wildcard(span) => variables.push(self.new_variable("_", sort, *span)),
                ast::Term::Name(name) if self.frame.binding(&name.text).is_none() => {
                    variables.push(self.bind(name, sort))
                }
                ast::Term::Name(_) if may_repeat => {
                    let operand = self.operand(argument, &mut Values::default());
                    self.fit(operand, sort, Slot::Argument(&pattern.name, position));
                    variables.extend(if let Term::Var(variable) = operand.term {
                        Some(variable)
                    } else {
                        None
                    });
                }
                ast::Term::Name(name) => {
                    self.error(|_| {
                        Problem::error(
                            name.span,
                            format!(
                                "`{name}` stands twice, but the variables of a fluent's `map` all differ"
                            ),
                        )
                        .hint("use two variables, and compare them in the formula")
                    });
                    self.frame.muted = true;
                }
                _ => self.error(|_| {
                    Problem::error(argument.span(), "a pattern holds only variables and `_`")
                        .hint("use a variable, and compare it in the body: `map drill(d) { test d = 5; … }`")
                }),
            }
        }
        self.frame.muted |= is_miscounted;
        variables
    }
}
