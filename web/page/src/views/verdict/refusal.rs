//! Why not, or why it is not known.

use super::{plan, watch_button};
use crate::state::AppRef;
use crate::state::solving::Answer;
use crate::state::workspace::raised;
use crate::views::parts::{all, button, list, message, note, nothing, place, section};
use crate::views::words;
use cellwright_engine::playground::PlayRequest;
use cellwright_engine::report::{Cause, Explanation, LimitReached, Verdict};
use leptos::prelude::*;

pub fn limit(app: AppRef, answer: &Answer, limit: &LimitReached) -> AnyView {
    let raise = raised(answer.job.limits, limit.kind).map(|(limits, value, unit)| {
        button(
            "button small",
            None,
            format!("Raise the limit to {} {unit}", words::grouped(value)),
            move || {
                app.workspace.limits.set(limits);
                app.settings_changed();
            },
        )
    });
    view! { <div class="callout warning">{message(&limit.message)}{raise}</div> }.into_any()
}

pub fn explanation(app: AppRef, verdict: Verdict, why: &Explanation) -> AnyView {
    let is_refusal = verdict == Verdict::Unrealizable;
    let growing = match why.growing.as_slice() {
        [] => nothing(),
        fluents => message(&format!("These kept growing: `{}`.", fluents.join("`, `"))),
    };
    let reasons = match why.causes.is_empty() && why.growing.is_empty() {
        true => nothing(),
        false => section(
            "",
            if is_refusal { "Why not" } else { "What grew" },
            all([growing, causes(app, &why.causes)]),
        ),
    };
    let alternative = |(index, alternative): (usize, &cellwright_engine::report::Alternative)| {
        view! {
            <div>{message(&alternative.summary)}{causes(app, &alternative.causes)}</div>
            {watch_button(app, "Watch", PlayRequest::Alternative(index))}
        }
        .into_any()
    };
    let alternatives = match why.alternatives.as_slice() {
        [] => nothing(),
        others => section(
            "",
            "Other replies fail too",
            list("findings", others.iter().enumerate().map(alternative)),
        ),
    };
    all([reasons, play(app, is_refusal, why), alternatives])
}

fn causes(app: AppRef, causes: &[Cause]) -> AnyView {
    list(
        "findings causes",
        causes.iter().map(|cause| all([message(&cause.message), place(app, &cause.location)])),
    )
}

fn play(app: AppRef, is_refusal: bool, why: &Explanation) -> AnyView {
    if why.play.turns.is_empty() {
        return nothing();
    }
    let challenge = is_refusal.then(|| {
        button("button small", None, "Try it yourself, as the facility", move || {
            app.watch(PlayRequest::Facility { moves: Vec::new() });
        })
    });
    let repeats = why
        .play
        .repeats_from
        .map(|turn| note(format!("From task {} on, this can repeat for ever.", turn + 1)));
    let body = view! {
        <p class="actions">{watch_button(app, "Watch this play", PlayRequest::Explanation)}{challenge}</p>
        {plan::play(&why.play)}
        {repeats}
    };
    section(
        "",
        if is_refusal { "The losing play" } else { "A play that the search followed" },
        body.into_any(),
    )
}
