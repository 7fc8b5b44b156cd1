//! Coarser games, in which some facility fluents are forgotten and conditions on them pass.
//! The customer has the same moves there and the facility more, so a loss there is a loss.

use super::local::bounds;
use crate::ids::IdVec;
use crate::model::ir::{Formula, PredId, PredicateKind};
use crate::semantics::{Projection, Rules, World};
use std::collections::BTreeSet;

/// How many fluents are tried alone.
const MOST_SINGLES: usize = 256;
/// Beyond this many fluents, pairs of them are too many to try.
const MOST_FOR_PAIRS: usize = 12;

/// The projections worth trying, the coarsest first.
pub fn projections(rules: &Rules) -> impl Iterator<Item = Projection> + use<> {
    let world = &*rules.world;
    let predicates = || world.model.predicates.iter_enumerated();
    let fluents: Vec<PredId> = predicates()
        .filter(|(_, declared)| declared.kind == PredicateKind::Facility)
        .map(|(id, _)| id)
        .collect();
    // The customer must see exactly what it sees in the full game.
    let observed = predicates().filter(|(_, declared)| declared.kind == PredicateKind::Observed);
    let base: Vec<_> = observed
        .flat_map(|(_, declared)| &declared.mapped)
        .flat_map(|rule| read_by(world, &rule.body))
        .collect();

    let mut seen = BTreeSet::new();
    let mut kept_sets: Vec<_> = selections(&fluents)
        .into_iter()
        .map(|choice| closure(world, [&base[..], &choice].concat()))
        .collect();
    kept_sets.retain(|kept| kept.len() < fluents.len() && seen.insert(kept.clone()));
    let bounds = if kept_sets.is_empty() { IdVec::new() } else { bounds(rules) };
    kept_sets.into_iter().map(move |kept| {
        let forgotten =
            bounds.iter_enumerated().map(|(id, bound)| bound.clone().filter(|_| !kept.contains(&id)));
        Projection { forgotten: forgotten.collect() }
    })
}

/// Which fluents to keep: none, each alone, each pair, and all but one.
fn selections(fluents: &[PredId]) -> Vec<Vec<PredId>> {
    let mut choices = vec![Vec::new()];
    choices.extend(fluents.iter().take(MOST_SINGLES).map(|&fluent| vec![fluent]));
    if fluents.len() <= MOST_FOR_PAIRS {
        choices.extend(fluents.iter().flat_map(|&one| {
            fluents.iter().filter(move |&&other| other > one).map(move |&other| vec![one, other])
        }));
        choices.extend(
            fluents
                .iter()
                .map(|&dropped| fluents.iter().copied().filter(|&fluent| fluent != dropped).collect()),
        );
    }
    choices
}

/// The fluents together with all that decide how they change.
fn closure(world: &World, mut open: Vec<PredId>) -> BTreeSet<PredId> {
    let mut kept = BTreeSet::new();
    while let Some(fluent) = open.pop() {
        if kept.insert(fluent) {
            let effects = world.model.operators.iter().flat_map(|operator| &operator.effects);
            let conditions =
                effects.filter(|effect| effect.predicate == fluent).flat_map(|effect| &effect.condition);
            let axiom = world.predicate(fluent).next.iter().map(|axiom| &axiom.body);
            open.extend(conditions.chain(axiom).flat_map(|formula| read_by(world, formula)));
        }
    }
    kept
}

fn read_by(world: &World, formula: &Formula) -> Vec<PredId> {
    let mut fluents = Vec::new();
    formula.visit(&mut |part| {
        fluents.extend(part.predicates().filter(|&id| world.predicate(id).kind == PredicateKind::Facility))
    });
    fluents
}
