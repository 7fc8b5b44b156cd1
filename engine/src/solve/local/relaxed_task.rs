//! The part of the relaxation that one goal depends on, laid out to be evaluated in many states.
//!
//! A relaxed plan is found as in FF: price each vertex forwards from the state's facts, then collect the
//! actions backwards from the goal through the cheapest children. A price is Bonet and Geffner's h-max for
//! the steps, then their h-add for the actions.

use crate::ids::{IdSlice, IdVec, ids};
use crate::semantics::{CallId, FactId, State, World};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

ids! {
    /// A vertex in the whole relaxation.
    pub VertexId;
    /// A vertex in one task, which numbers its own densely.
    Place;
}

#[derive(Clone, Copy, PartialEq)]
pub enum Label {
    All,
    Any,
    /// Needs this many of its children.
    AtLeast(u32),
    /// True where the fact has this value, or else through any child.
    Literal(FactId, bool),
    /// Needs all its children, and takes a step. The call may have unbound arguments.
    Action(CallId),
}

/// A vertex of the relaxation.
pub struct Vertex {
    pub label: Label,
    pub children: Vec<VertexId>,
}

/// What the relaxation says about a state from which it reaches the goal.
pub struct Estimate {
    /// The number of actions in a relaxed plan.
    pub actions: u32,
    /// No reply has fewer steps.
    pub steps: u32,
    /// The plan's actions that could be done now, perhaps with unbound arguments.
    pub helpful: Vec<CallId>,
}

pub struct RelaxedTask {
    labels: IdVec<Place, Label>,
    children: Lists,
    parents: Lists,
    roots: Vec<Place>,
    /// The vertices that hold where a fact is false, and true.
    literals: FxHashMap<FactId, [Option<Place>; 2]>,
    /// For each vertex, how many children it waits for in a state with no facts.
    waiting: IdVec<Place, u32>,
}

/// A list of vertices for each vertex, end to end.
struct Lists {
    starts: Vec<u32>,
    items: Vec<Place>,
}

impl Lists {
    fn of(&self, vertex: Place) -> &[Place] {
        let start = |vertex: Place| self.starts[vertex.index()] as usize;
        &self.items[start(vertex)..start(vertex.next())]
    }

    /// The lists with every edge reversed, by a counting sort.
    fn transposed(&self) -> Self {
        let mut starts = vec![0_u32; self.starts.len()];
        self.items.iter().for_each(|item| starts[item.index()] += 1);
        for at in 1..starts.len() {
            starts[at] += starts[at - 1];
        }
        let mut items = self.items.clone();
        for vertex in (0..starts.len() - 1).rev().map(Place::from) {
            for item in self.of(vertex) {
                starts[item.index()] -= 1;
                let at = starts[item.index()] as usize;
                items[at] = vertex;
            }
        }
        Self { starts, items }
    }
}

/// How a vertex was reached. Steps come first, since independent actions can share one.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Price {
    steps: u32,
    actions: u32,
}

#[derive(Clone, Copy)]
struct Mark {
    waiting: u32,
    price: Price,
    /// The child that a vertex which needs only one was reached through. Until then, the vertex itself.
    through: Place,
}

impl RelaxedTask {
    pub fn new(vertices: &IdSlice<VertexId, Vertex>, roots: &[VertexId]) -> Self {
        let mut order = IdVec::new();
        let mut places: IdVec<VertexId, Option<Place>> = vec![None; vertices.len()].into();
        let mut place = |vertex: VertexId, order: &mut IdVec<Place, VertexId>| {
            *places[vertex].get_or_insert_with(|| order.push_and_get_key(vertex))
        };
        let roots = roots.iter().map(|&root| place(root, &mut order)).collect();
        let mut children = Lists { starts: vec![0], items: Vec::new() };
        let (mut labels, mut waiting) = (IdVec::<Place, _>::new(), IdVec::new());
        let mut literals = FxHashMap::<_, [_; 2]>::default();
        while let Some(&vertex) = order.get(labels.next_key()) {
            let Vertex { label, children: own } = &vertices[vertex];
            children.items.extend(own.iter().map(|&child| place(child, &mut order)));
            children.starts.push(children.items.len() as u32);
            waiting.push(match *label {
                Label::All | Label::Action(_) => own.len() as u32,
                Label::Any => 1,
                Label::AtLeast(needed) => needed,
                Label::Literal(fact, value) => {
                    literals.entry(fact).or_default()[usize::from(value)] = Some(labels.next_key());
                    u32::from(value)
                }
            });
            labels.push(*label);
        }
        Self { labels, parents: children.transposed(), children, roots, literals, waiting }
    }

    pub fn size(&self) -> usize {
        self.labels.len() + self.children.items.len()
    }

    pub fn reads(&self, fact: FactId) -> bool {
        self.literals.contains_key(&fact)
    }

    /// A hash of the facility's facts that the goal depends on.
    pub fn context(&self, world: &World, state: &State) -> u64 {
        let relevant = world.facts(state.facts).iter().filter(|&&fact| self.reads(fact));
        relevant.fold(0, |hash: u64, &fact| {
            (hash.rotate_left(23) ^ u64::from(fact.number() + 1)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        })
    }

    /// Knuth's generalization of Dijkstra's algorithm to and/or graphs, until `stop` is reached. A vertex is
    /// reached when it waits for no more children, and vertices are settled in the order of their prices.
    fn mark(&self, world: &World, state: &State, stop: Option<Place>) -> IdVec<Place, Mark> {
        world.meter.tick(self.size() as u64 / 4);
        let mut marks: IdVec<Place, _> = self
            .waiting
            .iter_enumerated()
            .map(|(through, &waiting)| Mark { waiting, price: Price::default(), through })
            .collect();
        for fact in world.facts(state.facts).iter().chain(world.facts(state.recipe_facts)) {
            for (literal, waiting) in self.literals.get(fact).into_iter().flatten().zip([1, 0]) {
                literal.iter().for_each(|&vertex| marks[vertex].waiting = waiting);
            }
        }
        // Vertices that cost no more than the one being settled skip the heap.
        let mut ready: Vec<_> = marks.keys().filter(|&vertex| marks[vertex].waiting == 0).collect();
        let mut later = BinaryHeap::new();
        while let Some(vertex) = ready.pop().or_else(|| later.pop().map(|Reverse((_, vertex))| vertex)) {
            if Some(vertex) == stop {
                break;
            }
            let price = marks[vertex].price;
            for &parent in self.parents.of(vertex) {
                let mark = &mut marks[parent];
                if mark.waiting == 0 {
                    continue;
                }
                mark.waiting -= 1;
                mark.through = vertex;
                mark.price = Price {
                    steps: price.steps.max(mark.price.steps),
                    actions: price.actions.saturating_add(mark.price.actions),
                };
                if mark.waiting == 0 {
                    if let Label::Action(_) = self.labels[parent] {
                        mark.price = Price {
                            steps: mark.price.steps + 1,
                            actions: mark.price.actions.saturating_add(1),
                        };
                    }
                    if mark.price == price {
                        ready.push(parent)
                    } else {
                        later.push(Reverse((mark.price, parent)))
                    }
                }
            }
        }
        marks
    }

    /// For each root, whether the relaxation reaches it.
    pub fn reached(&self, world: &World, state: &State) -> Vec<bool> {
        let marks = self.mark(world, state, None);
        self.roots.iter().map(|&root| marks[root].waiting == 0).collect()
    }

    /// `None` if the first root is out of reach.
    pub fn estimate(&self, world: &World, state: &State) -> Option<Estimate> {
        let root = *self.roots.first()?;
        let mut marks = self.mark(world, state, Some(root));
        let mut plan = Vec::new();
        let mut open = vec![Some(root).filter(|&root| marks[root].waiting == 0)?];
        while let Some(vertex) = open.pop() {
            let Mark { price, through, .. } = marks[vertex];
            if price.steps == 0 {
                continue;
            }
            // Once in the plan, a vertex costs nothing more.
            marks[vertex].price.steps = 0;
            match self.labels[vertex] {
                Label::Any | Label::Literal(..) => open.push(through),
                Label::All => open.extend(self.children.of(vertex)),
                Label::AtLeast(needed) => {
                    let mut reached: Vec<_> = self
                        .children
                        .of(vertex)
                        .iter()
                        .copied()
                        .filter(|&child| marks[child].waiting == 0)
                        .collect();
                    reached.sort_by_key(|&child| marks[child].price);
                    open.extend(reached.into_iter().take(needed as usize));
                }
                Label::Action(call) => {
                    plan.push((price.steps, call));
                    open.extend(self.children.of(vertex));
                }
            }
        }
        plan.sort_unstable();
        let helpful = plan.iter().take_while(|(step, _)| *step == 1).map(|&(_, call)| call).collect();
        Some(Estimate { actions: plan.len() as u32, steps: plan.last().map_or(0, |last| last.0), helpful })
    }
}
