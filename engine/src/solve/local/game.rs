//! Builds a controller outwards from a state. A state counts as won until it is proved lost; then
//! the replies that led to it are reopened.

use super::replies::{Replies, situation};
use super::search::Ground;
use super::tidy::{tidy, trim};
use super::{Found, Goal, Guide, Search};
use crate::arena::{StateId, States, symmetries};
use crate::meter::{Halt, Halting};
use crate::semantics::{Id, Move, Rules, State};
use crate::solve::Level;
use crate::solve::strategy::{Choice, Strategy};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::collections::{BTreeSet, VecDeque};
use std::ops::Range;
use std::rc::Rc;

pub(super) const NONE: u32 = u32::MAX;
/// What a projection may spend on one question from the solver that it advises.
const ADVICE_WORK: u64 = 300_000;

/// How hard one run tries.
#[derive(Clone, Copy)]
pub struct Effort {
    /// The work for one search, and for everything after the first setback.
    pub work: u64,
    /// States with more live objects are left for a later run.
    pub objects: usize,
    /// The meter's work at which to stop, setback or not.
    pub deadline: u64,
}

#[derive(Clone, Default)]
pub(super) struct Info {
    /// When it was proved lost, counted from 1.
    lost: u32,
    /// Whether the controller from here is closed, and so for good.
    pub won: bool,
    vetted: bool,
    queued: bool,
    pub is_final: bool,
    pub choices: Option<Range<u32>>,
    /// The newest entry in `Local::links` that leads here.
    last_link: Option<u32>,
}

/// A request in a state, with the reply that it has for now. `next` is `NONE` while it has none.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub owner: StateId,
    pub choice: Choice,
}

pub struct Local {
    pub rules: Rc<Rules>,
    pub states: States,
    pub(super) guide: Rc<RefCell<Guide>>,
    pub(super) level: Level,
    /// Whether what is beyond its effort counts as lost. Then only its wins mean anything.
    gives_up: bool,
    pub(super) info: Vec<Info>,
    pub(super) slots: Vec<Slot>,
    /// A slot, and the link before it into the same state.
    links: Vec<(u32, Option<u32>)>,
    replies: Replies,
    fresh: VecDeque<StateId>,
    reopened: Vec<u32>,
    postponed: Vec<StateId>,
    paused: BTreeSet<u32>,
    /// Slots whose searches met the limit on objects.
    cut: Vec<u32>,
    pub(super) searches: FxHashMap<u32, Search>,
    /// The recipe-turn states proved lost, in order.
    pub losses: Vec<StateId>,
    clock: u32,
    /// Projections that have been seen to foresee losses.
    pub advisers: Vec<Local>,
}

impl Local {
    pub fn new(rules: Rc<Rules>, level: Level) -> Self {
        Self {
            guide: Rc::new(RefCell::new(Guide::new(rules.clone(), Goal::Dutiful))),
            rules,
            states: States::default(),
            level,
            gives_up: false,
            info: Vec::new(),
            slots: Vec::new(),
            links: Vec::new(),
            replies: Replies::default(),
            fresh: VecDeque::new(),
            reopened: Vec::new(),
            postponed: Vec::new(),
            paused: BTreeSet::new(),
            cut: Vec::new(),
            searches: FxHashMap::default(),
            losses: Vec::new(),
            clock: 0,
            advisers: Vec::new(),
        }
    }

    /// A copy that steers clear of whatever this one has had to leave open.
    pub fn cautious_copy(&self) -> Self {
        self.rules.world.meter.tick((self.info.len() + self.slots.len()) as u64);
        Self {
            states: self.states.clone(),
            guide: self.guide.clone(),
            gives_up: true,
            info: self.info.clone(),
            slots: self.slots.clone(),
            links: self.links.clone(),
            replies: self.replies.clone(),
            fresh: self.fresh.clone(),
            reopened: [&self.reopened[..], &self.cut].concat(),
            postponed: self.postponed.clone(),
            paused: self.paused.clone(),
            clock: self.clock,
            ..Self::new(self.rules.clone(), self.level)
        }
    }

    /// Whether something has been left open for a limit or for lack of effort.
    pub fn has_loose_ends(&self) -> bool {
        !(self.postponed.is_empty() && self.paused.is_empty() && self.cut.is_empty())
    }

    /// Whether the limit on objects is all that stands in the way.
    pub fn is_cut_off(&self) -> bool {
        !self.cut.is_empty()
            && self.postponed.is_empty()
            && self.paused.is_empty()
            && self.fresh.is_empty()
            && self.reopened.is_empty()
    }

    /// What is lost at one level is lost at the next, so the work done carries over.
    pub fn raise(&mut self, level: Level) {
        self.level = level;
        for id in 0..self.info.len() as StateId {
            let info = &mut self.info[id as usize];
            info.won = false;
            if !info.is_final && info.choices.as_ref().is_some_and(Range::is_empty) {
                self.lose(id);
            }
        }
    }

    /// When the state was proved lost. The customer wins by always moving to an earlier one.
    pub fn lost_at(&self, id: StateId) -> Option<u32> {
        self.info.get(id as usize).map(|info| info.lost).filter(|&time| time > 0)
    }

    pub(super) fn intern(&mut self, state: &State) -> Halting<(StateId, Id)> {
        let stored = self.states.intern(&self.rules.world, state)?;
        self.info.resize(self.states.len(), Info::default());
        Ok(stored)
    }

    /// Whether the facility wins from a recipe-turn state, or `None` if this effort does not tell.
    pub fn decide(&mut self, state: &State, effort: Effort) -> Halting<Option<bool>> {
        let rules = self.rules.clone();
        let meter = &rules.world.meter;
        let root = self.intern(state)?.0;
        if self.info[root as usize].won || !self.vet(root)? {
            return Ok(Some(self.info[root as usize].won));
        }
        self.enqueue(root);
        self.fresh.extend(std::mem::take(&mut self.postponed));
        self.reopened.extend(std::mem::take(&mut self.paused));
        let (mut deadline, clock) = (effort.deadline, self.clock);
        while self.lost_at(root).is_none() {
            if self.clock != clock || !self.paused.is_empty() {
                deadline = deadline.min(meter.work().saturating_add(effort.work));
            }
            if meter.work() > deadline {
                return Ok(None);
            } else if let Some(slot) = self.reopened.pop() {
                self.reopen(slot, effort)?;
            } else if let Some(id) = self.fresh.pop_front() {
                if id == root || self.is_needed(id) {
                    self.expand(id, effort)?;
                } else {
                    self.info[id as usize].queued = false;
                }
            } else {
                let Some(closure) = self.closure(root) else { return Ok(None) };
                let Some(stranded) = self.stranded(&closure) else {
                    closure.iter().for_each(|&id| self.info[id as usize].won = true);
                    return Ok(Some(true));
                };
                if !self.lead_to_finish(stranded, effort)? {
                    return Ok(None);
                }
                deadline = deadline.min(meter.work().saturating_add(effort.work));
            }
        }
        Ok(Some(false))
    }

    pub(super) fn slots_of(&self, id: StateId) -> &[Slot] {
        self.info[id as usize]
            .choices
            .as_ref()
            .map_or(&[], |range| &self.slots[range.start as usize..range.end as usize])
    }

    /// The slots whose replies lead to a state now.
    pub(super) fn slots_into(&self, id: StateId) -> impl Iterator<Item = u32> {
        let links =
            std::iter::successors(self.info[id as usize].last_link, |&link| self.links[link as usize].1);
        links
            .map(|link| self.links[link as usize].0)
            .filter(move |&slot| self.slots[slot as usize].choice.next == id)
    }

    fn is_needed(&self, id: StateId) -> bool {
        self.slots_into(id).any(|slot| self.lost_at(self.slots[slot as usize].owner).is_none())
    }

    /// The states that the controller reaches and that are not yet won, if it has all their replies.
    fn closure(&self, root: StateId) -> Option<Vec<StateId>> {
        let mut seen = rustc_hash::FxHashSet::from_iter([root]);
        let mut order = vec![root];
        let mut at = 0;
        while let Some(&id) = order.get(at) {
            self.info[id as usize].choices.as_ref()?;
            for slot in self.slots_of(id) {
                let next = slot.choice.next;
                if !self.info.get(next as usize)?.won && seen.insert(next) {
                    order.push(next);
                }
            }
            at += 1;
        }
        Some(order)
    }

    fn enqueue(&mut self, id: StateId) {
        if !std::mem::replace(&mut self.info[id as usize].queued, true) {
            self.fresh.push_back(id);
        }
    }

    /// Checks once that a recipe-turn state is ok, and says whether it is not known to be lost.
    pub(super) fn vet(&mut self, id: StateId) -> Halting<bool> {
        if !self.info[id as usize].vetted {
            let state = self.states.get(id);
            self.info[id as usize].is_final = self.rules.is_final(&state, state.recipe)?;
            if self.rules.breach(&state)?.is_some() || self.is_advised_against(&state)? {
                self.lose(id);
            }
            self.info[id as usize].vetted = true;
        }
        Ok(self.lost_at(id).is_none())
    }

    fn is_advised_against(&mut self, state: &State) -> Halting<bool> {
        self.advisers
            .iter_mut()
            .try_fold(false, |lost, adviser| Ok(lost || adviser.foresees_loss(state, ADVICE_WORK)?))
    }

    /// Whether this solver, which plays a projection, proves a state of the full game lost.
    pub fn foresees_loss(&mut self, state: &State, work: u64) -> Halting<bool> {
        Ok(self.decide_projected(state, work)? == Some(false))
    }

    /// `decide` for a state of the full game. A projection's own limits and faults prove nothing.
    pub fn decide_projected(&mut self, state: &State, work: u64) -> Halting<Option<bool>> {
        let rules = self.rules.clone();
        let meter = &rules.world.meter;
        let effort = Effort { work, objects: usize::MAX, deadline: meter.work().saturating_add(work) };
        match self.decide(&rules.project(state), effort) {
            Err(Halt::States | Halt::Objects | Halt::Fault) => {
                meter.take_fault();
                Ok(None)
            }
            decided => decided,
        }
    }

    pub(super) fn lose(&mut self, id: StateId) {
        if self.lost_at(id).is_some() {
            return;
        }
        self.clock += 1;
        self.info[id as usize].lost = self.clock;
        self.losses.push(id);
        for slot in self.slots_into(id).collect::<Vec<_>>() {
            self.slots[slot as usize].choice.next = NONE;
            self.reopened.push(slot);
        }
        for slot in self.info[id as usize].choices.clone().into_iter().flatten() {
            self.searches.remove(&slot);
        }
    }

    pub(super) fn requests(&self, id: StateId) -> Halting<Vec<Move>> {
        let state = self.states.get(id);
        self.rules.requests(&state, &symmetries(&self.rules.world, &state))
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

    fn reopen(&mut self, slot: u32, effort: Effort) -> Halting<()> {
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
        let situation = situation(&mut self.guide.borrow_mut(), entry);
        for reply in self.replies.candidates(&situation) {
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
        let path = tidy(&self.rules, entry, path)?;
        let situation = situation(&mut self.guide.borrow_mut(), &entry);
        let reply = self.replies.add(&self.rules, situation, entry, path);
        self.link(slot, reply, stored);
        Ok(())
    }

    pub(super) fn next_exit(&mut self, search: &mut Search, deadline: u64) -> Halting<Found> {
        let info = &self.info;
        let is_lost = |id: StateId| info.get(id as usize).is_some_and(|info| info.lost > 0);
        let found = search.next(
            &mut Ground { guide: &mut self.guide.borrow_mut(), states: &mut self.states, is_lost: &is_lost },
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
        let end = |path: &[Move]| path.last().map_or(entry, |taken| taken.next);
        loop {
            match self.next_exit(&mut search, deadline)? {
                Found::Exit(exit) => {
                    let mut path = search.path(exit);
                    let Some(mut stored) = self.accept(&end(&path))? else { continue };
                    if !search.is_direct(exit) {
                        let trimmed = trim(&rules, entry, path.clone())?;
                        if let Some(other) = self.accept(&end(&trimmed))? {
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

    /// The controller from the first state, as far as it goes.
    pub fn strategy(&self) -> Strategy {
        let mut strategy = Strategy::new(self.replies.all.clone());
        let mut places = vec![NONE; self.info.len()];
        let mut order: Vec<StateId> = (0..self.info.len().min(1) as StateId).collect();
        places.iter_mut().take(1).for_each(|place| *place = 0);
        while let Some(&id) = order.get(strategy.len()) {
            let answered =
                self.slots_of(id).iter().map(|slot| slot.choice).take_while(|choice| choice.next != NONE);
            let choices = answered.map(|choice| {
                let place = &mut places[choice.next as usize];
                if *place == NONE {
                    *place = order.len() as u32;
                    order.push(choice.next);
                }
                Choice { next: *place, ..choice }
            });
            strategy.push(self.states.get(id), self.info[id as usize].is_final, choices);
        }
        strategy
    }
}
