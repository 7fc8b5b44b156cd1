//! All that a step needs, as a flat list of conditions that remember where they come from.

use crate::model::ir::{OpId, VarId};
use crate::semantics::{Args, Kind, Offer, Query, Renaming, Rules, Value};
use crate::source::Span;

#[derive(Clone)]
pub enum Source {
    Test,
    Precondition(OpId),
    /// That some resource has this call, which stands at the span.
    Offered(OpId, Args, Span),
}

#[derive(Clone)]
pub struct Conjunct {
    pub query: Query,
    pub source: Source,
}

impl Conjunct {
    pub fn is_offer(&self) -> bool {
        matches!(self.source, Source::Offered(..))
    }
}

#[derive(Default)]
pub struct Conjunction {
    pub parts: Vec<Conjunct>,
    /// The variables whose `exists` has been moved out to the whole conjunction.
    lifted: Vec<VarId>,
    /// For each `_` in a call, the parameter that it stands for, whose name says more.
    pub aliases: Renaming,
}

impl Conjunction {
    pub fn of_test(query: &Query) -> Self {
        let mut all = Self::default();
        all.push(query.clone(), &Source::Test);
        all
    }

    pub fn of_offer(rules: &Rules, offer: &Offer) -> Self {
        let mut all = Self::default();
        offer.shape.guards.iter().for_each(|guard| all.push(Query::clone(guard), &Source::Test));
        offer.shape.calls.iter().for_each(|call| all.push_call(rules, call.op, &call.args, call.span));
        all
    }

    pub fn push_call(&mut self, rules: &Rules, op: OpId, args: &[Value], span: Span) {
        let declared = rules.world.operator(op);
        for (&arg, &param) in args.iter().zip(&declared.params) {
            if arg.as_variable().is_some_and(|id| rules.world.model.variables[id].name == "_") {
                self.aliases.insert(arg, Value::variable(param));
            }
        }
        for formula in declared.conditions() {
            self.push(
                rules.compiler().whatever_the_step().instance(formula, true, &declared.params, args),
                &Source::Precondition(op),
            );
        }
        self.parts.push(Conjunct {
            query: rules.offered_instance(op, args),
            source: Source::Offered(op, args.into(), span),
        });
    }

    /// Adds what the partners that a call cannot do without need in their turn.
    pub fn push_partners(&mut self, rules: &Rules, op: OpId, args: &[Value], allowed: &[OpId]) {
        let declared = rules.world.operator(op);
        let mut exact = Self::default();
        for formula in declared.conditions() {
            exact.push(
                rules.compiler().instance(formula, true, &declared.params, args),
                &Source::Precondition(op),
            );
        }
        for part in exact.parts {
            match &part.query.kind {
                Kind::Does { op, args, .. } if allowed.contains(op) => {
                    self.push_call(rules, *op, args, part.query.span)
                }
                Kind::Does { .. } => self.parts.push(part),
                _ => {}
            }
        }
    }

    fn push(&mut self, query: Query, source: &Source) {
        match query.kind {
            Kind::And(parts) => parts.into_iter().for_each(|part| self.push(part, source)),
            Kind::Exists(variables, body)
                if variables.iter().all(|variable| !self.lifted.contains(variable)) =>
            {
                self.lifted.extend(variables);
                self.push(*body, source);
            }
            kind => self.parts.push(Conjunct { query: Query { kind, ..query }, source: source.clone() }),
        }
    }
}
