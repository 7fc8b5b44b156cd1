//! Formulas that the user types to follow along a play.

use super::checker::Checker;
use super::frame::Frame;
use super::ir;
use super::place::Place;
use crate::diagnostic::Problem;
use crate::{Source, limits, syntax};

/// Checks closed first-order formulas that may read what an invariant may. The model that comes back has
/// the same ids as the given one, and further variables, constants and files for the watches.
pub(crate) fn check_watches(
    model: &ir::Model,
    watches: &[String],
) -> (ir::Model, Vec<Result<ir::Formula, String>>) {
    // The checked model has no defines left, so its text is checked again, which gives the same ids.
    let syntax = syntax::parse(&model.sources.files);
    let mut sources = model.sources.clone();
    let parse = |watch: &String| {
        if watch.len() > limits::TEXT_BYTES {
            return Err("this formula is too long".to_owned());
        }
        syntax::parse_formula(sources.push(Source::new("watch", watch)), watch)
            .map_err(|problem| wording(*problem))
    };
    let parsed: Vec<_> = watches.iter().map(parse).collect();

    let mut checker = Checker::new(&syntax, sources);
    checker.run(Some(&model.recipe.name));
    checker.growing_sorts.clear();
    let mut checked = Vec::new();
    for watch in &parsed {
        checked.push(watch.as_ref().map_err(String::clone).and_then(|watch| checker.watch(watch)));
    }
    (checker.model, checked)
}

impl<'a> Checker<'a> {
    fn watch(&mut self, watch: &'a syntax::ast::Formula) -> Result<ir::Formula, String> {
        self.problems.clear();
        self.missing_names.clear();
        let (faults, variables) = (self.faults, self.model.variables.len());
        let formula = self
            .in_frame(Frame { place: Place::Watch, ..Frame::default() }, |checker| checker.formula(watch));
        if self.faults == faults {
            return Ok(formula);
        }
        self.model.variables.truncate(variables);
        Err(self
            .problems
            .drain(..)
            .next()
            .map_or_else(|| "this formula cannot be checked".to_owned(), wording))
    }
}

fn wording(problem: Problem) -> String {
    match problem.hint {
        Some(hint) => format!("{} ({hint})", problem.message),
        None => problem.message,
    }
}
