//! A facility's strategy: for each recipe-turn state that it reaches, a reply to each request.

use crate::arena::Route;
use crate::meter::Halting;
use crate::semantics::{Eval, Id, Move, Rules, State, StepId, World};
use std::collections::VecDeque;
use std::rc::Rc;

/// The steps of one turn, with the states that they led through where they were first found.
pub struct Reply {
    pub entry: State,
    pub moves: Vec<Move>,
    pub cost: u128,
    /// The set of the unnamed objects in its steps.
    pub objects: Id,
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
}

#[derive(Clone, Copy)]
pub struct Choice {
    pub request: StepId,
    pub reply: u32,
    /// Takes the objects after the reply to those of the next state.
    pub renaming: Id,
    pub next: u32,
}

/// Node 0 is the first state. A node's choices are in the order of `Rules::distinct_requests`.
#[derive(Clone)]
pub struct Strategy {
    pub states: Vec<State>,
    pub is_final: Vec<bool>,
    starts: Vec<u32>,
    choices: Vec<Choice>,
    pub replies: Vec<Rc<Reply>>,
}

/// A node, and the index of one of its choices.
pub type Turn = (u32, usize);

impl Strategy {
    pub fn new(replies: Vec<Rc<Reply>>) -> Self {
        Self { states: Vec::new(), is_final: Vec::new(), starts: vec![0], choices: Vec::new(), replies }
    }

    pub fn push(&mut self, state: State, is_final: bool, choices: impl Iterator<Item = Choice>) {
        self.states.push(state);
        self.is_final.push(is_final);
        self.choices.extend(choices);
        self.starts.push(self.choices.len() as u32);
    }

    pub fn len(&self) -> usize {
        self.states.len()
    }

    pub fn nodes(&self) -> std::ops::Range<u32> {
        0..self.len() as u32
    }

    pub fn all_choices(&self) -> &[Choice] {
        &self.choices
    }

    pub fn choices(&self, node: u32) -> &[Choice] {
        &self.choices[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }

    pub fn reply(&self, choice: &Choice) -> &Reply {
        &self.replies[choice.reply as usize]
    }

    pub fn is_stuck(&self, node: u32) -> bool {
        !self.is_final[node as usize] && self.choices(node).is_empty()
    }

    /// For each node, whether the recipe can still finish from it.
    pub fn finishing(&self) -> Vec<bool> {
        let (order, components) = self.components();
        let mut finishing = self.is_final.clone();
        for members in order.chunk_by(|&one, &other| components[one as usize] == components[other as usize]) {
            let leads_on = |&node: &u32| {
                finishing[node as usize]
                    || self.choices(node).iter().any(|choice| finishing[choice.next as usize])
            };
            let finishes = members.iter().any(leads_on);
            members.iter().for_each(|&node| finishing[node as usize] = finishes);
        }
        finishing
    }

    /// The nodes, by strongly connected component with successors first, and each node's component.
    pub fn components(&self) -> (Vec<u32>, Vec<u32>) {
        const UNSEEN: u32 = u32::MAX;
        let (mut order, mut components) = (Vec::with_capacity(self.len()), vec![UNSEEN; self.len()]);
        // Tarjan's algorithm, with each node's place on the stack as its number.
        let mut lows = vec![UNSEEN; self.len()];
        let mut stack = Vec::new();
        let mut calls: Vec<(u32, usize, u32)> = Vec::new();
        let mut entering = self.nodes().next();
        loop {
            if let Some(node) = entering.take() {
                lows[node as usize] = stack.len() as u32;
                calls.push((node, 0, stack.len() as u32));
                stack.push(node);
            }
            let Some((node, at, place)) = calls.last_mut() else { return (order, components) };
            match self.choices(*node).get(*at).map(|choice| choice.next as usize) {
                Some(next) if lows[next] == UNSEEN => entering = Some(next as u32),
                Some(next) => {
                    if components[next] == UNSEEN {
                        lows[*node as usize] = lows[*node as usize].min(lows[next]);
                    }
                    *at += 1;
                }
                None => {
                    if lows[*node as usize] == *place {
                        for member in stack.drain(*place as usize..) {
                            components[member as usize] = *node;
                            order.push(member);
                        }
                    }
                    calls.pop();
                }
            }
        }
    }

    /// The fewest turns from a node to one that is wanted, by choices that are allowed, and that node.
    pub fn path(
        &self,
        from: u32,
        allowed: impl Fn(u32, &Choice) -> bool,
        wanted: impl Fn(u32) -> bool,
    ) -> Option<(Vec<Turn>, u32)> {
        let mut came_by: Vec<Option<Turn>> = vec![None; self.len()];
        let mut queue = VecDeque::from([from]);
        while let Some(node) = queue.pop_front() {
            if wanted(node) {
                let mut turns: Vec<_> =
                    std::iter::successors(came_by[node as usize], |turn| came_by[turn.0 as usize]).collect();
                turns.reverse();
                return Some((turns, node));
            }
            for (index, choice) in self.choices(node).iter().enumerate() {
                if choice.next != from && came_by[choice.next as usize].is_none() && allowed(node, choice) {
                    came_by[choice.next as usize] = Some((node, index));
                    queue.push_back(choice.next);
                }
            }
        }
        None
    }

    /// The moves that a node's choices stand for.
    pub fn requests(&self, rules: &Rules, node: u32) -> Halting<Vec<Move>> {
        rules.distinct_requests(&self.states[node as usize])
    }

    pub fn replace_reply(&mut self, (node, index): Turn, reply: Reply) {
        self.choices[self.starts[node as usize] as usize + index].reply = self.replies.len() as u32;
        self.replies.push(Rc::new(reply));
    }

    /// The state after a turn's request, and the reply's moves from there. It may have been found
    /// in a state with other facts.
    pub fn reply_in_place(&self, rules: &Rules, (node, index): Turn) -> Halting<(State, Vec<Move>)> {
        let world = &*rules.world;
        let entry = self.requests(rules, node)?[index].next;
        let mut state = entry;
        let moves = self.reply(&self.choices(node)[index]).moves.iter().map(|taken| {
            let mut eval = Eval::new(rules, &state);
            eval.admit(world.objects_in_calls(world.calls(taken.step)));
            eval.step.extend_from_slice(world.calls(taken.step));
            let facts = eval.progress(false, state.facts);
            state = State { facts, team: taken.next.team, pending: taken.next.pending, ..state };
            Move { step: taken.step, next: state }
        });
        let moves = moves.collect();
        world.meter.check().map(|()| (entry, moves))
    }

    /// Appends a turn to a play that has come to its node.
    pub fn play_turn(&self, rules: &Rules, turn: Turn, route: &mut Route) -> Halting<()> {
        let choice = &self.choices(turn.0)[turn.1];
        let (entry, moves) = self.reply_in_place(rules, turn)?;
        route.take(self.states[turn.0 as usize], &Move { step: choice.request, next: entry });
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
