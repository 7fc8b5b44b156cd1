//! "Dispatching": every set of steps that the controller may leave the customer.

use super::{GaveUp, Move, Rules};
use std::collections::{BTreeMap, BTreeSet};

/// The branch of a `dispatch` that a step comes from.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Branch {
    /// Differs for each way of coming to a `dispatch` in one state.
    pub occasion: usize,
    pub index: usize,
    pub is_final: bool,
}

/// The moves that are not held back, by their indices.
pub type Release = BTreeSet<usize>;

/// Every release that the rule allows. `moves` are all the moves of one state.
pub fn releases(rules: &Rules, moves: &[Move]) -> Result<BTreeSet<Release>, GaveUp> {
    within(rules, moves, &(0..moves.len()).collect(), 0)
}

/// The ways to release some moves that all come from the same `depth` outer branches.
fn within(rules: &Rules, moves: &[Move], some: &Release, depth: usize) -> Result<BTreeSet<Release>, GaveUp> {
    let mut outside = Release::new();
    let mut occasions = BTreeMap::<usize, BTreeMap<Branch, Release>>::new();
    for &index in some {
        match moves[index].branches().get(depth) {
            None => outside.insert(index),
            Some(&branch) => {
                occasions.entry(branch.occasion).or_default().entry(branch).or_default().insert(index)
            }
        };
    }
    let mut all = BTreeSet::from([outside]);
    // Only branches with a possible step are here.
    for branches in occasions.values() {
        let holds_back = branches.keys().any(|branch| !branch.is_final);
        // The ways to treat the branches so far: those that leave one that is not final, and the others.
        let (mut enough, mut too_little) = (BTreeSet::new(), BTreeSet::from([Release::new()]));
        for (branch, its_moves) in branches {
            let left = within(rules, moves, its_moves, depth + 1)?;
            if !holds_back {
                too_little = unions(rules, &too_little, &left)?;
                continue;
            }
            enough.extend(unions(rules, &enough, &left)?);
            let with_it = unions(rules, &too_little, &left)?;
            if branch.is_final { &mut too_little } else { &mut enough }.extend(with_it);
        }
        all = unions(rules, &all, if holds_back { &enough } else { &too_little })?;
    }
    Ok(all)
}

fn unions(rules: &Rules, a: &BTreeSet<Release>, b: &BTreeSet<Release>) -> Result<BTreeSet<Release>, GaveUp> {
    rules.spend(a.len() * b.len())?;
    Ok(a.iter().flat_map(|a| b.iter().map(move |b| a | b)).collect())
}
