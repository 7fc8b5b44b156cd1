//! Estimates how far a facility-turn state is from handing back, and which actions lead there.
//!
//! The estimate is the size of a plan in the delete relaxation, as in Hoffmann and Nebel's FF, plus the
//! steps that the pending program must still take. It may be too high or too low, and only orders the
//! search. That there is no such plan, though, proves the state a dead end.

use super::relaxation::Relaxation;
use super::relaxed_task::{Estimate, RelaxedTask};
use crate::semantics::{OpSetId, Query, RemainderId, Rules, State, Value};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The vertices and edges of relaxations and relaxed tasks that are kept. They are rebuilt when needed.
const MOST_KEPT: usize = 3_000_000;

/// Which hand-backs count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// Those that keep every promise and invariant.
    Dutiful,
    Any,
}

pub struct Heuristic {
    pub rules: Rc<Rules>,
    goal: Goal,
    /// The unnamed objects met so far: sorted, and only ever growing.
    universe: Vec<Value>,
    /// By the set of operators allowed.
    relaxations: FxHashMap<OpSetId, Relaxation>,
    tasks: FxHashMap<RemainderId, Rc<RelaxedTask>>,
    /// The size of both caches.
    kept: usize,
    /// Whether the caches were added to while the meter had halted, when a static may be taken for false.
    is_tainted: bool,
}

impl Heuristic {
    pub fn new(rules: Rc<Rules>, goal: Goal) -> Self {
        Self {
            rules,
            goal,
            universe: Vec::new(),
            relaxations: FxHashMap::default(),
            tasks: FxHashMap::default(),
            kept: 0,
            is_tainted: false,
        }
    }

    /// `None` where the pending program has so few ways to run that trying them is quicker.
    pub(super) fn relaxed_task(&mut self, state: &State) -> Option<Rc<RelaxedTask>> {
        let (rules, world) = (&*self.rules, &*self.rules.world);
        let pending = state.pending().filter(|_| world.is_open_ended(state))?;
        let live = world.objects(world.live(state));
        if self.is_tainted
            || self.kept > MOST_KEPT
            || live.iter().any(|object| self.universe.binary_search(object).is_err())
        {
            self.universe.extend(live);
            self.universe.sort_unstable();
            self.universe.dedup();
            self.relaxations.clear();
            self.tasks.clear();
            (self.kept, self.is_tainted) = (0, false);
        }
        if let Some(task) = self.tasks.get(&pending) {
            return Some(task.clone());
        }
        let allowed = world.op_set(world.ops_in_remainder(pending).into_iter());
        let relaxation = self
            .relaxations
            .entry(allowed)
            .or_insert_with(|| Relaxation::new(rules, allowed, self.universe.clone()));
        let duties = rules.duties.iter().filter(|_| self.goal == Goal::Dutiful).map(|duty| duty.kept.clone());
        let vertices = relaxation.vertices.len();
        let task = Rc::new(relaxation.relaxed_task(rules, &Query::all(duties.chain([rules.needs(pending)]))));
        self.kept += task.size() + 4 * (relaxation.vertices.len() - vertices);
        world.meter.tick(task.size() as u64 / 2);
        self.tasks.insert(pending, task.clone());
        self.is_tainted = world.meter.check().is_err();
        Some(task)
    }

    /// `None` if no hand-back that counts can be reached.
    pub fn estimate(&mut self, state: &State) -> Option<Estimate> {
        let task = self.relaxed_task(state);
        let world = &*self.rules.world;
        let least = state.pending().map_or(0, |pending| world.least_steps(pending));
        let Some(task) = task else {
            return Some(Estimate { actions: least, steps: least, helpful: Vec::new() });
        };
        let estimate = task.estimate(world, state)?;
        Some(Estimate { actions: estimate.actions + least, steps: estimate.steps.max(least), ..estimate })
    }

    /// Equal for states in which the facts that bear on the pending program are the same.
    pub fn context(&mut self, state: &State) -> Option<u64> {
        Some(self.relaxed_task(state)?.context(&self.rules.world, state))
    }
}
