//! Searches the facility's turn for states in which it may hand back, one after another.
//!
//! Each state is expanded three times over: by the steps that the relaxation suggests, by all narrow
//! steps, and by all steps. The wider tiers wait while the first makes progress, but always come.

use super::Guide;
use super::cone::Estimate;
use crate::arena::{StateId, States};
use crate::meter::{Halt, Halting};
use crate::semantics::{Args, CallId, Move, Pattern, Scope, Seeds, State, StepId, World};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

const SUGGESTED: usize = 0;
const NARROW: usize = 1;
const ALL: usize = 2;
/// The work that each tier lets the first do, since the last progress, before it asks for its share.
const HANDICAPS: [u64; 3] = [0, 20_000, 200_000];
/// Up to this many successors are estimated at once. More wait until their turn comes.
const MOST_ESTIMATED: usize = 16;
const FIRST_SLICE: u64 = 50_000;

pub enum Found {
    /// A visit in which the pending program is final.
    Exit(u32),
    /// There are no more exits.
    Exhausted,
    /// There are no more within the limit on objects.
    Cut,
    /// The deadline has passed.
    Paused,
}

struct Visit {
    state: State,
    parent: u32,
    step: StepId,
    depth: u32,
    distance: u32,
    /// The first actions of a relaxed plan. `None` until the visit has been estimated.
    ready: Option<Box<[CallId]>>,
    /// How often listing all its steps has been cut short.
    attempts: u32,
    /// Above zero if it shows nothing new at its distance, or brings in objects for no gain.
    demerits: u32,
}

/// What a search works with. It skips the states for which `is_lost` holds.
pub struct Terrain<'a> {
    pub guide: &'a mut Guide,
    pub states: &'a mut States,
    pub is_lost: &'a dyn Fn(StateId) -> bool,
}

pub struct Search {
    entry: State,
    visits: Vec<Visit>,
    seen: FxHashSet<StateId>,
    /// The changes seen at each distance: a fact, or the programs.
    novelties: FxHashSet<(u32, u32, u32)>,
    /// By attempts and demerits, rank, then age.
    queues: [BinaryHeap<Reverse<(u32, u32, u32)>>; 3],
    spent: [u64; 3],
    nearest: u32,
    exits: VecDeque<u32>,
    cut: bool,
}

impl Search {
    pub fn new(entry: State) -> Self {
        Self {
            entry,
            visits: Vec::new(),
            seen: FxHashSet::default(),
            novelties: FxHashSet::default(),
            queues: Default::default(),
            spent: HANDICAPS,
            nearest: u32::MAX,
            exits: VecDeque::new(),
            cut: false,
        }
    }

    pub fn entry(&self) -> State {
        self.entry
    }

    /// The stored states met so far, in no order.
    pub fn seen(&self) -> impl Iterator<Item = StateId> {
        self.seen.iter().copied()
    }

    fn lineage(&self, visit: u32) -> impl Iterator<Item = &Visit> {
        std::iter::successors(Some(visit), |&at| Some(self.visits[at as usize].parent))
            .take_while(|&at| at != 0)
            .map(|at| &self.visits[at as usize])
    }

    pub fn path(&self, visit: u32) -> Vec<Move> {
        let mut path: Vec<_> =
            self.lineage(visit).map(|visit| Move { step: visit.step, next: visit.state }).collect();
        path.reverse();
        path
    }

    /// Whether each step on the way came nearer, so that none can be needless.
    pub fn is_direct(&self, visit: u32) -> bool {
        self.lineage(visit).all(|visit| {
            visit.ready.is_some() && visit.distance < self.visits[visit.parent as usize].distance
        })
    }

    /// Makes an exit the next one found again.
    pub fn put_back(&mut self, exit: u32) {
        self.exits.push_front(exit);
    }

    pub fn next(&mut self, terrain: &mut Terrain, deadline: u64) -> Halting<Found> {
        let rules = terrain.guide.rules.clone();
        let world = &*rules.world;
        if self.seen.is_empty() && !self.cut {
            self.add(terrain, 0, Move { step: 0, next: self.entry }, true)?;
        }
        loop {
            if let Some(exit) = self.exits.pop_front() {
                return Ok(Found::Exit(exit));
            }
            let Some(tier) =
                (0..3).filter(|&tier| !self.queues[tier].is_empty()).min_by_key(|&tier| self.spent[tier])
            else {
                return Ok(if self.cut { Found::Cut } else { Found::Exhausted });
            };
            let (before, nearest) = (world.meter.work(), self.nearest);
            if before > deadline {
                return Ok(Found::Paused);
            }
            if let Some(Reverse((_, _, visit))) = self.queues[tier].pop() {
                self.expand(terrain, tier, visit)?;
            }
            self.spent[tier] += world.meter.work() - before;
            if self.nearest < nearest {
                self.spent = HANDICAPS;
            }
        }
    }

    fn expand(&mut self, terrain: &mut Terrain, tier: usize, at: u32) -> Halting<()> {
        let rules = terrain.guide.rules.clone();
        let world = &*rules.world;
        let visit = &self.visits[at as usize];
        let state = visit.state;
        let mut moves = Vec::new();
        let ready = visit
            .ready
            .as_ref()
            .map(|ready| ready.iter().map(|&call| pattern(world, call)).collect::<Vec<_>>());
        match (tier, &ready) {
            (_, None) => return self.estimate(terrain, at, false),
            (SUGGESTED, Some(ready)) => {
                rules.narrow_steps(&state, Seeds::Fitting(ready), &mut moves)?;
                let has_any = state
                    .pending
                    .is_some_and(|pending| rules.offers(pending).iter().any(|offer| offer.shape.any != 0));
                self.enqueue(world, if has_any { NARROW } else { ALL }, at);
            }
            (NARROW, Some(ready)) => {
                rules.narrow_steps(&state, Seeds::Offered(ready), &mut moves)?;
                self.enqueue(world, ALL, at);
            }
            _ => {
                // Each attempt gets twice the work, and every other one stops at a width.
                let attempts = visit.attempts;
                let width = if attempts % 2 == 1 { 2 + attempts as usize / 2 } else { usize::MAX };
                let deadline = world.meter.work().saturating_add(FIRST_SLICE << attempts.min(40));
                if !rules.steps(&state, Scope { skip_inert: true, width, deadline }, &mut moves)? {
                    self.visits[at as usize].attempts += 1;
                    self.enqueue(world, ALL, at);
                }
            }
        }
        moves.sort_by_cached_key(|taken| (world.cost(taken.step), world.calls(taken.step).len()));
        let eager = tier == SUGGESTED || moves.len() <= MOST_ESTIMATED;
        moves.into_iter().try_for_each(|taken| self.add(terrain, at, taken, eager))
    }

    fn add(&mut self, terrain: &mut Terrain, parent: u32, taken: Move, eager: bool) -> Halting<()> {
        let rules = terrain.guide.rules.clone();
        let world = &*rules.world;
        let id = match terrain.states.intern(world, &taken.next) {
            Err(Halt::Objects) => {
                self.cut = true;
                return Ok(());
            }
            stored => stored?.0,
        };
        if !self.seen.insert(id) || (terrain.is_lost)(id) {
            return Ok(());
        }
        world.meter.allocate(128);
        let at = self.visits.len() as u32;
        let (depth, distance) =
            self.visits.get(parent as usize).map_or((0, 0), |parent| (parent.depth + 1, parent.distance));
        self.visits.push(Visit {
            state: taken.next,
            parent,
            step: taken.step,
            depth,
            distance,
            ready: None,
            attempts: 0,
            demerits: 0,
        });
        if rules.may_hand_back(&taken.next)? {
            self.exits.push_back(at);
        }
        if eager || taken.next.pending == Some(World::DONE) {
            return self.estimate(terrain, at, true);
        }
        self.judge(terrain.guide, at);
        self.enqueue(world, SUGGESTED, at);
        Ok(())
    }

    /// The relaxation has plateaus as wide as the idle machines' states. They are crossed by making a
    /// state wait unless it changes something that matters, in a way that is new at its distance.
    fn judge(&mut self, guide: &mut Guide, at: u32) {
        let visit = &self.visits[at as usize];
        let (state, distance, parent) =
            (visit.state, visit.distance, self.visits[visit.parent as usize].state);
        let Some(cone) = guide.cone(&parent) else { return };
        let world = &*guide.rules.world;
        let programs = |state: &State| (distance, state.pending.unwrap_or_default(), state.team);
        let mut is_new = programs(&state) != programs(&parent) && self.novelties.insert(programs(&state));
        for (one, other, change) in
            [(state.facts, parent.facts, u32::MAX), (parent.facts, state.facts, u32::MAX - 1)]
        {
            let changed = world
                .facts(one)
                .iter()
                .filter(|&&fact| cone.reads(fact) && !world.facts(other).contains(&fact));
            changed.for_each(|&fact| is_new |= self.novelties.insert((distance, fact, change)));
        }
        let objects = |state: &State| world.objects(world.live(state)).len();
        self.visits[at as usize].demerits =
            u32::from(!is_new) + u32::from(objects(&state) > objects(&self.entry));
    }

    fn estimate(&mut self, terrain: &mut Terrain, at: u32, is_unjudged: bool) -> Halting<()> {
        let rules = terrain.guide.rules.clone();
        let visit = &mut self.visits[at as usize];
        let estimate = terrain.guide.estimate(&visit.state);
        rules.world.meter.check()?;
        let Some(Estimate { actions, ready, .. }) = estimate else { return Ok(()) };
        (visit.distance, visit.ready) = (actions, Some(ready.into()));
        if actions < self.nearest {
            (self.nearest, visit.demerits) = (actions, 0);
        } else if is_unjudged {
            self.judge(terrain.guide, at);
        }
        if self.visits[at as usize].state.pending != Some(World::DONE) {
            self.enqueue(&rules.world, SUGGESTED, at);
        }
        Ok(())
    }

    fn enqueue(&mut self, world: &World, tier: usize, at: u32) {
        let visit = &self.visits[at as usize];
        // Where the distance is only a count of remaining steps, the shortest reply is in easy reach.
        let is_blind = !world.is_open_ended(&self.entry);
        let rank = if is_blind {
            (visit.distance + visit.depth) << 12 | visit.distance.min(4095)
        } else {
            visit.distance
        };
        let demerits = if is_blind { 0 } else { visit.demerits };
        self.queues[tier].push(Reverse((visit.attempts + demerits, rank, at)));
    }
}

fn pattern(world: &World, call: CallId) -> Pattern {
    let (op, args) = world.call_parts(call);
    (op, Args::from_slice(args))
}
