//! The finite arena as JSON, DOT and SVG.

use super::drawing::{self, Drawing, Edge, MOST_NODES, Node};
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
        let edges = states.iter().flat_map(|state| state.edges.iter().map(|taken| edge(state, taken)));
        let mut drawing = Drawing::of_arena(states.iter().map(node).collect(), edges, report.complete);
        drawing.count("States", drawing.nodes.len(), report.states);
        drawing.count("Edges", drawing.edges.len(), report.edges);
        drawing
    }
}

fn node(state: &ArenaState) -> Node {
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
    Node { label, tooltip, turn: state.turn, won: state.won, is_final: false, has_more: !state.expanded }
}

fn edge(from: &ArenaState, edge: &ArenaEdge) -> Edge {
    let step = match edge.step.as_deref() {
        None => vec!["hand back".to_owned()],
        Some([]) => vec!["wait".to_owned()],
        Some(calls) => calls.iter().map(Call::to_string).collect(),
    };
    let label = drawing::label(step.into_iter().chain(drawing::renaming_lines(&edge.renaming)));
    Edge { from: from.id as usize, to: edge.to as usize, label, is_bold: false }
}
