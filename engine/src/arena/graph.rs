//! The explored part of the arena, as flat arrays.

use super::{StateId, States};
use crate::meter::{Halt, Halting};
use crate::semantics::{Id, Move, Rules, Scope, Seeds, State, StepId};
use std::ops::Range;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub to: StateId,
    step: StepId,
    /// Takes the objects as the edge's source and step know them to those of `to`.
    pub renaming: Id,
}

impl Edge {
    const HAND_BACK: StepId = StepId::MAX;

    /// `None` for a hand-back.
    pub fn step(&self) -> Option<StepId> {
        (self.step != Self::HAND_BACK).then_some(self.step)
    }
}

#[derive(Clone, Default)]
pub struct Node {
    edges: Range<u32>,
    pub visited: bool,
    /// Whether its edges are all its moves.
    pub closed: bool,
    /// These two are known for visited states in the recipe's turn.
    pub breached: bool,
    pub is_final: bool,
}

pub struct Graph {
    pub rules: Rc<Rules>,
    pub states: States,
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    /// Whether to leave out what cannot matter to the game: inert actions, and moves after a breach.
    for_game: bool,
    /// If set, a state whose moves take more work than this to list gets only its narrow ones.
    /// Otherwise one with more moves than the meter could ever allow gets none.
    pub work_per_state: Option<u64>,
    /// Every state before this one has been visited.
    cursor: StateId,
    /// Why some visited state is not closed.
    pub cut: Option<Halt>,
}

/// Each state's incoming edges, as their sources and their indices among all edges.
pub struct Reverse {
    starts: Vec<u32>,
    sources: Vec<(StateId, u32)>,
}

impl Reverse {
    pub fn into(&self, id: StateId) -> &[(StateId, u32)] {
        &self.sources[self.starts[id as usize] as usize..self.starts[id as usize + 1] as usize]
    }
}

impl Graph {
    /// The arena as the language defines it.
    pub fn whole(rules: Rc<Rules>) -> Self {
        let states = States::default();
        Self {
            rules,
            states,
            nodes: Vec::new(),
            edges: Vec::new(),
            for_game: false,
            work_per_state: None,
            cursor: 0,
            cut: None,
        }
    }

    /// A smaller arena with the same winners and the same optima.
    pub fn for_game(rules: Rc<Rules>) -> Self {
        Self { for_game: true, ..Self::whole(rules) }
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn ids(&self) -> Range<StateId> {
        0..self.len() as StateId
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub fn node(&self, id: StateId) -> &Node {
        &self.nodes[id as usize]
    }

    pub fn edges(&self, id: StateId) -> &[Edge] {
        let range = &self.node(id).edges;
        &self.edges[range.start as usize..range.end as usize]
    }

    pub fn edge(&self, index: u32) -> &Edge {
        &self.edges[index as usize]
    }

    pub fn is_recipe_turn(&self, id: StateId) -> bool {
        self.states.get(id).pending.is_none()
    }

    /// Whether there is nothing left to visit.
    pub fn is_exhausted(&self) -> bool {
        self.cursor > 0 && self.cursor as usize == self.len()
    }

    pub fn is_complete(&self) -> bool {
        self.is_exhausted() && self.cut.is_none()
    }

    pub fn insert(&mut self, state: &State) -> Halting<(StateId, Id)> {
        let stored = self.states.intern(&self.rules.world, state)?;
        self.nodes.resize(self.states.len(), Node::default());
        Ok(stored)
    }

    /// Visits states breadth first from state 0, until there are none left or `work` is spent.
    pub fn explore(&mut self, work: u64) -> Halting<()> {
        self.explore_while(work, |_| true)
    }

    pub fn explore_while(&mut self, work: u64, go_on: impl Fn(&Self) -> bool) -> Halting<()> {
        let rules = self.rules.clone();
        let deadline = rules.world.meter.work().saturating_add(work);
        if self.nodes.is_empty() {
            self.insert(&rules.project(&rules.world.start()))?;
        }
        while !self.is_exhausted()
            && rules.world.meter.work() < deadline
            && go_on(self)
            && self.visit(self.cursor, deadline)?
        {
            self.cursor += 1;
        }
        Ok(())
    }

    /// Lists a state's edges, unless the meter's work passes `deadline` first.
    pub fn visit(&mut self, id: StateId, deadline: u64) -> Halting<bool> {
        if self.node(id).visited {
            return Ok(true);
        }
        let rules = self.rules.clone();
        let state = self.states.get(id);
        let mut node = Node { visited: true, closed: true, ..Node::default() };
        let mut moves = Vec::new();
        if state.pending.is_none() {
            node.breached = rules.breach(&state)?.is_some();
            node.is_final = rules.is_final(&state, state.recipe)?;
            if !(node.breached && self.for_game) {
                moves = rules.distinct_requests(&state)?;
            }
        } else {
            if rules.may_hand_back(&state)? {
                moves.push(Move { step: Edge::HAND_BACK, next: state.handed_back() });
            }
            let hand_backs = moves.len();
            let meter = &rules.world.meter;
            let slice = self.work_per_state.unwrap_or(deadline.saturating_sub(meter.work()));
            let deadline = meter.work().saturating_add(slice);
            if !rules.steps(
                &state,
                Scope { skip_inert: self.for_game, deadline, ..Scope::ALL },
                &mut moves,
            )? {
                if self.work_per_state.is_none() && slice < meter.work_allowed() {
                    return Ok(false);
                }
                moves.truncate(hand_backs);
                if self.work_per_state.is_some() {
                    rules.narrow_steps(&state, Seeds::Offered(&[]), &mut moves)?;
                }
                node.closed = false;
                self.cut = self.cut.or(Some(Halt::Work));
            }
            if rules.offers(state.pending.unwrap_or_default()).len() > 1 || !node.closed {
                drop_repeats(&mut moves);
            }
        }
        let start = self.edges.len();
        for Move { step, next } in moves {
            match self.insert(&next) {
                Ok((to, renaming)) => self.edges.push(Edge { to, step, renaming }),
                Err(Halt::Objects) => (node.closed, self.cut) = (false, Some(Halt::Objects)),
                Err(halt) => {
                    self.edges.truncate(start);
                    return Err(halt);
                }
            }
        }
        // The edge, the slack of its array, and its entry in a `Reverse`.
        rules.world.meter.allocate(32 * (self.edges.len() - start));
        node.edges = start as u32..self.edges.len() as u32;
        self.nodes[id as usize] = node;
        Ok(true)
    }

    pub fn reverse(&self) -> Reverse {
        let mut starts = vec![0u32; self.len() + 1];
        self.edges.iter().for_each(|edge| starts[edge.to as usize] += 1);
        for id in 0..self.len() {
            starts[id + 1] += starts[id];
        }
        let mut sources = vec![(0, 0); self.edges.len()];
        for id in self.ids().rev() {
            for index in self.node(id).edges.clone().rev() {
                let start = &mut starts[self.edge(index).to as usize];
                *start -= 1;
                sources[*start as usize] = (id, index);
            }
        }
        Reverse { starts, sources }
    }

    /// The edges of a shortest path from state 0 to a state that is wanted.
    pub fn path_to(&self, wanted: impl Fn(StateId) -> bool) -> Option<Vec<Edge>> {
        let mut came_by = vec![None; self.len()];
        let mut queue: std::collections::VecDeque<_> = self.ids().take(1).collect();
        while let Some(mut id) = queue.pop_front() {
            if wanted(id) {
                let mut path = Vec::new();
                while let Some((from, edge)) = came_by[id as usize] {
                    path.push(edge);
                    id = from;
                }
                path.reverse();
                return Some(path);
            }
            for edge in self.edges(id) {
                if edge.to != 0 && came_by[edge.to as usize].is_none() {
                    came_by[edge.to as usize] = Some((id, *edge));
                    queue.push_back(edge.to);
                }
            }
        }
        None
    }
}

fn drop_repeats(moves: &mut Vec<Move>) {
    let mut seen = rustc_hash::FxHashSet::with_capacity_and_hasher(moves.len(), Default::default());
    moves.retain(|taken| seen.insert((taken.step, taken.next.team, taken.next.pending)));
}
