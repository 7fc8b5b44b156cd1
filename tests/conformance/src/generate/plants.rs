//! Small plants in which values, fresh parts or independent steps decide the answer.

use super::formulas::Place;
use super::writer::{Writer, numbered};
use crate::naive::ast::Kind;

/// Two arms that share counters and bins, so that their effects meet on one entry or run off a sort's end.
pub fn counters(w: &mut Writer) {
    w.uses.values = true;
    let top = w.between(1, 2);
    w.know_sort("Resource", &["left", "right"]);
    w.closed_sort("Bin", &["near", "far"]);
    w.range_sort("Level", 0, top as i32);
    w.function(Kind::Fluent, "stock(a: Bin, b: Level)");
    w.function(Kind::Fluent, "chosen(b: Bin)");
    w.function(Kind::Static, "other(a: Bin, b: Bin)");
    w.line(format!("initially stock(near) = {top}, other(near) = far"));
    for fact in ["stock(far) = 1", "other(far) = near", "chosen = near"] {
        w.maybe_line(70, format!("initially {fact}"));
    }
    w.table("fee(a: Bin)", 90);
    w.table("reach(a: Resource, b: Bin)", 85);
    w.maybe_line(30, "steps independent");
    let also =
        w.one_of(&["", "", "set chosen = b", "del chosen(b)", "set stock(chosen) = 0", "pre chosen != b"]);
    w.action("take(b: Bin, r: Resource)", &format!("set stock(b) = stock(b) - 1  {also}"));
    let refill = w.one_of(&[
        "set stock(b) = 1",
        "set stock(b) = stock(b) + 1",
        "set stock(b) = stock(other(b))  set stock(other(b)) = stock(b)",
        "set stock(other(b)) = count(stock(_, 0))",
        "forall c: Bin. set stock(c) = 1 when stock(c) = 0",
        "forall c: Bin. set stock(b) = stock(c) when stock(c) > 0",
        "del stock(_, 0)  set stock(b) = 1",
    ]);
    w.action("refill(b: Bin)", &refill);
    let turn = w.one_of(&[
        "set chosen = other(chosen)",
        "set chosen = far  del stock(_, 0)",
        "del stock(chosen, _)",
        "del chosen(_)",
        "forall c: Bin. set chosen = c when stock(c) > 0",
        "forall c: Bin. del stock(c, 1) when chosen != c",
    ]);
    w.action("turn", &turn);
    for resource in ["left", "right"] {
        let mut calls = vec!["take(_, self)", "refill(_)", "turn", "refill(chosen)"];
        calls.retain(|call| call.starts_with("take") || w.chance(55));
        w.resource(resource, &calls);
    }
    w.maybe_rules(12);
    let task = w.declare(Kind::Task, "fit(b: Bin)");
    for percent in [100, 50] {
        let goal = w.comparison_of_values(Place::FACILITY, &task.parameters);
        let body = w.one_of(&[
            "take(b, _)".to_owned(),
            "take(chosen, _)".into(),
            "(take(b, left) ||| take(_, right))".into(),
            "(take(b, _) ||| (turn | refill(_)))".into(),
            "(take(b, _) ||| any); test stock(b) != 0".into(),
            format!("take(b, _); any; test {goal}"),
        ]);
        let prepare = w.maybe(75, "any(refill, turn)*; ");
        w.maybe_line(percent, format!("map fit(b) {{ {prepare}{body} }}"));
    }
    let orders: Vec<_> =
        (0..w.between(1, 3)).map(|_| w.one_of(&["fit(near)", "fit(far)", "fit(_)"])).collect();
    let recipe = w.arrange(&orders);
    w.recipe(&recipe, 15);
}

/// Actions that take the ground from under one another, some as partners, in steps that must or may be wide.
pub fn independent(w: &mut Writer) {
    let (resources, flags) = (numbered("r", w.between(2, 3)), numbered("flag", 3));
    let actions = numbered("act", w.between(3, 4));
    w.line("steps independent");
    w.know_sort("Resource", &resources);
    for flag in &flags {
        w.declare(Kind::Fluent, flag);
        w.maybe_line(85, format!("initially {flag}"));
    }
    if w.chance(25) {
        w.know(Kind::Fluent, "pulse");
        let cause = w.one_of(&actions);
        w.line(format!("fluent pulse next does {cause}"));
    }
    let marks = numbered("done", actions.len() as u32);
    for (action, mark) in actions.iter().zip(&marks) {
        w.line(format!("fluent {mark}"));
        let others: Vec<_> = actions.iter().filter(|other| *other != action).collect();
        let (first, second) = (w.one_of(&others), w.one_of(&others));
        let (state, other) = (w.one_of(&flags), w.literal(Place::FACILITY, &Vec::new()));
        let needs = w.one_of(&[
            state.clone(),
            state.clone(),
            format!("({state} or {other})"),
            format!("({state} <-> {other})"),
            format!("({state} and does {first})"),
            format!("({state} or does {first})"),
            format!("({state} and (does {first} or does {second}))"),
            format!("({state} and (does {first} <-> does {second}))"),
        ]);
        let mut clauses = w.maybe(85, format!("pre {needs}"));
        for (change, percent) in [("add", 45), ("del", 85)] {
            let sometimes = w.one_of(&[format!(" when does {second}"), format!(" when {other}")]);
            let effect = format!("  {change} {}{}", w.one_of(&flags), w.maybe(20, sometimes));
            clauses += &w.maybe(percent, effect);
        }
        w.action(action, &format!("{clauses}  add {mark}"));
    }
    w.action("reset", &format!("add {}", flags.join(", ")));
    for resource in &resources {
        let mut own: Vec<_> = actions.iter().map(String::as_str).filter(|_| w.chance(85)).collect();
        own.extend(w.chance(40).then_some("reset"));
        w.resource(resource, &own);
    }
    // Tasks are not bound by the rule, so these two may share a step.
    w.declare(Kind::RecipeFluent, "noted");
    w.task("job0", "pre not noted or does job0  del noted");
    w.task("job1", "pre not noted  add noted");
    for pattern in ["job0", "job1", "job0 ||| job1"] {
        let (first, second) = (w.one_of(&actions), w.one_of(&actions));
        let [goal, also] = [0; 2].map(|_| w.literal(Place::FACILITY, &Vec::new()));
        let body = w.one_of(&[
            format!("any*; ({first} ||| {second} ||| any)"),
            format!("any*; ({first} ||| any); test {goal}"),
            format!("any*; test ({goal} and {also})"),
            format!("any; test ({goal} and {also})"),
            format!("any*; test ({})", marks.join(" and ")),
            format!("any*; test ({})", marks[..2].join(" and ")),
            format!("any*; test ({} and {goal})", marks[1..].join(" and ")),
        ]);
        w.line(format!("map {pattern} {{ {body} }}"));
    }
    let recipe =
        w.one_of(&["job0", "job1; job0", "job0 || job1", "(job0 ||| job1); job0", "job1; job0; job1"]);
    w.recipe(&recipe, 15);
}

/// Parts that must, or must not, be the same as others: live ones, and those picked in the same step.
pub fn fresh(w: &mut Writer) {
    let named: &[&str] = if w.chance(20) { &["master"] } else { &[] };
    w.open_sort("Part", named);
    w.know_sort("Resource", &["left", "right"]);
    w.fluents(&["held(a: Part)"]);
    let (twice, room) = (w.maybe(85, " and not held(p)"), w.one_of(&["2", "2", "3"]));
    w.action("take(p: Part)", &format!("pre count(held(_)) < {room}{twice}  add held(p)"));
    w.action("drop(p: Part)", "pre held(p)  del held(p)");
    w.action("scan(p: Part)", "");
    w.resource("left", &["take(_)", "drop(_)", "scan(_)"]);
    let helps = w.one_of(&["scan(_)", "scan(_)", "drop(_)"]);
    w.resource("right", &[helps]);
    w.task("start(p: Part)", "");
    w.task("end(p: Part)", "");
    let scan = w.one_of(&[
        "take(p)",
        "take(p)",
        "pick new q { take(p) ||| scan(q) }",
        "take(p); pick new q { scan(q) }",
        "(pick q { take(q); test q = p } ||| pick new n { scan(n) }) | take(p)",
        "pick new q { take(q); drop(q) }; take(p)",
    ]);
    w.line(format!("map start(p) {{ {scan} }}"));
    let drop =
        w.one_of(&["drop(p)", "drop(p)", "drop(p)", "drop(_)", "drop(p); pick new q { test not held(q) }"]);
    w.line(format!("map end(p) {{ {drop} }}"));
    w.line("map start(p) ||| start(q) { take(p); take(q) }");
    w.line("map end(p) ||| end(q) { drop(p); drop(q) }");
    let pick = |w: &mut Writer| w.one_of(&["pick new", "pick new", "pick"]);
    let job = |w: &mut Writer, part: &str| format!("({} {part} {{ start({part}); end({part}) }})", pick(w));
    let (first, second, outer, inner) = (job(w, "p"), job(w, "q"), pick(w), pick(w));
    let recipe = w.one_of(&[
        format!("{first} ||| {second}"),
        format!("{first} ||| {second}"),
        format!("{first} || {second}"),
        format!("{first}* || {second}"),
        format!("2 of {{ {first} }}"),
        format!("dispatch {{ 2 of {{ {first} }} || {second}* }}"),
        format!("{outer} p {{ dispatch {{ end(p) || start(p) || {second} }} }}"),
        format!("2 of {{ {outer} p {{ dispatch {{ start(p) || end(p) }} }} }}"),
        format!("{outer} p {{ start(p); {inner} q {{ dispatch {{ (start(q); end(q)) || end(p) }} }} }}"),
        format!("{outer} p {{ start(p); {second}; end(p) }}"),
        format!("{outer} p, q {{ (start(p) ||| start(q)); end(q); end(p) }}"),
        format!("{outer} p {{ {inner} q {{ start(q); start(p); (end(p) || end(q)) }} }}"),
        format!("{outer} p {{ (start(p); end(p)) ||| {second} }}"),
        format!("{outer} p {{ {second} ||| (start(p); end(p)) }}"),
        format!("{outer} p {{ {second}; {first}; start(p); end(p) }}"),
        format!("{outer} p {{ start(p); {inner} q: Part {{ test q = p }}; end(p) }}"),
        format!("{outer} p {{ {inner} q: Part {{ test q != p }}; start(p) }}; {second}"),
    ]);
    w.recipe(&recipe, 15);
}

/// A batch of parts on a line with little room, where the wrong order ends in a deadlock.
pub fn plant(w: &mut Writer) {
    w.uses.values = true;
    let open = w.chance(65);
    if open {
        w.open_sort("Part", &[])
    } else {
        w.closed_sort("Part", &["p0", "p1"])
    }
    w.know_sort("Resource", &["arm", "oven"]);
    w.closed_sort("Spot", &["bench", "press"]);
    w.maybe_line(75, "steps independent");
    w.function(Kind::Fluent, "at(a: Part, b: Spot)");
    w.function(Kind::Static, "after(a: Spot, b: Spot)");
    w.line("initially after(bench) = press");
    w.maybe_line(50, "initially after(press) = bench");
    w.line("static room(Spot): number");
    let room = w.one_of(&["1", "1", "2"]);
    w.line(format!("initially room(press) = 1, room(bench) = {room}"));
    w.table("minutes(a: Spot)", 97);
    w.action("load(p: Part)", "pre not at(p, _) and count(at(_, bench)) < room(bench)  set at(p) = bench");
    let free =
        w.one_of(&["count(at(_, s)) < room(s)", "not at(_, s)", "(forall q. at(q) = s -> does carry(q, _))"]);
    w.action("carry(p: Part, s: Spot)", &format!("pre after(at(p)) = s and {free}  set at(p) = s"));
    w.action("work(p: Part, s: Spot)", "pre at(p) = s");
    let exit = w.one_of(&["at(p, _)", "at(p, _)", "at(p) = press"]);
    w.action("remove(p: Part)", &format!("pre {exit}  del at(p, _)"));
    w.resource("arm", &["load(_)", "carry(_, _)", "remove(_)"]);
    let own = w.one_of(&["work(_, _)", "work(_, _) | carry(_, _)"]);
    w.resource("oven", &[own]);
    for header in ["enter(p: Part)", "treat(p: Part, s: Spot)", "leave(p: Part)"] {
        w.task(header, "");
    }
    let prepare = w.one_of(&["any(carry)*", "any(carry)*", "(carry(p, after(at(p))) | skip)"]);
    w.line(format!("map enter(p) {{ {prepare}; load(p) }}"));
    w.line(format!("map treat(p, s) {{ {prepare}; work(p, s) }}"));
    w.line(format!("map leave(p) {{ {prepare}; remove(p) }}"));
    let job = |w: &mut Writer, part: &str| {
        let route = w.one_of(&[
            "treat(p, press)",
            "treat(p, press)",
            "treat(p, _)",
            "(treat(p, bench) | skip)",
            "dispatch { treat(p, press) || treat(p, bench) }",
        ]);
        let steps = format!("enter(p); {route}; leave(p)");
        if open {
            return format!("pick {}p {{ {steps} }}", w.maybe(85, "new "));
        }
        format!("({})", steps.replace("(p", &format!("({part}")))
    };
    let (first, second) = (job(w, "p0"), job(w, "p1"));
    let orders = match w.between(0, 5) {
        0..=1 if open => format!("2 of {{ {first} }}"),
        2 => format!("{first}* || {second}"),
        _ => format!("{first} || {second}"),
    };
    let dispatch = w.maybe(75, "dispatch ");
    w.recipe(&format!("{dispatch}{{ {orders} }}"), 10);
}
