//! Fixpoints over everything explored. Where that is not the whole arena, each is computed twice:
//! once as if the rest were as good for the facility as can be, and once as if it were as bad.

mod extraction;
mod optimum;
mod priced_game;
mod properties;
mod region;
mod values;
mod ways;

pub use optimum::optimize;
pub use properties::check_properties;
pub use region::Region;

use crate::arena::{Graph, StateId};

/// What to assume of the moves and states that have not been explored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unexplored {
    /// The facility wins there, for free. What it loses even so is truly lost.
    Won,
    /// The facility loses there. What it wins even so is truly won.
    Lost,
}

impl Unexplored {
    /// Whether a state may have moves that are not listed, and those count as won.
    fn is_won(self, graph: &Graph, id: StateId) -> bool {
        self == Self::Won && !graph.node(id).closed
    }
}
