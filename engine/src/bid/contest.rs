//! Finding a row's best bid with no more search than it takes to prove that.

use super::{Bid, BidTable, Bidder, Outcome, Ranking};
use crate::Budget;
use crate::report::Objective;

/// What each figure gets at first, in calls of the hook. It proves those of most small models.
pub(super) const FIRST_EFFORT: u64 = 400;

#[cfg(feature = "playground")]
impl Bidder {
    /// The bid with which it would enter a contest.
    pub(crate) fn opening(mut self, ranking: Ranking, budget: &mut dyn FnMut() -> Budget) -> Bid {
        self.open(ranking, FIRST_EFFORT, budget);
        self.bid
    }
}

impl BidTable {
    /// Fills a row from a bidder for each facility. `budget` gives that of each search, for a column.
    ///
    /// Every figure gets a short search. Then only bids that could still be best get longer ones, until the best
    /// is proved or limits are in the way. A facility without rivals gets all that its budgets allow.
    /// Once a hook cancels, the row stays as it then is.
    pub fn compete(&mut self, recipe: usize, bidders: Vec<Bidder>, budget: impl FnMut(usize) -> Budget) {
        self.compete_watched(recipe, bidders, budget, |_, _| {});
    }

    /// [`compete`](Self::compete), for a caller that shows each column's bid as it is narrowed down.
    pub(crate) fn compete_watched(
        &mut self,
        recipe: usize,
        mut bidders: Vec<Bidder>,
        mut budget: impl FnMut(usize) -> Budget,
        mut on_bid: impl FnMut(usize, &Bid),
    ) {
        let effort = if bidders.len() == 1 { u64::MAX } else { FIRST_EFFORT };
        for (column, bidder) in bidders.iter_mut().enumerate() {
            bidder.open(self.ranking, effort, &mut || budget(column));
            on_bid(column, &bidder.bid);
            self.set(recipe, column, bidder.bid.clone());
            if bidder.was_cancelled {
                return;
            }
        }
        while let Some((column, objective)) = most_urgent(&bidders, self.ranking) {
            let bidder = &mut bidders[column];
            bidder.refine(objective, &mut || budget(column));
            on_bid(column, &bidder.bid);
            self.set(recipe, column, bidder.bid.clone());
            if bidder.was_cancelled {
                return;
            }
        }
    }
}

/// Of the leaders and the bids that could still beat one: that which has had least effort, then that with most hope.
fn most_urgent(bidders: &[Bidder], ranking: Ranking) -> Option<(usize, Objective)> {
    let bids = || {
        bidders.iter().map(|own| &own.bid).enumerate().filter(|(_, bid)| bid.verdict == Outcome::Realizable)
    };
    let lead = bids().map(|(_, bid)| bid.as_found(ranking)).min()?;
    let leaders = bids().filter(|(_, bid)| bid.as_found(ranking) == lead);
    let contenders = leaders.flat_map(|(leader, bid)| {
        let rivals = bids()
            .filter(move |&(rival, other)| rival != leader && other.at_best(ranking) < bid.at_worst(ranking));
        rivals.flat_map(move |(rival, _)| [leader, rival])
    });
    let attempts = contenders.filter_map(|column| Some((column, bidders[column].next_attempt(ranking)?)));
    let urgency =
        |&(column, (effort, _)): &(usize, (u64, Objective))| (effort, bidders[column].bid.at_best(ranking));
    attempts.min_by_key(urgency).map(|(column, (_, objective))| (column, objective))
}
