//! A search that is stopped says why, and claims no more than it has proved.

use super::*;
use cellwright_engine::report::{LimitKind, Verdict};
use cellwright_engine::{Flow, Limits};

const HUGE_QUANTIFIER: &str = "sort N = 0..999  task t  recipe r { t }  resource m { a* }  map t { a }
    action a { pre forall w: N, x: N, y: N, z: N. w + x + y + z >= 0 }";

fn limited(change: impl FnOnce(&mut Limits)) -> Budget {
    let mut limits = Limits::default();
    change(&mut limits);
    Budget::new(limits)
}

fn stopping_at(call: u32, flow: Flow) -> Budget {
    let mut calls = 0;
    Budget::default().with_hook(move |_| {
        calls += 1;
        if calls >= call { flow } else { Flow::Continue }
    })
}

#[test]
fn the_hook_stops_a_single_huge_quantifier() {
    for (flow, kind) in [(Flow::Cancel, LimitKind::Cancelled), (Flow::Timeout, LimitKind::Timeout)] {
        let solution = model(HUGE_QUANTIFIER).solve(None, stopping_at(3, flow)).unwrap();
        assert_eq!(solution.report().verdict, Verdict::Unknown);
        assert_eq!(solution.report().limit.as_ref().unwrap().kind, kind);
        assert!(!model(HUGE_QUANTIFIER).arena(stopping_at(3, flow)).unwrap().report().complete);
    }
}

#[test]
fn a_stop_at_any_moment_never_gives_a_wrong_answer() {
    for (recipe, verdict) in
        [("cell/recipe", Verdict::Realizable), ("cell-recipes/rivet-first", Verdict::Unrealizable)]
    {
        let model = cell(&format!("examples/{recipe}.cw"));
        let mut stopped_verdicts = Vec::new();
        // Later and later, until the search ends before it is stopped.
        let whole = (0..).map(|round| round + (1 << (round / 2))).find_map(|call| {
            let solution = model.solve(Some(Objective::Cost), stopping_at(call, Flow::Timeout)).unwrap();
            let report = solution.report();
            assert!([verdict, Verdict::Unknown].contains(&report.verdict), "{recipe} at {call}");
            assert_eq!(solution.controller().is_some(), report.verdict == Verdict::Realizable);
            if let Some(optimum) = &report.optimum {
                let cost = optimum.worst_case.unwrap().0;
                assert!(cost >= 45.0 && (cost == 45.0 || !optimum.optimal), "{recipe} at {call}");
            }
            assert!(call < 1 << 16, "{recipe} never ends");
            if report.limit.is_none() {
                return Some(report.clone());
            }
            stopped_verdicts.push(report.verdict);
            None
        });
        let whole = whole.unwrap();
        assert_eq!(whole.verdict, verdict, "{recipe}");
        assert!(stopped_verdicts.contains(&Verdict::Unknown), "{recipe} was never stopped early");
        if verdict == Verdict::Realizable {
            assert!(whole.optimum.unwrap().optimal);
            assert!(
                stopped_verdicts.contains(&verdict),
                "{recipe} was never stopped on its way to the optimum"
            );
        }
    }
}

#[test]
fn each_limit_is_named_with_its_flag() {
    let (history, orders) = (case("unbounded-history"), files(&["tests/models/bench/orders-16.cw"]));
    for (model, budget, flag) in [
        (&history, limited(|limits| limits.max_objects = 7), "--max-objects"),
        (&orders, limited(|limits| limits.max_states = 50), "--max-states"),
        (&orders, limited(|limits| limits.max_memory_mb = 1), "--max-memory"),
    ] {
        let solution = model.solve(None, budget).unwrap();
        assert_eq!(solution.report().verdict, Verdict::Unknown);
        assert_eq!(solution.report().limit.as_ref().unwrap().flag.as_deref(), Some(flag));
    }
}

#[test]
fn an_optimum_at_a_limit_is_the_best_controller_so_far() {
    let model = cell("examples/cell/recipe.cw");
    let solution = model.solve(Some(Objective::Cost), limited(|limits| limits.max_states = 200)).unwrap();
    let optimum = solution.report().optimum.as_ref().unwrap();
    assert!(!optimum.optimal);
    assert_eq!(optimum.worst_case, solution.report().controller.as_ref().unwrap().cost);
    assert_eq!(
        optimum.worst_case.unwrap().0,
        optimum.worst_play.turns.iter().map(|turn| turn.cost.0).sum::<f64>()
    );
}

#[test]
fn an_infinite_arena_can_still_settle_an_optimum_and_some_properties() {
    let optimum = solve(&case("unbounded-but-winnable"), Some(Objective::Cost)).optimum.unwrap();
    assert_eq!((optimum.worst_case.unwrap().0, optimum.optimal), (2.0, true));

    let properties = "property none = nu X. not made(_) and [] X
        property two = mu X. (exists p, q. made(p) and made(q) and p != q) or <> X
        property goes_on = nu X. <> true and [] X";
    let model = model(&(read("tests/models/cases/unbounded-history.cw") + properties));
    let report = model.verify(limited(|limits| limits.max_objects = 6)).unwrap();
    let answers: Vec<_> = report
        .answers
        .iter()
        .map(|answer| (answer.holds, answer.play.as_ref().map(|play| play.turns.len())))
        .collect();
    assert_eq!(answers, [(Some(false), Some(1)), (Some(true), Some(2)), (None, None)]);
}

#[test]
fn a_step_that_makes_infinitely_many_facts_is_an_error_at_its_place() {
    let start = "sort Part  fluent seen(Part)  task t  recipe r { t }  resource m { a* }  map t { a }\n";
    for rest in [
        "action a { forall p. add seen(p) when not seen(p) }",
        "action a  fluent all(p: Part) next not seen(p)",
    ] {
        let fault = model(&format!("{start}{rest}")).solve(None, Budget::default()).err().unwrap();
        assert!(fault.message.contains("infinitely many"));
        assert_eq!(fault.location.line, 2);
    }
}
