//! The local solver: it answers each request with the first reply that is not known to lose, and
//! looks for another when one turns out to.

mod answering;
mod certainty;
mod cone;
mod finishing;
mod game;
mod guide;
mod readings;
mod relaxation;
mod replies;
mod search;
mod tidy;

pub use game::{Effort, Local};
pub use guide::{Goal, Guide};
pub use readings::readings;
pub use search::{Found, Search, Terrain};
pub use tidy::{run, tidy, united};
