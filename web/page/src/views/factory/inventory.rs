//! Beside the floor: each live part with what is true of it, and the facts that belong nowhere.

use super::stage::Stage;
use super::tokens::{self, Token};
use crate::state::AppRef;
use crate::views::parts::{all, flag, list, live, note, nothing, section, span};
use crate::views::words;
use cellwright_engine::playground::floor::{Floor, Part, Reading};
use leptos::prelude::*;

const MOST_LISTED: usize = 40;

pub fn inventory(app: AppRef, stage: Memo<Stage>) -> AnyView {
    let content = move || {
        let (Some(shown), stage) = (app.playback.shown.get(), stage.read()) else { return nothing() };
        let (floor, parts, other) = (&shown.trace.floor, &stage.scene.parts, &stage.scene.other);
        let rows = list("part-list", parts.iter().take(MOST_LISTED).map(|own| part(&stage, floor, own)));
        let listed = if parts.is_empty() {
            note("None at this step.")
        } else {
            all([rows, rest(parts.len(), "part")])
        };
        let has_parts = !floor.places.is_empty() || floor.most_off_floor > 0;
        all([
            if has_parts { section("", "Parts", listed) } else { nothing() },
            if other.is_empty() { nothing() } else { section("", "Other facts", readings(&stage, other)) },
        ])
    };
    let is_needed = move || {
        let shown = app.playback.shown.get();
        shown.as_ref().map(|shown| &shown.trace.floor).is_some_and(|floor| {
            !floor.places.is_empty() || floor.most_off_floor > 0 || floor.has_other_facts
        })
    };
    view! { <div class="inventory scrolls" tabindex="0" data-needed=move || flag(is_needed())>{live(content)}</div> }
        .into_any()
}

fn part(stage: &Stage, floor: &Floor, part: &Part) -> AnyView {
    let places = part.places.iter().filter(|&&place| place < floor.places.len());
    let whereabouts = match &part.carrier {
        Some(carrier) => format!("with {carrier}"),
        None => words::joined(places.map(|&place| floor.place_name(place)), ", "),
    };
    view! {
        <p>{Token::of(stage, part).view(false, false)}{span("note", whereabouts)}</p>
        {readings(stage, &part.readings)}
    }
    .into_any()
}

fn readings(stage: &Stage, readings: &[Reading]) -> AnyView {
    let one = |reading: &Reading| tokens::reading(reading, stage.changes.added.contains(&reading.fact));
    all(readings.iter().take(MOST_LISTED).map(one).chain([rest(readings.len(), "fact")]))
}

fn rest(total: usize, noun: &str) -> AnyView {
    if total > MOST_LISTED { note(words::shown_of(MOST_LISTED, total, noun)) } else { nothing() }
}
