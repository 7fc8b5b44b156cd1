//! What the controller may do next in its turn, with the events: every step, or a few whole replies.

use super::dense::{DenseEvent, Marks};
use crate::arena::States;
use crate::meter::Halting;
use crate::semantics::{
    Args, Listed, Move, ObjectSetId, Rules, Scope, Seeds, State, TimedStep, Timing, Which,
};
use crate::solve::local::{Found, Search, SearchSpace};
use crate::solve::relaxed::{Goal, Heuristic};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

/// Of one reply, by who does what.
const MOST_VARIANTS: usize = 32;
/// For any one reply, where the search for short ones finds none.
const FALLBACK_WORK: u64 = 300_000;
/// For building a step's marks, which look at no fact and so are not counted otherwise.
const WORK_PER_WAY: u64 = 200;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Breadth {
    /// Only the shortest replies. Those do nothing before it is needed, and lose little by that, since a step
    /// under `any` starts as early as it can whichever turn it is in.
    Few,
    /// Also those a little longer, and more orders of their steps.
    More,
    All,
}

/// The limits of the search for short replies to one request.
struct Effort {
    replies: usize,
    states: usize,
    /// Of the paths to one state, which differ in what some resource does or in its order.
    paths: usize,
    /// How many steps longer than the shortest a path may be.
    slack: u32,
}

impl Breadth {
    fn effort(self) -> Effort {
        match self {
            Self::Few => Effort { replies: 8, states: 150, paths: 2, slack: 0 },
            _ => Effort { replies: 32, states: 1_000, paths: 6, slack: 1 },
        }
    }
}

/// The end of a path in that search.
struct Visit {
    state: State,
    came_by: Option<(usize, Move)>,
    /// Equal for paths on which each resource does the same in the same order.
    signature: u64,
}

/// One way to make a step. Its move leads to a state without the recipe.
pub struct Timed {
    pub taken: Move,
    pub way: TimedStep,
    pub event: DenseEvent,
}

/// Steps that are taken one after another.
pub type Run = Rc<[Rc<Timed>]>;

/// A state without its recipe, and the objects that are live with it.
type Key = (State, ObjectSetId);

/// A step that some shortest relaxed plan begins with, and the estimated number of actions after it.
type Lead = (Move, u32);

pub struct Replies {
    rules: Rc<Rules>,
    heuristic: Heuristic,
    timed: FxHashMap<(Key, Move), Rc<[Rc<Timed>]>>,
    leads: FxHashMap<Key, Rc<[Lead]>>,
    steps: FxHashMap<Key, Rc<[Run]>>,
    whole: FxHashMap<(Key, Option<State>, Breadth), Rc<[Run]>>,
}

fn with_recipe(state: State, of: &State) -> State {
    State { recipe: of.recipe, ..state }
}

/// Where a run leads from a state.
pub fn after(state: &State, run: &Run) -> State {
    run.last().map_or(*state, |last| with_recipe(last.taken.next, state))
}

impl Replies {
    pub fn new(rules: &Rc<Rules>) -> Self {
        let (timed, leads, steps, whole) = Default::default();
        Self {
            rules: rules.clone(),
            heuristic: Heuristic::new(rules.clone(), Goal::Dutiful),
            timed,
            leads,
            steps,
            whole,
        }
    }

    /// Whether some request has been answered with only its short replies.
    pub fn are_picked(&self) -> bool {
        !self.whole.is_empty()
    }

    fn key(&self, state: &State) -> Key {
        // The ways in which a step may turn out are whole states.
        (
            if self.rules.world.plant.is_still_in(state) { state.without_recipe() } else { *state },
            self.rules.world.live(state),
        )
    }

    fn ways(
        &mut self,
        timing: &mut Timing,
        marks: &mut Marks,
        state: &State,
        taken: &Move,
    ) -> Halting<Rc<[Rc<Timed>]>> {
        let bare = Move { next: taken.next.without_recipe(), ..*taken };
        let key = (self.key(state), bare);
        if let Some(known) = self.timed.get(&key) {
            return Ok(known.clone());
        }
        let timed = |way: &TimedStep| {
            Rc::new(Timed { taken: bare, way: way.clone(), event: marks.event(&way.event) })
        };
        let ways: Rc<[_]> = timing.steps(state, taken)?.iter().map(timed).collect();
        self.rules.world.meter.allocate(100 + 300 * ways.len());
        self.rules.world.meter.tick(WORK_PER_WAY * ways.len() as u64);
        self.timed.insert(key, ways.clone());
        Ok(ways)
    }

    /// Every step that may be needed for the least time. `None` if the deadline comes first.
    pub fn steps(
        &mut self,
        timing: &mut Timing,
        marks: &mut Marks,
        state: &State,
        deadline: u64,
    ) -> Halting<Option<Rc<[Run]>>> {
        if let Some(known) = self.steps.get(&self.key(state)) {
            return Ok(Some(known.clone()));
        }
        let rules = self.rules.clone();
        let (world, mut moves) = (&*rules.world, Vec::new());
        let scope = Scope { work: Some(deadline.saturating_sub(world.meter.work())), ..Scope::WIDE };
        if rules.successors(state, Which::Steps(scope), &mut moves)? == Listed::Some {
            return Ok(None);
        }
        moves.sort_by_key(|taken| world.calls(taken.step).len());
        let keeps_programs =
            |taken: &Move| (taken.next.phase, taken.next.facility) == (state.phase, state.facility);
        let repeatable: FxHashSet<_> =
            moves.iter().filter(|taken| keeps_programs(taken)).map(|taken| taken.step).collect();
        let (mut singles, mut runs) = (FxHashMap::<_, Rc<Timed>>::default(), Vec::new());
        for taken in moves.iter().filter(|taken| taken.next != *state) {
            let calls = world.calls(taken.step);
            // An action that is tied to none of the others loses nothing by having a step of its own.
            let stands_apart = |call| {
                let others: Vec<_> = calls.iter().copied().filter(|other| other != call).collect();
                let is_untied = |other| {
                    singles
                        .get(call)
                        .zip(singles.get(other))
                        .is_some_and(|(one, other)| !marks.are_tied(&one.event, &other.event))
                };
                others.iter().all(is_untied) && repeatable.contains(&world.step(&others))
            };
            if calls.len() > 1
                && world.plant.is_still_in(state)
                && keeps_programs(taken)
                && calls.iter().any(stands_apart)
            {
                continue;
            }
            let ways = self.ways(timing, marks, state, taken)?;
            if let ([call], [only], true) = (calls, &ways[..], keeps_programs(taken)) {
                singles.insert(*call, only.clone());
            }
            runs.extend(ways.iter().map(|way| Run::from([way.clone()])));
            if world.meter.work() > deadline {
                return Ok(None);
            }
        }
        world.meter.allocate(100 + 48 * runs.len());
        Ok(Some(self.steps.entry(self.key(state)).or_insert(runs.into()).clone()))
    }

    /// Some of the shortest replies from the state after a request.
    pub fn whole(
        &mut self,
        timing: &mut Timing,
        marks: &mut Marks,
        entry: &State,
        breadth: Breadth,
    ) -> Halting<Rc<[Run]>> {
        // Only where the recipe may end, or a duty asks whether it may, does it bear on which states are ok.
        let bears = !self.rules.duties.is_empty() || self.rules.world.least_steps(entry.recipe) == 0;
        let key = (self.key(entry), bears.then_some(*entry), breadth);
        if let Some(known) = self.whole.get(&key) {
            return Ok(known.clone());
        }
        let mut paths = self.shortest(entry, &breadth.effort())?;
        if paths.is_empty() {
            paths.extend(self.any_reply(entry)?);
        }
        let mut runs = Vec::new();
        for path in paths {
            let mut variants = vec![Vec::new()];
            for (before, taken) in entry.along(&path).zip(&path) {
                let ways = self.ways(timing, marks, &before, taken)?;
                let longer = variants.iter().flat_map(|run| {
                    ways.iter().map(move |way| [&run[..], std::slice::from_ref(way)].concat())
                });
                variants = longer.take(MOST_VARIANTS).collect();
            }
            self.rules.world.meter.allocate(variants.len() * (48 + 8 * path.len()));
            runs.extend(variants.into_iter().map(Run::from));
        }
        self.rules.world.meter.allocate(150);
        Ok(self.whole.entry(key).or_insert(runs.into()).clone())
    }

    /// The steps that shortest replies begin with, where the plant may have a say after each.
    pub fn first_steps(
        &mut self,
        timing: &mut Timing,
        marks: &mut Marks,
        state: &State,
    ) -> Halting<Rc<[Run]>> {
        let leads = if self.is_exit(state)? { Rc::default() } else { self.leads(state)? };
        let moving = leads.iter().filter(|(taken, _)| !taken.step.is_empty());
        let least = moving.clone().map(|(_, distance)| *distance).min();
        let mut runs = Vec::new();
        for (taken, _) in moving.filter(|(_, distance)| Some(*distance) == least) {
            runs.extend(self.ways(timing, marks, state, taken)?.iter().map(|way| Run::from([way.clone()])));
        }
        Ok(runs.into())
    }

    fn is_exit(&self, state: &State) -> Halting<bool> {
        Ok(self.rules.may_hand_back(state)? && self.rules.breach(&state.handed_back())?.is_none())
    }

    /// A* on the number of steps, which goes on among equals after the first exit.
    fn shortest(&mut self, entry: &State, effort: &Effort) -> Halting<Vec<Vec<Move>>> {
        let mut visits = vec![Visit { state: *entry, came_by: None, signature: 0 }];
        // For each state, the least depth and the signatures.
        let mut seen = FxHashMap::from_iter([(*entry, (0, vec![0]))]);
        let (mut open, mut expanded) =
            (BinaryHeap::from([Reverse((0, Reverse(0), 0))]), FxHashSet::default());
        let (mut paths, mut longest) = (Vec::new(), u32::MAX);
        while let Some(Reverse((length, Reverse(depth), at))) = open.pop() {
            let state = visits[at].state;
            let backwards = std::iter::successors(visits[at].came_by, |&(before, _)| visits[before].came_by);
            let mut path: Vec<_> = backwards.map(|(_, taken)| taken).collect();
            expanded.insert(state);
            if length > longest || paths.len() == effort.replies || expanded.len() > effort.states {
                break;
            } else if self.is_exit(&state)? {
                path.reverse();
                paths.push(path);
                longest = longest.min(depth + effort.slack);
                continue;
            }
            for &(taken, distance) in self.leads(&state)?.iter() {
                let next = with_recipe(taken.next, entry);
                let signature = visits[at].signature.wrapping_add(self.sign(&path, &taken));
                let (least, signatures) = seen.entry(next).or_insert((depth + 1, Vec::new()));
                // Two last steps may differ only in their time.
                let has_room = distance == 0 || depth + 1 < *least || signatures.len() < effort.paths;
                if has_room
                    && next != state
                    && depth < *least + effort.slack
                    && !signatures.contains(&signature)
                {
                    *least = (depth + 1).min(*least);
                    signatures.push(signature);
                    open.push(Reverse((depth + 1 + distance, Reverse(depth + 1), visits.len())));
                    visits.push(Visit {
                        state: next,
                        came_by: Some((at, Move { next, ..taken })),
                        signature,
                    });
                }
            }
        }
        Ok(paths)
    }

    /// A hash of a step, and of how many its resource has taken before it.
    fn sign(&self, before: &[Move], taken: &Move) -> u64 {
        let world = &*self.rules.world;
        let doer = |taken: &Move| {
            world.calls(taken.step).first().and_then(|&call| self.rules.doers(call).first().copied())
        };
        let own = doer(taken);
        let place = before.iter().filter(|other| doer(other) == own).count() as u64;
        world.meter.tick(2 + before.len() as u64 / 4);
        let mix = |hash: u64| (hash ^ hash >> 29).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        mix(mix(mix(u64::from(taken.step.number()) << 32 | (place + 1))))
    }

    fn leads(&mut self, state: &State) -> Halting<Rc<[Lead]>> {
        let (rules, key) = (self.rules.clone(), self.key(state));
        let world = &*rules.world;
        world.meter.tick(8);
        if let Some(known) = self.leads.get(&key) {
            return Ok(known.clone());
        }
        let calls = self.heuristic.relaxed_task(state).map_or(Vec::new(), |task| task.openings(world, state));
        let patterns: Vec<_> = calls
            .into_iter()
            .map(|call| world.call_parts(call))
            .map(|(op, args)| (op, Args::from_slice(args)))
            .collect();
        let moves = rules.moves(state, Which::Narrow(Seeds::Fitting(&patterns)))?;
        let rated = moves.into_iter().filter_map(|taken| {
            let next = world.undisturbed(&taken.next);
            let estimate = self.heuristic.estimate(&next)?;
            // The plan has the named actions in it, and the estimate counts their steps once more.
            let twice = if world.is_open_ended(&next) { world.least_steps(next.mapping()) } else { 0 };
            Some((taken, estimate.actions.saturating_sub(twice).max(estimate.steps)))
        });
        let leads: Rc<[_]> = rated.collect();
        world.meter.allocate(100 + size_of_val(&*leads));
        world.meter.check()?;
        Ok(self.leads.entry(key).or_insert(leads).clone())
    }

    fn any_reply(&mut self, entry: &State) -> Halting<Option<Vec<Move>>> {
        let deadline = self.rules.world.meter.work() + FALLBACK_WORK;
        let (mut search, mut states) = (Search::new(*entry), States::default());
        loop {
            let mut space =
                SearchSpace { heuristic: &mut self.heuristic, states: &mut states, is_lost: &|_| false };
            let Found::Exit(exit) = search.next(&mut space, deadline)? else { return Ok(None) };
            let path = search.path(exit);
            if self.is_exit(&entry.after(&path))? {
                return Ok(Some(path));
            }
        }
    }
}
