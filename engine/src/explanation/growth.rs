//! Why the answer is unknown: which limit was met, and what kept growing.

use super::{Explained, cause, quoted};
use crate::arena::Route;
use crate::describe::{list, play};
use crate::model::ir::{PredId, Predicate};
use crate::report::{CauseKind, Explanation, LimitKind, LimitReached};
use crate::semantics::{Args, Rules, State, Value, World};
use std::collections::{BTreeMap, BTreeSet};
use std::mem::replace;
use std::ops::Range;

/// A longer play shows nothing more.
const MOST_TURNS: usize = 6;
const MOST_HOPS: usize = 40;

/// Fewer like states in a row may be chance.
const LEAST_ROUNDS: usize = 3;

/// A state as far as it does not depend on how many unnamed objects there are: how far its programs have to
/// go, and the kinds of facts that hold, with those objects left blank.
type Outline = (u32, Option<u32>, BTreeSet<(PredId, Args)>);

fn facts<'a>(world: &'a World, state: &State) -> impl Iterator<Item = (PredId, &'a [Value])> {
    world.facts(state.facts).iter().chain(world.facts(state.recipe_facts)).map(|&fact| world.fact_parts(fact))
}

fn outline(world: &World, state: &State) -> Outline {
    let blank = |&arg: &Value| if arg.is_object() { Value::WILDCARD } else { arg };
    let kinds = facts(world, state).map(|(predicate, args)| (predicate, args.iter().map(blank).collect()));
    (
        world.least_steps(state.recipe),
        state.pending().map(|pending| world.least_steps(pending)),
        kinds.collect(),
    )
}

/// The fluents that grow along a play, each with the most facts that it has there.
///
/// Every play starts by taking objects in, and a plant fills up until its places are taken. So unless the
/// objects are `too_many`, a fluent must grow each time that the play comes round to a state with one outline.
fn growing<'a>(world: &'a World, route: &Route, too_many: bool) -> Vec<(&'a Predicate, usize)> {
    // For each state, the number of facts of each fluent. Only those about unnamed objects can grow without end.
    let counts: Vec<BTreeMap<PredId, usize>> = (route.hops.iter())
        .map(|hop| {
            let mut counts = BTreeMap::new();
            let unnamed = facts(world, &hop.after).filter(|(_, args)| args.iter().any(|arg| arg.is_object()));
            unnamed.for_each(|(predicate, _)| *counts.entry(predicate).or_default() += 1);
            counts
        })
        .collect();
    let mut rounds: BTreeMap<Outline, Vec<usize>> = BTreeMap::new();
    for (at, hop) in route.hops.iter().enumerate().filter(|(at, _)| !counts[*at].is_empty()) {
        rounds.entry(outline(world, &hop.after)).or_default().push(at);
    }
    let grown = |(id, declared)| {
        let count = |at: usize| counts[at].get(&id).copied().unwrap_or(0);
        let most = |hops: Range<usize>| hops.map(count).max().unwrap_or(0);
        let (early, late) = (most(0..counts.len() / 2), most(counts.len() / 2..counts.len()));
        let piles_up = |round: &Vec<usize>| {
            let rises =
                round.iter().scan(0, |most, &at| Some(count(at) > replace(most, count(at).max(*most))));
            rises.filter(|&rises| rises).count() >= LEAST_ROUNDS
        };
        (late > early && (too_many || rounds.values().any(piles_up))).then_some((declared, late))
    };
    world.model.predicates.iter_enumerated().filter_map(grown).collect()
}

/// `route` leads to the largest state met.
pub fn unknown(rules: &Rules, limit: &LimitReached, mut route: Route) -> Explained {
    let world = &*rules.world;
    let growing = growing(world, &route, limit.kind == LimitKind::Objects);
    let names: Vec<_> = growing.iter().map(|(declared, ..)| quoted(&declared.name)).collect();
    let advice = match (&names[..], &limit.flag) {
        ([], None) => String::new(),
        ([], Some(flag)) => format!(" Raising {flag} may give an answer."),
        (names, flag) => {
            let raise = flag
                .as_ref()
                .map_or(String::new(), |flag| format!(", or raise {flag} if the growth has an end"));
            format!(
                " Facts of {} kept piling up: have a step delete those that are no longer needed{raise}.",
                list(names, "and")
            )
        }
    };
    let grew = |&(declared, facts): &(&Predicate, usize)| {
        cause(
            world,
            CauseKind::Growth,
            &format!("{} grew to {facts} facts", quoted(&declared.name)),
            declared.span,
        )
    };
    let causes = growing.iter().map(grew).collect();
    route.hops.truncate(MOST_HOPS);
    while route.turns() > MOST_TURNS {
        route.hops.pop();
    }
    let explanation = Explanation {
        summary: format!("{}{advice}", limit.message),
        play: play(rules, &route),
        tasks: Vec::new(),
        causes,
        alternatives: Vec::new(),
        growing: growing.iter().map(|(declared, ..)| declared.name.clone()).collect(),
    };
    Explained { explanation, routes: vec![route] }
}
