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

/// What a chart has a lane for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Lanes {
    #[default]
    Resource,
    Part,
}

/// The bars of one resource or part.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lane<'a> {
    /// Of the resource or the part.
    pub index: usize,
    pub name: &'a str,
    /// Bars that overlap are in different rows. Each row is in the order of time.
    pub rows: Vec<Vec<&'a Bar>>,
}

impl Chart {
    /// The lanes that have bars.
    pub fn lanes(&self, by: Lanes) -> Vec<Lane<'_>> {
        let names: Vec<&String> = match by {
            Lanes::Resource => self.resources.iter().map(|load| &load.name).collect(),
            Lanes::Part => self.parts.iter().collect(),
        };
        let empty = names.into_iter().enumerate().map(|(index, name)| Lane { index, name, rows: Vec::new() });
        let mut lanes: Vec<_> = empty.collect();
        let mut bars: Vec<_> = self.bars.iter().collect();
        bars.sort_by_key(|bar| (bar.start, bar.end));
        for bar in bars {
            let rows = &mut lanes[if by == Lanes::Resource { bar.resource } else { bar.part }].rows;
            match rows.iter_mut().find(|row| row.last().is_none_or(|last| last.end <= bar.start)) {
                Some(row) => row.push(bar),
                None => rows.push(vec![bar]),
            }
        }
        lanes.retain(|lane| !lane.rows.is_empty());
        lanes
    }

    /// The share of the time for which a resource is busy, in whole percent.
    pub fn percent_busy(&self, load: &Load) -> u32 {
        (100.0 * self.share(load.busy)).round() as u32
    }

    /// Round times from 0 up to the chart's own, at most `most` after the first, to label an axis with.
    pub fn ticks(&self, most: usize) -> Vec<ExactAmount> {
        let time = self.time.as_scaled();
        let powers = std::iter::successors(Some(1u128), |power| power.checked_mul(10));
        let mut gaps = powers.flat_map(|power| [1, 2, 5].map(|digit| power.saturating_mul(digit)));
        let gap = gaps.find(|gap| time / gap <= most as u128).unwrap_or(u128::MAX);
        (0..=time / gap).map(|tick| ExactAmount::scaled(tick * gap)).collect()
    }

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
