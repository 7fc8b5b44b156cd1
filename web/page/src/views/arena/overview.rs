//! The whole arena, which web/glue/graph/overview.ts draws on a canvas.

use super::fixpoint::Bounds;
use super::{Explorer, zoom_buttons};
use crate::glue;
use crate::json;
use crate::views::parts::effect;
use cellwright_protocol::Request;
use leptos::html::Canvas;
use leptos::prelude::*;
use leptos::task::spawn_local;
use serde::Serialize;

#[derive(Serialize)]
struct Overlay {
    lost_below: u32,
    won_below: u32,
    current: Option<u32>,
    play: Vec<u32>,
    selected: Option<u32>,
}

pub fn overview(explorer: Explorer) -> AnyView {
    let canvas = NodeRef::<Canvas>::new();
    let painter = RwSignal::new_local(None::<glue::Overview>);
    let paint =
        move |act: &dyn Fn(&glue::Overview)| painter.try_get_untracked().flatten().iter().for_each(act);
    canvas.on_load(move |canvas| {
        let on_select = glue::on_number(move |state| explorer.select(state));
        let on_drawn = glue::on_number(move |edges| _ = explorer.drawn_edges.try_set(edges as usize));
        painter.set(Some(glue::Overview::new(&canvas, on_select, on_drawn)));
    });
    on_cleanup(move || paint(&glue::Overview::destroy));

    let (solving, ticket, part) = (&explorer.app.solving, explorer.tickets.take(), explorer.part());
    explorer.counts.set(None);
    if let Some(answer) = solving.current() {
        spawn_local(async move {
            let built = solving.solver.ask_in_full(Request::Graph { job: answer.job.clone(), part }).await;
            if ticket.is_valid() {
                built.iter().for_each(|(_, envelope)| paint(&|painter| painter.load(&envelope.numbers())));
                explorer.counts.set(Some(built.map(|(counts, _)| counts)));
            }
        });
    }

    effect(move || {
        let (Bounds { lost_below, won_below }, play) = (Bounds::of(explorer), explorer.play());
        let selected = explorer.selected.get().map(|selection| selection.state);
        let overlay = Overlay { lost_below, won_below, current: play.last().copied(), play, selected };
        painter.get().iter().for_each(|painter| painter.set_overlay(&json::write(&overlay)));
    });
    let press = move |event: web_sys::KeyboardEvent| {
        if event.key() == "Enter" {
            explorer.select(untrack(|| explorer.play()).last().copied().unwrap_or(0));
        }
    };
    view! {
        <canvas
            class="canvas"
            tabindex="0"
            role="img"
            aria-label="The whole arena. Arrows pan, plus and minus zoom, and Enter shows the current state."
            node_ref=canvas
            on:keydown=press
        ></canvas>
        {zoom_buttons(move |factor| paint(&|painter| painter.zoom(factor)), move || paint(&glue::Overview::fit))}
    }
    .into_any()
}
