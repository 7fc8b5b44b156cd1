//! Asks the engine everything about a model, and holds each answer against the naive solver's.

mod plays;
mod replay;
mod strategy;
mod trail;

use crate::naive::ast::UNIT;
use crate::naive::{self, Arena, Game, GaveUp, Guarantee, Rules};
use anyhow::{Context, Result, anyhow, bail, ensure};
use cellwright_engine::playground::Session;
use cellwright_engine::report::{Amount, Objective, SolveReport, Verdict};
use cellwright_engine::{Budget, Controller, Diagnostic, Flow, Model, Source};
use serde_json::{Value, json};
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

/// What the naive solver says.
#[derive(Debug)]
pub struct Answers {
    pub realizable: bool,
    pub stuck_free: bool,
    pub can_finish: bool,
    /// In the order of `OBJECTIVES`, in thousandths. Empty unless the recipe is realizable.
    pub optima: Vec<Option<i64>>,
    pub properties: Vec<(String, bool)>,
}

impl Answers {
    pub fn of(rules: &Rules) -> Result<Self, GaveUp> {
        let arena = Arena::build(rules)?;
        let realizable = arena.game.wins(Guarantee::Realizable);
        let objectives = OBJECTIVES.iter().filter(|_| realizable);
        let properties = rules.model.properties.iter();
        Ok(Self {
            realizable,
            stuck_free: arena.game.wins(Guarantee::StuckFree),
            can_finish: arena.game.wins(Guarantee::CanFinish),
            optima: objectives.map(|&(_, objective)| arena.game.optimum(objective)).collect(),
            properties: properties
                .map(|(name, formula)| (name.clone(), arena.satisfies(rules, formula)))
                .collect(),
        })
    }

    /// As an `// expect:` line has them.
    pub fn to_json(&self) -> Value {
        let mut all = json!({ "verdict": if self.realizable { "realizable" } else { "unrealizable" } });
        if self.realizable {
            (all["stuck_free"], all["can_finish"]) = (self.stuck_free.into(), self.can_finish.into());
        }
        for ((name, _), optimum) in OBJECTIVES.iter().zip(&self.optima) {
            all[name] = json!(optimum.map(|thousandths| Amount(thousandths as f64 / UNIT as f64)));
        }
        if !self.properties.is_empty() {
            all["properties"] = self.properties.iter().cloned().collect();
        }
        all
    }
}

/// The naive solver's answers, if the engine agrees with all. An error that is a [`GaveUp`] is no
/// disagreement. The outermost context of any other names the question.
pub fn compare(text: &str, allowance: usize) -> Result<Answers> {
    let checked = cellwright_engine::check(&[Source::new("model.cw", text)], None);
    let model = checked.model.ok_or_else(|| anyhow!("{:#?}", checked.diagnostics)).context("check")?;
    let naive_model = naive::read(text).context("the naive reader")?;
    let rules = Rules::new(&naive_model, allowance);
    let answers = Answers::of(&rules)?;
    rules.allow(allowance.saturating_mul(20));
    let comparison = Comparison { model: &model, rules: &rules, answers: &answers };
    comparison.run()?;
    Ok(answers)
}

struct Comparison<'a> {
    model: &'a Model,
    rules: &'a Rules<'a>,
    answers: &'a Answers,
}

impl Comparison<'_> {
    fn run(&self) -> Result<()> {
        ask("verify", || self.verify())?;
        ask("arena", || self.arena())?;
        for effort in EFFORTS {
            ask(&format!("solve, first effort {effort:?}"), || self.solve(effort))?;
            if !self.answers.realizable {
                ask(&format!("the customer's strategy, first effort {effort:?}"), || self.strategy(effort))?;
            }
            for (&(name, objective), &least) in OBJECTIVES.iter().zip(&self.answers.optima) {
                ask(&format!("optimize {name}, first effort {effort:?}"), || {
                    self.optimize(effort, objective, least)
                })?;
            }
        }
        Ok(())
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
        same("the first state is won", arena.state(0).and_then(|it| it.won), Some(self.answers.realizable))
    }

    fn solve(&self, effort: Option<u64>) -> Result<()> {
        let solution = self.model.solve(None, budget(effort)).map_err(fault)?;
        let report = solution.report();
        self.verdict(report)?;
        if !self.answers.realizable {
            return plays::check_refusal(self.rules, report.explanation.as_ref().context("no explanation")?);
        }
        let controller = solution.controller().context("no controller")?;
        let plays = self.replay(&controller, report)?;
        ensure!(
            !self.answers.can_finish || plays.wins(Guarantee::CanFinish),
            "the controller leaves no way to finish"
        );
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
        same("the controller's own worst case", replay::by_itself(&controller)?.optimum(objective), least)?;
        let can_finish = self.replay(&controller, report)?.wins(Guarantee::CanFinish);
        ensure!(
            can_finish || !report.warnings.is_empty(),
            "the way to finish is taken away without a warning"
        );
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

    /// Checks what every controller owes, after it is saved and loaded too, and returns its plays.
    fn replay(&self, controller: &Controller, report: &SolveReport) -> Result<Game> {
        let loaded = Controller::from_json(&controller.to_json()).context("loading the saved controller")?;
        let summary = report.controller.as_ref().context("no summary of the controller")?;
        let claimed = [summary.steps, summary.cost, Some(summary.task_steps), Some(summary.task_cost)];
        let check = |controller| {
            let plays = replay::against(self.rules, controller)?;
            ensure!(!self.answers.stuck_free || plays.wins(Guarantee::StuckFree), "it jams the recipe");
            let alone = replay::by_itself(controller)?;
            for ((name, objective), claimed) in OBJECTIVES.into_iter().zip(claimed) {
                same(
                    &format!("its worst case in {name}"),
                    claimed.map(thousandths),
                    alone.optimum(objective),
                )?;
            }
            Ok(plays)
        };
        let plays = check(controller).context("the controller")?;
        check(&loaded).context("the loaded controller")?;
        Ok(plays)
    }
}

/// With the least effort, the engine turns to its other methods at once.
const EFFORTS: [Option<u64>; 1] = [None];

fn budget(_first_effort: Option<u64>) -> Budget {
    Budget::default()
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

fn thousandths(amount: Amount) -> i64 {
    (amount.0 * UNIT as f64).round() as i64
}
