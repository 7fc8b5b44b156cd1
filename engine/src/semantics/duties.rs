//! When programs may stop, and what must hold whenever it is the recipe's turn: the `ok` of the game.

use super::{Eval, Query, RemainderId, Rules, State};
use crate::meter::Halting;
use crate::model::ir::ResourceId;

/// Why a state in the recipe's turn is not ok.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breach {
    /// The recipe is final, and this resource's program is not.
    CannotStop(ResourceId),
    /// An index into `Rules::duties`.
    Duty(usize),
}

impl Rules {
    /// Final, in a state.
    pub fn is_final(&self, state: &State, remainder: RemainderId) -> Halting<bool> {
        if self.world.least_steps(remainder) > 0 {
            return Ok(false);
        }
        let finality = self.finality(remainder);
        let holds = finality.is(true) || Eval::new(self, state).holds(&finality);
        self.world.meter.check().map(|()| holds)
    }

    pub fn may_hand_back(&self, state: &State) -> Halting<bool> {
        state.pending().map_or(Ok(false), |pending| self.is_final(state, pending))
    }

    /// The first resource whose program is not final.
    pub fn unfinished_resource(&self, state: &State) -> Halting<Option<ResourceId>> {
        for (resource, &remainder) in self.world.remainders(state.facility).iter_enumerated() {
            if !self.is_final(state, remainder)? {
                return Ok(Some(resource));
            }
        }
        Ok(None)
    }

    /// The value of a sentence that may read the turn and whether the programs are final.
    pub fn sentence(&self, state: &State, query: &Query) -> Halting<bool> {
        let holds = self.observer(state)?.holds(query);
        self.world.meter.check().map(|()| holds)
    }

    /// An evaluator that knows whose turn it is, and whether the programs are final.
    pub fn observer(&self, state: &State) -> Halting<Eval<'_>> {
        let mut eval = Eval::new(self, state);
        eval.turn.is_recipes = state.is_recipe_turn();
        eval.turn.recipe_final = self.is_final(state, state.recipe)?;
        eval.turn.facility_final = self.unfinished_resource(state)?.is_none();
        Ok(eval)
    }

    /// What keeps a state in the recipe's turn from being ok, if anything.
    pub fn breach(&self, state: &State) -> Halting<Option<Breach>> {
        let mut broken = None;
        if !self.duties.is_empty() {
            let mut eval =
                if self.duties_read_finality { self.observer(state)? } else { Eval::new(self, state) };
            broken = self.duties.iter().position(|duty| !eval.holds(&duty.kept)).map(Breach::Duty);
        }
        if broken.is_none() && self.is_final(state, state.recipe)? {
            broken = self.unfinished_resource(state)?.map(Breach::CannotStop);
        }
        self.world.meter.check().map(|()| broken)
    }
}
