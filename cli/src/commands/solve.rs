//! `solve`, and getting a controller for the commands that play one.

use super::keep_until_exit;
use super::schedule::UNTIMED;
use crate::allowance::{Allowance, Cut};
use crate::args::{Measure, Played, Shared, Solve};
use crate::context::{Context, Outcome};
use crate::input::{self, has_extension};
use crate::text::{self, Text, gantt, plan, play, snippet, verdict};
use crate::{Status, interrupt, save, search};
use cellwright_engine::report::{Plan, SolveReport, Verdict};
use cellwright_engine::{Controller, Solution};
use serde::Serialize;
use std::path::{Path, PathBuf};

/// A plan of up to this many replies is shown whole. Of a larger one, an excerpt gives the idea.
const MOST_REPLIES: usize = 300;
const REPLIES_IN_EXCERPT: usize = 40;

#[derive(Serialize)]
struct Solved<'a> {
    #[serde(flatten)]
    report: &'a SolveReport,
    #[serde(skip_serializing_if = "Option::is_none")]
    plan: Option<&'a Plan>,
    /// The limit that cut the plan, unless the report has one of its own.
    #[serde(skip_serializing_if = "Option::is_none")]
    limit: Option<&'a Cut>,
}

pub fn solve(context: &mut Context, flags: &Shared, arguments: &Solve) -> Outcome {
    let output = arguments.output.as_deref();
    save::check_target(context, output, save::GRAPH_FORMATS)?;
    let charted = &arguments.charted;
    charted.check_target(context)?;
    let solution = search(context, flags, &arguments.files.paths, arguments.optimize)?;
    let report = solution.report();

    let replies = report.controller.as_ref().map_or(0, |controller| controller.replies);
    let usual = if replies <= MOST_REPLIES { MOST_REPLIES } else { REPLIES_IN_EXCERPT };
    let most_replies = arguments.plan.unwrap_or(if context.is_json { 0 } else { usual });
    let is_needed = most_replies > 0 || output.is_some();
    let controller = is_needed.then(|| solution.controller()).flatten().map(keep_until_exit);
    let planned = controller.filter(|_| most_replies > 0);
    let (shown, cut) = planned.map(|controller| Allowance::new(flags).plan(controller, most_replies)).unzip();
    let cut = cut.flatten();
    let is_chart_shown = most_replies > 0 && !context.is_json;
    let chart = (is_chart_shown || charted.schedule.is_some()).then(|| solution.chart()).flatten();
    // Ctrl-C is how one says that the best so far is good enough.
    let is_kept = report.optimum.is_some() || !interrupt::was_pressed();
    let saved = (output.zip(controller).filter(|_| is_kept))
        .map(|(path, controller)| save_controller(context, controller, path).map(|()| path));
    let saved_chart = charted.save(context, chart.as_ref().filter(|_| is_kept));

    let warnings = warnings(context, report);
    let limit = cut.as_ref().filter(|_| report.limit.is_none());
    context.answer(Solved { report, plan: shown.as_ref(), limit }, |text, sources| {
        verdict::solve(text, report, sources);
        if let Some(shown) = &shown {
            if let Some(chart) = &chart {
                let is_endless = report.controller.as_ref().is_some_and(|own| own.time == Some(None));
                let which = if is_endless { "the first rounds" } else { "the slowest play" };
                gantt::chart(text, &format!("Schedule of {which}"), chart, charted.lanes.into());
            }
            plan::plan(text, shown, cut.as_ref());
            report.optimum.iter().for_each(|optimum| verdict::worst_play(text, optimum));
        }
        if let Some(Ok(path)) = saved {
            text.blank();
            text.line(save::saved_line("controller", path));
        }
        if let Ok(Some(path)) = saved_chart {
            text.blank();
            text.line(save::saved_line("schedule", path));
        }
    });
    context.console.warn(&warnings);
    if let (Some(path), None) = (output, controller) {
        context.note(&format!("There is no controller, so `{}` was not written.", path.display()));
    }
    if chart.is_none() {
        let reason = match (&report.controller, &report.limit) {
            (None, _) => "there is no controller",
            (_, Some(_)) => "there is no schedule",
            _ => UNTIMED,
        };
        charted.excuse(context, reason);
    }
    saved.transpose()?;
    saved_chart?;
    Ok(status(report))
}

/// The controller to play. Without one, the command answers as `solve` would.
pub fn controller(context: &mut Context, flags: &Shared, played: &Played) -> Outcome<&'static Controller> {
    if let Some(path) = &played.controller {
        return saved_controller(context, flags, path, &played.paths).map(keep_until_exit);
    }
    let solution = search(context, flags, &played.paths, played.optimize)?;
    let report = solution.report();
    let warnings = warnings(context, report);
    context.console.warn(&warnings);
    match solution.controller() {
        Some(controller) if !interrupt::was_pressed() => Ok(keep_until_exit(controller)),
        _ => {
            context.answer(report, |text, sources| verdict::solve(text, report, sources));
            Err(status(report))
        }
    }
}

/// Files given beside a saved controller are checked, must hold its recipe, and should be those it was made for.
pub fn saved_controller(
    context: &mut Context,
    flags: &Shared,
    path: &Path,
    model: &[PathBuf],
) -> Outcome<Controller> {
    let controller = input::read_controller(path).map_err(|error| context.fail(*error))?;
    if flags.faults.is_some() {
        let proved = controller.faults_allowed().map_or("a model without faults".to_owned(), text::faults);
        let message = format!(
            "--faults cannot change a saved controller: it is not solved again, and was proved for {proved}"
        );
        let hint =
            "leave out --faults, or make another controller with `cellwright solve --faults N -o FILE`";
        return Err(context.fail(*input::error_in(path, message, Some(hint))));
    }
    let recipe = controller.recipe();
    if let Some(wanted) = flags.recipe.as_deref().filter(|&wanted| wanted != recipe) {
        let message = format!("this controller is for the recipe `{recipe}`, not `{wanted}`");
        return Err(context.fail(*input::error_in(
            path,
            message,
            Some("leave out --recipe, or solve again with it"),
        )));
    }
    if !model.is_empty() && context.load(model, Some(recipe))?.is_source_of(&controller) == Some(false) {
        let message = "this controller was made for another version of the model";
        let hint = "it is played as it was saved; `cellwright solve -o FILE` makes one for this version";
        context.report(input::warning_in(path, message, hint));
    }
    Ok(controller)
}

fn search(
    context: &mut Context,
    flags: &Shared,
    paths: &[PathBuf],
    measure: Option<Measure>,
) -> Outcome<&'static Solution> {
    let model = context.load_with(paths, flags)?;
    let solution = search::watched(flags, |budget| model.solve(measure.map(Into::into), budget()));
    solution.map(keep_until_exit).map_err(|error| context.fail(*error))
}

/// Records the report's warnings as diagnostics, and writes each with its play.
fn warnings(context: &mut Context, report: &SolveReport) -> Text {
    let mut text = Text::default();
    for warning in &report.warnings {
        text.blank();
        snippet::diagnostic(&mut text, &warning.diagnostic, &context.sources);
        text.line("  A play that shows it:");
        text.indented(2, |text| play::play(text, &warning.play));
        context.record(warning.diagnostic.clone());
    }
    text
}

fn save_controller(context: &mut Context, controller: &Controller, path: &Path) -> Outcome<()> {
    save::keep(context, path, |file| match path {
        _ if has_extension(path, "dot") => file.write_all(controller.to_dot().as_bytes()),
        _ if has_extension(path, "svg") => file.write_all(controller.to_svg().as_bytes()),
        _ => writeln!(file, "{}", controller.to_json()),
    })
}

fn status(report: &SolveReport) -> Status {
    match report.verdict {
        Verdict::Realizable => Status::Yes,
        Verdict::Unrealizable => Status::No,
        Verdict::Unknown => Status::Unknown,
    }
}
