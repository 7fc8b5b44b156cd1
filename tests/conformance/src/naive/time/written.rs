//! Formulas with their arguments filled in, quantifiers written out, and statics and comparisons evaluated.

use crate::naive::ast::{Expression, Facts, Formula, Ground, Kind, Lookup, Object, SymbolId, Term, Value};
use crate::naive::steps::with_strangers_in_order;
use crate::naive::theory::{Bindings, World, ground, is_stranger, value};

/// A constant stands only alone.
#[derive(Clone)]
pub enum Written {
    Constant(bool),
    /// With the facts that it speaks of.
    Atom(Facts),
    Not(Box<Written>),
    And(Vec<Written>),
    Iff(Box<[Written; 2]>),
}

/// What becomes of a value inside a fluent's arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Values {
    FilledIn,
    WrittenOut,
}

impl Written {
    fn negated(self) -> Self {
        match self {
            Self::Constant(truth) => Self::Constant(!truth),
            other => Self::Not(Box::new(other)),
        }
    }

    pub fn is_false(&self) -> bool {
        matches!(self, Self::Constant(false))
    }

    fn all(mut parts: Vec<Self>) -> Self {
        if parts.iter().any(Self::is_false) {
            return Self::Constant(false);
        }
        parts.retain(|part| !matches!(part, Self::Constant(true)));
        if parts.is_empty() { Self::Constant(true) } else { Self::And(parts) }
    }

    fn iff(left: Self, right: Self) -> Self {
        match (left, right) {
            (Self::Constant(true), other) | (other, Self::Constant(true)) => other,
            (Self::Constant(false), other) | (other, Self::Constant(false)) => other.negated(),
            (left, right) => Self::Iff(Box::new([left, right])),
        }
    }

    pub fn facts(&self) -> Facts {
        match self {
            Self::Constant(_) => Facts::new(),
            Self::Atom(facts) => facts.clone(),
            Self::Not(inner) => inner.facts(),
            Self::And(parts) => parts.iter().flat_map(Self::facts).collect(),
            Self::Iff(sides) => sides.iter().flat_map(Self::facts).collect(),
        }
    }

    /// Multiplies it, or its negation, out into clauses. Of each, only which of two facts it speaks of is kept.
    pub fn clauses(&self, truth: bool, facts: [&Ground; 2]) -> Clauses {
        match self {
            Self::Constant(it) if *it == truth => Clauses::new(),
            Self::Constant(_) => [[false; 2]].into(),
            Self::Atom(own) => [facts.map(|fact| own.contains(fact))].into(),
            Self::Not(inner) => inner.clauses(!truth, facts),
            Self::And(parts) if truth => parts.iter().flat_map(|it| it.clauses(true, facts)).collect(),
            Self::And(parts) => {
                parts.iter().fold([[false; 2]].into(), |all, it| either(&all, &it.clauses(false, facts)))
            }
            Self::Iff(sides) => {
                let half =
                    |left| either(&sides[0].clauses(left, facts), &sides[1].clauses(left != truth, facts));
                &half(false) | &half(true)
            }
        }
    }
}

pub type Clauses = std::collections::BTreeSet<[bool; 2]>;

fn either(left: &Clauses, right: &Clauses) -> Clauses {
    left.iter().flat_map(|a| right.iter().map(move |b| [a[0] || b[0], a[1] || b[1]])).collect()
}

impl World<'_> {
    pub(super) fn written_out(&self, formula: &Formula, bindings: &mut Bindings, values: Values) -> Written {
        let mut write = |formula| self.written_out(formula, bindings, values);
        match formula {
            Formula::Constant(truth) => Written::Constant(*truth),
            Formula::Holds(atom) | Formula::Does(atom) => {
                let (symbol, fact) = (&self.model.symbols[atom.symbol], ground(atom, bindings));
                match (symbol.kind, &symbol.definition) {
                    (Kind::Static, _) => Written::Constant(self.holds(formula, bindings)),
                    (Kind::Observed, Some(rule)) => {
                        self.written_out(rule, &mut self.arguments(&fact), values)
                    }
                    _ => Written::Atom([with_strangers_in_order(&fact)].into()),
                }
            }
            Formula::Compare(left, _, right) => {
                let counted = &self.counted(left, bindings) | &self.counted(right, bindings);
                if counted.is_empty() {
                    Written::Constant(self.holds(formula, bindings))
                } else {
                    Written::Atom(counted)
                }
            }
            Formula::Not(inner) => write(inner).negated(),
            Formula::And(left, right) => Written::all(vec![write(left), write(right)]),
            Formula::Iff(left, right) => Written::iff(write(left), write(right)),
            Formula::Exists(variable, body) => {
                if let Formula::And(lookup, rest) = &**body
                    && let Formula::Holds(fact) = &**lookup
                    && values == Values::FilledIn
                    && self.model.filled_in.contains(variable)
                    && self.model.symbols[fact.symbol].kind != Kind::Static
                {
                    let (mut read, mut bindings) = (Facts::new(), bindings.clone());
                    if self.fill_in(
                        &Lookup { variable: *variable, fact: fact.clone() },
                        &mut bindings,
                        &mut read,
                    ) {
                        read.extend(self.written_out(rest, &mut bindings, values).facts());
                    }
                    return Written::Atom(read);
                }
                let mut denials = Vec::new();
                self.each(&[*variable], bindings, |bindings| {
                    // A stranger stands for many objects, and two are enough to share a clause.
                    let copies = 1 + usize::from(is_stranger(value(Term::Variable(*variable), bindings)));
                    denials.extend(vec![self.written_out(body, bindings, values).negated(); copies]);
                });
                Written::all(denials).negated()
            }
            // The turn and the programs' finality are no facts.
            _ => Written::Atom(Facts::new()),
        }
    }

    /// Reads a value's whole entry, and binds the value if there is one.
    pub(super) fn fill_in(&self, lookup: &Lookup, bindings: &mut Bindings, read: &mut Facts) -> bool {
        let mut entry: Vec<_> = lookup.fact.args.iter().copied().map(Some).collect();
        entry.pop();
        if !are_bound(&entry, bindings) {
            return false;
        }
        read.extend(self.matching(lookup.fact.symbol, &entry, bindings));
        let found = self.look_up(lookup, bindings);
        bindings.extend(found.map(|value| (lookup.variable, value)));
        found.is_some()
    }

    /// The facts of fluents that the counts in an expression speak of.
    pub(super) fn counted(&self, expression: &Expression, bindings: &Bindings) -> Facts {
        match expression {
            Expression::Count(symbol, pattern) if are_bound(pattern, bindings) => {
                self.matching(*symbol, pattern, bindings)
            }
            Expression::Term(_) | Expression::Count(..) => Facts::new(),
            Expression::Arithmetic(left, _, right) => {
                &self.counted(left, bindings) | &self.counted(right, bindings)
            }
        }
    }

    /// A fluent's facts, true or not, that start with a pattern in which `None` matches anything.
    pub(super) fn matching(&self, symbol: SymbolId, pattern: &[Option<Term>], bindings: &Bindings) -> Facts {
        if self.model.symbols[symbol].kind == Kind::Static {
            return Facts::new();
        }
        let given: Vec<_> = pattern.iter().map(|term| term.map(|it| value(it, bindings))).collect();
        let mut facts = vec![Ground { symbol, args: Default::default() }];
        for (place, &sort) in self.model.symbols[symbol].sorts.iter().enumerate() {
            for start in std::mem::take(&mut facts) {
                let mut values = Vec::from_iter(given.get(place).copied().flatten());
                if values.is_empty() {
                    let new = Object { sort, number: u32::MAX - place as u32 };
                    let others = self.pool.iter().copied().chain(self.model.sorts[sort].open.then_some(new));
                    values.extend(
                        others.map(Value::Unnamed).chain(given.iter().flatten().chain(&start.args).copied()),
                    );
                    values.retain(|it| matches!(it, Value::Unnamed(object) if object.sort == sort));
                    values.extend(&self.model.sorts[sort].members);
                }
                let longer =
                    |value| Ground { symbol, args: start.args.iter().copied().chain([value]).collect() };
                facts.extend(values.into_iter().map(longer));
            }
        }
        facts.iter().map(with_strangers_in_order).collect()
    }
}

/// A variable is not, if it stands for a value that is missing.
fn are_bound(terms: &[Option<Term>], bindings: &Bindings) -> bool {
    terms.iter().all(|term| match term {
        Some(Term::Variable(variable)) => bindings.iter().any(|(bound, _)| bound == variable),
        _ => true,
    })
}
