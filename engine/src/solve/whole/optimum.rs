//! The least worst case, and a controller that has it.

use super::Region;
use super::region::extract;
use crate::arena::{Edge, Graph, Reverse, StateId};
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
    level: Level,
    /// Whether the unexplored rest is won for free, or lost.
    hopeful: bool,
    /// The recipe-turn states that the facility may hand back in.
    safe: Vec<StateId>,
    /// By step: its price, and its effort.
    prices: Vec<(u128, u64)>,
}

/// For each safe state, what it is worth to hand back there, or `UNREACHED` if that is not allowed.
type Worths = Vec<u128>;

/// A safe state's cheapest way to the recipe's end, if the customer goes along.
#[derive(Clone)]
struct Finish {
    /// What the state is worth, given that it must keep this way open.
    worth: u128,
    /// The request and the reply that the way begins with. Empty where it has ended.
    first_turn: Vec<Edge>,
}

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
        Ok(Self { graph, reverse, objective, level, hopeful, safe, prices })
    }

    /// Dijkstra's algorithm, backwards from the hand-backs.
    fn ways(&self, worths: &[u128]) -> Halting<Vec<Way>> {
        let graph = self.graph;
        let mut ways = vec![Way { price: UNREACHED, effort: 0, edge: 0 }; graph.len()];
        let mut heap = BinaryHeap::new();
        let unexplored =
            graph.ids().filter(|&id| self.hopeful && !graph.node(id).closed && !graph.is_recipe_turn(id));
        for (id, price) in
            self.safe.iter().copied().zip(worths.iter().copied()).chain(unexplored.map(|id| (id, 0)))
        {
            if price != UNREACHED {
                ways[id as usize] = Way { price, effort: 0, edge: 0 };
                heap.push(std::cmp::Reverse((price, 0, id)));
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
        let ways = self.ways(worths)?;
        let worst = |&id: &StateId| {
            self.graph.edges(id).iter().map(|edge| ways[edge.to as usize].price).max().unwrap_or(0)
        };
        Ok(self.safe.iter().map(worst).collect())
    }

    /// Dijkstra's algorithm, backwards from the recipe's end through requests as well as replies. No state
    /// is worth less than its floor. With a `cap`, each reply is priced by itself and must stay below it.
    fn finishes(
        &self,
        floors: &[u128],
        is_through: impl Fn(StateId) -> bool,
        cap: Option<u128>,
    ) -> Halting<Vec<Option<Finish>>> {
        let graph = self.graph;
        let mut finishes = vec![None; self.safe.len()];
        let mut ways = vec![Way { price: UNREACHED, effort: 0, edge: 0 }; graph.len()];
        let mut heap = BinaryHeap::new();
        let carried = |worth| if cap.is_some() { 0 } else { worth };
        for id in graph.ids() {
            let is_unexplored = self.hopeful && !graph.node(id).closed;
            let price = match self.safe.binary_search(&id) {
                Ok(at) if floors[at] != UNREACHED && (is_unexplored || is_through(id)) => {
                    finishes[at] = Some(Finish { worth: floors[at], first_turn: Vec::new() });
                    carried(floors[at])
                }
                Err(_) if is_unexplored && !graph.is_recipe_turn(id) => 0,
                _ => continue,
            };
            ways[id as usize].price = price;
            heap.push(std::cmp::Reverse((price, 0, id)));
        }
        while let Some(std::cmp::Reverse((price, effort, id))) = heap.pop() {
            if (price, effort) != (ways[id as usize].price, ways[id as usize].effort) {
                continue;
            }
            if graph.rules.world.meter.tick(2 + self.reverse.into(id).len() as u64 / 4) {
                break;
            }
            for &(source, edge) in self.reverse.into(id) {
                let way = if graph.is_recipe_turn(source) {
                    let Ok(at) = self.safe.binary_search(&source) else { continue };
                    if floors[at] == UNREACHED || finishes[at].is_some() {
                        continue;
                    }
                    let worth = floors[at].max(price);
                    let goes_on = |edge: &Edge| !graph.is_recipe_turn(edge.to) && !self.hopeful;
                    let first_turn = std::iter::successors(Some(*graph.edge(edge)), |edge| {
                        goes_on(edge).then(|| *graph.edge(ways[edge.to as usize].edge))
                    });
                    finishes[at] = Some(Finish { worth, first_turn: first_turn.collect() });
                    Way { price: carried(worth), effort: 0, edge }
                } else {
                    let (own_price, own_effort) =
                        graph.edge(edge).step().map_or((0, 0), |step| self.prices[step as usize]);
                    Way { price: price.saturating_add(own_price), effort: effort + own_effort, edge }
                };
                let known = &mut ways[source as usize];
                let is_allowed = graph.is_recipe_turn(source) || cap.is_none_or(|cap| way.price < cap);
                if is_allowed && (way.price, way.effort) < (known.price, known.effort) {
                    *known = way;
                    heap.push(std::cmp::Reverse((way.price, way.effort, source)));
                }
            }
        }
        graph.rules.world.meter.check().map(|()| finishes)
    }

    /// `floors`, raised to what keeping a way to finish costs, if the level asks for one.
    fn with_finishing(
        &self,
        floors: Worths,
        is_through: impl Fn(StateId) -> bool,
        cap: Option<u128>,
    ) -> Halting<Worths> {
        if self.level < Level::CanFinish {
            return Ok(floors);
        }
        let finishes = self.finishes(&floors, |id| self.graph.node(id).is_final || is_through(id), cap)?;
        Ok(finishes.into_iter().map(|finish| finish.map_or(UNREACHED, |finish| finish.worth)).collect())
    }

    /// For each safe state, the least that it can be worth while the others are worth this much.
    fn demands(&self, worths: &[u128], cap: Option<u128>) -> Halting<Worths> {
        let floors = self.worst_requests(worths)?.into_iter().zip(worths).map(|(new, &old)| new.max(old));
        self.with_finishing(floors.collect(), |_| false, cap)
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
            let next = self.demands(&worths, None)?;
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
            let at_any_price = self.ways(&free_or_banned(&settled))?;
            let mut candidates = vec![true; self.safe.len()];
            loop {
                let free = self.reached_for_nothing(&candidates)?;
                let is_good = |id: StateId| free[id as usize] || at_any_price[id as usize].price != UNREACHED;
                let holds = |(&id, &candidate): (&StateId, &bool)| {
                    candidate && graph.edges(id).iter().all(|edge| is_good(edge.to))
                };
                let holding: Vec<_> = self.safe.iter().zip(&candidates).map(holds).collect();
                let may_settle =
                    |id| graph.edges(id).iter().any(|edge| at_any_price[edge.to as usize].price != UNREACHED);
                let finishing = self.with_finishing(free_or_banned(&holding), may_settle, Some(1))?;
                let next: Vec<_> = finishing.into_iter().map(|worth| worth != UNREACHED).collect();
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
            let bound = best.as_ref().map_or(UNREACHED, |best| best.0);
            let demands = self.demands(&worths, Some(bound))?;
            let allowed = demands.iter().zip(&worths).filter(|(_, worth)| **worth == 0);
            let dearest = allowed.map(|(&demand, _)| demand).max().unwrap_or(0);
            if dearest < bound {
                best = Some((dearest, worths.clone()));
                // A lower bound may call for other ways to finish, so nothing is banned by these.
                continue;
            }
            worths = free_or_banned(&demands.iter().map(|&demand| demand < bound).collect::<Vec<_>>());
            if worths[0] == UNREACHED {
                return Ok(best);
            }
        }
    }

    /// A controller whose worst case is `value`. It takes the cheapest replies, unless that leaves the
    /// recipe no way to finish: then each state answers one request by its way to the end.
    fn strategy(&self, value: u128, worths: &[u128]) -> Halting<Strategy> {
        let graph = self.graph;
        let ways = self.ways(worths)?;
        let cheapest = |request: &Edge| graph.reply(request, |id| Some(*graph.edge(ways[id as usize].edge)));
        let plain = extract(graph, false, |_, request| cheapest(request))?;
        if self.level < Level::CanFinish || !plain.finishing().contains(&false) {
            return Ok(plain);
        }
        let cap = (!self.objective.is_total()).then(|| value.saturating_add(1));
        let finishes = self.finishes(worths, |id| graph.node(id).is_final, cap)?;
        extract(graph, false, |id, request| {
            let finish = self.safe.binary_search(&id).ok().and_then(|at| finishes[at].as_ref());
            match finish.and_then(|finish| finish.first_turn.split_first()) {
                Some((first, reply)) if first == request => reply.to_vec(),
                _ => cheapest(request),
            }
        })
    }
}

fn free_or_banned(allowed: &[bool]) -> Worths {
    allowed.iter().map(|&is| if is { 0 } else { UNREACHED }).collect()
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
                strategy = Some(sure.strategy(value, &worths)?);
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
