//! A play that the solver has chosen, on the controller's table.

use super::Controller;
use super::names::{Names, Scene};
use super::table::Move;
use super::timekeeper::{Timed, Timekeeper, schedule};
use crate::report::{Amount, Digits, Play, Turn};

/// One move of the customer's or the plant's.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Way {
    /// The index of a move of the state.
    pub choice: usize,
    /// Which of the recipe's ways leads to that request.
    pub passage: usize,
}

impl Controller {
    /// The move and the passage of each way, from the start.
    pub(super) fn moves(&self, ways: &[Way]) -> impl Iterator<Item = (Move, usize)> {
        ways.iter().scan(0, |state, way| {
            let taken = *self.table.states[*state as usize].moves.get(way.choice)?;
            *state = taken.next;
            Some((taken, way.passage))
        })
    }

    /// Shows `visit` each part of a turn with its move, its names and its steps' times.
    pub(super) fn walk(
        &self,
        moves: impl Iterator<Item = (Move, usize)>,
        mut visit: impl FnMut(Turn, Move, &Scene, Vec<Timed>),
    ) -> Timekeeper {
        let (mut names, mut keeper) = (Names::default(), Timekeeper::default());
        for (taken, passage) in moves {
            let mut scene = Scene::new(&self.table, &names, taken);
            let steps = keeper.pass(&self.table, taken, passage);
            let turn = Turn { schedule: steps.as_deref().map(schedule), ..scene.turn() };
            visit(turn, taken, &scene, steps.unwrap_or_default());
            names = scene.after();
        }
        keeper
    }

    pub(crate) fn play(&self, ways: &[Way], repeats_from: Option<usize>) -> Play {
        let mut turns = Vec::new();
        let keeper = self.walk(self.moves(ways), |part, taken, _, _| match turns.last_mut() {
            Some(turn) if self.table.is_plants(taken) => self.table.go_on(turn, taken, part),
            _ => turns.push(part),
        });
        let time = keeper.time(&self.table);
        let (time, exact_time) = (time.map(Amount::from), Digits::of(time));
        Play { turns, ends_mid_task: false, repeats_from, time, exact_time }
    }
}
