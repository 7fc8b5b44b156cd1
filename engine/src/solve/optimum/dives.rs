//! Grows the arena by whole controllers, each less greedy than the last: weighted A* with a falling weight,
//! begun anew each time (Richter, Thayer and Ruml 2010).
//!
//! A *dive* finds one play to an end. Each other request that is left on its way gets a dive of its own,
//! which may end where it meets an earlier one.

use super::best_first::{BestFirst, Purpose, WHOLE};
use super::frontier::Frontier;
use crate::arena::StateId;
use crate::meter::Halting;
use crate::semantics::Chooser;
use crate::solve::whole::Price;
use rustc_hash::FxHashSet;

const WEIGHTS: [i64; 7] = [5 * WHOLE, 3 * WHOLE, 2 * WHOLE, WHOLE + 10, WHOLE + 5, WHOLE + 2, WHOLE + 1];

#[derive(Default)]
pub struct Dives {
    weights_done: usize,
}

/// One controller in the making.
struct Draft {
    purpose: Purpose,
    deadline: u64,
    /// The states on the plays so far.
    played: FxHashSet<StateId>,
    /// The states after requests that may still need a dive.
    agenda: Vec<StateId>,
}

enum Outcome {
    Ended,
    Exhausted,
    Late,
}

impl Dives {
    pub fn has_finished_a_draft(&self) -> bool {
        self.weights_done > 0
    }

    /// What a draft has explored when the work runs out is soon gone over again the next time.
    pub fn go_on(&mut self, frontier: &mut Frontier, upper: Price, work: u64) -> Halting<()> {
        let deadline = frontier.graph.rules.world.meter.work().saturating_add(work);
        while let Some(&weight) = WEIGHTS.get(self.weights_done) {
            let mut draft = Draft {
                purpose: Purpose::Dive { weight },
                deadline,
                played: FxHashSet::default(),
                agenda: Vec::new(),
            };
            let mut outcome = draft.dive(frontier, StateId::FIRST, upper)?;
            while let (Outcome::Ended, Some(start)) = (&outcome, draft.agenda.pop()) {
                outcome = draft.dive(frontier, start, Price::Infinite)?;
            }
            if let Outcome::Late = outcome {
                break;
            }
            self.weights_done += 1;
        }
        Ok(())
    }
}

impl Draft {
    fn dive(&mut self, frontier: &mut Frontier, start: StateId, upper: Price) -> Halting<Outcome> {
        let mut search = BestFirst::new(frontier, self.purpose, start, upper);
        while let Some(id) = search.next(frontier)? {
            if !self.played.contains(&id) && !frontier.is_solved(id) {
                if frontier.graph.rules.world.meter.work() > self.deadline
                    || !search.expand(frontier, id, self.deadline)?
                {
                    return Ok(Outcome::Late);
                }
                let node = frontier.graph.node(id);
                if !node.is_final || node.breached {
                    continue;
                }
                self.play(frontier, id, None);
            }
            search.way_back(id).for_each(|(id, place)| self.play(frontier, id, Some(place)));
            return Ok(Outcome::Ended);
        }
        Ok(Outcome::Exhausted)
    }

    /// Notes that a play passes a state, by the edge at this place.
    fn play(&mut self, frontier: &Frontier, id: StateId, taken: Option<usize>) {
        let graph = &frontier.graph;
        if self.played.insert(id) && graph.chooser(id) != Chooser::Controller {
            let left = graph.requests_to_leave(id, taken, |request| frontier.floor(request.to));
            self.agenda.extend(
                left.into_iter().filter(|&place| Some(place) != taken).map(|place| graph.edges(id)[place].to),
            );
        }
    }
}
