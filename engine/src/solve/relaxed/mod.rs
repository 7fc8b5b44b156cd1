//! The delete relaxation, and what it tells the solvers.
//!
//! | Part | Modules |
//! |---|---|
//! | The and/or graph | `relaxation`, `certainty` |
//! | A distance to steer by | `heuristic`, from `relaxed_task` |
//! | A cost that no reply can beat | `landmarks` |
//! | What a projection still knows | `bounds` |

mod bounds;
mod certainty;
mod heuristic;
mod landmarks;
mod relaxation;
mod relaxed_task;

pub use bounds::bounds;
pub use heuristic::{Goal, Heuristic};
pub use relaxed_task::Estimate;
