//! Models in which tasks can overlap, so that each rule of a schedule decides some.

use super::formulas::Place;
use super::writer::{DURATIONS, Scope, Writer, numbered};
use crate::naive::ast::Kind;

/// Job shops: plain or flexible, with like jobs, and some with set-ups or without buffers.
pub fn shop(w: &mut Writer) {
    let (machines, steps) = (numbered("m", w.between(2, 3)), numbered("s", w.between(3, 4)));
    w.know_sort("Resource", &machines);
    w.closed_sort("Step", &steps);
    let (open, flexible) = (w.chance(40), w.chance(50));
    let jobs = numbered("j", if w.chance(50) { 3 } else { 2 });
    if open {
        w.open_sort("Job", &[])
    } else {
        w.closed_sort("Job", &jobs)
    }
    w.line("static minutes(Step, Resource): number");
    for step in &steps {
        let usual = w.one_of(&machines);
        for machine in &machines {
            let (minutes, other) = (w.one_of(&DURATIONS), if flexible { 40 } else { 0 });
            let percent = if *machine == usual { 93 } else { other };
            w.maybe_line(percent, format!("initially minutes({step}, {machine}) = {minutes}"));
        }
    }
    w.maybe_line(50, "steps independent");
    w.task("process(j: Job, s: Step)", "");
    let (clauses, other, body, last) = match w.between(0, 9) {
        0..=1 => {
            w.function(Kind::Fluent, "at(a: Job, b: Resource)");
            w.line("action leave(j: Job, r: Resource) { pre at(j) = r  del at(j, _)  duration 0 }");
            w.task("ship(j: Job)", "");
            w.line("map ship(j) { leave(j, _) }");
            (
                "pre (not at(_, r) or at(j) = r)  set at(j) = r",
                " | leave(_, self)",
                "work(j, s, _)",
                "; ship(j)",
            )
        }
        2 if jobs.len() + machines.len() < 6 => {
            w.function(Kind::Fluent, "tool(a: Resource, b: Step)");
            w.line("action fit(s: Step, r: Resource) { pre minutes(s, r, _)  set tool(r) = s  duration 2 }");
            let body = ["(any(fit) | skip); work(j, s, _)", "(fit(s, _) | skip); work(j, s, _)"];
            ("pre tool(r) = s", " | fit(_, self)", body[usize::from(w.chance(40))], "")
        }
        _ => ("", "", "work(j, s, _)", ""),
    };
    w.line(format!("action work(j: Job, s: Step, r: Resource) {{ {clauses}  duration minutes(s, r) }}"));
    w.line(format!("resource {} {{ (work(_, _, self){other})* }}", machines.join(", ")));
    w.line(format!("map process(j, s) {{ {body} }}"));

    let (mut branches, mut route) = (Vec::<String>::new(), String::new());
    for job in &jobs {
        if route.is_empty() || w.chance(60) {
            let length = w.between(1, if jobs.len() == 3 { 2 } else { 3 });
            let calls: Vec<_> = (0..length).map(|_| format!("process(j, {})", w.one_of(&steps))).collect();
            route = if w.chance(85) { calls.join("; ") } else { w.arrange(&calls) } + last;
        }
        let named = format!("({})", route.replace("(j", &format!("({job}")));
        let branch = if open { format!("pick new j {{ {route} }}") } else { named };
        match branches.last_mut().filter(|it| **it == branch) {
            Some(like) => *like = format!("2 of {{ {branch} }}"),
            None => branches.push(branch),
        }
    }
    let dispatch = w.maybe(85, "dispatch ");
    w.recipe(&format!("{dispatch}{{ {} }}", branches.join(" || ")), 3);
}

/// Each task has its own action and resource, so that only facts, tests and the text keep them apart.
pub fn ties(w: &mut Writer) {
    w.uses.time = true;
    let (resources, flags) = (numbered("r", 3), numbered("flag", 3));
    w.know_sort("Resource", &resources);
    for flag in &flags {
        w.declare(Kind::Fluent, flag);
        w.maybe_line(50, format!("initially {flag}"));
    }
    let mut changes: Vec<_> =
        flags.iter().flat_map(|it| [format!("add {it}"), format!("del {it}")]).collect();
    if w.chance(40) {
        w.uses.values = true;
        w.closed_sort("Side", &["near", "far"]);
        w.function(Kind::Fluent, "side(b: Side)");
        w.fluents(&["shut(a: Side)"]);
        w.maybe_line(85, "initially side = near");
        let more = [
            "set side = near",
            "set side = far",
            "del side(_)",
            "add shut(side)",
            "add shut(far)",
            "del shut(_)",
        ];
        changes.extend(more.map(String::from));
    }
    w.maybe_line(30, "steps independent");
    let note = w.declare(Kind::RecipeFluent, "noted");
    w.declare(Kind::Observed, "seen");
    let rule = w.formula(Place::FACILITY, &Scope::new(), 1);
    w.line(format!("map seen = {rule}"));
    let (actions, tasks) = (numbered("act", 4), numbered("job", 3));
    actions.iter().for_each(|action| drop(w.know(Kind::Action, action)));
    tasks.iter().for_each(|task| drop(w.know(Kind::Task, task)));
    if w.chance(10) {
        let next = w.formula(Place::TASK, &Scope::new(), 1);
        w.line(format!("recipe fluent echo next {next}"));
        w.know(Kind::RecipeFluent, "echo");
    }
    for action in &actions {
        let mut clauses = w.maybe_loose(35, "pre", Place::ACTION);
        for percent in [75, 20] {
            let effect = format!(" {}{}", w.one_of(&changes), w.maybe_loose(20, "when", Place::ACTION));
            clauses += &w.maybe(percent, effect);
        }
        let amounts = w.cost(&Scope::new());
        w.line(format!("action {action} {{{clauses}{amounts} }}"));
    }
    let helper = w.one_of(&resources);
    for (resource, action) in resources.iter().zip(&actions) {
        let (test, other) = (w.loose(Place::FACILITY), w.one_of(&actions));
        let own = match w.between(0, 19) {
            0..=1 => format!("(test {test}; {action})"),
            2 => format!("(test {test}; nop; {action})"),
            3 => format!("({action}; test {test})"),
            4..=5 => format!("{action} | {other}"),
            _ => action.clone(),
        };
        let (strict, helps) = (w.maybe(1, "strict "), if *resource == helper { " | act3" } else { "" });
        let idle = if strict.is_empty() { "" } else { " | nop" };
        w.line(format!("{strict}resource {resource} {{ ({own}{helps}{idle})* }}"));
    }
    for (task, action) in tasks.iter().zip(&actions) {
        let (pre, effect) =
            (w.maybe_loose(20, "pre", Place::TASK), w.one_of(&["add noted", "del noted", "", "", ""]));
        w.line(format!("task {task} {{{pre} {effect} }}"));
        let (test, goal, other) =
            (w.loose(Place::FACILITY), w.literal(Place::FACILITY, &Scope::new()), w.one_of(&actions));
        let body = match w.between(0, 19) {
            0..=1 => format!("any(act3)*; {action}"),
            2..=3 => format!("any({other}); {action}"),
            4 => format!("{action}; any({other}, act3)"),
            5 => format!("test {test}; any({other}); {action}"),
            6..=7 => format!("any({action}, act3)*; test {goal}"),
            8 => format!("if {goal} {{ {action} }} else {{ {other} }}"),
            9 => format!("{action}; (test {test} | test {goal})"),
            10 => format!("{action} ||| (any({other}) | nop)"),
            11 => format!("{action} || {other}"),
            12 => format!("any({action}); test {test}; act3"),
            13 => format!("{action} | ({other}; act3)"),
            _ => action.clone(),
        };
        w.line(format!("map {task} {{ {body} }}"));
    }
    w.line("map job0 ||| job1 { act0; act1 }");
    w.maybe_rules(20);
    if w.chance(15) {
        let promised = w.formula(Place::FACILITY, &Scope::new(), 1);
        w.promise(&note, &promised);
    }
    let size = w.between(3, 4);
    let recipe = w.overlapping(&tasks, size);
    w.recipe(&recipe, 3);
}

/// Unnamed parts that come and go, under conditions that speak of all of them.
pub fn flow(w: &mut Writer) {
    w.uses.time = true;
    w.open_sort("Part", &[]);
    w.know_sort("Resource", &["loader", "oven"]);
    w.fluents(&["inside(a: Part)", "baked(a: Part)"]);
    let room = w.one_of(&[
        "not inside(_)",
        "not inside(_)",
        "not inside(p)",
        "count(inside(_)) < 2",
        "not baked(_)",
        "true",
    ]);
    w.action("put(p: Part)", &format!("pre {room}  add inside(p)"));
    let bake = w.one_of(&[
        "pre inside(p)  add baked(p)",
        "pre inside(p)  add baked(p)",
        "pre inside(p)",
        "forall q. add baked(q) when inside(q)",
        "pre not does put(_)  add baked(p)",
        "pre forall q. (inside(q) -> q = p)",
    ]);
    w.action("bake(p: Part)", &bake);
    let take = w.one_of(&["del inside(p), baked(p)", "del inside(p), baked(p)", "del inside(p), baked(_)"]);
    w.action("take(p: Part)", &format!("pre inside(p)  {take}"));
    let calls = if w.chance(50) { ["put(_) | take(_)", "bake(_)"] } else { ["put(_)", "bake(_) | take(_)"] };
    w.line(format!("resource loader {{ ({})* }}", calls[0]));
    w.line(format!("resource oven {{ ({})* }}", calls[1]));
    let rule = w.one_of(&[
        "constraint forall p, q. (does put(p) and does bake(q) -> p = q)",
        "constraint forall p. not (does put(p) and does bake(p))",
        "invariant forall p. (baked(p) -> inside(p))",
        "invariant forall p, q. (baked(p) and baked(q) -> p = q)",
        "invariant not baked(_) or inside(_)",
    ]);
    w.maybe_line(40, rule);
    w.declare(Kind::RecipeFluent, "begun(a: Part)");
    w.declare(Kind::Observed, "seen(a: Part)");
    w.line("map seen(a) = inside(a)");
    let start = w.one_of(&["", "", "add begun(p)", "pre not begun(_)  add begun(p)", "pre not seen(p)"]);
    w.task("start(p: Part)", &start);
    let end = w.one_of(&[
        "del begun(p)",
        "del begun(p)",
        "del begun(_)",
        "pre seen(p)  del begun(p)",
        "pre seen(_)  del begun(p)",
    ]);
    w.task("end(p: Part)", &end);
    let start =
        w.one_of(&["put(p); bake(p)", "put(p); bake(p)", "put(p); any(bake)", "any(take); put(p); bake(p)"]);
    w.line(format!("map start(p) {{ {start} }}"));
    let end = w.one_of(&[
        "take(p)",
        "bake(p); take(p)",
        "any(take); test not inside(p)",
        "any(take)",
        "take(p); pick q { test not inside(q) }",
        "take(p); test not baked(_)",
    ]);
    w.line(format!("map end(p) {{ {end} }}"));
    let job = |w: &mut Writer| {
        let between =
            w.one_of(&["", "", "", "test seen(p); ", "test seen(_); ", "pick q { test not seen(q) }; "]);
        format!("pick {}p {{ start(p); {between}end(p) }}", w.maybe(75, "new "))
    };
    let (first, second) = (job(w), job(w));
    let recipe = w.one_of(&[
        format!("dispatch {{ 2 of {{ {first} }} }}"),
        format!("dispatch {{ {first} || {second} }}"),
        format!("{first} || {second}"),
        format!("{first}; {second}"),
    ]);
    w.recipe(&recipe, 5);
}

impl Writer {
    /// A condition that reads something, and holds more often than not.
    fn loose(&mut self, place: Place) -> String {
        let (first, second) = (self.formula(place, &Scope::new(), 1), self.literal(place, &Scope::new()));
        self.one_of(&[format!("({first} or {second})"), format!("({second} or not {second})"), first])
    }

    fn maybe_loose(&mut self, percent: u32, keyword: &str, place: Place) -> String {
        let condition = self.loose(place);
        self.maybe(percent, format!(" {keyword} {condition}"))
    }

    /// A recipe of so many requests, most of them side by side.
    fn overlapping(&mut self, tasks: &[String], size: u32) -> String {
        let recipe = if size == 1 {
            if self.chance(4) { "(job0 ||| job1)".into() } else { self.one_of(tasks) }
        } else {
            let first = self.between(1, size - 1);
            let [left, right] = [first, size - first].map(|size| self.overlapping(tasks, size));
            match self.between(0, 19) {
                0..=8 => format!("(dispatch {{ {left} || {right} }})"),
                9..=12 => format!("({left} || {right})"),
                13..=17 => format!("({left}; {right})"),
                _ => format!("({left} | {right})"),
            }
        };
        let (test, check) = (self.loose(Place::RECIPE), self.literal(Place::RECIPE, &Scope::new()));
        match self.between(0, 39) {
            0..=2 => format!("(test {test}; {recipe})"),
            3..=4 => format!("({recipe}; test {test})"),
            5 => format!("(if {check} {{ {recipe} }})"),
            6 => format!("(while {check} {{ {recipe} }})"),
            7 => format!("((test {test} | skip); {recipe})"),
            8 => format!("({recipe} | skip)"),
            _ => recipe,
        }
    }
}
