//! Runs a mapping on a summary of all orders of its steps, in the manner of classical planning's delete
//! relaxation.
//!
//! A round takes every call that could be possible, all at once. Invariant: after `n` rounds, each state
//! that `n` real steps reach has all the facts of `must` and none outside `may`, and its remainder of the
//! mapping is among those collected. Positive conditions read `may` and negative ones `must`, so what fails
//! at the fixpoint fails in every such state. `MOST_INSTANCES` can break this on a very wide step, which is
//! why only explanations rest on it.

use crate::explanation::condition::FactBounds;
use crate::meter::Halting;
use crate::semantics::{Allowed, Args, CallId, Eval, FactId, RemainderId, Rules, State, Theory, Value};
use std::collections::BTreeSet;

const WORK: u64 = 2_000_000;
const MOST_INSTANCES: usize = 2_000;

/// If even the relaxed run cannot finish the mapping: the facts at its fixpoint, and the remainder that is
/// nearest to the end. `None` if it can, or if the allowance runs out.
pub fn dead_end(rules: &Rules, entry: State) -> Halting<Option<(FactBounds, RemainderId)>> {
    let world = &*rules.world;
    let deadline = world.meter.work() + WORK;
    let mut bounds = FactBounds::exactly(rules, entry);
    let mut remainders: Vec<_> = entry.pending().into_iter().collect();
    loop {
        // Each of the three only grows or only shrinks, so equal sizes mean the fixpoint.
        let sizes = (bounds.may.len(), bounds.must.len(), remainders.len());
        let mut eval = bounds.eval(rules);
        let Some(calls) = offered_calls(&mut eval, &mut remainders, deadline) else {
            return world.meter.check().map(|()| None);
        };
        Outcome::of(eval, &calls)?.widen(rules, &mut bounds);
        if sizes == (bounds.may.len(), bounds.must.len(), remainders.len()) {
            let nearest = remainders.into_iter().rev().min_by_key(|&left| world.least_steps(left));
            return Ok(nearest.map(|left| (bounds, left)));
        }
    }
}

/// The calls that the remainders offer and that could be possible. What remains after them is added to
/// `remainders`. `None` if one of them could be final, or past the deadline.
fn offered_calls(eval: &mut Eval, remainders: &mut Vec<RemainderId>, deadline: u64) -> Option<Vec<CallId>> {
    let (rules, world) = (eval.rules, eval.world);
    let (mut calls, mut under_any) = (BTreeSet::new(), BTreeSet::new());
    for left in remainders.clone() {
        if eval.holds(&rules.finality(left)) || world.meter.work() > deadline {
            return None;
        }
        for offer in rules.offers(left).iter() {
            let mut grounds = Vec::new();
            eval.ground(offer, Allowed::All, MOST_INSTANCES, &mut grounds);
            for ground in grounds {
                calls.extend(ground.calls);
                under_any.extend(world.ops(offer.shape.any));
                if !remainders.contains(&ground.rest) {
                    remainders.push(ground.rest);
                }
            }
        }
    }
    for op in under_any {
        let any_args: Args = world.operator(op).params.iter().map(|_| Value::WILDCARD).collect();
        calls.extend(eval.instances(&(op, any_args), MOST_INSTANCES));
    }
    Some(calls.into_iter().collect())
}

/// What one round's calls do.
struct Outcome {
    added: Vec<FactId>,
    deleted: Vec<FactId>,
    /// The facts afterwards, which also reflect the `next` axioms.
    after: Vec<FactId>,
}

impl Outcome {
    fn of(mut eval: Eval, calls: &[CallId]) -> Halting<Self> {
        let world = eval.world;
        eval.set_step(calls);
        eval.admit(world.objects_in_calls(calls));
        let (added, deleted) = eval.changes_by(calls);
        let mut after = Vec::new();
        eval.progress_into(Theory::Facility, &mut after);
        // Facts that only hold together in this summary are no fault of the model's.
        world.meter.take_fault();
        world.meter.check().map(|()| Self { added: added.to_vec(), deleted: deleted.to_vec(), after })
    }

    fn widen(self, rules: &Rules, bounds: &mut FactBounds) {
        bounds.must.retain(|fact| !self.deleted.contains(fact) && self.after.contains(fact));
        bounds.may.extend(self.added.into_iter().chain(self.after));
        rules.world.sort_facts(&mut bounds.may);
    }
}
