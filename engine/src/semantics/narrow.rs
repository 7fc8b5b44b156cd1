//! Narrow steps: one action, with only the partners that its preconditions, the constraints and the
//! strict resources call for. They are a few of a state's moves, and usually the ones worth taking.
//! Each is checked against the semantics, so all are real moves; their absence proves nothing.

use super::eval::StepIs;
use super::ground::{Allowed, Calls, Ground};
use super::{
    CallId, Eval, Listed, Move, OpSetId, Pattern, Phase, RemainderId, Rules, State, StepId, Theory, Value,
};
use crate::meter::Halting;
use crate::model::ir::ResourceId;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

/// How many sets of actions to try around one seed, beside one for each strict resource.
const MOST_ATTEMPTS: usize = 64;
const MOST_PARTNERS: usize = 16;

/// Which actions to build steps around.
#[derive(Clone, Copy)]
pub enum Seeds<'s> {
    /// A few that fit these patterns, and whatever brings a resource nearer to offering one.
    Fitting(&'s [Pattern]),
    /// All that resources offer, and one that fits each of these patterns, all at once.
    Offered(&'s [Pattern]),
}

/// Adds to a set of actions what it lacks, until it is a step.
struct StepBuilder<'g, 'a> {
    eval: &'g mut Eval<'a>,
    state: &'g State,
    pending: &'g Ground,
    any: OpSetId,
    tried: FxHashSet<StepId>,
    attempts_left: usize,
    moves: &'g mut Vec<Move>,
}

impl StepBuilder<'_, '_> {
    fn grow_with(&mut self, calls: &[CallId], more: &[CallId]) {
        let world = self.eval.world;
        let step = world.step(&[calls, more].concat());
        if self.attempts_left == 0 || !self.tried.insert(step) {
            return;
        }
        self.attempts_left -= 1;
        let calls = world.calls(step);
        let in_use = self.eval.chosen.len();
        self.eval.admit(world.objects_in_calls(calls));
        self.eval.step = SmallVec::from_slice(calls);
        self.eval.step_is = StepIs::Wanting(Vec::new());
        let possible = self.eval.poss(Theory::Facility);
        let step_was = std::mem::replace(&mut self.eval.step_is, StepIs::Whole);
        if possible {
            self.staff(step);
        } else if let StepIs::Wanting(mut wanted) = step_was {
            wanted.retain(|(op, _)| world.ops(self.any).contains(op));
            wanted.dedup();
            for pattern in wanted.iter().rev() {
                for partner in self.eval.instances(pattern, MOST_PARTNERS) {
                    self.grow_with(calls, &[partner]);
                }
            }
        }
        self.eval.chosen.truncate(in_use);
    }

    /// Records a possible step if the resources can take it, or else finds work for one that cannot idle.
    fn staff(&mut self, step: StepId) {
        let (rules, world) = (self.eval.rules, self.eval.world);
        let calls = world.calls(step);
        let facilities = self.eval.facilities_after(self.state.facility, calls);
        if !facilities.is_empty() {
            let facts = self.eval.progress(Theory::Facility, self.state.facts);
            let next =
                |facility| State { facility, facts, phase: Phase::Act(self.pending.rest), ..*self.state };
            return self
                .moves
                .extend(facilities.into_iter().map(|facility| Move { step, next: next(facility) }));
        }
        let info = rules.facility_program(self.state.facility);
        let is_harmless = |&call: &CallId| {
            let operator = rules.operator(world.call_parts(call).0);
            operator.effects.is_empty() && !operator.reads_step
        };
        let mut idling = Vec::new();
        for &resource in &info.restless {
            if !is_unemployed(self.eval, self.state, resource, calls, OpSetId::EMPTY) {
                continue;
            }
            let remainder = world.remainders(self.state.facility)[resource];
            let options = options(self.eval, self.state, resource, calls, self.any, MOST_PARTNERS);
            match options
                .iter()
                .find(|option| option.rest == remainder && option.calls.iter().all(is_harmless))
            {
                Some(idle) => idling.extend_from_slice(&idle.calls),
                None => return options.iter().for_each(|option| self.grow_with(calls, &option.calls)),
            }
        }
        self.grow_with(calls, &idling);
    }
}

/// What a resource could do in a step of `calls` and the operators `any`: at most `most` for each offer.
pub(super) fn options(
    eval: &mut Eval,
    state: &State,
    resource: ResourceId,
    calls: &[CallId],
    any: OpSetId,
    most: usize,
) -> Vec<Ground> {
    let info = eval.rules.facility_program(state.facility);
    let mut options = Vec::new();
    for offer in info.resources[resource].offers.iter() {
        eval.ground(offer, Allowed::Only(calls, eval.world.ops(any)), options.len() + most, &mut options);
    }
    options
}

/// Whether a resource cannot idle, and has nothing to do in a step of `calls` and the operators `any`.
fn is_unemployed(
    eval: &mut Eval,
    state: &State,
    resource: ResourceId,
    calls: &[CallId],
    any: OpSetId,
) -> bool {
    !eval.rules.facility_program(state.facility).resources[resource].may_rest
        && options(eval, state, resource, calls, any, 1).is_empty()
}

impl Rules {
    /// Appends narrow steps from a state in the facility's turn.
    pub(super) fn narrow_steps(
        &self,
        state: &State,
        pending: RemainderId,
        seeds: Seeds,
        moves: &mut Vec<Move>,
    ) -> Halting<()> {
        let world = &*self.world;
        let most = if matches!(seeds, Seeds::Offered(_)) { 4096 } else { 32 };
        let info = self.facility_program(state.facility);
        let mut eval = Eval::new(self, state);
        for offer in self.offers(pending).iter() {
            let mut grounds = Vec::new();
            if eval.ground(offer, Allowed::All, most, &mut grounds) == Listed::Some
                && let Seeds::Fitting(patterns) = seeds
            {
                // The first few of very many ways to fill in the arguments are unlikely to be the ones wanted.
                let wanted: Vec<_> = patterns.iter().flat_map(|pattern| eval.instances(pattern, 2)).collect();
                eval.admit(world.objects_in_calls(&wanted));
                let start = grounds.len();
                eval.ground(offer, Allowed::Only(&wanted, &[]), start + most, &mut grounds);
                let chosen = std::mem::take(&mut eval.chosen);
                grounds[start..].iter_mut().for_each(|ground| ground.fresh.extend_from_slice(&chosen));
            }
            for pending in &grounds {
                eval.chosen = SmallVec::from_slice(&pending.fresh);
                let any = self.without_inert(offer.shape.any, &pending.calls, &info);
                let starts = self.seeds(&mut eval, state, seeds, any, most);
                let mut builder = StepBuilder {
                    eval: &mut eval,
                    state,
                    pending,
                    any,
                    tried: FxHashSet::default(),
                    attempts_left: 0,
                    moves,
                };
                for start in std::iter::once(&Calls::new()).chain(&starts) {
                    builder.attempts_left = MOST_ATTEMPTS + info.restless.len();
                    builder.grow_with(&pending.calls, start);
                    world.meter.check()?;
                }
                eval.chosen.clear();
            }
        }
        world.meter.check()
    }

    fn seeds(&self, eval: &mut Eval, state: &State, seeds: Seeds, any: OpSetId, most: usize) -> Vec<Calls> {
        let world = &*self.world;
        let info = self.facility_program(state.facility);
        let mut starts = Vec::new();
        let mut resources = Vec::new();
        match seeds {
            _ if any.is_empty() => {}
            Seeds::Offered(patterns) => {
                let allowed = patterns.iter().filter(|pattern| world.ops(any).contains(&pattern.0));
                starts.push(allowed.flat_map(|pattern| eval.instances(pattern, 1)).collect());
                resources.extend(info.resources.keys());
            }
            Seeds::Fitting(patterns) => {
                for pattern in patterns {
                    if world.ops(any).contains(&pattern.0) {
                        starts.extend(
                            eval.instances(pattern, 2).into_iter().map(|call| Calls::from_slice(&[call])),
                        );
                    }
                    let offers_it = |resource: &ResourceId| {
                        let mut calls =
                            info.resources[*resource].offers.iter().flat_map(|offer| &offer.shape.calls);
                        let fits = |(&offered, &wanted): (&Value, &Value)| {
                            offered == wanted || offered.as_variable().is_some() || wanted == Value::WILDCARD
                        };
                        calls.any(|call| call.op == pattern.0 && call.args.iter().zip(&pattern.1).all(fits))
                    };
                    let able = self.resources_for(pattern.0, &pattern.1);
                    if !able.iter().any(offers_it) {
                        resources.extend(able.into_iter().take(4));
                    }
                }
            }
        }
        for resource in resources {
            starts.extend(
                options(eval, state, resource, &[], any, most).into_iter().map(|option| option.calls),
            );
        }
        starts
    }

    /// Whether a resource can make a call now, in a step of `calls` and the operators `any`.
    pub fn offers_now(
        &self,
        state: &State,
        resource: ResourceId,
        call: CallId,
        calls: &[CallId],
        any: OpSetId,
    ) -> bool {
        let mut eval = Eval::new(self, state);
        eval.admit(self.world.objects_in_calls(calls));
        [OpSetId::EMPTY, any].into_iter().any(|any| {
            options(&mut eval, state, resource, calls, any, 4096)
                .iter()
                .any(|option| option.calls.contains(&call))
        })
    }

    /// The first resource that cannot idle, and has nothing to do in a step of `calls` and the operators `any`.
    pub fn unemployed(&self, state: &State, calls: &[CallId], any: OpSetId) -> Option<ResourceId> {
        let info = self.facility_program(state.facility);
        let mut eval = Eval::new(self, state);
        eval.admit(self.world.objects_in_calls(calls));
        info.restless.iter().copied().find(|&resource| is_unemployed(&mut eval, state, resource, calls, any))
    }
}
