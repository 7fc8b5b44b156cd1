//! A model together with everything interned about it: facts, calls, sets of them, and their objects.

use super::amounts::Amounts;
use super::programs::Programs;
use super::store::{Memo, Store, key};
use super::value::fits;
use super::{
    CallId, FacilityId, FactId, FactSetId, ObjectSetId, OpSetId, Phase, RemainderId, Renaming, State, StepId,
    Value,
};
use crate::Budget;
use crate::ids::IdSlice;
use crate::meter::Meter;
use crate::model::ir::{self, Number, OpId, PredId, PredicateKind, ResourceId, SortId, VarId};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

pub struct World {
    pub model: Arc<ir::Model>,
    pub programs: Programs,
    pub store: Store,
    pub meter: Meter,
    pub has_open_sorts: bool,
    numerals: FxHashMap<(SortId, Number), Value>,
    statics: OnceCell<FactSetId>,
    pub(super) amounts: Memo<CallId, Amounts>,
    pub(super) outlines: Memo<RemainderId, Rc<[u32]>>,
    fact_set_objects: Memo<FactSetId, ObjectSetId>,
    facility_objects: Memo<FacilityId, ObjectSetId>,
    pub(super) remainder_objects: Memo<RemainderId, ObjectSetId>,
}

impl World {
    pub fn new(model: Arc<ir::Model>, budget: Budget) -> Rc<Self> {
        let mut numerals = FxHashMap::default();
        for (id, sort) in model.sorts.iter_enumerated() {
            for &member in &sort.members {
                if let Some(number) = model.constants[member].number {
                    numerals.insert((id, number), Value::constant(member));
                }
            }
        }
        let meter = Meter::default();
        meter.start(budget);
        Rc::new(Self {
            programs: Programs::new(&model),
            store: Store::default(),
            has_open_sorts: model.sorts.iter().any(|sort| sort.open),
            model,
            meter,
            numerals,
            statics: OnceCell::new(),
            amounts: Memo::default(),
            outlines: Memo::default(),
            fact_set_objects: Memo::default(),
            facility_objects: Memo::default(),
            remainder_objects: Memo::default(),
        })
    }

    /// The first state.
    pub fn start(&self) -> State {
        let facility: Vec<_> =
            self.model.resources.keys().map(|resource| self.resource_start(resource)).collect();
        State {
            recipe: self.close(self.programs.recipe, &|_| Value::WILDCARD),
            recipe_facts: self.fact_set(self.initially(PredicateKind::Recipe)),
            facility: self.store.facilities.intern(&facility, &self.meter),
            facts: self.fact_set(self.initially(PredicateKind::Facility)),
            phase: Phase::Request,
        }
    }

    pub fn resource_start(&self, resource: ResourceId) -> RemainderId {
        let name = Value::constant(self.model.resources[resource].constant);
        self.close(self.programs.resources[resource], &|_| name)
    }

    pub fn initially(&self, kind: PredicateKind) -> Vec<FactId> {
        let facts =
            self.model.initially.iter().filter(|(predicate, _)| self.predicate(*predicate).kind == kind);
        facts
            .map(|(predicate, args)| self.fact(*predicate, args.iter().map(|&id| Value::constant(id))))
            .collect()
    }

    pub fn predicate(&self, id: PredId) -> &ir::Predicate {
        &self.model.predicates[id]
    }

    pub fn operator(&self, id: OpId) -> &ir::Operator {
        &self.model.operators[id]
    }

    pub fn sort_of(&self, variable: VarId) -> SortId {
        self.model.variables[variable].sort
    }

    pub fn sort(&self, id: SortId) -> &ir::Sort {
        &self.model.sorts[id]
    }

    /// A numeral's value. Anything else counts as zero.
    pub fn number(&self, value: Value) -> Number {
        value.as_constant().and_then(|constant| self.model.constants[constant].number).unwrap_or(0)
    }

    pub fn numeral(&self, sort: SortId, number: Number) -> Option<Value> {
        self.numerals.get(&(sort, number)).copied()
    }

    pub fn fact(&self, predicate: PredId, args: impl Iterator<Item = Value>) -> FactId {
        self.store.facts.intern(predicate, args, &self.meter)
    }

    pub fn call(&self, op: OpId, args: impl Iterator<Item = Value>) -> CallId {
        self.store.calls.intern(op, args, &self.meter)
    }

    #[inline]
    pub fn fact_parts(&self, fact: FactId) -> (PredId, &[Value]) {
        self.store.facts.parts(fact)
    }

    #[inline]
    pub fn call_parts(&self, call: CallId) -> (OpId, &[Value]) {
        self.store.calls.parts(call)
    }

    pub fn facts(&self, set: FactSetId) -> &[FactId] {
        self.store.fact_sets.get(set)
    }

    pub fn calls(&self, step: StepId) -> &[CallId] {
        self.store.steps.get(step)
    }

    pub fn remainders(&self, facility: FacilityId) -> &IdSlice<ResourceId, RemainderId> {
        IdSlice::from_ref(self.store.facilities.get(facility))
    }

    pub fn sort_facts(&self, facts: &mut Vec<FactId>) {
        facts.sort_unstable_by_key(|&fact| self.store.facts.key(fact));
        facts.dedup();
    }

    /// Where a fact stands in a sorted set, or where it would go.
    pub fn place_of(&self, facts: &[FactId], fact: FactId) -> Result<usize, usize> {
        let parts = self.store.facts.key(fact);
        facts.binary_search_by(|&other| self.store.facts.key(other).cmp(parts))
    }

    /// Whether a sorted set has a fact, which need not be interned.
    pub fn contains_fact(&self, facts: &[FactId], predicate: PredId, args: &[Value]) -> bool {
        self.contains_key(facts, &key(predicate, args.iter().copied()))
    }

    #[inline]
    pub(super) fn contains_key(&self, facts: &[FactId], key: &[Value]) -> bool {
        facts.binary_search_by(|&fact| self.store.facts.key(fact).cmp(key)).is_ok()
    }

    pub fn fact_set(&self, mut facts: Vec<FactId>) -> FactSetId {
        self.sort_facts(&mut facts);
        self.store.fact_sets.intern(&facts, &self.meter)
    }

    pub fn step(&self, calls: &[CallId]) -> StepId {
        let mut calls = SmallVec::<[CallId; 8]>::from_slice(calls);
        calls.sort_unstable();
        calls.dedup();
        self.store.steps.intern(&calls, &self.meter)
    }

    pub fn op_set(&self, ops: impl Iterator<Item = OpId>) -> OpSetId {
        let mut ops: Vec<_> = ops.collect();
        ops.sort_unstable();
        ops.dedup();
        self.store.op_sets.intern(&ops, &self.meter)
    }

    pub fn ops(&self, set: OpSetId) -> &[OpId] {
        self.store.op_sets.get(set)
    }

    /// The arguments of a static's facts that fit a pattern, which may be shorter and have wildcards.
    pub fn static_rows<'a>(
        &'a self,
        predicate: PredId,
        pattern: &'a [Value],
    ) -> impl Iterator<Item = &'a [Value]> {
        let statics =
            self.facts(*self.statics.get_or_init(|| self.fact_set(self.initially(PredicateKind::Static))));
        let prefix = key(predicate, pattern.iter().copied().take_while(|&value| value != Value::WILDCARD));
        let first = statics.partition_point(|&fact| self.store.facts.key(fact) < &prefix[..]);
        let run =
            statics[first..].iter().take_while(move |&&fact| self.store.facts.key(fact).starts_with(&prefix));
        run.map(|&fact| self.fact_parts(fact).1).filter(|args| fits(pattern, args))
    }

    /// The set of the values that are not constants.
    pub fn object_set(&self, values: impl Iterator<Item = Value>) -> ObjectSetId {
        let mut objects: SmallVec<[Value; 16]> = values.filter(|value| !value.is_constant()).collect();
        objects.sort_unstable();
        objects.dedup();
        self.store.object_sets.intern(&objects, &self.meter)
    }

    pub fn objects(&self, set: ObjectSetId) -> &[Value] {
        self.store.object_sets.get(set)
    }

    pub fn unite(&self, one: ObjectSetId, other: ObjectSetId) -> ObjectSetId {
        match (one, other) {
            (ObjectSetId::EMPTY, set) | (set, ObjectSetId::EMPTY) => set,
            _ if one == other => one,
            _ => self.object_set(self.objects(one).iter().chain(self.objects(other)).copied()),
        }
    }

    pub fn objects_in_calls<'a>(&'a self, calls: &'a [CallId]) -> impl Iterator<Item = Value> + 'a {
        calls.iter().flat_map(|&call| self.call_parts(call).1).copied().filter(|value| value.is_object())
    }

    pub fn objects_in_facts(&self, set: FactSetId) -> ObjectSetId {
        self.fact_set_objects.get_or(set, || {
            self.object_set(self.facts(set).iter().flat_map(|&fact| self.fact_parts(fact).1).copied())
        })
    }

    pub fn objects_in_facility(&self, facility: FacilityId) -> ObjectSetId {
        self.facility_objects.get_or(facility, || {
            self.remainders(facility).iter().fold(ObjectSetId::EMPTY, |set, &remainder| {
                self.unite(set, self.objects_in_remainder(remainder))
            })
        })
    }

    /// A state's active domain, without the named objects: those in its facts and its remaining programs.
    pub fn live(&self, state: &State) -> ObjectSetId {
        if !self.has_open_sorts {
            return ObjectSetId::EMPTY;
        }
        let parts = [
            self.objects_in_facts(state.recipe_facts),
            self.objects_in_facts(state.facts),
            self.objects_in_remainder(state.recipe),
            self.objects_in_facility(state.facility),
            state.pending().map_or(ObjectSetId::EMPTY, |pending| self.objects_in_remainder(pending)),
        ];
        parts.into_iter().fold(ObjectSetId::EMPTY, |set, part| self.unite(set, part))
    }

    pub fn rename_fact(&self, fact: FactId, renaming: &Renaming) -> FactId {
        let (predicate, args) = self.fact_parts(fact);
        if args.iter().all(|&arg| renaming.apply(arg) == arg) {
            return fact;
        }
        self.fact(predicate, args.iter().map(|&arg| renaming.apply(arg)))
    }

    pub fn rename_call(&self, call: CallId, renaming: &Renaming) -> CallId {
        let (op, args) = self.call_parts(call);
        self.call(op, args.iter().map(|&arg| renaming.apply(arg)))
    }

    pub fn rename_step(&self, step: StepId, renaming: &Renaming) -> StepId {
        self.step(&self.calls(step).iter().map(|&call| self.rename_call(call, renaming)).collect::<Vec<_>>())
    }

    pub fn rename(&self, state: &State, renaming: &Renaming) -> State {
        if renaming.is_identity() {
            return *state;
        }
        let rename_facts = |set| {
            self.meter.tick(2 * self.facts(set).len() as u64);
            self.fact_set(self.facts(set).iter().map(|&fact| self.rename_fact(fact, renaming)).collect())
        };
        let facility = if self.objects_in_facility(state.facility) == ObjectSetId::EMPTY {
            state.facility
        } else {
            let remainders: Vec<_> = self
                .remainders(state.facility)
                .iter()
                .map(|&remainder| self.rename_remainder(remainder, renaming))
                .collect();
            self.store.facilities.intern(&remainders, &self.meter)
        };
        State {
            recipe: self.rename_remainder(state.recipe, renaming),
            recipe_facts: rename_facts(state.recipe_facts),
            facility,
            facts: rename_facts(state.facts),
            phase: match state.phase {
                Phase::Request => Phase::Request,
                Phase::Act(pending) => Phase::Act(self.rename_remainder(pending, renaming)),
            },
        }
    }
}
