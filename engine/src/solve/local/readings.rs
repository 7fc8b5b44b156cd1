//! What a projection still knows of the fluents that it forgets.

use super::cone::Cone;
use super::relaxation::{FUEL, Relaxation};
use crate::model::ir::{PredId, PredicateKind};
use crate::semantics::{Args, Eval, Reading, Rules};

/// Enough for a thousand resources by a thousand tools. Of a larger fluent, nothing is known.
const MOST_TUPLES: usize = 2_000_000;

impl Relaxation {
    /// Every tuple of a predicate's sorts, unless there are too many.
    fn tuples(&self, eval: &Eval, predicate: PredId) -> Option<Vec<Args>> {
        eval.world.predicate(predicate).sorts.iter().try_fold(vec![Args::new()], |tuples, &sort| {
            let members = self.members(eval, sort);
            let longer = |tuple: &Args| {
                members
                    .iter()
                    .map(|&member| tuple.iter().copied().chain([member]).collect())
                    .collect::<Vec<_>>()
            };
            (tuples.len().saturating_mul(members.len()) <= MOST_TUPLES)
                .then(|| tuples.iter().flat_map(longer).collect())
        })
    }
}

/// For each facility fluent, a bound on the facts that any play can make true.
pub fn readings(rules: &Rules) -> Vec<Option<Reading>> {
    let world = &*rules.world;
    let actions =
        (0..).zip(&world.model.operators).filter(|(_, operator)| !operator.is_task).map(|(op, _)| op);
    let mut relaxation = Relaxation::new(rules, world.op_set(actions), Vec::new());
    let mut eval = Eval::over(rules, &[], &[], &[]);
    let mut reading = |predicate: PredId| {
        let Some(mut tuples) =
            relaxation.tuples(&eval, predicate).filter(|tuples| !world.meter.tick(4 * tuples.len() as u64))
        else {
            return Reading { columns: Vec::new(), rows: vec![Args::new()] };
        };
        relaxation.fuel = FUEL;
        let roots: Vec<_> =
            tuples.iter().map(|tuple| relaxation.literal(&mut eval, predicate, tuple, true)).collect();
        relaxation.expand_all(&mut eval);
        let mut reached = Cone::new(&relaxation.nodes, &roots).reached(world, &world.start()).into_iter();
        tuples.retain(|_| reached.next().unwrap_or(true));
        let sorts = &world.predicate(predicate).sorts;
        let columns: Vec<_> = (0..sorts.len()).filter(|&column| !world.sort(sorts[column]).open).collect();
        Reading {
            rows: tuples.iter().map(|tuple| columns.iter().map(|&column| tuple[column]).collect()).collect(),
            columns,
        }
    };
    let predicates = (0..).zip(&world.model.predicates);
    predicates
        .map(|(id, predicate)| (predicate.kind == PredicateKind::Facility).then(|| reading(id)))
        .collect()
}
