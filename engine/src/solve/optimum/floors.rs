//! A state's *floor*: a worst case that no controller can beat from there. It is an admissible heuristic.
//!
//! Bounds are added only where no action's cost is in both, and where at most one depends on what the
//! customer will choose.

use super::Aim;
use super::abstraction::Abstraction;
use super::named::Named;
use crate::meter::Halting;
use crate::semantics::{Rules, State};
use crate::solve::Guarantee;
use crate::solve::relaxed::{Goal, Heuristic};
use crate::solve::whole::Price;
use crate::solve::worst_case::STEP;
use std::rc::Rc;

pub struct Floors {
    rules: Rc<Rules>,
    aim: Aim,
    named: Named,
    heuristic: Heuristic,
    abstraction: Option<Abstraction>,
}

impl Floors {
    pub fn new(rules: &Rc<Rules>, aim: Aim, abstraction: Option<Abstraction>) -> Self {
        Self {
            rules: rules.clone(),
            aim,
            named: Named::new(rules.clone(), aim.objective),
            heuristic: Heuristic::new(rules.clone(), Goal::Dutiful),
            abstraction,
        }
    }

    pub fn of(&mut self, state: &State) -> Halting<Price> {
        // The plant may always leave things as they are.
        let floor = self.combine(&self.rules.world.undisturbed(state));
        self.rules.world.meter.check().map(|()| floor.unwrap_or(Price::Infinite))
    }

    /// `None` at a dead end.
    fn combine(&mut self, state: &State) -> Option<Price> {
        let world = &*self.rules.world;
        let abstracted =
            self.abstraction.as_ref().map_or(Price::FREE, |abstraction| abstraction.value(state));
        abstracted.finite()?;
        let counts_the_rest = self.aim.objective.is_total() && self.aim.guarantee == Guarantee::CanFinish;
        let later = if counts_the_rest { self.named.of_recipe(state.recipe) } else { Price::FREE };
        if self.aim.objective.counts_steps() {
            let steps = self.heuristic.estimate(state)?.steps;
            return Some(abstracted.max(later.plus(Price::Finite(u128::from(steps) * STEP))));
        }
        let now = self.named.of_mapping(state.mapping());
        let mut price = |call| {
            let (op, args) = world.call_parts(call);
            let is_taken = world.ops(now.actions).contains(&op)
                || self.abstraction.as_ref().is_some_and(|abstraction| abstraction.is_charged[op]);
            if is_taken {
                0
            } else {
                world.least_amount(op, args, self.aim.objective.amount(world.operator(op)))
            }
        };
        let landmarks = match self.heuristic.relaxed_task(state) {
            Some(task) => task.least_cost(world, state, &mut price)?,
            None => 0,
        };
        Some(abstracted.max(later.plus(now.price)).plus(Price::Finite(landmarks)))
    }
}
