//! Why the answer is unknown: which limit was met, and what kept growing.

use super::{Explained, cause, quoted};
use crate::arena::Route;
use crate::describe::{list, play};
use crate::report::{CauseKind, Explanation, LimitReached};
use crate::semantics::{Rules, State};

/// A longer play shows nothing more.
const MOST_TURNS: usize = 6;
const MOST_HOPS: usize = 40;

/// `route` leads to the largest state met.
pub fn unknown(rules: &Rules, limit: &LimitReached, mut route: Route) -> Explained {
    let world = &*rules.world;
    // Only facts about unnamed objects can grow without end.
    let count = |state: &State, predicate| {
        let facts = world
            .facts(state.facts)
            .iter()
            .chain(world.facts(state.recipe_facts))
            .map(|&fact| world.fact_parts(fact));
        facts.filter(|(own, args)| *own == predicate && args.iter().any(|arg| arg.is_object())).count()
    };
    let (early, late) = route.hops.split_at(route.hops.len() / 2);
    let most = |hops: &[crate::arena::Hop], predicate| {
        hops.iter().map(|hop| count(&hop.after, predicate)).max().unwrap_or(0)
    };
    let fluents =
        (0..).zip(&world.model.predicates).map(|(id, declared)| (declared, most(early, id), most(late, id)));
    let growing: Vec<_> = fluents.filter(|&(_, early, late)| late > early).collect();

    let names: Vec<_> = growing.iter().map(|(declared, ..)| quoted(&declared.name)).collect();
    let advice = match (&names[..], &limit.flag) {
        ([], None) => String::new(),
        ([], Some(flag)) => {
            format!(" No fluent was seen to keep growing, so raising {flag} may give an answer.")
        }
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
    let grew = |&(declared, _, facts): &(&crate::model::ir::Predicate, usize, usize)| {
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
