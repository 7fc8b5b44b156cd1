//! Which joint steps cannot be taken in pieces.
//!
//! Under `any*`, n resources that can each do something by themselves make 2ⁿ steps, but their n single
//! steps reach the same states at the same cost. Draw an arrow from one resource's option to another's where
//! the first must not go before the second. The strongly connected components of a step can then be
//! taken one after another, against the arrows. So only the steps that are one component need be listed.

use super::combine::Contribution;
use super::footprint::{Facts, Footprint, Reading, overlap};
use super::ground::Ground;
use super::{Eval, FacilityId, Kind, OpSetId, Pattern, Query, RemainderId, Rules, Value};
use crate::components::Components;
use crate::ids::{IdVec, ids};
use crate::model::ir::PredicateKind;

ids! {
    /// One of a resource's options, among those of all resources.
    pub(super) OptionId;
}

/// Where an option stands in a menu.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub contribution: usize,
    pub option: usize,
}

pub(super) struct Interference {
    pub entries: IdVec<OptionId, Entry>,
    /// For each option, those that it must not go before.
    arrows: IdVec<OptionId, Vec<OptionId>>,
}

/// A query's value in a step that has none of the actions that it speaks of, if no facts bear on that.
fn value_without_calls(query: &Query) -> Option<bool> {
    match &query.kind {
        Kind::Bool(value) => Some(*value),
        Kind::Does { .. } => Some(false),
        Kind::Not(body) => value_without_calls(body).map(|value| !value),
        Kind::Exists(_, body) => value_without_calls(body),
        Kind::And(parts) | Kind::Or(parts) => {
            let decisive = matches!(query.kind, Kind::Or(_));
            let values: Vec<_> = parts.iter().map(value_without_calls).collect();
            if values.contains(&Some(decisive)) {
                Some(decisive)
            } else {
                values.iter().all(Option::is_some).then_some(!decisive)
            }
        }
        _ => None,
    }
}

impl Rules {
    /// Whether a step more, by itself, makes no difference to the facts or to any constraint.
    pub fn allows_further_steps(&self) -> bool {
        let is_facilitys = |predicate| self.world.predicate(predicate).kind == PredicateKind::Facility;
        !self.axioms.iter().any(|axiom| is_facilitys(axiom.predicate))
            && self.constraints.iter().all(|constraint| value_without_calls(constraint) == Some(true))
    }

    /// Whether a pending program takes steps of these operators again and again, and stays as it is.
    pub fn repeats(&self, pending: RemainderId, any: OpSetId) -> bool {
        let world = &*self.world;
        self.offers(pending).iter().any(|offer| {
            offer.rest == pending
                && offer.shape.calls.is_empty()
                && offer.shape.guards.is_empty()
                && world.ops(any).iter().all(|op| world.ops(offer.shape.any).contains(op))
        })
    }
}

impl Eval<'_> {
    /// `None` if some resource could not sit out the pieces in which it has no part.
    pub(super) fn interference(&self, facility: FacilityId, menu: &[Contribution]) -> Option<Interference> {
        let (rules, world) = (self.rules, self.world);
        let can_wait = |own: &Contribution| {
            let is_strict = world.model.resources[own.resource].strict;
            let rests_after = |option: &Ground| rules.resource_program(option.rest, true).may_rest;
            own.may_rest && (!is_strict || own.options.iter().all(rests_after))
        };
        if !menu.iter().all(can_wait) {
            return None;
        }
        let info = rules.facility_program(facility);
        let mut entries = IdVec::<OptionId, _>::new();
        let mut traces = IdVec::<OptionId, _>::new();
        for (contribution, own) in menu.iter().enumerate() {
            for (option, ground) in own.options.iter().enumerate() {
                entries.push(Entry { contribution, option });
                let guards = &info.resources[own.resource].offers[own.offers[option]].shape.guards;
                traces.push(self.trace(ground, guards.iter().map(|guard| &**guard)));
            }
        }
        let mut arrows: IdVec<OptionId, _> = vec![Vec::new(); entries.len()].into();
        let mut others_end = 0;
        for (one, entry) in entries.iter_enumerated() {
            if entry.option == 0 {
                others_end = one.index();
            }
            if world.meter.tick(others_end as u64 / 2) {
                return None;
            }
            for other in (0..others_end).map(OptionId::from) {
                for (from, to) in [(one, other), (other, one)] {
                    if traces[from].must_not_precede(&traces[to], world.model.independent_steps) {
                        arrows[from].push(to);
                    }
                }
            }
        }
        Some(Interference { entries, arrows })
    }

    fn trace<'q>(&self, option: &Ground, guards: impl Iterator<Item = &'q Query>) -> Trace {
        let world = self.world;
        let mut trace = Trace::default();
        guards.for_each(|guard| trace.footprint.read(guard, Reading::MustHold, &|_| Value::WILDCARD));
        for &call in &option.calls {
            let (op, args) = world.call_parts(call);
            // A new object may turn out to be another option's.
            let args = args.iter().map(|arg| if option.fresh.contains(arg) { Value::WILDCARD } else { *arg });
            trace.calls.push((op, args.clone().collect()));
            let own = self.rules.footprint(if option.fresh.is_empty() { call } else { world.call(op, args) });
            trace.footprint.reads.extend_from_slice(&own.reads);
            trace.footprint.writes.extend_from_slice(&own.writes);
            trace.footprint.company.extend_from_slice(&own.company);
        }
        for (pattern, value) in &trace.footprint.writes {
            if *value {
                trace.changes.push((pattern.clone(), true));
                continue;
            }
            let holding = self.facts.iter().map(|&fact| world.fact_parts(fact));
            let deleted = holding
                .filter(|&(predicate, args)| predicate == pattern.predicate && overlap(args, &pattern.args));
            trace
                .changes
                .extend(deleted.map(|(predicate, args)| (Facts { predicate, args: args.into() }, false)));
        }
        world.meter.tick(8 + self.facts.len() as u64 / 4);
        trace
    }
}

/// An option's footprint in one state.
#[derive(Default)]
struct Trace {
    calls: Vec<Pattern>,
    footprint: Footprint,
    /// Its writes, where a `del` is only the facts that hold.
    changes: Vec<(Facts, bool)>,
}

impl Trace {
    fn must_not_precede(&self, other: &Self, is_independent: bool) -> bool {
        let meets = |one: &[Pattern], other: &[Pattern]| {
            one.iter().any(|one| other.iter().any(|other| one.0 == other.0 && overlap(&one.1, &other.1)))
        };
        let hits = |changes: &[(Facts, bool)], others: &[(Facts, bool)], counts: fn(bool, bool) -> bool| {
            changes.iter().any(|(facts, given)| {
                others.iter().any(|(other, own)| counts(*given, *own) && facts.overlap(other))
            })
        };
        hits(&self.changes, &other.footprint.reads, |given, wanted| given != wanted)
            // In one step, an `add` wins.
            || hits(&self.changes, &other.footprint.writes, |adds, other_adds| adds && !other_adds)
            // A `pre` may hold after the other members' effects only thanks to one of them.
            || is_independent && hits(&other.changes, &self.footprint.reads, |given, wanted| given == wanted)
            || meets(&self.footprint.company, &other.calls)
            || meets(&other.footprint.company, &self.calls)
            // A call that two resources make at once is paid for once.
            || meets(&self.calls, &other.calls)
    }
}

impl Interference {
    /// Sets of options, each sorted, of which an indivisible step takes only one's. Those that stand alone
    /// make one set for each resource.
    pub fn groups(&self) -> Vec<Vec<OptionId>> {
        let components = Components::of(self.entries.len(), |id: OptionId| self.arrows[id].iter().copied());
        let (mut alone, mut groups) = (Vec::new(), Vec::new());
        for members in components.successors_first() {
            match members {
                [only] => alone.push(*only),
                _ => groups.push(members.to_vec()),
            }
        }
        alone.sort_unstable();
        let same_resource = |&one: &OptionId, &other: &OptionId| {
            self.entries[one].contribution == self.entries[other].contribution
        };
        groups.extend(alone.chunk_by(same_resource).map(<[_]>::to_vec));
        groups.iter_mut().for_each(|group| group.sort_unstable());
        groups
    }

    pub fn is_indivisible(&self, step: &[OptionId]) -> bool {
        let within = |at: usize| (0..step.len()).filter(move |&to| self.arrows[step[at]].contains(&step[to]));
        step.len() < 2 || Components::of(step.len(), within).successors_first().count() == 1
    }
}
