//! All that a step needs, as a flat list of conditions that remember where they come from.

use crate::model::ir::{Formula, OpId, SortId, VarId};
use crate::semantics::{Args, Kind, Offer, Query, Renaming, Rules, Value, World};
use crate::source::Span;

#[derive(Clone)]
pub enum Source {
    Test,
    Precondition(OpId),
    /// That the `set` at the span has a value in this sort.
    Set(OpId, SortId, Span),
    /// That the functions in the `cost` or the `duration`, as named, have values.
    Amount(OpId, &'static str),
    /// That some resource has this call, which stands at the span.
    Offered(OpId, Args, Span),
}

/// All that an operator needs, with where each comes from.
fn conditions(world: &World, op: OpId) -> impl Iterator<Item = (&Formula, Source)> {
    let declared = world.operator(op);
    let implied = move |span: Span| {
        let set = declared.effects.iter().find(|effect| effect.span == span);
        let cost = declared.cost.span;
        match set.and_then(|set| world.predicate(set.predicate).sorts.last()) {
            Some(&sort) => Source::Set(op, sort, span),
            None if (cost.start..cost.end).contains(&span.start) => Source::Amount(op, "cost"),
            None => Source::Amount(op, "duration"),
        }
    };
    let stated = declared.preconditions.iter().map(move |formula| (formula, Source::Precondition(op)));
    stated.chain(declared.implied.iter().map(move |formula| (formula, implied(formula.span))))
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

    /// The variable that this gives a function's value to, where the text has that value as a term.
    pub fn gives_value(&self, world: &World) -> Option<VarId> {
        let Kind::Fact { predicate, args, .. } = &self.query.kind else { return None };
        let variable = args.last()?.as_variable()?;
        let (function, _) = world.model.variables[variable].value_of.as_ref()?;
        (function == predicate).then_some(variable)
    }

    /// Whether it says that two objects are the same, or that they are not.
    pub fn is_identity(&self) -> bool {
        matches!(self.unnegated(), Kind::Same(..))
    }

    /// Whether it compares a function's value, so that it says nothing once the value is filled in.
    pub fn compares_value(&self, world: &World) -> bool {
        matches!(self.unnegated(), Kind::Same(..) | Kind::Compare(..))
            && self.query.free.iter().any(|&variable| world.model.variables[variable].value_of.is_some())
    }

    fn unnegated(&self) -> &Kind {
        if let Kind::Not(body) = &self.query.kind { &body.kind } else { &self.query.kind }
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
        for (formula, source) in conditions(&rules.world, op) {
            self.push(
                rules.compiler().whatever_the_step().instance(formula, true, &declared.params, args),
                &source,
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
        for (formula, source) in conditions(&rules.world, op) {
            exact.push(rules.compiler().instance(formula, true, &declared.params, args), &source);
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
