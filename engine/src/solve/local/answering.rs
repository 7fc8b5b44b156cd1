//! Finds the local solver's reply to one request: an earlier reply that fits, or else a search.

use super::game::{Effort, Info, Local, NONE, Slot};
use super::tidy::{tidy, trim};
use super::{Found, Search, Terrain};
use crate::arena::StateId;
use crate::meter::{Halt, Halting};
use crate::semantics::{Id, Move, State};
use crate::solve::Level;
use crate::solve::strategy::Choice;

impl Local {
    pub(super) fn requests(&self, id: StateId) -> Halting<Vec<Move>> {
        self.rules.distinct_requests(&self.states.get(id))
    }

    pub(super) fn expand(&mut self, id: StateId, effort: Effort) -> Halting<()> {
        let rules = self.rules.clone();
        let world = &*rules.world;
        if self.lost_at(id).is_some() || self.info[id as usize].choices.is_some() {
            return Ok(());
        }
        if world.objects(world.live(&self.states.get(id))).len() > effort.objects {
            if self.gives_up {
                self.lose(id)
            } else {
                self.postponed.push(id)
            }
            return Ok(());
        }
        let requests = self.requests(id)?;
        let first = self.slots.len() as u32;
        let unanswered = |request: &Move| Slot {
            owner: id,
            choice: Choice { request: request.step, reply: 0, renaming: 0, next: NONE },
        };
        self.slots.extend(requests.iter().map(unanswered));
        world.meter.allocate(80 * requests.len());
        self.info[id as usize].choices = Some(first..self.slots.len() as u32);
        if requests.is_empty() && !self.info[id as usize].is_final && self.level >= Level::StuckFree {
            self.lose(id);
        }
        for (slot, request) in (first..).zip(&requests) {
            if self.lost_at(id).is_none() && !self.reuse(slot, &request.next)? {
                self.search(slot, Search::new(request.next), effort)?;
            }
        }
        Ok(())
    }

    pub(super) fn reopen(&mut self, slot: u32, effort: Effort) -> Halting<()> {
        let Slot { owner, choice } = self.slots[slot as usize];
        if self.lost_at(owner).is_some() || choice.next != NONE {
            return Ok(());
        }
        if self.is_advised_against(&self.states.get(owner))? {
            self.lose(owner);
            return Ok(());
        }
        let search = match self.searches.remove(&slot) {
            Some(search) => search,
            None => {
                let first = self.info[owner as usize].choices.as_ref().map_or(0, |range| range.start);
                Search::new(self.requests(owner)?[(slot - first) as usize].next)
            }
        };
        // A reply that has failed once may well fail again, so this search is kept to go on with.
        if let Some(search) = self.search(slot, search, effort)? {
            self.searches.insert(slot, search);
        }
        Ok(())
    }

    fn reuse(&mut self, slot: u32, entry: &State) -> Halting<bool> {
        let candidates = self.replies.candidates(&mut self.guide.borrow_mut(), entry);
        for reply in candidates {
            if let Some(exit) = self.replies.replay(&self.rules, reply, entry)?
                && let Some(stored) = self.accept(&exit)?
            {
                self.link(slot, reply, stored);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The stored form of a state to hand back in, unless it is known to be lost.
    pub(super) fn accept(&mut self, exit: &State) -> Halting<Option<(StateId, Id)>> {
        match self.intern(&exit.handed_back()) {
            Err(Halt::Objects) => Ok(None),
            Err(halt) => Err(halt),
            Ok(stored) => Ok(self.vet(stored.0)?.then_some(stored)),
        }
    }

    fn link(&mut self, slot: u32, reply: u32, (next, renaming): (StateId, Id)) {
        let choice = &mut self.slots[slot as usize].choice;
        *choice = Choice { reply, renaming, next, ..*choice };
        let previous = self.info[next as usize].last_link.replace(self.links.len() as u32);
        self.links.push((slot, previous));
        self.enqueue(next);
    }

    pub(super) fn answer(
        &mut self,
        slot: u32,
        entry: State,
        path: Vec<Move>,
        stored: (StateId, Id),
    ) -> Halting<()> {
        let length = path.len();
        let path = tidy(&self.rules, entry, path)?;
        let is_lean = path.len() == length;
        let reply = self.replies.add(&mut self.guide.borrow_mut(), entry, path, is_lean);
        self.link(slot, reply, stored);
        Ok(())
    }

    pub(super) fn next_exit(&mut self, search: &mut Search, deadline: u64) -> Halting<Found> {
        let info = &self.info;
        let is_lost = |id: StateId| info.get(id as usize).is_some_and(|info| info.lost > 0);
        let found = search.next(
            &mut Terrain { guide: &mut self.guide.borrow_mut(), states: &mut self.states, is_lost: &is_lost },
            deadline,
        );
        self.info.resize(self.states.len(), Info::default());
        found
    }

    /// Looks for a slot's reply. Returns the search if it found one, and could find more.
    fn search(&mut self, slot: u32, mut search: Search, effort: Effort) -> Halting<Option<Search>> {
        let rules = self.rules.clone();
        let (entry, owner) = (search.entry(), self.slots[slot as usize].owner);
        let deadline =
            rules.world.meter.work().saturating_add(effort.work / if self.gives_up { 16 } else { 1 });
        loop {
            match self.next_exit(&mut search, deadline)? {
                Found::Exit(exit) => {
                    let mut path = search.path(exit);
                    let Some(mut stored) = self.accept(&entry.after(&path))? else { continue };
                    if !search.is_direct(exit) {
                        let trimmed = trim(&rules, entry, path.clone())?;
                        if let Some(other) = self.accept(&entry.after(&trimmed))? {
                            // The untrimmed reply is still to be tried if this one loses.
                            search.put_back(exit);
                            (path, stored) = (trimmed, other);
                        }
                    }
                    self.answer(slot, entry, path, stored)?;
                    return Ok(Some(search));
                }
                Found::Exhausted => {
                    self.clock += 1;
                    for id in search.seen() {
                        let lost = &mut self.info[id as usize].lost;
                        *lost = if *lost == 0 { self.clock } else { *lost };
                    }
                    self.lose(owner);
                }
                Found::Cut | Found::Paused if self.gives_up => self.lose(owner),
                Found::Cut => self.cut.push(slot),
                Found::Paused => {
                    self.paused.insert(slot);
                    self.searches.insert(slot, search);
                }
            }
            return Ok(None);
        }
    }
}
