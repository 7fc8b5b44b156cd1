//! Schedules, lead times and bounds.

use crate::{CELL, Finished, Scratch, assert_has, cellwright, command};
use serde_json::{Value, json};

const JOIN: &str = "task a  task b  task c  recipe r { dispatch { a || b }; c }
    action x { duration 2 }  action y { duration 5 }  action z { duration 1 }
    resource mx { x* }  resource my { y* }  resource mz { z* }  map a { x }  map b { y }  map c { z }";

#[test]
fn solve_shows_and_saves_the_schedule() {
    let scratch = Scratch::new();
    let model = scratch.write("join.cw", JOIN);
    for name in ["gantt.svg", "gantt.csv", "gantt.json"] {
        let solved = cellwright(&["solve", &model, "--optimize", "time", "--schedule", &scratch.path(name)]);
        let lane = format!("mz  {}{}  17%", ".".repeat(53), "C".repeat(11));
        let parts =
            ["6 (proved least)", &lane, "Bottleneck: my, busy 83%", "5 to 6  mz  z", "Saved the schedule"];
        assert_has(&solved.exits(0).out, &parts);
    }
    roxmltree::Document::parse(&scratch.read("gantt.svg")).unwrap();
    assert_has(&scratch.read("gantt.csv"), &["3,3,c,c,mz,z,5,6,yes,"]);
    assert_eq!(serde_json::from_str::<Value>(&scratch.read("gantt.json")).unwrap()["time"], "6");
}

#[test]
fn a_saved_controller_gives_schedules_in_simulate_and_run() {
    let scratch = Scratch::new();
    let (model, saved) = (scratch.write("join.cw", JOIN), scratch.path("controller.json"));
    cellwright(&["solve", &model, "-o", &saved]).exits(0);
    let table = scratch.path("play.csv");
    let played =
        cellwright(&["simulate", "--controller", &saved, "--json", "--schedule", &table]).exits(0).json();
    assert_eq!(json!([played["time"], played["turns"][2]["starts"]]), json!([6, [5]]));
    assert_eq!(scratch.read("play.csv").lines().count(), 4);

    let run = Finished::of(command(&["run", "--controller", &saved]), "1\n1\n1\n").exits(0);
    assert_has(&run.out, &["3  5 to 6  mz  z  after 1, 2", "Finished at time 6."]);
    let run =
        Finished::of(command(&["run", "--controller", &saved, "--json"]), "{\"option\": 0}\n".repeat(3));
    assert_has(&run.exits(0).out, &[r#""numbers":[3],"waits_for":[[1,2]]"#, r#""final":true,"time":6}"#]);
}

#[test]
fn a_model_without_time_has_no_schedule_to_save() {
    let scratch = Scratch::new();
    for verb in ["solve", "simulate"] {
        let done = cellwright(&[verb, CELL, "--schedule", &scratch.path("gantt.svg")]).exits(0);
        assert_has(&done.err, &["was not written", "--optimize time"]);
        assert!(!done.out.contains("time") && scratch.entries() == 0, "{}", done.out);
    }
}

#[test]
fn an_endless_recipe_has_a_steady_round() {
    let scratch = Scratch::new();
    let model = scratch.write("rounds.cw", JOIN.replace("dispatch { a || b }; c", "(a; c)*"));
    assert_has(
        &cellwright(&["solve", &model]).exits(0).out,
        &["time 3 for each round of 2 turns", "the first rounds"],
    );
}

#[test]
fn a_limit_says_how_far_from_proved_the_best_is() {
    let arguments =
        ["solve", "examples/fms/plant.cw", "examples/fms/batch.cw", "--optimize", "time", "--plan", "0"];
    let stopped = cellwright(&[&arguments[..], &["--max-states", "1000"]].concat()).exits(0);
    assert_has(&stopped.out, &["not proved least", "Lower bound", "% better)"]);
}

#[test]
fn bid_ranks_by_lead_time() {
    let scratch = Scratch::new();
    let shop = |amounts| format!("action a {{ {amounts} }}  resource m {{ a* }}  map t {{ a }}");
    let order = scratch.write("order.cw", "task t  recipe r { t }");
    let (slow, quick) =
        (scratch.write("slow.cw", shop("duration 8")), scratch.write("quick.cw", shop("cost 2  duration 3")));
    let bid = |rank| cellwright(&["bid", &order, "-f", &slow, "-f", &quick, "--rank", rank]).exits(0).out;
    assert_has(&bid("cost"), &["cost 1, time 8, 1 step (best)"]);
    assert_has(&bid("time"), &["cost 2, time 3, 1 step (best)"]);
}
