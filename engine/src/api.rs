//! The questions that can be asked of a checked model.

use crate::model::ir;
use crate::report::{ArenaReport, ArenaState, Objective, SolveReport, VerifyReport};
use crate::{Budget, Controller, Diagnostic};
use std::sync::Arc;

/// A model without errors, with one recipe chosen. [`check`](crate::check) makes it.
#[derive(Clone, Debug)]
pub struct Model {
    pub(crate) ir: Arc<ir::Model>,
}

pub(crate) fn not_built<T>() -> Result<T, Box<Diagnostic>> {
    Err(Box::new(Diagnostic::in_file("", "the solver is not built yet")))
}

impl Model {
    /// Decides whether the recipe is realizable. An error is a fault of the model that only the search can meet.
    pub fn solve(&self, _objective: Option<Objective>, _budget: Budget) -> Result<Solution, Box<Diagnostic>> {
        not_built()
    }

    /// Checks each `property`.
    pub fn verify(&self, _budget: Budget) -> Result<VerifyReport, Box<Diagnostic>> {
        not_built()
    }

    /// Builds the whole finite arena, or as much as the budget allows.
    pub fn arena(&self, _budget: Budget) -> Result<Arena, Box<Diagnostic>> {
        not_built()
    }
}

/// A verdict, with the strategy that proves it.
pub struct Solution {
    report: SolveReport,
}

impl Solution {
    pub fn report(&self) -> &SolveReport {
        &self.report
    }

    /// The controller, if the recipe is realizable.
    pub fn controller(&self) -> Option<Controller> {
        None
    }
}

/// The explored part of a model's finite arena.
pub struct Arena {
    report: ArenaReport,
}

impl Arena {
    pub fn report(&self) -> &ArenaReport {
        &self.report
    }

    /// The state with this id. Ids count up from 0, the first state, breadth first.
    pub fn state(&self, _id: u32) -> Option<ArenaState> {
        None
    }
}
