//! What a model means: formulas, progression, program steps and joint steps, on concrete states.
//! Nothing here identifies states that differ by a renaming, or knows who wins.

mod alike;
mod candidates;
mod combine;
mod compile;
mod effects;
mod eval;
mod ground;
mod joint;
mod narrow;
mod offers;
mod programs;
mod query;
mod repertoire;
mod rules;
mod store;
mod symmetry;
mod team;
mod terms;
mod turns;
mod value;
mod world;

pub use compile::{Compiler, Lens, Reading};
pub use eval::Eval;
pub use ground::Allowed;
pub use joint::{Move, Scope};
pub use narrow::Seeds;
pub use offers::Offer;
pub use programs::{Node, NodeId};
pub use query::{Kind, Pattern, Query, Table};
pub use rules::{Operator, Rules};
pub use store::{CallId, FactId, Id, Index, StepId};
pub use symmetry::Symmetry;
pub use terms::{Term, TermId};
pub use turns::Breach;
pub use value::{Args, Renaming, Value};
pub use world::{State, World};
