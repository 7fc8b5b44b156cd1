//! Choosing a play and moving through it.

use super::icons::{self, icon};
use super::parts::{closest, flag, icon_button, keyed, live, select, text, toggle, when};
use crate::state::AppRef;
use crate::state::playback::{Cue, SPEEDS, usual_play};
use cellwright_engine::playground::PlayRequest;
use cellwright_engine::report::Verdict;
use cellwright_protocol::Tab;
use leptos::prelude::*;

pub fn transport(app: AppRef) -> AnyView {
    let playback = &app.playback;
    let keys = window_event_listener(leptos::ev::keydown, move |event| press(app, &event));
    on_cleanup(move || keys.remove());

    let label = move || if playback.playing.get() { "Pause" } else { "Play" };
    let position = move || match playback.on_clock().and_then(|shown| shown.chart.clone()) {
        Some(chart) => format!("{} / {}", playback.time.get(), chart.time),
        None => format!("{} / {}", playback.position().0, playback.position().1),
    };
    let has_clock =
        move || app.tab() != Tab::Arena && playback.shown.get().is_some_and(|shown| shown.clock().is_some());
    let speeds = SPEEDS.map(|speed| if speed < 100 { "½×".into() } else { format!("{}×", speed / 100) });
    let speed = move || SPEEDS.iter().position(|&speed| speed == playback.speed.get()).unwrap_or(0);
    // The browser clamps the value to the maximum, so the value is set again with each new play.
    let value = move || playback.position().0.to_string();
    view! {
        <div class="transport" role="group" aria-label="Play controls">
            {keyed(move || plays(app), move |plays| play_choice(app, plays))}
            <div class="buttons">
                {icon_button(icons::FIRST, "Go to the start (Home)", move || playback.seek(0))}
                {icon_button(icons::BACK, "Step back (←)", move || playback.step_by(-1))}
                <button
                    type="button"
                    class="icon-button play"
                    aria-label=label
                    title="Play or pause (Space)"
                    on:click=move |_| playback.toggle()
                >
                    {live(move || icon(if playback.playing.get() { icons::PAUSE } else { icons::PLAY }))}
                </button>
                {icon_button(icons::FORWARD, "Step forward (→)", move || playback.step_by(1))}
                {icon_button(icons::LAST, "Go to the end (End)", move || playback.seek(usize::MAX))}
            </div>
            <input
                type="range"
                aria-label=move || if playback.on_clock().is_some() { "Time" } else { "Step" }
                aria-valuetext=position
                max=move || playback.position().1.to_string()
                prop:value=value
                on:input=move |event| playback.seek(event_target_value(&event).parse().unwrap_or(0))
            />
            <span class="position" data-failed=move || flag(playback.is_failing())>{text(position)}</span>
            {when(has_clock, move || pace(app))}
            {select("Speed", speeds.into(), speed, move |index| playback.speed.set(SPEEDS[index % SPEEDS.len()]))}
        </div>
    }
    .into_any()
}

fn pace(app: AppRef) -> AnyView {
    let prefers_clock = app.playback.prefers_clock;
    let choice = |label, wanted| {
        toggle(
            label,
            move || prefers_clock.get() == wanted,
            move || {
                prefers_clock.set(wanted);
                app.playback.step_by(0);
            },
        )
    };
    view! { <div class="segments" role="group" aria-label="Play by">{choice("Clock", true)}{choice("Steps", false)}</div> }
        .into_any()
}

fn press(app: AppRef, event: &web_sys::KeyboardEvent) {
    let has_own_keys = "input, select, dialog, .editor, .canvas, .splitter, .lesson, .timeline, [role=tab]";
    if event.ctrl_key() || event.meta_key() || event.alt_key() || closest(event, has_own_keys).is_some() {
        return;
    }
    let playback = &app.playback;
    match event.key().as_str() {
        " " if closest(event, "button, a, summary").is_none() => playback.toggle(),
        "ArrowLeft" => playback.step_by(-1),
        "ArrowRight" => playback.step_by(1),
        "Home" => playback.seek(0),
        "End" => playback.seek(usize::MAX),
        "+" | "=" => playback.change_speed(1),
        "-" => playback.change_speed(-1),
        _ => return,
    }
    event.prevent_default();
}

/// The plays that the answer offers, the usual one first.
fn plays(app: AppRef) -> Vec<(String, PlayRequest)> {
    let Some(answer) = app.solving.answer.get() else { return Vec::new() };
    let report = &answer.report;
    let customer = PlayRequest::customer;
    let mut plays = match report.verdict {
        Verdict::Realizable => {
            vec![("A sample run".into(), customer(true)), ("Be the customer".into(), customer(false))]
        }
        Verdict::Unrealizable => vec![
            ("The losing play".into(), PlayRequest::Explanation),
            ("Be the facility".into(), PlayRequest::Facility { moves: Vec::new() }),
        ],
        Verdict::Unknown => vec![("A play that the search followed".into(), PlayRequest::Explanation)],
    };
    plays.extend(report.optimum.iter().map(|_| ("The worst case".into(), PlayRequest::Worst)));
    for index in 0..report.explanation.as_ref().map_or(0, |why| why.alternatives.len()) {
        plays.push((format!("Other reply {}", index + 1), PlayRequest::Alternative(index)));
    }
    for index in 0..report.warnings.len() {
        plays.push((format!("Warning {}", index + 1), PlayRequest::Warning(index)));
    }
    if let Some(Ok(verified)) = &*app.solving.properties.read() {
        for property in verified.answers.iter().filter(|property| property.play.is_some()) {
            plays.push((format!("Property {}", property.name), PlayRequest::Property(property.name.clone())));
        }
    }
    plays
}

fn play_choice(app: AppRef, plays: Vec<(String, PlayRequest)>) -> AnyView {
    let (names, requests): (Vec<_>, Vec<_>) = plays.into_iter().unzip();
    let offered = requests.clone();
    let chosen = move || {
        let usual = || app.solving.answer.get().map(|answer| usual_play(&answer.report));
        let request = app.playback.request.get().or_else(usual).map(|request| match request {
            PlayRequest::Customer { finish, .. } => PlayRequest::customer(finish),
            PlayRequest::Facility { .. } => PlayRequest::Facility { moves: Vec::new() },
            other => other,
        });
        offered.iter().position(|offer| Some(offer) == request.as_ref()).unwrap_or(0)
    };
    select("Show", names, chosen, move |index| {
        let Some(request) = requests.get(index) else { return };
        let cue = if matches!(request, PlayRequest::Facility { .. }) { Cue::End } else { Cue::Start };
        app.play(request.clone(), cue);
    })
}
