//! The diagram's states, edges and labels as SVG elements.

use super::fixpoint::Bounds;
use super::{Explorer, Selection};
use crate::views::parts::{all, text};
use cellwright_engine::playground::{Diagram, FoldedEdge, GraphNode, LINE_HEIGHT, LineKind, Rect};
use cellwright_engine::report::Player;
use leptos::prelude::*;
use std::collections::BTreeSet;

/// What every shape's look depends on.
#[derive(Clone, Copy)]
struct Look {
    explorer: Explorer,
    bounds: Memo<Bounds>,
    current: Memo<Option<u32>>,
    /// The moves of the play so far.
    played: Memo<BTreeSet<(u32, u32)>>,
}

pub fn shapes(explorer: Explorer, play: Memo<Vec<u32>>, diagram: &Diagram) -> AnyView {
    let look = Look {
        explorer,
        bounds: Memo::new(move |_| Bounds::of(explorer)),
        current: Memo::new(move |_| play.read().last().copied()),
        played: Memo::new(move |_| play.read().windows(2).map(|pair| (pair[0], pair[1])).collect()),
    };
    let chart = &diagram.chart;
    let edges = diagram.edges.iter().zip(chart.labels.iter().zip(&chart.wires)).enumerate();
    let edges = edges.map(|(index, (own, (&label, wire)))| edge(look, index, own, label, wire));
    let echoes =
        chart.echoes.iter().filter_map(|own| Some(echo(look, diagram.nodes.get(own.node)?, own.rect)));
    let states = diagram.nodes.iter().zip(&chart.nodes).map(|(&node, &rect)| state(look, node, rect));
    all(edges.chain(echoes).chain(states))
}

fn classes(base: &str, optional: &[(bool, &str)]) -> String {
    optional.iter().filter(|(is_on, _)| *is_on).fold(base.to_owned(), |all, (_, class)| all + " " + class)
}

fn translate(x: i32, y: i32) -> String {
    format!("translate({x} {y})")
}

/// A square about the origin, or for the customer's turn a circle.
fn outline(class: &'static str, turn: Player, radius: i32) -> AnyView {
    let corner = if turn == Player::Recipe { radius } else { radius - 11 };
    let (start, size) = ((-radius).to_string(), (2 * radius).to_string());
    view! { <rect class=class x=start.clone() y=start width=size.clone() height=size rx=corner.to_string()></rect> }
        .into_any()
}

fn plus(x: i32, y: i32, hint: &'static str) -> AnyView {
    view! {
        <g class="more" transform=translate(x, y)>
            {tooltip(hint)}
            <circle r="7"></circle>
            <path d="M-3.5 0h7M0 -3.5v7"></path>
        </g>
    }
    .into_any()
}

fn tooltip(hint: &'static str) -> AnyView {
    leptos::svg::title().child(hint).into_any()
}

fn edge(look: Look, index: usize, edge: &FoldedEdge, label: Rect, wire: &str) -> AnyView {
    let (states, is_chosen, is_request) = (edge.states(), edge.chosen, edge.is_request);
    let is_plants = edge.moves[0].is_plants && edge.moves[0].in_words().is_none();
    let class = move || {
        let is_played = look.played.read().contains(&(states[0], states[1]));
        let is_current =
            is_played && look.current.get().is_some_and(|now| states[1..states.len() - 1].contains(&now));
        let is_selected =
            matches!(&*look.explorer.selected.read(), Some(Selection::Edge(own)) if own.states() == states);
        let looks = [
            (is_chosen, "chosen"),
            (is_request, "request"),
            (is_plants, "plants"),
            (is_played, "played"),
            (is_current, "current"),
            (is_selected, "selected"),
        ];
        classes("move", &looks)
    };
    let line = |(row, (kind, line)): (i32, &(LineKind, String))| {
        let (class, name_ends) = match kind {
            LineKind::Call => ("", line.find('(').unwrap_or(line.len())),
            LineKind::Arguments => ("", 0),
            LineKind::Note => ("aside", 0),
            LineKind::Renaming => ("renaming", 0),
        };
        let (name, rest) = (line[..name_ends].to_owned(), line[name_ends..].to_owned());
        view! { <text class=class x="8" y=(16 + row * LINE_HEIGHT).to_string()><tspan>{name}</tspan>{rest}</text> }
            .into_any()
    };
    view! {
        <g class=class data-edge=index.to_string() data-from=edge.from.to_string() data-to=edge.to.to_string()>
            <path class="wire" d=wire.to_owned()></path>
            <g transform=translate(label.x - label.width / 2, label.y - label.height / 2)>
                <rect class="label" width=label.width.to_string() height=label.height.to_string() rx="6"></rect>
                {all((0..).zip(&edge.lines).map(line))}
                {(!edge.inner.is_empty()).then(|| plus(label.width, label.height, "Unfold the reply"))}
            </g>
        </g>
    }
    .into_any()
}

impl Look {
    fn class(self, base: &str, node: &GraphNode) -> String {
        let (won, is_current) = (self.bounds.get().won(node), self.current.get() == Some(node.id));
        let looks = [
            (won == Some(true), "won"),
            (won == Some(false), "lost"),
            (node.is_plants, "plants"),
            (is_current, "current"),
            (is_current && self.explorer.app.playback.is_failing(), "failed"),
            (self.explorer.selected_state() == Some(node.id), "selected"),
        ];
        classes(base, &looks)
    }
}

fn echo(look: Look, node: &GraphNode, rect: Rect) -> AnyView {
    let node = *node;
    view! {
        <g class=move || look.class("echo", &node) data-echo=node.id.to_string() transform=translate(rect.x, rect.y)>
            {tooltip("This state is drawn elsewhere")}
            {outline("body", node.turn, 15)}
            <text>{node.id.to_string()}</text>
        </g>
    }
    .into_any()
}

fn state(look: Look, node: GraphNode, rect: Rect) -> AnyView {
    let sign = move || match look.bounds.get().won(&node) {
        Some(true) => node.rank.map_or_else(|| "✓".into(), |rank| rank.to_string()),
        Some(false) => "×".into(),
        None => "?".to_owned(),
    };
    view! {
        <g class=move || look.class("state", &node) data-state=node.id.to_string() transform=translate(rect.x, rect.y)>
            {outline("ring", node.turn, 22)}
            {(node.objects > 0).then(|| outline("body many", node.turn, 16))}
            {outline("body", node.turn, 16)}
            {node.is_final.then(|| outline("body final", node.turn, 13))}
            <text>{node.id.to_string()}</text>
            <g class="sign" transform="translate(13 -15)"><circle r="7.5"></circle><text>{text(sign)}</text></g>
            {node.has_more.then(|| plus(-13, 16, "Show what else follows"))}
        </g>
    }
    .into_any()
}
