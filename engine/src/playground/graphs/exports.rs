//! The page's graph as DOT and SVG, with every reply unfolded.

use super::{Graph, GraphNode};
use crate::export::drawing::{self, Drawing, Edge, MOST_NODES, Node};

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
        is_final: node.is_final,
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
