//! Controller synthesis for manufacturing.

mod answer;
mod api;
mod arena;
pub mod bid;
mod budget;
mod controller;
mod describe;
mod diagnostic;
mod encoding;
mod explanation;
mod export;
mod limits;
mod meter;
mod model;
#[cfg(feature = "playground")]
#[doc(hidden)]
pub mod playground;
pub mod report;
mod semantics;
mod solve;
mod source;
mod spelling;
mod syntax;

pub use api::{Arena, Model, Solution};
pub use budget::{Budget, Flow, Limits, Progress};
pub use controller::{Controller, CustomerOption, End, Execution, LoadError, RequestError, Simulation};
pub use diagnostic::{Diagnostic, Fix, Location, Severity};
pub use model::{Checked, check};
pub use source::Source;
