//! What a model means, on concrete states. Nothing here identifies states that differ by a renaming,
//! or knows who wins.
//!
//! | In the paper | Here |
//! |---|---|
//! | Poss | `poss`, `conflict` |
//! | Successor-state axioms | `successor_state` |
//! | Trans and Final | `trans` |
//! | The available program | `facility`, `combine` |
//! | The arena's transition relation | `transition` |
//! | (Beyond it: schedules, faults) | `timing`, `plant` |
//!
//! Formulas are compiled to queries (`compile`), which `eval` answers by joins over a state's facts.

mod alike;
mod amounts;
mod branches;
mod candidates;
mod combine;
mod compile;
mod conflict;
mod dispatch;
mod duties;
mod eval;
mod facility;
mod footprint;
mod ground;
mod indivisible;
mod joint;
mod narrow;
mod operator;
mod plant;
mod poss;
mod programs;
mod projection;
mod query;
mod release;
mod remainder;
mod repertoire;
mod requests;
mod rules;
mod state;
mod store;
mod stubborn;
mod successor_state;
mod symmetry;
mod ties;
mod timing;
mod trans;
mod transition;
mod value;
mod world;

pub use compile::Compiler;
pub use conflict::Conflict;
pub use duties::Breach;
pub use eval::Eval;
pub use ground::Allowed;
pub use narrow::Seeds;
pub use operator::Operator;
#[cfg(feature = "playground")]
pub use plant::Plant;
pub use programs::{Node, NodeId};
pub use projection::{Bound, Projection};
pub use query::{Counted, Kind, Pattern, Polarity, Query, Table, relates};
pub use release::Release;
pub use remainder::{Remainder, RemainderId};
pub use requests::Requests;
pub use rules::Rules;
pub use state::{Chooser, Faults, Move, Phase, State, Theory};
pub use store::{
    CallId, FacilityId, FactId, FactSetId, Index, ObjectSetId, OpSetId, ReactionId, RenamingId, StepId,
};
pub use symmetry::Symmetry;
pub use timing::{TimedStep, Timing, Twins};
pub use trans::Offer;
pub use transition::{Inert, Joint, Listed, Order, Scope, Which};
pub use value::{Args, Renaming, Value, fits};
pub use world::World;
