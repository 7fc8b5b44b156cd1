//! A controller as plain data, and running it on real objects. Nothing here knows the model.

mod chart;
mod execution;
mod input;
mod names;
mod options;
mod plan;
mod plant;
mod request;
mod round;
mod saved;
mod simulation;
mod symmetry;
pub(crate) mod table;
mod timekeeper;
mod validate;
mod walk;

pub use execution::Execution;
pub use input::Input;
pub use options::CustomerOption;
pub use request::RequestError;
pub use saved::LoadError;
pub use simulation::{End, Simulation};

pub(crate) use names::{Names, Scene};
pub(crate) use walk::Way;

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

    /// What it is proved for, if its model has an outcome, a fault or an event.
    pub fn faults_allowed(&self) -> Option<crate::report::FaultsAllowed> {
        self.table.faults
    }

    /// Whether its plays have schedules: the model has a `duration`, or the objective was time.
    pub fn is_timed(&self) -> bool {
        self.table.timetable.is_some()
    }
}
