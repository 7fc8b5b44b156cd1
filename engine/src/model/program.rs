//! Checks and lowers programs.

use super::checker::Checker;
use super::ir::{OpId, Program, ProgramKind, Term};
use super::place::Place;
use super::symbols::{Meaning, Namespace};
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
                let parts = parts.iter().map(|part| self.program(part)).collect();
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
        let arguments = self.arguments(atom, symbol.as_ref());
        let lower = |checker: &mut Self| match symbol
            .filter(|symbol| symbol.sorts.is_some())
            .map(|symbol| symbol.meaning)
        {
            Some(Meaning::Operator(id)) => Program { span, kind: ProgramKind::Call(id, arguments.terms) },
            Some(Meaning::Macro(index)) => checker.call_proc(index, atom, &arguments.terms),
            _ => skip(span),
        };
        if arguments.wildcards.is_empty() {
            return lower(self);
        }
        let body = self.nested(span, lower).unwrap_or(skip(span));
        Program { span, kind: ProgramKind::Pick(arguments.wildcards, Box::new(body)) }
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
