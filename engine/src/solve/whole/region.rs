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
//! The graph may be only a part of the arena. `Unexplored` says who wins by the moves that it lacks.
//!
//! Where the plant chooses, Y needs *every* move for the hand-back, but only one without a fault for the way
//! to finish. So those are then two least fixpoints, the second within the first.
//!
//! This is the usual nested iteration for a Büchi game. X starts as all states and only shrinks, and it
//! always contains the relation. Each round finds the least Y for that X by one search backwards.

use super::Unexplored;
use super::extraction::{Policy, Steps, extract};
use crate::arena::{Edge, EdgeId, Graph, Reverse, StateId};
use crate::ids::IdVec;
use crate::meter::Halting;
use crate::semantics::Phase;
use crate::solve::{Guarantee, Strategy};
use rustc_hash::{FxHashMap, FxHashSet};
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
    /// The same for the way to finish, where that is a fixpoint of its own.
    finishing: Option<Rounds>,
    /// The others, by the round of νX in which they drop out. The customer moves to the lowest.
    losses: Rounds,
}

/// Who chooses in a state, and what the formula has left to ask of it under the current X.
#[derive(Clone, Copy)]
enum Chooser {
    Customer { ok_and_all_moves_in_x: bool },
    Controller,
    Plant,
}

/// What a least fixpoint leads to.
#[derive(Clone, Copy)]
enum Aim<'a> {
    HandBack,
    /// Through these states only, if there are any.
    Finish(Option<&'a Rounds>),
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
            let least = |aim| self.least_fixpoint(aim, &choosers, &withheld);
            let (must_finish, has_plant) =
                (self.guarantee == Guarantee::CanFinish, graph.rules.world.plant.exists());
            let ranks = least(if must_finish && !has_plant { Aim::Finish(None) } else { Aim::HandBack });
            let finishing = (must_finish && has_plant).then(|| least(Aim::Finish(Some(&ranks))));
            let y = |id| finishing.as_ref().filter(|_| graph.is_recipe_turn(id)).unwrap_or(&ranks)[id];
            let dropped: Vec<_> = graph.ids().filter(|&id| losses[id].is_none() && y(id).is_none()).collect();
            if dropped.is_empty() {
                return Ok(Region { ranks, finishing, losses });
            }
            // X becomes Y, so `[−]X` must be asked again before each state that has dropped out.
            for &id in &dropped {
                losses[id] = Some(round);
                if let Chooser::Customer { ok_and_all_moves_in_x } = &mut choosers[id] {
                    *ok_and_all_moves_in_x = false;
                }
            }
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
    fn least_fixpoint(
        &self,
        aim: Aim,
        choosers: &IdVec<StateId, Chooser>,
        withheld: &FxHashSet<EdgeId>,
    ) -> Rounds {
        let graph = self.graph;
        let is_allowed = |id: StateId| !matches!(aim, Aim::Finish(Some(within)) if within[id].is_none());
        let mut y: Rounds = vec![None; graph.len()].into();
        let at_once =
            graph.ids().filter(|&id| is_allowed(id) && self.holds_whatever_y(aim, id, choosers[id]));
        let (mut entered, mut entering): (Vec<_>, _) = (at_once.collect(), Vec::new());
        let mut moves_into_y = FxHashMap::<StateId, usize>::default();
        let mut round = Round::MIN;
        entered.iter().for_each(|&id| y[id] = Some(round));
        while !entered.is_empty() {
            round = round.saturating_add(1);
            for id in entered.drain(..) {
                for &(source, edge) in self.reverse.into(id) {
                    let holds = match (choosers[source], aim) {
                        _ if y[source].is_some() || !is_allowed(source) => false,
                        (Chooser::Customer { ok_and_all_moves_in_x }, _) => {
                            ok_and_all_moves_in_x && !withheld.contains(&edge)
                        }
                        (Chooser::Controller, _) => true,
                        (Chooser::Plant, Aim::Finish(_)) => graph.is_calm(source, graph.edge(edge)),
                        (Chooser::Plant, Aim::HandBack) => {
                            let count = moves_into_y.entry(source).or_default();
                            *count += 1;
                            *count == graph.edges(source).len() && self.unexplored.does_no_harm(graph, source)
                        }
                    };
                    if holds {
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
    fn holds_whatever_y(&self, aim: Aim, id: StateId, chooser: Chooser) -> bool {
        let is_open = self.unexplored.is_won(self.graph, id);
        match (chooser, aim) {
            (Chooser::Customer { ok_and_all_moves_in_x }, Aim::HandBack) => ok_and_all_moves_in_x,
            (Chooser::Customer { ok_and_all_moves_in_x }, _) => {
                ok_and_all_moves_in_x && (self.graph.node(id).is_final || is_open)
            }
            (Chooser::Plant, Aim::HandBack) => is_open && self.graph.edges(id).is_empty(),
            _ => is_open,
        }
    }

    /// As it is while X is all states, so that only an unexplored move can break `[−]X`.
    fn chooser(&self, id: StateId) -> Chooser {
        match self.graph.states.get(id).phase {
            Phase::Request => {
                let all_moves_in_x = self.unexplored.does_no_harm(self.graph, id);
                Chooser::Customer { ok_and_all_moves_in_x: self.is_ok(id) && all_moves_in_x }
            }
            Phase::Act(_) => Chooser::Controller,
            Phase::React(_) | Phase::Await(_) => Chooser::Plant,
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

    /// The controller that always moves to a lower rank, by the hand-back or else the cheapest such step.
    /// The region must owe nothing to unexplored moves.
    pub fn strategy(&self, graph: &Graph) -> Halting<Strategy> {
        let world = &*graph.rules.world;
        let price = |edge: &&Edge| graph.step(edge).map(|step| (world.cost(step), world.calls(step).len()));
        let descends =
            |ranks: &Rounds, id: StateId, edge: &Edge| ranks[edge.to].is_some() && ranks[edge.to] < ranks[id];
        let down = |ranks: &Rounds, id| {
            let edges =
                graph.edges(id).iter().filter(|edge| descends(ranks, id, edge) && graph.is_calm(id, edge));
            edges.min_by_key(price).copied()
        };
        let is_lost = |request: &Edge| !self.contains(request.to);
        let finishing = self.finishing.as_ref().unwrap_or(&self.ranks);
        let left = &|id| {
            let worst = graph.worst_with_each_request(id, is_lost).unwrap_or_default();
            let mut requests = graph.edges(id).iter().zip(worst);
            let towards_the_end = requests
                .position(|(request, is_lost)| is_lost == Some(false) && descends(finishing, id, request));
            graph.requests_to_leave(id, towards_the_end, is_lost)
        };
        let script = &|id, request: &Edge| {
            let finishing = self
                .finishing
                .as_ref()
                .filter(|ranks| graph.is_recipe_turn(id) && descends(ranks, id, request))?;
            Some(graph.reply(request, |id| down(finishing, id)))
        };
        extract(graph, Steps::Tidied, Policy { left, choose: &|id| down(&self.ranks, id), script })
    }
}
