//! What the calls that the programs name must cost, whatever the facts are.
//!
//! For the pending program that is its cheapest way through the text. The rest of the recipe counts too,
//! if the controller must leave a way to finish it: then some play asks for the tasks of a way through its
//! text. And where that play passes an alternative that is always possible, the customer may take that instead.

use crate::model::ir::{OpId, VarId};
use crate::report::Objective;
use crate::semantics::{Args, Node, NodeId, OpSetId, Remainder, RemainderId, Rules, Value};
use crate::solve::whole::Price;
use crate::solve::worst_case::STEP;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// What is named by a remainder of either theory.
#[derive(Clone, Copy)]
pub struct Bill {
    pub price: Price,
    /// The set of the actions that it may have been charged for.
    pub actions: OpSetId,
    /// Whether the customer can always take a first step after which all of `price` is, or was, due.
    is_forced: bool,
}

const NOTHING: Bill = Bill { price: Price::FREE, actions: OpSetId::EMPTY, is_forced: false };

pub struct Named {
    rules: Rc<Rules>,
    objective: Objective,
    bills: FxHashMap<RemainderId, Bill>,
}

impl Named {
    pub fn new(rules: Rc<Rules>, objective: Objective) -> Self {
        Self { rules, objective, bills: FxHashMap::default() }
    }

    pub fn of_mapping(&mut self, pending: RemainderId) -> Bill {
        if !self.objective.counts_steps() {
            return self.bill(pending);
        }
        Bill { price: Price::Finite(u128::from(self.rules.world.least_steps(pending)) * STEP), ..NOTHING }
    }

    pub fn of_recipe(&mut self, recipe: RemainderId) -> Price {
        self.bill(recipe).price
    }

    /// A loop, since a sequence may be very long.
    fn bill(&mut self, mut remainder: RemainderId) -> Bill {
        let rules = self.rules.clone();
        let world = &*rules.world;
        let mut heads = Vec::new();
        let mut bill = loop {
            if let Some(&known) = self.bills.get(&remainder) {
                break known;
            }
            let unfolded = world.unfold(remainder);
            if let Remainder::Then(&[first, rest]) = world.remainder(unfolded) {
                heads.push((remainder, first));
                remainder = rest;
            } else {
                let bill = self.without_sequence(unfolded);
                break self.remember(remainder, bill);
            }
        };
        for (sequence, first) in heads.into_iter().rev() {
            let first = self.bill(first);
            bill = Bill { is_forced: first.is_forced, ..self.both(first, bill) };
            self.remember(sequence, bill);
        }
        bill
    }

    fn remember(&mut self, remainder: RemainderId, bill: Bill) -> Bill {
        self.rules.world.meter.allocate(96);
        self.rules.world.meter.tick(4);
        self.bills.insert(remainder, bill);
        bill
    }

    fn without_sequence(&mut self, remainder: RemainderId) -> Bill {
        let rules = self.rules.clone();
        let world = &*rules.world;
        let parts: Vec<_> = world.parts(remainder).iter().map(|&part| self.bill(part)).collect();
        let sum = || parts.iter().fold(NOTHING, |sum, &part| self.both(sum, part));
        match world.remainder(remainder) {
            Remainder::At(node, values) => self.of_node(node, &world.scope(node, values)),
            Remainder::Done | Remainder::Then(_) | Remainder::Interleave(_) => sum(),
            Remainder::Dispatch(_) => Bill { is_forced: false, ..sum() },
            Remainder::Copies(count, _) => Bill { price: sum().price.times(count), ..sum() },
            Remainder::Choice(_) => self.either(&parts),
            // Tasks in one step have a rule of their own, and actions in one step may be the same.
            Remainder::Together(_) => NOTHING,
        }
    }

    fn of_node(&mut self, node: NodeId, scope: &dyn Fn(VarId) -> Value) -> Bill {
        let rules = self.rules.clone();
        let world = &*rules.world;
        match &world.programs.get(node).node {
            Node::Call(op, args) => {
                let value = |&arg: &Value| arg.as_variable().map_or(arg, scope);
                let open = |arg: Value| if arg.as_variable().is_some() { Value::WILDCARD } else { arg };
                self.of_call(*op, &args.iter().map(value).map(open).collect::<Args>())
            }
            Node::Choice(parts) => {
                let parts: Vec<_> = parts.iter().map(|&part| self.bill(world.close(part, scope))).collect();
                self.either(&parts)
            }
            Node::Pick(pick, body) if !rules.compiler().has_empty_sort(&pick.variables) => {
                self.bill(world.close(*body, scope))
            }
            Node::Star(body) => match self.bill(world.close(*body, scope)) {
                round if round.is_forced && round.price > Price::FREE => {
                    Bill { price: Price::Infinite, ..round }
                }
                _ => NOTHING,
            },
            _ => NOTHING,
        }
    }

    fn of_call(&mut self, op: OpId, args: &[Value]) -> Bill {
        let rules = self.rules.clone();
        let world = &*rules.world;
        let declared = world.operator(op);
        if !declared.is_task {
            let price = Price::Finite(world.least_amount(op, args, self.objective.amount(declared)));
            return Bill { price, actions: world.op_set([op].into_iter()), is_forced: false };
        }
        let bodies = rules.mappings_for(op, args);
        let price = bodies.into_iter().map(|body| self.of_mapping(body).price).min().unwrap_or(Price::FREE);
        let task = rules.operator(op);
        Bill { price, is_forced: task.precondition.is(true) && !task.may_set_twice, ..NOTHING }
    }

    fn both(&self, one: Bill, other: Bill) -> Bill {
        let world = &*self.rules.world;
        let actions = world.op_set(world.ops(one.actions).iter().chain(world.ops(other.actions)).copied());
        Bill { price: one.price.plus(other.price), actions, is_forced: one.is_forced || other.is_forced }
    }

    fn either(&self, parts: &[Bill]) -> Bill {
        let actions = parts.iter().fold(NOTHING, |sum, &part| self.both(sum, part)).actions;
        let forced = parts.iter().filter(|part| part.is_forced).map(|part| part.price).max();
        let cheapest = parts.iter().map(|part| part.price).min();
        Bill { price: forced.or(cheapest).unwrap_or(Price::FREE), actions, is_forced: forced.is_some() }
    }
}
