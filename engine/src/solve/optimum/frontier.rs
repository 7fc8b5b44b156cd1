//! The explored arena with what is known of each state's worth, and its growth where the lower bound rests.

use super::Aim;
use super::abstraction::Abstraction;
use super::best_first::{BestFirst, Purpose};
use super::floors::Floors;
use super::trial::Trial;
use crate::arena::{Graph, StateId};
use crate::ids::IdVec;
use crate::meter::Halting;
use crate::semantics::{Chooser, Rules};
use crate::solve::whole::Price;
use std::rc::Rc;

/// A state's floor and ceiling, and its share of a search's tables.
const BYTES_PER_STATE: usize = 150;

pub struct Frontier {
    pub aim: Aim,
    pub graph: Graph,
    /// For each state. They only rise. A state whose floor would be infinite is given up instead.
    pub floors: IdVec<StateId, u128>,
    /// Whether a floor has the estimator's word in it, beside what follows from other states' floors.
    is_estimated: IdVec<StateId, bool>,
    /// The totals that the explored arena was last seen to achieve.
    ceilings: IdVec<StateId, Price>,
    estimator: Floors,
    trial: Trial,
}

impl Frontier {
    pub fn new(rules: &Rc<Rules>, aim: Aim) -> Self {
        Self {
            aim,
            graph: Graph::within(rules.clone(), aim.scope()),
            floors: IdVec::new(),
            is_estimated: IdVec::new(),
            ceilings: IdVec::new(),
            estimator: Floors::new(rules, aim, None),
            trial: Trial::default(),
        }
    }

    pub fn begin(&mut self, work: u64) -> Halting<()> {
        let rules = self.graph.rules.clone();
        self.graph.insert(&rules.world.start())?;
        self.catch_up();
        self.estimate(StateId::FIRST)?;
        self.visit(StateId::FIRST, rules.world.meter.work().saturating_add(work)).map(|_| ())
    }

    fn catch_up(&mut self) {
        self.graph.rules.world.meter.allocate(BYTES_PER_STATE * (self.graph.len() - self.floors.len()));
        self.floors.resize(self.graph.len(), 0);
        self.is_estimated.resize(self.graph.len(), false);
    }

    fn raise(&mut self, id: StateId, floor: Price) {
        match floor {
            Price::Finite(floor) => self.floors[id] = self.floors[id].max(floor),
            Price::Infinite => self.graph.give_up(id),
        }
    }

    pub fn floor(&self, id: StateId) -> Price {
        if self.graph.node(id).breached { Price::Infinite } else { Price::Finite(self.floors[id]) }
    }

    pub fn ceiling(&self, id: StateId) -> Price {
        self.ceilings.get(id).copied().unwrap_or(Price::Infinite)
    }

    pub fn is_solved(&self, id: StateId) -> bool {
        self.ceiling(id) <= Price::Finite(self.floors[id])
    }

    pub fn estimate(&mut self, id: StateId) -> Halting<()> {
        if !self.is_estimated[id] {
            let floor = self.estimator.of(&self.graph.states.get(id))?;
            self.is_estimated[id] = true;
            self.raise(id, floor);
        }
        Ok(())
    }

    /// Lists a state's edges, and passes floors along them. Says whether the deadline allowed it.
    pub fn visit(&mut self, id: StateId, deadline: u64) -> Halting<bool> {
        self.trial.note(&mut self.graph, id, self.aim.scope())?;
        let visited = self.graph.visit(id, deadline);
        self.catch_up();
        if !visited? {
            return Ok(false);
        }
        let (rules, is_total) = (self.graph.rules.clone(), self.aim.objective.is_total());
        let chooser = self.graph.chooser(id);
        for edge in self.graph.edges(id).to_vec() {
            if chooser != Chooser::Controller {
                self.estimate(edge.to)?;
                continue;
            }
            // The controller could take this edge, so what it leads to cannot be cheaper by more than its price.
            let price = self.graph.step(&edge).map_or(0, |step| self.aim.objective.price(&rules.world, step));
            if is_total || !self.graph.is_recipe_turn(edge.to) {
                self.raise(edge.to, Price::Finite(self.floors[id].saturating_sub(price)));
            }
        }
        if chooser != Chooser::Controller {
            let worst = self.graph.worst_request(id, |request| self.floor(request.to));
            worst
                .filter(|&worst| is_total || chooser == Chooser::Plant || worst == Price::Infinite)
                .into_iter()
                .for_each(|worst| self.raise(id, worst));
        }
        Ok(true)
    }

    /// Takes in what solving the explored arena has shown.
    pub fn learn(&mut self, floors: &IdVec<StateId, Price>, ceilings: IdVec<StateId, Price>) {
        floors.iter_enumerated().for_each(|(id, &floor)| self.raise(id, floor));
        if self.aim.objective.is_total() {
            self.ceilings = ceilings;
        }
    }

    /// Estimates with an abstraction from now on, if that knows more at the start.
    pub fn consider(&mut self, abstraction: Abstraction) -> Halting<()> {
        let graph = &self.graph;
        let at_the_start = |floors: &mut Floors| {
            let mut ids =
                graph.edges(StateId::FIRST).iter().map(|request| request.to).chain([StateId::FIRST]);
            ids.try_fold(Price::FREE, |most, id| Ok(most.max(floors.of(&graph.states.get(id))?)))
        };
        let mut rival = Floors::new(&graph.rules, self.aim, Some(abstraction));
        if at_the_start(&mut rival)? > at_the_start(&mut self.estimator)? {
            self.estimator = rival;
            self.is_estimated.fill(false);
        }
        Ok(())
    }

    /// Grows the arena where a controller could be cheapest. If there seems to be no such place, anywhere.
    pub fn press(&mut self, upper: Price, work: u64) -> Halting<()> {
        let rules = self.graph.rules.clone();
        let meter = &rules.world.meter;
        let mut search = BestFirst::new(self, Purpose::Proof, StateId::FIRST, upper);
        let (mut deadline, mut has_grown) = (meter.work().saturating_add(work), false);
        while let Some(id) = search.next(self)? {
            let is_new = !self.graph.node(id).visited;
            // Going over known ground is not counted, so every round breaks some new.
            if is_new && !std::mem::replace(&mut has_grown, true) {
                deadline = meter.work().saturating_add(work);
            }
            if (is_new && meter.work() > deadline) || !search.expand(self, id, deadline)? {
                return Ok(());
            }
        }
        if has_grown || search.has_raised_floors() {
            return Ok(());
        }
        let explored = self.graph.explore(work);
        self.catch_up();
        explored
    }
}
