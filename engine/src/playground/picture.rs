//! Where the page's graph goes on screen, and its DOT and SVG.

use super::Graph;
use crate::export::drawing::{self, Drawing, Edge, MOST_EDGES, MOST_NODES, Node};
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
    let node = |node: &super::GraphNode| Node {
        label: vec![drawing::heading(node.id, node.won, node.rank)],
        tooltip: String::new(),
        turn: node.turn,
        won: node.won,
        is_final: false,
        has_more: node.has_more,
    };
    let mut nodes: Vec<Node> = graph.nodes.iter().take(MOST_NODES).map(node).collect();
    let mut edges = Vec::new();
    // The edge that first reaches a node is always drawn, so that cutting leaves none adrift.
    let mut is_reached = vec![false; nodes.len()];
    let mut spare_edges = MOST_EDGES - nodes.len();
    for edge in &graph.edges {
        let (from, to) = (edge.from as usize, edge.to as usize);
        if from >= nodes.len() {
            continue;
        }
        let is_first_way_in = to < nodes.len() && !std::mem::replace(&mut is_reached[to], true);
        if is_first_way_in || (to < nodes.len() && spare_edges > 0) {
            spare_edges -= usize::from(!is_first_way_in);
            let label =
                drawing::label(edge.label.split(" ||| ").filter(|line| !line.is_empty()).map(str::to_owned));
            edges.push(Edge { from, to, label, is_bold: edge.chosen });
        } else {
            nodes[from].has_more = true;
        }
    }
    let mut drawing = Drawing {
        title: if graph.complete { "Finite arena" } else { "Finite arena, as far as it was explored" }.into(),
        notes: vec![drawing::TURNS.to_owned(), "Bold: the winning strategy's moves.".to_owned()],
        nodes,
        edges,
        flows: false,
    };
    drawing.count("States", drawing.nodes.len(), graph.known_states.max(graph.nodes.len()));
    drawing.count("Edges", drawing.edges.len(), graph.known_edges.max(graph.edges.len()));
    drawing
}
