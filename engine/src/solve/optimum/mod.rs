//! The least worst case, and a controller that has it, from bounds that close in on it.
//!
//! With the unexplored rest lost, the priced game's value is that of a real controller, so it bounds the
//! optimum from above. With each unexplored state worth its floor, it bounds it from below. The arena grows
//! until they meet. *Where* it grows decides only how soon, so the bounds rest on `floors` alone.
//!
//! | Part | Modules |
//! |---|---|
//! | What a state is worth at least | `floors`, from `named`, `abstraction` and the relaxation's landmarks |
//! | Where to grow, for the lower bound | `frontier`, by `best_first`, with stubborn sets on `trial` |
//! | Where to grow, for the upper bound | `dives`, by the same |

mod abstraction;
mod best_first;
mod dives;
mod floors;
mod frontier;
mod named;
mod trial;

use super::whole::{Price, PricedGame, Tariff};
use super::{Guarantee, Strategy, Unexplored, WorstCase};
use crate::Bounds;
use crate::arena::StateId;
use crate::ids::IdSlice;
use crate::meter::{Halt, Halting};
use crate::report::{ExactAmount, Objective};
use crate::semantics::{Order, Rules, Scope, StepId};
use abstraction::Abstractions;
use dives::Dives;
use frontier::Frontier;
use std::rc::Rc;

/// Growing the arena gets this many times the work that solving it last took.
const GROWTH_PER_SOLUTION: u64 = 5;
/// The most work for projections in one round. One that is still not listed by then seldom ever is.
const MOST_FOR_ABSTRACTIONS: u64 = 400_000;

/// Is shown each strategy that is better than all before it, as soon as it is found.
pub type OnBetter = Rc<dyn Fn(&Strategy)>;

/// What `optimize` came to.
pub struct Optimized {
    /// `None` if the known controller is as good as any found.
    pub strategy: Option<Strategy>,
    /// `None` if every controller's worst case is unbounded.
    pub lower_bound: Option<u128>,
    /// What kept it from proving that no controller is better.
    pub halt: Option<Halt>,
}

/// What is asked for.
#[derive(Clone, Copy)]
struct Aim {
    objective: Objective,
    guarantee: Guarantee,
}

impl Aim {
    /// The fewest steps among which the optimum is still found.
    fn scope(self) -> Scope {
        match (self.objective.counts_steps(), self.objective.is_total()) {
            (true, _) => Scope::WIDE,
            (false, true) => Scope { order: Order::WithinPlay, ..Scope::GAME },
            (false, false) => Scope { order: Order::WithinTurn, ..Scope::GAME },
        }
    }

    fn tariff<'a>(self, price: &'a dyn Fn(StepId) -> u128, floors: &'a IdSlice<StateId, u128>) -> Tariff<'a> {
        Tariff { objective: self.objective, guarantee: self.guarantee, price, floors }
    }
}

struct Optimizer {
    rules: Rc<Rules>,
    aim: Aim,
    frontier: Frontier,
    lower: Price,
    upper: Price,
    strategy: Option<Strategy>,
    on_better: OnBetter,
}

/// Looks for the best controller with a guarantee, given one that has it.
pub fn optimize(
    rules: &Rc<Rules>,
    known: &Strategy,
    guarantee: Guarantee,
    objective: Objective,
    first_effort: u64,
    on_better: &OnBetter,
) -> Optimized {
    let aim = Aim { objective, guarantee };
    let mut optimizer = Optimizer {
        rules: rules.clone(),
        aim,
        frontier: Frontier::new(rules, aim),
        lower: Price::FREE,
        upper: WorstCase::new(known, objective).value.map_or(Price::Infinite, Price::Finite),
        strategy: None,
        on_better: on_better.clone(),
    };
    let halt = optimizer.close_in(first_effort / 4 + 1).err();
    rules.world.meter.set_bounds(None);
    Optimized {
        strategy: optimizer.strategy,
        lower_bound: optimizer.lower.min(optimizer.upper).finite(),
        halt,
    }
}

impl Optimizer {
    fn close_in(&mut self, mut work: u64) -> Halting<()> {
        let rules = self.rules.clone();
        let meter = &rules.world.meter;
        let (mut dives, mut abstractions) = (Dives::default(), Abstractions::new(self.aim));
        self.raise(Price::FREE);
        meter.check()?;
        let mut grown = self.frontier.begin(work);
        loop {
            // The states that fitted are still worth solving.
            if grown != Err(Halt::States) {
                grown?;
            }
            let before = meter.work();
            self.solve()?;
            // Of time, the sum that stands in for it can only tell whether it is bounded.
            if self.lower >= self.upper || (self.aim.objective == Objective::Time && self.strategy.is_some())
            {
                return Ok(());
            }
            grown?;
            if self.frontier.graph.is_exhausted() {
                return Err(self.frontier.graph.cut.unwrap_or(Halt::States));
            }
            work = (work + work / 4 + 1).max(GROWTH_PER_SOLUTION * (meter.work() - before));
            while let Some(abstraction) = abstractions.next(&rules, (work / 5).min(MOST_FOR_ABSTRACTIONS))? {
                self.raise(abstraction.optimum);
                if self.lower >= self.upper {
                    return Ok(());
                }
                self.frontier.consider(abstraction)?;
            }
            // The first dives gain the most, and nothing until they are all done.
            let share = if dives.has_finished_a_draft() { work / 2 } else { 2 * work };
            grown = (dives.go_on(&mut self.frontier, self.upper, share))
                .and_then(|()| self.frontier.press(self.upper, work));
        }
    }

    /// Moves both bounds as far as the explored arena allows.
    fn solve(&mut self) -> Halting<()> {
        let Frontier { graph, floors, .. } = &self.frontier;
        let reverse = graph.reverse();
        let price = |step| self.aim.objective.price(&graph.rules.world, step);
        let tariff = self.aim.tariff(&price, floors);

        let sure = PricedGame::new(graph, &reverse, tariff, Unexplored::Lost)?;
        let (found, ceilings) = sure.solve()?;
        if let Some(found) = found.filter(|found| Price::Finite(found.value) < self.upper) {
            (self.on_better)(self.strategy.insert(sure.strategy(&found)?));
            self.upper = Price::Finite(found.value);
        }
        let (least, values) = PricedGame::new(graph, &reverse, tariff, Unexplored::Won)?.solve()?;
        self.frontier.learn(&values, ceilings);
        self.raise(least.map_or(Price::Infinite, |least| Price::Finite(least.value)));
        Ok(())
    }

    fn raise(&mut self, lower: Price) {
        self.lower = self.lower.max(lower);
        let amount = |price: Price| price.finite().map(ExactAmount::scaled);
        let bounds =
            amount(self.lower.min(self.upper)).map(|lower| Bounds { lower, upper: amount(self.upper) });
        self.rules.world.meter.set_bounds(bounds.filter(|_| self.aim.objective != Objective::Time));
    }
}
