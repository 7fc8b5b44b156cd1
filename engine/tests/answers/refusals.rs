//! Each refusal and warning as people read it. `INSTA_UPDATE=always` rewrites the snapshots.

use super::*;
use cellwright_engine::report::{Amount, Cause, Play};
use std::fmt::Write;

fn write_story(text: &mut String, summary: &str, play: &Play, causes: &[Cause]) {
    let calls = |calls: &[_]| calls.iter().map(ToString::to_string).collect::<Vec<_>>().join(" + ");
    writeln!(text, "{summary}").unwrap();
    for turn in &play.turns[play.turns.len().saturating_sub(6)..] {
        let steps: Vec<_> = turn.steps.iter().take(4).map(|step| calls(step)).collect();
        writeln!(text, "  {}: [{}]", calls(&turn.tasks), steps.join("; ")).unwrap();
    }
    for Cause { kind, message, location, .. } in causes {
        writeln!(text, "  {}:{}:{} {kind:?}: {message}", location.file, location.line, location.column)
            .unwrap();
    }
}

fn story(model: &Model) -> String {
    let (report, mut text) = (solve(model, None), String::new());
    if let Some(explanation) = &report.explanation {
        write_story(&mut text, &explanation.summary, &explanation.play, &explanation.causes);
        for other in &explanation.alternatives {
            write_story(
                &mut text,
                &format!("Or, at task {}: {}", other.turn + 1, other.summary),
                &other.play,
                &other.causes,
            );
        }
    }
    for warning in &report.warnings {
        write_story(
            &mut text,
            &format!("line {}: {}", warning.diagnostic.location.line, warning.diagnostic.message),
            &warning.play,
            &[],
        );
    }
    text
}

#[test]
fn every_small_refusal_and_catch_is_explained() {
    let mut names: Vec<_> = std::fs::read_dir(root().join("tests/models/cases"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    names.retain(|path| {
        let text = std::fs::read_to_string(path).unwrap();
        ["\"unrealizable\"", "\"unknown\"", "\"can_finish\": false"]
            .iter()
            .any(|answer| text.contains(answer))
    });
    assert!(names.len() > 15);
    for path in names {
        let name = path.file_stem().unwrap().to_str().unwrap();
        insta::assert_snapshot!(name, story(&case(name)));
    }
}

#[test]
fn each_rule_of_values_independence_and_dispatch_is_explained() {
    let entries = std::fs::read_dir(root().join("tests/models/explained")).unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    let told = |name| format!("{name}\n{}", story(&files(&[&format!("tests/models/explained/{name}")])));
    insta::assert_snapshot!("values", names.iter().map(told).collect::<Vec<_>>().join("\n"));
}

#[test]
fn a_part_in_two_places_is_warned_of_with_both_actions_and_the_cure() {
    let report = solve(&files(&["tests/models/explained/one-part-in-two-places.cw"]), None);
    let [warning] = &report.warnings[..] else { panic!("{:?}", report.warnings) };
    let said = format!("{} {:?}", warning.diagnostic.message, warning.diagnostic.hint);
    for words in ["`carry(w)`", "`push(w)`", "make `at` a function", "`steps independent`"] {
        assert!(said.contains(words), "{said}");
    }
}

#[test]
fn a_longer_reply_is_preferred_to_a_part_in_two_places() {
    let text = read("tests/models/explained/one-part-in-two-places.cw")
        .replace("any(carry, push)", "any(carry, push, fetch)");
    let way_back = "action fetch(p: Piece) { pre at(p, saw)  del at(p, saw)  add at(p, oven) }  resource belt { fetch(_)* }";
    for objective in [None, Some(Objective::Cost)] {
        let report = solve(&model(&format!("{text}{way_back}")), objective);
        // An optimum is the least that there is, so only its warning has to be truthful.
        let is_doubled = report.optimum.is_some_and(|optimum| optimum.worst_case == Some(Amount(4.0)));
        assert_eq!(report.warnings.len(), usize::from(is_doubled), "{:?}", report.warnings);
    }
}

#[test]
fn the_cells_refusals_reach_the_missing_bit_and_the_missing_hole() {
    insta::assert_snapshot!("no-bit", story(&cell("examples/cell-recipes/no-bit.cw")));
    insta::assert_snapshot!("rivet-first", story(&cell("examples/cell-recipes/rivet-first.cw")));
}

#[test]
fn a_cause_is_followed_through_a_partner_action() {
    insta::assert_snapshot!("batch-plant", story(&files(&["examples/batch-plant/batch-plant.cw"])));
}

#[test]
fn refusals_in_long_lines_are_explained() {
    for name in ["no-tool-64", "one-way-64"] {
        insta::assert_snapshot!(name, story(&files(&[&format!("tests/models/bench/{name}.cw")])));
    }
}

#[test]
fn rules_that_forbid_a_step_or_a_state_are_named() {
    let heaters = "task warm  recipe r { warm }  action heat(r: Resource)  resource a, b { heat(self)* }
        constraint not (does heat(a) and does heat(b))
        map warm { heat(a) ||| heat(b) }";
    let guard = "task cut  recipe r { cut }  fluent open(Resource)  action saw(r: Resource) { add open(r) }
        resource m { saw(self)* }  map cut { saw(_) }
        invariant forall r. not open(r)";
    let lift = "task lift  recipe r { lift }  action left { pre does right }  action right
        resource a { left* }  resource b { right* }  map lift { left }";
    let idle = "recipe fluent primed  task paint { pre primed }  recipe r { paint }";
    insta::assert_snapshot!("rules", [heaters, guard, lift, idle].map(|text| story(&model(text))).join("\n"));
}
