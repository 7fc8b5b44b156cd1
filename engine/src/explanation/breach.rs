//! Why a state is not one to hand back in.

use super::{Finding, quoted, quoted_source};
use crate::describe::{Namer, Printer, list};
use crate::meter::Halting;
use crate::model::ir::VarId;
use crate::report::CauseKind;
use crate::semantics::{Args, Breach, Eval, Kind, Query, Renaming, Rules, State, Value};

/// Values for the variables that make a query true.
fn witness(eval: &mut Eval, query: &Query, variables: &[VarId]) -> Option<Renaming> {
    let variables: Args = variables.iter().map(|&variable| Value::variable(variable)).collect();
    let mut found = None;
    eval.solve(query, &mut |eval| {
        eval.complete(&variables, &mut |eval| {
            found = Some(variables.iter().map(|&variable| (variable, eval.value(variable))).collect());
            true
        })
    });
    found
}

pub(super) fn breach(rules: &Rules, namer: &Namer, state: &State, breach: Breach) -> Halting<Finding> {
    let world = &*rules.world;
    let mut printer = Printer::new(namer);
    let duty = match breach {
        Breach::Duty(index) => &rules.duties[index],
        Breach::CannotStop(resource) => {
            let (name, left) =
                (namer.resource(resource), printer.remainder(world.remainders(state.facility)[resource]));
            let clause = format!(
                "the recipe may end here, but {} cannot stop: what remains for it is {}",
                quoted(name),
                quoted(left)
            );
            return Ok(Finding::new(
                world,
                CauseKind::CannotStop,
                clause,
                world.model.resources[resource].span,
            ));
        }
    };
    let mut eval = rules.observer(state)?;
    let promise =
        duty.promise.and_then(|predicate| Some((predicate, world.predicate(predicate).mapped.as_ref()?)));
    let Some((predicate, promise)) = promise else {
        let mut clause = format!("the invariant {} is broken", quoted_source(world, duty.span));
        let parts = duty.kept.conjuncts();
        if let Some(Kind::Not(broken)) = parts.iter().find(|part| !eval.holds(part)).map(|part| &part.kind)
            && let Kind::Exists(variables, body) = &broken.kind
            && let Some(values) = witness(&mut eval, body, variables)
        {
            let objects: Vec<_> =
                values.pairs().iter().map(|&(_, value)| quoted(namer.value(value))).collect();
            printer.values = values;
            clause += &format!(" for {}, since {} holds", list(&objects, "and"), quoted(printer.query(body)));
        }
        return Ok(Finding::new(world, CauseKind::Invariant, clause, duty.span));
    };
    let broken = |promised| {
        Some((
            promised,
            witness(
                &mut eval,
                &rules.compiler().broken_promise(predicate, promise, promised),
                &promise.params,
            )?,
        ))
    };
    let (promised, values) = [true, false].into_iter().find_map(broken).unwrap_or_default();
    printer.values = values;
    let params: Args = promise.params.iter().map(|&param| Value::variable(param)).collect();
    let fact = quoted(printer.atom(&world.predicate(predicate).name, &params));
    let meaning = quoted(printer.query(&rules.compiler().query(&promise.body, true)));
    let clause = match promised {
        true => format!(
            "a promise is broken: the recipe counts on {fact}, but in the facility {meaning} does not hold"
        ),
        false => format!(
            "a promise is broken: in the facility {meaning} holds, but for the recipe {fact} does not"
        ),
    };
    Ok(Finding::new(world, CauseKind::Promise, clause, duty.span))
}
