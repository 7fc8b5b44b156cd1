//! The task-level graph: the recipe's turns, with each request and its reply folded into one edge.
//!
//! A state in the facility's turn is folded away if the graph shows just one move from it. So where the
//! facility's play forks or ends, the state is still drawn, and so is one in which the plant does something.

use super::{Chart, Graph, GraphEdge, GraphNode, NamedMove, Size};
use crate::report::{Call, ExactAmount, Player};
use serde::{Deserialize, Serialize};

/// In pixels, for the page's monospaced 11-pixel type.
pub const LINE_HEIGHT: i32 = 15;
const LETTER_WIDTH: f32 = 6.7;
const PADDING: Size = (16, 10);
const NODE: Size = (36, 36);
/// A call that is longer goes on in a new line, after a comma.
const COLUMNS: usize = 22;
const MOST_LINES: usize = 14;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Diagram {
    pub nodes: Vec<GraphNode>,
    pub edges: Vec<FoldedEdge>,
    /// In the order of `nodes` and `edges`.
    pub chart: Chart,
}

/// One move, or several in a row.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FoldedEdge {
    /// The ids of its ends.
    pub from: u32,
    pub to: u32,
    /// The states between its moves.
    pub inner: Vec<GraphNode>,
    pub moves: Vec<NamedMove>,
    /// Whether it begins with a request.
    pub is_request: bool,
    pub chosen: bool,
    pub lines: Vec<(LineKind, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum LineKind {
    /// A call, or its beginning.
    Call,
    /// The rest of one.
    Arguments,
    Note,
    Renaming,
}

impl Diagram {
    /// The states in `unfolded` are drawn in any case. `room` is the size of the canvas.
    pub fn of(graph: &Graph, unfolded: &[u32], room: Size) -> Self {
        let mut leaving = vec![Vec::new(); graph.nodes.len()];
        graph.edges.iter().for_each(|edge| leaving[edge.from as usize].push(edge));
        let is_drawn = drawn_states(graph, &leaving, unfolded);
        let (mut diagram, mut index) = (Self::default(), vec![0; graph.nodes.len()]);
        for (at, node) in graph.nodes.iter().enumerate().filter(|&(at, _)| is_drawn[at]) {
            index[at] = diagram.nodes.len();
            diagram.nodes.push(*node);
        }
        let mut arrows = Vec::new();
        for first in graph.edges.iter().filter(|edge| is_drawn[edge.from as usize]) {
            let onward =
                |edge: &&GraphEdge| (!is_drawn[edge.to as usize]).then(|| leaving[edge.to as usize][0]);
            let path: Vec<_> = std::iter::successors(Some(first), onward).collect();
            let (edge, last) = (fold(graph, &path), path[path.len() - 1]);
            arrows.push((index[first.from as usize], index[last.to as usize], size(&edge.lines)));
            diagram.edges.push(edge);
        }
        diagram.chart = Chart::new(&vec![NODE; diagram.nodes.len()], &arrows, room);
        diagram
    }
}

fn drawn_states(graph: &Graph, leaving: &[Vec<&GraphEdge>], unfolded: &[u32]) -> Vec<bool> {
    let is_drawn = |(node, moves): (&GraphNode, &Vec<&GraphEdge>)| {
        let has_happening = |edge: &&GraphEdge| {
            edge.taken.as_ref().is_some_and(|taken| taken.is_plants && taken.in_words().is_none())
        };
        node.turn == Player::Recipe
            || moves.len() != 1
            || moves.iter().any(has_happening)
            || unfolded.contains(&node.id)
    };
    let mut is_drawn: Vec<bool> = graph.nodes.iter().zip(leaving).map(is_drawn).collect();
    // A loop keeps one of its states, or the edge that enters it would have no end.
    let mut walk_of = vec![None; graph.nodes.len()];
    for start in 0..graph.nodes.len() {
        let mut at = start;
        while !is_drawn[at] && walk_of[at].is_none() {
            walk_of[at] = Some(start);
            at = leaving[at][0].to as usize;
        }
        is_drawn[at] |= walk_of[at] == Some(start);
    }
    is_drawn
}

fn fold(graph: &Graph, path: &[&GraphEdge]) -> FoldedEdge {
    let node = |index: u32| graph.nodes[index as usize];
    let mut edge = FoldedEdge {
        from: node(path[0].from).id,
        to: node(path[path.len() - 1].to).id,
        inner: path[1..].iter().map(|edge| node(edge.from)).collect(),
        moves: path.iter().map(|edge| edge.taken.clone().unwrap_or_default()).collect(),
        is_request: node(path[0].from).turn == Player::Recipe,
        chosen: path[0].chosen,
        lines: Vec::new(),
    };
    edge.lines = edge.label();
    edge
}

impl FoldedEdge {
    /// The ids of the states along it, its ends too.
    pub fn states(&self) -> Vec<u32> {
        [self.from].into_iter().chain(self.inner.iter().map(|node| node.id)).chain([self.to]).collect()
    }

    /// The renamings of its moves, one after the other.
    pub fn renaming(&self) -> Vec<(String, String)> {
        let mut all: Vec<(String, String)> = Vec::new();
        for taken in &self.moves {
            let is_new = |pair: &&(String, String)| all.iter().all(|(_, now)| *now != pair.0);
            let new: Vec<_> = taken.renaming.iter().filter(is_new).cloned().collect();
            for (_, now) in &mut all {
                taken.renaming.iter().find(|(old, _)| old == now).inspect(|(_, next)| now.clone_from(next));
            }
            all.extend(new);
        }
        all.retain(|(old, new)| old != new);
        all
    }

    /// The facility's steps along it, and their cost.
    pub fn tally(&self) -> String {
        let steps = self
            .moves
            .iter()
            .skip(usize::from(self.is_request))
            .filter(|own| own.step.is_some() && !own.is_plants);
        let cost = steps.clone().fold(ExactAmount::default(), |sum, own| sum + own.cost);
        match steps.count() {
            0 => "no step".to_owned(),
            1 => format!("1 step, cost {cost}"),
            steps => format!("{steps} steps, cost {cost}"),
        }
    }

    fn label(&self) -> Vec<(LineKind, String)> {
        let mut lines = match self.moves[0].in_words() {
            Some(words) => vec![(LineKind::Note, words.to_owned())],
            None => cut(self.moves[0].step.iter().flatten().flat_map(wrapped).collect()),
        };
        lines.extend((!self.inner.is_empty()).then(|| (LineKind::Note, self.tally())));
        let renaming =
            self.renaming().into_iter().map(|(old, new)| (LineKind::Renaming, format!("{old} → {new}")));
        lines.extend(cut(renaming.collect()));
        lines
    }
}

pub(super) fn wrapped(call: &Call) -> Vec<(LineKind, String)> {
    let mut lines: Vec<(LineKind, String)> = Vec::new();
    for piece in call.to_string().split_inclusive(['(', ' ']) {
        match lines.last_mut() {
            Some((_, line)) if columns(line) + columns(piece.trim_end()) <= COLUMNS => line.push_str(piece),
            Some(_) => lines.push((LineKind::Arguments, format!("  {piece}"))),
            None => lines.push((LineKind::Call, piece.to_owned())),
        }
    }
    lines.into_iter().map(|(kind, line)| (kind, line.trim_end().to_owned())).collect()
}

fn cut(mut lines: Vec<(LineKind, String)>) -> Vec<(LineKind, String)> {
    if lines.len() > MOST_LINES {
        let rest = lines.split_off(MOST_LINES - 1);
        lines.push((LineKind::Note, format!("{} more lines", rest.len())));
    }
    lines
}

/// East Asian letters, which begin at U+2E80, are twice as wide as the others.
fn columns(text: &str) -> usize {
    text.chars().map(|letter| 1 + usize::from(letter >= '\u{2e80}')).sum()
}

fn size(lines: &[(LineKind, String)]) -> Size {
    let widest = lines.iter().map(|(_, line)| columns(line)).max().unwrap_or(0);
    ((widest as f32 * LETTER_WIDTH) as i32 + PADDING.0, lines.len() as i32 * LINE_HEIGHT + PADDING.1)
}
