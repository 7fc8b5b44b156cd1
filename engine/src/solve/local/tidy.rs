//! Improves a reply: drops needless steps, and lets idle resources work alongside the others.
//! Every change is confirmed by the semantics.

use crate::meter::Halting;
use crate::model::ir::ResourceId;
use crate::semantics::{CallId, Move, Rules, State, StepId, Which};

/// The work that one reply's improvement may take, for each of its steps.
const WORK_PER_STEP: u64 = 20_000;
/// How many of the states that the same steps can lead to are followed.
const MOST_PER_LAYER: usize = 64;

/// A run of these steps from `start` whose last state is wanted.
pub fn run(
    rules: &Rules,
    start: State,
    steps: &[StepId],
    wanted: &dyn Fn(&State) -> Halting<bool>,
) -> Halting<Option<Vec<Move>>> {
    // Each layer holds states with their parents' places in the layer before.
    let mut layers = vec![vec![(start, 0)]];
    for &step in steps {
        let mut layer: Vec<(State, usize)> = Vec::new();
        for (parent, (state, _)) in layers.last().into_iter().flatten().enumerate() {
            for Move { next, .. } in rules.moves(state, Which::Only(step))? {
                if layer.len() < MOST_PER_LAYER && layer.iter().all(|(other, _)| *other != next) {
                    layer.push((next, parent));
                }
            }
        }
        if layer.is_empty() {
            return Ok(None);
        }
        layers.push(layer);
    }
    for (mut at, (state, _)) in layers[steps.len()].iter().enumerate() {
        if wanted(state)? {
            let mut path = Vec::new();
            for (layer, &step) in layers[1..].iter().zip(steps).rev() {
                path.push(Move { step, next: layer[at].0 });
                at = layer[at].1;
            }
            path.reverse();
            return Ok(Some(path));
        }
    }
    Ok(None)
}

/// The reply without each step that it can do without, and those that only that step made possible.
/// It may end in another state, which is ok to hand back in. This is action elimination, as in Nakhost and
/// Müller's plan improvement.
pub fn trim(rules: &Rules, entry: State, mut path: Vec<Move>) -> Halting<Vec<Move>> {
    let deadline = rules.world.meter.work() + WORK_PER_STEP * path.len() as u64;
    let mut at = 0;
    while at < path.len() && rules.world.meter.work() < deadline {
        let mut state = entry.after(&path[..at]);
        let mut rest = Vec::new();
        for taken in &path[at + 1..] {
            let ways = rules.moves(&state, Which::Only(taken.step))?;
            if let Some(&way) = ways.iter().find(|way| way.next.phase == taken.next.phase).or(ways.first()) {
                rest.push(way);
                state = way.next;
            }
        }
        if rules.may_hand_back(&state)? && rules.breach(&state.handed_back())?.is_none() {
            path.splice(at.., rest);
        } else {
            at += 1;
        }
    }
    Ok(path)
}

/// The reply with each step moved into the earliest one that it can share. It ends in the same state.
pub fn tidy(rules: &Rules, entry: State, mut path: Vec<Move>) -> Halting<Vec<Move>> {
    let world = &*rules.world;
    if !world.is_open_ended(&entry) {
        return Ok(path);
    }
    let deadline = world.meter.work() + WORK_PER_STEP * path.len() as u64;
    let mut late = 1;
    'steps: while late < path.len() && world.meter.work() < deadline {
        // A step cannot move before the last state in which its own actions were out of the question.
        let earliest = (0..late)
            .rev()
            .take_while(|&early| rules.could_be_possible(&entry.after(&path[..early]), path[late].step))
            .last();
        for early in earliest.unwrap_or(late)..late {
            let start = entry.after(&path[..early]);
            let mut steps: Vec<_> = path[early..late].iter().map(|taken| taken.step).collect();
            steps[0] = united(rules, &start, path[early].step, path[late].step);
            let end = path[late].next;
            if let Some(merged) = run(rules, start, &steps, &|state| Ok(*state == end))? {
                path.splice(early..=late, merged);
                continue 'steps;
            }
        }
        late += 1;
    }
    world.meter.check().map(|()| path)
}

/// Two steps as one. A strict resource that works in one of them need not mark time for the other.
pub fn united(rules: &Rules, state: &State, one: StepId, other: StepId) -> StepId {
    let world = &*rules.world;
    let calls = [world.calls(one), world.calls(other)].concat();
    let has_effect = |call: CallId| !rules.operator(world.call_parts(call).0).effects.is_empty();
    let restless = &rules.facility_program(state.facility).restless;
    let marks_time = |call: CallId| {
        let is_busy = |resource: &ResourceId| {
            restless.contains(resource)
                && calls.iter().any(|&work| has_effect(work) && rules.doers(work).contains(resource))
        };
        !has_effect(call) && rules.doers(call).iter().all(is_busy)
    };
    world.step(&calls.iter().copied().filter(|&call| !marks_time(call)).collect::<Vec<_>>())
}
