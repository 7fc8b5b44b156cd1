//! Chooses the states and moves that a graph shows. A limit only makes it smaller, which its counts tell.

use super::{ExploredArena, Graph, GraphEdge, GraphRequest, NamedMove, Naming, Transition};
use crate::answer::Answer;
use crate::meter::Halting;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// More of the controller's turns than these, beside the play's, are not read but scrolled past.
const MOST_TURNS: usize = 40;
const MOST_NEIGHBOURS: usize = 16;
const MOST_OVERVIEW_EDGES: usize = 120_000;
const MOST_CHOSEN_IN_OVERVIEW: usize = 5_000;

/// The play that the page shows, which every graph holds and takes its names from.
#[derive(Default)]
pub struct Played {
    pub moves: Vec<Transition>,
    pub naming: Naming,
    /// Whether the winner's moves in it are those of its strategy.
    pub follows_strategy: bool,
}

#[derive(Clone, Default)]
struct Sketch {
    order: Vec<u32>,
    places: FxHashMap<u32, u32>,
    edges: Vec<GraphEdge>,
    /// By the ids of their ends, indices into `edges`. Of several moves between two states, the first stands for all.
    drawn: FxHashMap<(u32, u32), usize>,
}

impl Sketch {
    fn place(&mut self, id: u32) -> u32 {
        *self.places.entry(id).or_insert_with(|| {
            self.order.push(id);
            self.order.len() as u32 - 1
        })
    }

    fn has(&self, id: u32) -> bool {
        self.places.contains_key(&id)
    }

    fn connect(&mut self, from: u32, to: u32) -> &mut GraphEdge {
        let edge = GraphEdge { from: self.place(from), to: self.place(to), ..GraphEdge::default() };
        let index = *self.drawn.entry((from, to)).or_insert(self.edges.len());
        self.edges.extend((index == self.edges.len()).then_some(edge));
        &mut self.edges[index]
    }
}

struct Sketcher<'a> {
    arena: &'a mut ExploredArena,
    answer: &'a Answer,
    naming: &'a mut Naming,
    sketch: Sketch,
}

pub fn sketch(
    arena: &mut ExploredArena,
    answer: &Answer,
    played: &mut Played,
    request: &GraphRequest,
) -> Graph {
    let Played { moves, naming, follows_strategy } = played;
    let mut sketcher = Sketcher { arena, answer, naming, sketch: Sketch::default() };
    match request {
        GraphRequest::Strategy { most, opened } => sketcher
            .add_strategy((moves, *follows_strategy), *most, MOST_TURNS)
            .and_then(|()| sketcher.open(opened))
            .ok(),
        GraphRequest::Overview { most } => sketcher
            .add_strategy((moves, *follows_strategy), MOST_CHOSEN_IN_OVERVIEW.min(*most), usize::MAX)
            .and_then(|()| sketcher.add_all(*most))
            .ok(),
    };
    let Sketcher { arena, sketch, .. } = sketcher;
    arena.rank();
    let node = |&id: &u32| arena.node(answer, id, |to| sketch.drawn.contains_key(&(id, to)));
    let (known_states, known_edges, complete) = arena.extent();
    Graph {
        nodes: sketch.order.iter().map(node).collect(),
        known_edges: known_edges.max(sketch.edges.len()),
        edges: sketch.edges,
        known_states,
        complete,
    }
}

fn label(taken: &NamedMove) -> String {
    let calls = taken.step.iter().flatten().map(ToString::to_string);
    taken.in_words().map_or_else(|| calls.collect::<Vec<_>>().join(", "), str::to_owned)
}

impl Sketcher<'_> {
    /// Adds moves for as long as there is room for their states.
    fn add(&mut self, moves: &[Transition], follows_strategy: bool, most: usize) {
        for taken in moves {
            if !self.sketch.has(taken.from) || self.sketch.order.len() >= most && !self.sketch.has(taken.to) {
                continue;
            }
            let is_winners = self.answer.strategy.is_some()
                || self.answer.refutation.is_some() && self.arena.is_opponents(taken.from);
            let edge = self.sketch.connect(taken.from, taken.to);
            edge.chosen |= follows_strategy && is_winners;
            if edge.taken.is_none() {
                let named = self.naming.follow(taken, &BTreeMap::new());
                (edge.label, edge.taken) = (label(&named), Some(named));
            }
        }
    }

    /// Adds a state's moves, to at most `most` new states, and tells whether those were all.
    fn add_moves(&mut self, id: u32, most: usize) -> Halting<bool> {
        self.arena.visit(id)?;
        let limit = self.sketch.order.len() + most;
        // A state can have thousands of moves to the same few others.
        let moves: Vec<_> = self.arena.moves(id).take(16 * MOST_NEIGHBOURS).collect();
        self.add(&moves, false, limit);
        Ok(self.arena.successors(id).all(|to| self.sketch.drawn.contains_key(&(id, to))))
    }

    fn add_strategy(
        &mut self,
        (play, follows): (&[Transition], bool),
        most: usize,
        turns: usize,
    ) -> Halting<()> {
        self.arena.begin()?;
        self.sketch.place(0);
        self.add(play, follows, most);
        if self.answer.strategy.is_none() {
            return self.add_losing_plays(most);
        }
        self.arena.note_controlled(if follows { play } else { &[] });
        self.add_controller(most, turns)
    }

    /// Breadth first, since a visitor reads from the start.
    fn add_controller(&mut self, most: usize, mut turns_left: usize) -> Halting<()> {
        let (mut queue, mut at) = (vec![0], 0);
        let mut queued = rustc_hash::FxHashSet::from_iter([0]);
        while let Some(&id) = queue.get(at).filter(|_| turns_left > 0 && self.sketch.order.len() < most) {
            for turn in self.arena.turns(self.answer, id, turns_left.min(most))?.unwrap_or_default() {
                let edges = self.sketch.edges.len();
                self.add(&turn, true, most);
                turns_left -= usize::from(self.sketch.edges.len() > edges);
                queue.extend(turn.last().map(|last| last.to).filter(|&next| queued.insert(next)));
            }
            at += 1;
        }
        Ok(())
    }

    /// The explanation's plays. All the facility's other replies are added only if they are few enough to be
    /// shown to their ends, since a part of them would prove nothing.
    fn add_losing_plays(&mut self, most: usize) -> Halting<()> {
        for route in &self.answer.routes {
            let moves = self.arena.follow(route, most)?;
            self.add(&moves, true, most);
        }
        let plays = self.sketch.clone();
        let (most, mut at) = (most.min(plays.order.len() + MOST_NEIGHBOURS), 0);
        while let Some(&id) = self.sketch.order.get(at) {
            let room = most.saturating_sub(self.sketch.order.len());
            let is_whole = match self.arena.challenge(self.answer, id)? {
                Some(request) => {
                    self.add(&request, true, most);
                    request.iter().all(|request| self.sketch.has(request.to))
                }
                None => self.add_moves(id, room)?,
            };
            if !is_whole || self.sketch.edges.len() > plays.edges.len() + 2 * MOST_NEIGHBOURS {
                self.sketch = plays;
                break;
            }
            at += 1;
        }
        Ok(())
    }

    /// Goes on from each state: with the controller's turns if it awaits a request there, and with the
    /// requests that it holds back. Elsewhere, with every move.
    fn open(&mut self, opened: &[u32]) -> Halting<()> {
        for &id in opened {
            if !self.arena.contains(id) {
                continue;
            }
            self.sketch.place(id);
            let turns = self.arena.turns(self.answer, id, MOST_TURNS)?;
            turns.iter().flatten().for_each(|turn| self.add(turn, true, usize::MAX));
            if turns.is_none() || self.arena.may_dispatch(id) {
                self.add_moves(id, MOST_NEIGHBOURS)?;
            }
        }
        // Only then is it known which of these have further requests, and where the recipe may end.
        for &id in &self.sketch.order {
            if self.arena.is_recipe_turn(id) {
                self.arena.visit(id)?;
            }
        }
        self.arena.look_around()
    }

    fn add_all(&mut self, most: usize) -> Halting<()> {
        let explored = self.arena.explore(most);
        let sketch = &mut self.sketch;
        // The edges that find a state come first, so that a cut drawing still hangs together.
        let mut at = 0;
        while let Some(&id) = sketch.order.get(at) {
            for to in self.arena.successors(id) {
                if sketch.order.len() < most && !sketch.has(to) {
                    sketch.connect(id, to);
                }
            }
            at += 1;
        }
        let each = MOST_OVERVIEW_EDGES.saturating_sub(sketch.edges.len()) / sketch.order.len();
        for id in sketch.order.clone() {
            for to in self.arena.successors(id).take(each) {
                if sketch.has(to) {
                    sketch.connect(id, to);
                }
            }
        }
        explored
    }
}
