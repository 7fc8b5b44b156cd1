//! The winning strategy and the states opened beside it, in SVG.

use super::{Explorer, Selection, shapes};
use crate::glue;
use crate::views::parts::{closest, effect, live, nothing, zoom_buttons};
use cellwright_engine::playground::{Diagram, FoldedEdge, Rect};
use cellwright_protocol::{Counts, Request};
use leptos::html::Div;
use leptos::prelude::*;
use leptos::task::spawn_local;
use std::sync::Arc;

/// The diagram opens no smaller than this, so that its labels can be read.
const READABLE_SCALE: f64 = 0.8;

pub fn diagram(explorer: Explorer) -> AnyView {
    let element = NodeRef::<Div>::new();
    let viewport = StoredValue::new_local(None::<glue::Viewport>);
    element.on_load(move |element| viewport.set_value(Some(glue::Viewport::new(&element))));
    let camera = move |act: &dyn Fn(&glue::Viewport)| viewport.try_get_value().flatten().iter().for_each(act);
    let drawn = RwSignal::new(None::<Arc<Diagram>>);
    let fit = move |least_scale| {
        let Some(diagram) = drawn.get_untracked() else { return };
        camera(&|viewport| viewport.fit(diagram.chart.size.0, diagram.chart.size.1, least_scale));
    };
    // A selection narrows the canvas, so the camera waits for the next frame.
    let reach = move |target: Option<Selection>| {
        let Some(rect) = drawn.get_untracked().and_then(|diagram| place_of(&diagram, &target?)) else {
            return;
        };
        request_animation_frame(move || camera(&|viewport| viewport.reach(rect.x, rect.y)));
    };
    let play = Memo::new(move |_| explorer.play());
    let current = move || play.read().last().copied().map(Selection::State);

    explorer.counts.set(None);
    effect(move || {
        let (view, room, unfolded) = (explorer.view(), explorer.room.get(), explorer.unfolded.get());
        let (Some(view), Some(room), false) = (view, room, explorer.whole.get_untracked()) else { return };
        let (ticket, latest) = (explorer.tickets.take(), unfolded.last().copied().map(Selection::State));
        spawn_local(async move {
            let request = Request::Diagram { view, unfolded, room };
            let built = explorer.app.solving.solver.ask::<(Counts, Diagram)>(request).await;
            if !ticket.is_valid() || drawn.is_disposed() {
                return;
            }
            let (counts, diagram) = match built {
                Ok(built) => built,
                Err(failure) => return explorer.counts.set(Some(Err(failure))),
            };
            let folded = || diagram.edges.iter().flat_map(|edge| &edge.inner);
            let exhausted = diagram.nodes.iter().chain(folded()).filter(|node| !node.has_more);
            explorer.exhausted.set(exhausted.map(|node| node.id).collect());
            explorer
                .folded
                .set(Vec::from_iter(folded().map(|node| node.id).collect::<std::collections::BTreeSet<_>>()));
            explorer.counts.set(Some(Ok(counts)));
            if drawn.get_untracked().is_none_or(|before| *before != diagram) {
                drawn.set(Some(Arc::new(diagram)));
                fit(READABLE_SCALE);
                reach(untrack(|| explorer.selected.get().or(latest).or(current())));
            }
        });
    });
    effect(move || reach(current()));
    effect(move || reach(explorer.selected.get()));

    let content =
        move || drawn.get().map_or_else(nothing, |own| untrack(|| shapes::shapes(explorer, play, &own)));
    view! {
        <div
            class="canvas"
            tabindex="0"
            role="img"
            aria-label="The strategy as a graph. Arrows pan, plus and minus zoom, and Enter shows the current state."
            node_ref=element
            on:click=move |event| drawn.get_untracked().iter().for_each(|diagram| pick(explorer, diagram, &event))
            on:keydown=move |event| explorer.select_on_enter(&event)
        >
            <svg><g>{live(content)}</g></svg>
        </div>
        {zoom_buttons("Fit the graph", move |factor| camera(&|viewport| viewport.zoom(factor)), move || fit(0.0))}
    }
    .into_any()
}

/// An edge's label, or a state's node, or the label that the state is folded into.
fn place_of(diagram: &Diagram, target: &Selection) -> Option<Rect> {
    let label = |is_it: &dyn Fn(&FoldedEdge) -> bool| {
        Some(diagram.chart.labels[diagram.edges.iter().position(is_it)?])
    };
    match target {
        Selection::Edge(edge) => label(&|own| own.states() == edge.states()),
        Selection::State(state) => match diagram.nodes.iter().position(|node| node.id == *state) {
            Some(at) => Some(diagram.chart.nodes[at]),
            None => label(&|own| own.inner.iter().any(|node| node.id == *state)),
        },
    }
}

fn number(event: &web_sys::Event, attribute: &str) -> Option<u32> {
    closest(event, &format!("[{attribute}]"))?.get_attribute(attribute)?.parse().ok()
}

fn pick(explorer: Explorer, diagram: &Diagram, event: &web_sys::Event) {
    let asks_for_more = closest(event, ".more").is_some();
    let edge = number(event, "data-edge").and_then(|index| diagram.edges.get(index as usize));
    match (number(event, "data-state").or_else(|| number(event, "data-echo")), edge) {
        (Some(state), _) if asks_for_more => explorer.open(state),
        (Some(state), _) => explorer.select(state),
        (None, Some(edge)) if asks_for_more => explorer.unfold(edge),
        (None, Some(edge)) => explorer.selected.set(Some(Selection::Edge(Arc::new(edge.clone())))),
        (None, None) => explorer.selected.set(None),
    }
}
