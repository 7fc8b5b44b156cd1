//! The paper's finite abstraction of the game arena.
//!
//! With an open sort the arena is infinite. But no formula or program can tell apart two states that
//! differ only by a renaming of unnamed objects, so such states are bisimilar and have the same winner.
//! `states` stores one of each kind, under the names that `canonical` gives it. That leaves finitely many
//! if the number of live objects is bounded. `graph` explores them on demand, and each of its edges keeps
//! the renaming to its stored target, by which `route` turns a path back into a concrete play.

mod canonical;
mod graph;
mod holdings;
mod paths;
mod releases;
mod route;
mod states;

pub use canonical::{canonical_names, symmetries};
pub use graph::{Edge, EdgeId, Graph};
pub use paths::Reverse;
pub use route::{Hop, HopKind, Route};
pub use states::{StateId, States};
