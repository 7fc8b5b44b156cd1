//! The least worst case, and a controller that has it.

use super::Region;
use super::region::extract;
use crate::arena::{Graph, Reverse, StateId};
use crate::meter::{Halt, Halting};
use crate::report::Objective;
use crate::solve::worst_case::STEP;
use crate::solve::{Level, Strategy, WorstCase};
use std::collections::BinaryHeap;

const FIRST_WORK: u64 = 2_000_000;
const UNREACHED: u128 = u128::MAX;
/// Values that have not settled after this many rounds may be climbing for ever.
const HOPEFUL_ROUNDS: usize = 24;

/// The way from each facility-turn state to a hand-back: its price, then its steps and actions as a tie-break.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Way {
    price: u128,
    effort: u64,
    edge: u32,
}

/// The priced game on the explored part of the arena.
struct Game<'a> {
    graph: &'a Graph,
    reverse: &'a Reverse,
    objective: Objective,
    /// Whether the unexplored rest is won for free, or lost.
    hopeful: bool,
    /// The recipe-turn states that the facility may hand back in.
    safe: Vec<StateId>,
    /// By step: its price, and its effort.
    prices: Vec<(u128, u64)>,
}

/// For each safe state, what it is worth to hand back there, or `UNREACHED` if that is not allowed.
type Worths = Vec<u128>;

impl<'a> Game<'a> {
    fn new(
        graph: &'a Graph,
        reverse: &'a Reverse,
        level: Level,
        objective: Objective,
        hopeful: bool,
    ) -> Halting<Self> {
        let world = &*graph.rules.world;
        let region = Region::with_reverse(graph, reverse, level, hopeful)?;
        let safe = graph.ids().filter(|&id| graph.is_recipe_turn(id) && region.contains(id)).collect();
        let steps =
            graph.ids().flat_map(|id| graph.edges(id)).filter_map(|edge| edge.step()).max().unwrap_or(0);
        let price = |step| if objective.counts_steps() { STEP } else { world.cost(step) };
        let prices = (0..=steps).map(|step| (price(step), 1 + world.calls(step).len() as u64)).collect();
        Ok(Self { graph, reverse, objective, hopeful, safe, prices })
    }

    /// Dijkstra's algorithm, backwards from the hand-backs. `reluctance` breaks ties between them.
    fn ways(&self, worths: &[u128], reluctance: &dyn Fn(StateId) -> u64) -> Halting<Vec<Way>> {
        let graph = self.graph;
        let mut ways = vec![Way { price: UNREACHED, effort: 0, edge: 0 }; graph.len()];
        let mut heap = BinaryHeap::new();
        let unexplored =
            graph.ids().filter(|&id| self.hopeful && !graph.node(id).closed && !graph.is_recipe_turn(id));
        for (id, price) in
            self.safe.iter().copied().zip(worths.iter().copied()).chain(unexplored.map(|id| (id, 0)))
        {
            if price != UNREACHED {
                ways[id as usize] = Way { price, effort: reluctance(id), edge: 0 };
                heap.push(std::cmp::Reverse((price, reluctance(id), id)));
            }
        }
        while let Some(std::cmp::Reverse((price, effort, id))) = heap.pop() {
            if (price, effort) != (ways[id as usize].price, ways[id as usize].effort) {
                continue;
            }
            if graph.rules.world.meter.tick(2 + self.reverse.into(id).len() as u64 / 4) {
                break;
            }
            for &(source, edge) in self.reverse.into(id) {
                let (own_price, own_effort) =
                    graph.edge(edge).step().map_or((0, 0), |step| self.prices[step as usize]);
                let way = Way { price: price.saturating_add(own_price), effort: effort + own_effort, edge };
                let known = &mut ways[source as usize];
                if (way.price, way.effort) < (known.price, known.effort) && !graph.is_recipe_turn(source) {
                    *known = way;
                    heap.push(std::cmp::Reverse((way.price, way.effort, source)));
                }
            }
        }
        graph.rules.world.meter.check().map(|()| ways)
    }

    /// For each safe state, the price of the way after the customer's worst request.
    fn worst_requests(&self, worths: &[u128]) -> Halting<Worths> {
        let ways = self.ways(worths, &|_| 0)?;
        let worst = |&id: &StateId| {
            self.graph.edges(id).iter().map(|edge| ways[edge.to as usize].price).max().unwrap_or(0)
        };
        Ok(self.safe.iter().map(worst).collect())
    }

    /// The optimum, `None` if it is unbounded, with the worths that a controller must steer by.
    fn solve(&self) -> Halting<Option<(u128, Worths)>> {
        if self.objective.is_total() { self.least_total() } else { self.least_per_task() }
    }

    fn least_total(&self) -> Halting<Option<(u128, Worths)>> {
        let mut worths = vec![0; self.safe.len()];
        for round in 0.. {
            if round == HOPEFUL_ROUNDS {
                let bounded = self.bounded()?;
                worths
                    .iter_mut()
                    .zip(bounded)
                    .filter(|(_, bounded)| !bounded)
                    .for_each(|(worth, _)| *worth = UNREACHED);
            }
            if worths[0] == UNREACHED {
                return Ok(None);
            }
            let next: Worths = self
                .worst_requests(&worths)?
                .into_iter()
                .zip(&worths)
                .map(|(new, &old)| new.max(old))
                .collect();
            if next == worths {
                break;
            }
            worths = next;
        }
        Ok(Some((worths[0], worths)))
    }

    /// The safe states from which the facility need pay only finitely often: a co-Büchi game.
    fn bounded(&self) -> Halting<Vec<bool>> {
        let graph = self.graph;
        let mut settled = vec![false; self.safe.len()];
        loop {
            // A reply is good if it reaches a settled state at any price, or a candidate for nothing.
            let at_any_price = self.ways(
                &settled.iter().map(|&is| if is { 0 } else { UNREACHED }).collect::<Worths>(),
                &|_| 0,
            )?;
            let mut candidates = vec![true; self.safe.len()];
            loop {
                let free = self.reached_for_nothing(&candidates)?;
                let is_good = |id: StateId| free[id as usize] || at_any_price[id as usize].price != UNREACHED;
                let holds = |(&id, &candidate): (&StateId, &bool)| {
                    candidate && graph.edges(id).iter().all(|edge| is_good(edge.to))
                };
                let next: Vec<_> = self.safe.iter().zip(&candidates).map(holds).collect();
                if next == candidates {
                    break;
                }
                candidates = next;
            }
            if candidates == settled {
                return Ok(settled);
            }
            settled = candidates;
        }
    }

    fn reached_for_nothing(&self, targets: &[bool]) -> Halting<Vec<bool>> {
        let graph = self.graph;
        let mut reached = vec![false; graph.len()];
        let mut open: Vec<_> =
            self.safe.iter().zip(targets).filter(|(_, is)| **is).map(|(&id, _)| id).collect();
        while let Some(id) = open.pop() {
            graph.rules.world.meter.tick(1 + self.reverse.into(id).len() as u64 / 4);
            for &(source, edge) in self.reverse.into(id) {
                let is_free = graph.edge(edge).step().is_none_or(|step| self.prices[step as usize].0 == 0);
                if is_free
                    && !graph.is_recipe_turn(source)
                    && !std::mem::replace(&mut reached[source as usize], true)
                {
                    open.push(source);
                }
            }
        }
        graph.rules.world.meter.check().map(|()| reached)
    }

    /// Bans the states whose dearest request costs the most, for as long as the first state survives that.
    fn least_per_task(&self) -> Halting<Option<(u128, Worths)>> {
        let mut worths = vec![0; self.safe.len()];
        let mut best: Option<(u128, Worths)> = None;
        loop {
            let worst = self.worst_requests(&worths)?;
            let bound = best.as_ref().map_or(UNREACHED, |best| best.0);
            let allowed =
                || worst.iter().zip(&worths).filter(|(_, worth)| **worth == 0).map(|(&worst, _)| worst);
            let dearest = allowed().max().unwrap_or(0);
            if dearest < bound {
                best = Some((dearest, worths.clone()));
            }
            let bound = bound.min(dearest);
            worths
                .iter_mut()
                .zip(worst)
                .filter(|(_, worst)| *worst >= bound)
                .for_each(|(worth, _)| *worth = UNREACHED);
            if worths[0] == UNREACHED {
                return Ok(best);
            }
        }
    }

    /// An optimal controller, and of those, if it can be found, one that leaves the recipe a way to finish.
    fn strategy(&self, worths: &[u128]) -> Halting<Strategy> {
        let steered = |reluctance: &dyn Fn(StateId) -> u64| {
            let ways = self.ways(worths, reluctance)?;
            extract(self.graph, false, |id| Some(*self.graph.edge(ways[id as usize].edge)))
        };
        let plain = steered(&|_| 0)?;
        if !plain.finishing().contains(&false) {
            return Ok(plain);
        }
        let finishing = Region::with_reverse(self.graph, self.reverse, Level::CanFinish, false)?;
        let eager = steered(&|id| u64::from(finishing.rank(id).unwrap_or(u32::MAX)) << 24)?;
        Ok(if eager.finishing().contains(&false) { plain } else { eager })
    }
}

/// What `optimize` came to.
pub struct Optimized {
    /// `None` if the known controller is as good as any found.
    pub strategy: Option<Strategy>,
    /// What kept it from proving that no controller is better.
    pub halt: Option<Halt>,
}

/// Looks for the best controller of a level, given one that has it.
pub fn optimize(mut graph: Graph, known: &Strategy, level: Level, objective: Objective) -> Optimized {
    let mut upper = WorstCase::new(known, &known.components(), objective).value.unwrap_or(UNREACHED);
    let mut strategy = None;
    let mut improve = || {
        let mut work = FIRST_WORK;
        loop {
            let explored = graph.explore(work);
            if explored != Err(Halt::States) {
                explored?;
            }
            let reverse = graph.reverse();
            let sure = Game::new(&graph, &reverse, level, objective, false)?;
            let found = if sure.safe.first() == Some(&0) { sure.solve()? } else { None };
            if let Some((value, worths)) = found.filter(|(value, _)| *value < upper) {
                strategy = Some(sure.strategy(&worths)?);
                upper = value;
            }
            if graph.is_complete() {
                return Ok(());
            }
            let hopeful = Game::new(&graph, &reverse, level, objective, true)?;
            if hopeful.safe.first() == Some(&0) && hopeful.solve()?.is_none_or(|(lower, _)| lower >= upper) {
                return Ok(());
            }
            explored?;
            if graph.is_exhausted() {
                return Err(graph.cut.unwrap_or(Halt::States));
            }
            work = work.saturating_mul(4);
        }
    };
    let halt = improve().err();
    Optimized { strategy, halt }
}
