//! A play, as it happens on the factory floor.

mod floor;
mod inventory;
mod moves;
mod stage;
mod state_panel;
mod station;
mod timeline;
mod tokens;

use super::parts::{all, call, effect, live, message, nothing, span};
use super::transport::transport;
use crate::state::AppRef;
use crate::state::playback::Shown;
use cellwright_engine::playground::{Event, Frame};
use cellwright_protocol::Tab;
use leptos::prelude::*;

pub fn factory(app: AppRef) -> AnyView {
    let playback = &app.playback;
    // Once the visitor is in a play, a change of verdict must not take the view away.
    effect(move || {
        if playback.step.get() > 0 && app.workspace.tab.get_untracked().is_none() {
            app.workspace.tab.set(Some(Tab::Factory));
        }
    });
    let stage = Memo::new(move |_| {
        let step = playback.step.get();
        playback.with_frame(|shown, _| stage::Stage::at(shown, step)).unwrap_or_default()
    });
    view! {
        {transport(app)}
        <div class="factory scrolls">
            <div class="caption" role="status" aria-live=move || if playback.playing.get() { "off" } else { "polite" }>
                {live(move || playback.with_frame(caption).unwrap_or_else(nothing))}
            </div>
            <div class="floor-and-facts">{floor::floor(app, stage)}{inventory::inventory(app, stage)}</div>
            {moves::moves(app)}
            {timeline::timeline(app)}
            {state_panel::state_panel(app, stage)}
        </div>
    }
    .into_any()
}

fn caption(shown: &Shown, frame: &Frame) -> AnyView {
    let (who, what) = match &frame.event {
        Event::Start => (span("badge", "Start"), message("Nothing has been asked for yet.")),
        Event::Request(tasks) => (span("badge customer", "Customer asks"), all(tasks.iter().map(call))),
        Event::Step(work) if work.is_empty() => (span("badge facility", "Facility"), message("All wait.")),
        Event::Step(work) => {
            let resources = &shown.answer.outline.resources;
            let part = |(resource, action): &(usize, cellwright_engine::report::Call)| {
                format!("{} `{}`", resources.get(*resource).map_or("", String::as_str), action.name)
            };
            (
                span("badge facility", "Facility"),
                message(&format!(" {}", super::words::joined(work.iter().map(part), ", "))),
            )
        }
        Event::HandBack => (span("badge good", "Task done"), message("It is the customer's turn.")),
    };
    let failure = shown.failure_in(frame).map(|failure| span("badge failure", failure.headline.clone()));
    view! { {who}<div>{what}</div>{failure}{span("cost", format!("Cost so far {}", frame.cost))} }.into_any()
}
