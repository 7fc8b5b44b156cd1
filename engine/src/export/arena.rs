//! The finite arena as JSON, DOT and SVG.

use super::drawing::{self, Drawing, Edge, MOST_EDGES, MOST_NODES, Node};
use crate::Arena;
use crate::report::{ArenaEdge, ArenaState, Call, LimitReached};
use serde::{Serialize, Serializer};

/// A node shows this many facts. Its tooltip has them all.
const MOST_FACTS: usize = 6;

#[derive(Serialize)]
struct Saved<'a> {
    format: &'static str,
    version: u32,
    complete: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    limit: Option<&'a LimitReached>,
    #[serde(serialize_with = "each_state")]
    states: &'a Arena,
}

fn each_state<S: Serializer>(arena: &&Arena, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq((0..).map_while(|id| arena.state(id)))
}

/// The versioned JSON form. States are made one at a time, so a writer can stream a large arena.
impl Serialize for Arena {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (complete, limit) = (self.report().complete, self.report().limit.as_ref());
        Saved { format: "cellwright-arena", version: 1, complete, limit, states: self }.serialize(serializer)
    }
}

impl Arena {
    /// The arena in Graphviz's DOT language. A large one is cut, and the drawing says by how much.
    pub fn to_dot(&self) -> String {
        self.drawing().to_dot()
    }

    /// The arena as an SVG picture. A large one is cut, and the picture says by how much.
    pub fn to_svg(&self) -> String {
        self.drawing().to_svg()
    }

    fn drawing(&self) -> Drawing {
        let report = self.report();
        let states: Vec<ArenaState> = (0..MOST_NODES as u32).map_while(|id| self.state(id)).collect();
        let mut drawing = Drawing {
            title: if report.complete { "Finite arena" } else { "Finite arena, as far as it was explored" }
                .into(),
            notes: vec![drawing::TURNS.to_owned()],
            nodes: Vec::new(),
            edges: Vec::new(),
            flows: false,
        };
        // The edge that first reaches a state is always drawn, so that cutting leaves none adrift.
        let mut is_reached = vec![false; states.len()];
        let mut spare_edges = MOST_EDGES - states.len();
        for (from, state) in states.iter().enumerate() {
            is_reached[from] = true;
            let edges_before = drawing.edges.len();
            for edge in state.edges.iter().filter(|edge| (edge.to as usize) < states.len()) {
                if std::mem::replace(&mut is_reached[edge.to as usize], true) {
                    let Some(left) = spare_edges.checked_sub(1) else { continue };
                    spare_edges = left;
                }
                drawing.edges.push(Edge {
                    from,
                    to: edge.to as usize,
                    label: edge_label(edge),
                    is_bold: false,
                });
            }
            let has_more = !state.expanded || drawing.edges.len() - edges_before < state.edges.len();
            drawing.nodes.push(node(state, has_more));
        }
        drawing.count("States", drawing.nodes.len(), report.states);
        drawing.count("Edges", drawing.edges.len(), report.edges);
        drawing
    }
}

fn node(state: &ArenaState, has_more: bool) -> Node {
    let facts: Vec<String> =
        state.recipe_facts.iter().chain(&state.facility_facts).map(Call::to_string).collect();
    let mut label = vec![drawing::heading(state.id, state.won, state.rank)];
    label.extend(facts.iter().take(MOST_FACTS).cloned());
    if facts.len() > MOST_FACTS {
        label.push(format!("… and {} more", facts.len() - MOST_FACTS));
    }
    let mut tooltip = vec![format!("recipe: {}", state.recipe)];
    tooltip.extend(state.pending.iter().map(|pending| format!("pending: {pending}")));
    tooltip.extend(state.resources.iter().map(|(resource, program)| format!("{resource}: {program}")));
    tooltip.extend(facts);
    let (label, tooltip) = (drawing::label(label), tooltip.join("\n"));
    Node { label, tooltip, turn: state.turn, won: state.won, is_final: false, has_more }
}

fn edge_label(edge: &ArenaEdge) -> Vec<String> {
    let step = match edge.step.as_deref() {
        None => vec!["hand back".to_owned()],
        Some([]) => vec!["wait".to_owned()],
        Some(calls) => calls.iter().map(Call::to_string).collect(),
    };
    drawing::label(step.into_iter().chain(drawing::renaming_lines(&edge.renaming)))
}
