//! The local solver: it answers each request with the first reply that is not known to lose, and
//! looks for another when one turns out to. It visits only the states that its controller reaches.
//!
//! | Part | Modules |
//! |---|---|
//! | The fixpoint over the recipe's turns | `game`, on the records in `controller`; `dispatching`, `finishing`, `plant` |
//! | The reply to one request | `answering`, by `replies` or `search` with `lookahead`, then `tidy` and `homing` |
//! | Whether it is worth going on | `overflow` |

mod answering;
mod controller;
mod dispatching;
mod finishing;
mod game;
mod homing;
mod lookahead;
mod overflow;
mod plant;
mod replies;
mod search;
mod tidy;

pub use game::{Effort, Local, Winner};
pub use overflow::overflow;
pub use search::{Found, Search, SearchSpace};
pub use tidy::{run, tidy, united};
