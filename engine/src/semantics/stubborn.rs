//! The calls that a cheapest reply may as well begin with: a strong stubborn set (Valmari 1991; Alkhazraji
//! and others 2012), worked out on patterns, so that nothing is grounded.
//!
//! It applies where the pending program repeats an `any` until it takes an *exit*: another offer, or the
//! hand-back. Every reply has an exit, so the set begins with those. It is then closed under two rules:
//!
//! - A call that is impossible brings in all that could mend one part of its precondition.
//! - Any other is *active*. It brings in all that could help it, and all that it could hinder or must go with.
//!
//! So the first of a reply's calls that is in the set is active, and can be moved to the front at no cost.
//! If that is the exit, the calls that it overtakes are *put off* until the next `any`, which `Ties` vouches for.

use super::footprint::{Facts, Footprint, Reading, overlap};
use super::ties::Ties;
use super::{
    Args, CallId, Eval, Kind, Offer, OpSetId, Order, Polarity, Query, RemainderId, State, Table, Value,
};
use crate::model::ir::OpId;
use rustc_hash::FxHashSet;

/// A pattern is split by a static table with at most this many rows for it. More would cost more than it saves.
const MOST_ROWS: usize = 8;

/// The active calls, as patterns.
pub(super) struct StubbornSet {
    active: Vec<CallId>,
}

impl StubbornSet {
    pub fn has(&self, eval: &Eval, call: CallId) -> bool {
        let (op, args) = eval.world.call_parts(call);
        let covers = |(own, pattern): (OpId, &[Value])| {
            own == op && pattern.iter().zip(args).all(|(own, arg)| own == arg || *own == Value::WILDCARD)
        };
        self.active.iter().any(|&pattern| covers(eval.world.call_parts(pattern)))
    }

    /// Those of some operators that have an active call.
    pub fn among(&self, eval: &Eval, any: OpSetId) -> OpSetId {
        let ops = self.active.iter().map(|&call| eval.world.call_parts(call).0);
        eval.world.op_set(ops.filter(|op| eval.world.ops(any).contains(op)))
    }
}

struct Closure<'t> {
    ties: &'t Ties,
    /// The operators of the `any`. No others can come before the exit.
    allowed: &'t [OpId],
    set: StubbornSet,
    seen: FxHashSet<CallId>,
    open: Vec<CallId>,
}

fn pattern(args: &[Value]) -> Args {
    args.iter().map(|&arg| if arg.as_variable().is_some() { Value::WILDCARD } else { arg }).collect()
}

impl Eval<'_> {
    /// `None` where every step has to be tried.
    pub(super) fn stubborn_set(
        &mut self,
        state: &State,
        pending: RemainderId,
        order: Order,
    ) -> Option<StubbornSet> {
        let (rules, world) = (self.rules, self.world);
        let offers = rules.offers(pending);
        let (loops, exits): (Vec<&Offer>, _) = offers.iter().partition(|offer| !offer.shape.any.is_empty());
        let &[Offer { shape, .. }] = &loops[..] else { return None };
        if !rules.repeats(pending, shape.any)
            || !rules.allows_further_steps()
            || !world.plant.is_still_from(state)
        {
            return None;
        }
        let mut closure = Closure {
            ties: rules.ties(),
            allowed: world.ops(shape.any),
            set: StubbornSet { active: Vec::new() },
            seen: FxHashSet::default(),
            open: Vec::new(),
        };
        let may_put_off = || order == Order::WithinPlay && rules.may_put_off(state.recipe, shape.any);
        let finality = rules.finality(pending);
        let mut ends_turn = !closure.is_blocked(self, finality.conjuncts());
        for exit in exits {
            if closure.add_offer(self, exit, |_| true) && !rules.repeats(exit.rest, shape.any) {
                rules.offers(exit.rest).is_empty().then_some(())?;
                closure.protect(self, &rules.finality(exit.rest));
                ends_turn = true;
            }
        }
        if ends_turn {
            may_put_off().then_some(())?;
            closure.ties.watched.iter().for_each(|read| closure.add_writers(self, &read.0, read.1));
        }
        closure.add_resources(self, state, ends_turn)?;
        while let Some(call) = closure.open.pop() {
            let (op, args) = world.call_parts(call);
            if !closure.set.has(self, call) {
                closure.add_call(self, op, args);
            }
        }
        Some(closure.set)
    }
}

impl Closure<'_> {
    /// A resource whose program moves on, or tests the facts, ties all its calls together.
    fn add_resources(&mut self, eval: &mut Eval, state: &State, ends_turn: bool) -> Option<()> {
        let (rules, world, allowed) = (eval.rules, eval.world, self.allowed);
        let programs = rules.facility_program(state.facility);
        for (resource, program) in programs.resources.iter_enumerated() {
            let mut rests = vec![world.remainders(state.facility)[resource]];
            if !program.is_plain {
                (!world.model.resources[resource].strict).then_some(())?;
                for offer in program.offers.iter() {
                    // Its tests matter also where the call is an exit's.
                    offer.shape.guards.iter().for_each(|guard| self.protect(eval, guard));
                    self.add_offer(eval, offer, |op| allowed.contains(&op));
                    rests.push(offer.rest);
                }
            }
            // The recipe may end only where the resources may.
            rests.iter().filter(|_| ends_turn).for_each(|&rest| self.protect(eval, &rules.finality(rest)));
        }
        Some(())
    }

    /// Says whether the offer may be possible now.
    fn add_offer(&mut self, eval: &mut Eval, offer: &Offer, counts: impl Fn(OpId) -> bool) -> bool {
        let shape = &offer.shape;
        if shape.guards.iter().any(|guard| self.is_blocked(eval, guard.conjuncts())) {
            return false;
        }
        shape.guards.iter().for_each(|guard| self.add_helpers_of(eval, guard));
        let mut is_active = shape.calls.is_empty();
        for call in shape.calls.iter().filter(|call| counts(call.op)) {
            is_active |= self.add_call(eval, call.op, &pattern(&call.args));
        }
        is_active
    }

    /// Says whether some call that fits is active.
    fn add_call(&mut self, eval: &mut Eval, op: OpId, args: &[Value]) -> bool {
        let (rules, world) = (eval.rules, eval.world);
        let parts = rules.operator(op).necessary.conjuncts();
        eval.with(&world.operator(op).params, args, |eval| self.split(eval, op, parts))
    }

    /// Binds an operator's open parameters by the facts that its precondition asks for.
    fn split(&mut self, eval: &mut Eval, op: OpId, parts: &[Query]) -> bool {
        if eval.world.meter.tick(4) || self.is_blocked(eval, parts) {
            return false;
        }
        let rows = |part: &Query| match &part.kind {
            Kind::Fact { table, predicate, args, polarity } if !eval.is_ground(part) => {
                let rows = eval.candidates(*table, *predicate, args, *polarity).len();
                (*table != Table::Static || rows <= MOST_ROWS).then_some((*table != Table::Static, rows))
            }
            _ => None,
        };
        let Some((_, part)) = parts.iter().filter_map(|part| Some((rows(part)?, part))).min_by_key(|it| it.0)
        else {
            let params = eval.world.operator(op).params.iter();
            let call = eval.world.call(op, params.map(|&param| eval.value(Value::variable(param))));
            self.activate(eval, call);
            return true;
        };
        self.add_helpers_of(eval, part);
        let mut is_active = false;
        eval.solve(part, &mut |eval| {
            is_active |= self.split(eval, op, parts);
            false
        });
        is_active
    }

    fn activate(&mut self, eval: &Eval, call: CallId) {
        if self.set.has(eval, call) {
            return;
        }
        self.set.active.push(call);
        eval.world.meter.tick(4 + self.set.active.len() as u64 / 4);
        eval.rules.footprint(call).reads.iter().for_each(|read| self.add_helpers(eval, read));
        self.ties.hindered_by(eval.rules, call).iter().for_each(|&other| self.note(eval, other));
    }

    /// Whether one of these conjuncts is false. All that could make it true is then brought in.
    fn is_blocked(&mut self, eval: &mut Eval, parts: &[Query]) -> bool {
        let mut failing = None;
        for part in parts {
            let is_static = matches!(part.kind, Kind::Fact { table: Table::Static, .. });
            if (failing.is_none() || is_static) && eval.is_ground(part) && !eval.holds(part) {
                if is_static {
                    return true;
                }
                failing = Some(part);
            }
        }
        failing.inspect(|part| self.add_helpers_of(eval, part)).is_some()
    }

    fn add_helpers_of(&mut self, eval: &Eval, query: &Query) {
        let mut footprint = Footprint::default();
        footprint.read(query, Reading::MustHold, &|variable| eval.value(Value::variable(variable)));
        footprint.reads.iter().for_each(|read| self.add_helpers(eval, read));
    }

    /// Brings in the calls that could give a wanted value to a fact that lacks it now.
    fn add_helpers(&mut self, eval: &Eval, (facts, wanted): &(Facts, bool)) {
        let world = eval.world;
        let candidates = eval.candidates(Table::Facility, facts.predicate, &facts.args, Polarity::Positive);
        world.meter.tick(2 + candidates.len() as u64 / 2);
        let holding = candidates.iter().map(|&fact| world.fact_parts(fact).1);
        let mut holding = holding.filter(|args| overlap(args, &facts.args));
        if !wanted {
            holding.for_each(|args| self.add_writers(eval, &Facts { args: args.into(), ..*facts }, false));
        } else if facts.args.contains(&Value::WILDCARD) || holding.next().is_none() {
            self.add_writers(eval, facts, true);
        }
    }

    /// Leaves outside the set no call that bears on a query.
    fn protect(&mut self, eval: &Eval, query: &Query) {
        let mut footprint = Footprint::default();
        footprint.read(query, Reading::MustStay, &|_| Value::WILDCARD);
        footprint.reads.iter().for_each(|read| self.add_writers(eval, &read.0, read.1));
    }

    fn add_writers(&mut self, eval: &Eval, facts: &Facts, value: bool) {
        let ties = self.ties;
        ties.writers(eval.world, facts, value).for_each(|call| self.note(eval, call));
    }

    fn note(&mut self, eval: &Eval, call: CallId) {
        if self.allowed.contains(&eval.world.call_parts(call).0) && self.seen.insert(call) {
            self.open.push(call);
        }
    }
}
