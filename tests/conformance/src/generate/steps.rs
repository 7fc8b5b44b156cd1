//! Models that are all about which joint steps exist: tangled programs on both sides of one task.

use super::formulas::Place;
use super::programs::Owner;
use super::writer::{Scope, Writer, numbered};
use crate::naive::ast::Kind;

pub fn steps(w: &mut Writer) {
    let open = w.chance(50);
    if open {
        w.open_sort("Part", &[]);
    } else {
        w.closed_sort("Part", &["left", "right"]);
    }
    let resources = numbered("r", if open { 2 } else { w.between(2, 3) });
    w.know_sort("Resource", &resources);
    let sorts = ["Part", "Part", "Resource"];
    let actions = w.know_some(Kind::Action, "act", (2, 3), &sorts);
    let fluents = w.know_some(Kind::Fluent, "state", (1, 1), &sorts);
    w.theory(&fluents, &actions, Place::ACTION);
    w.maybe_rules(40);

    for resource in &resources {
        let ways = w.tangle(Owner::Resource, &vec![("self".into(), "Resource".into())]);
        let (strict, idle) = (w.maybe(30, "strict "), w.maybe(50, " | nop"));
        let common = w.any(&actions).map(|action| action.blank(true)).unwrap_or_default();
        w.line(format!("{strict}resource {resource} {{ ({ways} | {common}{idle})* }}"));
    }
    let task = w.declare(Kind::Task, "job(a: Part)");
    let (ways, prepare) = (w.tangle(Owner::Mapping, &task.parameters), w.any_actions());
    let prepare = w.maybe(50, format!("({prepare}*); "));
    w.line(format!("map job(a) {{ {prepare}{ways} }}"));
    let recipe = w.one_of(&["job(_)", "job(_); job(_)", "pick p { job(p); job(p) }"]);
    w.recipe(&recipe, 30);
}

impl Writer {
    /// Two small programs side by side, which share a picked variable half of the time.
    fn tangle(&mut self, owner: Owner, scope: &Scope) -> String {
        let shared = self.chance(50).then(|| self.new_variable("s"));
        let mut scope = scope.clone();
        scope.extend(shared.clone().map(|name| (name, "Part".into())));
        let operator = self.one_of(&[" |||", " |||", " ||", ";", " |"]);
        let both =
            format!("({}{operator} {})", self.program(owner, &scope, 1), self.program(owner, &scope, 1));
        shared.map_or(both.clone(), |name| format!("(pick {name}: Part {{ {both} }})"))
    }
}
