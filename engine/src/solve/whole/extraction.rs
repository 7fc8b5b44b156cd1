//! Reads a controller off the abstract arena, given the edges by which it answers each request.

use crate::arena::{Edge, Graph, StateId};
use crate::ids::IdVec;
use crate::meter::Halting;
use crate::semantics::{Chooser, Move, Renaming, Value};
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
    /// The edges after one, if the chosen one is taken in each state. They end with the hand-back at the latest.
    pub(super) fn reply(&self, request: &Edge, choose: impl Fn(StateId) -> Option<Edge>) -> Vec<Edge> {
        let next = |edge: &Edge| if self.is_recipe_turn(edge.to) { None } else { choose(edge.to) };
        std::iter::successors(next(request), next).collect()
    }
}

/// How the controller plays.
pub struct Policy<'a> {
    /// The places of the requests to leave.
    pub left: &'a dyn Fn(StateId) -> Vec<usize>,
    /// The edge to take in a state of the controller's.
    pub choose: &'a dyn Fn(StateId) -> Option<Edge>,
    /// A request's own way to the hand-back, which is followed instead for as long as the plant goes along.
    pub script: &'a dyn Fn(StateId, &Edge) -> Option<Vec<Edge>>,
}

/// The strategy's points are in breadth-first order.
pub fn extract(graph: &Graph, steps: Steps, policy: Policy) -> Halting<Strategy> {
    let (rules, world) = (&*graph.rules, &*graph.rules.world);
    let mut strategy = Strategy::default();
    let mut points = FxHashMap::from_iter([(StateId::FIRST, PointId::FIRST)]);
    // Each point, with what is left of a script there.
    let mut order: IdVec<PointId, (StateId, Vec<Edge>)> = vec![(StateId::FIRST, Vec::new())].into();
    while let Some((id, script)) = order.get(strategy.states.next_key()).cloned() {
        let state = graph.states.get(id);
        let live = world.objects(world.live(&state));
        let mut choices = Vec::new();
        let places = if state.is_plants() { (0..graph.edges(id).len()).collect() } else { (policy.left)(id) };
        for place in places {
            let request = &graph.edges(id)[place];
            let script = match script.split_first() {
                Some((first, rest)) => (first == request).then(|| rest.to_vec()),
                None => (policy.script)(id, request),
            };
            let is_controllers = |id| graph.chooser(id) == Chooser::Controller;
            let mut edges = script.unwrap_or_else(|| {
                graph.reply(request, |id| is_controllers(id).then(|| (policy.choose)(id))?)
            });
            let length =
                [request].into_iter().chain(&edges).take_while(|edge| is_controllers(edge.to)).count();
            let rest = edges.split_off(length.min(edges.len()));
            let (asked, moves, names) = concrete_turn(graph, live, request, &edges);
            let moves = match steps {
                Steps::AsChosen => moves,
                Steps::Tidied => tidy(rules, asked.next, moves)?,
            };
            let end = edges.last().unwrap_or(request).to;
            let next = match rest.is_empty() {
                true => *points.entry(end).or_insert_with(|| order.push_and_get_key((end, rest))),
                false => order.push_and_get_key((end, rest)),
            };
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
