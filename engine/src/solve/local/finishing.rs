//! Mends a controller that keeps the recipe from ever finishing, as in a rework loop.
//!
//! A way to finish is a least fixpoint, which counting states as won until they are lost cannot give.
//! So a closed controller is checked backwards from its final states. From a stranded state, all requests
//! and all replies that are not lost are then searched. If they never reach the finish, no controller does.

use super::controller::{Slot, SlotId, Target};
use super::dispatching::Dispatching;
use super::game::{Effort, Local};
use super::{Found, Search};
use crate::arena::StateId;
use crate::meter::Halting;
use crate::semantics::{Move, State, World};
use crate::solve::Guarantee;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// How long one search runs before the next has its turn.
const SLICE: u64 = 100_000;

/// A state of the controller with no way to finish, and the states that have one.
pub(super) struct Stranded {
    state: StateId,
    finishing: FxHashSet<StateId>,
}

/// A search for replies to one request of a state.
struct Searching {
    from: StateId,
    /// The request's place among those of the state.
    request: usize,
    search: Search,
}

/// The least goes first, so first replies are followed to the end before others are tried.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Priority {
    /// How many replies were passed over on the way here.
    passed_over: u32,
    recipe_steps_left: u32,
    newest: Reverse<usize>,
}

#[derive(Default)]
struct Agenda {
    searches: BTreeMap<Priority, Searching>,
    added: usize,
}

impl Agenda {
    fn push(&mut self, world: &World, passed_over: u32, searching: Searching) {
        self.added += 1;
        let recipe_steps_left = world.least_steps(searching.search.entry().recipe);
        self.searches
            .insert(Priority { passed_over, recipe_steps_left, newest: Reverse(self.added) }, searching);
    }
}

/// A reply that leads from one recipe-turn state to another.
struct Leg {
    from: StateId,
    request: usize,
    entry: State,
    path: Vec<Move>,
    to: Target,
}

impl Local {
    /// Whether the guarantee asks for a way to finish that some state of a closed controller lacks.
    pub(super) fn stranded(&self, closure: &[StateId]) -> Option<Stranded> {
        if self.guarantee < Guarantee::CanFinish {
            return None;
        }
        let is_through = |&id: &StateId| {
            self.info[id].is_final
                || self.slots_of(id).iter().filter_map(Slot::next).any(|next| self.info[next].won)
        };
        let members: FxHashSet<_> = closure.iter().copied().collect();
        let mut open: Vec<_> = closure.iter().copied().filter(is_through).collect();
        let mut finishing: FxHashSet<_> = open.iter().copied().collect();
        while let Some(id) = open.pop() {
            let owners = self.slots_into(id).map(|slot| self.slots[slot].owner);
            open.extend(owners.filter(|owner| members.contains(owner) && finishing.insert(*owner)));
        }
        self.rules.world.meter.tick(4 * closure.len() as u64);
        closure.iter().rev().find(|id| !finishing.contains(id)).map(|&state| Stranded { state, finishing })
    }

    /// Looks, with the customer's help, for a way from a stranded state to the finish, and takes it.
    /// If there is none, every state on the way is lost. Returns `false` if the effort did not tell.
    pub(super) fn lead_to_finish(&mut self, stranded: Stranded, effort: Effort) -> Halting<bool> {
        let rules = self.rules.clone();
        let meter = &rules.world.meter;
        let deadline = meter.work().saturating_add(effort.work);
        let mut came_by = FxHashMap::<StateId, Leg>::default();
        let mut met = vec![stranded.state];
        let mut agenda = Agenda::default();
        let mut conclusive = true;
        self.start_searches(stranded.state, 0, &mut agenda)?;
        while let Some((Priority { passed_over, .. }, searching)) = agenda.searches.pop_first() {
            let Searching { from, request, mut search } = searching;
            if meter.work() > deadline {
                return Ok(false);
            }
            let exit = match self.next_exit(&mut search, meter.work() + SLICE)? {
                Found::Exit(exit) => Some(search.path(exit)),
                Found::Paused => None,
                found => {
                    conclusive &= matches!(found, Found::Exhausted);
                    continue;
                }
            };
            let entry = search.entry();
            agenda.push(&rules.world, passed_over + 1, Searching { from, request, search });
            let Some(path) = exit else { continue };
            let Some(to) = self.accept(&entry.after(&path))? else { continue };
            if to.state == stranded.state || came_by.contains_key(&to.state) {
                continue;
            }
            came_by.insert(to.state, Leg { from, request, entry, path, to });
            let info = &self.info[to.state];
            if info.is_final || info.won || stranded.finishing.contains(&to.state) {
                return self.take_legs(to.state, came_by, effort).map(|()| true);
            }
            met.push(to.state);
            self.start_searches(to.state, passed_over, &mut agenda)?;
        }
        if conclusive {
            met.into_iter().for_each(|id| self.lose(id));
        }
        Ok(conclusive)
    }

    fn start_searches(&self, from: StateId, passed_over: u32, agenda: &mut Agenda) -> Halting<()> {
        let can_leave = self.dispatching.get(&from).map(Dispatching::can_leave);
        let requests = self.requests(from)?.moves.into_iter().enumerate();
        for (request, taken) in
            requests.filter(|(request, _)| can_leave.as_ref().is_none_or(|can| can[*request]))
        {
            agenda.push(
                &self.rules.world,
                passed_over,
                Searching { from, request, search: Search::new(taken.next) },
            );
        }
        Ok(())
    }

    /// Puts the replies on the way to `end` into the controller, last first.
    fn take_legs(
        &mut self,
        mut end: StateId,
        mut came_by: FxHashMap<StateId, Leg>,
        effort: Effort,
    ) -> Halting<()> {
        while let Some(leg) = came_by.remove(&end) {
            self.expand(leg.from, Effort { objects: usize::MAX, ..effort })?;
            self.pin(leg.from, leg.request);
            let is_lost = self.lost_at(leg.from).is_some() || self.lost_at(end).is_some();
            let Some(slots) = self.info[leg.from].slots.clone().filter(|_| !is_lost) else {
                break;
            };
            let slot = SlotId::from(slots.start.index() + leg.request);
            if !self.slots[slot].is_wanted {
                break;
            }
            // The slot's own search has passed exits that are not lost, so it could not go on soundly.
            self.searches.remove(&slot);
            self.answer(slot, leg.entry, leg.path, leg.to)?;
            end = leg.from;
        }
        Ok(())
    }
}
