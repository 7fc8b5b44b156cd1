//! What the parts of a checked model read.

use super::ir::{Formula, FormulaKind, Operand, Operator, PredId, Term};

impl Formula {
    /// The predicates that this atom or comparison reads. Other formulas read none but through their parts.
    pub fn predicates(&self) -> impl Iterator<Item = PredId> {
        let counted = self.operands().filter_map(|operand| match operand {
            Operand::Count(predicate, _) => Some(*predicate),
            Operand::Term(_) => None,
        });
        counted.chain(if let FormulaKind::Atom(predicate, _) = self.kind { Some(predicate) } else { None })
    }

    /// The terms of this atom or comparison.
    pub fn terms(&self) -> Vec<Term> {
        let own = |operand: &Operand| match operand {
            Operand::Term(term) => vec![*term],
            Operand::Count(_, args) => args.iter().flatten().copied().collect(),
        };
        match &self.kind {
            FormulaKind::Atom(_, args) | FormulaKind::Does(_, args) => args.clone(),
            _ => self.operands().flat_map(own).collect(),
        }
    }

    fn operands(&self) -> impl Iterator<Item = &Operand> {
        let sides =
            if let FormulaKind::Compare(left, _, right) = &self.kind { Some([left, right]) } else { None };
        sides.into_iter().flatten().flatten().map(|(_, operand)| operand)
    }
}

impl Operator {
    /// All that must hold for it to be possible.
    pub fn conditions(&self) -> impl Iterator<Item = &Formula> {
        self.preconditions.iter().chain(&self.implied)
    }
}
