//! Signals, pipes, full disks and memory.

use crate::{CELL, Scratch, assert_has, case, command, root};
use serde_json::Value;
use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command};

fn signal(child: &Child, name: &str) {
    let kill = format!("kill -{name} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

fn interrupt(child: &Child) {
    signal(child, "INT");
}

/// Runs a script in a folder with `small.cw`. `$0` is the command.
fn shell(scratch: &Scratch, script: &str) {
    scratch.write("small.cw", crate::output::SMALL);
    let mut shell = Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_cellwright")]).current_dir(scratch.path(""));
    let output = shell.output().unwrap();
    assert!(output.status.success(), "{output:?}");
}

#[test]
fn a_closed_pipe_ends_an_endless_simulation_quietly() {
    let mut child = command(&["simulate", &case("object-lives-in-the-program"), "--turns", "4000000000"])
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn ctrl_c_ends_a_run_that_waits_for_input() {
    let mut child = command(&["run", CELL, "--json"]).spawn().unwrap();
    let _open_input = child.stdin.take();
    let mut output = BufReader::new(child.stdout.take().unwrap());
    output.read_line(&mut String::new()).unwrap();
    interrupt(&child);
    assert_eq!(child.wait().unwrap().code(), Some(130));
}

#[test]
fn ctrl_c_leaves_a_simulation_as_whole_json() {
    let model = case("object-lives-in-the-program");
    let mut child = command(&["simulate", &model, "--json", "--turns", "4000000000"]).spawn().unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap());
    output.fill_buf().unwrap();
    interrupt(&child);
    assert_eq!(serde_json::from_reader::<_, Value>(output).unwrap()["end"], "cut");
    assert_eq!(child.wait().unwrap().code(), Some(130));
}

#[test]
fn ctrl_c_stops_a_search_and_saves_nothing() {
    let scratch = Scratch::new();
    let saved = scratch.write("arena.json", "before");
    // The warning about this task is the sign that the command is under way.
    let unmapped = scratch.write("more.cw", "recipe fluent never  task unmapped { pre never }");
    let mut child =
        command(&["arena", "tests/models/bench/line-64.cw", &unmapped, "-o", &saved]).spawn().unwrap();
    let mut errors = BufReader::new(child.stderr.take().unwrap());
    errors.fill_buf().unwrap();
    interrupt(&child);
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!((scratch.read("arena.json").as_str(), scratch.entries()), ("before", 2));
}

#[test]
fn a_write_that_fails_half_way_leaves_the_old_file() {
    let scratch = Scratch::new();
    let saved = scratch.write("controller.svg", "before");
    let script = r#"trap '' XFSZ; ulimit -f 1; exec "$0" solve examples/cell -o "$1""#;
    let mut shell = Command::new("sh");
    let output = shell
        .args(["-c", script, env!("CARGO_BIN_EXE_cellwright"), &saved])
        .current_dir(root())
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert_has(&String::from_utf8_lossy(&output.stderr), &["cannot write"]);
    assert_eq!((scratch.read("controller.svg").as_str(), scratch.entries()), ("before", 1));
}

#[test]
fn sigterm_leaves_no_temporary_file() {
    let scratch = Scratch::new();
    let (model, saved) =
        (scratch.write("wide.cw", crate::output::wide()), scratch.write("arena.json", "before"));
    let mut child = command(&["arena", &model, "-o", &saved]).spawn().unwrap();
    let is_begun = |entry: std::io::Result<std::fs::DirEntry>| {
        let entry = entry.unwrap();
        entry.path().extension().unwrap() == "tmp" && entry.metadata().is_ok_and(|file| file.len() > 0)
    };
    while !std::fs::read_dir(scratch.path("")).unwrap().any(is_begun) {
        assert!(child.try_wait().unwrap().is_none(), "it was done before it could be ended");
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    signal(&child, "TERM");
    assert_eq!(std::os::unix::process::ExitStatusExt::signal(&child.wait().unwrap()), Some(15));
    assert_eq!((scratch.read("arena.json").as_str(), scratch.entries()), ("before", 2));
}

#[test]
fn a_temporary_file_of_an_earlier_process_with_the_same_id_is_no_obstacle() {
    let scratch = Scratch::new();
    shell(&scratch, r#"touch .cellwright-$$.tmp .cellwright-$$-0.tmp; exec "$0" solve small.cw -o c.json"#);
    assert_has(&scratch.read("c.json"), &["cellwright-controller"]);
    assert_eq!(scratch.entries(), 4);
}

#[test]
fn an_open_stream_is_written_to_and_not_replaced() {
    let scratch = Scratch::new();
    shell(
        &scratch,
        r#"set -e; echo earlier | tee log third > errors
        "$0" solve small.cw -o /dev/stdout >> log
        "$0" solve small.cw -o /dev/stderr 2>> errors
        "$0" solve small.cw -o /dev/fd/3 3>> third
        "$0" solve small.cw -o /dev/stdout > fresh"#,
    );
    for name in ["log", "errors", "third"] {
        assert!(scratch.read(name).starts_with("earlier\n{\"format\""), "{name}: {}", scratch.read(name));
    }
    assert_has(&scratch.read("log"), &["}\nrealizable"]);
    assert_eq!(format!("earlier\n{}", scratch.read("fresh")), scratch.read("log"));
}

#[cfg(target_os = "linux")]
#[test]
fn ten_thousand_turns_on_ever_new_tags_take_no_more_memory_than_the_first_thousand() {
    use crate::on_cell;
    let scratch = Scratch::new();
    let saved = scratch.path("controller.json");
    assert!(on_cell(&["solve", "-o", &saved], "endless").output().unwrap().status.success());
    // The saved controller is measured too, since growth could hide in memory that a search has freed.
    let arguments = ["simulate", "--json", "--turns", "10000"];
    for mut command in
        [on_cell(&arguments, "endless"), command(&[&arguments[..], &["--controller", &saved]].concat())]
    {
        let mut child = command.spawn().unwrap();
        let (mut output, mut json) = (child.stdout.take().unwrap(), Vec::new());
        let (mut chunk, mut kilobytes) = (vec![0; 1 << 16], Vec::new());
        while let length @ 1.. = output.read(&mut chunk).unwrap() {
            json.extend(&chunk[..length]);
            kilobytes.extend(anonymous_kilobytes(&child));
        }
        assert!(child.wait().unwrap().success());
        let (early, most) = (kilobytes[kilobytes.len() / 10], kilobytes.iter().max().unwrap());
        assert!(kilobytes.len() > 20 && most - early <= 64, "it grew from {early} to {most} kB");

        let json: Value = serde_json::from_slice(&json).unwrap();
        let turns = json["turns"].as_array().unwrap();
        let loads: Vec<&Value> =
            turns.iter().map(|turn| &turn["tasks"][0]).filter(|task| task["name"] == "load").collect();
        let tags: std::collections::BTreeSet<_> = loads.iter().map(|load| load["args"][0].as_str()).collect();
        assert_eq!((turns.len(), &json["end"], tags.len()), (10_000, &Value::from("cut"), loads.len()));
        assert!(loads.len() >= 2_500);
    }
}

#[cfg(target_os = "linux")]
fn anonymous_kilobytes(child: &Child) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).ok()?;
    status.lines().find_map(|line| line.strip_prefix("RssAnon:"))?.split_whitespace().next()?.parse().ok()
}
