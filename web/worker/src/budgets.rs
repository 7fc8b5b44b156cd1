//! Budgets that report to the page. Stop needs no hook: the page ends the whole worker.

use cellwright_engine::{Budget, Flow, Limits};
use cellwright_protocol::SEARCH_SECONDS;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "cellwright:progress")]
extern "C" {
    #[wasm_bindgen(js_name = reportProgress)]
    fn report_progress(states: f64, moves: f64);
    fn now() -> f64;
}

/// For a search that the visitor is watching.
pub fn watched(limits: Limits) -> Budget {
    until(limits, f64::INFINITY)
}

/// For a search that others wait behind.
pub fn timed(limits: Limits) -> Budget {
    until(limits, now() + f64::from(SEARCH_SECONDS) * 1000.0)
}

fn until(limits: Limits, deadline: f64) -> Budget {
    Budget::new(limits).with_hook(move |progress| {
        report_progress(progress.states as f64, progress.moves as f64);
        if now() < deadline { Flow::Continue } else { Flow::Timeout }
    })
}
