//! The three winning conditions, by iterating over all nodes until nothing changes.

use smallvec::{SmallVec, smallvec};

/// The first node is the start.
pub struct Game {
    pub nodes: Vec<Node>,
}

pub struct Node {
    pub recipe_turn: bool,
    pub ok: bool,
    pub recipe_final: bool,
    pub edges: Vec<Edge>,
    /// In the recipe's turn, each set of edges that the controller may leave the customer.
    pub releases: Vec<Vec<Edge>>,
}

/// A move, of which the plant picks the target.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Edge {
    pub to: SmallVec<[Target; 1]>,
    pub price: Price,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Target {
    pub node: usize,
    /// Whether it takes a fault or an event.
    pub is_mishap: bool,
}

/// In thousandths.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Price {
    pub steps: i64,
    pub cost: i64,
    pub duration: i64,
}

impl Edge {
    pub fn free(node: usize) -> Self {
        Self { to: smallvec![Target { node, is_mishap: false }], price: Price::default() }
    }

    pub(super) fn stays_in(&self, set: &Set) -> bool {
        self.to.iter().all(|it| set[it.node])
    }

    /// Whether it is sure to lead into `safe`, and may lead into `goal` without a mishap.
    pub(super) fn may_lead_to(&self, goal: &Set, safe: &Set) -> bool {
        self.stays_in(safe) && self.to.iter().any(|it| !it.is_mishap && goal[it.node])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guarantee {
    Realizable,
    StuckFree,
    CanFinish,
}

/// For each node, whether it is a member.
pub type Set = Vec<bool>;

pub fn fixpoint<T: PartialEq>(mut current: T, mut next: impl FnMut(&T) -> T) -> T {
    loop {
        let following = next(&current);
        if following == current {
            return current;
        }
        current = following;
    }
}

impl Node {
    /// An ok node of the recipe's turn, where nothing can be held back.
    pub fn customer(recipe_final: bool, edges: Vec<Edge>) -> Self {
        Self { recipe_turn: true, ok: true, recipe_final, releases: vec![edges.clone()], edges }
    }

    pub fn facility(edges: Vec<Edge>) -> Self {
        Self { recipe_turn: false, ok: false, recipe_final: false, edges, releases: Vec::new() }
    }
}

impl Game {
    pub(super) fn each<T>(&self, value: impl Fn(usize, &Node) -> T) -> Vec<T> {
        self.nodes.iter().enumerate().map(|(index, node)| value(index, node)).collect()
    }

    pub(super) fn mu(&self, body: impl FnMut(&Set) -> Set) -> Set {
        fixpoint(vec![false; self.nodes.len()], body)
    }

    pub(super) fn nu(&self, body: impl FnMut(&Set) -> Set) -> Set {
        fixpoint(vec![true; self.nodes.len()], body)
    }

    /// Where the facility can hand back in `goal`, whatever the plant does.
    pub(super) fn forced_into(&self, goal: &Set) -> Set {
        self.mu(|forced| {
            self.each(|index, node| {
                if node.recipe_turn { goal[index] } else { node.edges.iter().any(|it| it.stays_in(forced)) }
            })
        })
    }

    /// `nu X. mu Y. (recipe_turn and ok and [] X) or (facility_turn and <> Y)`, with more asked of `ok`. On the
    /// way through `Y`, the outcomes go along, and whatever else the plant does must still lead to `X`.
    pub fn winning(&self, guarantee: Guarantee) -> Set {
        let wins = |node: &Node, x: &Set, y: &Set| {
            let leads_on = |edges: &[Edge]| edges.iter().any(|edge| edge.may_lead_to(y, x));
            if !node.recipe_turn {
                return leads_on(&node.edges);
            }
            let goes_on = |left: &[Edge]| match guarantee {
                Guarantee::Realizable => true,
                Guarantee::StuckFree => !left.is_empty(),
                Guarantee::CanFinish => leads_on(left),
            };
            let is_good = |left: &Vec<Edge>| {
                (node.recipe_final || goes_on(left)) && left.iter().all(|it| it.stays_in(x))
            };
            node.ok && node.releases.iter().any(is_good)
        };
        self.nu(|x| {
            let x = self.forced_into(x);
            self.mu(|y| self.each(|_, node| wins(node, &x, y)))
        })
    }

    pub fn wins(&self, guarantee: Guarantee) -> bool {
        self.winning(guarantee)[0]
    }

    /// The strongest guarantee of a realizable game.
    pub fn strongest(&self) -> Guarantee {
        let mut all = [Guarantee::CanFinish, Guarantee::StuckFree, Guarantee::Realizable].into_iter();
        all.find(|&guarantee| self.wins(guarantee)).expect("the game is realizable")
    }
}
