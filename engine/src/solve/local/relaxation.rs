//! The delete relaxation: once a fact has been true, or false, it counts as such for ever.
//!
//! It is an and/or graph, grounded backwards from goals, and independent of the state. Every
//! approximation here errs towards "reachable", so what it cannot reach, nothing can.

use super::certainty::Fluents;
use super::relaxed_task::{Label, RelaxedTask, Vertex, VertexId};
use crate::ids::IdVec;
use crate::model::ir::{NUMBER_SCALE, Number, OpId, PredId, PredicateKind, SortId, VarId};
use crate::semantics::{
    Args, CallId, Counted, Eval, FactId, FactSetId, Kind, OpSetId, Operator, Query, Rules, Table, Value,
    relates,
};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The empty conjunction and the empty disjunction, with which every graph starts.
const TRUE: VertexId = VertexId::new(0);
const FALSE: VertexId = VertexId::new(1);
/// How many bindings one goal may try. Whatever is left after that counts as reachable.
pub(super) const FUEL: usize = 300_000;

/// A `count` over more facts than this is taken to come out as wanted.
const MOST_COUNTED: usize = 2_000;

/// What a `does` stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Role {
    /// An action in its own right.
    Main,
    /// One that comes along in another's step. What it wants of the step is taken as given.
    Partner,
}

#[derive(Clone, Copy)]
enum Junction {
    All,
    Any,
}

impl Junction {
    /// What this junction becomes when it is to have `value`, by De Morgan's laws.
    fn for_value(self, value: bool) -> Self {
        match (self, value) {
            (Self::All, true) | (Self::Any, false) => Self::All,
            (Self::Any, true) | (Self::All, false) => Self::Any,
        }
    }
}

/// A vertex whose children are still to be grounded.
enum Unexpanded {
    Literal(FactId, bool),
    Call(CallId, Role),
}

pub struct Relaxation {
    pub vertices: IdVec<VertexId, Vertex>,
    /// The set of the operators that may be used.
    allowed: OpSetId,
    /// The unnamed objects told apart. One more for each sort stands for all others.
    universe: Vec<Value>,
    literals: FxHashMap<(FactId, bool), VertexId>,
    calls: FxHashMap<(CallId, Role), VertexId>,
    open: Vec<(VertexId, Unexpanded)>,
    /// By operator: its precondition, and that some resource has the call.
    conditions: Rc<IdVec<OpId, Query>>,
    pub(super) initially: FactSetId,
    pub(super) fuel: usize,
}

/// The object that stands for all unnamed ones of its sort outside the universe.
fn summary(sort: SortId) -> Value {
    Value::object(sort, Value::INDICES - 1)
}

pub(super) fn is_summary(value: Value) -> bool {
    value.is_object() && value == summary(value.sort())
}

fn variables(ids: &[VarId]) -> Args {
    ids.iter().map(|&id| Value::variable(id)).collect()
}

/// Whether a variable stands just once, as an argument of a call, which can then leave it open.
fn is_wildcard(query: &Query, variable: VarId) -> bool {
    let mut parts = query.kind.parts().iter().filter(|part| part.free.contains(&variable));
    match &query.kind {
        Kind::Does { args, .. } | Kind::Performs { args, .. } => {
            args.iter().filter(|&&arg| arg == Value::variable(variable)).count() == 1
        }
        _ => matches!((parts.next(), parts.next()), (Some(only), None) if is_wildcard(only, variable)),
    }
}

impl Relaxation {
    pub fn new(rules: &Rules, allowed: OpSetId, universe: Vec<Value>) -> Self {
        let world = &*rules.world;
        let condition = |(op, operator): (OpId, &Operator)| match world.ops(allowed).contains(&op) {
            true => Query::all([
                operator.precondition.clone(),
                rules.offered_instance(op, &variables(&world.operator(op).params)),
            ]),
            false => Query::any([]),
        };
        Self {
            vertices: vec![
                Vertex { label: Label::All, children: Vec::new() },
                Vertex { label: Label::Any, children: Vec::new() },
            ]
            .into(),
            allowed,
            universe,
            literals: FxHashMap::default(),
            calls: FxHashMap::default(),
            open: Vec::new(),
            conditions: Rc::new(rules.operators.iter_enumerated().map(condition).collect()),
            initially: world.fact_set(
                [PredicateKind::Facility, PredicateKind::Recipe].map(|kind| world.initially(kind)).concat(),
            ),
            fuel: 0,
        }
    }

    /// The part of the graph that a closed query depends on.
    pub fn relaxed_task(&mut self, rules: &Rules, goal: &Query) -> RelaxedTask {
        let mut eval = Eval::stateless(rules);
        self.fuel = FUEL;
        let root = self.ground(&mut eval, goal, true, Role::Main);
        self.expand_all(&mut eval);
        RelaxedTask::new(&self.vertices, &[root])
    }

    pub(super) fn expand_all(&mut self, eval: &mut Eval) {
        while let Some((id, unexpanded)) = self.open.pop() {
            let vertex = match unexpanded {
                _ if self.is_spent(eval) => {
                    let vertex = &mut self.vertices[id];
                    vertex.children = vec![TRUE];
                    continue;
                }
                Unexpanded::Literal(fact, value) => {
                    Vertex { label: Label::Literal(fact, value), children: self.achievers(eval, fact, value) }
                }
                Unexpanded::Call(call, role) => self.expand_call(eval, call, role),
            };
            self.vertices[id] = vertex;
        }
    }

    fn is_spent(&mut self, eval: &Eval) -> bool {
        self.fuel = self.fuel.saturating_sub(1);
        eval.world.meter.tick(2) || self.fuel == 0
    }

    fn add(&mut self, label: Label, children: Vec<VertexId>) -> VertexId {
        self.vertices.push_and_get_key(Vertex { label, children })
    }

    fn junction(&mut self, junction: Junction, mut children: Vec<VertexId>) -> VertexId {
        let (label, neutral, decisive) = match junction {
            Junction::All => (Label::All, TRUE, FALSE),
            Junction::Any => (Label::Any, FALSE, TRUE),
        };
        children.retain(|&child| child != neutral);
        children.sort_unstable();
        children.dedup();
        match children[..] {
            _ if children.contains(&decisive) => decisive,
            [] => neutral,
            [only] => only,
            _ => self.add(label, children),
        }
    }

    /// The vertex for the query having this value.
    fn ground(&mut self, eval: &mut Eval, query: &Query, value: bool, role: Role) -> VertexId {
        if self.is_surely(eval, query, !value, Fluents::Unknown) {
            return FALSE;
        }
        match &query.kind {
            Kind::Fact { table: Table::Facility | Table::Recipe, predicate, args, .. } => {
                let args = eval.values(args);
                self.literal(eval, *predicate, &args, value)
            }
            Kind::Does { op, args, .. } | Kind::Performs { op, args } if value => {
                let args = eval.values(args);
                self.call(eval, *op, &args, role)
            }
            Kind::Count { counts, terms, relation, .. } => match &counts[..] {
                [(minus, counted)] if counted.table != Table::Static => {
                    let sum = eval.sum(terms);
                    self.count(eval, counted, |count| {
                        relates(if *minus { sum - count } else { sum + count }, *relation) == value
                    })
                }
                _ => TRUE,
            },
            Kind::Not(body) => self.ground(eval, body, !value, role),
            Kind::And(parts) | Kind::Or(parts) => {
                let children = parts.iter().map(|part| self.ground(eval, part, value, role)).collect();
                let junction = if matches!(query.kind, Kind::And(_)) { Junction::All } else { Junction::Any };
                self.junction(junction.for_value(value), children)
            }
            Kind::Exists(variables, body) => {
                let needed: Vec<_> =
                    variables.iter().copied().filter(|&variable| !is_wildcard(body, variable)).collect();
                let mut children = Vec::new();
                eval.with(variables, &[], |eval| {
                    self.bind(eval, &needed, body, &mut |this, eval| {
                        children.push(eval.map_or(TRUE, |eval| this.ground(eval, body, value, role)));
                    });
                });
                self.junction(Junction::Any.for_value(value), children)
            }
            _ => TRUE,
        }
    }

    /// The vertex for the number of facts being one that `fits`: enough of them are true, and enough false.
    fn count(&mut self, eval: &mut Eval, counted: &Counted, fits: impl Fn(Number) -> bool) -> VertexId {
        let Some(tuples) = self.tuples(eval, counted.predicate, &eval.values(&counted.args), MOST_COUNTED)
        else {
            return TRUE;
        };
        // A summary object may be behind any number of facts.
        let is_open = tuples.iter().flatten().any(|&arg| is_summary(arg));
        let fits = |count: &usize| fits(*count as Number * NUMBER_SCALE);
        let size = tuples.len();
        let mut at_least = |needed: usize, value| {
            if needed == 0 {
                return TRUE;
            }
            let literals =
                tuples.iter().map(|tuple| self.literal(eval, counted.predicate, tuple, value)).collect();
            self.add(Label::AtLeast(needed as u32), literals)
        };
        let (least, most) = ((0..=size).find(fits), (0..=size).rfind(fits));
        let parts = match (least, most) {
            (Some(least), Some(most)) => {
                vec![if is_open { TRUE } else { at_least(least, true) }, at_least(size - most, false)]
            }
            _ => return if is_open { TRUE } else { FALSE },
        };
        self.junction(Junction::All, parts)
    }

    /// Every tuple of a predicate's sorts that fits a pattern, unless there are more than `most`.
    pub(super) fn tuples(
        &self,
        eval: &Eval,
        predicate: PredId,
        pattern: &[Value],
        most: usize,
    ) -> Option<Vec<Args>> {
        eval.world.predicate(predicate).sorts.iter().enumerate().try_fold(
            vec![Args::new()],
            |tuples, (column, &sort)| {
                let fixed = pattern.get(column).filter(|&&value| value != Value::WILDCARD);
                let members = fixed.map_or_else(|| self.members(eval, sort), |&value| vec![value]);
                let longer = |tuple: &Args| {
                    members
                        .iter()
                        .map(|&member| tuple.iter().copied().chain([member]).collect())
                        .collect::<Vec<_>>()
                };
                (tuples.len().saturating_mul(members.len()) <= most)
                    .then(|| tuples.iter().flat_map(longer).collect())
            },
        )
    }

    /// Visits the bindings under which `filter` may hold, or `None` when there is no fuel left for them.
    fn bind<'a>(
        &mut self,
        eval: &mut Eval<'a>,
        variables: &[VarId],
        filter: &Query,
        visit: &mut dyn FnMut(&mut Self, Option<&mut Eval<'a>>),
    ) {
        if self.is_surely(eval, filter, false, Fluents::FalseIfNeverAdded) {
            return;
        }
        let Some((&variable, rest)) = variables.split_first() else { return visit(self, Some(eval)) };
        for value in self.domain(eval, variable, filter) {
            if self.is_spent(eval) {
                return visit(self, None);
            }
            eval.with(&[variable], &[value], |eval| self.bind(eval, rest, filter, visit));
        }
    }

    /// A variable's values, narrowed by the statics that the filter requires of it.
    fn domain(&self, eval: &mut Eval, variable: VarId, filter: &Query) -> Vec<Value> {
        let tables = filter.conjuncts().iter().filter(|part| part.free.contains(&variable));
        if let Some(table) =
            tables.into_iter().find(|part| matches!(part.kind, Kind::Fact { table: Table::Static, .. }))
        {
            let mut values = Vec::new();
            eval.solve(table, &mut |eval| {
                values.push(eval.value(Value::variable(variable)));
                false
            });
            values.sort_unstable();
            values.dedup();
            return values;
        }
        self.members(eval, eval.world.sort_of(variable))
    }

    pub(super) fn members(&self, eval: &Eval, sort: SortId) -> Vec<Value> {
        let declared = eval.world.sort(sort);
        let named = declared.members.iter().map(|&member| Value::constant(member));
        let unnamed = self.universe.iter().copied().filter(|object| object.sort() == sort);
        named.chain(unnamed).chain(declared.open.then(|| summary(sort))).collect()
    }

    pub(super) fn literal(
        &mut self,
        eval: &mut Eval,
        predicate: PredId,
        args: &[Value],
        value: bool,
    ) -> VertexId {
        if !value && args.iter().any(|&arg| is_summary(arg)) {
            return TRUE;
        }
        if self.is_never_true(eval, predicate, args) {
            return if value { FALSE } else { TRUE };
        }
        let fact = eval.world.fact(predicate, args.iter().copied());
        if let Some(&id) = self.literals.get(&(fact, value)) {
            return id;
        }
        let id = self.add(Label::Literal(fact, value), Vec::new());
        self.literals.insert((fact, value), id);
        self.open.push((id, Unexpanded::Literal(fact, value)));
        id
    }

    fn call(&mut self, eval: &mut Eval, op: OpId, args: &[Value], role: Role) -> VertexId {
        if !eval.world.ops(self.allowed).contains(&op) {
            return FALSE;
        }
        let call = eval.world.call(op, args.iter().copied());
        if let Some(&id) = self.calls.get(&(call, role)) {
            return id;
        }
        let id = self.add(Label::All, Vec::new());
        self.calls.insert((call, role), id);
        self.open.push((id, Unexpanded::Call(call, role)));
        id
    }

    fn expand_call(&mut self, eval: &mut Eval, call: CallId, role: Role) -> Vertex {
        let (rules, world) = (eval.rules, eval.world);
        let (op, args) = world.call_parts(call);
        let params = &world.operator(op).params;
        let conditions = self.conditions.clone();
        let condition = if role == Role::Main { &conditions[op] } else { &rules.operator(op).necessary };
        let is_open =
            |(param, arg): &(&VarId, &Value)| **arg == Value::WILDCARD && condition.free.contains(param);
        let open: Vec<_> = params.iter().zip(args).filter(is_open).map(|(&param, _)| param).collect();
        eval.with(params, args, |eval| {
            if open.is_empty() {
                let label = if role == Role::Main { Label::Action(call) } else { Label::All };
                return Vertex { label, children: vec![self.ground(eval, condition, true, Role::Partner)] };
            }
            let mut children = Vec::new();
            self.bind(eval, &open, condition, &mut |this, eval| {
                children.push(
                    eval.map_or(TRUE, |eval| this.call(eval, op, &eval.values(&variables(params)), role)),
                );
            });
            Vertex { label: Label::Any, children }
        })
    }

    /// The ways to give a fact this value, by its successor-state axiom or by an effect.
    fn achievers(&mut self, eval: &mut Eval, fact: FactId, value: bool) -> Vec<VertexId> {
        let (rules, world) = (eval.rules, eval.world);
        let (predicate, args) = world.fact_parts(fact);
        let mut children = Vec::new();
        if world.predicate(predicate).kind != PredicateKind::Facility {
            return children;
        }
        for axiom in rules.axioms.iter().filter(|axiom| axiom.predicate == predicate) {
            let condition = if value { &axiom.holds } else { &axiom.fails };
            children
                .push(eval.with(&axiom.params, args, |eval| self.ground(eval, condition, true, Role::Main)));
        }
        for &(op, effect) in &rules.writers[predicate] {
            let effect = &rules.operator(op).effects[effect];
            let params = &world.operator(op).params;
            if effect.add != value || !world.ops(self.allowed).contains(&op) {
                continue;
            }
            eval.unify(&effect.args, args, &mut |eval| {
                let is_open = |&variable: &VarId| eval.value(Value::variable(variable)) == Value::WILDCARD;
                let open: Vec<_> = effect.condition.free.iter().copied().filter(is_open).collect();
                self.bind(eval, &open, &effect.condition, &mut |this, eval| {
                    let parts = eval.map_or(Vec::new(), |eval| {
                        let action = this.call(eval, op, &eval.values(&variables(params)), Role::Main);
                        vec![action, this.ground(eval, &effect.condition, true, Role::Main)]
                    });
                    children.push(this.junction(Junction::All, parts));
                });
                false
            });
        }
        children
    }
}
