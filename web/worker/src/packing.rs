//! The states of the whole arena as the numbers that web/glue/graph/packed.ts reads. As JSON, 50,000 of them
//! would hold the page up.

use cellwright_engine::playground::{Graph, GraphNode, Groups};
use cellwright_engine::report::Player;

/// For each state, group by group: its id, whether it is the customer's turn, whether the strategy passes
/// through it, and its score. Within a group, like states stand together.
pub fn packed(graph: &Graph, groups: &Groups) -> Vec<i32> {
    let mut is_chosen = vec![false; graph.nodes.len()];
    for edge in graph.edges.iter().filter(|edge| edge.chosen) {
        (is_chosen[edge.from as usize], is_chosen[edge.to as usize]) = (true, true);
    }
    let numbers = |&member: &usize| {
        let node = &graph.nodes[member];
        [node.id as i32, i32::from(node.turn == Player::Recipe), i32::from(is_chosen[member]), score(node)]
    };
    let mut packed = Vec::new();
    for group in &groups.groups {
        let mut states: Vec<_> = group.members.iter().map(numbers).collect();
        states.sort_by_key(|&[_, is_customers, is_chosen, score]| {
            (-is_chosen, -score.signum(), is_customers, score)
        });
        packed.extend(states.into_iter().flatten());
    }
    packed
}

fn score(node: &GraphNode) -> i32 {
    match node.won {
        Some(true) => node.rank.unwrap_or(0) as i32 + 1,
        Some(false) => -(node.lost_in_round.unwrap_or(0) as i32) - 1,
        None => 0,
    }
}
