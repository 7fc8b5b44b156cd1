//! What must hold at the hand-back, and cannot be restored once it is lost.
//!
//! The relaxation never loses anything, so it would gladly plan with an action that scratches a face which
//! must stay clean. No reply can contain such an action, so it is left out.

use super::relaxation::is_summary;
use super::relaxed_task::{Label, Vertex, VertexId};
use crate::ids::IdSlice;
use crate::semantics::{CallId, FactId, Node, NodeId, Query, Remainder, RemainderId, Rules, Value, World};
use rustc_hash::FxHashSet;

/// Facts, each with the value that it must keep.
pub(super) struct Fragile(FxHashSet<(FactId, bool)>);

impl Fragile {
    /// `at_end` is the vertex for what must hold at the hand-back.
    pub fn new(world: &World, vertices: &IdSlice<VertexId, Vertex>, at_end: VertexId) -> Self {
        let (mut literals, mut open) = (FxHashSet::default(), vec![at_end]);
        while let Some(vertex) = open.pop() {
            let Vertex { label, children } = &vertices[vertex];
            match *label {
                Label::All => open.extend(children),
                // A summary object's fact stands for many, of which one may be lost and another kept.
                Label::Literal(fact, value)
                    if children.is_empty()
                        && !world.fact_parts(fact).1.iter().any(|&arg| is_summary(arg)) =>
                {
                    literals.insert((fact, value));
                }
                _ => {}
            }
        }
        Self(literals)
    }

    /// Whether a call is sure to change one of the facts, whatever its unbound arguments are.
    pub fn is_broken_by(&self, rules: &Rules, call: CallId) -> bool {
        let world = &*rules.world;
        let (op, args) = world.call_parts(call);
        let params = &world.operator(op).params;
        let value = |&arg: &Value| {
            params.iter().position(|&param| Value::variable(param) == arg).map_or(arg, |at| args[at])
        };
        let mut certain = rules.operator(op).effects.iter().filter(|effect| effect.condition.is(true));
        !self.0.is_empty()
            && certain.any(|effect| {
                effect.args.iter().map(value).all(|arg| arg.is_constant() || arg.is_object()) && {
                    let fact = world.fact(effect.predicate, effect.args.iter().map(value));
                    self.0.contains(&(fact, !effect.add)) && rules.projection.keeps(world, fact)
                }
            })
    }
}

/// The tests that a pending program ends with. No step can follow them, so they hold at the hand-back.
pub(super) fn closing_tests(rules: &Rules, pending: RemainderId) -> Query {
    let world = &*rules.world;
    let (node, values) = match world.remainder(pending) {
        Remainder::Then(&[_, last]) => return closing_tests(rules, last),
        Remainder::At(node, values) => (node, values),
        _ => return Query::all([]),
    };
    let scope = world.scope(node, values);
    let (mut tests, mut open): (Vec<Query>, Vec<NodeId>) = (Vec::new(), vec![node]);
    while let Some(node) = open.pop() {
        match &world.programs.get(node).node {
            Node::Then(first, rest) => open.extend([first, rest]),
            Node::Test(formula, holds) => tests.push(rules.compiler().within(&scope).query(formula, *holds)),
            _ => break,
        }
    }
    Query::all(tests)
}
