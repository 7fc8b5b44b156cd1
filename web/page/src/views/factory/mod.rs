//! A play, as it happens on the factory floor.

mod floor;
mod inventory;
mod moves;
mod stage;
mod state_panel;
mod station;
mod timeline;
mod tokens;

use super::parts::{all, call, effect, keyed, live, message, nothing, span};
use super::plant::plant;
use super::transport::transport;
use super::{schedule, words};
use crate::state::AppRef;
use crate::state::playback::Shown;
use cellwright_engine::playground::{Event, Frame, Happening};
use cellwright_engine::report::Call;
use cellwright_protocol::Tab;
use leptos::prelude::*;

pub fn factory(app: AppRef) -> AnyView {
    let playback = &app.playback;
    // Once the visitor is in a play, a change of verdict must not take the view away.
    effect(move || {
        if playback.position().0 > 0 && app.workspace.tab.get_untracked().is_none() {
            app.workspace.tab.set(Some(Tab::Factory));
        }
    });
    let stage = Memo::new(move |_| {
        let (place, _) = playback.position();
        match playback.on_clock() {
            Some(shown) => shown.clock().map(|clock| stage::Stage::by_the_clock(&shown, clock, place)),
            None => playback.with_frame(|shown, _| stage::Stage::at(shown, place)),
        }
        .unwrap_or_default()
    });
    let caption = move || match playback.on_clock() {
        Some(shown) => {
            let stage::Stage { work, happened, .. } = &*stage.read();
            let what = match (happened.is_empty(), work.is_empty()) {
                (false, _) => all([span("badge warning", "Plant"), message(&words::happened(happened))]),
                (true, true) => message("All are idle."),
                (true, false) => doings(&shown, work, &[]),
            };
            view! { {span("badge facility", format!("Time {}", playback.time.get()))}<div>{what}</div> }
                .into_any()
        }
        None => playback.with_frame(caption).unwrap_or_else(nothing),
    };
    let lanes =
        move |on_clock| if on_clock { schedule::beside_the_floor(app) } else { timeline::timeline(app) };
    view! {
        {transport(app)}
        <div class="factory scrolls">
            <div class="caption" role="status" aria-live=move || if playback.playing.get() { "off" } else { "polite" }>
                {live(caption)}
            </div>
            <div class="floor-and-facts">{floor::floor(app, stage)}{inventory::inventory(app, stage)}</div>
            {moves::moves(app)}
            {plant(app)}
            {keyed(move || playback.on_clock().is_some(), lanes)}
            {state_panel::state_panel(app, stage)}
        </div>
    }
    .into_any()
}

fn doings(shown: &Shown, work: &[(usize, Call)], happened: &[Happening]) -> AnyView {
    let resources = &shown.answer.outline.resources;
    let part = |(resource, action): &(usize, Call)| {
        let outcome = happened.iter().find_map(|own| own.result_of(action));
        let outcome = outcome.map(|name| format!(" turns out `{name}`")).unwrap_or_default();
        format!("{} `{}`{outcome}", resources.get(*resource).map_or("", String::as_str), action.name)
    };
    message(&format!(" {}", words::joined(work.iter().map(part), ", ")))
}

fn caption(shown: &Shown, frame: &Frame) -> AnyView {
    let plants = || (span("badge warning", "Plant"), message(&words::happened(&frame.happened)));
    let (who, what) = match &frame.event {
        Event::Start => (span("badge", "Start"), message("Nothing has been asked for yet.")),
        Event::Request(tasks) => (span("badge customer", "Customer asks"), all(tasks.iter().map(call))),
        Event::Plant => plants(),
        Event::Step(_) if frame.happened.iter().any(Happening::is_mishap) => plants(),
        Event::Step(work) if work.is_empty() => (span("badge facility", "Facility"), message("All wait.")),
        Event::Step(work) => (span("badge facility", "Facility"), doings(shown, work, &frame.happened)),
        Event::HandBack => (span("badge good", "Task done"), message("It is the customer's turn.")),
    };
    let failure = shown.failure_in(frame).map(|failure| span("badge failure", failure.headline.clone()));
    view! { {who}<div>{what}</div>{failure}{span("cost", format!("Cost so far {}", frame.cost))} }.into_any()
}
