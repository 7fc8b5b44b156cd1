//! "Time": a play's schedule, and the least worst case.
//!
//! Each move is one or more [`Happening`]s, one for each way through the programs' tests. A [`Clock`] keeps of a
//! play what later happenings can be tied to.

mod clock;
mod footprint;
mod happenings;
mod objects;
mod optimum;
mod written;

pub use clock::Clock;
pub use happenings::{Happening, Position, TimedMove, Timing};
