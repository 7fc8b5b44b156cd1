//! The whole arena in groups, which web/glue/graph/overview.ts draws on a canvas.

use super::Explorer;
use super::fixpoint::Bounds;
use crate::glue;
use crate::json;
use crate::views::parts::{effect, zoom_buttons};
use crate::views::words;
use cellwright_engine::playground::Group;
use cellwright_protocol::{Counts, Request};
use leptos::html::Canvas;
use leptos::prelude::*;
use leptos::task::spawn_local;
use serde::{Deserialize, Serialize};

#[derive(Serialize)]
struct Overlay {
    lost_below: u32,
    won_below: u32,
    play: Vec<u32>,
    selected: Option<u32>,
    successors: Vec<u32>,
}

/// The engine's `Groups` without their chart, which only the canvas reads.
#[derive(Deserialize)]
struct Listed {
    groups: Vec<Group>,
}

pub fn overview(explorer: Explorer) -> AnyView {
    let canvas = NodeRef::<Canvas>::new();
    let painter = RwSignal::new_local(None::<glue::Overview>);
    let paint =
        move |act: &dyn Fn(&glue::Overview)| painter.try_get_untracked().flatten().iter().for_each(act);
    canvas.on_load(move |canvas| {
        painter.set(Some(glue::Overview::new(&canvas, glue::on_number(move |state| explorer.select(state)))));
    });
    on_cleanup(move || paint(&glue::Overview::destroy));

    explorer.counts.set(None);
    effect(move || {
        let (view, room) = (explorer.view(), explorer.room.get());
        let (Some(view), Some(room), true) = (view, room, explorer.whole.get_untracked()) else { return };
        let ticket = explorer.tickets.take();
        spawn_local(async move {
            let built = explorer.app.solving.solver.ask_in_full(Request::Groups { view, room }).await;
            if !ticket.is_valid() || painter.is_disposed() {
                return;
            }
            let load = |((counts, Listed { groups }), envelope): ((Counts, Listed), glue::Answer)| {
                paint(&|painter| painter.load(&envelope.text(), &envelope.numbers()));
                let title =
                    |group: &Group| words::joined(group.title.iter().map(|own| own.trim().into()), " ");
                explorer.groups.set(groups.iter().map(|group| (title(group), group.first)).collect());
                counts
            };
            explorer.counts.set(Some(built.map(load)));
        });
    });
    effect(move || {
        let Bounds { lost_below, won_below } = Bounds::of(explorer);
        let (play, selected, successors) =
            (explorer.play(), explorer.selected_state(), explorer.successors.get());
        let overlay = Overlay { lost_below, won_below, play, selected, successors };
        painter.get().iter().for_each(|painter| painter.set_overlay(&json::write(&overlay)));
    });
    view! {
        <canvas
            class="canvas"
            tabindex="0"
            role="img"
            aria-label="The whole arena. Arrows pan, plus and minus zoom, and Enter shows the current state."
            node_ref=canvas
            on:keydown=move |event| explorer.select_on_enter(&event)
        ></canvas>
        {zoom_buttons("Fit the graph", move |factor| paint(&|painter| painter.zoom(factor)), move || paint(&glue::Overview::fit))}
    }
    .into_any()
}
