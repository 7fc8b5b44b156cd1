//! What is measured, and what each job may take.

use crate::shell::root;
use anyhow::{Context, Result};
use std::fs;
use std::time::Duration;

pub const MOST_MEGABYTES: f64 = 512.0;
pub const MOST_TIMES_OPTIMAL_STEPS: f64 = 1.25;
pub const MOST_TIMES_NATIVE_IN_WORKER: f64 = 2.0;
pub const MOST_SHARE_OF_PLANNER: f64 = 0.1;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    Solve,
    LeastCost,
    Arena,
}

impl Question {
    pub fn arguments(self) -> &'static [&'static str] {
        match self {
            Self::Solve => &["solve"],
            Self::LeastCost => &["solve", "--optimize", "cost"],
            Self::Arena => &["arena"],
        }
    }
}

pub struct Job {
    pub name: String,
    /// The whole model, as one text.
    pub model: String,
    pub question: Question,
    pub budget: Option<Duration>,
    /// Whether to hold the controller's steps against the optimum.
    pub beside_optimum: bool,
    /// Whether to run Fast Downward on it too. Only a line has a translation.
    pub beside_planner: bool,
}

impl Job {
    pub fn solve(name: &str, model: String) -> Self {
        Self {
            name: name.into(),
            model,
            question: Question::Solve,
            budget: None,
            beside_optimum: false,
            beside_planner: false,
        }
    }

    fn within(self, milliseconds: u64) -> Self {
        Self { budget: Some(Duration::from_millis(milliseconds)), ..self }
    }

    fn asking(self, question: Question) -> Self {
        Self { name: format!("{}, `{}`", self.name, question.arguments().join(" ")), question, ..self }
    }

    /// The value of a key in the model's `// expect:` line.
    pub fn expected(&self, key: &str) -> Option<serde_json::Value> {
        let line = self.model.lines().find_map(|line| line.strip_prefix("// expect:"))?;
        serde_json::from_str::<serde_json::Value>(line).ok()?.get(key).cloned()
    }
}

pub fn standard() -> Result<Vec<Job>> {
    let example = |name: &str| example_text(name).map(|text| Job::solve(name, text));
    let kept = |name: &str| -> Result<Job> {
        let path = root().join(format!("tests/models/bench/{name}.cw"));
        Ok(Job::solve(
            name,
            fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))?,
        ))
    };
    Ok(vec![
        Job { beside_optimum: true, ..example("cell")?.within(20) },
        example("hinge")?.within(20),
        example("assembly")?.within(20),
        example("cell")?.asking(Question::LeastCost).within(150),
        example("cell")?.asking(Question::Arena).within(150),
        Job::solve("cell with `any*`", with_free_preparation(&example_text("cell")?)?).within(1_000),
        Job { beside_optimum: true, ..kept("line-5")? },
        kept("line-5")?.asking(Question::Arena).within(1_000),
        Job { beside_planner: true, ..kept("line-24")? },
        kept("line-64")?.within(1_000),
        kept("line-128")?.within(10_000),
        kept("no-tool-64")?.within(1_000),
        kept("one-way-64")?.within(2_000),
        kept("stream-32")?.within(2_000),
        kept("orders-16")?.within(2_000),
    ])
}

fn example_text(name: &str) -> Result<String> {
    let folder = root().join("examples").join(name);
    let entries = fs::read_dir(&folder).with_context(|| format!("cannot read {}", folder.display()))?;
    let mut files = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    files.retain(|file| file.extension().is_some_and(|extension| extension == "cw"));
    files.sort();
    Ok(files.iter().map(fs::read_to_string).collect::<Result<Vec<_>, _>>()?.join("\n"))
}

/// Lets any resource do anything between the steps that a mapping names.
fn with_free_preparation(model: &str) -> Result<String> {
    let (before, rest) = model.split_once("proc prepare {").context("the cell has no `proc prepare`")?;
    let (_, after) = rest.split_once('}').context("the cell's `proc prepare` does not end")?;
    Ok(format!("{before}proc prepare {{ any* }}{after}"))
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_standard_job_has_a_model_with_an_expected_verdict() {
        for job in super::standard().unwrap() {
            assert!(job.expected("verdict").is_some(), "{}", job.name);
        }
    }
}
