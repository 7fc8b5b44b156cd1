//! Programs.

use super::tokens::is_name;
use super::{MacroKind, Reader};
use crate::naive::ast::{Kind, Program};
use anyhow::{Context, Result};
use std::rc::Rc;

impl Reader<'_> {
    pub(super) fn block(&mut self) -> Result<Rc<Program>> {
        self.tokens.expect("{")?;
        let program = if self.tokens.peek() == "}" { Rc::new(Program::SKIP) } else { self.program()? };
        self.tokens.expect("}")?;
        Ok(program)
    }

    fn program(&mut self) -> Result<Rc<Program>> {
        let first = self.item()?;
        self.program_after(first)
    }

    fn program_after(&mut self, first: Rc<Program>) -> Result<Rc<Program>> {
        let join = match self.tokens.peek() {
            ";" => Program::Sequence,
            "|" => Program::Choice,
            "||" => Program::Interleave,
            "|||" => Program::Together,
            _ => return Ok(first),
        };
        self.tokens.take()?;
        let ended = matches!(self.tokens.peek(), "}" | ")");
        Ok(if ended { first } else { Rc::new(join(first, self.program()?)) })
    }

    fn item(&mut self) -> Result<Rc<Program>> {
        let mut item = self.primary()?;
        while self.tokens.eat("*") {
            item = Rc::new(Program::Star(item));
        }
        Ok(item)
    }

    /// The copies of an `N of`, if one stands here.
    fn copies(&mut self) -> Result<Option<Vec<Rc<Program>>>> {
        let [count, "of", "{", ..] = self.tokens.0 else { return Ok(None) };
        let Ok(count) = count.parse() else { return Ok(None) };
        self.tokens.0 = &self.tokens.0[2..];
        Ok(Some(vec![self.block()?; count]))
    }

    /// What stands in the braces of a `dispatch`.
    fn branches(&mut self) -> Result<Vec<Rc<Program>>> {
        let mut branches = Vec::new();
        while self.tokens.peek() != "}" {
            let start = self.tokens;
            match self.copies()? {
                Some(copies) if matches!(self.tokens.peek(), "||" | "}") => branches.extend(copies),
                _ => {
                    self.tokens = start;
                    let item = self.item()?;
                    branches.push(if self.tokens.peek() == "||" { item } else { self.program_after(item)? });
                }
            }
            self.tokens.eat("||");
        }
        Ok(branches)
    }

    fn primary(&mut self) -> Result<Rc<Program>> {
        let test = |formula| Rc::new(Program::Test(formula));
        let guarded = |formula, body| Rc::new(Program::Sequence(test(formula), body));
        if let Some(copies) = self.copies()? {
            let interleaved = copies.into_iter().reduce(|p, q| Rc::new(Program::Interleave(p, q)));
            return interleaved.context("a count is at least 1");
        }
        let start = self.tokens;
        Ok(match self.tokens.take()? {
            "nop" => Rc::new(Program::Nop),
            "skip" => Rc::new(Program::SKIP),
            "test" => test(self.formula()?),
            "any" => {
                let mut actions = self.bracketed(|reader| reader.symbol(&[Kind::Action]))?;
                if actions.is_empty() {
                    actions.extend(0..self.model.symbols.len());
                }
                Rc::new(Program::Any(actions))
            }
            "dispatch" if self.tokens.eat("{") => {
                let branches = self.branches()?;
                self.tokens.expect("}")?;
                Rc::new(Program::Dispatch(branches))
            }
            "pick" if matches!(self.tokens.0, ["new", name, ..] if is_name(name)) => {
                self.tokens.take()?;
                let (variables, body) = self.binder(Self::block)?;
                variables.iter().rfold(body, |body, &variable| Rc::new(Program::PickNew(variable, body)))
            }
            "pick" => {
                let (variables, body) = self.binder(Self::block)?;
                Program::pick(&variables, body)
            }
            "while" => {
                let condition = self.formula()?;
                let rounds = Rc::new(Program::Star(guarded(condition.clone(), self.block()?)));
                Rc::new(Program::Sequence(rounds, test(condition.negated())))
            }
            "if" => {
                let condition = self.formula()?;
                let then = guarded(condition.clone(), self.block()?);
                let otherwise =
                    if self.tokens.eat("else") { self.primary()? } else { Rc::new(Program::SKIP) };
                Rc::new(Program::Choice(then, guarded(condition.negated(), otherwise)))
            }
            "(" => {
                let program = self.program()?;
                self.tokens.expect(")")?;
                program
            }
            word => {
                self.tokens = start;
                if word == "{" { self.block()? } else { self.program_on_values(Self::call)? }
            }
        })
    }

    fn call(&mut self) -> Result<Rc<Program>> {
        let procs = if self.in_recipe_theory { MacroKind::RecipeProc } else { MacroKind::Proc };
        if let Some((body, blanks)) = self.expand(procs, Self::block)? {
            return Ok(Program::pick(&blanks, body));
        }
        let (atom, blanks) = self.atom(&[self.operator_kind()])?;
        Ok(Program::pick(&blanks, Rc::new(Program::Call(atom))))
    }
}
