//! Poss: whether a set of tasks or actions can happen at once.

use super::{Eval, Operator, Theory};

impl Eval<'_> {
    /// Whether every precondition of the step holds, and for actions every constraint.
    pub fn poss(&mut self, theory: Theory) -> bool {
        self.meets_preconditions(|_| true) && self.meets_constraints(theory)
    }

    /// `poss` for a step whose calls have each passed `Operator::necessary`. That is the whole
    /// precondition of a call which does not read the step.
    pub fn fits_together(&mut self, theory: Theory) -> bool {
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
