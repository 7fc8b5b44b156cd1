//! A play's schedule, as a Gantt chart shows it. Its parts refer to one another by index.

use super::{Call, ExactAmount};
use serde::{Deserialize, Serialize};

/// The schedule of one play.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Chart {
    pub recipe: String,
    /// The latest end of a step.
    pub time: ExactAmount,
    /// Whether the customer could go on.
    pub goes_on: bool,
    /// All of them, in the order of their declarations.
    pub resources: Vec<Load>,
    /// The resource that is busy longest, if any is busy at all.
    pub bottleneck: Option<usize>,
    /// What is worked on, in the order in which the play first shows it.
    pub parts: Vec<String>,
    /// The tasks of each turn.
    pub turns: Vec<Vec<Call>>,
    /// In the order of the play. A step's number in a [`Schedule`](super::Schedule) is its index plus 1.
    pub steps: Vec<ChartStep>,
    /// In the order of their steps.
    pub bars: Vec<Bar>,
    /// Steps that fill the whole time, each of which starts when the one before it ends, and waits for it.
    pub critical_path: Vec<usize>,
}

/// How much a resource works.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Load {
    pub name: String,
    /// The lengths of its bars, added up.
    pub busy: ExactAmount,
}

/// A step of a chart. One in which all wait has no bar.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ChartStep {
    pub turn: usize,
    pub start: ExactAmount,
    pub end: ExactAmount,
    /// Its direct predecessors. The first is one that ends last, and so sets its start.
    pub waits: Vec<Wait>,
}

/// An earlier step that a step has to wait for.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Wait {
    pub step: usize,
    /// Why, as a clause in which "it" is the earlier step: "it changes `at(Plate#1, _)`, which this depends on".
    pub reason: String,
}

/// What one resource does in one step, which holds it for as long as the step's longest action takes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Bar {
    pub resource: usize,
    /// What the action works on, or else what its task does.
    pub part: usize,
    /// The action, or the resource's actions joined by `|||`.
    pub label: String,
    pub start: ExactAmount,
    pub end: ExactAmount,
    pub turn: usize,
    pub step: usize,
    /// Whether its step is on the critical path.
    pub is_critical: bool,
}

impl Chart {
    /// A time as a share of the whole, from 0 to 1.
    pub fn share(&self, time: ExactAmount) -> f64 {
        time.as_scaled() as f64 / self.time.as_scaled().max(1) as f64
    }

    /// The bars of a step.
    pub fn bars_of(&self, step: usize) -> &[Bar] {
        let rest = &self.bars[self.bars.partition_point(|bar| bar.step < step)..];
        &rest[..rest.partition_point(|bar| bar.step == step)]
    }
}
