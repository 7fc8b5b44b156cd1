//! Controllers and arenas as DOT, SVG and JSON.

mod arena;
mod controller;
mod dot;
pub(crate) mod drawing;
pub(crate) mod layout;
mod svg;

pub use arena::ArenaExcerpt;
