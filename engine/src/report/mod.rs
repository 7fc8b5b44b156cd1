//! The engine's answers, as plain data. Their JSON is what the command line prints.

mod amount;
mod answer;
mod figures;
mod graph;
mod plan;
mod play;

pub(crate) use amount::Digits;
pub use amount::{Amount, ExactAmount};
pub use answer::*;
pub use figures::*;
pub use graph::*;
pub use plan::*;
pub use play::*;
