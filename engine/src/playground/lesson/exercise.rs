//! Judging an answer by its meaning.
//!
//! An answer may differ from the starting model only where the exercise says. Within that, any text will do
//! that passes the checks. A check may put the answer into another setting, with a recipe, observers or a
//! factory that the learner never sees, to find out whether the work is really done.

use super::expected::{Expected, Shortfall};
use crate::playground::declarations::{Declaration, Openings};
use crate::{Budget, Diagnostic, Model, Severity, Source, check};
use serde::Deserialize;

/// These mean nothing until another declaration uses them, so any answer may add them.
const HELPERS: [&str; 8] =
    ["sort", "static", "fluent", "recipe fluent", "define", "proc", "recipe proc", "property"];

/// A parsed `exercise.json`, with the model that it starts from.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Exercise {
    /// What an answer may rewrite, remove or add.
    #[serde(default)]
    change: Openings,
    /// What it may only add.
    #[serde(default)]
    add: Openings,
    /// Those two in the lesson's words.
    scope: String,
    checks: Vec<Check>,
    #[serde(skip)]
    start: Vec<Declaration>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Check {
    /// Declarations of the answer to leave out.
    #[serde(default)]
    without: Openings,
    /// Declarations to put in.
    #[serde(default)]
    with: Vec<String>,
    #[serde(default)]
    expect: Expected,
    /// A formula that holds in every state of the arena, and so under every controller.
    always: Option<String>,
    /// A formula that holds in some state.
    possibly: Option<String>,
    /// What is wrong if the check fails, in the lesson's words.
    otherwise: String,
}

impl Exercise {
    pub fn parse(json: &str, start: &str) -> Result<Self, String> {
        let mut exercise: Self = serde_json::from_str(json).map_err(|error| error.to_string())?;
        if exercise.checks.is_empty() || exercise.checks.iter().any(|check| check.expected().is_empty()) {
            return Err("an exercise needs checks, and each must ask for something".to_owned());
        }
        let start = [Source::new("start.cw", start)];
        model(&start)?;
        exercise.start = Declaration::all_in(&start);
        Ok(exercise)
    }

    /// Whether the files solve the exercise. If not, a few sentences on the first thing that is wrong.
    pub fn judge(&self, sources: &[Source], mut budget: impl FnMut() -> Budget) -> Result<(), String> {
        let as_written = model(sources)?;
        let answer = Declaration::all_in(sources);
        if let Some(overstep) = self.overstep(&answer) {
            return Err(format!("{overstep} {}", self.scope));
        }
        self.checks.iter().try_for_each(|check| check.run(&as_written, &answer, &mut budget))
    }

    /// The first difference from the starting model that is not allowed.
    fn overstep(&self, answer: &[Declaration]) -> Option<String> {
        if let Some(lost) = self.start.iter().find(|old| !self.change.cover(old) && !answer.contains(old)) {
            let is_rewritten = answer.iter().any(|new| new.title == lost.title && !self.start.contains(new));
            return Some(format!(
                "`{}` {}.",
                lost.title,
                if is_rewritten { "has changed" } else { "is gone" }
            ));
        }
        let helpers = Openings::from(HELPERS.to_vec());
        let is_allowed = |new| [&self.change, &self.add, &helpers].iter().any(|openings| openings.cover(new));
        let extra = answer.iter().find(|new| !is_allowed(new) && !self.start.contains(new))?;
        Some(format!("`{}` is new.", extra.title))
    }
}

impl Check {
    /// The names and formulas of the properties that `always` and `possibly` stand for.
    fn properties(&self) -> impl Iterator<Item = (&'static str, String)> {
        let always =
            self.always.iter().map(|it| ("hidden_always", format!("nu Hidden. ({it}) and [] Hidden")));
        let possibly =
            self.possibly.iter().map(|it| ("hidden_possibly", format!("mu Hidden. ({it}) or <> Hidden")));
        always.chain(possibly)
    }

    fn expected(&self) -> Expected {
        let mut expected = self.expect.clone();
        expected.properties.extend(self.properties().map(|(name, _)| (name.to_owned(), true)));
        expected
    }

    fn run(
        &self,
        as_written: &Model,
        answer: &[Declaration],
        budget: &mut dyn FnMut() -> Budget,
    ) -> Result<(), String> {
        let otherwise = &self.otherwise;
        let properties = self.properties().map(|(name, formula)| format!("property {name} = {formula}"));
        let hidden: Vec<_> = self.with.iter().cloned().chain(properties).collect();
        if hidden.is_empty() && self.without.is_empty() {
            return self.expect.compare(as_written, budget).map_err(|shortfall| match shortfall {
                Shortfall::Differs(fact) | Shortfall::Unknown(fact) => format!("{fact} {otherwise}"),
                Shortfall::Fault(fault) => has_error(&fault),
            });
        }
        let kept = answer.iter().filter(|one| !self.without.cover(one)).map(|one| one.text.clone());
        let text = kept.chain(hidden).collect::<Vec<_>>().join("\n");
        // The answer is sound by itself, so an error here means that it lacks what the check speaks of.
        let setting = model(&[Source::new("hidden.cw", text)]).map_err(|_| otherwise.clone())?;
        // The learner cannot see this model, so its verdicts and lines would only confuse.
        self.expected().compare(&setting, budget).map_err(|shortfall| match shortfall {
            Shortfall::Differs(_) | Shortfall::Fault(_) => otherwise.clone(),
            Shortfall::Unknown(_) => {
                "A search met its limit, so this answer could not be checked. Try a simpler one.".to_owned()
            }
        })
    }
}

fn model(sources: &[Source]) -> Result<Model, String> {
    let checked = check(sources, None);
    checked.model.ok_or_else(|| {
        let error = checked.diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error);
        error.map_or_else(|| "The model has an error.".to_owned(), has_error)
    })
}

fn has_error(error: &Diagnostic) -> String {
    let (line, message) = (error.location.line, error.message.trim_end_matches('?'));
    format!("The model has an error in line {line}: {message}.")
}
