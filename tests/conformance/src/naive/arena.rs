//! Every state that can be reached.

use super::ast::Objects;
use super::{Edge, Game, GaveUp, Node, Price, Rules, State, Target, Turnout, releases};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use std::collections::BTreeSet;

/// With more, the model is most likely not state-bounded.
const MOST_LIVE_OBJECTS: usize = 6;

pub struct Arena {
    /// In the order of the game's nodes.
    pub states: IndexSet<State, FxBuildHasher>,
    pub game: Game,
}

impl Arena {
    pub fn build(rules: &Rules) -> Result<Self, GaveUp> {
        Self::build_from(rules, rules.first_state())
    }

    pub fn build_from(rules: &Rules, start: State) -> Result<Self, GaveUp> {
        let mut states = IndexSet::<_, FxBuildHasher>::from_iter([start]);
        let mut nodes = Vec::new();
        while let Some(state) = states.get_index(nodes.len()).cloned() {
            if state.live().len() > MOST_LIVE_OBJECTS {
                return Err(GaveUp::TooLarge);
            }
            let mut edges = Vec::new();
            let moves = rules.moves(&state, &Objects::new())?;
            let releases = releases(rules, &moves)?;
            for next in moves {
                let price = match next.step {
                    Some(step) if !state.is_recipe_turn() => rules.price(&step),
                    _ => Price::default(),
                };
                let target =
                    |it: Turnout| Target { node: states.insert_full(it.to).0, is_mishap: it.is_mishap };
                edges.push(Edge { to: distinct(next.results.into_iter().map(target)).into(), price });
            }
            let releases =
                distinct(releases.iter().map(|it| distinct(it.iter().map(|&index| edges[index].clone()))));
            let edges = distinct(edges);
            let recipe_turn = state.is_recipe_turn();
            let ok = recipe_turn && rules.is_ok(&state);
            nodes.push(Node { recipe_turn, ok, recipe_final: rules.recipe_final(&state), edges, releases });
        }
        Ok(Self { states, game: Game { nodes } })
    }
}

fn distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    BTreeSet::from_iter(items).into_iter().collect()
}
