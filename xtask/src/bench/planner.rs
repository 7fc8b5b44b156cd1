//! Fast Downward on the same line. It gets the easier problem: a plan for the first branch of each choice.

use super::measure::{self, Measurement};
use crate::shell::{Run, command, path_from_env};
use anyhow::{Result, bail, ensure};
use std::fs;
use std::path::{Path, PathBuf};

pub const VARIABLE: &str = "CELLWRIGHT_FAST_DOWNWARD";

/// The driver's exit codes for running out of memory or time, in translation or in search.
const OUT_OF_RESOURCES: std::ops::RangeInclusive<i32> = 20..=24;

const DOMAIN: &str = "\
(define (domain line)
  (:requirements :strips :typing)
  (:types machine tool progress)
  (:predicates
    (link ?from ?to - machine) (stocks ?m - machine ?t - tool) (needs ?before - progress ?t - tool ?after - progress)
    (part-at ?m - machine) (empty ?m - machine) (mounted ?m - machine ?t - tool) (now ?p - progress))
  (:action pass-on
    :parameters (?from ?to - machine)
    :precondition (and (part-at ?from) (link ?from ?to))
    :effect (and (part-at ?to) (not (part-at ?from))))
  (:action mount
    :parameters (?m - machine ?t - tool)
    :precondition (and (stocks ?m ?t) (empty ?m))
    :effect (and (mounted ?m ?t) (not (empty ?m))))
  (:action dismount
    :parameters (?m - machine ?t - tool)
    :precondition (mounted ?m ?t)
    :effect (and (empty ?m) (not (mounted ?m ?t))))
  (:action work
    :parameters (?m - machine ?t - tool ?before ?after - progress)
    :precondition (and (now ?before) (needs ?before ?t ?after) (part-at ?m) (mounted ?m ?t))
    :effect (and (now ?after) (not (now ?before)))))
";

/// The path of `fast-downward.py`, if it is installed.
pub fn find() -> Result<Option<PathBuf>> {
    if let Some(driver) = path_from_env(VARIABLE) {
        ensure!(
            driver.is_file(),
            "{VARIABLE} must be the path of fast-downward.py, and {} is no file",
            driver.display()
        );
        return Ok(Some(std::path::absolute(driver)?));
    }
    let script =
        "import importlib.util as u; print(u.find_spec('up_fast_downward').submodule_search_locations[0])";
    let package = command("python3", &["-c", script]).probe();
    Ok(package
        .map(|folder| Path::new(&folder).join("downward/fast-downward.py"))
        .filter(|driver| driver.is_file()))
}

/// The measurement, and whether a plan was found in time.
pub fn measure(driver: &Path, model: &str, seconds: u32, scratch: &Path) -> Result<(Measurement, bool)> {
    fs::write(scratch.join("domain.pddl"), DOMAIN)?;
    fs::write(scratch.join("problem.pddl"), problem(model))?;
    let mut planner = command("python3", &[]);
    planner.arg(driver).args(["--overall-time-limit", &format!("{seconds}s"), "--alias", "lama-first"]);
    let run = measure::median(planner.args(["domain.pddl", "problem.pddl"]).current_dir(scratch))?;
    match run.exit_code {
        Some(0) => Ok((run, true)),
        Some(code) if OUT_OF_RESOURCES.contains(&code) => Ok((run, false)),
        code => bail!("Fast Downward failed with exit code {code:?}:\n{}", run.output),
    }
}

/// Reads the model as the line family writes it, with one task or fact on each line.
fn problem(model: &str) -> String {
    let (mut machines, mut tools, mut facts, mut done) = (Vec::new(), Vec::new(), Vec::new(), 0);
    for line in model.lines() {
        let words: Vec<_> =
            line.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        match words.as_slice() {
            ["sort", "Tool", all @ ..] => tools = all.to_vec(),
            ["resource", all @ ..] => machines = all.to_vec(),
            ["link", from, to] => facts.push(format!("(link {from} {to})")),
            ["stocks", machine, its @ ..] => {
                facts.extend(its.iter().map(|tool| format!("(stocks {machine} {tool})")))
            }
            ["work", _, tool, ..] => {
                facts.push(format!("(needs p{done} {tool} p{})", done + 1));
                done += 1;
            }
            _ => {}
        }
    }
    facts.extend(machines.iter().map(|machine| format!("(empty {machine})")));
    let stages: Vec<_> = (0..=done).map(|stage| format!("p{stage}")).collect();
    let (entry, exit) = (machines.first().unwrap_or(&""), machines.last().unwrap_or(&""));
    format!(
        "(define (problem job) (:domain line)\n  (:objects {} - machine {} - tool {} - progress)\n  \
         (:init (part-at {entry}) (now p0) {})\n  (:goal (and (now p{done}) (part-at {exit}))))\n",
        machines.join(" "),
        tools.join(" "),
        stages.join(" "),
        facts.join(" "),
    )
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_problem_is_the_models_line_and_first_branch() {
        let problem = super::problem(include_str!("../../../tests/models/bench/line-5.cw"));
        for part in
            ["(needs p2 t1 p3)", "(link m4 m3)", "(stocks m2 t0)", "(:goal (and (now p5) (part-at m4)))"]
        {
            assert!(problem.contains(part), "{part} is not in {problem}");
        }
        let count = |predicate| problem.matches(predicate).count();
        assert_eq!([count("(needs"), count("(link"), count("(stocks"), count("(empty")], [5, 8, 10, 5]);
    }
}
