//! Fixpoints over everything explored. Where that is not the whole arena, each is computed twice:
//! once as if the rest were as good for the facility as can be, and once as if it were as bad.

mod acyclic;
mod extraction;
mod priced_game;
mod properties;
mod region;
mod values;
mod ways;

pub use priced_game::{Price, PricedGame, Tariff};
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
    /// Whether an opponent has no move in a state, beside its edges, that wins for it.
    fn does_no_harm(self, graph: &Graph, id: StateId) -> bool {
        self == Self::Won || graph.node(id).closed
    }

    /// Whether a state may have moves that are not listed, and those count as won.
    fn is_won(self, graph: &Graph, id: StateId) -> bool {
        self == Self::Won && !graph.node(id).closed
    }
}
