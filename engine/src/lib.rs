//! Controller synthesis for manufacturing.

mod api;
pub mod bid;
mod budget;
mod controller;
mod diagnostic;
mod encoding;
mod export;
mod limits;
mod model;
#[cfg(feature = "playground")]
#[doc(hidden)]
pub mod playground;
pub mod report;
mod source;
mod spelling;
mod syntax;

pub use api::{Arena, Model, Solution};
pub use budget::{Budget, Flow, Limits, Progress};
pub use controller::{Controller, CustomerOption, End, Execution, LoadError, RequestError, Simulation};
pub use diagnostic::{Diagnostic, Fix, Location, Severity};
pub use model::{Checked, check};
pub use source::Source;
