//! The plays that the page is given to draw.

use super::*;
use cellwright_engine::playground::{Choice, Event, PlayRequest, Session};
use cellwright_engine::report::Amount;
use std::collections::BTreeSet;

pub fn session(model: &Model) -> Session {
    Session::solve(model, None, Budget::default()).unwrap()
}

pub fn tagged(tags: &[&str]) -> PlayRequest {
    let choices = tags.iter().map(|&tag| Choice { option: 0, tags: vec![tag.to_owned()] }).collect();
    PlayRequest::Customer { choices, finish: false }
}

#[test]
fn the_frames_of_a_play_add_up_to_its_facts_and_cost() {
    let mut session = session(&cell("examples/cell/recipe.cw"));
    let watches = ["at(f, _)".to_owned(), "at(".to_owned()];
    let trace = session.play(&PlayRequest::Customer { choices: Vec::new(), finish: true }, &watches).unwrap();
    let mut facts = BTreeSet::new();
    for frame in &trace.frames {
        assert!(frame.removed.iter().all(|fact| facts.remove(fact)));
        assert!(frame.added.iter().all(|fact| facts.insert(fact.clone())));
        assert_eq!(facts, session.state(frame.state).unwrap().state.facility_facts.into_iter().collect());
        assert_eq!(
            frame.watches,
            [Some(facts.iter().any(|fact| fact.name == "at" && fact.args[0] == "f")), None]
        );
        if let Event::Step(actions) = &frame.event {
            assert_eq!(frame.resources_at.len(), actions.len());
            assert_eq!(frame.mapping_at[0].file, "mappings.cw");
        }
    }
    assert!(trace.frames.iter().any(|frame| matches!(frame.event, Event::Step(_))));
    assert!(trace.frames.last().unwrap().recipe_final);
    assert!(Amount::from(trace.frames.last().unwrap().cost) >= Amount(45.0));
    assert!(trace.watch_errors[1].is_some());
}

#[test]
fn a_visitors_tag_is_tied_to_the_arenas_object_and_cannot_be_used_twice() {
    let mut session = session(&cell("examples/cell-recipes/endless.cw"));
    let trace = session.play(&tagged(&["E200-77"]), &[]).unwrap();
    assert!(trace.frames.last().unwrap().ties.iter().any(|(tag, _)| tag == "E200-77"));
    assert!(session.play(&tagged(&["E200-77", "", "E200-77"]), &[]).unwrap_err().contains("already names"));
    assert!(session.play(&tagged(&["steel"]), &[]).is_err());
}

#[test]
fn a_refusals_play_ends_in_a_failure_that_names_the_part_and_the_station() {
    let mut refused = session(&files(&["examples/batch-plant/batch-plant.cw"]));
    let failure = refused.play(&PlayRequest::Explanation, &[]).unwrap().failure.unwrap();
    assert_eq!(failure.headline, "Cannot be done");
    assert!(failure.names.contains(&"moulder".to_owned()), "{:?}", failure.names);
    assert!(failure.names.iter().any(|name| name.starts_with("Batch#")));
    assert_eq!(session(&cell("examples/cell/recipe.cw")).play(&tagged(&[]), &[]).unwrap().failure, None);
}

#[test]
fn a_propertys_play_is_a_failure_only_if_the_property_fails() {
    let mut session = session(&case("properties"));
    let answers = session.verify(Budget::default()).unwrap().answers;
    let played: Vec<_> = answers.into_iter().filter(|answer| answer.play.is_some()).collect();
    assert!(played.iter().any(|answer| answer.holds == Some(false)));
    for answer in played {
        let trace = session.play(&PlayRequest::Property(answer.name), &[]).unwrap();
        assert_eq!(trace.failure.is_some(), answer.holds == Some(false));
    }
}

#[test]
fn under_dispatch_the_options_are_the_released_job_with_all_its_choices() {
    let mut session = session(&files(&["examples/tutorial/12-dispatching/solution.cw"]));
    let mut offered = Vec::new();
    for turns in 0..=9 {
        let options = session.play(&tagged(&vec![""; turns]), &[]).unwrap().options;
        let tasks = options.into_iter().flat_map(|option| option.step.unwrap());
        offered.push(tasks.map(|task| task.name).collect::<Vec<_>>().join(" "));
    }
    offered.sort();
    let thrice = ["engrave polish", "load", "ship"].into_iter().flat_map(|tasks| [tasks; 3]);
    assert_eq!(offered, [""].into_iter().chain(thrice).collect::<Vec<_>>());
}
