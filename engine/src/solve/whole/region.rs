//! The states from which the facility wins: the realizability formula, computed round by round.

use crate::arena::{Edge, Graph, Reverse, StateId};
use crate::meter::Halting;
use crate::semantics::{Move, Renaming};
use crate::solve::strategy::{Choice, Reply};
use crate::solve::{Level, Strategy, tidy};
use std::rc::Rc;

#[derive(Default)]
pub struct Region {
    /// The round of the inner fixpoint in which a state enters, or 0 if it is lost.
    ranks: Vec<u32>,
    /// The round of the outer fixpoint in which it drops out, or 0.
    losses: Vec<u32>,
}

impl Region {
    /// With `hopeful`, what has not been explored counts as won. Otherwise it counts as lost.
    pub fn new(graph: &Graph, level: Level, hopeful: bool) -> Halting<Self> {
        Self::with_reverse(graph, &graph.reverse(), level, hopeful)
    }

    /// Where the facility surely wins, and where it may. Neither tells anything if the meter halts.
    pub fn bounds(graph: &Graph) -> [Self; 2] {
        let reverse = graph.reverse();
        [false, true].map(|hopeful| {
            Self::with_reverse(graph, &reverse, Level::Realizable, hopeful).unwrap_or_default()
        })
    }

    pub fn with_reverse(graph: &Graph, reverse: &Reverse, level: Level, hopeful: bool) -> Halting<Self> {
        let meter = &graph.rules.world.meter;
        let is_recipe_turn: Vec<_> = graph.ids().map(|id| graph.is_recipe_turn(id)).collect();
        // Whether a recipe-turn state is ok and has no move to a state that has dropped out.
        let mut is_good: Vec<_> = (graph.ids())
            .map(|id| {
                let node = graph.node(id);
                let is_stuck = node.closed && !node.is_final && graph.edges(id).is_empty();
                (node.closed || hopeful) && !node.breached && !(is_stuck && level >= Level::StuckFree)
            })
            .collect();
        let mut region = Self { ranks: vec![0; graph.len()], losses: vec![0; graph.len()] };
        let mut queue = Vec::new();
        for round in 1.. {
            meter.tick((graph.len() + graph.edge_count()) as u64 / 8);
            meter.check()?;
            queue.clear();
            queue.extend(graph.ids().filter(|&id| {
                let node = graph.node(id);
                match is_recipe_turn[id as usize] {
                    true => {
                        is_good[id as usize] && (level < Level::CanFinish || node.is_final || !node.closed)
                    }
                    false => hopeful && !node.closed,
                }
            }));
            region.ranks.fill(0);
            queue.iter().for_each(|&id| region.ranks[id as usize] = 1);
            let mut at = 0;
            while let Some(&id) = queue.get(at) {
                for &(source, _) in reverse.into(id) {
                    if region.ranks[source as usize] == 0
                        && (!is_recipe_turn[source as usize] || is_good[source as usize])
                    {
                        region.ranks[source as usize] = region.ranks[id as usize] + 1;
                        queue.push(source);
                    }
                }
                at += 1;
            }
            let dropped: Vec<_> =
                graph.ids().filter(|&id| !region.contains(id) && region.losses[id as usize] == 0).collect();
            if dropped.is_empty() {
                break;
            }
            for id in dropped {
                region.losses[id as usize] = round;
                reverse.into(id).iter().for_each(|&(source, _)| is_good[source as usize] = false);
            }
        }
        Ok(region)
    }

    pub fn contains(&self, id: StateId) -> bool {
        self.rank(id).is_some()
    }

    pub fn rank(&self, id: StateId) -> Option<u32> {
        self.ranks.get(id as usize).copied().filter(|&rank| rank > 0)
    }

    pub fn lost_in_round(&self, id: StateId) -> Option<u32> {
        self.losses.get(id as usize).copied().filter(|&round| round > 0)
    }

    /// The controller that always moves to a lower rank, by the cheapest such step.
    pub fn strategy(&self, graph: &Graph) -> Halting<Strategy> {
        let world = &*graph.rules.world;
        let price = |edge: &&Edge| edge.step().map(|step| (world.cost(step), world.calls(step).len()));
        let descends = |id, edge: &Edge| self.contains(edge.to) && self.rank(edge.to) < self.rank(id);
        let choose = |id| graph.edges(id).iter().filter(|edge| descends(id, edge)).min_by_key(price).copied();
        extract(graph, true, |_, request| graph.reply(request, choose))
    }
}

impl Graph {
    /// The edges after a request, up to the hand-back, if the facility takes the chosen one in each state.
    pub(super) fn reply(&self, request: &Edge, choose: impl Fn(StateId) -> Option<Edge>) -> Vec<Edge> {
        let next = |edge: &Edge| if self.is_recipe_turn(edge.to) { None } else { choose(edge.to) };
        std::iter::successors(next(request), next).collect()
    }
}

/// The strategy that answers each state's request by the given edges. With `merge`, steps are merged where they can be.
pub fn extract(graph: &Graph, merge: bool, reply: impl Fn(StateId, &Edge) -> Vec<Edge>) -> Halting<Strategy> {
    let (rules, world) = (&*graph.rules, &*graph.rules.world);
    let mut strategy = Strategy::new(Vec::new());
    let mut places = rustc_hash::FxHashMap::from_iter([(0, 0)]);
    let mut order: Vec<StateId> = vec![0];
    while let Some(&id) = order.get(strategy.len()) {
        let state = graph.states.get(id);
        let live = world.objects(world.live(&state));
        let mut choices = Vec::new();
        for request in graph.edges(id) {
            let mut names: Renaming = live.iter().map(|&object| (object, object)).collect();
            let mut used = live.to_vec();
            // The request's objects keep their names, so that the choice agrees with `Rules::requests`.
            let in_request = world.objects_in_calls(world.calls(request.step().unwrap_or_default()));
            for object in in_request.chain(world.renaming(request.renaming).pairs().iter().map(|pair| pair.0))
            {
                names.insert(object, object);
                used.push(object);
            }
            let (step, entry) = graph.follow(request, &mut names, &mut used);
            let (mut at, mut moves) = (request.to, Vec::new());
            for edge in reply(id, request) {
                let (step, next) = graph.follow(&edge, &mut names, &mut used);
                moves.extend(step.map(|step| Move { step, next }));
                at = edge.to;
            }
            let moves = if merge { tidy(rules, entry, moves)? } else { moves };
            let next = *places.entry(at).or_insert_with(|| {
                order.push(at);
                order.len() as u32 - 1
            });
            let renaming = world.store.renamings.intern(names.inverse().pairs(), &world.meter);
            choices.push(Choice {
                request: step.unwrap_or_default(),
                reply: strategy.replies.len() as u32,
                renaming,
                next,
            });
            strategy.replies.push(Rc::new(Reply::new(world, entry, moves)));
        }
        world.meter.tick(8);
        world.meter.check()?;
        strategy.push(state, graph.node(id).is_final, choices.into_iter());
    }
    Ok(strategy)
}
