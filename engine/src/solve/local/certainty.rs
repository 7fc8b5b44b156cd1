//! What the statics settle once and for all, which keeps most of the relaxation from being built.
//!
//! The evaluation is three-valued, and errs only towards "not sure".

use super::relaxation::{Relaxation, is_summary};
use crate::model::ir::{Builtin, OpId, PredId};
use crate::semantics::{Eval, Kind, Query, Table, Value};

/// What `is_surely` makes of a fluent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fluents {
    Unknown,
    /// A fact is false if it starts so and the statics rule out all actions that add it.
    FalseIfNeverAdded,
}

impl Relaxation {
    /// Whether the query has this value in every reachable state, however its unbound variables are bound.
    pub(super) fn is_surely(&self, eval: &mut Eval, query: &Query, value: bool, fluents: Fluents) -> bool {
        let is_ground =
            |eval: &Eval| query.free.iter().all(|&id| eval.value(Value::variable(id)) != Value::WILDCARD);
        match &query.kind {
            Kind::Bool(own) => *own == value,
            Kind::Flag(Builtin::RecipeTurn) => value,
            Kind::Flag(Builtin::FacilityTurn) => !value,
            Kind::Same(left, right) if is_summary(eval.value(*left)) && is_summary(eval.value(*right)) => {
                false
            }
            Kind::Same(..) | Kind::Compare(..) | Kind::Fact { table: Table::Static, .. } => {
                is_ground(eval) && eval.holds(query) == value
            }
            Kind::Count { counts, .. }
                if counts.iter().all(|(_, counted)| counted.table == Table::Static) =>
            {
                is_ground(eval) && eval.holds(query) == value
            }
            Kind::Fact { predicate, args, .. } => {
                fluents == Fluents::FalseIfNeverAdded
                    && !value
                    && is_ground(eval)
                    && self.is_never_true(eval, *predicate, &eval.values(args))
            }
            Kind::Not(body) => self.is_surely(eval, body, !value, fluents),
            Kind::And(parts) | Kind::Or(parts) if matches!(query.kind, Kind::And(_)) == value => {
                parts.iter().all(|part| self.is_surely(eval, part, value, fluents))
            }
            Kind::And(parts) | Kind::Or(parts) => {
                parts.iter().any(|part| self.is_surely(eval, part, value, fluents))
            }
            Kind::Exists(variables, body) => {
                eval.with(variables, &[], |eval| self.is_surely(eval, body, value, fluents))
            }
            _ => false,
        }
    }

    pub(super) fn is_never_true(&self, eval: &mut Eval, predicate: PredId, args: &[Value]) -> bool {
        let (rules, world) = (eval.rules, eval.world);
        let starts_true = world.contains_fact(world.facts(self.initially), predicate, args);
        let can_add = |&(op, effect): &(OpId, usize)| {
            let (operator, effect) = (rules.operator(op), &rules.operator(op).effects[effect]);
            effect.add
                && eval.with(&world.operator(op).params, &[], |eval| {
                    eval.with(&effect.variables, &[], |eval| {
                        eval.unify(&effect.args, args, &mut |eval| {
                            !self.is_surely(eval, &operator.necessary, false, Fluents::Unknown)
                        })
                    })
                })
        };
        !starts_true
            && world.predicate(predicate).next.is_none()
            && !rules.writers[predicate].iter().any(can_add)
    }
}
