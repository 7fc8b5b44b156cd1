//! Replies found so far. One that served a task once is tried first when the task comes up again.

use super::Guide;
use crate::meter::Halting;
use crate::semantics::{Eval, FactId, Id, Move, Rules, State, TermId};
use crate::solve::strategy::Reply;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::rc::Rc;

const MOST_PER_SITUATION: usize = 4;

/// The team, the pending program, and a hash of the facts that bear on it.
pub type Situation = (Id, Option<TermId>, Option<u64>);

#[derive(Clone, Default)]
pub struct Replies {
    pub all: Vec<Rc<Reply>>,
    reusable: FxHashMap<Situation, SmallVec<[u32; MOST_PER_SITUATION]>>,
    scratch: [Vec<FactId>; 2],
}

pub fn situation(guide: &mut Guide, entry: &State) -> Situation {
    (entry.team, entry.pending, guide.context(entry))
}

impl Replies {
    pub fn add(&mut self, rules: &Rules, situation: Situation, entry: State, moves: Vec<Move>) -> u32 {
        let world = &*rules.world;
        let id = self.all.len() as u32;
        let reply = Reply::new(world, entry, moves);
        // With no facts to compare, only a reply that could not be shorter is sure to be as good as a new one.
        let is_best = situation.2.is_some()
            || entry.pending.map(|pending| world.least_steps(pending)) == Some(reply.moves.len() as u32);
        if is_best && reads_no_tests(rules, &reply) {
            let known = self.reusable.entry(situation).or_default();
            known.truncate(MOST_PER_SITUATION - 1);
            known.insert(0, id);
        }
        self.all.push(Rc::new(reply));
        id
    }

    pub fn candidates(&self, situation: &Situation) -> SmallVec<[u32; MOST_PER_SITUATION]> {
        self.reusable.get(situation).cloned().unwrap_or_default()
    }

    /// The state in which a candidate hands back, if each of its steps is possible from `entry`.
    pub fn replay(&mut self, rules: &Rules, reply: u32, entry: &State) -> Halting<Option<State>> {
        let world = &*rules.world;
        let reply = &self.all[reply as usize];
        let live = world.objects(world.unite(world.live(entry), reply.objects));
        let [facts, after] = &mut self.scratch;
        facts.clear();
        facts.extend_from_slice(world.facts(entry.facts));
        for taken in &reply.moves {
            let mut eval = Eval::over(rules, facts, &[], live);
            eval.step.extend_from_slice(world.calls(taken.step));
            if !eval.is_possible(false) {
                return world.meter.check().map(|()| None);
            }
            eval.progress_into(false, after);
            drop(eval);
            std::mem::swap(facts, after);
        }
        let facts = world.store.fact_sets.intern(facts, &world.meter);
        world.meter.check().map(|()| Some(State { facts, team: reply.end().team, ..entry.handed_back() }))
    }
}

/// Whether the programs offer the reply's steps whatever the facts are.
fn reads_no_tests(rules: &Rules, reply: &Reply) -> bool {
    let is_plain = |state: State| {
        let offers = rules.offers(state.pending.unwrap_or_default());
        rules.team_info(state.team).unguarded && offers.iter().all(|offer| offer.shape.guards.is_empty())
    };
    reply.states().all(is_plain) && rules.finality(reply.end().pending.unwrap_or_default()).is(true)
}
