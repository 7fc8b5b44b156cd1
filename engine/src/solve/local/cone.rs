//! The part of the relaxation that one goal depends on, laid out to be evaluated in many states.

use crate::semantics::{CallId, FactId, State, World};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

#[derive(Clone, Copy, PartialEq)]
pub enum Label {
    All,
    Any,
    /// True where the fact has this value, or else through any child.
    Literal(FactId, bool),
    /// Needs all its children, and takes a step. The call may have unbound arguments.
    Action(CallId),
}

/// A node of the relaxation.
pub struct Node {
    pub label: Label,
    pub children: Vec<u32>,
}

/// What the relaxation says about a state from which it reaches the goal.
pub struct Estimate {
    /// The number of actions in a relaxed plan.
    pub actions: u32,
    /// No reply has fewer steps.
    pub steps: u32,
    /// The actions that could be done now, perhaps with unbound arguments.
    pub ready: Vec<CallId>,
}

pub struct Cone {
    labels: Vec<Label>,
    children: Lists,
    parents: Lists,
    roots: Vec<u32>,
    /// The nodes that hold where a fact is false, and true.
    literals: FxHashMap<FactId, [Option<u32>; 2]>,
    /// For each node, how many children it waits for in a state with no facts.
    waiting: Vec<u32>,
}

struct Lists {
    starts: Vec<u32>,
    items: Vec<u32>,
}

impl Lists {
    fn of(&self, node: u32) -> &[u32] {
        &self.items[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }

    fn transposed(&self) -> Self {
        let mut starts = vec![0; self.starts.len()];
        self.items.iter().for_each(|&item| starts[item as usize] += 1);
        for at in 1..starts.len() {
            starts[at] += starts[at - 1];
        }
        let mut items = vec![0; self.items.len()];
        for node in (0..starts.len() as u32 - 1).rev() {
            for &item in self.of(node) {
                starts[item as usize] -= 1;
                items[starts[item as usize] as usize] = node;
            }
        }
        Self { starts, items }
    }
}

/// How a node was reached. Steps come first, since independent actions can share one.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Price {
    steps: u32,
    actions: u32,
}

#[derive(Clone, Copy)]
struct Mark {
    waiting: u32,
    price: Price,
    /// The child that a node which needs only one was reached through.
    through: u32,
}

impl Cone {
    pub fn new(nodes: &[Node], roots: &[u32]) -> Self {
        let mut order = Vec::new();
        let mut places = vec![u32::MAX; nodes.len()];
        let mut place = |node: u32, order: &mut Vec<u32>| {
            if places[node as usize] == u32::MAX {
                places[node as usize] = order.len() as u32;
                order.push(node);
            }
            places[node as usize]
        };
        let roots = roots.iter().map(|&root| place(root, &mut order)).collect();
        let mut children = Lists { starts: vec![0], items: Vec::new() };
        let (mut labels, mut waiting) = (Vec::new(), Vec::new());
        let mut literals = FxHashMap::<_, [_; 2]>::default();
        while let Some(&node) = order.get(labels.len()) {
            let Node { label, children: own } = &nodes[node as usize];
            children.items.extend(own.iter().map(|&child| place(child, &mut order)));
            children.starts.push(children.items.len() as u32);
            waiting.push(match *label {
                Label::All | Label::Action(_) => own.len() as u32,
                Label::Any => 1,
                Label::Literal(fact, value) => {
                    literals.entry(fact).or_default()[usize::from(value)] = Some(labels.len() as u32);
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
            (hash.rotate_left(23) ^ u64::from(fact + 1)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        })
    }

    /// Dijkstra's algorithm, until `stop` is reached.
    fn mark(&self, world: &World, state: &State, stop: Option<u32>) -> Vec<Mark> {
        world.meter.tick(self.size() as u64 / 4);
        let mut marks: Vec<_> = self
            .waiting
            .iter()
            .map(|&waiting| Mark { waiting, price: Price::default(), through: u32::MAX })
            .collect();
        for fact in world.facts(state.facts).iter().chain(world.facts(state.recipe_facts)) {
            for (literal, waiting) in self.literals.get(fact).into_iter().flatten().zip([1, 0]) {
                literal.iter().for_each(|&node| marks[node as usize].waiting = waiting);
            }
        }
        // Nodes that cost no more than the one being settled skip the heap.
        let mut ready: Vec<_> =
            (0..marks.len() as u32).filter(|&node| marks[node as usize].waiting == 0).collect();
        let mut later = BinaryHeap::new();
        while let Some(node) = ready.pop().or_else(|| later.pop().map(|Reverse((_, node))| node)) {
            if Some(node) == stop {
                break;
            }
            let price = marks[node as usize].price;
            for &parent in self.parents.of(node) {
                let mark = &mut marks[parent as usize];
                if mark.waiting == 0 {
                    continue;
                }
                mark.waiting -= 1;
                mark.through = node;
                mark.price = Price {
                    steps: price.steps.max(mark.price.steps),
                    actions: price.actions.saturating_add(mark.price.actions),
                };
                if mark.waiting == 0 {
                    if let Label::Action(_) = self.labels[parent as usize] {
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
        self.roots.iter().map(|&root| marks[root as usize].waiting == 0).collect()
    }

    /// `None` if the first root is out of reach.
    pub fn estimate(&self, world: &World, state: &State) -> Option<Estimate> {
        let root = *self.roots.first()?;
        let mut marks = self.mark(world, state, Some(root));
        let mut plan = Vec::new();
        let mut open = vec![Some(root).filter(|&root| marks[root as usize].waiting == 0)?];
        while let Some(node) = open.pop() {
            let Mark { price, through, .. } = marks[node as usize];
            if price.steps == 0 {
                continue;
            }
            marks[node as usize].price.steps = 0;
            match self.labels[node as usize] {
                Label::Any | Label::Literal(..) => open.push(through),
                Label::All => open.extend(self.children.of(node)),
                Label::Action(call) => {
                    plan.push((price.steps, call));
                    open.extend(self.children.of(node));
                }
            }
        }
        plan.sort_unstable();
        let ready = plan.iter().take_while(|(step, _)| *step == 1).map(|&(_, call)| call).collect();
        Some(Estimate { actions: plan.len() as u32, steps: plan.last().map_or(0, |last| last.0), ready })
    }
}
