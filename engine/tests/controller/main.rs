//! Controllers at work: running, simulating, planning, saving, drawing and bidding.

mod amounts;
#[cfg(feature = "playground")]
mod anytime;
mod bids;
mod charts;
mod drawings;
mod execution;
mod faults;
mod fingerprint;
mod names;
mod plan;
mod saved;
mod schedules;
mod stopped;
mod symmetry;

use cellwright_engine::report::Call;
use cellwright_engine::{Budget, Controller, Model, Source, check};

/// A facility that does any of the tasks `a`, `b` and `c` on a part without a step.
const PARTS: &str = "sort Part  task a(p: Part)  task b(p: Part)  task c(p: Part)
    map a(p) {}  map b(p) {}  map c(p) {}  resource idle { nop* }";

fn model(text: &str) -> Model {
    let checked = check(&[Source::new("test.cw", text)], None);
    checked.model.unwrap_or_else(|| panic!("{:#?}", checked.diagnostics))
}

fn controller(text: &str) -> Controller {
    let solution = model(text).solve(None, Budget::default()).unwrap();
    solution.controller().unwrap_or_else(|| panic!("{:#?}", solution.report()))
}

fn with_parts(declarations: &str) -> Controller {
    controller(&format!("{PARTS} {declarations}"))
}

/// Reads `a(x, y) ||| b`.
fn tasks(text: &str) -> Vec<Call> {
    let call = |text: &str| {
        let mut words = text.split(['(', ',', ')']).map(str::trim).filter(|word| !word.is_empty());
        Call::new(words.next().unwrap(), words)
    };
    text.split("|||").map(call).collect()
}

/// A seeded generator of numbers below a bound.
fn random(seed: u64) -> impl FnMut(usize) -> usize {
    let mut state = seed;
    move |bound| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) as usize % bound
    }
}
