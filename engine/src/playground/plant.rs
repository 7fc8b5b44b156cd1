//! What the plant does in a play, and what a visitor may have it do.

use crate::describe::Namer;
use crate::model::ir;
use crate::report::Call;
use crate::semantics::{StepId, World};
use serde::{Deserialize, Serialize};
use std::fmt;

/// One thing that the plant does.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Happening {
    Event(Call),
    Fault { action: Call, name: String },
    Outcome { action: Call, name: String },
}

impl Happening {
    /// The members of a move of the plant's.
    pub(super) fn all_in(world: &World, namer: &Namer, step: StepId) -> Vec<Self> {
        let happening = |&own| {
            let call = namer.call(own);
            let action = |of| Call::new(&world.operator(of).name, &call.args);
            match world.operator(world.call_parts(own).0).happening {
                Some(ir::Happening::Outcome(of)) => Self::Outcome { action: action(of), name: call.name },
                Some(ir::Happening::Fault(of)) => Self::Fault { action: action(of), name: call.name },
                _ => Self::Event(call),
            }
        };
        let mut all: Vec<_> = world.calls(step).iter().map(happening).collect();
        all.sort();
        all
    }

    /// Whether it uses up one of the faults allowed.
    pub fn is_mishap(&self) -> bool {
        !matches!(self, Self::Outcome { .. })
    }

    /// The name of this action's outcome or fault, if that is what this is.
    pub fn result_of(&self, wanted: &Call) -> Option<&str> {
        match self {
            Self::Fault { action, name } | Self::Outcome { action, name } if action == wanted => Some(name),
            _ => None,
        }
    }
}

/// A clause, with the model's words in backticks.
impl fmt::Display for Happening {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Event(event) => write!(out, "`{event}` happens"),
            Self::Fault { action, name } => write!(out, "`{action}` fails with `{name}`"),
            Self::Outcome { action, name } => write!(out, "`{action}` turns out `{name}`"),
        }
    }
}

/// A move that the visitor makes for the plant. Links store this, so its JSON is a stored format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Disturbance {
    /// An index into `Trace::chances`.
    pub chance: usize,
    /// An index into that chance's `options`.
    pub option: usize,
}

/// A place in a play where the plant chooses. Left alone, it takes each first outcome and makes no fault.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Chance {
    /// The frame whose step may turn out otherwise, or which an event may follow.
    pub frame: usize,
    /// What else it may do, each with all that then happens at once. A long list is cut.
    pub options: Vec<Vec<Happening>>,
    /// Whether the list is cut.
    pub has_more: bool,
    /// The option that this play takes.
    pub taken: Option<usize>,
}
