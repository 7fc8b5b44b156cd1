//! The checker's state, and how it reports.

use super::frame::Frame;
use super::ir::{self, ConstId, Number, PredId, SortId};
use super::symbols::{Namespace, Symbols};
use crate::diagnostic::Problem;
use crate::source::{SourceMap, Span};
use crate::syntax::ast::Name;
use crate::syntax::{Syntax, numeral, too_deep};
use crate::{Severity, limits};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct Checker<'a> {
    pub syntax: &'a Syntax,
    pub model: ir::Model,
    pub symbols: Symbols<'a>,
    pub frame: Frame<'a>,
    pub problems: Vec<Problem>,
    /// Counts the errors that were not shown too, so that a stretch of work can tell whether it met any.
    pub faults: usize,
    shown_errors: FxHashSet<Span>,
    shown_warnings: usize,
    /// A name that is missing is reported at its first use only.
    pub missing_names: FxHashSet<(Namespace, &'a str)>,

    numerals: FxHashMap<Number, ConstId>,
    /// Of numeric sorts only.
    pub memberships: FxHashSet<(SortId, ConstId)>,
    /// The `number` sorts, which take in the numerals used as their arguments.
    pub growing_sorts: FxHashSet<SortId>,
    /// The sort of the values of statics declared with `: number`, once there is one. It has no name in the text.
    pub number_sort: Option<SortId>,
    /// For each declaration that has been entered under its name, what it made.
    pub declared: FxHashMap<usize, u32>,
    pub macro_states: FxHashMap<usize, MacroState>,
    pub actions: Vec<ir::OpId>,
    pub has_next: FxHashSet<PredId>,
    pub has_map: FxHashSet<PredId>,
    pub facts: FxHashSet<(PredId, Vec<ConstId>)>,
    /// The value that `initially` gives each entry of a function, and where.
    pub entries: FxHashMap<(PredId, Vec<ConstId>), (ConstId, Span)>,

    pub depth: u32,
    pub fixpoints: u32,
    pub spent: Spent,
    /// Past a limit on nesting or expansion, nothing more is expanded.
    pub exhausted: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum MacroState {
    BeingChecked,
    Sound,
    Broken,
}

/// How much of each limit that spans the whole model is used up.
#[derive(Default)]
pub(super) struct Spent {
    pub expansion: usize,
    pub range_members: Number,
    pub facts: usize,
    pub fact_arguments: usize,
}

impl<'a> Checker<'a> {
    pub fn new(syntax: &'a Syntax, sources: SourceMap) -> Self {
        Self {
            syntax,
            model: ir::Model { sources, ..ir::Model::default() },
            symbols: Symbols::default(),
            frame: Frame::default(),
            problems: Vec::new(),
            faults: 0,
            shown_errors: FxHashSet::default(),
            shown_warnings: 0,
            missing_names: FxHashSet::default(),
            numerals: FxHashMap::default(),
            memberships: FxHashSet::default(),
            growing_sorts: FxHashSet::default(),
            number_sort: None,
            declared: FxHashMap::default(),
            macro_states: FxHashMap::default(),
            actions: Vec::new(),
            has_next: FxHashSet::default(),
            has_map: FxHashSet::default(),
            facts: FxHashSet::default(),
            entries: FxHashMap::default(),
            depth: 0,
            fixpoints: 0,
            spent: Spent::default(),
            exhausted: false,
        }
    }

    pub fn run(&mut self, recipe: Option<&str>) {
        self.declare_all();
        self.check_bodies(recipe);
        let constants = &self.model.constants;
        for sort in self.model.sorts.iter_mut().filter(|sort| sort.numeric) {
            sort.members.sort_by_key(|&member| constants[member].number);
        }
    }

    pub fn has_errors(&self) -> bool {
        self.faults > 0 || !self.syntax.problems.is_empty()
    }

    pub fn finish(mut self) -> (ir::Model, Vec<Problem>) {
        self.problems.extend_from_slice(&self.syntax.problems);
        (self.model, self.problems)
    }

    /// Takes a closure because most of the cost is in wording and suggestions, which a hidden error can skip.
    pub fn error(&mut self, problem: impl FnOnce(&Self) -> Problem) {
        self.faults += 1;
        if self.frame.muted || self.shown_errors.len() > limits::DIAGNOSTICS {
            return;
        }
        let mut problem = problem(self);
        // A macro's body is sound in itself, or it would not be expanded: the fault is the call's.
        if let Some(call) = self.frame.outermost_call {
            let origin = format!("`{call}` brings this in from {}", self.position(problem.span));
            let hint = problem.hint.map_or(origin.clone(), |hint| format!("{origin}; {hint}"));
            problem = Problem::error(call.span, problem.message).hint(hint);
        }
        if self.shown_errors.insert(problem.span) {
            self.problems.push(problem);
        }
    }

    pub fn warn(&mut self, problem: Problem) {
        debug_assert_eq!(problem.severity, Severity::Warning);
        if !self.frame.muted && self.shown_warnings <= limits::DIAGNOSTICS {
            self.shown_warnings += 1;
            self.problems.push(problem);
        }
    }

    /// `file:line`, for a message that points to a second place.
    pub fn position(&self, span: Span) -> String {
        let location = self.model.sources.locate(span);
        format!("{}:{}", location.file, location.line)
    }

    pub fn sort_name(&self, sort: SortId) -> &str {
        self.model.sorts.get(sort).map_or("?", |sort| &sort.name)
    }

    pub fn is_number(&self, sort: SortId) -> bool {
        self.number_sort == Some(sort)
    }

    pub fn is_numeric(&self, sort: SortId) -> bool {
        self.model.sorts.get(sort).is_some_and(|sort| sort.numeric)
    }

    pub fn numeral(&mut self, value: Number) -> ConstId {
        let constants = &mut self.model.constants;
        *self.numerals.entry(value).or_insert_with(|| {
            constants.push_and_get_key(ir::Constant { name: numeral::spell(value), number: Some(value) })
        })
    }

    pub fn add_numeral_to(&mut self, sort: SortId, numeral: ConstId) {
        if self.memberships.insert((sort, numeral)) {
            self.model.sorts[sort].members.push(numeral);
        }
    }

    /// Lowers one level of a formula or a program, or gives `None` past a limit.
    pub fn nested<T>(&mut self, span: Span, lower: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.depth >= limits::NESTING {
            self.exhaust(
                too_deep(span).hint("each proc and define counts as what it expands to: flatten them"),
            );
            return None;
        }
        if self.frame.outermost_call.is_some() && !self.spend(span, 1) {
            return None;
        }
        self.depth += 1;
        let lowered = lower(self);
        self.depth -= 1;
        Some(lowered)
    }

    /// Accounts for work that the length of the text does not, and tells whether there is room for it.
    pub fn spend(&mut self, span: Span, amount: usize) -> bool {
        self.spent.expansion = self.spent.expansion.saturating_add(amount);
        if self.exhausted {
            self.faults += 1;
        } else if self.spent.expansion > limits::EXPANSION {
            let message = format!(
                "written out in full, the model has more than the limit of {} parts",
                limits::EXPANSION
            );
            let hint =
                "each call of a proc or a define is a copy of it: use `*` or a quantifier in place of copies";
            self.exhaust(Problem::error(span, message).hint(hint));
        }
        !self.exhausted
    }

    pub fn exhaust(&mut self, problem: Problem) {
        if std::mem::replace(&mut self.exhausted, true) {
            self.faults += 1;
        } else {
            self.error(|_| problem);
        }
    }

    /// Reports a second declaration of a name, and tells whether this is the first.
    pub fn is_new(&mut self, namespace: Namespace, name: &'a Name) -> bool {
        let Some(index) = self.symbols.index(namespace, &name.text) else { return true };
        let first = self.symbols.all[index].clone();
        self.error(|checker| match first.origin {
            None => Problem::error(name.span, format!("`{name}` is built in, so it cannot be declared"))
                .hint("choose another name"),
            Some((_, span)) => {
                Problem::error(name.span, format!("`{name}` is already declared, as {}", first.noun()))
                    .hint(format!("the first is at {}: rename or remove one", checker.position(span)))
            }
        });
        if first.origin.is_some() {
            // Its uses may mean either declaration.
            self.symbols.all[index].sorts = None;
        }
        false
    }
}
