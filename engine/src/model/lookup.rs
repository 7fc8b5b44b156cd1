//! Finding a declared name, and saying what was likely meant where there is none.

use super::checker::Checker;
use super::ir::SortId;
use super::symbols::{Meaning, Namespace, Symbol, UNKNOWN_SORT};
use crate::diagnostic::Problem;
use crate::spelling::{self, suggest};
use crate::syntax::ast::Name;
use crate::syntax::habits;

impl<'a> Checker<'a> {
    pub fn lookup(&mut self, namespace: Namespace, name: &'a Name) -> Option<Symbol<'a>> {
        let symbol = self.symbols.resolve(namespace, name);
        if symbol.is_none() {
            self.report_missing(namespace, name, |checker| checker.missing(namespace, name));
            // After one call to the other side, as in a `proc` that lacks its `recipe`, more are no news.
            let other_side = match namespace {
                Namespace::Tasks => Some(Namespace::Actions),
                Namespace::Actions => Some(Namespace::Tasks),
                _ => None,
            };
            self.frame.muted |= other_side.is_some_and(|side| self.symbols.get(side, &name.text).is_some());
        }
        symbol
    }

    pub fn report_missing(
        &mut self,
        namespace: Namespace,
        name: &'a Name,
        problem: impl FnOnce(&Self) -> Problem,
    ) {
        let is_news = !self.frame.muted
            && !self.syntax.unread_names.contains(&name.text)
            && self.missing_names.insert((namespace, &name.text));
        if is_news {
            self.error(problem);
        } else {
            self.faults += 1;
        }
    }

    pub fn sort(&mut self, name: &'a Name) -> SortId {
        match self.lookup(Namespace::Sorts, name) {
            Some(Symbol { meaning: Meaning::Sort(sort), sorts: Some(_), .. }) => sort,
            _ => UNKNOWN_SORT,
        }
    }

    pub fn missing(&self, namespace: Namespace, name: &'a Name) -> Problem {
        let (wanted, declaration) = match namespace {
            Namespace::Sorts => ("sort", format!("declare it with `sort {name}`")),
            Namespace::Objects => (
                "object or variable",
                format!("declare it with `object {name}: Sort`, or bind it as a variable"),
            ),
            Namespace::Tasks => ("task", format!("declare it with `task {name}`")),
            Namespace::Actions => ("action", format!("declare it with `action {name}`")),
            _ if self.frame.place.side() == Some(Namespace::Tasks) => {
                ("fluent", format!("declare it with `recipe fluent {name}`, `static` or `define`"))
            }
            _ => ("fluent", format!("declare it with `fluent {name}`, `static` or `define`")),
        };
        let variables = self.frame.variable_names(namespace);
        let candidates = self.symbols.within(namespace).map(|symbol| symbol.name).chain(variables);
        let closest = spelling::closest(&name.text, candidates);
        let problem = Problem::error(name.span, format!("there is no {wanted} named `{name}`"));
        let same_but_for_case = closest.filter(|closest| closest.to_lowercase() == name.text.to_lowercase());
        if let Some(meant) =
            same_but_for_case.map(str::to_owned).or_else(|| habits::keyword_in_other_case(&name.text))
        {
            return suggest(problem, &meant, "letter case counts: ");
        }
        if let Some(other) = self.symbols.anywhere(&name.text) {
            return misplaced(name, other, namespace, wanted);
        }
        if namespace == Namespace::Relations && self.frame.binding(&name.text).is_some() {
            return Problem::error(name.span, format!("`{name}` is a variable, not a formula"))
                .hint("compare it, or pass it to a fluent");
        }
        if namespace == Namespace::Objects && matches!(&*name.text, "none" | "null" | "nil" | "nothing") {
            return problem.hint(
                "an entry may have no value: `del at(p, _)` clears it, and `not at(p, _)` asks for that",
            );
        }
        match (habits::golog_advice(&name.text), closest) {
            (Some(advice), _) if matches!(namespace, Namespace::Tasks | Namespace::Actions) => {
                Problem::error(name.span, format!("there is no `{name}` here: {advice}"))
            }
            (_, Some(meant)) => suggest(problem, meant, ""),
            _ => problem.hint(declaration),
        }
    }
}

fn misplaced(name: &Name, found: &Symbol, namespace: Namespace, wanted: &str) -> Problem {
    let article = if wanted.starts_with(['a', 'o']) { "an" } else { "a" };
    let problem = Problem::error(name.span, format!("`{name}` is {}, not {article} {wanted}", found.noun()));
    let is_macro = matches!(found.meaning, Meaning::Macro(_));
    match (namespace, found.namespace) {
        (Namespace::Tasks, Namespace::Actions) if is_macro => {
            problem.hint("a recipe calls only a `recipe proc`")
        }
        (Namespace::Tasks, Namespace::Actions) => {
            problem.hint("recipes ask for tasks: declare a `task`, and `map` it to the facility's actions")
        }
        (Namespace::Actions, Namespace::Tasks) => problem
            .hint("the facility runs only actions and procs; tasks are for recipes and the left of a `map`"),
        (Namespace::Tasks | Namespace::Actions, Namespace::Relations) => problem.hint(format!(
            "in a program a condition is written `test {name}`, and conditions are joined with `or` and `and`"
        )),
        (Namespace::Relations, Namespace::Tasks | Namespace::Actions) if !is_macro => {
            problem.hint(format!("`does {name}` says that it is part of the step"))
        }
        (Namespace::Objects, Namespace::Relations) => {
            problem.hint("only a function, declared as in `fluent stock: Level`, has a value")
        }
        (Namespace::Objects, Namespace::Sorts) => {
            problem.hint(format!("write an object of that sort, or a variable declared as in `x: {name}`"))
        }
        _ => problem,
    }
}
