//! What the floor needs to know of a model, as names and indices. Nothing else in `floor` reads the model.

use super::StationId;
use crate::model::ir::{self, FormulaKind, Operand, PredicateKind, ProgramKind, Relation, Term};
use std::collections::{BTreeMap, BTreeSet};

/// A larger sort is a scale, and its members are not listed.
const MOST_MEMBERS: usize = 24;
const MOST_LINKS: usize = 600;

/// An index into `Declarations::sorts`.
pub type SortId = usize;
/// An index into `Declarations::fluents`.
pub type FluentId = usize;

pub struct Declarations {
    pub resources: Vec<String>,
    pub sorts: Vec<Sort>,
    /// One for each predicate, statics too.
    pub fluents: Vec<Fluent>,
    pub tasks: Vec<(String, Vec<SortId>)>,
    pub actions: Vec<Action>,
    /// Pairs of resources that a static relates, with its name.
    pub links: Vec<(StationId, StationId, String)>,
}

pub struct Sort {
    pub name: String,
    pub kind: SortKind,
    pub members: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum SortKind {
    Resources,
    Open,
    Names,
    Numbers { least: f64, most: f64 },
}

pub struct Fluent {
    pub name: String,
    pub sorts: Vec<SortId>,
    pub is_facility: bool,
    /// Whether it is declared to have one value, in its last argument.
    pub is_function: bool,
}

pub struct Action {
    pub name: String,
    /// The resources whose programs call it.
    pub by: Vec<StationId>,
    /// Every atom of its preconditions, counted ones too, and those of them that must be true.
    pub reads: Vec<Atom>,
    pub needs: Vec<Atom>,
    pub adds: Vec<Atom>,
    pub deletes: Vec<Atom>,
}

pub struct Atom {
    pub fluent: FluentId,
    pub args: Vec<Argument>,
}

#[derive(Clone, PartialEq)]
pub enum Argument {
    Named(String),
    /// A parameter for which a resource passes `self`.
    Actor,
    Parameter(usize),
    /// A variable that a quantifier binds.
    Any,
}

impl Declarations {
    pub fn of(model: &ir::Model) -> Self {
        let callers = callers(model);
        let is_task = |(_, operator): &(usize, &ir::Operator)| operator.is_task;
        let (tasks, actions): (Vec<_>, Vec<_>) = model.operators.iter().enumerate().partition(is_task);
        let task = |(_, task): (usize, &ir::Operator)| {
            let sorts = task.params.iter().map(|&param| model.variables[param].sort.index());
            (task.name.clone(), sorts.collect())
        };
        // What goes wrong says nothing about how the floor is meant to work, but an outcome is part of its action.
        let work = |(id, own): (usize, &ir::Operator)| {
            own.happening.is_none().then(|| action(model, own, &callers[id]))
        };
        let fluent = |predicate: &ir::Predicate| Fluent {
            name: predicate.name.clone(),
            sorts: predicate.sorts.iter().map(|&sort| sort.index()).collect(),
            is_facility: predicate.kind == PredicateKind::Facility,
            is_function: predicate.is_function,
        };
        Self {
            resources: model.resources.iter().map(|resource| name(model, resource.constant)).collect(),
            sorts: model.sorts.iter_enumerated().map(|(id, declared)| sort(model, id, declared)).collect(),
            fluents: model.predicates.iter().map(fluent).collect(),
            tasks: tasks.into_iter().map(task).collect(),
            actions: actions.into_iter().filter_map(work).collect(),
            links: links(model),
        }
    }

    pub fn kind(&self, sort: SortId) -> SortKind {
        self.sorts[sort].kind
    }

    /// The resource whose actions alone change a fluent, if there is one.
    pub fn keeper(&self, fluent: FluentId) -> Option<StationId> {
        let changes =
            |action: &&Action| action.adds.iter().chain(&action.deletes).any(|a| a.fluent == fluent);
        sole(self.actions.iter().filter(changes).flat_map(|action| action.by.iter().copied()))
    }
}

/// The one value that all the items have.
pub fn sole<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Option<T> {
    let mut items = items.into_iter();
    items.next().filter(|first| items.all(|other| other == *first))
}

fn name(model: &ir::Model, constant: ir::ConstId) -> String {
    model.constants[constant].name.clone()
}

fn sort(model: &ir::Model, id: ir::SortId, sort: &ir::Sort) -> Sort {
    let numbers = || sort.members.iter().filter_map(|&member| model.constants[member].number);
    let real = |number: Option<ir::Number>| number.unwrap_or(0) as f64 / ir::NUMBER_SCALE as f64;
    let kind = match sort {
        _ if id == ir::RESOURCE_SORT => SortKind::Resources,
        ir::Sort { open: true, .. } => SortKind::Open,
        ir::Sort { numeric: false, .. } => SortKind::Names,
        _ => SortKind::Numbers { least: real(numbers().min()), most: real(numbers().max()) },
    };
    let listed = sort.members.iter().filter(|_| sort.members.len() <= MOST_MEMBERS);
    Sort { name: sort.name.clone(), kind, members: listed.map(|&member| name(model, member)).collect() }
}

/// The resources that call an action, and the parameters for which they pass `self`.
#[derive(Clone, Default)]
struct Callers {
    resources: Vec<StationId>,
    actors: BTreeSet<usize>,
}

fn callers(model: &ir::Model) -> Vec<Callers> {
    let mut callers = vec![Callers::default(); model.operators.len()];
    let mut first = 0;
    for alike in model.resources.raw.chunk_by(|one, other| one.self_variable == other.self_variable) {
        let (mut programs, mut called) = (vec![&*alike[0].program], BTreeSet::new());
        while let Some(program) = programs.pop() {
            match &program.kind {
                ProgramKind::Call(action, args) => {
                    let actors = (0..args.len()).filter(|&at| args[at] == Term::Var(alike[0].self_variable));
                    callers[action.index()].actors.extend(actors);
                    called.insert(action.index());
                }
                ProgramKind::Sequence(parts)
                | ProgramKind::Choice(parts)
                | ProgramKind::Interleave(parts)
                | ProgramKind::Together(parts) => programs.extend(parts),
                ProgramKind::Pick(_, body)
                | ProgramKind::Star(body)
                | ProgramKind::Copies(_, body)
                | ProgramKind::While(_, body) => {
                    programs.push(body);
                }
                ProgramKind::If(_, then, otherwise) => programs.extend([&**then, &**otherwise]),
                _ => {}
            }
        }
        called.into_iter().for_each(|action| callers[action].resources.extend(first..first + alike.len()));
        first += alike.len();
    }
    callers
}

/// The parts of the formulas that all have to hold.
fn conjuncts(formulas: &[ir::Formula]) -> Vec<&FormulaKind> {
    let (mut open, mut found): (Vec<_>, _) = (formulas.iter().rev().collect(), Vec::new());
    while let Some(formula) = open.pop() {
        match &formula.kind {
            FormulaKind::And(parts) => open.extend(parts.iter().rev()),
            FormulaKind::Exists(_, body) => open.push(body),
            other => found.push(other),
        }
    }
    found
}

fn action(model: &ir::Model, operator: &ir::Operator, callers: &Callers) -> Action {
    let demands = conjuncts(&operator.preconditions);
    let is_outcome = |case: &&ir::Operator| matches!(case.happening, Some(ir::Happening::Outcome(_)));
    let outcomes = operator.cases.iter().map(|&case| &model.operators[case]).filter(is_outcome);
    let parts: Vec<_> = [operator].into_iter().chain(outcomes).collect();
    let position =
        |variable| parts.iter().find_map(|part| part.params.iter().position(|&param| param == variable));
    let plain = |term: Term| match term {
        Term::Const(constant) => Argument::Named(name(model, constant)),
        Term::Var(variable) => match position(variable) {
            Some(at) if callers.actors.contains(&at) => Argument::Actor,
            Some(at) => Argument::Parameter(at),
            None => Argument::Any,
        },
    };
    // A bound variable stands for what the precondition equates it with.
    let mut equal = BTreeMap::new();
    for demand in &demands {
        if let FormulaKind::Compare(left, Relation::Equal, right) = demand
            && let (&[(false, Operand::Term(left))], &[(false, Operand::Term(right))]) =
                (&left[..], &right[..])
        {
            for (one, other) in [(left, right), (right, left)] {
                if let (Term::Var(variable), Argument::Any) = (one, plain(one)) {
                    equal.insert(variable, other);
                }
            }
        }
    }
    let argument = |&term: &Term| match term {
        Term::Var(variable) => plain(equal.get(&variable).copied().unwrap_or(term)),
        _ => plain(term),
    };
    let atom = |fluent: ir::PredId, args: &[Term]| Atom {
        fluent: fluent.index(),
        args: args.iter().map(argument).collect(),
    };
    let as_atom = |formula: &FormulaKind| match formula {
        FormulaKind::Atom(fluent, args) => Some(atom(*fluent, args)),
        _ => None,
    };
    let counted = |operand: &Operand| match operand {
        Operand::Count(fluent, args) => {
            let args = args.iter().map(|arg| arg.as_ref().map_or(Argument::Any, argument));
            Some(Atom { fluent: fluent.index(), args: args.collect() })
        }
        Operand::Term(_) => None,
    };
    let mut reads = Vec::new();
    for precondition in &operator.preconditions {
        precondition.visit(&mut |formula| {
            reads.extend(as_atom(&formula.kind));
            reads.extend(formula.operands().filter_map(counted));
        });
    }
    let effects = |add: bool| {
        let effects = parts.iter().flat_map(|part| &part.effects).filter(|effect| effect.add == add);
        effects.map(|effect| atom(effect.predicate, &effect.args)).collect()
    };
    Action {
        name: operator.name.clone(),
        by: callers.resources.clone(),
        reads,
        needs: demands.iter().copied().filter_map(as_atom).collect(),
        adds: effects(true),
        deletes: effects(false),
    }
}

fn links(model: &ir::Model) -> Vec<(StationId, StationId, String)> {
    let stations: BTreeMap<_, _> = model.resources.iter().map(|own| own.constant).zip(0..).collect();
    let mut links = BTreeMap::new();
    for (predicate, args) in &model.initially {
        let declared = &model.predicates[*predicate];
        let mut related = args.iter().filter_map(|arg| stations.get(arg).copied());
        if let (Some(one), Some(other), PredicateKind::Static) =
            (related.next(), related.next(), declared.kind)
            && one != other
            && links.len() < MOST_LINKS
        {
            links.entry((usize::min(one, other), usize::max(one, other))).or_insert(&declared.name);
        }
    }
    links.into_iter().map(|((one, other), name)| (one, other, name.clone())).collect()
}
