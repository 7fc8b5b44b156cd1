//! What is known about the resources' remaining programs before any state is looked at.

use super::{CallId, Id, Offer, Rules, TermId, Value};
use crate::model::ir::OpId;
use std::rc::Rc;

/// One resource at one point of its program.
pub struct Member {
    pub offers: Rc<[Offer]>,
    /// Whether it can always sit a step out, and stay where it is.
    pub may_rest: bool,
    /// Whether that is all it can do in a step in which it has no action.
    calm: bool,
    /// The operators that it cannot call without some consequence for its own program.
    entangled: Vec<OpId>,
}

pub struct TeamInfo {
    pub members: Vec<Rc<Member>>,
    /// The resources that take part in a step even when none of its actions is theirs.
    pub restless: Vec<u32>,
    /// Whether no offer depends on a test.
    pub unguarded: bool,
    entangled: Vec<OpId>,
}

impl Rules {
    pub fn team_info(&self, team: Id) -> Rc<TeamInfo> {
        self.teams.get(team).unwrap_or_else(|| {
            let world = &*self.world;
            let members: Vec<_> = world
                .team(team)
                .iter()
                .zip(&world.model.resources)
                .map(|(&term, resource)| self.member(term, resource.strict))
                .collect();
            world.meter.allocate(120 + 8 * members.len());
            let mut entangled: Vec<_> =
                members.iter().flat_map(|member| member.entangled.iter().copied()).collect();
            entangled.sort_unstable();
            entangled.dedup();
            let info = Rc::new(TeamInfo {
                restless: (0..)
                    .zip(&members)
                    .filter(|(_, member)| !member.calm)
                    .map(|(index, _)| index)
                    .collect(),
                unguarded: members
                    .iter()
                    .all(|member| member.offers.iter().all(|offer| offer.shape.guards.is_empty())),
                entangled,
                members,
            });
            if world.meter.check().is_ok() {
                self.teams.set(team, info.clone());
            }
            info
        })
    }

    fn member(&self, term: TermId, strict: bool) -> Rc<Member> {
        let memo = &self.members[usize::from(strict)];
        memo.get(term).unwrap_or_else(|| {
            let offers = self.offers(term);
            let mut waits = offers.iter().filter(|offer| offer.shape.calls.is_empty());
            let may_rest =
                !strict || waits.clone().any(|offer| offer.rest == term && offer.shape.guards.is_empty());
            let calm = may_rest && waits.all(|offer| offer.rest == term);
            let entangled = (offers.iter())
                .filter(|offer| !may_rest || offer.rest != term || offer.shape.calls.len() > 1)
                .flat_map(|offer| offer.shape.calls.iter().map(|call| call.op))
                .collect();
            let member = Rc::new(Member { offers, may_rest, calm, entangled });
            if self.world.meter.check().is_ok() {
                memo.set(term, member.clone());
            }
            member
        })
    }

    /// The resources whose programs have a call that fits, anywhere. `UNBOUND` fits everything.
    pub fn resources_for(&self, op: OpId, args: &[Value]) -> Vec<u32> {
        let fits = |pattern: &[Value]| {
            pattern
                .iter()
                .zip(args)
                .all(|(&fixed, &arg)| fixed == Value::UNBOUND || arg == Value::UNBOUND || fixed == arg)
        };
        let calls = &self.operator(op).repertoire.calls;
        self.world.meter.tick(calls.len() as u64 / 4);
        let mut resources: Vec<_> =
            calls.iter().filter(|(_, pattern)| fits(pattern)).map(|&(resource, _)| resource).collect();
        resources.dedup();
        resources
    }

    pub fn doers(&self, call: CallId) -> Rc<[u32]> {
        self.doers.get_or(call, || {
            let (op, args) = self.world.call_parts(call);
            let doers = self.resources_for(op, args);
            self.world.meter.allocate(48 + 4 * doers.len());
            doers.into()
        })
    }

    /// Leaves out of an `any` the operators that can be dropped from every step without changing
    /// where it leads: they have no effect, nothing that matters asks for them, and no resource needs them.
    pub fn without_inert(&self, any: Id, required: &[CallId], team: &TeamInfo) -> Id {
        if any == 0 {
            return any;
        }
        let world = &*self.world;
        let mut needed = vec![false; self.operators.len()];
        let required = required.iter().map(|&call| world.call_parts(call).0);
        let allowed = |op: &OpId| world.ops(any).contains(op);
        let mut open: Vec<_> =
            self.influential.iter().chain(&team.entangled).copied().filter(allowed).chain(required).collect();
        while let Some(op) = open.pop() {
            if !std::mem::replace(&mut needed[op as usize], true) {
                open.extend(&self.operator(op).partners);
            }
        }
        world.op_set(world.ops(any).iter().copied().filter(|&op| needed[op as usize]))
    }
}
