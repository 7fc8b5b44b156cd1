//! With how few faults the plant already beats a facility.

use crate::semantics::{Faults, Rules};
use crate::solve::{Decision, Guarantee, Portfolio, Refutation};
use std::rc::Rc;

/// What this may take, beyond twice as much as the verdict took.
const WORK: u64 = 5_000_000;

/// Returns the refutation with the fewest faults that is soon found, and the most faults with which the recipe
/// was proved realizable. The game is left with the former's number.
pub fn fewest_faults(
    rules: &Rc<Rules>,
    refutation: Refutation,
    first_effort: u64,
) -> (Refutation, Option<u16>) {
    let (meter, allowed) = (&rules.world.meter, &rules.world.plant.allowed);
    let (stated, deadline) = (allowed.get(), meter.work().saturating_mul(3).saturating_add(WORK));
    let mut survived = None;
    for left in (0..stated.left).take_while(|_| meter.work() < deadline) {
        allowed.set(Faults { left, renewed: stated.renewed.min(left) });
        match Portfolio::new(rules.clone(), first_effort)
            .decide(Guarantee::Realizable, deadline.saturating_sub(meter.work()))
        {
            Ok(Decision::Won(_)) => survived = Some(left),
            Ok(Decision::Lost(with_fewer)) => return (with_fewer, survived),
            Err(_) => break,
        }
    }
    // The verdict does not rest on these searches.
    meter.take_fault();
    allowed.set(stated);
    (refutation, survived)
}
