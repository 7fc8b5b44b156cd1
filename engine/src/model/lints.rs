//! Warnings about what is legal but probably not meant.

use super::ir::{Formula, Model, PredicateKind, Program, ProgramKind, SortId, VarId};
use crate::diagnostic::Problem;
use crate::limits;
use crate::source::Span;
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// `number_sorts` are those declared with `number`.
pub(super) fn find(model: &Model, number_sorts: &FxHashSet<SortId>) -> Vec<Problem> {
    let mut survey = Survey {
        model,
        number_sorts,
        role: Role::Other,
        first_read: vec![None; model.predicates.len()],
        offered: vec![false; model.operators.len()],
        warned_picks: FxHashSet::default(),
        warnings: Vec::new(),
    };
    survey.whole_model();
    let Survey { first_read, offered, mut warnings, .. } = survey;
    warnings.extend(unused_operators(model, &offered).take(limits::DIAGNOSTICS + 1));
    warnings.extend(never_true(model, &first_read).take(limits::DIAGNOSTICS + 1));
    warnings
}

fn unused_operators<'m>(model: &'m Model, offered: &'m [bool]) -> impl Iterator<Item = Problem> + 'm {
    let mapped: FxHashSet<_> =
        model.mappings.iter().flat_map(|rule| &rule.patterns).map(|&(task, _)| task).collect();
    model.operators.iter().enumerate().filter_map(move |(id, operator)| {
        let name = &operator.name;
        if operator.is_task {
            (!mapped.contains(&id.into())).then(|| {
                let arguments = if operator.params.is_empty() { "" } else { "(…)" };
                Problem::warning(
                    operator.span,
                    format!("the task `{name}` has no mapping, so the facility cannot do it"),
                )
                .hint(format!("say how it is done: `map {name}{arguments} {{ … }}`"))
            })
        } else {
            (!offered[id]).then(|| {
                Problem::warning(
                    operator.span,
                    format!("no resource offers the action `{name}`, so it never happens"),
                )
                .hint("add it to the program of a `resource`")
            })
        }
    })
}

fn never_true<'m>(model: &'m Model, first_read: &'m [Option<Span>]) -> impl Iterator<Item = Problem> + 'm {
    let effects = model.operators.iter().flat_map(|operator| &operator.effects);
    let added = effects.filter(|effect| effect.add).map(|effect| effect.predicate);
    let made_true: FxHashSet<_> =
        added.chain(model.initially.iter().map(|&(predicate, _)| predicate)).collect();
    model.predicates.iter().zip(first_read).enumerate().filter_map(move |(id, (predicate, read))| {
        let read = model
            .sources
            .locate((*read).filter(|_| predicate.next.is_none() && !made_true.contains(&id.into()))?);
        let cure = match predicate.kind {
            PredicateKind::Observed => return None,
            PredicateKind::Static if predicate.is_function => "give its values in `initially`",
            PredicateKind::Facility if predicate.is_function => {
                "give it one in `initially`, or `set` it in an action"
            }
            PredicateKind::Recipe if predicate.is_function => {
                "give it one in `initially`, or `set` it in a task"
            }
            PredicateKind::Static => "list its facts in `initially`",
            PredicateKind::Facility => "list it in `initially`, or `add` it in an action",
            PredicateKind::Recipe => "list it in `initially`, or `add` it in a task",
        };
        let lack = if predicate.is_function { "never has a value" } else { "is never true" };
        let problem = Problem::warning(predicate.span, format!("`{}` is read, but {lack}", predicate.name));
        Some(problem.hint(format!("it is read at {}:{}; {cure}", read.file, read.line)))
    })
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Recipe,
    Resource,
    Other,
}

/// One walk over all formulas and programs.
struct Survey<'m> {
    model: &'m Model,
    number_sorts: &'m FxHashSet<SortId>,
    role: Role,
    first_read: Vec<Option<Span>>,
    offered: Vec<bool>,
    /// A pick in a proc is met once for each call.
    warned_picks: FxHashSet<Span>,
    warnings: Vec<Problem>,
}

impl Survey<'_> {
    fn whole_model(&mut self) {
        let model = self.model;
        self.role = Role::Recipe;
        self.program(&model.recipe.program);
        self.role = Role::Resource;
        for alike in model.resources.raw.chunk_by(|one, other| Arc::ptr_eq(&one.program, &other.program)) {
            self.program(&alike[0].program);
        }
        self.role = Role::Other;
        model.mappings.iter().for_each(|rule| self.program(&rule.body));
        for operator in &model.operators {
            let conditions = operator.effects.iter().filter_map(|effect| effect.condition.as_ref());
            operator.conditions().chain(conditions).for_each(|formula| self.formula(formula));
        }
        for (id, predicate) in model.predicates.iter().enumerate() {
            predicate
                .next
                .iter()
                .chain(&predicate.mapped)
                .for_each(|definition| self.formula(&definition.body));
            // A promise compares the fluent with its formula.
            if let Some(promise) = &predicate.mapped {
                self.first_read[id].get_or_insert(promise.span);
            }
        }
        let properties = model.properties.iter().map(|property| &property.formula);
        model
            .constraints
            .iter()
            .chain(&model.invariants)
            .chain(properties)
            .for_each(|formula| self.formula(formula));
    }

    fn program(&mut self, program: &Program) {
        use ProgramKind::{
            Any, Call, Choice, Copies, Dispatch, If, Interleave, Nop, Pick, PickNew, Sequence, Skip, Star,
            Test, Together, While,
        };
        match &program.kind {
            Skip | Nop | Any(_) => {}
            Call(operator, _) => self.offered[operator.index()] |= self.role == Role::Resource,
            Test(condition) => self.formula(condition),
            Sequence(parts) | Choice(parts) | Interleave(parts) | Together(parts) => {
                parts.iter().for_each(|part| self.program(part));
            }
            Pick(variables, body) => {
                variables.iter().for_each(|&variable| self.pick(program.span, variable));
                self.program(body);
            }
            Star(body) | Copies(_, body) | PickNew(_, body) => self.program(body),
            Dispatch(branches) => branches.iter().for_each(|(_, branch)| self.program(branch)),
            If(condition, then, otherwise) => {
                self.formula(condition);
                self.program(then);
                self.program(otherwise);
            }
            While(condition, body) => {
                self.formula(condition);
                self.program(body);
            }
        }
    }

    fn formula(&mut self, formula: &Formula) {
        formula.visit(&mut |part| {
            for predicate in part.predicates() {
                self.first_read[predicate.index()].get_or_insert(part.span);
            }
        });
    }

    fn pick(&mut self, span: Span, variable: VarId) {
        let variable = &self.model.variables[variable];
        if variable.value_of.is_some() {
            return;
        }
        let sort = &self.model.sorts[variable.sort];
        let is_number = self.number_sorts.contains(&variable.sort);
        let is_empty = !sort.open && sort.members.is_empty();
        let is_doubtful = is_empty || (is_number && self.role == Role::Recipe);
        if !is_doubtful || self.warnings.len() > limits::DIAGNOSTICS || !self.warned_picks.insert(span) {
            return;
        }
        let (variable, sort) = (&variable.name, &sort.name);
        // A `pick` can be long, and its first line is enough to point at.
        let first_line = self.model.sources.text(span).find(['\n', '\r', '{']);
        let span = first_line.map_or(span, |length| Span { end: span.start + length as u32, ..span });
        self.warnings.push(if is_empty {
            let message = format!("`{variable}` is picked from `{sort}`, which is empty, so this can never be done");
            let problem = Problem::warning(span, message);
            if is_number { problem.hint("a `number` sort holds only the numerals that stand as its arguments") } else { problem }
        } else {
            let message = format!("the recipe picks `{variable}` from `{sort}`, which holds only the numerals written in the model");
            Problem::warning(span, message).hint(format!("list what the customer may ask for: `sort {sort} = {{…}}`"))
        });
    }
}
