//! What the project's own page needs beyond the public API. It may change in any release.

mod atlas;
pub mod editor;
mod film;
pub mod lesson;
pub mod link;
mod picture;
mod plays;
mod session;
mod view;

pub use picture::{graph_to_dot, graph_to_svg, layout};
pub use session::Session;
pub use view::*;
