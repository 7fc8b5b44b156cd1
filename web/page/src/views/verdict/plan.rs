//! The controller as a process plan: task by task, who does what at each step.

use super::download_controller;
use crate::glue;
use crate::state::AppRef;
use crate::views::parts::{all, button, call, flag, note, nothing, section, span};
use crate::views::words;
use cellwright_engine::report::{Call, Plan, PlanBranch, PlanSection, Play, Turn};
use leptos::prelude::*;

/// The tasks and steps of a play that are listed. The factory has them all.
const MOST_LINES: usize = 300;
const MOST_STEPS: usize = 60;

pub fn plan(app: AppRef, plan: &Plan) -> AnyView {
    let extent = match plan.shown < plan.total {
        true => words::shown_of(plan.shown, plan.total, "task") + ". The download has them all.",
        false => String::new(),
    };
    let is_numbered = plan.sections.iter().any(|section| !section.branches.is_empty());
    let stages = plan.sections.iter().enumerate().map(|(index, own)| stage(index, own, is_numbered));
    let body = view! {
        <p class="actions">{download_controller(app)}{span("note", extent)}</p>
        {all(stages)}
    };
    section("plan", "Process plan", body.into_any())
}

pub fn play(play: &Play) -> AnyView {
    let total = play.turns.len();
    let mut lines = 0;
    let fits = |turn: &&Turn| {
        lines += 1 + turn.steps.len().min(MOST_STEPS);
        lines <= MOST_LINES
    };
    let listed = play.turns.iter().rev().take_while(fits).count();
    let skipped = total - listed;
    let turns = play.turns.iter().enumerate().skip(skipped);
    all([
        if skipped > 0 {
            note(format!("The last {}.", words::shown_of(listed, total, "task")))
        } else {
            nothing()
        },
        all(turns.map(|(index, own)| turn(own, play.ends_mid_task && index + 1 == total))),
    ])
}

fn stage(index: usize, stage: &PlanSection, is_numbered: bool) -> AnyView {
    let ways = stage.branches.len() + stage.omitted;
    let ending = match (ways, stage.may_finish) {
        (0, true) => "The recipe is finished.",
        (0, false) => "The recipe is stuck here.",
        (1, false) => "",
        (_, true) => "The customer may finish here, or go on:",
        (_, false) => "The customer chooses:",
    };
    let omitted = (stage.omitted > 0).then(|| note(words::shown_of(stage.branches.len(), ways, "choice")));
    view! {
        <div class="stage" id=format!("stage-{index}") tabindex="-1">
            {is_numbered.then(|| view! { <h3>{format!("Stage {}", index + 1)}</h3> })}
            {all(stage.turns.iter().map(|own| turn(own, false)))}
            <p class="ending">{ending}</p>
            {all(stage.branches.iter().map(branch))}
            {omitted}
        </div>
    }
    .into_any()
}

fn branch(branch: &PlanBranch) -> AnyView {
    let next = match branch.next {
        Some(next) => button("place", None, format!("then stage {}", next + 1), move || {
            glue::focus_later(&format!("#stage-{next}"));
        }),
        None => span("note", "What follows is not shown."),
    };
    view! {
        <div class="branch">
            {turn(&branch.turn, false)}
            <p class="actions">{next}{span("note", words::renaming(&branch.renaming))}</p>
        </div>
    }
    .into_any()
}

fn turn(turn: &Turn, is_unfinished: bool) -> AnyView {
    let steps = turn.steps.iter().enumerate().take(MOST_STEPS);
    let steps =
        steps.map(|(index, actions)| step(actions, turn.resources.get(index).map_or(&[], Vec::as_slice)));
    let tally = match (is_unfinished, turn.steps.len()) {
        (true, _) => "never done".into(),
        (false, 0) => "needs no step".into(),
        (false, steps) => format!("{}, cost {}", words::count(steps, "step"), turn.exact_cost()),
    };
    let rest =
        (turn.steps.len() > MOST_STEPS).then(|| note(words::shown_of(MOST_STEPS, turn.steps.len(), "step")));
    view! {
        <div class="turn" data-unfinished=flag(is_unfinished)>
            <div class="task"><div>{all(turn.tasks.iter().map(call))}</div>{span("note", tally)}</div>
            <ol>{all(steps)}</ol>
            {rest}
        </div>
    }
    .into_any()
}

fn step(actions: &[Call], resources: &[String]) -> AnyView {
    let work =
        |(index, action)| all([span("who", resources.get(index).cloned().unwrap_or_default()), call(action)]);
    let work =
        if actions.is_empty() { span("note", "all wait") } else { all(actions.iter().enumerate().map(work)) };
    view! { <li><div>{work}</div></li> }.into_any()
}
