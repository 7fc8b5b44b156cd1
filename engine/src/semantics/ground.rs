//! From an offer with open variables to the ground steps that it stands for in a state.

use super::trans::OfferedCall;
use super::{Args, CallId, Eval, Listed, Offer, Pattern, RemainderId, Renaming, Value};
use crate::model::ir::OpId;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

/// Up to this many ground forms are told apart by a scan, and more by a hash set.
const MOST_SCANNED: usize = 8;

pub type Calls = SmallVec<[CallId; 4]>;

/// An offer with values for all its variables.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Ground {
    /// In the order of the offer's calls, so perhaps with repeats.
    pub calls: Calls,
    pub rest: RemainderId,
    /// The objects in it that were not in use before.
    pub fresh: SmallVec<[Value; 2]>,
}

impl Ground {
    /// The calls as a set.
    pub fn step(&self) -> Calls {
        let mut calls = self.calls.clone();
        calls.sort_unstable();
        calls.dedup();
        calls
    }
}

/// Which calls an offer may make.
#[derive(Clone, Copy)]
pub enum Allowed<'c> {
    /// Any that could be possible.
    All,
    /// These calls, whose preconditions somebody else checks, and any that could be possible of these operators.
    Only(&'c [CallId], &'c [OpId]),
}

impl<'a> Eval<'a> {
    /// Appends the ground forms of an offer, each once, until there are `most`.
    pub fn ground(
        &mut self,
        offer: &Offer,
        allowed: Allowed,
        most: usize,
        found: &mut Vec<Ground>,
    ) -> Listed {
        let (rules, world) = (self.rules, self.world);
        let shape = &*offer.shape;
        let mut variables: Args = shape.calls.iter().flat_map(|call| &call.args).copied().collect();
        self.symmetry.iter_mut().for_each(|symmetry| symmetry.shown.clone_from(&variables));
        variables.extend_from_slice(world.objects(world.objects_in_remainder(offer.rest)));
        variables.retain(|value| value.as_variable().is_some());
        let needs_preconditions = match allowed {
            Allowed::All => true,
            Allowed::Only(_, ops) => shape.calls.iter().any(|call| ops.contains(&call.op)),
        };
        let in_use = self.chosen.len();
        let start = found.len();
        let mut seen = FxHashSet::default();
        let mut record = |eval: &mut Self| {
            let ground = eval.instantiate(offer, &variables, in_use);
            if found.len() - start == MOST_SCANNED && seen.is_empty() {
                seen.extend(found[start..].iter().cloned());
            }
            let is_new =
                if seen.is_empty() { !found[start..].contains(&ground) } else { seen.insert(ground.clone()) };
            if is_new {
                found.push(ground);
            }
            world.meter.tick(4)
                || variables.is_empty()
                || found.len() >= most
                || world.meter.would_exceed(found.len(), 200)
        };
        self.match_offered(&shape.calls, allowed, &mut |eval| {
            let mut finish = |eval: &mut Self| eval.complete(&variables, &mut record);
            if needs_preconditions {
                eval.solve(shape.query(rules), &mut finish)
            } else {
                eval.solve_all(&mut shape.guards.iter().map(|guard| &**guard), &mut finish)
            }
        });
        if found.len() < most { Listed::All } else { Listed::Some }
    }

    fn match_offered(
        &mut self,
        calls: &[OfferedCall],
        allowed: Allowed,
        next: &mut dyn FnMut(&mut Self) -> bool,
    ) -> bool {
        let (Some((call, rest)), Allowed::Only(given, ops)) = (calls.split_first(), allowed) else {
            return next(self);
        };
        if ops.contains(&call.op) {
            return self.match_offered(rest, allowed, next);
        }
        let world = self.world;
        world.meter.tick(1)
            || given.iter().any(|&given| {
                let (op, values) = world.call_parts(given);
                op == call.op
                    && self.unify(&call.args, values, &mut |eval| eval.match_offered(rest, allowed, next))
            })
    }

    fn instantiate(&self, offer: &Offer, variables: &[Value], in_use: usize) -> Ground {
        let mut values = Renaming::default();
        let mut renumbered = Renaming::default();
        let mut fresh = SmallVec::<[Value; 2]>::new();
        for &variable in variables {
            let mut value = self.value(variable);
            // New objects are numbered in the order in which they stand, so that equal steps look equal.
            if self.chosen[in_use..].contains(&value) {
                if renumbered.get(value).is_none() {
                    let taken = |object| {
                        self.live.contains(&object)
                            || self.chosen[..in_use].contains(&object)
                            || fresh.contains(&object)
                    };
                    let number = Value::fresh(value.sort(), taken);
                    renumbered.insert(value, number);
                    fresh.push(number);
                }
                value = renumbered.apply(value);
            }
            values.insert(variable, value);
        }
        let call =
            |call: &OfferedCall| self.world.call(call.op, call.args.iter().map(|&arg| values.apply(arg)));
        Ground {
            calls: offer.shape.calls.iter().map(call).collect(),
            rest: self.world.rename_remainder(offer.rest, &values),
            fresh,
        }
    }

    /// At most `most` calls that fit a pattern and could be possible.
    pub fn instances(&mut self, (op, args): &Pattern, most: usize) -> Vec<CallId> {
        let (rules, world) = (self.rules, self.world);
        let params = &world.operator(*op).params;
        let variables: Args = params.iter().map(|&param| Value::variable(param)).collect();
        let in_use = self.chosen.len();
        self.admit(args.iter().copied());
        let mut calls = Vec::new();
        self.with(params, args, |eval| {
            eval.solve(&rules.operator(*op).necessary, &mut |eval| {
                eval.complete(&variables, &mut |eval| {
                    calls.push(world.call(*op, eval.values(&variables).into_iter()));
                    world.meter.tick(4) || calls.len() >= most
                })
            })
        });
        self.chosen.truncate(in_use);
        calls.sort_unstable();
        calls.dedup();
        calls
    }
}
