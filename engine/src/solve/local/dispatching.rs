//! The local solver's choice of the requests to leave, in a state with `dispatch`.
//!
//! Only the slots of the requests left are *wanted*, and only those hold replies. The choice is made again
//! after each setback, so the branches take turns at being tried. A state is lost once every choice has a
//! request that is proved to have no reply.

use super::Local;
use super::controller::SlotId;
use crate::arena::StateId;
use crate::semantics::Release;
use std::rc::Rc;

#[derive(Clone)]
pub(super) struct Dispatching {
    release: Rc<Release>,
    /// For each request, how its replies have fared.
    records: Vec<Record>,
    /// The request by which the recipe has a way to finish. It is left as long as it can be.
    pinned: Option<usize>,
}

/// The least is tried first, comparing the fields in order.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Record {
    is_lost: bool,
    /// Whether its search is waiting for more effort, or met the limit on objects.
    is_stalled: bool,
    setbacks: u32,
}

impl Dispatching {
    pub fn new(release: Release, requests: usize) -> Self {
        Self { release: Rc::new(release), records: vec![Record::default(); requests], pinned: None }
    }

    /// For each request, whether it can still be left.
    pub fn can_leave(&self) -> Vec<bool> {
        let worst =
            self.release.worst_with_each(self.records.len(), &|request| self.records[request].is_lost);
        worst.into_iter().map(|is_lost| is_lost == Some(false)).collect()
    }
}

impl Local {
    fn record(&mut self, slot: SlotId) -> Option<&mut Record> {
        let request = self.request_of(slot);
        Some(&mut self.dispatching.get_mut(&self.slots[slot].owner)?.records[request])
    }

    /// Notes that a slot's reply led to a loss, or that its search has come to no end.
    pub(super) fn set_back(&mut self, slot: SlotId) {
        self.record(slot).into_iter().for_each(|record| record.setbacks += 1);
    }

    /// Notes that a slot can have no reply.
    pub(super) fn refuse(&mut self, slot: SlotId) {
        let owner = self.slots[slot].owner;
        match self.record(slot) {
            Some(record) => {
                record.is_lost = true;
                self.dispatch(owner);
            }
            None => self.lose(owner),
        }
    }

    pub(super) fn pin(&mut self, id: StateId, request: usize) {
        self.dispatching.get_mut(&id).into_iter().for_each(|own| own.pinned = Some(request));
        self.dispatch(id);
    }

    /// Chooses anew which requests to leave, and reopens the slots that this brings in.
    pub(super) fn dispatch(&mut self, id: StateId) {
        let (Some(own), Some(slots)) = (self.dispatching.get(&id), self.info[id].slots.clone()) else {
            return;
        };
        self.rules.world.meter.tick(own.records.len() as u64);
        let record = |(slot, record): (SlotId, &Record)| Record {
            is_stalled: self.paused.contains(&slot) || self.cut.contains(&slot),
            ..*record
        };
        let records: Vec<_> = SlotId::each(slots.clone()).zip(&own.records).map(record).collect();
        let rate = |request: usize| records[request];
        if own.release.worst(&rate).is_some_and(|worst| worst.is_lost) {
            return self.lose(id);
        }
        let left = own.release.choose(own.pinned.filter(|&request| own.can_leave()[request]), &rate);
        for (request, slot) in SlotId::each(slots).enumerate() {
            let is_wanted = left.binary_search(&request).is_ok();
            let was_wanted = std::mem::replace(&mut self.slots[slot].is_wanted, is_wanted);
            if is_wanted && !was_wanted && !records[request].is_stalled {
                self.reopened.push(slot);
            } else if !is_wanted && self.slots[slot].answer.take().is_some() {
                // Its search has passed an exit that is not lost, so it could not go on soundly.
                self.searches.remove(&slot);
            }
        }
    }
}
