//! Actions that get in one another's way, or in their own.

use super::{Finding, quoted};
use crate::arena::HopKind;
use crate::arena::Route;
use crate::describe::{Namer, play};
use crate::report::{CauseKind, Warning};
use crate::semantics::{CallId, Conflict, Eval, Rules};
use crate::solve::{PointId, Strategy};
use crate::{Diagnostic, Severity};

pub(super) fn conflict_in_words(namer: &Namer, conflict: Conflict) -> Finding {
    let world = namer.world;
    let declared = |call: CallId| world.operator(world.call_parts(call).0);
    let name = |call| quoted(namer.call(call));
    let effect_on = |call, predicate| {
        let effect = declared(call).effects.iter().rfind(|effect| effect.predicate == predicate);
        effect.map_or(declared(call).span, |effect| effect.span)
    };
    let (clause, span) = match conflict {
        Conflict::NegativeAmount(call) => {
            let is_cost = world.amount(call, &declared(call).cost).is_none_or(|cost| cost < 0);
            let (word, amount) =
                if is_cost { ("cost", &declared(call).cost) } else { ("duration", &declared(call).duration) };
            (format!("the {word} of {} would be negative", name(call)), amount.span)
        }
        Conflict::TwoValues(call, one, other) => {
            let [one_text, other_text] = [one, other].map(|fact| quoted(namer.fact(fact)));
            let clause = format!(
                "{} would make both {one_text} and {other_text} true, but a function has one value",
                name(call)
            );
            (clause, effect_on(call, world.fact_parts(one).0))
        }
        Conflict::SameEntry(one, other, function) => {
            let changed = quoted(&world.predicate(function).name);
            (
                format!(
                    "{} and {} cannot share a step, since both change one entry of {changed}",
                    name(one),
                    name(other)
                ),
                effect_on(other, function),
            )
        }
        Conflict::Undercut(call) => {
            let clause = format!(
                "the other actions of its step make the `pre` of {} false, which `steps independent` forbids",
                name(call)
            );
            (clause, declared(call).preconditions.first().map_or(declared(call).span, |first| first.span))
        }
    };
    Finding::new(world, CauseKind::Condition, clause, span)
}

/// The first play in which the controller makes two parts of one, if it ever does.
pub fn double_use_warning(rules: &Rules, strategy: &Strategy) -> Option<(Warning, Route)> {
    let world = &*rules.world;
    let doubling = strategy.replies_with_double_use(rules);
    let place = |point| strategy.choices(point).iter().position(|choice| doubling.contains(&choice.reply));
    let (mut turns, point) = strategy.path(PointId::FIRST, |_, _| true, |point| place(point).is_some())?;
    turns.extend(place(point).map(|index| (point, index)));
    let route = strategy.route(rules, &turns);
    let namer = Namer::for_play(world);
    let (calls, fact, span) = route.hops.iter().find_map(|hop| {
        let found = if let HopKind::Step(step) = hop.kind {
            Eval::for_step(rules, &hop.before, step).double_use()
        } else {
            None
        };
        let Some(found) = found else {
            namer.pass(hop);
            return None;
        };
        let span = world.predicate(world.fact_parts(found.fact).0).span;
        Some((found.calls.map(|call| quoted(namer.call(call))), namer.fact(found.fact), span))
    })?;
    let message = format!(
        "{} and {} both use up {} in one step, so one thing ends up in two places",
        calls[0],
        calls[1],
        quoted(&fact)
    );
    let hint = format!(
        "if that cannot happen in the plant, make `{}` a function, or say `steps independent`",
        fact.name
    );
    let diagnostic =
        Diagnostic::new(Severity::Warning, message, world.model.sources.locate(span)).with_hint(&hint);
    Some((Warning { diagnostic, play: play(rules, &route) }, route))
}
