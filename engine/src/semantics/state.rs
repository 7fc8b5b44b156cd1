//! The states of the game, and the moves between them.

use super::{FacilityId, FactSetId, RemainderId, StepId};

/// Who moves, and among what.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Phase {
    /// The customer picks a step of the recipe.
    Request,
    /// The controller picks a step that this pending program offers, or hands back if that is final.
    Act(RemainderId),
}

/// A configuration of both programs. Its parts are ids in the world's store.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct State {
    pub recipe: RemainderId,
    pub recipe_facts: FactSetId,
    pub facility: FacilityId,
    pub facts: FactSetId,
    pub phase: Phase,
}

/// One of a model's two action theories.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Theory {
    /// Tasks and recipe fluents.
    Recipe,
    /// Actions, facility fluents and constraints.
    Facility,
}

/// A set of tasks or actions, and where it leads. A hand-back has none, and leads to the recipe's turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    pub step: StepId,
    pub next: State,
}

impl State {
    /// What remains of the mapping, in the facility's turn.
    pub fn pending(&self) -> Option<RemainderId> {
        match self.phase {
            Phase::Request => None,
            Phase::Act(pending) => Some(pending),
        }
    }

    /// `pending`, where the recipe's turn counts as having nothing left to do.
    pub fn mapping(&self) -> RemainderId {
        self.pending().unwrap_or(RemainderId::DONE)
    }

    pub fn is_recipe_turn(&self) -> bool {
        self.phase == Phase::Request
    }

    pub fn handed_back(self) -> Self {
        Self { phase: Phase::Request, ..self }
    }

    /// Where these moves lead from here.
    pub fn after(self, path: &[Move]) -> Self {
        path.last().map_or(self, |taken| taken.next)
    }

    /// The state before each of these moves from here.
    pub fn along(self, path: &[Move]) -> impl Iterator<Item = Self> {
        (0..path.len()).map(move |at| self.after(&path[..at]))
    }
}
