//! Random outcomes, faults and events.

use super::formulas::Place;
use super::writer::{Scope, Word, Writer, call};
use crate::naive::ast::Kind;

/// Machines that break down, slip and spoil parts, with more or fewer ways to recover.
pub fn repairs(w: &mut Writer) {
    (w.uses.time, w.uses.dispatch) = (w.chance(40), true);
    w.know_sort("Resource", &["fast", "slow"]);
    w.fluents(&["down(a: Resource)", "flawed", "passed"]);
    w.maybe_line(40, "steps independent");
    let slip = w.one_of(&["", "", "add flawed", "add down(r)", "del passed"]);
    let ways = w.one_of(&[
        String::new(),
        format!("fault slips {{ {slip} }}"),
        format!("fault slips {{ {slip} }}  fault jams {{ add down(r) }}"),
        "outcome fine { }  outcome rough { add flawed }".into(),
        format!("outcome fine {{ del flawed }}  outcome rough {{ add flawed when r = fast }}  fault slips {{ {slip} }}"),
    ]);
    w.action("mill(r: Resource)", &format!("pre not down(r)  {ways}"));
    let ways = w.one_of(&[
        "outcome good { add passed }  outcome bad { }",
        "outcome good { add passed when not flawed }  outcome bad { add flawed }",
        "outcome good { add passed }  fault blinks { }",
        "outcome good { }  outcome bad { }  fault blinks { add passed }",
        "add passed when not does mill(_)",
    ]);
    w.action("inspect", ways.as_str());
    let (mend, polish) =
        (w.maybe(25, "fault breaks { }"), w.maybe(25, "outcome shines { }  outcome dulls { del passed }"));
    w.action("mend(r: Resource)", &format!("pre down(r)  del down(r)  {mend}"));
    w.action("polish", &format!("pre flawed  del flawed  {polish}"));
    let event = w.one_of(&[
        "breakdown(r: Resource) { pre not down(r)  add down(r) }",
        "breakdown { add down(fast) }",
        "scratch { pre passed  del passed  add flawed }",
        "luck { add passed }",
    ]);
    w.maybe_line(55, format!("event {event}"));
    w.allow_faults();
    let own = w.one_of(&["mill(self) | inspect", "mill(self) | inspect", "(mill(self); inspect) | inspect"]);
    w.resource("fast", &[own]);
    let mut own = vec!["mill(self)", "mend(_)", "polish", "inspect"];
    own.retain(|_| w.chance(80));
    w.resource("slow", &own);
    w.declare(Kind::Observed, "good");
    w.line("map good = passed");
    let duty = w.one_of(&["not flawed", "not down(fast)", "not (down(fast) and down(slow))"]);
    if w.chance(20) {
        w.invariant(&duty);
    }
    for (task, bodies) in [
        ("shape", ["mill(_)", "mill(fast)", "mill(_) ||| inspect", "mill(slow) | (mill(fast); inspect)"]),
        (
            "check",
            ["inspect", "inspect | polish", "inspect ||| (mill(_) | nop)", "while not passed { inspect }"],
        ),
    ] {
        w.declare(Kind::Task, task);
        let (before, body, after) =
            (w.maybe(70, "any(mend, polish)*; "), w.one_of(&bodies), w.maybe(50, "; any(mend, polish)*"));
        w.line(format!("map {task} {{ {before}({body}){after} }}"));
    }
    let orders = [
        "shape",
        "shape",
        "check",
        "(shape; check)",
        "(while not good { check })",
        "(while not good { shape; check })",
        "(check; test good)",
        "(if good { shape })",
    ];
    let orders: Vec<_> = (0..w.between(1, 3)).map(|_| w.one_of(&orders)).collect();
    let recipe = w.orders(&orders);
    w.recipe(&recipe, 12);
}

impl Writer {
    /// An action's outcomes and faults, where the flavour uses them.
    pub fn variants(&mut self, parameters: &Scope) -> String {
        if !self.uses.faults {
            return String::new();
        }
        let kinds: &[&str] = match self.between(0, 19) {
            0..=3 => &["fault slips"],
            4..=5 => &["outcome good", "outcome bad"],
            6 => &["outcome good", "fault slips", "fault jams"],
            7 => &["fault slips", "outcome good", "outcome bad"],
            _ => &[],
        };
        let variant = |kind| {
            let effect = if self.chance(55) { self.mishap(parameters, Place::ACTION) } else { String::new() };
            format!("  {kind} {{ {effect} }}")
        };
        kinds.iter().map(variant).collect()
    }

    /// Declares up to two events, and mostly how many faults are allowed.
    pub fn events(&mut self) {
        for name in ["upset", "glitch"] {
            if self.chance(30) {
                let sorts =
                    self.any(&self.symbols_of(Kind::Fluent)).map(|it| it.parameters).unwrap_or_default();
                let parameters: Scope =
                    sorts.into_iter().take(1).map(|(_, sort)| ("x".into(), sort)).collect();
                let pre = format!("pre {}  ", self.formula(Place::FACILITY, &parameters, 1));
                let (pre, effect) = (self.maybe(60, pre), self.mishap(&parameters, Place::FACILITY));
                let header = call(name, parameters.iter().map(|(name, sort)| format!("{name}: {sort}")));
                self.line(format!("event {header} {{ {pre}{effect} }}"));
            }
        }
        self.allow_faults();
    }

    fn allow_faults(&mut self) {
        let allowed = self.one_of(&["0", "1", "2", "2", "1 per task", "1 per task"]);
        self.maybe_line(55, format!("faults {allowed}"));
    }

    /// Effects on facility fluents, and no `pre`.
    fn mishap(&mut self, parameters: &Scope, place: Place) -> String {
        let mut fluents = self.symbols_of(Kind::Fluent);
        fluents.retain(|fluent| !self.has_axiom(fluent));
        let Some(fluent) = self.any(&fluents) else { return String::new() };
        if fluent.is_function {
            let action = Word { kind: Kind::Action, parameters: parameters.clone(), ..fluent };
            let effects = self.effects_on_functions(&action, place);
            return effects.into_iter().filter(|it| !it.contains("pre ")).collect::<Vec<_>>().join("  ");
        }
        self.effect(&fluent, parameters, place).unwrap_or_default().replace("  pre not ", "  del ")
    }
}
