//! Recipe validation: which facility can make which recipe, and at what worst case.

mod table;

pub use table::BidTable;

use crate::report::{Amount, Objective, SolveReport, Verdict};
use crate::{Budget, Diagnostic, Model, Severity, Source, check};
use serde::{Deserialize, Serialize};

/// Whether a facility can make a recipe.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Outcome {
    /// It can.
    Realizable,
    /// It cannot.
    Unrealizable,
    /// A limit was reached first.
    Unknown,
    /// The files are wrong.
    Error,
}

/// A worst case. Each is the least on its own: the cheapest controller need not be the quickest.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Figure {
    /// `None` if it is unbounded.
    pub worst_case: Option<Amount>,
    /// Whether it is proved least. If not, it is an upper bound.
    pub optimal: bool,
}

/// One facility's answer to one recipe.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Bid {
    /// Whether it can be made.
    pub verdict: Outcome,
    /// The cost of a whole play, if it can.
    pub cost: Option<Figure>,
    /// The steps of a whole play, if it can.
    pub steps: Option<Figure>,
    /// The cost of the dearest task, where the whole play's is unbounded.
    pub task_cost: Option<Figure>,
    /// The steps of the longest task, where the whole play's are unbounded.
    pub task_steps: Option<Figure>,
    /// As in [`SolveReport`].
    pub stuck_free: Option<bool>,
    /// As in [`SolveReport`].
    pub can_finish: Option<bool>,
    /// What to know before trusting a yes.
    pub warnings: Vec<String>,
    /// One line on why there is no yes.
    pub reason: Option<String>,
    /// Errors and warnings about the files.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether no other bid for the recipe is better. [`BidTable::set`] keeps this up to date.
    pub best: bool,
}

impl Bid {
    /// Checks the files of one facility and one recipe, and finds the least worst cases.
    ///
    /// That takes up to four searches, each with a budget of its own from `budget`.
    pub fn evaluate(sources: &[Source], recipe: Option<&str>, mut budget: impl FnMut() -> Budget) -> Self {
        let checked = check(sources, recipe);
        let mut diagnostics = checked.diagnostics;
        match checked.model.map(|model| Self::solve(&model, &mut budget)) {
            Some(Ok(bid)) => return Self { diagnostics, ..bid },
            Some(Err(error)) => diagnostics.push(*error),
            None => {}
        }
        Self::failed(diagnostics)
    }

    /// The bid for files with these errors, such as that one cannot be read.
    pub fn failed(diagnostics: Vec<Diagnostic>) -> Self {
        let error = diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error);
        let reason = error.map(|error| {
            let (place, message) = (&error.location, &error.message);
            if place.file.is_empty() {
                message.clone()
            } else {
                format!("{}:{}: {message}", place.file, place.line)
            }
        });
        Self { reason, diagnostics, ..Self::bare(Outcome::Error) }
    }

    fn bare(verdict: Outcome) -> Self {
        Self {
            verdict,
            cost: None,
            steps: None,
            task_cost: None,
            task_steps: None,
            stuck_free: None,
            can_finish: None,
            warnings: Vec::new(),
            reason: None,
            diagnostics: Vec::new(),
            best: false,
        }
    }

    fn solve(model: &Model, budget: &mut dyn FnMut() -> Budget) -> Result<Self, Box<Diagnostic>> {
        let mut optimize =
            |objective| model.solve(Some(objective), budget()).map(|found| found.report().clone());
        let cheapest = optimize(Objective::Cost)?;
        let Some(summary) = &cheapest.controller else {
            let verdict = if cheapest.verdict == Verdict::Unrealizable {
                Outcome::Unrealizable
            } else {
                Outcome::Unknown
            };
            return Ok(Self { reason: cheapest.explanation.map(|why| why.summary), ..Self::bare(verdict) });
        };
        let cost = figure(&cheapest, summary.cost);
        let steps = figure(&optimize(Objective::Steps)?, summary.steps);
        let mut per_task = |total: Figure, objective, bound| match total.worst_case {
            Some(_) => Ok(None),
            None => optimize(objective).map(|report| Some(figure(&report, Some(bound)))),
        };
        Ok(Self {
            cost: Some(cost),
            steps: Some(steps),
            task_cost: per_task(cost, Objective::TaskCost, summary.task_cost)?,
            task_steps: per_task(steps, Objective::TaskSteps, summary.task_steps)?,
            stuck_free: cheapest.stuck_free,
            can_finish: cheapest.can_finish,
            warnings: cheapest.warnings.iter().map(|warning| warning.diagnostic.message.clone()).collect(),
            ..Self::bare(Outcome::Realizable)
        })
    }

    /// Lower is better. Guarantees come before price, or jamming the recipe would be the cheapest bid.
    fn standing(&self) -> Option<[f64; 6]> {
        let doubt = |guarantee| match guarantee {
            Some(true) => 0.0,
            None => 1.0,
            Some(false) => 2.0,
        };
        let amount = |figure: Option<Figure>| {
            figure.and_then(|figure| figure.worst_case).map_or(f64::INFINITY, |a| a.0)
        };
        let [cost, task_cost, steps, task_steps] =
            [self.cost, self.task_cost, self.steps, self.task_steps].map(amount);
        let standing = [doubt(self.stuck_free), doubt(self.can_finish), cost, task_cost, steps, task_steps];
        (self.verdict == Outcome::Realizable).then_some(standing)
    }
}

/// The optimum that a search found or, if it met a limit first, what the cheapest controller achieves.
fn figure(report: &SolveReport, bound: Option<Amount>) -> Figure {
    match &report.optimum {
        Some(optimum) => Figure { worst_case: optimum.worst_case, optimal: optimum.optimal },
        None => Figure { worst_case: bound, optimal: false },
    }
}
