//! Each property with its answer.

use super::watch_button;
use crate::state::AppRef;
use crate::views::icons;
use crate::views::parts::{all, button, list, live, message, note, nothing, place, section, span, text};
use crate::views::words;
use cellwright_engine::playground::PlayRequest;
use cellwright_engine::report::PropertyAnswer;
use leptos::prelude::*;

pub fn properties(app: AppRef) -> AnyView {
    let solving = &app.solving;
    let answers = move || match solving.properties.get() {
        None => {
            let counts = move || solving.verifier.progress.get().map(words::searched).unwrap_or_default();
            view! {
                <p class="actions">
                    "Checking… "{text(counts)}
                    {button("button small", Some(icons::STOP), "Stop checking", move || solving.verifier.stop())}
                </p>
            }
            .into_any()
        }
        Some(Err(failure)) => {
            all([note(failure.to_string()), button("button small", None, "Check again", move || app.solve())])
        }
        Some(Ok(report)) => {
            let limit = report.limit.as_ref().zip(solving.answer.get_untracked());
            all([
                list("findings", report.answers.iter().map(|answer| property(app, answer))),
                limit.map_or_else(nothing, |(limit, answer)| super::refusal::limit(app, &answer, limit)),
            ])
        }
    };
    section("properties", "Properties", live(answers))
}

fn property(app: AppRef, answer: &PropertyAnswer) -> AnyView {
    let verdict = match answer.holds {
        Some(true) => span("badge good", "holds"),
        Some(false) => span("badge bad", "fails"),
        None => span("badge", "unknown"),
    };
    let watch = |_| watch_button(app, "Watch", PlayRequest::Property(answer.name.clone()));
    let watch = answer.play.as_ref().map_or_else(nothing, watch);
    all([verdict, message(&format!("`{}`", answer.name)), watch, place(app, &answer.location)])
}
