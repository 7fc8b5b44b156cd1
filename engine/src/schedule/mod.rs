//! When the steps of a play start and end. It is plain data, so a saved controller can do it without the model.
//!
//! Each rule of the language's "Time" becomes a pair of *marks*: one that an event leaves when it ends, and
//! one that later events wait for. A `Clock` holds, for each mark, the latest end at which it was left. So one
//! pass over a play gives its schedule, in memory that does not grow with the play.

mod clock;
mod mark;
mod turn;

pub use clock::{Clock, Stamp};
pub use mark::{Arg, Facts, Mark, Object, Subject};
pub use turn::{Event, Passage, Thread, TurnTiming};
