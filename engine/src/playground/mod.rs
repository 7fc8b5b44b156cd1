//! What the project's own page needs beyond the public API. It may change in any release.

pub mod editor;
mod session;
mod view;

pub use session::Session;
pub use view::*;
