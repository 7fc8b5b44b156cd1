//! What goes in and what comes out: paths, encodings, hostile text and `-o`.

use crate::{Finished, Scratch, assert_has, case, cellwright, command};
use serde_json::Value;

const FACILITY: &str = "task a\naction x\nresource m { x* }\nmap a { x }\n";
const RECIPE: &str = "recipe r { a }\n";

#[test]
fn a_folder_gives_its_model_files_once_each() {
    let scratch = Scratch::new();
    let utf16: Vec<u8> =
        format!("\u{feff}{RECIPE}").replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let recipe = scratch.write("my cell/RECIPE.CW", utf16);
    scratch.write("my cell/facility.cw", FACILITY);
    for ignored in ["notes.txt", "._facility.cw", "old.cw/facility.cw"] {
        scratch.write(&format!("my cell/{ignored}"), "not a model");
    }
    assert_has(&cellwright(&["check", &scratch.path("my cell"), &recipe]).exits(0).out, &["2 files"]);
    Finished::of(command(&["solve", &recipe, "-", "-"]), FACILITY).exits(0);
}

#[test]
fn every_unreadable_path_is_reported() {
    let scratch = Scratch::new();
    let paths = [
        scratch.path(""),
        scratch.path("missing.cw"),
        scratch.write("photo.jpg", [0xff, 0xd8, 0xff, 0, 0, 0, 1, 2, 0]),
    ];
    let json = cellwright(&["solve", "--json", &paths[0], &paths[1], &paths[2]]).exits(2).json();
    let files: Vec<&Value> =
        json["diagnostics"].as_array().unwrap().iter().map(|error| &error["file"]).collect();
    assert_eq!(files, paths.iter().collect::<Vec<_>>());
}

#[cfg(unix)]
#[test]
fn endless_input_is_refused() {
    assert_has(&cellwright(&["check", "/dev/zero"]).exits(2).err, &["limit"]);
    assert_has(&cellwright(&["run", "--controller", "/dev/zero"]).exits(2).err, &["limit"]);
    let mut run = command(&["run", &case("add-wins"), "--json"]);
    let output = run.stdin(std::fs::File::open("/dev/zero").unwrap()).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert_has(&String::from_utf8_lossy(&output.stderr), &["no line ends"]);
}

#[cfg(unix)]
#[test]
fn control_characters_never_reach_the_terminal() {
    let hostile = "\u{1b}]0;x\u{7}\u{9b}2J\u{202e}";
    let scratch = Scratch::new();
    let file = scratch.write(&format!("{hostile}.cw"), format!("/* {hostile} */ recipe r {{ {hostile} }}"));
    let model = case("object-lives-in-the-program");
    let request = serde_json::json!({"tasks": [{"name": "grab", "args": [hostile]}]}).to_string();
    let answered = Finished::of(command(&["run", &model, "--json"]), request);
    let reply: Value = serde_json::from_str(answered.out.lines().nth(1).unwrap()).unwrap();
    assert_eq!(reply["steps"][0][0]["args"][0], hostile);
    for finished in [
        answered,
        Finished::of(command(&["run", &model]), format!("1 {hostile}\n{hostile}\n")),
        cellwright(&["check", &file]),
        cellwright(&["check", &file, "--json"]),
        cellwright(&["bid", &file, "--facility", &file]),
        cellwright(&["check", crate::CELL, "--recipe", hostile]),
        cellwright(&["solve", crate::CELL, "--optimize", hostile]),
    ] {
        let printed = finished.out + &finished.err;
        assert_has(&printed, &["2J"]);
        assert!(!printed.contains(['\u{1b}', '\u{7}', '\u{9b}', '\u{202e}']), "{printed:?}");
    }
}

#[test]
fn the_name_of_the_output_chooses_its_format() {
    let scratch = Scratch::new();
    let model = case("object-lives-in-the-program");
    for (name, format) in [("solve", "cellwright-controller"), ("arena", "cellwright-arena")] {
        for file in ["saved.json", "saved.dot", "saved.SVG"] {
            cellwright(&[name, &model, "-o", &scratch.path(file)]).exits(0);
            assert_has(&scratch.read(file), &["close"]);
        }
        assert_eq!(serde_json::from_str::<Value>(&scratch.read("saved.json")).unwrap()["format"], format);
        assert!(scratch.read("saved.dot").starts_with("digraph {"));
        assert!(
            roxmltree::Document::parse(&scratch.read("saved.SVG"))
                .unwrap()
                .root_element()
                .has_tag_name("svg")
        );
    }
    assert_eq!(scratch.entries(), 3);
}

#[test]
fn an_output_is_left_alone_unless_there_is_something_to_save() {
    let scratch = Scratch::new();
    let saved = scratch.write("saved.json", "before");
    assert_has(
        &cellwright(&["solve", &case("commit-before-the-choice"), "-o", &saved]).exits(1).err,
        &["not written"],
    );
    assert_eq!(scratch.read("saved.json"), "before");
    let model = scratch.write("model.cw", format!("{FACILITY}{RECIPE}"));
    for hopeless in [&model, &scratch.path(""), &scratch.path("missing/saved.json")] {
        let json = cellwright(&["solve", &model, "-o", hopeless, "--json"]).exits(2).json();
        assert_has(json["diagnostics"][0]["message"].as_str().unwrap(), &["cannot write"]);
    }
    assert!(scratch.read("model.cw").starts_with(FACILITY));
}
