//! A model together with everything interned about it, and its concrete states.

use super::programs::Programs;
use super::store::{Memo, Store};
use super::{Args, CallId, FactId, Id, Renaming, StepId, TermId, Value};
use crate::Budget;
use crate::meter::Meter;
use crate::model::ir::{self, Number, OpId, PredId, PredicateKind, SortId, VarId};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::rc::Rc;
use std::sync::Arc;

/// A state of the game. Its parts are ids in the world's store.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct State {
    pub recipe: TermId,
    pub recipe_facts: Id,
    pub team: Id,
    pub facts: Id,
    /// `None` in the recipe's turn.
    pub pending: Option<TermId>,
}

impl State {
    pub fn handed_back(self) -> Self {
        Self { pending: None, ..self }
    }
}

pub struct World {
    pub model: Arc<ir::Model>,
    pub programs: Programs,
    pub store: Store,
    pub meter: Meter,
    pub has_open_sorts: bool,
    numerals: FxHashMap<(SortId, Number), Value>,
    fact_set_objects: Memo<Id>,
    team_objects: Memo<Id>,
    pub(super) term_objects: Memo<Id>,
}

impl World {
    pub fn new(model: Arc<ir::Model>, budget: Budget) -> Rc<Self> {
        let mut numerals = FxHashMap::default();
        for (id, sort) in (0..).zip(&model.sorts) {
            for &member in &sort.members {
                if let Some(number) = model.constants[member as usize].number {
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
            fact_set_objects: Memo::default(),
            team_objects: Memo::default(),
            term_objects: Memo::default(),
        })
    }

    pub fn start(&self) -> State {
        let team: Vec<_> =
            (0..self.model.resources.len()).map(|resource| self.resource_start(resource)).collect();
        State {
            recipe: self.close(self.programs.recipe, &|_| Value::UNBOUND),
            recipe_facts: self.fact_set(self.initially(PredicateKind::Recipe)),
            team: self.store.teams.intern(&team, &self.meter),
            facts: self.fact_set(self.initially(PredicateKind::Facility)),
            pending: None,
        }
    }

    pub fn resource_start(&self, resource: usize) -> TermId {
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
        &self.model.predicates[id as usize]
    }

    pub fn operator(&self, id: OpId) -> &ir::Operator {
        &self.model.operators[id as usize]
    }

    pub fn sort_of(&self, variable: VarId) -> SortId {
        self.model.variables[variable as usize].sort
    }

    pub fn sort(&self, id: SortId) -> &ir::Sort {
        &self.model.sorts[id as usize]
    }

    pub fn number(&self, value: Value) -> Number {
        self.model.constants.get(value.0 as usize).and_then(|constant| constant.number).unwrap_or(0)
    }

    pub fn numeral(&self, sort: SortId, number: Number) -> Option<Value> {
        self.numerals.get(&(sort, number)).copied()
    }

    pub fn fact(&self, predicate: PredId, args: impl Iterator<Item = Value>) -> FactId {
        let parts: Args = std::iter::once(Value(predicate)).chain(args).collect();
        self.store.facts.intern(&parts, &self.meter)
    }

    pub fn call(&self, op: OpId, args: impl Iterator<Item = Value>) -> CallId {
        let parts: Args = std::iter::once(Value(op)).chain(args).collect();
        self.store.calls.intern(&parts, &self.meter)
    }

    #[inline]
    pub fn fact_parts(&self, fact: FactId) -> (PredId, &[Value]) {
        let parts = self.store.facts.get(fact);
        (parts[0].0, &parts[1..])
    }

    #[inline]
    pub fn call_parts(&self, call: CallId) -> (OpId, &[Value]) {
        let parts = self.store.calls.get(call);
        (parts[0].0, &parts[1..])
    }

    pub fn facts(&self, set: Id) -> &[FactId] {
        self.store.fact_sets.get(set)
    }

    pub fn calls(&self, step: StepId) -> &[CallId] {
        self.store.steps.get(step)
    }

    pub fn team(&self, team: Id) -> &[TermId] {
        self.store.teams.get(team)
    }

    pub fn sort_facts(&self, facts: &mut Vec<FactId>) {
        facts.sort_unstable_by_key(|&fact| self.store.facts.get(fact));
        facts.dedup();
    }

    /// Where a fact stands in a sorted set, or where it would go.
    pub fn place_of(&self, facts: &[FactId], fact: FactId) -> Result<usize, usize> {
        let parts = self.store.facts.get(fact);
        facts.binary_search_by(|&other| self.store.facts.get(other).cmp(parts))
    }

    pub fn fact_set(&self, mut facts: Vec<FactId>) -> Id {
        self.sort_facts(&mut facts);
        self.store.fact_sets.intern(&facts, &self.meter)
    }

    pub fn step(&self, calls: &[CallId]) -> StepId {
        let mut calls = SmallVec::<[CallId; 8]>::from_slice(calls);
        calls.sort_unstable();
        calls.dedup();
        self.store.steps.intern(&calls, &self.meter)
    }

    pub fn op_set(&self, ops: impl Iterator<Item = OpId>) -> Id {
        let mut ops: Vec<_> = ops.collect();
        ops.sort_unstable();
        ops.dedup();
        self.store.op_sets.intern(&ops, &self.meter)
    }

    pub fn ops(&self, set: Id) -> &[OpId] {
        self.store.op_sets.get(set)
    }

    pub fn cost(&self, step: StepId) -> u128 {
        self.calls(step).iter().map(|&call| self.operator(self.call_parts(call).0).cost.unsigned_abs()).sum()
    }

    pub fn object_set(&self, values: impl Iterator<Item = Value>) -> Id {
        let mut objects: SmallVec<[Value; 16]> = values.filter(|value| !value.is_constant()).collect();
        objects.sort_unstable();
        objects.dedup();
        self.store.object_sets.intern(&objects, &self.meter)
    }

    pub fn objects(&self, set: Id) -> &[Value] {
        self.store.object_sets.get(set)
    }

    pub fn unite(&self, one: Id, other: Id) -> Id {
        match (one, other) {
            (0, set) | (set, 0) => set,
            _ if one == other => one,
            _ => self.object_set(self.objects(one).iter().chain(self.objects(other)).copied()),
        }
    }

    pub fn objects_in_calls<'a>(&'a self, calls: &'a [CallId]) -> impl Iterator<Item = Value> + 'a {
        calls.iter().flat_map(|&call| self.call_parts(call).1).copied().filter(|value| value.is_object())
    }

    pub fn objects_in_facts(&self, set: Id) -> Id {
        self.fact_set_objects.get_or(set, || {
            self.object_set(self.facts(set).iter().flat_map(|&fact| self.fact_parts(fact).1).copied())
        })
    }

    pub fn objects_in_team(&self, team: Id) -> Id {
        self.team_objects.get_or(team, || {
            self.team(team).iter().fold(0, |set, &term| self.unite(set, self.objects_in_term(term)))
        })
    }

    /// The set of a state's live objects.
    pub fn live(&self, state: &State) -> Id {
        if !self.has_open_sorts {
            return 0;
        }
        let parts = [
            self.objects_in_facts(state.recipe_facts),
            self.objects_in_facts(state.facts),
            self.objects_in_term(state.recipe),
            self.objects_in_team(state.team),
            state.pending.map_or(0, |pending| self.objects_in_term(pending)),
        ];
        parts.into_iter().fold(0, |set, part| self.unite(set, part))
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
        let team = if self.objects_in_team(state.team) == 0 {
            state.team
        } else {
            let terms: Vec<_> =
                self.team(state.team).iter().map(|&term| self.rename_term(term, renaming)).collect();
            self.store.teams.intern(&terms, &self.meter)
        };
        State {
            recipe: self.rename_term(state.recipe, renaming),
            recipe_facts: rename_facts(state.recipe_facts),
            team,
            facts: rename_facts(state.facts),
            pending: state.pending.map(|pending| self.rename_term(pending, renaming)),
        }
    }
}
