//! Mends a controller that keeps the recipe from ever finishing, as in a rework loop.

use super::game::{Effort, Local};
use super::{Found, Search};
use crate::arena::StateId;
use crate::meter::Halting;
use crate::semantics::{Id, Move, State, World};
use crate::solve::Level;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// How long one search runs before the next has its turn.
const SLICE: u64 = 100_000;

/// A state of the controller with no way to finish, and the states that have one.
pub(super) struct Stranded {
    state: StateId,
    finishing: FxHashSet<StateId>,
}

/// A search for replies to one request of a state.
type Searching = (StateId, u32, Search);

/// Searches by how many replies were passed over on the way to them, then by the steps that the
/// recipe has left, then newest first. So first replies are followed to the end before others are tried.
#[derive(Default)]
struct Agenda {
    searches: BTreeMap<(u32, u32, std::cmp::Reverse<usize>), Searching>,
    added: usize,
}

impl Agenda {
    fn push(&mut self, world: &World, passed_over: u32, searching: Searching) {
        self.added += 1;
        let steps_left = world.least_steps(searching.2.entry().recipe);
        self.searches.insert((passed_over, steps_left, std::cmp::Reverse(self.added)), searching);
    }
}

/// A reply that leads from one recipe-turn state to another.
struct Leg {
    from: StateId,
    request: u32,
    entry: State,
    path: Vec<Move>,
    to: (StateId, Id),
}

impl Local {
    /// Whether the level asks for a way to finish that some state of a closed controller lacks.
    pub(super) fn stranded(&self, closure: &[StateId]) -> Option<Stranded> {
        if self.level < Level::CanFinish {
            return None;
        }
        let is_through = |&id: &StateId| {
            self.info[id as usize].is_final
                || self.slots_of(id).iter().any(|slot| self.info[slot.choice.next as usize].won)
        };
        let members: FxHashSet<_> = closure.iter().copied().collect();
        let mut open: Vec<_> = closure.iter().copied().filter(is_through).collect();
        let mut finishing: FxHashSet<_> = open.iter().copied().collect();
        while let Some(id) = open.pop() {
            let owners = self.slots_into(id).map(|slot| self.slots[slot as usize].owner);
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
        let mut searches = Agenda::default();
        let mut conclusive = true;
        self.start_searches(stranded.state, 0, &mut searches)?;
        while let Some(((passed_over, ..), (from, request, mut search))) = searches.searches.pop_first() {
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
            searches.push(&rules.world, passed_over + 1, (from, request, search));
            let Some(path) = exit else { continue };
            let Some(to) = self.accept(&entry.after(&path))? else { continue };
            if to.0 == stranded.state || came_by.contains_key(&to.0) {
                continue;
            }
            came_by.insert(to.0, Leg { from, request, entry, path, to });
            let info = &self.info[to.0 as usize];
            if info.is_final || info.won || stranded.finishing.contains(&to.0) {
                return self.take_legs(to.0, came_by, effort).map(|()| true);
            }
            met.push(to.0);
            self.start_searches(to.0, passed_over, &mut searches)?;
        }
        if conclusive {
            met.into_iter().for_each(|id| self.lose(id));
        }
        Ok(conclusive)
    }

    fn start_searches(&self, id: StateId, passed_over: u32, agenda: &mut Agenda) -> Halting<()> {
        for (index, request) in (0..).zip(self.requests(id)?) {
            agenda.push(&self.rules.world, passed_over, (id, index, Search::new(request.next)));
        }
        Ok(())
    }

    fn take_legs(
        &mut self,
        mut end: StateId,
        mut came_by: FxHashMap<StateId, Leg>,
        effort: Effort,
    ) -> Halting<()> {
        while let Some(leg) = came_by.remove(&end) {
            self.expand(leg.from, Effort { objects: usize::MAX, ..effort })?;
            let is_lost = self.lost_at(leg.from).is_some() || self.lost_at(end).is_some();
            let Some(slots) = self.info[leg.from as usize].choices.clone().filter(|_| !is_lost) else {
                break;
            };
            // The slot's own search has passed exits that are not lost, so it could not go on soundly.
            self.searches.remove(&(slots.start + leg.request));
            self.answer(slots.start + leg.request, leg.entry, leg.path, leg.to)?;
            end = leg.from;
        }
        Ok(())
    }
}
