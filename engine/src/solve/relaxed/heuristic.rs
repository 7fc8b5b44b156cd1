//! Estimates how far a facility-turn state is from handing back, and which actions lead there.
//!
//! The estimate is the size of a plan in the delete relaxation, as in Hoffmann and Nebel's FF, plus the
//! steps that the pending program must still take. It may be too high or too low, and only orders the
//! search. That there is no such plan, though, proves the state a dead end.

use super::joint_calls::{joint_calls, serves_several};
use super::relaxation::Relaxation;
use super::relaxed_task::{Estimate, Place, RelaxedTask};
use crate::model::ir::OpId;
use crate::semantics::{FactId, FactSetId, OpSetId, Query, RemainderId, Rules, State, Value};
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
    /// The same with the facts that a search has been asked to end in, or to get rid of.
    wider_tasks: FxHashMap<RemainderId, Rc<RelaxedTask>>,
    /// The operators of which one call can serve several needs.
    versatile: Vec<OpId>,
    /// The size of the caches.
    kept: usize,
    /// Whether the caches were added to while the meter had halted, when a static may be taken for false.
    is_tainted: bool,
}

impl Heuristic {
    pub fn new(rules: Rc<Rules>, goal: Goal) -> Self {
        Self {
            versatile: rules.operators.keys().filter(|&op| serves_several(&rules, op)).collect(),
            rules,
            goal,
            universe: Vec::new(),
            relaxations: FxHashMap::default(),
            tasks: FxHashMap::default(),
            wider_tasks: FxHashMap::default(),
            kept: 0,
            is_tainted: false,
        }
    }

    /// `None` where the pending program has so few ways to run that trying them is quicker.
    pub fn relaxed_task(&mut self, state: &State) -> Option<Rc<RelaxedTask>> {
        let world = &*self.rules.world;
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
            self.wider_tasks.clear();
            (self.kept, self.is_tainted) = (0, false);
        }
        if let Some(task) = self.tasks.get(&pending) {
            return Some(task.clone());
        }
        let task = self.build(pending, &[]);
        self.tasks.insert(pending, task.clone());
        Some(task)
    }

    fn build(&mut self, pending: RemainderId, facts: &[FactId]) -> Rc<RelaxedTask> {
        let (rules, world) = (&*self.rules, &*self.rules.world);
        let allowed = world.op_set(world.ops_in_remainder(pending).into_iter());
        let relaxation = self
            .relaxations
            .entry(allowed)
            .or_insert_with(|| Relaxation::new(rules, allowed, self.universe.clone()));
        let duties = rules.duties.iter().filter(|_| self.goal == Goal::Dutiful).map(|duty| duty.kept.clone());
        let vertices = relaxation.vertices.len();
        let task = Rc::new(relaxation.relaxed_task(rules, pending, &Query::all(duties), facts));
        self.kept += task.size() + 4 * (relaxation.vertices.len() - vertices);
        world.meter.tick(task.size() as u64 / 2);
        self.is_tainted = world.meter.check().is_err();
        task
    }

    /// `None` if no hand-back that counts can be reached.
    pub fn estimate(&mut self, state: &State) -> Option<Estimate> {
        match self.relaxed_task(state) {
            Some(task) => self.plan(&task, state, &task.roots),
            None => {
                let least = self.rules.world.least_steps(state.mapping());
                Some(Estimate { actions: least, steps: least, ..Estimate::default() })
            }
        }
    }

    /// `estimate` for a hand-back with just these facility facts. Here `None` proves nothing.
    pub fn estimate_towards(&mut self, state: &State, goal: FactSetId) -> Option<Estimate> {
        if self.relaxed_task(state).is_none() {
            return self.estimate(state);
        }
        let (world, pending) = (self.rules.world.clone(), state.mapping());
        let with_goals =
            |task: &Rc<RelaxedTask>| Some((task.clone(), task.literals_towards(&world, state, goal)?));
        let (task, mut goals) = self.wider_tasks.get(&pending).and_then(with_goals).or_else(|| {
            let known = self.wider_tasks.get(&pending).into_iter().flat_map(|task| task.facts());
            let mut facts: Vec<_> =
                known.chain([goal, state.facts].iter().flat_map(|&set| world.facts(set)).copied()).collect();
            facts.sort_unstable();
            facts.dedup();
            let task = self.build(pending, &facts);
            self.wider_tasks.insert(pending, task.clone());
            with_goals(&task)
        })?;
        goals.push(task.roots[0]);
        self.plan(&task, state, &goals)
    }

    fn plan(&self, task: &RelaxedTask, state: &State, goals: &[Place]) -> Option<Estimate> {
        let world = &*self.rules.world;
        let mut relied_on = (!self.versatile.is_empty()).then(Vec::new);
        let mut estimate = task.estimate(world, state, goals, relied_on.as_mut())?;
        let is_helpful = |op: &&OpId| estimate.helpful.iter().any(|&call| world.call_parts(call).0 == **op);
        let joint: Vec<_> = (self.versatile.iter().filter(is_helpful))
            .flat_map(|&op| joint_calls(&self.rules, op, relied_on.as_deref().unwrap_or_default()))
            .collect();
        estimate.helpful.splice(..0, joint);
        let least = world.least_steps(state.mapping());
        Some(Estimate { actions: estimate.actions + least, steps: estimate.steps.max(least), ..estimate })
    }

    /// Equal for states in which the facts that bear on the pending program are the same.
    pub fn context(&mut self, state: &State) -> Option<u64> {
        Some(self.relaxed_task(state)?.context(&self.rules.world, state))
    }
}
