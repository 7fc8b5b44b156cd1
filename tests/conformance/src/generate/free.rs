//! Models with no story, in which any construct may meet any other.

use super::formulas::Place;
use super::programs::Owner;
use super::writer::{Scope, Word, Writer, call, keyword, numbered, quantified, typed};
use crate::naive::ast::Kind;

/// No symbol has parameters, which leaves room for more resources and larger programs.
pub fn switches(w: &mut Writer) {
    let resources = w.between(1, 3);
    model(w, resources, &[], 5);
}

pub fn closed(w: &mut Writer) {
    w.closed_sort("Tool", &["drill", "gun"]);
    let numbers = match w.between(0, 3) {
        0 => {
            w.know_sort("Mm", &[".5", "1.50"]);
            w.line("sort Mm = number");
            w.declare(Kind::Static, "gauge(a: Mm)");
            w.line("initially gauge({0.5, 1.5})");
            "Mm"
        }
        low => {
            w.range_sort("Level", low as i32 - 2, low as i32);
            "Level"
        }
    };
    let resources = w.between(1, 2);
    model(w, resources, &["Tool", numbers, numbers, "Resource"], 4);
}

pub fn open(w: &mut Writer) {
    let named: &[&str] = if w.chance(25) { &["master"] } else { &[] };
    w.open_sort("Part", named);
    let other = if w.chance(20) { "Tag" } else { "Resource" };
    if other == "Tag" {
        w.open_sort("Tag", &[]);
    }
    let resources = w.between(1, 2);
    model(w, resources, &["Part", "Part", "Part", "Part", other], 3);
}

fn model(w: &mut Writer, resources: u32, sorts: &[&str], size: u32) {
    let resources = numbered("r", resources);
    w.know_sort("Resource", &resources);
    let actions = w.know_some(Kind::Action, "act", (2, size), sorts);
    let tasks = w.know_some(Kind::Task, "job", (1, 3), sorts);
    for fact in w.know_some(Kind::Static, "fixed", (0, 1), sorts) {
        w.line(format!("static {}", fact.header()));
        w.initial_facts(&fact);
    }
    let fluents = w.know_some(Kind::Fluent, "state", (1, size - 1), sorts);
    w.maybe_functions(sorts);
    w.maybe_macro(Kind::Fluent, sorts);
    for observed in w.know_some(Kind::Observed, "seen", (0, 1), sorts) {
        let rule = w.formula(Place::FACILITY, &observed.parameters, 1);
        w.line(format!("observed fluent {}", observed.header()));
        w.line(format!("map {} = {rule}", observed.pattern()));
    }
    let notes = w.know_some(Kind::RecipeFluent, "note", (0, 2), sorts);

    w.theory(&fluents, &actions, Place::ACTION);
    w.theory(&notes, &tasks, Place::TASK);
    w.maybe_rules(25);
    if let Some(note) = w.any(&notes).filter(|_| w.chance(20)) {
        let formula = w.formula(Place::FACILITY, &note.parameters, 0);
        w.promise(&note, &formula);
    }
    w.maybe_macro(Kind::Action, sorts);
    w.maybe_macro(Kind::Task, sorts);
    w.free_resources(&resources, &actions);
    w.free_mappings(&tasks);
    let (first, second) =
        (w.program(Owner::Recipe, &Vec::new(), 2), w.program(Owner::Recipe, &Vec::new(), 1));
    let recipe = w.orders(&[first, second]);
    w.recipe(&recipe, 20);
}

impl Writer {
    pub fn know_some(
        &mut self,
        kind: Kind,
        stem: &str,
        (least, most): (u32, u32),
        sorts: &[&str],
    ) -> Vec<Word> {
        let know = |name: String, w: &mut Self| {
            let arity = if sorts.is_empty() { 0 } else { w.any(&[0, 1, 1, 1, 1, 2]).unwrap_or(0) };
            let parameters: Vec<_> =
                ["a", "b"][..arity].iter().map(|it| format!("{it}: {}", w.one_of(sorts))).collect();
            w.know(kind, &call(&name, parameters))
        };
        numbered(stem, self.between(least, most)).into_iter().map(|name| know(name, self)).collect()
    }

    fn maybe_macro(&mut self, kind: Kind, sorts: &[&str]) {
        if !self.chance(25) {
            return;
        }
        let stem = format!("{}_macro", keyword(kind));
        self.know_some(kind, &stem, (1, 1), sorts);
        // It is unknown while its body is written, so it cannot recurse.
        let word = self.words.pop().expect("one was just made known");
        let (header, scope) = (word.header(), &word.parameters);
        let line = match kind {
            Kind::Task => {
                let body = self.without_dispatch(|w| w.program(Owner::Recipe, scope, 1));
                format!("recipe proc {header} {{ {body} }}")
            }
            Kind::Action => format!("proc {header} {{ {} }}", self.program(Owner::Resource, scope, 1)),
            _ => format!("define {header} = {}", self.formula(Place::FACILITY, scope, 2)),
        };
        self.line(line);
        self.words.push(Word { is_macro: true, ..word });
    }

    fn initial_facts(&mut self, word: &Word) {
        for _ in 0..self.between(0, word.parameters.len() as u32 + 1) {
            let fact = self.atom(word, &Vec::new(), 0);
            if !fact.contains('_') {
                self.line(format!("initially {fact}"));
            }
        }
    }

    fn is_open(&self, word: &Word) -> bool {
        word.parameters.iter().any(|(_, sort)| self.sort(sort).open)
    }

    pub fn theory(&mut self, fluents: &[Word], operators: &[Word], place: Place) {
        let mut changeable = Vec::new();
        for fluent in fluents {
            let next = self.chance(20).then(|| self.axiom(fluent, operators, place)).flatten();
            let axiom = next.as_ref().map(|formula| format!(" next {formula}")).unwrap_or_default();
            self.line(format!("{} {}{axiom}", keyword(fluent.kind), fluent.header()));
            self.initial_facts(fluent);
            changeable.extend(next.is_none().then(|| fluent.clone()));
        }
        for operator in operators {
            let mut clauses = Vec::new();
            if self.chance(50) {
                clauses.push(format!("pre {}", self.formula(place, &operator.parameters, 2)));
            }
            for _ in 0..self.any(&[0, 1, 1, 2, 2, 3]).unwrap_or(0) {
                // Only an operator that names an unnamed object can bring it into a fact.
                let mut fitting = changeable.clone();
                fitting.retain(|it| self.is_open(it) == self.is_open(operator) || self.chance(50));
                let fluent = self.any(&fitting);
                clauses.extend(fluent.and_then(|it| self.effect(&it, &operator.parameters, place)));
            }
            clauses.extend(self.effects_on_functions(operator, place));
            let cost =
                if operator.kind == Kind::Action { self.cost(&operator.parameters) } else { String::new() };
            self.line(format!(
                "{} {} {{ {}{cost} }}",
                keyword(operator.kind),
                operator.header(),
                clauses.join("  ")
            ));
        }
    }

    /// A successor-state axiom. One over an open sort holds only of what a step names, or of what it held of.
    fn axiom(&mut self, fluent: &Word, operators: &[Word], place: Place) -> Option<String> {
        let condition = self.formula(place, &fluent.parameters, 2);
        if !self.is_open(fluent) {
            return Some(condition);
        }
        let cause = operators.iter().find(|it| it.parameters == fluent.parameters)?;
        let (caused, other) = (cause.pattern(), cause.blank(false));
        Some(format!("(does {caused} or ({} and not does {other} and {condition}))", fluent.pattern()))
    }

    pub fn effect(&mut self, fluent: &Word, parameters: &Scope, place: Place) -> Option<String> {
        let parameters = &self.with_values(place, parameters);
        let (mut scope, mut variables, mut args) = (parameters.clone(), Scope::new(), Vec::new());
        for (_, sort) in &fluent.parameters {
            args.push(self.term(sort, parameters).filter(|_| self.chance(80)).unwrap_or_else(|| {
                variables.push((self.new_variable("e"), sort.clone()));
                variables[variables.len() - 1].0.clone()
            }));
        }
        scope.extend(variables.clone());
        let atom = call(&fluent.name, args);
        let forall =
            if variables.is_empty() { String::new() } else { format!("forall {}. ", typed(&variables)) };
        let mut conditions: Vec<_> =
            self.chance(35).then(|| self.formula(place, &scope, 1)).into_iter().collect();
        let when = |all: &[String]| {
            if all.is_empty() { String::new() } else { format!(" when ({})", all.join(" and ")) }
        };
        if self.chance(40) {
            return Some(format!("{forall}del {atom}{}", when(&conditions)));
        }
        // Only finitely many facts may become true, and few objects stay live.
        for variable in variables.iter().filter(|(_, sort)| self.sort(sort).open) {
            let is_guard = |it: &&Word| it.parameters.first().is_some_and(|(_, sort)| *sort == variable.1);
            let guards = self.symbols_of(fluent.kind);
            let guard = guards.iter().rfind(is_guard)?;
            conditions.push(guard.blank(false).replacen('_', &variable.0, 1));
        }
        let bound = match (self.is_open(fluent), self.chance(70)) {
            (false, _) => String::new(),
            (true, true) => format!("  del {}", fluent.blank(false)),
            (true, false) => format!("  pre not {}", fluent.blank(false)),
        };
        Some(format!("{forall}add {atom}{}{bound}", when(&conditions)))
    }

    /// A constraint and an invariant, each this often.
    pub fn maybe_rules(&mut self, percent: u32) {
        if self.chance(percent) {
            let variable = if self.chance(40) { self.variable_of_any_sort() } else { Scope::new() };
            let (trigger, demand) =
                (self.does(Kind::Action, &variable), self.formula(Place::ACTION, &variable, 1));
            let rule = if self.chance(85) {
                format!("({trigger} -> {demand})")
            } else {
                format!("({trigger} or {demand})")
            };
            self.line(format!("constraint {}", quantified("forall", &variable, &rule)));
        }
        if self.chance(percent * 2 / 3) {
            let (left, right) =
                (self.formula(Place::ALL, &Vec::new(), 1), self.formula(Place::ALL, &Vec::new(), 1));
            let turn = self.maybe(20, " or (not recipe_final)");
            self.invariant(&format!("({left} or {right}{turn})"));
        }
    }

    fn free_resources(&mut self, resources: &[String], actions: &[Word]) {
        let scope = vec![("self".to_owned(), "Resource".to_owned())];
        let owners: Vec<_> = actions.iter().map(|_| self.one_of(resources)).collect();
        for resource in resources {
            let mut calls = Vec::new();
            for (action, owner) in actions.iter().zip(&owners) {
                if owner == resource || self.chance(30) {
                    calls.push(action.blank(self.chance(50)));
                }
            }
            if self.chance(40) {
                calls.push(self.program(Owner::Resource, &scope, 2));
            }
            if calls.is_empty() || self.chance(85) {
                self.resource(resource, &calls);
            } else {
                let (strict, program) = (self.maybe(30, "strict "), self.arrange(&calls));
                let star = self.maybe(70, "*");
                self.line(format!("{strict}resource {resource} {{ ({program}){star} }}"));
            }
        }
    }

    fn free_mappings(&mut self, tasks: &[Word]) {
        for (index, task) in tasks.iter().enumerate() {
            for _ in 0..self.any(&[1, 1, 1, 2, 2, 3]).filter(|_| self.chance(97)).unwrap_or(0) {
                self.free_mapping(&[task]);
            }
            for other in &tasks[index..] {
                if self.chance(45) {
                    self.free_mapping(&[task, other]);
                }
            }
        }
    }

    fn free_mapping(&mut self, tasks: &[&Word]) {
        let (mut scope, mut patterns) = (Scope::new(), Vec::new());
        for task in tasks {
            let variable = |(_, sort): &(String, String)| {
                let earlier = scope.iter().find(|(_, its)| its == sort).map(|(name, _)| name.clone());
                earlier
                    .filter(|_| self.chance(15))
                    .or_else(|| self.chance(10).then(|| "_".into()))
                    .unwrap_or_else(|| {
                        scope.push((self.new_variable("m"), sort.clone()));
                        scope[scope.len() - 1].0.clone()
                    })
            };
            patterns.push(call(&task.name, task.parameters.iter().map(variable)));
        }
        let prepare = format!("({}*)", self.any_actions());
        let body = match self.between(0, 9) {
            0..=2 => format!("({prepare}; {})", self.some_call(Owner::Mapping, &scope)),
            3 => format!(
                "({prepare}; {}; (test {}))",
                self.any_actions(),
                self.formula(Place::FACILITY, &scope, 1)
            ),
            4 => format!("({}; {prepare})", self.program(Owner::Mapping, &scope, 1)),
            5 => self.some_call(Owner::Mapping, &scope),
            _ => self.program(Owner::Mapping, &scope, 2),
        };
        self.line(format!("map {} {{ {body} }}", patterns.join(" ||| ")));
    }
}
