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
//! | The beam | `search`, a turn at a time by `turns` |

mod dense;
mod game;
mod replies;
mod search;
mod timetable;
mod turns;
mod workload;
mod worst;

pub use timetable::TimedTurn;
pub use worst::{Taken, WorstTime};

use super::{Guarantee, Optimized, Strategy, WorstCase, optimize};
use crate::Bounds;
use crate::meter::{Halt, Halting};
use crate::report::{ExactAmount, Objective};
use crate::semantics::{Rules, Timing};
use game::Game;
use replies::Breadth;
use search::{Attempt, Search};
use std::rc::Rc;

/// What a model with durations gets without the objective: so much work for each reply, within these limits.
const WORK_PER_REPLY: u64 = 60_000;
const LEAST_WORK: u64 = 2_000_000;
const MOST_WORK: u64 = 30_000_000;
/// While the beam over few replies still widens, it gets this many times the work of the one over all.
const SHARE_OF_FEW: u64 = 4;

/// How hard to look for a quicker controller.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hurry {
    /// For a sensible schedule. The work is fixed, so the result is the same everywhere.
    Briefly,
    UntilProved,
}

/// One of the two beams.
struct Beam {
    breadth: Breadth,
    width: usize,
    /// The work for its next run.
    allowance: u64,
    spent: u64,
    /// Whether a wider one would do the same.
    is_done: bool,
    /// Whether the other does its work for now.
    is_idle: bool,
}

struct Scheduler {
    rules: Rc<Rules>,
    guarantee: Guarantee,
    game: Game,
    beams: [Beam; 2],
    strategy: Strategy,
    upper: u128,
    lower: u128,
}

/// Looks for a quicker controller with a guarantee, given one that has it.
pub fn quicken(
    rules: &Rc<Rules>,
    known: &Strategy,
    guarantee: Guarantee,
    hurry: Hurry,
    first_effort: u64,
) -> Optimized {
    let mut found = Optimized { strategy: None, lower_bound: Some(0), halt: None };
    if WorstCase::new(known, Objective::Time).value.is_none() {
        if hurry == Hurry::UntilProved {
            found = optimize(rules, known, guarantee, Objective::Time, first_effort);
            found.lower_bound = found.lower_bound.map(|_| 0);
        }
        if found.strategy.is_none() {
            return found;
        }
    }
    let mut scheduler =
        match Scheduler::new(rules, found.strategy.as_ref().unwrap_or(known).clone(), guarantee) {
            Ok(scheduler) => scheduler,
            Err(halt) => return Optimized { halt: Some(halt), ..found },
        };
    let halt = scheduler.widen(hurry).err();
    rules.world.meter.set_bounds(None);
    Optimized { strategy: Some(scheduler.strategy), lower_bound: Some(scheduler.lower), halt }
}

impl Scheduler {
    /// The strategy's time must be bounded.
    fn new(rules: &Rc<Rules>, mut strategy: Strategy, guarantee: Guarantee) -> Halting<Self> {
        let mut timing = Timing::new(rules);
        strategy.time(rules, &mut timing)?;
        let upper = WorstTime::of(rules, &strategy)?.value.unwrap_or(u128::MAX);
        let beam = |breadth, allowance| Beam {
            breadth,
            width: 1,
            allowance,
            spent: 0,
            is_done: false,
            is_idle: false,
        };
        Ok(Self {
            rules: rules.clone(),
            guarantee,
            game: Game::new(rules, timing, guarantee, upper),
            beams: [beam(Breadth::Few, u64::MAX), beam(Breadth::All, LEAST_WORK / 4)],
            strategy,
            upper,
            lower: 0,
        })
    }

    /// With `Hurry::UntilProved`, an error says what kept the bounds apart.
    fn widen(&mut self, hurry: Hurry) -> Halting<()> {
        let rules = self.rules.clone();
        let meter = &rules.world.meter;
        let work = (WORK_PER_REPLY * self.strategy.all_choices().len() as u64).clamp(LEAST_WORK, MOST_WORK);
        let deadline = if hurry == Hurry::Briefly { meter.work() + work } else { u64::MAX };
        while self.lower < self.upper {
            if hurry == Hurry::UntilProved {
                let [lower, upper] = [self.lower, self.upper].map(ExactAmount::scaled);
                meter.set_bounds(Some(Bounds { lower, upper: Some(upper) }));
            }
            let [few, all] = &self.beams;
            let at = match hurry {
                Hurry::Briefly if few.is_done || meter.work() >= deadline => break,
                Hurry::Briefly => 0,
                _ if few.is_done && all.is_done => return Err(self.game.cut.unwrap_or(Halt::Work)),
                _ => usize::from(
                    few.is_done
                        || (!all.is_done
                            && !all.is_idle
                            && SHARE_OF_FEW * (all.spent + all.allowance) < few.spent),
                ),
            };
            self.run(at, deadline)?;
        }
        Ok(())
    }

    fn run(&mut self, at: usize, deadline: u64) -> Halting<()> {
        let (meter, beam) = (&self.rules.world.meter, &mut self.beams[at]);
        let before = meter.work();
        let deadline = deadline.min(before.saturating_add(beam.allowance));
        let Attempt { strategy, lower, has_dropped, is_late, is_exact } =
            Search::run(&mut self.game, beam.breadth, beam.width, self.upper, deadline)?;
        beam.spent += meter.work() - before;
        if is_late {
            beam.allowance = beam.allowance.saturating_mul(2);
        } else if has_dropped {
            beam.width = beam.width.saturating_mul(2);
        }
        self.lower = self.lower.max(lower).min(self.upper);
        // A loop that takes no time is taken on trust by the search, and may have no way out.
        let is_sound = |found: &Strategy| self.guarantee < Guarantee::CanFinish || found.always_can_finish();
        let timed = match strategy.filter(is_sound) {
            Some(found) => WorstTime::of(&self.rules, &found)?.value.map(|time| (time, found)),
            None => None,
        };
        match timed.filter(|(time, _)| *time < self.upper) {
            Some(better) => (self.upper, self.strategy) = better,
            None => beam.is_done = !is_late && !has_dropped,
        }
        // Where the few replies are all that there are, one beam does for both.
        if beam.breadth == Breadth::Few {
            self.beams[1].is_idle = is_exact;
        }
        Ok(())
    }
}
