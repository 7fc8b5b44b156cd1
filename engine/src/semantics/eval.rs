//! Evaluates queries in one state, binding variables by joins and enumerating only what is left.

use super::candidates::CANNOT_GENERATE;
use super::query::relates;
use super::{Args, CallId, FactId, Kind, Pattern, Query, Rules, State, Symmetry, Value, World};
use crate::model::ir::{Builtin, OpId, VarId};
use smallvec::SmallVec;

/// Called for each solution; `true` ends the search.
pub type Next<'k, 'a> = &'k mut dyn FnMut(&mut Eval<'a>) -> bool;

pub struct Eval<'a> {
    pub rules: &'a Rules,
    pub world: &'a World,
    pub facts: &'a [FactId],
    /// The facility facts that are sure to hold, where `facts` is only those that may.
    pub sure_facts: &'a [FactId],
    pub recipe_facts: &'a [FactId],
    /// Sorted. A superset of the live objects does no harm.
    pub live: &'a [Value],
    /// Further objects that are in use.
    pub chosen: SmallVec<[Value; 4]>,
    pub step: SmallVec<[CallId; 8]>,
    /// Calls that may yet join the step.
    pub may_join: &'a [CallId],
    /// If present, collects each `does` that was looked for in the hope that it holds.
    pub wanted: Option<Vec<Pattern>>,
    pub symmetry: Option<Symmetry>,
    pub recipe_turn: bool,
    pub recipe_final: bool,
    pub facility_final: bool,
    bindings: Vec<Value>,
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
            may_join: &[],
            wanted: None,
            symmetry: None,
            recipe_turn: true,
            recipe_final: false,
            facility_final: false,
            bindings: spare.unwrap_or_else(|| vec![Value::UNBOUND; rules.world.model.variables.len()]),
        }
    }

    #[inline]
    pub fn value(&self, arg: Value) -> Value {
        arg.as_variable().map_or(arg, |variable| self.bindings[variable as usize])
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

    /// Runs `body` with variables set to values, which may be `UNBOUND`, and then puts them back.
    #[inline]
    pub fn with<T>(&mut self, variables: &[VarId], values: &[Value], body: impl FnOnce(&mut Self) -> T) -> T {
        let mut saved = Args::new();
        for (at, &variable) in variables.iter().enumerate() {
            let value = values.get(at).copied().unwrap_or(Value::UNBOUND);
            saved.push(std::mem::replace(&mut self.bindings[variable as usize], value));
        }
        let result = body(self);
        for (&variable, value) in variables.iter().zip(saved) {
            self.bindings[variable as usize] = value;
        }
        result
    }

    fn is_bound(&self, variable: VarId) -> bool {
        self.bindings[variable as usize] != Value::UNBOUND
    }

    pub(super) fn is_ground(&self, query: &Query) -> bool {
        query.free.iter().all(|&variable| self.is_bound(variable))
    }

    /// Whether a query holds. Its free variables must be bound.
    pub fn holds(&mut self, query: &Query) -> bool {
        match &query.kind {
            Kind::Bool(value) => *value,
            Kind::Fact { table, predicate, args, upper } => {
                self.world.meter.tick(2);
                let parts: Args = std::iter::once(Value(*predicate))
                    .chain(args.iter().map(|&arg| self.value(arg)))
                    .collect();
                let facts = self.table(*table, *predicate, *upper);
                facts.binary_search_by(|&fact| self.world.store.facts.get(fact).cmp(&parts)).is_ok()
            }
            Kind::Does { op, args, upper } => self.match_calls(*op, args, *upper, &mut |_| true),
            Kind::Performs { .. } => true,
            Kind::Flag(Builtin::RecipeTurn) => self.recipe_turn,
            Kind::Flag(Builtin::FacilityTurn) => !self.recipe_turn,
            Kind::Flag(Builtin::RecipeFinal) => self.recipe_final,
            Kind::Flag(Builtin::FacilityFinal) => self.facility_final,
            Kind::Same(left, right) => self.value(*left) == self.value(*right),
            Kind::Compare(terms, relation) => relates(self.sum(terms), *relation),
            Kind::Not(body) => !self.holds(body),
            Kind::And(parts) => parts.iter().all(|part| self.holds(part)),
            Kind::Or(parts) => parts.iter().any(|part| self.holds(part)),
            Kind::Exists(variables, body) => {
                let symmetry = self.symmetry.take();
                let found = self.with(variables, &[], |eval| eval.solve(body, &mut |_| true));
                self.symmetry = symmetry;
                found
            }
            Kind::Iff { upper, .. } if !self.may_join.is_empty() => *upper,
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
            Kind::Fact { table, predicate, args, upper } => {
                let world = self.world;
                let candidates = self.candidates(*table, *predicate, args, *upper);
                world.meter.tick(2 + candidates.len() as u64)
                    || candidates.iter().any(|&fact| self.unify(args, world.fact_parts(fact).1, next))
            }
            Kind::Does { op, args, upper } => self.match_calls(*op, args, *upper, next),
            Kind::And(parts) => self.solve_all(&mut parts.iter(), next),
            Kind::Or(parts) if parts.iter().any(|part| self.is_ground(part) && self.holds(part)) => {
                next(self)
            }
            Kind::Or(parts) => parts.iter().any(|part| self.solve(part, next)),
            Kind::Exists(variables, body) => {
                // What follows may bind these same variables again, in another copy of the formula.
                let outer: Args =
                    variables.iter().map(|&variable| self.bindings[variable as usize]).collect();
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
                self.bindings[variable as usize] = value;
                bound.push(variable);
                self.symmetry.as_mut().is_none_or(|symmetry| symmetry.touch(variable, value, &mut touched))
            }
            _ => self.value(arg) == value,
        });
        let stop = fits && next(self);
        bound.iter().for_each(|&variable| self.bindings[variable as usize] = Value::UNBOUND);
        if let Some(symmetry) = &mut self.symmetry {
            symmetry.release(&touched);
        }
        stop
    }

    fn match_calls(&mut self, op: OpId, args: &[Value], upper: bool, next: Next<'_, 'a>) -> bool {
        let world = self.world;
        if upper && self.wanted.is_some() {
            let pattern = (op, self.values(args));
            self.wanted.iter_mut().for_each(|wanted| wanted.push(pattern.clone()));
        }
        let may_join = if upper { self.may_join } else { &[] };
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
