//! Builds a controller outwards from a state. A state counts as won until it is proved lost; then
//! the replies that led to it are reopened. This is the local evaluation of a greatest fixpoint, as in
//! Liu and Smolka's algorithm for dependency graphs.
//!
//! The invariant is that no filled slot leads to a lost state, and that a state is lost only if it is not
//! ok, an adviser proves it lost, it cannot meet the guarantee, or all replies to one of its requests lead
//! to states lost before. So the order of the losses is the customer's winning strategy. Once every state
//! that the controller reaches has all its slots filled, those states are a simulation relation.

use super::controller::{Info, Link, LinkId, Slot, SlotId, Target};
use super::dispatching::Dispatching;
use super::replies::Replies;
use super::{Goal, Heuristic, Search};
use crate::arena::{StateId, States};
use crate::ids::IdVec;
use crate::meter::{Halt, Halting};
use crate::semantics::{Rules, State};
use crate::solve::Guarantee;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::collections::{BTreeSet, VecDeque};
use std::rc::Rc;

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Winner {
    Facility,
    Customer,
}

/// What becomes of a state or a search that is beyond the solver's effort.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    /// It is left open for a later run.
    Exact,
    /// It counts as lost. Then only the solver's wins mean anything.
    Cautious,
}

pub struct Local {
    pub rules: Rc<Rules>,
    pub states: States,
    pub(super) heuristic: Rc<RefCell<Heuristic>>,
    pub(super) guarantee: Guarantee,
    pub(super) mode: Mode,
    pub(super) info: IdVec<StateId, Info>,
    pub(super) slots: IdVec<SlotId, Slot>,
    pub(super) links: IdVec<LinkId, Link>,
    pub(super) dispatching: FxHashMap<StateId, Dispatching>,
    pub(super) replies: Replies,
    /// States to expand.
    fresh: VecDeque<StateId>,
    /// Slots that need another reply.
    pub(super) reopened: Vec<SlotId>,
    /// States with more objects than this run allows.
    pub(super) postponed: Vec<StateId>,
    /// Slots whose searches ran out of work.
    pub(super) paused: BTreeSet<SlotId>,
    /// Slots whose searches met the limit on objects.
    pub(super) cut: Vec<SlotId>,
    /// Searches to go on with. Each exit that one has passed is lost, or is its slot's answer.
    pub(super) searches: FxHashMap<SlotId, Search>,
    /// The recipe-turn states proved lost, in order.
    pub losses: Vec<StateId>,
    /// Goes up with each proof of a loss.
    pub(super) clock: u32,
    /// Projections that have been seen to foresee losses.
    pub advisers: Vec<Local>,
}

impl Local {
    pub fn new(rules: Rc<Rules>, guarantee: Guarantee) -> Self {
        Self {
            heuristic: Rc::new(RefCell::new(Heuristic::new(rules.clone(), Goal::Dutiful))),
            rules,
            states: States::default(),
            guarantee,
            mode: Mode::Exact,
            info: IdVec::new(),
            slots: IdVec::new(),
            links: IdVec::new(),
            dispatching: FxHashMap::default(),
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
            heuristic: self.heuristic.clone(),
            mode: Mode::Cautious,
            info: self.info.clone(),
            slots: self.slots.clone(),
            links: self.links.clone(),
            dispatching: self.dispatching.clone(),
            replies: self.replies.clone(),
            fresh: self.fresh.clone(),
            reopened: [&self.reopened[..], &self.cut].concat(),
            postponed: self.postponed.clone(),
            paused: self.paused.clone(),
            clock: self.clock,
            ..Self::new(self.rules.clone(), self.guarantee)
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

    /// What is lost under one guarantee is lost under the next, so the work done carries over.
    pub fn raise(&mut self, guarantee: Guarantee) {
        self.guarantee = guarantee;
        for id in StateId::each(StateId::FIRST..self.info.next_key()) {
            let info = &mut self.info[id];
            info.won = false;
            if !info.is_final && info.slots.as_ref().is_some_and(|slots| slots.is_empty()) {
                self.lose(id);
            }
        }
    }

    /// When the state was proved lost. The customer wins by always moving to an earlier one.
    pub fn lost_at(&self, id: StateId) -> Option<u32> {
        self.info.get(id)?.lost_at
    }

    pub(super) fn intern(&mut self, state: &State) -> Halting<Target> {
        let (state, renaming) = self.states.intern(&self.rules.world, state)?;
        self.info.resize(self.states.len(), Info::default());
        Ok(Target { state, renaming })
    }

    /// Who wins from a recipe-turn state, or `None` if this effort does not tell.
    pub fn decide(&mut self, state: &State, effort: Effort) -> Halting<Option<Winner>> {
        let rules = self.rules.clone();
        let meter = &rules.world.meter;
        let root = self.intern(state)?.state;
        if self.info[root].won {
            return Ok(Some(Winner::Facility));
        } else if !self.vet(root)? {
            return Ok(Some(Winner::Customer));
        }
        self.enqueue(root);
        self.fresh.extend(std::mem::take(&mut self.postponed));
        self.reopened.extend(std::mem::take(&mut self.paused));
        let (mut deadline, clock) = (effort.deadline, self.clock);
        while self.lost_at(root).is_none() {
            // A setback, which is a loss or a paused search, starts the count of `effort.work`.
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
                    self.info[id].queued = false;
                }
            } else {
                let Some(closure) = self.closure(root) else { return Ok(None) };
                let Some(stranded) = self.stranded(&closure) else {
                    closure.iter().for_each(|&id| self.info[id].won = true);
                    return Ok(Some(Winner::Facility));
                };
                if !self.lead_to_finish(stranded, effort)? {
                    return Ok(None);
                }
                deadline = deadline.min(meter.work().saturating_add(effort.work));
            }
        }
        Ok(Some(Winner::Customer))
    }

    pub(super) fn enqueue(&mut self, id: StateId) {
        if !std::mem::replace(&mut self.info[id].queued, true) {
            self.fresh.push_back(id);
        }
    }

    /// Checks once that a recipe-turn state is ok, and says whether it is not known to be lost.
    pub(super) fn vet(&mut self, id: StateId) -> Halting<bool> {
        if !self.info[id].vetted {
            let state = self.states.get(id);
            self.info[id].is_final = self.rules.is_final(&state, state.recipe)?;
            if self.rules.breach(&state)?.is_some() || self.is_advised_against(&state)? {
                self.lose(id);
            }
            self.info[id].vetted = true;
        }
        Ok(self.lost_at(id).is_none())
    }

    /// A projection favours the facility, so what is lost in one is lost here.
    pub(super) fn is_advised_against(&mut self, state: &State) -> Halting<bool> {
        self.advisers
            .iter_mut()
            .try_fold(false, |lost, adviser| Ok(lost || adviser.foresees_loss(state, ADVICE_WORK)?))
    }

    /// Whether this solver, which plays a projection, proves a state of the full game lost.
    pub fn foresees_loss(&mut self, state: &State, work: u64) -> Halting<bool> {
        Ok(self.decide_projected(state, work)? == Some(Winner::Customer))
    }

    /// `decide` for a state of the full game. A projection's own limits and faults prove nothing.
    pub fn decide_projected(&mut self, state: &State, work: u64) -> Halting<Option<Winner>> {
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

    /// Records a loss, and reopens the slots that led to it.
    pub(super) fn lose(&mut self, id: StateId) {
        if self.lost_at(id).is_some() {
            return;
        }
        self.clock += 1;
        self.info[id].lost_at = Some(self.clock);
        self.losses.push(id);
        for slot in self.slots_into(id).collect::<Vec<_>>() {
            self.slots[slot].answer = None;
            self.set_back(slot);
            self.reopened.push(slot);
        }
        for slot in self.info[id].slots.clone().into_iter().flat_map(SlotId::each) {
            self.searches.remove(&slot);
        }
    }
}
