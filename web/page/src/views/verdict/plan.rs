//! The controller as a process plan: task by task, who does what at each step.

use super::download_controller;
use crate::glue;
use crate::state::AppRef;
use crate::views::parts::{all, button, call, flag, message, note, nothing, section, span};
use crate::views::words;
use cellwright_engine::report::{Call, Plan, PlanBranch, PlanSection, Play, Recovery, Turn};
use leptos::prelude::*;

/// The tasks and steps of a play that are listed. The factory has them all.
const MOST_LINES: usize = 300;
const MOST_STEPS: usize = 60;

pub fn plan(app: AppRef, plan: &Plan) -> AnyView {
    let extent = match plan.shown < plan.total {
        true => words::shown_of(plan.shown, plan.total, "task") + ". The download has them all.",
        false => String::new(),
    };
    let is_numbered =
        plan.sections.len() > 1 || plan.sections.iter().any(|section| !section.branches.is_empty());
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

fn onward(next: Option<usize>, renaming: &[(String, String)]) -> AnyView {
    let next = match next {
        Some(next) => button("place", None, format!("then stage {}", next + 1), move || {
            glue::focus_later(&format!("#stage-{next}"));
        }),
        None => span("note", "What follows is not shown."),
    };
    view! { <p class="actions">{next}{span("note", words::renaming(renaming))}</p> }.into_any()
}

fn branch(branch: &PlanBranch) -> AnyView {
    view! { <div class="branch">{turn(&branch.turn, false)}{onward(branch.next, &branch.renaming)}</div> }
        .into_any()
}

fn tally(turn: &Turn) -> String {
    match turn.steps.len() {
        0 => "needs no step".into(),
        steps => format!("{}, cost {}", words::count(steps, "step"), turn.exact_cost()),
    }
}

fn turn(turn: &Turn, is_unfinished: bool) -> AnyView {
    let tally = if is_unfinished { "never done".into() } else { tally(turn) };
    view! {
        <div class="turn" data-unfinished=flag(is_unfinished)>
            <div class="task"><div>{all(turn.tasks.iter().map(call))}</div>{span("note", tally)}</div>
            {steps(turn)}
        </div>
    }
    .into_any()
}

fn steps(turn: &Turn) -> AnyView {
    let listed = (0..turn.steps.len().min(MOST_STEPS)).map(|index| step(turn, index));
    let rest =
        (turn.steps.len() > MOST_STEPS).then(|| note(words::shown_of(MOST_STEPS, turn.steps.len(), "step")));
    view! { {plants_part(turn, 0)}<ol>{all(listed)}</ol>{rest} }.into_any()
}

/// What the plant does after so many of a turn's steps, and in a plan what else it may do there.
fn plants_part(turn: &Turn, after: usize) -> AnyView {
    let events = turn.happened.iter().flat_map(|happened| &happened.events).filter(|own| own.after == after);
    let events = events.map(|own| {
        view! { <p class="happens">{span("badge warning", "Plant")}{call(&own.event)}</p> }.into_any()
    });
    all(events.chain(turn.recoveries.iter().filter(|own| own.after == after).map(recovery)))
}

fn recovery(recovery: &Recovery) -> AnyView {
    let happened = words::joined(recovery.happened.iter().map(|own| format!("`{own}`")), " and ");
    view! {
        <details class="recovery">
            <summary>{message(&format!("On {happened}"))}{span("note", tally(&recovery.rest))}</summary>
            {steps(&recovery.rest)}
            {onward(recovery.next, &recovery.renaming)}
        </details>
    }
    .into_any()
}

fn step(turn: &Turn, index: usize) -> AnyView {
    let work = |(place, action): (usize, &Call)| {
        let who = turn.resources.get(index).and_then(|resources| resources.get(place));
        let result = turn.happened.as_ref().and_then(|own| own.outcomes.get(index)?.get(place)?.clone());
        let result = result.map(|name| span("badge warning", name));
        view! { {span("who", who.cloned().unwrap_or_default())}<span class="work">{call(action)}{result}</span> }.into_any()
    };
    let work = match &turn.steps[index][..] {
        [] => span("note", "all wait"),
        actions => all(actions.iter().enumerate().map(work)),
    };
    view! { <li><div>{work}</div>{plants_part(turn, index + 1)}</li> }.into_any()
}
