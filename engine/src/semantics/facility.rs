//! The available program: what is known about the resources' remaining programs before any state is looked at.

use super::{CallId, FacilityId, Offer, OpSetId, RemainderId, Rules, Value};
use crate::ids::IdVec;
use crate::model::ir::{OpId, ResourceId};
use std::rc::Rc;

/// One resource at one point of its program.
pub struct ResourceProgram {
    pub offers: Rc<[Offer]>,
    /// Whether it can always sit a step out, and stay where it is.
    pub may_rest: bool,
    /// Whether that is all it can do in a step in which it has no action.
    calm: bool,
    /// The operators that it cannot call without some consequence for its own program.
    entangled: Vec<OpId>,
}

pub struct FacilityProgram {
    pub resources: IdVec<ResourceId, Rc<ResourceProgram>>,
    /// The resources that take part in a step even when none of its actions is theirs.
    pub restless: Vec<ResourceId>,
    /// Whether no offer depends on a test.
    pub unguarded: bool,
    entangled: Vec<OpId>,
}

impl Rules {
    pub fn facility_program(&self, facility: FacilityId) -> Rc<FacilityProgram> {
        self.facility_programs.get(facility).unwrap_or_else(|| {
            let world = &*self.world;
            let resources: IdVec<_, _> = world
                .remainders(facility)
                .iter()
                .zip(&world.model.resources)
                .map(|(&remainder, resource)| self.resource_program(remainder, resource.strict))
                .collect();
            world.meter.allocate(120 + 8 * resources.len());
            let mut entangled: Vec<_> =
                resources.iter().flat_map(|program| program.entangled.iter().copied()).collect();
            entangled.sort_unstable();
            entangled.dedup();
            let info = Rc::new(FacilityProgram {
                restless: resources
                    .iter_enumerated()
                    .filter(|(_, program)| !program.calm)
                    .map(|(index, _)| index)
                    .collect(),
                unguarded: resources
                    .iter()
                    .all(|program| program.offers.iter().all(|offer| offer.shape.guards.is_empty())),
                entangled,
                resources,
            });
            if world.meter.check().is_ok() {
                self.facility_programs.set(facility, info.clone());
            }
            info
        })
    }

    fn resource_program(&self, remainder: RemainderId, strict: bool) -> Rc<ResourceProgram> {
        let memo = &self.resource_programs[usize::from(strict)];
        memo.get(remainder).unwrap_or_else(|| {
            let offers = self.offers(remainder);
            let mut waits = offers.iter().filter(|offer| offer.shape.calls.is_empty());
            let may_rest = !strict
                || waits.clone().any(|offer| offer.rest == remainder && offer.shape.guards.is_empty());
            let calm = may_rest && waits.all(|offer| offer.rest == remainder);
            let entangled = (offers.iter())
                .filter(|offer| !may_rest || offer.rest != remainder || offer.shape.calls.len() > 1)
                .flat_map(|offer| offer.shape.calls.iter().map(|call| call.op))
                .collect();
            let program = Rc::new(ResourceProgram { offers, may_rest, calm, entangled });
            if self.world.meter.check().is_ok() {
                memo.set(remainder, program.clone());
            }
            program
        })
    }

    /// The resources whose programs have a call that fits, anywhere. A wildcard fits everything.
    pub fn resources_for(&self, op: OpId, args: &[Value]) -> Vec<ResourceId> {
        let fits = |pattern: &[Value]| {
            pattern
                .iter()
                .zip(args)
                .all(|(&fixed, &arg)| fixed == Value::WILDCARD || arg == Value::WILDCARD || fixed == arg)
        };
        let calls = &self.operator(op).repertoire.calls;
        self.world.meter.tick(calls.len() as u64 / 4);
        let mut resources: Vec<_> =
            calls.iter().filter(|(_, pattern)| fits(pattern)).map(|&(resource, _)| resource).collect();
        resources.dedup();
        resources
    }

    pub fn doers(&self, call: CallId) -> Rc<[ResourceId]> {
        self.doers.get_or(call, || {
            let (op, args) = self.world.call_parts(call);
            let doers = self.resources_for(op, args);
            self.world.meter.allocate(48 + 4 * doers.len());
            doers.into()
        })
    }

    /// Leaves out of an `any` the operators that can be dropped from every step without changing
    /// where it leads: they have no effect, nothing that matters asks for them, and no resource needs them.
    pub fn without_inert(&self, any: OpSetId, required: &[CallId], facility: &FacilityProgram) -> OpSetId {
        if any.is_empty() {
            return any;
        }
        let world = &*self.world;
        let mut needed: IdVec<OpId, _> = vec![false; self.operators.len()].into();
        let required = required.iter().map(|&call| world.call_parts(call).0);
        let allowed = |op: &OpId| world.ops(any).contains(op);
        let mut open: Vec<_> = self
            .influential
            .iter()
            .chain(&facility.entangled)
            .copied()
            .filter(allowed)
            .chain(required)
            .collect();
        while let Some(op) = open.pop() {
            if !std::mem::replace(&mut needed[op], true) {
                open.extend(&self.operator(op).partners);
            }
        }
        world.op_set(world.ops(any).iter().copied().filter(|&op| needed[op]))
    }
}
