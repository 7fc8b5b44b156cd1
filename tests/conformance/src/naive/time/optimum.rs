//! The least worst-case time: the same game on states with clocks, where a state is ok only before a deadline.

use super::{Clock, Position, TimedMove, Timing};
use crate::naive::game::Set;
use crate::naive::{Arena, Edge, Game, GaveUp, Move, Node, Price, Target, releases};
use cellwright_engine::report::Objective;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::collections::{BTreeMap, BTreeSet, VecDeque};

impl Timing<'_> {
    /// That of a realizable arena, in thousandths, or `None` if it is unbounded.
    pub fn optimum(&self, arena: &Arena) -> Result<Option<i64>, GaveUp> {
        // A play takes at most the sum of its steps, and at least that shared out among the resources.
        let Some(most) = arena.game.optimum(Objective::Time) else { return Ok(None) };
        let among = arena.game.strongest();
        let nodes = IndexSet::from_iter([(Self::START, Clock::default())]);
        let won = arena.game.winning(among);
        let mut unfolding =
            Unfolding { timing: self, arena, won, is_lost: FxHashMap::default(), most, nodes };
        let mut game = Game { nodes: Vec::new() };
        while let Some((position, clock)) = unfolding.nodes.get_index(game.nodes.len()).cloned() {
            game.nodes.push(unfolding.node(position, clock)?);
        }
        let times: Vec<_> = unfolding.nodes.iter().map(|(_, clock)| clock.time()).collect();
        let ok = game.each(|_, node| node.ok);
        let deadlines = Vec::from_iter(BTreeSet::from_iter(times.iter().copied()));
        let too_early = deadlines.partition_point(|&deadline| {
            for (index, node) in game.nodes.iter_mut().enumerate() {
                node.ok = ok[index] && times[index] <= deadline;
            }
            !game.wins(among)
        });
        Ok(Some(*deadlines.get(too_early).expect("overlapping makes no play longer")))
    }
}

struct Unfolding<'a> {
    timing: &'a Timing<'a>,
    arena: &'a Arena,
    won: Set,
    is_lost: FxHashMap<Position, bool>,
    most: i64,
    nodes: IndexSet<(Position, Clock), FxBuildHasher>,
}

impl Unfolding<'_> {
    /// Whether it is known to be lost at any time. The arena may have the state only under other names.
    fn is_lost(&mut self, position: Position) -> bool {
        let index = || self.arena.states.get_index_of(&self.timing.state(position));
        *self.is_lost.entry(position).or_insert_with(|| index().is_some_and(|index| !self.won[index]))
    }

    fn node(&mut self, position: Position, clock: Clock) -> Result<Node, GaveUp> {
        let (rules, state) = (self.timing.rules, self.timing.state(position));
        if self.is_lost(position) {
            return Ok(Node::facility(Vec::new()));
        } else if !state.is_recipe_turn() {
            return self.replies(position, clock).map(Node::facility);
        }
        let moves = self.timing.moves(position)?;
        let mut edges = Vec::new();
        for (request, timed) in moves.0.iter().zip(&moves.1) {
            let clocks = self.clocks_after(&clock, timed)?;
            edges.push(clocks.iter().map(|clock| self.edge(request, timed, clock)).collect::<Vec<_>>());
        }
        let released =
            |release: &BTreeSet<usize>| release.iter().flat_map(|&index| edges[index].clone()).collect();
        let releases = releases(rules, &moves.0)?.iter().map(released).collect();
        let (ok, recipe_final) = (rules.is_ok(&state), rules.recipe_final(&state));
        Ok(Node { recipe_turn: true, ok, recipe_final, edges: edges.concat(), releases })
    }

    fn clocks_after(&self, clock: &Clock, timed: &TimedMove) -> Result<Vec<Clock>, GaveUp> {
        self.timing.rules.spend(8 * timed.happenings.len() * timed.to.len())?;
        Ok(timed.happenings.iter().map(|it| clock.after(self.timing, it, timed.duration).1).collect())
    }

    fn edge(&mut self, next: &Move, timed: &TimedMove, clock: &Clock) -> Edge {
        let targets = timed.to.iter().zip(&next.results).map(|((position, known), result)| Target {
            node: self.nodes.insert_full((*position, clock.clone().knowing(known))).0,
            is_mishap: result.is_mishap,
        });
        Edge { to: targets.collect(), price: Price::default() }
    }

    /// An edge for each run of moves up to a hand-back or a choice of the plant's. Of two runs to one position,
    /// one whose clock is nowhere earlier is left out, or `any*` would never end.
    fn replies(&mut self, position: Position, clock: Clock) -> Result<Vec<Edge>, GaveUp> {
        let mut earliest = BTreeMap::from([(position, vec![clock.clone()])]);
        let (mut queue, mut edges) = (VecDeque::from([(position, clock)]), Vec::new());
        while let Some((position, clock)) = queue.pop_front() {
            if !earliest[&position].contains(&clock) {
                continue;
            }
            let moves = self.timing.moves(position)?;
            for (next, timed) in moves.0.iter().zip(&moves.1) {
                if timed.to.iter().any(|(to, _)| self.is_lost(*to)) {
                    continue;
                }
                for clock in self.clocks_after(&clock, timed)? {
                    match &timed.to[..] {
                        _ if clock.time() > self.most => {}
                        [(to, known)] => {
                            let (clock, others) = (clock.knowing(known), earliest.entry(*to).or_default());
                            self.timing.rules.spend(others.len() / 2)?;
                            if !others.iter().any(|other| other.is_no_later_than(&clock)) {
                                others.retain(|other| !clock.is_no_later_than(other));
                                others.push(clock.clone());
                                queue.extend(next.step.is_some().then_some((*to, clock)));
                            }
                        }
                        _ => edges.push(self.edge(next, timed, &clock)),
                    }
                }
            }
        }
        for (position, clocks) in
            earliest.into_iter().filter(|(it, _)| self.timing.state(*it).is_recipe_turn())
        {
            edges.extend(
                clocks.into_iter().map(|clock| Edge::free(self.nodes.insert_full((position, clock)).0)),
            );
        }
        Ok(edges)
    }
}
