//! Random programs.

use super::formulas::Place;
use super::writer::{Scope, Writer, call, typed};
use crate::naive::ast::Kind;

/// Whose program it is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    Recipe,
    Resource,
    Mapping,
}

impl Owner {
    fn place(self) -> Place {
        if self == Self::Recipe { Place::RECIPE } else { Place::FACILITY }
    }
}

impl Writer {
    pub fn program(&mut self, owner: Owner, scope: &Scope, depth: u32) -> String {
        if depth == 0 || self.chance(12) {
            return self.simple_program(owner, scope);
        }
        if self.uses.dispatch && owner == Owner::Recipe && self.chance(20) {
            let branches: Vec<_> = (0..2).map(|_| self.program(owner, scope, depth - 1)).collect();
            return self.dispatch(&branches);
        }
        if self.uses.batches && self.chance(25) {
            return self.batch_program(owner, scope, depth);
        }
        let part = |writer: &mut Self| writer.program(owner, scope, depth - 1);
        let together = if owner == Owner::Resource { 1 } else { 2 };
        match self.between(0, 21 + together) {
            0..=5 => format!("({}; {})", part(self), part(self)),
            6..=9 => format!("({} | {})", part(self), part(self)),
            10 if self.chance(60) => format!("({0} || {0})", part(self)),
            10..=11 => format!("({} || {})", part(self), part(self)),
            12..=14 => format!("({}*)", part(self)),
            15..=17 => {
                let variable = self.variable_of_any_sort();
                let body = self.program(owner, &[scope.clone(), variable.clone()].concat(), depth - 1);
                format!("(pick {} {{ {body} }})", typed(&variable))
            }
            18 => format!("(if {} {{ {} }})", self.formula(owner.place(), scope, 1), part(self)),
            19..=20 => {
                let condition = self.formula(owner.place(), scope, 1);
                format!("(if {condition} {{ {} }} else {{ {} }})", part(self), part(self))
            }
            21 => format!("(while {} {{ {} }})", self.formula(owner.place(), scope, 1), part(self)),
            _ => self.without_dispatch(|w| format!("({} ||| {})", part(w), part(w))),
        }
    }

    /// An `N of`, or a `pick new` where one may stand.
    fn batch_program(&mut self, owner: Owner, scope: &Scope, depth: u32) -> String {
        let open: Vec<_> = self.sorts.iter().filter(|sort| sort.open).map(|sort| sort.name.clone()).collect();
        let Some(sort) = self.any(&open).filter(|_| owner != Owner::Resource && self.chance(75)) else {
            return format!("({} of {{ {} }})", self.between(1, 2), self.program(owner, scope, depth - 1));
        };
        let variable = vec![(self.new_variable("n"), sort)];
        let body = self.program(owner, &[scope.clone(), variable.clone()].concat(), depth - 1);
        format!("(pick new {} {{ {body} }})", typed(&variable))
    }

    /// Writes what stands under `|||`, or may be called there.
    pub fn without_dispatch(&mut self, write: impl FnOnce(&mut Self) -> String) -> String {
        let dispatch = std::mem::take(&mut self.uses.dispatch);
        let text = write(self);
        self.uses.dispatch = dispatch;
        text
    }

    fn simple_program(&mut self, owner: Owner, scope: &Scope) -> String {
        match (self.between(0, 24), owner) {
            (0..=1, _) => format!("(test {})", self.formula(owner.place(), scope, 1)),
            (2, _) => "skip".into(),
            (3..=4, Owner::Resource | Owner::Mapping) => "nop".into(),
            (5..=8, Owner::Mapping) => self.any_actions(),
            _ => self.some_call(owner, scope),
        }
    }

    pub fn some_call(&mut self, owner: Owner, scope: &Scope) -> String {
        let kind = if owner == Owner::Recipe { Kind::Task } else { Kind::Action };
        let word = self.any(&self.words_of(&[kind])).expect("there is something to call");
        let scope = self.with_values(owner.place(), scope);
        self.atom(&word, &scope, 15)
    }

    pub fn any_actions(&mut self) -> String {
        let mut names: Vec<_> = self.symbols_of(Kind::Action).into_iter().map(|word| word.name).collect();
        let all = self.chance(30);
        names.retain(|_| !all && self.chance(65));
        call("any", names)
    }

    /// These programs in a random arrangement of sequences, with a few choices, interleavings and loops.
    pub fn arrange(&mut self, parts: &[String]) -> String {
        if let [only] = parts {
            return if self.chance(8) { format!("({only}*)") } else { only.clone() };
        }
        let (left, right) = parts.split_at(self.between(1, parts.len() as u32 - 1) as usize);
        let operator = self.one_of(&[";", ";", ";", ";", " |", " |", " ||"]);
        format!("({}{operator} {})", self.arrange(left), self.arrange(right))
    }

    /// Declares the recipe, which now and then repeats for ever.
    pub fn recipe(&mut self, program: &str, endless: u32) {
        let star = self.maybe(endless, "*");
        self.line(format!("recipe wanted {{ ({program}){star} }}"));
    }

    /// Declares a resource that does these things in any order. A few are strict, and may still idle.
    pub fn resource(&mut self, names: &str, calls: &[impl AsRef<str>]) {
        let mut calls: Vec<_> = calls.iter().map(|it| it.as_ref().to_owned()).collect();
        let strict = self.maybe(10, "strict ");
        if calls.is_empty() || (!strict.is_empty() && self.chance(75)) {
            calls.push("nop".into());
        }
        self.line(format!("{strict}resource {names} {{ ({})* }}", calls.join(" | ")));
    }
}
