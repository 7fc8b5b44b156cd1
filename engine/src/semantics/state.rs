//! The states of the game, and the moves between them.

use super::{FacilityId, FactSetId, ReactionId, RemainderId, StepId};

/// Who moves, and among what.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Phase {
    /// The customer picks a step of the recipe.
    Request,
    /// The controller picks a step that this pending program offers, or hands back if that is final.
    Act(RemainderId),
    /// The plant picks how the last step turns out, among these moves. The state's other parts are the first one's.
    React(ReactionId),
    /// The plant makes an event, or lets the controller go on with this pending program.
    Await(RemainderId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Chooser {
    Customer,
    Controller,
    Plant,
}

/// The faults and events that the plant may still make.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Faults {
    pub left: u16,
    /// How many are left at least after a hand-back.
    pub renewed: u16,
}

/// A configuration of both programs. Its parts are ids in the world's store.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct State {
    pub recipe: RemainderId,
    pub recipe_facts: FactSetId,
    pub facility: FacilityId,
    pub facts: FactSetId,
    pub phase: Phase,
    pub faults: Faults,
}

/// One of a model's two action theories.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Theory {
    /// Tasks and recipe fluents.
    Recipe,
    /// Actions, facility fluents and constraints.
    Facility,
    /// Events and facility fluents. No `next` runs.
    Plant,
}

/// A set of tasks, actions or things that the plant does, and where it leads. A hand-back has none, and leads to the recipe's turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    pub step: StepId,
    pub next: State,
}

impl State {
    /// What remains of the mapping, where the controller chooses.
    pub fn pending(&self) -> Option<RemainderId> {
        match self.phase {
            Phase::Act(pending) => Some(pending),
            _ => None,
        }
    }

    /// `pending`, where the recipe's turn counts as having nothing left to do.
    pub fn mapping(&self) -> RemainderId {
        self.pending().unwrap_or(RemainderId::DONE)
    }

    pub fn is_recipe_turn(&self) -> bool {
        self.phase == Phase::Request
    }

    /// With its live objects, this is all that the facility's steps depend on.
    pub fn without_recipe(self) -> Self {
        Self { recipe: RemainderId::DONE, ..self }
    }

    pub fn chooser(&self) -> Chooser {
        match self.phase {
            Phase::Request => Chooser::Customer,
            Phase::Act(_) => Chooser::Controller,
            Phase::React(_) | Phase::Await(_) => Chooser::Plant,
        }
    }

    pub fn is_plants(&self) -> bool {
        self.chooser() == Chooser::Plant
    }

    /// Where an opponent chooses next, if the controller takes no further step.
    pub fn handed_back(self) -> Self {
        let faults = Faults { left: self.faults.left.max(self.faults.renewed), ..self.faults };
        if self.pending().is_some() { Self { phase: Phase::Request, faults, ..self } } else { self }
    }

    /// Whether the plant comes from here to another state without a fault or an event.
    pub fn stays_calm_in(&self, next: &Self) -> bool {
        next.faults.left >= self.faults.left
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
