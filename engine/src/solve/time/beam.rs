//! How far each run of the search reaches, given what came of the runs before.
//!
//! A plant is quickest with few parts in it at once: more only queue, and make every state larger and unlike the
//! others. So at each width the beam tries a limit on parts under way, and raises it for as long as that pays.

use super::replies::Breadth;
use super::search::Attempt;
use super::shop::Cue;

/// How many more parts than in the best run so far are tried, at a width.
const MORE_PARTS: usize = 1;
/// The work that the beam over the fewest replies has before the next one starts.
const HEAD_START: u64 = 3_000_000;
/// While a beam over short replies still widens, it gets this many times the work of the one over all.
const SHORT_TO_ALL: u64 = 3;

#[derive(Clone, Copy)]
pub struct Reach<'a> {
    pub breadth: Breadth,
    /// How many states are kept after each turn.
    pub width: usize,
    /// The controller holds back a request that would put more parts under way, if it can.
    pub most_parts: Option<usize>,
    /// The only turns to try.
    pub script: Option<&'a [Cue]>,
}

impl Reach<'_> {
    pub fn new(breadth: Breadth, width: usize) -> Self {
        Self { breadth, width, most_parts: None, script: None }
    }
}

pub struct Beam {
    /// Of its next run.
    pub reach: Reach<'static>,
    /// The work for that.
    pub allowance: u64,
    spent: u64,
    /// Whether a wider one would do the same.
    pub is_done: bool,
    /// The limit on parts under way in the last run that gained.
    best_parts: usize,
}

impl Beam {
    /// `parts` is how many parts the first controller needs at once.
    pub fn over_short(breadth: Breadth, parts: usize) -> Self {
        let reach = Reach { most_parts: Some(parts + 1), ..Reach::new(breadth, 1) };
        Self { reach, allowance: u64::MAX, spent: 0, is_done: false, best_parts: parts + 1 }
    }

    pub fn over_all(allowance: u64) -> Self {
        Self { reach: Reach::new(Breadth::All, 1), allowance, spent: 0, is_done: false, best_parts: 0 }
    }

    /// The beam with the least of this runs next.
    pub fn usage(&self) -> u64 {
        match self.reach.breadth {
            Breadth::Few => self.spent,
            Breadth::More => self.spent + HEAD_START,
            Breadth::All => SHORT_TO_ALL * (self.spent + self.allowance),
        }
    }

    /// Goes on from the limit on parts under way with which another beam has gained.
    pub fn learn(&mut self, reach: &Reach) {
        if let Some(parts) = reach.most_parts.filter(|_| self.reach.breadth != Breadth::All) {
            self.best_parts = parts;
            self.reach.most_parts = self.reach.most_parts.max(Some(parts));
        }
    }

    pub fn advance(&mut self, attempt: &Attempt, has_gained: bool, work: u64) {
        self.spent += work;
        let parts = self.reach.most_parts.unwrap_or(0);
        if has_gained {
            self.best_parts = parts;
        }
        // The wider the beam, the more it can make of further parts.
        let most = self.best_parts + MORE_PARTS + self.reach.width.ilog2() as usize / 3;
        if attempt.is_late {
            self.allowance = self.allowance.saturating_mul(2);
        } else if attempt.has_held_back && (parts < most || !attempt.has_dropped) {
            self.reach.most_parts = Some(parts + 1 + parts / 5);
        } else if attempt.has_dropped {
            self.reach.width = self.reach.width.saturating_mul(2);
            self.reach.most_parts = self.reach.most_parts.map(|_| self.best_parts);
        } else {
            self.is_done = !has_gained;
        }
    }
}
