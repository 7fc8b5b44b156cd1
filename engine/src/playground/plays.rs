//! Plays in which the visitor takes one side.

use super::recorder::Recorder;
use super::{Choice, Failure, PlayOption, Trace};
use crate::arena::Route;
use crate::describe::Printer;
use crate::explanation::breach_in_words;
use crate::ids::IdVec;
use crate::meter::{Halt, Halting};
use crate::semantics::{Move, Renaming, Rules, Scope, Seeds, Value, Which};
use crate::solve::{PointId, Refutation, Strategy, is_dead_end};
use std::rc::Rc;

const MOST_TURNS: usize = 400;
const MOST_OPTIONS: usize = 300;
const LISTING_WORK: u64 = 300_000;

/// A move as the visitor sees it, with its place among the moves, and the objects that it shows first.
type Listed = (PlayOption, usize, Vec<Value>);

fn too_long(_: Halt) -> String {
    "This play takes too much work to show.".to_owned()
}

/// Options are sorted by their text, so that a number in a link does not depend on how the search went.
fn listed(recorder: &Recorder, moves: &[Move]) -> Vec<Listed> {
    let world = &*recorder.rules.world;
    let known = recorder.namer.given();
    let option = |(index, taken): (usize, &Move)| {
        let namer = recorder.namer.fork();
        let step = namer.step(taken.step);
        let mut new: Vec<_> =
            namer.given().into_iter().filter(|(object, _)| !known.contains_key(object)).collect();
        new.sort_by_key(|(_, name)| step.iter().flat_map(|call| &call.args).position(|arg| arg == name));
        let leaves = |printer: Printer| match recorder.state.pending() {
            None => printer.remainder(taken.next.recipe),
            Some(_) => {
                let before = world.remainders(recorder.state.facility);
                let moved = (world.remainders(taken.next.facility).iter_enumerated())
                    .filter(|&(resource, &left)| left != before[resource])
                    .map(|(resource, &left)| {
                        format!("{}: {}", namer.resource(resource), printer.remainder(left))
                    });
                let mapping = taken
                    .next
                    .pending()
                    .map(|pending| format!("the mapping: {}", printer.remainder(pending)));
                moved.chain(mapping).collect::<Vec<_>>().join(", ")
            }
        };
        // Links count on this order, so it does not follow the names that variables are shown under.
        let key = (step.len(), step.clone(), leaves(Printer::as_written(&namer)));
        let (objects, new_objects) = new.into_iter().unzip();
        let leaves = Some(leaves(Printer::new(&namer)));
        (key, (PlayOption { step: Some(step), new_objects, leaves }, index, objects))
    };
    let mut keyed: Vec<_> = moves.iter().enumerate().map(option).collect();
    keyed.sort_by(|one, other| one.0.cmp(&other.0));
    let mut options: Vec<Listed> = keyed.into_iter().map(|(_, listed)| listed).collect();
    for alike in options.chunk_by_mut(|one, other| one.0.step == other.0.step) {
        if let [only] = alike {
            only.0.leaves = None;
        }
    }
    options
}

fn give_tags(recorder: &Recorder, objects: &[Value], tags: &[String]) -> Result<(), String> {
    let constants = &recorder.rules.world.model.constants;
    for (&object, tag) in
        objects.iter().zip(tags.iter().map(|tag| tag.trim())).filter(|(_, tag)| !tag.is_empty())
    {
        if constants.iter().any(|constant| constant.name == tag)
            || recorder.namer.given().values().any(|taken| taken == tag)
        {
            return Err(format!("The tag “{tag}” already names another object. Choose a different one."));
        }
        recorder.namer.give(object, tag.to_owned());
    }
    Ok(())
}

pub fn as_customer(
    recorder: &mut Recorder,
    strategy: &Strategy,
    given: &[Choice],
    finish: bool,
) -> Result<Trace, String> {
    let rules = recorder.rules;
    let (mut point, mut choices) = (PointId::FIRST, Vec::new());
    let mut visits: IdVec<PointId, u32> = vec![0; strategy.len()].into();
    loop {
        let options = listed(recorder, &strategy.requests(rules, point).map_err(too_long)?);
        visits[point] += 1;
        let next_of = |listed: &Listed| strategy.choices(point)[listed.1].next;
        let is_final = strategy.is_final[point];
        let has_gone_round = visits[point] > if is_final { 1 } else { 3 };
        let automatic = (0..options.len()).min_by_key(|&at| visits[next_of(&options[at])]);
        let automatic = automatic.filter(|_| finish && !has_gone_round && choices.len() < MOST_TURNS);
        let Some(choice) =
            given.get(choices.len()).cloned().or(automatic.map(|option| Choice { option, tags: Vec::new() }))
        else {
            let ending = match (options.is_empty(), is_final) {
                (true, true) => Some("The recipe is finished."),
                (true, false) => Some("The recipe is stuck: it is not finished, and has no step."),
                (false, true) if !choices.is_empty() => Some("The recipe may end here, or go on."),
                (false, _) => None,
            };
            let more_options = options.len() > MOST_OPTIONS;
            let options = options.into_iter().take(MOST_OPTIONS).map(|listed| listed.0).collect();
            return Ok(Trace {
                choices,
                options,
                more_options,
                ending: ending.map(str::to_owned),
                ..Trace::default()
            });
        };
        let taken =
            options.get(choice.option).ok_or("This play makes a choice that the recipe does not offer.")?;
        give_tags(recorder, &taken.2, &choice.tags)?;
        let mut route = Route::default();
        strategy.play_turn(rules, (point, taken.1), &mut route).map_err(too_long)?;
        route.hops.iter().for_each(|hop| recorder.push(hop));
        point = next_of(taken);
        choices.push(choice);
    }
}

/// The facility's steps, and whether those are all.
fn steps(recorder: &Recorder) -> Halting<(Vec<Move>, bool)> {
    let (rules, mut moves) = (recorder.rules, Vec::new());
    let scope = Scope { work: Some(LISTING_WORK), ..Scope::ALL };
    let complete = rules.successors(&recorder.state, Which::Steps(scope), &mut moves)?
        == crate::semantics::Listed::All
        && moves.len() <= MOST_OPTIONS;
    if !complete {
        moves.clear();
        rules.successors(&recorder.state, Which::Narrow(Seeds::Offered(&[])), &mut moves)?;
    }
    let mut seen = rustc_hash::FxHashSet::default();
    moves.retain(|taken| seen.insert(*taken));
    Ok((moves, complete))
}

pub fn as_facility(
    recorder: &mut Recorder,
    rules: &Rc<Rules>,
    refutation: &Refutation,
    given: &[usize],
) -> Result<Trace, String> {
    let mut given = given.iter();
    loop {
        let (state, mut route) = (recorder.state, Route::default());
        if state.is_recipe_turn() {
            if let Some(breach) = rules.breach(&state).map_err(too_long)? {
                let ending = format!(
                    "The customer wins: {}.",
                    breach_in_words(rules, &recorder.namer, &state, breach).map_err(too_long)?
                );
                let failure = Some(Failure::lost(&ending));
                return Ok(Trace { ending: Some(ending), failure, ..Trace::default() });
            }
            route.take(
                state,
                &refutation
                    .challenge(rules, &state)
                    .and_then(|request| request.ok_or(Halt::Work))
                    .map_err(too_long)?,
            );
        } else {
            let (moves, complete) = steps(recorder).map_err(too_long)?;
            let hand_back = rules
                .may_hand_back(&state)
                .map_err(too_long)?
                .then(|| (PlayOption::default(), 0, Vec::new()));
            let options: Vec<_> = hand_back.into_iter().chain(listed(recorder, &moves)).collect();
            let Some(&choice) = given.next() else {
                let is_hopeless = refutation.is_hopeless(&state) || is_dead_end(rules, &state);
                let ending = match options.is_empty() {
                    true => Some("The customer wins: the facility has no step, and the task is not done."),
                    false => is_hopeless
                        .then_some("The customer wins: no steps from here get this task done as it must be."),
                };
                let more_options = !complete || options.len() > MOST_OPTIONS;
                let options = options
                    .into_iter()
                    .take(MOST_OPTIONS)
                    .map(|listed| PlayOption { new_objects: Vec::new(), ..listed.0 })
                    .collect();
                return Ok(Trace {
                    options,
                    more_options,
                    failure: ending.map(Failure::lost),
                    ending: ending.map(str::to_owned),
                    ..Trace::default()
                });
            };
            match options.get(choice).ok_or("This play takes a step that the facility does not have.")? {
                (PlayOption { step: None, .. }, ..) => route.hand_back(state, Renaming::default()),
                (_, index, _) => route.take(state, &moves[*index]),
            }
        }
        route.hops.iter().for_each(|hop| recorder.push(hop));
    }
}
