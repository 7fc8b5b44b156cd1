//! The arena as the search for a schedule needs it: each move with its events, worked out once.

use super::dense::{DenseEvent, DensePassage, MarkId, Marks, Time, Times};
use super::replies::Replies;
use super::workload::Workload;
use crate::arena::{StateId, States};
use crate::meter::{Halt, Halting};
use crate::schedule::{Event, Passage};
use crate::semantics::{
    Move, Remainder, RemainderId, RenamingId, Requests, Rules, State, Timing, Twins, World,
};
use crate::solve::Guarantee;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;
use std::sync::Arc;

/// Of the sets of requests that nested `dispatch`es allow.
const MOST_SETS: usize = 10_000;

/// A state in which an opponent chooses.
pub struct Position {
    pub state: State,
    pub is_final: bool,
    pub requests: Vec<Move>,
    /// How many parts are under way after each.
    pub parts: Vec<usize>,
    /// The sets of requests that the controller may leave, by their places. None if the state is lost.
    pub sets: Vec<Vec<usize>>,
    /// Whether a play may go round and round through it without that being a loss.
    pub may_recur: bool,
}

/// A request, as the controller has chosen to leave it.
pub struct Opening {
    pub from: StateId,
    pub place: usize,
    pub request: Move,
    pub passages: Arc<[Passage]>,
    pub dense: Box<[DensePassage]>,
    /// The threads that follow the turn.
    pub own: Box<[u32]>,
    /// Equal for openings whose hand-backs do the same to the clock.
    pub kind: usize,
}

/// A hand-back.
pub struct Closing {
    pub event: Arc<Event>,
    pub dense: DenseEvent,
    pub next: StateId,
    pub renaming: RenamingId,
    pub order: Arc<[u32]>,
}

/// The controller chooses one of these.
type Options<T> = Rc<[Rc<T>]>;

/// The marks that a hand-back leaves, and the threads that follow it.
type Debt = (Box<[MarkId]>, Box<[u32]>);

pub struct Game {
    pub rules: Rc<Rules>,
    pub guarantee: Guarantee,
    pub timing: Timing,
    pub marks: Marks,
    pub replies: Replies,
    pub workload: Workload,
    pub states: States,
    /// Why some moves are missing, or are taken for slower than they are.
    pub cut: Option<Halt>,
    /// The branches of each `dispatch` that is met without a choice, before their first steps.
    unstarted: FxHashSet<RemainderId>,
    positions: FxHashMap<StateId, Rc<Position>>,
    openings: FxHashMap<(StateId, usize, Twins), Options<Opening>>,
    closings: FxHashMap<(usize, State), Options<Closing>>,
    kinds: FxHashMap<Debt, usize>,
}

fn first_branches(world: &World) -> FxHashSet<RemainderId> {
    let (mut branches, mut open) = (FxHashSet::default(), vec![world.start().recipe]);
    while let Some(part) = open.pop().filter(|_| !world.meter.tick(1)) {
        if let Remainder::Dispatch(own) = world.remainder(part) {
            branches.extend(own.iter().map(|&branch| world.counted(branch).1));
        }
        open.extend(world.parts(part).iter().map(|&inner| world.unfold(inner)));
    }
    branches
}

impl Game {
    pub fn new(rules: &Rc<Rules>, timing: Timing, guarantee: Guarantee, longest: u128) -> Self {
        let (states, positions, openings, closings, kinds) = Default::default();
        Self {
            rules: rules.clone(),
            guarantee,
            timing,
            marks: Marks::new(longest, rules.world.model.resources.len()),
            replies: Replies::new(rules),
            workload: Workload::new(rules.clone(), guarantee == Guarantee::CanFinish),
            cut: None,
            unstarted: first_branches(&rules.world),
            states,
            positions,
            openings,
            closings,
            kinds,
        }
    }

    /// The live unnamed objects, and the jobs that have started without one. It only guides the search.
    pub fn parts_under_way(&self, state: &State) -> usize {
        let world = &*self.rules.world;
        let mut running = state.recipe;
        while let Remainder::Then(&[first, _]) = world.remainder(running) {
            running = first;
        }
        let jobs = if let Remainder::Dispatch(branches) = world.remainder(running) { branches } else { &[] };
        let has_started = |&(_, job): &(u32, RemainderId)| {
            !self.unstarted.contains(&job) && world.objects_in_remainder(job).is_empty()
        };
        let started = jobs.iter().map(|&job| world.counted(job)).filter(has_started);
        world.objects(world.live(state)).len() + started.map(|(count, _)| count as usize).sum::<usize>()
    }

    /// No play ends sooner.
    pub fn first_bound(&mut self) -> Time {
        self.workload.outlook(&self.marks, self.rules.world.start().recipe, &Times::default(), 0).bound
    }

    pub fn is_whole(&self) -> bool {
        self.cut.is_none() && !self.timing.is_cut()
    }

    /// Of a state whose position has been asked for.
    pub fn is_final(&self, id: StateId) -> bool {
        self.positions.get(&id).is_some_and(|position| position.is_final)
    }

    pub fn position(&mut self, id: StateId) -> Halting<Rc<Position>> {
        if let Some(known) = self.positions.get(&id) {
            return Ok(known.clone());
        }
        let state = self.states.get(id);
        let is_final = !state.is_plants() && self.rules.is_final(&state, state.recipe)?;
        let Requests { moves: requests, release } = self.rules.distinct_requests(&state)?;
        let mut sets = release
            .as_ref()
            .map_or_else(|| vec![(0..requests.len()).collect()], |own| own.least_sets(MOST_SETS));
        self.cut = self.cut.or((sets.len() == MOST_SETS).then_some(Halt::Work));
        sets.retain(|set| !set.is_empty() || is_final || self.guarantee == Guarantee::Realizable);
        let may_recur = self.guarantee < Guarantee::CanFinish
            || self.rules.world.plant.has_outcomes
            || is_final
            || release.is_some_and(|own| own.has_optional_branch());
        let parts = requests.iter().map(|request| self.parts_under_way(&request.next)).collect();
        self.rules.world.meter.allocate(150 + 24 * requests.len() + 48 * sets.len());
        Ok(self
            .positions
            .entry(id)
            .or_insert(Rc::new(Position { state, is_final, requests, parts, sets, may_recur }))
            .clone())
    }

    /// The controller chooses one of these.
    pub fn openings(&mut self, from: StateId, place: usize, twins: Twins) -> Halting<Options<Opening>> {
        if let Some(known) = self.openings.get(&(from, place, twins)) {
            return Ok(known.clone());
        }
        let position = self.position(from)?;
        let (request, mut openings) = (position.requests[place], Vec::new());
        for passages in self.timing.passages(&position.state, &request, twins)? {
            let own_of = |passage: &Passage| {
                (0..)
                    .zip(&passage.threads)
                    .filter(|(_, own)| own.follows_the_turn)
                    .map(|(at, _)| at)
                    .collect::<Vec<_>>()
            };
            let mut own: Vec<u32> = passages.iter().flat_map(own_of).collect();
            own.sort_unstable();
            own.dedup();
            self.cut =
                self.cut.or(passages.iter().any(|passage| own_of(passage) != own).then_some(Halt::Work));
            let dense: Box<[_]> = passages.iter().map(|passage| self.marks.passage(passage)).collect();
            // A hand-back does what its request does, apart from the tests.
            let hand_back = self.timing.hand_back(&position.state, &request, Vec::new());
            let (own, kinds) = (Box::<[_]>::from(own), self.kinds.len());
            let kind = *self.kinds.entry((self.marks.event(&hand_back).leaves, own.clone())).or_insert(kinds);
            openings.push(Rc::new(Opening { from, place, request, passages, dense, own, kind }));
        }
        self.rules.world.meter.allocate(60 + 300 * openings.len());
        self.rules.world.meter.check()?;
        Ok(self.openings.entry((from, place, twins)).or_insert(openings.into()).clone())
    }

    /// The ways to hand back in a state, if that is ok. Where the plant chooses, that is deferred.
    pub fn closings(&mut self, opening: &Opening, end: &State) -> Halting<Rc<[Rc<Closing>]>> {
        if let Some(known) = self.closings.get(&(opening.kind, *end)) {
            return Ok(known.clone());
        }
        let (world, mut closings) = (&*self.rules.world, Vec::new());
        if end.is_plants()
            || self.rules.may_hand_back(end)? && self.rules.breach(&end.handed_back())?.is_none()
        {
            match self.states.intern(world, &end.handed_back()) {
                Ok((next, renaming)) => {
                    let order = self.timing.order(end.recipe, &world.renaming(renaming));
                    for event in
                        self.timing.hand_backs(&self.states.get(opening.from), &opening.request, end)?
                    {
                        closings.push(Rc::new(Closing {
                            dense: self.marks.event(&event),
                            event,
                            next,
                            renaming,
                            order: order.clone(),
                        }));
                    }
                }
                Err(Halt::Objects) => self.cut = Some(Halt::Objects),
                Err(halt) => return Err(halt),
            }
        }
        world.meter.allocate(80 + 200 * closings.len());
        Ok(self.closings.entry((opening.kind, *end)).or_insert(closings.into()).clone())
    }
}
