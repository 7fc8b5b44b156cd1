//! The verdict in a line, which is always in view.

use super::problems;
use crate::state::AppRef;
use crate::state::playback::usual_play;
use crate::state::solving::Status;
use crate::views::icons::{self, Icon, icon};
use crate::views::parts::{button, effect, keyed, live, message, nothing, text};
use crate::views::words;
use cellwright_engine::Severity;
use cellwright_engine::report::{SolveReport, Verdict};
use leptos::html::Div;
use leptos::prelude::*;

#[derive(Clone, PartialEq)]
struct Headline {
    /// The value of `data-verdict`, which scripts rely on.
    kind: &'static str,
    picture: Icon,
    title: &'static str,
    detail: String,
}

pub fn banner(app: AppRef) -> AnyView {
    let solving = &app.solving;
    let headline = Memo::new(move |_| headline(app));
    let words = move || {
        let Headline { picture, title, detail, .. } = headline.get();
        view! {
            <span class="seal">{icon(picture)}</span>
            <p><strong>{title}</strong>" "{message(&detail)}</p>
        }
        .into_any()
    };
    let is_busy = move || solving.solver.progress.read().is_some();
    let action = move |(status, is_busy): (Status, bool)| match status {
        Status::Solved if !is_busy => watch(app),
        Status::Solved | Status::Working => {
            button("button", Some(icons::STOP), "Stop", move || solving.stop())
        }
        Status::Stopped(_) | Status::Crashed(_) => button("button", None, "Solve again", move || app.solve()),
        Status::Invalid => nothing(),
    };
    // The counts are outside the live region, or a screen reader would read out each of them.
    let counts = move || solving.solver.progress.get().map(words::searched).unwrap_or_default();
    // The line keeps its height while solving, or everything below would jump at each key.
    let line = NodeRef::<Div>::new();
    let height = StoredValue::new(0);
    let is_working = move || headline.read().kind == "working";
    effect(move || {
        if let (Some(line), false) = (line.get(), is_working()) {
            request_animation_frame(move || _ = height.try_set_value(line.offset_height()));
        }
    });
    let held = move || format!("{}px", if is_working() { height.get_value() } else { 0 });
    view! {
        <section class="verdict" aria-label="Verdict" data-kind=move || headline.read().kind>
            <div class="verdict-line" style:--held=held node_ref=line>
                <div role="status" aria-live="polite" data-verdict=move || headline.read().kind>{live(words)}</div>
                <span class="counts">{text(counts)}</span>
                {keyed(move || (solving.status.get(), is_busy()), action)}
            </div>
            {live(move || problems::errors(app))}
        </section>
    }
    .into_any()
}

fn watch(app: AppRef) -> AnyView {
    let Some(answer) = app.solving.current() else { return nothing() };
    let label = match answer.report.verdict {
        Verdict::Realizable => "Watch it run",
        Verdict::Unrealizable => "Watch it fail",
        Verdict::Unknown
            if answer.report.explanation.as_ref().is_some_and(|why| !why.play.turns.is_empty()) =>
        {
            "Watch the play"
        }
        Verdict::Unknown => return nothing(),
    };
    button("button primary", Some(icons::PLAY), label, move || app.watch(usual_play(&answer.report)))
}

fn headline(app: AppRef) -> Headline {
    let solving = &app.solving;
    let (kind, picture, title, detail) = match (solving.status.get(), solving.answer.get()) {
        (Status::Solved, Some(answer)) => {
            let report = &answer.report;
            let why = report.explanation.as_ref().map(|why| why.summary.clone()).unwrap_or_default();
            match report.verdict {
                Verdict::Realizable => {
                    let title =
                        if report.warnings.is_empty() { "Realizable" } else { "Realizable, with a catch" };
                    ("realizable", icons::CHECK, title, promise(report))
                }
                Verdict::Unrealizable => ("unrealizable", icons::CROSS, "Unrealizable", why),
                Verdict::Unknown => ("unknown", icons::QUESTION, "Unknown", why),
            }
        }
        (Status::Working | Status::Solved, _) => ("working", icons::SPINNER, "Solving…", String::new()),
        (Status::Invalid, _) => {
            let errors = words::count(solving.with_severity(Severity::Error).len(), "error");
            ("error", icons::WARNING, "Not solved", format!("The model has {errors}."))
        }
        (Status::Stopped(counts), _) => {
            let detail = format!("You stopped the search after {}.", words::searched(counts));
            ("unknown", icons::STOP, "Stopped", detail)
        }
        (Status::Crashed(reason), _) => ("error", icons::WARNING, "Not solved", reason),
    };
    Headline { kind, picture, title, detail }
}

fn promise(report: &SolveReport) -> String {
    let recipe = &report.recipe;
    match report.warnings.len() {
        0 => format!("The facility can make `{recipe}`, whatever the customer chooses."),
        _ => format!("The facility can follow `{recipe}`, but see the warnings in the verdict."),
    }
}
