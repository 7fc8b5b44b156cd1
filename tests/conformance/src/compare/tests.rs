//! The checks must be able to fail: each here gets the engine's answer for a slightly different model.

use super::{bisimulation, checked, plays, replay, strategy};
use crate::naive::{self, Rules, USUAL_ALLOWANCE};
use anyhow::Result;
use cellwright_engine::playground::Session;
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
