//! What the page draws.

use crate::Location;
use crate::report::{Call, ExactAmount, Player};
use serde::{Deserialize, Serialize};

/// What the floor is drawn from.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Outline {
    pub resources: Vec<String>,
    /// Pairs of indices into `resources` that a static relates, with its name.
    pub links: Vec<(usize, usize, String)>,
    /// Each fluent with the kinds of its arguments.
    pub fluents: Vec<(String, Vec<ArgumentKind>)>,
    pub properties: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ArgumentKind {
    Resource,
    /// An object of an open sort.
    Open,
    /// A member of a closed sort of names.
    Closed,
    Number,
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
    /// The first state, then one frame for each move.
    pub frames: Vec<Frame>,
    /// For `PlayRequest::Customer`, every choice made, the built-in customer's too.
    pub choices: Vec<Choice>,
    /// What the visitor may do after the last frame.
    pub options: Vec<PlayOption>,
    /// Whether there are legal moves beyond `options`.
    pub more_options: bool,
    /// A sentence on how the play ends, where it does.
    pub ending: Option<String>,
    /// For each watch formula, why it cannot be read, if so.
    pub watch_errors: Vec<Option<String>>,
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
    HandBack,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Frame {
    pub event: Event,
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
    /// Each live unnamed object's real tag, with the name that the arena's state has for it.
    pub ties: Vec<(String, String)>,
    /// The value of each watch formula, `None` where it has an error.
    pub watches: Vec<Option<bool>>,
    /// The id of this state in the session's arena.
    pub state: u32,
}

/// A part of the arena, without the states' contents.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Graph {
    pub nodes: Vec<GraphNode>,
    pub edges: Vec<GraphEdge>,
    /// How many states and edges the session knows, shown or not.
    pub known_states: usize,
    pub known_edges: usize,
    /// Whether those are the whole arena.
    pub complete: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct GraphNode {
    pub id: u32,
    pub turn: Player,
    /// As in `ArenaState`.
    pub won: Option<bool>,
    pub rank: Option<u32>,
    pub lost_in_round: Option<u32>,
    /// Whether it has moves that this graph does not show.
    pub has_more: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GraphEdge {
    /// Indices into `Graph::nodes`.
    pub from: u32,
    pub to: u32,
    /// Whether the controller takes it, or the winning customer where there is no controller.
    pub chosen: bool,
    /// The step as text. The overview has none.
    pub label: String,
}

/// Which part of the arena to show.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum GraphRequest {
    /// At most `most` states of the controller or the losing plays, and the neighbours of those `opened`.
    Strategy { most: usize, opened: Vec<u32> },
    /// At most `most` states of the whole arena, breadth first.
    Overview { most: usize },
}
