//! Drawings of a controller: a node where the customer chooses, an edge for each request with its reply.

use super::drawing::{self, Drawing, Edge, MOST_NODES, Node};
use crate::Controller;
use crate::controller::{Names, Scene};
use crate::report::{Player, Turn};
use std::collections::BTreeMap;

impl Controller {
    /// The controller in Graphviz's DOT language. A large one is cut, and the drawing says by how much.
    pub fn to_dot(&self) -> String {
        self.drawing().to_dot()
    }

    /// The controller as an SVG picture. A large one is cut, and the picture says by how much.
    pub fn to_svg(&self) -> String {
        self.drawing().to_svg()
    }

    fn drawing(&self) -> Drawing {
        let table = &self.table;
        let legend =
            "Round: the customer chooses. Double: the recipe may end. Dashed: has moves that are not drawn.";
        let mut drawing = Drawing {
            title: format!("Controller for {}", table.recipe),
            notes: vec![legend.to_owned()],
            nodes: Vec::new(),
            edges: Vec::new(),
            flows: true,
        };
        // Breadth first. A state keeps the names of the first way into it.
        let mut reached = vec![(0, Names::default())];
        let mut node_of = BTreeMap::from([(0, 0)]);
        while let Some((id, names)) = reached.get(drawing.nodes.len()).cloned() {
            let (from, state) = (drawing.nodes.len(), &table.states[id as usize]);
            // A reply is a box of its own, so it counts as a node.
            let room = (MOST_NODES - drawing.edges.len()).min(state.moves.len());
            for &stored in &state.moves[..room] {
                let mut scene = Scene::new(table, &names, stored);
                let turn = scene.turn();
                let after = scene.after_naming_all();
                let to = *node_of.entry(stored.next).or_insert_with(|| {
                    reached.push((stored.next, after.clone()));
                    reached.len() - 1
                });
                let renaming = after.renaming_to(&reached[to].1);
                let label =
                    drawing::label(turn_lines(&turn).into_iter().chain(drawing::renaming_lines(&renaming)));
                drawing.edges.push(Edge { from, to, label, is_bold: false });
            }
            let name = match (id, state.moves.is_empty(), state.is_final) {
                (0, ..) => "start".to_owned(),
                (_, true, true) => "finished".to_owned(),
                (_, true, false) => "stuck".to_owned(),
                _ => id.to_string(),
            };
            drawing.nodes.push(Node {
                label: vec![name],
                tooltip: String::new(),
                turn: Player::Recipe,
                won: None,
                is_final: state.is_final,
                has_more: room < state.moves.len(),
            });
        }
        if reached.iter().any(|&(id, _)| !table.states[id as usize].symmetries.is_empty()) {
            drawing.notes.push("Like objects can take each other's places in a request.".to_owned());
        }
        drawing.count("States", drawing.nodes.len(), table.states.len());
        drawing.count(
            "Replies",
            drawing.edges.len(),
            table.states.iter().map(|state| state.moves.len()).sum(),
        );
        drawing
    }
}

fn turn_lines(turn: &Turn) -> Vec<String> {
    let mut lines = vec![drawing::together(&turn.tasks)];
    for (number, (actions, resources)) in (1..).zip(turn.steps.iter().zip(&turn.resources)) {
        if actions.is_empty() {
            lines.push(format!("{number:>2}. wait"));
        }
        for (index, (action, resource)) in actions.iter().zip(resources).enumerate() {
            let lead = if index == 0 { format!("{number:>2}.") } else { "   ".to_owned() };
            lines.push(format!("{lead} {resource}: {action}"));
        }
    }
    lines
}
