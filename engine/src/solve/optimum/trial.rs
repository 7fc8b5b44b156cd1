//! Whether stubborn sets pay. Where most calls are tied to one another, they cost time and leave nothing out.

use crate::arena::{Graph, StateId};
use crate::meter::Halting;
use crate::semantics::{Order, Scope, Which};

/// The trial lasts for this many of the controller's states, and lists one in `SAMPLED` both ways.
const STATES: usize = 512;
const SAMPLED: usize = 16;
const WORK_PER_SAMPLE: u64 = 50_000;

#[derive(Default)]
pub struct Trial {
    states: usize,
    /// The steps of the sampled states, with stubborn sets and without.
    steps: [usize; 2],
}

impl Trial {
    /// Hears of a state that is about to be visited. At the trial's end, the graph may go without stubborn sets.
    pub fn note(&mut self, graph: &mut Graph, id: StateId, scope: Scope) -> Halting<()> {
        let is_new = !graph.node(id).visited && !graph.is_recipe_turn(id);
        if !is_new || scope.order == Order::Kept || self.states == STATES {
            return Ok(());
        }
        self.states += 1;
        let plain = Scope { order: Order::Kept, ..scope };
        if self.states.is_multiple_of(SAMPLED) {
            for (steps, scope) in self.steps.iter_mut().zip([scope, plain]) {
                let which = Which::Steps(Scope { work: Some(WORK_PER_SAMPLE), ..scope });
                *steps += graph.rules.moves(&graph.states.get(id), which)?.len();
            }
        }
        let [with, without] = self.steps;
        if self.states == STATES && 4 * with > 3 * without {
            graph.go_on_within(plain);
        }
        Ok(())
    }
}
