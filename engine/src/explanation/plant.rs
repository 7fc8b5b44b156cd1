//! What the plant does in a lost play, and when.

use super::{Finding, cause, quoted, step_text};
use crate::arena::{HopKind, Route};
use crate::describe::{Namer, list};
use crate::model::ir::Happening;
use crate::report::{Call, CauseKind};
use crate::semantics::{StepId, World};

/// Of the latest things that it does.
const MOST_TOLD: usize = 3;

/// Its faults and events, or if there are none, the outcomes that it picks.
pub(super) fn plants_part(world: &World, route: &Route) -> Finding {
    let namer = Namer::for_play(world);
    let (mut faults, mut outcomes) = (Vec::new(), Vec::new());
    let (mut tasks, mut last_step) = (String::new(), None);
    for hop in &route.hops {
        match hop.kind {
            HopKind::Request(step) => (tasks, last_step) = (step_text(&namer, step), None),
            HopKind::Step(step) => last_step = Some(step_text(&namer, step)),
            HopKind::Plant(step) => {
                for &own in world.calls(step) {
                    let (declared, call) = (world.operator(world.call_parts(own).0), namer.call(own));
                    let action = |of| quoted(Call::new(&world.operator(of).name, &call.args));
                    let (told, clause) = match (declared.happening, &last_step) {
                        (Some(Happening::Outcome(of)), _) => (
                            &mut outcomes,
                            format!("{} turns out `{}` during {tasks}", action(of), call.name),
                        ),
                        (Some(Happening::Fault(of)), _) => {
                            (&mut faults, format!("{} fails with `{}` during {tasks}", action(of), call.name))
                        }
                        (_, Some(step)) => {
                            (&mut faults, format!("`{call}` happens during {tasks}, after {step}"))
                        }
                        (_, None) => {
                            (&mut faults, format!("`{call}` happens just after the request for {tasks}"))
                        }
                    };
                    told.push((clause, declared.span));
                }
            }
            HopKind::HandBack => {}
        }
        namer.pass(hop);
    }
    let all = if faults.is_empty() { outcomes } else { faults };
    let (earlier, told) = all.split_at(all.len().saturating_sub(MOST_TOLD));
    let mut clauses: Vec<_> = told.iter().map(|(clause, _)| clause.clone()).collect();
    clauses.dedup();
    let more = if earlier.is_empty() { "" } else { "among other things, " };
    Finding {
        gist: if clauses.is_empty() {
            String::new()
        } else {
            format!("in the plant, {more}{}", list(&clauses, "and"))
        },
        causes: told
            .iter()
            .map(|(clause, span)| cause(world, CauseKind::Plant, &format!("here {clause}"), *span))
            .collect(),
    }
}

/// For a play that has come back to a choice of the plant's within one turn.
pub(super) fn endless_turn(world: &World, tasks: StepId) -> Finding {
    let clause = "an outcome may come any number of times, so the turn may never end; if it can only happen so often, make it a `fault`";
    let span = world.calls(tasks).first().map(|&task| world.operator(world.call_parts(task).0).span);
    Finding::new(world, CauseKind::Condition, clause.to_owned(), span.unwrap_or_default())
}

pub(super) fn with_fewer_faults(survived: u16) -> String {
    match survived {
        0 => "Without a fault the facility would manage.".to_owned(),
        1 => "With only one fault allowed the facility would manage.".to_owned(),
        _ => format!("With only {survived} faults allowed the facility would manage."),
    }
}
