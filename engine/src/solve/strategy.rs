//! A facility's strategy, as a finite graph.
//!
//! A point is a state in which an opponent moves. A choice is one of its moves, with the run of steps
//! that answers it up to the next point. An answer that an opponent can interrupt is thus several
//! choices, through points of that opponent's, and has an exit for each way that it can go.

use super::components::Components;
use crate::arena::Route;
use crate::ids::{IdVec, ids};
use crate::meter::Halting;
use crate::semantics::{Eval, Move, ObjectSetId, RenamingId, Rules, State, StepId, Which, World};
use std::cell::OnceCell;
use std::collections::{BTreeSet, VecDeque};
use std::ops::Range;
use std::rc::Rc;

ids! {
    /// A state of a strategy in which an opponent moves. The first is the start.
    pub PointId;
    /// Many choices may share one reply.
    pub ReplyId;
}

/// The steps of one turn, with the states that they led through where they were first found.
pub struct Reply {
    pub entry: State,
    pub moves: Vec<Move>,
    pub cost: u128,
    /// The set of the unnamed objects in its steps.
    pub objects: ObjectSetId,
}

impl Reply {
    pub fn new(world: &World, entry: State, moves: Vec<Move>) -> Self {
        world.meter.allocate(120 + size_of_val(&moves[..]));
        let cost = moves.iter().map(|taken| world.cost(taken.step)).fold(0, u128::saturating_add);
        let objects =
            world.object_set(moves.iter().flat_map(|taken| world.objects_in_calls(world.calls(taken.step))));
        Self { entry, moves, cost, objects }
    }

    /// The state before each step.
    pub fn states(&self) -> impl Iterator<Item = State> {
        self.entry.along(&self.moves)
    }

    pub fn end(&self) -> State {
        self.entry.after(&self.moves)
    }

    /// Its moves from a state in which it is known to work, and whose facts may not be those of `entry`.
    pub fn moves_from(&self, rules: &Rules, start: State) -> Halting<Vec<Move>> {
        let mut moves = Vec::with_capacity(self.moves.len());
        for taken in &self.moves {
            rules.successors(&start.after(&moves), Which::Again(taken), &mut moves)?;
        }
        Ok(moves)
    }
}

#[derive(Clone, Copy)]
pub struct Choice {
    pub request: StepId,
    /// Where the request stands among `Rules::distinct_requests`.
    pub place: u32,
    pub reply: ReplyId,
    /// Takes the objects after the reply to those of the next state.
    pub renaming: RenamingId,
    pub next: PointId,
}

/// A point's choices are the requests that the controller leaves there, in the order of their places.
#[derive(Clone, Default)]
pub struct Strategy {
    pub states: IdVec<PointId, State>,
    /// Whether the recipe may end there.
    pub is_final: IdVec<PointId, bool>,
    /// Each point's part of `choices`.
    spans: IdVec<PointId, Range<usize>>,
    choices: Vec<Choice>,
    pub replies: IdVec<ReplyId, Rc<Reply>>,
    /// They depend only on where choices lead, so they outlast a change of replies.
    components: OnceCell<Components>,
}

/// A point, and the index of one of its choices.
pub type Turn = (PointId, usize);

impl Strategy {
    pub fn new(replies: IdVec<ReplyId, Rc<Reply>>) -> Self {
        Self { replies, ..Self::default() }
    }

    pub fn push(&mut self, state: State, is_final: bool, choices: impl Iterator<Item = Choice>) {
        let start = self.choices.len();
        self.states.push(state);
        self.is_final.push(is_final);
        self.choices.extend(choices);
        self.spans.push(start..self.choices.len());
        self.components.take();
    }

    pub fn len(&self) -> usize {
        self.states.len()
    }

    pub fn points(&self) -> impl DoubleEndedIterator<Item = PointId> + ExactSizeIterator + Clone + use<> {
        PointId::each(PointId::FIRST..self.states.next_key())
    }

    pub fn all_choices(&self) -> &[Choice] {
        &self.choices
    }

    pub fn choices(&self, point: PointId) -> &[Choice] {
        &self.choices[self.spans[point].clone()]
    }

    pub fn reply(&self, choice: &Choice) -> &Reply {
        &self.replies[choice.reply]
    }

    pub fn is_stuck(&self, point: PointId) -> bool {
        !self.is_final[point] && self.choices(point).is_empty()
    }

    pub(super) fn components(&self) -> &Components {
        self.components.get_or_init(|| Components::of(self))
    }

    /// Whether the recipe can still finish from a point, if the customer goes along.
    pub fn can_finish(&self, point: PointId) -> bool {
        self.components().can_finish(point)
    }

    pub fn always_can_finish(&self) -> bool {
        self.points().all(|point| self.can_finish(point))
    }

    /// The replies in use that have a step with a `DoubleUse`, where they were first found.
    pub fn replies_with_double_use(&self, rules: &Rules) -> BTreeSet<ReplyId> {
        let mut is_seen: IdVec<ReplyId, bool> = vec![false; self.replies.len()].into();
        let doubles = |(before, taken): (State, &Move)| {
            rules.world.calls(taken.step).len() > 1
                && Eval::for_step(rules, &before, taken.step).double_use().is_some()
        };
        let used = self
            .choices
            .iter()
            .map(|choice| choice.reply)
            .filter(|&id| !std::mem::replace(&mut is_seen[id], true));
        used.filter(|&id| self.replies[id].states().zip(&self.replies[id].moves).any(doubles)).collect()
    }

    /// Whether a play can make this choice again and again.
    pub fn is_on_a_cycle(&self, point: PointId, choice: &Choice) -> bool {
        self.components().are_together(point, choice.next)
    }

    /// The fewest turns from a point to one that is wanted, by choices that are allowed, and that point.
    pub fn path(
        &self,
        from: PointId,
        allowed: impl Fn(PointId, &Choice) -> bool,
        wanted: impl Fn(PointId) -> bool,
    ) -> Option<(Vec<Turn>, PointId)> {
        let mut came_by: IdVec<PointId, Option<Turn>> = vec![None; self.len()].into();
        let mut queue = VecDeque::from([from]);
        while let Some(point) = queue.pop_front() {
            if wanted(point) {
                let mut turns: Vec<_> =
                    std::iter::successors(came_by[point], |turn| came_by[turn.0]).collect();
                turns.reverse();
                return Some((turns, point));
            }
            for (index, choice) in self.choices(point).iter().enumerate() {
                if choice.next != from && came_by[choice.next].is_none() && allowed(point, choice) {
                    came_by[choice.next] = Some((point, index));
                    queue.push_back(choice.next);
                }
            }
        }
        None
    }

    /// The moves that a point's choices stand for.
    pub fn requests(&self, rules: &Rules, point: PointId) -> Halting<Vec<Move>> {
        let all = rules.distinct_requests(&self.states[point])?.moves;
        Ok(self.choices(point).iter().map(|choice| all[choice.place as usize]).collect())
    }

    pub fn replace_reply(&mut self, (point, index): Turn, reply: Reply) {
        self.choices[self.spans[point].start + index].reply = self.replies.push_and_get_key(Rc::new(reply));
    }

    /// The state after a turn's request, and the reply's moves from there.
    pub fn reply_in_place(&self, rules: &Rules, (point, index): Turn) -> Halting<(State, Vec<Move>)> {
        let entry = self.requests(rules, point)?[index].next;
        Ok((entry, self.reply(&self.choices(point)[index]).moves_from(rules, entry)?))
    }

    /// Appends a turn to a play that has come to its point.
    pub fn play_turn(&self, rules: &Rules, turn: Turn, route: &mut Route) -> Halting<()> {
        let choice = &self.choices(turn.0)[turn.1];
        let (entry, moves) = self.reply_in_place(rules, turn)?;
        route.take(self.states[turn.0], &Move { step: choice.request, next: entry });
        let end = route.take_all(entry, &moves);
        route.hand_back(end, rules.world.renaming(choice.renaming));
        Ok(())
    }

    /// The play of these turns, as far as the meter allows.
    pub fn route(&self, rules: &Rules, turns: &[Turn]) -> Route {
        let mut route = Route::default();
        for &turn in turns {
            if self.play_turn(rules, turn, &mut route).is_err() {
                break;
            }
        }
        route
    }
}
