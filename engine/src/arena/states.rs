//! The stored states: one for all that differ by a renaming.

use super::{canonical_names, symmetries};
use crate::ids::{IdVec, ids};
use crate::meter::{Halt, Halting};
use crate::semantics::{Index, Renaming, RenamingId, Requests, Rules, State, Value, World};

ids! {
    /// A stored state. A search stores its start first.
    pub StateId;
}

/// What a state costs here and in the tables that solvers keep beside it.
const BYTES_PER_STATE: usize = 120;

#[derive(Clone, Default)]
pub struct States {
    list: IdVec<StateId, State>,
    index: Index<StateId>,
}

impl States {
    pub fn len(&self) -> usize {
        self.list.len()
    }

    pub fn get(&self, id: StateId) -> State {
        self.list[id]
    }

    fn find_exact(&self, state: &State) -> Option<StateId> {
        self.index.find(Index::<StateId>::hash(state), |id| self.get(id) == *state)
    }

    /// The stored state that stands for this one, if there is one.
    pub fn find(&self, world: &World, state: &State) -> Option<StateId> {
        self.find_exact(&world.rename(state, &canonical_names(world, state)))
    }

    /// The stored state that stands for this one, and the id of the renaming that leads to it.
    /// `Halt::States` and `Halt::Objects` concern only this call: the search may go on elsewhere.
    pub fn intern(&mut self, world: &World, state: &State) -> Halting<(StateId, RenamingId)> {
        let limits = world.meter.limits();
        let live = world.objects(world.live(state)).len();
        if live > limits.max_objects.min(Value::INDICES as usize / 2) {
            return Err(Halt::Objects);
        }
        world.meter.count_move();
        world.meter.tick(4);
        let (mut stored, mut renaming) = (*state, RenamingId::EMPTY);
        if live > 0 {
            let names = canonical_names(world, state);
            stored = world.rename(state, &names);
            renaming = world.store.renamings.intern(names.pairs(), &world.meter);
        }
        world.meter.check()?;
        if let Some(id) = self.find_exact(&stored) {
            return Ok((id, renaming));
        }
        if self.len() >= limits.max_states.max(1) {
            return Err(Halt::States);
        }
        let id = self.list.push_and_get_key(stored);
        self.index.insert(Index::<StateId>::hash(stored), id);
        world.meter.count_state();
        world.meter.allocate(BYTES_PER_STATE);
        Ok((id, renaming))
    }
}

impl Rules {
    /// The requests that stand for all of a state's. Edges and a strategy's choices are in this order.
    pub fn distinct_requests(&self, state: &State) -> Halting<Requests> {
        self.requests(state, &symmetries(&self.world, state))
    }
}

impl World {
    pub fn renaming(&self, id: RenamingId) -> Renaming {
        self.store.renamings.get(id).iter().copied().collect()
    }
}
