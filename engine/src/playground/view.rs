//! What the page draws.

use super::Clock;
use super::floor::Floor;
use super::{Chance, Disturbance, Happening};
use crate::report::{Call, ExactAmount, Player, Verdict};
use crate::semantics::Plant;
use crate::{Location, Model};
use serde::{Deserialize, Serialize};

/// The names that the page needs of a model.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Outline {
    pub resources: Vec<String>,
    pub properties: Vec<String>,
    pub has_durations: bool,
    /// Whether the model has an outcome, a fault or an event.
    pub has_plant: bool,
    /// Whether it has a fault or an event.
    pub can_fail: bool,
}

impl Outline {
    pub fn of(model: &Model) -> Self {
        let model = &model.ir;
        let plant = Plant::of(model);
        Self {
            resources: model
                .resources
                .iter()
                .map(|resource| model.constants[resource.constant].name.clone())
                .collect(),
            properties: model.properties.iter().map(|property| property.name.clone()).collect(),
            has_durations: model.has_durations,
            has_plant: plant.exists(),
            can_fail: plant.can_fail(),
        }
    }
}

/// Which play to show. Links store this, so its JSON is a stored format.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum PlayRequest {
    /// The controller against these choices. With `finish`, a built-in customer then goes on until
    /// the recipe has ended or gone round.
    Customer {
        choices: Vec<Choice>,
        finish: bool,
        /// Where the plant does something else than it would if left alone.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        plant: Vec<Disturbance>,
    },
    /// The customer's winning strategy against the facility's moves, each an index into `Trace::options`.
    Facility {
        moves: Vec<usize>,
    },
    /// `Explanation::play`, of a refusal or an unknown.
    Explanation,
    Alternative(usize),
    Warning(usize),
    /// `Optimum::worst_play`
    Worst,
    /// Needs `Session::verify` first.
    Property(String),
}

impl PlayRequest {
    /// The controller's play before the visitor has chosen anything.
    pub fn customer(finish: bool) -> Self {
        Self::Customer { choices: Vec::new(), finish, plant: Vec::new() }
    }

    /// The play that a verdict opens with.
    pub fn usual(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Realizable => Self::customer(true),
            _ => Self::Explanation,
        }
    }
}

/// A move of the customer.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Choice {
    /// An index into `Trace::options`.
    pub option: usize,
    /// Tags for that option's `new_objects`, in order. A missing or empty one keeps its default name.
    #[serde(default)]
    pub tags: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Trace {
    /// The first state, then one frame for each request, step, event and hand-back.
    pub frames: Vec<Frame>,
    /// For `PlayRequest::Customer`, every choice made, the built-in customer's too.
    pub choices: Vec<Choice>,
    /// For the same, each place where the plant chooses.
    pub chances: Vec<Chance>,
    /// What the visitor may do after the last frame.
    pub options: Vec<PlayOption>,
    /// Whether there are legal moves beyond `options`.
    pub more_options: bool,
    /// A sentence on how the play ends, where it does.
    pub ending: Option<String>,
    /// What has gone wrong in the last frame, if anything has.
    pub failure: Option<Failure>,
    pub floor: Floor,
    /// For a play of the controller, if plays have schedules.
    pub clock: Option<Clock>,
    /// For each watch formula, why it cannot be read, if so.
    pub watch_errors: Vec<Option<String>>,
}

/// What to mark at the step where a play fails.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Failure {
    /// A few words, such as "Cannot be done".
    pub headline: String,
    /// Sentences with their places in the text, from the symptom down to the root.
    pub causes: Vec<(String, Location)>,
    /// The names that it speaks of, among which are the parts and the stations concerned.
    pub names: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct PlayOption {
    /// The tasks or actions, or `None` for a hand-back.
    pub step: Option<Vec<Call>>,
    /// The objects that the tasks show for the first time, which the visitor may give a tag.
    pub new_objects: Vec<String>,
    /// What then remains of a program, where that alone tells this option from another.
    pub leaves: Option<String>,
}

/// The move that led to a frame.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Event {
    Start,
    Request(Vec<Call>),
    /// Each action with the index of the resource that does it.
    Step(Vec<(usize, Call)>),
    /// An event of the plant's, which is in `Frame::happened`.
    Plant,
    HandBack,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Frame {
    pub event: Event,
    /// How the step's actions have turned out where the plant had a choice, or the event.
    pub happened: Vec<Happening>,
    /// How many faults and events the plant may still make.
    pub faults_left: u16,
    pub turn: Player,
    /// Facility facts that became true, and false. The first frame adds those of the first state.
    pub added: Vec<Call>,
    pub removed: Vec<Call>,
    /// The same for recipe facts.
    pub recipe_added: Vec<Call>,
    pub recipe_removed: Vec<Call>,
    /// The cost of the play so far.
    pub cost: ExactAmount,
    pub recipe_final: bool,
    /// The call in the recipe being worked on, or in the recipe's turn the calls that may come next.
    pub recipe_at: Vec<Location>,
    /// The calls in the mapping that made this step, or that come first after a request.
    pub mapping_at: Vec<Location>,
    /// The call that each acting resource made in this step.
    pub resources_at: Vec<(usize, Location)>,
    /// The tag of each live unnamed object that has been shown, with the name that the arena's state has
    /// for it. The two differ where the play comes back to a state with other objects.
    pub ties: Vec<(String, String)>,
    /// The value of each watch formula, `None` where it has an error.
    pub watches: Vec<Option<bool>>,
    /// The id of this state in the session's arena.
    pub state: u32,
    /// Those of the states on the way to it, in which the plant has chosen.
    pub via: Vec<u32>,
}
