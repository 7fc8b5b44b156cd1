//! Gives each solver its turn, with more effort each round, until one of them has the answer.
//!
//! Each solver's verdict is a proof by itself, so the order decides only how soon one comes. Effort grows
//! geometrically, so the rounds before the last cost no more than a constant times the last.

use super::local::{Effort, Local, Winner};
use super::projection::projections;
use super::{Guarantee, PointId, Refutation, Region, Strategy, Unexplored};
use crate::arena::{Graph, Route, StateId};
use crate::meter::{Halt, Halting};
use crate::semantics::{Projection, Rules, State};
use std::rc::Rc;

const FIRST_OBJECTS: usize = 4;
const GROWTH: u64 = 3;
/// What the other solvers may still spend once the local one has only the limit on objects before it.
const LAST_CHANCE: u64 = 20_000_000;

pub enum Decision {
    Won(Strategy),
    Lost(Refutation),
}

pub struct Portfolio {
    rules: Rc<Rules>,
    first_effort: u64,
    /// `None` once it has run out of states.
    local: Option<Local>,
    /// What it had found by then.
    abandoned: Option<Strategy>,
    graph: Graph,
}

/// The projections of one level: those begun, and those still to try.
struct Projections {
    begun: Vec<Local>,
    untried: Box<dyn Iterator<Item = Projection>>,
}

impl Portfolio {
    pub fn new(rules: Rc<Rules>, first_effort: u64) -> Self {
        let local = Some(Local::new(rules.clone(), Guarantee::Realizable));
        Self { graph: Graph::for_game(rules.clone()), rules, first_effort, local, abandoned: None }
    }

    /// The part of the arena explored so far, to go on with.
    pub fn into_graph(self) -> Graph {
        self.graph
    }

    /// Levels must be asked for in rising order, and none after a loss. Gives up after about `most_work`.
    pub fn decide(&mut self, level: Guarantee, most_work: u64) -> Halting<Decision> {
        let rules = self.rules.clone();
        let meter = &rules.world.meter;
        meter.check()?;
        let (start, begun) = (rules.world.start(), meter.work());
        self.local.iter_mut().for_each(|local| local.raise(level));
        let mut effort = Effort { work: self.first_effort, objects: FIRST_OBJECTS, deadline: u64::MAX };
        let mut coarser = None;
        let mut graph_is_full = false;
        loop {
            if let Some(decision) = self.try_locally(&start, effort)? {
                return Ok(decision);
            }
            let coarser = coarser.get_or_insert_with(|| Projections {
                begun: Vec::new(),
                untried: Box::new(projections(&rules)),
            });
            meter.check()?;
            if let Some(proof) = self.try_projections(coarser, &start, level, effort.work)? {
                return Ok(Decision::Lost(Refutation::Local(Box::new(proof))));
            }
            if let Some(strategy) = self.try_cautiously(&start, effort)? {
                return Ok(Decision::Won(strategy));
            }
            if !graph_is_full {
                graph_is_full = match self.graph.explore(effort.work) {
                    Ok(()) => self.graph.is_exhausted(),
                    Err(Halt::States) => true,
                    Err(halt) => return Err(halt),
                };
                if let Some(decision) = self.try_whole(level)? {
                    return Ok(decision);
                }
            }
            match &self.local {
                None if graph_is_full => {
                    return Err(self.graph.cut.filter(|_| self.graph.is_exhausted()).unwrap_or(Halt::States));
                }
                Some(local) if local.is_cut_off() && (graph_is_full || effort.work > LAST_CHANCE) => {
                    return Err(Halt::Objects);
                }
                _ if meter.work() - begun > most_work => return Err(Halt::Work),
                _ => {}
            }
            meter.tick(effort.work / 64 + 1);
            effort.work = effort.work.saturating_mul(GROWTH);
            effort.objects = effort.objects.saturating_mul(GROWTH as usize);
        }
    }

    fn try_locally(&mut self, start: &State, effort: Effort) -> Halting<Option<Decision>> {
        let Some(local) = &mut self.local else { return Ok(None) };
        match local.decide(start, effort) {
            Ok(Some(Winner::Facility)) => Ok(Some(Decision::Won(local.strategy()))),
            Ok(Some(Winner::Customer)) => {
                Ok(self.local.take().map(|local| Decision::Lost(Refutation::Local(Box::new(local)))))
            }
            Err(Halt::States) => {
                self.abandoned = self.local.take().map(|local| local.strategy());
                Ok(None)
            }
            undecided => undecided.map(|_| None),
        }
    }

    /// Returns a projection that the facility loses. One that only foresees the local solver's
    /// setbacks becomes its adviser.
    fn try_projections(
        &mut self,
        projections: &mut Projections,
        start: &State,
        level: Guarantee,
        work: u64,
    ) -> Halting<Option<Local>> {
        let meter = &self.rules.world.meter;
        let deadline = meter.work().saturating_add(work.saturating_mul(2));
        let mut at = 0;
        while meter.work() < deadline {
            if at == projections.begun.len() {
                let Some(projection) = projections.untried.next() else { break };
                projections.begun.push(Local::new(Rules::new(self.rules.world.clone(), projection), level));
            }
            let projection = &mut projections.begun[at];
            // Coarse projections get the larger shares, but cannot shut the others out.
            let share = work / (1 + at as u64 / 2);
            let decided = projection.decide_projected(start, share)?;
            if decided == Some(Winner::Customer) {
                return Ok(Some(projections.begun.remove(at)));
            }
            if let Some(local) = self.local.as_mut().filter(|_| decided.is_some()) {
                let mut setbacks = local.losses.iter().rev().take(2).map(|&id| local.states.get(id));
                if setbacks
                    .try_fold(false, |seen, state| Ok(seen || projection.foresees_loss(&state, share)?))?
                {
                    local.advisers.push(projections.begun.remove(at));
                    continue;
                }
            }
            at += 1;
        }
        Ok(None)
    }

    fn try_cautiously(&mut self, start: &State, effort: Effort) -> Halting<Option<Strategy>> {
        let Some(local) = self.local.as_ref().filter(|local| local.has_loose_ends()) else { return Ok(None) };
        let mut cautious = local.cautious_copy();
        let deadline = self.rules.world.meter.work().saturating_add(effort.work);
        match cautious.decide(start, Effort { deadline, ..effort }) {
            Ok(Some(Winner::Facility)) => Ok(Some(cautious.strategy())),
            Ok(_) | Err(Halt::States) => Ok(None),
            Err(halt) => Err(halt),
        }
    }

    fn try_whole(&mut self, level: Guarantee) -> Halting<Option<Decision>> {
        let possible = Region::new(&self.graph, level, Unexplored::Won)?;
        if !possible.contains(StateId::FIRST) {
            let graph = std::mem::replace(&mut self.graph, Graph::for_game(self.rules.clone()));
            return Ok(Some(Decision::Lost(Refutation::Whole(Box::new(graph), possible))));
        }
        let sure = if self.graph.is_complete() {
            possible
        } else {
            Region::new(&self.graph, level, Unexplored::Lost)?
        };
        Ok(if sure.contains(StateId::FIRST) {
            Some(Decision::Won(sure.strategy(&self.graph)?))
        } else {
            None
        })
    }

    /// For an answer of "unknown": the play along which the state grew most.
    pub fn growth(&mut self) -> Route {
        let (rules, world) = (&*self.rules, &*self.rules.world);
        let size = |state: &State| {
            (
                world.objects(world.live(state)).len(),
                world.facts(state.facts).len() + world.facts(state.recipe_facts).len(),
            )
        };
        let mut routes = Vec::new();
        if let Some(strategy) = self.abandoned.take().or_else(|| self.local.as_ref().map(Local::strategy)) {
            let largest = strategy.points().rev().max_by_key(|&point| size(&strategy.states[point]));
            let turns = largest
                .and_then(|largest| strategy.path(PointId::FIRST, |_, _| true, |point| point == largest));
            routes.push(strategy.route(rules, &turns.map_or(Vec::new(), |(turns, _)| turns)));
        }
        let largest = self.graph.ids().rev().max_by_key(|&id| size(&self.graph.states.get(id)));
        routes.extend(self.graph.path_to(|id| Some(id) == largest).map(|path| self.graph.route(&path)));
        routes.into_iter().rev().max_by_key(|route| size(&route.end(world))).unwrap_or_default()
    }
}
