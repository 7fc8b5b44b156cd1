//! What one more round of an endless play adds to its time, in the long run.
//!
//! Each time in a clock is the greatest of earlier ones, plus a duration. So a round is a max-plus linear map
//! on the clock, and the steady time is its greatest cycle mean. Karp's formula (1978) gives that exactly
//! from the clocks after as many rounds as there are marks.

use super::Controller;
use super::table::Move;
use super::walk::Way;
use crate::number::NUMBER_SCALE;
use crate::report::{ExactAmount, Round};
use crate::schedule::{Clock, Mark, Stamp};
use std::collections::BTreeMap;

/// Marks carried over a turn or a step. The work grows with the square of the clock's size.
const MOST_WORK: usize = 5_000_000;
/// A mean that is no exact amount is rounded up to this.
const GRAIN: u128 = NUMBER_SCALE.unsigned_abs() / 1_000_000;

#[derive(Clone, Copy, Default)]
struct Time(ExactAmount);

impl Stamp for Time {
    fn wait_for(&mut self, other: &Self, _: &Mark) {
        self.0 = self.0.max(other.0);
    }
}

fn mean(sum: u128, rounds: u128) -> u128 {
    if sum.is_multiple_of(rounds) { sum / rounds } else { (sum / rounds / GRAIN + 1) * GRAIN }
}

impl Controller {
    /// Of a play whose end leads back to the turn `repeats_from`.
    pub(crate) fn round(&self, ways: &[Way], repeats_from: usize) -> Option<Round> {
        let moves: Vec<_> = self.moves(ways).collect();
        let first = (0..moves.len()).filter(|&at| !self.table.is_plants(moves[at].0)).nth(repeats_from)?;
        let time = self.steady_time(&moves[first..])?;
        let turns = self.play(ways, None).turns.into_iter().skip(repeats_from);
        Some(Round::new(turns.map(|turn| turn.tasks).collect(), time))
    }

    /// What comes before the first round makes no difference in the long run.
    fn steady_time(&self, round: &[(Move, usize)]) -> Option<ExactAmount> {
        let mut clock = Clock::<Time>::default();
        // Each mark's time after 0, 1, 2, … rounds. The play's start counts as one more mark, which stays at 0.
        let mut histories: BTreeMap<Mark, Vec<u128>> = BTreeMap::new();
        let (mut rounds, mut work) = (0, 0);
        while rounds <= histories.len() {
            for &(taken, passage) in round {
                self.table.pass(&mut clock, taken, passage, |event, start| {
                    work += 1;
                    Time(start.0 + event.duration)
                })?;
                work += histories.len();
            }
            if work > MOST_WORK {
                return None;
            }
            rounds += 1;
            for (mark, _) in clock.entries() {
                histories.entry(mark.clone()).or_insert_with(|| vec![0; rounds]);
            }
            for (mark, history) in &mut histories {
                history.push(clock.get(mark).map_or(0, |time| time.0.as_scaled()));
            }
        }
        let least_mean = |history: &Vec<u128>| {
            let since =
                |then: usize| mean(history[rounds].saturating_sub(history[then]), (rounds - then) as u128);
            (0..rounds).map(since).min()
        };
        histories.values().filter_map(least_mean).max().map(ExactAmount::scaled)
    }
}
