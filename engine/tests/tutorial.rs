//! Each lesson's exercise accepts its solution and the other right answers, and says what is wrong with the rest.
#![cfg(feature = "playground")]

use cellwright_engine::playground::lesson::{Exercise, Lesson};
use cellwright_engine::{Budget, Limits, Source, check};
use std::path::{Path, PathBuf};

fn tutorial() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/tutorial")
}

fn read(lesson: &str, file: &str) -> String {
    std::fs::read_to_string(tutorial().join(lesson).join(file)).unwrap()
}

fn names() -> Vec<String> {
    let mut names: Vec<_> = std::fs::read_dir(tutorial())
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    assert!(names.len() >= 12);
    names.sort();
    names
}

fn exercise(lesson: &str) -> Exercise {
    Exercise::parse(&read(lesson, "exercise.json"), &read(lesson, "start.cw")).expect(lesson)
}

fn judge(lesson: &str, model: &str) -> Result<(), String> {
    exercise(lesson).judge(&[Source::new("model.cw", model)], Budget::default)
}

/// A paragraph of `answers.txt`.
struct Answer {
    heading: String,
    /// For a wrong answer, words that the judge must say.
    complaint: Option<String>,
    model: String,
}

fn answers(lesson: &str) -> Vec<Answer> {
    let answer = |paragraph: &str| {
        let mut lines = paragraph.lines().filter(|line| !line.starts_with("//"));
        let heading = lines.next().unwrap().to_owned();
        let complaint = heading.strip_prefix("wrong: ").map(String::from);
        assert!(complaint.is_some() || heading.starts_with("right: "), "{lesson}: {heading}");
        let mut model = read(lesson, "start.cw");
        for line in lines {
            match line.split_once(" => ") {
                _ if line == "solution" => model = read(lesson, "solution.cw"),
                Some((old, new)) => {
                    assert_eq!(model.matches(old).count(), 1, "{lesson}: {line}");
                    model = model.replace(old, new);
                }
                None => model = format!("{model}\n{line}"),
            }
        }
        Answer { heading, complaint, model }
    };
    read(lesson, "answers.txt").split("\n\n").map(answer).collect()
}

#[test]
fn each_lesson_has_a_start_that_fails_and_a_solution_that_passes_without_a_warning() {
    for name in names() {
        Lesson::parse(&read(&name, "lesson.md")).expect(&name);
        judge(&name, &read(&name, "start.cw")).expect_err(&name);
        let solution = read(&name, "solution.cw");
        assert_eq!(check(&[Source::new("solution.cw", &solution)], None).diagnostics, [], "{name}");
        assert_eq!(judge(&name, &solution), Ok(()), "{name}");
    }
}

#[test]
fn right_answers_pass_and_wrong_ones_are_told_why() {
    let mut misjudged = Vec::new();
    for name in names() {
        let answers = answers(&name);
        let right = answers.iter().filter(|answer| answer.complaint.is_none()).count();
        assert!(right >= 2 && answers.len() - right >= 3, "{name} needs more answers");
        for Answer { heading, complaint, model } in answers {
            match (judge(&name, &model), complaint) {
                (Ok(()), None) => {}
                (Err(said), Some(wanted)) if said.contains(&wanted) => {}
                (judged, _) => misjudged.push(format!("{name}, {heading}: {judged:?}")),
            }
        }
    }
    assert!(misjudged.is_empty(), "{misjudged:#?}");
}

#[test]
fn order_files_and_layout_are_free() {
    let solution = read("01-facts", "solution.cw");
    let relaid = |line: &str| line.replace(' ', " /* gap */\n");
    let files: Vec<_> = (0..)
        .zip(solution.lines().rev())
        .map(|(n, line)| Source::new(format!("{n}.cw"), relaid(line)))
        .collect();
    assert_eq!(exercise("01-facts").judge(&files, Budget::default), Ok(()));
}

#[test]
fn a_model_with_an_error_is_told_its_line() {
    assert!(judge("01-facts", "\ntask").unwrap_err().starts_with("The model has an error in line 2"));
}

#[test]
fn a_hidden_check_that_meets_a_limit_neither_passes_nor_blames_the_answer() {
    let rules = r#"{"scope": "", "checks": [{"always": "not drilled or clamped", "otherwise": "Wrong."}]}"#;
    let solution = read("01-facts", "solution.cw");
    let (exercise, files) = (Exercise::parse(rules, &solution).unwrap(), [Source::new("model.cw", solution)]);
    assert_eq!(exercise.judge(&files, Budget::default), Ok(()));
    let mut limits = Limits::default();
    limits.max_states = 1;
    assert!(exercise.judge(&files, || Budget::new(limits)).unwrap_err().contains("could not be checked"));
}

#[test]
fn a_faulty_lesson_is_refused() {
    let (lesson, rules) = (read("01-facts", "lesson.md"), read("01-facts", "exercise.json"));
    for (from, to) in [("title:", "name:"), ("view: factory", "view: floor"), ("## Hint", "")] {
        assert!(Lesson::parse(&lesson.replace(from, to)).is_err(), "{from}");
    }
    let start = read("01-facts", "start.cw");
    for (from, to) in [("verdict", "verdikt"), ("always", "allways"), (r#""verdict": "realizable""#, "")] {
        assert!(Exercise::parse(&rules.replace(from, to), &start).is_err(), "{from}");
    }
}
