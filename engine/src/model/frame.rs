//! What the checker knows at one point of a declaration: the names in scope, and what is still to settle.

use super::ir::{Relation, SortId, Term, VarId};
use super::place::Place;
use super::symbols::Namespace;
use crate::source::Span;
use crate::syntax::ast::Name;

#[derive(Clone, Copy)]
pub(super) struct Binding<'a> {
    pub name: &'a Name,
    pub term: Term,
    /// A macro's parameter has its declared sort, even when a numeral is passed for it.
    pub declared: Option<SortId>,
}

pub(super) struct Fixpoint<'a> {
    pub name: &'a Name,
    pub number: u32,
    /// `Frame::negated` and `Frame::equivalences` at its binder.
    pub negated: bool,
    pub equivalences: u32,
}

/// What is visible in one declaration, or in one expansion of a macro.
#[derive(Default)]
pub(super) struct Frame<'a> {
    pub place: Place,
    /// Errors here only follow from one that has been reported.
    pub muted: bool,
    /// The text is not part of the model that is solved: its numerals join no sort.
    pub aside: bool,
    /// In an expansion, the call that the user wrote in the declaration being checked.
    pub outermost_call: Option<&'a Name>,
    pub bindings: Vec<Binding<'a>>,
    /// Those of the callers too, and each `_`.
    pub variables_in_scope: usize,
    pub self_variable: Option<VarId>,
    pub fixpoints: Vec<Fixpoint<'a>>,
    pub negated: bool,
    pub equivalences: u32,
    pub in_quantifier: bool,
    /// Under a `|||`, a caller's too.
    pub in_lockstep: bool,
    /// Variables written without a sort. They and the comparisons are settled when the frame ends.
    pub unsorted: Vec<(VarId, &'a Name)>,
    pub comparisons: Vec<Comparison>,
    /// The variables of each `pick new`, with the place of that `new`. Their sorts must turn out to be open.
    pub fresh: Vec<(VarId, &'a Name, Span)>,
    /// An atom with an error might have given them their sorts.
    pub unsorted_excused: bool,
}

impl<'a> Frame<'a> {
    pub fn binding(&self, name: &str) -> Option<Binding<'a>> {
        self.bindings.iter().rev().find(|binding| *binding.name.text == *name).copied()
    }

    /// The local names that a slip for a name in `namespace` may have meant.
    pub fn variable_names(&self, namespace: Namespace) -> Vec<&'a str> {
        match namespace {
            Namespace::Objects => self.bindings.iter().map(|binding| &*binding.name.text).collect(),
            Namespace::Relations => self.fixpoints.iter().map(|fixpoint| &*fixpoint.name.text).collect(),
            _ => Vec::new(),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Operand {
    pub term: Term,
    /// `None` for a numeral or a `count`, and for a variable, whose sort may be found later.
    pub sort: Option<SortId>,
    pub span: Span,
}

pub(super) struct Comparison {
    pub span: Span,
    pub left: Vec<Operand>,
    pub relation: Relation,
    pub right: Vec<Operand>,
}
