//! Searches the facility's turn for *exits*, the states in which it may hand back, one after another.
//!
//! This is greedy best-first search on the `Heuristic`'s distance to an exit, with three devices from
//! classical planning:
//!
//! - **Helpful actions** (Hoffmann and Nebel's FF). A state has exponentially many joint steps, so it is
//!   expanded three times, ever more widely. Each `Tier` has a queue, and the queues share the work.
//! - **Deferred evaluation** (Helmert's Fast Downward): see `Estimation`.
//! - **Novelty** (Lipovetzky and Geffner's best-first width search): see `Search::judge`.
//!
//! These only put the work in order. The invariant is that every state met is in a queue until all its
//! steps have been listed, unless it is known to be lost, the heuristic proves it a dead end, its pending
//! program is done, or it has too many objects. The last is remembered, so `Found::Exhausted` is a proof.

use super::Heuristic;
use super::relaxed_task::Estimate;
use crate::arena::{StateId, States};
use crate::ids::{IdVec, ids};
use crate::meter::{Halt, Halting};
use crate::semantics::{
    Args, CallId, FacilityId, FactId, FactSetId, Listed, Move, Pattern, Phase, RemainderId, Rules, Scope,
    Seeds, State, StepId, Which, World,
};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::iter::successors;

/// The most successors of a wide expansion that are estimated on arrival.
const MOST_ESTIMATED: usize = 16;
/// The work for the first attempt to list all of a state's steps.
const FIRST_ATTEMPT_WORK: u64 = 50_000;

ids! {
    /// A state as one search met it. Older visits have smaller ids.
    pub VisitId;
}

pub enum Found {
    /// A visit in which the pending program is final.
    Exit(VisitId),
    /// There are no more exits.
    Exhausted,
    /// There are no more within the limit on objects.
    Cut,
    /// The deadline has passed. The search can go on later.
    Paused,
}

/// What a search borrows from its caller each time that it runs.
pub struct SearchSpace<'a> {
    pub heuristic: &'a mut Heuristic,
    /// Gives one id to states that differ only in their objects' names.
    pub states: &'a mut States,
    /// The states to skip.
    pub is_lost: &'a dyn Fn(StateId) -> bool,
}

/// Which steps an expansion lists. A visit passes through the tiers in this order.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Tier {
    /// One of the heuristic's helpful actions, with only the partner actions that it needs.
    Helpful,
    /// The same for every action that a resource offers.
    Narrow,
    /// Every joint step.
    All,
}

/// The visits that wait for one tier's expansion. The queue that has spent least goes next.
struct Queue {
    tier: Tier,
    waiting: BinaryHeap<Reverse<Priority>>,
    /// The tier's handicap, plus its work since the search last came nearer to an exit than ever before.
    /// So the wider tiers rest while the first makes progress, and get equal shares once it stalls.
    spent: u64,
}

impl Tier {
    fn handicap(self) -> u64 {
        match self {
            Self::Helpful => 0,
            Self::Narrow => 20_000,
            Self::All => 200_000,
        }
    }
}

/// The least goes first, comparing the fields in order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Priority {
    penalty: u32,
    rank: u32,
    visit: VisitId,
}

/// When a visit gets its own estimate, which costs far more than making the visit.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Estimation {
    OnArrival,
    /// When it first leaves a queue. Until then it goes by its parent's distance.
    Deferred,
}

/// One way in which a state differs from its parent.
#[derive(PartialEq, Eq, Hash)]
enum Change {
    Added(FactId),
    Deleted(FactId),
    /// The pending program or the resources' programs have moved on, to these.
    Programs(Phase, FacilityId),
}

struct Visit {
    state: State,
    /// The visit before, and the step from there. The entry has none.
    came_by: Option<(VisitId, StepId)>,
    /// The number of steps from the entry.
    depth: u32,
    /// The estimated number of actions to an exit.
    distance: u32,
    /// The actions that the heuristic would start with. `None` until the visit has been estimated.
    helpful: Option<Box<[CallId]>>,
    /// How often listing all its steps has been cut short.
    attempts: u32,
    /// From `Search::judge`.
    demerits: u32,
}

pub struct Search {
    /// The state just after the request.
    entry: State,
    visits: IdVec<VisitId, Visit>,
    seen: FxHashSet<StateId>,
    /// Each change that a judged visit has made, with that visit's distance.
    changes: FxHashSet<(u32, Change)>,
    /// In the order of `Tier`.
    queues: [Queue; 3],
    /// The least distance estimated so far.
    nearest: Option<u32>,
    /// Found, and not yet given to the caller.
    exits: VecDeque<VisitId>,
    /// Whether a state was left out for having too many objects.
    is_cut: bool,
}

impl Search {
    pub fn new(entry: State) -> Self {
        let queue = |tier: Tier| Queue { tier, waiting: BinaryHeap::new(), spent: tier.handicap() };
        Self {
            entry,
            visits: IdVec::new(),
            seen: FxHashSet::default(),
            changes: FxHashSet::default(),
            queues: [Tier::Helpful, Tier::Narrow, Tier::All].map(queue),
            nearest: None,
            exits: VecDeque::new(),
            is_cut: false,
        }
    }

    pub fn entry(&self) -> State {
        self.entry
    }

    /// The stored states met so far, in no order.
    pub fn seen(&self) -> impl Iterator<Item = StateId> {
        self.seen.iter().copied()
    }

    /// The way to a visit, last step first: the visit before each step, the step, and the visit after.
    fn way_back(&self, visit: VisitId) -> impl Iterator<Item = (&Visit, StepId, &Visit)> {
        let hop = |after: VisitId| self.visits[after].came_by.map(|(before, step)| (before, step, after));
        successors(hop(visit), move |&(before, ..)| hop(before))
            .map(|(before, step, after)| (&self.visits[before], step, &self.visits[after]))
    }

    pub fn path(&self, visit: VisitId) -> Vec<Move> {
        let mut path: Vec<_> =
            self.way_back(visit).map(|(_, step, after)| Move { step, next: after.state }).collect();
        path.reverse();
        path
    }

    /// Whether each step on the way came nearer, so that none is worth trying to drop.
    pub fn is_direct(&self, visit: VisitId) -> bool {
        self.way_back(visit)
            .all(|(before, _, after)| after.helpful.is_some() && after.distance < before.distance)
    }

    /// Makes an exit the next one found again.
    pub fn put_back(&mut self, exit: VisitId) {
        self.exits.push_front(exit);
    }

    /// Goes on to the next exit, or until the meter's work passes `deadline`.
    pub fn next(&mut self, space: &mut SearchSpace, deadline: u64) -> Halting<Found> {
        let rules = space.heuristic.rules.clone();
        let meter = &rules.world.meter;
        if self.seen.is_empty() && !self.is_cut {
            self.arrive(space, self.entry, None, Estimation::OnArrival)?;
        }
        loop {
            if let Some(exit) = self.exits.pop_front() {
                return Ok(Found::Exit(exit));
            }
            let busy = self.queues.iter_mut().filter(|queue| !queue.waiting.is_empty());
            let Some(queue) = busy.min_by_key(|queue| queue.spent) else {
                return Ok(if self.is_cut { Found::Cut } else { Found::Exhausted });
            };
            let (tier, work_before, nearest_before) = (queue.tier, meter.work(), self.nearest);
            if work_before > deadline {
                return Ok(Found::Paused);
            }
            if let Some(Reverse(Priority { visit, .. })) = queue.waiting.pop() {
                self.expand(space, tier, visit)?;
            }
            self.queue(tier).spent += meter.work() - work_before;
            if self.nearest != nearest_before {
                self.queues.iter_mut().for_each(|queue| queue.spent = queue.tier.handicap());
            }
        }
    }

    /// Visits a tier's successors, cheapest step first. A deferred visit is only estimated and queued anew.
    fn expand(&mut self, space: &mut SearchSpace, tier: Tier, at: VisitId) -> Halting<()> {
        let rules = space.heuristic.rules.clone();
        let world = &*rules.world;
        let Some(helpful) = &self.visits[at].helpful else {
            return self.estimate(space.heuristic, at, Estimation::Deferred);
        };
        let helpful: Vec<_> = helpful.iter().map(|&call| pattern(world, call)).collect();
        let mut moves = Vec::new();
        if let Some(next_tier) = self.list_steps(&rules, tier, at, &helpful, &mut moves)? {
            self.enqueue(world, next_tier, at);
        }
        moves.sort_by_cached_key(|taken| (world.cost(taken.step), world.calls(taken.step).len()));
        let are_few = tier == Tier::Helpful || moves.len() <= MOST_ESTIMATED;
        let estimation = if are_few { Estimation::OnArrival } else { Estimation::Deferred };
        moves.iter().try_for_each(|taken| self.arrive(space, taken.next, Some((at, taken.step)), estimation))
    }

    /// Lists a visit's steps of one tier. Returns the tier that it waits for next, if it has steps left.
    fn list_steps(
        &mut self,
        rules: &Rules,
        tier: Tier,
        at: VisitId,
        helpful: &[Pattern],
        moves: &mut Vec<Move>,
    ) -> Halting<Option<Tier>> {
        let Visit { state, attempts, .. } = &mut self.visits[at];
        match tier {
            Tier::Helpful => {
                rules.successors(state, Which::Narrow(Seeds::Fitting(helpful)), moves)?;
                // Only an `any` in the pending program leaves it to the resources what to do.
                let has_any = |pending| rules.offers(pending).iter().any(|offer| !offer.shape.any.is_empty());
                Ok(Some(if state.pending().is_some_and(has_any) { Tier::Narrow } else { Tier::All }))
            }
            Tier::Narrow => {
                rules.successors(state, Which::Narrow(Seeds::Offered(helpful)), moves)?;
                Ok(Some(Tier::All))
            }
            Tier::All => {
                // Each attempt starts afresh with twice the work. Every other one lets only a few resources
                // act at once, so that it gets to steps that a cut-off full listing would not.
                let width = (*attempts % 2 == 1).then_some(2 + *attempts as usize / 2);
                let scope =
                    Scope { width, work: Some(FIRST_ATTEMPT_WORK << (*attempts).min(40)), ..Scope::GAME };
                if rules.successors(state, Which::Steps(scope), moves)? == Listed::All {
                    return Ok(None);
                }
                *attempts += 1;
                Ok(Some(Tier::All))
            }
        }
    }

    /// Makes a visit of a state, unless it has been met before or is lost. An exit is searched on from too.
    fn arrive(
        &mut self,
        space: &mut SearchSpace,
        state: State,
        came_by: Option<(VisitId, StepId)>,
        estimation: Estimation,
    ) -> Halting<()> {
        let rules = space.heuristic.rules.clone();
        let world = &*rules.world;
        let id = match space.states.intern(world, &state) {
            Err(Halt::Objects) => {
                self.is_cut = true;
                return Ok(());
            }
            stored => stored?.0,
        };
        if !self.seen.insert(id) || (space.is_lost)(id) {
            return Ok(());
        }
        world.meter.allocate(128);
        let parent = came_by.map(|(parent, _)| &self.visits[parent]);
        let (depth, distance) = parent.map_or((0, 0), |parent| (parent.depth + 1, parent.distance));
        let visit = Visit { state, came_by, depth, distance, helpful: None, attempts: 0, demerits: 0 };
        let at = self.visits.push_and_get_key(visit);
        if rules.may_hand_back(&state)? {
            self.exits.push_back(at);
        }
        if estimation == Estimation::OnArrival || is_done(&state) {
            return self.estimate(space.heuristic, at, Estimation::OnArrival);
        }
        self.visits[at].demerits = self.judge(space.heuristic, at);
        self.enqueue(world, Tier::Helpful, at);
        Ok(())
    }

    /// Gives a visit its own distance, and queues it for the first tier unless it leads nowhere.
    fn estimate(&mut self, heuristic: &mut Heuristic, at: VisitId, estimation: Estimation) -> Halting<()> {
        let visit = &mut self.visits[at];
        let estimate = heuristic.estimate(&visit.state);
        heuristic.rules.world.meter.check()?;
        let Some(Estimate { actions: distance, helpful, .. }) = estimate else { return Ok(()) };
        (visit.distance, visit.helpful) = (distance, Some(helpful.into()));
        if self.nearest.is_none_or(|nearest| distance < nearest) {
            (self.nearest, visit.demerits) = (Some(distance), 0);
        } else if estimation == Estimation::OnArrival {
            // A deferred visit was judged when it arrived. A second time, its own changes would look old.
            self.visits[at].demerits = self.judge(heuristic, at);
        }
        if !is_done(&self.visits[at].state) {
            self.enqueue(&heuristic.rules.world, Tier::Helpful, at);
        }
        Ok(())
    }

    /// The novelty test. Returns a visit's demerits, from 0 to 2, and records its changes as seen.
    ///
    /// Machines that have no part in the task can change without changing the distance, so very many
    /// states are equally near. A visit is *novel* if one of its changes from its parent is the first such
    /// at its distance. Of the facts, only those count that the heuristic reads for the pending program.
    /// With n independent switches, about n visits of a plateau are then novel, and not 2ⁿ.
    ///
    /// One demerit is for not being novel, and one for having more live objects than the entry. Demerits
    /// outweigh distance in the queues, so they make a visit wait, but they never drop it.
    fn judge(&mut self, heuristic: &mut Heuristic, at: VisitId) -> u32 {
        let Visit { state, distance, came_by, .. } = self.visits[at];
        let parent = came_by.map_or(state, |(parent, _)| self.visits[parent].state);
        let Some(task) = heuristic.relaxed_task(&parent) else { return 0 };
        let (world, task) = (&*heuristic.rules.world, &*task);

        let only_in = |one: FactSetId, other: FactSetId| {
            let facts = world.facts(one).iter().copied();
            facts.filter(move |fact| task.reads(*fact) && !world.facts(other).contains(fact))
        };
        let added = only_in(state.facts, parent.facts).map(Change::Added);
        let deleted = only_in(parent.facts, state.facts).map(Change::Deleted);
        let programs = ((state.phase, state.facility) != (parent.phase, parent.facility))
            .then_some(Change::Programs(state.phase, state.facility));
        let mut is_novel = false;
        for change in added.chain(deleted).chain(programs) {
            is_novel |= self.changes.insert((distance, change));
        }

        let objects = |state: &State| world.objects(world.live(state)).len();
        let has_more_objects = objects(&state) > objects(&self.entry);
        u32::from(!is_novel) + u32::from(has_more_objects)
    }

    fn enqueue(&mut self, world: &World, tier: Tier, at: VisitId) {
        let Visit { depth, distance, attempts, demerits, .. } = self.visits[at];
        let priority = if world.is_open_ended(&self.entry) {
            Priority { penalty: attempts + demerits, rank: distance, visit: at }
        } else {
            // The program has few ways to run, and the distance is the least number of steps that it has
            // left. So A* can afford to find the shortest reply. The low 12 bits break ties by distance.
            Priority { penalty: attempts, rank: (depth + distance) << 12 | distance.min(4095), visit: at }
        };
        self.queue(tier).waiting.push(Reverse(priority));
    }

    fn queue(&mut self, tier: Tier) -> &mut Queue {
        &mut self.queues[tier as usize]
    }
}

/// Whether nothing is left of the pending program, so that there are no steps.
fn is_done(state: &State) -> bool {
    state.pending() == Some(RemainderId::DONE)
}

fn pattern(world: &World, call: CallId) -> Pattern {
    let (op, args) = world.call_parts(call);
    (op, Args::from_slice(args))
}
