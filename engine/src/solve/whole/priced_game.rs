//! The game with a price on each step, on the explored part of the arena. `ways` prices the replies,
//! and `values` solves the game.

use super::extraction::{Steps, extract};
use super::{Region, Unexplored};
use crate::arena::{Edge, EdgeId, Graph, Reverse, StateId};
use crate::ids::{IdVec, ids};
use crate::meter::Halting;
use crate::report::Objective;
use crate::semantics::StepId;
use crate::solve::worst_case::STEP;
use crate::solve::{Guarantee, Strategy};

ids! {
    /// A recipe-turn state in the simulation relation: one that the facility may hand back in.
    pub SafeId;
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Price {
    Finite(u128),
    Infinite,
}

impl Price {
    pub const FREE: Self = Self::Finite(0);

    pub fn finite(self) -> Option<u128> {
        match self {
            Self::Finite(price) => Some(price),
            Self::Infinite => None,
        }
    }
}

/// What handing back in each safe state adds to the price of a reply. An infinite worth bans the state.
pub type Worths = IdVec<SafeId, Price>;

/// What some steps take. Their effort, the number of steps and actions, breaks ties.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Outlay {
    pub price: u128,
    pub effort: u64,
}

/// How the replies on a way to the recipe's end are priced.
#[derive(Clone, Copy)]
pub enum Pricing {
    Total,
    /// Each by itself, and it must cost less than this.
    EachBelow(Price),
}

/// A bounded optimum, with the worths that a controller must steer by.
pub struct Solution {
    pub value: u128,
    pub worths: Worths,
}

pub struct PricedGame<'a> {
    pub graph: &'a Graph,
    pub reverse: &'a Reverse,
    pub objective: Objective,
    pub guarantee: Guarantee,
    pub unexplored: Unexplored,
    /// Sorted, so the start comes first if it is safe.
    pub safe: IdVec<SafeId, StateId>,
    outlays: IdVec<StepId, Outlay>,
}

impl<'a> PricedGame<'a> {
    pub fn new(
        graph: &'a Graph,
        reverse: &'a Reverse,
        guarantee: Guarantee,
        objective: Objective,
        unexplored: Unexplored,
    ) -> Halting<Self> {
        let world = &*graph.rules.world;
        let region = Region::with_reverse(graph, reverse, guarantee, unexplored)?;
        let safe = graph.ids().filter(|&id| graph.is_recipe_turn(id) && region.contains(id)).collect();
        let steps = graph.ids().flat_map(|id| graph.edges(id)).map(|edge| edge.step);
        let last = steps.max().unwrap_or(StepId::EMPTY);
        let outlay = |step| Outlay {
            price: if objective.counts_steps() { STEP } else { world.cost(step) },
            effort: 1 + world.calls(step).len() as u64,
        };
        let outlays = StepId::each(StepId::FIRST..last.next()).map(outlay).collect();
        Ok(Self { graph, reverse, objective, guarantee, unexplored, safe, outlays })
    }

    pub fn start_is_safe(&self) -> bool {
        self.safe.first() == Some(&StateId::FIRST)
    }

    pub fn safe_id(&self, id: StateId) -> Option<SafeId> {
        self.safe.binary_search(&id).ok()
    }

    /// Of one of the controller's edges. A hand-back takes nothing.
    pub fn outlay(&self, edge: EdgeId) -> Outlay {
        self.graph.step(self.graph.edge(edge)).map_or(Outlay::default(), |step| self.outlays[step])
    }

    /// A controller whose worst case is the solution's. It takes the cheapest replies, unless that leaves
    /// the recipe no way to finish: then each state answers one request by its way to the end.
    pub fn strategy(&self, Solution { value, worths }: &Solution) -> Halting<Strategy> {
        let graph = self.graph;
        let ways = self.ways(worths)?;
        let cheapest = |request: &Edge| graph.reply(request, |id| ways.first_edge(graph, id));
        let price = |request: &Edge| ways.price(request.to);
        let plain = extract(
            graph,
            Steps::AsChosen,
            |id| graph.requests_to_leave(id, None, price),
            |_, request| cheapest(request),
        )?;
        if self.guarantee < Guarantee::CanFinish || plain.always_can_finish() {
            return Ok(plain);
        }
        let pricing = if self.objective.is_total() {
            Pricing::Total
        } else {
            Pricing::EachBelow(Price::Finite(value.saturating_add(1)))
        };
        let finishes = self.finishes(worths, price, |id| graph.node(id).is_final, pricing)?;
        let first_turn =
            |id| self.safe_id(id).and_then(|safe| finishes[safe].as_ref()?.first_turn.split_first());
        let left = |id| {
            let including = first_turn(id)
                .and_then(|(first, _)| graph.edges(id).iter().position(|request| request == first));
            graph.requests_to_leave(id, including, price)
        };
        extract(graph, Steps::AsChosen, left, |id, request| match first_turn(id) {
            Some((first, reply)) if first == request => reply.to_vec(),
            _ => cheapest(request),
        })
    }
}
