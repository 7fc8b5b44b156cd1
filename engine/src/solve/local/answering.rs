//! Finds the local solver's reply to one request: an earlier reply that fits, or else a search.

use super::controller::{Info, Slot, SlotId, Target};
use super::dispatching::Dispatching;
use super::game::{Effort, Local, Mode};
use super::search::VisitId;
use super::tidy::{tidy, trim};
use super::{Found, Search, SearchSpace};
use crate::arena::StateId;
use crate::meter::{Halt, Halting};
use crate::semantics::{Move, Requests, State};
use crate::solve::Guarantee;
use std::ops::Range;

/// A cautious solver gives up on a search after this fraction of the effort.
const CAUTIOUS_DIVISOR: u64 = 16;

impl Local {
    pub(super) fn requests(&self, id: StateId) -> Halting<Requests> {
        self.rules.distinct_requests(&self.states.get(id))
    }

    /// Gives a state a slot for each request, and tries to fill them.
    pub(super) fn expand(&mut self, id: StateId, effort: Effort) -> Halting<()> {
        let rules = self.rules.clone();
        let world = &*rules.world;
        if self.lost_at(id).is_some() || self.info[id].is_expanded {
            return Ok(());
        }
        if world.objects(world.live(&self.states.get(id))).len() > effort.objects {
            match self.mode {
                Mode::Exact => self.postponed.push(id),
                Mode::Cautious => self.lose(id),
            }
            return Ok(());
        }
        let (slots, requests) = self.give_slots(id)?;
        self.info[id].is_expanded = true;
        for (slot, request) in SlotId::each(slots).zip(&requests) {
            if !self.is_open(slot) {
                continue;
            }
            if !self.reuse(slot, &request.next)? && !self.carry_on(slot, request.next)? {
                self.search(slot, Search::new(request.next), effort)?;
            }
            // After a fault, most of a stage's states have another machine down, and no reply leads there.
            if world.plant.is_still_from(&world.start()) {
                self.lead_home(slot, request.next)?;
            }
        }
        Ok(())
    }

    /// A state's slots, with their requests.
    pub(super) fn give_slots(&mut self, id: StateId) -> Halting<(Range<SlotId>, Vec<Move>)> {
        let (world, state) = (self.rules.world.clone(), self.states.get(id));
        let Requests { moves: requests, release } = self.requests(id)?;
        if let Some(slots) = self.info[id].slots.clone() {
            return Ok((slots, requests));
        }
        let first = self.slots.next_key();
        let unanswered = |request: &Move| Slot {
            owner: id,
            request: request.step,
            is_wanted: release.is_none(),
            is_calm: state.stays_calm_in(&request.next),
            answer: None,
        };
        self.slots.extend(requests.iter().map(unanswered));
        world.meter.allocate(80 * requests.len());
        self.info[id].slots = Some(first..self.slots.next_key());
        if requests.is_empty() && !self.info[id].is_final && self.guarantee >= Guarantee::StuckFree {
            self.lose(id);
        }
        if let Some(release) = release {
            world.meter.allocate(120 + 100 * requests.len());
            self.dispatching.insert(id, Dispatching::new(release, requests.len()));
            self.dispatch(id);
        }
        Ok((first..self.slots.next_key(), requests))
    }

    /// Whether a slot needs a reply, and has no search that is put off.
    fn is_open(&self, slot: SlotId) -> bool {
        let Slot { owner, is_wanted, answer, .. } = self.slots[slot];
        self.lost_at(owner).is_none() && is_wanted && answer.is_none() && !self.paused.contains(&slot)
    }

    /// Looks again for the reply of an empty slot.
    pub(super) fn reopen(&mut self, slot: SlotId, effort: Effort) -> Halting<()> {
        let owner = self.slots[slot].owner;
        if self.is_open(slot) {
            self.dispatch(owner);
        }
        if !self.is_open(slot) {
            return Ok(());
        }
        if self.is_advised_against(&self.states.get(owner))? {
            self.lose(owner);
            return Ok(());
        }
        let search = match self.searches.remove(&slot) {
            Some(search) => search,
            None => Search::new(self.requests(owner)?.moves[self.request_of(slot)].next),
        };
        // A reply that has failed once may well fail again, so this search is kept to go on with.
        if let Some(search) = self.search(slot, search, effort)? {
            self.searches.insert(slot, search);
        }
        Ok(())
    }

    /// Fills a slot with an earlier reply, if one fits.
    fn reuse(&mut self, slot: SlotId, entry: &State) -> Halting<bool> {
        if !self.rules.world.plant.is_still_in(entry) {
            return Ok(false);
        }
        let candidates = self.replies.candidates(&mut self.heuristic.borrow_mut(), entry);
        for reply in candidates {
            let known = &self.replies.all[reply];
            if let Some(exit) = self.rules.replay(entry, &known.moves, known.objects)?
                && let Some(target) = self.accept(&exit)?
            {
                self.fill(slot, reply, target);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The stored form of a state to hand back in, unless it is known to be lost.
    pub(super) fn accept(&mut self, exit: &State) -> Halting<Option<Target>> {
        match self.intern(&exit.handed_back()) {
            Err(Halt::Objects) => Ok(None),
            Err(halt) => Err(halt),
            Ok(target) => Ok(self.vet(target.state)?.then_some(target)),
        }
    }

    /// Fills a slot with a newly found reply.
    pub(super) fn answer(
        &mut self,
        slot: SlotId,
        entry: State,
        path: Vec<Move>,
        target: Target,
    ) -> Halting<()> {
        if !self.rules.world.plant.is_still_in(&entry) {
            return self.answer_through_the_plant(slot, entry, path);
        }
        let length = path.len();
        let path = tidy(&self.rules, entry, path)?;
        let is_lean = path.len() == length;
        let reply = self.replies.add(&mut self.heuristic.borrow_mut(), entry, path, is_lean);
        self.fill(slot, reply, target);
        Ok(())
    }

    /// A turn that is sure to end never comes back to the state that it is searched from.
    pub(super) fn next_exit(&mut self, search: &mut Search, from: StateId, deadline: u64) -> Halting<Found> {
        let info = &self.info;
        let is_lost = |id: StateId| id == from || info.get(id).is_some_and(|info| info.lost_at.is_some());
        let found = search.next(
            &mut SearchSpace {
                heuristic: &mut self.heuristic.borrow_mut(),
                states: &mut self.states,
                is_lost: &is_lost,
            },
            deadline,
        );
        self.info.resize(self.states.len(), Info::default());
        found
    }

    /// Looks for a slot's reply. Returns the search if it found one, and could find more.
    fn search(&mut self, slot: SlotId, mut search: Search, effort: Effort) -> Halting<Option<Search>> {
        let (entry, owner) = (search.entry(), self.slots[slot].owner);
        let work = if self.mode == Mode::Cautious { effort.work / CAUTIOUS_DIVISOR } else { effort.work };
        let deadline = self.rules.world.meter.work().saturating_add(work);
        loop {
            match self.next_exit(&mut search, owner, deadline)? {
                Found::Exit(exit) if !self.rules.world.plant.is_still_in(&entry) => {
                    let path = search.path(exit);
                    if self.passes_a_loss(entry, &path) {
                        // That was not known when the search passed it, and it hides other ways to what lies behind.
                        search = Search::new(entry);
                        continue;
                    } else if self.accept(&entry.after(&path))?.is_none() {
                        continue;
                    }
                    let path =
                        if search.is_direct(exit) { path } else { self.shortened(owner, entry, path)? };
                    self.answer_through_the_plant(slot, entry, path)?;
                }
                Found::Exit(exit) => {
                    let Some((path, target)) = self.reply_through(&mut search, exit)? else { continue };
                    self.answer(slot, entry, path, target)?;
                    return Ok(Some(search));
                }
                Found::Exhausted => {
                    // Every exit is lost, so every state on the way is, and later searches can skip them.
                    self.clock += 1;
                    let (mut plants, others): (Vec<_>, Vec<_>) =
                        search.seen().partition(|&id| self.states.get(id).is_plants());
                    for id in others {
                        self.info[id].lost_at.get_or_insert(self.clock);
                    }
                    plants.sort_unstable();
                    plants.into_iter().for_each(|id| self.lose(id));
                    self.failures.push(self.rules.world.undisturbed(&entry));
                    self.refuse(slot);
                }
                Found::Cut | Found::Paused if self.mode == Mode::Cautious => self.refuse(slot),
                Found::Cut => {
                    self.cut.push(slot);
                    self.dispatch(owner);
                }
                Found::Paused => {
                    self.paused.insert(slot);
                    self.searches.insert(slot, search);
                    self.set_back(slot);
                    self.dispatch(owner);
                }
            }
            return Ok(None);
        }
    }

    /// The way to an exit, without needless steps if it can be. `None` if the exit is lost.
    fn reply_through(&mut self, search: &mut Search, exit: VisitId) -> Halting<Option<(Vec<Move>, Target)>> {
        let (entry, path) = (search.entry(), search.path(exit));
        let Some(target) = self.accept(&entry.after(&path))? else { return Ok(None) };
        if !search.is_direct(exit) {
            let trimmed = trim(&self.rules, entry, path.clone())?;
            if let Some(target) = self.accept(&entry.after(&trimmed))? {
                // The untrimmed reply is still to be tried if this one loses.
                search.put_back(exit);
                return Ok(Some((trimmed, target)));
            }
        }
        Ok(Some((path, target)))
    }
}
