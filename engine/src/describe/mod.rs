//! From ids back to the model's own names.

mod controller;
mod names;
mod text;

pub use controller::table;
pub use names::{Namer, arena_name, arena_state, play};
pub use text::{Printer, list};
