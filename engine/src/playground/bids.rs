//! A row of bids in two stages, so that the page can fill its whole table before it narrows any bid down.

use crate::Budget;
use crate::bid::{Bid, BidTable, Bidder, Ranking};

/// The verdict, with a short search for each figure.
pub fn opening(bidder: Bidder, ranking: Ranking, mut budget: impl FnMut() -> Budget) -> Bid {
    bidder.opening(ranking, &mut budget)
}

/// Narrows down the bids that could still be best until one is proved to be, and shows each change to `on_bid`.
pub fn contest(
    bidders: Vec<Bidder>,
    ranking: Ranking,
    budget: impl FnMut(usize) -> Budget,
    on_bid: impl FnMut(usize, &Bid),
) {
    let mut row = BidTable::new(vec![String::new()], vec![String::new(); bidders.len()]).ranked_by(ranking);
    row.compete_watched(0, bidders, budget, on_bid);
}
