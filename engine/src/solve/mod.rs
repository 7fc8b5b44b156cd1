//! Who wins the game, at what cost, and which properties hold.
//!
//! `local` looks for a controller one task at a time, `projection` for a refusal in a coarser game,
//! and `whole` works on everything explored so far. `portfolio` gives each its turn.

mod anticipation;
mod local;
mod portfolio;
mod projection;
mod refutation;
mod strategy;
mod whole;
mod worst_case;

pub use anticipation::anticipate;
pub use local::{Found, Goal, Guide, Search, Terrain, tidy};
pub use portfolio::{Decision, Portfolio};
pub use refutation::Refutation;
pub use strategy::Strategy;
pub use whole::{Region, check_properties, optimize};
pub use worst_case::WorstCase;

/// What a controller must guarantee. Each level asks for more than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Realizable,
    StuckFree,
    CanFinish,
}
