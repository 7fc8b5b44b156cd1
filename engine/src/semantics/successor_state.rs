//! The successor-state axioms: the facts after a step.
//!
//! A fact holds afterwards if some call adds it, or if it held and no call deletes it (Reiter's solution to
//! the frame problem). A fluent with `next` has that formula as its whole axiom. Every condition reads the
//! facts before the step.

use super::{Args, CallId, Eval, FactId, FactSetId, Query, Theory, Value};
use crate::model::ir::{PredId, PredicateKind};
use crate::source::Span;
use crate::{Diagnostic, Severity};
use smallvec::SmallVec;

type Changes = SmallVec<[FactId; 8]>;

/// What to make of an effect on infinitely many facts.
#[derive(Clone, Copy, PartialEq)]
enum Infinity {
    IsFault,
    /// A few facts stand for them all. The step may yet prove impossible, and then it makes none true.
    IsSampled,
}

impl Eval<'_> {
    /// The set of the theory's facts after `step`, given the id of the set before it.
    pub fn progress(&mut self, theory: Theory, before: FactSetId) -> FactSetId {
        if !self.changes_facts(theory) {
            return before;
        }
        let mut after = Vec::new();
        self.progress_into(theory, &mut after);
        self.world.store.fact_sets.intern(&after, &self.world.meter)
    }

    fn changes_facts(&self, theory: Theory) -> bool {
        let has_effects = |&call| self.rules.operator(self.world.call_parts(call).0).has_effects;
        self.step.iter().any(has_effects)
            || self.rules.axioms.iter().any(|axiom| self.belongs(axiom.predicate, theory))
    }

    fn belongs(&self, predicate: PredId, theory: Theory) -> bool {
        theory != Theory::Plant
            && (self.world.predicate(predicate).kind == PredicateKind::Recipe) == (theory == Theory::Recipe)
    }

    /// Writes the theory's facts after `step`.
    pub fn progress_into(&mut self, theory: Theory, after: &mut Vec<FactId>) {
        let (rules, world) = (self.rules, self.world);
        let before = if theory == Theory::Recipe { self.recipe_facts } else { self.facts };
        after.clear();
        after.reserve(before.len() + 2);
        after.extend_from_slice(before);
        world.meter.tick(2 + before.len() as u64 / 8);
        let (mut added, mut deleted) = self.changes(&self.step.clone(), Infinity::IsFault);
        for axiom in rules.axioms.iter() {
            if self.belongs(axiom.predicate, theory) {
                after.retain(|&fact| world.fact_parts(fact).0 != axiom.predicate);
                let args: Args = axiom.params.iter().map(|&param| Value::variable(param)).collect();
                if self
                    .without_the_failed(|eval| eval.collect(&axiom.holds, axiom.predicate, &args, &mut added))
                {
                    self.report_infinity(axiom.predicate, axiom.span);
                }
            }
        }
        if !deleted.is_empty() {
            deleted.sort_unstable();
            after.retain(|fact| deleted.binary_search(fact).is_err());
        }
        if added.len() > 8 {
            after.extend(added);
            return world.sort_facts(after);
        }
        for fact in added {
            if let Err(at) = world.place_of(after, fact) {
                after.insert(at, fact);
            }
        }
    }

    /// What these calls would add, and what they would delete, if the step were possible.
    pub fn changes_by(&mut self, calls: &[CallId]) -> (Changes, Changes) {
        self.changes(calls, Infinity::IsSampled)
    }

    fn changes(&mut self, calls: &[CallId], infinity: Infinity) -> (Changes, Changes) {
        if !self.world.plant.exists() {
            return self.effects_of(calls, infinity);
        }
        let effective: SmallVec<[_; 8]> = calls.iter().flat_map(|&call| self.effective(call)).collect();
        self.without_the_failed(|eval| eval.effects_of(&effective, infinity))
    }

    fn effects_of(&mut self, calls: &[CallId], infinity: Infinity) -> (Changes, Changes) {
        let (rules, world) = (self.rules, self.world);
        let (mut added, mut deleted) = (Changes::new(), Changes::new());
        for &call in calls {
            let (op, args) = world.call_parts(call);
            self.with(&world.operator(op).params, args, |eval| {
                for effect in &rules.operator(op).effects {
                    let changes = if effect.add { &mut added } else { &mut deleted };
                    if !effect.variables.is_empty() {
                        let is_infinite =
                            eval.collect(&effect.condition, effect.predicate, &effect.args, changes);
                        if is_infinite && infinity == Infinity::IsFault {
                            eval.report_infinity(effect.predicate, effect.span);
                        }
                    } else if eval.holds(&effect.condition) {
                        changes.push(
                            world.fact(effect.predicate, effect.args.iter().map(|&arg| eval.value(arg))),
                        );
                    }
                }
            });
        }
        if !rules.projection.is_exact() {
            added.retain(|fact| rules.projection.keeps(world, *fact));
        }
        (added, deleted)
    }

    /// Adds the facts for which a condition holds. If it returns true they are infinitely many, and a few stand for all.
    fn collect(&mut self, condition: &Query, predicate: PredId, args: &[Value], facts: &mut Changes) -> bool {
        let world = self.world;
        let in_use = self.chosen.len();
        let mut is_infinite = false;
        self.solve(condition, &mut |eval| {
            eval.complete(args, &mut |eval| {
                let values = eval.values(args);
                facts.push(world.fact(predicate, values.iter().copied()));
                // What holds of an object that nothing mentions holds of infinitely many.
                let is_stranger = |value: &Value| eval.chosen[in_use..].contains(value);
                is_infinite |= values.iter().any(is_stranger);
                // A second one shows that a function's entry would have several values.
                if let Some((last, entry)) = values.split_last()
                    && is_stranger(last)
                    && !entry.contains(last)
                {
                    let other = Value::fresh(last.sort(), |object| eval.knows(object));
                    facts.push(world.fact(predicate, entry.iter().copied().chain([other])));
                }
                world.meter.tick(2)
            })
        });
        is_infinite
    }

    fn report_infinity(&self, predicate: PredId, span: Span) {
        let world = self.world;
        let name = &world.predicate(predicate).name;
        let message = format!("this would make infinitely many `{name}` facts true in one step");
        let fault = Diagnostic::new(Severity::Error, message, world.model.sources.locate(span));
        let hint = "tie each variable of an open sort to a fact that holds, or to the step's arguments";
        world.meter.report_fault(fault.with_hint(hint));
    }
}
