//! The schedule of a play as it goes on, with each step's direct predecessors.
//!
//! Steps that share a resource follow one another. So all that a step follows is told by the latest such step
//! of each resource (a vector clock), and steps of which none follows another are at most one for each resource.
//! That keeps the memory of an endless play bounded.

use super::table::{Move, Table};
use crate::report::{ExactAmount, Schedule};
use crate::schedule::{Clock, Event, Mark, Stamp};
use std::sync::Arc;

#[derive(Clone, Debug, Default)]
pub(super) struct Timekeeper {
    clock: Clock<Moment>,
    steps: u64,
}

/// A step of the play, with its times.
pub(super) struct Timed {
    pub number: u64,
    pub start: ExactAmount,
    pub end: ExactAmount,
    pub waits: Vec<Predecessor>,
}

#[derive(Clone, Debug)]
pub(super) struct Predecessor {
    pub step: Arc<Past>,
    /// What ties it to the later step, unless that is the order of the text.
    pub tie: Option<Mark>,
    /// Whether the tie is between their tasks.
    pub is_by_task: bool,
}

#[derive(Debug)]
pub(super) struct Past {
    pub number: u64,
    pub end: ExactAmount,
    /// One of those that it holds.
    resource: usize,
    /// For each resource, how many steps the play had up to the latest on it that this one is or follows.
    follows: Vec<u64>,
}

/// A time, and the steps that must have ended by then, of which none follows another.
#[derive(Clone, Debug, Default)]
struct Moment {
    time: ExactAmount,
    after: Vec<Predecessor>,
}

impl Past {
    fn is_or_follows(&self, other: &Self) -> bool {
        self.follows[other.resource] >= other.number
    }
}

impl Stamp for Moment {
    fn wait_for(&mut self, other: &Self, mark: &Mark) {
        self.time = self.time.max(other.time);
        for Predecessor { step, tie, is_by_task } in &other.after {
            if self.after.iter().any(|known| known.step.is_or_follows(step)) {
                continue;
            }
            self.after.retain(|known| !step.is_or_follows(&known.step));
            let (tie, is_by_task) = match mark {
                Mark::Gate => (tie.clone(), *is_by_task),
                Mark::End | Mark::Turn | Mark::Thread(_) => (tie.clone(), true),
                _ => (Some(mark.clone()), false),
            };
            self.after.push(Predecessor { step: step.clone(), tie, is_by_task });
        }
    }
}

impl Moment {
    /// The end of a step that starts now. One without a resource does nothing, so nothing waits for it.
    fn after_step(&self, number: u64, event: &Event, resources: usize) -> Self {
        let time = self.time + event.duration;
        let mut follows = vec![0; resources];
        for earlier in &self.after {
            follows.iter_mut().zip(&earlier.step.follows).for_each(|(own, other)| *own = *other.max(own));
        }
        let mut held = None;
        for mark in &event.leaves {
            if let Mark::Resource(resource) = *mark {
                follows[resource as usize] = number;
                held = Some(resource as usize);
            }
        }
        let Some(resource) = held else { return Self { time, after: self.after.clone() } };
        let step = Arc::new(Past { number, end: time, resource, follows });
        Self { time, after: vec![Predecessor { step, tie: None, is_by_task: false }] }
    }
}

impl Table {
    /// Moves a clock through a turn, if there is a timetable. `step` makes each step's end of its start.
    pub(super) fn pass<S: Stamp>(
        &self,
        clock: &mut Clock<S>,
        taken: Move,
        passage: usize,
        mut step: impl FnMut(&Event, S) -> S,
    ) -> Option<()> {
        let times = self.timetable.as_ref()?;
        let timing = &times.timings[self.replies[taken.reply as usize].timing? as usize];
        let passage = times.passages[timing.passages as usize].get(passage)?;
        let event = |&index: &u32| &times.events[index as usize];
        let renaming = &self.renamings[taken.renaming as usize];
        clock.turn_of(
            passage,
            timing.steps.iter().map(event),
            event(&timing.hand_back),
            &timing.order,
            |object| renaming.iter().find(|pair| pair.0 == object).map(|pair| pair.1),
            |place, start| step(event(&timing.steps[place]), start),
        );
        Some(())
    }
}

impl Timekeeper {
    /// The latest end of a step so far, if there is a timetable.
    pub fn time(&self, table: &Table) -> Option<ExactAmount> {
        table.timetable.as_ref().map(|_| self.clock.end().time)
    }

    /// Goes through a turn, if there is a timetable.
    pub fn pass(&mut self, table: &Table, taken: Move, passage: usize) -> Option<Vec<Timed>> {
        let mut steps = Vec::new();
        table.pass(&mut self.clock, taken, passage, |event, start: Moment| {
            self.steps += 1;
            let end = start.after_step(self.steps, event, table.resources.len());
            steps.push(Timed { number: self.steps, start: start.time, end: end.time, waits: start.after });
            end
        })?;
        // A tie speaks of objects as this turn knows them.
        self.clock.stamps_mut().flat_map(|moment| &mut moment.after).for_each(|earlier| earlier.tie = None);
        Some(steps)
    }

    /// Goes through a turn of a customer who names only tasks, and so is taken to come by the first passage.
    pub fn schedule(&mut self, table: &Table, taken: Move) -> Option<Schedule> {
        self.pass(table, taken, 0).as_deref().map(schedule)
    }
}

pub(super) fn schedule(steps: &[Timed]) -> Schedule {
    let waits_for = |step: &Timed| {
        let mut numbers: Vec<_> = step.waits.iter().map(|earlier| earlier.step.number).collect();
        numbers.sort_unstable();
        numbers
    };
    Schedule {
        starts: steps.iter().map(|step| step.start).collect(),
        ends: steps.iter().map(|step| step.end).collect(),
        numbers: steps.iter().map(|step| step.number).collect(),
        waits_for: steps.iter().map(waits_for).collect(),
    }
}
