//! What the statics settle once and for all, which keeps most of the relaxation from being built.

use super::relaxation::{Relaxation, is_summary};
use crate::model::ir::{Builtin, OpId, PredId};
use crate::semantics::{Args, Eval, Kind, Query, Table, Value};

impl Relaxation {
    /// Whether the query has this value in every reachable state, however its unbound variables are bound.
    /// With `deep`, a fact counts as false if it starts so and the statics rule out all that add it.
    pub(super) fn is_surely(&self, eval: &mut Eval, query: &Query, value: bool, deep: bool) -> bool {
        let is_ground =
            |eval: &Eval| query.free.iter().all(|&id| eval.value(Value::variable(id)) != Value::UNBOUND);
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
            Kind::Fact { predicate, args, .. } => {
                deep && !value && is_ground(eval) && self.is_never_true(eval, *predicate, &eval.values(args))
            }
            Kind::Not(body) => self.is_surely(eval, body, !value, deep),
            Kind::And(parts) | Kind::Or(parts) if matches!(query.kind, Kind::And(_)) == value => {
                parts.iter().all(|part| self.is_surely(eval, part, value, deep))
            }
            Kind::And(parts) | Kind::Or(parts) => {
                parts.iter().any(|part| self.is_surely(eval, part, value, deep))
            }
            Kind::Exists(variables, body) => {
                eval.with(variables, &[], |eval| self.is_surely(eval, body, value, deep))
            }
            _ => false,
        }
    }

    pub(super) fn is_never_true(&self, eval: &mut Eval, predicate: PredId, args: &[Value]) -> bool {
        let (rules, world) = (eval.rules, eval.world);
        let key: Args = std::iter::once(Value(predicate)).chain(args.iter().copied()).collect();
        let starts_true = world
            .facts(self.initially)
            .binary_search_by(|&fact| world.store.facts.get(fact).cmp(&key))
            .is_ok();
        let can_add = |&(op, effect): &(OpId, usize)| {
            let (operator, effect) = (rules.operator(op), &rules.operator(op).effects[effect]);
            effect.add
                && eval.with(&world.operator(op).params, &[], |eval| {
                    eval.with(&effect.variables, &[], |eval| {
                        eval.unify(&effect.args, args, &mut |eval| {
                            !self.is_surely(eval, &operator.hopeful, false, false)
                        })
                    })
                })
        };
        !starts_true
            && world.predicate(predicate).next.is_none()
            && !rules.writers[predicate as usize].iter().any(can_add)
    }
}
