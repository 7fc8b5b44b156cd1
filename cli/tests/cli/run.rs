//! `run`, for programs and for people.

use crate::{CELL, Finished, Scratch, assert_has, case, cellwright, command, on_cell};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command};

/// A plant's execution system: it waits for each answer before it sends the next line.
struct Plant {
    child: Child,
    output: BufReader<ChildStdout>,
    offer: Value,
}

impl Plant {
    fn start(mut command: Command) -> Self {
        let mut child = command.spawn().unwrap();
        let output = BufReader::new(child.stdout.take().unwrap());
        let mut plant = Self { child, output, offer: Value::Null };
        plant.offer = plant.read();
        plant
    }

    fn read(&mut self) -> Value {
        let mut line = String::new();
        self.output.read_line(&mut line).unwrap();
        serde_json::from_str(&line).unwrap()
    }

    fn send(&mut self, line: &str) -> Value {
        writeln!(self.child.stdin.as_ref().unwrap(), "{line}").unwrap();
        let answer = self.read();
        if answer.get("error").is_none() {
            self.offer = self.read();
        }
        answer
    }

    /// Asks for a task written as its name and arguments, with spaces between.
    fn ask(&mut self, task: &str) -> Value {
        let words: Vec<&str> = task.split(' ').collect();
        self.send(&json!({"tasks": [{"name": words[0], "args": words[1..]}]}).to_string())
    }

    fn hang_up(mut self) {
        drop(self.child.stdin.take());
        assert!(self.child.wait().unwrap().success());
    }
}

fn make_bracket(plant: &mut Plant, number: usize) {
    let [f, b, fb] = ["F", "B", "J"].map(|kind| format!("E280-1160-{kind}{number:04X}"));
    let mut tasks = [
        format!("load {f} steel 18 810 756 345"),
        format!("load {b} steel 2 312 23 20"),
        format!("drill {f} 0.30 200 1 123 89 21"),
        format!("apply_glue {b} str_adh"),
        format!("place {b} {f} {fb} 7 201 140"),
        format!("reaming {fb} .3 123 89 21"),
        format!("rivet {fb} 123 89 21"),
        format!("store {fb} ok"),
    ];
    tasks.swap(1, 1 + number % 2);
    let illegal = [
        format!("store {b} ok"),
        format!("load {f} steel 19 810 756 345"),
        format!("in {f} fixture"),
        "rivet".to_owned(),
    ];
    for (index, task) in tasks.iter().enumerate() {
        if (number + index).is_multiple_of(3) {
            assert!(plant.ask(&illegal[(number + index) % illegal.len()])["error"].is_string());
        }
        // Whether a hole needs reaming depends on which machine the controller has drilled it with.
        if task.starts_with("reaming") && plant.offer["options"][0]["tasks"][0]["name"] != "reaming" {
            continue;
        }
        let steps = plant.ask(task)["steps"].to_string();
        assert_has(&steps, &[task.split(' ').nth(1).unwrap()]);
        let mut tags = steps.split('"').filter(|word| word.starts_with("E280") || word.contains('#'));
        assert!(tags.all(|tag| [&f, &b, &fb].iter().any(|own| *own == tag)), "{steps}");
        assert_eq!(plant.offer["final"], task.starts_with("store"));
    }
}

#[test]
fn a_plant_makes_a_hundred_brackets_on_its_own_tags() {
    let scratch = Scratch::new();
    let saved = scratch.path("controller.json");
    Finished::of(on_cell(&["solve", "-o", &saved], "endless"), "").exits(0);
    for command in
        [on_cell(&["run", "--json"], "endless"), command(&["run", "--json", "--controller", &saved])]
    {
        let mut plant = Plant::start(command);
        (0..100).for_each(|number| make_bracket(&mut plant, number));
        plant.hang_up();
    }
}

#[test]
fn a_bad_line_gets_an_error_and_the_run_goes_on() {
    let mut plant = Plant::start(command(&["run", "--json", &case("object-lives-in-the-program")]));
    let (long, deep) = ("x".repeat(3 << 20), "[".repeat(5000));
    for line in
        ["{", "7", "{}", r#"{"tasks": []}"#, r#"{"tasks": [{"name": 1}]}"#, r#"{"option": -1}"#, &long, &deep]
    {
        assert!(plant.send(line)["error"].is_string());
    }
    let option = plant.offer["options"][0].clone();
    assert_eq!(
        plant.send(&option.to_string())["steps"],
        json!([[{"name": "close", "args": option["new_objects"]}]])
    );
    plant.hang_up();
}

#[test]
fn option_decides_between_the_same_tasks() {
    let scratch = Scratch::new();
    let text = "task a  task b  task c  map a {}  map b {}  map c {}  resource m { nop* }  recipe r { (a; b) | (a; c) }";
    let model = scratch.write("model.cw", text);
    let mut plant = Plant::start(command(&["run", "--json", &model]));
    let options = plant.offer["options"].clone();
    assert_eq!(plant.ask("a")["fits"], options);
    assert_eq!(plant.send(r#"{"tasks": [{"name": "a", "args": []}], "option": 1}"#)["steps"], json!([]));
    assert_eq!(plant.offer["options"][0]["tasks"], options[1]["then"][0]);
    plant.send(r#"{"option": 0}"#);
    assert_eq!(plant.offer, json!({"options": [], "final": true}));
    assert_eq!(plant.ask("a")["error"], "the recipe has finished");
    plant.hang_up();

    let typed = Finished::of(command(&["run", &model]), "a\n2\n1\n").exits(0);
    assert_has(&typed.err, &["fits options 1, 2"]);
    assert_has(&typed.out, &["then b", "then c", "Finished."]);
}

#[test]
fn a_person_types_numbers_tags_or_tasks() {
    let input = "7\n1 one two\n1 A-1\ndrop(B)\ndrop(A-1)\n1\nquit\n1\n";
    let played = Finished::of(command(&["run", &case("object-lives-in-the-program")]), input).exits(0);
    assert_has(
        &played.out,
        &["1) grab(Part#1)", "close(A-1)", "open(A-1)", "close(Part#1)", "recipe unfinished"],
    );
    assert_has(&played.err, &["no option 7", "1 new object, and you gave 2 tags", "must be `A-1`"]);
}

#[test]
fn a_saved_controller_is_checked_and_so_are_the_files_beside_it() {
    let scratch = Scratch::new();
    let saved = scratch.path("controller.json");
    cellwright(&["solve", CELL, "-o", &saved]).exits(0);
    // No search could succeed within this limit.
    cellwright(&["run", CELL, "--controller", &saved, "--max-states", "1"]).exits(0);
    assert_has(&cellwright(&["run", "examples/hinge", "--controller", &saved]).exits(2).err, &["bracket"]);

    let json = scratch.read("controller.json");
    for (contents, message) in [
        (json[..json.len() / 2].to_owned(), "damaged"),
        (json.replace("\"version\":1", "\"version\":3"), "newer"),
        ("{}".to_owned(), "not a saved controller"),
    ] {
        let failed =
            cellwright(&["run", "--json", "--controller", &scratch.write("bad.json", contents)]).exits(2);
        assert_has(failed.json()["diagnostics"][0]["message"].as_str().unwrap(), &[message]);
    }
    assert_has(&cellwright(&["run", "-"]).exits(2).err, &["standard input"]);
}

const DRILL: &str = "sort Part  sort Mm = number  task drill(p: Part, d: Mm)  action bore(p: Part)
    resource m { bore(_)* }  map drill(p, d) { bore(p) }
    recipe r { (drill(_, 0.00003) | drill(_, -1200) | drill(_, 100000000000.000000000000001))* }";

#[test]
fn a_controller_for_another_version_of_the_model_gets_a_warning() {
    let scratch = Scratch::new();
    let saved = scratch.path("controller.json");
    cellwright(&["solve", &scratch.write("old.cw", DRILL), "-o", &saved]).exits(0);
    let mut unmarked: Value = serde_json::from_str(&scratch.read("controller.json")).unwrap();
    unmarked.as_object_mut().unwrap().remove("fingerprint").unwrap();
    let unmarked = scratch.write("unmarked.json", unmarked.to_string());
    let same = scratch.write("same.cw", format!("// Checked.\n{}", DRILL.replace("  ", "\n")));
    let changed = scratch.write("new.cw", DRILL.replace("{ bore(p) }", "{ bore(p); bore(p) }"));
    for name in ["run", "simulate"] {
        let play =
            |model, controller| cellwright(&[name, model, "--controller", controller, "--json"]).exits(0);
        let warned = play(&changed, &saved);
        assert_has(&warned.err, &["warning", "another version of the model"]);
        assert_has(warned.json()["diagnostics"][0]["message"].as_str().unwrap(), &["another version"]);
        assert_eq!(play(&same, &saved).err + &play(&changed, &unmarked).err, "");
    }
}

#[test]
fn a_controller_in_utf_16_is_read() {
    let scratch = Scratch::new();
    cellwright(&["solve", &scratch.write("model.cw", DRILL), "-o", &scratch.path("c.json")]).exits(0);
    let text = format!("\u{feff}{}", scratch.read("c.json"));
    let saved =
        scratch.write("wide.json", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    assert_has(&cellwright(&["simulate", "--controller", &saved]).exits(0).out, &["bore(Part#1)"]);
}

#[test]
fn a_numeral_may_be_a_json_number() {
    let scratch = Scratch::new();
    let mut plant = Plant::start(command(&["run", "--json", &scratch.write("model.cw", DRILL)]));
    let mut drill =
        |depth| plant.send(&format!(r#"{{"tasks": [{{"name": "drill", "args": ["x", {depth}]}}]}}"#));
    let long = "100000000000.000000000000001";
    for (sent, meant) in [("0.000030", "0.00003"), ("3e-05", "0.00003"), ("-1.2E+3", "-1200"), (long, long)] {
        assert_eq!(drill(sent)["tasks"][0]["args"], json!(["x", meant]));
    }
    for wrong in ["100000000000", "1e999999999999", "true", "null", "[1]"] {
        assert!(drill(wrong)["error"].is_string(), "{wrong}");
    }
    plant.hang_up();
}

#[test]
fn a_field_that_is_not_understood_gets_a_warning() {
    let scratch = Scratch::new();
    let stray = r#"{"option": 0, "args": ["E280"]}"#;
    let echoed = r#"{"option": 0, "new_objects": [], "then": []}"#;
    let misspelt = r#"{"tasks": [{"name": "drill", "arguments": []}]}"#;
    let input = [stray, stray, echoed, misspelt].join("\n");
    let ran = Finished::of(command(&["run", "--json", &scratch.write("model.cw", DRILL)]), input).exits(0);
    let lines: Vec<Value> = ran.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    for (line, answer, field) in [(1, "steps", "`args`"), (3, "steps", "`args`"), (7, "error", "`arguments`")]
    {
        assert!(lines[line].get(answer).is_some());
        assert_has(lines[line]["diagnostics"][0]["message"].as_str().unwrap(), &[field, "not understood"]);
    }
    assert_eq!((lines.len(), lines[5].get("diagnostics")), (8, None));
    assert_eq!(ran.err.lines().count(), 2, "{}", ran.err);
}

#[test]
fn a_controller_saved_by_the_first_release_still_runs() {
    let saved = "engine/tests/controller/shop-version-1.json";
    let mut plant = Plant::start(command(&["run", "--json", "--controller", saved]));
    for (task, action, cost) in [("put A", "stow", 1.0), ("put B", "stow", 1.0), ("pair B A", "join", 2.5)] {
        let reply = plant.ask(task);
        assert_eq!(
            (reply["steps"][0][0]["name"].as_str(), reply["cost"].as_f64()),
            (Some(action), Some(cost))
        );
    }
    assert!(plant.ask("ship A B")["error"].is_string());
    assert_eq!(plant.ask("ship B A")["steps"][0][0]["args"], json!(["B", "A"]));
    plant.hang_up();
}
