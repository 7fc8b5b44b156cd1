//! Controllers, arenas and schedules as DOT, SVG, CSV and JSON.

mod arena;
mod controller;
pub(crate) mod csv;
mod dot;
pub(crate) mod drawing;
mod gantt;
pub(crate) mod layout;
mod schedule;
mod svg;

pub use arena::ArenaExcerpt;
