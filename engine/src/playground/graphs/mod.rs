//! The arena as the page shows it.
//!
//! | Module | Does |
//! |---|---|
//! | `explored` | explores the arena as far as it is looked at. Nothing else here reads the solver's types. |
//! | `naming` | gives each state's objects the names that they have in the play |
//! | `sketch` | chooses the states and moves to show |
//! | `diagram` | folds each reply into one edge |
//! | `groups` | groups the whole arena by where the recipe stands |
//! | `chart` | lays either out |
//! | `exports` | writes DOT and SVG |

mod chart;
mod diagram;
mod explored;
mod exports;
mod groups;
mod naming;
mod sketch;

pub use chart::{Chart, Echo, Rect, Size};
pub use diagram::{Diagram, FoldedEdge, LINE_HEIGHT, LineKind};
pub(super) use explored::ExploredArena;
use explored::Transition;
pub use exports::{graph_to_dot, graph_to_svg};
pub use groups::{Group, Groups};
pub(super) use naming::Naming;
pub(super) use sketch::{Played, sketch};

use crate::report::{ArenaState, Call, ExactAmount, Player};
use serde::{Deserialize, Serialize};

/// A part of the arena, without the states' contents. The page exports it, so its JSON is a format.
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
    /// Whether it is the plant that chooses, within the facility's turn.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_plants: bool,
    /// As in `ArenaState`.
    pub won: Option<bool>,
    pub rank: Option<u32>,
    pub lost_in_round: Option<u32>,
    /// Whether it has moves that this graph does not show.
    pub has_more: bool,
    /// Whether it is the recipe's turn, and the recipe may end.
    pub is_final: bool,
    /// How many unnamed objects are live. With any, it stands for infinitely many real states.
    pub objects: usize,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct GraphEdge {
    /// Indices into `Graph::nodes`.
    pub from: u32,
    pub to: u32,
    /// Whether the controller takes it, or the winning customer or plant where there is no controller.
    pub chosen: bool,
    /// The step as text. The overview has none.
    pub label: String,
    /// The same in full.
    #[serde(rename = "move", default, skip_serializing_if = "Option::is_none")]
    pub taken: Option<NamedMove>,
}

/// A move, in the names of the state that it leaves.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct NamedMove {
    /// The tasks or actions, or `None` for a hand-back.
    pub step: Option<Vec<Call>>,
    /// Whether `step` has outcomes and faults, each with its action's arguments, or an event, or none of these.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_plants: bool,
    pub cost: ExactAmount,
    /// Each unnamed object that the next state knows by another name, with that name.
    pub renaming: Vec<(String, String)>,
}

impl NamedMove {
    /// What to call it if it has no task or action to show.
    pub fn in_words(&self) -> Option<&'static str> {
        match self.step.as_deref() {
            None => Some("hand back"),
            Some([]) if self.is_plants => Some("all is well"),
            Some([]) => Some("wait"),
            Some(_) => None,
        }
    }
}

/// Which part of the arena to show.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum GraphRequest {
    /// At most `most` states of the controller or the losing plays, and what follows those `opened`.
    Strategy { most: usize, opened: Vec<u32> },
    /// At most `most` states of the whole arena, breadth first.
    Overview { most: usize },
}

/// A state in full, with its objects named as in the last graph.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NamedState {
    pub state: ArenaState,
    /// As in `GraphNode`.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_plants: bool,
    /// Its live unnamed objects, each with its sort.
    pub objects: Vec<(String, String)>,
}
