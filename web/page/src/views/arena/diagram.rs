//! The winning strategy and the states opened beside it, in SVG.

use super::fixpoint::Bounds;
use super::{Explorer, Selection, zoom_buttons};
use crate::glue;
use crate::views::parts::{all, closest, effect, live, nothing, text};
use cellwright_engine::playground::{GraphEdge, GraphNode};
use cellwright_engine::report::Player;
use cellwright_protocol::{Counts, Drawing, Request};
use leptos::html::Div;
use leptos::prelude::*;
use leptos::task::spawn_local;
use std::sync::Arc;

const RADIUS: i32 = 15;
/// The diagram opens no smaller than this, so that its labels can be read.
const READABLE_SCALE: f64 = 0.85;
const LABEL_CHARACTERS: usize = 22;
/// Where a state has more moves than this, only the strategy's are labelled.
const MOST_LABELS: usize = 4;

pub fn diagram(explorer: Explorer) -> AnyView {
    let element = NodeRef::<Div>::new();
    let viewport = StoredValue::new_local(None::<glue::Viewport>);
    element.on_load(move |element| viewport.set_value(Some(glue::Viewport::new(&element))));
    let camera = move |act: &dyn Fn(&glue::Viewport)| viewport.try_get_value().flatten().iter().for_each(act);
    let drawing = RwSignal::new(None::<Arc<Drawing>>);
    let fit = move |least_scale| {
        let Some(drawing) = drawing.get_untracked() else { return };
        let start = drawing.points.first().map_or(0, |point| point.0);
        camera(&|viewport| viewport.fit(drawing.size.0, drawing.size.1, least_scale, start));
    };
    let reach = move |state: Option<u32>| {
        let Some(drawing) = drawing.get_untracked() else { return };
        let mut places = drawing.graph.nodes.iter().zip(&drawing.points);
        if let Some((_, &(x, y))) = places.find(|(node, _)| Some(node.id) == state) {
            camera(&|viewport| viewport.reach(x, y));
        }
    };
    let play = Memo::new(move |_| explorer.play());
    let selected = move || explorer.selected.get().map(|selection| selection.state);

    explorer.counts.set(None);
    effect(move || {
        let (solving, part, ticket) = (&explorer.app.solving, explorer.part(), explorer.tickets.take());
        let Some(answer) = solving.current().filter(|_| !explorer.whole.get_untracked()) else { return };
        spawn_local(async move {
            let built = solving.solver.ask::<Drawing>(Request::Graph { job: answer.job.clone(), part }).await;
            let (Some(is_first), true) = (drawing.try_with_untracked(Option::is_none), ticket.is_valid())
            else {
                return;
            };
            explorer
                .counts
                .set(Some(built.as_ref().map(|built| Counts::of(&built.graph)).map_err(Clone::clone)));
            let nodes = built.iter().flat_map(|built| &built.graph.nodes);
            explorer.exhausted.set(nodes.filter(|node| !node.has_more).map(|node| node.id).collect());
            drawing.set(built.ok().map(Arc::new));
            if is_first {
                fit(READABLE_SCALE);
            }
            reach(untrack(|| selected().or(play.read().last().copied())));
        });
    });
    effect(move || reach(play.read().last().copied()));
    effect(move || reach(selected()));

    let content =
        move || drawing.get().map_or_else(nothing, |drawing| untrack(|| shapes(explorer, play, &drawing)));
    view! {
        <div
            class="canvas"
            tabindex="0"
            role="img"
            aria-label="The strategy as a graph. Arrows pan, plus and minus zoom, and Enter shows the current state."
            node_ref=element
            on:click=move |event| pick(explorer, &event)
            on:dblclick=move |event| number(&event, "data-state").into_iter().for_each(|state| explorer.open(state))
            on:keydown=move |event| {
                if event.key() == "Enter" {
                    explorer.select(play.read_untracked().last().copied().unwrap_or(0));
                }
            }
        >
            <svg><g>{live(content)}</g></svg>
        </div>
        {zoom_buttons(move |factor| camera(&|viewport| viewport.zoom(factor)), move || fit(0.0))}
    }
    .into_any()
}

impl Explorer {
    /// Adds a state's neighbours to the diagram.
    pub(super) fn open(self, state: u32) {
        if !self.opened.read_untracked().contains(&state) {
            self.opened.write().push(state);
        }
    }
}

fn number(event: &web_sys::Event, attribute: &str) -> Option<u32> {
    closest(event, &format!("[{attribute}]"))?.get_attribute(attribute)?.parse().ok()
}

fn pick(explorer: Explorer, event: &web_sys::Event) {
    if let Some(state) = number(event, "data-state").or_else(|| number(event, "data-from")) {
        explorer.selected.set(Some(Selection { state, towards: number(event, "data-to") }));
        if closest(event, ".more").is_some() {
            explorer.open(state);
        }
    }
}

fn shapes(explorer: Explorer, play: Memo<Vec<u32>>, drawing: &Drawing) -> AnyView {
    let (nodes, edges) = (&drawing.graph.nodes, &drawing.graph.edges);
    let mut fan = vec![0; nodes.len()];
    for edge in edges {
        fan.get_mut(edge.from as usize).into_iter().for_each(|moves| *moves += 1);
    }
    let end = |index: u32| Some((nodes.get(index as usize)?.id, *drawing.points.get(index as usize)?));
    let arrow = |edge: &GraphEdge| {
        let (from, to) = (end(edge.from)?, end(edge.to)?);
        Some(arrow(explorer, play, edge, from, to, fan[edge.from as usize]))
    };
    let by_strategy = |chosen| edges.iter().filter(move |edge| edge.chosen == chosen).filter_map(arrow);
    let bounds = Memo::new(move |_| Bounds::of(explorer));
    let states =
        nodes.iter().zip(&drawing.points).map(|(&node, &point)| state(explorer, play, bounds, node, point));
    all(by_strategy(false).chain(by_strategy(true)).chain(states))
}

type Point = (i32, i32);

/// A curve with its arrowhead, and the place for its label.
fn curve((x1, y1): Point, (x2, y2): Point, fans_out: bool) -> (String, Point) {
    if y2 > y1 {
        let (top, bottom, middle) = (y1 + RADIUS, y2 - RADIUS - 2, (y1 + y2) / 2);
        let path = format!("M{x1} {top}C{x1} {middle} {x2} {} {x2} {bottom}m-4 -6l4 6l4 -6", middle - 8);
        // Moves that fan out are told apart at their ends, and moves that merge at their starts.
        return (path, if fans_out { (x2 + 9, bottom - 6) } else { (x1 + 9, top + 16) });
    }
    // Moves back and sideways swing out to the left, clear of the labels.
    let (out, into) = (x1 - RADIUS, x2 - RADIUS - 2);
    let swing = out.min(into) - 40 - (y1 - y2).min(900) / 10;
    let path = format!("M{out} {}C{swing} {} {swing} {y2} {into} {y2}m-6 -4l6 4l-6 4", y1 + 5, y1 + 30);
    (path, (out - 60, y1 + 30))
}

fn arrow(
    explorer: Explorer,
    play: Memo<Vec<u32>>,
    edge: &GraphEdge,
    (from, start): (u32, Point),
    (to, end): (u32, Point),
    siblings: usize,
) -> AnyView {
    let (path, (x, y)) = curve(start, end, siblings > 1);
    let is_labelled = edge.chosen || siblings <= MOST_LABELS;
    let mut label: String = edge.label.chars().take(LABEL_CHARACTERS).collect();
    if label.len() < edge.label.len() {
        label.push('…');
    }
    let chosen = edge.chosen;
    let class = move || {
        let is_played = play.read().windows(2).any(|pair| pair == [from, to]);
        let is_selected = explorer.selected.get() == Some(Selection { state: from, towards: Some(to) });
        classes("move", [(chosen, " chosen"), (is_played, " played"), (is_selected, " selected")])
    };
    let reach = path.clone();
    view! {
        <g class=class data-from=from.to_string() data-to=to.to_string()>
            <path class="reach" d=reach></path>
            <path d=path></path>
            {is_labelled.then(|| view! { <text x=x.to_string() y=y.to_string()>{label}</text> })}
        </g>
    }
    .into_any()
}

fn state(
    explorer: Explorer,
    play: Memo<Vec<u32>>,
    bounds: Memo<Bounds>,
    node: GraphNode,
    (x, y): Point,
) -> AnyView {
    let class = move || {
        let (won, play) = (bounds.get().won(&node), play.read());
        let is_selected = explorer.selected.get() == Some(Selection { state: node.id, towards: None });
        let standing = if won == Some(true) {
            "state won"
        } else if won.is_some() {
            "state lost"
        } else {
            "state"
        };
        let in_play = [(play.contains(&node.id), " played"), (play.last() == Some(&node.id), " current")];
        classes(standing, [in_play[0], in_play[1], (is_selected, " selected")])
    };
    let sign = move || match bounds.get().won(&node) {
        Some(true) => node.rank.map_or_else(|| "✓".into(), |rank| rank.to_string()),
        Some(false) => "×".into(),
        None => "?".to_owned(),
    };
    let more = node.has_more.then(|| {
        view! { <g class="more"><circle cx="-18" cy="-13" r="7"></circle><path d="M-21.5 -13h7M-18 -16.5v7"></path></g> }
    });
    view! {
        <g class=class data-state=node.id.to_string() transform=format!("translate({x} {y})")>
            <rect class="ring" x="-20" y="-20" width="40" height="40" rx=if node.turn == Player::Recipe { "20" } else { "8" }></rect>
            <rect x="-15" y="-15" width="30" height="30" rx=if node.turn == Player::Recipe { "15" } else { "4" }></rect>
            <text>{text(sign)}</text>
            {more}
        </g>
    }
    .into_any()
}

fn classes(base: &str, optional: [(bool, &str); 3]) -> String {
    optional.iter().filter(|(is_on, _)| *is_on).fold(base.to_owned(), |all, (_, class)| all + class)
}
