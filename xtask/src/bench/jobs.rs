//! What is measured, and what each job may take.

use super::families::Family;
use super::schedules::{self, Goal};
use crate::shell::root;
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

pub const MOST_MEGABYTES: f64 = 512.0;
pub const MOST_TIMES_OPTIMAL_STEPS: f64 = 1.25;
pub const MOST_TIMES_NATIVE_IN_WORKER: f64 = 2.0;
pub const MOST_SHARE_OF_PLANNER: f64 = 0.1;
pub const MOST_TIMES_FOR_TENFOLD: f64 = 30.0;
pub const MOST_TIMES_LOWER_BOUND: f64 = 1.1;
pub const OPTIMUM_SECONDS: u32 = 10;

const PLANTS: [&str; 4] = ["lab", "cluster", "production-cell", "fms"];
/// Each plant's orders, with their budgets in milliseconds.
const ORDERS: [(&str, u64); 5] =
    [("one", 300), ("two", 300), ("batch", 300), ("large", 3_000), ("stream", 3_000)];
const OUTSIDE_MILLISECONDS: u64 = 300;
/// A shop with no more operations than this has the same budget.
const MOST_OPERATIONS: u32 = 120;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    Solve,
    LeastCost,
    LeastSteps,
    /// The bounds on the least cost after `OPTIMUM_SECONDS`.
    CostBounds,
    Arena,
}

impl Question {
    pub fn arguments(self) -> &'static [&'static str] {
        match self {
            Self::Solve => &["solve"],
            Self::LeastCost | Self::CostBounds => &["solve", "--optimize", "cost"],
            Self::LeastSteps => &["solve", "--optimize", "steps"],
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
    /// The name of the job with a tenth of its parts, whose time its own is held against.
    pub tenfold_of: Option<String>,
    /// What `--optimize time` has to reach, if that is run too.
    pub goal: Option<Goal>,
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
            tenfold_of: None,
            goal: None,
        }
    }

    fn within(self, milliseconds: u64) -> Self {
        Self { budget: Some(Duration::from_millis(milliseconds)), ..self }
    }

    fn proving_cost(self) -> Self {
        self.asking(Question::LeastCost).within(1_000 * u64::from(OPTIMUM_SECONDS))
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
    let kept_in = |folder: &str, name: &str| {
        read(&root().join(format!("tests/models/{folder}/{name}.cw"))).map(|text| Job::solve(name, text))
    };
    let kept = |name: &str| kept_in("bench", name);
    let mut jobs = vec![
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
        kept_in("reported/slow", "idle-machines-optimum")?.asking(Question::LeastCost).within(1_000),
        kept_in("limited", "two-parts-optimum")?.asking(Question::LeastSteps).within(2_000),
        kept("long-batch")?.asking(Question::LeastCost).within(2_000),
        kept("line-16")?.proving_cost(),
        kept("line-64")?.asking(Question::CostBounds),
        generated(Family::Nests, 5).within(2_000),
        generated(Family::Robots, 3).within(2_000),
        generated(Family::Dials, 3).within(2_000),
        generated(Family::Choices, 128).within(10_000),
        generated(Family::Fitted, 32).within(10_000),
        generated(Family::History, 6).within(10_000),
        generated(Family::Spares, 32).within(5_000),
        kept("failing-actions")?.within(2_000),
        kept("cluster-alarm")?.within(2_000),
        with_faults("lab")?,
        with_faults("production-cell")?,
        with_faults("fms")?,
    ];
    for plant in PLANTS {
        jobs.extend(orders(plant)?);
    }
    schedules::extend(&mut jobs)?;
    Ok(jobs)
}

fn generated(family: Family, size: u32) -> Job {
    Job::solve(&format!("{}-{size}", family.name()), family.model(size, size, 1))
}

pub fn seeded(family: Family, size: u32, machines: u32, seed: u64) -> Job {
    let job = |size: String| Job::solve(&format!("{}-{size}, seed {seed}", family.name()), String::new());
    let model = family.model(size, machines, seed);
    let Family::Shop(shop) = family else {
        return Job { model, beside_planner: family == Family::Line, ..job(size.to_string()) };
    };
    let job =
        Job { model, goal: Some(Goal::for_shop(shop, size, machines)), ..job(format!("{size}x{machines}")) };
    if size.saturating_mul(machines) <= MOST_OPERATIONS { job.within(OUTSIDE_MILLISECONDS) } else { job }
}

/// A job for each order of a plant, and one with ten times the parts of the batch.
fn orders(plant: &str) -> Result<Vec<Job>> {
    let folder = root().join("examples").join(plant);
    let (text, mut jobs) = (read(&folder.join("plant.cw"))?, Vec::new());
    for (order, budget) in ORDERS {
        let (name, recipe) = (format!("{plant}, {order}"), read(&folder.join(format!("{order}.cw")))?);
        jobs.push(Job::solve(&name, format!("{recipe}\n{text}")).within(budget));
        if order == "batch" {
            let job = Job::solve(&format!("{name} × 10"), format!("{}\n{text}", tenfold(&recipe)));
            jobs.push(Job::solve(&name, format!("{recipe}\n{text}")).asking(Question::CostBounds));
            jobs.push(Job { tenfold_of: Some(name), ..job });
        }
    }
    Ok(jobs)
}

/// A small order in a plant in which something may break down.
fn with_faults(plant: &str) -> Result<Job> {
    let file = |path: String| read(&root().join("examples").join(path));
    let (order, text) = (file(format!("{plant}-recipes/faults.cw"))?, file(format!("{plant}/plant.cw"))?);
    Ok(Job::solve(&format!("{plant}, faults"), format!("{order}\n{text}")).within(2_000))
}

/// Ten times the copies in each `N of`.
fn tenfold(recipe: &str) -> String {
    recipe.replace(" of {", "0 of {")
}

/// A job for each model in a folder that is no part of the project, and one for each cost that is stated.
pub fn outside(folder: &Path) -> Result<Vec<Job>> {
    let job = |file: &PathBuf| {
        let name = format!("outside, {}", file.file_stem().unwrap_or_default().display());
        let job = Job::solve(&name, read(file)?).within(OUTSIDE_MILLISECONDS);
        ensure!(
            job.expected("verdict").is_some(),
            "{} has no `// expect:` line with a verdict",
            file.display()
        );
        let optimum = job.expected("cost").map(|_| Job::solve(&name, job.model.clone()).proving_cost());
        let goal = job.expected("time").map(|_| Goal::NearBest);
        Ok([Job { goal, ..job }].into_iter().chain(optimum))
    };
    let files = model_files(folder)?;
    ensure!(!files.is_empty(), "{} holds no .cw file", folder.display());
    Ok(files.iter().map(job).collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
}

fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}

fn model_files(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))?;
    let mut files = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    files.retain(|file| file.extension().is_some_and(|extension| extension == "cw"));
    files.sort();
    Ok(files)
}

fn example_text(name: &str) -> Result<String> {
    let files = model_files(&root().join("examples").join(name))?;
    Ok(files.iter().map(|file| read(file)).collect::<Result<Vec<_>>>()?.join("\n"))
}

/// Lets any resource do anything between the steps that a mapping names.
fn with_free_preparation(model: &str) -> Result<String> {
    let (before, rest) = model.split_once("proc prepare {").context("the cell has no `proc prepare`")?;
    let (_, after) = rest.split_once('}').context("the cell's `proc prepare` does not end")?;
    Ok(format!("{before}proc prepare {{ any* }}{after}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tenfold_batch_has_ten_times_the_parts_of_each_type() {
        let job = orders("fms").unwrap().into_iter().find(|job| job.tenfold_of.is_some()).unwrap();
        assert_eq!(job.tenfold_of.as_deref(), Some("fms, batch"));
        assert!(job.model.contains("20 of { make_p1 } || 30 of { make_p2 } || 30 of { make_p3 }"));
    }

    #[test]
    fn outside_models_need_an_expected_verdict() {
        let folder = tempfile::tempdir().unwrap();
        let said = || outside(folder.path()).err().unwrap().to_string();
        assert!(said().contains("holds no .cw file"));
        fs::write(folder.path().join("shop.cw"), r#"// expect: {"verdict": "realizable"}"#).unwrap();
        assert_eq!(outside(folder.path()).unwrap()[0].name, "outside, shop");
        fs::write(folder.path().join("bare.cw"), "").unwrap();
        assert!(said().contains("bare.cw has no"));
    }

    #[test]
    fn every_standard_job_has_a_model_with_an_expected_verdict() {
        for job in standard().unwrap() {
            assert!(job.expected("verdict").is_some(), "{}", job.name);
        }
    }
}
