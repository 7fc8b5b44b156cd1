//! The grammar of formulas.

use super::ast::{Formula, FormulaKind, Name, Relation, Sum, Term};
use super::parser::{Parse, Parser};
use super::token::Kind;
use crate::diagnostic::Problem;
use crate::limits;
use crate::source::Span;

impl Parser<'_> {
    /// A formula that no program operator can follow, so that `||` after it is a slip for `or`.
    pub(super) fn condition(&mut self) -> Parse<Formula> {
        let formula = self.formula()?;
        if matches!(self.kind(), Kind::Bar | Kind::TwoBars) {
            return Err(self.report(|parser| {
                let message = format!("`{}` joins programs: between formulas, write `or`", parser.word());
                Problem::error(parser.span(), message).change_to(" or ")
            }));
        }
        Ok(formula)
    }

    pub(super) fn formula_or_gap(&mut self) -> Formula {
        let start = self.span();
        self.condition().unwrap_or(Formula { span: start, kind: FormulaKind::Gap })
    }

    /// `<->` is associative, so grouping it to the right is as good as any way.
    pub(super) fn formula(&mut self) -> Parse<Formula> {
        let start = self.span();
        let left = self.implication()?;
        if !self.eat(Kind::Iff) {
            return Ok(left);
        }
        let right = self.nested(Self::formula)?;
        Ok(Formula { span: self.since(start), kind: FormulaKind::Iff(Box::new(left), Box::new(right)) })
    }

    fn implication(&mut self) -> Parse<Formula> {
        let start = self.span();
        let left = self.chain(Kind::Or, FormulaKind::Or, Self::conjunction)?;
        if !self.eat(Kind::Implies) {
            return Ok(left);
        }
        let right = self.nested(Self::implication)?;
        Ok(Formula { span: self.since(start), kind: FormulaKind::Implies(Box::new(left), Box::new(right)) })
    }

    fn conjunction(&mut self) -> Parse<Formula> {
        self.chain(Kind::And, FormulaKind::And, |parser| parser.nested(Self::unary))
    }

    fn chain(
        &mut self,
        operator: Kind,
        join: fn(Vec<Formula>) -> FormulaKind,
        operand: fn(&mut Self) -> Parse<Formula>,
    ) -> Parse<Formula> {
        let start = self.span();
        let first = operand(self)?;
        if !self.at(operator) {
            return Ok(first);
        }
        let mut operands = vec![first];
        while self.eat(operator) {
            operands.push(operand(self)?);
        }
        Ok(Formula { span: self.since(start), kind: join(operands) })
    }

    fn unary(&mut self) -> Parse<Formula> {
        let start = self.span();
        let kind = match self.kind() {
            Kind::OpenParen => return self.bracketed_formula(),
            Kind::Not | Kind::Diamond | Kind::Box => self.prefixed()?,
            Kind::Exists | Kind::Forall => self.quantified()?,
            _ => match self.fixpoint_binder()? {
                Some((greatest, name)) => self.fixpoint(greatest, name)?,
                None => self.atomic_formula()?,
            },
        };
        Ok(Formula { span: self.since(start), kind })
    }

    fn bracketed_formula(&mut self) -> Parse<Formula> {
        let opening = self.bump();
        let inner = self.condition()?;
        self.close(opening, "`and`, `or`")?;
        Ok(inner)
    }

    fn prefixed(&mut self) -> Parse<FormulaKind> {
        let operator = self.kind();
        self.bump();
        let body = Box::new(self.nested(Self::unary)?);
        Ok(match operator {
            Kind::Not => FormulaKind::Not(body),
            _ => FormulaKind::Modal { every: operator == Kind::Box, body },
        })
    }

    fn quantified(&mut self) -> Parse<FormulaKind> {
        let universal = self.at(Kind::Forall);
        self.bump();
        let variables = self.variables()?;
        self.expect(Kind::Dot, "`.` after the variables")?;
        Ok(FormulaKind::Quantified { universal, variables, body: Box::new(self.formula()?) })
    }

    /// Takes `mu X`, `μ X` or `μX`. The Greek letters stay free for names: no atom is followed by a point.
    fn fixpoint_binder(&mut self) -> Parse<Option<(bool, Name)>> {
        if matches!(self.kind(), Kind::Mu | Kind::Nu) {
            let greatest = self.at(Kind::Nu);
            self.bump();
            return Ok(Some((greatest, self.name("a name for the fixpoint")?)));
        }
        let Some(rest) = self.word().strip_prefix(['µ', 'μ', 'ν']) else { return Ok(None) };
        let greatest = self.word().starts_with('ν');
        if rest.is_empty() && (self.ahead(1).kind, self.ahead(2).kind) == (Kind::Name, Kind::Dot) {
            self.bump();
            Ok(Some((greatest, self.name("a name for the fixpoint")?)))
        } else if !rest.is_empty() && self.ahead(1).kind == Kind::Dot {
            let word = self.name("a fixpoint")?.span;
            Ok(Some((greatest, self.name_at(Span { start: word.end - rest.len() as u32, ..word }))))
        } else {
            Ok(None)
        }
    }

    fn fixpoint(&mut self, greatest: bool, name: Name) -> Parse<FormulaKind> {
        self.expect(Kind::Dot, "`.` after the fixpoint's name")?;
        Ok(FormulaKind::Fixpoint { greatest, name, body: Box::new(self.formula()?) })
    }

    fn atomic_formula(&mut self) -> Parse<FormulaKind> {
        let after = self.ahead(1).kind;
        match self.kind() {
            Kind::True | Kind::False => {
                let value = self.at(Kind::True);
                self.bump();
                Ok(FormulaKind::Bool(value))
            }
            Kind::Does => {
                self.bump();
                self.atom("an action or a task").map(FormulaKind::Does)
            }
            Kind::Name if after == Kind::Diamond => {
                self.bump();
                Err(self.report(|parser| {
                    Problem::error(parser.span(), "\"not equal\" is written `!=` here").change_to("!=")
                }))
            }
            Kind::Name if self.at_capitalised_keyword() => Err(self.expected("a formula")),
            Kind::Name => self.atom_or_comparison(),
            _ if self.at_numeral() || matches!(self.kind(), Kind::SelfResource | Kind::Wildcard) => {
                let first = self.term()?;
                self.comparison(first)
            }
            _ => Err(self.expected("a formula")),
        }
    }

    fn atom_or_comparison(&mut self) -> Parse<FormulaKind> {
        let atom = self.atom("a formula")?;
        if relation(self.kind()).is_some()
            || matches!(self.kind(), Kind::Plus | Kind::Minus)
            || self.at_product()
        {
            self.comparison(atom.into())
        } else {
            Ok(FormulaKind::Atom(atom))
        }
    }

    fn comparison(&mut self, first: Term) -> Parse<FormulaKind> {
        let left = self.sum_from(first)?;
        self.no_product()?;
        let Some(found) = relation(self.kind()) else {
            return Err(self.expected("a comparison such as `=` or `<`"));
        };
        self.bump();
        let right = self.sum()?;
        self.no_product()?;
        if relation(self.kind()).is_some() {
            return Err(self.report(|parser| {
                Problem::error(parser.span(), "comparisons cannot be chained").hint("write `a < b and b < c`")
            }));
        }
        Ok(FormulaKind::Compare(left, found, right))
    }

    pub(super) fn sum(&mut self) -> Parse<Sum> {
        let first = self.term()?;
        self.sum_from(first)
    }

    fn sum_from(&mut self, first: Term) -> Parse<Sum> {
        let mut terms = vec![(false, first)];
        while matches!(self.kind(), Kind::Plus | Kind::Minus) {
            self.room_for_term(terms.len())?;
            let subtracted = self.at(Kind::Minus);
            self.bump();
            terms.push((subtracted, self.term()?));
        }
        Ok(terms)
    }

    pub(super) fn room_for_term(&mut self, so_far: usize) -> Parse<()> {
        if so_far < limits::TERMS_IN_SUM {
            return Ok(());
        }
        let message = format!("this sum has more than the limit of {} terms", limits::TERMS_IN_SUM);
        Err(self.give_up(|parser| Problem::error(parser.span(), message)))
    }

    /// The `*` of `test f*` is followed by no term, unless a `;` is missing before a line's first.
    fn at_product(&self) -> bool {
        let after = self.ahead(1);
        self.at(Kind::Star)
            && matches!(after.kind, Kind::Name | Kind::Numeral)
            && after.line == self.ahead(0).line
    }

    pub(super) fn no_product(&mut self) -> Parse<()> {
        if !self.at_product() {
            return Ok(());
        }
        Err(self.report(|parser| {
            Problem::error(parser.span(), "only a `cost` or a `duration` can multiply")
                .hint("add instead, or list the products in a static function")
        }))
    }
}

fn relation(kind: Kind) -> Option<Relation> {
    Some(match kind {
        Kind::Equal => Relation::Equal,
        Kind::NotEqual => Relation::NotEqual,
        Kind::Less => Relation::Less,
        Kind::LessOrEqual => Relation::LessOrEqual,
        Kind::Greater => Relation::Greater,
        Kind::GreaterOrEqual => Relation::GreaterOrEqual,
        _ => return None,
    })
}
