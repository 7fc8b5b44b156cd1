//! The engine's answers, as plain data. Their JSON is what the command line prints.

mod answer;
mod graph;
mod plan;
mod play;

pub use answer::*;
pub use graph::*;
pub use plan::*;
pub use play::*;
