//! Plays in which the visitor takes a side: the customer's and the plant's, or the facility's.

use super::recorder::Recorder;
use super::{Chance, Choice, Disturbance, Failure, Happening, PlayOption, Trace};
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
/// In a whole play. Past this, each chance lists only its first option.
const MOST_PLANT_OPTIONS: usize = 20_000;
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
                let mapping = (world.undisturbed(&taken.next))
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

/// The plant's choice at a point of its own, as an index into the point's choices, and what else it could do.
fn plants_choice(
    recorder: &Recorder,
    (strategy, point): (&Strategy, PointId),
    taken: Option<usize>,
    room: usize,
) -> Result<(usize, Chance), String> {
    let happenings = |step| Happening::all_in(&recorder.rules.world, &recorder.namer.fork(), step);
    let others = strategy.choices(point).iter().enumerate().skip(1);
    let mut options: Vec<_> = others.map(|(index, choice)| (happenings(choice.request), index)).collect();
    options.sort();
    let index = taken.map_or(Some(0), |option| options.get(option).map(|own| own.1));
    let listed = room.clamp(1, MOST_OPTIONS).max(taken.map_or(0, |option| option.saturating_add(1)));
    let has_more = options.len() > listed;
    let options = options.into_iter().take(listed).map(|own| own.0).collect();
    let index = index.ok_or("This play has the plant do something that it cannot.")?;
    Ok((index, Chance { frame: recorder.position(), options, has_more, taken }))
}

pub fn as_customer(
    recorder: &mut Recorder,
    strategy: &Strategy,
    given: &[Choice],
    finish: bool,
    disturbances: &[Disturbance],
) -> Result<Trace, String> {
    let rules = recorder.rules;
    let (mut point, mut choices) = (PointId::FIRST, Vec::new());
    let mut visits: IdVec<PointId, u32> = vec![0; strategy.len()].into();
    let (mut chances, mut room) = (Vec::new(), MOST_PLANT_OPTIONS);
    let play = |recorder: &mut Recorder, point, index| {
        let mut route = Route::default();
        strategy.play_turn(rules, (point, index), &mut route).map_err(too_long)?;
        route.hops.iter().for_each(|hop| recorder.push(hop));
        Ok::<_, String>(strategy.choices(point)[index].next)
    };
    loop {
        visits[point] += 1;
        if strategy.states[point].is_plants() {
            let taken = disturbances.iter().find(|own| own.chance == chances.len()).map(|own| own.option);
            let (index, chance) = plants_choice(recorder, (strategy, point), taken, room)?;
            room = room.saturating_sub(chance.options.len());
            chances.push(chance);
            point = play(recorder, point, index)?;
            continue;
        }
        let options = listed(recorder, &strategy.requests(rules, point).map_err(too_long)?);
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
                chances,
                options,
                more_options,
                ending: ending.map(str::to_owned),
                ..Trace::default()
            });
        };
        let taken =
            options.get(choice.option).ok_or("This play makes a choice that the recipe does not offer.")?;
        give_tags(recorder, &taken.2, &choice.tags)?;
        point = play(recorder, point, taken.1)?;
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
        } else if state.is_plants() {
            // A proof need not mention a state in which the plant wins by doing nothing.
            let harmful = refutation.challenge(rules, &state).map_err(too_long)?;
            let calm = rules.distinct_requests(&state).map_err(too_long)?.moves.first().copied();
            route.take(state, &harmful.or(calm).ok_or_else(|| too_long(Halt::Work))?);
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
                    false if !is_hopeless => None,
                    false if rules.world.plant.is_still_in(&state) => {
                        Some("The customer wins: no steps from here get this task done as it must be.")
                    }
                    false => Some("The plant wins: no steps from here are sure to get this task done."),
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
