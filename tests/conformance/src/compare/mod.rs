//! Asks the engine everything about a model, and holds each answer against the naive solver's.

mod answers;
mod bisimulation;
mod bounds;
mod limited;
mod plays;
mod replay;
mod schedules;
mod strategy;
#[cfg(test)]
mod tests;
mod time;
mod told;
mod trail;

pub use answers::Answers;

use crate::naive::ast::UNIT;
use crate::naive::time::Timing;
use crate::naive::{self, Rules};
use anyhow::{Context, Result, anyhow, bail, ensure};
use cellwright_engine::playground::Session;
use cellwright_engine::report::{Amount, Objective, SolveReport, Verdict};
use cellwright_engine::{Budget, Controller, Diagnostic, Flow, Model, Source};
use replay::Replayed;
use std::cell::{Cell, RefCell};
use std::collections::btree_map::{BTreeMap, Entry};
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

pub const OBJECTIVES: [(&str, Objective); 4] = [
    ("steps", Objective::Steps),
    ("cost", Objective::Cost),
    ("task-steps", Objective::TaskSteps),
    ("task-cost", Objective::TaskCost),
];

/// Far beyond what any model needs that the naive solver can do. It turns a hang into a failure.
const MOST_MOVES: u64 = 20_000_000;

/// The naive solver's answers, with all of which the engine agrees.
pub struct Agreement {
    pub answers: Answers,
    /// Whether the engine ever left its least time unproved, with no limit in the way.
    pub leaves_time_open: bool,
}

/// An error that is a [`naive::GaveUp`] is no
/// disagreement. The outermost context of any other names the question.
pub fn compare(text: &str, allowance: usize) -> Result<Agreement> {
    let model = checked(text).context("check")?;
    let naive_model = naive::read(text).context("the naive reader")?;
    let rules = Rules::new(&naive_model, allowance);
    let answers = Answers::of(&rules)?;
    rules.allow(allowance.saturating_mul(20));
    let (timing, (replayed, leaves_time_open)) = (Timing::new(&rules), Default::default());
    let comparison =
        Comparison { model: &model, rules: &rules, timing, answers: &answers, replayed, leaves_time_open };
    comparison.run()?;
    let leaves_time_open = comparison.leaves_time_open.get();
    Ok(Agreement { answers, leaves_time_open })
}

fn checked(text: &str) -> Result<Model> {
    let checked = cellwright_engine::check(&[Source::new("model.cw", text)], None);
    checked.model.ok_or_else(|| anyhow!("{:#?}", checked.diagnostics))
}

struct Comparison<'a> {
    model: &'a Model,
    rules: &'a Rules<'a>,
    timing: Timing<'a>,
    answers: &'a Answers,
    /// By the controller's JSON.
    replayed: RefCell<BTreeMap<String, Replayed>>,
    leaves_time_open: Cell<bool>,
}

impl Comparison<'_> {
    fn run(&self) -> Result<()> {
        ask("verify", || self.verify())?;
        ask("arena", || self.arena())?;
        for effort in EFFORTS {
            ask(&format!("solve, first effort {effort:?}"), || self.solve(effort))?;
            // The page's frames do not tell what the plant did.
            if !self.answers.realizable && !self.answers.has_plant {
                ask(&format!("the customer's strategy, first effort {effort:?}"), || self.strategy(effort))?;
            }
            for (&(name, objective), &least) in OBJECTIVES.iter().zip(&self.answers.optima) {
                ask(&format!("optimize {name}, first effort {effort:?}"), || {
                    self.optimize(effort, objective, least)
                })?;
            }
            if self.answers.realizable && self.rules.model.has_durations {
                ask(&format!("optimize time, first effort {effort:?}"), || self.optimize_time(effort))?;
            }
        }
        ask("optimize time, stopped early", || self.stop_optimizing_time())?;
        for (&(name, objective), &least) in OBJECTIVES.iter().zip(&self.answers.optima) {
            ask(&format!("the bounds on {name}"), || self.bounds(objective, least))?;
        }
        ask("under tight limits", || self.under_tight_limits())
    }

    fn verify(&self) -> Result<()> {
        let report = self.model.verify(budget(None)).map_err(fault)?;
        same("the number of properties", report.answers.len(), self.answers.properties.len())?;
        for (answer, (name, holds)) in report.answers.iter().zip(&self.answers.properties) {
            same("a property", (&answer.name, answer.holds), (name, Some(*holds)))?;
            if let Some(play) = &answer.play {
                plays::follow(self.rules, play).with_context(|| format!("the play of property {name}"))?;
            }
        }
        Ok(())
    }

    fn arena(&self) -> Result<()> {
        let arena = self.model.arena(budget(None)).map_err(fault)?;
        same("complete", arena.report().complete, true)?;
        bisimulation::check(self.rules, &arena)
    }

    fn solve(&self, effort: Option<u64>) -> Result<()> {
        let solution = self.model.solve(None, budget(effort)).map_err(fault)?;
        let report = solution.report();
        self.verdict(report)?;
        if !self.answers.realizable {
            return plays::check_refusal(self.rules, report.explanation.as_ref().context("no explanation")?);
        }
        let controller = solution.controller().context("no controller")?;
        let can_finish = self.replay(&controller, report)?.can_finish;
        ensure!(can_finish || !self.answers.can_finish, "the controller leaves no way to finish");
        Ok(())
    }

    fn strategy(&self, effort: Option<u64>) -> Result<()> {
        strategy::check(self.rules, &mut Session::solve(self.model, None, budget(effort)).map_err(fault)?)
    }

    fn optimize(&self, effort: Option<u64>, objective: Objective, least: Option<i64>) -> Result<()> {
        let solution = self.model.solve(Some(objective), budget(effort)).map_err(fault)?;
        let report = solution.report();
        self.verdict(report)?;
        let optimum = report.optimum.as_ref().context("no optimum")?;
        same("the optimum", (optimum.worst_case.map(thousandths), optimum.optimal), (least, true))?;
        plays::check_worst(self.rules, optimum).context("the worst play")?;

        let controller = solution.controller().context("no controller")?;
        let replayed = self.replay(&controller, report)?;
        same("the controller's own worst case", replayed.worst_case(objective), least)?;
        ensure!(replayed.can_finish || !self.answers.can_finish, "the optimum takes away the way to finish");
        Ok(())
    }

    fn verdict(&self, report: &SolveReport) -> Result<()> {
        let Answers { realizable, stuck_free, can_finish, .. } = *self.answers;
        same(
            "the verdict",
            report.verdict,
            if realizable { Verdict::Realizable } else { Verdict::Unrealizable },
        )?;
        same("stuck_free", report.stuck_free, realizable.then_some(stuck_free))?;
        same("can_finish", report.can_finish, realizable.then_some(can_finish))?;
        ensure!(
            !realizable || can_finish || !report.warnings.is_empty(),
            "a guarantee fails without a warning"
        );
        for warning in &report.warnings {
            plays::follow(self.rules, &warning.play).context("a warning's play")?;
        }
        Ok(())
    }

    /// Checks what every controller owes, after it is saved and loaded too.
    fn replay(&self, controller: &Controller, report: &SolveReport) -> Result<Replayed> {
        // Several objectives and efforts often give the very same controller.
        let replayed = match self.replayed.borrow_mut().entry(controller.to_json()) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                let replayed = replay::run(self.rules, controller).context("the controller")?;
                let loaded = Controller::from_json(new.key()).context("loading the saved controller")?;
                let again = replay::run(self.rules, &loaded).context("the loaded controller")?;
                ensure!(again == replayed, "saving and loading turns {replayed:?} into {again:?}");
                self.schedules([controller, &loaded], report)?;
                *new.insert(replayed)
            }
        };
        ensure!(replayed.stuck_free || report.stuck_free != Some(true), "the controller jams the recipe");
        let summary = report.controller.as_ref().context("no summary of the controller")?;
        let claimed = [summary.steps, summary.cost, Some(summary.task_steps), Some(summary.task_cost)];
        same("the controller's worst cases", claimed.map(|it| it.map(thousandths)), replayed.worst_cases)?;
        if let Some(time) = summary.time {
            same("whether the controller's time is bounded", time.is_some(), replayed.has_bounded_time)?;
        }
        Ok(replayed)
    }
}

/// With the least effort, the engine turns to its other methods at once.
const EFFORTS: [Option<u64>; 2] = [None, Some(1)];

fn budget(first_effort: Option<u64>) -> Budget {
    first_effort
        .map_or_else(Budget::default, |effort| Budget::default().with_first_effort(effort))
        .with_hook(|progress| if progress.moves > MOST_MOVES { Flow::Cancel } else { Flow::Continue })
}

/// Treats a panic as one more wrong answer, so that it can be shrunk.
fn ask(question: &str, check: impl FnOnce() -> Result<()>) -> Result<()> {
    let outcome = catch_unwind(AssertUnwindSafe(check)).unwrap_or_else(|panic| {
        let text =
            panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        bail!("panic: {}", text.unwrap_or("no message"))
    });
    outcome.with_context(|| question.to_owned())
}

fn fault(diagnostic: impl AsRef<Diagnostic>) -> anyhow::Error {
    anyhow!("the engine reports a fault: {}", diagnostic.as_ref().message)
}

fn same<T: PartialEq + Debug>(what: &str, engine: T, naive: T) -> Result<()> {
    ensure!(engine == naive, "{what}: the engine says {engine:?}, the naive solver {naive:?}");
    Ok(())
}

fn thousandths(amount: impl Into<Amount>) -> i64 {
    (amount.into().0 * UNIT as f64).round() as i64
}
