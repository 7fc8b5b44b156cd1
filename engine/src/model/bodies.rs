//! Checks and lowers each declaration's body.

use super::checker::Checker;
use super::frame::Frame;
use super::ir::{self, PredId, PredicateKind, RESOURCE_SORT};
use super::place::Place;
use super::symbols::{Meaning, Namespace, Symbol};
use crate::diagnostic::Problem;
use crate::source::Span;
use crate::spelling;
use crate::syntax::ast::{self, Declaration, DeclarationKind, Name};
use crate::syntax::lexer::normalize;
use std::sync::Arc;

impl<'a> Checker<'a> {
    pub fn check_bodies(&mut self, recipe: Option<&str>) {
        let declarations = &self.syntax.declarations;
        for declaration in declarations {
            if let DeclarationKind::FluentMap { pattern, .. } = &declaration.kind
                && let Some(&Symbol { meaning: Meaning::Predicate(id, _), .. }) =
                    self.symbols.get(Namespace::Relations, &pattern.name.text)
            {
                self.has_map.insert(id);
            }
        }
        let chosen = self.choose_recipe(recipe);
        for (index, declaration) in declarations.iter().enumerate() {
            let is_chosen = chosen == Some(index);
            let place = place_of(&declaration.kind);
            let frame = Frame {
                place,
                muted: declaration.damaged,
                aside: place == Place::Recipe && !is_chosen,
                ..Frame::default()
            };
            if frame.aside {
                self.discarding(|checker| {
                    checker.in_frame(frame, |checker| checker.body(index, declaration))
                });
            } else {
                self.in_frame(frame, |checker| checker.body(index, declaration));
            }
        }
    }

    /// The index of the chosen recipe's declaration.
    fn choose_recipe(&mut self, wanted: Option<&str>) -> Option<usize> {
        let recipes: Vec<_> = self
            .symbols
            .within(Namespace::Recipes)
            .filter_map(|recipe| Some((recipe.name, recipe.origin?)))
            .collect();
        let wanted = wanted.map(normalize);
        let mut names: Vec<_> = recipes.iter().take(10).map(|(name, _)| format!("`{name}`")).collect();
        names.extend((recipes.len() > names.len()).then(|| "…".to_owned()));
        let names = names.join(", ");
        let problem = match (wanted.as_deref(), &recipes[..]) {
            (None, [(_, (only, _))]) => return Some(*only),
            (_, []) => Problem::error(Span::default(), "the model has no recipe")
                .hint("add `recipe name { … }`, or include the file that holds one"),
            (None, [_, (_, (_, second)), ..]) => Problem::error(
                *second,
                format!("the model has several recipes, so one must be chosen: {names}"),
            )
            .hint("on the command line, choose with `--recipe NAME`"),
            (Some(wanted), [(_, (_, first)), ..]) => {
                if let Some((_, (index, _))) = recipes.iter().find(|(name, _)| *name == wanted) {
                    return Some(*index);
                }
                let problem = Problem::error(*first, format!("there is no recipe named `{wanted}`"))
                    .hint(format!("the model has {names}"));
                match spelling::closest(wanted, recipes.iter().map(|&(name, _)| name)) {
                    Some(meant) => Problem { fixes: Vec::new(), ..spelling::suggest(problem, meant, "") },
                    None => problem,
                }
            }
        };
        // The recipe may be in the text that could not be read.
        if self.syntax.problems.is_empty() {
            self.faults += 1;
            self.problems.push(problem);
        }
        None
    }

    fn body(&mut self, index: usize, declaration: &'a Declaration) {
        let id = self.declared.get(&index).copied();
        match &declaration.kind {
            DeclarationKind::Sort { .. }
            | DeclarationKind::Objects { .. }
            | DeclarationKind::IndependentSteps => {}
            DeclarationKind::Define { .. } | DeclarationKind::Proc { .. } => drop(self.check_macro(index)),
            DeclarationKind::Predicate { value: Some(_), next: Some(next), .. } => self.error(|_| {
                Problem::error(next.span, "a function has no `next`").hint(
                    "change it with `set`, or declare a plain fluent with the value as its last argument",
                )
            }),
            DeclarationKind::Predicate { head, next, .. } => {
                if let Some(next) = next {
                    let definition = ir::Definition {
                        span: next.span,
                        params: self.bind_params(head),
                        body: self.formula(next),
                    };
                    if let Some(id) = id {
                        self.model.predicates[PredId::new(id)].next = Some(definition);
                    }
                } else {
                    self.discarding(|checker| drop(checker.bind_params(head)));
                }
            }
            DeclarationKind::Initially(facts) => {
                facts.iter().for_each(|fact| self.scoped(|checker| checker.initial_facts(fact)))
            }
            DeclarationKind::Operator { head, clauses, .. } => {
                self.operator_body(id.map(ir::OpId::new), head, clauses)
            }
            DeclarationKind::Constraint(formula) => {
                let formula = self.formula(formula);
                self.model.constraints.push(formula);
            }
            DeclarationKind::Invariant(formula) => {
                let formula = self.formula(formula);
                self.model.invariants.push(formula);
            }
            DeclarationKind::Property { name, formula } => {
                self.fixpoints = 0;
                let formula = self.formula(formula);
                self.model.properties.push(ir::Property { name: name.to_string(), span: name.span, formula });
            }
            DeclarationKind::Resources { strict, names, body } => self.resources(*strict, names, body),
            DeclarationKind::Recipe { name, body } => {
                let program = self.program(body);
                if !self.frame.aside {
                    self.model.recipe = ir::Recipe { name: name.to_string(), span: name.span, program };
                }
            }
            DeclarationKind::TaskMap { patterns, body } => self.task_map(declaration.span, patterns, body),
            DeclarationKind::FluentMap { pattern, body } => self.fluent_map(declaration.span, pattern, body),
        }
    }

    fn resources(&mut self, strict: bool, names: &'a [Name], body: &'a ast::Program) {
        let self_variable = self.new_variable("self", RESOURCE_SORT, body.span);
        self.frame.self_variable = Some(self_variable);
        let program = Arc::new(self.program(body));
        for name in names {
            if let Some(&Symbol { meaning: Meaning::Object(constant, _), .. }) =
                self.symbols.get(Namespace::Objects, &name.text)
            {
                let program = Arc::clone(&program);
                self.model.resources.push(ir::Resource {
                    constant,
                    span: name.span,
                    strict,
                    self_variable,
                    program,
                });
            }
        }
    }
}

fn place_of(declaration: &DeclarationKind) -> Place {
    match declaration {
        DeclarationKind::Predicate { kind: PredicateKind::Recipe, .. } => Place::RecipeNext,
        DeclarationKind::Predicate { .. } => Place::FacilityNext,
        DeclarationKind::Operator { is_task: true, .. } => Place::Task,
        DeclarationKind::Operator { .. } => Place::Action,
        DeclarationKind::Constraint(_) => Place::Constraint,
        DeclarationKind::Resources { .. } => Place::Resource,
        DeclarationKind::Recipe { .. } => Place::Recipe,
        DeclarationKind::TaskMap { .. } | DeclarationKind::FluentMap { .. } => Place::Map,
        DeclarationKind::Invariant(_) => Place::Invariant,
        DeclarationKind::Property { .. } => Place::Property,
        DeclarationKind::Initially(_) => Place::Initially,
        _ => Place::default(),
    }
}
