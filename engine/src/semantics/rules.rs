//! A model's two basic action theories compiled to queries: exactly, or in a projection that forgets some fluents.

use super::joint::JointCache;
use super::operator::{Operator, compile_operator, necessary, offered};

use super::facility::{FacilityProgram, ResourceProgram};
use super::repertoire::repertoires;
use super::store::Memo;
use super::{
    CallId, Compiler, FacilityId, FactId, Kind, Offer, Projection, Query, RemainderId, State, StepId, Value,
    World,
};
use crate::ids::IdVec;
use crate::model::ir::{self, OpId, PredId, PredicateKind, ResourceId, VarId};
use crate::source::Span;
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// A fluent's `next`, as when it becomes true and when false.
pub struct Axiom {
    pub span: Span,
    pub predicate: PredId,
    pub params: Vec<VarId>,
    pub holds: Query,
    pub fails: Query,
}

/// A promise or an invariant.
pub struct Duty {
    pub span: Span,
    pub promise: Option<PredId>,
    pub kept: Query,
}

pub struct Rules {
    pub world: Rc<World>,
    pub projection: Projection,
    /// Whether the meter halted while these were compiled, which leaves them unfit for use.
    pub truncated: bool,
    /// By predicate, sorted. Tables that the model does not declare come after its own.
    pub statics: IdVec<PredId, Vec<FactId>>,
    pub(super) static_index: FxHashMap<(PredId, usize, Value), Vec<FactId>>,
    pub operators: IdVec<OpId, Operator>,
    /// By predicate: each operator that changes it, with the index of the effect.
    pub writers: IdVec<PredId, Vec<(OpId, usize)>>,
    pub constraints: Vec<Query>,
    pub axioms: Vec<Axiom>,
    pub duties: Vec<Duty>,
    /// Whether a step can have a `Conflict`.
    pub(super) has_conflicts: bool,
    /// Whether a `DoubleUse` makes a step impossible, which the language does not say. See `sparing`.
    pub(super) forbids_double_use: Cell<bool>,
    pub(super) duties_read_finality: bool,
    /// The actions that can matter to a step's outcome by themselves.
    pub(super) influential: Vec<OpId>,
    pub(super) offers: Memo<RemainderId, Rc<[Offer]>>,
    pub(super) finality: Memo<RemainderId, Rc<Query>>,
    /// For resources that may idle, and for strict ones.
    pub(super) resource_programs: [Memo<RemainderId, Rc<ResourceProgram>>; 2],
    pub(super) facility_programs: Memo<FacilityId, Rc<FacilityProgram>>,
    pub(super) doers: Memo<CallId, Rc<[ResourceId]>>,
    pub(super) pendings: Memo<StepId, RemainderId>,
    pub(super) joint: RefCell<JointCache>,
    /// Cleared variable bindings, kept because a model may have very many variables.
    pub(super) spare_bindings: RefCell<Vec<IdVec<VarId, Value>>>,
}

impl Rules {
    pub fn new(world: Rc<World>, projection: Projection) -> Rc<Self> {
        let mut statics = static_tables(&world, &projection);
        let compiler = Compiler::new(&world, &projection);
        let mut operators: IdVec<OpId, _> =
            (world.model.operators.iter().zip(repertoires(&world, &mut statics)))
                .map(|(declared, repertoire)| compile_operator(&compiler, &projection, declared, repertoire))
                .collect();
        let constraints: Vec<_> =
            world.model.constraints.iter().map(|formula| compiler.query(formula, true)).collect();
        mark_watched(&mut operators, &constraints);
        let axioms = axioms(&world, &compiler, &projection);
        let duties = duties(&world, &compiler);
        let mut duties_read_finality = false;
        for duty in &duties {
            duty.kept.visit(&mut |part| duties_read_finality |= matches!(part.kind, Kind::Flag(_)));
        }
        let static_index = sort_and_index(&world, &mut statics);
        let (writers, influential) =
            (writers(&world, &operators), influential(&operators, &constraints, &axioms));
        Rc::new(Self {
            truncated: world.meter.check().is_err(),
            has_conflicts: has_conflicts(&world.model),
            forbids_double_use: Cell::new(false),
            world,
            projection,
            statics,
            static_index,
            operators,
            writers,
            constraints,
            axioms,
            duties,
            duties_read_finality,
            influential,
            offers: Memo::default(),
            finality: Memo::default(),
            resource_programs: Default::default(),
            facility_programs: Memo::default(),
            doers: Memo::default(),
            pendings: Memo::default(),
            joint: RefCell::default(),
            spare_bindings: RefCell::default(),
        })
    }

    /// The game in which the facility never uses a fact up twice. A controller for it is one for the real game.
    pub fn sparing(world: Rc<World>) -> Rc<Self> {
        let rules = Self::new(world, Projection::default());
        rules.forbids_double_use.set(true);
        rules
    }

    /// A state of the full game without the facts that these rules forget.
    pub fn project(&self, state: &State) -> State {
        let world = &*self.world;
        let is_kept = |&fact: &FactId| self.projection.bound(world.fact_parts(fact).0).is_none();
        let kept: Vec<_> = world.facts(state.facts).iter().copied().filter(is_kept).collect();
        State { facts: world.store.fact_sets.intern(&kept, &world.meter), ..*state }
    }

    pub fn compiler(&self) -> Compiler<'_> {
        Compiler::new(&self.world, &self.projection)
    }

    pub fn operator(&self, op: OpId) -> &Operator {
        &self.operators[op]
    }

    /// `Operator::necessary` for given arguments.
    pub fn necessary_instance(&self, op: OpId, args: &[Value]) -> Query {
        necessary(&self.compiler(), self.world.operator(op), &self.operator(op).repertoire, args)
    }

    /// That some resource's program has this call.
    pub fn offered_instance(&self, op: OpId, args: &[Value]) -> Query {
        offered(&self.compiler(), self.world.operator(op), &self.operator(op).repertoire, args)
    }
}

fn has_conflicts(model: &ir::Model) -> bool {
    let is_fixed = |amount: &ir::Expression| matches!(amount.kind, ir::ExpressionKind::Number(_));
    model.independent_steps
        || model
            .predicates
            .iter()
            .any(|predicate| predicate.is_function && predicate.kind != PredicateKind::Static)
        || !model.operators.iter().all(|operator| is_fixed(&operator.cost) && is_fixed(&operator.duration))
}

/// The statics, and for each forgotten fluent the rows of its bound.
fn static_tables(world: &World, projection: &Projection) -> IdVec<PredId, Vec<FactId>> {
    let mut statics: IdVec<PredId, _> = vec![Vec::new(); world.model.predicates.len()].into();
    for fact in world.initially(PredicateKind::Static) {
        statics[world.fact_parts(fact).0].push(fact);
    }
    for (predicate, bound) in projection.forgotten.iter_enumerated() {
        let rows = bound.iter().flat_map(|bound| &bound.rows);
        statics[predicate].extend(rows.map(|row| world.fact(predicate, row.iter().copied())));
    }
    statics
}

/// Sorting serves for a table's first column, and the index for the others.
fn sort_and_index(
    world: &World,
    statics: &mut IdVec<PredId, Vec<FactId>>,
) -> FxHashMap<(PredId, usize, Value), Vec<FactId>> {
    let mut index = FxHashMap::<_, Vec<_>>::default();
    for table in statics {
        world.sort_facts(table);
        for &fact in table.iter() {
            let (predicate, args) = world.fact_parts(fact);
            world.meter.allocate(16 * args.len());
            for (column, &value) in args.iter().enumerate().skip(1) {
                index.entry((predicate, column, value)).or_default().push(fact);
            }
        }
    }
    index
}

fn writers(world: &World, operators: &IdVec<OpId, Operator>) -> IdVec<PredId, Vec<(OpId, usize)>> {
    let mut writers: IdVec<PredId, _> = vec![Vec::new(); world.model.predicates.len()].into();
    for (op, operator) in operators.iter_enumerated() {
        for (index, effect) in operator.effects.iter().enumerate() {
            writers[effect.predicate].push((op, index));
        }
    }
    writers
}

/// An operator that a precondition or a constraint speaks of is not solitary.
fn mark_watched(operators: &mut IdVec<OpId, Operator>, constraints: &[Query]) {
    let mut watched = Vec::new();
    let queries = operators.iter().map(|op| &op.precondition).chain(constraints);
    queries.for_each(|query| query.partners(true, &mut watched));
    watched.into_iter().for_each(|op| operators[op].solitary = false);
}

fn influential(operators: &IdVec<OpId, Operator>, constraints: &[Query], axioms: &[Axiom]) -> Vec<OpId> {
    let mut influential: Vec<_> =
        operators.iter_enumerated().filter(|(_, op)| !op.effects.is_empty()).map(|(id, _)| id).collect();
    constraints.iter().for_each(|constraint| constraint.partners(false, &mut influential));
    let conditions = operators.iter().flat_map(|op| &op.effects).map(|effect| &effect.condition);
    let queries = axioms.iter().map(|axiom| &axiom.holds).chain(conditions);
    queries.for_each(|query| query.partners(true, &mut influential));
    influential
}

fn axioms(world: &World, compiler: &Compiler, projection: &Projection) -> Vec<Axiom> {
    let kept = world
        .model
        .predicates
        .iter_enumerated()
        .filter(|(predicate, _)| projection.bound(*predicate).is_none());
    kept.filter_map(|(predicate, declared)| {
        let ir::Definition { span, params, body } = declared.next.as_ref()?;
        let (holds, fails) = (compiler.query(body, true), compiler.query(body, false));
        Some(Axiom { span: *span, predicate, params: params.clone(), holds, fails })
    })
    .collect()
}

fn duties(world: &World, compiler: &Compiler) -> Vec<Duty> {
    let mut duties = Vec::new();
    for (predicate, declared) in world.model.predicates.iter_enumerated() {
        if let (PredicateKind::Recipe, Some(promise)) = (declared.kind, &declared.mapped) {
            let kept = [true, false].map(|promised| {
                let broken = compiler.broken_promise(predicate, promise, promised);
                compiler.exists(&promise.params, broken, promise.span).negated()
            });
            duties.push(Duty { span: promise.span, promise: Some(predicate), kept: Query::all(kept) });
        }
    }
    let invariants = world.model.invariants.iter();
    duties.extend(invariants.map(|formula| Duty {
        span: formula.span,
        promise: None,
        kept: compiler.query(formula, true),
    }));
    duties
}
