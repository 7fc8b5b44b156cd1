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
    /// In the recipe's turn, each set of edges that the controller may leave the customer.
    pub releases: Vec<Vec<Edge>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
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
    /// An ok node of the recipe's turn, where nothing can be held back.
    pub fn customer(recipe_final: bool, edges: Vec<Edge>) -> Self {
        Self { recipe_turn: true, ok: true, recipe_final, releases: vec![edges.clone()], edges }
    }

    pub fn facility(edges: Vec<Edge>) -> Self {
        Self { recipe_turn: false, ok: false, recipe_final: false, edges, releases: Vec::new() }
    }

    pub fn some_move_into(&self, set: &Set) -> bool {
        self.edges.iter().any(|edge| set[edge.to])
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
            let goes_on = |left: &[Edge]| match guarantee {
                Guarantee::Realizable => true,
                Guarantee::StuckFree => !left.is_empty(),
                Guarantee::CanFinish => left.iter().any(|edge| y[edge.to]),
            };
            let is_good =
                |left: &Vec<Edge>| (node.recipe_final || goes_on(left)) && left.iter().all(|edge| x[edge.to]);
            node.ok && node.releases.iter().any(is_good)
        };
        self.nu(|x| self.mu(|y| self.each(|_, node| wins(node, x, y))))
    }

    pub fn wins(&self, guarantee: Guarantee) -> bool {
        self.winning(guarantee)[0]
    }

    /// The least worst case of a realizable game, in thousandths, or `None` if it is unbounded.
    pub fn optimum(&self, objective: Objective) -> Option<i64> {
        let among = [Guarantee::CanFinish, Guarantee::StuckFree, Guarantee::Realizable]
            .into_iter()
            .find(|&guarantee| self.wins(guarantee))
            .expect("only a realizable game has an optimum");
        let price: Price = match objective {
            Objective::Steps | Objective::TaskSteps => |edge| edge.steps * UNIT,
            _ => |edge| edge.cost,
        };
        let priced = Priced { game: self, allowed: self.winning(among), among, price };
        match objective {
            Objective::Steps | Objective::Cost => priced.least_total(),
            _ => Some(priced.least_per_task()),
        }
    }
}

/// The winning formula of one guarantee, over amounts in place of sets.
struct Priced<'a> {
    game: &'a Game,
    allowed: Set,
    among: Guarantee,
    price: Price,
}

impl Priced<'_> {
    /// For each node, the least that the facility pays until it hands back, plus `after` where it does.
    fn cheapest_replies(&self, after: &Amounts) -> Amounts {
        fixpoint(vec![INFINITE; after.len()], |least| {
            self.game.each(|index, node| {
                let through = node.edges.iter().map(|edge| least[edge.to].saturating_add((self.price)(edge)));
                if node.recipe_turn { after[index] } else { through.min().unwrap_or(INFINITE) }
            })
        })
    }

    fn must_lead_on(&self, node: &Node) -> bool {
        self.among == Guarantee::CanFinish && !node.recipe_final
    }

    /// For each recipe-turn node, what it takes to reply to every released request by `x`, and to one by `y`.
    fn needs(&self, x: &Amounts, y: &Amounts) -> Amounts {
        let (into_x, into_y) = (self.cheapest_replies(x), self.cheapest_replies(y));
        self.game.each(|index, node| {
            if !node.recipe_turn || !self.allowed[index] {
                return INFINITE;
            }
            let need = |left: &Vec<Edge>| {
                let every = left.iter().map(|edge| into_x[edge.to]).max().unwrap_or(0);
                let some = left.iter().map(|edge| into_y[edge.to]).min().unwrap_or(INFINITE);
                if self.must_lead_on(node) { every.max(some) } else { every }
            };
            node.releases.iter().map(need).min().unwrap_or(INFINITE)
        })
    }

    fn least_total(&self) -> Option<i64> {
        let game = self.game;
        // The total is bounded where the facility can win and pay only finitely often. From `z`,
        // it has to pay once less.
        let bounded = game.mu(|z| {
            let paid = self.cheapest_replies(&free_in(z));
            game.nu(|x| {
                let into_x = self.cheapest_replies(&free_in(x));
                game.mu(|y| {
                    let into_y = self.cheapest_replies(&free_in(y));
                    let is_good =
                        |edge: &Edge, into: &Amounts| paid[edge.to] < INFINITE || into[edge.to] == 0;
                    game.each(|index, node| {
                        node.recipe_turn
                            && self.allowed[index]
                            && node.releases.iter().any(|left| {
                                left.iter().all(|edge| is_good(edge, &into_x))
                                    && (!self.must_lead_on(node)
                                        || left.iter().any(|edge| is_good(edge, &into_y)))
                            })
                    })
                })
            })
        });
        let totals = fixpoint(free_in(&bounded), |x| {
            fixpoint(vec![INFINITE; x.len()], |y| {
                let needs = self.needs(x, y);
                game.each(|index, _| if bounded[index] { needs[index] } else { INFINITE })
            })
        });
        bounded[0].then_some(totals[0])
    }

    /// Tries ever higher caps on one reply, each the least that the last one refused.
    fn least_per_task(&self) -> i64 {
        let mut cap = 0;
        loop {
            let mut least_refused = INFINITE;
            let within_cap = self.game.nu(|x| {
                self.game.mu(|y| {
                    let needs = self.needs(&free_in(x), &free_in(y));
                    least_refused =
                        needs.iter().copied().filter(|&need| need > cap).fold(least_refused, i64::min);
                    needs.iter().map(|&need| need <= cap).collect()
                })
            });
            if within_cap[0] {
                return cap;
            }
            cap = least_refused;
        }
    }
}

fn free_in(set: &Set) -> Amounts {
    set.iter().map(|&member| if member { 0 } else { INFINITE }).collect()
}
