//! Errors and warnings, each with its place and its fixes.

use super::watch_button;
use crate::state::AppRef;
use crate::state::solving::Status;
use crate::views::parts::{all, button, list, message, note, nothing, place, section};
use crate::views::words;
use cellwright_engine::playground::PlayRequest;
use cellwright_engine::{Diagnostic, Severity};
use leptos::prelude::*;

const MOST_LISTED: usize = 50;

pub fn errors(app: AppRef) -> AnyView {
    let errors = app.solving.with_severity(Severity::Error);
    if errors.is_empty() {
        return nothing();
    }
    view! { <div class="errors">{problems(app, &errors)}</div> }.into_any()
}

/// The solver's warnings, then the checker's.
pub fn warnings(app: AppRef) -> AnyView {
    let Some(answer) = app.solving.answer.get() else { return nothing() };
    let (catches, slips) = (&answer.report.warnings, app.solving.with_severity(Severity::Warning));
    if catches.is_empty() && slips.is_empty() {
        return nothing();
    }
    let with_plays = catches.iter().enumerate().map(|(index, warning)| {
        all([problem(app, &warning.diagnostic), watch_button(app, "Watch", PlayRequest::Warning(index))])
    });
    section("warnings", "Warnings", all([list("findings", with_plays), problems(app, &slips)]))
}

fn problems(app: AppRef, diagnostics: &[Diagnostic]) -> AnyView {
    let listed = diagnostics.iter().take(MOST_LISTED).map(|diagnostic| problem(app, diagnostic));
    let rest = match diagnostics.len() {
        0..=MOST_LISTED => nothing(),
        total => note(words::shown_of(MOST_LISTED, total, "problem")),
    };
    all([list("findings", listed), rest])
}

fn problem(app: AppRef, diagnostic: &Diagnostic) -> AnyView {
    let fixes = diagnostic.fixes.iter().cloned().map(|fix| {
        button("button small", None, fix.label.replace('`', ""), move || {
            // While the text is being checked again, the fix's place may be out of date.
            if app.solving.status.get_untracked() != Status::Working {
                app.workspace.apply_fix(&fix);
            }
        })
    });
    view! {
        <div>
            {message(&diagnostic.message)}
            {diagnostic.hint.as_deref().map(|hint| view! { <p class="note">{message(hint)}</p> })}
        </div>
        {all(fixes)}
        {place(app, &diagnostic.location)}
    }
    .into_any()
}
