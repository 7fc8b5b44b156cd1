//! Being the plant: what the visitor may have go wrong in the controller's play.

use crate::glue;
use crate::state::AppRef;
use crate::state::playback::{Cue, Shown};
use crate::views::parts::{all, button, keyed, live, message, note, nothing, section, text};
use crate::views::{icons, words};
use cellwright_engine::playground::{Disturbance, Happening};
use leptos::prelude::*;
use std::collections::BTreeSet;
use std::sync::Arc;

const MOST_LISTED: usize = 60;

/// The options that are still to come, each at its first chance.
#[derive(Clone, PartialEq)]
struct Offers {
    listed: Vec<Disturbance>,
    is_cut: bool,
}

impl Offers {
    fn at(shown: &Shown, step: usize) -> Self {
        let (mut listed, mut seen, mut is_cut) = (Vec::new(), BTreeSet::new(), false);
        for (chance, own) in shown.trace.chances.iter().enumerate().filter(|(_, own)| own.frame >= step) {
            is_cut |= own.has_more;
            for (option, happenings) in own.options.iter().enumerate() {
                if own.taken == Some(option) || !seen.insert(happenings) {
                    continue;
                }
                if listed.len() == MOST_LISTED {
                    return Self { listed, is_cut: true };
                }
                listed.push(Disturbance { chance, option });
            }
        }
        Self { listed, is_cut }
    }
}

/// Nothing, unless the plant has a say in the play.
pub fn plant(app: AppRef) -> AnyView {
    live(move || match app.playback.shown.get() {
        Some(shown) if !shown.trace.chances.is_empty() => untrack(|| panel(app, shown)),
        _ => nothing(),
    })
}

fn panel(app: AppRef, shown: Arc<Shown>) -> AnyView {
    let done = all(shown.disturbances().map(|own| done(app, &shown, own)));
    let allowed = shown.answer.report.controller.as_ref().and_then(|controller| controller.faults);
    let allowed = allowed.filter(|_| shown.answer.outline.can_fail);
    let left = move || {
        let left = app.playback.with_frame(|shown, _| {
            shown.frames_to(latest_frame(app)).last().map_or(0, |frame| frame.faults_left)
        });
        let Some((left, allowed)) = left.zip(allowed) else { return String::new() };
        format!("{left} of {} left.", words::faults(allowed))
    };
    // The buttons stay as they are while the play runs, so that they can be pressed and keep the focus.
    let (wanted, listed) = (shown.clone(), shown.clone());
    let kinds = move || {
        let Offers { listed, is_cut } = Offers::at(&wanted, latest_frame(app));
        let mut kinds: Vec<_> = listed.into_iter().map(|own| happenings(&wanted, own).to_vec()).collect();
        kinds.sort();
        (kinds, is_cut)
    };
    let options = move |(kinds, is_cut): (Vec<Vec<Happening>>, bool)| match kinds.is_empty() {
        true => note("The plant has no further say in this play. Go back for an earlier chance."),
        false => all([
            all(kinds.into_iter().map(|kind| offer(app, listed.clone(), kind))),
            if is_cut {
                note("It can do more than is listed. The nearest chances come first.")
            } else {
                nothing()
            },
        ]),
    };
    let body = view! {
        <p class="note">"Choose what happens, and watch the controller cope. "{text(left)}</p>
        {done}
        <div class="options">{keyed(kinds, options)}</div>
    };
    section("be-the-plant", "Be the plant", body.into_any())
}

fn happenings(shown: &Shown, Disturbance { chance, option }: Disturbance) -> &[Happening] {
    shown.trace.chances.get(chance).and_then(|own| own.options.get(option)).map_or(&[], Vec::as_slice)
}

/// The frame that shows it. An event has one of its own.
fn frame_of(shown: &Shown, disturbance: Disturbance) -> usize {
    let is_event = matches!(happenings(shown, disturbance), [Happening::Event(_)]);
    shown.trace.chances[disturbance.chance].frame + usize::from(is_event)
}

/// The last frame that is done. By the clock, the play's own step stays before a task until all of it is.
fn latest_frame(app: AppRef) -> usize {
    let (place, _) = app.playback.position();
    match app.playback.on_clock().as_ref().and_then(|shown| shown.clock()) {
        Some(clock) => clock.done(place).into_iter().map(|(_, frame)| frame).max().unwrap_or(0),
        None => place,
    }
}

fn moment_of(app: AppRef, frame: usize) -> String {
    match app.playback.on_clock().as_ref().and_then(|shown| shown.clock()) {
        Some(clock) => format!("time {}", clock.instants[clock.end_of(frame)]),
        None => format!("step {frame}"),
    }
}

fn make(app: AppRef, shown: &Shown, chance: usize, option: Option<usize>, cue: Cue) {
    let Some(request) = shown.disturbed(chance, option) else { return };
    app.play(request, cue);
    // The button that was pressed is about to go.
    glue::focus_later(".transport .play");
}

fn offer(app: AppRef, shown: Arc<Shown>, kind: Vec<Happening>) -> AnyView {
    let (label, playing) = (message(&words::happened(&kind)), shown.clone());
    let next = Memo::new(move |_| {
        let step = latest_frame(app);
        let mut ahead = shown.trace.chances.iter().enumerate().filter(|(_, own)| own.frame >= step);
        ahead.find_map(|(chance, own)| {
            let option =
                own.options.iter().position(|own| *own == kind).filter(|&at| own.taken != Some(at))?;
            let disturbance = Disturbance { chance, option };
            Some((disturbance, frame_of(&shown, disturbance), own.frame == step))
        })
    });
    let moment = move || match next.get() {
        Some((_, frame, false)) => format!("at {}", moment_of(app, frame)),
        _ => "now".to_owned(),
    };
    let press = move |_| {
        let Some((own, frame, _)) = next.get_untracked() else { return };
        make(app, &playing, own.chance, Some(own.option), Cue::RunFrom(frame));
    };
    view! {
        <div class="option">
            <button type="button" class="button" on:click=press>{label}<span class="note">{text(moment)}</span></button>
        </div>
    }
    .into_any()
}

fn done(app: AppRef, shown: &Arc<Shown>, own: Disturbance) -> AnyView {
    let (frame, what) = (frame_of(shown, own), message(&words::happened(happenings(shown, own))));
    let (shown, before) = (shown.clone(), shown.trace.chances[own.chance].frame);
    let seek = move || app.playback.seek(untrack(|| app.playback.place_of(frame)));
    view! {
        <p class="actions done">
            {live(move || button("place", None, format!("At {}", moment_of(app, frame)), seek))}
            {what}
            {button("button small", Some(icons::RESET), "Undo", move || make(app, &shown, own.chance, None, Cue::At(before)))}
        </p>
    }
    .into_any()
}
