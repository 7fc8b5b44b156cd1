//! The parser's cursor, and its ways of reporting and recovering.

use super::ast::Name;
use super::lexer;
use super::token::{Kind, Token};
use crate::diagnostic::Problem;
use crate::limits;
use crate::source::Span;
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// A rule gave up, and has reported why.
pub(super) struct Failed;
pub(super) type Parse<T> = Result<T, Failed>;

pub(super) struct Parser<'t> {
    file: u32,
    text: &'t str,
    pub tokens: &'t [Token],
    pub position: usize,
    depth: u32,
    names: FxHashSet<Rc<str>>,
    /// For each token, whether a `?` follows the program item that would start there. Empty if there is no `?`.
    pub ends_in_question: Vec<bool>,
    errors_left: usize,
    pub contextual_keywords: Vec<Span>,
    /// This and the fields below are about the current declaration.
    pub problems: Vec<Problem>,
    pub last_error_line: Option<u32>,
    /// Set once the rest of the declaration is past understanding.
    pub silenced: bool,
    /// Skipped text may have held brackets.
    pub has_skipped: bool,
    pub keywords_as_names: u64,
}

impl<'t> Parser<'t> {
    pub fn new(file: u32, text: &'t str, tokens: &'t [Token]) -> Self {
        Self {
            file,
            text,
            tokens,
            position: 0,
            depth: 0,
            names: FxHashSet::default(),
            ends_in_question: super::habits::items_ending_in_question(tokens),
            errors_left: limits::DIAGNOSTICS + 1,
            contextual_keywords: Vec::new(),
            problems: Vec::new(),
            last_error_line: None,
            silenced: false,
            has_skipped: false,
            keywords_as_names: 0,
        }
    }

    pub fn ahead(&self, distance: usize) -> Token {
        self.tokens[(self.position + distance).min(self.tokens.len() - 1)]
    }

    pub fn previous(&self) -> Token {
        self.tokens[self.position.saturating_sub(1)]
    }

    pub fn kind(&self) -> Kind {
        self.ahead(0).kind
    }

    pub fn at(&self, kind: Kind) -> bool {
        self.kind() == kind
    }

    /// At a token that no body can hold, where every recovery stops.
    pub fn at_boundary(&self) -> bool {
        self.at(Kind::End) || self.kind().starts_declaration() || self.at_independent_steps()
    }

    pub fn at_independent_steps(&self) -> bool {
        self.is_word(0, "steps") && self.is_word(1, "independent")
    }

    /// Whether a token ahead is this name, which in some places is a keyword.
    pub fn is_word(&self, distance: usize, word: &str) -> bool {
        let token = self.ahead(distance);
        token.kind == Kind::Name && self.slice(self.span_of(token)) == word
    }

    /// Takes a name that is a keyword here.
    pub fn bump_keyword(&mut self) -> Span {
        self.contextual_keywords.push(self.span());
        self.bump()
    }

    pub fn span_of(&self, token: Token) -> Span {
        Span { file: self.file, start: token.start, end: token.end }
    }

    pub fn span(&self) -> Span {
        self.span_of(self.ahead(0))
    }

    /// From an earlier place to the last token taken.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.span_of(self.previous()))
    }

    pub fn slice(&self, span: Span) -> &'t str {
        self.text.get(span.start as usize..span.end as usize).unwrap_or("")
    }

    pub fn word(&self) -> &'t str {
        self.slice(self.span())
    }

    pub fn bump(&mut self) -> Span {
        let span = self.span();
        self.position += usize::from(!self.at(Kind::End));
        span
    }

    pub fn eat(&mut self, kind: Kind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    pub fn expect(&mut self, kind: Kind, what: &str) -> Parse<Span> {
        if self.at(kind) { Ok(self.bump()) } else { Err(self.expected(what)) }
    }

    /// Keeps only a declaration's first error on each line: later ones mostly follow from it.
    pub fn report(&mut self, problem: impl FnOnce(&Self) -> Problem) -> Failed {
        let line = Some(self.ahead(0).line);
        if !self.silenced && self.last_error_line != line && self.errors_left > 0 {
            self.errors_left -= 1;
            self.problems.push(problem(self));
        }
        self.last_error_line = line;
        Failed
    }

    pub fn is_damaged(&self) -> bool {
        self.last_error_line.is_some()
    }

    /// Reports an error after which nothing more is said about this declaration.
    pub fn give_up(&mut self, problem: impl FnOnce(&Self) -> Problem) -> Failed {
        self.report(problem);
        self.silenced = true;
        Failed
    }

    pub fn expected(&mut self, what: &str) -> Failed {
        if self.at_golog_word() {
            return self.give_up(Self::golog_word);
        }
        // After an error, brackets no longer pair up, so running into the next declaration is no news.
        self.silenced |= self.is_damaged() && self.at_boundary();
        self.report(|parser| parser.habit().unwrap_or_else(|| parser.unexpected(what)))
    }

    pub fn unexpected(&self, what: &str) -> Problem {
        match self.kind() {
            Kind::End => Problem::error(
                self.span_of(self.previous()),
                format!("expected {what}, but the text ends here"),
            ),
            _ if self.at_boundary() && self.previous().line != self.ahead(0).line => Problem::error(
                self.span_of(self.previous()),
                format!("expected {what}, but the declaration ends here"),
            ),
            _ => Problem::error(self.span(), format!("expected {what}, found `{}`", shorten(self.word()))),
        }
    }

    /// Takes the bracket that closes `opening`.
    pub fn close(&mut self, opening: Span, what_else: &str) -> Parse<Span> {
        let (kind, closer) = match self.slice(opening) {
            "(" => (Kind::CloseParen, ")"),
            _ => (Kind::CloseBrace, "}"),
        };
        if self.at(kind) {
            return Ok(self.bump());
        }
        let at_other_bracket = matches!(self.kind(), Kind::CloseParen | Kind::CloseBrace);
        if !self.at_boundary() && !at_other_bracket {
            return Err(self.expected(&format!("{what_else} or `{closer}`")));
        }
        self.silenced |= self.is_damaged();
        Err(self.give_up(|parser| {
            let end = parser.previous().end;
            let next = match parser.kind() {
                Kind::End => "the end of the text".to_owned(),
                _ => format!("`{}`", parser.word()),
            };
            Problem::error(opening, format!("this `{}` is never closed", parser.slice(opening)))
                .hint(format!("a `{closer}` is missing before {next}"))
                .fix(format!("Insert `{closer}`"), Span { start: end, end, ..opening }, closer)
        }))
    }

    /// Skips to the first token outside brackets that `stop` accepts, or to a bracket that closes an outer one.
    pub fn skip_until(&mut self, stop: impl Fn(&Self) -> bool) {
        self.has_skipped = true;
        let mut open_braces = 0_u32;
        while !self.at_boundary() {
            match self.kind() {
                Kind::OpenBrace => open_braces += 1,
                Kind::CloseBrace if open_braces == 0 => return,
                Kind::CloseBrace => open_braces -= 1,
                _ if open_braces == 0 && stop(self) => return,
                _ => {}
            }
            self.bump();
        }
    }

    pub fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        if self.depth >= limits::NESTING {
            return Err(self.give_up(|parser| too_deep(parser.span())));
        }
        self.depth += 1;
        let parsed = rule(self);
        self.depth -= 1;
        parsed
    }

    pub fn comma_separated<T>(&mut self, mut rule: impl FnMut(&mut Self) -> Parse<T>) -> Parse<Vec<T>> {
        let mut items = vec![rule(self)?];
        while self.eat(Kind::Comma) {
            items.push(rule(self)?);
        }
        Ok(items)
    }

    /// A list in round brackets, or nothing at all.
    pub fn optional_list<T>(&mut self, rule: impl FnMut(&mut Self) -> Parse<T>) -> Parse<Vec<T>> {
        if !self.at(Kind::OpenParen) {
            return Ok(Vec::new());
        }
        let opening = self.bump();
        if self.at(Kind::CloseParen) {
            let brackets = opening.to(self.bump());
            self.report(|_| {
                Problem::error(brackets, "a name without arguments takes no brackets").fix(
                    "Remove `()`",
                    brackets,
                    "",
                )
            });
            return Ok(Vec::new());
        }
        let items = self.comma_separated(rule)?;
        self.close(opening, "`,`")?;
        Ok(items)
    }

    pub fn name_at(&mut self, span: Span) -> Name {
        let normal = lexer::normalize(self.slice(span));
        let text = self.names.get(&*normal).cloned().unwrap_or_else(|| {
            let text = Rc::<str>::from(normal);
            self.names.insert(text.clone());
            text
        });
        Name { text, span }
    }
}

pub(crate) fn too_deep(span: Span) -> Problem {
    Problem::error(span, format!("this is nested deeper than the limit of {} levels", limits::NESTING))
        .hint("flatten it: a chain such as `a and b and c` or `a; b; c` is one level")
}

/// Keeps a message short, whatever it quotes.
pub(super) fn shorten(text: &str) -> String {
    const MOST: usize = 40;
    match text.char_indices().nth(MOST) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}
