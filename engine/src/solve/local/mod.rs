//! The local solver: it answers each request with the first reply that is not known to lose, and
//! looks for another when one turns out to. It visits only the states that its controller reaches.
//!
//! | Part | Modules |
//! |---|---|
//! | The fixpoint over the recipe's turns | `game`, on the records in `controller`; `dispatching`, `finishing` |
//! | The reply to one request | `answering`, by `replies` or `search`, then `tidy` |
//! | The search's heuristic | `heuristic`, from `relaxation`, `certainty` and `relaxed_task` |
//! | What the relaxation tells a projection | `bounds` |

mod answering;
mod bounds;
mod certainty;
mod controller;
mod dispatching;
mod finishing;
mod game;
mod heuristic;
mod relaxation;
mod relaxed_task;
mod replies;
mod search;
mod tidy;

pub use bounds::bounds;
pub use game::{Effort, Local, Winner};
pub use heuristic::{Goal, Heuristic};
pub use search::{Found, Search, SearchSpace};
pub use tidy::{run, tidy, united};
