//! A lesson of the tutorial, and the judging of its exercise.

mod exercise;
mod expected;

pub use exercise::Exercise;

use serde::{Deserialize, Serialize};

/// A parsed `lesson.md`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Lesson {
    pub title: String,
    /// `verdict`, `schedule`, `factory` or `arena`.
    pub view: String,
    /// Markdown, as are the next two.
    pub text: String,
    pub exercise: String,
    pub hint: String,
}

impl Lesson {
    /// Reads front matter between `---` lines, then Markdown with the sections `## Exercise` and `## Hint`.
    pub fn parse(file: &str) -> Result<Lesson, String> {
        let file = file.replace("\r\n", "\n");
        let (front, body) = file
            .strip_prefix("---\n")
            .and_then(|rest| rest.split_once("\n---\n"))
            .ok_or("a lesson starts with front matter between two `---` lines")?;
        let field = |key: &str| {
            let value =
                front.lines().find_map(|line| Some(line.strip_prefix(key)?.strip_prefix(':')?.trim()));
            value.ok_or(format!("the front matter has no `{key}`"))
        };
        let (text, rest) = body.split_once("\n## Exercise\n").ok_or("there is no `## Exercise`")?;
        let (exercise, hint) =
            rest.split_once("\n## Hint\n").ok_or("there is no `## Hint` after the exercise")?;
        let view = field("view")?;
        if !["verdict", "schedule", "factory", "arena"].contains(&view) {
            return Err(format!("`view` is `{view}`, not `verdict`, `schedule`, `factory` or `arena`"));
        }
        Ok(Lesson {
            title: field("title")?.to_owned(),
            view: view.to_owned(),
            text: text.trim().to_owned(),
            exercise: exercise.trim().to_owned(),
            hint: hint.trim().to_owned(),
        })
    }
}
