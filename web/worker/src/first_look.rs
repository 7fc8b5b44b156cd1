//! The requests that show a model solved, coloured and ready to play.

use crate::service::{Kept, Reply, Service, json};
use cellwright_engine::playground::{Outline, PlayRequest, editor, link};
use cellwright_engine::report::Plan;
use cellwright_engine::{Controller, check};
use cellwright_protocol::{Checked, Job, Request, Solved};

const MOST_PLAN_REPLIES: usize = 120;
/// The page draws about this many at once without a noticeable pause.
const MOST_PLAN_ACTIONS: usize = 400;

/// `None` for any other request.
pub fn answer(service: &mut Service, request: &Request) -> Option<Reply> {
    Some(match request {
        Request::Highlight { files, file } => json(&editor::highlight(files, *file)),
        Request::DecodeLink { data } => {
            link::decode(data).map(|contents| contents.to_string()).map_err(|error| error.to_string())
        }
        Request::Check(job) => json(&checked(job)),
        Request::Solve(job) => json(&service.solved(job).map(|kept| solved(kept))),
        Request::Play { job, play, watches } if !matches!(play, PlayRequest::Property(_)) => {
            service.session(job).and_then(|session| json(&session.play(play, watches)?))
        }
        _ => return None,
    })
}

fn checked(job: &Job) -> Checked {
    let mut checked = check(&job.files, job.recipe.as_deref());
    let wanted = job.recipe.clone().filter(|recipe| checked.recipes.contains(recipe));
    let recipe = wanted.or_else(|| checked.recipes.first().cloned());
    if recipe != job.recipe && (job.recipe.is_some() || checked.recipes.len() > 1) {
        checked = check(&job.files, recipe.as_deref());
    }
    let is_valid = checked.model.is_some();
    let has_durations = checked.model.is_some_and(|model| Outline::of(&model).has_durations);
    Checked { diagnostics: checked.diagnostics, recipes: checked.recipes, recipe, is_valid, has_durations }
}

pub fn solved(kept: &Kept) -> Solved {
    let solution = kept.session.solution();
    let plan = solution.controller().map(|controller| plan(&controller));
    Solved { report: solution.report().clone(), plan, outline: kept.outline.clone() }
}

fn plan(controller: &Controller) -> Plan {
    let mut most_replies = MOST_PLAN_REPLIES;
    loop {
        let plan = controller.plan(most_replies);
        let turns = plan.sections.iter().flat_map(|section| {
            section.turns.iter().chain(section.branches.iter().map(|branch| &branch.turn))
        });
        let turns = turns.flat_map(|turn| turn.recoveries.iter().map(|own| &own.rest).chain([turn]));
        let actions: usize = turns.flat_map(|turn| &turn.steps).map(|step| step.len().max(1)).sum();
        if actions <= MOST_PLAN_ACTIONS || most_replies <= 2 {
            return plan;
        }
        most_replies = most_replies * 2 / 3;
    }
}
