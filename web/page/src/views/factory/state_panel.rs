//! The state at the current step, with what has just changed first.

use super::stage::Stage;
use crate::state::AppRef;
use crate::state::playback::Shown;
use crate::views::editor::{Mark, marks_of};
use crate::views::parts::{
    all, button, call, icon_button, keyed, list, live, message, note, nothing, place, section, span,
};
use crate::views::{icons, words};
use cellwright_engine::playground::Frame;
use cellwright_engine::report::Call;
use cellwright_engine::{Location, Source};
use leptos::prelude::*;
use std::collections::BTreeSet;

const MOST_FACTS: usize = 60;
const MOST_MARKS: usize = 12;
const MOST_WATCHES: usize = 20;

pub fn state_panel(app: AppRef, stage: Memo<Stage>) -> AnyView {
    let at_frame = move |view: fn(AppRef, &Shown, &Frame) -> AnyView| {
        live(move || app.playback.with_frame(|shown, frame| view(app, shown, frame)).unwrap_or_else(nothing))
    };
    let facility = live(move || {
        let Stage { moment, changes, .. } = &*stage.read();
        facts(&moment.facts, &changes.added, &changes.removed)
    });
    let recipe = live(move || {
        let Stage { moment, changes, .. } = &*stage.read();
        facts(&moment.recipe_facts, &changes.recipe_added, &changes.recipe_removed)
    });
    let programs = move |on_clock| match on_clock {
        true => section(
            "",
            "Watches",
            note("Watches speak of the states between steps. Play by Steps to see them."),
        ),
        false => all([
            section("watches", "Watches", all([live(move || watches(app)), watch_field(app)])),
            at_frame(|_, _, frame| ties(frame)),
            at_frame(positions),
        ]),
    };
    view! {
        <div class="state-panel">
            <div>{section("", "Facility facts", facility)}{section("", "Recipe facts", recipe)}</div>
            <div>{keyed(move || app.playback.on_clock().is_some(), programs)}</div>
        </div>
    }
    .into_any()
}

fn facts(now: &BTreeSet<Call>, added: &[Call], removed: &[Call]) -> AnyView {
    let total = now.len() + removed.len();
    if total == 0 {
        return note("None.");
    }
    let added_rows = added.iter().map(|fact| view! { <ins>{span("sign", "+")}{call(fact)}</ins> }.into_any());
    let removed_rows =
        removed.iter().map(|fact| view! { <del>{span("sign", "−")}{call(fact)}</del> }.into_any());
    let kept_rows =
        now.iter().filter(|fact| !added.contains(fact)).map(|fact| all([span("sign", ""), call(fact)]));
    let rest = if total > MOST_FACTS { note(words::shown_of(MOST_FACTS, total, "fact")) } else { nothing() };
    all([list("facts", added_rows.chain(removed_rows).chain(kept_rows).take(MOST_FACTS)), rest])
}

fn watches(app: AppRef) -> AnyView {
    let playback = &app.playback;
    let row = |(index, formula): (usize, String)| {
        let value = move || {
            let value = playback.with_frame(|shown, frame| {
                match (frame.watches.get(index), shown.trace.watch_errors.get(index)) {
                    (_, Some(Some(error))) => view! { <span class="bad">{message(error)}</span> }.into_any(),
                    (Some(Some(true)), _) => span("badge good", "true"),
                    (Some(Some(false)), _) => span("badge", "false"),
                    _ => nothing(),
                }
            });
            value.unwrap_or_else(nothing)
        };
        let remove = icon_button(icons::CROSS, format!("Stop watching {formula}"), move || {
            let mut watches = playback.watches.get_untracked();
            watches.drain(index..watches.len().min(index + 1));
            playback.watches.set(watches);
            app.replay();
        });
        view! { <code>{formula}</code>{live(value)}{remove} }.into_any()
    };
    list("watch-list", playback.watches.get().into_iter().take(MOST_WATCHES).enumerate().map(row))
}

fn watch_field(app: AppRef) -> AnyView {
    let formula = RwSignal::new(String::new());
    let add = move || {
        let written = formula.get_untracked().trim().to_owned();
        if app.playback.watches.read_untracked().len() >= MOST_WATCHES {
            app.notices
                .tell(&format!("There is room for {MOST_WATCHES} watches. Remove one first."), Vec::new());
        } else if !written.is_empty() {
            app.playback.watches.write().push(written);
            formula.set(String::new());
            app.replay();
        }
    };
    view! {
        <div class="watch-field">
            <input
                aria-label="Formula to watch"
                placeholder="A formula, such as recipe_final"
                spellcheck="false"
                prop:value=move || formula.get()
                on:input=move |event| formula.set(event_target_value(&event))
                on:keydown=move |event| {
                    if event.key() == "Enter" {
                        add();
                    }
                }
            />
            {button("button small", None, "Add watch", add)}
        </div>
    }
    .into_any()
}

/// The arena names objects as this view does, until the play comes back to a state with other objects.
fn ties(frame: &Frame) -> AnyView {
    if frame.ties.iter().all(|(tag, name)| tag == name) {
        return nothing();
    }
    let row = |(tag, name): &(String, String)| {
        view! { <tr><td>{tag.clone()}</td><td>{name.clone()}</td></tr> }.into_any()
    };
    let table = view! {
        <table class="ties">
            <thead><tr><th>"Real tag"</th><th>"In the arena"</th></tr></thead>
            <tbody>{all(frame.ties.iter().map(row))}</tbody>
        </table>
    };
    section("", "Tags", table.into_any())
}

fn positions(app: AppRef, shown: &Shown, frame: &Frame) -> AnyView {
    let marks = marks_of(shown, frame);
    if marks.is_empty() {
        return nothing();
    }
    let row = |Mark { location, kind, label }: &Mark| {
        view! {
            {span("who", label)}
            <code data-mark=*kind>{excerpt(&shown.answer.job.files, location)}</code>
            {place(app, location)}
        }
        .into_any()
    };
    let rest = if marks.len() > MOST_MARKS {
        note(words::shown_of(MOST_MARKS, marks.len(), "place"))
    } else {
        nothing()
    };
    section(
        "",
        "Where the programs stand",
        all([list("positions", marks.iter().take(MOST_MARKS).map(row)), rest]),
    )
}

/// The first line of the text at a location.
fn excerpt(files: &[Source], location: &Location) -> String {
    let file = files.iter().find(|file| file.name == location.file);
    let line =
        file.and_then(|file| file.text.lines().nth((location.line as usize).saturating_sub(1))).unwrap_or("");
    let end = if location.end_line == location.line { location.end_column as usize } else { usize::MAX };
    line.chars().take(end.saturating_sub(1)).skip((location.column as usize).saturating_sub(1)).collect()
}
