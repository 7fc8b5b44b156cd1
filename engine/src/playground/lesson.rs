//! A lesson of the tutorial, and the judging of its exercise.

use crate::report::{Objective, SolveReport, Verdict};
use crate::syntax::lexer;
use crate::{Budget, Diagnostic, Model, Severity, Source, check};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

/// A parsed `lesson.md`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Lesson {
    pub title: String,
    /// `verdict`, `factory` or `arena`.
    pub view: String,
    /// Markdown, as are the next two.
    pub text: String,
    pub exercise: String,
    pub hint: String,
    /// The answers that the engine must give, with the keys of an `// expect:` line.
    goal: Map<String, Value>,
    /// Text that must still be in the model, so that deleting the problem is no solution.
    keep: Vec<String>,
}

const OBJECTIVES: [(&str, Objective, &str); 4] = [
    ("steps", Objective::Steps, "number of steps"),
    ("cost", Objective::Cost, "cost"),
    ("task-steps", Objective::TaskSteps, "number of steps for one task"),
    ("task-cost", Objective::TaskCost, "cost of one task"),
];
const OTHER_GOALS: [&str; 4] = ["verdict", "stuck_free", "can_finish", "properties"];

impl Lesson {
    /// Reads front matter between `---` lines, then Markdown with the sections `## Exercise` and `## Hint`.
    pub fn parse(file: &str) -> Result<Lesson, String> {
        let file = file.replace("\r\n", "\n");
        let (front, body) = file
            .strip_prefix("---\n")
            .and_then(|rest| rest.split_once("\n---\n"))
            .ok_or("a lesson starts with front matter between two `---` lines")?;
        let optional = |key: &str| {
            front.lines().find_map(|line| Some(line.strip_prefix(key)?.strip_prefix(':')?.trim()))
        };
        let field = |key: &str| optional(key).ok_or(format!("the front matter has no `{key}`"));
        let (text, rest) = body.split_once("\n## Exercise\n").ok_or("there is no `## Exercise`")?;
        let (exercise, hint) =
            rest.split_once("\n## Hint\n").ok_or("there is no `## Hint` after the exercise")?;
        let lesson = Lesson {
            title: field("title")?.to_owned(),
            view: field("view")?.to_owned(),
            text: text.trim().to_owned(),
            exercise: exercise.trim().to_owned(),
            hint: hint.trim().to_owned(),
            goal: serde_json::from_str(field("goal")?)
                .map_err(|error| format!("`goal` is no JSON object: {error}"))?,
            keep: serde_json::from_str(optional("keep").unwrap_or("[]"))
                .map_err(|error| format!("`keep` is no JSON list of strings: {error}"))?,
        };
        if !["verdict", "factory", "arena"].contains(&lesson.view.as_str()) {
            return Err(format!("`view` is `{}`, not `verdict`, `factory` or `arena`", lesson.view));
        }
        let is_known =
            |key: &str| OTHER_GOALS.contains(&key) || OBJECTIVES.iter().any(|&(name, ..)| name == key);
        match lesson.goal.keys().find(|key| !is_known(key)) {
            Some(key) => Err(format!("`goal` has the unknown key `{key}`")),
            None if lesson.goal.is_empty() => Err("`goal` asks for nothing".to_owned()),
            None => Ok(lesson),
        }
    }

    /// Whether the model solves the exercise. If not, a sentence on what is not yet so.
    pub fn judge(&self, sources: &[Source], mut budget: impl FnMut() -> Budget) -> Result<(), String> {
        let checked = check(sources, None);
        let Some(model) = checked.model else {
            let error = checked.diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error);
            return Err(error.map_or_else(|| "The model has an error.".to_owned(), has_error));
        };
        let written: String = sources.iter().map(|source| bare(&source.text)).collect();
        if let Some(missing) = self.keep.iter().find(|snippet| !written.contains(&bare(snippet))) {
            return Err(format!("The model must have `{missing}` in it."));
        }
        self.judge_verdict(&solve(&model, None, budget())?)?;
        for (key, objective, noun) in OBJECTIVES {
            if let Some(wanted) = self.goal.get(key) {
                judge_optimum(&solve(&model, Some(objective), budget())?, wanted, noun)?;
            }
        }
        match self.goal.get("properties") {
            Some(Value::Object(wanted)) => judge_properties(&model, wanted, budget()),
            _ => Ok(()),
        }
    }

    fn judge_verdict(&self, report: &SolveReport) -> Result<(), String> {
        let verdict = match report.verdict {
            Verdict::Realizable => "realizable",
            Verdict::Unrealizable => "unrealizable",
            Verdict::Unknown => "unknown",
        };
        if let Some(wanted) =
            self.goal.get("verdict").and_then(Value::as_str).filter(|&wanted| wanted != verdict)
        {
            return Err(format!("The verdict is {verdict}, and should be {wanted}."));
        }
        let guarantees = [
            ("stuck_free", report.stuck_free, "can still get stuck", "never gets stuck"),
            ("can_finish", report.can_finish, "is not yet always left a way to finish", "can always finish"),
        ];
        for (key, answer, if_broken, if_kept) in guarantees {
            if let Some(wanted) =
                self.goal.get(key).and_then(Value::as_bool).filter(|&wanted| answer != Some(wanted))
            {
                return Err(format!("The recipe {}.", if wanted { if_broken } else { if_kept }));
            }
        }
        Ok(())
    }
}

fn has_error(error: &Diagnostic) -> String {
    format!(
        "The model has an error in line {}: {}.",
        error.location.line,
        error.message.trim_end_matches('?')
    )
}

fn solve(model: &Model, objective: Option<Objective>, budget: Budget) -> Result<SolveReport, String> {
    model
        .solve(objective, budget)
        .map(|solution| solution.report().clone())
        .map_err(|error| has_error(&error))
}

fn judge_optimum(report: &SolveReport, wanted: &Value, noun: &str) -> Result<(), String> {
    let Some(optimum) = report.optimum.as_ref().filter(|optimum| optimum.optimal) else {
        return Err(format!("The least worst-case {noun} is not known."));
    };
    let found = serde_json::to_value(optimum.worst_case).unwrap_or_default();
    if found.as_f64() == wanted.as_f64() {
        return Ok(());
    }
    let show = |amount: &Value| amount.as_f64().map_or("unbounded".to_owned(), |amount| amount.to_string());
    Err(format!("The least worst-case {noun} is {}, and should be {}.", show(&found), show(wanted)))
}

fn judge_properties(model: &Model, wanted: &Map<String, Value>, budget: Budget) -> Result<(), String> {
    let report = model.verify(budget).map_err(|error| has_error(&error))?;
    for (name, wanted) in wanted {
        match report.answers.iter().find(|answer| answer.name == *name).map(|answer| answer.holds) {
            None => return Err(format!("The model has no property named `{name}`.")),
            Some(holds) if holds == wanted.as_bool() => {}
            Some(Some(true)) => return Err(format!("The property `{name}` holds, and should not.")),
            Some(Some(false)) => return Err(format!("The property `{name}` does not hold yet.")),
            Some(None) => return Err(format!("It is not known whether the property `{name}` holds.")),
        }
    }
    Ok(())
}

/// The text's tokens with one space around each, so that `cost 1` is not found in `cost 10`.
fn bare(text: &str) -> String {
    let tokens = lexer::lex(0, text).tokens;
    tokens
        .iter()
        .filter(|token| token.end > token.start)
        .flat_map(|token| [" ", &text[token.start as usize..token.end as usize], " "])
        .collect()
}
