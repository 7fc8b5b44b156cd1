//! `--faults`, what the commands say of faults, and following a plant.

use crate::{Finished, SPARE_MILL, Scratch, assert_has, cellwright, command};
use serde_json::{Value, json};

const MAKE: &str = r#"{"tasks": [{"name": "make", "args": ["A"]}]}"#;
const FAST_BREAKS: &str = r#"{"events": [{"name": "breakdown", "args": ["fast"]}]}"#;

fn run(flags: &[&str], lines: &[&str]) -> Finished {
    let arguments = [&["run", SPARE_MILL, "--optimize", "cost"], flags].concat();
    Finished::of(command(&arguments), lines.join("\n")).exits(0)
}

fn said(lines: &[&str]) -> Vec<Value> {
    run(&["--json"], lines).json_lines()
}

#[test]
fn every_command_that_solves_takes_the_number_of_faults() {
    let scratch = Scratch::new();
    for name in ["solve", "simulate", "run"] {
        cellwright(&[name, SPARE_MILL, "--faults", "1"]).exits(0);
        assert_has(
            &cellwright(&[name, SPARE_MILL, "--faults", "2"]).exits(1).out,
            &["breakdown(slow) happens"],
        );
    }
    let states =
        |faults| cellwright(&["arena", SPARE_MILL, "--json", "--faults", faults]).json()["states"].as_u64();
    assert!(states("0") < states("1") && states("1") < states("2"));
    let property = scratch.write("up.cw", "property up = nu X. not down(fast) and [] X");
    cellwright(&["verify", SPARE_MILL, &property, "--faults", "0"]).exits(0);
    cellwright(&["verify", SPARE_MILL, &property]).exits(1);
    for wrong in ["-1", "1001", "some"] {
        assert_has(&cellwright(&["solve", SPARE_MILL, "--faults", wrong]).exits(2).err, &["from 0 to 1000"]);
    }
}

#[test]
fn a_saved_controller_keeps_the_faults_that_it_was_proved_for() {
    let scratch = Scratch::new();
    let saved = scratch.path("controller.json");
    cellwright(&["solve", SPARE_MILL, "-o", &saved]).exits(0);
    for name in ["run", "simulate"] {
        let refused = cellwright(&[name, "--controller", &saved, "--faults", "2"]).exits(2);
        assert_has(&refused.err, &["was proved for 1 fault", "solve --faults N"]);
    }
}

#[test]
fn parts_that_only_recoveries_lead_to_come_last() {
    let scratch = Scratch::new();
    let model = scratch.write(
        "model.cw",
        "fluent down  event breaks { pre not down  add down }  action quick { pre not down }  action by_hand { cost 5 }
         resource m { (quick | by_hand)* }  task a  task b  map a { quick | by_hand }  map b { quick | by_hand }
         recipe r { (a | b); a; a }",
    );
    let plan = cellwright(&["solve", &model, "--optimize", "cost"]).exits(0).out;
    assert_has(&plan, &["Proved for          1 fault", "if breaks:  cost 5"]);
    let plan = plan.split("The worst case").next().unwrap();
    let is_undisturbed: Vec<_> = plan.split("\nPart ").skip(1).map(|part| part.contains("quick")).collect();
    assert!(is_undisturbed.is_sorted_by(|before, after| before >= after), "{plan}");
    assert_eq!((is_undisturbed[1], is_undisturbed.last()), (true, Some(&false)), "{plan}");
}

#[test]
fn a_reply_stops_where_the_plant_may_act_and_options_follow_the_hand_back() {
    let lines = said(&[MAKE, "{}", FAST_BREAKS]);
    let awaits: Vec<_> = lines.iter().map(|line| line["awaits"] == true).collect();
    assert_eq!(awaits, [false, true, true, false, false]);
    assert_eq!(lines[2]["steps"], json!([[{"name": "grip", "args": ["A"]}]]));
    assert_eq!(lines[3]["steps"], json!([[{"name": "mill", "args": ["A", "slow"]}]]));
    assert_eq!(lines[4], json!({"options": [], "final": true}));
}

#[test]
fn outcomes_may_come_in_the_shape_of_the_steps() {
    let flat = said(&[MAKE, "{}", r#"{"outcomes": ["slips"]}"#]);
    assert_eq!(flat[3]["steps"][0][0]["name"], "grip");
    for wrapped in [r#"{"outcomes": [["slips"]], "events": []}"#, r#"{"outcomes": [[null], ["slips"]]}"#] {
        assert_eq!(said(&[MAKE, "{}", wrapped]), flat);
    }
}

#[test]
fn a_bad_report_changes_nothing() {
    let good = said(&[MAKE, "{}", FAST_BREAKS]);
    for (bad, reason) in [
        (r#"{"event": []}"#, "unknown field `event`"),
        (r#"{"outcomes": "slips"}"#, "a name or null for each action"),
        (r#"{"outcomes": ["drops"]}"#, "no outcome or fault `drops`"),
        (r#"{"outcomes": ["slips", null]}"#, "one entry for each action"),
        (r#"{"outcomes": [["slips"], [null]]}"#, "the last step printed"),
        (r#"{"events": [{"name": "breakdown", "args": ["arm"]}]}"#, "cannot happen now"),
        (
            r#"{"outcomes": ["slips"], "events": [{"name": "breakdown", "args": ["fast"]}]}"#,
            "proved for 1 fault",
        ),
        (MAKE, "first say what the plant has done"),
        ("ok", "send {} if nothing went wrong"),
    ] {
        let mut lines = said(&[MAKE, "{}", bad, FAST_BREAKS]);
        assert_has(lines.remove(3)["error"].as_str().unwrap(), &[reason]);
        assert_eq!(lines, good);
    }
}

#[test]
fn a_person_reports_by_number_or_by_name() {
    let by_name = run(&[], &["1 A", "ok", "slips"]).out;
    assert_has(&by_name, &["What has happened?", "grip(A): slips", "mill(A, fast)", "Finished."]);
    let number = by_name.lines().find_map(|line| line.strip_suffix(") grip(A): slips")).unwrap();
    let by_number = run(&[], &["1 A", "1", "9", "slips; breakdown(fast)", "", number]);
    assert_eq!(by_number.out, by_name);
    assert_has(&by_number.err, &["there is no option 9", "proved for 1 fault"]);
    assert_has(&run(&[], &["1 A", "breakdown(fast)"]).out, &["mill(A, slow)"]);
    assert_has(&run(&[], &["1 A"]).out, &["Stopped in the middle of a task."]);
}

#[test]
fn a_bid_has_its_price_without_faults() {
    let scratch = Scratch::new();
    let csv = scratch.path("bids.csv");
    let bid = |flags: &[&str]| cellwright(&[&["bid", SPARE_MILL, "--facility", SPARE_MILL], flags].concat());
    assert_has(
        &bid(&["-o", &csv]).exits(0).out,
        &["cost 5, 3 steps, with 1 fault", "without faults   cost 2, 2 steps"],
    );
    assert_has(
        &scratch.read("bids.csv"),
        &[",faults,verdict_without_faults,cost_without_faults,", ",1,realizable,2,2,,,,yes\r\n"],
    );
    let cell = |faults| bid(&["--json", "--faults", faults]).json()["cells"][0][0].clone();
    assert_eq!((&cell("0")["cost"]["worst_case"], cell("0").get("without_faults")), (&json!(2), None));
    let refused = cell("2");
    assert_eq!(refused["verdict"], "unrealizable");
    assert_eq!(refused["without_faults"]["cost"], json!({"worst_case": 2, "optimal": true}));
}
