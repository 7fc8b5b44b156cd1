//! The unnamed objects that a state's programs hold, which their places there help to tell apart.

use super::canonical::mix;
use crate::semantics::{Args, Remainder, RemainderId, State, Value, World};

/// How to treat twins: neighbouring `||` branches that differ only in their unnamed objects.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Twins {
    Interchangeable,
    InOrder,
}

#[derive(Default)]
pub struct Holdings {
    /// The objects whose place in a program tells them apart, from left to right.
    pub in_order: Vec<Value>,
    /// For each interchangeable twin, a label that it shares with its like, and its objects.
    pub twins: Vec<(u64, Args)>,
}

impl Holdings {
    pub fn of(world: &World, state: &State, twins: Twins) -> Self {
        let mut holdings = Self::default();
        holdings.add(world, state.recipe, twins);
        if !world.objects_in_facility(state.facility).is_empty() {
            world.remainders(state.facility).iter().for_each(|&program| holdings.add(world, program, twins));
        }
        if let Some(pending) = state.pending() {
            holdings.add(world, pending, twins);
        }
        holdings
    }

    fn add(&mut self, world: &World, program: RemainderId, twins: Twins) {
        match world.remainder(program) {
            _ if world.objects_in_remainder(program).is_empty() => {}
            Remainder::Interleave(parts) | Remainder::Dispatch(parts) if twins == Twins::Interchangeable => {
                for alike in parts.chunk_by(|&one, &other| world.outline(one) == world.outline(other)) {
                    let label = mix(u64::MAX, self.twins.len() as u64);
                    match alike {
                        [only] => self.add(world, *only, twins),
                        _ => self.twins.extend(alike.iter().map(|&part| (label, world.held(part)))),
                    }
                }
            }
            Remainder::At(..) => self.in_order.extend(world.held(program)),
            _ => world.parts(program).iter().for_each(|&part| self.add(world, part, twins)),
        }
    }
}
