//! The most that the customer can make one strategy spend, and the play that does it.
//!
//! A total is a longest path. It is unbounded if a choice on a cycle has a price. Otherwise moving within
//! a strongly connected component is free, so its points share one value, which follows from later ones.

use super::strategy::{Choice, Turn};
use super::{PointId, Strategy};
use crate::arena::Route;
use crate::ids::IdVec;
use crate::model::ir::NUMBER_SCALE;
use crate::report::Objective;
use crate::semantics::Rules;

/// A strategy's worst case. Steps and costs alike are scaled by `NUMBER_SCALE`.
pub struct WorstCase<'a> {
    strategy: &'a Strategy,
    objective: Objective,
    /// For a total: the most that can still come from each point.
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

    pub(crate) fn is_total(self) -> bool {
        matches!(self, Self::Steps | Self::Cost)
    }
}

impl<'a> WorstCase<'a> {
    pub fn new(strategy: &'a Strategy, objective: Objective) -> Self {
        let mut worst = Self { strategy, objective, to_come: IdVec::new(), value: None };
        if !objective.is_total() {
            worst.value =
                Some(strategy.all_choices().iter().map(|choice| worst.price(choice)).max().unwrap_or(0));
            return worst;
        }
        worst.to_come = vec![0; strategy.len()].into();
        for members in strategy.components().successors_first() {
            let mut most = 0;
            for &point in members {
                for choice in strategy.choices(point) {
                    if worst.pays_again_and_again(point, choice) {
                        return worst;
                    }
                    most = most.max(worst.price(choice).saturating_add(worst.to_come[choice.next]));
                }
            }
            members.iter().for_each(|&point| worst.to_come[point] = most);
        }
        worst.value = worst.to_come.first().copied();
        worst
    }

    fn price(&self, choice: &Choice) -> u128 {
        let reply = self.strategy.reply(choice);
        if self.objective.counts_steps() { reply.moves.len() as u128 * STEP } else { reply.cost }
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
            Some(value) if !self.objective.is_total() => {
                strategy.route(rules, &self.ending_with(|_, choice| self.price(choice) == value))
            }
            Some(_) => {
                let to_come = |point: PointId| self.to_come[point];
                let is_tight = |point, choice: &Choice| {
                    to_come(point) == self.price(choice).saturating_add(to_come(choice.next))
                };
                let to_the_end = strategy
                    .path(PointId::FIRST, is_tight, |point| to_come(point) == 0 && strategy.is_final[point]);
                let found = to_the_end
                    .or_else(|| strategy.path(PointId::FIRST, is_tight, |point| to_come(point) == 0));
                strategy.route(rules, &found.map_or(Vec::new(), |(turns, _)| turns))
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
        let repeats_from = Some(turns.len() - 1);
        let back = self.path(self.choices(point)[index].next, |_, _| true, |other| other == point);
        turns.extend(back.into_iter().flat_map(|(turns, _)| turns));
        Route { repeats_from, ..self.route(rules, &turns) }
    }
}
