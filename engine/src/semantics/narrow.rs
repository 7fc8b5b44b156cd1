//! Narrow steps: one action, with only the partners that its preconditions, the constraints and the
//! strict resources call for. They are a few of a state's moves, and usually the ones worth taking.

use super::ground::{Allowed, Calls, Ground};
use super::{CallId, Eval, Id, Move, Pattern, Rules, State, Value};
use crate::meter::Halting;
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

struct Grower<'g, 'a> {
    eval: &'g mut Eval<'a>,
    state: &'g State,
    pending: &'g Ground,
    any: Id,
    tried: FxHashSet<Id>,
    attempts_left: usize,
    moves: &'g mut Vec<Move>,
}

impl Grower<'_, '_> {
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
        self.eval.wanted = Some(Vec::new());
        let possible = self.eval.is_possible(false);
        let mut wanted = self.eval.wanted.take().unwrap_or_default();
        if possible {
            self.staff(step);
        } else {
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
    fn staff(&mut self, step: Id) {
        let (rules, world) = (self.eval.rules, self.eval.world);
        let calls = world.calls(step);
        let teams = self.eval.teams_after(self.state.team, calls);
        if !teams.is_empty() {
            let facts = self.eval.progress(false, self.state.facts);
            let next = |team| State { team, facts, pending: Some(self.pending.rest), ..*self.state };
            return self.moves.extend(teams.into_iter().map(|team| Move { step, next: next(team) }));
        }
        let info = rules.team_info(self.state.team);
        let is_harmless = |&call: &CallId| {
            let operator = rules.operator(world.call_parts(call).0);
            operator.effects.is_empty() && !operator.reads_step
        };
        let mut idling = Vec::new();
        for &resource in info.restless.iter().filter(|&&resource| !info.members[resource as usize].may_rest) {
            if !options(self.eval, self.state, resource, calls, 0, 1).is_empty() {
                continue;
            }
            let term = world.team(self.state.team)[resource as usize];
            let options = options(self.eval, self.state, resource, calls, self.any, MOST_PARTNERS);
            match options.iter().find(|option| option.rest == term && option.calls.iter().all(is_harmless)) {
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
    resource: u32,
    calls: &[CallId],
    any: Id,
    most: usize,
) -> Vec<Ground> {
    let info = eval.rules.team_info(state.team);
    let mut options = Vec::new();
    for offer in info.members[resource as usize].offers.iter() {
        eval.ground(offer, Allowed::Only(calls, eval.world.ops(any)), options.len() + most, &mut options);
    }
    options
}

impl Rules {
    /// Appends narrow steps from a state in the facility's turn.
    pub fn narrow_steps(&self, state: &State, seeds: Seeds, moves: &mut Vec<Move>) -> Halting<()> {
        let world = &*self.world;
        let most = if matches!(seeds, Seeds::Offered(_)) { 4096 } else { 32 };
        let info = self.team_info(state.team);
        let mut eval = Eval::new(self, state);
        for offer in state.pending.iter().flat_map(|&pending| self.offers(pending).to_vec()) {
            let mut grounds = Vec::new();
            if !eval.ground(&offer, Allowed::All, most, &mut grounds)
                && let Seeds::Fitting(patterns) = seeds
            {
                // The first few of very many ways to fill in the arguments are unlikely to be the ones wanted.
                let wanted: Vec<_> = patterns.iter().flat_map(|pattern| eval.instances(pattern, 2)).collect();
                eval.admit(world.objects_in_calls(&wanted));
                let start = grounds.len();
                eval.ground(&offer, Allowed::Only(&wanted, &[]), start + most, &mut grounds);
                let chosen = std::mem::take(&mut eval.chosen);
                grounds[start..].iter_mut().for_each(|ground| ground.fresh.extend_from_slice(&chosen));
            }
            for pending in &grounds {
                eval.chosen = SmallVec::from_slice(&pending.fresh);
                let any = self.without_inert(offer.shape.any, &pending.calls, &info);
                let starts = self.seeds(&mut eval, state, seeds, any, most);
                let mut grower = Grower {
                    eval: &mut eval,
                    state,
                    pending,
                    any,
                    tried: FxHashSet::default(),
                    attempts_left: 0,
                    moves,
                };
                for start in std::iter::once(&Calls::new()).chain(&starts) {
                    grower.attempts_left = MOST_ATTEMPTS + info.restless.len();
                    grower.grow_with(&pending.calls, start);
                    world.meter.check()?;
                }
                eval.chosen.clear();
            }
        }
        world.meter.check()
    }

    fn seeds(&self, eval: &mut Eval, state: &State, seeds: Seeds, any: Id, most: usize) -> Vec<Calls> {
        let world = &*self.world;
        let info = self.team_info(state.team);
        let mut starts = Vec::new();
        let mut resources = Vec::new();
        match seeds {
            _ if any == 0 => {}
            Seeds::Offered(patterns) => {
                let allowed = patterns.iter().filter(|pattern| world.ops(any).contains(&pattern.0));
                starts.push(allowed.flat_map(|pattern| eval.instances(pattern, 1)).collect());
                resources.extend(0..info.members.len() as u32);
            }
            Seeds::Fitting(patterns) => {
                for pattern in patterns {
                    if world.ops(any).contains(&pattern.0) {
                        starts.extend(
                            eval.instances(pattern, 2).into_iter().map(|call| Calls::from_slice(&[call])),
                        );
                    }
                    let offers_it = |resource: &u32| {
                        let mut calls = info.members[*resource as usize]
                            .offers
                            .iter()
                            .flat_map(|offer| &offer.shape.calls);
                        let fits = |(&offered, &wanted): (&Value, &Value)| {
                            offered == wanted || offered.as_variable().is_some() || wanted == Value::UNBOUND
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
    pub fn offers_now(&self, state: &State, resource: u32, call: CallId, calls: &[CallId], any: Id) -> bool {
        let mut eval = Eval::new(self, state);
        eval.admit(self.world.objects_in_calls(calls));
        [0, any].into_iter().any(|any| {
            options(&mut eval, state, resource, calls, any, 4096)
                .iter()
                .any(|option| option.calls.contains(&call))
        })
    }

    /// The first resource that cannot idle, and has nothing to do in a step of `calls` and the operators `any`.
    pub fn unemployed(&self, state: &State, calls: &[CallId], any: Id) -> Option<u32> {
        let info = self.team_info(state.team);
        let mut eval = Eval::new(self, state);
        eval.admit(self.world.objects_in_calls(calls));
        info.restless.iter().copied().find(|&resource| {
            !info.members[resource as usize].may_rest
                && options(&mut eval, state, resource, calls, any, 1).is_empty()
        })
    }
}
