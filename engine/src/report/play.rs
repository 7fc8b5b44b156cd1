use super::{Amount, Digits, ExactAmount, Happened, Recovery};
use crate::amount::write_list;
use serde::ser::SerializeMap;
use serde::{Deserialize, Serialize, Serializer};
use std::fmt;

/// A ground action, task or fact. An unnamed object is its sort, `#` and a number.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Call {
    pub name: String,
    #[serde(default)]
    pub args: Vec<String>,
}

impl Call {
    /// A call from its name and arguments.
    pub fn new(name: impl Into<String>, args: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { name: name.into(), args: args.into_iter().map(Into::into).collect() }
    }
}

impl fmt::Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.args.as_slice() {
            [] => f.write_str(&self.name),
            args => write!(f, "{}({})", self.name, args.join(", ")),
        }
    }
}

/// One move of the customer, and the facility's reply.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[non_exhaustive]
pub struct Turn {
    pub tasks: Vec<Call>,
    /// The actions of one step happen at once. A step with none is a wait.
    pub steps: Vec<Vec<Call>>,
    /// Who does each action, in the shape of `steps`.
    pub resources: Vec<Vec<String>>,
    /// The cost of all these actions.
    pub cost: Amount,
    #[serde(default)]
    pub(crate) exact_cost: Digits,
    /// When the steps happen, if plays have schedules.
    #[serde(flatten)]
    pub schedule: Option<Schedule>,
    /// There if the model has an outcome, a fault or an event.
    #[serde(flatten)]
    pub happened: Option<Happened>,
    /// Only in a plan.
    #[serde(default)]
    pub recoveries: Vec<Recovery>,
}

/// A turn's part of its play's schedule. Each list has an entry for each step.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(from = "WrittenSchedule")]
#[non_exhaustive]
pub struct Schedule {
    pub starts: Vec<ExactAmount>,
    pub ends: Vec<ExactAmount>,
    /// A play's steps are numbered from 1.
    pub numbers: Vec<u64>,
    /// The numbers of the steps that must have ended before this one starts, but for those that another
    /// of them waits for.
    pub waits_for: Vec<Vec<u64>>,
}

#[derive(Deserialize)]
struct WrittenSchedule {
    starts: Vec<Amount>,
    exact_starts: Option<Vec<ExactAmount>>,
    ends: Vec<Amount>,
    exact_ends: Option<Vec<ExactAmount>>,
    numbers: Vec<u64>,
    waits_for: Vec<Vec<u64>>,
}

impl From<WrittenSchedule> for Schedule {
    fn from(written: WrittenSchedule) -> Self {
        let WrittenSchedule { starts, exact_starts, ends, exact_ends, numbers, waits_for } = written;
        let exact =
            |short: Vec<Amount>| short.into_iter().map(|time| Digits::default().exact(time)).collect();
        let starts = exact_starts.unwrap_or_else(|| exact(starts));
        Self { starts, ends: exact_ends.unwrap_or_else(|| exact(ends)), numbers, waits_for }
    }
}

impl Turn {
    /// `cost`, with all its digits.
    pub fn exact_cost(&self) -> ExactAmount {
        self.exact_cost.exact(self.cost)
    }

    pub(crate) fn set_cost(&mut self, cost: ExactAmount) {
        (self.cost, self.exact_cost) = (cost.into(), Digits::of(cost));
    }
}

impl Serialize for Turn {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { tasks, steps, resources, cost, exact_cost, schedule, happened, recoveries } = self;
        let mut fields = serializer.serialize_map(None)?;
        fields.serialize_entry("tasks", tasks)?;
        fields.serialize_entry("steps", steps)?;
        fields.serialize_entry("resources", resources)?;
        exact_cost.write(&mut fields, "cost", *cost)?;
        if let Some(Schedule { starts, ends, numbers, waits_for }) = schedule {
            write_list(&mut fields, "starts", starts)?;
            write_list(&mut fields, "ends", ends)?;
            fields.serialize_entry("numbers", numbers)?;
            fields.serialize_entry("waits_for", waits_for)?;
        }
        if let Some(Happened { outcomes, events }) = happened {
            fields.serialize_entry("outcomes", outcomes)?;
            fields.serialize_entry("events", events)?;
        }
        if !recoveries.is_empty() {
            fields.serialize_entry("recoveries", recoveries)?;
        }
        fields.end()
    }
}

/// A play from the first state.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[non_exhaustive]
pub struct Play {
    pub turns: Vec<Turn>,
    /// Whether it ends before the last turn is handed back.
    pub ends_mid_task: bool,
    /// The index of the turn to which the play can return from its end, for ever.
    #[serde(default)]
    pub repeats_from: Option<usize>,
    /// The latest end of a step, if it has a schedule.
    #[serde(default)]
    pub time: Option<Amount>,
    #[serde(default)]
    pub(crate) exact_time: Digits,
}

impl Play {
    /// `time`, with all its digits.
    pub fn exact_time(&self) -> Option<ExactAmount> {
        self.time.map(|time| self.exact_time.exact(time))
    }
}

impl Serialize for Play {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { turns, ends_mid_task, repeats_from, time, exact_time } = self;
        let mut fields = serializer.serialize_map(None)?;
        fields.serialize_entry("turns", turns)?;
        fields.serialize_entry("ends_mid_task", ends_mid_task)?;
        if let Some(turn) = repeats_from {
            fields.serialize_entry("repeats_from", turn)?;
        }
        if time.is_some() {
            exact_time.write(&mut fields, "time", *time)?;
        }
        fields.end()
    }
}
