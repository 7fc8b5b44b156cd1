//! The most that the customer can make one strategy spend, and the play that does it.

use super::Strategy;
use super::strategy::{Choice, Turn};
use crate::arena::Route;
use crate::model::ir::NUMBER_SCALE;
use crate::report::Objective;
use crate::semantics::Rules;

/// A strategy's worst case. Steps and costs alike are scaled by `NUMBER_SCALE`.
pub struct WorstCase<'a> {
    strategy: &'a Strategy,
    objective: Objective,
    components: &'a [u32],
    /// For a total: the most that can still come from each node.
    to_come: Vec<u128>,
    /// `None` if it is unbounded.
    pub value: Option<u128>,
}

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
    /// `components` is `Strategy::components`.
    pub fn new(strategy: &'a Strategy, components: &'a (Vec<u32>, Vec<u32>), objective: Objective) -> Self {
        let (order, components) = components;
        let mut worst = Self { strategy, objective, components, to_come: Vec::new(), value: None };
        if !objective.is_total() {
            worst.value =
                Some(strategy.all_choices().iter().map(|choice| worst.price(choice)).max().unwrap_or(0));
            return worst;
        }
        worst.to_come = vec![0; strategy.len()];
        for members in order.chunk_by(|&one, &other| components[one as usize] == components[other as usize]) {
            let mut most = 0;
            for &node in members {
                for choice in strategy.choices(node) {
                    if worst.pays_again_and_again(node, choice) {
                        return worst;
                    }
                    most = most.max(worst.price(choice).saturating_add(worst.to_come[choice.next as usize]));
                }
            }
            members.iter().for_each(|&node| worst.to_come[node as usize] = most);
        }
        worst.value = worst.to_come.first().copied();
        worst
    }

    fn price(&self, choice: &Choice) -> u128 {
        let reply = self.strategy.reply(choice);
        if self.objective.counts_steps() { reply.moves.len() as u128 * STEP } else { reply.cost }
    }

    fn pays_again_and_again(&self, node: u32, choice: &Choice) -> bool {
        self.components[node as usize] == self.components[choice.next as usize] && self.price(choice) > 0
    }

    /// The fewest turns whose last is wanted.
    fn ending_with(&self, wanted: impl Fn(u32, &Choice) -> bool) -> Vec<Turn> {
        let place = |node| self.strategy.choices(node).iter().position(|choice| wanted(node, choice));
        let found = self.strategy.path(0, |_, _| true, |node| place(node).is_some());
        found.map_or(Vec::new(), |(turns, node)| {
            turns.into_iter().chain(place(node).map(|index| (node, index))).collect()
        })
    }

    pub fn route(&self, rules: &Rules) -> Route {
        let strategy = self.strategy;
        match self.value {
            Some(value) if !self.objective.is_total() => {
                strategy.route(rules, &self.ending_with(|_, choice| self.price(choice) == value))
            }
            Some(_) => {
                let to_come = |node: u32| self.to_come[node as usize];
                let is_tight = |node, choice: &Choice| {
                    to_come(node) == self.price(choice).saturating_add(to_come(choice.next))
                };
                let to_the_end =
                    strategy.path(0, is_tight, |node| to_come(node) == 0 && strategy.is_final[node as usize]);
                let found = to_the_end.or_else(|| strategy.path(0, is_tight, |node| to_come(node) == 0));
                strategy.route(rules, &found.unwrap_or_default().0)
            }
            None => strategy
                .lasso(rules, self.ending_with(|node, choice| self.pays_again_and_again(node, choice))),
        }
    }
}

impl Strategy {
    /// These turns, and the way back to the start of the last, which must lie on a cycle.
    pub fn lasso(&self, rules: &Rules, mut turns: Vec<Turn>) -> Route {
        let Some(&(node, index)) = turns.last() else { return Route::default() };
        let repeats_from = Some(turns.len() - 1);
        turns.extend(
            self.path(self.choices(node)[index].next, |_, _| true, |other| other == node)
                .unwrap_or_default()
                .0,
        );
        Route { repeats_from, ..self.route(rules, &turns) }
    }
}
