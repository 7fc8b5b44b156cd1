//! When a controller's steps start and end, and what they wait for.

use crate::{controller, model, random, tasks};
use cellwright_engine::report::{Amount, Objective, Schedule, SolveReport, Turn};
use cellwright_engine::{Budget, Controller, Flow, LoadError};
use serde_json::{Value, json};

/// The controller for `PIPELINE`, as it was first saved. It must stay readable, so never regenerate it.
pub const TIMED_VERSION_1: &str = include_str!("pipeline-version-1.json");

/// An endless line, on which each step follows the one before.
pub const PIPELINE: &str = "sort Part  fluent ready(Part)  task feed(p: Part)
    recipe line { (pick new p { feed(p) })* }
    action cut(p: Part) { pre not ready(_)  add ready(p)  duration 2 }
    action take(p: Part) { pre ready(p)  del ready(p)  duration 0.5 }
    action heat { duration 3 }
    resource saw { cut(_)* }  resource oven { (take(_); heat)* }
    map feed(p) { cut(p); take(p); heat }";

/// The oven heats while the saw cuts, so a round adds less than its steps take.
pub fn preheating() -> String {
    let oven = PIPELINE.replace("(take(_); heat)*", "(heat; take(_))*");
    oven.replace("{ cut(p); take(p); heat }", "{ any(heat)*; cut(p); take(p) }")
}

/// `c` waits for both `a` and `b`, of which only one is critical.
pub const JOIN: &str = "task a  task b  task c  recipe r { dispatch { a || b }; c }
    action x { duration 2 }  action y { duration 5 }  action z { duration 1 }
    resource mx { x* }  resource my { y* }  resource mz { z* }  map a { x }  map b { y }  map c { z }";

fn schedules(turns: impl Iterator<Item = Turn>) -> Vec<Schedule> {
    turns.map(|turn| turn.schedule.unwrap()).collect()
}

fn report(text: &str, objective: Option<Objective>) -> SolveReport {
    model(text).solve(objective, Budget::default()).unwrap().report().clone()
}

#[test]
fn a_step_names_all_its_direct_predecessors() {
    let controller = controller(JOIN);
    let mut simulation = controller.simulate(0);
    let last = serde_json::to_value(simulation.nth(2).unwrap()).unwrap();
    let fields = ["starts", "ends", "numbers", "waits_for"].map(|field| &last[field]);
    assert_eq!(json!(fields), json!([[5], [6], [3], [[1, 2]]]));
    assert_eq!(simulation.time().unwrap().to_string(), "6");
}

#[test]
fn predecessors_give_the_schedule_however_long_the_steps_really_take() {
    let lab = [include_str!("../../../examples/lab/plant.cw"), include_str!("../../../examples/lab/two.cw")];
    for text in [JOIN, PIPELINE, &lab.concat()] {
        let planned = controller(text);
        let expected = schedules(planned.simulate(0).take(12));
        let (mut saved, mut below): (Value, _) =
            (serde_json::from_str(&planned.to_json()).unwrap(), random(3));
        for _ in 0..20 {
            let events = saved["timetable"]["events"].as_array_mut().unwrap();
            for event in
                events.iter_mut().filter(|event| event["leaves"].as_array().unwrap().contains(&json!("end")))
            {
                event["duration"] = json!(below(50).to_string());
            }
            let real = Controller::from_json(&saved.to_string()).unwrap();
            let mut ends = Vec::new();
            for (turn, expected) in schedules(real.simulate(0).take(12)).iter().zip(&expected) {
                for (step, earlier) in expected.waits_for.iter().enumerate() {
                    let ready = earlier.iter().map(|&number| ends[number as usize - 1]).max();
                    assert_eq!(turn.starts[step], ready.unwrap_or_default());
                    ends.push(turn.ends[step]);
                }
            }
        }
    }
}

#[test]
fn a_saved_controller_times_a_run_without_the_model() {
    for saved in [TIMED_VERSION_1, &controller(PIPELINE).to_json()] {
        let controller = Controller::from_json(saved).unwrap();
        let mut execution = controller.start();
        let run = ["feed(A)", "feed(B)"].map(|task| execution.request(&tasks(task), None).unwrap());
        let second = serde_json::to_value(&run[1]).unwrap();
        let fields = ["starts", "ends", "waits_for"].map(|field| &second[field]);
        assert_eq!(json!(fields), json!([[5.5, 7.5, 8], [7.5, 8, 11], [[3], [4], [5]]]));
        assert_eq!(schedules(run.into_iter()), schedules(controller.simulate(0).take(2)));
    }
}

#[test]
fn an_endless_run_remembers_no_more_steps_as_it_goes_on() {
    let controller = controller(PIPELINE);
    let mut execution = controller.start();
    let mut remembered_after = |turns: usize| {
        (0..turns).for_each(|_| drop(execution.request(&[], Some(0)).unwrap()));
        format!("{execution:?}").matches("Predecessor").count()
    };
    let early = remembered_after(10);
    assert!(early > 0);
    assert_eq!(remembered_after(1000), early);
}

#[test]
fn a_damaged_timetable_is_refused() {
    for (place, value, fault) in [
        ("/replies/0/timing", json!(null), "it has no timing"),
        ("/timetable", json!(null), "there is no timetable"),
        ("/timetable/timings/0/steps", json!([0]), "another number of steps"),
        ("/timetable/timings/0/hand_back", json!(99), "there is no event 99"),
        ("/timetable/passages/0", json!([]), "it has no way"),
        ("/timetable/events/0/waits", json!([]), "does not wait for its resources"),
        ("/timetable/fluents", json!([]), "there is no fluent"),
    ] {
        let mut saved: Value = serde_json::from_str(TIMED_VERSION_1).unwrap();
        *saved.pointer_mut(place).unwrap() = value;
        let error = Controller::from_json(&saved.to_string()).unwrap_err();
        assert!(matches!(&error, LoadError::Damaged(detail) if detail.contains(fault)), "{place}: {error}");
    }
}

#[test]
fn a_model_without_time_says_nothing_of_it() {
    let solution = model(crate::symmetry::SHOP).solve(Some(Objective::TaskCost), Budget::default()).unwrap();
    let controller = solution.controller().unwrap();
    let all = json!([solution.report(), controller.plan(9), controller.simulate(0).next()]).to_string();
    for word in ["\"time", "\"timing", "\"starts", "\"round"] {
        assert!(!all.contains(word) && !controller.to_json().contains(word), "{word}");
    }
    assert_eq!(solution.chart(), None);
}

#[test]
fn every_objectives_worst_play_has_its_schedule_with_all_digits() {
    let text = JOIN.replace("duration 5", "duration 5.000000000000001");
    for objective in [Objective::Time, Objective::Cost] {
        let report = report(&text, Some(objective));
        let play = &report.optimum.as_ref().unwrap().worst_play;
        assert_eq!(play.exact_time().unwrap().to_string(), "6.000000000000001");
        let json = serde_json::to_string(&report).unwrap();
        assert!(json.contains(r#""ends":[6.000000000000001],"exact_ends":["6.000000000000001"]"#), "{json}");
        assert_eq!(
            &serde_json::from_str::<SolveReport>(&json).unwrap().optimum.unwrap().worst_play.turns,
            &play.turns
        );
    }
}

#[test]
fn where_plays_meet_a_plan_has_the_times_of_the_first() {
    let plan = controller(&JOIN.replace("dispatch { a || b }", "(a | b)")).plan(9);
    let first = plan.sections[0].branches[0].turn.schedule.as_ref().unwrap();
    assert_eq!(plan.sections[1].turns[0].schedule.as_ref().unwrap().starts, first.ends);
}

#[test]
fn the_steady_time_is_what_a_round_adds_in_the_long_run() {
    let streams = "task a  task b  recipe r { a* || b* }  action x { duration 2 }  action y { duration 2 }
        resource m { x* }  resource n { y* }  map a { x }  map b { y }";

    for (text, time) in [(PIPELINE, 5.5), (streams, 2.0), (&preheating(), 3.5)] {
        let summary = report(text, None).controller.unwrap();
        assert_eq!((summary.time, summary.round.unwrap().time), (Some(None), Amount(time)), "{text}");
    }
    assert_eq!(report(JOIN, None).controller.unwrap().round, None);
}

#[test]
fn a_controller_is_timed_wherever_the_search_was_stopped() {
    let text = [include_str!("../../../examples/lab/plant.cw"), include_str!("../../../examples/lab/two.cw")]
        .concat();
    let stopped = (0..8).filter_map(|calls| {
        let mut left = 1 << calls;
        let budget = Budget::default().with_hook(move |_| {
            left -= 1;
            if left > 0 { Flow::Continue } else { Flow::Cancel }
        });
        model(&text).solve(Some(Objective::Time), budget).unwrap().controller()
    });
    let timed: Vec<_> = stopped.map(|controller| controller.is_timed()).collect();
    assert!(timed.len() > 1 && !timed.contains(&false), "{timed:?}");
}
