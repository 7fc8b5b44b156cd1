//! `--optimize time` after 1 s and 10 s, beside the default schedule and, on shops, beside CP-SAT.

use super::families::Family;
use super::jobs::{self, Job, MOST_MEGABYTES};
use super::shops::Shop;
use super::tables::{NOTHING, result, table, time};
use super::{measure, read_report};
use crate::shell::{Run, announce, command};
use anyhow::{Context, Result, ensure};
use serde_json::Value;
use std::path::Path;

const SECONDS: [u32; 2] = [1, 10];
const MOST_SECONDS_FOR_PROOF: f64 = 2.0;
const MOST_TIMES_BEST: f64 = 1.05;
const MOST_TIMES_BEST_BY_DEFAULT: f64 = 1.3;

/// Each plant's best known times for `batch` and `large`. All are least but the last.
const PLANTS: [(&str, [f64; 2]); 4] = [
    ("lab", [205.0, 577.0]),
    ("cluster", [847.0, 3108.0]),
    ("production-cell", [113.0, 401.0]),
    ("fms", [52.0, 142.0]),
];
const CLUSTER_WITH_TWO_BLADES: f64 = 767.0;
/// Each with its jobs and machines.
const SHOPS: [(Shop, u32, u32); 8] = [
    (Shop::Plain, 6, 6),
    (Shop::Flexible, 4, 4),
    (Shop::NoBuffers, 5, 4),
    (Shop::Plain, 10, 10),
    (Shop::Plain, 15, 15),
    (Shop::Flexible, 10, 6),
    (Shop::Flexible, 15, 8),
    (Shop::NoBuffers, 6, 6),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    Proof,
    AtMost(f64),
    /// Near the model's expected `time`, or else the best that either solver finds.
    NearBest,
}

impl Goal {
    pub fn for_shop(shop: Shop, jobs: u32, machines: u32) -> Self {
        let is_small =
            SHOPS[..3].iter().any(|small| small.0 == shop && jobs <= small.1 && machines <= small.2);
        if is_small { Self::Proof } else { Self::NearBest }
    }
}

/// Gives the plants' jobs their goals, and adds the shops.
pub fn extend(all: &mut Vec<Job>) -> Result<()> {
    for (plant, [batch, large]) in PLANTS {
        let goals = [Goal::Proof, Goal::Proof, Goal::AtMost(batch), Goal::AtMost(large)];
        for (order, goal) in ["one", "two", "batch", "large"].into_iter().zip(goals) {
            let job = all.iter_mut().find(|job| job.name == format!("{plant}, {order}"));
            job.context("a plant lacks an order")?.goal = Some(goal);
        }
    }
    let cluster = all.iter().find(|job| job.name == "cluster, batch").context("the cluster has no batch")?;
    let job = Job::solve("cluster, two blades", format!("{}\nobject back: Blade\n", cluster.model));
    all.push(Job { goal: Some(Goal::AtMost(CLUSTER_WITH_TWO_BLADES)), ..job });
    all.extend(SHOPS.map(|(shop, size, machines)| jobs::seeded(Family::Shop(shop), size, machines, 1)));
    Ok(())
}

/// Where a solver had got to.
#[derive(Clone, Copy)]
struct Bounds {
    lower: f64,
    upper: Option<f64>,
    /// Ours is CPU time for the whole process. CP-SAT's is its own count, without Python's start.
    seconds: f64,
}

impl Bounds {
    fn read(report: &Value, seconds: f64) -> Self {
        Self {
            lower: report["lower_bound"].as_f64().unwrap_or(0.0),
            upper: report["worst_case"].as_f64(),
            seconds,
        }
    }

    fn is_proof(&self) -> bool {
        self.upper == Some(self.lower)
    }

    fn cell(&self) -> String {
        match self.upper {
            Some(upper) if self.is_proof() => format!("{upper}, proved in {}", time(self.seconds)),
            Some(upper) => format!("{upper} (≥ {})", self.lower),
            None => "none".into(),
        }
    }
}

pub struct Race {
    name: String,
    goal: Goal,
    expected: Option<f64>,
    default: Option<f64>,
    megabytes: f64,
    /// After each of `SECONDS`.
    ours: [Bounds; 2],
    cp_sat: Option<[Bounds; 2]>,
}

pub fn has_cp_sat() -> bool {
    command("python3", &["-c", "import ortools; print(ortools.__version__)"]).probe().is_some()
}

/// A proof needs no longer run.
fn at_each_limit(mut run: impl FnMut(&str) -> Result<Bounds>) -> Result<[Bounds; 2]> {
    let early = run(&SECONDS[0].to_string())?;
    Ok([early, if early.is_proof() { early } else { run(&SECONDS[1].to_string())? }])
}

/// `report` is that of the plain `solve`.
pub fn race(
    job: &Job,
    goal: Goal,
    report: &Value,
    file: &Path,
    binary: &Path,
    with_cp_sat: bool,
) -> Result<Race> {
    announce(&format!("Looking for the least time of {}", job.name));
    let mut megabytes = 0.0;
    let ours = at_each_limit(|seconds| {
        let arguments =
            ["solve", "--optimize", "time", "--json", "--max-memory", "512", "--timeout", seconds];
        let run = measure::once(command(binary, &arguments).arg(file))?;
        megabytes = run.megabytes.max(megabytes);
        Ok(Bounds::read(&read_report(&run), run.cpu_time.as_secs_f64()))
    })?;
    let theirs = |seconds: &str| {
        let output = command("python3", &["-c", include_str!("cp_sat.py")]).arg(file).arg(seconds).read()?;
        let report: Value = serde_json::from_str(&output).context("CP-SAT's script printed no result")?;
        Ok(Bounds::read(&report, report["seconds"].as_f64().unwrap_or(0.0)))
    };
    let is_shop = job.model.contains("static minutes(Job, Op, Resource)");
    let cp_sat = (with_cp_sat && is_shop).then(|| at_each_limit(theirs)).transpose()?;
    let expected = match goal {
        Goal::AtMost(known) => Some(known),
        _ => job.expected("time").and_then(|known| known.as_f64()),
    };
    let default = report["controller"]["time"].as_f64();
    Ok(Race { name: job.name.clone(), goal, expected, default, megabytes, ours, cp_sat })
}

impl Race {
    fn all(&self) -> impl Iterator<Item = &Bounds> {
        self.ours.iter().chain(self.cp_sat.iter().flatten())
    }

    fn best(&self) -> f64 {
        self.all()
            .filter_map(|bounds| bounds.upper)
            .chain(self.expected)
            .chain(self.default)
            .fold(f64::INFINITY, f64::min)
    }

    fn is_met(&self) -> bool {
        let (last, is_within) =
            (self.ours[1], |time: Option<f64>, most| time.is_some_and(|time| time <= most));
        let reaches_goal = match self.goal {
            Goal::Proof => last.is_proof() && last.seconds <= MOST_SECONDS_FOR_PROOF,
            Goal::AtMost(most) => is_within(last.upper, most),
            Goal::NearBest => is_within(last.upper, MOST_TIMES_BEST * self.best()),
        };
        reaches_goal
            && is_within(self.default, MOST_TIMES_BEST_BY_DEFAULT * self.best())
            && self.megabytes <= MOST_MEGABYTES
    }

    fn row(&self) -> [String; 8] {
        let theirs = |at: usize| self.cp_sat.map_or(NOTHING.into(), |all| all[at].cell());
        let goal = match self.goal {
            Goal::Proof => format!("proved in {}", time(MOST_SECONDS_FOR_PROOF)),
            Goal::AtMost(most) => most.to_string(),
            Goal::NearBest => format!("{MOST_TIMES_BEST} × {}", self.best()),
        };
        let default =
            self.default.map_or(NOTHING.into(), |time| format!("{time}, {:.2}×", time / self.best()));
        let [early, late] = self.ours.map(|bounds| bounds.cell());
        [self.name.clone(), default, early, late, theirs(0), theirs(1), goal, result(self.is_met())]
    }
}

pub fn markdown(races: &[Race]) -> Option<String> {
    let heads =
        ["Least time of", "By default", "1 s", "10 s", "CP-SAT, 1 s", "CP-SAT, 10 s", "Budget", "Result"];
    table(heads, races.iter().map(Race::row))
}

/// A schedule that is shorter than a lower bound shows that one of the two is wrong.
pub fn ensure_consistent(races: &[Race]) -> Result<()> {
    let wrong = races.iter().filter(|race| race.all().any(|bounds| bounds.lower > race.best()));
    let names: Vec<_> = wrong.map(|race| race.name.as_str()).collect();
    ensure!(names.is_empty(), "these jobs have a schedule below a lower bound: {}", names.join("; "));
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn race(goal: Goal, ours: (f64, f64), theirs: (f64, f64)) -> Race {
        let both = |(lower, upper)| [Bounds { lower, upper: Some(upper), seconds: 0.5 }; 2];
        let (ours, cp_sat) = (both(ours), Some(both(theirs)));
        Race { name: "job".into(), goal, expected: None, default: Some(120.0), megabytes: 9.0, ours, cp_sat }
    }

    #[test]
    fn a_goal_is_judged_against_the_best_of_both_solvers() {
        assert!(race(Goal::NearBest, (90.0, 105.0), (100.0, 100.0)).is_met());
        assert!(!race(Goal::NearBest, (90.0, 106.0), (100.0, 100.0)).is_met());
        assert!(!race(Goal::Proof, (90.0, 100.0), (100.0, 100.0)).is_met());
        assert!(race(Goal::Proof, (100.0, 100.0), (90.0, 110.0)).is_met());
        assert!(!race(Goal::Proof, (90.0, 90.0), (90.0, 90.0)).is_met(), "the default is too slow");
    }

    #[test]
    fn bounds_that_cross_fail_the_run() {
        assert!(ensure_consistent(&[race(Goal::NearBest, (100.0, 105.0), (90.0, 100.0))]).is_ok());
        assert!(ensure_consistent(&[race(Goal::NearBest, (101.0, 105.0), (90.0, 100.0))]).is_err());
        assert!(ensure_consistent(&[race(Goal::NearBest, (90.0, 99.0), (100.0, 100.0))]).is_err());
    }
}
