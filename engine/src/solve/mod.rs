//! Who wins the game, at what cost, and which properties hold.
//!
//! `local` looks for a controller one task at a time, `projection` for a refusal in a coarser game,
//! and `whole` works on everything explored so far. `portfolio` gives each its turn.

mod anticipation;
mod components;
mod defence;
mod local;
mod portfolio;
mod projection;
mod refutation;
mod strategy;
mod whole;
mod worst_case;

pub use anticipation::anticipate;
pub use defence::Defence;
#[cfg(feature = "playground")]
pub use defence::is_dead_end;
pub use portfolio::{Decision, Portfolio};
pub use refutation::Refutation;
pub use strategy::{PointId, Strategy};
pub use whole::{Region, Unexplored, check_properties, optimize};
pub use worst_case::WorstCase;

/// What a controller must guarantee. Each level asks for more than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Guarantee {
    /// Every request is answered, by a hand-back in a state that is ok.
    Realizable,
    /// Nor is the recipe ever left unfinished with no step to take.
    StuckFree,
    /// And the customer always keeps a way to finish it.
    CanFinish,
}
