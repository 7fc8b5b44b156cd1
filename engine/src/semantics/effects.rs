//! Whether a step is possible, and the facts after it.

use super::{Args, Eval, FactId, Id, Value};
use crate::model::ir::{PredId, PredicateKind};
use crate::source::Span;
use crate::{Diagnostic, Severity};
use smallvec::SmallVec;

type Changes = SmallVec<[FactId; 8]>;

impl Eval<'_> {
    /// Whether every precondition of `step` holds, and for actions every constraint.
    pub fn is_possible(&mut self, tasks: bool) -> bool {
        self.meets_preconditions(false) && (tasks || self.meets_constraints())
    }

    /// `is_possible` for a step whose calls have each passed their hopeful precondition.
    pub fn fits_together(&mut self, tasks: bool) -> bool {
        self.meets_preconditions(true) && (tasks || self.meets_constraints())
    }

    fn meets_preconditions(&mut self, only_about_the_step: bool) -> bool {
        let (rules, world) = (self.rules, self.world);
        (0..self.step.len()).all(|at| {
            let (op, args) = world.call_parts(self.step[at]);
            let operator = rules.operator(op);
            (only_about_the_step && !operator.reads_step)
                || self.with(&world.operator(op).params, args, |eval| eval.holds(&operator.precondition))
        })
    }

    fn meets_constraints(&mut self) -> bool {
        self.rules.constraints.iter().all(|constraint| self.holds(constraint))
    }

    /// The set of the theory's facts after `step`, given the id of the set before it.
    pub fn progress(&mut self, tasks: bool, before: Id) -> Id {
        if !self.changes_facts(tasks) {
            return before;
        }
        let mut after = Vec::new();
        self.progress_into(tasks, &mut after);
        self.world.store.fact_sets.intern(&after, &self.world.meter)
    }

    fn changes_facts(&self, tasks: bool) -> bool {
        let has_effects = |&call| !self.rules.operator(self.world.call_parts(call).0).effects.is_empty();
        self.step.iter().any(has_effects)
            || self.rules.axioms.iter().any(|axiom| self.belongs(axiom.predicate, tasks))
    }

    fn belongs(&self, predicate: PredId, tasks: bool) -> bool {
        (self.world.predicate(predicate).kind == PredicateKind::Recipe) == tasks
    }

    /// Writes the theory's facts after `step`.
    pub fn progress_into(&mut self, tasks: bool, after: &mut Vec<FactId>) {
        let (rules, world) = (self.rules, self.world);
        let before = if tasks { self.recipe_facts } else { self.facts };
        after.clear();
        after.reserve(before.len() + 2);
        after.extend_from_slice(before);
        world.meter.tick(2 + before.len() as u64 / 8);
        let (mut added, mut deleted) = self.changes();
        for axiom in rules.axioms.iter() {
            if self.belongs(axiom.predicate, tasks) {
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

    /// What the calls of `step` add, and what they delete.
    pub fn changes(&mut self) -> (Changes, Changes) {
        let (rules, world) = (self.rules, self.world);
        let (mut added, mut deleted) = (Changes::new(), Changes::new());
        for at in 0..self.step.len() {
            let (op, args) = world.call_parts(self.step[at]);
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
