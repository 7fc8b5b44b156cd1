//! Formulas in the form in which they are evaluated.

use super::{Args, Value};
use crate::model::ir::{Builtin, OpId, PredId, Relation, VarId};
use crate::source::Span;
use smallvec::SmallVec;

/// An action of which some arguments may be `Value::WILDCARD`.
pub type Pattern = (OpId, Args);

/// Where a predicate's facts are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Table {
    Static,
    Facility,
    Recipe,
}

/// The facts that a `count` counts. Some arguments may be `Value::WILDCARD`.
#[derive(Clone, Debug)]
pub struct Counted {
    pub table: Table,
    pub predicate: PredId,
    pub args: Args,
}

#[derive(Clone, Debug)]
pub struct Query {
    pub kind: Kind,
    pub free: SmallVec<[VarId; 4]>,
    pub span: Span,
}

/// Whether a part helps the whole formula by being true, or by being false. Where the facts or the step
/// are known only between two bounds, a positive part is read in the upper and a negative one in the
/// lower, so that the whole can only err towards true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Polarity {
    Positive,
    Negative,
}

impl Polarity {
    /// The polarity of a part that must have this value.
    pub fn of(self, value: bool) -> Self {
        if value == self.is_positive() { Self::Positive } else { Self::Negative }
    }

    pub fn is_positive(self) -> bool {
        self == Self::Positive
    }
}

#[derive(Clone, Debug)]
pub enum Kind {
    Bool(bool),
    Fact {
        table: Table,
        predicate: PredId,
        args: Args,
        polarity: Polarity,
    },
    Does {
        op: OpId,
        args: Args,
        polarity: Polarity,
    },
    /// That an action is done at some time. Only the relaxation reads this.
    Performs {
        op: OpId,
        args: Args,
    },
    Flag(Builtin),
    Same(Value, Value),
    /// A sum, with the subtracted terms marked, against zero.
    Compare(Vec<(bool, Value)>, Relation),
    /// The same, with numbers of facts in the sum as well.
    Count {
        counts: Vec<(bool, Counted)>,
        terms: Vec<(bool, Value)>,
        relation: Relation,
        polarity: Polarity,
    },
    /// That an object is unnamed and not live, as `pick new` asks.
    New(Value),
    /// Never around `And`, `Or` or `Not`.
    Not(Box<Query>),
    And(Vec<Query>),
    Or(Vec<Query>),
    Exists(Vec<VarId>, Box<Query>),
    /// Only where equivalences nest too deeply to spell out.
    Iff {
        sides: Box<[Query; 2]>,
        polarity: Polarity,
    },
}

impl Query {
    pub fn new(kind: Kind, span: Span) -> Self {
        let variables =
            |values: &mut dyn Iterator<Item = &Value>| values.filter_map(|v| v.as_variable()).collect();
        let mut free: SmallVec<[VarId; 4]> = match &kind {
            Kind::Bool(_) | Kind::Flag(_) => SmallVec::new(),
            Kind::Fact { args, .. } | Kind::Does { args, .. } | Kind::Performs { args, .. } => {
                variables(&mut args.iter())
            }
            Kind::Same(left, right) => variables(&mut [left, right].into_iter()),
            Kind::Compare(terms, _) => variables(&mut terms.iter().map(|(_, term)| term)),
            Kind::Count { counts, terms, .. } => variables(
                &mut terms
                    .iter()
                    .map(|(_, term)| term)
                    .chain(counts.iter().flat_map(|(_, counted)| &counted.args)),
            ),
            Kind::New(object) => variables(&mut [object].into_iter()),
            Kind::Exists(bound, body) => body.free.iter().copied().filter(|id| !bound.contains(id)).collect(),
            _ => kind.parts().iter().flat_map(|part| part.free.iter().copied()).collect(),
        };
        free.sort_unstable();
        free.dedup();
        Self { kind, free, span }
    }

    pub fn bool(value: bool, span: Span) -> Self {
        Self::new(Kind::Bool(value), span)
    }

    pub fn is(&self, value: bool) -> bool {
        matches!(self.kind, Kind::Bool(own) if own == value)
    }

    /// The value of an equation between two constants.
    fn settled(&self) -> Option<bool> {
        match &self.kind {
            Kind::Same(left, right) if left.is_constant() && right.is_constant() => Some(left == right),
            Kind::Not(body) => body.settled().map(|value| !value),
            _ => None,
        }
    }

    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::junction(true, parts, Span::default())
    }

    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::junction(false, parts, Span::default())
    }

    /// A conjunction or a disjunction, flattened.
    pub fn junction(and: bool, parts: impl IntoIterator<Item = Self>, span: Span) -> Self {
        let mut flat = Vec::new();
        let mut neutral = Self::bool(and, span);
        for part in parts {
            match part.kind {
                Kind::Bool(value) if value == and => neutral = part,
                Kind::Bool(_) => return part,
                _ if part.settled() == Some(and) => neutral = part,
                Kind::And(inner) if and => flat.extend(inner),
                Kind::Or(inner) if !and => flat.extend(inner),
                _ => flat.push(part),
            }
        }
        if flat.len() <= 1 {
            return flat.pop().unwrap_or(neutral);
        }
        Self::new(if and { Kind::And(flat) } else { Kind::Or(flat) }, span)
    }

    /// The variables' sorts must have members.
    pub fn exists(variables: &[VarId], body: Self, span: Span) -> Self {
        let used: Vec<_> = variables.iter().copied().filter(|id| body.free.contains(id)).collect();
        if used.is_empty() { body } else { Self::new(Kind::Exists(used, Box::new(body)), span) }
    }

    pub fn negated(self) -> Self {
        let span = self.span;
        match self.kind {
            Kind::Bool(value) => Self::bool(!value, span),
            Kind::Not(inner) => *inner,
            Kind::And(parts) => Self::junction(false, parts.into_iter().map(Self::negated), span),
            Kind::Or(parts) => Self::junction(true, parts.into_iter().map(Self::negated), span),
            _ => Self::new(Kind::Not(Box::new(self)), span),
        }
    }

    /// The parts of a conjunction, or else the query itself.
    pub fn conjuncts(&self) -> &[Self] {
        if let Kind::And(parts) = &self.kind { parts } else { std::slice::from_ref(self) }
    }

    pub fn visit(&self, visit: &mut dyn FnMut(&Self)) {
        visit(self);
        self.kind.parts().iter().for_each(|part| part.visit(visit));
    }

    /// The operators whose `does` may help this formula, or with `either` also harm it.
    pub fn partners(&self, either: bool, found: &mut Vec<OpId>) {
        match &self.kind {
            Kind::Does { op, polarity, .. } if polarity.is_positive() || either => found.push(*op),
            kind => {
                let either = either || matches!(kind, Kind::Iff { .. });
                kind.parts().iter().for_each(|part| part.partners(either, found));
            }
        }
    }

    pub fn reads_step(&self) -> bool {
        let mut found = Vec::new();
        self.partners(true, &mut found);
        !found.is_empty()
    }
}

impl Kind {
    pub fn parts(&self) -> &[Query] {
        match self {
            Self::Not(body) | Self::Exists(_, body) => std::slice::from_ref(body),
            Self::And(parts) | Self::Or(parts) => parts,
            Self::Iff { sides, .. } => &sides[..],
            _ => &[],
        }
    }
}

pub fn relates(sum: i128, relation: Relation) -> bool {
    match relation {
        Relation::Equal => sum == 0,
        Relation::NotEqual => sum != 0,
        Relation::Less => sum < 0,
        Relation::LessOrEqual => sum <= 0,
        Relation::Greater => sum > 0,
        Relation::GreaterOrEqual => sum >= 0,
    }
}
