//! What makes a step impossible although each of its preconditions and every constraint holds.

use super::operator::Effect;
use super::{Args, CallId, Eval, FactId, Query, Theory, Value};
use crate::model::ir::PredId;
use smallvec::SmallVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conflict {
    /// A call's cost or duration is negative.
    NegativeAmount(CallId),
    /// A call would give one entry the values of both these facts.
    TwoValues(CallId, FactId, FactId),
    /// Two calls have an effect on one entry of this function.
    SameEntry(CallId, CallId, PredId),
    /// Under `steps independent`, the others' effects make this call's `pre` false.
    Undercut(CallId),
}

/// Two calls of a step that both need a fact, and both delete it.
#[derive(Clone, Copy)]
pub struct DoubleUse {
    pub calls: [CallId; 2],
    pub fact: FactId,
}

impl Eval<'_> {
    /// The step's first conflict. Its preconditions must hold.
    pub fn conflict(&mut self, theory: Theory) -> Option<Conflict> {
        if !self.rules.has_conflicts {
            return None;
        }
        let step = self.step.clone();
        let alone = step.iter().find_map(|&call| self.own_conflict(call));
        let pairs = || (0..step.len()).flat_map(|at| step[..at].iter().zip([step[at]].into_iter().cycle()));
        alone.or_else(|| pairs().find_map(|(&one, other)| self.shared_entry(one, other))).or_else(|| {
            let is_bound = theory == Theory::Facility && self.world.model.independent_steps && step.len() > 1;
            is_bound.then(|| self.undercut().map(Conflict::Undercut))?
        })
    }

    fn own_conflict(&mut self, call: CallId) -> Option<Conflict> {
        let world = self.world;
        if world.amounts(call).is_none() {
            return Some(Conflict::NegativeAmount(call));
        }
        if !self.rules.operator(world.call_parts(call).0).may_set_twice {
            return None;
        }
        let mut added = self.changes_by(&[call]).0.into_vec();
        world.sort_facts(&mut added);
        let entry = |fact| {
            let (predicate, args) = world.fact_parts(fact);
            args.split_last()
                .filter(|_| world.predicate(predicate).is_function)
                .map(|(_, entry)| (predicate, entry))
        };
        let twice =
            added.windows(2).find(|pair| entry(pair[0]).is_some() && entry(pair[0]) == entry(pair[1]))?;
        Some(Conflict::TwoValues(call, twice[0], twice[1]))
    }

    fn shared_entry(&mut self, one: CallId, other: CallId) -> Option<Conflict> {
        let (rules, world) = (self.rules, self.world);
        let touches = |call| &rules.operator(world.call_parts(call).0).touches;
        for first in touches(one) {
            for second in touches(other).iter().filter(|second| second.predicate == first.predicate) {
                let meet =
                    |eval: &mut Self, entry: &[Value]| eval.touches(other, second, entry, &mut |_, _| true);
                if self.touches(one, first, &[], &mut { meet }) {
                    return Some(Conflict::SameEntry(one, other, first.predicate));
                }
            }
        }
        None
    }

    /// Visits the entries that a call's `del` covers: all, or if `only` is not empty, that one.
    fn touches(
        &mut self,
        call: CallId,
        effect: &Effect,
        only: &[Value],
        visit: &mut dyn FnMut(&mut Self, &[Value]) -> bool,
    ) -> bool {
        let world = self.world;
        let (op, args) = world.call_parts(call);
        // The other call may be of the same action, whose variables are then in use.
        let mut entries = |eval: &mut Self| {
            eval.unify(&effect.args, only, &mut |eval| {
                eval.solve(&effect.condition, &mut |eval| {
                    eval.complete(&effect.args, &mut |eval| {
                        let entry: Args = eval.values(&effect.args);
                        world.meter.tick(2) || visit(eval, &entry)
                    })
                })
            })
        };
        self.with(&world.operator(op).params, args, |eval| eval.with(&effect.variables, &[], &mut entries))
    }

    /// A member whose `pre` is false after the effects of the others, its partners aside.
    fn undercut(&mut self) -> Option<CallId> {
        let (rules, world, step) = (self.rules, self.world, self.step.clone());
        let operator = |call| rules.operator(world.call_parts(call).0);
        // A projection cannot tell who are partners, and must not be stricter than the game.
        if !rules.projection.is_exact() && step.iter().any(|&call| operator(call).reads_step) {
            return None;
        }
        step.iter().copied().find(|&member| {
            let mut others = step.clone();
            others.retain(|other| {
                *other != member && !self.needs(member, *other) && !self.needs(*other, member)
            });
            let (added, deleted) = self.changes_by(&others);
            let mut after: Vec<_> =
                self.facts.iter().copied().filter(|fact| !deleted.contains(fact)).chain(added).collect();
            world.sort_facts(&mut after);
            world.meter.tick(after.len() as u64 / 2);
            !self.holds_among(&after, member, &operator(member).stated)
        })
    }

    /// Whether a member's `pre` would be false were the other not in the step.
    fn needs(&mut self, member: CallId, other: CallId) -> bool {
        let (op, args) = self.world.call_parts(member);
        let operator = self.rules.operator(op);
        if !operator.reads_step {
            return false;
        }
        let without = self.step.iter().copied().filter(|&call| call != other).collect();
        let step = std::mem::replace(&mut self.step, without);
        let holds = self.with(&self.world.operator(op).params, args, |eval| eval.holds(&operator.stated));
        self.step = step;
        !holds
    }

    /// Whether a query over a call's parameters holds in this step, but among other facility facts.
    fn holds_among(&self, facts: &[FactId], call: CallId, query: &Query) -> bool {
        let (op, args) = self.world.call_parts(call);
        let mut eval = Eval::over(self.rules, facts, self.recipe_facts, self.live);
        (eval.chosen, eval.step) = (self.chosen.clone(), self.step.clone());
        eval.with(&self.world.operator(op).params, args, |eval| eval.holds(query))
    }

    /// A fact that two actions of the step both use up. That is legal, but makes two parts of one.
    pub fn double_use(&mut self) -> Option<DoubleUse> {
        let (rules, world, step) = (self.rules, self.world, self.step.clone());
        let mut deleters = SmallVec::<[(FactId, CallId); 8]>::new();
        for &call in step.iter().filter(|_| step.len() > 1) {
            let (added, deleted) = self.changes_by(&[call]);
            deleters
                .extend(deleted.into_iter().filter(|fact| !added.contains(fact)).map(|fact| (fact, call)));
        }
        let consumes = |fact: FactId, call| {
            let without: Vec<_> = self.facts.iter().copied().filter(|&other| other != fact).collect();
            !self.holds_among(&without, call, &rules.operator(world.call_parts(call).0).stated)
        };
        deleters.iter().enumerate().find_map(|(at, &(fact, call))| {
            let is_rival = |&&(other, rival): &&(FactId, CallId)| {
                other == fact && rival != call && consumes(fact, rival) && consumes(fact, call)
            };
            deleters[..at].iter().find(is_rival).map(|&(_, rival)| DoubleUse { calls: [rival, call], fact })
        })
    }
}
