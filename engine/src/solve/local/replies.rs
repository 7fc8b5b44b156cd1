//! Replies found so far. One that served a task once is tried first when the task comes up again.

use super::Guide;
use crate::meter::Halting;
use crate::semantics::{Eval, FactId, Id, Move, Rules, State, TermId};
use crate::solve::strategy::Reply;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::rc::Rc;

const MOST_PER_SITUATION: usize = 4;

/// The team, the pending program, and perhaps a hash of the facts that bear on it.
type Situation = (Id, Option<TermId>, Option<u64>);

#[derive(Clone, Default)]
pub struct Replies {
    pub all: Vec<Rc<Reply>>,
    reusable: FxHashMap<Situation, SmallVec<[u32; MOST_PER_SITUATION]>>,
    scratch: [Vec<FactId>; 2],
}

impl Replies {
    /// `is_lean` says that no steps were merged, so that each action is needed if each step is.
    pub fn add(&mut self, guide: &mut Guide, entry: State, moves: Vec<Move>, is_lean: bool) -> u32 {
        let id = self.all.len() as u32;
        let reply = Reply::new(&guide.rules.world, entry, moves);
        if reads_no_tests(&guide.rules, &reply) {
            for context in guide.context(&entry).map(Some).into_iter().chain(is_lean.then_some(None)) {
                let known = self.reusable.entry((entry.team, entry.pending, context)).or_default();
                known.truncate(MOST_PER_SITUATION - 1);
                known.insert(0, id);
            }
        }
        self.all.push(Rc::new(reply));
        id
    }

    /// Replies that would be as good as a new one: found among the same facts, or too short to be beaten.
    pub fn candidates(&self, guide: &mut Guide, entry: &State) -> SmallVec<[u32; MOST_PER_SITUATION]> {
        let known = |context| self.reusable.get(&(entry.team, entry.pending, context)).cloned();
        guide.context(entry).and_then(|context| known(Some(context))).unwrap_or_else(|| {
            let mut replies = known(None).unwrap_or_default();
            if !replies.is_empty() {
                let least = guide.estimate(entry).map(|estimate| estimate.steps as usize);
                replies.retain(|reply| Some(self.all[*reply as usize].moves.len()) <= least);
            }
            replies
        })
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
