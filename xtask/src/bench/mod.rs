//! `cargo xtask bench`: runs the jobs natively, in the browser's worker, in Fast Downward and in CP-SAT.

mod browser;
mod families;
mod jobs;
mod measure;
mod planner;
mod schedules;
mod shops;
mod tables;

use crate::shell::{announce, built_programs, cargo, command};
use anyhow::{Context, Result, bail, ensure};
use families::Family;
use jobs::{Job, OPTIMUM_SECONDS, Question};
use measure::Measurement;
use pico_args::Arguments;
use serde_json::Value;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// When either solver is stopped.
const MOST_SECONDS: u32 = 200;

pub struct Options {
    generated: Option<(Family, u32, u32, u64)>,
    only: Option<String>,
    print: bool,
    browser: bool,
    binary: Option<PathBuf>,
    outside: Option<PathBuf>,
}

impl Options {
    pub fn parse(args: &mut Arguments) -> Result<Self> {
        let (family, size) = (args.opt_value_from_str("--family")?, args.opt_value_from_str("--size")?);
        let machines: Option<u32> = args.opt_value_from_str("--machines")?;
        ensure!(
            machines.is_none() || matches!(family, Some(Family::Shop(_))),
            "--machines is only for a family of shops"
        );
        ensure!(machines != Some(0), "--machines must be at least 1");
        let generated = match (family, size, args.opt_value_from_str("--seed")?) {
            (Some(family), Some(size), seed) => {
                ensure!(size >= Family::LEAST_SIZE, "--size must be at least {}", Family::LEAST_SIZE);
                Some((family, size, machines.unwrap_or(size), seed.unwrap_or(1)))
            }
            (None, None, None) => None,
            _ => bail!("a generated model needs both --family and --size"),
        };
        let print = args.contains("--print");
        ensure!(!print || generated.is_some(), "--print needs --family and --size");
        let (only, binary) = (args.opt_value_from_str("--only")?, args.opt_value_from_str("--binary")?);
        let outside = args.opt_value_from_str("--outside")?;
        Ok(Self { generated, only, print, browser: !args.contains("--no-browser"), binary, outside })
    }

    fn jobs(&self) -> Result<Vec<Job>> {
        let mut jobs = match self.generated {
            Some((family, size, machines, seed)) => vec![jobs::seeded(family, size, machines, seed)],
            None => jobs::standard()?,
        };
        if let Some(folder) = &self.outside {
            jobs.extend(jobs::outside(folder)?);
        }
        jobs.retain(|job| self.only.as_ref().is_none_or(|text| job.name.contains(text)));
        ensure!(!jobs.is_empty(), "no job's name contains the text after --only");
        Ok(jobs)
    }
}

/// All that was measured of one job.
struct Outcome {
    job: Job,
    file: PathBuf,
    native: Measurement,
    /// What `cellwright` printed.
    report: Value,
    optimal_steps: Option<f64>,
    /// With whether it found a plan.
    planner: Option<(Measurement, bool)>,
    worker: Option<browser::WorkerRun>,
}

impl Outcome {
    fn answer(&self) -> &str {
        match (self.job.question, self.report["complete"] == true, self.report["optimal"] == false) {
            (Question::Arena, true, _) => "complete",
            (Question::Arena, false, _) => "incomplete",
            (_, _, true) => "not proved optimal",
            _ => self.report["verdict"].as_str().unwrap_or("error"),
        }
    }

    fn bounds(&self) -> Option<(f64, f64)> {
        self.report["lower_bound"].as_f64().zip(self.report["worst_case"].as_f64())
    }

    /// A fast answer counts only if it is whole and right.
    fn is_right(&self) -> bool {
        let expected = self.job.expected("verdict");
        let verdict_fits = expected.is_some_and(|verdict| verdict == self.answer());
        let is_stated = |key| {
            let found = self.report.get("worst_case");
            found.is_some() && self.job.expected(key).is_none_or(|least| found == Some(&least))
        };
        match self.job.question {
            Question::Solve => verdict_fits,
            Question::LeastCost => verdict_fits && is_stated("cost"),
            Question::LeastSteps => verdict_fits && is_stated("steps"),
            Question::CostBounds => self.bounds().is_some_and(|(lower, upper)| {
                let least = self.job.expected("cost").and_then(|cost| cost.as_f64());
                [lower, least.unwrap_or(lower), upper].is_sorted()
            }),
            Question::Arena => self.answer() == "complete",
        }
    }

    fn is_right_in_worker(&self) -> bool {
        let expected = self.job.expected("verdict");
        self.worker.as_ref().is_none_or(|run| expected.is_some_and(|verdict| verdict == *run.verdict))
    }
}

/// A missed time or memory budget is no failure, since it depends on the machine.
fn ensure_right(outcomes: &[Outcome]) -> Result<()> {
    let wrong = outcomes.iter().filter(|outcome| !outcome.is_right() || !outcome.is_right_in_worker());
    let names: Vec<_> = wrong.map(|outcome| outcome.job.name.as_str()).collect();
    ensure!(names.is_empty(), "these jobs did not give the expected answer: {}", names.join("; "));
    Ok(())
}

pub fn run(options: &Options) -> Result<()> {
    let jobs = options.jobs()?;
    if options.print {
        return Ok(io::stdout().write_all(jobs[0].model.as_bytes())?);
    }
    let binary = options.binary.as_ref().map_or_else(build, |path| Ok(std::path::absolute(path)?))?;
    let planner = planner::find()?;
    let scratch = tempfile::tempdir()?;
    let (mut outcomes, mut races, has_cp_sat) = (Vec::new(), Vec::new(), schedules::has_cp_sat());
    for (index, job) in jobs.into_iter().enumerate() {
        let file = scratch.path().join(format!("job-{index}.cw"));
        let mut outcome = measure_natively(job, file, &binary)?;
        if let Some(driver) = planner.as_ref().filter(|_| outcome.job.beside_planner) {
            announce(&format!("Running Fast Downward on it (up to {MOST_SECONDS} s)"));
            outcome.planner =
                Some(planner::measure(driver, &outcome.job.model, MOST_SECONDS, scratch.path())?);
        }
        if let Some(goal) = outcome.job.goal {
            races.push(schedules::race(
                &outcome.job,
                goal,
                &outcome.report,
                &outcome.file,
                &binary,
                has_cp_sat,
            )?);
        }
        outcomes.push(outcome);
    }
    // The native figures are printed even if the browser fails.
    let page = if options.browser { browser::measure(&mut outcomes) } else { Ok(Vec::new()) };
    print!("{}", tables::markdown(&outcomes, page.as_deref().unwrap_or_default()));
    if let Some(table) = schedules::markdown(&races) {
        print!("\n{table}");
        if !has_cp_sat {
            println!("\nTo compare shops with CP-SAT, `pip install ortools`.");
        }
    }
    if planner.is_none() && outcomes.iter().any(|outcome| outcome.job.beside_planner) {
        println!(
            "\nTo compare with Fast Downward, `pip install up-fast-downward` or set {}.",
            planner::VARIABLE
        );
    }
    ensure_right(&outcomes)?;
    schedules::ensure_consistent(&races)?;
    page.map(drop).context("measuring in the browser")
}

fn build() -> Result<PathBuf> {
    announce("Building cellwright for release");
    let mut build = cargo(&["build", "--release", "--package", "cellwright"]);
    built_programs(&mut build)?.pop().context("cargo built no program")
}

fn measure_natively(job: Job, file: PathBuf, binary: &Path) -> Result<Outcome> {
    announce(&format!("Measuring {}", job.name));
    fs::write(&file, &job.model)?;
    let seconds = if job.question == Question::CostBounds { OPTIMUM_SECONDS } else { MOST_SECONDS };
    let ask = |arguments: &[&str]| {
        let mut cellwright = command(binary, arguments);
        cellwright.arg(&file).args(["--json", "--timeout", &seconds.to_string()]);
        cellwright
    };
    let native = measure::median(&mut ask(job.question.arguments()))?;
    let report = read_report(&native);
    let mut optimal_steps = None;
    if job.beside_optimum {
        let best = read_report(&measure::once(&mut ask(&["solve", "--optimize", "steps"]))?);
        optimal_steps = best["worst_case"].as_f64().filter(|_| best["optimal"] == true);
    }
    Ok(Outcome { job, file, native, report, optimal_steps, planner: None, worker: None })
}

/// A run that crashed or was refused has no answer, and shows as an error in its row.
fn read_report(run: &Measurement) -> Value {
    let report = serde_json::from_str(&run.output).unwrap_or(Value::Null);
    if !matches!(run.exit_code, Some(0 | 1 | 3)) {
        eprintln!("warning: cellwright ended with exit code {:?}: {}", run.exit_code, report["diagnostics"]);
    }
    report
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;
    use std::time::Duration;

    pub fn outcome(report: Value) -> Outcome {
        let job = Job::solve("job", r#"// expect: {"verdict": "realizable", "cost": 4}"#.into());
        Outcome {
            job: Job { budget: Some(Duration::from_secs(1)), ..job },
            file: "job.cw".into(),
            native: Measurement {
                time: Duration::MAX,
                cpu_time: Duration::MAX,
                megabytes: 1.0,
                exit_code: Some(0),
                output: "".into(),
            },
            report,
            optimal_steps: None,
            planner: None,
            worker: None,
        }
    }

    #[test]
    fn a_wrong_answer_fails_the_run_and_a_slow_one_does_not() {
        let passes = |question, report, in_worker: &str| {
            let mut outcome = outcome(report);
            outcome.job.question = question;
            outcome.worker = Some(browser::WorkerRun { verdict: in_worker.into(), milliseconds: 1.0 });
            ensure_right(&[outcome]).is_ok()
        };
        let answer = |verdict, cost| json!({"verdict": verdict, "worst_case": cost});
        assert!(passes(Question::LeastCost, answer("realizable", 4), "realizable"));
        assert!(!passes(Question::LeastCost, answer("realizable", 5), "realizable"));
        assert!(!passes(Question::Solve, answer("unrealizable", 4), "realizable"));
        assert!(!passes(Question::Solve, answer("realizable", 4), "unrealizable"));
        let bounds = |lower, upper| json!({"lower_bound": lower, "worst_case": upper});
        assert!(passes(Question::CostBounds, bounds(3, 9), "realizable"));
        assert!(!passes(Question::CostBounds, bounds(5, 9), "realizable"));
        assert!(!passes(Question::Solve, Value::Null, "realizable"));
        assert!(!passes(Question::Arena, json!({"complete": false}), "realizable"));
    }
}
