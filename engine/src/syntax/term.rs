//! The grammar of names, terms and atoms, which all other rules share.

use super::ast::{Atom, Name, Numeral, Term, Variable};
use super::numeral;
use super::parser::{Parse, Parser};
use super::token::Kind;
use crate::diagnostic::Problem;
use crate::limits;

impl Parser<'_> {
    pub(super) fn name(&mut self, what: &str) -> Parse<Name> {
        if self.at_keyword_meant_as_name() {
            self.keywords_as_names |= self.kind().keyword_bit();
            self.report(Self::keyword_as_name);
        } else if !self.at(Kind::Name) {
            return Err(self.expected(what));
        } else if self.word().len() > limits::NAME_BYTES {
            let message = format!("this name is longer than the limit of {} bytes", limits::NAME_BYTES);
            return Err(self.report(|parser| Problem::error(parser.span(), message)));
        }
        let span = self.bump();
        Ok(self.name_at(span))
    }

    pub(super) fn at_numeral(&self) -> bool {
        self.at(Kind::Numeral) || (self.at(Kind::Minus) && self.ahead(1).kind == Kind::Numeral)
    }

    pub(super) fn numeral(&mut self, what: &str) -> Parse<Numeral> {
        if !self.at_numeral() {
            return Err(self.expected(what));
        }
        let start = self.span();
        let sign = if self.eat(Kind::Minus) { -1 } else { 1 };
        let Some(value) = numeral::value(self.word()) else {
            let (before, after) = (limits::DIGITS_BEFORE_POINT, limits::DIGITS_AFTER_POINT);
            return Err(self.report(|parser| {
                Problem::error(parser.span(), "this numeral has too many digits")
                    .hint(format!("the limit is {before} digits before the point and {after} after it"))
            }));
        };
        Ok(Numeral { value: sign * value, span: start.to(self.bump()) })
    }

    pub(super) fn value(&mut self) -> Parse<Term> {
        const WHAT: &str = "a name or a numeral";
        if self.at_numeral() {
            self.numeral(WHAT).map(Term::Numeral)
        } else {
            self.name(WHAT).map(Term::Name)
        }
    }

    pub(super) fn term(&mut self) -> Parse<Term> {
        self.term_or("a name or a numeral")
    }

    /// `what` is what an error says was expected.
    pub(super) fn term_or(&mut self, what: &str) -> Parse<Term> {
        match self.kind() {
            Kind::Wildcard => Ok(Term::Wildcard(self.bump())),
            Kind::SelfResource => Ok(Term::SelfResource(self.bump())),
            _ if self.at_numeral() => self.numeral(what).map(Term::Numeral),
            _ if self.ahead(1).kind == Kind::OpenParen => {
                self.nested(|parser| parser.atom(what)).map(Term::from)
            }
            _ => self.name(what).map(Term::Name),
        }
    }

    pub(super) fn atom(&mut self, what: &str) -> Parse<Atom> {
        let name = self.name(what)?;
        let args = self.optional_list(Self::argument)?;
        Ok(Atom { span: self.since(name.span), name, args })
    }

    fn argument(&mut self) -> Parse<Term> {
        let term = self.term()?;
        let hint = match self.kind() {
            Kind::Plus | Kind::Minus => {
                "name the result with a variable: `forall m. add level(m) when m = n + 1`"
            }
            Kind::Colon => "sorts are written where a name is declared, not where it is used",
            _ => return Ok(term),
        };
        Err(self.report(|parser| {
            Problem::error(parser.span(), "an argument is one name, numeral, function's value or `_`")
                .hint(hint)
        }))
    }

    pub(super) fn variables(&mut self) -> Parse<Vec<Variable>> {
        self.comma_separated(|parser| {
            let name = parser.name("a variable")?;
            let sort = if parser.eat(Kind::Colon) { Some(parser.sort_name()?) } else { None };
            Ok(Variable { name, sort })
        })
    }

    pub(super) fn sort_name(&mut self) -> Parse<Name> {
        if self.at(Kind::Number) {
            return Err(self.report(|parser| {
                Problem::error(parser.span(), "`number` is not a sort itself")
                    .hint("declare one with it, such as `sort Mm = number`, and write `Mm` here")
            }));
        }
        if self.at(Kind::Resource) && self.ahead(0).line == self.previous().line {
            self.report(|parser| {
                Problem::error(parser.span(), "the sort of resources is `Resource`: letter case counts")
                    .change_to("Resource")
            });
            let span = self.bump();
            return Ok(Name { text: "Resource".into(), span });
        }
        self.name("a sort")
    }
}
