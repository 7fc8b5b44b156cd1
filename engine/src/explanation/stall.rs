//! Explains a stall: the customer has asked for tasks, and no run of steps that the facility was
//! found to have gets through their mapping. It says how far the facility gets, and what stops it there.
//!
//! The solver has given the verdict already, and nothing here can change it. So each stage has a
//! small allowance, and what it misses only makes the explanation less telling.
//!
//! 1. If no `map` rule matches the tasks, that is the explanation.
//! 2. `relaxation` runs the mapping as if a fact, once true, stayed available. What blocks even that
//!    run blocks every order of steps, so it is the best obstacle to name. If it blocks the very
//!    first step, there is no progress to show and the explanation is complete.
//! 3. `exploration` tries real steps, and the play is extended to the state that got furthest.
//! 4. If stage 2 named no obstacle, one is sought in the real states that got as far.
//! 5. Failing that too, the explanation quotes what remains of the mapping.
//!
//! Stages 2 and 4 put the same question to `obstacle`, each about its own facts.

mod exploration;
mod obstacle;
mod relaxation;

use super::condition::{FactBounds, Inquiry};
use super::{Finding, quoted, quoted_source, step_text};
use crate::arena::Route;
use crate::describe::{Namer, Printer};
use crate::meter::Halting;
use crate::model::ir::OpId;
use crate::report::CauseKind;
use crate::semantics::{Remainder, RemainderId, Rules, State, StepId};
use crate::source::Span;
use exploration::Exploration;
use obstacle::obstacle;

/// `route` is a play that ends with the request for `tasks`. The steps that the facility can still take
/// are appended to it.
pub(super) fn stall(rules: &Rules, route: &mut Route, tasks: StepId) -> Halting<Finding> {
    let world = &*rules.world;
    let entry = route.end(world);
    // A request's mapping is the choice among the bodies of the rules that match it.
    if matches!(world.remainder(entry.mapping()), Remainder::Choice([])) {
        return Ok(no_mapping(rules, &Namer::after(rules, route), tasks));
    }
    let stall = Stall { rules, tasks, entry, allowed: world.ops_in_remainder(entry.mapping()) };
    let finding = match stall.obstacle_to_every_order(route)? {
        Some((finding, blocked)) if blocked == entry.mapping() => finding,
        relaxed => {
            let explored = Exploration::of_turn(rules, entry)?;
            let left = route.take_all(entry, &explored.furthest_path()).mapping();
            let namer = Namer::after(rules, route);
            relaxed
                .map(|(finding, _)| finding)
                .or_else(|| stall.obstacle_in_real_states(&namer, &explored, left))
                .unwrap_or_else(|| stall.quote_what_remains(&namer, left))
        }
    };
    // A query that a limit cut short may have answered wrongly, and then the finding must not be told.
    world.meter.check().map(|()| finding)
}

/// A turn that the facility cannot finish.
struct Stall<'a> {
    rules: &'a Rules,
    tasks: StepId,
    /// The state just after the request.
    entry: State,
    /// The actions that the mapping may call: the only ones that could remove an obstacle.
    allowed: Vec<OpId>,
}

impl Stall<'_> {
    /// Stage 2: the obstacle, and the remainder of the mapping that it blocks.
    fn obstacle_to_every_order(&self, route: &Route) -> Halting<Option<(Finding, RemainderId)>> {
        Ok(relaxation::dead_end(self.rules, self.entry)?.and_then(|(bounds, blocked)| {
            let finding = self.obstacle_within(&Namer::after(self.rules, route), &[bounds], blocked)?;
            Some((finding, blocked))
        }))
    }

    /// Stage 4. All the explored states in which `left` remains are asked together, so that a condition
    /// is not blamed if another order of steps meets it.
    fn obstacle_in_real_states(
        &self,
        namer: &Namer,
        explored: &Exploration,
        left: RemainderId,
    ) -> Option<Finding> {
        let states = explored.states().filter(|state| state.mapping() == left);
        let cases: Vec<_> = states.map(|state| FactBounds::exactly(self.rules, state)).collect();
        self.obstacle_within(namer, &cases, left)
    }

    fn obstacle_within(&self, namer: &Namer, cases: &[FactBounds], left: RemainderId) -> Option<Finding> {
        obstacle(&Inquiry { rules: self.rules, namer, cases, allowed: Some(&self.allowed) }, left)
    }

    /// Stage 5.
    fn quote_what_remains(&self, namer: &Namer, left: RemainderId) -> Finding {
        let text = quoted(Printer::new(namer).remainder(left));
        let clause = if self.rules.offers(left).is_empty() && text.contains("|||") {
            format!("the mapping is left at {text}, and the sides of `|||` can only step together")
        } else {
            format!("no order of steps gets through what remains of the mapping, {text}")
        };
        Finding::new(&self.rules.world, CauseKind::Condition, clause, mapping_span(self.rules, self.tasks))
    }
}

/// Stage 1.
fn no_mapping(rules: &Rules, namer: &Namer, tasks: StepId) -> Finding {
    let world = &*rules.world;
    let span = mapping_span(rules, tasks);
    let mut clause = format!("no `map` rule matches {}", step_text(namer, tasks));
    if world.model.mappings.iter().any(|rule| rule.span == span) {
        clause += &format!("; the nearest is {}", quoted_source(world, span));
    }
    Finding::new(world, CauseKind::NoMapping, clause, span)
}

/// The first rule that is about one of the tasks, or else the first task's declaration.
fn mapping_span(rules: &Rules, tasks: StepId) -> Span {
    let world = &*rules.world;
    let ops: Vec<_> = world.calls(tasks).iter().map(|&task| world.call_parts(task).0).collect();
    let rule = world.model.mappings.iter().find(|rule| rule.patterns.iter().any(|(op, _)| ops.contains(op)));
    rule.map(|rule| rule.span).or(ops.first().map(|&op| world.operator(op).span)).unwrap_or_default()
}
