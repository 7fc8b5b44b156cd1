//! The explored part of the abstract arena, as flat arrays.
//!
//! A closed state has an edge for every move, up to symmetry. Any other has only some, or none, so
//! nothing may be concluded from the edges that it lacks.

use super::{StateId, States};
use crate::ids::{IdVec, ids};
use crate::meter::{Halt, Halting};
use crate::semantics::{
    Chooser, Listed, Move, Phase, Release, RemainderId, RenamingId, Requests, Rules, Scope, Seeds, State,
    StepId, Which,
};
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::rc::Rc;

/// An edge, the slack of its array, and its entry in a `Reverse`.
const BYTES_PER_EDGE: usize = 32;

ids! {
    /// A state's edges have consecutive ids.
    pub EdgeId;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub to: StateId,
    /// Its tasks or actions. A hand-back has none.
    pub step: StepId,
    /// Takes the objects as the edge's source and step know them to those of `to`.
    pub renaming: RenamingId,
}

/// What is known of a stored state.
#[derive(Clone)]
pub struct Node {
    edges: Range<EdgeId>,
    pub visited: bool,
    /// Whether its edges are all its moves.
    pub closed: bool,
    /// These two are known for visited states in the recipe's turn.
    pub breached: bool,
    pub is_final: bool,
}

impl Node {
    const UNVISITED: Self = Self {
        edges: EdgeId::FIRST..EdgeId::FIRST,
        visited: false,
        closed: false,
        breached: false,
        is_final: false,
    };
}

/// Which moves get an edge.
#[derive(Clone, Copy)]
enum Extent {
    /// Every move, each together with all that the plant makes of it.
    Whole,
    /// Every move, and the plant's are moves of their own.
    Unfolded,
    /// All but those that cannot matter to the game: the steps beyond a scope, and moves after a breach.
    Game(Scope),
}

pub struct Graph {
    pub rules: Rc<Rules>,
    pub states: States,
    nodes: IdVec<StateId, Node>,
    edges: IdVec<EdgeId, Edge>,
    /// For each state with `dispatch`, over the places of its edges.
    releases: FxHashMap<StateId, Release>,
    extent: Extent,
    /// If set, a state whose moves take more work than this to list gets only its narrow ones.
    /// Otherwise one with more moves than the meter could ever allow gets none.
    pub work_per_state: Option<u64>,
    /// Every state before this one has been visited.
    cursor: StateId,
    /// Why some visited state is not closed.
    pub cut: Option<Halt>,
}

impl Graph {
    /// The arena as the language defines it.
    pub fn whole(rules: Rc<Rules>) -> Self {
        let states = States::default();
        Self {
            rules,
            states,
            nodes: IdVec::new(),
            edges: IdVec::new(),
            releases: FxHashMap::default(),
            extent: Extent::Whole,
            work_per_state: None,
            cursor: StateId::FIRST,
            cut: None,
        }
    }

    /// The same, with a state wherever the plant chooses. Only so does it show who wins against the plant.
    pub fn unfolded(rules: Rc<Rules>) -> Self {
        Self { extent: Extent::Unfolded, ..Self::whole(rules) }
    }

    /// The explored part of a whole arena, unfolded. Its states keep their ids, and the plant's come after them.
    pub fn unfold(&self) -> Halting<Self> {
        let mut unfolded = Self::unfolded(self.rules.clone());
        for id in self.ids() {
            unfolded.insert(&self.states.get(id))?;
        }
        let mut id = StateId::FIRST;
        while unfolded.contains(id) {
            if unfolded.states.get(id).is_plants() || (self.contains(id) && self.node(id).closed) {
                unfolded.visit(id, u64::MAX)?;
            }
            id = id.next();
        }
        Ok(unfolded)
    }

    /// A smaller arena with the same winners and the same least costs.
    pub fn for_game(rules: Rc<Rules>) -> Self {
        Self::within(rules, Scope::GAME)
    }

    /// The arena without the steps beyond a scope.
    pub fn within(rules: Rc<Rules>, scope: Scope) -> Self {
        Self { extent: Extent::Game(scope), ..Self::whole(rules) }
    }

    /// Changes the scope for the states that are still to be visited.
    pub fn go_on_within(&mut self, scope: Scope) {
        self.extent = Extent::Game(scope);
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = StateId> + ExactSizeIterator + Clone + use<> {
        StateId::each(StateId::FIRST..self.nodes.next_key())
    }

    pub fn contains(&self, id: StateId) -> bool {
        id < self.nodes.next_key()
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub fn node(&self, id: StateId) -> &Node {
        &self.nodes[id]
    }

    pub fn edges(&self, id: StateId) -> &[Edge] {
        &self.edges[self.node(id).edges.clone()].raw
    }

    pub(super) fn release(&self, id: StateId) -> Option<&Release> {
        self.releases.get(&id)
    }

    pub fn edge_ids(&self, id: StateId) -> impl DoubleEndedIterator<Item = EdgeId> {
        EdgeId::each(self.node(id).edges.clone())
    }

    pub fn edge(&self, id: EdgeId) -> &Edge {
        &self.edges[id]
    }

    /// `None` for a hand-back.
    pub fn step(&self, edge: &Edge) -> Option<StepId> {
        let hands_back = edge.step.is_empty() && self.is_recipe_turn(edge.to);
        (!hands_back).then_some(edge.step)
    }

    pub fn is_recipe_turn(&self, id: StateId) -> bool {
        self.states.get(id).is_recipe_turn()
    }

    pub fn chooser(&self, id: StateId) -> Chooser {
        self.states.get(id).chooser()
    }

    /// Whether an edge from a state is no fault or event.
    pub fn is_calm(&self, from: StateId, edge: &Edge) -> bool {
        self.states.get(from).stays_calm_in(&self.states.get(edge.to))
    }

    /// Whether there is nothing left to visit.
    pub fn is_exhausted(&self) -> bool {
        !self.nodes.is_empty() && !self.contains(self.cursor)
    }

    pub fn is_complete(&self) -> bool {
        self.is_exhausted() && self.cut.is_none()
    }

    pub fn insert(&mut self, state: &State) -> Halting<(StateId, RenamingId)> {
        let stored = self.states.intern(&self.rules.world, state)?;
        self.nodes.resize(self.states.len(), Node::UNVISITED);
        Ok(stored)
    }

    /// Visits states breadth first from the first, until there are none left or `work` is spent.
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
            self.cursor = self.cursor.next();
        }
        Ok(())
    }

    /// Lists a state's edges, unless the meter's work passes `deadline` first. Says whether it has.
    pub fn visit(&mut self, id: StateId, deadline: u64) -> Halting<bool> {
        if self.node(id).visited {
            return Ok(true);
        }
        let state = self.states.get(id);
        let mut node = Node { visited: true, closed: true, ..Node::UNVISITED };
        let (mut moves, mut release) = match state.phase {
            Phase::React(_) | Phase::Await(_) => (self.rules.distinct_requests(&state)?.moves, None),
            Phase::Request => {
                self.customer_moves(&state, &mut node).map(|requests| (requests.moves, requests.release))?
            }
            Phase::Act(pending) => match self.controller_moves(&state, pending, deadline, &mut node)? {
                Some(moves) => (moves, None),
                None => return Ok(false),
            },
        };
        if matches!(self.extent, Extent::Whole) && moves.iter().any(|taken| taken.next.is_plants()) {
            (moves, release) = (self.rules.as_wholes(moves)?, None);
        }
        let left_out = self.add_edges(&moves, &mut node)?;
        if let Some(mut release) = release {
            let place = |request| left_out.binary_search(&request).err().map(|before| request - before);
            release.restrict(&(0..moves.len()).map(place).collect::<Vec<_>>());
            self.rules.world.meter.allocate(64 + 100 * moves.len());
            self.releases.insert(id, release);
        }
        self.nodes[id] = node;
        Ok(true)
    }

    /// Has a state count as lost, without a look at its moves.
    pub fn give_up(&mut self, id: StateId) {
        self.releases.remove(&id);
        self.nodes[id] = Node { visited: true, closed: true, breached: true, ..Node::UNVISITED };
    }

    fn customer_moves(&self, state: &State, node: &mut Node) -> Halting<Requests> {
        node.breached = self.rules.breach(state)?.is_some();
        node.is_final = self.rules.is_final(state, state.recipe)?;
        if node.breached && matches!(self.extent, Extent::Game(_)) {
            return Ok(Requests::default());
        }
        self.rules.distinct_requests(state)
    }

    /// `None` if the deadline came first, and a later one may leave enough.
    fn controller_moves(
        &mut self,
        state: &State,
        pending: RemainderId,
        deadline: u64,
        node: &mut Node,
    ) -> Halting<Option<Vec<Move>>> {
        let (rules, meter) = (&*self.rules, &self.rules.world.meter);
        let mut moves = Vec::new();
        // The hand-back stays even if the steps prove too many to list.
        if rules.may_hand_back(state)? {
            moves.push(Move { step: StepId::EMPTY, next: state.handed_back() });
        }
        let hand_backs = moves.len();
        let work = self.work_per_state.unwrap_or(deadline.saturating_sub(meter.work()));
        let scope = match self.extent {
            Extent::Whole | Extent::Unfolded => Scope::ALL,
            Extent::Game(scope) => scope,
        };
        let steps = Which::Steps(Scope { work: Some(work), ..scope });
        if rules.successors(state, steps, &mut moves)? == Listed::Some {
            moves.truncate(hand_backs);
            if self.work_per_state.is_some() {
                rules.successors(state, Which::Narrow(Seeds::Offered(&[])), &mut moves)?;
            } else if work < meter.work_allowed() {
                return Ok(None);
            }
            node.closed = false;
            self.cut = self.cut.or(Some(Halt::Work));
        }
        if rules.offers(pending).len() > 1 || !node.closed {
            drop_repeats(&mut moves);
        }
        Ok(Some(moves))
    }

    /// A move to a state with too many live objects is left out, and its source is then not closed.
    /// Returns the places of those.
    fn add_edges(&mut self, moves: &[Move], node: &mut Node) -> Halting<Vec<usize>> {
        let mut left_out = Vec::new();
        let first = self.edges.next_key();
        for (place, &Move { step, next }) in moves.iter().enumerate() {
            match self.insert(&next) {
                Ok((to, renaming)) => self.edges.push(Edge { to, step, renaming }),
                Err(Halt::Objects) => {
                    (node.closed, self.cut) = (false, Some(Halt::Objects));
                    left_out.push(place);
                }
                Err(halt) => {
                    self.edges.truncate(first.index());
                    return Err(halt);
                }
            }
        }
        self.rules.world.meter.allocate(BYTES_PER_EDGE * (self.edges.len() - first.index()));
        node.edges = first..self.edges.next_key();
        Ok(left_out)
    }
}

fn drop_repeats(moves: &mut Vec<Move>) {
    let mut seen = rustc_hash::FxHashSet::with_capacity_and_hasher(moves.len(), Default::default());
    moves.retain(|taken| seen.insert((taken.step, taken.next.facility, taken.next.phase)));
}
