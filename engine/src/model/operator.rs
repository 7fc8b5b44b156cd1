//! Checks and lowers the clauses of actions and tasks.

use super::checker::Checker;
use super::effect::Effects;
use super::ir::OpId;
use crate::syntax::ast::{Clause, Head, Measure};

impl<'a> Checker<'a> {
    /// `id` is `None` for a second declaration of a name.
    pub fn operator_body(&mut self, id: Option<OpId>, head: &'a Head, clauses: &'a [Clause]) {
        let params = self.bind_params(head);
        let (mut preconditions, mut lowered) = (Vec::new(), Effects::default());
        let (mut cost, mut duration) = (None, None);
        for clause in clauses {
            match clause {
                Clause::Pre(condition) => preconditions.push(self.formula(condition)),
                Clause::Effect(effect) => self.scoped(|checker| checker.effect(effect, &mut lowered)),
                Clause::Amount(span, measure, amount) => {
                    let own = if *measure == Measure::Cost { &mut cost } else { &mut duration };
                    if self.takes_amount(*span, *measure, own.is_some()) {
                        *own = Some(self.amount(*measure, amount, &mut lowered.implied));
                    }
                }
            }
        }
        self.model.has_durations |= duration.is_some();
        let Some(operator) = id.map(|id| &mut self.model.operators[id]) else { return };
        (operator.params, operator.preconditions) = (params, preconditions);
        (operator.effects, operator.implied) = (lowered.effects, lowered.implied);
        if let Some(cost) = cost {
            operator.cost = cost;
        }
        if let Some(duration) = duration {
            operator.duration = duration;
        }
    }
}
