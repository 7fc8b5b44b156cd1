//! Keeps the controller from growing without need.
//!
//! The shortest reply leaves parts and tools wherever they happen to be, so one point of the recipe gets a
//! state for each way of coming to it. Once there are many such states, a reply that would make yet another is
//! replaced by one that ends in a state which the controller has already. It is found by a search like any
//! other, and nothing is concluded where none is found.

use super::controller::{Answer, SlotId};
use super::tidy::tidy;
use super::{Found, Local, Search};
use crate::arena::{StateId, canonical_names};
use crate::meter::Halting;
use crate::semantics::{FactId, FactSetId, Move, Renaming, Rules, State, World};
use crate::solve::strategy::Reply;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// So many states may repeat a stage before any reply is made longer to save one.
const FREE_REPEATS: usize = 100;
/// How many states are remembered for one stage, and how many of them one reply tries for.
const MOST_HOMES: usize = 64;
const MOST_TRIED: usize = 3;
/// What one search may take, and how much more for each vertex and edge of its relaxed task.
const SEARCH_WORK: u64 = 10_000;
const WORK_PER_SIZE: u64 = 10;
/// Searches that fail may take this share of the work.
const WASTE_DIVISOR: u64 = 4;

/// The controller's states by their *stage*, which is all of a state but the facility's facts.
#[derive(Clone, Default)]
pub(super) struct Homes {
    /// Each state with its facts, under the names of the stage.
    by_stage: FxHashMap<State, Vec<(StateId, FactSetId)>>,
    repeats: usize,
    wasted_work: u64,
}

/// A state under names that depend on its stage alone.
struct Placed {
    stage: State,
    facts: FactSetId,
    names: Renaming,
}

impl Placed {
    fn new(world: &World, state: &State) -> Self {
        let mut names = canonical_names(world, &State { facts: FactSetId::EMPTY, ..*state });
        names.extend_over(world.objects(world.objects_in_facts(state.facts)).iter().copied());
        let named = world.rename(state, &names);
        Self { stage: State { facts: FactSetId::EMPTY, ..named }, facts: named.facts, names }
    }
}

impl Local {
    /// Leads a newly filled slot to a state that the controller has already, if that is called for and
    /// can be done. Otherwise the state that it does lead to becomes a home for others.
    pub(super) fn lead_home(&mut self, slot: SlotId, entry: State) -> Halting<()> {
        let rules = self.rules.clone();
        let world = &*rules.world;
        let is_new = |answer: &Answer| !self.info[answer.target.state].is_home && world.is_open_ended(&entry);
        let Some(Answer { reply, target }) = self.slots[slot].answer.filter(is_new) else { return Ok(()) };
        let placed = Placed::new(world, &self.states.get(target.state));
        if self.homes.repeats >= FREE_REPEATS && self.homes.wasted_work <= world.meter.work() / WASTE_DIVISOR
        {
            let (to_stored, to_entry) = (placed.names.inverse(), world.renaming(target.renaming).inverse());
            let names: Renaming =
                to_stored.pairs().iter().map(|&(own, stored)| (own, to_entry.apply(stored))).collect();
            let reply = self.replies.all[reply].clone();
            let goals = self.nearest_homes(&placed).into_iter().filter_map(|facts| {
                let objects = world.objects(world.objects_in_facts(facts));
                let is_named = objects.iter().all(|&object| names.get(object).is_some());
                is_named.then(|| world.rename(&State { facts, ..placed.stage }, &names).facts)
            });
            for goal in goals.filter(|&goal| could_end_in(&rules, &reply, goal)).take(MOST_TRIED) {
                let begun = world.meter.work();
                if self.fill_towards(slot, entry, goal)? {
                    return Ok(());
                }
                self.homes.wasted_work += world.meter.work() - begun;
            }
        }
        self.info[target.state].is_home = true;
        let homes = self.homes.by_stage.entry(placed.stage).or_default();
        world.meter.allocate(if homes.is_empty() { 96 } else { 8 });
        self.homes.repeats += usize::from(!homes.is_empty());
        if homes.len() == MOST_HOMES {
            homes.remove(0);
        }
        homes.push((target.state, placed.facts));
        Ok(())
    }

    /// The facts of a stage's states that are not lost, those that differ least first.
    fn nearest_homes(&self, placed: &Placed) -> Vec<FactSetId> {
        let world = &*self.rules.world;
        let homes = self.homes.by_stage.get(&placed.stage).into_iter().flatten();
        let mut homes: Vec<_> =
            homes.filter(|(id, _)| self.lost_at(*id).is_none()).map(|home| home.1).collect();
        world.meter.tick((homes.len() * world.facts(placed.facts).len()) as u64);
        homes.sort_by_cached_key(|&facts| {
            only_in(world, facts, placed.facts).count() + only_in(world, placed.facts, facts).count()
        });
        homes
    }

    /// Fills a slot with a reply that ends in these facts, if one is soon found.
    fn fill_towards(&mut self, slot: SlotId, entry: State, facts: FactSetId) -> Halting<bool> {
        let rules = self.rules.clone();
        let size = self.heuristic.borrow_mut().relaxed_task(&entry).map_or(0, |task| task.size() as u64);
        let deadline = rules.world.meter.work().saturating_add(SEARCH_WORK + WORK_PER_SIZE * size);
        let mut search = Search::towards(entry, facts);
        while let Found::Exit(exit) = self.next_exit(&mut search, self.slots[slot].owner, deadline)? {
            let path = search.path(exit);
            if entry.after(&path).facts == facts
                && let Some(target) = self.accept(&entry.after(&path))?
            {
                let reply = Reply::new(&rules.world, entry, tidy(&rules, entry, path)?);
                let reply = self.replies.all.push_and_get_key(Rc::new(reply));
                self.fill(slot, reply, target);
                return Ok(true);
            }
        }
        Ok(false)
    }
}

fn only_in(world: &World, one: FactSetId, other: FactSetId) -> impl Iterator<Item = FactId> {
    world.facts(one).iter().copied().filter(move |fact| !world.facts(other).contains(fact))
}

/// Whether a reply's last step, which usually does the task itself, could end in these facts instead.
fn could_end_in(rules: &Rules, reply: &Reply, goal: FactSetId) -> bool {
    let world = &*rules.world;
    let Some((&Move { step, next }, earlier)) = reply.moves.split_last() else { return true };
    let before = reply.entry.after(earlier);
    let added: Vec<_> = only_in(world, next.facts, before.facts).collect();
    let deleted: Vec<_> = only_in(world, before.facts, next.facts).collect();
    let holds = |fact: &FactId| world.facts(goal).contains(fact);
    // Facts that differ in one argument often exclude each other, as two parts in one place do.
    let is_rival = |fact: FactId| {
        let (predicate, args) = world.fact_parts(fact);
        deleted.iter().map(|&other| world.fact_parts(other)).any(|(other, others)| {
            other == predicate && args.iter().zip(others).filter(|(one, other)| one != other).count() <= 1
        })
    };
    added.iter().all(holds) && !only_in(world, goal, next.facts).any(is_rival) && {
        let kept = world.facts(goal).iter().copied().filter(|fact| !added.contains(fact));
        rules.could_be_possible(
            &State { facts: world.fact_set(kept.chain(deleted).collect()), ..before },
            step,
        )
    }
}
