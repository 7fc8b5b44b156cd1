//! Checks and lowers the clauses of actions, tasks and events, and the faults allowed.

use super::amount::one;
use super::checker::Checker;
use super::effect::Effects;
use super::ir::{self, Happening, NUMBER_SCALE, OpId, VarId};
use super::place::Place;
use crate::diagnostic::Problem;
use crate::limits;
use crate::syntax::ast::{Case, Clause, Head, Measure, Name, Numeral};

pub(super) fn blank_operator(name: &Name) -> ir::Operator {
    ir::Operator {
        name: name.to_string(),
        span: name.span,
        is_task: false,
        happening: None,
        params: Vec::new(),
        preconditions: Vec::new(),
        implied: Vec::new(),
        effects: Vec::new(),
        cases: Vec::new(),
        cost: one(name.span),
        duration: one(name.span),
    }
}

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
                Clause::Case(case) => self.case(id, &params, case),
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

    fn case(&mut self, action: Option<OpId>, params: &[VarId], case: &'a Case) {
        let (Case { keyword, is_fault, name, effects }, place) = (case, self.frame.place);
        let word = if *is_fault { "fault" } else { "outcome" };
        if place != Place::Action {
            let hint = match place {
                Place::Task => "the plant picks these: put it on an action that does the task",
                _ => "declare one event for each thing that can happen",
            };
            return self
                .error(|_| Problem::error(*keyword, format!("{} has no `{word}`", place.noun())).hint(hint));
        }
        let mut lowered = Effects::default();
        effects.iter().for_each(|effect| self.scoped(|checker| checker.effect(effect, &mut lowered)));
        let Some(of) = action else { return };
        let operators = &mut self.model.operators;
        if operators[of].cases.iter().any(|&other| *operators[other].name == *name.text) {
            return self.error(|_| {
                Problem::error(
                    name.span,
                    format!("this action already has an outcome or a fault named `{name}`"),
                )
                .hint("the plant reports them by name, so rename one")
            });
        }
        let id = operators.push_and_get_key(ir::Operator {
            happening: Some(if *is_fault { Happening::Fault(of) } else { Happening::Outcome(of) }),
            params: params.to_vec(),
            effects: lowered.effects,
            implied: lowered.implied,
            ..blank_operator(name)
        });
        operators[of].cases.push(id);
    }

    pub fn allow_faults(&mut self, allowed: Numeral, per_task: bool) {
        let whole =
            u16::try_from(allowed.value / NUMBER_SCALE).ok().filter(|_| allowed.value % NUMBER_SCALE == 0);
        let Some(count) = whole.filter(|&count| count <= limits::FAULTS) else {
            let message = format!("the faults allowed are a whole number from 0 to {}", limits::FAULTS);
            return self.error(|_| {
                Problem::error(allowed.span, message).hint("as in `faults 2`, or `faults 1 per task`")
            });
        };
        let stated = ir::Allowance { count, per_task };
        if self.model.faults.replace(stated).is_some_and(|earlier| earlier != stated) {
            self.error(|_| {
                Problem::error(allowed.span, "the model already says how many faults are allowed")
                    .hint("keep one `faults`; another number can be chosen when solving")
            });
        }
    }
}
