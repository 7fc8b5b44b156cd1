//! The verdict in a line, which is always in view.

use super::problems;
use crate::state::AppRef;
use crate::state::playback::usual_play;
use crate::state::solving::Status;
use crate::views::icons::{self, Icon, icon};
use crate::views::parts::{button, effect, keyed, live, message, nothing, span, text};
use crate::views::words;
use cellwright_engine::Severity;
use cellwright_engine::playground::{Outline, PlayRequest};
use cellwright_engine::report::{Amount, PropertyAnswer, SolveReport, Verdict};
use cellwright_protocol::Tab;
use leptos::html::Div;
use leptos::prelude::*;

#[derive(Clone, PartialEq)]
struct Headline {
    /// The value of `data-verdict`, which scripts rely on.
    kind: &'static str,
    /// Whether a yes comes with a warning or a failed property, and so is not shown in green.
    has_catch: bool,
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
    let action = move |(status, is_busy, failed): (Status, bool, Vec<PropertyAnswer>)| match status {
        Status::Solved if !is_busy => watch(app, &failed),
        Status::Solved | Status::Working => {
            button("button", Some(icons::STOP), "Stop", move || app.stop_solving())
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
        <section class="verdict" aria-label="Verdict" data-kind=move || if headline.read().has_catch { "catch" } else { headline.read().kind }>
            <div class="verdict-line" style:--held=held node_ref=line>
                <div role="status" aria-live="polite" data-verdict=move || headline.read().kind>{live(words)}</div>
                {live(move || bounds(app))}
                <span class="counts">{text(counts)}</span>
                {keyed(move || (solving.status.get(), is_busy(), failed_properties(app)), action)}
            </div>
            {live(move || problems::errors(app))}
        </section>
    }
    .into_any()
}

/// Both bounds on an optimum that is not proved. The bar is full when they meet.
fn bounds(app: AppRef) -> AnyView {
    let Some((gap, objective)) = app.solving.gap().zip(app.workspace.objective.get()) else {
        return nothing();
    };
    let closed = gap
        .upper
        .map_or(0.0, |upper| Amount::from(gap.lower).0 / Amount::from(upper).0.max(f64::MIN_POSITIVE));
    view! {
        <span class="bounds">
            {span("", format!("The {} is {}", words::optimum(objective), words::gap(gap)))}
            <progress aria-hidden="true" max="1000" value=((closed * 1000.0) as u32).to_string()></progress>
        </span>
    }
    .into_any()
}

fn failed_properties(app: AppRef) -> Vec<PropertyAnswer> {
    let Some(Ok(report)) = &*app.solving.properties.read() else { return Vec::new() };
    report.answers.iter().filter(|answer| answer.holds == Some(false)).cloned().collect()
}

fn watch(app: AppRef, failed: &[PropertyAnswer]) -> AnyView {
    let Some(answer) = app.solving.current() else { return nothing() };
    if answer.report.verdict == Verdict::Realizable && !failed.is_empty() {
        return match failed.iter().find(|property| property.play.is_some()).map(|own| own.name.clone()) {
            Some(name) => button("button primary", Some(icons::PLAY), "Watch it fail", move || {
                app.watch(PlayRequest::Property(name.clone()));
            }),
            None => button("button primary", None, "See the properties", move || {
                app.workspace.show_tab(Tab::Verdict)
            }),
        };
    }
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
                Verdict::Realizable => return realizable(app, report, &answer.outline),
                Verdict::Unrealizable => ("unrealizable", icons::CROSS, "Unrealizable", why),
                Verdict::Unknown => ("unknown", icons::QUESTION, "Unknown", why),
            }
        }
        (Status::Working, _) if solving.gap().is_some() => {
            ("working", icons::SPINNER, "Optimising…", "It can be made. Stop keeps the best so far.".into())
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
    Headline { kind, has_catch: false, picture, title, detail }
}

fn realizable(app: AppRef, report: &SolveReport, outline: &Outline) -> Headline {
    let (recipe, failed) = (&report.recipe, failed_properties(app));
    let (title, mut detail) = match (&failed[..], report.warnings.len()) {
        ([], 0) => {
            ("Realizable", format!("The facility can make `{recipe}`, whatever the customer chooses."))
        }
        ([], _) => (
            "Realizable, with a catch",
            format!("The facility can follow `{recipe}`, but see the warnings in the verdict."),
        ),
        ([only], _) => ("Realizable, but a property fails", format!("`{}` does not hold.", only.name)),
        ([first, others @ ..], _) => (
            "Realizable, but properties fail",
            format!("`{}` and {} do not hold.", first.name, words::count(others.len(), "other")),
        ),
    };
    match report.controller.as_ref().and_then(|controller| controller.faults) {
        Some(_) if !outline.can_fail => detail += " That holds however its actions turn out.",
        Some(allowed) if allowed.count == 0 => detail += " That is proved only for plays with no fault.",
        Some(allowed) => detail += &format!(" That is proved for up to {}.", words::faults(allowed)),
        None => {}
    }
    detail += match &*app.solving.properties.read() {
        None if !outline.properties.is_empty() => " Its properties are being checked.",
        Some(Err(_)) => " Its properties were not checked.",
        Some(Ok(report)) if report.answers.iter().any(|own| own.holds.is_none()) => {
            " Not every property is decided."
        }
        _ => "",
    };
    let has_catch = !failed.is_empty() || !report.warnings.is_empty();
    let picture = if has_catch { icons::WARNING } else { icons::CHECK };
    Headline { kind: "realizable", has_catch, picture, title, detail }
}
