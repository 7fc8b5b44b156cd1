//! Random recipes that leave some of their order to the controller.

use super::formulas::Place;
use super::writer::{Scope, Writer, numbered};
use crate::naive::ast::Kind;

/// Every way to nest a `dispatch`, over a facility on which the order decides what works and what it costs.
pub fn tangle(w: &mut Writer) {
    w.know_sort("Resource", &["m"]);
    w.closed_sort("Colour", &["red", "blue"]);
    w.fluents(&["primed", "loaded(a: Colour)"]);
    w.maybe_line(35, "initially primed");
    w.maybe_line(70, "initially loaded(red)");
    w.declare(Kind::RecipeFluent, "noted");
    w.declare(Kind::Observed, "ready");
    w.line("map ready = primed");
    let flush = w.one_of(&["", "", "pre primed", "pre not loaded(blue)", "del primed"]);
    w.action("flush(c: Colour)", &format!("{flush}  del loaded(_)  add loaded(c)"));
    w.action("spray(c: Colour)", "pre loaded(c)");
    w.task("paint(c: Colour)", "");
    w.line("map paint(c) { (flush(c) | skip); spray(c) }");
    let mut calls = vec!["flush(_)".to_owned(), "spray(_)".to_owned()];
    for (task, action) in numbered("job", 3).iter().zip(numbered("act", 3)) {
        let (needs, asks) = (w.literal(Place::FACILITY, &Vec::new()), w.literal(Place::RECIPE, &Vec::new()));
        let effect = w.one_of(&["add primed", "add primed", "del primed", ""]);
        let needs = w.maybe(45, format!("pre {needs}"));
        w.action(&action, &format!("{needs}  {effect}"));
        let (asks, note) = (w.maybe(25, format!("pre {asks}")), w.one_of(&["add noted", "del noted", ""]));
        w.task(task, &format!("{asks}  {note}"));
        let other = w.maybe(25, format!(" | {}", calls[calls.len() - 1]));
        w.maybe_line(96, format!("map {task} {{ {action}{other} }}"));
        calls.push(action);
    }
    w.resource("m", &calls);
    w.maybe_line(80, "map job0 ||| paint(c) { act0; flush(c) }");
    let body = w.ordered(&vec![("c".into(), "Colour".into())], 2, false);
    w.line(format!("recipe proc stage(c: Colour) {{ {body} }}"));
    let size = w.between(3, 5);
    let recipe = w.ordered(&Vec::new(), size, true);
    w.recipe(&recipe, 12);
}

/// Several copies of a few jobs, which share a small buffer and a tool. Some jobs may be called off, or never end.
pub fn queue(w: &mut Writer) {
    let room = w.between(1, 2);
    w.know_sort("Resource", &["m"]);
    w.range_sort("Level", 0, room as i32);
    w.function(Kind::Fluent, "waiting(b: Level)");
    w.fluents(&["hot"]);
    w.line("initially waiting = 0");
    w.declare(Kind::Observed, "ready");
    let ready = w.one_of(&["hot", "not hot", "waiting = 0", "waiting > 0"]);
    w.line(format!("map ready = {ready}"));
    let temperature = |w: &mut Writer| w.one_of(&["", "", "pre hot", "pre not hot", "del hot", "add hot"]);
    for (task, action, clauses) in [
        ("give", "push", "set waiting = waiting + 1"),
        ("get", "pop", "set waiting = waiting - 1"),
        ("check", "probe", ""),
    ] {
        let also = temperature(w);
        w.action(action, &format!("{clauses}  {also}"));
        w.task(task, "");
        let prepare = w.maybe(80, "any(heat, cool); ");
        w.line(format!("map {task} {{ {prepare}{action} }}"));
    }
    w.action("heat", "add hot");
    let empty = w.maybe(40, "pre waiting = 0  ");
    w.action("cool", &format!("{empty}del hot"));
    w.resource("m", &["push", "pop", "probe", "heat", "cool"]);
    let job = |w: &mut Writer| {
        w.one_of(&[
            "give; get",
            "give; get",
            "give; check; get",
            "give; (check | skip); get",
            "give; (get | (check; get))",
            "give; while ready { check }; get",
            "give; test ready; get",
            "(give; get) | skip",
            "(give; get)*",
            "dispatch { give || get }",
            "give; dispatch { check || get }",
            "give; (check || get)",
        ])
    };
    let (copies, first, second) = (w.between(2, 3), job(w), job(w));
    let branches = w.one_of(&[
        format!("{copies} of {{ {first} }}"),
        format!("2 of {{ {first} }} || ({second})"),
        format!("({first}) || ({second}) || ({first})"),
        format!("{copies} of {{ give }} || {copies} of {{ get }}"),
        format!("2 of {{ give; check }} || 2 of {{ get }} || ({first})"),
        format!("2 of {{ dispatch {{ ({first}) || check }} }}"),
    ]);
    let beside = w.one_of(&["", "", "", "", " || check", " || (give; get)", "; check"]);
    w.recipe(&format!("dispatch {{ {branches} }}{beside}"), 12);
}

impl Writer {
    /// A recipe with about `size` calls.
    fn ordered(&mut self, scope: &Scope, size: u32, may_call: bool) -> String {
        if size == 1 {
            return self.order(scope, may_call);
        }
        let first = self.between(1, size - 1);
        let both = |w: &mut Self| [first, size - first].map(|size| w.ordered(scope, size, may_call));
        match self.between(0, 19) {
            0..=7 => {
                let branches = both(self);
                self.dispatch(&branches)
            }
            8..=9 if size > 2 => {
                let branches = [1, 1, size - 2].map(|size| self.ordered(scope, size, may_call));
                self.dispatch(&branches)
            }
            10 => format!("(dispatch {{ 2 of {{ {} }} }})", self.ordered(scope, size / 2, may_call)),
            11..=12 => {
                let name = self.new_variable("c");
                let body = self.ordered(&vec![(name.clone(), "Colour".into())], size, may_call);
                format!("(pick {name}: Colour {{ {body} }})")
            }
            13 => {
                let (check, body) = (self.literal(Place::RECIPE, scope), self.ordered(scope, size, may_call));
                self.one_of(&[
                    format!("({body}*)"),
                    format!("({body} | skip)"),
                    format!("(while {check} {{ {body} }})"),
                ])
            }
            _ => {
                let operator = self.one_of(&["; ", "; ", "; ", " | ", " || "]);
                format!("({})", both(self).join(&operator))
            }
        }
    }

    /// One call, which may be optional, repeated, or bound to a test.
    fn order(&mut self, scope: &Scope, may_call: bool) -> String {
        let colour = self.term("Colour", scope).filter(|_| self.chance(85)).unwrap_or_else(|| "_".into());
        let call = match self.between(0, 19) {
            0 if may_call => format!("stage({colour})"),
            1 => format!("(job0 ||| paint({colour}))"),
            2..=8 => format!("paint({colour})"),
            _ => self.one_of(&numbered("job", 3)),
        };
        let check = self.literal(Place::RECIPE, scope);
        match self.between(0, 19) {
            0..=1 => format!("({call}*)"),
            2..=3 => format!("({call} | skip)"),
            4 => format!("(while {check} {{ {call} }})"),
            5 => format!("(if {check} {{ {call} }})"),
            6 => format!("(test {check}; {call})"),
            7 => format!("({call}; test {check})"),
            _ => call,
        }
    }

    /// A `dispatch` of these branches. In a few, brackets or an `N of` change what counts as one.
    pub fn dispatch(&mut self, branches: &[String]) -> String {
        let (all, (last, others)) =
            (branches.join(" || "), branches.split_last().expect("there is a branch"));
        match self.between(0, 24) {
            0 => format!("(dispatch {{ ({all}) }})"),
            1 => format!("(dispatch {{ 1 of {{ {all} }} }})"),
            2 => format!("(dispatch {{ {} || 2 of {{ {last} }} }})", others.join(" || ")),
            3 => format!("(dispatch {{ {} || (2 of {{ {last} }}) }})", others.join(" || ")),
            _ => format!("(dispatch {{ {all} }})"),
        }
    }

    /// As `arrange`, but where the flavour uses `dispatch`, mostly with one.
    pub fn orders(&mut self, parts: &[String]) -> String {
        if !self.uses.dispatch || parts.len() < 2 {
            return self.arrange(parts);
        }
        if self.chance(50) {
            return self.dispatch(parts);
        }
        let (left, right) = parts.split_at(self.between(1, parts.len() as u32 - 1) as usize);
        let both = [self.orders(left), self.orders(right)];
        if self.chance(70) { self.dispatch(&both) } else { self.arrange(&both) }
    }
}
