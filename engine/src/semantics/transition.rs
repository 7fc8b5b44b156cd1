//! The transition relation of the game. Every solver, the explanations and the page get a state's
//! successors from here, so they all play the same game.

use super::{Eval, Move, ObjectSetId, Phase, Rules, Seeds, State, StepId, Theory};
use crate::meter::Halting;

/// Which of a state's moves are wanted. A choice that makes no sense in a phase means all of them.
#[derive(Clone, Copy)]
pub enum Which<'a> {
    /// Every move, the hand-back first.
    All(Scope),
    /// Every move but the hand-back.
    Steps(Scope),
    /// A few steps, each of one action and the partners that it needs.
    Narrow(Seeds<'a>),
    /// Each way to take exactly this step.
    Only(StepId),
    /// A step found in a state with the same programs, and known to be possible here too.
    Again(&'a Move),
}

/// How far to go in listing joint steps, of which there are exponentially many.
#[derive(Clone, Copy)]
pub struct Scope {
    pub inert: Inert,
    /// How many resources may act without being made to.
    pub width: Option<usize>,
    /// After how much work to give up.
    pub work: Option<u64>,
}

/// What to do with actions that make no difference to where a step leads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Inert {
    Kept,
    Skipped,
}

impl Scope {
    pub const ALL: Self = Self { inert: Inert::Kept, width: None, work: None };
    /// Enough to find who wins, and at what price.
    pub const GAME: Self = Self { inert: Inert::Skipped, ..Self::ALL };
}

/// Whether a list has everything that was asked for. Only a whole one can prove that there is no more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listed {
    All,
    Some,
}

impl std::ops::BitAndAssign for Listed {
    fn bitand_assign(&mut self, other: Self) {
        if other == Self::Some {
            *self = other;
        }
    }
}

impl Rules {
    /// Appends moves from a state.
    pub fn successors(&self, state: &State, which: Which, moves: &mut Vec<Move>) -> Halting<Listed> {
        let mut listed = Listed::All;
        match (state.phase, which) {
            (Phase::Request, _) => moves.extend(self.requests(state, &[])?.moves),

            (Phase::Act(pending), Which::All(scope)) => {
                if self.is_final(state, pending)? {
                    moves.push(Move { step: StepId::EMPTY, next: state.handed_back() });
                }
                listed = self.joint_steps(state, pending, scope, moves);
            }
            (Phase::Act(pending), Which::Steps(scope)) => {
                listed = self.joint_steps(state, pending, scope, moves)
            }
            (Phase::Act(pending), Which::Narrow(seeds)) => {
                self.narrow_steps(state, pending, seeds, moves)?;
                listed = Listed::Some;
            }
            (Phase::Act(pending), Which::Only(step)) => self.exact_steps(state, pending, step, moves),
            (Phase::Act(_), Which::Again(taken)) => {
                let facts = Eval::for_step(self, state, taken.step).progress(Theory::Facility, state.facts);
                let State { facility, phase, .. } = taken.next;
                moves.push(Move { step: taken.step, next: State { facts, facility, phase, ..*state } });
            }
        }
        self.world.meter.check().map(|()| listed)
    }

    /// `successors`, as a list of their own.
    pub fn moves(&self, state: &State, which: Which) -> Halting<Vec<Move>> {
        let mut moves = Vec::new();
        self.successors(state, which, &mut moves).map(|_| moves)
    }

    /// `Which::Again` for a whole reply that mentions `objects`, with each step's Poss checked: the state
    /// that it hands back in. The states on the way are not stored, which is what makes reuse cheap.
    pub fn replay(&self, entry: &State, moves: &[Move], objects: ObjectSetId) -> Halting<Option<State>> {
        let world = &*self.world;
        let live = world.objects(world.unite(world.live(entry), objects));
        let (mut facts, mut after) = (world.facts(entry.facts).to_vec(), Vec::new());
        for taken in moves {
            let mut eval = Eval::over(self, &facts, &[], live);
            eval.set_step(world.calls(taken.step));
            if !eval.poss(Theory::Facility) {
                return world.meter.check().map(|()| None);
            }
            eval.progress_into(Theory::Facility, &mut after);
            drop(eval);
            std::mem::swap(&mut facts, &mut after);
        }
        let facts = world.store.fact_sets.intern(&facts, &world.meter);
        let facility = entry.after(moves).facility;
        world.meter.check().map(|()| Some(State { facts, facility, ..entry.handed_back() }))
    }
}
