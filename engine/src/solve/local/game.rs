//! Builds a controller outwards from a state. A state counts as won until it is proved lost; then
//! the replies that led to it are reopened.

use super::replies::Replies;
use super::{Goal, Guide, Search};
use crate::arena::{StateId, States};
use crate::meter::{Halt, Halting};
use crate::semantics::{Id, Rules, State};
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
    pub(super) lost: u32,
    /// Whether the controller from here is closed, and so for good.
    pub won: bool,
    vetted: bool,
    queued: bool,
    pub is_final: bool,
    pub choices: Option<Range<u32>>,
    /// The newest entry in `Local::links` that leads here.
    pub(super) last_link: Option<u32>,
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
    pub(super) gives_up: bool,
    pub(super) info: Vec<Info>,
    pub(super) slots: Vec<Slot>,
    /// A slot, and the link before it into the same state.
    pub(super) links: Vec<(u32, Option<u32>)>,
    pub(super) replies: Replies,
    fresh: VecDeque<StateId>,
    reopened: Vec<u32>,
    pub(super) postponed: Vec<StateId>,
    pub(super) paused: BTreeSet<u32>,
    /// Slots whose searches met the limit on objects.
    pub(super) cut: Vec<u32>,
    pub(super) searches: FxHashMap<u32, Search>,
    /// The recipe-turn states proved lost, in order.
    pub losses: Vec<StateId>,
    pub(super) clock: u32,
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

    pub(super) fn enqueue(&mut self, id: StateId) {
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

    pub(super) fn is_advised_against(&mut self, state: &State) -> Halting<bool> {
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
