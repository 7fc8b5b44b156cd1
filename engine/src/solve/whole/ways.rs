//! Cheapest ways through the priced game, by Dijkstra's algorithm run backwards from their ends.
//! No price is negative, so a state's way is final once it is the cheapest that is still open.

use super::Unexplored;
use super::priced_game::{Outlay, Price, PricedGame, Pricing, SafeId, Worths};
use crate::arena::{Edge, EdgeId, Graph, StateId};
use crate::ids::IdVec;
use crate::meter::Halting;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

#[derive(Clone, Copy)]
struct Way {
    price: u128,
    effort: u64,
    /// `None` where the way ends.
    first: Option<EdgeId>,
}

impl Way {
    fn outlay(self) -> Outlay {
        Outlay { price: self.price, effort: self.effort }
    }
}

/// The cheapest way known from each state, and the states whose predecessors have yet to hear of it.
pub struct Ways {
    best: IdVec<StateId, Option<Way>>,
    open: BinaryHeap<Reverse<(u128, u64, StateId)>>,
}

impl Ways {
    fn new(graph: &Graph) -> Self {
        Self { best: vec![None; graph.len()].into(), open: BinaryHeap::new() }
    }

    pub fn price(&self, id: StateId) -> Price {
        self.best[id].map_or(Price::Infinite, |way| Price::Finite(way.price))
    }

    pub fn first_edge(&self, graph: &Graph, id: StateId) -> Option<Edge> {
        Some(*graph.edge(self.best[id]?.first?))
    }

    fn end_at(&mut self, id: StateId, price: u128) {
        self.offer(id, Way { price, effort: 0, first: None });
    }

    fn improves(&self, id: StateId, way: Way) -> bool {
        self.best[id].is_none_or(|known| way.outlay() < known.outlay())
    }

    fn offer(&mut self, id: StateId, way: Way) {
        if self.improves(id, way) {
            self.best[id] = Some(way);
            self.open.push(Reverse((way.price, way.effort, id)));
        }
    }

    /// The next state whose way is final. `None` when there are no more, or the meter halts.
    fn settle(&mut self, game: &PricedGame) -> Option<(StateId, Outlay)> {
        loop {
            let Reverse((price, effort, id)) = self.open.pop()?;
            let outlay = Outlay { price, effort };
            if self.best[id].is_some_and(|way| way.outlay() == outlay) {
                let halted = game.graph.rules.world.meter.tick(2 + game.reverse.into(id).len() as u64 / 4);
                return (!halted).then_some((id, outlay));
            }
        }
    }
}

/// A safe state's cheapest way to the recipe's end, if the customer goes along.
#[derive(Clone)]
pub struct Finish {
    /// What the state is worth, given that it must keep this way open.
    pub worth: u128,
    /// The request and the reply that the way begins with. Empty where it has ended.
    pub first_turn: Vec<Edge>,
}

impl Pricing {
    /// How much of a state's worth counts towards the reply that hands back in it.
    fn carried(self, worth: u128) -> u128 {
        match self {
            Self::Total => worth,
            Self::EachBelow(_) => 0,
        }
    }

    fn allows(self, price: u128) -> bool {
        match self {
            Self::Total => true,
            Self::EachBelow(cap) => Price::Finite(price) < cap,
        }
    }
}

impl PricedGame<'_> {
    /// One of the controller's edges, and then a way that takes `rest`. `None` if that is beyond counting.
    fn way_by(&self, edge: EdgeId, rest: Outlay) -> Option<Way> {
        let own = self.outlay(edge);
        Some(Way {
            price: rest.price.checked_add(own.price)?,
            effort: rest.effort + own.effort,
            first: Some(edge),
        })
    }

    /// A search in which the controller's unexplored moves, if they count as won, end a way for free.
    fn search(&self) -> Ways {
        let graph = self.graph;
        let mut ways = Ways::new(graph);
        for id in graph.ids().filter(|&id| self.unexplored.is_won(graph, id) && !graph.is_recipe_turn(id)) {
            ways.end_at(id, 0);
        }
        ways
    }

    /// From each of the controller's states, the cheapest way to a hand-back, with the worth of that.
    pub fn ways(&self, worths: &Worths) -> Halting<Ways> {
        let mut ways = self.search();
        for (&id, worth) in self.safe.iter().zip(worths) {
            if let Some(worth) = worth.finite() {
                ways.end_at(id, worth);
            }
        }
        while let Some((id, rest)) = ways.settle(self) {
            for &(source, edge) in self.reverse.into(id) {
                let way = self.way_by(edge, rest).filter(|&way| ways.improves(source, way));
                if let Some(way) = way.filter(|_| !self.graph.is_recipe_turn(source)) {
                    ways.offer(source, way);
                }
            }
        }
        self.graph.rules.world.meter.check().map(|()| ways)
    }

    /// From each safe state, the cheapest way through requests as well as replies to one that `is_end`.
    /// No state is worth less than its floor, nor than the `price` of a request that the way makes it leave.
    pub fn finishes(
        &self,
        floors: &Worths,
        price: impl Fn(&Edge) -> Price,
        is_end: impl Fn(StateId) -> bool,
        pricing: Pricing,
    ) -> Halting<IdVec<SafeId, Option<Finish>>> {
        let graph = self.graph;
        let mut finishes: IdVec<SafeId, Option<Finish>> = vec![None; self.safe.len()].into();
        let mut ways = self.search();
        for (safe, &id) in self.safe.iter_enumerated() {
            if let Some(worth) =
                floors[safe].finite().filter(|_| self.unexplored.is_won(graph, id) || is_end(id))
            {
                finishes[safe] = Some(Finish { worth, first_turn: Vec::new() });
                ways.end_at(id, pricing.carried(worth));
            }
        }
        let with_each = self.prices_with_each_request(price);
        while let Some((id, rest)) = ways.settle(self) {
            for &(source, edge) in self.reverse.into(id) {
                if !graph.is_recipe_turn(source) {
                    if let Some(way) = self.way_by(edge, rest).filter(|way| pricing.allows(way.price)) {
                        ways.offer(source, way);
                    }
                } else if let Some(safe) = self.safe_id(source) {
                    let left = with_each
                        .get(&edge)
                        .map_or(Some(0), |price| price.finite().filter(|&price| pricing.allows(price)));
                    let (Some(floor), Some(left)) = (floors[safe].finite(), left) else { continue };
                    let worth = floor.max(left).max(rest.price);
                    if finishes[safe]
                        .as_ref()
                        .is_some_and(|known| pricing.carried(known.worth) <= pricing.carried(worth))
                    {
                        continue;
                    }
                    finishes[safe] = Some(Finish { worth, first_turn: self.turn(graph.edge(edge), &ways) });
                    ways.offer(source, Way { price: pricing.carried(worth), effort: 0, first: Some(edge) });
                }
            }
        }
        graph.rules.world.meter.check().map(|()| finishes)
    }

    /// For each request that can be held back, the price of the dearest that is left with it.
    fn prices_with_each_request(&self, price: impl Fn(&Edge) -> Price) -> FxHashMap<EdgeId, Price> {
        let own = |&id| {
            self.graph.edge_ids(id).zip(self.graph.worst_with_each_request(id, &price).unwrap_or_default())
        };
        self.safe.iter().flat_map(own).map(|(edge, price)| (edge, price.unwrap_or(Price::Infinite))).collect()
    }

    /// A request and its cheapest reply. A lower bound gives no controller, so it needs no replies.
    fn turn(&self, request: &Edge, ways: &Ways) -> Vec<Edge> {
        let mut turn = vec![*request];
        if self.unexplored == Unexplored::Lost {
            turn.extend(self.graph.reply(request, |id| ways.first_edge(self.graph, id)));
        }
        turn
    }
}
