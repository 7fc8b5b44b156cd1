//! The language's rules of time: what each request, step and hand-back waits for, and what it leaves.
//!
//! | Rule | Module |
//! |---|---|
//! | Order of the text | `threads` |
//! | The ways of a program to one step, with the tests passed | `ways` |
//! | What a formula reads, and which facts share a clause | `residue`, `access` |
//! | Ties | `events`, `crews` |

mod access;
mod crews;
mod events;
mod residue;
mod threads;
mod ways;

pub use events::{TimedStep, Timing};
pub use threads::Twins;
pub(super) use ways::Ways;

use super::Value;
use crate::schedule::Object;

impl From<Value> for Object {
    fn from(value: Value) -> Self {
        Self(value.sort().number(), value.index())
    }
}
