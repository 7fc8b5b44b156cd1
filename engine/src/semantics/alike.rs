//! Whether two programs are the same but for the variables that they bind, as two calls of one proc are.

use crate::model::ir::{Formula, FormulaKind, Model, Operand, Program, ProgramKind, Term, VarId};

pub fn are_alike(model: &Model, one: &Program, other: &Program) -> bool {
    Comparison { model, paired: Vec::new() }.programs(one, other)
}

struct Comparison<'a> {
    model: &'a Model,
    paired: Vec<(VarId, VarId)>,
}

fn pairwise<T>(one: &[T], other: &[T], mut same: impl FnMut(&T, &T) -> bool) -> bool {
    one.len() == other.len() && one.iter().zip(other).all(|(one, other)| same(one, other))
}

impl Comparison<'_> {
    fn binders(&mut self, one: &[VarId], other: &[VarId]) -> bool {
        self.paired.extend(one.iter().copied().zip(other.iter().copied()));
        let sort = |&variable: &VarId| self.model.variables[variable].sort;
        pairwise(one, other, |one, other| sort(one) == sort(other))
    }

    fn term(&self, one: &Term, other: &Term) -> bool {
        one == other
            || matches!((one, other), (&Term::Var(one), &Term::Var(other)) if self.paired.contains(&(one, other)))
    }

    fn terms(&self, one: &[Term], other: &[Term]) -> bool {
        pairwise(one, other, |one, other| self.term(one, other))
    }

    fn operand(&self, one: &Operand, other: &Operand) -> bool {
        match (one, other) {
            (Operand::Term(one), Operand::Term(other)) => self.term(one, other),
            (Operand::Count(predicate, args), Operand::Count(other, other_args)) => {
                predicate == other
                    && pairwise(args, other_args, |one, other| self.terms(one.as_slice(), other.as_slice()))
            }
            _ => false,
        }
    }

    fn programs(&mut self, one: &Program, other: &Program) -> bool {
        use ProgramKind::*;
        match (&one.kind, &other.kind) {
            (Skip, Skip) | (Nop, Nop) => true,
            (Call(op, args), Call(other_op, other_args)) => op == other_op && self.terms(args, other_args),
            (Any(one), Any(other)) => one == other,
            (Test(one), Test(other)) => self.formulas(one, other),
            (Sequence(one), Sequence(other))
            | (Choice(one), Choice(other))
            | (Interleave(one), Interleave(other))
            | (Together(one), Together(other)) => {
                pairwise(one, other, |one, other| self.programs(one, other))
            }
            (Copies(count, one), Copies(other_count, other)) => {
                count == other_count && self.programs(one, other)
            }
            (Dispatch(one), Dispatch(other)) => {
                pairwise(one, other, |one, other| one.0 == other.0 && self.programs(&one.1, &other.1))
            }
            (Pick(variables, one), Pick(others, other))
            | (PickNew(variables, one), PickNew(others, other)) => {
                self.binders(variables, others) && self.programs(one, other)
            }
            (Star(one), Star(other)) => self.programs(one, other),
            (If(test, then, otherwise), If(other_test, other_then, other_otherwise)) => {
                self.formulas(test, other_test)
                    && self.programs(then, other_then)
                    && self.programs(otherwise, other_otherwise)
            }
            (While(test, one), While(other_test, other)) => {
                self.formulas(test, other_test) && self.programs(one, other)
            }
            _ => false,
        }
    }

    fn formulas(&mut self, one: &Formula, other: &Formula) -> bool {
        use FormulaKind::*;
        match (&one.kind, &other.kind) {
            (Bool(one), Bool(other)) => one == other,
            (Atom(predicate, args), Atom(other, other_args)) => {
                predicate == other && self.terms(args, other_args)
            }
            (Compare(left, relation, right), Compare(other_left, other_relation, other_right)) => {
                let sums = |one, other| {
                    pairwise(one, other, |one: &(bool, Operand), other| {
                        one.0 == other.0 && self.operand(&one.1, &other.1)
                    })
                };
                relation == other_relation && sums(left, other_left) && sums(right, other_right)
            }
            (Not(one), Not(other)) => self.formulas(one, other),
            (And(one), And(other)) | (Or(one), Or(other)) => {
                pairwise(one, other, |one, other| self.formulas(one, other))
            }
            (Implies(left, right), Implies(other_left, other_right))
            | (Iff(left, right), Iff(other_left, other_right)) => {
                self.formulas(left, other_left) && self.formulas(right, other_right)
            }
            (Exists(variables, one), Exists(others, other))
            | (Forall(variables, one), Forall(others, other)) => {
                self.binders(variables, others) && self.formulas(one, other)
            }
            _ => false,
        }
    }
}
