//! The engine's layers, turned into pixels.

use cellwright_engine::playground::{Graph, GraphNode, layout};
use cellwright_engine::report::Player;
use cellwright_protocol::Drawing;

/// Room for a move's label beside each node.
const COLUMN: f32 = 185.0;
/// Where few moves are labelled, as when every reply of a losing facility is shown.
const NARROW_COLUMN: f32 = 64.0;
const ROW: f32 = 76.0;
/// The overview has no labels.
const CELL: i32 = 34;
const LAYER_GAP: i32 = 30;

pub fn drawing(graph: Graph) -> Drawing {
    let places = layout(&graph);
    let labelled = graph.edges.iter().filter(|edge| edge.chosen).count();
    let column = if graph.edges.len() > 20.max(4 * labelled) { NARROW_COLUMN } else { COLUMN };
    let left = places.iter().map(|&(_, place)| place).fold(0.0, f32::min) - 0.5;
    let point =
        |&(layer, place): &(f32, f32)| (((place - left) * column) as i32, ((layer + 0.3) * ROW) as i32);
    let points: Vec<_> = places.iter().map(point).collect();
    let (right, bottom) =
        points.iter().fold((0, 0), |(right, bottom), &(x, y)| (x.max(right), y.max(bottom)));
    Drawing { graph, points, size: (right + COLUMN as i32 / 2, bottom + ROW as i32 / 3) }
}

/// The numbers that web/glue/graph/packed.ts reads.
pub fn packed_overview(graph: &Graph) -> Vec<i32> {
    let (points, (width, height)) = wrapped(&layout(graph));
    let mut numbers = vec![graph.nodes.len() as i32, width, height];
    for (node, (x, y)) in graph.nodes.iter().zip(points) {
        numbers.extend([x, y, node.id as i32, i32::from(node.turn == Player::Recipe), score(node)]);
    }
    for edge in &graph.edges {
        numbers.extend([edge.from as i32, edge.to as i32, i32::from(edge.chosen)]);
    }
    numbers
}

fn score(node: &GraphNode) -> i32 {
    match node.won {
        Some(true) => node.rank.unwrap_or(0) as i32 + 1,
        Some(false) => -(node.lost_in_round.unwrap_or(0) as i32) - 1,
        None => 0,
    }
}

/// Breaks wide layers into rows, since an arena may be thousands of states wide and twenty deep.
fn wrapped(places: &[(f32, f32)]) -> (Vec<(i32, i32)>, (i32, i32)) {
    let mut order: Vec<(u32, i32, u32)> =
        (0..).zip(places).map(|(node, &(layer, place))| (layer as u32, (place * 2.0) as i32, node)).collect();
    order.sort_unstable();
    let layers = || order.chunk_by(|a, b| a.0 == b.0);
    let widest = layers().map(<[_]>::len).max().unwrap_or(1);
    let per_row = widest.min((places.len() * 3).isqrt().max(40));

    let mut points = vec![(0, 0); places.len()];
    let mut y = CELL / 2;
    for layer in layers() {
        for row in layer.chunks(per_row) {
            let indent = (per_row - row.len() + 1) as i32 * CELL / 2;
            for (column, &(.., node)) in (0..).zip(row) {
                points[node as usize] = (indent + column * CELL, y);
            }
            y += CELL;
        }
        y += LAYER_GAP;
    }
    (points, (per_row as i32 * CELL, (y - LAYER_GAP).max(CELL)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wide_layer_wraps_with_no_two_states_in_one_place() {
        let mut places = vec![(0.0, 0.0)];
        places.extend((0..3000).map(|place| (1.0, place as f32 - 1500.0)));
        let (mut points, (width, height)) = wrapped(&places);
        assert!(width < 4 * height, "{width} by {height}");
        assert!(points.iter().all(|&(x, y)| (0..width).contains(&x) && (0..height).contains(&y)));
        points.sort_unstable();
        points.dedup();
        assert_eq!(points.len(), places.len());
    }
}
