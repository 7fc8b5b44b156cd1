//! Estimates how far a facility-turn state is from handing back, and which actions lead there.

use super::cone::{Cone, Estimate};
use super::relaxation::Relaxation;
use crate::semantics::{Id, Query, Rules, State, TermId, Value};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The nodes and edges of relaxations and cones that are kept. They are rebuilt when needed.
const MOST_KEPT: usize = 3_000_000;

/// Which hand-backs count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// Those that keep every promise and invariant.
    Dutiful,
    Any,
}

pub struct Guide {
    pub rules: Rc<Rules>,
    goal: Goal,
    /// Sorted, and only ever growing.
    universe: Vec<Value>,
    /// By the set of operators allowed.
    relaxations: FxHashMap<Id, Relaxation>,
    cones: FxHashMap<TermId, Rc<Cone>>,
    kept: usize,
}

impl Guide {
    pub fn new(rules: Rc<Rules>, goal: Goal) -> Self {
        Self {
            rules,
            goal,
            universe: Vec::new(),
            relaxations: FxHashMap::default(),
            cones: FxHashMap::default(),
            kept: 0,
        }
    }

    /// `None` where the pending program has so few ways to run that trying them is quicker.
    pub(super) fn cone(&mut self, state: &State) -> Option<Rc<Cone>> {
        let (rules, world) = (&*self.rules, &*self.rules.world);
        let pending = state.pending.filter(|_| world.is_open_ended(state))?;
        let live = world.objects(world.live(state));
        if self.kept > MOST_KEPT || live.iter().any(|object| self.universe.binary_search(object).is_err()) {
            self.universe.extend(live);
            self.universe.sort_unstable();
            self.universe.dedup();
            self.relaxations.clear();
            self.cones.clear();
            self.kept = 0;
        }
        if let Some(cone) = self.cones.get(&pending) {
            return Some(cone.clone());
        }
        let allowed = world.op_set(world.ops_in_term(pending).into_iter());
        let relaxation = self
            .relaxations
            .entry(allowed)
            .or_insert_with(|| Relaxation::new(rules, allowed, self.universe.clone()));
        let duties = rules.duties.iter().filter(|_| self.goal == Goal::Dutiful).map(|duty| duty.kept.clone());
        let nodes = relaxation.nodes.len();
        let cone = Rc::new(relaxation.cone(rules, &Query::all(duties.chain([rules.needs(pending)]))));
        self.kept += cone.size() + 4 * (relaxation.nodes.len() - nodes);
        world.meter.tick(cone.size() as u64 / 2);
        self.cones.insert(pending, cone.clone());
        // A cone built while the meter had halted may have taken a static for false.
        if world.meter.check().is_err() {
            self.kept = usize::MAX;
        }
        Some(cone)
    }

    /// `None` if no hand-back that counts can be reached.
    pub fn estimate(&mut self, state: &State) -> Option<Estimate> {
        let cone = self.cone(state);
        let world = &*self.rules.world;
        let least = state.pending.map_or(0, |pending| world.least_steps(pending));
        let Some(cone) = cone else {
            return Some(Estimate { actions: least, steps: least, ready: Vec::new() });
        };
        let estimate = cone.estimate(world, state)?;
        Some(Estimate { actions: estimate.actions + least, steps: estimate.steps.max(least), ..estimate })
    }

    /// Equal for states in which the facts that bear on the pending program are the same.
    pub fn context(&mut self, state: &State) -> Option<u64> {
        Some(self.cone(state)?.context(&self.rules.world, state))
    }
}
