//! What one turn does to the clock.

use super::Mark;
use crate::amount::ExactAmount;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A request, a step or a hand-back. Its lists are sorted.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Event {
    pub duration: ExactAmount,
    /// What the pending program's tests on the way to it wait for. So does the rest of the turn.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub gate: Vec<Mark>,
    pub waits: Vec<Mark>,
    pub leaves: Vec<Mark>,
    /// For a hand-back: the plant chooses first, and this becomes part of the hand-back that ends the turn.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_deferred: bool,
}

impl Event {
    /// How a clock keeps a deferred hand-back.
    pub fn as_owed(&self) -> impl Iterator<Item = Mark> {
        let [waits, leaves] = [&self.waits, &self.leaves].map(|marks| marks.iter().cloned().map(Box::new));
        waits.map(Mark::WillWait).chain(leaves.map(Mark::WillLeave))
    }
}

/// When a part of the remaining recipe may go on, after a request.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Thread {
    /// Threads from before the request, and the changes that the tests before it wait for.
    pub after: Vec<Mark>,
    /// Whether it also follows this turn's hand-back.
    pub follows_the_turn: bool,
}

/// One way for the recipe to come to a request. It carries the order of the text: the remaining recipe has
/// a thread for each place at which it may go on, and one for each `;` that it has yet to pass. A move of the
/// plant's has a passage that leaves all as it is.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Passage {
    pub request: Event,
    pub threads: Vec<Thread>,
}

#[derive(Clone, Debug)]
pub struct TurnTiming {
    /// The customer chooses among these, unseen. There is at least one.
    pub passages: Arc<[Passage]>,
    pub steps: Vec<Arc<Event>>,
    pub hand_back: Arc<Event>,
    /// For each of the passage's threads, its number in the next state.
    pub order: Arc<[u32]>,
}
