//! The arena as the page shows it, explored only as far as it has been looked at.

use super::{Graph, GraphEdge, GraphNode, GraphRequest};
use crate::answer::Answer;
use crate::arena::{self, HopKind, Route, StateId};
use crate::describe::{Namer, arena_state};
use crate::meter::Halting;
use crate::report::{ArenaState, Player};
use crate::semantics::{Rules, State, StepId};
use crate::solve::Region;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// Enough for the whole arena of a small cell, so that its states have ranks from the start.
const FIRST_WORK: u64 = 4_000_000;
const OVERVIEW_WORK: u64 = 60_000_000;
const WORK_PER_STATE: u64 = 150_000;
const MOST_NEIGHBOURS: usize = 40;
const MOST_OVERVIEW_EDGES: usize = 120_000;
const MOST_CHOSEN_IN_OVERVIEW: usize = 5_000;

pub struct Atlas {
    graph: arena::Graph,
    /// With the numbers of states and edges for which they were computed.
    regions: Option<((usize, usize), [Region; 2])>,
    /// The states that the controller is known to pass through.
    controlled: FxHashSet<StateId>,
}

/// A graph being put together.
#[derive(Default)]
struct Sketch {
    order: Vec<StateId>,
    places: FxHashMap<StateId, u32>,
    edges: Vec<GraphEdge>,
    drawn: FxHashSet<(u32, u32)>,
}

impl Sketch {
    fn place(&mut self, id: StateId) -> u32 {
        *self.places.entry(id).or_insert_with(|| {
            self.order.push(id);
            self.order.len() as u32 - 1
        })
    }

    /// Of several moves between two states, the first stands for all.
    fn connect(&mut self, from: StateId, to: StateId, chosen: bool, label: impl FnOnce() -> String) {
        let (from, to) = (self.place(from), self.place(to));
        if self.drawn.insert((from, to)) {
            self.edges.push(GraphEdge { from, to, chosen, label: label() });
        }
    }

    fn has(&self, from: StateId, to: StateId) -> bool {
        self.places
            .get(&from)
            .zip(self.places.get(&to))
            .is_some_and(|(&from, &to)| self.drawn.contains(&(from, to)))
    }
}

fn label(rules: &Rules, step: Option<StepId>) -> String {
    match step.map(|step| Namer::for_arena(&rules.world).step(step)) {
        None => "hand back".to_owned(),
        Some(calls) if calls.is_empty() => "wait".to_owned(),
        Some(calls) => calls.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "),
    }
}

impl Atlas {
    pub fn new(rules: Rc<Rules>) -> Self {
        let mut graph = arena::Graph::whole(rules);
        graph.work_per_state = Some(WORK_PER_STATE);
        Self { graph, regions: None, controlled: FxHashSet::default() }
    }

    pub fn id_of(&mut self, state: &State) -> Halting<StateId> {
        self.graph.explore(0)?;
        Ok(self.graph.insert(state)?.0)
    }

    fn refresh(&mut self) {
        let size = (self.graph.len(), self.graph.edge_count());
        if self.regions.as_ref().is_none_or(|(known, _)| *known != size) {
            self.graph.rules.world.meter.grant(OVERVIEW_WORK);
            self.regions = Some((size, Region::bounds(&self.graph)));
        }
    }

    /// What the explored part says, or else what the solver found.
    fn won(&self, answer: &Answer, id: StateId) -> Option<bool> {
        let [sure, possible] = &self.regions.as_ref()?.1;
        let is_refuted = || {
            answer
                .refutation
                .as_ref()
                .is_some_and(|proof| proof.endurance(&self.graph.states.get(id)).is_some())
        };
        if sure.contains(id) || self.controlled.contains(&id) {
            Some(true)
        } else {
            (possible.lost_in_round(id).is_some() || is_refuted()).then_some(false)
        }
    }

    pub fn state(&mut self, answer: &Answer, id: StateId) -> Option<ArenaState> {
        if !self.graph.ids().contains(&id) {
            return None;
        }
        // A state whose moves cannot be listed is shown as not expanded.
        self.graph.visit(id, u64::MAX).ok();
        self.refresh();
        Some(ArenaState {
            won: self.won(answer, id),
            ..arena_state(&self.graph, &self.regions.as_ref()?.1, id)
        })
    }

    /// A limit only makes the graph smaller, which its counts show.
    pub fn graph(&mut self, answer: &Answer, request: &GraphRequest) -> Graph {
        let mut sketch = Sketch::default();
        match request {
            GraphRequest::Strategy { most, opened } => {
                self.sketch_strategy(answer, *most, opened, &mut sketch).ok()
            }
            GraphRequest::Overview { most } => self.sketch_overview(answer, *most, &mut sketch).ok(),
        };
        self.refresh();
        let node = |&id: &StateId| GraphNode {
            id,
            turn: if self.graph.is_recipe_turn(id) { Player::Recipe } else { Player::Facility },
            won: self.won(answer, id),
            rank: self.regions.as_ref().and_then(|(_, regions)| regions[0].rank(id)),
            lost_in_round: self.regions.as_ref().and_then(|(_, regions)| regions[1].lost_in_round(id)),
            has_more: !self.graph.node(id).closed
                || self.graph.edges(id).iter().any(|edge| !sketch.has(id, edge.to)),
        };
        let nodes: Vec<_> = sketch.order.iter().map(node).collect();
        let known_edges = self.graph.edge_count().max(sketch.edges.len());
        Graph {
            nodes,
            edges: sketch.edges,
            known_states: self.graph.len(),
            known_edges,
            complete: self.graph.is_complete(),
        }
    }

    fn sketch_strategy(
        &mut self,
        answer: &Answer,
        most: usize,
        opened: &[StateId],
        sketch: &mut Sketch,
    ) -> Halting<()> {
        self.sketch_chosen(answer, most, sketch)?;
        for &id in opened {
            if self.graph.ids().contains(&id) {
                sketch.place(id);
                self.sketch_moves(id, MOST_NEIGHBOURS, sketch)?;
            }
        }
        if self.regions.is_none() || self.graph.edge_count() == 0 {
            self.graph.explore(FIRST_WORK)?;
        }
        Ok(())
    }

    fn sketch_moves(&mut self, id: StateId, most: usize, sketch: &mut Sketch) -> Halting<()> {
        self.graph.visit(id, u64::MAX)?;
        let limit = sketch.order.len() + most;
        for edge in self.graph.edges(id) {
            if sketch.order.len() < limit || sketch.places.contains_key(&edge.to) {
                sketch.connect(id, edge.to, false, || label(&self.graph.rules, edge.step()));
            }
        }
        Ok(())
    }

    fn sketch_route(&mut self, route: &Route, most: usize, sketch: &mut Sketch) -> Halting<()> {
        let rules = self.graph.rules.clone();
        for hop in &route.hops {
            let ((from, renaming), to) = (self.graph.insert(&hop.before)?, self.id_of(&hop.after)?);
            if sketch.order.len() >= most
                && !(sketch.places.contains_key(&from) && sketch.places.contains_key(&to))
            {
                break;
            }
            let step =
                if let HopKind::Request(step) | HopKind::Step(step) = hop.kind { Some(step) } else { None };
            // The edge's label is in the names of its stored source.
            let stored = step.map(|step| {
                let mut names = rules.world.renaming(renaming);
                names.extend_over(rules.world.objects_in_calls(rules.world.calls(step)));
                rules.world.rename_step(step, &names)
            });
            sketch.connect(from, to, true, || label(&rules, stored));
        }
        Ok(())
    }

    /// The controller, or the winning customer's moves with all replies to them.
    fn sketch_chosen(&mut self, answer: &Answer, most: usize, sketch: &mut Sketch) -> Halting<()> {
        let rules = self.graph.rules.clone();
        sketch.place(self.id_of(&rules.world.start())?);
        if let Some(strategy) = &answer.strategy {
            for turn in strategy
                .nodes()
                .flat_map(|node| (0..strategy.choices(node).len()).map(move |index| (node, index)))
            {
                if sketch.order.len() >= most {
                    break;
                }
                self.sketch_route(&strategy.route(&rules, &[turn]), most, sketch)?;
            }
            self.controlled.extend(&sketch.order);
            return Ok(());
        }
        for route in &answer.routes {
            self.sketch_route(route, most, sketch)?;
        }
        for edge in &mut sketch.edges {
            edge.chosen =
                answer.refutation.is_some() && self.graph.is_recipe_turn(sketch.order[edge.from as usize]);
        }
        // Around a long play, all the facility's other moves would only be noise.
        let most = most.min(sketch.order.len() + MOST_NEIGHBOURS);
        let mut at = 0;
        while let Some(&id) = sketch.order.get(at).filter(|_| sketch.order.len() < most) {
            let state = self.graph.states.get(id);
            match &answer.refutation {
                Some(_) if state.pending.is_none() && rules.breach(&state)?.is_some() => {}
                Some(refutation) if state.pending.is_none() => {
                    let mut route = Route::default();
                    refutation
                        .challenge(&rules, &state)?
                        .iter()
                        .for_each(|request| route.take(state, request));
                    self.sketch_route(&route, most, sketch)?;
                }
                _ => self.sketch_moves(id, most - sketch.order.len(), sketch)?,
            }
            at += 1;
        }
        Ok(())
    }

    fn sketch_overview(&mut self, answer: &Answer, most: usize, sketch: &mut Sketch) -> Halting<()> {
        let mut chosen = Sketch::default();
        self.sketch_chosen(answer, MOST_CHOSEN_IN_OVERVIEW.min(most), &mut chosen)?;
        let explored = self.graph.explore_while(OVERVIEW_WORK, |graph| graph.len() < most);
        sketch.place(0);
        for edge in &chosen.edges {
            sketch.connect(
                chosen.order[edge.from as usize],
                chosen.order[edge.to as usize],
                edge.chosen,
                String::new,
            );
        }
        // The edges that find a state come first, so that a cut drawing still hangs together.
        let mut at = 0;
        while let Some(&id) = sketch.order.get(at) {
            for edge in self.graph.edges(id) {
                if sketch.order.len() < most && !sketch.places.contains_key(&edge.to) {
                    sketch.connect(id, edge.to, false, String::new);
                }
            }
            at += 1;
        }
        let each = MOST_OVERVIEW_EDGES.saturating_sub(sketch.edges.len()) / sketch.order.len();
        for id in sketch.order.clone() {
            for edge in self.graph.edges(id).iter().take(each) {
                if sketch.places.contains_key(&edge.to) {
                    sketch.connect(id, edge.to, false, String::new);
                }
            }
        }
        explored
    }
}
