//! Traces a failed condition one action back: which action could make it true, and what stops that one.

use super::condition::Inquiry;
use super::conjunction::Conjunction;
use super::{Finding, cause, quoted};
use crate::describe::list;
use crate::model::ir::{OpId, PredId};
use crate::report::CauseKind;
use crate::semantics::{Args, Kind, Query, Renaming, Table, Value};
use crate::source::Span;

/// Why a literal stays false.
pub(super) enum Unchanged {
    /// No action that the mapping allows has the effect.
    NoAction(Finding),
    /// One has, but its own conditions fail.
    ActionBlocked(Finding),
}

/// A facility fact that is to be made true, or false unless `add`.
struct Change {
    predicate: PredId,
    args: Args,
    add: bool,
}

/// An effect that could bring a change about.
struct Achiever<'a> {
    op: OpId,
    args: &'a [Value],
    span: Span,
}

impl Change {
    fn of(literal: &Query, forced: &Renaming) -> Option<Self> {
        let (fact, add) =
            if let Kind::Not(body) = &literal.kind { (&**body, false) } else { (literal, true) };
        let fact = if let Kind::Exists(_, body) = &fact.kind { body } else { fact };
        let Kind::Fact { table: Table::Facility, predicate, ref args, .. } = fact.kind else { return None };
        Some(Self { predicate, args: args.iter().map(|&arg| forced.apply(arg)).collect(), add })
    }
}

impl Inquiry<'_> {
    /// `forced` has the values of the literal's variables, as far as they are known.
    pub(super) fn why_unchanged(
        &self,
        literal: &Query,
        forced: &Renaming,
        above: &[Span],
    ) -> Option<Unchanged> {
        if let Kind::Or(ways) = &literal.kind {
            let mut reasons = ways.iter().filter_map(|way| self.why_unchanged(way, forced, above));
            return reasons.find(|reason| matches!(reason, Unchanged::ActionBlocked(_)));
        }
        let (change, allowed) = (Change::of(literal, forced)?, self.allowed?);
        // A `next` axiom does not say which action is meant to change its fluent.
        if self.rules.world.predicate(change.predicate).next.is_some() {
            return None;
        }
        let achievers = self.achievers(&change);
        match achievers.iter().find(|achiever| allowed.contains(&achiever.op)) {
            Some(achiever) => {
                self.descend(&self.needs(achiever, &change, allowed), above).map(Unchanged::ActionBlocked)
            }
            None => Some(Unchanged::NoAction(self.none_allowed(&achievers, &change))),
        }
    }

    fn achievers(&self, change: &Change) -> Vec<Achiever<'_>> {
        let clash = |(&one, &other): (&Value, &Value)| {
            one != other && one.as_variable().is_none() && other.as_variable().is_none()
        };
        let fitting = |&(op, index): &(OpId, usize)| {
            let effect = &self.rules.operator(op).effects[index];
            let fits = effect.add == change.add && !effect.args.iter().zip(&change.args).any(clash);
            fits.then_some(Achiever { op, args: &effect.args, span: effect.span })
        };
        self.rules.writers[change.predicate].iter().filter_map(fitting).collect()
    }

    /// The conditions of the call that would make the change, and of its partners.
    fn needs(&self, achiever: &Achiever, change: &Change, allowed: &[OpId]) -> Conjunction {
        let declared = self.rules.world.operator(achiever.op);
        let known = achiever.args.iter().zip(&change.args).filter(|(_, arg)| arg.as_variable().is_none());
        let values: Renaming = known.map(|(&own, &arg)| (own, arg)).collect();
        let params: Args =
            declared.params.iter().map(|&param| values.apply(Value::variable(param))).collect();
        let mut all = Conjunction::default();
        all.push_call(self.rules, achiever.op, &params, declared.span);
        all.push_partners(self.rules, achiever.op, &params, allowed);
        all
    }

    fn none_allowed(&self, achievers: &[Achiever], change: &Change) -> Finding {
        let world = &*self.rules.world;
        let declared = world.predicate(change.predicate);
        let wanted = format!("{} {}", quoted(&declared.name), change.add);
        let Some(first) = achievers.first() else {
            return Finding::new(
                world,
                CauseKind::Condition,
                format!("no action makes {wanted}"),
                declared.span,
            );
        };
        let mut names: Vec<_> =
            achievers.iter().map(|achiever| quoted(&world.operator(achiever.op).name)).collect();
        names.dedup();
        let clause = format!(
            "only {} can make {wanted}, and the mapping does not allow that here",
            list(&names, "or")
        );
        Finding {
            gist: format!("the mapping allows no action that makes {wanted}"),
            causes: vec![cause(world, CauseKind::Condition, &clause, first.span)],
        }
    }
}
