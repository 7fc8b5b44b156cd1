//! The engine's finite arena against the naive one, move for move. This shows a step that is missing or
//! wrong even where no verdict depends on it.

use super::trail::{naive_shape, shape, show};
use crate::naive::ast::Objects;
use crate::naive::{Arena, Guarantee, Rules};
use anyhow::{Context, Result, bail};
use cellwright_engine::report::{Call, Player};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use std::collections::BTreeSet;
use std::hash::Hash;

#[derive(Debug, PartialEq, Eq, Hash)]
struct Look {
    recipe_turn: bool,
    won: Option<bool>,
    facts: String,
}

/// Both arenas as one graph.
#[derive(Default)]
struct Graph {
    /// Each state, with the label and the target of each move.
    states: Vec<(Look, Vec<(usize, usize)>)>,
    labels: IndexSet<String, FxBuildHasher>,
}

pub fn check(rules: &Rules, engine: &cellwright_engine::Arena) -> Result<()> {
    let (model, mut graph) = (rules.model, Graph::default());
    let naive = Arena::build(rules)?;
    for (state, won) in naive.states.iter().zip(naive.game.winning(Guarantee::Realizable)) {
        let mut moves = Vec::new();
        for next in rules.moves(state, &Objects::new())? {
            let label = graph.label(next.step.map(|step| naive_shape(model, &step)));
            for result in &next.results {
                moves.push((
                    label,
                    naive.states.get_index_of(&result.to).context("the naive arena is closed")?,
                ));
            }
        }
        let facts = show(&naive_shape(model, state.facts()));
        graph.states.push((Look { recipe_turn: state.is_recipe_turn(), won: Some(won), facts }, moves));
    }
    let first = graph.states.len();
    for id in 0..engine.report().states {
        let state = engine.state(id as u32).with_context(|| format!("there is no state {id}"))?;
        let edges = state.edges.into_iter();
        let moves =
            edges.map(|it| (graph.label(it.step.map(|step| shape(model, &step))), first + it.to as usize));
        let moves = moves.collect();
        let facts = show(&shape(model, &[state.recipe_facts, state.facility_facts].concat()));
        graph.states.push((Look { recipe_turn: state.turn == Player::Recipe, won: state.won, facts }, moves));
    }
    graph.tell_apart(0, first).map_or(Ok(()), |difference| bail!(difference))
}

/// Numbers the values so that equal ones get equal numbers, and counts the different ones.
fn classes<T: Hash + Eq>(values: impl Iterator<Item = T>) -> (Vec<usize>, usize) {
    let mut seen = IndexSet::<T, FxBuildHasher>::default();
    (values.map(|value| seen.insert_full(value).0).collect(), seen.len())
}

impl Graph {
    fn label(&mut self, step: Option<Vec<Call>>) -> usize {
        self.labels.insert_full(step.as_deref().map_or("a hand-back".into(), show)).0
    }

    fn moves(&self, state: usize, class: &[usize]) -> BTreeSet<(usize, usize)> {
        self.states[state].1.iter().map(|&(label, to)| (label, class[to])).collect()
    }

    /// Splits classes of states by their moves, until these two fall apart or nothing more does.
    fn tell_apart(&self, naive: usize, engine: usize) -> Option<String> {
        let (mut class, mut count) = classes(self.states.iter().map(|(look, _)| look));
        let mut rounds = Vec::new();
        while class[naive] == class[engine] {
            let (finer, more) =
                classes((0..class.len()).map(|state| (class[state], self.moves(state, &class))));
            if more == count {
                return None;
            }
            rounds.push(std::mem::replace(&mut class, finer));
            count = more;
        }
        Some(self.difference([naive, engine], &rounds))
    }

    /// Walks down to a difference between two states that one more round than these has split.
    fn difference(&self, pair: [usize; 2], rounds: &[Vec<usize>]) -> String {
        let [naive, engine] = pair.map(|state| &self.states[state].0);
        let Some(split) = rounds.iter().rposition(|class| class[pair[0]] == class[pair[1]]) else {
            return format!("the engine has {engine:?}, the naive solver {naive:?}");
        };
        let class = &rounds[split];
        for (side, who) in ["the naive solver", "the engine"].into_iter().enumerate() {
            let answers = self.moves(pair[1 - side], class);
            let unanswered =
                self.states[pair[side]].1.iter().find(|&&(label, to)| !answers.contains(&(label, class[to])));
            let Some(&(label, to)) = unanswered else { continue };
            let Some(&(_, other)) = self.states[pair[1 - side]].1.iter().find(|(its, _)| *its == label)
            else {
                return format!("only {who} has {} in {naive:?}", self.labels[label]);
            };
            let next = if side == 0 { [to, other] } else { [other, to] };
            return format!("after {}, {}", self.labels[label], self.difference(next, &rounds[..=split]));
        }
        unreachable!("states with the same moves are not split")
    }
}
