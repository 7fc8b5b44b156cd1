//! The local solver: it answers each request with the first reply that is not known to lose, and
//! looks for another when one turns out to.

mod cone;
mod finishing;
mod game;
mod guide;
mod relaxation;
mod replies;
mod search;
mod tidy;

pub use game::{Effort, Local};
pub use guide::{Goal, Guide};
pub use relaxation::readings;
pub use search::{Found, Ground, Search};
pub use tidy::{run, tidy, united};
