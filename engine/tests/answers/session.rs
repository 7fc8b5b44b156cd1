//! The plays that the page is given to draw.

use super::*;
use cellwright_engine::playground::floor::Moment;
use cellwright_engine::playground::{Choice, Event, PlayRequest, Session};
use cellwright_engine::report::Amount;
use std::collections::BTreeSet;

pub fn session(model: &Model) -> Session {
    Session::solve(model, None, Budget::default()).unwrap()
}

pub fn tagged(tags: &[&str]) -> PlayRequest {
    let choices = tags.iter().map(|&tag| Choice { option: 0, tags: vec![tag.to_owned()] }).collect();
    PlayRequest::Customer { choices, finish: false, plant: Vec::new() }
}

#[test]
fn the_frames_of_a_play_add_up_to_its_facts_and_cost() {
    let mut session = session(&cell("examples/cell/recipe.cw"));
    let watches = ["at(f, _)".to_owned(), "at(".to_owned()];
    let trace = session.play(&PlayRequest::customer(true), &watches).unwrap();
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

fn plant(name: &str, order: &str) -> Model {
    let read = |file: &str| {
        let path = format!("{}/../examples/{name}/{file}.cw", env!("CARGO_MANIFEST_DIR"));
        cellwright_engine::Source::new(file, std::fs::read_to_string(path).unwrap())
    };
    cellwright_engine::check(&[read("plant"), read(order)], None).model.unwrap()
}

#[test]
fn a_play_by_the_clock_overlaps_its_steps_and_ends_in_the_same_facts() {
    for name in ["lab", "cluster", "fms", "production-cell"] {
        let play = PlayRequest::customer(true);
        let trace = session(&plant(name, "two")).play(&play, &[]).unwrap();
        let (frames, clock) = (&trace.frames, trace.clock.as_ref().unwrap());
        let (mut most_at_once, mut facts) = (0, BTreeSet::new());
        for (instant, moment) in Moment::by_the_clock(frames, clock).enumerate() {
            assert_eq!(moment, Moment::at(frames, clock, instant));
            let now = clock.instants[instant];
            let bars = clock.chart.bars.iter().filter(|bar| bar.start <= now && now < bar.end);
            let charted: Vec<_> = bars.map(|bar| (bar.resource, bar.label.clone())).collect();
            let work = clock.under_way(instant).flat_map(|frame| match &frames[frame].event {
                Event::Step(work) => work.iter().map(|(by, action)| (*by, action.to_string())).collect(),
                _ => Vec::new(),
            });
            assert_eq!(BTreeSet::from_iter(work), BTreeSet::from_iter(charted.clone()), "{name} at {now}");
            most_at_once = most_at_once.max(charted.len());
        }
        for (_, frame) in clock.done(usize::MAX) {
            assert!(frames[frame].removed.iter().all(|fact| facts.remove(fact)), "{name}");
            assert!(frames[frame].added.iter().all(|fact| facts.insert(fact.clone())), "{name}");
        }
        assert_eq!(facts, Moment::after(frames).facts);
        assert_eq!(clock.reached(clock.instants.len() - 1), frames.len() - 1);
        assert!(most_at_once > 1, "{name}");
    }
}

#[test]
fn a_chart_speaks_of_a_part_by_the_visitors_tag() {
    let trace = session(&plant("lab", "one")).play(&tagged(&["A-17", "", ""]), &[]).unwrap();
    let chart = trace.clock.unwrap().chart;
    assert_eq!(chart.parts, ["A-17"]);
    let text = serde_json::to_string(&chart).unwrap();
    assert!(text.contains("heat_seal(A-17)") && !text.contains("Plate#"), "{text}");
}

#[test]
fn a_model_without_durations_has_no_clock() {
    let trace = session(&cell("examples/cell/recipe.cw")).play(&tagged(&[""]), &[]).unwrap();
    assert_eq!(trace.clock, None);
}
