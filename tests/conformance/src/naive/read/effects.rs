//! The clauses of an action, a task or an event.

use super::{PREDICATES, Reader};
use crate::naive::ast::{Change, Effect, Expression, Formula, Lookup, SymbolId, Variant};
use anyhow::{Context, Result};

impl Reader<'_> {
    pub(super) fn clause(&mut self, symbol: SymbolId) -> Result<()> {
        if self.tokens.eat("pre") {
            let precondition = self.formula()?;
            self.model.symbols[symbol].preconditions.push(precondition);
        } else if self.tokens.eat("cost") {
            self.model.symbols[symbol].cost = self.partial(Self::amount)?;
        } else if self.tokens.eat("duration") {
            self.model.symbols[symbol].duration = self.partial(Self::amount)?;
            self.model.has_durations = true;
        } else if let Some(is_fault) = self.one_of(&[("outcome", false), ("fault", true)]) {
            let (name, mut effects) = (self.tokens.take()?.into(), Vec::new());
            self.tokens.expect("{")?;
            while !self.tokens.eat("}") {
                effects.extend(self.quantified_effects()?);
            }
            self.model.symbols[symbol].variants.push(Variant { name, is_fault, effects });
        } else {
            let effects = self.quantified_effects()?;
            self.model.symbols[symbol].effects.extend(effects);
        }
        Ok(())
    }

    fn quantified_effects(&mut self) -> Result<Vec<Effect>> {
        if !self.tokens.eat("forall") {
            return self.effects();
        }
        let (variables, mut effects) =
            self.binder(|reader| reader.tokens.expect(".").and_then(|()| reader.effects()))?;
        effects.iter_mut().for_each(|effect| effect.variables.extend(&variables));
        Ok(effects)
    }

    fn effects(&mut self) -> Result<Vec<Effect>> {
        let mut effects = if self.tokens.eat("set") {
            vec![on_values(self.with_lookups(Self::set)?)]
        } else {
            let change =
                self.one_of(&[("add", Change::Add), ("del", Change::Delete)]).context("expected a clause")?;
            self.comma_list(|reader| {
                let ((atom, variables), lookups) = reader.with_lookups(|reader| reader.atom(PREDICATES))?;
                let condition = Formula::Constant(true);
                let effect =
                    Effect { change: change.clone(), variables, atom, condition, lookups: Vec::new() };
                Ok(on_values((effect, lookups)))
            })?
        };
        if self.tokens.eat("when") {
            let condition = self.formula()?;
            effects.iter_mut().for_each(|it| it.condition = it.condition.clone().and(condition.clone()));
        }
        Ok(effects)
    }

    fn set(&mut self) -> Result<Effect> {
        let atom = self.entry()?;
        self.tokens.expect("=")?;
        let value = self.partial(Self::sum)?;
        if let Expression::Term(term) = value.expression {
            self.stands_as(term, self.model.symbols[atom.symbol].sorts[atom.args.len()]);
        }
        Ok(Effect {
            change: Change::Set(value),
            variables: Vec::new(),
            atom,
            condition: Formula::Constant(true),
            lookups: Vec::new(),
        })
    }
}

/// A value in an effect's arguments is `forall v. … when f(t, v)`.
fn on_values((effect, lookups): (Effect, Vec<Lookup>)) -> Effect {
    lookups.into_iter().fold(effect, |mut effect, lookup| {
        effect.variables.push(lookup.variable);
        effect.lookups.push(lookup.clone());
        Effect { condition: effect.condition.and(Formula::Holds(lookup.fact)), ..effect }
    })
}
