//! Checks and lowers programs.

use super::checker::Checker;
use super::ir::{OpId, Program, ProgramKind, Term, VarId};
use super::place::Place;
use super::symbols::{Meaning, Namespace};
use super::value::{Values, conjunction};
use crate::diagnostic::Problem;
use crate::source::Span;
use crate::syntax::ast::{self, Atom, Combinator, DeclarationKind, Name};
use rustc_hash::FxHashSet;

fn skip(span: Span) -> Program {
    Program { span, kind: ProgramKind::Skip }
}

impl<'a> Checker<'a> {
    pub fn program(&mut self, program: &'a ast::Program) -> Program {
        let span = program.span;
        let lowered = self.nested(span, |checker| match &program.kind {
            ast::ProgramKind::Call(atom) => checker.scoped(|checker| checker.call(atom)),
            _ => Program { span, kind: checker.program_kind(program) },
        });
        lowered.unwrap_or(skip(span))
    }

    fn subprogram(&mut self, program: &'a ast::Program) -> Box<Program> {
        Box::new(self.program(program))
    }

    fn program_kind(&mut self, program: &'a ast::Program) -> ProgramKind {
        use ast::ProgramKind as Written;
        let span = program.span;
        match &program.kind {
            Written::Skip | Written::Call(_) => ProgramKind::Skip,
            Written::Nop => self.nop(span),
            Written::Any(names) => ProgramKind::Any(self.any(span, names)),
            Written::Test(condition) => ProgramKind::Test(self.formula(condition)),
            Written::Combined(combinator, parts) => {
                let outer = self.frame.in_lockstep;
                self.frame.in_lockstep |= matches!(combinator, Combinator::Together);
                let parts = parts.iter().map(|part| self.program(part)).collect();
                self.frame.in_lockstep = outer;
                match combinator {
                    Combinator::Sequence => ProgramKind::Sequence(parts),
                    Combinator::Choice => ProgramKind::Choice(parts),
                    Combinator::Interleave => ProgramKind::Interleave(parts),
                    Combinator::Together => ProgramKind::Together(parts),
                }
            }
            Written::Pick(variables, body) => self.scoped(|checker| {
                ProgramKind::Pick(checker.bind_variables(variables), checker.subprogram(body))
            }),
            Written::PickNew(new, variables, body) => {
                self.scoped(|checker| checker.pick_new(*new, variables, body))
            }
            Written::Copies(count, body) => ProgramKind::Copies(*count, self.subprogram(body)),
            Written::Dispatch(keyword, branches) => self.dispatch(*keyword, branches),
            Written::Star(body) => ProgramKind::Star(self.subprogram(body)),
            Written::If(condition, then, otherwise) => ProgramKind::If(
                self.formula(condition),
                self.subprogram(then),
                otherwise
                    .as_ref()
                    .map_or_else(|| Box::new(skip(span)), |otherwise| self.subprogram(otherwise)),
            ),
            Written::While(condition, body) => {
                ProgramKind::While(self.formula(condition), self.subprogram(body))
            }
        }
    }

    fn pick_new(&mut self, new: Span, variables: &'a [ast::Variable], body: &'a ast::Program) -> ProgramKind {
        let bound = self.bind_variables(variables);
        if self.frame.place == Place::Resource {
            self.error(|_| {
                Problem::error(new, "`pick new` cannot stand in a resource")
                    .hint("a resource offers its actions for any object: choose the new one in the recipe or in a `map`")
                    .fix("Remove `new`", new, "")
            });
        } else {
            self.frame
                .fresh
                .extend(bound.iter().zip(variables).map(|(&id, variable)| (id, &variable.name, new)));
        }
        ProgramKind::PickNew(bound, self.subprogram(body))
    }

    /// Requires a variable of `pick new` to be of an open sort.
    pub fn check_fresh(&mut self, variable: VarId, name: &Name, new: Span) {
        let sort = self.model.variables[variable].sort;
        if self.model.sorts.get(sort).is_some_and(|sort| !sort.open) {
            self.error(|checker| {
                let message = format!(
                    "`pick new` needs an open sort, but `{name}` is of sort `{}`, which is closed",
                    checker.sort_name(sort)
                );
                Problem::error(name.span, message)
                    .hint("only a sort declared without members, as `sort Part` is, has unnamed objects")
                    .fix("Remove `new`", new, "")
            });
        }
    }

    fn dispatch(&mut self, keyword: Span, branches: &'a [(u32, ast::Program)]) -> ProgramKind {
        let place = self.frame.place;
        if place.side() != Some(Namespace::Tasks) {
            self.error(|_| {
                let hint =
                    if place == Place::Proc { "; for a recipe, declare this as a `recipe proc`" } else { "" };
                Problem::error(
                    keyword,
                    format!("`dispatch` is for recipes, so it cannot stand in {}", place.noun()),
                )
                .hint(format!("in the facility the controller sets the order of `||` anyway{hint}"))
                .fix("Remove `dispatch`", keyword, "")
            });
        } else if self.frame.in_lockstep {
            self.error(|_| {
                Problem::error(keyword, "`dispatch` cannot stand under `|||`")
                    .hint("put the `|||` inside its branches, or join with `||`")
            });
        }
        ProgramKind::Dispatch(branches.iter().map(|(count, branch)| (*count, self.program(branch))).collect())
    }

    fn nop(&mut self, span: Span) -> ProgramKind {
        let place = self.frame.place;
        if place.side() == Some(Namespace::Tasks) {
            self.error(|_| {
                Problem::error(
                    span,
                    format!("`nop` is an idle step of the facility, so it cannot stand in {}", place.noun()),
                )
                .hint("`skip` does nothing")
                .change_to("skip")
            });
        }
        ProgramKind::Nop
    }

    fn any(&mut self, span: Span, names: &'a [Name]) -> Vec<OpId> {
        let place = self.frame.place;
        if !matches!(place, Place::Map | Place::Proc) {
            self.error(|_| {
                Problem::error(
                    span,
                    format!("`any` is for the body of a `map`, so it cannot stand in {}", place.noun()),
                )
                .hint("list the alternatives: `a(_) | b(_)`")
            });
            return Vec::new();
        }
        if names.is_empty() {
            return if self.spend(span, self.actions.len() / 8) { self.actions.clone() } else { Vec::new() };
        }
        if self.frame.outermost_call.is_some() {
            self.spend(span, names.len());
        }
        let mut listed = FxHashSet::default();
        let action = |name| match self.operator(Namespace::Actions, name, "`any`")?.meaning {
            Meaning::Operator(id) if listed.insert(id) => Some(id),
            _ => None,
        };
        names.iter().filter_map(action).collect()
    }

    fn call(&mut self, atom: &'a Atom) -> Program {
        let span = atom.span;
        let symbol = self.lookup(self.frame.place.side().unwrap_or(Namespace::Actions), &atom.name);
        let mut values = Values::default();
        let arguments = self.arguments(atom, symbol.as_ref(), &mut values);
        let lower = |checker: &mut Self| match symbol
            .filter(|symbol| symbol.sorts.is_some())
            .map(|symbol| symbol.meaning)
        {
            Some(Meaning::Operator(id)) => Program { span, kind: ProgramKind::Call(id, arguments.terms) },
            Some(Meaning::Macro(index)) => checker.call_proc(index, atom, &arguments.terms),
            _ => skip(span),
        };
        let Some(test) = conjunction(span, values.conditions) else {
            return self.picking(span, arguments.wildcards, lower);
        };
        self.picking(span, values.variables, |checker| {
            let test = Program { span, kind: ProgramKind::Test(test) };
            let call = checker.picking(span, arguments.wildcards, lower);
            Program { span, kind: ProgramKind::Sequence(vec![test, call]) }
        })
    }

    /// Puts `pick` around a call that has `_` or values in it.
    fn picking(
        &mut self,
        span: Span,
        variables: Vec<VarId>,
        lower: impl FnOnce(&mut Self) -> Program,
    ) -> Program {
        if variables.is_empty() {
            return lower(self);
        }
        let body = self.nested(span, lower).unwrap_or(skip(span));
        Program { span, kind: ProgramKind::Pick(variables, Box::new(body)) }
    }

    fn call_proc(&mut self, index: usize, call: &'a Atom, arguments: &[Term]) -> Program {
        let expanded = match &self.syntax.declarations[index].kind {
            DeclarationKind::Proc { head, body, .. } => {
                self.expand((index, head), &call.name, arguments, |checker| checker.program(body))
            }
            _ => None,
        };
        expanded.unwrap_or(skip(call.span))
    }
}
