//! For each mark, when it was last left.

use super::{Event, Mark, Object, Passage, TurnTiming};
use std::collections::BTreeMap;

/// A moment, with whatever a caller wants to know of how it came about. The default is the play's start.
pub trait Stamp: Clone + Default {
    /// Becomes the later of the two. `mark` is what `other` was kept under.
    fn wait_for(&mut self, other: &Self, mark: &Mark);
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Clock<S> {
    stamps: BTreeMap<Mark, S>,
}

impl<S: Stamp> Clock<S> {
    /// The latest end of a step so far.
    pub fn end(&self) -> S {
        self.after(&[Mark::End])
    }

    pub fn entries(&self) -> impl Iterator<Item = (&Mark, &S)> {
        self.stamps.iter()
    }

    pub fn stamps_mut(&mut self) -> impl Iterator<Item = &mut S> {
        self.stamps.values_mut()
    }

    pub fn get(&self, mark: &Mark) -> Option<&S> {
        self.stamps.get(mark)
    }

    fn after(&self, waits: &[Mark]) -> S {
        let mut latest = S::default();
        for wait in waits {
            let family = wait.family();
            let is_kin = |mark: &Mark| match (mark.facts(), wait.facts()) {
                (Some(one), Some(other)) => {
                    one.subject == other.subject
                        && std::mem::discriminant(mark) == std::mem::discriminant(wait)
                }
                _ => mark == wait,
            };
            for (mark, stamp) in self.stamps.range(family..).take_while(|(mark, _)| is_kin(mark)) {
                if wait.meets(mark) {
                    latest.wait_for(stamp, mark);
                }
            }
        }
        latest
    }

    pub fn leave(&mut self, mark: &Mark, stamp: &S) {
        match self.stamps.get_mut(mark) {
            Some(known) => known.wait_for(stamp, mark),
            None => drop(self.stamps.insert(mark.clone(), stamp.clone())),
        }
    }

    /// `end` makes the event's end of its start.
    fn pass(&mut self, event: &Event, end: impl FnOnce(S) -> S) -> S {
        if !event.gate.is_empty() {
            self.leave(&Mark::Gate, &self.after(&event.gate));
        }
        let end = end(self.after(&event.waits));
        event.leaves.iter().for_each(|mark| self.leave(mark, &end));
        end
    }

    /// Goes through a turn by one of its passages. `step` is given each step's place and start, and returns
    /// its end. `name` gives each object that stays live its name in the next state.
    pub fn turn(
        &mut self,
        timing: &TurnTiming,
        passage: usize,
        name: impl Fn(Object) -> Option<Object>,
        step: impl FnMut(usize, S) -> S,
    ) {
        let Some(passage) = timing.passages.get(passage) else { return };
        let steps = timing.steps.iter().map(|event| &**event);
        self.turn_of(passage, steps, &timing.hand_back, &timing.order, name, step);
    }

    /// The same, from the parts of a `TurnTiming`.
    pub fn turn_of<'a>(
        &mut self,
        passage: &Passage,
        steps: impl Iterator<Item = &'a Event>,
        hand_back: &Event,
        order: &[u32],
        name: impl Fn(Object) -> Option<Object>,
        mut step: impl FnMut(usize, S) -> S,
    ) {
        let threads: Vec<_> = passage.threads.iter().map(|thread| self.after(&thread.after)).collect();
        self.pass(&passage.request, |start| start);
        for (place, event) in steps.enumerate() {
            self.pass(event, |start| step(place, start));
        }
        let handed_back = self.pass(hand_back, |start| start);

        for (mark, stamp) in std::mem::take(&mut self.stamps) {
            if let Some(mark) = mark.carried_over(&name).filter(|mark| !matches!(mark, Mark::Thread(_))) {
                self.leave(&mark, &stamp);
            }
        }
        for ((mut stamp, thread), &number) in threads.into_iter().zip(&passage.threads).zip(order) {
            if thread.follows_the_turn {
                stamp.wait_for(&handed_back, &Mark::Turn);
            }
            self.stamps.insert(Mark::Thread(number), stamp);
        }
    }
}
