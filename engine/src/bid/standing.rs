//! Which bids for a recipe are the best, and whether that is proved.

use super::{Bid, Figure, Outcome};
use crate::report::{ExactAmount, Objective};
use serde::{Deserialize, Serialize};

/// Which figure decides between bids with equal guarantees.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Ranking {
    /// The cost, then the steps.
    #[default]
    Cost,
    /// The lead time, then the cost, then the steps.
    Time,
}

impl Ranking {
    pub(super) fn is_cost(&self) -> bool {
        *self == Self::Cost
    }

    /// The figures that it compares, in order.
    pub(super) fn objectives(self) -> &'static [Objective] {
        use Objective::{Cost, Steps, TaskCost, TaskSteps, Time};
        match self {
            Self::Cost => &[Cost, TaskCost, Steps, TaskSteps],
            Self::Time => &[Time, Cost, TaskCost, Steps, TaskSteps],
        }
    }
}

/// Lower is better. Guarantees come before price, or jamming the recipe would be the cheapest bid.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Standing {
    /// Never stuck, and can always finish.
    guarantees: [Guarantee; 2],
    /// For the ranking's objectives.
    prices: [Price; 5],
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Guarantee {
    #[default]
    Holds,
    Unknown,
    Fails,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Price {
    Bounded(ExactAmount),
    Unbounded,
}

impl Default for Price {
    fn default() -> Self {
        Self::Bounded(ExactAmount::default())
    }
}

impl Price {
    fn found(figure: Figure) -> Self {
        figure.exact_worst_case().map_or(Self::Unbounded, Self::Bounded)
    }

    fn least(figure: Figure) -> Self {
        if figure.optimal {
            Self::found(figure)
        } else {
            Self::Bounded(figure.exact_lower_bound().unwrap_or_default())
        }
    }
}

impl Bid {
    /// Where a yes stands, with what is made of an open guarantee and of each figure.
    fn standing(&self, ranking: Ranking, open: Guarantee, price: fn(Figure) -> Price) -> Option<Standing> {
        let guarantee = |holds| match holds {
            Some(true) => Guarantee::Holds,
            Some(false) => Guarantee::Fails,
            None => open,
        };
        let mut prices = [Price::default(); 5];
        for (place, &objective) in prices.iter_mut().zip(ranking.objectives()) {
            *place = match self.figure(objective) {
                Some(figure) => price(figure),
                None if objective == Objective::Time => price(Figure::at_most(None)),
                // A bid has no figure for one task where its total is bounded, and then the total decides.
                None => Price::default(),
            };
        }
        let guarantees = [self.stuck_free, self.can_finish].map(guarantee);
        (self.verdict == Outcome::Realizable).then_some(Standing { guarantees, prices })
    }

    pub(super) fn as_found(&self, ranking: Ranking) -> Option<Standing> {
        self.standing(ranking, Guarantee::Unknown, Price::found)
    }

    pub(super) fn at_worst(&self, ranking: Ranking) -> Option<Standing> {
        self.standing(ranking, Guarantee::Fails, Price::found)
    }

    /// `None` if it cannot turn out to be a yes.
    pub(super) fn at_best(&self, ranking: Ranking) -> Option<Standing> {
        match self.verdict {
            Outcome::Unknown => Some(Standing::default()),
            _ => self.standing(ranking, Guarantee::Holds, Price::least),
        }
    }
}

/// Marks the bids that lead a row. One is proved best if, at its worst, no other could beat it.
pub(super) fn mark_best(row: &mut [Option<Bid>], ranking: Ranking) {
    let lead = row.iter().flatten().filter_map(|bid| bid.as_found(ranking)).min();
    let hopes: Vec<_> = row.iter().map(|cell| cell.as_ref()?.at_best(ranking)).collect();
    let is_full = row.iter().all(Option::is_some);
    for (column, cell) in row.iter_mut().enumerate() {
        let Some(bid) = cell else { continue };
        let leads = lead.is_some() && bid.as_found(ranking) == lead;
        let mut rivals = hopes.iter().enumerate().filter(|&(other, _)| other != column);
        bid.best = leads && rivals.all(|(_, &hope)| hope.is_none() || bid.at_worst(ranking) <= hope);
        bid.best_so_far = leads && !(bid.best && is_full);
    }
}
