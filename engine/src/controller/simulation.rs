//! A controller against a random customer.

use super::Controller;
use super::names::{Names, Scene};
use super::symmetry::{Orbit, Permutation};
use super::table::{Move, Table};
use super::timekeeper::Timekeeper;
use crate::report::{ExactAmount, Turn};
use serde::{Deserialize, Serialize};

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
    /// Plays against a customer who chooses at random, and goes on as long as the recipe allows.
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

    /// Makes the customer's next choice.
    pub(super) fn next_move(&mut self) -> Option<(Move, Permutation)> {
        let state = &self.table.states[self.state as usize];
        let stored = *state.moves.get(self.random.below(state.moves.len()))?;
        self.state = stored.next;
        Some((stored, Orbit::of(self.table, state, stored).variant(|radix| self.random.below(radix))))
    }
}

impl Iterator for Simulation<'_> {
    type Item = Turn;

    fn next(&mut self) -> Option<Turn> {
        let (stored, permutation) = self.next_move()?;
        let mut scene = Scene::new(self.table, &self.names, stored).permuted(permutation);
        let turn = Turn { schedule: self.keeper.schedule(self.table, stored), ..scene.turn() };
        self.names = scene.after();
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
