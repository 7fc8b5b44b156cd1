//! Poss: whether a set of tasks or actions can happen at once.

use super::{Eval, Operator, Theory};

impl Eval<'_> {
    /// Whether every precondition of the step holds, for actions every constraint, and its members are in no conflict.
    pub fn poss(&mut self, theory: Theory) -> bool {
        self.meets_preconditions(|_| true)
            && self.meets_constraints(theory)
            && self.is_free_of_conflict(theory)
    }

    /// `poss` for a step whose calls have each passed `Operator::necessary`. That is the whole
    /// precondition of a call which does not read the step.
    pub fn fits_together(&mut self, theory: Theory) -> bool {
        self.meets_conditions_on_the_step(theory) && self.is_free_of_conflict(theory)
    }

    pub(super) fn is_free_of_conflict(&mut self, theory: Theory) -> bool {
        let forbids_double_use = self.rules.forbids_double_use.get() && theory == Theory::Facility;
        self.conflict(theory).is_none() && !(forbids_double_use && self.double_use().is_some())
    }

    /// The part of `fits_together` that reads `does`, and so can be asked of a step that is still growing.
    pub(super) fn meets_conditions_on_the_step(&mut self, theory: Theory) -> bool {
        self.meets_preconditions(|operator| operator.reads_step) && self.meets_constraints(theory)
    }

    fn meets_preconditions(&mut self, is_in_doubt: impl Fn(&Operator) -> bool) -> bool {
        let (rules, world) = (self.rules, self.world);
        (0..self.step.len()).all(|at| {
            let (op, args) = world.call_parts(self.step[at]);
            let operator = rules.operator(op);
            !is_in_doubt(operator)
                || self.with(&world.operator(op).params, args, |eval| eval.holds(&operator.precondition))
        })
    }

    fn meets_constraints(&mut self, theory: Theory) -> bool {
        theory == Theory::Recipe || self.rules.constraints.iter().all(|constraint| self.holds(constraint))
    }
}
