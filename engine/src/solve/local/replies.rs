//! Replies found so far. One that served a task once is tried first when the task comes up again.
//!
//! A reply is kept for reuse only if the programs offer its steps whatever the facts are. Then it is a
//! run from any state with the same programs in which each step is possible, which `Rules::replay` checks.

use super::Heuristic;
use crate::ids::IdVec;
use crate::semantics::{FacilityId, Move, Phase, RemainderId, Rules, State};
use crate::solve::strategy::{Reply, ReplyId};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::rc::Rc;

const MOST_PER_OCCASION: usize = 4;

/// When a reply is worth trying again.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Occasion {
    facility: FacilityId,
    phase: Phase,
    /// From `Heuristic::context`. `None` stands for any facts.
    context: Option<u64>,
}

impl Occasion {
    fn new(entry: &State, context: Option<u64>) -> Self {
        Self { facility: entry.facility, phase: entry.phase, context }
    }
}

#[derive(Clone, Default)]
pub struct Replies {
    pub all: IdVec<ReplyId, Rc<Reply>>,
    reusable: FxHashMap<Occasion, SmallVec<[ReplyId; MOST_PER_OCCASION]>>,
}

impl Replies {
    /// `is_lean` says that no steps were merged, so that each action is needed if each step is.
    pub fn add(
        &mut self,
        heuristic: &mut Heuristic,
        entry: State,
        moves: Vec<Move>,
        is_lean: bool,
    ) -> ReplyId {
        let id = self.all.next_key();
        let reply = Reply::new(&heuristic.rules.world, entry, moves);
        if reads_no_tests(&heuristic.rules, &reply) {
            for context in heuristic.context(&entry).map(Some).into_iter().chain(is_lean.then_some(None)) {
                let known = self.reusable.entry(Occasion::new(&entry, context)).or_default();
                known.truncate(MOST_PER_OCCASION - 1);
                known.insert(0, id);
            }
        }
        self.all.push(Rc::new(reply));
        id
    }

    /// Replies that would be as good as a new one: found among the same facts, or too short to be beaten.
    pub fn candidates(
        &self,
        heuristic: &mut Heuristic,
        entry: &State,
    ) -> SmallVec<[ReplyId; MOST_PER_OCCASION]> {
        let known = |context| self.reusable.get(&Occasion::new(entry, context)).cloned();
        heuristic.context(entry).and_then(|context| known(Some(context))).unwrap_or_else(|| {
            let mut replies = known(None).unwrap_or_default();
            if !replies.is_empty() {
                let least = heuristic.estimate(entry).map(|estimate| estimate.steps as usize);
                replies.retain(|reply| Some(self.all[*reply].moves.len()) <= least);
            }
            replies
        })
    }
}

/// Whether the programs offer the reply's steps whatever the facts are.
fn reads_no_tests(rules: &Rules, reply: &Reply) -> bool {
    let is_plain = |state: State| {
        let offers = rules.offers(state.pending().unwrap_or(RemainderId::DONE));
        rules.facility_program(state.facility).unguarded
            && offers.iter().all(|offer| offer.shape.guards.is_empty())
    };
    reply.states().all(is_plain)
        && rules.finality(reply.end().pending().unwrap_or(RemainderId::DONE)).is(true)
}
