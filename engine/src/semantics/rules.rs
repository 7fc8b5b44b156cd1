//! A model's theories compiled to queries: exactly, or through a lens that forgets some fluents.

use super::compile::term_value;
use super::joint::JointCache;
use super::offers::Offer;
use super::repertoire::{Repertoire, repertoires};
use super::store::Memo;
use super::team::{Member, TeamInfo};
use super::{Args, Compiler, FactId, Kind, Lens, Query, State, Table, TermId, Value, World};
use crate::model::ir::{self, OpId, PredId, PredicateKind, VarId};
use crate::source::Span;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::rc::Rc;

pub struct Operator {
    pub precondition: Query,
    /// What must hold whatever else is in the step, including that some resource's program has the call.
    pub hopeful: Query,
    pub repertoire: Repertoire,
    pub reads_step: bool,
    /// Whether it neither cares what else is in its step, nor is cared about.
    pub solitary: bool,
    /// The operators that its precondition may ask for.
    pub partners: Vec<OpId>,
    pub effects: Vec<Effect>,
}

pub struct Effect {
    pub span: Span,
    pub add: bool,
    pub variables: Vec<VarId>,
    pub predicate: PredId,
    pub args: Args,
    /// For a `del` with variables it includes that the fact holds, which binds them.
    pub condition: Query,
}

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
    pub lens: Lens,
    /// Whether the meter halted while these were compiled, which leaves them unfit for use.
    pub truncated: bool,
    /// By predicate, sorted. Tables that the model does not declare come after its own.
    pub statics: Vec<Vec<FactId>>,
    pub(super) static_index: FxHashMap<(PredId, usize, Value), Vec<FactId>>,
    pub operators: Vec<Operator>,
    /// By predicate: each operator that changes it, with the index of the effect.
    pub writers: Vec<Vec<(OpId, usize)>>,
    pub constraints: Vec<Query>,
    pub axioms: Vec<Axiom>,
    pub duties: Vec<Duty>,
    pub(super) duties_read_finality: bool,
    /// The actions that can matter to a step's outcome by themselves.
    pub(super) influential: Vec<OpId>,
    pub(super) offers: Memo<Rc<[Offer]>>,
    pub(super) finality: Memo<Rc<Query>>,
    pub(super) members: [Memo<Rc<Member>>; 2],
    pub(super) teams: Memo<Rc<TeamInfo>>,
    pub(super) doers: Memo<Rc<[u32]>>,
    pub(super) pendings: Memo<TermId>,
    pub(super) joint: RefCell<JointCache>,
    /// Cleared variable bindings, kept because a model may have very many variables.
    pub(super) spare_bindings: RefCell<Vec<Vec<Value>>>,
}

impl Rules {
    pub fn new(world: Rc<World>, lens: Lens) -> Rc<Self> {
        let mut statics = vec![Vec::new(); world.model.predicates.len()];
        for fact in world.initially(PredicateKind::Static) {
            statics[world.fact_parts(fact).0 as usize].push(fact);
        }
        for (predicate, reading) in (0..).zip(&lens.forgotten) {
            let rows = reading.iter().flat_map(|reading| &reading.rows);
            statics[predicate as usize].extend(rows.map(|row| world.fact(predicate, row.iter().copied())));
        }
        let compiler = Compiler::new(&world, &lens);

        let mut operators: Vec<_> = (world.model.operators.iter().zip(repertoires(&world, &mut statics)))
            .map(|(declared, repertoire)| compile_operator(&compiler, &lens, declared, repertoire))
            .collect();
        let mut writers = vec![Vec::new(); world.model.predicates.len()];
        for (op, operator) in (0..).zip(&operators) {
            for (index, effect) in operator.effects.iter().enumerate() {
                writers[effect.predicate as usize].push((op, index));
            }
        }
        let constraints: Vec<_> =
            world.model.constraints.iter().map(|formula| compiler.query(formula, true)).collect();
        let mut watched = Vec::new();
        operators
            .iter()
            .map(|op| &op.precondition)
            .chain(&constraints)
            .for_each(|query| query.partners(true, &mut watched));
        watched.into_iter().for_each(|op| operators[op as usize].solitary = false);
        let axioms = axioms(&world, &compiler, &lens);
        let duties = duties(&world, &compiler);

        let mut influential: Vec<_> =
            (0..).zip(&operators).filter(|(_, op)| !op.effects.is_empty()).map(|(id, _)| id).collect();
        constraints.iter().for_each(|constraint| constraint.partners(false, &mut influential));
        axioms.iter().for_each(|axiom| axiom.holds.partners(true, &mut influential));
        operators
            .iter()
            .flat_map(|op| &op.effects)
            .for_each(|effect| effect.condition.partners(true, &mut influential));

        let mut duties_read_finality = false;
        for duty in &duties {
            duty.kept.visit(&mut |part| duties_read_finality |= matches!(part.kind, Kind::Flag(_)));
        }
        let mut static_index = FxHashMap::<_, Vec<_>>::default();
        for table in &mut statics {
            world.sort_facts(table);
            for &fact in table.iter() {
                let (predicate, args) = world.fact_parts(fact);
                world.meter.allocate(16 * args.len());
                for (column, &value) in args.iter().enumerate().skip(1) {
                    static_index.entry((predicate, column, value)).or_default().push(fact);
                }
            }
        }
        Rc::new(Self {
            truncated: world.meter.check().is_err(),
            world,
            lens,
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
            members: Default::default(),
            teams: Memo::default(),
            doers: Memo::default(),
            pendings: Memo::default(),
            joint: RefCell::default(),
            spare_bindings: RefCell::default(),
        })
    }

    /// A state of the full game without the facts that these rules forget.
    pub fn project(&self, state: &State) -> State {
        let world = &*self.world;
        let is_kept = |&fact: &FactId| self.lens.reading(world.fact_parts(fact).0).is_none();
        let kept: Vec<_> = world.facts(state.facts).iter().copied().filter(is_kept).collect();
        State { facts: world.store.fact_sets.intern(&kept, &world.meter), ..*state }
    }

    pub fn compiler(&self) -> Compiler<'_> {
        Compiler::new(&self.world, &self.lens)
    }

    pub fn operator(&self, op: OpId) -> &Operator {
        &self.operators[op as usize]
    }

    /// `Operator::hopeful` for given arguments.
    pub fn hopeful_instance(&self, op: OpId, args: &[Value]) -> Query {
        hopeful(&self.compiler(), self.world.operator(op), &self.operator(op).repertoire, args)
    }

    /// That some resource's program has this call.
    pub fn offered_instance(&self, op: OpId, args: &[Value]) -> Query {
        offered(&self.compiler(), self.world.operator(op), &self.operator(op).repertoire, args)
    }
}

fn offered(compiler: &Compiler, declared: &ir::Operator, repertoire: &Repertoire, args: &[Value]) -> Query {
    if declared.is_task {
        Query::bool(true, declared.span)
    } else {
        repertoire.query(compiler, args, declared.span)
    }
}

fn hopeful(compiler: &Compiler, declared: &ir::Operator, repertoire: &Repertoire, args: &[Value]) -> Query {
    let instance = |formula| compiler.hopeful().instance(formula, true, &declared.params, args);
    Query::all(
        declared.preconditions.iter().map(instance).chain([offered(compiler, declared, repertoire, args)]),
    )
}

fn compile_operator(
    compiler: &Compiler,
    lens: &Lens,
    declared: &ir::Operator,
    repertoire: Repertoire,
) -> Operator {
    let precondition = Query::all(declared.preconditions.iter().map(|formula| compiler.query(formula, true)));
    let params: Args = declared.params.iter().map(|&param| Value::variable(param)).collect();
    let mut partners = Vec::new();
    precondition.partners(false, &mut partners);
    let effects = (declared.effects.iter())
        .filter(|effect| {
            lens.reading(effect.predicate).is_none() && !compiler.has_empty_sort(&effect.variables)
        })
        .map(|effect| {
            let args: Args = effect.args.iter().map(term_value).collect();
            let mut conditions: Vec<_> =
                effect.condition.iter().map(|formula| compiler.query(formula, true)).collect();
            let (variables, idle): (Vec<_>, Vec<_>) =
                effect.variables.iter().partition(|&&variable| args.contains(&Value::variable(variable)));
            if !effect.add && !variables.is_empty() {
                let table = if declared.is_task { Table::Recipe } else { Table::Facility };
                let holds =
                    Kind::Fact { table, predicate: effect.predicate, args: args.clone(), upper: true };
                conditions.push(Query::new(holds, effect.span));
            }
            let condition = Query::exists(&idle, Query::all(conditions), effect.span);
            Effect {
                span: effect.span,
                add: effect.add,
                variables,
                predicate: effect.predicate,
                args,
                condition,
            }
        })
        .collect();
    Operator {
        hopeful: hopeful(compiler, declared, &repertoire, &params),
        repertoire,
        reads_step: precondition.reads_step(),
        solitary: !precondition.reads_step(),
        partners,
        precondition,
        effects,
    }
}

fn axioms(world: &World, compiler: &Compiler, lens: &Lens) -> Vec<Axiom> {
    let kept = (0..).zip(&world.model.predicates).filter(|(predicate, _)| lens.reading(*predicate).is_none());
    kept.filter_map(|(predicate, declared)| {
        let ir::Definition { span, params, body } = declared.next.as_ref()?;
        let (holds, fails) = (compiler.query(body, true), compiler.query(body, false));
        Some(Axiom { span: *span, predicate, params: params.clone(), holds, fails })
    })
    .collect()
}

fn duties(world: &World, compiler: &Compiler) -> Vec<Duty> {
    let mut duties = Vec::new();
    for (predicate, declared) in (0..).zip(&world.model.predicates) {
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
