//! Enters every declared name, before any body is read.

use super::amount::one;
use super::checker::Checker;
use super::ir::{self, NUMBER_SCALE, PredicateKind, RESOURCE_SORT, SortId};
use super::symbols::{BUILTINS, Meaning, Namespace, Symbol, UNKNOWN_SORT};
use crate::diagnostic::Problem;
use crate::limits;
use crate::source::Span;
use crate::syntax::ast::{DeclarationKind, Head, Members, Name, Numeral, Param, Term, ValueSort};
use std::rc::Rc;

impl<'a> Checker<'a> {
    pub fn declare_all(&mut self) {
        self.model.sorts.push(ir::Sort {
            name: "Resource".into(),
            open: false,
            numeric: false,
            members: Vec::new(),
        });
        self.built_in("Resource", Namespace::Sorts, Meaning::Sort(RESOURCE_SORT));
        for (name, builtin) in BUILTINS {
            self.built_in(name, Namespace::Relations, Meaning::Builtin(builtin));
        }
        let declarations = &self.syntax.declarations;
        for (index, declaration) in declarations.iter().enumerate() {
            self.frame.muted = declaration.damaged;
            if let DeclarationKind::Sort { name, members } = &declaration.kind {
                self.declare_sort(index, name, members);
            }
        }
        for (index, declaration) in declarations.iter().enumerate() {
            self.frame.muted = declaration.damaged;
            self.declare(index, &declaration.kind);
        }
        self.frame.muted = false;
        self.keep_values_and_objects_apart();
    }

    /// A function without parameters stands where an object does.
    fn keep_values_and_objects_apart(&mut self) {
        for declaration in &self.syntax.declarations {
            if let DeclarationKind::Predicate { head: Head { name, params }, value: Some(_), .. } =
                &declaration.kind
                && params.is_empty()
                && let Some(index) = self.symbols.index(Namespace::Objects, &name.text)
                && let Some((_, place)) = self.symbols.all[index].origin
            {
                let noun = self.symbols.all[index].noun();
                self.error(|checker| {
                    let message =
                        format!("a function without parameters cannot share the name `{name}` with {noun}");
                    Problem::error(name.span, message)
                        .hint(format!("that is declared at {}: rename one of them", checker.position(place)))
                });
                // Its uses may mean either.
                self.symbols.all[index].sorts = None;
            }
        }
    }

    fn built_in(&mut self, name: &'a str, namespace: Namespace, meaning: Meaning) {
        self.symbols.add(Symbol { name, namespace, meaning, origin: None, sorts: Some(Rc::new([])) });
    }

    fn enter(
        &mut self,
        index: usize,
        namespace: Namespace,
        name: &'a Name,
        meaning: Meaning,
        sorts: &[SortId],
    ) {
        let origin = Some((index, name.span));
        let sorts = (!self.frame.muted).then(|| sorts.into());
        self.symbols.add(Symbol { name: &name.text, namespace, meaning, origin, sorts });
    }

    fn declare(&mut self, index: usize, declaration: &'a DeclarationKind) {
        match declaration {
            DeclarationKind::Objects { names, sort } => self.declare_objects(index, names, sort),
            DeclarationKind::Resources { names, .. } => {
                for name in names {
                    self.declare_resource(index, name);
                }
            }
            DeclarationKind::Predicate { kind, head, value, next } => {
                let value = value.as_ref().map(|sort| self.value_sort(*kind, &head.name, sort));
                self.declare_predicate(index, *kind, head, value, next.is_some())
            }
            DeclarationKind::IndependentSteps => self.model.independent_steps = true,
            DeclarationKind::Operator { is_task, head, .. } => self.declare_operator(index, *is_task, head),
            DeclarationKind::Define { head, .. } => {
                self.declare_head(index, Namespace::Relations, head, None, Meaning::Macro(index));
            }
            DeclarationKind::Proc { for_recipes, head, .. } => {
                let namespace = if *for_recipes { Namespace::Tasks } else { Namespace::Actions };
                self.declare_head(index, namespace, head, None, Meaning::Macro(index));
            }
            DeclarationKind::Recipe { name, .. } if self.is_new(Namespace::Recipes, name) => {
                self.enter(index, Namespace::Recipes, name, Meaning::Label, &[]);
            }
            DeclarationKind::Property { name, .. } if self.is_new(Namespace::Properties, name) => {
                self.enter(index, Namespace::Properties, name, Meaning::Label, &[]);
            }
            _ => {}
        }
    }

    fn declare_sort(&mut self, index: usize, name: &'a Name, members: &'a Members) {
        let mut sort = UNKNOWN_SORT;
        if self.is_new(Namespace::Sorts, name) {
            let numeric = match members {
                Members::Open => false,
                Members::Listed(values) => values.iter().all(|value| matches!(value, Term::Numeral(_))),
                Members::Range(..) | Members::Number => true,
            };
            let open = matches!(members, Members::Open);
            sort = self
                .add_sort(name.span, ir::Sort { name: name.to_string(), open, numeric, members: Vec::new() });
            self.enter(index, Namespace::Sorts, name, Meaning::Sort(sort), &[]);
        }
        let faults = self.faults;
        match members {
            Members::Listed(values) => self.list_members(index, sort, values),
            Members::Range(low, high) if sort != UNKNOWN_SORT => self.fill_range(sort, *low, *high),
            Members::Number => drop(self.growing_sorts.insert(sort)),
            _ => {}
        }
        if self.faults > faults
            && sort != UNKNOWN_SORT
            && let Some(symbol) = self.symbols.index(Namespace::Sorts, &name.text)
        {
            self.symbols.all[symbol].sorts = None;
        }
    }

    fn add_sort(&mut self, span: Span, sort: ir::Sort) -> SortId {
        if self.model.sorts.len() < limits::SORTS {
            return self.model.sorts.push_and_get_key(sort);
        }
        self.exhaust(Problem::error(
            span,
            format!("there are more sorts than the limit of {}", limits::SORTS),
        ));
        UNKNOWN_SORT
    }

    fn list_members(&mut self, index: usize, sort: SortId, values: &'a [Term]) {
        let is_numeral = |value: &Term| matches!(value, Term::Numeral(_));
        if let Some(odd_one) = values.iter().find(|value| is_numeral(value) != is_numeral(&values[0])) {
            self.error(|_| {
                Problem::error(odd_one.span(), "a sort holds either names or numerals, not both")
                    .hint("give the numerals names, such as `size10`")
            });
        }
        for value in values {
            match value {
                Term::Name(name) => self.declare_object(index, name, sort),
                Term::Numeral(numeral) if sort != UNKNOWN_SORT => {
                    let constant = self.numeral(numeral.value);
                    self.add_numeral_to(sort, constant);
                }
                _ => {}
            }
        }
    }

    fn fill_range(&mut self, sort: SortId, low: Numeral, high: Numeral) {
        let span = low.span.to(high.span);
        if let Some(end) = [low, high].into_iter().find(|end| end.value % NUMBER_SCALE != 0) {
            return self.error(|_| {
                Problem::error(end.span, "a range has whole numbers at its ends")
                    .hint("list decimals instead: `{0.5, 1, 1.5}`")
            });
        }
        let (low, high) = (low.value / NUMBER_SCALE, high.value / NUMBER_SCALE);
        let size = (high - low + 1).max(0);
        if size == 0 {
            self.warn(Problem::warning(span, "this range is empty").change_to(&format!("{high}..{low}")));
        }
        let advice = "`number` makes a sort of just the numerals that the model uses";
        if size > limits::RANGE {
            let message = format!("this range has more than the limit of {} values", limits::RANGE);
            return self.error(|_| Problem::error(span, message).hint(advice));
        }
        self.spent.range_members += size;
        if self.spent.range_members > limits::ALL_RANGES {
            let message =
                format!("the ranges together have more than the limit of {} values", limits::ALL_RANGES);
            return self.exhaust(Problem::error(span, message).hint(advice));
        }
        for value in low..=high {
            let constant = self.numeral(value * NUMBER_SCALE);
            self.add_numeral_to(sort, constant);
        }
    }

    fn declare_objects(&mut self, index: usize, names: &'a [Name], sort_name: &'a Name) {
        let mut sort = self.sort(sort_name);
        if sort == RESOURCE_SORT {
            sort = UNKNOWN_SORT;
            self.error(|_| {
                Problem::error(sort_name.span, "`object` cannot add to `Resource`")
                    .hint(format!("declare it with its program: `resource {} {{ … }}`", names[0]))
            });
        } else if self.model.sorts.get(sort).is_some_and(|sort| sort.numeric) {
            sort = UNKNOWN_SORT;
            self.error(|_| {
                Problem::error(
                    sort_name.span,
                    format!("`{sort_name}` is a sort of numerals, so it has no named objects"),
                )
                .hint("write the numeral itself where it is needed")
            });
        }
        for name in names {
            self.declare_object(index, name, sort);
        }
    }

    fn declare_resource(&mut self, index: usize, name: &'a Name) {
        if self.model.sorts[RESOURCE_SORT].members.len() == limits::RESOURCES {
            let message = format!("there are more resources than the limit of {}", limits::RESOURCES);
            self.exhaust(Problem::error(name.span, message));
        }
        self.declare_object(index, name, RESOURCE_SORT);
    }

    fn declare_object(&mut self, index: usize, name: &'a Name, sort: SortId) {
        // Recipes that arrive in separate files may well each name the same part.
        if let Some(&Symbol { meaning: Meaning::Object(_, first_sort), origin: Some((_, first)), .. }) =
            self.symbols.get(Namespace::Objects, &name.text)
            && ((first_sort == sort && sort != RESOURCE_SORT) || sort == UNKNOWN_SORT)
        {
            self.symbols.resolve(Namespace::Objects, name);
            if first.file == name.span.file && sort != UNKNOWN_SORT {
                self.warn(Problem::warning(
                    name.span,
                    format!("`{name}` is declared twice; both are the same object"),
                ));
            }
            return;
        }
        if self.is_new(Namespace::Objects, name) {
            let constant = self.model.constants.next_key();
            self.model.constants.push(ir::Constant { name: name.to_string(), number: None });
            if let Some(sort) = self.model.sorts.get_mut(sort) {
                sort.members.push(constant);
            }
            self.enter(index, Namespace::Objects, name, Meaning::Object(constant, sort), &[]);
        }
    }

    fn value_sort(&mut self, kind: PredicateKind, function: &Name, sort: &'a ValueSort) -> SortId {
        if kind == PredicateKind::Observed {
            self.error(|_| {
                Problem::error(function.span, "an observed fluent cannot be a function")
                    .hint("make the value its last argument, as in `observed fluent grade(Part, Grade)`")
            });
        }
        match (sort, self.number_sort) {
            (ValueSort::Named(name), _) => self.sort(name),
            (ValueSort::Number(_), Some(number)) if kind == PredicateKind::Static => number,
            (ValueSort::Number(span), None) if kind == PredicateKind::Static => {
                let sort =
                    ir::Sort { name: "number".into(), open: false, numeric: true, members: Vec::new() };
                let number = self.add_sort(*span, sort);
                self.number_sort = (number != UNKNOWN_SORT).then_some(number);
                number
            }
            (ValueSort::Number(span), _) => {
                if kind != PredicateKind::Observed {
                    self.error(|_| {
                        Problem::error(*span, "only a static may have the value sort `number`")
                            .hint("say which values it can take: declare `sort Level = 0..9`, and write `Level` here")
                    });
                }
                UNKNOWN_SORT
            }
        }
    }

    /// A function has the sort of its `value`.
    fn declare_predicate(
        &mut self,
        index: usize,
        kind: PredicateKind,
        head: &'a Head,
        value: Option<SortId>,
        has_next: bool,
    ) {
        let id = self.model.predicates.next_key();
        if let Some(sorts) =
            self.declare_head(index, Namespace::Relations, head, value, Meaning::Predicate(id, kind))
        {
            let (name, span, is_function) = (head.name.to_string(), head.name.span, value.is_some());
            self.model.predicates.push(ir::Predicate {
                name,
                span,
                kind,
                sorts,
                is_function,
                next: None,
                mapped: None,
            });
            self.declared.insert(index, id.number());
            if has_next && !is_function {
                self.has_next.insert(id);
            }
        }
    }

    fn declare_operator(&mut self, index: usize, is_task: bool, head: &'a Head) {
        let id = self.model.operators.next_key();
        let namespace = if is_task { Namespace::Tasks } else { Namespace::Actions };
        if self.declare_head(index, namespace, head, None, Meaning::Operator(id)).is_some() {
            self.model.operators.push(ir::Operator {
                name: head.name.to_string(),
                span: head.name.span,
                is_task,
                params: Vec::new(),
                preconditions: Vec::new(),
                implied: Vec::new(),
                effects: Vec::new(),
                cost: one(head.name.span),
                duration: one(head.name.span),
            });
            self.declared.insert(index, id.number());
            if !is_task {
                self.actions.push(id);
            }
        }
    }

    fn declare_head(
        &mut self,
        index: usize,
        namespace: Namespace,
        head: &'a Head,
        value: Option<SortId>,
        meaning: Meaning,
    ) -> Option<Vec<SortId>> {
        if let Some(extra) = head.params.get(limits::VARIABLES_IN_SCOPE) {
            let message =
                format!("there are more parameters than the limit of {}", limits::VARIABLES_IN_SCOPE);
            self.exhaust(Problem::error(extra.sort.span, message));
        }
        let sorts: Vec<_> = head.params.iter().map(|param| self.param_sort(param)).chain(value).collect();
        self.is_new(namespace, &head.name).then(|| {
            self.enter(index, namespace, &head.name, meaning, &sorts);
            sorts
        })
    }

    fn param_sort(&mut self, param: &'a Param) -> SortId {
        let sort = &param.sort;
        let looks_like_a_variable = param.name.is_none()
            && sort.text.starts_with(char::is_lowercase)
            && self.symbols.get(Namespace::Sorts, &sort.text).is_none();
        if looks_like_a_variable {
            self.report_missing(Namespace::Sorts, sort, |checker| {
                checker
                    .missing(Namespace::Sorts, sort)
                    .hint(format!("a parameter needs its sort, as in `{sort}: Part`"))
            });
        }
        self.sort(sort)
    }
}
