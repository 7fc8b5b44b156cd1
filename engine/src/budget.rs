//! What a search may spend, and how its caller watches and stops it.

use crate::amount::ExactAmount;
use serde::{Deserialize, Serialize};

/// Where a search gives up and answers "unknown".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Limits {
    /// States stored. The moves tried are limited in proportion.
    pub max_states: usize,
    /// Unnamed objects live in one state.
    pub max_objects: usize,
    /// Megabytes, by the engine's own count, which is the same on every platform.
    pub max_memory_mb: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { max_states: 2_000_000, max_objects: 100, max_memory_mb: 600 }
    }
}

/// How far a search has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Progress {
    /// States stored.
    pub states: u64,
    /// Moves tried.
    pub moves: u64,
    /// While an objective is being optimized.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bounds: Option<Bounds>,
}

/// What is known so far of an optimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Bounds {
    /// No controller has a smaller worst case.
    pub lower: ExactAmount,
    /// The worst case of the best controller found. `None` if that is unbounded.
    pub upper: Option<ExactAmount>,
}

/// A hook's answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flow {
    Continue,
    /// The user asked to stop.
    Cancel,
    /// The caller's clock ran out: the engine has none.
    Timeout,
}

pub(crate) type Hook = Box<dyn FnMut(Progress) -> Flow>;

/// The limits and the hook of one search.
pub struct Budget {
    pub(crate) limits: Limits,
    pub(crate) hook: Option<Hook>,
    /// The work that each solver gets in the first round.
    pub(crate) first_effort: u64,
}

impl Default for Budget {
    fn default() -> Self {
        Self::new(Limits::default())
    }
}

impl Budget {
    /// A budget with no hook.
    pub fn new(limits: Limits) -> Self {
        Self { limits, hook: None, first_effort: 400_000 }
    }

    /// Lets tests reach, on small models, the solvers that otherwise only large ones need.
    #[cfg(feature = "tuning")]
    #[doc(hidden)]
    pub fn with_first_effort(self, work: u64) -> Self {
        Self { first_effort: work.max(1), ..self }
    }

    /// Has `hook` called about every millisecond, inside a single step or quantifier too.
    pub fn with_hook(mut self, hook: impl FnMut(Progress) -> Flow + 'static) -> Self {
        self.hook = Some(Box::new(hook));
        self
    }
}
