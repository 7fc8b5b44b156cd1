//! From syntax to a checked model.
//!
//! `declare` enters every name, so that order does not matter. `bodies` then checks and lowers in one walk,
//! which goes into a macro's text at each call. `lints` looks over a model that has no errors.

mod amount;
mod bodies;
mod checker;
mod comparison;
mod declare;
mod effect;
mod fingerprint;
mod formula;
mod frame;
mod initially;
pub(crate) mod ir;
mod lints;
mod lookup;
mod macros;
mod mapping;
mod operator;
pub(crate) mod place;
mod program;
mod reading;
mod scope;
pub(crate) mod symbols;
mod term;
#[cfg(test)]
mod tests;
mod value;
#[cfg(feature = "playground")]
mod watch;

use crate::diagnostic::too_large;
use crate::source::SourceMap;
use crate::{Diagnostic, Severity, Source, limits, syntax};
use checker::Checker;
pub(crate) use fingerprint::fingerprint;
#[cfg(feature = "playground")]
pub(crate) use watch::check_watches;

/// What [`check`] found. The fields mean what they do in [`Checked`](crate::Checked).
pub(crate) struct Outcome {
    pub diagnostics: Vec<Diagnostic>,
    pub recipes: Vec<String>,
    pub model: Option<ir::Model>,
}

pub(crate) fn check(sources: &[Source], recipe: Option<&str>) -> Outcome {
    if let Some(file) = file_past_the_limit(sources) {
        return Outcome { diagnostics: vec![too_large(&file.name)], recipes: Vec::new(), model: None };
    }
    let syntax = syntax::parse(sources);
    let mut checker = Checker::new(&syntax, SourceMap::new(sources));
    checker.run(recipe);
    let recipes = checker.symbols.recipe_names();
    let is_sound = !checker.has_errors();
    let lints = if is_sound { lints::find(&checker.model, &checker.growing_sorts) } else { Vec::new() };
    let (model, mut problems) = checker.finish();
    problems.extend(lints);
    problems.sort_by_key(|problem| (problem.span.file, problem.span.start));

    let mut diagnostics = Vec::new();
    let (mut errors, mut warnings) = (0, 0);
    for mut problem in problems {
        let count = if problem.severity == Severity::Error { &mut errors } else { &mut warnings };
        *count += 1;
        if *count == limits::DIAGNOSTICS + 1 {
            let what = if problem.severity == Severity::Error { "errors" } else { "warnings" };
            problem.message =
                format!("there are more {what}, but only the first {} are shown", limits::DIAGNOSTICS);
            (problem.hint, problem.fixes) = (None, Vec::new());
        }
        if *count <= limits::DIAGNOSTICS + 1 {
            diagnostics.push(problem.locate(&model.sources));
        }
    }
    Outcome { diagnostics, recipes, model: is_sound.then_some(model) }
}

pub(crate) fn file_past_the_limit(sources: &[Source]) -> Option<&Source> {
    let mut total = 0;
    sources.iter().find(|source| {
        total += source.text.len();
        total > limits::TEXT_BYTES
    })
}

/// What each name in the text stands for, as far as errors allow.
#[cfg(feature = "playground")]
pub(crate) fn resolve<'a>(
    syntax: &'a syntax::Syntax,
    sources: &[Source],
) -> (symbols::Symbols<'a>, ir::Model) {
    let mut checker = Checker::new(syntax, SourceMap::new(sources));
    checker.symbols.uses = Some(symbols::Uses::default());
    checker.run(None);
    (checker.symbols, checker.model)
}
