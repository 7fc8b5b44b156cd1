//! A drawing in Graphviz's language.

use super::drawing::{Drawing, is_unprintable};
use crate::report::Player;

impl Drawing {
    pub(crate) fn to_dot(&self) -> String {
        let heading = std::iter::once(&self.title).chain(&self.notes);
        let mut dot =
            format!("digraph {{\n  graph [label=\"{}\", labelloc=t, labeljust=l];\n", lines(heading));
        dot += "  node [shape=box, fontname=monospace, fontsize=10];\n";
        dot += "  edge [fontname=monospace, fontsize=10];\n";
        for (index, node) in self.nodes.iter().enumerate() {
            let rounded = if node.turn == Player::Recipe { ",rounded" } else { "" };
            let dashed = if node.has_more { ",dashed" } else { "" };
            let (label, fill) = (lines(&node.label), node.fill());
            dot += &format!(
                "  n{index} [label=\"{label}\", style=\"filled{rounded}{dashed}\", fillcolor=\"{fill}\""
            );
            if node.is_final {
                dot += ", peripheries=2";
            }
            if !node.tooltip.is_empty() {
                dot += &format!(", tooltip=\"{}\"", escaped(&node.tooltip));
            }
            dot += "];\n";
        }
        for edge in &self.edges {
            let bold = if edge.is_bold { ", penwidth=2.5" } else { "" };
            dot += &format!("  n{} -> n{} [label=\"{}\"{bold}];\n", edge.from, edge.to, lines(&edge.label));
        }
        dot + "}\n"
    }
}

fn lines<'a>(lines: impl IntoIterator<Item = &'a String>) -> String {
    lines.into_iter().map(|line| escaped(line) + "\\l").collect()
}

/// Inside quotes, Graphviz still reads backslash escapes and HTML entities.
fn escaped(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '"' => escaped += "\\\"",
            '\\' => escaped += "\\\\",
            '&' => escaped += "&amp;",
            '\n' => escaped += "\\n",
            _ if is_unprintable(character) => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(character),
        }
    }
    escaped
}
