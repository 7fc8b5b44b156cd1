//! The least worst case, and a controller that has it.
//!
//! With the unexplored rest lost, the priced game's value is that of a real controller, so it bounds the
//! optimum from above. With the rest won for free, it bounds it from below. The arena grows until they meet.

use super::Unexplored;
use super::priced_game::{Price, PricedGame};
use crate::arena::Graph;
use crate::meter::Halt;
use crate::report::Objective;
use crate::solve::{Guarantee, Strategy, WorstCase};

const FIRST_WORK: u64 = 2_000_000;

/// What `optimize` came to.
pub struct Optimized {
    /// `None` if the known controller is as good as any found.
    pub strategy: Option<Strategy>,
    /// What kept it from proving that no controller is better.
    pub halt: Option<Halt>,
}

/// Looks for the best controller of a level, given one that has it.
pub fn optimize(mut graph: Graph, known: &Strategy, level: Guarantee, objective: Objective) -> Optimized {
    let mut upper = WorstCase::new(known, objective).value.map_or(Price::Infinite, Price::Finite);
    let mut strategy = None;
    let mut improve = || {
        let mut work = FIRST_WORK;
        loop {
            let explored = graph.explore(work);
            if explored != Err(Halt::States) {
                explored?;
            }
            let reverse = graph.reverse();
            let sure = PricedGame::new(&graph, &reverse, level, objective, Unexplored::Lost)?;
            let found = if sure.start_is_safe() { sure.solve()? } else { None };
            if let Some(found) = found.filter(|found| Price::Finite(found.value) < upper) {
                strategy = Some(sure.strategy(&found)?);
                upper = Price::Finite(found.value);
            }
            if graph.is_complete() {
                return Ok(());
            }
            let possible = PricedGame::new(&graph, &reverse, level, objective, Unexplored::Won)?;
            if possible.start_is_safe()
                && possible.solve()?.is_none_or(|lower| Price::Finite(lower.value) >= upper)
            {
                return Ok(());
            }
            explored?;
            if graph.is_exhausted() {
                return Err(graph.cut.unwrap_or(Halt::States));
            }
            work = work.saturating_mul(4);
        }
    };
    let halt = improve().err();
    Optimized { strategy, halt }
}
