//! What a yes costs, and what it guarantees.

use super::watch_button;
use crate::glue;
use crate::state::AppRef;
use crate::views::icons::{self, icon};
use crate::views::parts::{all, button, flag, list, nothing, section, span};
use crate::views::words;
use cellwright_engine::playground::PlayRequest;
use cellwright_engine::report::{ControllerSummary, Objective, Optimum, SolveReport};
use cellwright_protocol::Request;
use leptos::prelude::*;
use leptos::task::spawn_local;

pub fn summary(app: AppRef, report: &SolveReport, controller: &ControllerSummary) -> AnyView {
    let figure = |(objective, label)| {
        let optimum = report.optimum.as_ref().filter(|optimum| optimum.objective == objective);
        view! {
            <div class="figure" data-minimised=flag(optimum.is_some())>
                <dt>{label}</dt>
                <dd>{words::amount(optimum.map_or(controller.exact_worst_case(objective), Optimum::exact_worst_case))}</dd>
            </div>
        }
        .into_any()
    };
    let figures: [(_, &'static str); 4] = [
        (Objective::Cost, "Total cost"),
        (Objective::Steps, "Total steps"),
        (Objective::TaskCost, "Dearest task, cost"),
        (Objective::TaskSteps, "Longest task, steps"),
    ];
    let time = controller.time.map(|_| (Objective::Time, "Total time"));
    let round = controller.round.as_ref().map(|round| {
        let tasks = words::joined(round.turns.iter().map(|tasks| words::together(tasks)), "; ");
        view! { <div class="figure" title=tasks><dt>"Time for each round"</dt><dd>{round.exact_time().to_string()}</dd></div> }
    });
    let guarantees = [
        guarantee(report.stuck_free, "The recipe never gets stuck", "The recipe can get stuck"),
        guarantee(report.can_finish, "The recipe can always finish", "The recipe can lose its way to finish"),
    ];
    let body = view! {
        <dl class="figures">{all(time.into_iter().chain(figures).map(figure))}{round}</dl>
        <p class="optimum">
            {span("note", optimality(report.optimum.as_ref()))}
            {report.optimum.as_ref().map_or_else(nothing, |_| watch_button(app, "Watch the worst case", PlayRequest::Worst))}
        </p>
        {list("guarantees", guarantees)}
    };
    section("", "Worst case", body.into_any())
}

fn optimality(optimum: Option<&Optimum>) -> &'static str {
    match optimum {
        None => "These are this controller's figures. Choose an objective to get the least.",
        Some(Optimum { optimal: false, .. }) => {
            "The marked figure is an upper bound: the search ended before it was proved least."
        }
        Some(Optimum { worst_case: None, .. }) => {
            "The customer can drive the marked total past any limit. Choose an objective per task instead."
        }
        Some(_) => "The marked figure is proved least.",
    }
}

fn guarantee(holds: Option<bool>, yes: &str, no: &str) -> AnyView {
    match holds {
        Some(true) => all([icon(icons::CHECK), span("", yes)]),
        Some(false) => all([icon(icons::CROSS), span("bad", no)]),
        None => all([icon(icons::QUESTION), span("", format!("{yes}: not known"))]),
    }
}

pub fn download_controller(app: AppRef) -> AnyView {
    button("button small", Some(icons::DOWNLOAD), "Controller", move || {
        let Some(answer) = app.solving.current() else { return };
        spawn_local(async move {
            let name = format!("{}.controller.json", answer.report.recipe);
            match app.solving.solver.ask::<String>(Request::Controller(answer.job.clone())).await {
                Ok(json) => glue::download(&name, "application/json", &json),
                Err(failure) => app.notices.warn(&failure.to_string(), Vec::new()),
            }
        });
    })
}
