//! Recipe validation: which facility can make which recipe, and at what worst case.

mod bidder;
mod contest;
mod standing;
mod table;

pub use bidder::Bidder;
pub use standing::Ranking;
pub use table::BidTable;

use crate::report::{Amount, Digits, ExactAmount, FaultsAllowed, Objective};
use crate::{Budget, Diagnostic, Severity, Source};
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
    /// There unless it is `optimal`: no controller has a smaller worst case.
    #[serde(default)]
    pub lower_bound: Option<Amount>,
    #[serde(default)]
    exact_lower_bound: Digits,
}

impl Figure {
    fn new(worst: Option<ExactAmount>, lower: Option<ExactAmount>, optimal: bool) -> Self {
        let (worst_case, exact_worst_case) = (worst.map(Amount::from), Digits::of(worst));
        let (lower_bound, exact_lower_bound) = (lower.map(Amount::from), Digits::of(lower));
        Self { worst_case, exact_worst_case, optimal, lower_bound, exact_lower_bound }
    }

    /// A figure of which only a controller's worst case is known.
    fn at_most(worst: Option<ExactAmount>) -> Self {
        Self::new(worst, Some(ExactAmount::default()), false)
    }

    /// `lower_bound`, with all its digits.
    pub fn exact_lower_bound(&self) -> Option<ExactAmount> {
        self.lower_bound.map(|amount| self.exact_lower_bound.exact(amount))
    }

    /// `worst_case`, with all its digits.
    pub fn exact_worst_case(&self) -> Option<ExactAmount> {
        self.worst_case.map(|amount| self.exact_worst_case.exact(amount))
    }
}

impl Serialize for Figure {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { worst_case, exact_worst_case, optimal, lower_bound, exact_lower_bound } = self;
        let mut fields = serializer.serialize_map(None)?;
        exact_worst_case.write(&mut fields, "worst_case", *worst_case)?;
        fields.serialize_entry("optimal", optimal)?;
        if lower_bound.is_some() {
            exact_lower_bound.write(&mut fields, "lower_bound", *lower_bound)?;
        }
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
    /// The lead time: the time of a whole play, if the model has a `duration` or bids are ranked by time.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub time: Option<Figure>,
    /// The cost of the dearest task, where the whole play's is unbounded.
    pub task_cost: Option<Figure>,
    /// The steps of the longest task, where the whole play's are unbounded.
    pub task_steps: Option<Figure>,
    /// What a yes is proved for, if the model has an outcome, a fault or an event.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub faults: Option<FaultsAllowed>,
    /// The same facility's bid with no fault allowed, if the model allows for some. It takes no part in the ranking.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub without_faults: Option<Box<Bid>>,
    /// As in [`SolveReport`](crate::report::SolveReport).
    pub stuck_free: Option<bool>,
    /// As in [`SolveReport`](crate::report::SolveReport).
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
    /// That takes several searches, each with a budget of its own from `budget`.
    pub fn evaluate(sources: &[Source], recipe: Option<&str>, mut budget: impl FnMut() -> Budget) -> Self {
        Bidder::new(sources, recipe).bid(&mut budget)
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
            time: None,
            task_cost: None,
            task_steps: None,
            faults: None,
            without_faults: None,
            stuck_free: None,
            can_finish: None,
            warnings: Vec::new(),
            reason: None,
            diagnostics: Vec::new(),
            best: false,
            best_so_far: false,
        }
    }

    fn figure(&self, objective: Objective) -> Option<Figure> {
        match objective {
            Objective::Cost => self.cost,
            Objective::Steps => self.steps,
            Objective::Time => self.time,
            Objective::TaskCost => self.task_cost,
            Objective::TaskSteps => self.task_steps,
        }
    }
}
