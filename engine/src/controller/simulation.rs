//! A controller against a random customer.

use super::Controller;
use super::names::{Names, Scene};
use super::symmetry::{Orbit, Permutation};
use super::table::{Move, Table};
use super::timekeeper::Timekeeper;
use crate::report::{ExactAmount, Turn};
use serde::{Deserialize, Serialize};

/// One time in so many, the plant picks among all its moves, and not only those without a fault.
const FAULT_ODDS: usize = 5;

/// How a simulated play ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum End {
    /// The recipe is final, and has no task left.
    Finished,
    /// The recipe is not final, and none of its tasks is possible.
    Stuck,
    /// The customer could go on.
    Cut,
}

/// The turns of a random play, one at a time. It is endless if the recipe is, so [`take`](Iterator::take) some.
#[derive(Clone, Debug)]
pub struct Simulation<'a> {
    table: &'a Table,
    state: u32,
    names: Names,
    keeper: Timekeeper,
    random: SplitMix,
}

impl Controller {
    /// Plays against a customer and a plant that choose at random, and goes on as long as the recipe allows.
    /// A seed gives the same play on every platform.
    pub fn simulate(&self, seed: u64) -> Simulation<'_> {
        let (names, keeper) = Default::default();
        Simulation { table: &self.table, state: 0, names, keeper, random: SplitMix(seed) }
    }
}

impl Simulation<'_> {
    /// How the play ends if it stops after the turns taken so far.
    pub fn end(&self) -> End {
        let state = &self.table.states[self.state as usize];
        match (state.moves.is_empty(), state.is_final) {
            (false, _) => End::Cut,
            (true, true) => End::Finished,
            (true, false) => End::Stuck,
        }
    }

    /// The latest end of a step so far, if plays have schedules.
    pub fn time(&self) -> Option<ExactAmount> {
        self.keeper.time(self.table)
    }

    /// Makes the customer's or the plant's next choice.
    pub(super) fn next_move(&mut self) -> Option<(Move, Permutation)> {
        let state = &self.table.states[self.state as usize];
        let mut moves = state.moves.clone();
        // Otherwise the faults would all be used up at their first chance.
        if state.awaits.is_some() && self.random.below(FAULT_ODDS) > 0 {
            moves.retain(|&stored| self.table.faults_in(stored) == 0);
            moves.extend(state.moves.first().filter(|_| moves.is_empty()));
        }
        let stored = *moves.get(self.random.below(moves.len()))?;
        self.state = stored.next;
        Some((stored, Orbit::of(self.table, state, stored).variant(|radix| self.random.below(radix))))
    }

    fn next_part(&mut self) -> Option<(Move, Turn)> {
        let (stored, permutation) = self.next_move()?;
        let mut scene = Scene::new(self.table, &self.names, stored).permuted(permutation);
        let turn = Turn { schedule: self.keeper.schedule(self.table, stored), ..scene.turn() };
        self.names = scene.after();
        Some((stored, turn))
    }
}

impl Iterator for Simulation<'_> {
    type Item = Turn;

    fn next(&mut self) -> Option<Turn> {
        let mut turn = self.next_part()?.1;
        while self.table.states[self.state as usize].awaits.is_some() {
            let (stored, part) = self.next_part()?;
            self.table.go_on(&mut turn, stored, part);
        }
        Some(turn)
    }
}

/// The SplitMix64 generator. Seeds are promised to keep their plays, so no library's choice may change it.
#[derive(Clone, Debug)]
struct SplitMix(u64);

impl SplitMix {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut bits = self.0;
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        bits ^= bits >> 31;
        ((u128::from(bits) * bound as u128) >> 64) as usize
    }
}
