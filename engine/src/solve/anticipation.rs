//! Lets idle resources prepare for the next task, where it is certain what that will need.
//!
//! A step that all of a point's replies take is hoisted into the replies that lead to the point. That is
//! sound because each changed reply is run again under the semantics, the customer keeps the same moves
//! at the point, and each reply from it ends in the very state that it ended in before.

use super::local::{run, united};
use super::strategy::{Reply, Turn};
use super::{PointId, Strategy};
use crate::arena::symmetries;
use crate::ids::IdVec;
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
    let mut ways_in: IdVec<PointId, Vec<Turn>> = vec![Vec::new(); strategy.len()].into();
    for point in strategy.points() {
        for (index, choice) in strategy.choices(point).iter().enumerate() {
            ways_in[choice.next].push((point, index));
        }
    }
    for (point, ways) in ways_in.iter_enumerated().skip(1) {
        // Where the recipe may end, preparing could be for nothing.
        let is_certain =
            !strategy.is_final[point] && (1..=MOST_WAYS).contains(&strategy.choices(point).len());
        if !is_certain || ways.len() > MOST_WAYS || ways.iter().any(|way| way.0 == point) {
            continue;
        }
        let mut at = 0;
        while let Some(taken) = strategy.reply(&strategy.choices(point)[0]).moves.get(at) {
            if world.meter.work() > deadline {
                return Ok(());
            }
            if !hoist(rules, strategy, point, ways, taken.step)? {
                at += 1;
            }
        }
    }
    Ok(())
}

/// New replies, which take effect all together or not at all.
type Changes = Vec<(Turn, Reply)>;

/// Moves a step from a point's replies to the ways into it, and says whether it could.
fn hoist(
    rules: &Rules,
    strategy: &mut Strategy,
    point: PointId,
    ways: &[Turn],
    step: StepId,
) -> Halting<bool> {
    let world = &*rules.world;
    let old = strategy.states[point];
    let live = world.live(&old);
    if !rules.could_be_possible(&old, step)
        || world.objects_in_calls(world.calls(step)).any(|object| !world.objects(live).contains(&object))
    {
        return Ok(false);
    }
    let mut changes = Vec::new();
    let Some(new) = add_to_ways_in(rules, strategy, ways, step, &mut changes)? else { return Ok(false) };
    let Some(requests) = same_requests(rules, &old, &new)? else { return Ok(false) };
    for (index, choice) in strategy.choices(point).iter().enumerate() {
        let (before, after) = requests[choice.place as usize];
        let moves = strategy.reply(choice).moves_from(rules, before.next)?;
        let Some(moves) = without(rules, after.next, &moves, step)? else { return Ok(false) };
        changes.push(((point, index), Reply::new(world, after.next, moves)));
    }
    strategy.states[point] = new;
    changes.into_iter().for_each(|(turn, reply)| strategy.replace_reply(turn, reply));
    Ok(true)
}

/// The one state that all these turns lead to once their replies take `step` too, if there is one.
fn add_to_ways_in(
    rules: &Rules,
    strategy: &Strategy,
    ways: &[Turn],
    step: StepId,
    changes: &mut Changes,
) -> Halting<Option<State>> {
    let world = &*rules.world;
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
            return Ok(None);
        };
        new = moves.last().map(|taken| arrives(&taken.next));
        changes.push((way, Reply::new(world, entry, moves)));
    }
    Ok(new)
}

/// Each request from `old` with the same from `new`, if `new` is ok and not final, and the customer
/// has just the same moves there, whatever it can observe.
fn same_requests(rules: &Rules, old: &State, new: &State) -> Halting<Option<Vec<(Move, Move)>>> {
    let classes = symmetries(&rules.world, new);
    if classes != symmetries(&rules.world, old) {
        return Ok(None);
    }
    let (before, after) = (rules.requests(old, &classes)?, rules.requests(new, &classes)?);
    let seen = |request: &Move| (request.step, request.next.recipe, request.next.recipe_facts);
    let is_same = before.moves.iter().map(seen).eq(after.moves.iter().map(seen))
        && before.release == after.release
        && !rules.is_final(new, new.recipe)?
        && rules.breach(new)?.is_none();
    Ok(is_same.then(|| before.moves.into_iter().zip(after.moves).collect()))
}

/// A reply less its first `step`, if from `entry` that ends where the reply did.
fn without(rules: &Rules, entry: State, moves: &[Move], step: StepId) -> Halting<Option<Vec<Move>>> {
    let mut steps: Vec<_> = moves.iter().map(|taken| taken.step).collect();
    let Some(at) = steps.iter().position(|&other| other == step) else { return Ok(None) };
    steps.remove(at);
    let end = moves.last().map(|taken| taken.next);
    run(rules, entry, &steps, &|state| Ok(Some(*state) == end))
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
