//! The delete relaxation, and what it tells the solvers.
//!
//! | Part | Modules |
//! |---|---|
//! | The and/or graph | `relaxation`, `certainty`, `fragile` |
//! | A distance to steer by | `heuristic`, from `relaxed_task` and `joint_calls` |
//! | A cost that no reply can beat | `landmarks` |
//! | What a projection still knows | `bounds` |

mod bounds;
mod certainty;
mod fragile;
mod heuristic;
mod joint_calls;
mod landmarks;
mod relaxation;
mod relaxed_task;

pub use bounds::{bounds, relevant_facts};
pub use heuristic::{Goal, Heuristic};
pub use relaxed_task::Estimate;
