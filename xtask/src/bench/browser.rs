//! The same jobs in the page's worker, and the page's own budgets. `tests/browser/bench.ts` drives Chromium.

use super::Outcome;
use super::jobs::Question;
use crate::shell::{Run, announce, npm};
use crate::{setup, site};
use anyhow::{Context, Result, ensure};
use serde_json::Value;

/// Each figure's key in the script's last line, what it is, its unit and its budget.
const PAGE_BUDGETS: [(&str, &str, &str, f64); 4] = [
    ("first_load_gzip_kb", "First load, gzipped", "KB", 700.0),
    ("first_verdict_ms", "From opening to the cell's verdict", "ms", 1000.0),
    ("key_to_verdict_ms", "From the last key to the verdict", "ms", 300.0),
    ("longest_task_ms", "Longest main-thread task while solving", "ms", 100.0),
];

pub struct WorkerRun {
    pub verdict: String,
    pub milliseconds: f64,
}

pub struct PageFigure {
    pub what: &'static str,
    pub unit: &'static str,
    pub budget: f64,
    pub value: f64,
}

/// Fills in the worker's run for each job that is a plain `solve`.
pub fn measure(outcomes: &mut [Outcome]) -> Result<Vec<PageFigure>> {
    site::build()?;
    let chromium = setup::chromium()?;
    announce("Measuring in Chromium");
    let solves: Vec<_> =
        outcomes.iter_mut().filter(|outcome| outcome.job.question == Question::Solve).collect();
    let mut script = npm(&["run", "--silent", "bench", "--"]);
    script.args(solves.iter().map(|outcome| &outcome.file)).env(setup::CHROMIUM.variable, chromium);
    let lines: Vec<Value> =
        script.read()?.lines().filter_map(|line| serde_json::from_str(line).ok()).collect();

    ensure!(lines.len() == solves.len() + 1, "the script did not print a line for each job, and the page's");
    for (outcome, line) in solves.into_iter().zip(&lines) {
        let run = line["verdict"].as_str().zip(line["worker_ms"].as_f64());
        let (verdict, milliseconds) =
            run.with_context(|| format!("the worker did not solve {}: {line}", outcome.job.name))?;
        outcome.worker = Some(WorkerRun { verdict: verdict.into(), milliseconds });
    }
    let page = lines.last().context("the script printed no figures")?;
    let figure = |(key, what, unit, budget): (&str, _, _, _)| {
        let value =
            page[key].as_f64().with_context(|| format!("the script's last line has no {key}: {page}"))?;
        Ok(PageFigure { what, unit, budget, value })
    };
    PAGE_BUDGETS.into_iter().map(figure).collect()
}
