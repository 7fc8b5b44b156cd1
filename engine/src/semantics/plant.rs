//! The plant's moves: how a step turns out, and events.
//!
//! After a step the plant first picks outcomes and faults (`Phase::React`). Then, as after a request, it makes
//! events one at a time (`Phase::Await`). A phase in which it has no choice is passed through.

use super::{
    Args, CallId, Eval, FacilityId, Faults, Move, ObjectSetId, Phase, ReactionId, RemainderId, Rules, State,
    StepId, Theory, Value, World,
};
use crate::meter::Halting;
use crate::model::ir::{self, Happening, OpId, ResourceId};
use smallvec::SmallVec;
use std::cell::Cell;

/// What a model lets the plant do.
pub struct Plant {
    pub has_outcomes: bool,
    has_faults: bool,
    pub events: Vec<OpId>,
    /// At the start. A refusal is explained with as few as still beat the facility.
    pub allowed: Cell<Faults>,
}

/// One way for a step to turn out: each of its calls that has an outcome or a fault, with that.
pub(super) type Cases = SmallVec<[(CallId, CallId); 2]>;

impl Plant {
    pub fn of(model: &ir::Model) -> Self {
        let having = |is_wanted: fn(Happening) -> bool| {
            let operators = model.operators.iter_enumerated();
            operators
                .filter(|(_, own)| own.happening.is_some_and(is_wanted))
                .map(|(op, _)| op)
                .collect::<Vec<_>>()
        };
        let plant = Self {
            allowed: Cell::default(),
            has_outcomes: !having(|own| matches!(own, Happening::Outcome(_))).is_empty(),
            has_faults: !having(|own| matches!(own, Happening::Fault(_))).is_empty(),
            events: having(|own| own == Happening::Event),
        };
        let ir::Allowance { count, per_task } = model.faults.unwrap_or_default();
        let left = if plant.can_fail() { count } else { 0 };
        plant.allowed.set(Faults { left, renewed: if per_task { left } else { 0 } });
        plant
    }

    /// Whether the model has an outcome, a fault or an event.
    pub fn exists(&self) -> bool {
        self.has_outcomes || self.can_fail()
    }

    /// Whether it has a fault or an event.
    pub fn can_fail(&self) -> bool {
        self.has_faults || !self.events.is_empty()
    }

    /// Whether it has no say in the rest of a state's turn.
    pub fn is_still_in(&self, state: &State) -> bool {
        state.faults.left == 0 && !self.has_outcomes
    }

    /// The same for the rest of the play.
    pub fn is_still_from(&self, state: &State) -> bool {
        self.is_still_in(state) && state.faults.renewed == 0
    }

    /// Whether it is not known at once how a move from one state to another has turned out.
    pub(super) fn leaves_in_doubt(&self, before: &State, after: &State) -> bool {
        matches!(after.phase, Phase::React(_)) || (before.faults.left > 0 && !self.events.is_empty())
    }
}

impl World {
    pub(super) fn objects_in_reaction(&self, reaction: ReactionId) -> ObjectSetId {
        self.store.reactions.get(reaction).iter().fold(ObjectSetId::EMPTY, |set, result| {
            let in_step = self.object_set(self.objects_in_calls(self.calls(result.step)));
            self.unite(self.unite(set, in_step), self.live(&result.next))
        })
    }

    /// Of a state in `Phase::React`.
    pub fn first_result(&self, state: &State) -> Option<State> {
        let Phase::React(reaction) = state.phase else { return None };
        self.store.reactions.get(reaction).first().map(|result| result.next)
    }

    /// The states that the step which led to this one may have come to.
    pub(super) fn results(&self, state: &State) -> Vec<State> {
        let Phase::React(reaction) = state.phase else { return vec![*state] };
        self.store.reactions.get(reaction).iter().map(|result| result.next).collect()
    }

    /// Where the controller goes on from, if the plant takes each action's first outcome and does nothing else.
    pub fn undisturbed(&self, state: &State) -> State {
        match self.first_result(state).unwrap_or(*state) {
            state @ State { phase: Phase::Await(pending), .. } => {
                State { phase: Phase::Act(pending), ..state }
            }
            state => state,
        }
    }

    pub fn is_fault(&self, case: CallId) -> bool {
        matches!(self.operator(self.call_parts(case).0).happening, Some(Happening::Fault(_)))
    }

    /// A call's outcomes and faults, as calls with its arguments.
    pub fn cases(&self, call: CallId) -> impl Iterator<Item = CallId> {
        let (op, args) = self.call_parts(call);
        self.operator(op).cases.iter().map(move |&case| self.call(case, args.iter().copied()))
    }
}

impl Eval<'_> {
    /// The calls whose effects a member of the step has. Unless `cases` says otherwise, it takes its first outcome.
    pub(super) fn effective(&self, call: CallId) -> SmallVec<[CallId; 2]> {
        let world = self.world;
        let picked = self.cases.iter().find(|case| case.0 == call).map(|case| case.1);
        match picked.or_else(|| world.cases(call).find(|&case| !world.is_fault(case))) {
            Some(case) if world.is_fault(case) => smallvec::smallvec![case],
            outcome => [call].into_iter().chain(outcome).collect(),
        }
    }

    /// Runs `body` with `does` false of the members that have failed, as effects and `next` see the step.
    pub(super) fn without_the_failed<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        if self.cases.is_empty() {
            return body(self);
        }
        let has_failed =
            |call: &CallId| self.cases.iter().any(|case| case.0 == *call && self.world.is_fault(case.1));
        let others = self.step.iter().copied().filter(|call| !has_failed(call)).collect();
        let step = std::mem::replace(&mut self.step, others);
        let result = body(self);
        self.step = step;
        result
    }

    /// Whether the step stays possible if it turns out as `cases` says.
    fn can_turn_out(&mut self) -> bool {
        let (rules, world) = (self.rules, self.world);
        let effective: SmallVec<[_; 8]> = self.step.iter().flat_map(|&call| self.effective(call)).collect();
        let has_values = |eval: &mut Self, &call: &CallId| {
            let (op, args) = world.call_parts(call);
            eval.with(&world.operator(op).params, args, |eval| eval.holds(&rules.operator(op).implied))
        };
        self.without_the_failed(|eval| effective.iter().all(|call| has_values(eval, call)))
            && self.conflict(Theory::Facility).is_none()
    }
}

impl Rules {
    /// The ways in which a step may turn out with so many faults left. The first has no fault.
    pub(super) fn ways_to_turn_out(&self, step: StepId, faults: u16) -> Vec<Cases> {
        let world = &*self.world;
        let count = |cases: &Cases| cases.iter().filter(|case| world.is_fault(case.1)).count();
        let mut ways = vec![Cases::new()];
        for &call in world.calls(step) {
            let (faulty, outcomes): (Vec<_>, Vec<_>) =
                world.cases(call).partition(|&case| world.is_fault(case));
            let own: Vec<_> = outcomes
                .is_empty()
                .then_some(None)
                .into_iter()
                .chain(outcomes.into_iter().chain(faulty).map(Some))
                .collect();
            let with = |way: &Cases, case: Option<CallId>| {
                way.iter().copied().chain(case.map(|case| (call, case))).collect::<Cases>()
            };
            ways = ways
                .iter()
                .flat_map(|way| own.iter().map(|&case| with(way, case)))
                .filter(|way| count(way) <= faults.into())
                .collect();
            if world.meter.would_exceed(ways.len(), 200) || world.meter.tick(ways.len() as u64) {
                break;
            }
        }
        ways
    }

    /// Appends what a step of the controller's leads to, with the plant's say in it. That is nothing if the step
    /// is impossible in some way that it may turn out, and several moves if it matters who makes a call that may fail.
    pub(super) fn react(&self, state: &State, taken: Move, moves: &mut Vec<Move>) {
        let world = &*self.world;
        let ways = self.ways_to_turn_out(taken.step, state.faults.left);
        if matches!(&ways[..], [only] if only.is_empty()) {
            return moves.push(Move { next: self.awaiting(taken.next), ..taken });
        }
        let mut eval = Eval::for_step(self, state, taken.step);
        eval.admit(world.objects(world.live(&taken.next)).iter().copied());
        let mut facts = Vec::new();
        for way in &ways {
            eval.cases.clone_from(way);
            if !eval.can_turn_out() {
                return;
            }
            facts.push(eval.progress(Theory::Facility, state.facts));
        }
        eval.cases.clear();
        let may_fail = ways.iter().flatten().any(|case| world.is_fault(case.1));
        let crews = match may_fail && taken.next.facility != state.facility {
            true => self.makers(&mut eval, state.facility, taken.step, taken.next.facility),
            false => vec![Vec::new()],
        };
        let start = moves.len();
        for crew in crews {
            let result = |(way, &facts): (&Cases, _)| {
                let failed: SmallVec<[_; 2]> =
                    way.iter().filter(|case| world.is_fault(case.1)).map(|case| case.0).collect();
                let next = State {
                    facts,
                    facility: self.facility_without(&failed, &crew, state.facility, taken.next.facility),
                    phase: if failed.is_empty() { taken.next.phase } else { state.phase },
                    faults: Faults { left: state.faults.left - failed.len() as u16, ..state.faults },
                    ..*state
                };
                Move {
                    step: world.step(&way.iter().map(|case| case.1).collect::<Vec<_>>()),
                    next: self.awaiting(next),
                }
            };
            let next = match &ways.iter().zip(&facts).map(result).collect::<Vec<_>>()[..] {
                [only] => only.next,
                results => State {
                    phase: Phase::React(world.store.reactions.intern(results, &world.meter)),
                    ..results[0].next
                },
            };
            if moves[start..].iter().all(|known| known.next != next) {
                moves.push(Move { next, ..taken });
            }
        }
    }

    /// The resources' programs after a step, where those that made a failed call stay as they were.
    fn facility_without(
        &self,
        failed: &[CallId],
        crew: &[(ResourceId, CallId)],
        before: FacilityId,
        after: FacilityId,
    ) -> FacilityId {
        let world = &*self.world;
        let mut programs = world.remainders(after).to_owned();
        for (resource, _) in crew.iter().filter(|(_, call)| failed.contains(call)) {
            programs[*resource] = world.remainders(before)[*resource];
        }
        world.store.facilities.intern(&programs.raw, &world.meter)
    }

    /// The state in which the plant may make an event before the controller goes on, if it can make any.
    pub(super) fn awaiting(&self, state: State) -> State {
        match state.pending() {
            Some(pending) if !self.events(&state, 1).is_empty() => {
                State { phase: Phase::Await(pending), ..state }
            }
            _ => state,
        }
    }

    /// The events that can happen, or once there are `enough`, some of them.
    fn events(&self, state: &State, enough: usize) -> Vec<CallId> {
        let (world, mut events) = (&*self.world, Vec::new());
        for &op in world.plant.events.iter().filter(|_| state.faults.left > 0) {
            let any: Args = world.operator(op).params.iter().map(|_| Value::WILDCARD).collect();
            let most = if self.operator(op).may_set_twice { usize::MAX } else { enough };
            let is_possible = |call: &CallId| {
                Eval::for_step(self, state, world.step(&[*call])).conflict(Theory::Plant).is_none()
            };
            events.extend(Eval::new(self, state).instances(&(op, any), most).into_iter().filter(is_possible));
            if events.len() >= enough {
                break;
            }
        }
        events
    }

    /// The first of these makes no event.
    pub(super) fn event_moves(&self, state: &State, pending: RemainderId, moves: &mut Vec<Move>) {
        let calm = State { phase: Phase::Act(pending), ..*state };
        moves.push(Move { step: StepId::EMPTY, next: calm });
        for event in self.events(state, usize::MAX) {
            let step = self.world.step(&[event]);
            let facts = Eval::for_step(self, state, step).progress(Theory::Plant, state.facts);
            let faults = Faults { left: state.faults.left - 1, ..state.faults };
            moves.push(Move { step, next: self.awaiting(State { facts, faults, ..calm }) });
        }
    }

    /// Each thing that the plant may make of a move, as one move: that is how a property sees the arena.
    pub fn as_wholes(&self, moves: Vec<Move>) -> Halting<Vec<Move>> {
        let mut wholes = Vec::new();
        for taken in moves {
            let (mut open, mut seen) = (vec![taken.next], rustc_hash::FxHashSet::default());
            while let Some(state) = open.pop() {
                if !seen.insert(state) {
                } else if state.is_plants() {
                    open.extend(self.requests(&state, &[])?.moves.iter().rev().map(|result| result.next));
                } else {
                    wholes.push(Move { next: state, ..taken });
                }
                self.world.meter.would_exceed(wholes.len() + open.len(), 100);
            }
        }
        Ok(wholes)
    }
}
