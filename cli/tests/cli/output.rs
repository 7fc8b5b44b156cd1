//! What bounds the output, and what is said about `-o` before the search.

use crate::{Scratch, assert_has, cellwright};
use serde_json::{Value, json};

pub const SMALL: &str = "task a  action x  resource m { x* }  map a { x }  recipe r { a }";

/// Quick to solve, with a plan of 2,304 replies and an arena of thousands of states, all with long names.
pub fn wide() -> String {
    let parts: Vec<String> = (0..9).map(|number| format!("{}{number}", "p".repeat(200))).collect();
    let orders: Vec<String> = parts.iter().map(|part| format!("t({part})")).collect();
    let (names, sorts, call) =
        (parts.join(", "), ["Part"; 30].join(", "), format!("x({})", ["p"; 30].join(", ")));
    format!(
        "sort Part = {{{names}}}  task t(p: Part)  action x({sorts})  map t(p) {{ {call} }}
         resource m {{ pick p {{ {call} }}* }}  recipe r {{ {} }}",
        orders.join(" || ")
    )
}

#[test]
fn a_plan_is_cut_at_the_memory_that_was_given() {
    let scratch = Scratch::new();
    let model = scratch.write("wide.cw", wide());
    let solve =
        |flags: &[&str]| cellwright(&[&["solve", &model, "--plan", "1000000"], flags].concat()).exits(0);
    let cut = solve(&["--max-memory", "16", "--json"]).json();
    assert_eq!(json!([cut["verdict"], cut["limit"]["flag"]]), json!(["realizable", "--max-memory"]));
    assert!((300..2_304).contains(&cut["plan"]["shown"].as_u64().unwrap()));
    assert_has(
        &solve(&["--max-memory", "16"]).out,
        &["of 2,304 replies shown (raise --max-memory to show more)"],
    );
    let whole = solve(&["--max-memory", "600", "--timeout", "1000", "--json"]).json();
    assert_eq!((&whole["plan"]["shown"], whole.get("limit")), (&json!(2_304), None));
}

#[test]
fn a_saved_arena_is_cut_at_the_memory_that_was_given() {
    let scratch = Scratch::new();
    let model = scratch.write("wide.cw", wide());
    let arguments = ["arena", &model, "--max-memory", "16", "-o", &scratch.path("arena.json"), "--json"];
    let report = cellwright(&arguments).exits(3).json();
    assert_eq!(json!([report["complete"], report["limit"]["flag"]]), json!([true, "--max-memory"]));
    let text = scratch.read("arena.json");
    assert!((15 << 20..17 << 20).contains(&text.len()), "{} bytes", text.len());
    let saved: Value = serde_json::from_str(&text).unwrap();
    assert_eq!(report["saved_states"], saved["states"].as_array().unwrap().len());
    assert_eq!((&saved["complete"], &saved["limit"]), (&json!(false), &report["limit"]));
}

#[test]
fn a_search_that_ran_out_of_time_still_saves_what_it_has() {
    let scratch = Scratch::new();
    let model = scratch.write("small.cw", SMALL);
    cellwright(&["arena", &model, "--timeout", "0", "-o", &scratch.path("arena.json")]).exits(3);
    let saved: Value = serde_json::from_str(&scratch.read("arena.json")).unwrap();
    assert_eq!((&saved["limit"]["kind"], saved.get("omitted_states")), (&json!("timeout"), None));
}

#[test]
fn an_extension_that_is_no_format_gets_a_warning() {
    let scratch = Scratch::new();
    let model = scratch.write("small.cw", SMALL);
    for (command, name, formats) in [
        (&["solve", &model][..], "c.png", ".json, .dot, .svg"),
        (&["arena", &model], "a.csv", ".json, .dot, .svg"),
        (&["bid", &model, "--facility", &model], "b.svg", ".json, .csv"),
    ] {
        let save = |name| cellwright(&[command, &["-o", &scratch.path(name)]].concat()).exits(0).err;
        assert_has(&save(name), &["warning", "will hold JSON", formats]);
        assert!(scratch.read(name).starts_with('{'));
        assert_eq!(save("plain") + &save("right.JSON"), "");
    }
}

#[test]
fn a_target_that_cannot_be_written_is_refused_before_the_search() {
    let scratch = Scratch::new();
    let (model, locked) = (scratch.write("small.cw", SMALL), scratch.write("locked.json", "before"));
    let mut permissions = std::fs::metadata(&locked).unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(&locked, permissions).unwrap();
    // Not even root can make a file in `/proc`.
    for target in [locked.as_str()].into_iter().chain(cfg!(target_os = "linux").then_some("/proc/c.json")) {
        let refused = cellwright(&["solve", &model, "-o", target]).exits(2);
        assert_has(&refused.err, &["cannot write"]);
        assert_eq!(refused.out, "", "there was no search");
    }
}
