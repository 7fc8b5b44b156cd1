//! The controller's states and replies. Parts that repeat are stored once and named by index.

use crate::report::{Amount, Digits, ExactAmount, FaultsAllowed};
pub use crate::schedule::Object;
use crate::schedule::{Event, Passage};
use serde::ser::SerializeMap;
use serde::{Deserialize, Serialize, Serializer};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Table {
    pub recipe: String,
    /// Of the model. Older files have none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fingerprint: Option<String>,
    pub sorts: Vec<Sort>,
    /// Every named object and numeral of the model.
    pub constants: Vec<String>,
    pub resources: Vec<String>,
    /// Every task and action of the model.
    pub operators: Vec<Operator>,
    /// The sets of tasks that the customer asks for in one move, and of the things that the plant does in one.
    pub requests: Vec<Vec<Call>>,
    pub steps: Vec<Vec<Work>>,
    pub replies: Vec<Reply>,
    /// Each lists every object that is live after a reply, with its name in the next state.
    pub renamings: Vec<Vec<(Object, Object)>>,
    /// The states in which the customer or the plant moves. The first, where no object is live, is the start.
    pub states: Vec<State>,
    /// There if plays have schedules. Then each reply has a timing, and no state has symmetries.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub timetable: Option<Timetable>,
    /// There if the model has an outcome, a fault or an event.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub faults: Option<FaultsAllowed>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Timetable {
    /// The names of the predicates that marks speak of.
    pub fluents: Vec<String>,
    /// Of steps and hand-backs.
    pub events: Vec<Event>,
    /// Each lists the recipe's ways to one request.
    pub passages: Vec<Vec<Passage>>,
    pub timings: Vec<Timing>,
}

/// A `TurnTiming`, by index.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Timing {
    pub passages: u32,
    pub steps: Vec<u32>,
    pub hand_back: u32,
    pub order: Vec<u32>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Sort {
    pub name: String,
    pub open: bool,
    pub numeric: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Operator {
    pub name: String,
    pub is_task: bool,
    pub sorts: Vec<u32>,
    /// For what the plant does. Then `name` only keeps it apart from the other operators.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub happening: Option<Happening>,
}

/// An outcome or a fault has the arguments of the action that it is `of`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Happening {
    Outcome { name: String, of: u32 },
    Fault { name: String, of: u32 },
    Event { name: String },
}

/// What the plant chooses in a state. Its first move is no fault or event.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Awaited {
    /// How the last step has turned out.
    Outcomes,
    /// One event, or that there is no further one.
    Event,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Argument {
    Constant(u32),
    Object(Object),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Call {
    pub operator: u32,
    pub args: Vec<Argument>,
}

/// An action, and the resource that does it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Work {
    pub resource: u32,
    pub action: Call,
}

#[derive(Clone, Debug, Deserialize)]
pub struct Reply {
    pub steps: Vec<u32>,
    pub cost: Amount,
    #[serde(default)]
    pub(crate) exact_cost: Digits,
    #[serde(default)]
    pub timing: Option<u32>,
}

impl Reply {
    pub fn new(steps: Vec<u32>, cost: ExactAmount, timing: Option<u32>) -> Self {
        Self { steps, cost: cost.into(), exact_cost: Digits::of(cost), timing }
    }
}

impl Serialize for Reply {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_map(None)?;
        fields.serialize_entry("steps", &self.steps)?;
        self.exact_cost.write(&mut fields, "cost", self.cost)?;
        if let Some(timing) = self.timing {
            fields.serialize_entry("timing", &timing)?;
        }
        fields.end()
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct State {
    /// Whether the recipe may end here.
    pub is_final: bool,
    /// `None` where the customer chooses.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub awaits: Option<Awaited>,
    /// Classes of interchangeable blocks of live objects. The blocks of a class have one length, and
    /// any permutation of them, member by member, maps the state to itself. `moves` lists only
    /// some of the moves that such permutations turn into one another, at least one of each kind.
    pub symmetries: Vec<Vec<Vec<Object>>>,
    pub moves: Vec<Move>,
}

/// A move of the customer with its reply. The renaming may keep objects that are in neither: a
/// `pick` has chosen them, and a later task or step shows them.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(from = "[u32; 4]", into = "[u32; 4]")]
pub struct Move {
    pub request: u32,
    pub reply: u32,
    pub renaming: u32,
    pub next: u32,
}

// Moves make up most of a saved controller, so they are saved without field names.
impl From<[u32; 4]> for Move {
    fn from([request, reply, renaming, next]: [u32; 4]) -> Self {
        Self { request, reply, renaming, next }
    }
}

impl From<Move> for [u32; 4] {
    fn from(saved: Move) -> Self {
        [saved.request, saved.reply, saved.renaming, saved.next]
    }
}

impl Operator {
    /// As the model has it.
    pub fn given_name(&self) -> &str {
        match &self.happening {
            Some(
                Happening::Outcome { name, .. } | Happening::Fault { name, .. } | Happening::Event { name },
            ) => name,
            None => &self.name,
        }
    }
}

impl Call {
    pub fn objects(&self) -> impl Iterator<Item = Object> + '_ {
        self.args.iter().filter_map(|argument| match argument {
            Argument::Object(object) => Some(*object),
            Argument::Constant(_) => None,
        })
    }
}
