//! The least worst cases that add up along a play: the winning formula, over amounts in place of sets.

use super::game::{Set, fixpoint};
use super::{Edge, Game, Guarantee, Node, Price};
use cellwright_engine::report::Objective;

/// For each node, an amount, or `INFINITE`.
type Amounts = Vec<i64>;

const INFINITE: i64 = i64::MAX;

impl Game {
    /// The least worst case of a realizable game, in thousandths, or `None` if it is unbounded. For time, that
    /// is if no steps overlapped.
    pub fn optimum(&self, objective: Objective) -> Option<i64> {
        let price: fn(Price) -> i64 = match objective {
            Objective::Steps | Objective::TaskSteps => |it| it.steps,
            Objective::Time => |it| it.duration,
            _ => |it| it.cost,
        };
        let among = self.strongest();
        let priced = Priced { game: self, allowed: self.winning(among), among, price };
        match objective {
            Objective::TaskSteps | Objective::TaskCost => Some(priced.least_per_task()),
            _ => priced.least_total(),
        }
    }
}

struct Priced<'a> {
    game: &'a Game,
    allowed: Set,
    among: Guarantee,
    price: fn(Price) -> i64,
}

impl Priced<'_> {
    fn worst(&self, edge: &Edge, then: &Amounts) -> i64 {
        let worst = edge.to.iter().map(|it| then[it.node]).max().unwrap_or(0);
        worst.saturating_add((self.price)(edge.price))
    }

    /// What it takes to go on by `hoped` after some outcome, and by `otherwise` after all else.
    fn hoping(&self, edge: &Edge, hoped: &Amounts, otherwise: &Amounts) -> i64 {
        let best = edge.to.iter().filter(|it| !it.is_mishap).map(|it| hoped[it.node]).min();
        best.unwrap_or(INFINITE).saturating_add((self.price)(edge.price)).max(self.worst(edge, otherwise))
    }

    /// For each node, the least that the facility pays until it hands back, plus `after` where it does.
    fn cheapest_replies(&self, after: &Amounts, through: impl Fn(&Edge, &Amounts) -> i64) -> Amounts {
        fixpoint(vec![INFINITE; after.len()], |least| {
            self.game.each(|index, node| {
                let each = node.edges.iter().map(|edge| through(edge, least));
                if node.recipe_turn { after[index] } else { each.min().unwrap_or(INFINITE) }
            })
        })
    }

    fn must_lead_on(&self, node: &Node) -> bool {
        self.among == Guarantee::CanFinish && !node.recipe_final
    }

    /// For each recipe-turn node, what it takes to reply to every released request by `x`, and to one by `y`.
    fn needs(&self, x: &Amounts, y: &Amounts) -> Amounts {
        let into_x = self.cheapest_replies(x, |edge, least| self.worst(edge, least));
        let into_y = self.cheapest_replies(y, |edge, least| self.hoping(edge, least, &into_x));
        self.game.each(|index, node| {
            if !node.recipe_turn || !self.allowed[index] {
                return INFINITE;
            }
            let need = |left: &Vec<Edge>| {
                let every = left.iter().map(|edge| self.worst(edge, &into_x)).max().unwrap_or(0);
                let some = left.iter().map(|edge| self.hoping(edge, &into_y, &into_x)).min();
                if self.must_lead_on(node) { every.max(some.unwrap_or(INFINITE)) } else { every }
            };
            node.releases.iter().map(need).min().unwrap_or(INFINITE)
        })
    }

    /// Where the facility can win and pay only finitely often. From `z`, it has to pay once less.
    fn bounded(&self) -> Set {
        let game = self.game;
        let some_free = |node: &Node, fits: &dyn Fn(&Edge) -> bool| {
            node.edges.iter().any(|edge| (self.price)(edge.price) == 0 && fits(edge))
        };
        game.mu(|z| {
            let paid = game.forced_into(z);
            game.nu(|x| {
                let into_x = game.mu(|so_far| {
                    game.each(|index, node| {
                        paid[index]
                            || if node.recipe_turn {
                                x[index]
                            } else {
                                some_free(node, &|it| it.stays_in(so_far))
                            }
                    })
                });
                game.mu(|y| {
                    let leads_on = |edge: &Edge| edge.may_lead_to(y, &into_x);
                    game.each(|index, node| {
                        let is_good = |left: &Vec<Edge>| {
                            left.iter().all(|edge| edge.stays_in(&into_x))
                                && (!self.must_lead_on(node) || left.iter().any(leads_on))
                        };
                        if node.recipe_turn {
                            self.allowed[index] && node.releases.iter().any(is_good)
                        } else {
                            paid[index] || some_free(node, &leads_on)
                        }
                    })
                })
            })
        })
    }

    fn least_total(&self) -> Option<i64> {
        let bounded = self.bounded();
        if !bounded[0] {
            return None;
        }
        let totals = fixpoint(free_in(&bounded), |x| {
            fixpoint(vec![INFINITE; x.len()], |y| {
                let needs = self.needs(x, y);
                self.game.each(|index, _| if bounded[index] { needs[index] } else { INFINITE })
            })
        });
        Some(totals[0])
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
