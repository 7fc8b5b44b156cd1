//! The exact values of a projection that is small enough to list: a pattern database (Culberson and
//! Schaeffer 1998) for a game. The facility has more moves there, so nothing costs more than it really does.
//!
//! It is charged only for the actions that matter in it. The others' costs are left for the landmarks.

use super::Aim;
use crate::arena::{Graph, StateId};
use crate::ids::{IdSlice, IdVec};
use crate::meter::{Halt, Halting};
use crate::model::ir::OpId;
use crate::semantics::{Order, Projection, Rules, Scope, State};
use crate::solve::Unexplored;
use crate::solve::projection::projections;
use crate::solve::whole::{Price, PricedGame};
use std::rc::Rc;

pub struct Abstraction {
    graph: Graph,
    values: IdVec<StateId, Price>,
    /// By operator.
    pub is_charged: IdVec<OpId, bool>,
    pub optimum: Price,
}

impl Abstraction {
    fn solve(graph: Graph, aim: Aim) -> Halting<Self> {
        let (rules, world) = (&*graph.rules, &*graph.rules.world);
        let mut is_charged: IdVec<OpId, _> =
            rules.operators.iter().map(|operator| !operator.effects.is_empty()).collect();
        let named = world.programs.mappings.iter().flat_map(|&body| world.programs.sites(body));
        named.for_each(|site| is_charged[site.op] = true);
        let price = |step| {
            let charged =
                world.calls(step).iter().copied().filter(|&call| is_charged[world.call_parts(call).0]);
            aim.objective.price(world, world.step(&charged.collect::<Vec<_>>()))
        };
        let tariff = aim.tariff(&price, IdSlice::from_ref(&[]));
        let (best, values) = PricedGame::new(&graph, &graph.reverse(), tariff, Unexplored::Won)?.solve()?;
        let optimum = best.map_or(Price::Infinite, |best| Price::Finite(best.value));
        world.meter.allocate(size_of_val(&values.raw[..]));
        Ok(Self { graph, values, is_charged, optimum })
    }

    pub fn value(&self, state: &State) -> Price {
        let rules = &self.graph.rules;
        self.graph.states.find(&rules.world, &rules.project(state)).map_or(Price::FREE, |id| self.values[id])
    }
}

/// The projections that are being listed, and those still to try.
pub struct Abstractions {
    aim: Aim,
    begun: Vec<Graph>,
    untried: Option<Box<dyn Iterator<Item = Projection>>>,
    /// The place in `begun` to go on at, and the meter's work at which this round ends.
    round: Option<(usize, u64)>,
}

impl Abstractions {
    pub fn new(aim: Aim) -> Self {
        Self { aim, begun: Vec::new(), untried: None, round: None }
    }

    /// The next one that is complete. `None` ends a round of about `work`.
    pub fn next(&mut self, rules: &Rc<Rules>, work: u64) -> Halting<Option<Abstraction>> {
        let meter = &rules.world.meter;
        let (mut at, deadline) = self.round.take().unwrap_or((0, meter.work().saturating_add(work)));
        while meter.work() < deadline {
            if at == self.begun.len() {
                let untried = self.untried.get_or_insert_with(|| Box::new(projections(rules)));
                let Some(projection) = untried.next() else { break };
                // Any state of it may be looked up, in whatever order the real steps came.
                let scope = Scope { order: Order::Kept, ..self.aim.scope() };
                self.begun.push(Graph::within(Rules::new(rules.world.clone(), projection), scope));
                meter.check()?;
            }
            // Coarse projections get the larger shares, but cannot shut the others out.
            match self.begun[at].explore(work / (2 + at as u64)) {
                Ok(()) if self.begun[at].is_exhausted() => {
                    self.round = Some((at, deadline));
                    return Abstraction::solve(self.begun.remove(at), self.aim).map(Some);
                }
                Ok(()) => at += 1,
                // A projection's own limits and faults prove nothing.
                Err(Halt::States | Halt::Objects | Halt::Fault) => {
                    meter.take_fault();
                    self.begun.remove(at);
                }
                Err(halt) => return Err(halt),
            }
        }
        meter.check().map(|()| None)
    }
}
