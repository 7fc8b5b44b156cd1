//! The facility's moves: steps that the pending program and all resources offer together.

use super::combine::MOST_OPTIONS;
use super::ground::{Allowed, Ground};
use super::{CallId, Eval, Id, Rules, State, StepId, TermId};
use crate::meter::Halting;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    pub step: StepId,
    pub next: State,
}

impl State {
    /// Where these moves lead from here.
    pub fn after(self, path: &[Move]) -> Self {
        path.last().map_or(self, |taken| taken.next)
    }

    /// The state before each of these moves from here.
    pub fn along(self, path: &[Move]) -> impl Iterator<Item = Self> {
        (0..path.len()).map(move |at| self.after(&path[..at]))
    }
}

/// How much of a state's moves to list.
#[derive(Clone, Copy)]
pub struct Scope {
    /// Whether to leave out actions that make no difference to where a step leads.
    pub skip_inert: bool,
    /// How many resources may act without being made to.
    pub width: usize,
    /// The meter's work at which to give up.
    pub deadline: u64,
}

/// A step with the team and the facts after it.
type Outcome = (StepId, Id, Id);

/// The outcomes of a bare `any`, by facts, team, live objects and operators. Many tasks share them.
pub type JointCache = FxHashMap<[Id; 4], Rc<[Outcome]>>;

impl Eval<'_> {
    fn outcomes(
        &mut self,
        state: &State,
        required: &[CallId],
        any: Id,
        scope: Scope,
    ) -> (Rc<[Outcome]>, bool) {
        let (rules, world) = (self.rules, self.world);
        let is_shared = required.is_empty() && self.chosen.is_empty() && any != 0;
        let key = [state.facts, state.team, world.live(state), any];
        if let Some(outcomes) = rules.joint.borrow().get(&key).filter(|_| is_shared) {
            return (outcomes.clone(), true);
        }
        if any == 0 {
            self.step = SmallVec::from_slice(required);
            if !self.fits_together(false) {
                return (Rc::default(), true);
            }
        }
        let mut outcomes = Vec::new();
        let complete = self.combine(state.team, required, any, scope, &mut |eval, combiner| {
            outcomes.push((
                world.step(&eval.step),
                combiner.team_after(eval),
                eval.progress(false, state.facts),
            ));
            world.meter.would_exceed(outcomes.len(), 48)
        });
        // Narrow steps first, so that whoever takes the first of equals does nothing needless.
        outcomes.sort_by_key(|outcome| (world.calls(outcome.0).len(), *outcome));
        outcomes.dedup();
        let outcomes: Rc<[Outcome]> = outcomes.into();
        if is_shared && complete && world.meter.check().is_ok() {
            world.meter.allocate(96 + size_of_val(&*outcomes));
            rules.joint.borrow_mut().insert(key, outcomes.clone());
        }
        (outcomes, complete)
    }
}

impl Scope {
    pub const ALL: Self = Self { skip_inert: false, width: usize::MAX, deadline: u64::MAX };
}

impl Rules {
    /// Appends the steps from a state in the facility's turn, and says whether those are all.
    pub fn steps(&self, state: &State, scope: Scope, moves: &mut Vec<Move>) -> Halting<bool> {
        let world = &*self.world;
        let mut eval = Eval::new(self, state);
        let mut complete = true;
        let mut grounds = Vec::new();
        for offer in state.pending.iter().flat_map(|&pending| self.offers(pending).to_vec()) {
            grounds.clear();
            complete &= eval.ground(&offer, Allowed::All, MOST_OPTIONS, &mut grounds);
            for ground in &grounds {
                if world.meter.would_exceed(moves.len(), 64) || world.meter.work() > scope.deadline {
                    return world.meter.check().map(|()| false);
                }
                let required = ground.step();
                let any = match scope.skip_inert {
                    true => self.without_inert(offer.shape.any, &required, &self.team_info(state.team)),
                    false => offer.shape.any,
                };
                eval.chosen = SmallVec::from_slice(&ground.fresh);
                let (outcomes, all) = eval.outcomes(state, &required, any, scope);
                eval.chosen.clear();
                complete &= all;
                let pending = Some(ground.rest);
                moves.extend(outcomes.iter().map(|&(step, team, facts)| Move {
                    step,
                    next: State { team, facts, pending, ..*state },
                }));
            }
        }
        world.meter.check().map(|()| complete)
    }

    /// The ways in which the pending program offers exactly these calls, each with the index of its offer.
    pub fn pending_after(&self, eval: &mut Eval, pending: TermId, calls: &[CallId]) -> Vec<(usize, Ground)> {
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

    /// The states to which exactly this step can lead. There are none if it is not a move.
    pub fn follow(&self, state: &State, step: StepId) -> Halting<Vec<State>> {
        let world = &*self.world;
        let calls = world.calls(step);
        let mut eval = Eval::new(self, state);
        eval.admit(world.objects_in_calls(calls));
        eval.step = SmallVec::from_slice(calls);
        let mut states = Vec::new();
        if let Some(pending) = state.pending.filter(|_| eval.is_possible(false)) {
            let in_use = eval.chosen.len();
            let mut after = None;
            for (_, ground) in self.pending_after(&mut eval, pending, calls) {
                eval.admit(ground.fresh.iter().copied());
                for team in eval.teams_after(state.team, calls) {
                    let facts = *after.get_or_insert_with(|| eval.progress(false, state.facts));
                    states.push(State { team, facts, pending: Some(ground.rest), ..*state });
                }
                eval.chosen.truncate(in_use);
            }
        }
        world.meter.check().map(|()| states)
    }

    /// Whether each action of a step passes its hopeful precondition.
    pub fn could_be_possible(&self, state: &State, step: StepId) -> bool {
        let world = &*self.world;
        let mut eval = Eval::new(self, state);
        eval.admit(world.objects_in_calls(world.calls(step)));
        world.calls(step).iter().all(|&call| {
            let (op, args) = world.call_parts(call);
            eval.with(&world.operator(op).params, args, |eval| eval.holds(&self.operator(op).hopeful))
        })
    }
}
