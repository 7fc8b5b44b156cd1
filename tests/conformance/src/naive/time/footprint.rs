//! What a step or a request reads, changes and has effects on.

use super::objects::{FIRST_PASSING, with_newcomers};
use super::written::Values;
use crate::naive::ast::{
    Change, Effect, Facts, Formula, Ground, Kind, Object, Objects, Program, Step, Value, Variable,
};
use crate::naive::steps::{Way, with_strangers_in_order};
use crate::naive::terms::substitute;
use crate::naive::theory::{Bindings, World, ground};
use std::rc::Rc;

/// An action or a task `a` among its facts is `does a`.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Footprint {
    pub reads: Facts,
    pub changes: Facts,
    pub effects: Facts,
}

impl Footprint {
    pub fn with_newcomers(&self, newcomers: &Objects) -> Self {
        let widened = |facts: &Facts| facts.iter().flat_map(|fact| with_newcomers(fact, newcomers)).collect();
        Self { reads: widened(&self.reads), changes: self.changes.clone(), effects: widened(&self.effects) }
    }
}

/// The tests that a program passes on one way to its end, each a `Program::Test`.
pub type Ending = Vec<Rc<Program>>;

impl World<'_> {
    /// Under all these ways to turn out, and without the programs' tests.
    pub(super) fn footprint(&self, step: &Step, ways: &[Way], fluents: Kind) -> Footprint {
        let mut all = Footprint { changes: step.iter().cloned().collect(), ..Footprint::default() };
        for member in step {
            for pre in &self.model.symbols[member.symbol].preconditions {
                all.reads.extend(self.read_by(pre, &mut self.arguments(member)));
            }
        }
        for way in ways {
            all.changes.extend(way.facts.symmetric_difference(self.facts_of(fluents)).cloned());
            let done: Step = step.iter().filter(|member| !way.failed.contains(member)).cloned().collect();
            for (member, &variant) in step.iter().zip(&way.variants) {
                for effect in self.model.symbols[member.symbol].effects_by(variant) {
                    self.add_reads(effect, member, &mut all.reads);
                    World { step: &done, ..*self }.add_targets(effect, member, &mut all.effects);
                }
            }
        }
        for (symbol, fluent) in self.model.symbols.iter().enumerate().filter(|(_, it)| it.kind == fluents) {
            let Some(next) = &fluent.definition else { continue };
            all.effects.extend(self.matching(symbol, &[], &Vec::new()));
            if fluents == Kind::RecipeFluent {
                self.each(&fluent.parameters, &mut Vec::new(), |it| all.reads.extend(self.read_by(next, it)));
            }
        }
        all
    }

    fn read_by(&self, formula: &Formula, bindings: &mut Bindings) -> Facts {
        self.written_out(formula, bindings, Values::FilledIn).facts()
    }

    fn add_reads(&self, effect: &Effect, member: &Ground, reads: &mut Facts) {
        let is_quantified = |variable: &Variable| effect.lookups.iter().all(|it| it.variable != *variable);
        let quantified: Vec<_> = effect.variables.iter().copied().filter(is_quantified).collect();
        self.each(&quantified, &mut self.arguments(member), |bindings| {
            let bindings = &mut bindings.clone();
            let missing = effect.lookups.iter().filter(|it| !self.fill_in(it, bindings, reads)).count();
            if missing > 0 {
                return;
            }
            let condition = self.written_out(&effect.condition, bindings, Values::FilledIn);
            reads.extend(condition.facts());
            if let Change::Set(value) = &effect.change
                && !condition.is_false()
            {
                for lookup in &value.lookups {
                    self.fill_in(lookup, bindings, reads);
                }
                reads.extend(self.counted(&value.expression, bindings));
            }
        });
    }

    fn add_targets(&self, effect: &Effect, member: &Ground, targets: &mut Facts) {
        self.each(&effect.variables, &mut self.arguments(member), |bindings| {
            if !self.holds(&effect.condition, bindings) {
                return;
            }
            if let Change::Set(_) = effect.change {
                let entry: Vec<_> = effect.atom.args.iter().copied().map(Some).collect();
                targets.extend(self.matching(effect.atom.symbol, &entry, bindings));
            } else {
                targets.insert(with_strangers_in_order(&ground(&effect.atom, bindings)));
            }
        });
    }

    pub(super) fn read_by_tests(&self, tests: &[Rc<Program>]) -> Facts {
        let formulas = tests
            .iter()
            .filter_map(|it| if let Program::Test(formula) = &**it { Some(formula) } else { None });
        formulas.flat_map(|formula| self.read_by(formula, &mut Vec::new())).collect()
    }

    /// What the tests anywhere in a program speak of.
    pub(super) fn tested_in(&self, program: &Program, bindings: &mut Bindings) -> Facts {
        match program {
            Program::Call(_) | Program::Nop | Program::Any(_) => Facts::new(),
            Program::Test(formula) => self.written_out(formula, bindings, Values::WrittenOut).facts(),
            Program::Sequence(p, q)
            | Program::Choice(p, q)
            | Program::Interleave(p, q)
            | Program::Together(p, q) => &self.tested_in(p, bindings) | &self.tested_in(q, bindings),
            Program::Pick(x, p) | Program::PickNew(x, p) => {
                let mut all = Facts::new();
                self.each(&[*x], bindings, |bindings| all.extend(self.tested_in(p, bindings)));
                all
            }
            Program::Star(p) => self.tested_in(p, bindings),
            Program::Dispatch(branches) => {
                branches.iter().flat_map(|p| self.tested_in(p, bindings)).collect()
            }
        }
    }

    /// Every way in which a program is final.
    pub(super) fn endings(&self, program: &Rc<Program>) -> Vec<Ending> {
        let all_of = |parts: &mut dyn Iterator<Item = &Rc<Program>>| {
            let each: Vec<_> = parts.map(|part| self.endings(part)).collect();
            crate::naive::moves::product(&each).iter().map(|it| it.concat()).collect()
        };
        let all: Vec<Ending> = match &**program {
            Program::Call(_) | Program::Nop | Program::Any(_) => Vec::new(),
            Program::Star(_) | Program::Test(Formula::Constant(true)) => vec![Ending::new()],
            Program::Test(formula) => {
                Vec::from_iter(self.holds(formula, &mut Vec::new()).then(|| vec![program.clone()]))
            }
            Program::Sequence(p, q) | Program::Interleave(p, q) | Program::Together(p, q) => {
                all_of(&mut [p, q].into_iter())
            }
            Program::Dispatch(branches) => all_of(&mut branches.iter()),
            Program::Choice(p, q) => [self.endings(p), self.endings(q)].concat(),
            Program::Pick(x, p) | Program::PickNew(x, p) => {
                let sort = self.model.sort_of(*x);
                let new = Object { sort, number: FIRST_PASSING + self.pool.len() as u32 };
                let pool =
                    self.pool.iter().copied().chain(self.model.sorts[sort].open.then_some(new)).collect();
                let world = World { pool: &pool, ..*self };
                let may_take =
                    |value: &Value| matches!(**program, Program::Pick(..)) || *value == Value::Unnamed(new);
                world
                    .values(*x)
                    .filter(may_take)
                    .flat_map(|it| world.endings(&substitute(p, *x, it)))
                    .collect()
            }
        };
        indexmap::IndexSet::<_>::from_iter(all).into_iter().collect()
    }
}
