//! Each lesson's starting model fails its exercise, and its solution passes.
#![cfg(feature = "playground")]

use cellwright_engine::playground::lesson::Lesson;
use cellwright_engine::{Budget, Source, check};
use std::path::{Path, PathBuf};

fn tutorial() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/tutorial")
}

fn read(lesson: &str, file: &str) -> String {
    std::fs::read_to_string(tutorial().join(lesson).join(file)).unwrap()
}

fn names() -> Vec<String> {
    let names: Vec<_> = std::fs::read_dir(tutorial())
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    assert!(names.len() >= 12);
    names
}

fn judge(lesson: &str, model: &str) -> Result<(), String> {
    Lesson::parse(&read(lesson, "lesson.md"))
        .unwrap()
        .judge(&[Source::new("model.cw", model)], Budget::default)
}

#[test]
fn each_start_is_sound_but_fails_on_its_answers() {
    for name in names() {
        let start = read(&name, "start.cw");
        assert!(check(&[Source::new("start.cw", &start)], None).model.is_some(), "{name}");
        let complaint = judge(&name, &start).expect_err(&name);
        assert!(!complaint.contains("must have") && !complaint.contains("error"), "{name}: {complaint}");
    }
}

#[test]
fn each_solution_passes_without_a_warning() {
    for name in names() {
        let solution = read(&name, "solution.cw");
        assert_eq!(check(&[Source::new("solution.cw", &solution)], None).diagnostics, [], "{name}");
        assert_eq!(judge(&name, &solution), Ok(()), "{name}");
    }
}

#[test]
fn removing_the_problem_is_no_solution_but_layout_is_free() {
    let emptied =
        read("01-facts", "start.cw").replace("{ make_hole }", "{ } // recipe bracket { make_hole }");
    assert_eq!(
        judge("01-facts", &emptied),
        Err("The model must have `recipe bracket { make_hole }` in it.".into())
    );
    let relaid = read("01-facts", "solution.cw").replace("{ make_hole }", "{make_hole /* one */\n}");
    assert_eq!(judge("01-facts", &relaid), Ok(()));
}

#[test]
fn the_judge_says_what_is_not_yet_so() {
    let complaint = |name| judge(name, &read(name, "start.cw")).unwrap_err();
    assert_eq!(complaint("01-facts"), "The verdict is unrealizable, and should be realizable.");
    assert_eq!(complaint("03-recipes"), "The recipe can still get stuck.");
    assert_eq!(complaint("10-endless"), "The verdict is unknown, and should be realizable.");
    assert_eq!(complaint("11-bids"), "The least worst-case cost is 21, and should be 11.");
    assert_eq!(complaint("12-properties"), "The property `safe` does not hold yet.");
    assert!(judge("01-facts", "task").unwrap_err().starts_with("The model has an error in line 1"));
}

#[test]
fn a_faulty_lesson_is_refused() {
    let sound = read("01-facts", "lesson.md");
    for (from, to) in [
        ("title:", "name:"),
        ("view: factory", "view: floor"),
        ("\"verdict\"", "\"verdikt\""),
        ("## Hint", ""),
    ] {
        assert!(Lesson::parse(&sound.replace(from, to)).is_err(), "{from}");
    }
}
