//! The finite arena: states up to renaming, and edges with their renamings, expanded on demand.

mod canonical;
mod graph;
mod route;
mod states;

pub use canonical::{canonical_names, symmetries};
pub use graph::{Edge, Graph, Reverse};
pub use route::{Hop, HopKind, Route};
pub use states::{StateId, States};
