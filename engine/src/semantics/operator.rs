//! One task or action, compiled: its precondition axiom and its effect axioms.

use super::compile::term_value;
use super::repertoire::Repertoire;
use super::{Args, Compiler, Kind, Polarity, Projection, Query, Table, Value};
use crate::model::ir::{self, OpId, PredId, VarId};
use crate::source::Span;

/// A task or an action.
pub struct Operator {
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
    Query::all(
        declared.preconditions.iter().map(instance).chain([offered(compiler, declared, repertoire, args)]),
    )
}

pub(super) fn compile_operator(
    compiler: &Compiler,
    projection: &Projection,
    declared: &ir::Operator,
    repertoire: Repertoire,
) -> Operator {
    let precondition = Query::all(declared.preconditions.iter().map(|formula| compiler.query(formula, true)));
    let params: Args = declared.params.iter().map(|&param| Value::variable(param)).collect();
    let mut partners = Vec::new();
    precondition.partners(false, &mut partners);
    let effects = (declared.effects.iter())
        .filter(|effect| {
            projection.bound(effect.predicate).is_none() && !compiler.has_empty_sort(&effect.variables)
        })
        .map(|effect| {
            let args: Args = effect.args.iter().map(term_value).collect();
            let mut conditions: Vec<_> =
                effect.condition.iter().map(|formula| compiler.query(formula, true)).collect();
            let (variables, idle): (Vec<_>, Vec<_>) =
                effect.variables.iter().partition(|&&variable| args.contains(&Value::variable(variable)));
            if !effect.add && !variables.is_empty() {
                let table = if declared.is_task { Table::Recipe } else { Table::Facility };
                let holds = Kind::Fact {
                    table,
                    predicate: effect.predicate,
                    args: args.clone(),
                    polarity: Polarity::Positive,
                };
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
        necessary: necessary(compiler, declared, &repertoire, &params),
        repertoire,
        reads_step: precondition.reads_step(),
        solitary: !precondition.reads_step(),
        partners,
        precondition,
        effects,
    }
}
