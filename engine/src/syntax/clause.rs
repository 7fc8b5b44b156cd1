//! The grammar of what stands between the braces of an action or a task.

use super::ast::{Amount, Atom, Change, Clause, Effect, Measure};
use super::parser::{Failed, Parse, Parser};
use super::token::Kind;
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
            Kind::Name if self.habit().is_none() && !self.at_golog_word() => self.report(|parser| {
                match spelling::closest(
                    parser.word(),
                    ["pre", "add", "del", "set", "cost", "duration"].into_iter(),
                ) {
                    Some(meant) => spelling::suggest(parser.unexpected(WHAT), meant, ""),
                    None => parser.unexpected(WHAT),
                }
            }),
            _ => self.expected(WHAT),
        }
    }

    /// Whether `name =` or `name(…) =` starts at a token ahead.
    fn at_assignment(&self, distance: usize) -> bool {
        let mut depth = 0_u32;
        let mut rest = self.tokens.iter().skip(self.position + distance + 1).map(|token| token.kind);
        let is_past_entry = |&kind: &Kind| {
            match kind {
                Kind::OpenParen => depth += 1,
                Kind::CloseParen if depth > 0 => depth -= 1,
                Kind::Name | Kind::Numeral | Kind::Minus | Kind::Comma | Kind::Wildcard => return depth == 0,
                _ => return true,
            }
            false
        };
        self.ahead(distance).kind == Kind::Name && rest.find(is_past_entry) == Some(Kind::Equal)
    }

    fn missing_set(&mut self) -> Failed {
        self.report(|parser| {
            let here = Span { end: parser.span().start, ..parser.span() };
            Problem::error(parser.span(), "a function gets its new value with `set`")
                .hint("as in `set at(p) = r`; a condition starts with `pre`")
                .fix("Insert `set`", here, "set ")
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
