//! What holds in a state, and what an expression comes to.

use super::ast::{
    Atom, Expression, Facts, Formula, Ground, Kind, Lookup, Model, Object, Objects, Operator, Partial,
    Program, Term, UNIT, Value, Variable,
};
use std::rc::Rc;

/// Objects from this number on are in no state or step: only quantifiers meet them.
pub const FIRST_STRANGER: u32 = 1 << 30;

pub type Bindings = Vec<(Variable, Value)>;

/// What a first-order formula is read against.
#[derive(Clone, Copy)]
pub struct World<'a> {
    pub model: &'a Model,
    pub recipe_facts: &'a Facts,
    pub facility_facts: &'a Facts,
    /// The objects that `pick new` may not take.
    pub live: &'a Objects,
    /// Holds every unnamed object of the state, the step and the formula.
    pub pool: &'a Objects,
    pub step: &'a [Ground],
    pub recipe_turn: bool,
    pub recipe: &'a Program,
    pub resources: &'a [Rc<Program>],
}

pub fn ground(atom: &Atom, bindings: &Bindings) -> Ground {
    Ground { symbol: atom.symbol, args: atom.args.iter().map(|&term| value(term, bindings)).collect() }
}

pub fn value(term: Term, bindings: &Bindings) -> Value {
    match term {
        Term::Value(value) => value,
        Term::Variable(variable) => {
            bindings.iter().rfind(|(bound, _)| *bound == variable).expect("every variable has a binder").1
        }
    }
}

pub fn is_stranger(value: Value) -> bool {
    matches!(value, Value::Unnamed(object) if object.number >= FIRST_STRANGER)
}

/// An object that is in no state or step, and that no variable has.
pub fn new_stranger(model: &Model, variable: Variable, bindings: &Bindings) -> Value {
    let met = bindings.iter().filter(|(_, value)| is_stranger(*value)).count() as u32;
    Value::Unnamed(Object { sort: model.sort_of(variable), number: FIRST_STRANGER + met })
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

    pub fn each(
        &self,
        variables: &[Variable],
        bindings: &mut Bindings,
        mut visit: impl FnMut(&mut Bindings),
    ) {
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
                self.evaluate(left, bindings).cmp(&self.evaluate(right, bindings)) == *ordering
            }
            Formula::Not(inner) => !self.holds(inner, bindings),
            Formula::And(left, right) => self.holds(left, bindings) && self.holds(right, bindings),
            Formula::Iff(left, right) => self.holds(left, bindings) == self.holds(right, bindings),
            Formula::Exists(variable, body) => {
                self.some(&[*variable], bindings, &mut |bindings| self.holds(body, bindings))
            }
            Formula::RecipeTurn => self.recipe_turn,
            Formula::RecipeFinal => self.is_final(self.recipe, &mut Vec::new()),
            Formula::FacilityFinal => self.resources.iter().all(|it| self.is_final(it, &mut Vec::new())),
            Formula::Diamond(_) | Formula::Fixpoint { .. } | Formula::Recurse(_) => {
                panic!("{formula:?} is not first-order")
            }
        }
    }

    pub fn facts_of(&self, kind: Kind) -> &Facts {
        match kind {
            Kind::Static => &self.model.initially,
            Kind::Fluent => self.facility_facts,
            Kind::RecipeFluent => self.recipe_facts,
            Kind::Observed | Kind::Action | Kind::Task | Kind::Event => {
                panic!("no state has facts of the kind {kind:?}")
            }
        }
    }

    fn is_true(&self, fact: &Ground) -> bool {
        let symbol = &self.model.symbols[fact.symbol];
        if symbol.kind != Kind::Observed {
            return self.facts_of(symbol.kind).contains(fact);
        }
        let rule = symbol.definition.as_ref().expect("an observed fluent that is read has a rule");
        self.holds(rule, &mut self.arguments(fact))
    }

    pub fn arguments(&self, call: &Ground) -> Bindings {
        self.model.symbols[call.symbol].parameters.iter().copied().zip(call.args.iter().copied()).collect()
    }

    fn evaluate(&self, expression: &Expression, bindings: &Bindings) -> Value {
        let number = |operand| match self.evaluate(operand, bindings) {
            Value::Number(number) => number,
            other => panic!("{other:?} stands in a sum"),
        };
        Value::Number(match expression {
            Expression::Term(term) => return value(*term, bindings),
            Expression::Count(symbol, pattern) => {
                let fits =
                    |(term, arg): (&Option<Term>, &Value)| term.is_none_or(|it| value(it, bindings) == *arg);
                let matches =
                    |fact: &&Ground| fact.symbol == *symbol && pattern.iter().zip(&fact.args).all(fits);
                self.facts_of(self.model.symbols[*symbol].kind).iter().filter(matches).count() as i64 * UNIT
            }
            Expression::Arithmetic(left, Operator::Plus, right) => number(left) + number(right),
            Expression::Arithmetic(left, Operator::Minus, right) => number(left) - number(right),
            Expression::Arithmetic(left, Operator::Times, right) => {
                let product = number(left) * number(right);
                assert!(product % UNIT == 0, "the naive solver reckons with three decimals");
                product / UNIT
            }
        })
    }

    pub fn look_up(&self, lookup: &Lookup, bindings: &Bindings) -> Option<Value> {
        self.values(lookup.variable).find(|&value| {
            self.is_true(&ground(&lookup.fact, &[&bindings[..], &[(lookup.variable, value)]].concat()))
        })
    }

    pub fn value_of(&self, partial: &Partial, bindings: &Bindings) -> Option<Value> {
        let mut bindings = bindings.clone();
        for lookup in &partial.lookups {
            bindings.push((lookup.variable, self.look_up(lookup, &bindings)?));
        }
        Some(self.evaluate(&partial.expression, &bindings))
    }
}
