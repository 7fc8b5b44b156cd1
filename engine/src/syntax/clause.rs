//! The grammar of what stands between the braces of an action or a task.

use super::ast::{Amount, Atom, Case, Change, Clause, Effect, Measure};
use super::parser::{Failed, Parse, Parser};
use super::token::{Kind, Token};
use crate::diagnostic::Problem;
use crate::source::Span;
use crate::spelling;

impl Parser<'_> {
    pub(super) fn clauses(&mut self) -> Vec<Clause> {
        let mut clauses = Vec::new();
        if !self.at(Kind::OpenBrace) {
            return clauses;
        }
        let opening = self.bump();
        while !self.at(Kind::CloseBrace) && !self.at_boundary() {
            match self.clause() {
                Ok(clause) => clauses.push(clause),
                Err(Failed) => self.skip_until(Self::at_clause),
            }
        }
        self.close(opening, "a clause").ok();
        clauses
    }

    /// At what can only start a clause, even in broken text. A `forall` may be part of a formula.
    pub(super) fn at_clause(&self) -> bool {
        let after = self.ahead(1).kind;
        matches!(self.kind(), Kind::Pre | Kind::Add | Kind::Del | Kind::Cost)
            || (self.is_word(0, "set") && after == Kind::Name)
            || (self.is_word(0, "duration") && matches!(after, Kind::Name | Kind::Numeral))
            || (self.at_case() && after == Kind::Name)
    }

    fn at_case(&self) -> bool {
        self.is_word(0, "outcome") || self.is_word(0, "fault")
    }

    fn case(&mut self) -> Parse<Case> {
        let is_fault = self.is_word(0, "fault");
        let keyword = self.bump_keyword();
        let name = self.name(if is_fault { "a name for the fault" } else { "a name for the outcome" })?;
        let opening = self.expect(Kind::OpenBrace, "`{`, its effects and `}`")?;
        let mut effects = Vec::new();
        while !self.at(Kind::CloseBrace) && !self.at_boundary() {
            match self.effect() {
                Ok(effect) => effects.push(effect),
                Err(Failed) => self.skip_until(|parser| matches!(parser.kind(), Kind::Add | Kind::Del)),
            }
        }
        self.close(opening, "an effect")?;
        Ok(Case { keyword, is_fault, name, effects })
    }

    fn clause(&mut self) -> Parse<Clause> {
        match self.kind() {
            Kind::Pre => {
                self.bump();
                self.condition().map(Clause::Pre)
            }
            Kind::Cost => {
                let keyword = self.bump();
                self.amount(keyword, Measure::Cost)
            }
            _ if self.is_word(0, "duration") => {
                let keyword = self.bump_keyword();
                self.amount(keyword, Measure::Duration)
            }
            Kind::Forall | Kind::Add | Kind::Del => self.effect().map(Clause::Effect),
            _ if self.is_word(0, "set") => self.effect().map(Clause::Effect),
            _ if self.at_case() => self.case().map(Clause::Case),
            _ => Err(self.not_a_clause()),
        }
    }

    fn not_a_clause(&mut self) -> Failed {
        const WHAT: &str = "`pre`, `add`, `del`, `set`, `cost`, `duration` or `}`";
        let start = self.span();
        match self.kind() {
            Kind::Semicolon => self.report(|parser| {
                parser.unexpected(WHAT).hint("nothing stands between clauses").fix("Remove `;`", start, "")
            }),
            Kind::Comma if self.habit().is_none() => {
                self.report(|parser| parser.unexpected(WHAT).hint("conditions are joined with `and`"))
            }
            Kind::And => self.report(|parser| {
                parser.unexpected(WHAT).hint("the facts of an `add` or a `del` have commas between them")
            }),
            Kind::Name if self.at_assignment(0) => self.missing_set(),
            Kind::Name if self.habit().is_none() && !self.at_golog_word() => {
                self.report(|parser| match spelling::closest(parser.word(), ["duration"].into_iter()) {
                    Some(meant) => spelling::suggest(parser.unexpected(WHAT), meant, ""),
                    None => parser.unexpected(WHAT),
                })
            }
            _ => self.expected(WHAT),
        }
    }

    /// Whether `name =` or `name(…) =` starts at a token ahead.
    pub(super) fn at_assignment(&self, distance: usize) -> bool {
        self.assignment_sign(distance).is_some()
    }

    fn assignment_sign(&self, distance: usize) -> Option<Token> {
        let mut depth = 0_u32;
        let mut rest = self.tokens.iter().skip(self.position + distance + 1).copied();
        let is_past_entry = |token: &Token| {
            match token.kind {
                Kind::OpenParen => depth += 1,
                Kind::CloseParen if depth > 0 => depth -= 1,
                Kind::Name | Kind::Numeral | Kind::Minus | Kind::Comma | Kind::Wildcard => return depth == 0,
                _ => return true,
            }
            false
        };
        rest.find(is_past_entry)
            .filter(|sign| self.ahead(distance).kind == Kind::Name && sign.kind == Kind::Equal)
    }

    fn missing_set(&mut self) -> Failed {
        self.report(|parser| {
            let sign = parser.span_of(parser.assignment_sign(0).unwrap_or(parser.ahead(0)));
            let entry = parser.slice(Span { end: sign.start, ..parser.span() });
            Problem::error(parser.span(), "a function gets its new value with `set`")
                .hint("as in `set at(p) = r`; a condition starts with `pre`")
                .fix("Write it with `set`", parser.span().to(sign), format!("set {entry}="))
        })
    }

    fn amount(&mut self, keyword: Span, measure: Measure) -> Parse<Clause> {
        if matches!(self.kind(), Kind::Equal | Kind::Colon) {
            return Err(self.report(|parser| {
                let sign = Span { start: keyword.end, ..parser.span() };
                Problem::error(parser.span(), format!("nothing stands between `{measure}` and its amount"))
                    .fix(format!("Remove `{}`", parser.word()), sign, " ")
            }));
        }
        let start = self.span();
        let (mut products, mut count) = (Vec::new(), 0);
        let mut subtracted = false;
        loop {
            let mut factors = Vec::new();
            while factors.is_empty() || self.eat(Kind::Star) {
                if self.at(Kind::OpenParen) {
                    return Err(self.report(|parser| {
                        Problem::error(parser.span(), format!("a `{measure}` has no brackets"))
                            .hint("multiply out: `2 * a + 2 * b`")
                    }));
                }
                self.room_for_term(count)?;
                count += 1;
                factors.push(self.term_or("a numeral, a parameter or a static function")?);
            }
            products.push((subtracted, factors));
            subtracted = self.at(Kind::Minus);
            if !self.eat(Kind::Minus) && !self.eat(Kind::Plus) {
                let amount = Amount { span: self.since(start), products };
                return Ok(Clause::Amount(self.since(keyword), measure, amount));
            }
        }
    }

    fn effect(&mut self) -> Parse<Effect> {
        let mut variables = Vec::new();
        if self.eat(Kind::Forall) {
            variables = self.variables()?;
            self.expect(Kind::Dot, "`.` after the variables")?;
        }
        let keyword = self.span();
        let change = match self.kind() {
            Kind::Add => Change::Add(self.facts()?),
            Kind::Del => Change::Del(self.facts()?),
            _ if self.is_word(0, "set") => self.assignment()?,
            _ if self.at_assignment(0) => return Err(self.missing_set()),
            _ => return Err(self.expected("`add`, `del` or `set`")),
        };
        let condition = if self.eat(Kind::When) { Some(self.condition()?) } else { None };
        Ok(Effect { variables, keyword, change, condition })
    }

    /// An `add` or a `del`, with its atoms.
    fn facts(&mut self) -> Parse<Vec<Atom>> {
        let adds = self.at(Kind::Add);
        let keyword = self.bump();
        if self.at(Kind::Not) {
            return Err(self.report(|parser| parser.unexpected("a fluent").hint("`del` makes a fact false")));
        }
        let atoms = self.comma_separated(|parser| parser.atom("a fluent"))?;
        if !self.at(Kind::Equal) {
            return Ok(atoms);
        }
        Err(self.report(|parser| {
            let problem =
                Problem::error(parser.span(), format!("`=` cannot stand in `{}`", parser.slice(keyword)));
            match (adds, atoms.len()) {
                (true, 1) => problem.hint("a function gets its new value with `set`").fix(
                    "Change to `set`",
                    keyword,
                    "set",
                ),
                (true, _) => problem.hint("a function gets its new value with a `set` of its own"),
                (false, _) => {
                    problem.hint("the value is the last argument: `del at(p, r)`, or `del at(p, _)` for any")
                }
            }
        }))
    }

    fn assignment(&mut self) -> Parse<Change> {
        self.bump_keyword();
        let entry = self.atom("a function")?;
        if matches!(self.kind(), Kind::Plus | Kind::Minus) && self.ahead(1).kind == Kind::Equal {
            return Err(self.report(|parser| {
                let (sign, signs) = (parser.word(), parser.span().to(parser.span_of(parser.ahead(1))));
                Problem::error(signs, format!("there is no `{sign}=`: a `set` states the whole new value"))
                    .change_to(&format!("= {} {sign}", parser.slice(entry.span)))
            }));
        }
        if !self.eat(Kind::Equal) {
            return Err(self.report(|parser| {
                parser.habit().unwrap_or_else(|| {
                    Problem::error(entry.span, "this `set` has no `=` and no value")
                        .hint("write `set at(p) = r`; a plain fact is made true with `add`")
                })
            }));
        }
        if matches!(self.kind(), Kind::True | Kind::False) {
            return Err(self.report(|parser| {
                let keyword = if parser.at(Kind::True) { "add" } else { "del" };
                let whole = parser.contextual_keywords.last().map_or(entry.span, |set| set.to(parser.span()));
                let replacement = format!("{keyword} {}", parser.slice(entry.span));
                Problem::error(parser.span(), format!("`{}` is no value", parser.word()))
                    .hint("a plain fluent is made true with `add`, and false with `del`")
                    .fix(format!("Write it with `{keyword}`"), whole, replacement)
            }));
        }
        let value = self.sum()?;
        if self.at(Kind::Comma) && self.at_assignment(1) {
            return Err(self.report(|parser| {
                Problem::error(parser.span(), "each value has a `set` of its own").fix(
                    "Insert `set`",
                    parser.span(),
                    "  set ",
                )
            }));
        }
        self.no_product()?;
        Ok(Change::Set(entry, value))
    }
}
