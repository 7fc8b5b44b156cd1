//! The results as Markdown: a table of jobs, and a table of the budgets that compare one figure with another.

use super::Outcome;
use super::browser::PageFigure;
use super::jobs::{
    MOST_MEGABYTES, MOST_SHARE_OF_PLANNER, MOST_TIMES_FOR_TENFOLD, MOST_TIMES_LOWER_BOUND,
    MOST_TIMES_NATIVE_IN_WORKER, MOST_TIMES_OPTIMAL_STEPS, Question,
};
use serde_json::Value;

pub const NOTHING: &str = "–";

pub fn markdown(outcomes: &[Outcome], page: &[PageFigure]) -> String {
    let jobs = [
        "Job",
        "Answer",
        "States",
        "Worst case, steps",
        "Peak memory",
        "CPU time",
        "Time",
        "Budget",
        "Result",
    ];
    let workers = ["Job in the worker", "Answer", "Time", "Against native", "Budget", "Result"];
    let others = outcomes
        .iter()
        .flat_map(|outcome| {
            [optimum_row(outcome), bounds_row(outcome), planner_row(outcome), tenfold_row(outcome, outcomes)]
        })
        .flatten();
    let tables = [
        table(jobs, outcomes.iter().map(job_row)),
        table(workers, outcomes.iter().filter_map(worker_row)),
        table(["Measure", "Figure", "Budget", "Result"], others.chain(page.iter().map(page_row))),
    ];
    tables.into_iter().flatten().collect::<Vec<_>>().join("\n")
}

pub fn table<const N: usize>(heads: [&str; N], rows: impl Iterator<Item = [String; N]>) -> Option<String> {
    let body: String = rows.map(|row| format!("| {} |\n", row.join(" | "))).collect();
    (!body.is_empty()).then(|| format!("| {} |\n|{}\n{body}", heads.join(" | "), "---|".repeat(N)))
}

fn job_row(outcome: &Outcome) -> [String; 9] {
    let Outcome { job, native, report, .. } = outcome;
    let states =
        if job.question == Question::Arena { &report["states"] } else { &report["searched"]["states"] };
    let steps = match report["controller"].get("steps") {
        Some(Value::Null) => "unbounded".into(),
        steps => steps.map_or(NOTHING.into(), Value::to_string),
    };
    let in_time = job.budget.is_none_or(|budget| native.time <= budget);
    let memory = format!("{MOST_MEGABYTES} MB");
    [
        job.name.clone(),
        outcome.answer().into(),
        states.as_u64().map_or(NOTHING.into(), grouped),
        steps,
        format!("{:.0} MB", native.megabytes),
        time(native.cpu_time.as_secs_f64()),
        time(native.time.as_secs_f64()),
        job.budget.map_or(memory.clone(), |budget| format!("{}, {memory}", time(budget.as_secs_f64()))),
        result(outcome.is_right() && in_time && native.megabytes <= MOST_MEGABYTES),
    ]
}

fn worker_row(outcome: &Outcome) -> Option<[String; 6]> {
    let run = outcome.worker.as_ref()?;
    let seconds = run.milliseconds / 1000.0;
    let ratio = seconds / outcome.native.time.as_secs_f64();
    Some([
        outcome.job.name.clone(),
        run.verdict.clone(),
        time(seconds),
        format!("{ratio:.2}×"),
        format!("{MOST_TIMES_NATIVE_IN_WORKER}×"),
        result(outcome.is_right_in_worker() && ratio <= MOST_TIMES_NATIVE_IN_WORKER),
    ])
}

fn optimum_row(outcome: &Outcome) -> Option<[String; 4]> {
    let steps = outcome.report["controller"]["steps"].as_f64().zip(outcome.optimal_steps);
    let figure = |(own, least)| format!("{own} / {least} = {:.2}×", own / least);
    outcome.job.beside_optimum.then(|| {
        [
            format!("{}: worst case against the optimal steps", outcome.job.name),
            steps.map_or("unknown".into(), figure),
            format!("{MOST_TIMES_OPTIMAL_STEPS}×"),
            result(steps.is_some_and(|(own, least)| own <= least * MOST_TIMES_OPTIMAL_STEPS)),
        ]
    })
}

fn bounds_row(outcome: &Outcome) -> Option<[String; 4]> {
    let (lower, upper) = outcome.bounds().filter(|_| outcome.job.question == Question::CostBounds)?;
    Some([
        format!("{}: worst case against the lower bound", outcome.job.name),
        format!("{upper} / {lower} = {:.2}×", upper / lower),
        format!("{MOST_TIMES_LOWER_BOUND}×"),
        result(outcome.is_right() && upper <= lower * MOST_TIMES_LOWER_BOUND),
    ])
}

fn planner_row(outcome: &Outcome) -> Option<[String; 4]> {
    let (planner, found_plan) = outcome.planner.as_ref()?;
    let (ours, theirs) = (outcome.native.time.as_secs_f64(), planner.time.as_secs_f64());
    let ending = if *found_plan { "" } else { ", stopped without a plan" };
    Some([
        format!("{}: time against Fast Downward ({:.0} MB{ending})", outcome.job.name, planner.megabytes),
        format!("{} / {} = {:.3}×", time(ours), time(theirs), ours / theirs),
        format!("{MOST_SHARE_OF_PLANNER}×"),
        result(outcome.is_right() && ours <= theirs * MOST_SHARE_OF_PLANNER),
    ])
}

fn tenfold_row(outcome: &Outcome, all: &[Outcome]) -> Option<[String; 4]> {
    let base = all.iter().find(|other| Some(&other.job.name) == outcome.job.tenfold_of.as_ref())?;
    let [large, small] = [outcome, base].map(|own| own.native.cpu_time.as_secs_f64());
    Some([
        format!("{}: CPU time against the batch", outcome.job.name),
        format!("{} / {} = {:.1}×", time(large), time(small), large / small),
        format!("{MOST_TIMES_FOR_TENFOLD}×"),
        result(outcome.is_right() && large <= small * MOST_TIMES_FOR_TENFOLD),
    ])
}

fn page_row(&PageFigure { what, unit, budget, value }: &PageFigure) -> [String; 4] {
    [what.into(), format!("{value:.0} {unit}"), format!("{budget} {unit}"), result(value <= budget)]
}

pub fn result(met: bool) -> String {
    if met { "met" } else { "**missed**" }.into()
}

pub fn time(seconds: f64) -> String {
    match seconds {
        ..0.01 => format!("{:.1} ms", seconds * 1000.0),
        ..1.0 => format!("{:.0} ms", seconds * 1000.0),
        _ => format!("{} s", (seconds * 100.0).round() / 100.0),
    }
}

fn grouped(number: u64) -> String {
    if number < 1000 {
        number.to_string()
    } else {
        format!("{},{:03}", grouped(number / 1000), number % 1000)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bench::tests::outcome;
    use serde_json::json;
    use std::time::Duration;

    fn row(verdict: &str, milliseconds: u64, megabytes: f64) -> [String; 9] {
        let mut outcome = outcome(
            json!({"verdict": verdict, "searched": {"states": 65_036}, "controller": {"steps": null}}),
        );
        outcome.native.time = Duration::from_millis(milliseconds);
        outcome.native.cpu_time = Duration::from_millis(200);
        outcome.native.megabytes = megabytes;
        job_row(&outcome)
    }

    #[test]
    fn ten_times_the_parts_may_take_thirty_times_as_long() {
        let judged = |seconds| {
            let [mut small, mut large] = [(); 2].map(|()| outcome(json!({"verdict": "realizable"})));
            (small.native.cpu_time, large.native.cpu_time) =
                (Duration::from_secs(1), Duration::from_secs(seconds));
            large.job.tenfold_of = Some(small.job.name.clone());
            tenfold_row(&large, &[small]).unwrap()[3].clone()
        };
        assert_eq!([judged(30), judged(31)], ["met", "**missed**"]);
    }

    #[test]
    fn a_budget_is_met_only_by_the_right_answer_in_time_and_memory() {
        let met =
            ["job", "realizable", "65,036", "unbounded", "9 MB", "200 ms", "250 ms", "1 s, 512 MB", "met"];
        assert_eq!(row("realizable", 250, 9.0), met);
        for missed in [row("unknown", 250, 9.0), row("realizable", 1001, 9.0), row("realizable", 250, 513.0)]
        {
            assert_eq!(missed[8], "**missed**");
        }
    }
}
