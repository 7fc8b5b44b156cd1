//! The catches in a realizable recipe, each with a play that shows it.

use super::condition::{FactBounds, Inquiry};
use super::conjunction::Conjunction;
use crate::arena::Route;
use crate::describe::{Namer, play};
use crate::report::Warning;
use crate::semantics::Rules;
use crate::solve::{PointId, Strategy};
use crate::{Diagnostic, Location, Severity};

const MOST_WAYS: usize = 32;

/// Why the recipe has no step at the end of a play, and where.
fn why_stuck(rules: &Rules, route: &Route) -> (String, Location) {
    let world = &*rules.world;
    let state = route.end(world);
    let namer = Namer::after(rules, route);
    let inquiry =
        Inquiry { rules, namer: &namer, cases: &[FactBounds::exactly(rules, state)], allowed: None };
    let mut ways: Vec<_> = rules
        .offers(state.recipe)
        .iter()
        .take(MOST_WAYS)
        .map(|offer| Conjunction::of_offer(rules, offer))
        .collect();
    ways.sort_by_key(|way| !inquiry.passes_tests(way));
    ways.extend(
        Some(rules.finality(state.recipe))
            .filter(|finality| !finality.is(false))
            .map(|finality| Conjunction::of_test(&finality)),
    );
    let finding = ways.iter().find_map(|way| inquiry.why_not(way));
    let found = finding.and_then(|finding| {
        Some((format!(": {}", finding.gist), finding.causes.into_iter().next()?.location))
    });
    found.unwrap_or_else(|| (String::new(), world.model.sources.locate(world.model.recipe.span)))
}

/// `stuck_free` and `can_finish` are about the best controller that there is, which this one need not be.
pub fn warnings(
    rules: &Rules,
    strategy: &Strategy,
    stuck_free: Option<bool>,
    can_finish: Option<bool>,
) -> Vec<(Warning, Route)> {
    let world = &*rules.world;
    let warn = |message: String, hint: &str, location, route: Route| {
        let diagnostic = Diagnostic::new(Severity::Warning, message, location).with_hint(hint);
        vec![(Warning { diagnostic, play: play(rules, &route) }, route)]
    };
    if strategy.choices(PointId::FIRST).is_empty() {
        let (reason, location) = why_stuck(rules, &Route::default());
        let hint = "it counts as realizable only because it never asks for a task";
        return warn(format!("the recipe can do nothing at all{reason}"), hint, location, Route::default());
    }
    if stuck_free != Some(true)
        && let Some((turns, _)) = strategy.path(PointId::FIRST, |_, _| true, |point| strategy.is_stuck(point))
    {
        let route = strategy.route(rules, &turns);
        let (reason, location) = why_stuck(rules, &route);
        let hint = match stuck_free {
            None => "a limit was reached before a controller was found that avoids this",
            _ => "no controller avoids this for every customer; check the tests and the tasks' preconditions",
        };
        return warn(
            format!("the recipe can get stuck before it is finished{reason}"),
            hint,
            location,
            route,
        );
    }
    if strategy.always_can_finish() {
        return Vec::new();
    }
    let loops =
        |point| strategy.choices(point).iter().position(|choice| strategy.is_on_a_cycle(point, choice));
    let (mut turns, point) = strategy
        .path(PointId::FIRST, |_, _| true, |point| !strategy.can_finish(point) && loops(point).is_some())
        .unwrap_or((Vec::new(), PointId::FIRST));
    turns.extend(loops(point).map(|index| (point, index)));
    let (message, hint) = match can_finish {
        Some(false) => (
            "the recipe can be left with no way to finish",
            "no controller avoids this; look for a loop whose end the facility cannot bring about",
        ),
        _ => (
            "this controller can leave the recipe with no way to finish",
            "a limit was reached before one was found that does not",
        ),
    };
    warn(
        message.to_owned(),
        hint,
        world.model.sources.locate(world.model.recipe.span),
        strategy.lasso(rules, turns),
    )
}
