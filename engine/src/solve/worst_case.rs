//! The most that the customer can make one strategy spend, and the play that does it.
//!
//! A total is a longest path. It is unbounded if a choice on a cycle has a price. Otherwise moving within
//! a strongly connected component is free, so its points share one value, which follows from later ones.

use super::strategy::{Choice, Turn};
use super::{PointId, Strategy};
use crate::arena::Route;
use crate::components::Components;
use crate::ids::IdVec;
use crate::model::ir::{Expression, NUMBER_SCALE, Operator};
use crate::report::Objective;
use crate::semantics::{Rules, StepId, World};

/// A strategy's worst case. Steps and costs alike are scaled by `NUMBER_SCALE`.
pub struct WorstCase<'a> {
    strategy: &'a Strategy,
    objective: Objective,
    /// The most that can still come from each point: in all, or in the turn that is under way there.
    to_come: IdVec<PointId, u128>,
    /// `None` if it is unbounded.
    pub value: Option<u128>,
}

/// The price of one step, where steps are counted.
pub const STEP: u128 = NUMBER_SCALE.unsigned_abs();

impl Objective {
    pub(crate) fn counts_steps(self) -> bool {
        matches!(self, Self::Steps | Self::TaskSteps)
    }

    /// Time is no sum. Its stand-in here is that of all durations, which is unbounded just where it is.
    pub(crate) fn price(self, world: &World, step: StepId) -> u128 {
        match self {
            Self::Steps | Self::TaskSteps => STEP,
            Self::Cost | Self::TaskCost => world.cost(step),
            Self::Time => world.busy_time(step),
        }
    }

    /// What an action adds to `price`, unless that counts steps.
    pub(crate) fn amount(self, action: &Operator) -> &Expression {
        if self == Self::Time { &action.duration } else { &action.cost }
    }

    pub(crate) fn is_total(self) -> bool {
        matches!(self, Self::Steps | Self::Cost | Self::Time)
    }
}

impl<'a> WorstCase<'a> {
    pub fn new(strategy: &'a Strategy, objective: Objective) -> Self {
        let mut worst = Self { strategy, objective, to_come: vec![0; strategy.len()].into(), value: None };
        if !objective.is_total() {
            let within_turn = |point: PointId| {
                strategy.choices(point).iter().filter(move |_| strategy.states[point].is_plants())
            };
            // No turn goes round in a circle.
            let order = Components::of(strategy.len(), |point| within_turn(point).map(|choice| choice.next));
            for &point in order.successors_first().flatten() {
                worst.to_come[point] =
                    within_turn(point).map(|choice| worst.total(choice)).max().unwrap_or(0);
            }
            worst.value =
                Some(strategy.all_choices().iter().map(|choice| worst.total(choice)).max().unwrap_or(0));
            return worst;
        }
        for members in strategy.components().successors_first() {
            let mut most = 0;
            for &point in members {
                for choice in strategy.choices(point) {
                    if worst.pays_again_and_again(point, choice) {
                        return worst;
                    }
                    most = most.max(worst.total(choice));
                }
            }
            members.iter().for_each(|&point| worst.to_come[point] = most);
        }
        worst.value = worst.to_come.first().copied();
        worst
    }

    fn price(&self, choice: &Choice) -> u128 {
        let reply = self.strategy.reply(choice);
        match self.objective {
            Objective::Steps | Objective::TaskSteps => reply.moves.len() as u128 * STEP,
            Objective::Cost | Objective::TaskCost => reply.cost,
            Objective::Time => reply.busy_time,
        }
    }

    fn total(&self, choice: &Choice) -> u128 {
        self.price(choice).saturating_add(self.to_come[choice.next])
    }

    /// These turns, and then the plant's dearest choices up to the hand-back.
    fn to_the_hand_back(&self, mut turns: Vec<Turn>) -> Vec<Turn> {
        let strategy = self.strategy;
        while let Some(next) = turns.last().map(|&(point, index)| strategy.choices(point)[index].next)
            && strategy.states[next].is_plants()
        {
            let dearest =
                strategy.choices(next).iter().position(|choice| self.total(choice) == self.to_come[next]);
            turns.push((next, dearest.unwrap_or(0)));
        }
        turns
    }

    fn pays_again_and_again(&self, point: PointId, choice: &Choice) -> bool {
        self.strategy.is_on_a_cycle(point, choice) && self.price(choice) > 0
    }

    /// The fewest turns whose last is wanted.
    fn ending_with(&self, wanted: impl Fn(PointId, &Choice) -> bool) -> Vec<Turn> {
        let place = |point| self.strategy.choices(point).iter().position(|choice| wanted(point, choice));
        let found = self.strategy.path(PointId::FIRST, |_, _| true, |point| place(point).is_some());
        found.map_or(Vec::new(), |(turns, point)| {
            turns.into_iter().chain(place(point).map(|index| (point, index))).collect()
        })
    }

    pub fn route(&self, rules: &Rules) -> Route {
        let strategy = self.strategy;
        match self.value {
            Some(value) if !self.objective.is_total() => strategy.route(
                rules,
                &self.to_the_hand_back(self.ending_with(|_, choice| self.total(choice) == value)),
            ),
            Some(_) => {
                let to_come = |point: PointId| self.to_come[point];
                let is_tight = |point, choice: &Choice| to_come(point) == self.total(choice);
                let to_the_end = strategy
                    .path(PointId::FIRST, is_tight, |point| to_come(point) == 0 && strategy.is_final[point]);
                let found = to_the_end
                    .or_else(|| strategy.path(PointId::FIRST, is_tight, |point| to_come(point) == 0));
                strategy.route(rules, &self.to_the_hand_back(found.map_or(Vec::new(), |(turns, _)| turns)))
            }
            None => strategy
                .lasso(rules, self.ending_with(|point, choice| self.pays_again_and_again(point, choice))),
        }
    }
}

impl Strategy {
    /// These turns, and the way back to the start of the last, which must lie on a cycle.
    pub fn lasso(&self, rules: &Rules, mut turns: Vec<Turn>) -> Route {
        let Some(&(point, index)) = turns.last() else { return Route::default() };
        let mut first = turns.len() - 1;
        let back = self.path(self.choices(point)[index].next, |_, _| true, |other| other == point);
        turns.extend(back.into_iter().flat_map(|(turns, _)| turns));
        // A round begins with a request.
        while self.states[turns[first].0].is_plants() {
            turns.push(turns[first]);
            first += 1;
        }
        let repeats_from =
            Some(turns[..first].iter().filter(|turn| !self.states[turn.0].is_plants()).count());
        Route { repeats_from, ..self.route(rules, &turns) }
    }
}
