//! The local solver where the plant has a say. Each of the plant's states has slots, as the customer's have.
//!
//! A search looks for a way to the hand-back on which the plant goes along, and makes no fault. If there is
//! none that avoids lost states, there is no winning one. If there is, all of it is put into the controller at
//! once, over whatever was there, so that the plant's going along always leads to a hand-back. Its other moves
//! get replies of their own. This is how planners for non-deterministic actions work, such as Muise, McIlraith
//! and Beck's PRP (2012).

use super::Local;
use super::controller::SlotId;
use crate::arena::StateId;
use crate::components::Components;
use crate::meter::Halting;
use crate::semantics::{Move, RemainderId, Rules, State, StepId, Which};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The work that one reply's shortening may take, for each of its steps.
const WORK_PER_STEP: u64 = 20_000;

/// The controller's steps on a way, each with the pending program after it.
pub(super) type Plan = Rc<[(StepId, RemainderId)]>;

fn plan(rules: &Rules, entry: State, path: &[Move]) -> Vec<(StepId, RemainderId)> {
    let steps = entry.along(path).zip(path).filter(|(before, _)| !before.is_plants());
    steps.map(|(_, taken)| (taken.step, rules.world.undisturbed(&taken.next).mapping())).collect()
}

/// The way by those of these steps that can be taken, if the plant always makes its first move.
fn walk(rules: &Rules, entry: State, steps: &[(StepId, RemainderId)]) -> Halting<Vec<Move>> {
    let (mut path, mut steps) = (Vec::new(), steps.iter());
    loop {
        let state = entry.after(&path);
        if state.is_plants() {
            path.extend(rules.distinct_requests(&state)?.moves.first());
            continue;
        }
        let Some(&(step, pending)) = steps.next() else { return Ok(path) };
        let ways = rules.moves(&state, Which::Only(step))?;
        path.extend(
            ways.iter().find(|way| rules.world.undisturbed(&way.next).mapping() == pending).or(ways.first()),
        );
    }
}

impl Local {
    /// Whether a way passes a state of the plant's that is lost.
    pub(super) fn passes_a_loss(&self, entry: State, path: &[Move]) -> bool {
        let is_lost = |state: &State| {
            self.states.find(&self.rules.world, state).is_some_and(|id| self.lost_at(id).is_some())
        };
        [entry]
            .into_iter()
            .chain(path.iter().map(|taken| taken.next))
            .any(|state| state.is_plants() && is_lost(&state))
    }

    fn is_reply(&mut self, owner: StateId, entry: State, path: &[Move]) -> Halting<bool> {
        let end = entry.after(path);
        let returns =
            path.iter().any(|taken| self.states.find(&self.rules.world, &taken.next) == Some(owner));
        Ok(!returns
            && self.rules.may_hand_back(&end)?
            && self.accept(&end)?.is_some()
            && !self.passes_a_loss(entry, path))
    }

    /// `trim`, for a way on which the plant has a say.
    pub(super) fn shortened(
        &mut self,
        owner: StateId,
        entry: State,
        mut path: Vec<Move>,
    ) -> Halting<Vec<Move>> {
        let rules = self.rules.clone();
        let (mut steps, mut at) = (plan(&rules, entry, &path), 0);
        let deadline = rules.world.meter.work() + WORK_PER_STEP * steps.len() as u64;
        while at < steps.len() && rules.world.meter.work() < deadline {
            let shorter = walk(&rules, entry, &[&steps[..at], &steps[at + 1..]].concat())?;
            if self.is_reply(owner, entry, &shorter)? {
                (steps, path) = (plan(&rules, entry, &shorter), shorter);
            } else {
                at += 1;
            }
        }
        Ok(path)
    }

    /// Fills one of the plant's slots with what the controller meant to do anyway, if that still works.
    pub(super) fn carry_on(&mut self, slot: SlotId, entry: State) -> Halting<bool> {
        let owner = self.slots[slot].owner;
        let Some(steps) = self.plans.get(&owner).cloned() else { return Ok(false) };
        let path = walk(&self.rules, entry, &steps)?;
        let works = self.is_reply(owner, entry, &path)?;
        if works {
            self.answer_through_the_plant(slot, entry, path)?;
        }
        Ok(works)
    }

    /// Fills a slot with the start of a way to the hand-back, and the slots of the plant's states on it with the rest.
    pub(super) fn answer_through_the_plant(
        &mut self,
        mut slot: SlotId,
        mut entry: State,
        mut path: Vec<Move>,
    ) -> Halting<()> {
        let rules = self.rules.clone();
        let world = &*rules.world;
        loop {
            let length = entry.along(&path).position(|before| before.is_plants()).unwrap_or(path.len());
            let rest = path.split_off(length);
            let end = entry.after(&path).handed_back();
            let target = self.intern(&end)?;
            let reply = self.replies.add(&mut self.heuristic.borrow_mut(), entry, path, false);
            self.searches.remove(&slot);
            self.paused.remove(&slot);
            self.cut.retain(|&other| other != slot);
            self.fill(slot, reply, target);
            if rest.is_empty() || self.info[target.state].won {
                return Ok(());
            }
            let mut names = world.renaming(target.renaming);
            for taken in &rest {
                names.extend_over(
                    world
                        .objects_in_calls(world.calls(taken.step))
                        .chain(world.objects(world.live(&taken.next)).iter().copied()),
                );
            }
            path = rest.iter().map(|taken| world.rename_move(taken, &names)).collect();
            let (slots, moves) = self.give_slots(target.state)?;
            // An outcome has only objects that are live, and going along has none. So the move is as listed.
            let Some((own, taken)) = SlotId::each(slots).zip(moves).find(|(_, listed)| *listed == path[0])
            else {
                return Ok(());
            };
            (slot, entry) = (own, taken.next);
            path.remove(0);
            world.meter.allocate(64 + 8 * path.len());
            self.plans.insert(target.state, plan(&rules, entry, &path).into());
        }
    }

    /// Whether the plant can keep one of these states' turns from ever ending.
    pub(super) fn has_endless_turn(&self, closure: &[StateId]) -> bool {
        let plants: Vec<_> = closure.iter().copied().filter(|&id| self.states.get(id).is_plants()).collect();
        let places: FxHashMap<_, _> = plants.iter().copied().zip(0_usize..).collect();
        let next = |place: usize| {
            self.slots_of(plants[place]).iter().filter_map(|slot| places.get(&slot.next()?).copied())
        };
        let components = Components::of(plants.len(), next);
        (0..plants.len()).any(|place| next(place).any(|other| components.are_together(place, other)))
    }
}
