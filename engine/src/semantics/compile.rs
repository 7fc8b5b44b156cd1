//! From the model's formulas to queries.

use super::{Args, Kind, Query, Table, Value, World};
use crate::model::ir::{self, Builtin, Formula, FormulaKind, PredId, PredicateKind, Relation, VarId};
use crate::source::Span;

/// Spelling an equivalence out doubles its sides, so only this many may nest.
const DEEPEST_SPELLED_IFF: u32 = 3;

/// Which facility fluents a projection forgets. The default forgets none.
#[derive(Clone, Default)]
pub struct Lens {
    /// By predicate: for a forgotten one, what is known of the facts that can ever be true.
    pub forgotten: Vec<Option<Reading>>,
}

/// A bound on a forgotten fluent: each of its facts has one of these rows in these columns.
#[derive(Clone)]
pub struct Reading {
    pub columns: Vec<usize>,
    pub rows: Vec<Args>,
}

impl Lens {
    pub fn reading(&self, predicate: PredId) -> Option<&Reading> {
        self.forgotten.get(predicate as usize)?.as_ref()
    }

    pub fn is_exact(&self) -> bool {
        self.forgotten.is_empty()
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
    lens: &'a Lens,
    scope: &'a dyn Fn(VarId) -> Value,
    /// Whether to suppose that the rest of the step is whatever the formula would like.
    hopeful: bool,
    /// Whether to leave observed fluents as they stand, for showing a formula.
    as_written: bool,
    iff_depth: u32,
}

impl<'a> Compiler<'a> {
    pub fn new(world: &'a World, lens: &'a Lens) -> Self {
        Self { world, lens, scope: &Value::variable, hopeful: false, as_written: false, iff_depth: 0 }
    }

    pub fn hopeful(self) -> Self {
        Self { hopeful: true, ..self }
    }

    pub fn as_written(self) -> Self {
        Self { as_written: true, ..self }
    }

    /// Puts values in place of variables.
    pub fn within(self, scope: &'a dyn Fn(VarId) -> Value) -> Self {
        Self { scope, ..self }
    }

    /// A query that is true wherever the formula's value is `holds`.
    pub fn query(&self, formula: &Formula, holds: bool) -> Query {
        self.compile(formula, holds, true)
    }

    /// `query` for a formula over parameters, given their arguments.
    pub fn instance(&self, formula: &Formula, holds: bool, params: &[VarId], args: &[Value]) -> Query {
        self.substituted(formula, params, args, holds, true)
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
        let fact =
            Query::new(Kind::Fact { table: Table::Recipe, predicate, args, upper: !promised }, promise.span);
        let fact = if promised { fact } else { fact.negated() };
        Query::all([fact, self.compile(&promise.body, !promised, false)])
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
        upper: bool,
    ) -> Query {
        let scope = |variable| {
            params
                .iter()
                .position(|&param| param == variable)
                .map_or(Value::variable(variable), |at| args[at])
        };
        Compiler { scope: &scope, ..*self }.compile(formula, holds, upper)
    }

    fn compile(&self, formula: &Formula, holds: bool, upper: bool) -> Query {
        let span = formula.span;
        self.world.meter.tick(4);
        // Whether the formula itself, before any negation, is to be read generously.
        let generous = holds == upper;
        let values = |terms: &[ir::Term]| terms.iter().map(|term| self.value(term)).collect::<Args>();
        let kind = match &formula.kind {
            FormulaKind::Not(body) => return self.compile(body, !holds, upper),
            FormulaKind::And(parts) | FormulaKind::Or(parts) => {
                let and = matches!(formula.kind, FormulaKind::And(_)) == holds;
                return Query::junction(and, parts.iter().map(|part| self.compile(part, holds, upper)), span);
            }
            FormulaKind::Implies(left, right) => {
                let parts = [self.compile(left, !holds, upper), self.compile(right, holds, upper)];
                return Query::junction(!holds, parts, span);
            }
            FormulaKind::Iff(left, right) if self.iff_depth < DEEPEST_SPELLED_IFF => {
                let inner = Self { iff_depth: self.iff_depth + 1, ..*self };
                let case = |side| {
                    let parts =
                        [inner.compile(left, side, upper), inner.compile(right, side == holds, upper)];
                    Query::junction(true, parts, span)
                };
                return Query::junction(false, [case(true), case(false)], span);
            }
            FormulaKind::Iff(..) if self.is_inexact(formula) => Kind::Bool(generous),
            FormulaKind::Iff(left, right) => Kind::Iff {
                sides: Box::new([self.query(left, true), self.query(right, true)]),
                upper: generous,
            },
            FormulaKind::Exists(variables, body) | FormulaKind::Forall(variables, body) => {
                let exists = matches!(formula.kind, FormulaKind::Exists(..));
                let witness =
                    self.exists(variables, self.compile(body, exists, (exists == holds) == upper), span);
                return if exists == holds { witness } else { witness.negated() };
            }
            FormulaKind::Atom(predicate, args) => {
                let declared = self.world.predicate(*predicate);
                if let (PredicateKind::Observed, Some(rule), false) =
                    (declared.kind, &declared.mapped, self.as_written)
                {
                    return self.substituted(&rule.body, &rule.params, &values(args), holds, upper);
                }
                self.atom(*predicate, values(args), generous)
            }
            FormulaKind::Does(..) if self.hopeful => Kind::Bool(generous),
            FormulaKind::Does(op, args) => Kind::Does { op: *op, args: values(args), upper: generous },
            // A projection may find the facility final where it is not.
            FormulaKind::Builtin(Builtin::FacilityFinal) if !generous && !self.lens.is_exact() => {
                Kind::Bool(false)
            }
            FormulaKind::Builtin(builtin) => Kind::Flag(*builtin),
            FormulaKind::Compare(left, relation, right) => {
                let query = self.comparison(left, *relation, right, span);
                return if holds { query } else { query.negated() };
            }
            FormulaKind::Bool(value) => Kind::Bool(*value),
            // Modal formulas are split into sentences before they get here.
            _ => Kind::Bool(false),
        };
        let query = Query::new(kind, span);
        if holds { query } else { query.negated() }
    }

    fn atom(&self, predicate: PredId, args: Args, upper: bool) -> Kind {
        let table = match (self.world.predicate(predicate).kind, self.lens.reading(predicate)) {
            (_, Some(_)) if !upper => return Kind::Bool(false),
            (_, Some(reading)) => {
                let args = reading.columns.iter().map(|&column| args[column]).collect();
                return Kind::Fact { table: Table::Static, predicate, args, upper };
            }
            (PredicateKind::Static | PredicateKind::Observed, _) => Table::Static,
            (PredicateKind::Facility, _) => Table::Facility,
            (PredicateKind::Recipe, _) => Table::Recipe,
        };
        Kind::Fact { table, predicate, args, upper }
    }

    fn comparison(
        &self,
        left: &[(bool, ir::Term)],
        relation: Relation,
        right: &[(bool, ir::Term)],
        span: Span,
    ) -> Query {
        let numeric = |term: &ir::Term| match *term {
            ir::Term::Const(id) => self.world.model.constants[id as usize].number.is_some(),
            ir::Term::Var(id) => self.world.sort(self.world.sort_of(id)).numeric,
        };
        if let ([(_, one)], [(_, other)]) = (left, right)
            && !numeric(one)
        {
            let same = Query::new(Kind::Same(self.value(one), self.value(other)), span);
            return if relation == Relation::Equal { same } else { same.negated() };
        }
        let left = left.iter().map(|(minus, term)| (*minus, self.value(term)));
        let right = right.iter().map(|(minus, term)| (!minus, self.value(term)));
        let terms = left.chain(right).collect();
        match relation {
            Relation::NotEqual => Query::new(Kind::Compare(terms, Relation::Equal), span).negated(),
            _ => Query::new(Kind::Compare(terms, relation), span),
        }
    }

    fn is_inexact(&self, formula: &Formula) -> bool {
        let mut inexact = false;
        formula.visit(&mut |part| {
            inexact |= match &part.kind {
                FormulaKind::Does(..) => self.hopeful,
                FormulaKind::Builtin(_) => !self.lens.is_exact(),
                FormulaKind::Atom(predicate, _) => match self.world.predicate(*predicate) {
                    ir::Predicate { kind: PredicateKind::Observed, mapped: Some(rule), .. } => {
                        self.is_inexact(&rule.body)
                    }
                    _ => self.lens.reading(*predicate).is_some(),
                },
                _ => false,
            }
        });
        inexact
    }
}
