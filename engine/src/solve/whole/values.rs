//! The value of the priced game: the least that the facility can hold the customer to.
//!
//! A total is the least fixpoint of `demands`, found by value iteration from zero. Worths only rise and
//! never pass the true values, so they are those once they stop. They do stop if the states with no
//! finite value are banned. A price per task is found by banning the dearest states, for as long as the
//! start survives that.

use super::priced_game::{Price, PricedGame, Pricing, SafeId, Solution, Worths};
use crate::arena::{Edge, StateId};
use crate::ids::IdVec;
use crate::meter::Halting;
use crate::solve::Guarantee;

/// Worths that have not settled after this many rounds may be climbing for ever.
const ROUNDS_BEFORE_BANNING: usize = 24;

type SafeSet = IdVec<SafeId, bool>;

fn free_or_banned(allowed: impl Iterator<Item = bool>) -> Worths {
    allowed.map(|is_allowed| if is_allowed { Price::FREE } else { Price::Infinite }).collect()
}

impl PricedGame<'_> {
    /// `None` if the optimum is unbounded. The start must be safe.
    pub fn solve(&self) -> Halting<Option<Solution>> {
        if self.objective.is_total() { self.least_total() } else { self.least_per_task() }
    }

    fn least_total(&self) -> Halting<Option<Solution>> {
        let mut worths: Worths = vec![Price::FREE; self.safe.len()].into();
        let mut round = 0;
        loop {
            if round == ROUNDS_BEFORE_BANNING {
                let unbounded = worths.iter_mut().zip(self.bounded()?).filter(|(_, bounded)| !bounded);
                unbounded.for_each(|(worth, _)| *worth = Price::Infinite);
            }
            let Some(value) = worths[SafeId::FIRST].finite() else { return Ok(None) };
            let next = self.demands(&worths, Pricing::Total)?;
            if next == worths {
                return Ok(Some(Solution { value, worths }));
            }
            worths = next;
            round += 1;
        }
    }

    fn least_per_task(&self) -> Halting<Option<Solution>> {
        let mut worths: Worths = vec![Price::FREE; self.safe.len()].into();
        let mut best: Option<Solution> = None;
        loop {
            let bound = best.as_ref().map_or(Price::Infinite, |best| Price::Finite(best.value));
            let demands = self.demands(&worths, Pricing::EachBelow(bound))?;
            let allowed = demands.iter().zip(&worths).filter(|(_, worth)| **worth == Price::FREE);
            let dearest = allowed.map(|(&demand, _)| demand).max().unwrap_or(Price::FREE);
            if let Some(value) = dearest.finite().filter(|_| dearest < bound) {
                best = Some(Solution { value, worths: worths.clone() });
                // A lower bound may call for other ways to finish, so nothing is banned by these.
                continue;
            }
            worths = free_or_banned(demands.iter().map(|&demand| demand < bound));
            if worths[SafeId::FIRST] == Price::Infinite {
                return Ok(best);
            }
        }
    }

    /// For each safe state, the least that it can be worth while the others are worth this much:
    /// the price of the cheapest reply to the customer's worst request.
    fn demands(&self, worths: &Worths, pricing: Pricing) -> Halting<Worths> {
        let ways = self.ways(worths)?;
        let price = |request: &Edge| ways.price(request.to);
        let floor = |(&id, &worth): (&StateId, &Price)| {
            self.graph.worst_request(id, price).map_or(worth, |worst| worst.max(worth))
        };
        self.with_finishing(self.safe.iter().zip(worths).map(floor).collect(), price, |_| false, pricing)
    }

    /// `floors`, raised to what it costs to keep a way to finish, if the guarantee asks for one.
    /// Such a way ends where the recipe is final, or in a state that `is_end`.
    fn with_finishing(
        &self,
        floors: Worths,
        price: impl Fn(&Edge) -> Price,
        is_end: impl Fn(StateId) -> bool,
        pricing: Pricing,
    ) -> Halting<Worths> {
        if self.guarantee < Guarantee::CanFinish {
            return Ok(floors);
        }
        let finishes =
            self.finishes(&floors, price, |id| self.graph.node(id).is_final || is_end(id), pricing)?;
        Ok(finishes
            .into_iter()
            .map(|finish| finish.map_or(Price::Infinite, |finish| Price::Finite(finish.worth)))
            .collect())
    }

    /// The safe states from which the facility need pay only finitely often. That is a co-Büchi game:
    /// a least fixpoint, around the greatest of `free_until`.
    fn bounded(&self) -> Halting<SafeSet> {
        let mut settled: SafeSet = vec![false; self.safe.len()].into();
        loop {
            let next = self.free_until(&settled)?;
            if next == settled {
                return Ok(settled);
            }
            settled = next;
        }
    }

    /// The largest set in which each request has a reply that stays in it for nothing, or that reaches
    /// a settled state at any price.
    fn free_until(&self, settled: &SafeSet) -> Halting<SafeSet> {
        let graph = self.graph;
        let to_settled = self.ways(&free_or_banned(settled.iter().copied()))?;
        let settles = |id| to_settled.price(id) != Price::Infinite;
        let mut candidates: SafeSet = vec![true; self.safe.len()].into();
        loop {
            let free = self.reaching_for_nothing(&candidates)?;
            let price = |request: &Edge| {
                if free[request.to] || settles(request.to) { Price::FREE } else { Price::Infinite }
            };
            let holding = (self.safe.iter().zip(&candidates)).map(|(&id, &is_candidate)| {
                is_candidate && graph.worst_request(id, price) != Some(Price::Infinite)
            });
            let can_settle = |id| {
                let worst = graph.worst_with_each_request(id, price);
                let can_leave =
                    |place: usize| worst.as_ref().is_none_or(|worst| worst[place] == Some(Price::FREE));
                graph
                    .edges(id)
                    .iter()
                    .enumerate()
                    .any(|(place, request)| settles(request.to) && can_leave(place))
            };
            let only_free = Pricing::EachBelow(Price::Finite(1));
            let worths = self.with_finishing(free_or_banned(holding), price, can_settle, only_free)?;
            let next: SafeSet = worths.into_iter().map(|worth| worth != Price::Infinite).collect();
            if next == candidates {
                return Ok(candidates);
            }
            candidates = next;
        }
    }

    /// The controller's states from which it can hand back in one of these without paying.
    fn reaching_for_nothing(&self, targets: &SafeSet) -> Halting<IdVec<StateId, bool>> {
        let graph = self.graph;
        let mut reaches: IdVec<StateId, bool> = vec![false; graph.len()].into();
        let mut open: Vec<_> =
            self.safe.iter().zip(targets).filter(|(_, is)| **is).map(|(&id, _)| id).collect();
        while let Some(id) = open.pop() {
            graph.rules.world.meter.tick(1 + self.reverse.into(id).len() as u64 / 4);
            for &(source, edge) in self.reverse.into(id) {
                if self.outlay(edge).price == 0
                    && !graph.is_recipe_turn(source)
                    && !std::mem::replace(&mut reaches[source], true)
                {
                    open.push(source);
                }
            }
        }
        graph.rules.world.meter.check().map(|()| reaches)
    }
}
