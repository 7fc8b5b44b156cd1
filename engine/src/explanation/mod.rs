//! Why not, in the model's own names and source positions.

mod breach;
mod condition;
mod conflict;
mod conjunction;
mod growth;
mod refusal;
mod regression;
mod stall;
mod warnings;

pub use conflict::double_use_warning;
pub use growth::unknown;
pub use refusal::refusal;
pub use warnings::warnings;

use crate::arena::Route;
use crate::describe::{Namer, list};
use crate::report::{Cause, CauseKind, Explanation};
use crate::semantics::{StepId, World};
use crate::source::Span;

/// What is wrong with a state, as a clause.
#[cfg(feature = "playground")]
pub fn breach_in_words(
    rules: &crate::semantics::Rules,
    namer: &Namer,
    state: &crate::semantics::State,
    broken: crate::semantics::Breach,
) -> crate::meter::Halting<String> {
    Ok(breach::breach(rules, namer, state, broken)?.gist)
}

/// An explanation with its plays: its own first, then each alternative's.
pub struct Explained {
    pub explanation: Explanation,
    pub routes: Vec<Route>,
}

/// Causes from the symptom to the root, and a clause that sums them up.
#[derive(Default)]
struct Finding {
    gist: String,
    causes: Vec<Cause>,
}

impl Finding {
    fn new(world: &World, kind: CauseKind, clause: String, span: Span) -> Self {
        Self { causes: vec![cause(world, kind, &clause, span)], gist: clause }
    }
}

fn cause(world: &World, kind: CauseKind, clause: &str, span: Span) -> Cause {
    Cause { kind, message: sentence(clause), location: world.model.sources.locate(span) }
}

fn sentence(clause: &str) -> String {
    let mut letters = clause.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}

fn quoted(text: impl std::fmt::Display) -> String {
    format!("`{text}`")
}

/// The model's own text, on one line.
fn quoted_source(world: &World, span: Span) -> String {
    quoted(world.model.sources.text(span).split_whitespace().collect::<Vec<_>>().join(" "))
}

/// A set of tasks or actions in a sentence.
fn step_text(namer: &Namer, step: StepId) -> String {
    let calls: Vec<_> = namer.step(step).iter().map(quoted).collect();
    match calls.len() {
        0 => "a step in which nothing is done".to_owned(),
        1 => list(&calls, "and"),
        _ => format!("{} at once", list(&calls, "and")),
    }
}
