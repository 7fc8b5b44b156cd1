//! Formulas and programs.

use super::{MacroKind, Reader};
use crate::naive::ast::{Atom, Formula, Kind, Program, Sum, SymbolId, Term, Variable};
use anyhow::{Context, Result, bail};
use std::cmp::Ordering::{Equal, Greater, Less};
use std::rc::Rc;

pub const PREDICATES: &[Kind] = &[Kind::Static, Kind::Fluent, Kind::RecipeFluent, Kind::Observed];

impl Reader<'_> {
    pub(super) fn symbol(&mut self, kinds: &[Kind]) -> Result<SymbolId> {
        let name = self.tokens.take()?;
        self.model.symbol(name, kinds).with_context(|| format!("{name} is none of {kinds:?}"))
    }

    pub(super) fn atom(&mut self, kinds: &[Kind]) -> Result<(Atom, Vec<Variable>)> {
        let symbol = self.symbol(kinds)?;
        let (args, blanks) = self.arguments(&self.model.symbols[symbol].sorts.clone())?;
        Ok((Atom { symbol, args }, blanks))
    }

    fn operator_kind(&self) -> Kind {
        if self.in_recipe_theory { Kind::Task } else { Kind::Action }
    }

    pub(super) fn formula(&mut self) -> Result<Formula> {
        let mut formula = self.implication()?;
        while self.tokens.eat("<->") {
            formula = Formula::Iff(Box::new(formula), Box::new(self.implication()?));
        }
        Ok(formula)
    }

    fn implication(&mut self) -> Result<Formula> {
        let mut formula = self.conjunction()?;
        while self.tokens.eat("or") {
            formula = formula.or(self.conjunction()?);
        }
        Ok(if self.tokens.eat("->") { formula.negated().or(self.implication()?) } else { formula })
    }

    fn conjunction(&mut self) -> Result<Formula> {
        let mut formula = self.unary()?;
        while self.tokens.eat("and") {
            formula = formula.and(self.unary()?);
        }
        Ok(formula)
    }

    fn unary(&mut self) -> Result<Formula> {
        let start = self.tokens;
        Ok(match self.tokens.take()? {
            "not" => self.unary()?.negated(),
            word @ ("exists" | "forall") => {
                let (variables, body) = self.binder(Self::body_after_dot)?;
                let quantify = if word == "exists" { Formula::exists } else { Formula::forall };
                quantify(&variables, body)
            }
            "(" => {
                let formula = self.formula()?;
                self.tokens.expect(")")?;
                formula
            }
            "true" => Formula::Constant(true),
            "false" => Formula::Constant(false),
            "does" => {
                let (atom, blanks) = self.atom(&[self.operator_kind()])?;
                Formula::exists(&blanks, Formula::Does(atom))
            }
            "recipe_turn" => Formula::RecipeTurn,
            "facility_turn" => Formula::RecipeTurn.negated(),
            "recipe_final" => Formula::RecipeFinal,
            "facility_final" => Formula::FacilityFinal,
            "<>" => Formula::Diamond(Box::new(self.unary()?)),
            "[]" => Formula::Diamond(Box::new(self.unary()?.negated())).negated(),
            word @ ("mu" | "nu") => {
                let name = self.tokens.take()?;
                let variable = self.bind(name, None);
                let body = Box::new(self.body_after_dot()?);
                self.scope.pop();
                Formula::Fixpoint { greatest: word == "nu", variable, body }
            }
            _ => {
                self.tokens = start;
                self.atomic()?
            }
        })
    }

    fn body_after_dot(&mut self) -> Result<Formula> {
        self.tokens.expect(".")?;
        self.formula()
    }

    fn atomic(&mut self) -> Result<Formula> {
        if let Some((body, blanks)) = self.expand(MacroKind::Define, Self::formula)? {
            return Ok(Formula::exists(&blanks, body));
        }
        if self.model.symbol(self.tokens.peek(), PREDICATES).is_some() {
            let (atom, blanks) = self.atom(PREDICATES)?;
            return Ok(Formula::exists(&blanks, Formula::Holds(atom)));
        }
        let left = self.sum()?;
        let (ordering, wanted) = match (self.tokens.peek(), left.as_slice()) {
            ("=", _) => (Equal, true),
            ("!=", _) => (Equal, false),
            ("<", _) => (Less, true),
            (">=", _) => (Less, false),
            (">", _) => (Greater, true),
            ("<=", _) => (Greater, false),
            (_, &[(_, Term::Variable(variable))]) => return Ok(Formula::Recurse(variable)),
            (other, _) => bail!("expected a comparison, found `{other}`"),
        };
        self.tokens.take()?;
        let comparison = Formula::Compare(left, ordering, self.sum()?);
        Ok(if wanted { comparison } else { comparison.negated() })
    }

    fn sum(&mut self) -> Result<Sum> {
        let mut sum = vec![(1, self.term()?)];
        while let operator @ ("+" | "-") = self.tokens.peek() {
            self.tokens.take()?;
            sum.push((if operator == "+" { 1 } else { -1 }, self.term()?));
        }
        Ok(sum)
    }

    pub(super) fn block(&mut self) -> Result<Rc<Program>> {
        self.tokens.expect("{")?;
        let program = if self.tokens.peek() == "}" { Rc::new(Program::SKIP) } else { self.program()? };
        self.tokens.expect("}")?;
        Ok(program)
    }

    fn program(&mut self) -> Result<Rc<Program>> {
        let first = self.item()?;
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

    fn primary(&mut self) -> Result<Rc<Program>> {
        let test = |formula| Rc::new(Program::Test(formula));
        let guarded = |formula, body| Rc::new(Program::Sequence(test(formula), body));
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
                if word == "{" { self.block()? } else { self.call()? }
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
