//! A controller as plain data, and running it on real objects. Nothing here knows the model.

mod execution;
mod names;
mod options;
mod plan;
mod request;
mod saved;
mod simulation;
mod symmetry;
pub(crate) mod table;
mod validate;

pub use execution::Execution;
pub use options::CustomerOption;
pub use request::RequestError;
pub use saved::LoadError;
pub use simulation::{End, Simulation};

pub(crate) use names::{Names, Scene};

/// A strategy for the facility that needs neither the model nor the solver.
///
/// Get one from [`Solution::controller`](crate::Solution::controller) or [`Controller::from_json`].
#[derive(Clone, Debug)]
pub struct Controller {
    pub(crate) table: table::Table,
}

impl Controller {
    /// The name of the recipe that it makes.
    pub fn recipe(&self) -> &str {
        &self.table.recipe
    }
}
