//! Where the page's graph goes on screen, and its DOT and SVG.

use super::{Graph, GraphNode};
use crate::export::drawing::{self, Drawing, Edge, MOST_NODES, Node};
use crate::export::layout::{Layers, layers_by_distance};

/// For each node, its layer and its place in that layer, in units of one node and centred on 0.
pub fn layout(graph: &Graph) -> Vec<(f32, f32)> {
    let nodes = graph.nodes.len();
    let ends = graph.edges.iter().map(|edge| (edge.from as usize, edge.to as usize));
    let edges: Vec<(usize, usize)> = ends.filter(|&(from, to)| from < nodes && to < nodes).collect();
    let layer = layers_by_distance(nodes, &edges);
    let places = Layers::new(&layer, &edges).places();
    layer.into_iter().map(|layer| layer as f32).zip(places).collect()
}

/// The graph in Graphviz's DOT language. A large one is cut, and the drawing says by how much.
pub fn graph_to_dot(graph: &Graph) -> String {
    drawing(graph).to_dot()
}

/// The graph as an SVG picture. A large one is cut, and the picture says by how much.
pub fn graph_to_svg(graph: &Graph) -> String {
    drawing(graph).to_svg()
}

fn drawing(graph: &Graph) -> Drawing {
    let node = |node: &GraphNode| Node {
        label: vec![drawing::heading(node.id, node.won, node.rank)],
        tooltip: String::new(),
        turn: node.turn,
        won: node.won,
        is_final: false,
        has_more: node.has_more,
    };
    let nodes = graph.nodes.iter().take(MOST_NODES).map(node).collect();
    let edges = graph.edges.iter().map(|edge| Edge {
        from: edge.from as usize,
        to: edge.to as usize,
        label: drawing::label(edge.label.split_inclusive("), ").map(|call| call.trim_end().to_owned())),
        is_bold: edge.chosen,
    });
    let mut drawing = Drawing::of_arena(nodes, edges, graph.complete);
    drawing.notes.push("Bold: the winning strategy's moves.".to_owned());
    drawing.count("States", drawing.nodes.len(), graph.known_states.max(graph.nodes.len()));
    drawing.count("Edges", drawing.edges.len(), graph.known_edges.max(graph.edges.len()));
    drawing
}
