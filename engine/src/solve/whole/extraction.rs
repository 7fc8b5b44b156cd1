//! Reads a controller off the abstract arena, given the edges by which it answers each request.

use crate::arena::{Edge, Graph, StateId};
use crate::ids::IdVec;
use crate::meter::Halting;
use crate::semantics::{Move, Renaming, Value};
use crate::solve::local::tidy;
use crate::solve::strategy::{Choice, Reply};
use crate::solve::{PointId, Strategy};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// What becomes of a reply's steps.
#[derive(Clone, Copy)]
pub enum Steps {
    AsChosen,
    /// Left out or merged where they can be.
    Tidied,
}

impl Graph {
    /// The edges after a request, up to the hand-back, if the facility takes the chosen one in each state.
    pub(super) fn reply(&self, request: &Edge, choose: impl Fn(StateId) -> Option<Edge>) -> Vec<Edge> {
        let next = |edge: &Edge| if self.is_recipe_turn(edge.to) { None } else { choose(edge.to) };
        std::iter::successors(next(request), next).collect()
    }
}

/// The strategy that leaves the requests at the given places, and answers each by the given edges.
/// Its points are in breadth-first order.
pub fn extract(
    graph: &Graph,
    steps: Steps,
    left: impl Fn(StateId) -> Vec<usize>,
    reply: impl Fn(StateId, &Edge) -> Vec<Edge>,
) -> Halting<Strategy> {
    let (rules, world) = (&*graph.rules, &*graph.rules.world);
    let mut strategy = Strategy::default();
    let mut points = FxHashMap::from_iter([(StateId::FIRST, PointId::FIRST)]);
    let mut order: IdVec<PointId, StateId> = vec![StateId::FIRST].into();
    while let Some(&id) = order.get(strategy.states.next_key()) {
        let state = graph.states.get(id);
        let live = world.objects(world.live(&state));
        let mut choices = Vec::new();
        for place in left(id) {
            let request = &graph.edges(id)[place];
            let edges = reply(id, request);
            let (asked, moves, names) = concrete_turn(graph, live, request, &edges);
            let moves = match steps {
                Steps::AsChosen => moves,
                Steps::Tidied => tidy(rules, asked.next, moves)?,
            };
            let end = edges.last().unwrap_or(request).to;
            let next = *points.entry(end).or_insert_with(|| order.push_and_get_key(end));
            let renaming = world.store.renamings.intern(names.inverse().pairs(), &world.meter);
            let reply = strategy.replies.push_and_get_key(Rc::new(Reply::new(world, asked.next, moves)));
            choices.push(Choice { request: asked.step, place: place as u32, reply, renaming, next });
        }
        world.meter.tick(8);
        world.meter.check()?;
        strategy.push(state, graph.node(id).is_final, choices.into_iter());
    }
    Ok(strategy)
}

/// A request and its reply's steps on the `live` objects of the state before them, and the renaming
/// from the stored state at their end to those objects.
fn concrete_turn(
    graph: &Graph,
    live: &[Value],
    request: &Edge,
    reply: &[Edge],
) -> (Move, Vec<Move>, Renaming) {
    let world = &*graph.rules.world;
    let mut names: Renaming = live.iter().map(|&object| (object, object)).collect();
    let mut used = live.to_vec();
    // The request's objects keep their names, so that the choice agrees with `Rules::distinct_requests`.
    let in_request = world.objects_in_calls(world.calls(request.step));
    for object in in_request.chain(world.renaming(request.renaming).pairs().iter().map(|pair| pair.0)) {
        names.insert(object, object);
        used.push(object);
    }
    let mut follow = |edge| graph.follow(edge, &mut names, &mut used);
    let (step, next) = follow(request);
    let asked = Move { step: step.unwrap_or(request.step), next };
    let moves =
        reply.iter().map(follow).filter_map(|(step, next)| Some(Move { step: step?, next })).collect();
    (asked, moves, names)
}
