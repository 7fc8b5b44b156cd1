//! Values that terms have read, until the atom, comparison, call or effect around them binds them.

use super::ir::{Formula, FormulaKind, VarId};
use crate::source::Span;

/// The variables that stand for the values in some terms, each with the condition that gives it, inner ones first.
#[derive(Clone, Default)]
pub(super) struct Values {
    pub variables: Vec<VarId>,
    pub conditions: Vec<Formula>,
}

impl Values {
    pub fn is_empty(&self) -> bool {
        self.variables.is_empty()
    }

    pub fn push(&mut self, variable: VarId, condition: Formula) {
        self.variables.push(variable);
        self.conditions.push(condition);
    }

    /// Tells whether it was there.
    pub fn remove(&mut self, variable: VarId) -> bool {
        let Some(index) = self.variables.iter().position(|&own| own == variable) else { return false };
        self.variables.remove(index);
        self.conditions.remove(index);
        true
    }

    /// That there are such values, or `None` if none is asked for.
    pub fn exist(self, span: Span) -> Option<Formula> {
        let body = Box::new(conjunction(span, self.conditions)?);
        Some(Formula { span, kind: FormulaKind::Exists(self.variables, body) })
    }
}

/// `None` for no parts.
pub(super) fn conjunction(span: Span, mut parts: Vec<Formula>) -> Option<Formula> {
    if parts.len() > 1 { Some(Formula { span, kind: FormulaKind::And(parts) }) } else { parts.pop() }
}
