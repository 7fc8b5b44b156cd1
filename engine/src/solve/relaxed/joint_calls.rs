//! Calls that serve several of a relaxed plan's needs at once.
//!
//! An action that sets three dials stands in a relaxed plan three times, each with one dial right. In the
//! real game each of those undoes the others, and the call that is wanted is one among millions.

use crate::model::ir::{OpId, VarId};
use crate::semantics::{Args, CallId, FactId, Rules, Value};

/// Of the calls that differ in what they serve, no more are suggested.
const MOST_CALLS: usize = 4;

/// Whether an action adds two facts, each with a parameter that the other has not.
pub(super) fn serves_several(rules: &Rules, op: OpId) -> bool {
    let declared = rules.world.operator(op);
    let adds = || rules.operator(op).effects.iter().filter(|effect| effect.add).map(|effect| &effect.args);
    let has_own = |one: &Args, other: &Args| {
        let mut params = declared.params.iter().map(|&param| Value::variable(param));
        params.any(|param| one.contains(&param) && !other.contains(&param))
    };
    !declared.is_task && adds().any(|one| adds().any(|other| has_own(one, other) && has_own(other, one)))
}

/// Calls of an action that each add two or more of these facts, perhaps with unbound arguments.
pub(super) fn joint_calls(rules: &Rules, op: OpId, facts: &[FactId]) -> Vec<CallId> {
    let world = &*rules.world;
    let params = &world.operator(op).params;
    // Each call's arguments so far, and whether they come from several facts.
    let mut calls: Vec<(Args, bool)> = Vec::new();
    for (predicate, values) in facts.iter().map(|&fact| world.fact_parts(fact)) {
        let effects = rules.operator(op).effects.iter();
        for effect in effects.filter(|effect| effect.add && effect.predicate == predicate) {
            let Some(own) = arguments(params, &effect.args, values) else { continue };
            match calls.iter_mut().find_map(|call| Some((unified(&call.0, &own)?, call))) {
                Some((both, call)) => *call = (both.clone(), call.1 || (both != call.0 && both != own)),
                None => calls.push((own, false)),
            }
        }
    }
    world.meter.tick((facts.len() * calls.len()) as u64 / 4);
    let joint = calls.into_iter().filter(|(_, is_joint)| *is_joint).take(MOST_CALLS);
    joint.map(|(args, _)| world.call(op, args.into_iter())).collect()
}

/// What the parameters must be for an effect's arguments to have these values.
fn arguments(params: &[VarId], effect: &[Value], values: &[Value]) -> Option<Args> {
    let pairs = || effect.iter().zip(values);
    let value = |&param: &VarId| pairs().find(|pair| *pair.0 == Value::variable(param)).map(|pair| *pair.1);
    let fits = pairs().all(|(arg, value)| !arg.is_constant() || arg == value);
    fits.then(|| params.iter().map(|param| value(param).unwrap_or(Value::WILDCARD)).collect())
}

fn unified(one: &[Value], other: &[Value]) -> Option<Args> {
    let both = |(&one, &other): (&Value, &Value)| match (one, other) {
        (Value::WILDCARD, value) | (value, Value::WILDCARD) => Some(value),
        _ => (one == other).then_some(one),
    };
    one.iter().zip(other).map(both).collect()
}
