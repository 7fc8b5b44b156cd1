//! Terms, sums and amounts. A function's value becomes a variable, which the nearest atom, comparison, call or
//! effect then binds as "Values" says.

use super::{MacroKind, PREDICATES, Reader};
use crate::naive::ast::{
    Atom, Expression, Formula, Kind, Lookup, Operator, Partial, Program, SymbolId, Term,
};
use anyhow::{Result, ensure};
use std::rc::Rc;

const SIGNS: &[(&str, Operator)] = &[("+", Operator::Plus), ("-", Operator::Minus)];

impl Reader<'_> {
    /// Reads something, and gives the values that stand in it.
    pub(super) fn with_lookups<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(T, Vec<Lookup>)> {
        let outer = self.lookups.len();
        let found = read(self)?;
        Ok((found, self.lookups.split_off(outer)))
    }

    /// `φ(f(t))` is `exists v. f(t, v) and φ(v)`.
    pub(super) fn formula_on_values(&mut self, read: fn(&mut Self) -> Result<Formula>) -> Result<Formula> {
        let (formula, lookups) = self.with_lookups(read)?;
        let bind = |body, it: Lookup| Formula::exists(&[it.variable], Formula::Holds(it.fact).and(body));
        Ok(lookups.into_iter().rfold(formula, bind))
    }

    /// `call(f(t))` is `pick v { test f(t, v); call(v) }`.
    pub(super) fn program_on_values(
        &mut self,
        read: fn(&mut Self) -> Result<Rc<Program>>,
    ) -> Result<Rc<Program>> {
        let (program, lookups) = self.with_lookups(read)?;
        Ok(lookups.into_iter().rfold(program, |body, it| {
            let test = Rc::new(Program::Test(Formula::Holds(it.fact)));
            Program::pick(&[it.variable], Rc::new(Program::Sequence(test, body)))
        }))
    }

    pub(super) fn partial(&mut self, read: fn(&mut Self) -> Result<Expression>) -> Result<Partial> {
        let (expression, lookups) = self.with_lookups(read)?;
        Ok(Partial { lookups, expression })
    }

    /// Whether a function comes next, without its last argument.
    pub(super) fn at_function_value(&self) -> bool {
        let symbol = self.model.symbol(self.tokens.peek(), PREDICATES).map(|it| &self.model.symbols[it]);
        symbol.is_some_and(|it| it.is_function && self.tokens.arity() + 1 == it.sorts.len())
    }

    /// A function with all arguments but the last.
    pub(super) fn entry(&mut self) -> Result<Atom> {
        ensure!(self.at_function_value(), "`{}` starts no entry of a function", self.tokens.peek());
        let symbol = self.symbol(PREDICATES)?;
        let mut sorts = self.model.symbols[symbol].sorts.clone();
        sorts.pop();
        let (args, blanks) = self.arguments(&sorts)?;
        ensure!(blanks.is_empty(), "`_` stands in an entry");
        self.note_arguments(symbol, &args);
        Ok(Atom { symbol, args })
    }

    /// Notes the values that stand inside the arguments of a fluent or of `does`, at any depth.
    pub(super) fn note_arguments(&mut self, symbol: SymbolId, args: &[Term]) {
        if self.model.symbols[symbol].kind == Kind::Static {
            return;
        }
        let mut inside = args.to_vec();
        for lookup in self.lookups.iter().rev() {
            if inside.contains(&Term::Variable(lookup.variable)) {
                self.model.filled_in.insert(lookup.variable);
                inside.extend(&lookup.fact.args);
            }
        }
    }

    pub(super) fn term(&mut self) -> Result<Term> {
        let bound = self.scope.iter().rfind(|(name, _)| *name == self.tokens.peek());
        if let Some(&(_, term)) = bound.filter(|_| self.tokens.arity() == 0) {
            return self.tokens.take().map(|_| term);
        }
        if !self.at_function_value() {
            return self.value().map(Term::Value);
        }
        let mut fact = self.entry()?;
        let variable = self.new_variable(self.model.symbols[fact.symbol].sorts.last().copied());
        fact.args.push(Term::Variable(variable));
        self.lookups.push(Lookup { variable, fact });
        Ok(Term::Variable(variable))
    }

    pub(super) fn note_comparison(&mut self, one: &Expression, other: &Expression) {
        if let (&Expression::Term(Term::Variable(value)), &Expression::Term(Term::Variable(variable))) =
            (one, other)
            && self.lookups.iter().any(|it| it.variable == value)
        {
            self.compared.push((variable, self.model.sort_of(value)));
        }
    }

    fn operand(&mut self) -> Result<Expression> {
        let is_declared = self.model.symbol("count", PREDICATES).is_some()
            || self.macros.iter().any(|it| it.kind == MacroKind::Define && it.name == "count");
        if is_declared || !self.tokens.eat("count (") {
            return self.term().map(Expression::Term);
        }
        let (atom, blanks) = self.atom(PREDICATES)?;
        self.tokens.expect(")")?;
        let is_blank = |term: &Term| blanks.iter().any(|&blank| *term == Term::Variable(blank));
        Ok(Expression::Count(
            atom.symbol,
            atom.args.into_iter().map(|it| (!is_blank(&it)).then_some(it)).collect(),
        ))
    }

    fn chain(
        &mut self,
        operators: &[(&str, Operator)],
        operand: fn(&mut Self) -> Result<Expression>,
    ) -> Result<Expression> {
        let mut left = operand(self)?;
        while let Some(operator) = self.one_of(operators) {
            left = Expression::Arithmetic(Box::new(left), operator, Box::new(operand(self)?));
        }
        Ok(left)
    }

    pub(super) fn sum(&mut self) -> Result<Expression> {
        self.chain(SIGNS, Self::operand)
    }

    pub(super) fn amount(&mut self) -> Result<Expression> {
        self.chain(SIGNS, |reader| reader.chain(&[("*", Operator::Times)], Self::operand))
    }
}
