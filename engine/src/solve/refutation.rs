//! The customer's winning strategy, read off whichever solver proved the loss.
//!
//! Each solver proves a state lost from states that it proved lost earlier. So a customer who always
//! moves to the earliest of them wins in finitely many turns.

use super::local::Local;
use super::{Guarantee, Region, Unexplored};
use crate::arena::{Graph, StateId};
use crate::meter::Halting;
use crate::semantics::{Move, Requests, Rules, State};
use std::cmp::Reverse;
use std::rc::Rc;

/// What may be spent on finding the customer's quickest win, where a proof is at hand already.
const SHORTENING_WORK: u64 = 1_500_000;

pub enum Refutation {
    Local(Box<Local>),
    Whole(Box<Graph>, Region),
}

impl Refutation {
    /// The same, or if its game is small, one in which the customer wins as soon as it can.
    pub fn shortened(self) -> Self {
        let Self::Local(local) = &self else { return self };
        let meter = &local.rules.world.meter;
        let mut graph = Graph::for_game(local.rules.clone());
        let region = graph
            .explore(SHORTENING_WORK)
            .and_then(|()| Region::new(&graph, Guarantee::Realizable, Unexplored::Won));
        // This looks further than the proof had to, so a fault that it meets does not undo the proof.
        meter.take_fault();
        match region {
            Ok(region) if graph.len() > 0 && !region.contains(StateId::FIRST) => {
                Self::Whole(Box::new(graph), region)
            }
            _ => self,
        }
    }

    /// How long the facility can hold out in a state, on a scale of its own. `None` if not proved lost.
    pub fn endurance(&self, state: &State) -> Option<(usize, u32)> {
        match self {
            Self::Whole(graph, region) => {
                let id = graph.states.find(&graph.rules.world, &graph.rules.project(state))?;
                Some((0, region.lost_in_round(id)?))
            }
            // An adviser's proofs never lean on those of the solver that it advises.
            Self::Local(local) => {
                local.advisers.iter().chain([&**local]).enumerate().find_map(|(index, solver)| {
                    let id = solver.states.find(&solver.rules.world, &solver.rules.project(state))?;
                    Some((index, solver.lost_at(id)?))
                })
            }
        }
    }

    /// Whether `endurance` counts the requests that the facility survives.
    pub fn ranks_replies(&self) -> bool {
        matches!(self, Self::Whole(..))
    }

    /// Whether it is proved that no hand-back from a facility-turn state is ok.
    pub fn is_hopeless(&self, state: &State) -> bool {
        self.ranks_replies() && self.endurance(state) == Some((0, 1))
    }

    /// The customer's move in a state of the full game that is lost and ok. Under `dispatch`, the
    /// controller has left it the requests that it survives longest.
    pub fn challenge(&self, rules: &Rc<Rules>, state: &State) -> Halting<Option<Move>> {
        let Requests { moves, release } = rules.distinct_requests(state)?;
        let endurances: Vec<_> = moves.iter().map(|request| self.endurance(&request.next)).collect();
        let danger = |request: usize| endurances[request].map(Reverse);
        let left =
            release.map_or_else(|| (0..moves.len()).collect(), |release| release.choose(None, &danger));
        let lost = left.into_iter().filter(|&request| endurances[request].is_some());
        Ok(lost.min_by_key(|&request| endurances[request]).map(|request| moves[request]))
    }
}
