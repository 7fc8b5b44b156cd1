//! The least totals in one pass, where no request can come round again for nothing.
//!
//! A controller with a finite total then lets no request come round at all, so all its plays end, and
//! if it is never stuck it always can finish. Its worths follow from the ends backwards, cheapest first:
//! Knuth's generalization of Dijkstra's algorithm to and/or graphs (1977).

use super::priced_game::{Price, PricedGame, Worths};
use crate::arena::{Edge, StateId};
use crate::components::Components;
use crate::ids::IdVec;
use crate::meter::Halting;
use crate::semantics::Chooser;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

impl PricedGame<'_> {
    pub(super) fn has_free_cycle(&self) -> bool {
        let graph = self.graph;
        graph.rules.world.meter.tick((graph.len() + graph.edge_count()) as u64 / 8);
        let components = Components::of(graph.len(), |id| {
            let is_free =
                move |&edge: &_| graph.chooser(id) != Chooser::Controller || self.outlay(edge).price == 0;
            graph.edge_ids(id).filter(is_free).map(|edge| graph.edge(edge).to)
        });
        self.safe
            .iter()
            .any(|&id| graph.edges(id).iter().any(|request| components.are_together(id, request.to)))
    }

    pub(super) fn totals_without_cycles(&self) -> Halting<Worths> {
        let (graph, meter) = (self.graph, &self.graph.rules.world.meter);
        let mut offered: IdVec<StateId, _> = vec![Price::Infinite; graph.len()].into();
        let mut settled = offered.clone();
        let mut unsettled_requests: IdVec<_, _> = self.safe.iter().map(|&id| graph.edges(id).len()).collect();
        let mut open = BinaryHeap::new();
        let mut offer = |open: &mut BinaryHeap<_>, id, worth| {
            if Price::Finite(worth) < offered[id] {
                offered[id] = Price::Finite(worth);
                open.push(Reverse((worth, id)));
            }
        };
        let leaves_nothing = |&id: &StateId| graph.worst_request(id, |_| ()).is_none();
        let unexplored = graph.ids().filter(|&id| self.is_frontier(id));
        let mut counts = Default::default();
        for id in self.safe.iter().copied().filter(leaves_nothing).chain(unexplored) {
            offer(&mut open, id, self.floor(id));
        }
        while let Some(Reverse((worth, id))) = open.pop() {
            if settled[id] != Price::Infinite {
                continue;
            }
            settled[id] = Price::Finite(worth);
            meter.tick(2 + self.reverse.into(id).len() as u64 / 4);
            meter.check()?;
            for &(source, edge) in self.reverse.into(id) {
                if graph.chooser(source) == Chooser::Plant {
                    if self.is_last_move(&mut counts, source) {
                        offer(&mut open, source, worth.max(self.floor(source)));
                    }
                } else if !graph.is_recipe_turn(source) {
                    worth
                        .checked_add(self.outlay(edge).price)
                        .into_iter()
                        .for_each(|total| offer(&mut open, source, total.max(self.floor(source))));
                } else if let Some(safe) = self.safe_id(source) {
                    unsettled_requests[safe] -= 1;
                    let may_be_due = unsettled_requests[safe] == 0 || graph.can_hold_back(source);
                    let rate = |request: &Edge| settled[request.to];
                    if may_be_due && let Some(Price::Finite(worst)) = graph.worst_request(source, rate) {
                        offer(&mut open, source, worst.max(self.floor(source)));
                    }
                }
            }
        }
        Ok(self.safe.iter().map(|&id| settled[id]).collect())
    }
}
