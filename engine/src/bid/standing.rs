//! Which bids for a recipe are the best, and whether that is proved.

use super::{Bid, Figure, Outcome};
use crate::report::ExactAmount;

/// Lower is better. Guarantees come before price, or jamming the recipe would be the cheapest bid.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Standing {
    /// Never stuck, and can always finish.
    guarantees: [Guarantee; 2],
    /// Cost, cost of a task, steps, and steps of a task.
    prices: [Price; 4],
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
    /// A bid has no figure for one task where its total is bounded, and then the total decides.
    fn of(figure: Option<Figure>) -> Self {
        figure.map_or(Self::default(), |figure| {
            figure.exact_worst_case().map_or(Self::Unbounded, Self::Bounded)
        })
    }
}

impl Bid {
    /// Where a yes stands, with what is made of an open guarantee and of a figure that is only a bound.
    fn standing(&self, open: Guarantee, bound: impl Fn(Price) -> Price) -> Option<Standing> {
        let guarantee = |holds| match holds {
            Some(true) => Guarantee::Holds,
            Some(false) => Guarantee::Fails,
            None => open,
        };
        let price = |figure: Option<Figure>| match figure {
            Some(Figure { optimal: false, .. }) => bound(Price::of(figure)),
            _ => Price::of(figure),
        };
        (self.verdict == Outcome::Realizable).then(|| Standing {
            guarantees: [self.stuck_free, self.can_finish].map(guarantee),
            prices: [self.cost, self.task_cost, self.steps, self.task_steps].map(price),
        })
    }

    fn as_found(&self) -> Option<Standing> {
        self.standing(Guarantee::Unknown, |price| price)
    }

    fn at_worst(&self) -> Option<Standing> {
        self.standing(Guarantee::Fails, |price| price)
    }

    /// `None` if it cannot turn out to be a yes.
    fn at_best(&self) -> Option<Standing> {
        match self.verdict {
            Outcome::Unknown => Some(Standing::default()),
            _ => self.standing(Guarantee::Holds, |_| Price::default()),
        }
    }
}

/// Marks the bids that lead a row. One is proved best if, at its worst, no other could beat it.
pub(super) fn mark_best(row: &mut [Option<Bid>]) {
    let lead = row.iter().flatten().filter_map(Bid::as_found).min();
    let hopes: Vec<_> = row.iter().map(|cell| cell.as_ref().and_then(Bid::at_best)).collect();
    let is_full = row.iter().all(Option::is_some);
    for (column, cell) in row.iter_mut().enumerate() {
        let Some(bid) = cell else { continue };
        let leads = lead.is_some() && bid.as_found() == lead;
        let mut rivals = hopes.iter().enumerate().filter(|&(other, _)| other != column);
        bid.best = leads && rivals.all(|(_, &hope)| hope.is_none() || bid.at_worst() <= hope);
        bid.best_so_far = leads && !(bid.best && is_full);
    }
}
