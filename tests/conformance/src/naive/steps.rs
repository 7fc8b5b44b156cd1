//! "Action theories", "Values" and "Independent steps": which steps are possible, and what they change.

use super::GaveUp;
use super::ast::{Change, Facts, Ground, Kind, Object, Partial, Step, Value, objects_in};
use super::theory::{Bindings, FIRST_STRANGER, World, ground, is_stranger};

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
fn with_strangers_in_order(entry: &Ground) -> Ground {
    let renumber = |&value: &Value| match value {
        Value::Unnamed(object) if is_stranger(value) => {
            let first = entry.args.iter().take_while(|&&earlier| earlier != value).count();
            Value::Unnamed(Object { number: FIRST_STRANGER + first as u32, ..object })
        }
        _ => value,
    };
    Ground { symbol: entry.symbol, args: entry.args.iter().map(renumber).collect() }
}

impl World<'_> {
    /// The facts of one theory after a step, or `None` if the step is not possible.
    pub fn after(&self, step: &Step, fluents: Kind) -> Result<Option<Facts>, GaveUp> {
        let world = World { step, ..*self };
        let (before, constraints) = match fluents {
            Kind::Fluent => (self.facility_facts, self.model.constraints.as_slice()),
            _ => (self.recipe_facts, [].as_slice()),
        };
        if !step.iter().all(|member| world.allows(member) && world.has_amounts(member))
            || !constraints.iter().all(|it| world.holds(it, &mut Vec::new()))
        {
            return Ok(None);
        }
        let Some(effects) = step.iter().map(|member| world.effects(member)).collect::<Option<Vec<_>>>()
        else {
            return Ok(None);
        };
        let clash = |a: usize| effects[..a].iter().any(|b| !b.touched.is_disjoint(&effects[a].touched));
        if (0..step.len()).any(clash)
            || (fluents == Kind::Fluent && self.model.independent_steps && !world.is_independent(&effects))
        {
            return Ok(None);
        }
        let facts = world.with_axioms(world.applied(before, &effects.iter().collect::<Vec<_>>()), fluents);
        if objects_in(&facts).any(|object| object.number >= FIRST_STRANGER) {
            return Err(GaveUp::InfinitelyManyFacts);
        }
        Ok(Some(facts))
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
    fn effects(&self, member: &Ground) -> Option<Effects> {
        let (mut all, mut possible) = (Effects::default(), true);
        for effect in &self.model.symbols[member.symbol].effects {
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
