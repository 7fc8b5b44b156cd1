//! A quick look at whether the customer can pile up objects without end.
//!
//! The solvers go breadth first. Where each further object multiplies the states, they would never get as far as
//! the limit on objects. One play that always goes for more objects does. It proves nothing about who wins.

use super::{Found, Search, SearchSpace};
use crate::arena::{Route, States, has_too_many_objects};
use crate::meter::{Halt, Halting};
use crate::semantics::{Move, Rules, State};
use crate::solve::relaxed::{Goal, Heuristic};
use std::collections::BinaryHeap;
use std::rc::Rc;

/// How long to go on without meeting more objects than ever before.
const PATIENCE: u64 = 2_000_000;
/// How many of a state's requests are kept to try, those with the most objects first.
const MOST_REQUESTS: usize = 16;

/// A request, with the reply once it has one.
struct Turn {
    earlier: Option<usize>,
    from: State,
    request: Move,
    reply: Vec<Move>,
}

/// A play that gets to the limit on objects, if one is soon found.
pub fn overflow(rules: &Rc<Rules>) -> Halting<Option<Route>> {
    let (world, meter) = (&*rules.world, &rules.world.meter);
    let objects = |state: &State| world.objects(world.live(state)).len();
    let mut heuristic = Heuristic::new(rules.clone(), Goal::Dutiful);
    let mut space =
        SearchSpace { heuristic: &mut heuristic, states: &mut States::default(), is_lost: &|_| false };
    let (mut met, mut turns, mut open) = (States::default(), Vec::<Turn>::new(), BinaryHeap::new());
    let (mut most, mut deadline) = (0, meter.work() + PATIENCE);
    let mut reached = Some((None, world.start()));
    while meter.work() < deadline {
        if let Some((earlier, from)) = reached.take() {
            let mut requests = rules.distinct_requests(&from)?.moves;
            requests.sort_by_cached_key(|request| objects(&request.next));
            for &request in &requests[requests.len().saturating_sub(MOST_REQUESTS)..] {
                open.push((objects(&request.next), turns.len()));
                turns.push(Turn { earlier, from, request, reply: Vec::new() });
            }
        }
        let Some((count, at)) = open.pop() else { break };
        let entry = turns[at].request.next;
        if has_too_many_objects(world, &entry) {
            return Ok(Some(route(&turns, turns[at].earlier)));
        } else if count > most {
            (most, deadline) = (count, meter.work() + PATIENCE);
        }
        let mut search = Search::new(entry);
        let exit = match search.next(&mut space, deadline) {
            Ok(Found::Exit(exit)) => exit,
            Ok(Found::Cut) => return Ok(Some(route(&turns, turns[at].earlier))),
            Ok(_) => continue,
            Err(Halt::States) => break,
            Err(halt) => return Err(halt),
        };
        turns[at].reply = search.path(exit);
        let (end, known) = (entry.after(&turns[at].reply).handed_back(), met.len());
        if met.intern(world, &end).is_ok() && met.len() > known && rules.breach(&end)?.is_none() {
            reached = Some((Some(at), end));
        }
    }
    meter.check().map(|()| None)
}

fn route(turns: &[Turn], last: Option<usize>) -> Route {
    let backwards: Vec<_> = std::iter::successors(last, |&at| turns[at].earlier).collect();
    let mut route = Route::default();
    for turn in backwards.into_iter().rev().map(|at| &turns[at]) {
        route.take(turn.from, &turn.request);
        let end = route.take_all(turn.request.next, &turn.reply);
        route.hand_back(end, Default::default());
    }
    route
}
