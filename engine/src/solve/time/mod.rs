//! Schedules: what a controller's plays take, and the controller whose worst play ends soonest.
//!
//! A state together with its clock is all that the rest of a schedule depends on, so the least time is found by
//! dynamic programming over such pairs (Gromicho, van Hoorn, Saldanha-da-Gama and Timmer 2012). A beam of
//! doubling width over it is anytime, and a proof once nothing is dropped (Kuroiwa and Beck 2023).
//!
//! | Part | Modules |
//! |---|---|
//! | A given controller | `timetable`, `worst` |
//! | The game with clocks | `game`, `replies`, on the compact clocks of `dense` |
//! | What is left to do, as a bound and a guide | `workload` |
//! | The beam | `search`, a turn at a time by `turns`, as far as `beam` lets it reach |
//! | Recipes of plain operations on machines | `shop` |

mod beam;
mod dense;
mod game;
mod replies;
mod search;
mod shop;
mod timetable;
mod turns;
mod workload;
mod worst;

pub use timetable::TimedTurn;
pub use worst::WorstTime;

use super::{Guarantee, OnBetter, Optimized, Strategy, WorstCase, optimize};
use crate::Bounds;
use crate::meter::{Halt, Halting};
use crate::report::{ExactAmount, Objective};
use crate::semantics::{Rules, Timing};
use beam::{Beam, Reach};
use game::Game;
use replies::Breadth;
use search::{Attempt, Search};
use shop::{Script, ShopSolver};
use std::rc::Rc;

/// What a model with durations gets without the objective: so much work for each reply, within these limits.
const WORK_PER_REPLY: u64 = 40_000;
const LEAST_WORK: u64 = 1_500_000;
const MOST_WORK: u64 = 30_000_000;
/// A run that gains this part of the time or more earns the next ones so many times its work, within `MOST_WORK`.
const GREAT_GAIN: (u128, u64) = (10, 4);
/// The shop solver's first round, and its longest. A halt loses what the last one has found.
const SHOP_ROUNDS: (u64, u64) = (1_200_000, 8_000_000);
/// Enough to find out whether a model follows the shop's schedules at all.
const SHOP_TRIAL: u64 = 50_000;
/// A script leaves a choice only among branches that ask for the same task.
const SCRIPT_WIDTHS: [usize; 3] = [1, 8, 64];

/// How hard to look for a quicker controller.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hurry {
    /// For a sensible schedule. The work is fixed, so the result is the same everywhere.
    Briefly,
    UntilProved,
}

struct Scheduler {
    rules: Rc<Rules>,
    guarantee: Guarantee,
    game: Game,
    strategy: Strategy,
    upper: u128,
    lower: u128,
    /// While the model follows its schedules.
    shop: Option<ShopSolver>,
    on_better: OnBetter,
}

/// Looks for a quicker controller with a guarantee, given one that has it.
pub fn quicken(
    rules: &Rc<Rules>,
    known: &Strategy,
    guarantee: Guarantee,
    hurry: Hurry,
    first_effort: u64,
    on_better: &OnBetter,
) -> Optimized {
    let mut found = Optimized { strategy: None, lower_bound: Some(0), halt: None };
    if WorstCase::new(known, Objective::Time).value.is_none() {
        if hurry == Hurry::UntilProved {
            found = optimize(rules, known, guarantee, Objective::Time, first_effort, on_better);
            found.lower_bound = found.lower_bound.map(|_| 0);
        }
        if found.strategy.is_none() {
            return found;
        }
    }
    let mut scheduler = match Scheduler::new(
        rules,
        found.strategy.as_ref().unwrap_or(known).clone(),
        guarantee,
        on_better.clone(),
    ) {
        Ok(scheduler) => scheduler,
        Err(halt) => return Optimized { halt: Some(halt), ..found },
    };
    let halt = scheduler.solve_shop(hurry).and_then(|()| scheduler.widen(hurry)).err();
    rules.world.meter.set_bounds(None);
    Optimized { strategy: Some(scheduler.strategy), lower_bound: Some(scheduler.lower), halt }
}

impl Scheduler {
    /// The strategy's time must be bounded.
    fn new(
        rules: &Rc<Rules>,
        mut strategy: Strategy,
        guarantee: Guarantee,
        on_better: OnBetter,
    ) -> Halting<Self> {
        let mut timing = Timing::new(rules);
        strategy.time(rules, &mut timing)?;
        let upper = WorstTime::of(rules, &strategy)?.value.unwrap_or(u128::MAX);
        let mut game = Game::new(rules, timing, guarantee, upper);
        let lower = u128::from(game.first_bound()).saturating_mul(game.marks.unit).min(upper);
        Ok(Self { rules: rules.clone(), guarantee, game, strategy, upper, lower, shop: None, on_better })
    }

    /// Shows the bounds, and says whether they are still apart.
    fn is_open(&self, hurry: Hurry) -> bool {
        if hurry == Hurry::UntilProved {
            let [lower, upper] = [self.lower, self.upper].map(ExactAmount::scaled);
            self.rules.world.meter.set_bounds(Some(Bounds { lower, upper: Some(upper) }));
        }
        self.lower < self.upper
    }

    /// Takes what a run has found, and says whether that was a quicker controller.
    fn keep(&mut self, attempt: &mut Attempt) -> Halting<bool> {
        self.lower = self.lower.max(attempt.lower).min(self.upper);
        // A loop that takes no time is taken on trust by the search, and may have no way out.
        let is_sound = |found: &Strategy| self.guarantee < Guarantee::CanFinish || found.always_can_finish();
        let Some(found) = attempt.strategy.take().filter(is_sound) else { return Ok(false) };
        let time = WorstTime::of(&self.rules, &found)?.value.filter(|&time| time < self.upper);
        let Some(time) = time else { return Ok(false) };
        (self.upper, self.strategy) = (time, found);
        (self.on_better)(&self.strategy);
        Ok(true)
    }

    /// Gives the shop solver some work, and drops it unless the game lets its schedule be followed.
    fn run_shop(&mut self, work: u64) -> Halting<()> {
        let (rules, unit) = (self.rules.clone(), self.game.marks.unit);
        let scaled = |time| u128::from(time).saturating_mul(unit);
        let Some(mut shop) = self.shop.take() else { return Ok(()) };
        loop {
            let Script { cues, makespan } = shop.run(&rules.world.meter, work)?;
            self.lower = self.lower.max(scaled(shop.lower())).min(self.upper);
            for width in SCRIPT_WIDTHS {
                if scaled(makespan) < self.upper {
                    let reach = Reach { script: Some(&cues), ..Reach::new(Breadth::Few, width) };
                    let mut attempt = Search::run(&mut self.game, reach, self.upper, u64::MAX)?;
                    self.keep(&mut attempt)?;
                }
            }
            if self.upper <= scaled(makespan) {
                // Times that were rounded may keep the bounds apart after the shop's proof.
                self.shop = (shop.lower() < makespan).then_some(shop);
                return Ok(());
            } else if !shop.do_without_buffers(&rules.world.meter) {
                return Ok(());
            }
        }
    }

    /// Goes on for as long as the shop solver needs no help from the beams.
    fn solve_shop(&mut self, hurry: Hurry) -> Halting<()> {
        let world = &self.rules.world;
        if self.guarantee == Guarantee::CanFinish
            && world.plant.is_still_from(&world.start())
            && self.is_open(hurry)
        {
            self.shop = ShopSolver::new(&self.rules, &self.game.marks);
        }
        if self.shop.as_ref().is_some_and(ShopSolver::has_handling) {
            self.run_shop(SHOP_TRIAL)?;
        }
        let mut work = SHOP_ROUNDS.0;
        while self.is_open(hurry) {
            self.run_shop(work)?;
            if hurry == Hurry::Briefly || !self.shop.as_ref().is_some_and(ShopSolver::is_exact) {
                break;
            }
            work = (2 * work).min(SHOP_ROUNDS.1);
        }
        self.rules.world.meter.check()
    }

    /// With `Hurry::UntilProved`, an error says what kept the bounds apart.
    fn widen(&mut self, hurry: Hurry) -> Halting<()> {
        let rules = self.rules.clone();
        let meter = &rules.world.meter;
        let work = (WORK_PER_REPLY * self.strategy.all_choices().len() as u64).clamp(LEAST_WORK, MOST_WORK);
        let (mut deadline, latest) = match hurry {
            Hurry::Briefly => (meter.work() + work, meter.work() + MOST_WORK),
            Hurry::UntilProved => (u64::MAX, u64::MAX),
        };
        let parts =
            self.strategy.states.iter().map(|state| self.game.parts_under_way(state)).max().unwrap_or(0);
        let [few, more] = [Breadth::Few, Breadth::More].map(|breadth| Beam::over_short(breadth, parts));
        let (mut beams, mut few_are_all) = ([few, more, Beam::over_all(LEAST_WORK / 4)], false);
        while self.is_open(hurry)
            && meter.work() < deadline
            && !(self.shop.is_some() && hurry == Hurry::Briefly)
        {
            let few_are_done = beams[0].is_done;
            let is_wanted = |beam: &&mut Beam| match beam.reach.breadth {
                _ if beam.is_done => false,
                Breadth::Few => true,
                _ if hurry == Hurry::Briefly => false,
                Breadth::More => self.game.replies.are_picked(),
                Breadth::All => few_are_done || !few_are_all,
            };
            let Some(beam) = beams.iter_mut().filter(is_wanted).min_by_key(|beam| beam.usage()) else {
                return if hurry == Hurry::Briefly {
                    Ok(())
                } else {
                    Err(self.game.cut.unwrap_or(Halt::Work))
                };
            };
            let (before, reach, upper) = (meter.work(), beam.reach, self.upper);
            let mut attempt = Search::run(
                &mut self.game,
                reach,
                upper,
                deadline.min(before.saturating_add(beam.allowance)),
            )?;
            let has_gained = self.keep(&mut attempt)?;
            if reach.breadth == Breadth::Few {
                few_are_all = attempt.is_exact;
            }
            let spent = meter.work() - before;
            beam.advance(&attempt, has_gained, spent);
            if upper - self.upper >= upper / GREAT_GAIN.0 {
                deadline = deadline.max(meter.work() + GREAT_GAIN.1 * spent).min(latest);
            }
            if self.is_open(hurry) {
                self.run_shop(spent / 2)?;
            }
            if has_gained {
                beams.iter_mut().for_each(|beam| beam.learn(&reach));
            }
        }
        Ok(())
    }
}
