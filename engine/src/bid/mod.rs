//! Recipe validation: which facility can make which recipe, and at what worst case.

mod standing;
mod table;

pub use table::BidTable;

use crate::report::{Amount, Digits, ExactAmount, Objective, SolveReport, Verdict};
use crate::{Budget, Diagnostic, Model, Severity, Source, check};
use serde::ser::SerializeMap;
use serde::{Deserialize, Serialize, Serializer};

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
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[non_exhaustive]
pub struct Figure {
    /// `None` if it is unbounded.
    pub worst_case: Option<Amount>,
    #[serde(default)]
    exact_worst_case: Digits,
    /// Whether it is proved least. If not, it is an upper bound.
    pub optimal: bool,
}

impl Figure {
    /// The optimum that a search found or, if it met a limit first, `bound`.
    fn of(report: &SolveReport, bound: Option<ExactAmount>) -> Self {
        let (worst, optimal) =
            report.optimum.as_ref().map_or((bound, false), |found| (found.exact_worst_case(), found.optimal));
        Self { worst_case: worst.map(Amount::from), exact_worst_case: Digits::of(worst), optimal }
    }

    /// `worst_case`, with all its digits.
    pub fn exact_worst_case(&self) -> Option<ExactAmount> {
        self.worst_case.map(|amount| self.exact_worst_case.exact(amount))
    }
}

impl Serialize for Figure {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { worst_case, exact_worst_case, optimal } = self;
        let mut fields = serializer.serialize_map(None)?;
        exact_worst_case.write(&mut fields, "worst_case", *worst_case)?;
        fields.serialize_entry("optimal", optimal)?;
        fields.end()
    }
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
    /// Whether it is proved that no other bid in its row is better. [`BidTable::set`] keeps this up to date.
    pub best: bool,
    /// Whether it leads its row, but could be beaten by a bid that a limit left open or that is still to come.
    #[serde(default)]
    pub best_so_far: bool,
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
            best_so_far: false,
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
        let cost = Figure::of(&cheapest, None);
        // Where a later search finds no controller in time, the cheapest one still gives a bound.
        let mut figure = |objective| {
            optimize(objective).map(|report| Figure::of(&report, summary.exact_worst_case(objective)))
        };
        let steps = figure(Objective::Steps)?;
        Ok(Self {
            cost: Some(cost),
            steps: Some(steps),
            task_cost: cost.worst_case.is_none().then(|| figure(Objective::TaskCost)).transpose()?,
            task_steps: steps.worst_case.is_none().then(|| figure(Objective::TaskSteps)).transpose()?,
            stuck_free: cheapest.stuck_free,
            can_finish: cheapest.can_finish,
            warnings: cheapest.warnings.iter().map(|warning| warning.diagnostic.message.clone()).collect(),
            ..Self::bare(Outcome::Realizable)
        })
    }
}
