//! The three winning conditions and the four optima, by iterating over all nodes until nothing changes.

use super::ast::UNIT;
use cellwright_engine::report::Objective;

/// The first node is the start.
pub struct Game {
    pub nodes: Vec<Node>,
}

pub struct Node {
    pub recipe_turn: bool,
    pub ok: bool,
    pub recipe_final: bool,
    pub edges: Vec<Edge>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    pub to: usize,
    pub steps: i64,
    pub cost: i64,
}

impl Edge {
    pub fn free(to: usize) -> Self {
        Self { to, steps: 0, cost: 0 }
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
/// For each node, an amount, or `INFINITE`.
type Amounts = Vec<i64>;
type Price = fn(&Edge) -> i64;

const INFINITE: i64 = i64::MAX;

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
    pub fn some_move_into(&self, set: &Set) -> bool {
        self.edges.iter().any(|edge| set[edge.to])
    }

    fn all_moves_into(&self, set: &Set) -> bool {
        self.edges.iter().all(|edge| set[edge.to])
    }
}

impl Game {
    fn each<T>(&self, value: impl Fn(usize, &Node) -> T) -> Vec<T> {
        self.nodes.iter().enumerate().map(|(index, node)| value(index, node)).collect()
    }

    fn mu(&self, body: impl FnMut(&Set) -> Set) -> Set {
        fixpoint(vec![false; self.nodes.len()], body)
    }

    fn nu(&self, body: impl FnMut(&Set) -> Set) -> Set {
        fixpoint(vec![true; self.nodes.len()], body)
    }

    /// `nu X. mu Y. (recipe_turn and ok and [] X) or (facility_turn and <> Y)`, with more asked of `ok`.
    pub fn winning(&self, guarantee: Guarantee) -> Set {
        let wins = |node: &Node, x: &Set, y: &Set| {
            if !node.recipe_turn {
                return node.some_move_into(y);
            }
            let goes_on = match guarantee {
                Guarantee::Realizable => true,
                Guarantee::StuckFree => !node.edges.is_empty(),
                Guarantee::CanFinish => node.some_move_into(y),
            };
            node.ok && (node.recipe_final || goes_on) && node.all_moves_into(x)
        };
        self.nu(|x| self.mu(|y| self.each(|_, node| wins(node, x, y))))
    }

    pub fn wins(&self, guarantee: Guarantee) -> bool {
        self.winning(guarantee)[0]
    }

    /// The least worst case of a realizable game, in thousandths, or `None` if it is unbounded.
    pub fn optimum(&self, objective: Objective) -> Option<i64> {
        let among =
            if self.wins(Guarantee::StuckFree) { Guarantee::StuckFree } else { Guarantee::Realizable };
        let allowed = self.winning(among);
        assert!(allowed[0], "only a realizable game has an optimum");
        let price: Price = match objective {
            Objective::Steps | Objective::TaskSteps => |edge| edge.steps * UNIT,
            _ => |edge| edge.cost,
        };
        match objective {
            Objective::Steps | Objective::Cost => self.least_total(&allowed, price),
            _ => Some(self.least_per_task(&allowed, price)),
        }
    }

    /// For each node, the least that the facility pays until it hands back, plus `after` where it does.
    fn cheapest_replies(&self, after: &Amounts, price: Price) -> Amounts {
        fixpoint(vec![INFINITE; self.nodes.len()], |least| {
            self.each(|index, node| {
                let through = node.edges.iter().map(|edge| least[edge.to].saturating_add(price(edge)));
                if node.recipe_turn { after[index] } else { through.min().unwrap_or(INFINITE) }
            })
        })
    }

    fn dearest_request(node: &Node, replies: &Amounts) -> i64 {
        node.edges.iter().map(|edge| replies[edge.to]).max().unwrap_or(0)
    }

    fn least_total(&self, allowed: &Set, price: Price) -> Option<i64> {
        // The total is bounded where the facility can win and pay only finitely often.
        let wins = |index: usize, node: &Node, z: &Set, x: &Set, y: &Set| {
            if node.recipe_turn {
                allowed[index] && node.all_moves_into(x)
            } else {
                node.edges.iter().any(|edge| z[edge.to] || (price(edge) == 0 && y[edge.to]))
            }
        };
        let bounded =
            self.mu(|z| self.nu(|x| self.mu(|y| self.each(|index, node| wins(index, node, z, x, y)))));
        if !bounded[0] {
            return None;
        }
        let nothing_yet = self.each(|index, _| if bounded[index] { 0 } else { INFINITE });
        let totals = fixpoint(nothing_yet, |totals| {
            let replies = self.cheapest_replies(totals, price);
            self.each(|index, node| {
                if node.recipe_turn && bounded[index] {
                    Self::dearest_request(node, &replies)
                } else {
                    INFINITE
                }
            })
        });
        Some(totals[0])
    }

    /// Tries ever higher caps on one reply, each the least that the last one refused.
    fn least_per_task(&self, allowed: &Set, price: Price) -> i64 {
        let mut cap = 0;
        loop {
            let mut least_refused = INFINITE;
            let within_cap = self.nu(|x| {
                let after = self.each(|index, _| if allowed[index] && x[index] { 0 } else { INFINITE });
                let replies = self.cheapest_replies(&after, price);
                let needs = self
                    .each(|_, node| if node.recipe_turn { Self::dearest_request(node, &replies) } else { 0 });
                least_refused =
                    needs.iter().copied().filter(|&need| need > cap).fold(least_refused, i64::min);
                needs.iter().map(|&need| need <= cap).collect()
            });
            if within_cap[0] {
                return cap;
            }
            cap = least_refused;
        }
    }
}
