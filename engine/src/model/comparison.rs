//! Checks and lowers sums and comparisons.

use super::checker::Checker;
use super::frame::{Comparison, Operand};
use super::ir::{self, Formula, FormulaKind, Relation, SortId, Term, VarId};
use super::scope::sort_needed;
use super::symbols::UNKNOWN_SORT;
use super::value::Values;
use crate::diagnostic::Problem;
use crate::source::Span;
use crate::syntax::ast;
use rustc_hash::FxHashSet;

/// A sum as the model holds it, and its terms as they are checked.
pub(super) type Sum = (Vec<(bool, ir::Operand)>, Vec<Operand>);

impl<'a> Checker<'a> {
    pub fn sum(&mut self, sum: &'a ast::Sum, values: &mut Values) -> Sum {
        let lower = |(subtracted, term): &'a (bool, ast::Term)| {
            let (lowered, operand) = self.summand(term, values);
            ((*subtracted, lowered), operand)
        };
        sum.iter().map(lower).unzip()
    }

    pub fn compare(
        &mut self,
        span: Span,
        left: &'a ast::Sum,
        relation: Relation,
        right: &'a ast::Sum,
    ) -> FormulaKind {
        if self.frame.outermost_call.is_some() {
            self.spend(span, left.len() + right.len());
        }
        let mut values = Values::default();
        let (left, right) = (self.sum(left, &mut values), self.sum(right, &mut values));
        let atom = match (&left.0[..], relation, &right.0[..]) {
            ([(_, ir::Operand::Term(_))], Relation::Equal, [(_, ir::Operand::Term(_))]) => {
                let (left, right) = (left.1[0], right.1[0]);
                self.as_atom(left, right, &mut values).or_else(|| self.as_atom(right, left, &mut values))
            }
            _ => None,
        };
        let kind = self.comparison(span, left, relation, right);
        self.with_values(span, values, |_| Formula { span, kind: atom.unwrap_or(kind) }).kind
    }

    /// Its sorts are checked when the frame ends.
    pub fn comparison(&mut self, span: Span, left: Sum, relation: Relation, right: Sum) -> FormulaKind {
        self.frame.comparisons.push(Comparison { span, left: left.1, relation, right: right.1 });
        FormulaKind::Compare(left.0, relation, right.0)
    }

    /// `f(t) = x` as the atom `f(t, x)`, which is quicker to evaluate. The value is then no longer in `values`.
    fn as_atom(&self, value: Operand, other: Operand, values: &mut Values) -> Option<FormulaKind> {
        let Term::Var(variable) = value.term else { return None };
        let ir::Variable { sort, value_of: Some((function, entry)), .. } = &self.model.variables[variable]
        else {
            return None;
        };
        (self.is_within(other, *sort) && values.remove(variable))
            .then(|| FormulaKind::Atom(*function, [&entry[..], &[other.term]].concat()))
    }

    /// Whether a term that may be compared with those of a sort is sure to be of that sort.
    pub fn is_within(&self, operand: Operand, sort: SortId) -> bool {
        match operand.term {
            _ if !self.is_numeric(sort) => true,
            Term::Const(numeral) => self.memberships.contains(&(sort, numeral)),
            Term::Var(_) => self.sort_of(&operand) == Some(sort),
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
        let sort = |operand| self.sort_of(operand).filter(|&sort| !self.is_number(sort));
        let differ = sort(&left).zip(sort(&right)).is_some_and(|(left, right)| left != right);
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
