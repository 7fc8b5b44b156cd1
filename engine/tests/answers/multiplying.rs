//! Models whose states multiply unless the solver keeps them few. Limits on states stand in for time.

use super::{model, read, solve};
use cellwright_engine::report::{LimitKind, SolveReport, Verdict};
use cellwright_engine::{Budget, Limits};

fn within(text: &str, max_states: usize) -> SolveReport {
    let mut limits = Limits::default();
    limits.max_states = max_states;
    model(text).solve(None, Budget::new(limits)).unwrap().report().clone()
}

fn list(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

/// Machine i stocks tool i, and `more` says what else.
fn line(size: usize, work: &str, more: &str) -> String {
    let links = list(size - 1, ", ", |at| format!("link(m{at}, m{0}), link(m{0}, m{at})", at + 1));
    let stocks = list(size, ", ", |at| format!("stocks(m{at}, t{at})"));
    read("xtask/families/line.template")
        .replace("$TOOLS", &list(size, ", ", |tool| format!("t{tool}")))
        .replace("$MACHINES", &list(size, ", ", |machine| format!("m{machine}")))
        .replace("$EXIT", &format!("m{}", size - 1))
        .replace("$WORK", work)
        .replace("$FACTS", &format!("{links}, {stocks}{more}"))
}

#[test]
fn one_call_sets_all_dials_and_keeps_those_that_are_right() {
    let report = within(
        "sort N = 0..200  fluent a(N)  fluent b(N)  fluent c(N)
         action turn(x: N, y: N, z: N) { del a(_), b(_), c(_)  add a(x), b(y), c(z) }
         action bake(x: N, y: N, z: N) { pre a(x) and b(y) and c(z) }
         resource oven { (turn(_, _, _) | bake(_, _, _))* }
         task cure(x: N, y: N, z: N)  map cure(x, y, z) { any(turn)*; bake(x, y, z) }
         recipe r { cure(180, 45, 99); cure(180, 50, 99) }",
        200,
    );
    assert_eq!(report.verdict, Verdict::Realizable);
}

#[test]
fn branches_that_fit_different_tools_meet_again() {
    let work = list(20, "", |choice| format!("(work(p, t{}) | work(p, t{}));", 2 * choice, 2 * choice + 1));
    let report = within(&line(40, &work, ""), 20_000);
    assert_eq!(report.verdict, Verdict::Realizable);
    assert!(report.controller.unwrap().states < 1_000);
}

#[test]
fn a_refusal_may_rest_on_a_few_facts_of_a_fluent() {
    let work = list(24, "", |tool| format!("work(p, t{tool});")) + "work(p, laser);";
    let fitted = |more| line(25, &work, more).replace("equip, unequip)*", "equip)*");
    assert_eq!(within(&fitted(", stocks(m5, laser)"), 100_000).verdict, Verdict::Unrealizable);
    assert_eq!(within(&fitted(", stocks(m5, laser), stocks(m24, t5)"), 100_000).verdict, Verdict::Realizable);
}

#[test]
fn an_action_is_ruinous_only_if_what_it_spoils_must_hold_at_the_end() {
    let verdict = |mapping: &str| {
        let text = format!(
            "fluent clean  fluent cut  initially clean
             action saw {{ del clean  add cut }}  action wait  resource m {{ (saw | wait)* }}
             task t  recipe r {{ t }}  map t {{ {mapping} }}"
        );
        solve(&model(&text), None).verdict
    };
    assert_eq!(verdict("any*; test clean and cut"), Verdict::Unrealizable);
    assert_eq!(verdict("any*; test clean; any*; test cut"), Verdict::Realizable);
}

#[test]
fn a_history_that_branches_is_blamed_on_its_fluents() {
    let text = read("xtask/families/history.template").replace("$COLOURS", "c0, c1, c2, c3, c4, c5");
    let report = solve(&model(&text), None);
    assert_eq!(report.limit.unwrap().kind, LimitKind::Objects);
    assert_eq!(report.explanation.unwrap().growing, ["made", "painted"]);
}

#[test]
fn an_unknown_verdict_names_what_multiplied() {
    let why = within(&read("tests/models/bench/orders-16.cw"), 3_000).explanation.unwrap();
    assert!(why.summary.contains("`done`") && why.summary.contains("recipe `batch`"), "{}", why.summary);
    assert!(why.causes.iter().any(|cause| cause.message.contains("`dispatch`")));
}
