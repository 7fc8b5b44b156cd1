//! Formulas.

use super::{MacroKind, PREDICATES, Reader};
use crate::naive::ast::{Expression, Formula, Term};
use anyhow::{Result, bail};
use std::cmp::Ordering::{Equal, Greater, Less};

impl Reader<'_> {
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
            "does" => self.formula_on_values(|reader| {
                let (atom, blanks) = reader.atom(&[reader.operator_kind()])?;
                Ok(Formula::exists(&blanks, Formula::Does(atom)))
            })?,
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
                self.formula_on_values(Self::atomic)?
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
        if self.model.symbol(self.tokens.peek(), PREDICATES).is_some() && !self.at_function_value() {
            let (atom, blanks) = self.atom(PREDICATES)?;
            return Ok(Formula::exists(&blanks, Formula::Holds(atom)));
        }
        let left = self.sum()?;
        let (ordering, wanted) = match (self.tokens.peek(), &left) {
            ("=", _) => (Equal, true),
            ("!=", _) => (Equal, false),
            ("<", _) => (Less, true),
            (">=", _) => (Less, false),
            (">", _) => (Greater, true),
            ("<=", _) => (Greater, false),
            (_, &Expression::Term(Term::Variable(variable))) => return Ok(Formula::Recurse(variable)),
            (other, _) => bail!("expected a comparison, found `{other}`"),
        };
        self.tokens.take()?;
        let right = self.sum()?;
        self.note_comparison(&left, &right);
        self.note_comparison(&right, &left);
        let comparison = Formula::Compare(left, ordering, right);
        Ok(if wanted { comparison } else { comparison.negated() })
    }
}
