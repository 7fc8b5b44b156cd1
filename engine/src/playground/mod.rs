//! What the project's own page needs beyond the public API. It may change in any release.

pub mod bids;
mod clock;
mod declarations;
pub mod editor;
mod failure;
pub mod floor;
mod graphs;
pub mod lesson;
pub mod link;
mod plant;
mod plays;
mod recorder;
mod session;
mod view;

pub use clock::Clock;
pub use declarations::is_whole_model;
pub use graphs::{
    Chart, Diagram, Echo, FoldedEdge, Graph, GraphEdge, GraphNode, GraphRequest, Group, Groups, LINE_HEIGHT,
    LineKind, NamedMove, NamedState, Rect, Size, graph_to_dot, graph_to_svg,
};
pub use plant::{Chance, Disturbance, Happening};
pub use session::Session;
pub use view::*;
