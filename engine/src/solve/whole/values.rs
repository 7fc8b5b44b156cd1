//! The value of the priced game: the least that the facility can hold the customer to.
//!
//! A total is the least fixpoint of `demands`, found by value iteration from the floors. Worths only rise and
//! never pass the true values, so they are those once they stop. They do stop if the states with no
//! finite value are banned. A price per task is found by banning the dearest states, for as long as the
//! start survives that.

use super::priced_game::{Price, PricedGame, Pricing, SafeId, Solution, Worths};
use crate::arena::{Edge, StateId};
use crate::ids::IdVec;
use crate::meter::Halting;
use crate::semantics::Chooser;
use crate::solve::Guarantee;

/// Worths that have not settled after this many rounds may be climbing for ever.
const ROUNDS_BEFORE_BANNING: usize = 24;

type SafeSet = IdVec<SafeId, bool>;

fn free_or_banned(allowed: impl Iterator<Item = bool>) -> Worths {
    allowed.map(|is_allowed| if is_allowed { Price::FREE } else { Price::Infinite }).collect()
}

impl PricedGame<'_> {
    /// The optimum, unless it is unbounded or the start is lost, and what each state is worth. Per task,
    /// that is the price of the cheapest way to any safe state.
    pub fn solve(&self) -> Halting<(Option<Solution>, IdVec<StateId, Price>)> {
        let is_total = self.objective.is_total();
        let worths = if is_total { self.least_totals()? } else { vec![Price::FREE; self.safe.len()].into() };
        let ways = self.ways(&worths)?;
        let values = self.graph.ids().map(|id| ways.price(id)).collect();
        let solution = match self.start_is_safe() {
            false => None,
            true if is_total => worths[SafeId::FIRST].finite().map(|value| Solution { value, worths }),
            true => self.least_per_task()?,
        };
        Ok((solution, values))
    }

    fn least_totals(&self) -> Halting<Worths> {
        if !self.has_free_cycle() {
            return self.totals_without_cycles();
        }
        let mut worths: Worths = self.safe.iter().map(|&id| Price::Finite(self.floor(id))).collect();
        for round in 0.. {
            if round == ROUNDS_BEFORE_BANNING {
                let unbounded = worths.iter_mut().zip(self.bounded()?).filter(|(_, bounded)| !bounded);
                unbounded.for_each(|(worth, _)| *worth = Price::Infinite);
            }
            let next = self.demands(&worths, Pricing::Total)?;
            if next == worths {
                break;
            }
            worths = next;
        }
        Ok(worths)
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
            let free = self.reaching_for_nothing(&candidates, settles)?;
            let price = |request: &Edge| {
                if free[request.to] { Price::FREE } else { Price::Infinite }
            };
            let holding = (self.safe.iter().zip(&candidates)).map(|(&id, &is_candidate)| {
                is_candidate && graph.worst_request(id, price) != Some(Price::Infinite)
            });
            let can_settle = |id| !graph.is_recipe_turn(id) && settles(id);
            let only_free = Pricing::EachBelow(Price::Finite(1));
            let worths = self.with_finishing(free_or_banned(holding), price, can_settle, only_free)?;
            let next: SafeSet = worths.into_iter().map(|worth| worth != Price::Infinite).collect();
            if next == candidates {
                return Ok(candidates);
            }
            candidates = next;
        }
    }

    /// The states within a turn from which it costs nothing to hand back in one of these, or to come to one that `settles`.
    fn reaching_for_nothing(
        &self,
        targets: &SafeSet,
        settles: impl Fn(StateId) -> bool,
    ) -> Halting<IdVec<StateId, bool>> {
        let graph = self.graph;
        let mut reaches: IdVec<StateId, bool> =
            graph.ids().map(|id| !graph.is_recipe_turn(id) && settles(id)).collect();
        let mut counts = Default::default();
        let mut open: Vec<_> = self
            .safe
            .iter()
            .zip(targets)
            .filter(|(_, is)| **is)
            .map(|(&id, _)| id)
            .chain(graph.ids().filter(|&id| reaches[id]))
            .collect();
        while let Some(id) = open.pop() {
            graph.rules.world.meter.tick(1 + self.reverse.into(id).len() as u64 / 4);
            for &(source, edge) in self.reverse.into(id) {
                let follows = match graph.chooser(source) {
                    Chooser::Customer => false,
                    Chooser::Controller => self.outlay(edge).price == 0,
                    Chooser::Plant => self.is_last_move(&mut counts, source),
                };
                if follows && !std::mem::replace(&mut reaches[source], true) {
                    open.push(source);
                }
            }
        }
        graph.rules.world.meter.check().map(|()| reaches)
    }
}
