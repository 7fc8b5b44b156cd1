//! `run --journal`: a play that outlives its process.

use crate::{Finished, SPARE_MILL, Scratch, assert_has, cellwright, command};
use cellwright_engine::report::Call;
use cellwright_engine::{Controller, Input};
use fastrand::Rng;
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Write};
use std::time::Duration;

/// Parts without end, with durations, outcomes, a fault in each task, and trays that the facility names.
const STREAM: &str = "sort Part  sort Tray  fluent on(Part, Tray)  fluent jammed
    action fetch(p: Part, t: Tray) { pre not on(_, t)  add on(p, t)  fault slips { }  duration 2 }
    action look(p: Part) { outcome good { }  outcome dusty { }  duration 0.5 }
    action clear { pre jammed  del jammed }
    action send(p: Part, t: Tray) { pre on(p, t) and not jammed  del on(p, t)  duration 3 }
    event jam { pre not jammed  add jammed }
    faults 1 per task
    resource arm { (fetch(_, _) | look(_))* }  resource belt { (clear | send(_, _))* }
    task take(p: Part)  task ship(p: Part)
    recipe stream { (pick new p { take(p); ship(p) })* }
    map take(p) { fetch(p, _); look(p) }  map ship(p) { any(clear)*; send(p, _) }";
const LINES: [&str; 3] = [
    r#"{"tasks":[{"name":"make","args":["A"]}]}"#,
    "{}",
    r#"{"events":[{"name":"breakdown","args":["fast"]}]}"#,
];

fn run(journal: &str, lines: &[&str]) -> Finished {
    Finished::of(command(&["run", SPARE_MILL, "--json", "--journal", journal]), lines.join("\n"))
}

/// The lines of a random customer and a random plant.
fn random_lines(controller: &Controller, count: usize, rng: &mut Rng) -> Vec<String> {
    let mut execution = controller.start();
    let line = |number| {
        let input = rng.choice(execution.possible_reports()).unwrap_or_else(|| {
            let option = &execution.options()[0];
            let tag = |name: &String| {
                if option.new_objects.contains(name) { format!("E280-{number}") } else { name.clone() }
            };
            let tasks = option.tasks.iter().map(|task| Call::new(&task.name, task.args.iter().map(tag)));
            Input::Request { tasks: tasks.collect(), option: None }
        });
        execution.answer(&input).unwrap();
        match input {
            Input::Request { tasks, .. } => json!({"tasks": tasks}).to_string(),
            Input::Report { outcomes, events } => json!({"outcomes": outcomes, "events": events}).to_string(),
        }
    };
    (0..count).map(line).collect()
}

#[test]
fn a_play_that_is_killed_at_random_moments_resumes_to_the_same_play() {
    let scratch = Scratch::new();
    let saved = scratch.path("controller.json");
    cellwright(&["solve", &scratch.write("stream.cw", STREAM), "-o", &saved]).exits(0);
    let controller = Controller::from_json(&scratch.read("controller.json")).unwrap();
    let plain = ["run", "--json", "--controller", &saved];
    for seed in 0..3 {
        let mut rng = Rng::with_seed(seed);
        let lines = random_lines(&controller, 60, &mut rng);
        let mut whole = Finished::of(command(&plain), lines.join("\n")).exits(0).json_lines();
        whole.retain(|line| line.get("steps").is_some());
        let (journal, mut replies, mut kills) = (scratch.path(&format!("{seed}.jsonl")), Vec::new(), 0);
        while replies.len() < lines.len() {
            let mut child = command(&[&plain[..], &["--journal", &journal]].concat()).spawn().unwrap();
            let mut output = BufReader::new(child.stdout.take().unwrap()).lines();
            let mut read = || serde_json::from_str::<Value>(&output.next().unwrap().unwrap()).unwrap();
            let mut input = child.stdin.take().unwrap();
            // One process in five is killed as it starts.
            if rng.u8(..5) > 0 {
                let resumed = read()["resumed"].clone();
                let accepted = resumed["accepted"].as_u64().unwrap_or(0) as usize;
                assert!([replies.len(), replies.len() + 1].contains(&accepted), "an answered line is lost");
                replies.extend((accepted > replies.len()).then(|| resumed["reply"].clone()));
                for line in lines[accepted..].iter().take(rng.usize(..6)) {
                    writeln!(input, "{line}").unwrap();
                    replies
                        .extend(std::iter::repeat_with(&mut read).find(|line| line.get("options").is_none()));
                }
                lines.get(replies.len()).iter().for_each(|line| writeln!(input, "{line}").unwrap());
            }
            std::thread::sleep(Duration::from_micros(rng.u64(..1 << 12) >> rng.u8(..8)));
            child.kill().unwrap();
            child.wait().unwrap();
            kills += 1;
        }
        assert_eq!(replies, whole, "seed {seed}");
        assert!(kills > 5 && whole.iter().any(|reply| reply["ends"][0].as_f64() > Some(20.0)));
    }
}

#[test]
fn a_torn_line_is_dropped_wherever_it_is_torn() {
    let scratch = Scratch::new();
    let journal = scratch.path("play.jsonl");
    let last_line = run(&journal, &LINES).exits(0).json_lines().pop().unwrap();
    let whole = scratch.read("play.jsonl");
    let ends: Vec<_> = whole.match_indices('\n').map(|(at, _)| at + 1).collect();
    for cut in ends.iter().flat_map(|&end| [end - 20, end - 1, end]).chain([0]) {
        for padding in ["", "\0\0\0\0"] {
            scratch.write("play.jsonl", format!("{}{padding}", &whole[..cut]));
            let kept = ends.iter().filter(|&&end| end <= cut).count().checked_sub(2);
            let mut lines = run(&journal, &LINES[kept.unwrap_or(0)..]).exits(0).json_lines();
            assert_eq!(lines[0]["resumed"]["accepted"], json!(kept));
            assert_eq!(lines.pop().unwrap()["final"], last_line["final"]);
            assert_eq!(scratch.read("play.jsonl"), whole);
        }
    }
}

#[test]
fn a_refused_line_is_not_recorded_and_a_person_can_take_over() {
    let scratch = Scratch::new();
    let journal = scratch.path("play.jsonl");
    run(&journal, &[LINES[0], LINES[0], "nonsense", LINES[1]]).exits(0);
    let resumed =
        Finished::of(command(&["run", SPARE_MILL, "--journal", &journal]), "breakdown(fast)").exits(0);
    assert_has(
        &resumed.out,
        &["Resumed from the journal, after 2 lines.", "grip(A)", "mill(A, slow)", "Finished."],
    );
}

#[test]
fn a_journal_that_does_not_fit_is_refused_and_left_alone() {
    let scratch = Scratch::new();
    let (journal, other) = (scratch.path("play.jsonl"), scratch.path("other.json"));
    run(&journal, &LINES).exits(0);
    cellwright(&["solve", SPARE_MILL, "--faults", "0", "-o", &other]).exits(0);
    let whole = scratch.read("play.jsonl");
    for (contents, source, reason) in [
        (whole.clone(), &["--controller", &other][..], "another controller"),
        (whole.clone(), &["examples/hinge"], "another model"),
        (whole.clone(), &[SPARE_MILL, "--faults", "0"], "proved for 1 fault"),
        (whole.replacen("\"version\":1", "\"version\":9", 1), &[SPARE_MILL], "newer Cellwright"),
        (whole.replacen("{\"report\"", "{\"rep", 1), &[SPARE_MILL], "line 4 of the journal"),
        (whole.replace("[\"fast\"]}]}}", "[\"arm\"]}]}}"), &[SPARE_MILL], "line 5 of the journal"),
        ("my notes".to_owned(), &[SPARE_MILL], "is not a journal"),
        (scratch.read("other.json"), &[SPARE_MILL], "is not a journal"),
    ] {
        scratch.write("play.jsonl", &contents);
        assert_has(&cellwright(&[&["run", "--journal", &journal], source].concat()).exits(2).err, &[reason]);
        assert_eq!(scratch.read("play.jsonl"), contents);
    }
    assert_has(&run(&scratch.path(""), &[]).exits(2).err, &["not a regular file"]);
    assert_has(&run(&scratch.path("no/play.jsonl"), &[]).exits(2).err, &["cannot open the journal"]);
}

#[test]
fn one_process_at_a_time_has_the_journal() {
    let scratch = Scratch::new();
    let journal = scratch.path("play.jsonl");
    let mut first = command(&["run", SPARE_MILL, "--json", "--journal", &journal]).spawn().unwrap();
    BufReader::new(first.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    assert_has(&run(&journal, &[]).exits(2).err, &["another `run` is using it"]);
    assert!(first.wait().unwrap().success());
    run(&journal, &[]).exits(0);
}

#[test]
fn a_journal_of_the_first_version_resumes() {
    let scratch = Scratch::new();
    let sample = include_str!("journal-version-1.jsonl");
    let saved = scratch.write("controller.json", sample.lines().nth(1).unwrap());
    let arguments =
        ["run", "--json", "--controller", &saved, "--journal", &scratch.write("play.jsonl", sample)];
    let lines = Finished::of(command(&arguments), LINES[2]).exits(0).json_lines();
    assert_eq!((&lines[0]["awaits"], &lines[0]["resumed"]["accepted"]), (&json!(true), &json!(2)));
    assert_eq!(lines[1]["steps"], json!([[{"name": "mill", "args": ["A", "slow"]}]]));
}
