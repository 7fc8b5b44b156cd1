//! Factories whose arenas are far too large to list, each needing one of the solver's shortcuts.
//! A small limit on states stands in for a clock.

use super::*;
use cellwright_engine::Limits;
use cellwright_engine::report::Verdict;

/// The line of 24 machines, with parts of its text replaced and more added.
fn line(replacements: &[(&str, &str)], more: &str) -> SolveReport {
    let mut text = read("tests/models/bench/line-24.cw");
    for (old, new) in replacements {
        assert!(text.contains(old), "{old}");
        text = text.replacen(old, new, 1);
    }
    let mut limits = Limits::default();
    limits.max_states = 30_000;
    model(&(text + more)).solve(None, Budget::new(limits)).unwrap().report().clone()
}

#[test]
fn a_choice_that_only_fails_many_tasks_later_is_taken_back() {
    let report = line(
        &[("    load(p);", "load(p); rough;"), ("    unload(p)\n", "finish; unload(p)"), ("apply(_, _, self)", "apply(_, _, self) | quick | gentle | polish")],
        "task rough  task finish  fluent worn  action quick { add worn }  action gentle { cost 5 }
         action polish { pre not worn }  map rough { prepare; (quick | gentle) }  map finish { prepare; polish }",
    );
    assert_eq!(report.verdict, Verdict::Realizable);
}

#[test]
fn a_rework_loop_is_left_if_it_can_be() {
    let more =
        "task drill  observed fluent precise  fluent fine  action rough  action exact { add fine  cost 9 }
        map drill { prepare; (rough | exact) }  map precise = fine";
    let recipe = ("    load(p);", "load(p); while not precise { drill };");
    assert_eq!(
        line(&[recipe, ("apply(_, _, self)", "apply(_, _, self) | rough | exact")], more).can_finish,
        Some(true)
    );
    assert_eq!(
        line(&[recipe, ("apply(_, _, self)", "apply(_, _, self) | rough")], more).can_finish,
        Some(false)
    );
}

#[test]
fn a_mapping_that_allows_everything_is_no_harder() {
    assert_eq!(line(&[("any(in, out, equip, unequip)*", "any*")], "").verdict, Verdict::Realizable);
}

#[test]
fn an_invariant_is_steered_for() {
    let report = line(&[("apply(p, t, _) }", "apply(p, t, _); prepare }")], "invariant not equipped(_, _)");
    assert_eq!(report.verdict, Verdict::Realizable);
}

#[test]
fn arguments_are_never_all_grounded() {
    let text = "sort N = 0..999  task t  recipe r { t; t }  fluent set(N, N)
        action adjust(x: N, y: N, z: N, u: N, v: N) { add set(x, y) }  action cut { pre set(700, 800) }
        resource m { (adjust(_, _, _, _, _) | cut)* }";
    for mapping in ["map t { any*; cut }", "map t { adjust(_, _, _, _, _); cut }"] {
        assert_eq!(solve(&model(&format!("{text} {mapping}")), None).verdict, Verdict::Realizable);
    }
}

#[test]
fn a_controller_cleans_up_where_the_quickest_reply_would_remember_for_ever() {
    let text = "sort Part  task make(p: Part)  recipe r { make(_)* }  fluent made(Part)
        action cut(p: Part) { add made(p) }  action wipe { del made(_) }
        resource m { (cut(_) | wipe)* }  map make(p) { cut(p); wipe* }";
    assert_eq!(solve(&model(text), None).verdict, Verdict::Realizable);
}

#[test]
fn the_default_controller_is_near_the_fewest_steps() {
    for (model, optimum) in
        [(cell("examples/cell/recipe.cw"), 16.0), (files(&["tests/models/bench/line-5.cw"]), 14.0)]
    {
        assert!(solve(&model, None).controller.unwrap().steps.unwrap().0 <= 1.25 * optimum);
    }
}

#[test]
fn what_a_resources_own_tests_rule_out_is_not_hoped_for() {
    let stock = [
        ("pre stocks(r, t) and not", "pre not"),
        ("| equip(_, self)", "| pick t { test stocks(self, t); equip(t, self) }"),
    ];
    assert_eq!(line(&stock, "").verdict, Verdict::Realizable);
    let laser = ("    unload(p)\n", "work(p, laser)");
    assert_eq!(line(&[stock[0], stock[1], laser], "").verdict, Verdict::Unrealizable);
}

#[test]
fn a_step_that_needs_many_resources_at_once_is_found() {
    let heaters = (0..64).map(|number| format!("r{number}")).collect::<Vec<_>>().join(", ");
    let text = format!(
        "task warm  recipe r {{ warm }}  fluent hot(r: Resource) next does heat(r)  action heat(r: Resource)
         resource {heaters} {{ heat(self)* }}  map warm {{ any*; test forall r. hot(r) }}"
    );
    assert_eq!(solve(&model(&text), None).controller.unwrap().steps.unwrap().0, 1.0);
}
