//! The verdict, and what stands behind it.

mod banner;
mod plan;
mod problems;
mod properties;
mod realizable;
mod refusal;

pub use banner::banner;
pub use realizable::download_controller;

use super::icons;
use super::parts::{button, live, nothing};
use super::words;
use crate::state::AppRef;
use cellwright_engine::playground::PlayRequest;
use leptos::prelude::*;

pub fn details(app: AppRef) -> AnyView {
    let content = move || {
        let Some(answer) = app.solving.answer.get() else { return nothing() };
        let report = &answer.report;
        let searched = words::searched((report.searched.states, report.searched.moves));
        let effort = format!("Searched {searched} in {}.", words::duration(answer.milliseconds));
        view! {
            {report.limit.as_ref().filter(|_| answer.job.stopped_at.is_none()).map(|limit| refusal::limit(app, &answer, limit))}
            {report.controller.as_ref().map(|summary| realizable::summary(app, report, summary))}
            {report.explanation.as_ref().map(|why| refusal::explanation(app, report.verdict, why))}
            {live(move || problems::warnings(app))}
            {(!answer.outline.properties.is_empty()).then(|| properties::properties(app))}
            {answer.plan.as_ref().map(|plan| plan::plan(app, plan))}
            <p class="note effort">{effort}</p>
        }
        .into_any()
    };
    view! { <div class="details scrolls" tabindex="0">{live(content)}</div> }.into_any()
}

fn watch_button(app: AppRef, label: &'static str, play: PlayRequest) -> AnyView {
    button("button small", Some(icons::PLAY), label, move || app.watch(play.clone()))
}
