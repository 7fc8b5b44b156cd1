//! From the model's formulas to queries: negations are pushed inwards, observed fluents are replaced by
//! their rules, and what a projection forgets is replaced by a bound that errs towards true.

use super::{Args, Counted, Kind, Polarity, Query, Table, Value, World};
use crate::ids::IdVec;
use crate::model::ir::{
    self, Builtin, Formula, FormulaKind, Operand, PredId, PredicateKind, Relation, VarId,
};
use crate::source::Span;

/// Spelling an equivalence out doubles its sides, so only this many may nest.
const DEEPEST_SPELLED_IFF: u32 = 3;

/// Which facility fluents a projection forgets. The default forgets none.
#[derive(Clone, Default)]
pub struct Projection {
    /// By predicate: for a forgotten one, what is known of the facts that can ever be true.
    pub forgotten: IdVec<PredId, Option<Bound>>,
}

/// A bound on a forgotten fluent: each of its facts has one of these rows in these columns.
#[derive(Clone)]
pub struct Bound {
    pub columns: Vec<usize>,
    pub rows: Vec<Args>,
}

impl Projection {
    pub fn bound(&self, predicate: PredId) -> Option<&Bound> {
        self.forgotten.get(predicate)?.as_ref()
    }

    pub fn is_exact(&self) -> bool {
        self.forgotten.is_empty()
    }
}

fn table_of(kind: PredicateKind) -> Table {
    match kind {
        PredicateKind::Static | PredicateKind::Observed => Table::Static,
        PredicateKind::Facility => Table::Facility,
        PredicateKind::Recipe => Table::Recipe,
    }
}

pub fn term_value(term: &ir::Term) -> Value {
    match *term {
        ir::Term::Const(id) => Value::constant(id),
        ir::Term::Var(id) => Value::variable(id),
    }
}

#[derive(Clone, Copy)]
pub struct Compiler<'a> {
    world: &'a World,
    projection: &'a Projection,
    scope: &'a dyn Fn(VarId) -> Value,
    purpose: Purpose,
    iff_depth: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Evaluation,
    /// The rest of the step is supposed to be whatever the formula would like.
    WhateverTheStep,
    /// Observed fluents are left as they stand.
    Showing,
}

impl<'a> Compiler<'a> {
    pub fn new(world: &'a World, projection: &'a Projection) -> Self {
        Self { world, projection, scope: &Value::variable, purpose: Purpose::Evaluation, iff_depth: 0 }
    }

    /// Gives a necessary condition for the formula, which reads no `does`.
    pub fn whatever_the_step(self) -> Self {
        Self { purpose: Purpose::WhateverTheStep, ..self }
    }

    pub fn model(&self) -> &'a ir::Model {
        &self.world.model
    }

    pub fn as_written(self) -> Self {
        Self { purpose: Purpose::Showing, ..self }
    }

    /// Puts values in place of variables.
    pub fn within(self, scope: &'a dyn Fn(VarId) -> Value) -> Self {
        Self { scope, ..self }
    }

    /// A query that is true wherever the formula's value is `holds`.
    pub fn query(&self, formula: &Formula, holds: bool) -> Query {
        self.compile(formula, holds, Polarity::Positive)
    }

    /// `query` for a formula over parameters, given their arguments.
    pub fn instance(&self, formula: &Formula, holds: bool, params: &[VarId], args: &[Value]) -> Query {
        self.substituted(formula, params, args, holds, Polarity::Positive)
    }

    /// True where some values of the variables make the body true.
    pub fn exists(&self, variables: &[VarId], body: Query, span: Span) -> Query {
        if self.has_empty_sort(variables) {
            Query::bool(false, span)
        } else {
            Query::exists(variables, body, span)
        }
    }

    pub fn has_empty_sort(&self, variables: &[VarId]) -> bool {
        let mut sorts = variables.iter().map(|&variable| self.world.sort(self.world.sort_of(variable)));
        sorts.any(|sort| !sort.open && sort.members.is_empty())
    }

    /// True where a promise is broken for the arguments in its definition's parameters, one way or the other.
    pub fn broken_promise(&self, predicate: PredId, promise: &ir::Definition, promised: bool) -> Query {
        let args = promise.params.iter().map(|&param| Value::variable(param)).collect();
        let fact = Query::new(
            Kind::Fact { table: Table::Recipe, predicate, args, polarity: Polarity::Negative.of(promised) },
            promise.span,
        );
        let fact = if promised { fact } else { fact.negated() };
        Query::all([fact, self.compile(&promise.body, !promised, Polarity::Negative)])
    }

    pub fn value(&self, term: &ir::Term) -> Value {
        match *term {
            ir::Term::Const(id) => Value::constant(id),
            ir::Term::Var(id) => (self.scope)(id),
        }
    }

    fn substituted(
        &self,
        formula: &Formula,
        params: &[VarId],
        args: &[Value],
        holds: bool,
        polarity: Polarity,
    ) -> Query {
        let scope = |variable| {
            params
                .iter()
                .position(|&param| param == variable)
                .map_or(Value::variable(variable), |at| args[at])
        };
        Compiler { scope: &scope, ..*self }.compile(formula, holds, polarity)
    }

    fn compile(&self, formula: &Formula, holds: bool, polarity: Polarity) -> Query {
        let span = formula.span;
        self.world.meter.tick(4);
        // That of the formula itself, before any negation.
        let own = polarity.of(holds);
        let values = |terms: &[ir::Term]| terms.iter().map(|term| self.value(term)).collect::<Args>();
        let kind = match &formula.kind {
            FormulaKind::Not(body) => return self.compile(body, !holds, polarity),
            FormulaKind::And(parts) | FormulaKind::Or(parts) => {
                let and = matches!(formula.kind, FormulaKind::And(_)) == holds;
                return Query::junction(
                    and,
                    parts.iter().map(|part| self.compile(part, holds, polarity)),
                    span,
                );
            }
            FormulaKind::Implies(left, right) => {
                let parts = [self.compile(left, !holds, polarity), self.compile(right, holds, polarity)];
                return Query::junction(!holds, parts, span);
            }
            FormulaKind::Iff(left, right) if self.iff_depth < DEEPEST_SPELLED_IFF => {
                let inner = Self { iff_depth: self.iff_depth + 1, ..*self };
                let case = |side| {
                    let parts =
                        [inner.compile(left, side, polarity), inner.compile(right, side == holds, polarity)];
                    Query::junction(true, parts, span)
                };
                return Query::junction(false, [case(true), case(false)], span);
            }
            FormulaKind::Iff(..) if self.is_inexact(formula) => Kind::Bool(own.is_positive()),
            FormulaKind::Iff(left, right) => Kind::Iff {
                sides: Box::new([self.query(left, true), self.query(right, true)]),
                polarity: own,
            },
            FormulaKind::Exists(variables, body) | FormulaKind::Forall(variables, body) => {
                let exists = matches!(formula.kind, FormulaKind::Exists(..));
                let witness =
                    self.exists(variables, self.compile(body, exists, polarity.of(exists == holds)), span);
                return if exists == holds { witness } else { witness.negated() };
            }
            FormulaKind::Atom(predicate, args) => {
                let declared = self.world.predicate(*predicate);
                if let (PredicateKind::Observed, Some(rule), false) =
                    (declared.kind, &declared.mapped, self.purpose == Purpose::Showing)
                {
                    return self.substituted(&rule.body, &rule.params, &values(args), holds, polarity);
                }
                self.atom(*predicate, values(args), own)
            }
            FormulaKind::Does(..) if self.purpose == Purpose::WhateverTheStep => {
                Kind::Bool(own.is_positive())
            }
            FormulaKind::Does(op, args) => Kind::Does { op: *op, args: values(args), polarity: own },
            // A projection may find the facility final where it is not.
            FormulaKind::Builtin(Builtin::FacilityFinal)
                if !own.is_positive() && !self.projection.is_exact() =>
            {
                Kind::Bool(false)
            }
            FormulaKind::Builtin(builtin) => Kind::Flag(*builtin),
            FormulaKind::Compare(left, relation, right) => {
                let query = self.comparison(left, *relation, right, span, own);
                return if holds { query } else { query.negated() };
            }
            FormulaKind::Bool(value) => Kind::Bool(*value),
            // Modal formulas are split into sentences before they get here.
            _ => Kind::Bool(false),
        };
        let query = Query::new(kind, span);
        if holds { query } else { query.negated() }
    }

    fn atom(&self, predicate: PredId, args: Args, polarity: Polarity) -> Kind {
        let table = match (self.world.predicate(predicate).kind, self.projection.bound(predicate)) {
            (_, Some(_)) if !polarity.is_positive() => return Kind::Bool(false),
            (_, Some(bound)) => {
                let args = bound.columns.iter().map(|&column| args[column]).collect();
                return Kind::Fact { table: Table::Static, predicate, args, polarity };
            }
            (kind, None) => table_of(kind),
        };
        Kind::Fact { table, predicate, args, polarity }
    }

    fn comparison(
        &self,
        left: &[(bool, Operand)],
        relation: Relation,
        right: &[(bool, Operand)],
        span: Span,
        polarity: Polarity,
    ) -> Query {
        let numeric = |term: &ir::Term| match *term {
            ir::Term::Const(id) => self.world.model.constants[id].number.is_some(),
            ir::Term::Var(id) => self.world.sort(self.world.sort_of(id)).numeric,
        };
        if let ([(_, Operand::Term(one))], [(_, Operand::Term(other))]) = (left, right)
            && !numeric(one)
        {
            let same = Query::new(Kind::Same(self.value(one), self.value(other)), span);
            return if relation == Relation::Equal { same } else { same.negated() };
        }
        let (mut terms, mut counts) = (Vec::new(), Vec::new());
        let subtracted = right.iter().map(|(minus, operand)| (!minus, operand));
        for (minus, operand) in left.iter().map(|(minus, operand)| (*minus, operand)).chain(subtracted) {
            match operand {
                Operand::Term(term) => terms.push((minus, self.value(term))),
                Operand::Count(predicate, _) if self.projection.bound(*predicate).is_some() => {
                    return Query::bool(polarity.is_positive(), span);
                }
                Operand::Count(predicate, args) => {
                    let args = args
                        .iter()
                        .map(|arg| arg.as_ref().map_or(Value::WILDCARD, |arg| self.value(arg)))
                        .collect();
                    counts.push((
                        minus,
                        Counted {
                            table: table_of(self.world.predicate(*predicate).kind),
                            predicate: *predicate,
                            args,
                        },
                    ));
                }
            }
        }
        match relation {
            _ if !counts.is_empty() => Query::new(Kind::Count { counts, terms, relation, polarity }, span),
            Relation::NotEqual => Query::new(Kind::Compare(terms, Relation::Equal), span).negated(),
            _ => Query::new(Kind::Compare(terms, relation), span),
        }
    }

    fn is_inexact(&self, formula: &Formula) -> bool {
        let mut inexact = false;
        formula.visit(&mut |part| {
            inexact |= match &part.kind {
                FormulaKind::Does(..) => self.purpose == Purpose::WhateverTheStep,
                FormulaKind::Builtin(_) => !self.projection.is_exact(),
                FormulaKind::Compare(..) => {
                    part.predicates().any(|predicate| self.projection.bound(predicate).is_some())
                }
                FormulaKind::Atom(predicate, _) => match self.world.predicate(*predicate) {
                    ir::Predicate { kind: PredicateKind::Observed, mapped: Some(rule), .. } => {
                        self.is_inexact(&rule.body)
                    }
                    _ => self.projection.bound(*predicate).is_some(),
                },
                _ => false,
            }
        });
        inexact
    }
}
