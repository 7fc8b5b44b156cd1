//! Checks and lowers `cost` and `duration`.

use super::checker::Checker;
use super::ir::{self, Expression, ExpressionKind, Formula, NUMBER_SCALE, PredId, PredicateKind, Term};
use super::place::Place;
use super::symbols::UNKNOWN_SORT;
use super::value::Values;
use crate::diagnostic::Problem;
use crate::limits;
use crate::source::Span;
use crate::syntax::ast::{self, Amount, Measure, Numeral};

/// An amount that is left out.
pub(super) fn one(span: Span) -> Expression {
    Expression { span, kind: ExpressionKind::Number(NUMBER_SCALE) }
}

impl<'a> Checker<'a> {
    /// Reports a clause that may not stand here, and tells whether it may.
    pub fn takes_amount(&mut self, clause: Span, measure: Measure, is_second: bool) -> bool {
        let problem = if self.frame.place == Place::Task {
            Problem::error(clause, format!("a task has no `{measure}`"))
                .hint(format!("{measure}s are the facility's: put them on the actions that do the task"))
        } else if is_second {
            Problem::error(clause, format!("an action has at most one `{measure}`")).fix(
                format!("Remove this `{measure}`"),
                clause,
                "",
            )
        } else {
            return true;
        };
        self.error(|_| problem);
        false
    }

    /// Adds to `implied` that its functions have values.
    pub fn amount(&mut self, measure: Measure, amount: &'a Amount, implied: &mut Vec<Formula>) -> Expression {
        let mut products = Vec::new();
        for (subtracted, terms) in &amount.products {
            let factor = |term| self.scoped(|checker| checker.factor(measure, term, implied));
            let product = match <[_; 1]>::try_from(terms.iter().map(factor).collect::<Vec<_>>()) {
                Ok([only]) => only,
                Err(factors) => Expression { span: amount.span, kind: ExpressionKind::Product(factors) },
            };
            products.push((*subtracted, product));
        }
        match <[_; 1]>::try_from(products) {
            Ok([(_, only)]) => {
                if let ExpressionKind::Number(value) = only.kind {
                    self.check_lone_numeral(measure, Numeral { value, span: only.span });
                }
                only
            }
            Err(products) => Expression { span: amount.span, kind: ExpressionKind::Sum(products) },
        }
    }

    fn check_lone_numeral(&mut self, measure: Measure, Numeral { value, span }: Numeral) {
        if value < 0 {
            self.error(|_| Problem::error(span, format!("a {measure} cannot be negative")));
        } else if value >= limits::COST {
            let message = format!("this {measure} is not below the limit of {}", limits::COST / NUMBER_SCALE);
            self.error(|_| Problem::error(span, message).hint("count in a larger unit"));
        }
    }

    fn factor(&mut self, measure: Measure, term: &'a ast::Term, implied: &mut Vec<Formula>) -> Expression {
        let span = term.span();
        if let ast::Term::Numeral(numeral) = term {
            return Expression { span, kind: ExpressionKind::Number(numeral.value) };
        }
        let (faults, mut values) = (self.faults, Values::default());
        let (lowered, operand) = self.summand(term, &mut values);
        let counted =
            if let ir::Operand::Count(predicate, _) = lowered { Some((predicate, span)) } else { None };
        let read = values.conditions.iter().flat_map(|atom| atom.predicates().map(|own| (own, atom.span)));
        let is_fluent =
            |&(predicate, _): &(PredId, _)| self.model.predicates[predicate].kind != PredicateKind::Static;
        if let Some((fluent, span)) = read.chain(counted).find(is_fluent) {
            self.error(|checker| {
                let name = &checker.model.predicates[fluent].name;
                Problem::error(span, format!("a `{measure}` cannot read `{name}`, which is a fluent"))
                    .hint("it may use parameters and static functions: add a parameter, and tie it to the fluent in `pre`")
            });
        } else if self.sort_of(&operand).is_some_and(|sort| sort != UNKNOWN_SORT && !self.is_numeric(sort)) {
            self.error(|checker| {
                Problem::error(span, format!("a `{measure}` is a number, but {}", checker.describe(operand)))
                    .hint("look the number up in a table, such as `static price(Tool): number`")
            });
        }
        if self.faults > faults {
            return one(span);
        }
        implied.extend(values.exist(span));
        match lowered {
            ir::Operand::Term(term) => self.expression(span, term),
            ir::Operand::Count(predicate, args) => {
                let args = args.into_iter().map(|arg| arg.map(|term| self.expression(span, term)));
                Expression { span, kind: ExpressionKind::Count(predicate, args.collect()) }
            }
        }
    }

    /// Puts the values back in the place of their variables.
    fn expression(&self, span: Span, term: Term) -> Expression {
        let kind = if let Term::Var(variable) = term
            && let Some((function, args)) = &self.model.variables[variable].value_of
        {
            ExpressionKind::Value(*function, args.iter().map(|&arg| self.expression(span, arg)).collect())
        } else {
            ExpressionKind::Term(term)
        };
        Expression { span, kind }
    }
}
