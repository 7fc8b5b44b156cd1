//! "Action theories": what holds, which steps are possible, and what they change.

use super::GaveUp;
use super::ast::{
    Atom, Facts, Formula, Ground, Kind, Model, Object, Objects, Program, Step, Sum, Term, Value, Variable,
    objects_in,
};

/// Objects from this number on are in no state or step: only quantifiers meet them.
const FIRST_STRANGER: u32 = 1 << 30;

pub type Bindings = Vec<(Variable, Value)>;

/// What a first-order formula is read against.
#[derive(Clone, Copy)]
pub struct World<'a> {
    pub model: &'a Model,
    pub recipe_facts: &'a Facts,
    pub facility_facts: &'a Facts,
    /// Holds every unnamed object of the state, the step and the formula.
    pub pool: &'a Objects,
    pub step: &'a [Ground],
    pub recipe_turn: bool,
    pub recipe: &'a Program,
    pub facility: &'a Program,
}

pub fn ground(atom: &Atom, bindings: &Bindings) -> Ground {
    Ground { symbol: atom.symbol, args: atom.args.iter().map(|&term| value(term, bindings)).collect() }
}

fn value(term: Term, bindings: &Bindings) -> Value {
    match term {
        Term::Value(value) => value,
        Term::Variable(variable) => {
            bindings.iter().rfind(|(bound, _)| *bound == variable).expect("every variable has a binder").1
        }
    }
}

fn total(sum: &Sum, bindings: &Bindings) -> Value {
    let signed = |&(sign, term): &(i64, Term)| match value(term, bindings) {
        Value::Number(number) => sign * number,
        other => panic!("{other:?} stands in a sum"),
    };
    match sum.as_slice() {
        &[(_, term)] => value(term, bindings),
        _ => Value::Number(sum.iter().map(signed).sum()),
    }
}

fn is_stranger(value: Value) -> bool {
    matches!(value, Value::Unnamed(object) if object.number >= FIRST_STRANGER)
}

impl World<'_> {
    /// The values of a variable's sort that are named or in the pool.
    pub fn values(&self, variable: Variable) -> impl Iterator<Item = Value> {
        let sort = self.model.sort_of(variable);
        let unnamed = self.pool.iter().filter(move |object| object.sort == sort).copied().map(Value::Unnamed);
        self.model.sorts[sort].members.iter().copied().chain(unnamed)
    }

    /// Whether `test` passes for some values of the variables, out of their whole sorts. Each may be an
    /// object beyond the pool: one that an outer variable has, or yet another.
    pub fn some(
        &self,
        variables: &[Variable],
        bindings: &mut Bindings,
        test: &mut dyn FnMut(&mut Bindings) -> bool,
    ) -> bool {
        let Some((&variable, rest)) = variables.split_first() else { return test(bindings) };
        let sort = self.model.sort_of(variable);
        let met = bindings.iter().filter(|(_, value)| is_stranger(*value)).count() as u32;
        let strangers = (0..if self.model.sorts[sort].open { met + 1 } else { 0 })
            .map(|index| Value::Unnamed(Object { sort, number: FIRST_STRANGER + index }));
        self.values(variable).chain(strangers).any(|value| {
            bindings.push((variable, value));
            let passed = self.some(rest, bindings, test);
            bindings.pop();
            passed
        })
    }

    fn each(&self, variables: &[Variable], bindings: &mut Bindings, mut visit: impl FnMut(&mut Bindings)) {
        self.some(variables, bindings, &mut |bindings| {
            visit(bindings);
            false
        });
    }

    pub fn holds(&self, formula: &Formula, bindings: &mut Bindings) -> bool {
        match formula {
            Formula::Constant(truth) => *truth,
            Formula::Holds(atom) => self.is_true(&ground(atom, bindings)),
            Formula::Does(atom) => self.step.contains(&ground(atom, bindings)),
            Formula::Compare(left, ordering, right) => {
                total(left, bindings).cmp(&total(right, bindings)) == *ordering
            }
            Formula::Not(inner) => !self.holds(inner, bindings),
            Formula::And(left, right) => self.holds(left, bindings) && self.holds(right, bindings),
            Formula::Iff(left, right) => self.holds(left, bindings) == self.holds(right, bindings),
            Formula::Exists(variable, body) => {
                self.some(&[*variable], bindings, &mut |bindings| self.holds(body, bindings))
            }
            Formula::RecipeTurn => self.recipe_turn,
            Formula::RecipeFinal => self.is_final(self.recipe, &mut Vec::new()),
            Formula::FacilityFinal => self.is_final(self.facility, &mut Vec::new()),
            Formula::Diamond(_) | Formula::Fixpoint { .. } | Formula::Recurse(_) => {
                panic!("{formula:?} is not first-order")
            }
        }
    }

    fn is_true(&self, fact: &Ground) -> bool {
        let symbol = &self.model.symbols[fact.symbol];
        match symbol.kind {
            Kind::Static => self.model.initially.contains(fact),
            Kind::Fluent => self.facility_facts.contains(fact),
            Kind::RecipeFluent => self.recipe_facts.contains(fact),
            Kind::Observed => {
                let rule = symbol.definition.as_ref().expect("an observed fluent that is read has a rule");
                self.holds(rule, &mut self.arguments(fact))
            }
            Kind::Action | Kind::Task => panic!("{} is no fact", symbol.name),
        }
    }

    fn arguments(&self, call: &Ground) -> Bindings {
        self.model.symbols[call.symbol].parameters.iter().copied().zip(call.args.iter().copied()).collect()
    }

    /// The facts of one theory after a step, or `None` if the step is not possible.
    pub fn after(&self, step: &Step, fluents: Kind) -> Result<Option<Facts>, GaveUp> {
        let world = World { step, ..*self };
        let (before, constraints) = match fluents {
            Kind::Fluent => (self.facility_facts, self.model.constraints.as_slice()),
            _ => (self.recipe_facts, [].as_slice()),
        };
        let allowed = |member: &Ground| {
            let mut bindings = self.arguments(member);
            self.model.symbols[member.symbol].preconditions.iter().all(|pre| world.holds(pre, &mut bindings))
        };
        if !step.iter().all(allowed) || !constraints.iter().all(|it| world.holds(it, &mut Vec::new())) {
            return Ok(None);
        }
        let facts = world.progress(before, fluents);
        if objects_in(&facts).any(|object| object.number >= FIRST_STRANGER) {
            return Err(GaveUp::InfinitelyManyFacts);
        }
        Ok(Some(facts))
    }

    fn progress(&self, before: &Facts, fluents: Kind) -> Facts {
        let (mut added, mut deleted) = (Facts::new(), Facts::new());
        for member in self.step {
            for effect in &self.model.symbols[member.symbol].effects {
                let changed = if effect.adds { &mut added } else { &mut deleted };
                self.each(&effect.variables, &mut self.arguments(member), |bindings| {
                    if self.holds(&effect.condition, bindings) {
                        changed.insert(ground(&effect.atom, bindings));
                    }
                });
            }
        }
        for (symbol, fluent) in self.model.symbols.iter().enumerate().filter(|(_, it)| it.kind == fluents) {
            let Some(next) = &fluent.definition else { continue };
            self.each(&fluent.parameters, &mut Vec::new(), |bindings| {
                if self.holds(next, bindings) {
                    added.insert(Ground { symbol, args: bindings.iter().map(|&(_, value)| value).collect() });
                }
            });
        }
        let stays =
            |fact: &&Ground| self.model.symbols[fact.symbol].definition.is_none() && !deleted.contains(fact);
        added.extend(before.iter().filter(stays).cloned());
        added
    }
}
