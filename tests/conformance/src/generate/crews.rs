//! Several resources under `any*`, whose actions mostly have nothing to do with one another. So steps can be
//! split, reordered and put off, except where one of the few ties between them forbids it.

use super::writer::{Writer, numbered};
use crate::naive::ast::Kind;

const MARKS: [&str; 4] = ["lit", "shut", "on(near)", "on(far)"];

pub fn crew(w: &mut Writer) {
    let (resources, actions) = (numbered("r", w.between(2, 3)), numbered("act", w.between(3, 5)));
    w.know_sort("Resource", &resources);
    w.closed_sort("Spot", &["near", "far"]);
    w.fluents(&["lit", "shut", "on(a: Spot)"]);
    w.function(Kind::Fluent, "dial(b: Spot)");
    w.maybe_line(35, "steps independent");
    for fact in MARKS.into_iter().chain(["dial = near"]) {
        w.maybe_line(30, format!("initially {fact}"));
    }
    let has_argument: Vec<_> = actions.iter().map(|_| w.chance(30)).collect();
    let with = |argument: &str| -> Vec<_> {
        let call = |(action, &has)| format!("{action}{}", if has { argument } else { "" });
        actions.iter().zip(&has_argument).map(call).collect()
    };
    let calls = with("(_)");
    for header in with("(s: Spot)") {
        let clauses = w.crew_clauses(&calls);
        w.action(&header, &clauses.replace("near", if header.ends_with(')') { "s" } else { "near" }));
    }
    w.crew_resources(&resources, &calls);
    w.crew_rules(&calls);
    w.crew_orders(&actions, &calls);
}

impl Writer {
    fn mark(&mut self) -> String {
        let mark = if self.chance(85) {
            self.one_of(&MARKS)
        } else {
            self.one_of(&["on(_)", "dial = near", "dial = far", "count(on(_)) = 1"])
        };
        format!("{}{mark}", self.maybe(25, "not "))
    }

    fn crew_clauses(&mut self, calls: &[String]) -> String {
        let (one, other, partner) = (self.mark(), self.mark(), self.one_of(calls));
        let needs = match self.between(0, 11) {
            0 => format!("({one} or {other})"),
            1 => format!("({one} and {other})"),
            2 => format!("({one} or does {partner})"),
            3 => format!("does {partner}"),
            4 => format!("({one} and not does {partner})"),
            _ => one,
        };
        let mut clauses = self.maybe(60, format!("pre {needs}"));
        for (change, percent) in [("add", 85), ("del", 40), ("set dial =", 15)] {
            let target = if change.len() == 3 { self.one_of(&MARKS) } else { self.one_of(&["near", "far"]) };
            let condition = if self.chance(70) { self.mark() } else { format!("does {partner}") };
            let effect = format!("  {change} {target}{}", self.maybe(15, format!(" when {condition}")));
            clauses += &self.maybe(percent, effect);
        }
        clauses
    }

    fn crew_resources(&mut self, resources: &[String], calls: &[String]) {
        let owners: Vec<_> = calls.iter().map(|_| self.one_of(resources)).collect();
        for resource in resources {
            let mut own = vec!["nop".to_owned()];
            for (call, owner) in calls.iter().zip(&owners) {
                let (mark, other) = (self.mark(), self.one_of(calls));
                let way = match self.between(0, 24) {
                    0..=1 => format!("(test {mark}; {call})"),
                    2 => format!("({call}; {other})"),
                    3 => format!("({call} ||| {other})"),
                    4 => format!("({call}; test {mark})"),
                    5 => format!("(nop; {call})"),
                    _ => call.clone(),
                };
                own.extend((owner == resource || self.chance(20)).then_some(way));
            }
            let strict = self.maybe(6, "strict ");
            self.line(format!("{strict}resource {resource} {{ ({})* }}", own.join(" | ")));
        }
    }

    fn crew_rules(&mut self, calls: &[String]) {
        let (one, other, mark) = (self.one_of(calls), self.one_of(calls), self.mark());
        let rule = self.one_of(&[
            format!("does {one} -> ({mark})"),
            format!("not (does {one} and does {other})"),
            format!("does {one} -> (does {other} or {mark})"),
            format!("(does {one} and does {other}) -> ({mark})"),
        ]);
        self.maybe_line(25, format!("constraint {rule}"));
        if self.chance(12) {
            let sentence = format!("({} or {})", self.mark(), self.mark());
            self.invariant(&sentence);
        }
    }

    fn crew_orders(&mut self, actions: &[String], calls: &[String]) {
        let tasks = numbered("job", 3);
        let is_watched = self.chance(15);
        if is_watched {
            let mark = self.mark();
            self.declare(Kind::Observed, "seen");
            self.line(format!("map seen = {mark}"));
        }
        for task in &tasks {
            self.declare(Kind::Task, task);
            let (call, other, goal, also) =
                (self.one_of(calls), self.one_of(calls), self.mark(), self.mark());
            let prepare = match self.between(0, 11) {
                0 => String::new(),
                1 => format!("any({})*; ", actions[1..].join(", ")),
                _ => "any*; ".to_owned(),
            };
            let body = match self.between(0, 11) {
                0..=3 => call,
                4..=5 => format!("test {goal}"),
                6 => format!("test ({goal} and {also})"),
                7 => format!("({call} | test {goal})"),
                8 => format!("{call}; test {goal}"),
                9 => format!("test {goal}; {call}"),
                10 => format!("{call}; {prepare}{other}"),
                _ => format!("({call} ||| {other})"),
            };
            self.line(format!("map {task} {{ {prepare}{body} }}"));
        }
        let mut orders: Vec<_> = (0..self.between(2, 4)).map(|_| self.one_of(&tasks)).collect();
        if is_watched {
            orders.push("(if seen { job0 } else { job1 })".into());
        }
        let recipe = self.arrange(&orders);
        self.recipe(&recipe, 8);
    }
}
