//! Controller synthesis for manufacturing: can this facility make that recipe, how, and at what cost?
//!
//! A model says what a recipe may ask for, what a facility's resources can do, and how the one maps to
//! the other. The engine plays the facility against a customer who makes every choice that the recipe
//! leaves open. It has no I/O and no clock, and gives the same answers on every platform.
//!
//! ```
//! use cellwright_engine::report::{Call, Verdict};
//! use cellwright_engine::{Budget, Source, check};
//!
//! let text = "
//!     sort Part
//!     task make(p: Part)
//!     recipe forever { make(_)* }
//!
//!     action cut(p: Part)
//!     resource mill { cut(_)* }
//!     map make(p) { cut(p) }
//! ";
//! let model = check(&[Source::new("mill.cw", text)], None).model.expect("no errors");
//! let solution = model.solve(None, Budget::default()).expect("no errors");
//! assert_eq!(solution.report().verdict, Verdict::Realizable);
//!
//! let controller = solution.controller().expect("realizable");
//! let turn = controller.start().request(&[Call::new("make", ["RFID-7"])], None)?;
//! assert_eq!(turn.steps, [[Call::new("cut", ["RFID-7"])]]);
//! # Ok::<(), cellwright_engine::RequestError>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | read a model, with its errors and warnings | [`Source`], [`check`] |
//! | get a verdict, an optimum, properties or the arena | [`Model`], and [`report`] for the answers |
//! | limit, watch or stop a search | [`Budget`] |
//! | run, simulate, save or draw a controller | [`Controller`], [`Execution`] |
//! | follow a plant, and resume after a crash | [`Execution::report`], [`Input`] |
//! | chart a schedule | [`Solution::chart`], [`Controller::chart`] |
//! | compare facilities | [`bid`] |
//!
//! The feature `playground` is for the project's own page, and may change in any release.

mod amount;
mod answer;
mod api;
mod arena;
pub mod bid;
mod budget;
mod components;
mod controller;
mod describe;
mod diagnostic;
mod encoding;
mod explanation;
mod export;
mod ids;
mod limits;
mod meter;
mod model;
mod number;
#[cfg(feature = "playground")]
#[doc(hidden)]
pub mod playground;
pub mod report;
mod schedule;
mod semantics;
mod solve;
mod source;
mod spelling;
mod syntax;

pub use api::{Arena, Checked, Model, Solution, check};
pub use budget::{Bounds, Budget, Flow, Limits, Progress};
pub use controller::{
    Controller, CustomerOption, End, Execution, Input, LoadError, RequestError, Simulation,
};
pub use diagnostic::{Diagnostic, Fix, Severity};
pub use export::ArenaExcerpt;
pub use source::{Location, Source};
