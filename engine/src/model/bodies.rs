//! Checks and lowers each declaration's body.

use super::checker::Checker;
use super::ir::{self, PredId, PredicateKind, RESOURCE_SORT, Term};

use super::frame::Frame;
use super::place::Place;
use super::symbols::{Meaning, Namespace, Symbol, UNKNOWN_SORT};
use crate::diagnostic::Problem;
use crate::source::Span;
use crate::syntax::ast::{self, Declaration, DeclarationKind, Fact, Name};
use crate::syntax::lexer::normalize;
use crate::{limits, spelling};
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
            DeclarationKind::Sort { .. } | DeclarationKind::Objects { .. } => {}
            DeclarationKind::Define { .. } | DeclarationKind::Proc { .. } => drop(self.check_macro(index)),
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
            DeclarationKind::Initially(facts) => facts.iter().for_each(|fact| self.initial_facts(fact)),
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

    fn initial_facts(&mut self, fact: &'a Fact) {
        let name = &fact.name;
        let faults = self.faults;
        let symbol = self.lookup(Namespace::Relations, name);
        let predicate = symbol.as_ref().and_then(|symbol| match symbol.meaning {
            Meaning::Predicate(id, kind) if kind != PredicateKind::Observed => Some(id),
            _ => {
                self.error(|_| {
                    Problem::error(
                        name.span,
                        format!("`initially` cannot list `{name}`, which is {}", symbol.noun()),
                    )
                    .hint("its value is worked out from other facts: list those")
                });
                None
            }
        });
        let spans: Vec<_> = fact.args.iter().map(|values| values[0].span()).collect();
        let sorts = self.signature(symbol.as_ref(), fact.span, &spans);
        let mut columns = Vec::new();
        for (position, values) in fact.args.iter().enumerate() {
            let sort = sorts
                .as_ref()
                .filter(|_| self.faults == faults)
                .map_or(UNKNOWN_SORT, |sorts| sorts[position]);
            let constant = |value| {
                let operand = self.operand(value);
                self.fit(operand, sort, name, position);
                if let Term::Const(constant) = operand.term { Some(constant) } else { None }
            };
            columns.push(values.iter().filter_map(constant).collect::<Vec<_>>());
        }
        if let Some(predicate) = predicate.filter(|_| self.faults == faults) {
            self.multiply_out(fact.span, predicate, &columns);
        }
    }

    fn multiply_out(&mut self, span: Span, predicate: PredId, columns: &[Vec<ir::ConstId>]) {
        let count = columns.iter().fold(1_usize, |count, column| count.saturating_mul(column.len()));
        self.spent.facts = self.spent.facts.saturating_add(count);
        self.spent.fact_arguments =
            self.spent.fact_arguments.saturating_add(count.saturating_mul(columns.len()));
        if self.spent.facts > limits::INITIAL_FACTS || self.spent.fact_arguments > limits::INITIAL_ARGUMENTS {
            let (facts, arguments) = (limits::INITIAL_FACTS, limits::INITIAL_ARGUMENTS);
            let message = format!(
                "`initially` gives more than the limit of {facts} facts, with {arguments} arguments in all"
            );
            return self.exhaust(
                Problem::error(span, message)
                    .hint("sets multiply out; a `define` can state a rule without listing it"),
            );
        }
        for mut number in 0..count {
            let mut args = vec![ir::ConstId::FIRST; columns.len()];
            for (argument, column) in args.iter_mut().zip(columns).rev() {
                *argument = column[number % column.len()];
                number /= column.len();
            }
            if self.facts.insert((predicate, args.clone())) {
                self.model.initially.push((predicate, args));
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
        _ => Place::default(),
    }
}
