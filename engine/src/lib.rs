//! Controller synthesis for manufacturing.

mod api;
mod budget;
mod controller;
mod diagnostic;
mod model;
#[cfg(feature = "playground")]
#[doc(hidden)]
pub mod playground;
pub mod report;
mod source;

pub use api::{Arena, Model, Solution};
pub use budget::{Budget, Flow, Limits, Progress};
pub use controller::Controller;
pub use diagnostic::{Diagnostic, Fix, Location, Severity};
pub use model::{Checked, check};
pub use source::Source;
