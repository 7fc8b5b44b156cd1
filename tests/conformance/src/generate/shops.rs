//! Small factories with random layouts and recipes, each of a shape that tempts a solver to cut corners.

use super::formulas::Place;
use super::writer::{Writer, numbered};
use crate::naive::ast::Kind;

/// Parts travel between machines by paired actions, and `any` leaves all preparation to the controller.
pub fn line(w: &mut Writer) {
    let open = w.chance(40);
    let machines = numbered("m", if open { 2 } else { w.between(2, 3) });
    let tools = numbered("t", if machines.len() == 2 && !open { 3 } else { 2 });
    w.know_sort("Resource", &machines);
    w.closed_sort("Tool", &tools);
    let parts = if machines.len() == 2 && !open { numbered("p", 2) } else { numbered("p", 1) };
    if open {
        w.open_sort("Part", &[])
    } else {
        w.closed_sort("Part", &parts)
    }
    w.declare(Kind::Static, "link(a: Resource, b: Resource)");
    w.declare(Kind::Static, "stocks(a: Resource, b: Tool)");
    for pair in machines.windows(2) {
        w.line(format!("initially link({}, {})", pair[0], pair[1]));
        w.maybe_line(60, format!("initially link({}, {})", pair[1], pair[0]));
    }
    for tool in &tools {
        for percent in [95, 40] {
            let machine = w.one_of(&machines);
            w.maybe_line(percent, format!("initially stocks({machine}, {tool})"));
        }
    }
    w.fluents(&["at(a: Part, b: Resource)", "equipped(a: Resource, b: Tool)"]);
    let (exit, wear) = (w.one_of(&machines), w.maybe(20, "  del equipped(r, t)"));
    let alone = w.maybe(if open { 100 } else { 0 }, " and not at(_, _)");
    w.action(
        "enter(p: Part, r: Resource)",
        &format!("pre r = m0 and not at(p, _) and not at(_, r){alone}  add at(p, r)"),
    );
    w.action(
        "leave(p: Part, r: Resource)",
        &format!("pre (r = {exit} or not link(r, _)) and at(p, r)  del at(p, r)"),
    );
    let room = w.one_of(&["(not at(_, r))", "(not at(_, r))", "(forall o. at(o, r) -> does out(o, r))"]);
    w.action(
        "in(p: Part, r: Resource)",
        &format!("pre {room} and (exists q. at(p, q) and link(q, r) and does out(p, q))  add at(p, r)"),
    );
    w.action("out(p: Part, r: Resource)", "pre at(p, r) and does in(p, _)  del at(p, r)");
    w.maybe_line(85, "constraint forall p, r, q. does in(p, r) and does in(p, q) -> r = q");
    w.action("equip(t: Tool, r: Resource)", "pre stocks(r, t) and not equipped(r, _)  add equipped(r, t)");
    w.action("unequip(r: Resource)", "pre equipped(r, _)  del equipped(r, _)");
    w.action("apply(t: Tool, r: Resource)", &format!("pre at(_, r) and equipped(r, t){wear}"));
    let mut calls: Vec<_> = w.symbols_of(Kind::Action).iter().map(|action| action.blank(true)).collect();
    calls.retain(|call| !call.starts_with("unequip") || w.chance(70));
    w.resource(&machines.join(", "), &calls);
    w.maybe_rules(12);

    for header in ["load(p: Part)", "work(p: Part, t: Tool)", "unload(p: Part)"] {
        w.task(header, "");
    }
    let prepare = w.one_of(&["any(in, out, equip, unequip)*", "any(in, out, equip, unequip)*", "any*"]);
    let alongside = w.maybe(25, " ||| any(equip, unequip)");
    w.line(format!("proc prepare {{ {prepare} }}"));
    w.line(format!("map load(p) {{ prepare; (enter(p, _){alongside}) }}"));
    w.line(format!("map work(p, t) {{ prepare; pick r {{ test at(p, r); (apply(t, r){alongside}) }} }}"));
    w.line("map unload(p) { prepare; leave(p, _) }");
    let job = |w: &mut Writer, part: &str, most| {
        let works: Vec<_> =
            (0..w.between(1, most)).map(|_| format!("work({part}, {})", w.one_of(&tools))).collect();
        format!("(load({part}); {}; unload({part}))", w.arrange(&works))
    };
    let recipe = if parts.len() == 2 && w.chance(60) {
        format!("{} || {}", job(w, "p0", 1), job(w, "p1", 1))
    } else {
        format!("pick p {{ {} }}", job(w, "p", 4))
    };
    w.recipe(&recipe, 25);
}

/// Several unnamed parts at once, which only their facts and the programs tell apart.
pub fn crowd(w: &mut Writer) {
    let most = w.between(2, 3);
    let crowded = |fluent: &str, count| match count {
        1 => format!("{fluent}(_)"),
        2 => format!("(exists x, y. {fluent}(x) and {fluent}(y) and x != y)"),
        _ => format!(
            "(exists x, y, z. {fluent}(x) and {fluent}(y) and {fluent}(z) and x != y and y != z and x != z)"
        ),
    };
    w.open_sort("Part", &[]);
    w.know_sort("Resource", &["crane"]);
    w.fluents(&["stored(a: Part)", "joined(a: Part, b: Part)", "held(a: Part)"]);
    let room = crowded("stored", if w.chance(85) { most } else { most - 1 });
    w.action("stow(p: Part)", &format!("pre not stored(p) and not {room}  add stored(p)"));
    let let_go = w.one_of(&["del held(_)", "del held(_)", "pre not held(_)"]);
    w.action("grip(p: Part)", &format!("pre stored(p)  add held(p)  {let_go}"));
    let (both_ways, grip) = (w.maybe(25, ", joined(q, p)"), w.one_of(&["stored(p)", "held(p)", "held(q)"]));
    w.action(
        "join(p: Part, q: Part)",
        &format!("pre stored(p) and stored(q) and {grip}  add joined(p, q){both_ways}"),
    );
    let free = w.maybe(20, " and not joined(_, p)");
    w.action(
        "send(p: Part)",
        &format!("pre stored(p){free}  del stored(p), held(p), joined(p, _), joined(_, p)"),
    );
    let mut calls = vec!["stow(_)", "grip(_)", "join(_, _)", "send(_)"];
    if w.chance(20) {
        calls[1] = "(pick p { grip(p); (send(p) | join(p, _) | join(_, p) | nop) })";
    }
    w.resource("crane", &calls);

    let inside = w.declare(Kind::RecipeFluent, "inside(a: Part)");
    let paired = w.declare(Kind::RecipeFluent, "paired(a: Part, b: Part)");
    w.task("put(p: Part)", &format!("pre not inside(p) and not {}  add inside(p)", crowded("inside", most)));
    let shape = w.one_of(&[
        "p != q and not paired(p, _) and not paired(_, q)",
        "not paired(p, _) and not paired(_, q)",
        "p != q and not paired(_, _)",
        "p != q and not paired(p, _) and not paired(q, _)",
    ]);
    w.task("pair(p: Part, q: Part)", &format!("pre inside(p) and inside(q) and ({shape})  add paired(p, q)"));
    let ready = w.formula(Place::RECIPE, &vec![("p".into(), "Part".into())], 1);
    let ready = w.maybe(30, format!(" and {ready}"));
    w.task("ship(p: Part)", &format!("pre inside(p){ready}  del inside(p), paired(p, _), paired(_, p)"));
    let prepare = w.one_of(&["any(grip)*", "any(grip)*", "(grip(_) | skip)", "grip(p)"]);
    let send = w.one_of(&["send(p)", "send(p)", "send(p)", "send(_)", "(any(grip)*; send(p))"]);
    w.line("map put(p) { stow(p) }");
    w.line(format!("map pair(p, q) {{ {prepare}; join(p, q) }}"));
    w.line(format!("map ship(p) {{ {send} }}"));
    w.maybe_line(85, "map put(p) ||| put(q) { stow(p); (test p = q | stow(q)) }");
    if w.chance(50) {
        w.promise(&inside, "stored(a)");
    }
    if w.chance(25) {
        w.promise(&paired, "joined(a, b)");
    }
    w.maybe_rules(12);
    let recipe = w.one_of(&[
        "(put(_) | pair(_, _) | ship(_))*",
        "(put(_) | ship(_))*",
        "put(_); put(_); pair(_, _)*; ship(_); (put(_) | ship(_))",
        "(put(_) ||| put(_)); pair(_, _); ship(_)*",
        "(pick p { put(p); ship(p) })* || (pick q { put(q); (pair(q, _) | skip); ship(q) })",
        "pick p { put(p); ship(p) }* || pick p { put(p); ship(p) }*",
        "pick p { put(p); (pair(p, _) | skip); ship(p) } || pick p { put(p); (pair(p, _) | skip); ship(p) }",
        "pick p, q { put(p); put(q); ((pair(p, q); ship(p)) || (pair(q, p); ship(q))) }",
        "pick p, q { put(p); put(_); (ship(q) | pair(p, q)) }",
        "put(_); put(_); pick p { test inside(p); (put(_) | pair(_, _)); ship(p) }",
    ]);
    w.recipe(&recipe, 10);
}

/// The same few tasks in every order, on machines whose set-up and wear carry over.
pub fn batch(w: &mut Writer) {
    let (jobs, machines) = (numbered("j", w.between(2, 3)), numbered("m", w.between(1, 2)));
    let limit = w.between(1, 3);
    w.know_sort("Resource", &machines);
    w.closed_sort("Job", &jobs);
    w.range_sort("Wear", 0, limit as i32);
    w.fluents(&["set_up(a: Resource, b: Job)", "wear(a: Wear)"]);
    w.line("initially wear(0)");
    let (clears, remembers) = (w.maybe(50, "  del set_up(r, j)"), machines.len() == 1 && w.chance(60));
    let marks =
        if remembers { format!("  add done(j){}", w.maybe(30, "  pre not done(j)")) } else { String::new() };
    if remembers {
        w.fluents(&["done(a: Job)"]);
    }
    let changeover = w.one_of(&["del set_up(r, _)", "del set_up(r, _)", "pre not set_up(r, _)"]);
    w.action("prepare(j: Job, r: Resource)", &format!("add set_up(r, j)  {changeover}"));
    let hard = w.one_of(&["true", "j = j0", "j != j0"]);
    let ages =
        format!("forall n, m. add wear(m) when wear(n) and m = n + 1 and {hard}  del wear(_) when {hard}");
    w.action(
        "run(j: Job, r: Resource)",
        &format!("pre set_up(r, j) and not wear({limit})  {ages}{clears}{marks}"),
    );
    let downtime = w.one_of(&[
        "pre not does run(_, _)",
        "pre not does run(_, _)  del set_up(_, _)",
        "pre not set_up(_, _)",
    ]);
    w.action("service", &format!("del wear(_)  add wear(0)  {downtime}"));
    let mut calls = vec!["prepare(_, self)", "run(_, self)", "service"];
    match w.between(0, 5) {
        0 => drop(calls.pop()),
        1 => calls[2] = "(service; prepare(j0, self))",
        _ => {}
    }
    w.resource(&machines.join(", "), &calls);
    w.maybe_rules(20);
    w.task("make(j: Job)", "");
    for percent in [100, 25] {
        let body = w.one_of(&[
            "any(prepare, service)*; run(j, _)",
            "any(prepare, service)*; (run(j, _) ||| any(prepare))",
            "(service | skip); prepare(j, _); run(j, _)",
            "(prepare(j, _) | skip); run(j, _); any(prepare, service)*",
            "if not set_up(_, j) { prepare(j, _) }; (run(j, _) || service*)",
        ]);
        w.maybe_line(percent, format!("map make(j) {{ {body} }}"));
    }
    w.maybe_line(80, "map make(j) ||| make(k) { any(prepare, service)*; (run(j, _) ||| run(k, _)) }");
    let orders: Vec<_> = jobs.iter().map(|job| format!("make({job})")).collect();
    let arranged = format!("{}; make(_)", w.arrange(&orders));
    let recipe = w.one_of(&[
        orders.join(" || "),
        orders.join(" || "),
        arranged,
        "make(_); (make(j0) ||| make(_))".into(),
    ]);
    w.recipe(&recipe, 20);
}
