//! One layer of the search: from some requests, through the controller's turn, to the states after it.
//!
//! Clocks are taken in the order of their totals. So none is nowhere later than one that was taken before
//! it, and a clock that is kept never has to be dropped again.

use super::dense::{Marks, Time, Times};
use super::game::{Closing, Game, Opening};
use super::replies::{Breadth, Run, after};
use super::shop::Cue;
use super::workload::{Outlook, Underway};
use crate::arena::StateId;
use crate::meter::Halting;
use crate::semantics::State;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::Hash;
use std::rc::Rc;

/// For each place, the clocks with which it has been reached, none of which is nowhere later than another.
pub struct Fronts<K> {
    clocks: FxHashMap<K, Vec<Rc<Times>>>,
    bytes: usize,
}

impl<K> Default for Fronts<K> {
    fn default() -> Self {
        Self { clocks: FxHashMap::default(), bytes: 0 }
    }
}

impl<K: Hash + Eq> Fronts<K> {
    fn beats(&self, game: &Game, key: &K, times: &Times) -> bool {
        let known = self.clocks.get(key).map_or(&[][..], Vec::as_slice);
        game.rules.world.meter.tick(2 + known.len() as u64 / 2);
        known.iter().rev().any(|known| known.is_nowhere_later(times))
    }

    /// Says whether it is worth going on with.
    pub fn admit(&mut self, game: &Game, key: K, times: &Rc<Times>) -> bool {
        let is_new = !self.beats(game, &key, times);
        if is_new {
            self.bytes += 100 + 20 * times.len();
            game.rules.world.meter.would_exceed(self.bytes, 2);
            self.clocks.entry(key).or_default().push(times.clone());
        }
        is_new
    }
}

/// A request to answer. `origin` is the caller's.
pub struct Entry<T> {
    pub opening: Rc<Opening>,
    pub before: Rc<Times>,
    pub now: Time,
    pub origin: T,
}

/// One turn as it is played.
pub struct Played {
    pub opening: Rc<Opening>,
    pub runs: Vec<Run>,
    pub closing: Rc<Closing>,
}

pub struct Arrival<T> {
    pub state: StateId,
    pub times: Rc<Times>,
    pub now: Time,
    pub outlook: Outlook,
    pub played: Played,
    pub origin: T,
}

impl<T> Arrival<T> {
    pub fn follows(&self, cue: &Cue) -> bool {
        let mut crew = self.played.runs.iter().flat_map(|run| run.iter()).flat_map(|timed| &*timed.way.crew);
        self.now <= cue.start
            && cue.machine.is_none_or(|machine| crew.any(|(resource, _)| *resource == machine))
    }
}

/// Puts the most promising first. An outlook compares fairly only what has done the same tasks, since it does not
/// know all that a task needs. So every other place goes to the best of a `progress` that has had fewest places.
pub fn rank<T, P: Hash + Eq>(arrivals: &mut Vec<Arrival<T>>, progress: impl Fn(&Arrival<T>) -> P) {
    arrivals.sort_by_cached_key(|arrival| (arrival.outlook, arrival.times.total()));
    let mut counts = FxHashMap::<P, usize>::default();
    let mut by_turns: Vec<_> = (arrivals.iter().enumerate())
        .map(|(at, arrival)| {
            (*counts.entry(progress(arrival)).and_modify(|count| *count += 1).or_default(), at)
        })
        .collect();
    by_turns.sort_unstable();
    let mut left: Vec<_> = arrivals.drain(..).map(Some).collect();
    for (outright, (_, in_turn)) in by_turns.into_iter().enumerate() {
        arrivals.extend(left[in_turn].take());
        arrivals.extend(left[outright].take());
    }
}

/// A state in the controller's turn, with a clock.
struct Label {
    entry: usize,
    state: State,
    times: Rc<Times>,
    /// When the turn's first named step started.
    began: Option<Time>,
    /// The label before, and the run from there.
    came_by: Option<(usize, Run)>,
}

/// What a layer goes by.
#[derive(Clone, Copy)]
pub struct Terms {
    pub breadth: Breadth,
    /// Only plays that end before this are wanted.
    pub limit: Time,
    pub deadline: u64,
}

pub struct Layer<'a, T> {
    game: &'a mut Game,
    terms: Terms,
    entries: &'a [Entry<T>],
    labels: Vec<Label>,
    open: BinaryHeap<Reverse<(u128, usize)>>,
    pub arrivals: Vec<Arrival<T>>,
    /// Whether no reply has been left out.
    pub is_exact: bool,
    pub is_late: bool,
}

impl<'a, T: Copy> Layer<'a, T> {
    pub fn play(
        game: &'a mut Game,
        terms: Terms,
        entries: &'a [Entry<T>],
        fronts: &mut Fronts<(State, usize)>,
    ) -> Halting<Self> {
        let rules = game.rules.clone();
        let meter = &rules.world.meter;
        let (labels, open, arrivals) = Default::default();
        let mut layer = Self { game, terms, entries, labels, open, arrivals, is_exact: true, is_late: false };
        for (entry, Entry { opening, before, .. }) in entries.iter().enumerate() {
            let times = Rc::new(layer.game.marks.request(before, &opening.dense));
            layer.reach(
                Label { entry, state: opening.request.next, times, began: None, came_by: None },
                fronts,
            );
        }
        while let Some(Reverse((_, at))) = layer.open.pop() {
            let Label { entry, state, ref times, .. } = layer.labels[at];
            meter.would_exceed(layer.labels.len() + layer.arrivals.len(), 150 + 20 * times.len() as u64);
            meter.check()?;
            layer.is_late |= meter.work() > terms.deadline;
            if layer.is_late {
                break;
            } else if state.is_plants() {
                layer.hand_back(at)?;
            } else if terms.breadth != Breadth::All
                && rules.world.is_open_ended(&state)
                && rules.world.plant.is_still_in(&state)
            {
                layer.reply_at_once(at)?;
            } else if fronts.admit(layer.game, (state, entries[entry].opening.kind), times) {
                layer.expand(at, fronts)?;
            }
        }
        Ok(layer)
    }

    fn reach(&mut self, label: Label, fronts: &Fronts<(State, usize)>) {
        let (game, opening) = (&mut *self.game, &self.entries[label.entry].opening);
        game.rules.world.meter.tick(6 + label.times.len() as u64 / 4);
        if label.times.get(Marks::END) >= self.terms.limit
            || fronts.beats(game, &(label.state, opening.kind), &label.times)
        {
            return;
        }
        // Without a loop, the hand-back comes too soon for a bound before it to be worth its work.
        if self.terms.breadth == Breadth::All && game.rules.world.is_open_ended(&label.state) {
            let turn = Underway { pending: label.state.mapping(), own: &opening.own };
            if game.workload.bound(&game.marks, label.state.recipe, turn, &label.times) >= self.terms.limit {
                return;
            }
        }
        self.open.push(Reverse((label.times.total(), self.labels.len())));
        self.labels.push(label);
    }

    fn after_run(&self, at: usize, run: &Run) -> Label {
        let Label { entry, state, ref times, mut began, .. } = self.labels[at];
        let mut times = Times::clone(times);
        for timed in run.iter() {
            let start = self.game.marks.pass(&mut times, &timed.event);
            began = began.or(timed.event.leaves.contains(&Marks::TURN).then_some(start));
        }
        self.game.rules.world.meter.tick(6 * run.len() as u64);
        Label {
            entry,
            state: after(&state, run),
            times: Rc::new(times),
            began,
            came_by: Some((at, run.clone())),
        }
    }

    fn expand(&mut self, at: usize, fronts: &Fronts<(State, usize)>) -> Halting<()> {
        self.hand_back(at)?;
        let Game { rules, replies, timing, marks, .. } = &mut *self.game;
        let state = &self.labels[at].state;
        let runs = if self.terms.breadth != Breadth::All && rules.world.is_open_ended(state) {
            self.is_exact = false;
            Some(replies.first_steps(timing, marks, state)?)
        } else {
            replies.steps(timing, marks, state, self.terms.deadline)?
        };
        match runs {
            Some(runs) => runs.iter().for_each(|run| self.reach(self.after_run(at, run), fronts)),
            None => self.is_late = true,
        }
        Ok(())
    }

    fn reply_at_once(&mut self, at: usize) -> Halting<()> {
        self.is_exact = false;
        let Game { replies, timing, marks, .. } = &mut *self.game;
        for run in replies.whole(timing, marks, &self.labels[at].state, self.terms.breadth)?.iter() {
            self.labels.push(self.after_run(at, run));
            self.hand_back(self.labels.len() - 1)?;
        }
        Ok(())
    }

    fn hand_back(&mut self, at: usize) -> Halting<()> {
        let (game, label) = (&mut *self.game, &self.labels[at]);
        let Entry { opening, now, origin, .. } = &self.entries[label.entry];
        if game.rules.world.least_steps(label.state.mapping()) > 0 {
            return Ok(());
        }
        for closing in game.closings(opening, &label.state)?.iter() {
            let Closing { dense, next, renaming, order, .. } = &**closing;
            let times = game.marks.hand_back(
                &game.rules.world,
                Times::clone(&label.times),
                dense,
                &opening.own,
                *renaming,
                order,
            );
            game.rules.world.meter.tick(10 + times.len() as u64 / 2);
            let now = label.began.unwrap_or(0).max(*now);
            let outlook = game.workload.outlook(&game.marks, game.states.get(*next).recipe, &times, now);
            if outlook.bound < self.terms.limit {
                let backwards = std::iter::successors(label.came_by.as_ref(), |(before, _)| {
                    self.labels[*before].came_by.as_ref()
                });
                let mut runs: Vec<_> = backwards.map(|(_, run)| run.clone()).collect();
                runs.reverse();
                let played = Played { opening: opening.clone(), runs, closing: closing.clone() };
                self.arrivals.push(Arrival {
                    state: *next,
                    times: Rc::new(times),
                    now,
                    outlook,
                    played,
                    origin: *origin,
                });
            }
        }
        Ok(())
    }
}
