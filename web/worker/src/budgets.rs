//! Budgets that report to the page. Stop needs no hook: the page ends the whole worker.

use crate::service::json;
use cellwright_engine::{Budget, Flow, Limits, Progress};
use cellwright_protocol::{Job, SEARCH_SECONDS};
use serde::Serialize;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "cellwright:progress")]
extern "C" {
    #[wasm_bindgen(js_name = isReportDue)]
    fn is_report_due() -> bool;
    #[wasm_bindgen(js_name = reportProgress)]
    fn report_progress(states: f64, moves: f64, bounds: Option<String>);
    #[wasm_bindgen(js_name = reportInterim)]
    fn report_interim(json: &str);
    fn now() -> f64;
}

/// Sends the page something ahead of the answer.
pub fn send(interim: &impl Serialize) {
    json(interim).iter().for_each(|text| report_interim(text));
}

/// For a search that the visitor is watching.
pub fn watched(limits: Limits) -> Budget {
    reporting(limits, || {}, |_| Flow::Continue)
}

/// For a search that others wait behind.
pub fn timed(limits: Limits) -> Budget {
    let deadline = now() + f64::from(SEARCH_SECONDS) * 1000.0;
    reporting(limits, || {}, move |_| if now() < deadline { Flow::Continue } else { Flow::Timeout })
}

/// For solving a job. `on_report` runs before each report of progress.
pub fn for_job(job: &Job, on_report: impl Fn() + 'static) -> Budget {
    let stopped_at = job.stopped_at;
    reporting(job.limits, on_report, move |progress| {
        let is_as_good = stopped_at.zip(progress.bounds).is_some_and(|(wanted, found)| {
            wanted.upper.is_none_or(|wanted| found.upper.is_some_and(|found| found <= wanted))
        });
        if is_as_good { Flow::Cancel } else { Flow::Continue }
    })
}

fn reporting(
    limits: Limits,
    on_report: impl Fn() + 'static,
    flow: impl Fn(Progress) -> Flow + 'static,
) -> Budget {
    Budget::new(limits).with_hook(move |progress| {
        if is_report_due() {
            on_report();
            let bounds = progress.bounds.and_then(|bounds| json(&bounds).ok());
            report_progress(progress.states as f64, progress.moves as f64, bounds);
        }
        flow(progress)
    })
}
