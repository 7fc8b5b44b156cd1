//! The successor-state axioms: the facts after a step.
//!
//! A fact holds afterwards if some call adds it, or if it held and no call deletes it (Reiter's solution to
//! the frame problem). A fluent with `next` has that formula as its whole axiom. Every condition reads the
//! facts before the step.

use super::{Args, CallId, Eval, FactId, FactSetId, Theory, Value};
use crate::model::ir::{PredId, PredicateKind};
use crate::source::Span;
use crate::{Diagnostic, Severity};
use smallvec::SmallVec;

type Changes = SmallVec<[FactId; 8]>;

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
        let has_effects = |&call| !self.rules.operator(self.world.call_parts(call).0).effects.is_empty();
        self.step.iter().any(has_effects)
            || self.rules.axioms.iter().any(|axiom| self.belongs(axiom.predicate, theory))
    }

    fn belongs(&self, predicate: PredId, theory: Theory) -> bool {
        (self.world.predicate(predicate).kind == PredicateKind::Recipe) == (theory == Theory::Recipe)
    }

    /// Writes the theory's facts after `step`.
    pub fn progress_into(&mut self, theory: Theory, after: &mut Vec<FactId>) {
        let (rules, world) = (self.rules, self.world);
        let before = if theory == Theory::Recipe { self.recipe_facts } else { self.facts };
        after.clear();
        after.reserve(before.len() + 2);
        after.extend_from_slice(before);
        world.meter.tick(2 + before.len() as u64 / 8);
        let (mut added, mut deleted) = self.changes_by(&self.step.clone());
        for axiom in rules.axioms.iter() {
            if self.belongs(axiom.predicate, theory) {
                after.retain(|&fact| world.fact_parts(fact).0 != axiom.predicate);
                let args: Args = axiom.params.iter().map(|&param| Value::variable(param)).collect();
                self.collect(&axiom.holds, axiom.predicate, &args, axiom.span, &mut added);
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

    /// What these calls of the step add, and what they delete.
    pub fn changes_by(&mut self, calls: &[CallId]) -> (Changes, Changes) {
        let (rules, world) = (self.rules, self.world);
        let (mut added, mut deleted) = (Changes::new(), Changes::new());
        for &call in calls {
            let (op, args) = world.call_parts(call);
            self.with(&world.operator(op).params, args, |eval| {
                for effect in &rules.operator(op).effects {
                    let changes = if effect.add { &mut added } else { &mut deleted };
                    if !effect.variables.is_empty() {
                        eval.collect(&effect.condition, effect.predicate, &effect.args, effect.span, changes);
                    } else if eval.holds(&effect.condition) {
                        changes.push(
                            world.fact(effect.predicate, effect.args.iter().map(|&arg| eval.value(arg))),
                        );
                    }
                }
            });
        }
        (added, deleted)
    }

    fn collect(
        &mut self,
        condition: &super::Query,
        predicate: PredId,
        args: &[Value],
        span: Span,
        facts: &mut Changes,
    ) {
        let world = self.world;
        let in_use = self.chosen.len();
        self.solve(condition, &mut |eval| {
            eval.complete(args, &mut |eval| {
                let values = eval.values(args);
                // What holds of an object that nothing mentions holds of infinitely many.
                if values.iter().any(|value| eval.chosen[in_use..].contains(value)) {
                    let name = &world.predicate(predicate).name;
                    let message = format!("this would make infinitely many `{name}` facts true in one step");
                    let fault = Diagnostic::new(Severity::Error, message, world.model.sources.locate(span));
                    let hint =
                        "tie each variable of an open sort to a fact that holds, or to the step's arguments";
                    world.meter.report_fault(fault.with_hint(hint));
                }
                facts.push(world.fact(predicate, values.into_iter()));
                world.meter.tick(2)
            })
        });
    }
}
