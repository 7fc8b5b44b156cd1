use super::{Call, ControllerSummary, Optimum, Play};
use crate::{Diagnostic, Location, Progress};
use serde::{Deserialize, Serialize};

/// Whether the facility can make the recipe.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Realizable,
    Unrealizable,
    Unknown,
}

/// What a worst case measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Objective {
    /// Facility steps in a whole play.
    Steps,
    /// The cost of all actions in a whole play.
    Cost,
    /// Facility steps in one turn.
    TaskSteps,
    /// The cost of the actions in one turn.
    TaskCost,
    /// The end of the last step, when steps overlap as far as is safe.
    Time,
}

/// The answer of `solve`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SolveReport {
    pub verdict: Verdict,
    pub recipe: String,
    /// `None` unless the recipe is realizable and the answer is known.
    pub stuck_free: Option<bool>,
    /// `None` unless the recipe is realizable and the answer is known.
    pub can_finish: Option<bool>,
    /// There when the recipe is realizable and an objective was given.
    #[serde(flatten)]
    pub optimum: Option<Optimum>,
    /// The controller's size and worst cases, when the recipe is realizable.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub controller: Option<ControllerSummary>,
    /// There unless the recipe is realizable.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub explanation: Option<Explanation>,
    /// What to know about a realizable recipe before trusting it.
    pub warnings: Vec<Warning>,
    /// The limit that left some part of this answer open.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub limit: Option<LimitReached>,
    pub searched: Progress,
}

/// A catch in a realizable recipe, with a play that shows it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Warning {
    #[serde(flatten)]
    pub diagnostic: Diagnostic,
    pub play: Play,
}

/// Why a recipe is unrealizable, or why the answer is unknown.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Explanation {
    /// One or two sentences.
    pub summary: String,
    /// The customer's way to win or, without a verdict, the play to the largest state met.
    pub play: Play,
    /// The tasks that the facility cannot do, or after which it breaks a rule.
    pub tasks: Vec<Call>,
    /// From the symptom down to the root.
    pub causes: Vec<Cause>,
    /// What other replies to earlier tasks run into.
    pub alternatives: Vec<Alternative>,
    /// The fluents that kept growing, when the answer is unknown.
    pub growing: Vec<String>,
    /// Where the plant's faults are to blame: with so many allowed, the recipe is proved realizable.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub faults_survived: Option<u16>,
}

/// One link in the chain of reasons.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Cause {
    pub kind: CauseKind,
    pub message: String,
    #[serde(flatten)]
    pub location: Location,
}

/// What a cause is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum CauseKind {
    /// The place in the recipe that asks for the task.
    Task,
    NoMapping,
    NotOffered,
    /// A precondition or test that never comes true.
    Condition,
    Constraint,
    CannotStop,
    Promise,
    Invariant,
    /// A fluent that kept growing, or what multiplied the states.
    Growth,
    /// An outcome, a fault or an event in the play.
    Plant,
}

/// Another reply that the facility could have given, and how the customer beats it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Alternative {
    /// The index of the turn in which this play leaves the main one.
    pub turn: usize,
    pub summary: String,
    pub play: Play,
    pub causes: Vec<Cause>,
}

/// Why a search stopped early.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum LimitKind {
    States,
    Objects,
    Memory,
    Timeout,
    Cancelled,
}

/// A limit that a search met.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LimitReached {
    pub kind: LimitKind,
    /// A sentence that names the limit and its value.
    pub message: String,
    /// The command-line flag that raises it.
    pub flag: Option<String>,
}

/// The answer of `verify`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct VerifyReport {
    /// In the order of the text.
    pub answers: Vec<PropertyAnswer>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub limit: Option<LimitReached>,
    pub searched: Progress,
}

/// Whether one property holds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PropertyAnswer {
    pub name: String,
    pub location: Location,
    /// `None` if unknown.
    pub holds: Option<bool>,
    /// A play that breaks an "always", or reaches a "possibly".
    pub play: Option<Play>,
}

/// The size of an arena.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ArenaReport {
    pub states: usize,
    pub edges: usize,
    pub complete: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub limit: Option<LimitReached>,
}
