//! From ids back to the model's own names.

mod controller;
mod names;
mod programs;
#[cfg(test)]
mod tests;
mod text;
mod values;
mod variables;

pub use controller::{faults_allowed, table};
#[cfg(feature = "playground")]
pub use names::arena_name;
pub use names::{Namer, arena_state, play};
pub use text::{Printer, list};
