//! Why the facility cannot get through a task: how far it gets, and what stops it there.

use super::condition::{Conjunction, Inquiry, Scene};
use super::{Finding, quoted, quoted_source, step_text};
use crate::arena::Route;
use crate::describe::{Namer, Printer, list};
use crate::meter::Halting;
use crate::report::CauseKind;
use crate::semantics::{
    Allowed, Args, CallId, Eval, Move, Offer, Rules, Scope, Seeds, State, StepId, Term, TermId, Value,
};
use crate::source::Span;
use std::collections::BTreeSet;

const MOST_STATES: usize = 400;
const MOST_INSTANCES: usize = 2_000;
const MOST_WAYS: usize = 64;
const WORK: u64 = 500_000;

/// Explains the stall that a play ends in, and takes the play on as far as the facility gets.
pub(super) fn stall(rules: &Rules, route: &mut Route, tasks: StepId) -> Halting<Finding> {
    let world = &*rules.world;
    let entry = route.end(world);
    let pending = entry.pending.unwrap_or_default();
    if matches!(world.term(pending), Term::Choice([])) {
        return Ok(no_mapping(rules, &Namer::after(rules, route), tasks));
    }
    let allowed = Some(world.ops_in_term(pending));
    let relaxed = relaxed_stall(rules, entry)?.and_then(|(scene, term)| {
        let inquiry =
            Inquiry { rules, namer: &Namer::after(rules, route), scenes: &[scene], allowed: allowed.clone() };
        Some((blocked(&inquiry, term)?, term))
    });
    let relaxed = match relaxed {
        Some((finding, term)) if term == pending => return world.meter.check().map(|()| finding),
        further => further.map(|(finding, _)| finding),
    };
    let reached = reachable(rules, entry)?;
    let steps_left = |state: &State| world.least_steps(state.pending.unwrap_or_default());
    let furthest = (0..reached.len())
        .min_by_key(|&at| (steps_left(&reached[at].0.next), reached[at].0.next.pending == entry.pending));
    let mut path: Vec<_> =
        std::iter::successors(furthest, |&at| reached[at].1).map(|at| reached[at].0).collect();
    path.pop();
    path.reverse();
    let end = route.take_all(entry, &path);
    let namer = Namer::after(rules, route);
    let states = reached.iter().map(|(taken, _)| taken.next).filter(|state| state.pending == end.pending);
    let scenes: Vec<_> = states.map(|state| Scene::exactly(rules, state)).collect();
    let inquiry = Inquiry { rules, namer: &namer, scenes: &scenes, allowed };
    let finding =
        relaxed.or_else(|| blocked(&inquiry, end.pending.unwrap_or_default())).unwrap_or_else(|| {
            let term = end.pending.unwrap_or_default();
            let left = quoted(Printer::new(&namer).term(term));
            let clause = match rules.offers(term).is_empty() && left.contains("|||") {
                true => {
                    format!("the mapping is left at {left}, and the sides of `|||` can only step together")
                }
                false => format!("no order of steps gets through what remains of the mapping, {left}"),
            };
            Finding::new(world, CauseKind::Condition, clause, mapping_span(rules, tasks))
        });
    world.meter.check().map(|()| finding)
}

/// The first rule that is about one of the tasks, or else the first task's declaration.
fn mapping_span(rules: &Rules, tasks: StepId) -> Span {
    let world = &*rules.world;
    let ops: Vec<_> = world.calls(tasks).iter().map(|&task| world.call_parts(task).0).collect();
    let rule = world.model.mappings.iter().find(|rule| rule.patterns.iter().any(|(op, _)| ops.contains(op)));
    rule.map(|rule| rule.span).or(ops.first().map(|&op| world.operator(op).span)).unwrap_or_default()
}

fn no_mapping(rules: &Rules, namer: &Namer, tasks: StepId) -> Finding {
    let world = &*rules.world;
    let span = mapping_span(rules, tasks);
    let mut clause = format!("no `map` rule matches {}", step_text(namer, tasks));
    if world.model.mappings.iter().any(|rule| rule.span == span) {
        clause += &format!("; the nearest is {}", quoted_source(world, span));
    }
    Finding::new(world, CauseKind::NoMapping, clause, span)
}

/// Some of the states in the turn, breadth first, each with the place of the one before it.
fn reachable(rules: &Rules, entry: State) -> Halting<Vec<(Move, Option<usize>)>> {
    let meter = &rules.world.meter;
    let deadline = meter.work() + WORK;
    let mut reached = vec![(Move { step: 0, next: entry }, None)];
    let mut at = 0;
    while at < reached.len() && meter.work() < deadline {
        let (state, mut moves) = (reached[at].0.next, Vec::new());
        if !rules.steps(
            &state,
            Scope { skip_inert: true, deadline: meter.work() + WORK / 20, ..Scope::ALL },
            &mut moves,
        )? {
            moves.clear();
            rules.narrow_steps(&state, Seeds::Offered(&[]), &mut moves)?;
        }
        for taken in moves.into_iter().take(MOST_STATES) {
            let has_room = reached.len() < MOST_STATES || taken.next.pending != state.pending;
            if has_room
                && reached.len() < 2 * MOST_STATES
                && reached.iter().all(|(other, _)| other.next != taken.next)
            {
                reached.push((taken, Some(at)));
            }
        }
        at += 1;
    }
    Ok(reached)
}

/// Runs the pending program with no fact ever lost. If even that cannot finish it, returns what
/// may come true on the way, and the term that is nearest to the end.
fn relaxed_stall(rules: &Rules, entry: State) -> Halting<Option<(Scene, TermId)>> {
    let world = &*rules.world;
    let deadline = world.meter.work() + 4 * WORK;
    let mut scene = Scene::exactly(rules, entry);
    let mut terms: Vec<_> = entry.pending.into_iter().collect();
    loop {
        let size = (scene.may.len(), scene.must.len(), terms.len());
        let mut eval = scene.eval(rules);
        let (mut calls, mut free) = (BTreeSet::new(), BTreeSet::new());
        for term in terms.clone() {
            if eval.holds(&rules.finality(term)) || world.meter.work() > deadline {
                return world.meter.check().map(|()| None);
            }
            for offer in rules.offers(term).iter() {
                let mut grounds = Vec::new();
                eval.ground(offer, Allowed::All, MOST_INSTANCES, &mut grounds);
                for ground in grounds {
                    calls.extend(ground.calls);
                    free.extend(world.ops(offer.shape.any));
                    if !terms.contains(&ground.rest) {
                        terms.push(ground.rest);
                    }
                }
            }
        }
        for op in free {
            let any_args: Args = world.operator(op).params.iter().map(|_| Value::UNBOUND).collect();
            calls.extend(eval.instances(&(op, any_args), MOST_INSTANCES));
        }
        eval.step = calls.into_iter().collect();
        eval.admit(world.objects_in_calls(&eval.step.clone()));
        let (added, deleted) = eval.changes();
        let mut after = Vec::new();
        eval.progress_into(false, &mut after);
        drop(eval);
        // Facts that only hold together in this summary are no fault of the model's.
        world.meter.take_fault();
        world.meter.check()?;
        scene.must.retain(|fact| !deleted.contains(fact) && after.contains(fact));
        scene.may.extend(added.into_iter().chain(after));
        world.sort_facts(&mut scene.may);
        if size == (scene.may.len(), scene.must.len(), terms.len()) {
            return Ok(terms
                .into_iter()
                .rev()
                .min_by_key(|&term| world.least_steps(term))
                .map(|term| (scene, term)));
        }
    }
}

/// What keeps a term from every step forward, and from being final, in all the inquiry's scenes.
fn blocked(inquiry: &Inquiry, term: TermId) -> Option<Finding> {
    let (rules, world) = (inquiry.rules, &*inquiry.rules.world);
    let offers = rules.offers(term);
    let finality = rules.finality(term);
    let is_forward = |offer: &&Offer| world.least_steps(offer.rest) < world.least_steps(term);
    let mut ways: Vec<_> = offers
        .iter()
        .filter(is_forward)
        .take(MOST_WAYS)
        .map(|offer| (Conjunction::of_offer(rules, offer), Some(offer)))
        .collect();
    if !finality.is(false) || (ways.is_empty() && world.least_steps(term) == 0) {
        ways.insert(0, (Conjunction::of_test(&finality), None));
    }
    if ways.iter().any(|(way, _)| inquiry.is_open(way)) {
        ways.retain(|(way, _)| inquiry.is_open(way));
    }
    let why = |(way, offer): &(Conjunction, Option<&Offer>)| {
        inquiry.why_not(way).or_else(|| unstaffed(inquiry, (*offer)?))
    };
    let mut findings = ways.iter().take(4).filter_map(why);
    let mut first = findings.next()?;
    for cause in findings.flat_map(|finding| finding.causes) {
        if !first.causes.contains(&cause) {
            first.causes.push(cause);
        }
    }
    Some(first)
}

/// Why an offer whose calls could each be possible is not a move.
fn unstaffed(inquiry: &Inquiry, offer: &Offer) -> Option<Finding> {
    let (rules, world) = (inquiry.rules, &*inquiry.rules.world);
    let (state, calls) = inquiry.scenes.iter().find_map(|scene| {
        let mut grounds = Vec::new();
        Eval::new(rules, &scene.state).ground(offer, Allowed::All, 1, &mut grounds);
        Some((scene.state, grounds.pop()?.step()))
    })?;
    let mut eval = Eval::new(rules, &state);
    eval.admit(world.objects_in_calls(&calls));
    eval.step = calls.iter().copied().collect();
    let printer = Printer::new(inquiry.namer);
    let step = step_text(inquiry.namer, world.step(&calls));
    let resource = |index: u32| quoted(inquiry.namer.resource(index as usize));
    let found = |kind, clause, span| Some(Finding::new(world, kind, clause, span));
    let declared_at = |index: u32| world.model.resources[index as usize].span;

    let any = offer.shape.any;
    let offers_now = |call: CallId, doer: u32| rules.offers_now(&state, doer, call, &calls, any);
    if let Some(&call) =
        calls.iter().find(|&&call| !rules.doers(call).iter().any(|&doer| offers_now(call, doer)))
    {
        let doer = *rules.doers(call).first()?;
        let left = quoted(printer.term(world.team(state.team)[doer as usize]));
        let clause = format!(
            "no resource offers {} at this point: what remains for {} is {left}",
            quoted(inquiry.namer.call(call)),
            resource(doer)
        );
        return found(CauseKind::NotOffered, clause, declared_at(doer));
    }
    if let Some(strict) = rules.unemployed(&state, &calls, any) {
        let clause = format!(
            "the strict resource {} cannot idle, and the mapping allows it nothing to do beside {step}",
            resource(strict)
        );
        return found(CauseKind::NotOffered, clause, declared_at(strict));
    }
    for &call in &calls {
        let (op, args) = world.call_parts(call);
        let declared = world.operator(op);
        for formula in &declared.preconditions {
            let condition = rules.compiler().instance(formula, true, &declared.params, args);
            if !eval.holds(&condition) {
                let clause = format!(
                    "{} needs {}, and no step that the mapping allows meets that",
                    quoted(&declared.name),
                    quoted(printer.query(&condition))
                );
                return found(CauseKind::Condition, clause, formula.span);
            }
        }
    }
    if let Some(broken) = rules.constraints.iter().position(|constraint| !eval.holds(constraint)) {
        let span = world.model.constraints[broken].span;
        return found(CauseKind::Constraint, format!("a constraint forbids {step}"), span);
    }
    let doers: BTreeSet<_> = calls.iter().flat_map(|&call| rules.doers(call).to_vec()).collect();
    let first = *doers.first().filter(|_| any == 0 && eval.teams_after(state.team, &calls).is_empty())?;
    let names: Vec<_> = doers.into_iter().map(resource).collect();
    let clause = format!(
        "the mapping asks for {step}, but only {} can do these, and not in one step",
        list(&names, "and")
    );
    found(CauseKind::NotOffered, clause, declared_at(first))
}
