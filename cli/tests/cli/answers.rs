//! Exit codes, JSON fields, and which stream gets what.

use crate::{CELL, Finished, Scratch, assert_has, case, cellwright, command, on_cell};
use serde_json::{Value, json};

#[test]
fn a_yes_comes_with_a_process_plan_and_nothing_on_standard_error() {
    let solved = cellwright(&["solve", CELL]).exits(0);
    assert!(solved.out.starts_with("realizable"));
    assert_has(
        &solved.out,
        &["Process plan", "The customer chooses", "either", "handler", "in_cell(f,", "Finished."],
    );
    assert_eq!(solved.err, "");
    assert_eq!(cellwright(&["solve", CELL]).out, solved.out);
    assert_has(&cellwright(&["solve", CELL, "--plan", "3"]).out, &["Process plan: 3 of ", "not shown"]);
    let cut = cellwright(&["solve", "examples/lab", "--recipe", "one", "--plan", "2"]).out;
    assert!(cut.trim_end().ends_with("(what follows is not shown)"), "{cut}");
}

#[test]
fn an_optimum_is_a_number_or_null() {
    let json = cellwright(&["solve", "examples/hinge", "--optimize", "cost", "--json"]).exits(0).json();
    let fields =
        ["verdict", "stuck_free", "can_finish", "worst_case", "optimal"].map(|field| json[field].clone());
    assert_eq!(fields, [json!("realizable"), json!(true), json!(true), json!(28), json!(true)]);
    let endless =
        cellwright(&["solve", &case("object-lives-in-the-program"), "--optimize", "steps", "--json"]);
    assert_eq!(endless.exits(0).json().get("worst_case"), Some(&Value::Null));
}

#[test]
fn a_no_is_explained_with_the_lines_that_cause_it() {
    let refused = Finished::of(on_cell(&["solve"], "no-bit"), "").exits(1);
    assert!(refused.out.starts_with("unrealizable"));
    assert_has(&refused.out, &["suits", "--> examples/cell/facility.cw:", "^^^"]);
    for name in ["solve", "simulate", "run"] {
        let json = Finished::of(on_cell(&[name, "--json"], "no-bit"), "").exits(1).json();
        assert_eq!(json["verdict"], "unrealizable");
        assert_has(json["explanation"]["summary"].as_str().unwrap(), &["drill"]);
    }
}

#[test]
fn each_limit_gives_unknown_and_names_its_flag() {
    let model = case("unbounded-history");
    for (flag, value) in
        [("--max-states", "20"), ("--max-objects", "3"), ("--max-memory", "0"), ("--timeout", "0")]
    {
        let stopped = cellwright(&["solve", &model, flag, value]).exits(3);
        assert!(stopped.out.starts_with("unknown"));
        assert_has(&stopped.out, &[flag]);
    }
    let arena = cellwright(&["arena", &model, "--max-states", "20", "--json"]).exits(3);
    assert_eq!(arena.json()["complete"], false);
}

#[test]
fn a_warning_keeps_the_yes_and_shows_a_play() {
    let model = case("recipe-gets-stuck");
    assert_has(&cellwright(&["solve", &model]).exits(0).err, &["warning", "A play that shows it", "sand"]);
    let json = cellwright(&["solve", &model, "--json"]).exits(0).json();
    assert_eq!(json["stuck_free"], false);
    let diagnostics = json["diagnostics"].as_array().unwrap();
    assert!(diagnostics.iter().any(|diagnostic| diagnostic["message"] == json["warnings"][0]["message"]));
    assert_eq!(cellwright(&["simulate", &model, "--json"]).exits(0).json()["end"], "stuck");
}

#[test]
fn verify_maps_names_to_answers() {
    let model =
        "task a  recipe r { a }  action x  resource m { x* }  map a { x }  property starts = recipe_turn\n";
    let verify = |text: &str| Finished::of(command(&["verify", "-", "--json"]), text);
    assert_eq!(verify(model).exits(0).json()["properties"], json!({"starts": true}));
    let failed = verify(&format!("{model} property done = recipe_final")).exits(1);
    assert_eq!(failed.json()["properties"], json!({"starts": true, "done": false}));
}

#[test]
fn a_simulation_follows_its_seed() {
    let play =
        |seed: u64| cellwright(&["simulate", CELL, "--json", "--seed", &seed.to_string()]).exits(0).json();
    let first = play(0);
    assert_eq!(first["end"], "finished");
    assert_eq!(
        first["turns"][0]["tasks"],
        json!([{"name": "load", "args": ["f", "steel", "18", "810", "756", "345"]}])
    );
    assert!(first["turns"][0]["steps"][0][0]["name"].is_string());
    assert_eq!(play(0), first);
    assert!((1..20).any(|seed| play(seed) != first));
    let cut = cellwright(&["simulate", CELL, "--json", "--turns", "0"]).exits(0).json();
    assert_eq!((&cut["turns"], &cut["end"]), (&json!([]), &json!("cut")));
}

#[test]
fn every_command_reports_a_bad_model_in_one_object() {
    for name in ["check", "solve", "verify", "arena", "simulate"] {
        let model = "task é\nrecipe r { é; missing }\nresource m { nop* }";
        let failed = Finished::of(command(&[name, "-"]), model).exits(2);
        assert_eq!(failed.out, "");
        assert_has(
            &failed.err,
            &["error: ", "<stdin>:2:15", "    2 | recipe r { é; missing }\n      |               ^^^^^^^\n"],
        );
        let error = &Finished::of(command(&[name, "-", "--json"]), model).exits(2).json()["diagnostics"][0];
        assert_eq!(
            [&error["severity"], &error["line"], &error["column"]],
            [&json!("error"), &json!(2), &json!(15)]
        );
    }
}

#[test]
fn a_wrong_flag_is_exit_code_2_in_json_too() {
    for flags in [
        ["--timeout", "-1"],
        ["--timeout", "nan"],
        ["--optimize", "speed"],
        ["--recipe", "none"],
        ["--x", "y"],
    ] {
        let failed = cellwright(&["solve", CELL, flags[0], flags[1], "--json"]).exits(2);
        assert_eq!(failed.json()["diagnostics"][0]["severity"], "error");
        assert_has(&failed.err, &["error"]);
    }
    cellwright(&["solve", CELL, "--timeout", "1e300"]).exits(0);
}

#[test]
fn new_writes_a_model_that_works_and_never_overwrites_one() {
    let scratch = Scratch::new();
    let folder = scratch.path("my shop");
    cellwright(&["new", &folder]).exits(0);
    for name in ["check", "solve", "verify", "arena", "simulate"] {
        assert_eq!(cellwright(&[name, &folder]).exits(0).err, "");
    }
    scratch.write("my shop/recipe.cw", "mine");
    assert_has(&cellwright(&["new", &folder]).exits(2).err, &["already holds a model"]);
    assert_eq!(scratch.read("my shop/recipe.cw"), "mine");
}

#[test]
fn help_has_examples_and_completions_know_the_flags() {
    for name in ["check", "solve", "verify", "arena", "simulate", "run", "bid", "new", "completions"] {
        assert_has(
            &cellwright(&[name, "--help"]).exits(0).out,
            &["Example", &format!("  cellwright {name} ")],
        );
    }
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert_has(&cellwright(&["completions", shell]).exits(0).out, &["simulate", "max-states"]);
    }
}
