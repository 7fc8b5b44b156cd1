//! What a projection still knows of the fluents that it forgets: a fact that the delete relaxation
//! cannot reach from the start, with every action allowed, is false in every play.

use super::relaxation::{FUEL, Relaxation};
use super::relaxed_task::RelaxedTask;
use crate::ids::IdVec;
use crate::model::ir::{PredId, PredicateKind};
use crate::semantics::{Args, Bound, Eval, Rules};

/// Enough for a thousand resources by a thousand tools. Of a larger fluent, nothing is known.
const MOST_TUPLES: usize = 2_000_000;

/// For each facility fluent, a bound on the facts that any play can make true.
pub fn bounds(rules: &Rules) -> IdVec<PredId, Option<Bound>> {
    let world = &*rules.world;
    let actions =
        world.model.operators.iter_enumerated().filter(|(_, operator)| !operator.is_task).map(|(op, _)| op);
    let mut relaxation = Relaxation::new(rules, world.op_set(actions), Vec::new());
    let mut eval = Eval::stateless(rules);
    let mut bound = |predicate: PredId| {
        let Some(mut tuples) = relaxation
            .tuples(&eval, predicate, &[], MOST_TUPLES)
            .filter(|tuples| !world.meter.tick(4 * tuples.len() as u64))
        else {
            return Bound { columns: Vec::new(), rows: vec![Args::new()] };
        };
        relaxation.fuel = FUEL;
        let roots: Vec<_> =
            tuples.iter().map(|tuple| relaxation.literal(&mut eval, predicate, tuple, true)).collect();
        relaxation.expand_all(&mut eval);
        let mut reached =
            RelaxedTask::new(&relaxation.vertices, &roots).reached(world, &world.start()).into_iter();
        tuples.retain(|_| reached.next().unwrap_or(true));
        let sorts = &world.predicate(predicate).sorts;
        let columns: Vec<_> = (0..sorts.len()).filter(|&column| !world.sort(sorts[column]).open).collect();
        Bound {
            rows: tuples.iter().map(|tuple| columns.iter().map(|&column| tuple[column]).collect()).collect(),
            columns,
        }
    };
    let predicates = world.model.predicates.iter_enumerated();
    predicates.map(|(id, predicate)| (predicate.kind == PredicateKind::Facility).then(|| bound(id))).collect()
}
