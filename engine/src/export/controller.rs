//! Drawings of a controller: a node where the customer or the plant chooses, an edge for each choice with its reply.

use super::drawing::{self, Drawing, Edge, MOST_NODES, Node};
use crate::Controller;
use crate::controller::table::Awaited;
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
            for (index, &stored) in state.moves[..room].iter().enumerate() {
                let mut scene = Scene::new(table, &names, stored);
                let turn = scene.turn();
                let after = scene.after_naming_all();
                let to = *node_of.entry(stored.next).or_insert_with(|| {
                    reached.push((stored.next, after.clone()));
                    reached.len() - 1
                });
                let renaming = after.renaming_to(&reached[to].1);
                let choice = match state.awaits {
                    None => drawing::together(&turn.tasks),
                    Some(_) if turn.tasks.is_empty() => "nothing goes wrong".to_owned(),
                    Some(_) => format!("if {}", drawing::together(&turn.tasks)),
                };
                let lines =
                    [choice].into_iter().chain(step_lines(&turn)).chain(drawing::renaming_lines(&renaming));
                let is_bold = state.awaits.is_some() && index == 0;
                drawing.edges.push(Edge { from, to, label: drawing::label(lines), is_bold });
            }
            let name = match (id, state.moves.is_empty(), state.is_final) {
                (0, ..) => "start".to_owned(),
                (_, true, true) => "finished".to_owned(),
                (_, true, false) => "stuck".to_owned(),
                _ => match state.awaits {
                    Some(Awaited::Outcomes) => format!("{id}: outcome?"),
                    Some(Awaited::Event) => format!("{id}: event?"),
                    None => id.to_string(),
                },
            };
            drawing.nodes.push(Node {
                label: vec![name],
                tooltip: String::new(),
                turn: if state.awaits.is_some() { Player::Facility } else { Player::Recipe },
                won: None,
                is_final: state.is_final,
                has_more: room < state.moves.len(),
            });
        }
        if drawing.nodes.iter().any(|node| node.turn == Player::Facility) {
            drawing.notes.push(
                "Square: the plant chooses, and the reply branches. Bold: it is undisturbed.".to_owned(),
            );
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

fn step_lines(turn: &Turn) -> Vec<String> {
    let mut lines = Vec::new();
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
