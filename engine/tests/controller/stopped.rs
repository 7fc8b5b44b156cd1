//! What is said and saved once a limit has been reached.

use crate::{PARTS, model};
use cellwright_engine::report::{LimitKind, SolveReport, Verdict};
use cellwright_engine::{Budget, Flow, Limits};
use serde_json::json;

fn timing_out_at(call: u32) -> Budget {
    let mut calls = 0;
    Budget::default().with_hook(move |_| {
        calls += 1;
        if calls >= call { Flow::Timeout } else { Flow::Continue }
    })
}

fn stopped(text: &str, call: u32) -> SolveReport {
    model(text).solve(None, timing_out_at(call)).unwrap().report().clone()
}

#[test]
fn an_explanation_that_is_cut_short_names_the_limit() {
    let text = "sort N = 0..19  fluent set  task slow  task never  recipe r { slow; never }
        action a { pre forall x: N, y: N, z: N. set or x + y + z >= 0 }  action b { pre false  add set }
        resource m { (a | b)* }  map slow { a }  map never { b }";
    let reports = (1..).map(|call| stopped(text, call));
    let mut refusals = reports.filter(|report| report.verdict == Verdict::Unrealizable);
    // The first stop that leaves a verdict comes before a play is found.
    let first = refusals.next().unwrap();
    assert!(first.explanation.unwrap().summary.contains("A limit was reached"));
    assert_eq!(first.limit.unwrap().kind, LimitKind::Timeout);
    assert_eq!(stopped(text, u32::MAX).limit, None);
}

/// `load` takes a part in. The last task takes longer to decide than any search is given.
fn loading(load: &str, recipe: &str) -> String {
    format!(
        "sort Part  sort N = 0..999  sort Nest = 1..6  fluent in(Part, Nest)  fluent seen(Part)
         recipe fluent known(Part)  task load(p: Part) {{ pre not known(p)  add known(p) }}  task last
         action put(p: Part, n: Nest) {{ {load} }}
         action check {{ pre forall w: N, x: N, y: N, z: N. w + x + y + z >= 0 or not seen(_) }}
         resource m {{ (put(_, _) | check)* }}  map load(p) {{ put(p, _) }}  map last {{ check }}
         recipe r {{ {recipe} }}"
    )
}

#[test]
fn a_time_out_blames_growth_only_where_it_can_go_on() {
    let six = "load(_); ".repeat(6);
    for load in ["add seen(p)", "pre not in(_, n)  add in(p, n), seen(p)"] {
        let why = stopped(&loading(load, &format!("{six} last")), 60).explanation.unwrap();
        assert_eq!(why.summary, "The search ran out of time. Raising --timeout may give an answer.");
        assert_eq!((why.growing, why.causes), (Vec::new(), Vec::new()));
    }
    let endless = stopped(&loading("add seen(p)", "load(_)*"), 8);
    assert_eq!(endless.limit.unwrap().kind, LimitKind::Timeout);
    assert_eq!(endless.explanation.unwrap().growing, ["seen", "known"]);
}

#[test]
fn a_saved_arena_is_cut_at_its_allowance_and_says_so() {
    let orders = "object p, q, r, s, t, u, v, w, x: Part
        recipe all { a(p) || a(q) || a(r) || a(s) || a(t) || a(u) || a(v) || a(w) || b(x) || c(x) || c(p) }";
    let arena = model(&format!("{PARTS} {orders}")).arena(Budget::default()).unwrap();
    let mut small = Limits::default();
    small.max_memory_mb = 1;
    for (budget, kind) in
        [(timing_out_at(1), "timeout"), (timing_out_at(50), "timeout"), (Budget::new(small), "memory")]
    {
        let excerpt = arena.within(budget);
        let saved = serde_json::to_value(&excerpt).unwrap();
        let (shown, total) = (saved["states"].as_array().unwrap().len(), arena.report().states);
        assert!((1..total).contains(&shown) && shown == excerpt.shown(), "{kind}: {shown} of {total}");
        let marks = json!([saved["complete"], saved["limit"]["kind"], saved["omitted_states"]]);
        assert_eq!(marks, json!([false, kind, total - shown]));
        assert!(saved.to_string().len() < 1_100_000);
    }
    assert!(arena.within(timing_out_at(5)).to_dot().contains("The output ran out of time."));
    assert_eq!(arena.state(0).unwrap().won, Some(true), "a stop spoils nothing for later");
}

#[test]
fn more_copies_than_a_part_can_count_are_no_finished_recipe() {
    // Together they are 2³², which a count of 32 bits would take for none.
    let copies = vec!["65536 of {t}"; 65536].join("||");
    let text = format!(
        "task t  recipe r {{ {copies} }}  action a {{ pre false }}  resource m {{ a* }}  map t {{ a }}"
    );
    assert_eq!(stopped(&text, u32::MAX).verdict, Verdict::Unrealizable);
}
