//! One solved model, kept so that the page can ask about it.

use super::{Graph, GraphRequest, Outline, PlayRequest, Trace};
use crate::report::{ArenaState, Objective, VerifyReport};
use crate::{Budget, Diagnostic, Model, Solution};

pub struct Session {
    solution: Solution,
}

impl Session {
    pub fn solve(
        model: &Model,
        objective: Option<Objective>,
        budget: Budget,
    ) -> Result<Self, Box<Diagnostic>> {
        Ok(Self { solution: model.solve(objective, budget)? })
    }

    pub fn solution(&self) -> &Solution {
        &self.solution
    }

    pub fn outline(&self) -> Outline {
        Outline::default()
    }

    pub fn verify(&mut self, _budget: Budget) -> Result<VerifyReport, Box<Diagnostic>> {
        crate::api::not_built()
    }

    /// The frames of a play. The error is a sentence for the visitor, such as that a tag is taken.
    pub fn play(&mut self, _request: &PlayRequest, _watches: &[String]) -> Result<Trace, String> {
        Ok(Trace::default())
    }

    pub fn graph(&mut self, _request: &GraphRequest, _budget: Budget) -> Graph {
        Graph::default()
    }

    /// A state in full, by the id that frames and graphs give it.
    pub fn state(&mut self, _id: u32) -> Option<ArenaState> {
        None
    }
}
