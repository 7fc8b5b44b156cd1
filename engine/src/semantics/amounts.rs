//! What a call costs, and how long it takes.

use super::{Args, CallId, StepId, Value, World};
use crate::model::ir::{Expression, ExpressionKind, NUMBER_SCALE, Number, PredId, Term, VarId};
use crate::{Diagnostic, Severity};

/// Scaled by `NUMBER_SCALE`.
#[derive(Clone, Copy, Default)]
pub struct Amounts {
    pub cost: u128,
    pub duration: u128,
}

/// The product of two scaled numbers, rounded down to the last digit. `None` if it is too large.
fn product(one: Number, other: Number) -> Option<Number> {
    let (whole, fraction) = (one.div_euclid(NUMBER_SCALE), one.rem_euclid(NUMBER_SCALE));
    let small = fraction * other.rem_euclid(NUMBER_SCALE) / NUMBER_SCALE;
    whole
        .checked_mul(other)?
        .checked_add(fraction.checked_mul(other.div_euclid(NUMBER_SCALE))?)?
        .checked_add(small)
}

/// One call's arguments, to read its action's amounts with.
struct Arguments<'a> {
    world: &'a World,
    params: &'a [VarId],
    args: &'a [Value],
}

impl Arguments<'_> {
    fn value(&self, expression: &Expression) -> Option<Value> {
        match &expression.kind {
            ExpressionKind::Term(Term::Const(constant)) => Some(Value::constant(*constant)),
            ExpressionKind::Term(Term::Var(variable)) => {
                Some(self.args[self.params.iter().position(|param| param == variable)?])
            }
            ExpressionKind::Value(function, args) => {
                let entry: Args = args.iter().map(|arg| self.value(arg)).collect::<Option<_>>()?;
                self.world.static_rows(*function, &entry).next()?.last().copied()
            }
            _ => None,
        }
    }

    fn count(&self, predicate: PredId, args: &[Option<Expression>]) -> Option<Number> {
        let known = |arg: &Option<_>| arg.as_ref().map_or(Some(Value::WILDCARD), |arg| self.value(arg));
        let pattern: Args = args.iter().map(known).collect::<Option<_>>()?;
        Number::try_from(self.world.static_rows(predicate, &pattern).count()).ok()?.checked_mul(NUMBER_SCALE)
    }

    /// `None` if it has no value. One that is too large is the model's fault.
    fn number(&self, expression: &Expression) -> Option<Number> {
        let exact = match &expression.kind {
            ExpressionKind::Number(number) => Some(*number),
            ExpressionKind::Term(_) | ExpressionKind::Value(..) => {
                Some(self.world.number(self.value(expression)?))
            }
            ExpressionKind::Count(predicate, args) => Some(self.count(*predicate, args)?),
            ExpressionKind::Sum(parts) => {
                let signed = |(minus, part): &(bool, _)| {
                    self.number(part).map(|own| if *minus { own.saturating_neg() } else { own })
                };
                parts
                    .iter()
                    .map(signed)
                    .collect::<Option<Vec<_>>>()?
                    .into_iter()
                    .try_fold(0, Number::checked_add)
            }
            ExpressionKind::Product(parts) => parts
                .iter()
                .map(|part| self.number(part))
                .collect::<Option<Vec<_>>>()?
                .into_iter()
                .try_fold(NUMBER_SCALE, product),
        };
        if exact.is_none() {
            let place = self.world.model.sources.locate(expression.span);
            let fault = Diagnostic::new(
                Severity::Error,
                "this amount comes to more than 23 digits".to_owned(),
                place,
            );
            self.world.meter.report_fault(fault.with_hint("state it in a larger unit"));
        }
        exact
    }
}

impl World {
    /// An action's `cost` or `duration` for these arguments, if it has a value.
    pub fn amount(&self, call: CallId, expression: &Expression) -> Option<Number> {
        let (op, args) = self.call_parts(call);
        Arguments { world: self, params: &self.operator(op).params, args }.number(expression)
    }

    /// `None` if one has no value or is negative, which makes the call impossible.
    pub fn amounts(&self, call: CallId) -> Option<Amounts> {
        let declared = self.operator(self.call_parts(call).0);
        if let (ExpressionKind::Number(cost), ExpressionKind::Number(duration)) =
            (&declared.cost.kind, &declared.duration.kind)
        {
            return Some(Amounts { cost: cost.unsigned_abs(), duration: duration.unsigned_abs() });
        }
        self.amounts.get(call).or_else(|| {
            let amount = |expression| u128::try_from(self.amount(call, expression)?).ok();
            let amounts = Amounts { cost: amount(&declared.cost)?, duration: amount(&declared.duration)? };
            self.amounts.set(call, amounts);
            Some(amounts)
        })
    }

    pub fn cost(&self, step: StepId) -> u128 {
        self.calls(step)
            .iter()
            .filter_map(|&call| self.amounts(call))
            .fold(0, |sum, own| sum.saturating_add(own.cost))
    }
}
