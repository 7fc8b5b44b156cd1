//! The arena, explored only as far as it has been looked at, with its moves as text.
//! Objects have the names of the stored states here. `naming` turns those into a play's.

use super::GraphNode;
use crate::answer::Answer;
use crate::arena::{self, Edge, Hop, HopKind, Route, StateId};
use crate::describe::{Namer, arena_state};
use crate::meter::Halting;
use crate::report::{ArenaState, Call, ExactAmount, Player};
use crate::semantics::{Chooser, Renaming, Rules, State, StepId};
use crate::solve::{PointId, Region};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;
use std::rc::Rc;

/// Enough for the whole arena of a small cell, so that its states have ranks from the start.
const FIRST_WORK: u64 = 4_000_000;
const OVERVIEW_WORK: u64 = 60_000_000;
const WORK_PER_STATE: u64 = 150_000;

/// A move between two stored states.
#[derive(Clone)]
pub struct Transition {
    pub from: u32,
    pub to: u32,
    /// `None` for a hand-back.
    pub step: Option<Vec<Call>>,
    pub is_plants: bool,
    pub cost: ExactAmount,
    /// Each unnamed object that is live afterwards, as `from` and the step call it, and as `to` does.
    pub objects: Vec<(String, String)>,
}

pub struct ExploredArena {
    graph: arena::Graph,
    /// With the numbers of states and edges for which they were computed.
    regions: Option<((usize, usize), [Region; 2])>,
    /// The states that the controller is known to pass through.
    controlled: FxHashSet<StateId>,
    /// The strategy's point for some of those.
    points: FxHashMap<StateId, PointId>,
}

impl ExploredArena {
    pub fn new(rules: Rc<Rules>) -> Self {
        let mut graph = arena::Graph::unfolded(rules);
        graph.work_per_state = Some(WORK_PER_STATE);
        let points = FxHashMap::from_iter([(StateId::FIRST, PointId::FIRST)]);
        Self { graph, regions: None, controlled: FxHashSet::default(), points }
    }

    /// The known states and edges, and whether those are all.
    pub fn extent(&self) -> (usize, usize, bool) {
        (self.graph.len(), self.graph.edge_count(), self.graph.is_complete())
    }

    pub fn contains(&self, id: u32) -> bool {
        self.graph.contains(StateId::new(id))
    }

    pub fn is_recipe_turn(&self, id: u32) -> bool {
        self.graph.is_recipe_turn(StateId::new(id))
    }

    pub fn is_plants(&self, id: u32) -> bool {
        self.graph.chooser(StateId::new(id)) == Chooser::Plant
    }

    /// Whether the customer or the plant chooses.
    pub fn is_opponents(&self, id: u32) -> bool {
        self.graph.chooser(StateId::new(id)) != Chooser::Controller
    }

    /// Whether the controller may hold requests back in a state.
    pub fn may_dispatch(&self, id: u32) -> bool {
        self.is_recipe_turn(id)
            && self.graph.rules.world.may_dispatch(self.graph.states.get(StateId::new(id)).recipe)
    }

    /// Makes sure that the first state is stored.
    pub fn begin(&mut self) -> Halting<()> {
        self.graph.explore(0)
    }

    /// Explores a little, once, so that there is something to rank.
    pub fn look_around(&mut self) -> Halting<()> {
        if self.regions.is_none() { self.graph.explore(FIRST_WORK) } else { Ok(()) }
    }

    pub fn explore(&mut self, most: usize) -> Halting<()> {
        self.graph.explore_while(OVERVIEW_WORK, |graph| graph.len() < most)
    }

    /// Lists a state's moves, if that has not been done.
    pub fn visit(&mut self, id: u32) -> Halting<()> {
        self.graph.visit(StateId::new(id), u64::MAX).map(drop)
    }

    /// Where the listed moves lead.
    pub fn successors(&self, id: u32) -> impl Iterator<Item = u32> {
        self.graph.edges(StateId::new(id)).iter().map(|edge| edge.to.number())
    }

    /// The listed moves.
    pub fn moves(&self, id: u32) -> impl Iterator<Item = Transition> {
        let id = StateId::new(id);
        self.graph.edges(id).iter().map(move |edge| self.along(id, edge))
    }

    /// The listed moves of a shortest way from the first state.
    pub fn path_to(&self, id: u32) -> Vec<Transition> {
        let path = self.graph.path_to(|other| other.number() == id).unwrap_or_default();
        let mut from = StateId::FIRST;
        path.iter().map(|edge| self.along(std::mem::replace(&mut from, edge.to), edge)).collect()
    }

    fn along(&self, from: StateId, edge: &Edge) -> Transition {
        self.transition(
            (from, edge.to),
            self.graph.step(edge),
            &self.graph.rules.world.renaming(edge.renaming),
        )
    }

    fn transition(
        &self,
        (from, to): (StateId, StateId),
        step: Option<StepId>,
        renaming: &Renaming,
    ) -> Transition {
        let world = &*self.graph.rules.world;
        let namer = Namer::for_arena(world);
        let paid = step.filter(|_| self.graph.chooser(from) == Chooser::Controller);
        Transition {
            from: from.number(),
            to: to.number(),
            step: step.map(|step| namer.step(step)),
            is_plants: self.is_plants(from.number()),
            cost: ExactAmount::scaled(paid.map_or(0, |step| world.cost(step))),
            objects: renaming
                .pairs()
                .iter()
                .map(|&(old, new)| (namer.value(old), namer.value(new)))
                .collect(),
        }
    }

    /// The stored state that stands for this one, and the renaming that leads to it.
    fn store(&mut self, state: &State) -> Halting<(StateId, Renaming)> {
        self.begin()?;
        let (id, renaming) = self.graph.insert(state)?;
        Ok((id, self.graph.rules.world.renaming(renaming)))
    }

    /// A play's move as the arena has it, and what takes the objects of `hop.after` to the stored target's.
    pub fn take(&mut self, hop: &Hop) -> Halting<(Transition, Renaming)> {
        let rules = self.graph.rules.clone();
        let world = &*rules.world;
        let (from, mut source) = self.store(&hop.before)?;
        // The very state that the next hop starts from is stored, or the two might differ by a symmetry.
        let (to, stored) = self.store(&world.rename(&hop.after, &hop.renaming))?;
        let live = world.objects(world.live(&hop.after));
        let target: Renaming = live.iter().map(|&own| (own, stored.apply(hop.renaming.apply(own)))).collect();
        let step = match hop.kind {
            HopKind::Request(step) | HopKind::Step(step) | HopKind::Plant(step) => Some(step),
            HopKind::HandBack => None,
        };
        let in_step = world.objects_in_calls(step.map_or(&[], |step| world.calls(step)));
        source.extend_over(in_step.chain(live.iter().copied()));
        let renaming = target.pairs().iter().map(|&(own, new)| (source.apply(own), new)).collect();
        Ok((
            self.transition((from, to), step.map(|step| world.rename_step(step, &source)), &renaming),
            target,
        ))
    }

    pub fn follow(&mut self, route: &Route, most: usize) -> Halting<Vec<Transition>> {
        route.hops.iter().take(most).map(|hop| Ok(self.take(hop)?.0)).collect()
    }

    /// A property's play has each move together with what the plant makes of it. This is the same play with the
    /// plant's moves spelled out, if there is a plant and the limits allow.
    pub fn with_plants_moves(&mut self, route: &Route) -> Option<Route> {
        let rules = self.graph.rules.clone();
        rules.world.plant.exists().then_some(())?;
        let (mut path, mut from) = (Vec::new(), StateId::FIRST);
        for hop in &route.hops {
            let to = self.store(&hop.after).ok()?.0;
            path.extend(self.way_past_plant(from, to)?);
            from = to;
        }
        Some(Route { repeats_from: route.repeats_from, ..self.graph.route(&path) })
    }

    /// One move and the fewest of the plant's that lead from a state to another.
    fn way_past_plant(&mut self, from: StateId, to: StateId) -> Option<Vec<Edge>> {
        let (mut queue, mut seen) = (VecDeque::from([(from, Vec::new())]), FxHashSet::default());
        while let Some((id, way)) = queue.pop_front() {
            self.visit(id.number()).ok()?;
            for &edge in self.graph.edges(id) {
                let longer = || [&way[..], &[edge]].concat();
                if edge.to == to {
                    return Some(longer());
                }
                if self.is_plants(edge.to.number()) && seen.insert(edge.to) {
                    queue.push_back((edge.to, longer()));
                }
            }
        }
        None
    }

    /// The controller's first `most` turns from a state, each a move of the customer's or the plant's with its
    /// reply. `None` if it is not one in which the controller awaits such a move.
    pub fn turns(&mut self, answer: &Answer, id: u32, most: usize) -> Halting<Option<Vec<Vec<Transition>>>> {
        let (Some(strategy), true) = (&answer.strategy, self.is_opponents(id)) else { return Ok(None) };
        let id = StateId::new(id);
        let (rules, state) = (self.graph.rules.clone(), self.graph.states.get(id));
        let search = || strategy.points().find(|&point| strategy.states[point] == state);
        let Some(point) = self.points.get(&id).copied().or_else(search) else { return Ok(None) };
        self.controlled.insert(id);
        let mut turns = Vec::new();
        for (index, choice) in strategy.choices(point).iter().enumerate().take(most) {
            let turn = self.follow(&strategy.route(&rules, &[(point, index)]), usize::MAX)?;
            self.points.extend(turn.last().map(|last| (StateId::new(last.to), choice.next)));
            self.note_controlled(&turn);
            turns.push(turn);
        }
        Ok(Some(turns))
    }

    pub fn note_controlled(&mut self, moves: &[Transition]) {
        self.controlled.extend(moves.iter().flat_map(|taken| [taken.from, taken.to]).map(StateId::new));
    }

    /// What the opponents' winning strategy leaves to be shown after a state: its own move, nothing
    /// where it has won, or with `None` every move.
    pub fn challenge(&mut self, answer: &Answer, id: u32) -> Halting<Option<Vec<Transition>>> {
        let Some(refutation) = &answer.refutation else { return Ok(None) };
        let (rules, state, mut route) =
            (self.graph.rules.clone(), self.graph.states.get(StateId::new(id)), Route::default());
        if !self.is_opponents(id) {
            return Ok(None);
        }
        if state.is_plants() || rules.breach(&state)?.is_none() {
            refutation.challenge(&rules, &state)?.iter().for_each(|request| route.take(state, request));
        }
        if state.is_plants() && route.hops.is_empty() {
            return Ok(None);
        }
        self.follow(&route, 1).map(Some)
    }

    /// Equal for states in which the recipe stands at the same place, whatever its unnamed objects.
    pub fn recipe_position(&self, id: u32) -> Vec<u32> {
        self.graph.rules.world.outline(self.graph.states.get(StateId::new(id)).recipe).to_vec()
    }

    /// Brings the winning regions up to date with what has been explored.
    pub fn rank(&mut self) {
        let size = (self.graph.len(), self.graph.edge_count());
        self.graph.rules.world.meter.grant(OVERVIEW_WORK);
        if self.regions.as_ref().is_none_or(|(known, _)| *known != size) {
            self.regions = Some((size, Region::bounds(&self.graph)));
        }
    }

    /// What the explored part says, or else what the solver found.
    fn won(&self, answer: &Answer, id: StateId) -> Option<bool> {
        let [sure, possible] = &self.regions.as_ref()?.1;
        let state = self.graph.states.get(id);
        let is_refuted = || answer.refutation.as_ref().is_some_and(|proof| proof.endurance(&state).is_some());
        if sure.contains(id) || self.controlled.contains(&id) {
            Some(true)
        } else {
            (possible.lost_in_round(id).is_some() || is_refuted()).then_some(false)
        }
    }

    /// As of the last `rank`. `is_shown` tells whether the move to a state is drawn.
    pub fn node(&self, answer: &Answer, id: u32, is_shown: impl Fn(u32) -> bool) -> GraphNode {
        let stored = StateId::new(id);
        let (world, node) = (&*self.graph.rules.world, self.graph.node(stored));
        GraphNode {
            id,
            turn: if self.is_recipe_turn(id) { Player::Recipe } else { Player::Facility },
            is_plants: self.is_plants(id),
            won: self.won(answer, stored),
            rank: self.regions.as_ref().and_then(|(_, regions)| regions[0].rank(stored)),
            lost_in_round: self.regions.as_ref().and_then(|(_, regions)| regions[1].lost_in_round(stored)),
            has_more: !node.closed || !self.successors(id).all(is_shown),
            is_final: node.is_final,
            objects: world.objects(world.live(&self.graph.states.get(stored))).len(),
        }
    }

    /// Its edges are in the order of `moves`. One whose moves cannot be listed is shown as not expanded.
    pub fn state(&mut self, answer: &Answer, id: u32) -> Option<ArenaState> {
        self.contains(id).then(|| self.visit(id).ok())?;
        self.rank();
        let id = StateId::new(id);
        let state = arena_state(&self.graph, &self.regions.as_ref()?.1, id);
        Some(ArenaState { won: self.won(answer, id), ..state })
    }
}
