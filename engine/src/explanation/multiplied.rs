//! Which parts of a model made its states so many, and what would make them fewer.

use super::{Finding, cause, quoted};
use crate::describe::list;
use crate::model::ir::{PredId, PredicateKind, ResourceId};
use crate::report::CauseKind;
use crate::semantics::{FactId, State, World};
use crate::source::Span;
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// A search that met fewer states was stopped early, and nothing has multiplied.
const LEAST_STATES: usize = 1_000;
/// A part is named if it has this share of the variety of the most varied one.
const SHARE_DIVISOR: usize = 10;
const MOST_NAMED: usize = 3;

/// A part of a state.
struct Factor {
    name: String,
    /// In how many different ways the states have it.
    variety: usize,
    remedy: String,
    span: Span,
}

/// Its gist is a sentence to append to another, or empty.
pub(super) fn multiplied(world: &World, sample: &[State]) -> Finding {
    if sample.len() < LEAST_STATES {
        return Finding::default();
    }
    let mut factors = fluents(world, sample);
    factors.extend([recipe(world, sample)].into_iter().chain(resources(world, sample)));
    factors.sort_by_key(|factor| Reverse(factor.variety));
    let least = factors[0].variety / SHARE_DIVISOR;
    factors.retain(|factor| factor.variety > least);
    factors.truncate(MOST_NAMED);
    let names: Vec<_> = factors.iter().map(|factor| factor.name.clone()).collect();
    let explain = |Factor { name, variety, remedy, span }: &Factor| {
        let clause = format!(
            "{name} stood in {variety} different ways in {} of the states met: {remedy}",
            sample.len()
        );
        cause(world, CauseKind::Growth, &clause, *span)
    };
    Finding {
        gist: format!(" The states were multiplied by {}.", list(&names, "and")),
        causes: factors.iter().map(explain).collect(),
    }
}

fn fluents(world: &World, sample: &[State]) -> Vec<Factor> {
    let fluent_of = |fact: &FactId| world.fact_parts(*fact).0;
    let mut values = BTreeMap::<PredId, FxHashSet<&[FactId]>>::new();
    for set in sample.iter().flat_map(|state| [state.facts, state.recipe_facts]) {
        for facts in world.facts(set).chunk_by(|one, other| fluent_of(one) == fluent_of(other)) {
            values.entry(fluent_of(&facts[0])).or_default().insert(facts);
        }
    }
    let factor = |(fluent, values): (PredId, FxHashSet<_>)| {
        let declared = world.predicate(fluent);
        let writers = (world.model.operators.iter())
            .filter(|operator| operator.effects.iter().any(|effect| effect.predicate == fluent));
        let writers: Vec<_> = writers.take(MOST_NAMED).map(|operator| quoted(&operator.name)).collect();
        let remedy = match declared.kind {
            _ if writers.is_empty() => "give its arguments smaller sorts".to_owned(),
            PredicateKind::Recipe => {
                format!("let fewer of its facts hold at once, by a `pre` of {}", list(&writers, "or"))
            }
            _ => format!(
                "give its arguments smaller sorts, or have the mappings say where {} is needed instead of leaving that open",
                list(&writers, "or")
            ),
        };
        Factor { name: quoted(&declared.name), variety: values.len(), remedy, span: declared.span }
    };
    values.into_iter().map(factor).collect()
}

fn recipe(world: &World, sample: &[State]) -> Factor {
    Factor {
        name: format!("the progress of recipe {}", quoted(&world.model.recipe.name)),
        variety: sample.iter().map(|state| state.recipe).collect::<FxHashSet<_>>().len(),
        remedy:
            "run fewer branches at once, or write `dispatch` for `||` where the plant may choose the order"
                .to_owned(),
        span: world.model.recipe.span,
    }
}

/// The resources' programs together, shown at the one that varied most.
fn resources(world: &World, sample: &[State]) -> Option<Factor> {
    let facilities: FxHashSet<_> = sample.iter().map(|state| state.facility).collect();
    let variety = |&resource: &ResourceId| {
        facilities
            .iter()
            .map(|&facility| world.remainders(facility)[resource])
            .collect::<FxHashSet<_>>()
            .len()
    };
    let resource = &world.model.resources[world.model.resources.keys().rev().max_by_key(variety)?];
    Some(Factor {
        name: "the progress of the resources' programs".to_owned(),
        variety: facilities.len(),
        remedy: "leave the actions of resources that a task does not need out of its mapping's `any(…)`"
            .to_owned(),
        span: resource.span,
    })
}
