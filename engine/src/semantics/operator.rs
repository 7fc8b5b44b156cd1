//! One task or action, compiled: its precondition axiom and its effect axioms.

use super::compile::term_value;
use super::repertoire::Repertoire;
use super::{Args, Compiler, Kind, Polarity, Projection, Query, Table, Value};
use crate::model::ir::{self, OpId, PredId, VarId};
use crate::source::Span;

/// A task or an action.
pub struct Operator {
    /// Its `pre`.
    pub stated: Query,
    /// That, and what its `set`s and its amounts imply.
    pub precondition: Query,
    /// What must hold whatever else is in the step, including that some resource's program has the call.
    pub necessary: Query,
    pub repertoire: Repertoire,
    pub reads_step: bool,
    /// Whether it neither cares what else is in its step, nor is cared about.
    pub solitary: bool,
    /// The operators that its precondition may ask for.
    pub partners: Vec<OpId>,
    pub effects: Vec<Effect>,
    /// For each `del` on a function, the entries that it covers, whatever their values are.
    pub touches: Vec<Effect>,
    /// Whether its own `set`s could give one entry two values.
    pub may_set_twice: bool,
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

pub(super) fn offered(
    compiler: &Compiler,
    declared: &ir::Operator,
    repertoire: &Repertoire,
    args: &[Value],
) -> Query {
    if declared.is_task {
        Query::bool(true, declared.span)
    } else {
        repertoire.query(compiler, args, declared.span)
    }
}

pub(super) fn necessary(
    compiler: &Compiler,
    declared: &ir::Operator,
    repertoire: &Repertoire,
    args: &[Value],
) -> Query {
    let instance = |formula| compiler.whatever_the_step().instance(formula, true, &declared.params, args);
    Query::all(declared.conditions().map(instance).chain([offered(compiler, declared, repertoire, args)]))
}

pub(super) fn compile_operator(
    compiler: &Compiler,
    projection: &Projection,
    declared: &ir::Operator,
    repertoire: Repertoire,
) -> Operator {
    let stated = Query::all(declared.preconditions.iter().map(|formula| compiler.query(formula, true)));
    let implied = declared.implied.iter().map(|formula| compiler.query(formula, true));
    let precondition = Query::all([stated.clone()].into_iter().chain(implied));
    let params: Args = declared.params.iter().map(|&param| Value::variable(param)).collect();
    let mut partners = Vec::new();
    // Who are partners also depends on the actions that a `pre` speaks against.
    precondition.partners(compiler.model().independent_steps, &mut partners);
    let is_kept = |effect: &&ir::Effect| {
        projection.bound(effect.predicate).is_none() && !compiler.has_empty_sort(&effect.variables)
    };
    let kept = || declared.effects.iter().filter(is_kept);
    let on_functions = |add| {
        kept().filter(move |effect| {
            effect.add == add && compiler.model().predicates[effect.predicate].is_function
        })
    };
    let sets: Vec<_> = on_functions(true).collect();
    Operator {
        may_set_twice: (0..sets.len()).any(|at| {
            has_several_values(compiler, sets[at])
                || sets[..at].iter().any(|other| other.predicate == sets[at].predicate)
        }),
        touches: on_functions(false).map(|effect| entries(compiler, effect)).collect(),
        effects: kept().map(|effect| compile_effect(compiler, declared, effect)).collect(),
        stated,

        necessary: necessary(compiler, declared, &repertoire, &params),
        repertoire,
        reads_step: precondition.reads_step(),
        solitary: !precondition.reads_step(),
        partners,
        precondition,
    }
}

/// Whether a `set` has a variable that its entry does not fix.
fn has_several_values(compiler: &Compiler, set: &ir::Effect) -> bool {
    let Some((_, entry)) = set.args.split_last() else { return false };
    let is_fixed = |&variable: &VarId| {
        entry.contains(&ir::Term::Var(variable)) || compiler.model().variables[variable].value_of.is_some()
    };
    !set.variables.iter().all(is_fixed)
}

fn compile_effect(compiler: &Compiler, declared: &ir::Operator, effect: &ir::Effect) -> Effect {
    let mut compiled = with_args(compiler, effect, &effect.args);
    if !effect.add && !compiled.variables.is_empty() {
        let table = if declared.is_task { Table::Recipe } else { Table::Facility };
        let holds = Kind::Fact {
            table,
            predicate: effect.predicate,
            args: compiled.args.clone(),
            polarity: Polarity::Positive,
        };
        compiled.condition = Query::all([compiled.condition, Query::new(holds, effect.span)]);
    }
    compiled
}

fn entries(compiler: &Compiler, effect: &ir::Effect) -> Effect {
    with_args(compiler, effect, effect.args.split_last().map_or(&[], |(_, entry)| entry))
}

/// The variables that are not among `args` are bound inside the condition.
fn with_args(compiler: &Compiler, effect: &ir::Effect, args: &[ir::Term]) -> Effect {
    let (variables, idle): (Vec<_>, Vec<_>) =
        effect.variables.iter().partition(|&&variable| args.contains(&ir::Term::Var(variable)));
    let condition = Query::all(effect.condition.iter().map(|formula| compiler.query(formula, true)));
    Effect {
        span: effect.span,
        add: effect.add,
        variables,
        predicate: effect.predicate,
        args: args.iter().map(term_value).collect(),
        condition: Query::exists(&idle, condition, effect.span),
    }
}
