//! The facility's best replies in a game that it has lost, for an explanation to play against the
//! customer's winning strategy.

use super::Refutation;
use super::local::{Found, Goal, Heuristic, Search, SearchSpace, tidy};
use crate::arena::{States, canonical_names};
use crate::meter::Halting;
use crate::semantics::{Move, Rules, State};
use std::cmp::Reverse;
use std::rc::Rc;

/// The work for a turn's first reply, and then for a better one or for others.
const FIRST_REPLY_WORK: u64 = 3_000_000;
const BETTER_REPLY_WORK: u64 = 300_000;
const OTHER_REPLIES_WORK: u64 = 30_000;
const MOST_OTHER_REPLIES: usize = 4;

pub struct Defence<'a> {
    rules: &'a Rules,
    refutation: &'a Refutation,
    /// For hand-backs that are ok, and failing those, for any.
    heuristics: [Heuristic; 2],
}

struct Candidate {
    path: Vec<Move>,
    /// The state that it hands back in, under canonical names.
    end: State,
    is_ok: bool,
    endurance: Option<(usize, u32)>,
}

impl<'a> Defence<'a> {
    pub fn new(rules: &'a Rc<Rules>, refutation: &'a Refutation) -> Self {
        let heuristics = [Goal::Dutiful, Goal::Any].map(|goal| Heuristic::new(rules.clone(), goal));
        Self { rules, refutation, heuristics }
    }

    /// Of the replies found from the state after a request, the one that holds out longest.
    pub fn best_reply(&mut self, entry: State) -> Halting<Option<Vec<Move>>> {
        Ok(self.ranked_replies(entry, 0)?.into_iter().next())
    }

    /// A few replies that end in different states, the one that holds out longest first.
    pub fn replies(&mut self, entry: State) -> Halting<Vec<Vec<Move>>> {
        self.ranked_replies(entry, OTHER_REPLIES_WORK)
    }

    /// `further_work` is how long to go on once there is a reply that cannot be bettered.
    fn ranked_replies(&mut self, entry: State, further_work: u64) -> Halting<Vec<Vec<Move>>> {
        let (rules, refutation) = (self.rules, self.refutation);
        let best_possible = refutation.endurance(&entry);
        let work_after = |candidate: &Candidate| {
            let is_best = candidate.endurance >= best_possible || !refutation.ranks_replies();
            if is_best && candidate.is_ok { further_work } else { BETTER_REPLY_WORK }
        };
        let mut found = Vec::new();
        for heuristic in &mut self.heuristics {
            found = candidates(heuristic, refutation, entry, work_after)?;
            if !found.is_empty() || rules.duties.is_empty() {
                break;
            }
        }
        found.sort_by_key(|candidate| Reverse((candidate.is_ok, candidate.endurance)));
        found.into_iter().take(1 + MOST_OTHER_REPLIES).map(|best| tidy(rules, entry, best.path)).collect()
    }
}

/// The first reply found to each end. After each, the search goes on for at most `work_after` it.
fn candidates(
    heuristic: &mut Heuristic,
    refutation: &Refutation,
    entry: State,
    work_after: impl Fn(&Candidate) -> u64,
) -> Halting<Vec<Candidate>> {
    let rules = heuristic.rules.clone();
    let (world, meter) = (&*rules.world, &rules.world.meter);
    let mut search = Search::new(entry);
    let mut space = SearchSpace { heuristic, states: &mut States::default(), is_lost: &|_| false };
    let work = if refutation.is_hopeless(&entry) { BETTER_REPLY_WORK } else { FIRST_REPLY_WORK };
    let mut deadline = meter.work() + work;
    let mut found: Vec<Candidate> = Vec::new();
    while let Found::Exit(exit) = search.next(&mut space, deadline)? {
        let path = search.path(exit);
        let end = entry.after(&path).handed_back();
        let (is_ok, endurance) = (rules.breach(&end)?.is_none(), refutation.endurance(&end));
        let candidate =
            Candidate { path, end: world.rename(&end, &canonical_names(world, &end)), is_ok, endurance };
        deadline = deadline.min(meter.work() + work_after(&candidate));
        if found.iter().all(|other| other.end != candidate.end) {
            found.push(candidate);
        }
        if meter.work() >= deadline {
            break;
        }
    }
    Ok(found)
}

/// Whether the delete relaxation proves that no hand-back from a state keeps the promises and invariants.
#[cfg(feature = "playground")]
pub fn is_dead_end(rules: &Rc<Rules>, state: &State) -> bool {
    Heuristic::new(rules.clone(), Goal::Dutiful).estimate(state).is_none()
}
