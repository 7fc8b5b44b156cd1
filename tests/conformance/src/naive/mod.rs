//! A second implementation of the language, as plain as can be, that shares no code with the engine.
//!
//! It grounds every variable, lists every joint step, stores states as they come and iterates fixpoints
//! over all of them. The one thing it takes on trust is that unused objects are all alike.

mod arena;
pub mod ast;
mod dispatching;
mod events;
mod game;
mod moves;
mod prices;
mod programs;
mod properties;
mod read;
mod steps;
mod terms;
mod theory;
pub mod time;

pub use arena::Arena;
pub use dispatching::{Release, releases};
pub use game::{Edge, Game, Guarantee, Node, Price, Target};
pub use moves::{Move, Rules, State, Turnout};
pub use read::{read, split};

/// An allowance of work that lasts about a third of a second.
pub const USUAL_ALLOWANCE: usize = 600_000;

/// Why the naive solver has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GaveUp {
    TooLarge,
    InfinitelyManyFacts,
    HiddenObject,
}

impl std::fmt::Display for GaveUp {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::TooLarge => "the model is too large for the naive solver",
            Self::InfinitelyManyFacts => "a step makes infinitely many facts true",
            Self::HiddenObject => "an event is about an object that has no tag yet",
        })
    }
}

impl std::error::Error for GaveUp {}
