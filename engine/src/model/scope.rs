//! Variables: where they are visible, and which sorts they get.

use super::checker::Checker;
use super::frame::{Binding, Comparison, Frame, Operand};
use super::ir::{self, SortId, Term, VarId};
use super::symbols::{Meaning, Namespace, Target, UNKNOWN_SORT};
use crate::diagnostic::Problem;
use crate::limits;
use crate::source::Span;
use crate::syntax::ast::{Head, Name, Variable};
use rustc_hash::{FxHashMap, FxHashSet};

/// The sort of a variable until an argument position gives it one.
pub(super) const NO_SORT_YET: SortId = SortId::new(u32::MAX - 1);

impl<'a> Checker<'a> {
    pub fn in_frame<T>(&mut self, frame: Frame<'a>, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = Box::new(std::mem::replace(&mut self.frame, frame));
        let lowered = lower(self);
        self.settle_sorts();
        self.frame = *outer;
        lowered
    }

    /// Checks text that the model will not hold, and forgets its variables.
    pub fn discarding(&mut self, check: impl FnOnce(&mut Self)) {
        let variables = self.model.variables.len();
        check(self);
        self.model.variables.truncate(variables);
    }

    /// Variables made inside `lower` are in scope until it returns.
    pub fn scoped<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let (bindings, count) = (self.frame.bindings.len(), self.frame.variables_in_scope);
        let lowered = lower(self);
        self.frame.bindings.truncate(bindings);
        self.frame.variables_in_scope = count;
        lowered
    }

    pub fn new_variable(&mut self, name: &str, sort: SortId, span: Span) -> VarId {
        self.frame.variables_in_scope += 1;
        if self.frame.variables_in_scope > limits::VARIABLES_IN_SCOPE {
            let message =
                format!("more variables are in scope here than the limit of {}", limits::VARIABLES_IN_SCOPE);
            self.exhaust(
                Problem::error(span, message)
                    .hint("each `_` counts as one, and so do those of the calling text"),
            );
        }
        if self.frame.outermost_call.is_some() {
            self.spend(span, 1 + name.len() / 32);
        }
        self.model.variables.push_and_get_key(ir::Variable { name: name.to_owned(), sort, value_of: None })
    }

    pub fn bind(&mut self, name: &'a Name, sort: SortId) -> VarId {
        let variable = self.new_variable(&name.text, sort, name.span);
        if self.frame.bindings.len() < limits::VARIABLES_IN_SCOPE {
            self.frame.bindings.push(Binding { name, term: Term::Var(variable), declared: None });
        } else {
            // Look-ups stay quick, and the names left out are not reported as unknown.
            self.frame.muted = true;
        }
        self.symbols.note(name.span, Target::Variable(name.span));
        self.note_sort(name, sort);
        variable
    }

    fn note_sort(&mut self, variable: &Name, sort: SortId) {
        if let Some(uses) = &mut self.symbols.uses {
            uses.variable_sorts.insert(variable.span, sort);
        }
    }

    /// Binds a name that must differ from those bound since `first`.
    fn bind_once(&mut self, name: &'a Name, sort: SortId, first: usize) -> VarId {
        let is_repeat = self.frame.bindings[first..].iter().any(|other| other.name.text == name.text);
        if is_repeat {
            self.error(|_| {
                Problem::error(name.span, format!("`{name}` stands twice in this list"))
                    .hint("rename one of them")
            });
            self.frame.muted = true;
        }
        self.bind(name, sort)
    }

    pub fn bind_variables(&mut self, variables: &'a [Variable]) -> Vec<VarId> {
        let first = self.frame.bindings.len();
        let bind = |Variable { name, sort }: &'a Variable| {
            let declared = sort.as_ref().map_or(NO_SORT_YET, |sort| self.sort(sort));
            let variable = self.bind_once(name, declared, first);
            if sort.is_none() {
                self.frame.unsorted.push((variable, name));
            }
            variable
        };
        variables.iter().map(bind).collect()
    }

    /// The sort of a parameter, whose errors were reported with its declaration.
    pub fn known_sort(&self, name: &'a Name) -> SortId {
        match self.symbols.get(Namespace::Sorts, &name.text).map(|symbol| (symbol.meaning, &symbol.sorts)) {
            Some((Meaning::Sort(sort), Some(_))) => sort,
            _ => UNKNOWN_SORT,
        }
    }

    pub fn bind_params(&mut self, head: &'a Head) -> Vec<VarId> {
        let mut params = Vec::new();
        for param in &head.params {
            let sort = self.known_sort(&param.sort);
            params.push(match &param.name {
                Some(name) => self.bind_once(name, sort, 0),
                // What was taken for a sort was likely meant as the parameter's name.
                None if sort == UNKNOWN_SORT => self.bind(&param.sort, sort),
                None => self.new_variable("_", sort, param.sort.span),
            });
        }
        params
    }

    fn settle_sorts(&mut self) {
        let comparisons = std::mem::take(&mut self.frame.comparisons);
        let guessed = self.infer_from_comparisons(&comparisons);
        // Variables that are only compared with each other are one slip.
        let mut reported = false;
        for (variable, name) in std::mem::take(&mut self.frame.unsorted) {
            let sort = &mut self.model.variables[variable].sort;
            if *sort == NO_SORT_YET {
                *sort = UNKNOWN_SORT;
                if !self.frame.unsorted_excused && !std::mem::replace(&mut reported, true) {
                    self.error(|checker| {
                        let reason = if checker.meets_number(variable, &comparisons) {
                            "`number` is no sort for a variable"
                        } else {
                            "it stands in no argument position"
                        };
                        sort_needed(name.span, &name.text, reason)
                    });
                }
            }
            self.note_sort(name, self.model.variables[variable].sort);
        }
        for comparison in &comparisons {
            self.check_comparison(comparison, &guessed);
        }
        for (variable, name, new) in std::mem::take(&mut self.frame.fresh) {
            self.check_fresh(variable, name, new);
        }
    }

    fn meets_number(&self, variable: VarId, comparisons: &[Comparison]) -> bool {
        comparisons.iter().any(|comparison| {
            let operands = || comparison.left.iter().chain(&comparison.right);
            operands().any(|operand| operand.term == Term::Var(variable))
                && operands().any(|operand| operand.sort.is_some_and(|sort| self.is_number(sort)))
        })
    }

    /// A variable in no argument position takes the sort of a single term that it is compared with.
    fn infer_from_comparisons(&mut self, comparisons: &[Comparison]) -> FxHashSet<VarId> {
        let mut waiting_for: FxHashMap<VarId, Vec<VarId>> = FxHashMap::default();
        let mut work = Vec::new();
        for comparison in comparisons {
            let ([left], [right]) = (&comparison.left[..], &comparison.right[..]) else { continue };
            for (this, other) in [(left, right), (right, left)] {
                let (Term::Var(variable), Some(NO_SORT_YET)) = (this.term, self.sort_of(this)) else {
                    continue;
                };
                match (other.term, self.sort_of(other)) {
                    (Term::Var(source), Some(NO_SORT_YET)) => {
                        waiting_for.entry(source).or_default().push(variable)
                    }
                    (_, Some(sort)) if !self.is_number(sort) => work.push((variable, sort)),
                    _ => {}
                }
            }
        }
        work.reverse();
        let mut guessed = FxHashSet::default();
        while let Some((variable, sort)) = work.pop() {
            if guessed.insert(variable) {
                self.model.variables[variable].sort = sort;
                work.extend(waiting_for.remove(&variable).into_iter().flatten().map(|next| (next, sort)));
            }
        }
        guessed
    }

    /// `None` for a numeral, which belongs to no one sort.
    pub fn sort_of(&self, operand: &Operand) -> Option<SortId> {
        match operand.term {
            Term::Var(variable) if operand.sort.is_none() => Some(self.model.variables[variable].sort),
            _ => operand.sort,
        }
    }
}

pub(super) fn sort_needed(span: Span, variable: &str, reason: &str) -> Problem {
    Problem::error(span, format!("the sort of `{variable}` cannot be worked out: {reason}"))
        .hint(format!("write `{variable}: Sort` where it is bound"))
}
