//! The checks must be able to fail: each here gets the engine's answer for a slightly different model.

use super::schedules::Scheduled;
use super::{bisimulation, checked, plays, replay, strategy};
use crate::naive::time::Timing;
use crate::naive::{self, Rules, USUAL_ALLOWANCE};
use anyhow::Result;
use cellwright_engine::playground::Session;
use cellwright_engine::report::Call;
use cellwright_engine::{Budget, Model};

const MILL: &str = "
    sort Part
    task make(p: Part)  task ship(p: Part)
    recipe r { pick p { make(p); ship(p) }* }
    fluent holds(Part)
    action cut(p: Part) { pre not holds(_)  add holds(p) }
    action eject(p: Part) { pre holds(p)  del holds(p) }
    resource mill { (cut(_) | eject(_))* }
    map make(p) { cut(p) }
    map ship(p) { eject(p) }";

/// Why the check fails when the naive solver reads `text` with one edit. Without it, it must pass.
fn complaint(text: &str, (old, new): (&str, &str), check: impl Fn(&Rules, &Model) -> Result<()>) -> String {
    let model = checked(text).unwrap();
    let against = |text: &str| check(&Rules::new(&naive::read(text).unwrap(), USUAL_ALLOWANCE), &model);
    against(text).unwrap();
    format!("{:#}", against(&text.replace(old, new)).unwrap_err())
}

#[test]
fn a_move_that_no_verdict_depends_on_is_missed() {
    let check =
        |rules: &Rules, model: &Model| bisimulation::check(rules, &model.arena(Budget::default()).unwrap());
    let complaint = complaint(MILL, ("{ eject(p) }", "{ nop*; eject(p) }"), check);
    assert!(complaint.contains("after {ship(_)}, only the naive solver has {}"), "{complaint}");
}

#[test]
fn a_controller_for_another_model_is_caught() {
    let check = |rules: &Rules, model: &Model| {
        replay::run(rules, &model.solve(None, Budget::default()).unwrap().controller().unwrap()).map(drop)
    };
    for (edit, expected) in [
        (("make(p); ship(p)", "make(p); ship(_)"), "is refused"),
        (("ship(p) }*", "ship(p) }"), "is offered, and not legal"),
        (("{ eject(p) }", "{ eject(p); nop }"), "the hand-back is not legal"),
        (("{ cut(p) }", "{ pick q { test q != p; cut(q) } }"), "{cut(rfid:1-0)} is not legal"),
        (("add holds(p)", "add holds(p) cost 2"), "the cost of a turn"),
        (("fluent holds(Part)", "fluent holds(Part) invariant not holds(_)"), "not ok"),
    ] {
        let complaint = complaint(MILL, edit, check);
        assert!(complaint.contains(expected), "{edit:?}: {complaint}");
    }
}

/// The controller of the first recipe, which has no `dispatch`, is taken as one for the second.
#[test]
fn a_controller_may_release_just_what_the_rule_allows() {
    let text = |recipe: &str| {
        let tasks = ["a", "b", "c", "d"].map(|task| format!("task {task}  map {task} {{ }}")).join("  ");
        format!("sort Bit = 0..1  task e(Bit)  map e(x) {{ }}  {tasks}  recipe r {{ {recipe} }}")
    };
    for (released, recipe, is_allowed) in [
        ("a; b", "dispatch { a || b }", true),
        ("a || b", "dispatch { a || b }", true),
        ("(a; b; c) | (c; b; a)", "dispatch { a || b || c }", true),
        ("a; a", "dispatch { 2 of { a } }", true),
        ("a; b", "dispatch { (a || b) }", false),
        ("a; b; c", "dispatch { a || b } || c", false),
        ("a; b", "dispatch { (a | c) || b }", false),
        ("b; (a | c)", "dispatch { (a | c) || b }", true),
        ("(b; (a | c)) | (a; b)", "dispatch { (a | c) || b }", false),
        ("(a; b; ((a; c) | d)) | (a; c; a; b)", "dispatch { (a; b) || ((a; c) | d) }", false),
        ("b; (a | skip)", "dispatch { (a | skip) || b }", true),
        ("a; b", "dispatch { (a | skip) || b }", false),
        ("(a; b) | (b; (a | skip))", "dispatch { (a | skip) || b }", true),
        ("a* || b*", "dispatch { a* || b* }", true),
        ("a*", "dispatch { a* || b* }", false),
        ("test false", "dispatch { a || b }", false),
        ("a; test false", "dispatch { a || (test false; b) }", true),
        ("b; c; a", "dispatch { a || dispatch { b || c } }", true),
        ("(e(0); a) | (a; e(1))", "pick x { dispatch { e(x) || a } }", true),
        ("e(0); a", "pick x { dispatch { e(x) || a } }", false),
        ("a; b; a; b", "dispatch { 2 of { a || b } }", false),
    ] {
        let model = checked(&text(released)).unwrap();
        let controller = model.solve(None, Budget::default()).unwrap().controller().unwrap();
        let replayed =
            replay::run(&Rules::new(&naive::read(&text(recipe)).unwrap(), USUAL_ALLOWANCE), &controller);
        assert_eq!(replayed.is_ok(), is_allowed, "`{released}` for `{recipe}`: {replayed:?}");
    }
}

#[test]
fn a_refusal_for_another_model_is_caught() {
    let (jammed, mended) =
        (MILL.replace("  del holds(p)", ""), ("pre holds(p)", "pre holds(p)  del holds(p)"));
    let by_play = |rules: &Rules, model: &Model| {
        let solution = model.solve(None, Budget::default()).unwrap();
        plays::check_refusal(rules, solution.report().explanation.as_ref().unwrap())
    };
    assert!(complaint(&jammed, mended, by_play).contains("the facility can still win"));
    let by_strategy = |rules: &Rules, model: &Model| {
        strategy::check(rules, &mut Session::solve(model, None, Budget::default()).unwrap())
    };
    assert!(complaint(&jammed, mended, by_strategy).contains("is not among the options"));
}

#[test]
fn a_schedule_for_another_model_is_caught() {
    let text = "
        task first  task second  recipe r { first || second }
        fluent wet  initially wet
        action dry { del wet  duration 0 }
        action wipe { duration 2 }
        action paint { duration 3 }
        resource fan { (dry | wipe)* }  resource booth { paint* }
        map first { dry; wipe }  map second { paint }";
    let play = |model: &Model, timing: &Timing| {
        let controller = model.solve(None, Budget::default()).unwrap().controller().unwrap();
        let (mut execution, mut scheduled) = (controller.start(), Scheduled::start());
        for task in ["first", "second"] {
            scheduled.then_turn(timing, &execution.request(&[Call::new(task, [""; 0])], None)?)?;
        }
        Ok(())
    };
    for (edit, expected) in [
        (("first || second", "first; second"), "{paint} starts at [0, 0]"),
        (
            ("resource booth", "constraint not (does wipe and does paint)  resource booth"),
            "{paint} starts at",
        ),
        // Only the stretched clock shows a wait for a step that takes no time.
        (("paint { duration", "paint { pre not wet  duration"), "the rules give {[0, "),
        (("duration 2", "duration 1"), "the duration of {wipe}"),
    ] {
        let complaint = complaint(text, edit, |rules, model| play(model, &Timing::new(rules)));
        assert!(complaint.contains(expected), "{edit:?}: {complaint}");
    }
}

#[test]
fn a_controller_for_a_milder_plant_is_caught() {
    let text = MILL.replace("add holds(p)", "add holds(p)  fault slips { }");
    let check = |rules: &Rules, model: &Model| {
        replay::run(rules, &model.solve(None, Budget::default()).unwrap().controller().unwrap()).map(drop)
    };
    for (edit, expected) in [
        (("sort Part", "faults 2  sort Part"), "is not awaited"),
        (("slips { }", "slips { add holds(p) }"), "it cannot go on with {cut("),
        (("slips { }", "slips { }  fault jams { }"), "is refused"),
    ] {
        let complaint = complaint(&text, edit, check);
        assert!(complaint.contains(expected), "{edit:?}: {complaint}");
    }
}
