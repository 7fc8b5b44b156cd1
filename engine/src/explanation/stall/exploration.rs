//! A bounded breadth-first search of the facility's turn, for the play that gets furthest.

use crate::meter::Halting;
use crate::semantics::{Listed, Move, Rules, Scope, Seeds, State, StepId, Which};

const WORK: u64 = 500_000;
const WORK_PER_STATE: u64 = WORK / 20;
const MOST_STEPS_PER_STATE: usize = 400;
/// Past this many states, only steps that change what remains of the mapping are followed, so that a loop
/// in it does not use up all the room.
const MANY_STATES: usize = 400;
const MOST_STATES: usize = 2 * MANY_STATES;

/// Some of the states of one turn, each once, the nearest first.
pub struct Exploration<'a> {
    rules: &'a Rules,
    entry: State,
    reached: Vec<Reached>,
}

struct Reached {
    by: Move,
    /// The place of the state before, which only the entry lacks.
    from: Option<usize>,
}

impl<'a> Exploration<'a> {
    pub fn of_turn(rules: &'a Rules, entry: State) -> Halting<Self> {
        let meter = &rules.world.meter;
        let deadline = meter.work() + WORK;
        let start = Reached { by: Move { step: StepId::EMPTY, next: entry }, from: None };
        let mut search = Self { rules, entry, reached: vec![start] };
        let mut at = 0;
        while at < search.reached.len() && meter.work() < deadline {
            search.expand(at)?;
            at += 1;
        }
        Ok(search)
    }

    fn expand(&mut self, at: usize) -> Halting<()> {
        let state = self.reached[at].by.next;
        for taken in self.steps(&state)?.into_iter().take(MOST_STEPS_PER_STATE) {
            let room = if taken.next.pending() == state.pending() { MANY_STATES } else { MOST_STATES };
            if self.reached.len() < room && self.states().all(|other| other != taken.next) {
                self.reached.push(Reached { by: taken, from: Some(at) });
            }
        }
        Ok(())
    }

    /// Every step, or where there are too many to list, those of one action and the partners that it needs.
    fn steps(&self, state: &State) -> Halting<Vec<Move>> {
        let mut moves = Vec::new();
        let every = Which::Steps(Scope { work: Some(WORK_PER_STATE), ..Scope::GAME });
        match self.rules.successors(state, every, &mut moves)? {
            Listed::All => Ok(moves),
            Listed::Some => self.rules.moves(state, Which::Narrow(Seeds::Offered(&[]))),
        }
    }

    pub fn states(&self) -> impl Iterator<Item = State> {
        self.reached.iter().map(|reached| reached.by.next)
    }

    /// The steps to the first state with the fewest steps of the mapping left. Among equals, one in which
    /// the mapping has moved on is preferred.
    pub fn furthest_path(&self) -> Vec<Move> {
        let furthest = self.reached.iter().min_by_key(|reached| {
            let left = reached.by.next.mapping();
            (self.rules.world.least_steps(left), left == self.entry.mapping())
        });
        let back = std::iter::successors(furthest, |reached| reached.from.map(|at| &self.reached[at]));
        let mut path: Vec<_> =
            back.filter(|reached| reached.from.is_some()).map(|reached| reached.by).collect();
        path.reverse();
        path
    }
}
