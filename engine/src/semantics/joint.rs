//! The facility's moves: steps that the pending program and all resources offer together.

use super::combine::{Cutoff, MOST_OPTIONS};
use super::ground::{Allowed, Ground};
use super::{
    CallId, Eval, FacilityId, FactSetId, Inert, Listed, Move, ObjectSetId, OpSetId, Phase, RemainderId,
    Rules, Scope, State, StepId, Theory,
};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::rc::Rc;

/// A step with the facility program and the facts after it.
type Outcome = (StepId, FacilityId, FactSetId);

/// The outcomes of a bare `any`, by all that they depend on. Many tasks share them.
pub type JointCache = FxHashMap<(FactSetId, FacilityId, ObjectSetId, OpSetId), Rc<[Outcome]>>;

impl Eval<'_> {
    fn outcomes(
        &mut self,
        state: &State,
        required: &[CallId],
        any: OpSetId,
        cutoff: Cutoff,
    ) -> (Rc<[Outcome]>, Listed) {
        let (rules, world) = (self.rules, self.world);
        let is_shared = required.is_empty() && self.chosen.is_empty() && !any.is_empty();
        let key = (state.facts, state.facility, world.live(state), any);
        if let Some(outcomes) = rules.joint.borrow().get(&key).filter(|_| is_shared) {
            return (outcomes.clone(), Listed::All);
        }
        if any.is_empty() {
            self.step = SmallVec::from_slice(required);
            if !self.fits_together(Theory::Facility) {
                return (Rc::default(), Listed::All);
            }
        }
        let mut outcomes = Vec::new();
        let listed = self.combine(state.facility, required, any, cutoff, &mut |eval, combiner| {
            outcomes.push((
                world.step(&eval.step),
                combiner.facility_after(eval),
                eval.progress(Theory::Facility, state.facts),
            ));
            world.meter.would_exceed(outcomes.len(), 48)
        });
        // Narrow steps first, so that whoever takes the first of equals does nothing needless.
        outcomes.sort_by_key(|outcome| (world.calls(outcome.0).len(), *outcome));
        outcomes.dedup();
        let outcomes: Rc<[Outcome]> = outcomes.into();
        if is_shared && listed == Listed::All && world.meter.check().is_ok() {
            world.meter.allocate(96 + size_of_val(&*outcomes));
            rules.joint.borrow_mut().insert(key, outcomes.clone());
        }
        (outcomes, listed)
    }
}

impl Rules {
    /// Appends the steps that the pending program and the facility program both offer.
    pub(super) fn joint_steps(
        &self,
        state: &State,
        pending: RemainderId,
        scope: Scope,
        moves: &mut Vec<Move>,
    ) -> Listed {
        let meter = &self.world.meter;
        let cutoff =
            Cutoff { width: scope.width, deadline: scope.work.map(|work| meter.work().saturating_add(work)) };
        let mut eval = Eval::new(self, state);
        let mut listed = Listed::All;
        let mut grounds = Vec::new();
        for offer in self.offers(pending).iter() {
            grounds.clear();
            listed &= eval.ground(offer, Allowed::All, MOST_OPTIONS, &mut grounds);
            for ground in &grounds {
                if meter.would_exceed(moves.len(), 64) || cutoff.is_overdue(meter.work()) {
                    return Listed::Some;
                }
                let required = ground.step();
                let any = match scope.inert {
                    Inert::Skipped => {
                        self.without_inert(offer.shape.any, &required, &self.facility_program(state.facility))
                    }
                    Inert::Kept => offer.shape.any,
                };
                eval.chosen = SmallVec::from_slice(&ground.fresh);
                let (outcomes, all) = eval.outcomes(state, &required, any, cutoff);
                eval.chosen.clear();
                listed &= all;
                let phase = Phase::Act(ground.rest);
                moves.extend(outcomes.iter().map(|&(step, facility, facts)| Move {
                    step,
                    next: State { facility, facts, phase, ..*state },
                }));
            }
        }
        listed
    }

    /// The ways in which the pending program offers exactly these calls, each with the index of its offer.
    pub fn pending_after(
        &self,
        eval: &mut Eval,
        pending: RemainderId,
        calls: &[CallId],
    ) -> Vec<(usize, Ground)> {
        let world = &*self.world;
        let mut ways = Vec::new();
        for (index, offer) in self.offers(pending).iter().enumerate() {
            let mut grounds = Vec::new();
            eval.ground(offer, Allowed::Only(calls, &[]), MOST_OPTIONS, &mut grounds);
            let is_free = |&call: &CallId| world.ops(offer.shape.any).contains(&world.call_parts(call).0);
            grounds.retain(|ground| calls.iter().all(|call| ground.calls.contains(call) || is_free(call)));
            ways.extend(grounds.into_iter().map(|ground| (index, ground)));
        }
        ways
    }

    /// Appends each way to take exactly this step. There is none if it is not a move.
    pub(super) fn exact_steps(
        &self,
        state: &State,
        pending: RemainderId,
        step: StepId,
        moves: &mut Vec<Move>,
    ) {
        let calls = self.world.calls(step);
        let mut eval = Eval::for_step(self, state, step);
        if !eval.poss(Theory::Facility) {
            return;
        }
        let in_use = eval.chosen.len();
        let mut after = None;
        for (_, ground) in self.pending_after(&mut eval, pending, calls) {
            eval.admit(ground.fresh.iter().copied());
            for facility in eval.facilities_after(state.facility, calls) {
                let facts = *after.get_or_insert_with(|| eval.progress(Theory::Facility, state.facts));
                moves.push(Move {
                    step,
                    next: State { facility, facts, phase: Phase::Act(ground.rest), ..*state },
                });
            }
            eval.chosen.truncate(in_use);
        }
    }

    /// Whether each action of a step passes `Operator::necessary`.
    pub fn could_be_possible(&self, state: &State, step: StepId) -> bool {
        let world = &*self.world;
        let mut eval = Eval::new(self, state);
        eval.admit(world.objects_in_calls(world.calls(step)));
        world.calls(step).iter().all(|&call| {
            let (op, args) = world.call_parts(call);
            eval.with(&world.operator(op).params, args, |eval| eval.holds(&self.operator(op).necessary))
        })
    }
}
