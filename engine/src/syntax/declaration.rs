//! The grammar of declarations, and recovery from one to the next.

use super::ast::{Declaration, DeclarationKind, Fact, Head, Members, Param, PredicateKind, Term, ValueSort};
use super::parser::{Failed, Parse, Parser};
use super::token::{KEYWORDS, Kind};
use crate::diagnostic::Problem;
use crate::source::Span;
use crate::spelling;
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// What came of the text from one declaration's keyword to the next.
pub(super) struct Attempt {
    pub declaration: Option<Declaration>,
    pub problems: Vec<Problem>,
    /// Sets of `Kind::keyword_bit`.
    pub keywords: u64,
    pub keywords_as_names: u64,
}

impl Parser<'_> {
    pub(super) fn declarations(
        &mut self,
        attempts: &mut Vec<Attempt>,
        unread_names: &mut FxHashSet<Rc<str>>,
    ) {
        while !self.at(Kind::End) {
            let (first, start) = (self.position, self.span());
            let kind = self.declaration().ok();
            let span = self.since(start);
            let damaged = self.is_damaged();
            let first_unread = if kind.is_some() { self.position } else { first };
            self.skip_to_declaration(first);
            for &token in &self.tokens[first_unread..self.position] {
                if token.kind == Kind::Name {
                    unread_names.insert(self.name_at(self.span_of(token)).text);
                }
            }
            // Stray text on the declaration's last line is likely a part of it.
            let damaged = damaged || self.last_error_line == Some(self.tokens[first_unread.max(1) - 1].line);
            let keywords =
                self.tokens[first..self.position].iter().fold(0, |all, token| all | token.kind.keyword_bit());
            if kind.is_some() || !self.problems.is_empty() {
                attempts.push(Attempt {
                    declaration: kind.map(|kind| Declaration { span, damaged, kind }),
                    problems: std::mem::take(&mut self.problems),
                    keywords,
                    keywords_as_names: std::mem::take(&mut self.keywords_as_names),
                });
            }
            (self.last_error_line, self.silenced, self.has_skipped) = (None, false, false);
        }
    }

    fn skip_to_declaration(&mut self, failed_at: usize) {
        let stray = self.position;
        if !self.at_boundary() && !self.is_damaged() {
            self.not_a_declaration();
        }
        // A keyword in the middle of a broken line is more likely a misplaced word than a fresh start.
        let is_misplaced = |parser: &Self| {
            let starts_nothing = parser.ahead(1).kind != Kind::Name && !parser.ahead(1).kind.is_keyword();
            // As in `obsreved fluent`: read without its first word, it would be another kind of declaration.
            let lost_its_first_word = parser.position == stray + 1
                && parser.previous().kind == Kind::Name
                && matches!(parser.kind(), Kind::Fluent | Kind::Proc);
            parser.previous().line == parser.ahead(0).line && (starts_nothing || lost_its_first_word)
        };
        while !self.at(Kind::End)
            && (!self.at_boundary()
                || self.position == failed_at
                || (self.is_damaged() && is_misplaced(self)))
        {
            self.bump();
        }
    }

    fn not_a_declaration(&mut self) -> Failed {
        const WHAT: &str = "a declaration";
        self.skip_head_of_prolog_rule();
        if self.at_golog_word() || self.habit().is_some() {
            return self.expected(WHAT);
        }
        self.report(|parser| {
            let problem = parser.unexpected(WHAT);
            let starters =
                KEYWORDS.iter().filter(|(_, kind)| kind.starts_declaration()).map(|&(word, _)| word);
            match parser.kind() {
                Kind::Semicolon | Kind::Dot | Kind::Comma => problem
                    .hint("nothing ends a declaration: the next one simply follows")
                    .fix(format!("Remove `{}`", parser.word()), parser.span(), ""),
                Kind::CloseBrace | Kind::CloseParen => problem.hint("this bracket closes nothing"),
                Kind::Next => problem.hint("only a `fluent` or a `recipe fluent` can have a `next`"),
                _ if parser.at_clause() => {
                    problem.hint("clauses stand between the braces of an action or a task")
                }
                _ if parser.is_word(0, "steps") || parser.is_word(0, "independent") => {
                    problem.hint("the declaration is `steps independent`")
                }
                _ => match spelling::closest(parser.word(), starters) {
                    Some(keyword) => spelling::suggest(problem, keyword, ""),
                    None => problem
                        .hint("each starts with a keyword such as `sort`, `fluent`, `action` or `recipe`"),
                },
            }
        })
    }

    fn declaration(&mut self) -> Parse<DeclarationKind> {
        if self.at_independent_steps() {
            self.bump_keyword();
            self.bump_keyword();
            return Ok(DeclarationKind::IndependentSteps);
        }
        let keyword = self.kind();
        if !keyword.starts_declaration() {
            return Err(self.not_a_declaration());
        }
        self.bump();
        Ok(match keyword {
            Kind::Sort => {
                DeclarationKind::Sort { name: self.name("a name for the sort")?, members: self.members()? }
            }
            Kind::Object => {
                let names = self.comma_separated(|parser| parser.name("a name for the object"))?;
                self.expect(Kind::Colon, "`:` and the object's sort")?;
                DeclarationKind::Objects { names, sort: self.sort_name()? }
            }
            Kind::Static => self.predicate(PredicateKind::Static)?,
            Kind::Fluent => self.predicate(PredicateKind::Facility)?,
            Kind::Observed => {
                self.expect(Kind::Fluent, "`fluent` after `observed`")?;
                self.predicate(PredicateKind::Observed)?
            }
            Kind::Recipe if self.eat(Kind::Fluent) => self.predicate(PredicateKind::Recipe)?,
            Kind::Recipe if self.eat(Kind::Proc) => self.proc(true)?,
            Kind::Recipe => {
                DeclarationKind::Recipe { name: self.name("a name for the recipe")?, body: self.body() }
            }
            Kind::Proc => self.proc(false)?,
            Kind::Define => {
                let head = self.head()?;
                self.expect(Kind::Equal, "`=` and a formula")?;
                DeclarationKind::Define { head, body: self.formula_or_gap() }
            }
            Kind::Initially => DeclarationKind::Initially(self.comma_separated(Self::fact)?),
            Kind::Action | Kind::Task => DeclarationKind::Operator {
                is_task: keyword == Kind::Task,
                head: self.head()?,
                clauses: self.clauses(),
            },
            Kind::Strict => {
                self.expect(Kind::Resource, "`resource` after `strict`")?;
                self.resources(true)?
            }
            Kind::Resource => self.resources(false)?,
            Kind::Map => self.mapping()?,
            Kind::Constraint => DeclarationKind::Constraint(self.formula_or_gap()),
            Kind::Invariant => DeclarationKind::Invariant(self.formula_or_gap()),
            _ => {
                let name = self.name("a name for the property")?;
                self.expect(Kind::Equal, "`=` and a formula")?;
                DeclarationKind::Property { name, formula: self.formula_or_gap() }
            }
        })
    }

    fn members(&mut self) -> Parse<Members> {
        if !self.eat(Kind::Equal) {
            Ok(Members::Open)
        } else if self.eat(Kind::Number) {
            Ok(Members::Number)
        } else if self.at(Kind::OpenBrace) {
            self.set().map(Members::Listed)
        } else {
            let low = self.numeral("`{a, b}`, a range such as `0..3`, or `number`")?;
            self.expect(Kind::DotDot, "`..`")?;
            Ok(Members::Range(low, self.numeral("the end of the range")?))
        }
    }

    fn set(&mut self) -> Parse<Vec<Term>> {
        let opening = self.bump();
        let values = self.comma_separated(Self::value)?;
        self.close(opening, "`,`")?;
        Ok(values)
    }

    fn head(&mut self) -> Parse<Head> {
        let name = self.name("a name")?;
        let params = self.optional_list(|parser| {
            let mut name = None;
            if parser.ahead(1).kind == Kind::Colon {
                name = Some(parser.name("a parameter")?);
                parser.bump();
            }
            Ok(Param { name, sort: parser.sort_name()? })
        })?;
        Ok(Head { name, params })
    }

    fn predicate(&mut self, kind: PredicateKind) -> Parse<DeclarationKind> {
        let head = self.head()?;
        let value = self.value_sort()?;
        let changes = matches!(kind, PredicateKind::Facility | PredicateKind::Recipe);
        let next = (changes && self.eat(Kind::Next)).then(|| self.formula_or_gap());
        Ok(DeclarationKind::Predicate { kind, head, value, next })
    }

    fn value_sort(&mut self) -> Parse<Option<ValueSort>> {
        let names_a_sort = matches!(self.ahead(1).kind, Kind::Name | Kind::Number);
        if names_a_sort && matches!(self.kind(), Kind::Implies | Kind::Equal) {
            self.report(|parser| {
                let gap = Span { start: parser.previous().end, ..parser.span() };
                Problem::error(parser.span(), "the sort of a function's value stands after `:`")
                    .hint("as in `fluent at(Part): Resource`; `initially` gives the first values")
                    .fix("Change to `:`", gap, ":")
            });
            self.bump();
        } else if !self.eat(Kind::Colon) {
            return Ok(None);
        }
        Ok(Some(if self.at(Kind::Number) {
            ValueSort::Number(self.bump())
        } else {
            ValueSort::Named(self.sort_name()?)
        }))
    }

    fn proc(&mut self, for_recipes: bool) -> Parse<DeclarationKind> {
        Ok(DeclarationKind::Proc { for_recipes, head: self.head()?, body: self.body() })
    }

    fn resources(&mut self, strict: bool) -> Parse<DeclarationKind> {
        let names = self.comma_separated(|parser| parser.name("a name for the resource"))?;
        Ok(DeclarationKind::Resources { strict, names, body: self.body() })
    }

    fn fact(&mut self) -> Parse<Fact> {
        if self.at(Kind::Not) {
            return Err(self.report(|parser| {
                Problem::error(parser.span(), "`initially` lists only what is true")
                    .hint("leave this fact out: whatever is not listed is false")
            }));
        }
        let name = self.name("a fact")?;
        let args = self.optional_list(|parser| match parser.kind() {
            Kind::OpenBrace => parser.set(),
            Kind::Wildcard | Kind::SelfResource => Err(parser.report(|parser| {
                Problem::error(parser.span(), format!("`{}` cannot stand in `initially`", parser.word()))
                    .hint("name the objects: a set such as `{a, b}` gives a fact for each")
            })),
            _ => Ok(vec![parser.value()?]),
        })?;
        let span = self.since(name.span);
        let value = if self.eat(Kind::Equal) { Some(self.initial_value()?) } else { None };
        Ok(Fact { span, name, args, value })
    }

    fn initial_value(&mut self) -> Parse<Term> {
        let value = if self.at(Kind::OpenBrace) { None } else { Some(self.value()?) };
        let goes_on = matches!(self.kind(), Kind::OpenParen | Kind::Plus | Kind::Minus | Kind::Star);
        value.filter(|_| !goes_on || self.habit().is_some()).ok_or_else(|| {
            self.report(|parser| {
                Problem::error(parser.span(), "a value in `initially` is one object or one numeral")
                    .hint("sets may stand among the arguments: `size({a, b}) = 3`")
            })
        })
    }

    fn mapping(&mut self) -> Parse<DeclarationKind> {
        let pattern = self.atom("a task or a fluent")?;
        if self.eat(Kind::Equal) {
            return Ok(DeclarationKind::FluentMap { pattern, body: self.formula_or_gap() });
        }
        let mut patterns = vec![pattern];
        while self.eat(Kind::ThreeBars) {
            patterns.push(self.atom("a task")?);
        }
        Ok(DeclarationKind::TaskMap { patterns, body: self.body() })
    }
}
