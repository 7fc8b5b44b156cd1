//! The paper's simulation relation: the states from which the facility can realize the recipe. It is
//!
//! ```text
//! νX. µY. (recipe_turn ∧ ok ∧ [−]X) ∨ (facility_turn ∧ ⟨−⟩Y)
//! ```
//!
//! The customer chooses in the recipe's turn (`Phase::Request`), and the controller in the facility's
//! (`Phase::Act`). A state is ok if `Rules::breach` finds nothing wrong with it. `[−]X` says that
//! every move leads into X, and `⟨−⟩Y` that some move leads into Y. So the controller must come to a
//! hand-back in finitely many steps (µY), in a state that is ok and in which it can do the same after
//! every request, for ever (νX).
//!
//! `Guarantee::StuckFree` adds `final ∨ ⟨−⟩true` to `ok`. `Guarantee::CanFinish` also adds `final ∨ ⟨−⟩Y`,
//! so that the finite way leads on through requests, to the recipe's end.
//!
//! Under `dispatch`, `[−]` and `⟨−⟩` range over the requests that the controller leaves.
//!
//! This is the usual nested iteration for a Büchi game. X starts as all states and only shrinks, and it
//! always contains the relation. Each round finds the least Y for that X by one search backwards.

use super::Unexplored;
use super::extraction::{Steps, extract};
use crate::arena::{Edge, EdgeId, Graph, Reverse, StateId};
use crate::ids::IdVec;
use crate::meter::Halting;
use crate::semantics::Phase;
use crate::solve::{Guarantee, Strategy};
use rustc_hash::FxHashSet;
use std::num::NonZeroU32;

/// A round of a fixpoint's iteration, counted from 1.
type Round = NonZeroU32;

/// A set of states, each with the round in which it joined.
type Rounds = IdVec<StateId, Option<Round>>;

/// The simulation relation, with what each player needs to win on its own side of it.
#[derive(Default)]
pub struct Region {
    /// Its states, by the round of the last µY in which they enter. The controller moves to lower ones.
    ranks: Rounds,
    /// The others, by the round of νX in which they drop out. The customer moves to the lowest.
    losses: Rounds,
}

/// Who chooses in a state, and what the formula has left to ask of it under the current X.
#[derive(Clone, Copy)]
enum Chooser {
    Customer { ok_and_all_moves_in_x: bool },
    Controller,
}

/// The formula on one graph.
struct Formula<'a> {
    graph: &'a Graph,
    reverse: &'a Reverse,
    guarantee: Guarantee,
    unexplored: Unexplored,
}

impl Formula<'_> {
    /// νX.
    fn greatest_fixpoint(&self) -> Halting<Region> {
        let (graph, meter) = (self.graph, &self.graph.rules.world.meter);
        let mut choosers: IdVec<StateId, _> = graph.ids().map(|id| self.chooser(id)).collect();
        // X is the states that are not among these.
        let mut losses: Rounds = vec![None; graph.len()].into();
        // The requests that cannot be left without one that leads out of X.
        let mut withheld = FxHashSet::default();
        let mut round = Round::MIN;
        loop {
            meter.tick((graph.len() + graph.edge_count()) as u64 / 8);
            meter.check()?;
            let y = self.least_fixpoint(&choosers, &withheld);
            let dropped: Vec<_> = graph.ids().filter(|&id| losses[id].is_none() && y[id].is_none()).collect();
            if dropped.is_empty() {
                return Ok(Region { ranks: y, losses });
            }
            // X becomes Y, so `[−]X` must be asked again before each state that has dropped out.
            dropped.iter().for_each(|&id| losses[id] = Some(round));
            let mut sources: Vec<_> = dropped
                .iter()
                .flat_map(|&id| self.reverse.into(id))
                .map(|&(source, _)| source)
                .filter(|&source| graph.is_recipe_turn(source))
                .collect();
            sources.sort_unstable();
            sources.dedup();
            for source in sources {
                let leaves_x = |request: &Edge| losses[request.to].is_some();
                if graph.worst_request(source, leaves_x) == Some(true) {
                    choosers[source] = Chooser::Customer { ok_and_all_moves_in_x: false };
                } else if let Some(worst) = graph.worst_with_each_request(source, leaves_x) {
                    withheld.extend(
                        graph
                            .edge_ids(source)
                            .zip(worst)
                            .filter(|(_, leaves)| *leaves == Some(true))
                            .map(|(edge, _)| edge),
                    );
                }
            }
            round = round.saturating_add(1);
        }
    }

    /// µY, breadth first, so that a state of a later round has a move to the round before.
    fn least_fixpoint(&self, choosers: &IdVec<StateId, Chooser>, withheld: &FxHashSet<EdgeId>) -> Rounds {
        let mut y: Rounds = vec![None; self.graph.len()].into();
        let at_once = self.graph.ids().filter(|&id| self.holds_whatever_y(id, choosers[id]));
        let (mut entered, mut entering): (Vec<_>, _) = (at_once.collect(), Vec::new());
        let mut round = Round::MIN;
        entered.iter().for_each(|&id| y[id] = Some(round));
        while !entered.is_empty() {
            round = round.saturating_add(1);
            for id in entered.drain(..) {
                for &(source, edge) in self.reverse.into(id) {
                    if y[source].is_none()
                        && Self::holds_with_a_move_into_y(choosers[source])
                        && !withheld.contains(&edge)
                    {
                        y[source] = Some(round);
                        entering.push(source);
                    }
                }
            }
            std::mem::swap(&mut entered, &mut entering);
        }
        y
    }

    /// Whether the body holds in a state while Y is still empty.
    fn holds_whatever_y(&self, id: StateId, chooser: Chooser) -> bool {
        match chooser {
            Chooser::Customer { ok_and_all_moves_in_x } => {
                let may_end_here = || self.graph.node(id).is_final || self.unexplored.is_won(self.graph, id);
                ok_and_all_moves_in_x && (self.guarantee < Guarantee::CanFinish || may_end_here())
            }
            Chooser::Controller => self.unexplored.is_won(self.graph, id),
        }
    }

    /// Whether the body holds in a state in which `⟨−⟩Y` does.
    fn holds_with_a_move_into_y(chooser: Chooser) -> bool {
        match chooser {
            Chooser::Customer { ok_and_all_moves_in_x } => ok_and_all_moves_in_x,
            Chooser::Controller => true,
        }
    }

    /// As it is while X is all states, so that only an unexplored move can break `[−]X`.
    fn chooser(&self, id: StateId) -> Chooser {
        match self.graph.states.get(id).phase {
            Phase::Request => {
                let all_moves_in_x = self.graph.node(id).closed || self.unexplored == Unexplored::Won;
                Chooser::Customer { ok_and_all_moves_in_x: self.is_ok(id) && all_moves_in_x }
            }
            Phase::Act(_) => Chooser::Controller,
        }
    }

    fn is_ok(&self, id: StateId) -> bool {
        let node = self.graph.node(id);
        let is_stuck = node.closed && !node.is_final && self.graph.edges(id).is_empty();
        !node.breached && (self.guarantee < Guarantee::StuckFree || !is_stuck)
    }
}

impl Region {
    pub fn new(graph: &Graph, guarantee: Guarantee, unexplored: Unexplored) -> Halting<Self> {
        Self::with_reverse(graph, &graph.reverse(), guarantee, unexplored)
    }

    /// Where the facility surely wins, and where it may. Neither tells anything if the meter halts.
    pub fn bounds(graph: &Graph) -> [Self; 2] {
        let reverse = graph.reverse();
        [Unexplored::Lost, Unexplored::Won].map(|unexplored| {
            Self::with_reverse(graph, &reverse, Guarantee::Realizable, unexplored).unwrap_or_default()
        })
    }

    pub fn with_reverse(
        graph: &Graph,
        reverse: &Reverse,
        guarantee: Guarantee,
        unexplored: Unexplored,
    ) -> Halting<Self> {
        Formula { graph, reverse, guarantee, unexplored }.greatest_fixpoint()
    }

    pub fn contains(&self, id: StateId) -> bool {
        self.rank(id).is_some()
    }

    /// The round of µY in which a state enters, from 1. `None` if it is not in the relation.
    pub fn rank(&self, id: StateId) -> Option<u32> {
        self.ranks.get(id).copied().flatten().map(Round::get)
    }

    /// The round of νX in which a state drops out, from 1. `None` if it never does.
    pub fn lost_in_round(&self, id: StateId) -> Option<u32> {
        self.losses.get(id).copied().flatten().map(Round::get)
    }

    /// The controller that always moves to a lower rank, by the cheapest such step.
    pub fn strategy(&self, graph: &Graph) -> Halting<Strategy> {
        let world = &*graph.rules.world;
        let price = |edge: &&Edge| graph.step(edge).map(|step| (world.cost(step), world.calls(step).len()));
        let descends = |id, edge: &Edge| self.contains(edge.to) && self.rank(edge.to) < self.rank(id);
        let choose = |id| graph.edges(id).iter().filter(|edge| descends(id, edge)).min_by_key(price).copied();
        let left = |id| {
            let is_lost = |request: &Edge| !self.contains(request.to);
            let worst = graph.worst_with_each_request(id, is_lost).unwrap_or_default();
            let towards_the_end = graph
                .edges(id)
                .iter()
                .zip(worst)
                .position(|(request, is_lost)| is_lost == Some(false) && descends(id, request));
            graph.requests_to_leave(id, towards_the_end, is_lost)
        };
        extract(graph, Steps::Tidied, left, |_, request| graph.reply(request, choose))
    }
}
