//! What a controller costs at worst.

use super::{Amount, Call, Digits, ExactAmount, Objective, Play};
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// The least worst case.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[non_exhaustive]
pub struct Optimum {
    pub objective: Objective,
    /// `None` if it is unbounded.
    #[serde(deserialize_with = "required")]
    pub worst_case: Option<Amount>,
    #[serde(default)]
    exact_worst_case: Digits,
    /// Whether that is proved least. If not, it is an upper bound.
    pub optimal: bool,
    /// No controller has a smaller worst case. It is `worst_case` where that is `optimal`.
    #[serde(default)]
    pub lower_bound: Option<Amount>,
    #[serde(default)]
    exact_lower_bound: Digits,
    /// A play that costs that much, or one that repeats if it is unbounded.
    pub worst_play: Play,
}

fn required<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Amount>, D::Error> {
    Option::deserialize(deserializer)
}

impl Optimum {
    pub(crate) fn new(
        objective: Objective,
        worst: Option<ExactAmount>,
        lower: Option<ExactAmount>,
        optimal: bool,
        worst_play: Play,
    ) -> Self {
        let (worst_case, exact_worst_case) = (worst.map(Amount::from), Digits::of(worst));
        let (lower_bound, exact_lower_bound) = (lower.map(Amount::from), Digits::of(lower));
        Self { objective, worst_case, exact_worst_case, optimal, lower_bound, exact_lower_bound, worst_play }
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

impl Serialize for Optimum {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self {
            objective,
            worst_case,
            exact_worst_case,
            optimal,
            lower_bound,
            exact_lower_bound,
            worst_play,
        } = self;
        let mut fields = serializer.serialize_map(None)?;
        fields.serialize_entry("objective", objective)?;
        exact_worst_case.write(&mut fields, "worst_case", *worst_case)?;
        fields.serialize_entry("optimal", optimal)?;
        exact_lower_bound.write(&mut fields, "lower_bound", *lower_bound)?;
        fields.serialize_entry("worst_play", worst_play)?;
        fields.end()
    }
}

/// A controller's size, and its own worst cases, of which the totals are `None` where unbounded.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[non_exhaustive]
pub struct ControllerSummary {
    /// States in which the customer chooses.
    pub states: usize,
    pub replies: usize,
    pub steps: Option<Amount>,
    pub cost: Option<Amount>,
    #[serde(default)]
    exact_cost: Digits,
    pub task_steps: Amount,
    pub task_cost: Amount,
    #[serde(default)]
    exact_task_cost: Digits,
    /// There if plays have schedules, unless a limit came first.
    #[serde(default, deserialize_with = "present")]
    pub time: Option<Option<Amount>>,
    #[serde(default)]
    exact_time: Digits,
    /// There if `time` is unbounded, unless the round is too large to work out.
    #[serde(default)]
    pub round: Option<Round>,
    /// What it is proved for, if the model has an outcome, a fault or an event.
    #[serde(default)]
    pub faults: Option<super::FaultsAllowed>,
}

/// Turns that the customer can ask for again and again. Where there are several such rounds, this is the
/// shortest through the first turn that can repeat and takes time.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[non_exhaustive]
pub struct Round {
    /// The tasks of each turn.
    pub turns: Vec<Vec<Call>>,
    /// What each round adds to a play's time in the long run. Rounds overlap, so one alone may take longer.
    pub time: Amount,
    #[serde(default)]
    exact_time: Digits,
}

impl Round {
    pub(crate) fn new(turns: Vec<Vec<Call>>, time: ExactAmount) -> Self {
        Self { turns, time: time.into(), exact_time: Digits::of(time) }
    }

    /// `time`, with all its digits.
    pub fn exact_time(&self) -> ExactAmount {
        self.exact_time.exact(self.time)
    }
}

impl Serialize for Round {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_map(None)?;
        fields.serialize_entry("turns", &self.turns)?;
        self.exact_time.write(&mut fields, "time", self.time)?;
        fields.end()
    }
}

fn present<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Option<Amount>>, D::Error> {
    Option::deserialize(deserializer).map(Some)
}

impl ControllerSummary {
    pub(crate) fn new(
        states: usize,
        replies: usize,
        time: Option<Option<ExactAmount>>,
        worst: impl Fn(Objective) -> Option<ExactAmount>,
    ) -> Self {
        let (cost, task_cost) = (worst(Objective::Cost), worst(Objective::TaskCost).unwrap_or_default());
        Self {
            states,
            replies,
            steps: worst(Objective::Steps).map(Amount::from),
            cost: cost.map(Amount::from),
            exact_cost: Digits::of(cost),
            task_steps: worst(Objective::TaskSteps).unwrap_or_default().into(),
            task_cost: task_cost.into(),
            exact_task_cost: Digits::of(task_cost),
            time: time.map(|time| time.map(Amount::from)),
            exact_time: Digits::of(time.flatten()),
            round: None,
            faults: None,
        }
    }

    /// The worst case for an objective, with all its digits, or `None` if it is unbounded.
    pub fn exact_worst_case(&self, objective: Objective) -> Option<ExactAmount> {
        let (amount, digits) = match objective {
            Objective::Steps => (self.steps?, Digits::default()),
            Objective::Cost => (self.cost?, self.exact_cost),
            Objective::TaskSteps => (self.task_steps, Digits::default()),
            Objective::TaskCost => (self.task_cost, self.exact_task_cost),
            Objective::Time => (self.time??, self.exact_time),
        };
        Some(digits.exact(amount))
    }
}

impl Serialize for ControllerSummary {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self {
            states,
            replies,
            steps,
            cost,
            exact_cost,
            task_steps,
            task_cost,
            exact_task_cost,
            time,
            exact_time,
            round,
            faults,
        } = self;
        let mut fields = serializer.serialize_map(None)?;
        fields.serialize_entry("states", states)?;
        fields.serialize_entry("replies", replies)?;
        fields.serialize_entry("steps", steps)?;
        exact_cost.write(&mut fields, "cost", *cost)?;
        fields.serialize_entry("task_steps", task_steps)?;
        exact_task_cost.write(&mut fields, "task_cost", *task_cost)?;
        if let Some(time) = time {
            exact_time.write(&mut fields, "time", *time)?;
        }
        if let Some(faults) = faults {
            fields.serialize_entry("faults", faults)?;
        }
        if let Some(round) = round {
            fields.serialize_entry("round", round)?;
        }
        fields.end()
    }
}
