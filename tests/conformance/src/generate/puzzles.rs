//! Random models without parameters, each built around one way of going wrong.

use super::formulas::Place;
use super::programs::Owner;
use super::writer::{Writer, numbered};
use crate::naive::ast::Kind;

/// Supplies that run out, so that an early choice dooms a late task, among switches that matter to nothing.
pub fn trap(w: &mut Writer) {
    let (supplies, goods) = (numbered("supply", w.between(2, 3)), numbered("good", w.between(2, 3)));
    let resources = numbered("r", w.between(1, 3));
    w.know_sort("Resource", &resources);
    for name in supplies.iter().chain(&goods).map(String::as_str).chain(["lamp"]) {
        w.declare(Kind::Fluent, name);
    }
    w.line(format!("initially {}", supplies.join(", ")));
    w.action("flick", "add lamp when not lamp  del lamp");
    for (index, good) in goods.iter().chain(&goods).enumerate() {
        let (supply, other) = (w.one_of(&supplies), w.literal(Place::FACILITY, &Vec::new()));
        let spent = w.one_of(&[supply.clone(), supply.clone(), w.words[0].name.clone(), "lamp".into()]);
        let (other, sometimes) = (w.maybe(25, format!(" and {other}")), w.maybe(20, " when not lamp"));
        w.action(
            &format!("make{index}"),
            &format!("pre {supply}{other}  add {good}  del {spent}{sometimes}"),
        );
    }
    if w.chance(50) {
        let (supply, price) = (w.one_of(&supplies), w.one_of(&supplies));
        w.action("trade", &format!("pre {price}  add {supply}  del {price}"));
    }
    let makers =
        w.symbols_of(Kind::Action).into_iter().map(|action| action.name).collect::<Vec<_>>().join(", ");
    let mut tasks = Vec::new();
    for good in &goods {
        w.action(&format!("use_{good}"), &format!("pre {good}  del {good}"));
        w.task(&format!("want_{good}"), "");
        let body = w.one_of(&[format!("use_{good}"), format!("use_{good}"), format!("test {good}")]);
        w.line(format!("map want_{good} {{ any({makers})*; {body} }}"));
        tasks.push(format!("want_{good}"));
    }
    w.share_out(&resources);
    w.maybe_rules(25);
    let wanted: Vec<_> = (0..w.between(2, 5)).map(|_| w.one_of(&tasks)).collect();
    let recipe = w.orders(&wanted);
    w.recipe(&recipe, 5);
}

/// The recipe reads results off the facility, which may jam it or keep it in a loop, often for less.
pub fn rework(w: &mut Writer) {
    let resources = numbered("r", w.between(1, 2));
    let qualities = ["fine", "clean", "sharp"];
    w.know_sort("Resource", &resources);
    w.fluents(&qualities);
    w.maybe_line(50, "initially sharp");
    for name in numbered("try", w.between(3, 4)) {
        let (needs, gains, loses) =
            (w.literal(Place::FACILITY, &Vec::new()), w.one_of(&qualities), w.one_of(&qualities));
        let clauses = [
            w.maybe(35, format!("pre {needs}")),
            w.maybe(80, format!("add {gains}")),
            w.maybe(50, format!("del {loses}")),
        ];
        w.action(&name, &clauses.join(" "));
    }
    w.share_out(&resources);
    for quality in ["fine", "clean"] {
        w.declare(Kind::Observed, &format!("is_{quality}"));
        w.line(format!("map is_{quality} = {quality}"));
    }
    let tasks = ["drill", "wash", "ship"];
    for task in tasks {
        let needs = w.literal(Place::RECIPE, &Vec::new());
        let needs = w.maybe(15, format!("pre {needs}"));
        w.task(task, &needs);
        let ways: Vec<_> = (0..w.between(1, 3)).map(|_| w.some_call(Owner::Mapping, &Vec::new())).collect();
        let more = w.program(Owner::Mapping, &Vec::new(), 1);
        let more = w.maybe(25, format!("; {more}"));
        let outcome = w.literal(Place::FACILITY, &Vec::new());
        let outcome = w.maybe(35, format!("; test {outcome}"));
        w.line(format!("map {task} {{ ({}){more}{outcome} }}", ways.join(" | ")));
    }
    let stage = |w: &mut Writer| {
        let (check, task, other) =
            (w.formula(Place::RECIPE, &Vec::new(), 1), w.one_of(&tasks), w.one_of(&tasks));
        w.one_of(&[
            format!("(while {check} {{ {task} }})"),
            format!("({other}; while {check} {{ ({task} | {other}) }})"),
            format!("({task}; test {check})"),
            format!("({task}; if {check} {{ {other}* }})"),
            task,
        ])
    };
    let stages: Vec<_> = (0..w.between(2, 3)).map(|_| stage(w)).collect();
    let recipe = w.orders(&stages);
    w.maybe_rules(15);
    w.recipe(&recipe, 15);
}

/// Actions that demand, forbid or react to one another, so that only certain wide steps work.
pub fn partners(w: &mut Writer) {
    let (resources, flags) = (numbered("r", w.between(2, 4)), numbered("flag", 3));
    let actions = numbered("act", w.between(4, 6));
    w.know_sort("Resource", &resources);
    for flag in &flags {
        w.declare(Kind::Fluent, flag);
    }
    if w.chance(30) {
        let cause = w.one_of(&actions);
        let axiom = w.one_of(&[format!("does {cause}"), format!("not does {cause}"), "not pulse".into()]);
        w.know(Kind::Fluent, "pulse");
        w.line(format!("fluent pulse next {axiom}"));
    }
    for action in &actions {
        let others: Vec<_> = actions.iter().filter(|other| *other != action).collect();
        let (first, second, state) =
            (w.one_of(&others), w.one_of(&others), w.literal(Place::FACILITY, &Vec::new()));
        let conditions = [
            format!("(does {first})"),
            format!("(not does {first})"),
            format!("(does {first} or does {second})"),
            format!("(does {first} or {state})"),
            format!("(does {first} <-> does {second})"),
            format!("(does {first} and not does {second})"),
            state,
        ];
        let (needs, sometimes) = (w.one_of(&conditions), w.one_of(&conditions));
        let (gains, loses) = (w.one_of(&flags), w.one_of(&flags));
        let (needs, sometimes) =
            (w.maybe(65, format!("pre {needs}")), w.maybe(35, format!(" when {sometimes}")));
        let effects = [w.maybe(75, format!("add {gains}{sometimes}")), w.maybe(45, format!("del {loses}"))];
        w.action(action, &format!("{needs} {}", effects.join(" ")));
    }
    w.share_out(&resources);
    w.maybe_rules(35);
    let tasks = numbered("job", 2);
    for task in &tasks {
        w.task(task, "");
        let (any, action, flag) = (w.any_actions(), w.one_of(&actions), w.one_of(&flags));
        let also = w.literal(Place::FACILITY, &Vec::new());
        let body = w.one_of(&[
            format!("any*; ({action} ||| {any})"),
            format!("{any}*; {action}"),
            format!("any; any*; test ({flag} and {also})"),
            format!("any; {any}; test ({flag} and {also})"),
        ]);
        w.line(format!("map {task} {{ {body} }}"));
    }
    let wanted: Vec<_> = (0..w.between(1, 3)).map(|_| w.one_of(&tasks)).collect();
    let recipe = w.arrange(&wanted);
    w.recipe(&recipe, 15);
}

impl Writer {
    /// Declares these resources, and gives each action to at least one.
    pub fn share_out(&mut self, resources: &[String]) {
        let actions = self.symbols_of(Kind::Action);
        let owners: Vec<_> = actions.iter().map(|_| self.one_of(resources)).collect();
        for resource in resources {
            let own = actions.iter().zip(&owners).filter(|(_, owner)| *owner == resource || self.chance(15));
            let mut calls: Vec<_> = own.map(|(action, _)| action.name.clone()).collect();
            if calls.len() > 1 && self.chance(20) {
                calls[0] = format!("({}; {})", calls[0], self.one_of(&calls));
            }
            self.resource(resource, &calls);
        }
    }
}
