//! Lets idle resources prepare for the next task, where it is certain what that will need.

use super::Strategy;
use super::local::{run, united};
use super::strategy::{Reply, Turn};
use crate::arena::symmetries;
use crate::meter::Halting;
use crate::semantics::{Move, Rules, State, StepId};

/// Every way into a state must make room for the step, so with many there is little hope.
const MOST_WAYS: usize = 4;
/// How many of a reply's last steps may take one more action.
const MOST_HOSTS: usize = 4;
/// What the whole pass may take. The states nearest the start come first.
const WORK: u64 = 3_000_000;

/// Moves steps of replies into steps of the turn before, as long as that makes no reply longer.
/// A halt leaves the strategy whole, and as good as it has become by then.
pub fn anticipate(rules: &Rules, strategy: &mut Strategy) -> Halting<()> {
    let world = &*rules.world;
    if !strategy.replies.iter().any(|reply| world.is_open_ended(&reply.entry)) {
        return Ok(());
    }
    let deadline = world.meter.work() + WORK;
    let mut ways_in: Vec<Vec<Turn>> = vec![Vec::new(); strategy.len()];
    for node in strategy.nodes() {
        for (index, choice) in strategy.choices(node).iter().enumerate() {
            ways_in[choice.next as usize].push((node, index));
        }
    }
    for (node, ways) in (0..).zip(&ways_in).skip(1) {
        // Where the recipe may end, preparing could be for nothing.
        let is_certain =
            !strategy.is_final[node as usize] && (1..=MOST_WAYS).contains(&strategy.choices(node).len());
        if !is_certain || ways.len() > MOST_WAYS || ways.iter().any(|way| way.0 == node) {
            continue;
        }
        let mut at = 0;
        while let Some(taken) = strategy.reply(&strategy.choices(node)[0]).moves.get(at) {
            if world.meter.work() > deadline {
                return Ok(());
            }
            if !hoist(rules, strategy, node, ways, taken.step)? {
                at += 1;
            }
        }
    }
    Ok(())
}

fn hoist(rules: &Rules, strategy: &mut Strategy, node: u32, ways: &[Turn], step: StepId) -> Halting<bool> {
    let world = &*rules.world;
    let old = strategy.states[node as usize];
    let live = world.live(&old);
    if !rules.could_be_possible(&old, step)
        || world.objects_in_calls(world.calls(step)).any(|object| !world.objects(live).contains(&object))
    {
        return Ok(false);
    }
    let mut changes = Vec::new();
    let mut new = None;
    for &way in ways {
        let renaming = world.renaming(strategy.choices(way.0)[way.1].renaming);
        let arrives = |end: &State| world.rename(&end.handed_back(), &renaming);
        let fits = |end: &State| {
            let has_same_objects = world
                .objects(world.live(&end.handed_back()))
                .iter()
                .eq(renaming.pairs().iter().map(|pair| &pair.0));
            Ok(has_same_objects && rules.may_hand_back(end)? && new.is_none_or(|new| new == arrives(end)))
        };
        let (entry, moves) = strategy.reply_in_place(rules, way)?;
        let Some(moves) = absorb(rules, entry, &moves, world.rename_step(step, &renaming.inverse()), &fits)?
        else {
            return Ok(false);
        };
        new = moves.last().map(|taken| arrives(&taken.next));
        changes.push((way, Reply::new(world, entry, moves)));
    }
    let Some(new) = new.filter(|new| symmetries(world, new) == symmetries(world, &old)) else {
        return Ok(false);
    };
    // The customer must have just the same moves, whatever it can observe.
    let (before, after) = (strategy.requests(rules, node)?, rules.distinct_requests(&new)?);
    let is_same = |(one, other): (&Move, &Move)| {
        (one.step, one.next.recipe, one.next.recipe_facts)
            == (other.step, other.next.recipe, other.next.recipe_facts)
    };
    if before.len() != after.len()
        || !before.iter().zip(&after).all(is_same)
        || rules.is_final(&new, new.recipe)?
        || rules.breach(&new)?.is_some()
    {
        return Ok(false);
    }
    for (index, request) in after.iter().enumerate() {
        let (_, moves) = strategy.reply_in_place(rules, (node, index))?;
        let mut steps: Vec<_> = moves.iter().map(|taken| taken.step).collect();
        let Some(at) = steps.iter().position(|&other| other == step) else { return Ok(false) };
        steps.remove(at);
        let end = moves.last().map(|taken| taken.next);
        let Some(moves) = run(rules, request.next, &steps, &|state| Ok(Some(*state) == end))? else {
            return Ok(false);
        };
        changes.push(((node, index), Reply::new(world, request.next, moves)));
    }
    strategy.states[node as usize] = new;
    changes.into_iter().for_each(|(turn, reply)| strategy.replace_reply(turn, reply));
    Ok(true)
}

/// A reply with `extra` joined to one of its last few steps.
fn absorb(
    rules: &Rules,
    entry: State,
    moves: &[Move],
    extra: StepId,
    fits: &dyn Fn(&State) -> Halting<bool>,
) -> Halting<Option<Vec<Move>>> {
    let hosts: Vec<_> = entry.along(moves).enumerate().collect();
    // The earliest host leaves the later ones for steps that depend on this one.
    let first = hosts
        .iter()
        .rposition(|(_, state)| !rules.could_be_possible(state, extra))
        .map_or(0, |last| last + 1);
    for &(at, state) in &hosts[first.max(hosts.len().saturating_sub(MOST_HOSTS))..] {
        let mut steps: Vec<_> = moves[at..].iter().map(|taken| taken.step).collect();
        steps[0] = united(rules, &state, steps[0], extra);
        if let Some(rest) = run(rules, state, &steps, fits)? {
            return Ok(Some([&moves[..at], &rest].concat()));
        }
    }
    Ok(None)
}
