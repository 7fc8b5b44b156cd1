//! Evaluates queries in one state, binding variables by joins and enumerating only what is left.
//!
//! A quantifier over an open sort tries the named objects, those in use, and one more. That is exact,
//! since no formula can tell two objects apart of which the state and the step say nothing.

use super::candidates::CANNOT_GENERATE;
use super::query::relates;
use super::store::key;
use super::{
    Args, CallId, FactId, Kind, Pattern, Polarity, Query, Rules, State, StepId, Symmetry, Value, World,
};
use crate::ids::IdVec;
use crate::model::ir::{Builtin, OpId, VarId};
use smallvec::SmallVec;

/// Called for each solution; `true` ends the search.
pub type Next<'k, 'a> = &'k mut dyn FnMut(&mut Eval<'a>) -> bool;

/// What the built-in atoms of invariants and properties read.
#[derive(Clone, Copy)]
pub struct Turn {
    pub is_recipes: bool,
    pub recipe_final: bool,
    pub facility_final: bool,
}

/// What `does` reads beside the step itself.
pub(super) enum StepIs<'a> {
    Whole,
    /// These calls may yet join it, so a positive `does` finds them too.
    Growing(&'a [CallId]),
    /// It is whole, and each positive `does` is noted as a partner that would be welcome.
    Wanting(Vec<Pattern>),
}

/// A state and a step to read queries in, and the variables bound so far.
pub struct Eval<'a> {
    pub rules: &'a Rules,
    pub world: &'a World,
    pub turn: Turn,
    /// The facility facts that may hold, and those that must. In a real state they are the same.
    pub(super) facts: &'a [FactId],
    pub(super) sure_facts: &'a [FactId],
    pub(super) recipe_facts: &'a [FactId],
    /// Sorted. A superset of the live objects does no harm, except to `pick new`.
    pub(super) live: &'a [Value],
    /// Further objects that are in use.
    pub(super) chosen: SmallVec<[Value; 4]>,
    pub(super) step: SmallVec<[CallId; 8]>,
    pub(super) step_is: StepIs<'a>,
    pub(super) symmetry: Option<Symmetry>,
    bindings: IdVec<VarId, Value>,
}

impl Drop for Eval<'_> {
    fn drop(&mut self) {
        self.rules.spare_bindings.borrow_mut().push(std::mem::take(&mut self.bindings));
    }
}

impl<'a> Eval<'a> {
    pub fn new(rules: &'a Rules, state: &State) -> Self {
        let world = &*rules.world;
        Self::over(
            rules,
            world.facts(state.facts),
            world.facts(state.recipe_facts),
            world.objects(world.live(state)),
        )
    }

    pub fn over(
        rules: &'a Rules,
        facts: &'a [FactId],
        recipe_facts: &'a [FactId],
        live: &'a [Value],
    ) -> Self {
        let spare = rules.spare_bindings.borrow_mut().pop();
        Self {
            rules,
            world: &rules.world,
            facts,
            sure_facts: facts,
            recipe_facts,
            live,
            chosen: SmallVec::new(),
            step: SmallVec::new(),
            step_is: StepIs::Whole,
            symmetry: None,
            turn: Turn { is_recipes: true, recipe_final: false, facility_final: false },
            bindings: spare
                .unwrap_or_else(|| vec![Value::WILDCARD; rules.world.model.variables.len()].into()),
        }
    }

    /// For queries about statics alone.
    pub fn stateless(rules: &'a Rules) -> Self {
        Self::over(rules, &[], &[], &[])
    }

    /// For a step from a state. Its objects are in use.
    pub fn for_step(rules: &'a Rules, state: &State, step: StepId) -> Self {
        let (mut eval, calls) = (Self::new(rules, state), rules.world.calls(step));
        eval.admit(rules.world.objects_in_calls(calls));
        eval.set_step(calls);
        eval
    }

    /// Reads the facility's facts between two bounds. A query then holds if it does in some set between them.
    pub fn between(mut self, must: &'a [FactId], may: &'a [FactId]) -> Self {
        (self.sure_facts, self.facts) = (must, may);
        self
    }

    pub fn set_step(&mut self, calls: &[CallId]) {
        self.step = SmallVec::from_slice(calls);
    }

    pub fn live(&self) -> &'a [Value] {
        self.live
    }

    /// The calls beside the step's own that a `does` finds.
    pub(super) fn may_join(&self, polarity: Polarity) -> &'a [CallId] {
        match self.step_is {
            StepIs::Growing(calls) if polarity.is_positive() => calls,
            _ => &[],
        }
    }

    #[inline]
    pub fn value(&self, arg: Value) -> Value {
        arg.as_variable().map_or(arg, |variable| self.bindings[variable])
    }

    pub fn values(&self, args: &[Value]) -> Args {
        args.iter().map(|&arg| self.value(arg)).collect()
    }

    pub fn knows(&self, object: Value) -> bool {
        self.live.binary_search(&object).is_ok() || self.chosen.contains(&object)
    }

    /// Makes these objects known to quantifiers and picks.
    pub fn admit(&mut self, objects: impl Iterator<Item = Value>) {
        for object in objects {
            if object.is_object() && !self.knows(object) {
                self.chosen.push(object);
            }
        }
    }

    /// Runs `body` with variables set to values, which may be wildcards, and then puts them back.
    #[inline]
    pub fn with<T>(&mut self, variables: &[VarId], values: &[Value], body: impl FnOnce(&mut Self) -> T) -> T {
        let mut saved = Args::new();
        for (at, &variable) in variables.iter().enumerate() {
            let value = values.get(at).copied().unwrap_or(Value::WILDCARD);
            saved.push(std::mem::replace(&mut self.bindings[variable], value));
        }
        let result = body(self);
        for (&variable, value) in variables.iter().zip(saved) {
            self.bindings[variable] = value;
        }
        result
    }

    fn is_bound(&self, variable: VarId) -> bool {
        self.bindings[variable] != Value::WILDCARD
    }

    pub(super) fn is_ground(&self, query: &Query) -> bool {
        query.free.iter().all(|&variable| self.is_bound(variable))
    }

    /// Whether a query holds. Its free variables must be bound.
    pub fn holds(&mut self, query: &Query) -> bool {
        match &query.kind {
            Kind::Bool(value) => *value,
            Kind::Fact { table, predicate, args, polarity } => {
                self.world.meter.tick(2);
                let key = key(*predicate, args.iter().map(|&arg| self.value(arg)));
                self.world.contains_key(self.table(*table, *predicate, *polarity), &key)
            }
            Kind::Does { op, args, polarity } => self.match_calls(*op, args, *polarity, &mut |_| true),
            Kind::Performs { .. } => true,
            Kind::Flag(Builtin::RecipeTurn) => self.turn.is_recipes,
            Kind::Flag(Builtin::FacilityTurn) => !self.turn.is_recipes,
            Kind::Flag(Builtin::RecipeFinal) => self.turn.recipe_final,
            Kind::Flag(Builtin::FacilityFinal) => self.turn.facility_final,
            Kind::Same(left, right) => self.value(*left) == self.value(*right),
            Kind::Compare(terms, relation) => relates(self.sum(terms), *relation),
            Kind::Count { counts, terms, relation, polarity } => {
                self.compare_counts(counts, self.sum(terms), *relation).unwrap_or(polarity.is_positive())
            }
            Kind::New(object) => {
                self.value(*object).is_object() && self.live.binary_search(&self.value(*object)).is_err()
            }
            Kind::Not(body) => !self.holds(body),
            Kind::And(parts) => parts.iter().all(|part| self.holds(part)),
            Kind::Or(parts) => parts.iter().any(|part| self.holds(part)),
            Kind::Exists(variables, body) => {
                let symmetry = self.symmetry.take();
                let found = self.with(variables, &[], |eval| eval.solve(body, &mut |_| true));
                self.symmetry = symmetry;
                found
            }
            Kind::Iff { polarity, .. } if !self.may_join(Polarity::Positive).is_empty() => {
                polarity.is_positive()
            }
            Kind::Iff { sides, .. } => self.holds(&sides[0]) == self.holds(&sides[1]),
        }
    }

    /// Calls `next` for bindings that make the query true, perhaps more than once for each.
    /// A variable that makes no difference may be left unbound.
    pub fn solve(&mut self, query: &Query, next: Next<'_, 'a>) -> bool {
        if self.is_ground(query) {
            return self.holds(query) && next(self);
        }
        match &query.kind {
            Kind::Fact { table, predicate, args, polarity } => {
                let world = self.world;
                let candidates = self.candidates(*table, *predicate, args, *polarity);
                world.meter.tick(2 + candidates.len() as u64)
                    || candidates.iter().any(|&fact| self.unify(args, world.fact_parts(fact).1, next))
            }
            Kind::Does { op, args, polarity } => self.match_calls(*op, args, *polarity, next),
            Kind::And(parts) => self.solve_all(&mut parts.iter(), next),
            Kind::Or(parts) if parts.iter().any(|part| self.is_ground(part) && self.holds(part)) => {
                next(self)
            }
            Kind::Or(parts) => parts.iter().any(|part| self.solve(part, next)),
            Kind::Exists(variables, body) => {
                // What follows may bind these same variables again, in another copy of the formula.
                let outer: Args = variables.iter().map(|&variable| self.bindings[variable]).collect();
                self.with(variables, &[], |eval| {
                    eval.solve(body, &mut |eval| eval.with(variables, &outer, |eval| next(eval)))
                })
            }
            _ => match self.equation(query) {
                Some((unknown, value)) => value.is_some_and(|value| self.unify(&[unknown], &[value], next)),
                None => {
                    let variables =
                        query.free.iter().map(|&variable| Value::variable(variable)).collect::<Args>();
                    self.complete(&variables, &mut |eval| eval.holds(query) && next(eval))
                }
            },
        }
    }

    /// `solve` for a conjunction. The part with the fewest candidates goes first.
    pub fn solve_all<'q>(&mut self, parts: &mut dyn Iterator<Item = &'q Query>, next: Next<'_, 'a>) -> bool {
        let mut open = SmallVec::<[&Query; 8]>::new();
        for part in parts {
            if !self.is_ground(part) {
                open.push(part);
            } else if !self.holds(part) {
                return false;
            }
        }
        if let [only] = open[..] {
            return self.solve(only, next);
        }
        let Some((estimate, best)) = open.iter().map(|part| self.estimate(part)).zip(0..).min() else {
            return next(self);
        };
        if estimate >= CANNOT_GENERATE
            && let Some(&variable) = open[best].free.iter().find(|&&variable| !self.is_bound(variable))
        {
            return self.enumerate(variable, &mut |eval| eval.solve_all(&mut open.iter().copied(), next));
        }
        let first = open.remove(best);
        self.solve(first, &mut |eval| eval.solve_all(&mut open.iter().copied(), next))
    }

    /// Binds, in every way, the variables among `args` that are still unbound.
    pub fn complete(&mut self, args: &[Value], next: Next<'_, 'a>) -> bool {
        let unbound =
            |(at, arg): (usize, &Value)| Some((at, arg.as_variable().filter(|&id| !self.is_bound(id))?));
        match args.iter().enumerate().find_map(unbound) {
            Some((at, variable)) => {
                self.enumerate(variable, &mut |eval| eval.complete(&args[at + 1..], next))
            }
            None => next(self),
        }
    }

    /// Tries the named objects, those in use, and one more: all others behave like that one.
    fn enumerate(&mut self, variable: VarId, next: Next<'_, 'a>) -> bool {
        let (world, live) = (self.world, self.live);
        let sort = world.sort_of(variable);
        let unknown = [Value::variable(variable)];
        let mut attempt =
            |eval: &mut Self, value| world.meter.tick(1) || eval.unify(&unknown, &[value], next);
        if world.sort(sort).members.iter().any(|&member| attempt(self, Value::constant(member))) {
            return true;
        }
        if !world.sort(sort).open {
            return false;
        }
        let chosen = self.chosen.clone();
        if live.iter().chain(&chosen).any(|&object| object.sort() == sort && attempt(self, object)) {
            return true;
        }
        let fresh = Value::fresh(sort, |object| self.knows(object));
        self.chosen.push(fresh);
        let stop = attempt(self, fresh);
        self.chosen.truncate(chosen.len());
        stop
    }

    /// Binds the variables among `args` so that they equal `values`, and calls `next` if they can.
    pub fn unify(&mut self, args: &[Value], values: &[Value], next: Next<'_, 'a>) -> bool {
        let mut bound = SmallVec::<[VarId; 6]>::new();
        let mut touched = SmallVec::<[usize; 2]>::new();
        let fits = args.iter().zip(values).all(|(&arg, &value)| match arg.as_variable() {
            Some(variable) if !self.is_bound(variable) => {
                self.bindings[variable] = value;
                bound.push(variable);
                self.symmetry.as_mut().is_none_or(|symmetry| symmetry.touch(variable, value, &mut touched))
            }
            _ => self.value(arg) == value,
        });
        let stop = fits && next(self);
        bound.iter().for_each(|&variable| self.bindings[variable] = Value::WILDCARD);
        if let Some(symmetry) = &mut self.symmetry {
            symmetry.release(&touched);
        }
        stop
    }

    fn match_calls(&mut self, op: OpId, args: &[Value], polarity: Polarity, next: Next<'_, 'a>) -> bool {
        let world = self.world;
        if polarity.is_positive() && matches!(self.step_is, StepIs::Wanting(_)) {
            let pattern = (op, self.values(args));
            if let StepIs::Wanting(wanted) = &mut self.step_is {
                wanted.push(pattern);
            }
        }
        let may_join = self.may_join(polarity);
        let mut attempt = |eval: &mut Self, call| {
            let (other, values) = world.call_parts(call);
            other == op && eval.unify(args, values, next)
        };
        world.meter.tick(1 + (self.step.len() + may_join.len()) as u64 / 4)
            || (0..self.step.len()).any(|at| {
                let call = self.step[at];
                attempt(self, call)
            })
            || may_join.iter().any(|&call| attempt(self, call))
    }
}
