//! The selected bar, and what its step waited for.

use super::Gantt;
use super::canvas::first_bar;
use crate::views::parts::{button, icon_button, list, live, message, note, nothing, section, span};
use crate::views::{icons, words};
use cellwright_engine::report::{Chart, Wait};
use leptos::prelude::*;
use std::cmp::Ordering;

const MOST_WAITS: usize = 20;

pub fn inspector(gantt: Gantt) -> AnyView {
    let details = move || {
        let details =
            gantt.chart.get().zip(gantt.selected.get()).and_then(|(chart, bar)| details(gantt, &chart, bar));
        details.unwrap_or_else(|| note("Select a bar to see what it waited for."))
    };
    let body = view! {
        <div class="neighbours">
            {icon_button(icons::BACK, "Earlier bar", move || move_on(gantt, Ordering::Less))}
            {icon_button(icons::FORWARD, "Later bar", move || move_on(gantt, Ordering::Greater))}
        </div>
        <div class="bar-details" aria-live="polite">{live(details)}</div>
    };
    section("chosen-bar", "Step", body.into_any())
}

/// Goes through the bars that are not dimmed, in the order of their starts.
fn move_on(gantt: Gantt, way: Ordering) {
    let Some(chart) = gantt.chart.get_untracked() else { return };
    let is_shown = |&bar: &usize| chart.bars[bar].is_critical || !gantt.only_critical.get_untracked();
    let keys = (0..chart.bars.len()).filter(is_shown).map(|bar| (chart.bars[bar].start, bar));
    let now = gantt.selected.get_untracked().and_then(|bar| Some((chart.bars.get(bar)?.start, bar)));
    let found = match way.is_lt() {
        true => keys.filter(|&key| now.is_none_or(|now| key < now)).max(),
        false => keys.filter(|&key| Some(key) > now).min(),
    };
    found.into_iter().for_each(|(_, bar)| gantt.select(bar));
}

fn details(gantt: Gantt, chart: &Chart, bar: usize) -> Option<AnyView> {
    let bar = chart.bars.get(bar)?;
    let waits = &chart.steps[bar.step].waits;
    let rows = waits.iter().take(MOST_WAITS).map(|own| wait(gantt, chart, own));
    let waited = match waits.len() {
        0 => note("It waited for nothing."),
        _ => view! { {note("It waited for:")}{list("waits", rows)} }.into_any(),
    };
    let rest = if waits.len() > MOST_WAITS {
        note(words::shown_of(MOST_WAITS, waits.len(), "step"))
    } else {
        nothing()
    };
    let (resource, task) =
        (chart.resources[bar.resource].name.clone(), words::together(&chart.turns[bar.turn]));
    let details = view! {
        <p class="actions">
            {span("who", resource)}
            <code class="call"><b>{bar.label.clone()}</b></code>
            {bar.is_critical.then(|| span("badge bad", "On the critical path"))}
        </p>
        <p>{format!("From {} to {}, for ", bar.start, bar.end)}<code class="call">{task}</code></p>
        {waited}
        {rest}
    };
    Some(details.into_any())
}

fn wait(gantt: Gantt, chart: &Chart, wait: &Wait) -> AnyView {
    let earlier = match first_bar(chart, wait.step) {
        Some(bar) => button("place", None, chart.bars[bar].label.clone(), move || gantt.select(bar)),
        None => span("", "A step in which all wait"),
    };
    let until = span("note", format!("until {}", chart.steps[wait.step].end));
    view! { <p class="actions">{earlier}{until}</p>{message(&format!("{}.", wait.reason))} }.into_any()
}
