//! Takes a relaxed plan's actions in the real game for as long as they work, as in Vidal's YAHSP.
//! That covers many steps for the price of one estimate.

use crate::arena::has_too_many_objects;
use crate::meter::Halting;
use crate::semantics::{Eval, Move, Pattern, Rules, Seeds, State, Which, fits};

/// The steps that do as many of the plan's actions as can be done, each at the first chance.
pub(super) fn follow(rules: &Rules, start: State, mut plan: Vec<Pattern>) -> Halting<Vec<Move>> {
    let mut path = Vec::new();
    loop {
        let (steps_before, mut at) = (path.len(), 0);
        while at < plan.len() {
            match step_with(rules, &start.after(&path), &plan[at], plan.len() == 1)? {
                Some(taken) => {
                    path.push(taken);
                    plan.remove(at);
                }
                None => at += 1,
            }
        }
        if path.len() == steps_before {
            return Ok(path);
        }
    }
}

/// The smallest step with such a call. Only the plan's last may move the pending program on, since
/// that can shut the other actions out.
fn step_with(rules: &Rules, state: &State, pattern: &Pattern, is_last: bool) -> Halting<Option<Move>> {
    let world = &*rules.world;
    let steps_left = |state: &State| world.least_steps(state.mapping());
    let serves = |taken: &Move| {
        let mut calls = world.calls(taken.step).iter().map(|&call| world.call_parts(call));
        calls.any(|(op, args)| op == pattern.0 && fits(&pattern.1, args))
            && (is_last || steps_left(&taken.next) >= steps_left(state))
            && !has_too_many_objects(world, &taken.next)
    };
    if Eval::new(rules, state).instances(pattern, 1).is_empty() {
        return world.meter.check().map(|()| None);
    }
    let moves = rules.moves(state, Which::Narrow(Seeds::Fitting(std::slice::from_ref(pattern))))?;
    Ok(moves
        .into_iter()
        .filter(serves)
        .min_by_key(|taken| (world.calls(taken.step).len(), steps_left(&taken.next))))
}
