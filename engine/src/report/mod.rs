//! The engine's answers, as plain data. Their JSON is what the command line prints.

mod answer;
mod chart;
mod figures;
mod graph;
mod plan;
mod plant;
mod play;

pub(crate) use crate::amount::Digits;
pub use crate::amount::{Amount, ExactAmount};
pub use answer::*;
pub use chart::*;
pub use figures::*;
pub use graph::*;
pub use plan::*;
pub use plant::*;
pub use play::*;
