use super::{Amount, Digits, ExactAmount};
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
        let Self { tasks, steps, resources, cost, exact_cost } = self;
        let mut fields = serializer.serialize_map(None)?;
        fields.serialize_entry("tasks", tasks)?;
        fields.serialize_entry("steps", steps)?;
        fields.serialize_entry("resources", resources)?;
        exact_cost.write(&mut fields, "cost", *cost)?;
        fields.end()
    }
}

/// A play from the first state.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Play {
    pub turns: Vec<Turn>,
    /// Whether it ends before the last turn is handed back.
    pub ends_mid_task: bool,
    /// The index of the turn to which the play can return from its end, for ever.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub repeats_from: Option<usize>,
}
