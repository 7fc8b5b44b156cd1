//! A graph to be drawn, as both DOT and SVG take it. Its text is plain: each writer escapes it.

use crate::report::{Call, Player};

/// Past these, neither people nor Graphviz make sense of a drawing.
pub(crate) const MOST_NODES: usize = 300;
const MOST_EDGES: usize = 600;
const MOST_LINES: usize = 24;
const MOST_COLUMNS: usize = 90;

pub(crate) struct Drawing {
    pub title: String,
    /// Lines under the title: the legend, and what is left out.
    pub notes: Vec<String>,
    /// The first is the start.
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// Whether plays mostly run one way, so that edges should too. If not, layers go by distance.
    pub flows: bool,
}

pub(crate) struct Node {
    pub label: Vec<String>,
    pub tooltip: String,
    /// The customer's turns are round, the facility's square.
    pub turn: Player,
    pub won: Option<bool>,
    pub is_final: bool,
    /// Whether it has moves that are not drawn.
    pub has_more: bool,
}

pub(crate) struct Edge {
    pub from: usize,
    pub to: usize,
    pub label: Vec<String>,
    pub is_bold: bool,
}

impl Node {
    pub fn fill(&self) -> &'static str {
        match self.won {
            Some(true) => "#dff3e4",
            Some(false) => "#fbe3e0",
            None => "#eef1f5",
        }
    }
}

impl Drawing {
    /// The first states of an arena, with as many of the edges between them as can be drawn.
    pub fn of_arena(mut nodes: Vec<Node>, edges: impl Iterator<Item = Edge>, is_complete: bool) -> Self {
        let mut drawn = Vec::new();
        // The edge that first reaches a node is always drawn, so that cutting leaves none adrift.
        let mut is_reached: Vec<bool> = (0..nodes.len()).map(|node| node == 0).collect();
        let mut spare_edges = MOST_EDGES.saturating_sub(nodes.len());
        for edge in edges {
            let Some(source) = nodes.get_mut(edge.from) else { continue };
            match is_reached.get_mut(edge.to) {
                Some(reached @ false) => *reached = true,
                Some(true) if spare_edges > 0 => spare_edges -= 1,
                _ => {
                    source.has_more = true;
                    continue;
                }
            }
            drawn.push(edge);
        }
        let title = if is_complete { "Finite arena" } else { "Finite arena, as far as it was explored" };
        let legend =
            "Round: the recipe's turn. Square: the facility's. Dashed: has moves that are not drawn.";
        Self { title: title.to_owned(), notes: vec![legend.to_owned()], nodes, edges: drawn, flows: false }
    }

    /// Adds a note such as "300 of 4,800 shown" if something is left out.
    pub fn count(&mut self, kind: &str, shown: usize, total: usize) {
        if shown < total {
            self.notes.push(format!("{kind}: {} of {} shown", grouped(shown), grouped(total)));
        }
    }
}

/// A state's number and who wins it, in words, since colour alone must not carry meaning.
pub(crate) fn heading(id: u32, won: Option<bool>, rank: Option<u32>) -> String {
    match (won, rank) {
        (Some(true), Some(rank)) => format!("{id}: won, rank {rank}"),
        (Some(true), None) => format!("{id}: won"),
        (Some(false), _) => format!("{id}: lost"),
        (None, _) => id.to_string(),
    }
}

pub(crate) fn together(calls: &[Call]) -> String {
    calls.iter().map(Call::to_string).collect::<Vec<_>>().join(" ||| ")
}

pub(crate) fn renaming_lines(renaming: &[(String, String)]) -> impl Iterator<Item = String> + '_ {
    renaming.iter().map(|(here, there)| format!("from here, {here} is {there}"))
}

/// A label cut to a size that can be drawn, saying what is cut.
pub(crate) fn label(lines: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut lines = lines.into_iter();
    let shorten = |line: String| match line.char_indices().nth(MOST_COLUMNS) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line,
    };
    let mut kept: Vec<String> = lines.by_ref().take(MOST_LINES).map(shorten).collect();
    match lines.count() {
        0 => {}
        1 => kept.push("… and 1 more line".to_owned()),
        more => kept.push(format!("… and {} more lines", grouped(more))),
    }
    kept
}

/// Whether a character has no place in XML or in a label.
pub(crate) fn is_unprintable(character: char) -> bool {
    character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}')
}

fn grouped(number: usize) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}
