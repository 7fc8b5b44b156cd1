//! "Action theories", "Values", "Independent steps" and "Faults": which steps are possible, and what they change.

use super::GaveUp;
use super::ast::{Change, Facts, Ground, Kind, Object, Partial, Step, Value, objects_in};
use super::theory::{Bindings, FIRST_STRANGER, World, ground, is_stranger};
use smallvec::SmallVec;
use std::rc::Rc;

/// One way in which a step may turn out.
pub struct Way {
    /// For each member, its outcome or fault.
    pub variants: Variants,
    pub failed: Step,
    /// Those of the step's theory.
    pub facts: Rc<Facts>,
}

pub type Variants = SmallVec<[Option<usize>; 3]>;

/// What one member of a step does. An *entry* is a function's fact without its last argument.
#[derive(Default)]
struct Effects {
    added: Facts,
    deleted: Facts,
    /// The entries whose old value a `set` replaces.
    replaced: Facts,
    /// The entries on which it has an effect.
    touched: Facts,
}

fn entry_of(fact: &Ground) -> Ground {
    Ground { symbol: fact.symbol, args: fact.args[..fact.args.len() - 1].into() }
}

/// Strangers stand for all objects beyond the pool, so only which of them are equal may tell entries apart.
pub fn with_strangers_in_order(entry: &Ground) -> Ground {
    let renumber = |&value: &Value| match value {
        Value::Unnamed(object) if is_stranger(value) => {
            let first = entry.args.iter().take_while(|&&earlier| earlier != value).count();
            Value::Unnamed(Object { number: FIRST_STRANGER + first as u32, ..object })
        }
        _ => value,
    };
    Ground { symbol: entry.symbol, args: entry.args.iter().map(renumber).collect() }
}

fn ensure_finite(facts: &Facts) -> Result<(), GaveUp> {
    let is_finite = objects_in(facts).all(|object| object.number < FIRST_STRANGER);
    is_finite.then_some(()).ok_or(GaveUp::InfinitelyManyFacts)
}

impl World<'_> {
    /// Every way that a step may turn out, the first without a fault, or `None` if the step is not possible.
    pub fn after(&self, step: &Step, fluents: Kind, faults_left: usize) -> Result<Option<Vec<Way>>, GaveUp> {
        let world = World { step, ..*self };
        if !step.iter().all(|member| world.allows(member) && world.has_amounts(member))
            || (fluents == Kind::Fluent && !world.meets_constraints())
        {
            return Ok(None);
        }
        let ways = world.variants(faults_left).into_iter().map(|variants| world.way(variants, fluents));
        let Some(ways) = ways.collect::<Option<Vec<_>>>() else { return Ok(None) };
        ways.iter().try_for_each(|way| ensure_finite(&way.facts))?;
        Ok(Some(ways))
    }

    /// The facility's facts after an event, or `None` if it cannot happen.
    pub fn after_event(&self, event: &Ground) -> Result<Option<Facts>, GaveUp> {
        let Some(effects) = self.allows(event).then(|| self.effects(event, None)).flatten() else {
            return Ok(None);
        };
        let facts = self.applied(self.facility_facts, &[&effects]);
        ensure_finite(&facts).map(|()| Some(facts))
    }

    pub fn meets_constraints(&self) -> bool {
        self.model.constraints.iter().all(|it| self.holds(it, &mut Vec::new()))
    }

    /// Every choice of outcomes and of at most so many faults.
    fn variants(&self, faults_left: usize) -> Vec<Variants> {
        let mut all = vec![Variants::new()];
        for member in self.step {
            let symbol = &self.model.symbols[member.symbol];
            let (faults, mut own): (Vec<_>, Vec<_>) =
                (0..symbol.variants.len()).map(Some).partition(|&variant| symbol.fails_by(variant));
            if own.is_empty() {
                own.push(None);
            }
            own.extend(faults);
            let longer = |so_far: &Variants, variant| so_far.iter().copied().chain([variant]).collect();
            all = all.iter().flat_map(|it| own.iter().map(move |&variant| longer(it, variant))).collect();
        }
        all.retain(|variants| self.failed(variants).len() <= faults_left);
        all
    }

    fn failed(&self, variants: &Variants) -> Step {
        let members = self.step.iter().zip(variants);
        let failed =
            members.filter(|(member, variant)| self.model.symbols[member.symbol].fails_by(**variant));
        failed.map(|(member, _)| member.clone()).collect()
    }

    fn way(&self, variants: Variants, fluents: Kind) -> Option<Way> {
        let failed = self.failed(&variants);
        let done: Step = self.step.iter().filter(|member| !failed.contains(member)).cloned().collect();
        let world = World { step: &done, ..*self };
        let effects =
            self.step.iter().zip(&variants).map(|(member, &variant)| world.effects(member, variant));
        let effects = effects.collect::<Option<Vec<_>>>()?;
        let clash = |a: usize| effects[..a].iter().any(|b| !b.touched.is_disjoint(&effects[a].touched));
        if (0..effects.len()).any(clash)
            || (fluents == Kind::Fluent && self.model.independent_steps && !self.is_independent(&effects))
        {
            return None;
        }
        let facts = world.applied(self.facts_of(fluents), &effects.iter().collect::<Vec<_>>());
        Some(Way { variants, failed, facts: Rc::new(world.with_axioms(facts, fluents)) })
    }

    fn allows(&self, member: &Ground) -> bool {
        let mut bindings = self.arguments(member);
        self.model.symbols[member.symbol].preconditions.iter().all(|pre| self.holds(pre, &mut bindings))
    }

    fn has_amounts(&self, member: &Ground) -> bool {
        let symbol = &self.model.symbols[member.symbol];
        [&symbol.cost, &symbol.duration].iter().all(|amount| self.amount(amount, member).is_some())
    }

    /// An action's cost or duration, unless that has no value or is negative.
    pub fn amount(&self, amount: &Partial, action: &Ground) -> Option<i64> {
        match self.value_of(amount, &self.arguments(action))? {
            Value::Number(number) => (number >= 0).then_some(number),
            other => panic!("{other:?} is no amount"),
        }
    }

    /// `None` if a `set` has no value in its sort, or gives an entry two.
    fn effects(&self, member: &Ground, variant: Option<usize>) -> Option<Effects> {
        let (mut all, mut possible) = (Effects::default(), true);
        for effect in self.model.symbols[member.symbol].effects_by(variant) {
            self.each(&effect.variables, &mut self.arguments(member), |bindings| {
                if !self.holds(&effect.condition, bindings) {
                    return;
                }
                let target = ground(&effect.atom, bindings);
                match &effect.change {
                    Change::Add => drop(all.added.insert(target)),
                    Change::Delete => {
                        if self.model.symbols[target.symbol].is_function {
                            all.touched.insert(with_strangers_in_order(&entry_of(&target)));
                        }
                        all.deleted.insert(target);
                    }
                    Change::Set(value) => {
                        possible &= self.set(target, value, bindings, &mut all).is_some();
                    }
                }
            });
        }
        possible.then_some(all)
    }

    fn set(&self, entry: Ground, value: &Partial, bindings: &Bindings, effects: &mut Effects) -> Option<()> {
        let value = self.value_of(value, bindings)?;
        let sort = &self.model.sorts[self.model.symbols[entry.symbol].sorts[entry.args.len()]];
        let in_sort = matches!(value, Value::Unnamed(_)) || sort.members.contains(&value);
        // If one stranger would do as the value, so would any other.
        let is_one_of_many = is_stranger(value) && !entry.args.contains(&value);
        let mut fact = entry.clone();
        fact.args.push(value);
        let is_second = effects.replaced.contains(&entry) && !effects.added.contains(&fact);
        effects.added.insert(fact);
        effects.touched.insert(with_strangers_in_order(&entry));
        effects.replaced.insert(entry);
        (in_sort && !is_one_of_many && !is_second).then_some(())
    }

    /// The facts after these members' effects, with `next` left aside.
    fn applied(&self, before: &Facts, effects: &[&Effects]) -> Facts {
        let removes = |member: &Effects, fact: &Ground| {
            member.deleted.contains(fact)
                || (self.model.symbols[fact.symbol].is_function && member.replaced.contains(&entry_of(fact)))
        };
        let kept = before.iter().filter(|fact| !effects.iter().any(|member| removes(member, fact)));
        kept.chain(effects.iter().flat_map(|member| &member.added)).cloned().collect()
    }

    /// Puts in what each `next` says.
    fn with_axioms(&self, mut facts: Facts, fluents: Kind) -> Facts {
        for (symbol, fluent) in self.model.symbols.iter().enumerate().filter(|(_, it)| it.kind == fluents) {
            let Some(next) = &fluent.definition else { continue };
            facts.retain(|fact| fact.symbol != symbol);
            self.each(&fluent.parameters, &mut Vec::new(), |bindings| {
                if self.holds(next, bindings) {
                    facts.insert(Ground { symbol, args: bindings.iter().map(|&(_, value)| value).collect() });
                }
            });
        }
        facts
    }

    /// `effects` has those of each member of the step, in its order.
    fn is_independent(&self, effects: &[Effects]) -> bool {
        let needs = |member: &Ground, other: &Ground| {
            let without: Step = self.step.iter().filter(|it| *it != other).cloned().collect();
            !World { step: &without, ..*self }.allows(member)
        };
        self.step.iter().all(|member| {
            let is_rival = |other: &Ground| other != member && !needs(member, other) && !needs(other, member);
            let rivals = self.step.iter().zip(effects).filter(|(other, _)| is_rival(other));
            let facts = self.applied(self.facility_facts, &rivals.map(|(_, its)| its).collect::<Vec<_>>());
            World { facility_facts: &facts, ..*self }.allows(member)
        })
    }
}
