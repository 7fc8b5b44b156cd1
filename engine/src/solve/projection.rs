//! Coarser games, in which some of the facility's facts are forgotten and conditions on them pass.
//! The customer has the same moves there and the facility more, so a loss there is a loss.

use super::relaxed::{bounds, relevant_facts};
use crate::ids::IdVec;
use crate::model::ir::{Formula, PredId, PredicateKind};
use crate::semantics::{Args, Bound, Projection, RemainderId, Rules, State, World};
use std::collections::{BTreeMap, BTreeSet};

/// How many fluents are tried alone.
const MOST_SINGLES: usize = 256;
/// Beyond this many fluents, pairs of them are too many to try.
const MOST_FOR_PAIRS: usize = 12;

/// The projections worth trying, the coarsest first.
pub fn projections(rules: &Rules) -> impl Iterator<Item = Projection> + use<> {
    let world = &*rules.world;
    let (fluents, base) = (fluents(world), observed(world));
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

fn fluents(world: &World) -> Vec<PredId> {
    let predicates = world.model.predicates.iter_enumerated();
    predicates.filter(|(_, declared)| declared.kind == PredicateKind::Facility).map(|(id, _)| id).collect()
}

/// The fluents that every projection keeps, since the customer must see exactly what it sees in the full game.
fn observed(world: &World) -> Vec<PredId> {
    let observed = world.model.predicates.iter().filter(|declared| declared.kind == PredicateKind::Observed);
    observed.flat_map(|declared| &declared.mapped).flat_map(|rule| read_by(world, &rule.body)).collect()
}

/// Projections that keep of a fluent only the facts which bear on requests that the facility has failed.
/// Where one is too coarse, the facility goes on to fail other requests, and the next keeps their facts too.
#[derive(Default)]
pub struct Slices {
    /// Empty until it is needed.
    bounds: IdVec<PredId, Option<Bound>>,
    failed: BTreeSet<RemainderId>,
    suspects: BTreeMap<PredId, BTreeSet<Args>>,
}

impl Slices {
    /// The further projections worth trying once these states, each just after a request, are lost.
    pub fn refined(&mut self, rules: &Rules, lost: &[State]) -> Vec<Projection> {
        let world = &*rules.world;
        let mut grown = BTreeSet::new();
        for state in lost.iter().filter(|state| self.failed.insert(state.mapping())) {
            if self.bounds.is_empty() {
                self.bounds = bounds(rules);
            }
            for (fluent, args) in relevant_facts(rules, state).into_iter().map(|fact| world.fact_parts(fact))
            {
                if let Some(bound) = &self.bounds[fluent]
                    && self.suspects.entry(fluent).or_default().insert(bound.row(args))
                {
                    grown.insert(fluent);
                }
            }
        }
        let all: Vec<_> = self.suspects.keys().copied().collect();
        let mut selections: Vec<_> =
            grown.into_iter().take(MOST_FOR_PAIRS).map(|fluent| vec![fluent]).collect();
        selections.extend((all.len() > 1 && !selections.is_empty()).then_some(all));
        selections.iter().filter_map(|selection| self.keeping(world, selection)).collect()
    }

    /// The projection on these fluents' suspects, if it splits a fluent.
    fn keeping(&self, world: &World, selection: &[PredId]) -> Option<Projection> {
        let deciding = selection.iter().flat_map(|&fluent| deciding(world, fluent));
        let whole = closure(world, deciding.chain(observed(world)).collect());
        let forgotten = |(fluent, bound): (PredId, &Option<Bound>)| {
            let bound = bound.clone().filter(|_| !whole.contains(&fluent))?;
            let Some(suspects) = self.suspects.get(&fluent).filter(|_| selection.contains(&fluent)) else {
                return Some(bound);
            };
            let rows: Vec<_> = bound.rows.into_iter().filter(|row| !suspects.contains(row)).collect();
            let can_split = !rows.is_empty() && world.predicate(fluent).next.is_none();
            can_split.then(|| Bound {
                rows,
                kept: suspects.iter().cloned().collect(),
                columns: bound.columns,
            })
        };
        let forgotten: IdVec<PredId, _> = self.bounds.iter_enumerated().map(forgotten).collect();
        forgotten.iter().flatten().any(|bound| !bound.kept.is_empty()).then_some(Projection { forgotten })
    }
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
            open.extend(deciding(world, fluent));
        }
    }
    kept
}

/// The fluents that a fluent's effects or axiom read.
fn deciding(world: &World, fluent: PredId) -> Vec<PredId> {
    let effects = world.model.operators.iter().flat_map(|operator| &operator.effects);
    let conditions = effects.filter(|effect| effect.predicate == fluent).flat_map(|effect| &effect.condition);
    let axiom = world.predicate(fluent).next.iter().map(|axiom| &axiom.body);
    conditions.chain(axiom).flat_map(|formula| read_by(world, formula)).collect()
}

fn read_by(world: &World, formula: &Formula) -> Vec<PredId> {
    let mut fluents = Vec::new();
    formula.visit(&mut |part| {
        fluents.extend(part.predicates().filter(|&id| world.predicate(id).kind == PredicateKind::Facility))
    });
    fluents
}
