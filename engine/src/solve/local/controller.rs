//! The controller that the local solver has so far: a slot for each request of each expanded state,
//! and the reply that fills it for now.

use super::Local;
use crate::arena::StateId;
use crate::ids::{IdVec, ids};
use crate::semantics::{RenamingId, StepId};
use crate::solve::strategy::{Choice, PointId, ReplyId, Strategy};
use rustc_hash::FxHashSet;
use std::ops::Range;

ids! {
    pub(super) SlotId;
    pub(super) LinkId;
}

/// What is known of a stored state. Of one in the facility's turn, that is only `lost_at`.
#[derive(Clone, Default)]
pub(super) struct Info {
    /// `Local::clock` when it was proved lost.
    pub lost_at: Option<u32>,
    /// Whether the controller from here is closed, and so for good.
    pub won: bool,
    /// Whether `Local::vet` has seen it, and set `is_final`.
    pub vetted: bool,
    pub queued: bool,
    pub is_final: bool,
    /// In the order of its requests. `None` until it is expanded.
    pub slots: Option<Range<SlotId>>,
    /// The newest link that leads here.
    pub last_link: Option<LinkId>,
}

/// A request in a state.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub owner: StateId,
    pub request: StepId,
    /// Whether the controller leaves the request to the customer.
    pub is_wanted: bool,
    pub answer: Option<Answer>,
}

#[derive(Clone, Copy)]
pub(super) struct Answer {
    pub reply: ReplyId,
    pub target: Target,
}

/// The stored state that a reply hands back in, and the renaming that takes its objects there.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub state: StateId,
    pub renaming: RenamingId,
}

/// An entry in a state's list of the slots that have ever led to it.
#[derive(Clone, Copy)]
pub(super) struct Link {
    slot: SlotId,
    previous: Option<LinkId>,
}

impl Slot {
    pub fn next(&self) -> Option<StateId> {
        self.answer.map(|answer| answer.target.state)
    }
}

impl Local {
    pub(super) fn slots_of(&self, id: StateId) -> &[Slot] {
        self.info[id].slots.clone().map_or(&[], |range| &self.slots[range].raw)
    }

    /// The place of a slot's request among its state's.
    pub(super) fn request_of(&self, slot: SlotId) -> usize {
        self.info[self.slots[slot].owner].slots.as_ref().map_or(0, |range| slot.index() - range.start.index())
    }

    /// The slots whose replies lead to a state now.
    pub(super) fn slots_into(&self, id: StateId) -> impl Iterator<Item = SlotId> {
        std::iter::successors(self.info[id].last_link, |&link| self.links[link].previous)
            .map(|link| self.links[link].slot)
            .filter(move |&slot| self.slots[slot].next() == Some(id))
    }

    pub(super) fn fill(&mut self, slot: SlotId, reply: ReplyId, target: Target) {
        self.slots[slot].answer = Some(Answer { reply, target });
        let last_link = &mut self.info[target.state].last_link;
        *last_link = Some(self.links.push_and_get_key(Link { slot, previous: *last_link }));
        self.enqueue(target.state);
    }

    /// Whether a reply leads here from a state that is not lost.
    pub(super) fn is_needed(&self, id: StateId) -> bool {
        self.slots_into(id).any(|slot| self.lost_at(self.slots[slot].owner).is_none())
    }

    /// The states that the controller reaches and that are not yet won, if it has all their replies.
    pub(super) fn closure(&self, root: StateId) -> Option<Vec<StateId>> {
        let mut seen = FxHashSet::from_iter([root]);
        let mut order = vec![root];
        let mut at = 0;
        while let Some(&id) = order.get(at) {
            self.info[id].slots.as_ref()?;
            for slot in self.slots_of(id).iter().filter(|slot| slot.is_wanted) {
                let next = slot.next()?;
                if !self.info[next].won && seen.insert(next) {
                    order.push(next);
                }
            }
            at += 1;
        }
        Some(order)
    }

    /// The controller from the first state, as far as it goes.
    pub fn strategy(&self) -> Strategy {
        let mut strategy = Strategy::new(self.replies.all.clone());
        let mut points: IdVec<StateId, Option<PointId>> = vec![None; self.info.len()].into();
        let mut order: IdVec<PointId, StateId> = IdVec::new();
        if let Some(first) = points.first_mut() {
            *first = Some(order.push_and_get_key(StateId::FIRST));
        }
        let mut point = PointId::FIRST;
        while let Some(&id) = order.get(point) {
            let choices = self.slots_of(id).iter().zip(0..).filter(|(slot, _)| slot.is_wanted).map_while(
                |(slot, place)| {
                    let Answer { reply, target: Target { state, renaming } } = slot.answer?;
                    let next = *points[state].get_or_insert_with(|| order.push_and_get_key(state));
                    Some(Choice { request: slot.request, place, reply, renaming, next })
                },
            );
            strategy.push(self.states.get(id), self.info[id].is_final, choices);
            point = point.next();
        }
        strategy
    }
}
