//! From text to tokens.

use super::habits;
use super::token::{Kind, Token};
use crate::diagnostic::Problem;
use crate::limits;
use crate::source::Span;
use logos::Logos;
use std::borrow::Cow;
use unicode_ident::{is_xid_continue, is_xid_start};
use unicode_normalization::UnicodeNormalization;

#[derive(Default)]
pub(crate) struct Lexed {
    /// The last is `Kind::End`.
    pub tokens: Vec<Token>,
    pub comments: Vec<Span>,
    pub problems: Vec<Problem>,
    /// A comment with no end takes the rest of the text.
    pub unclosed_comment: Option<Span>,
}

impl Lexed {
    fn report(&mut self, problem: impl FnOnce() -> Problem) {
        if self.problems.len() <= limits::DIAGNOSTICS {
            self.problems.push(problem());
        }
    }

    fn comment(&mut self, span: Span, text: &str) {
        if text.starts_with(['%', '#']) {
            self.report(|| habits::foreign_comment(span, text));
        } else if text.starts_with("/*") && !text[2..].ends_with("*/") {
            self.unclosed_comment = Some(span);
            let opening = Span { end: span.start + 2, ..span };
            self.report(|| Problem::error(opening, "this comment is never closed").hint("end it with `*/`"));
        }
        self.comments.push(span);
    }
}

pub(crate) fn lex(file: u32, text: &str) -> Lexed {
    let mut lexed = Lexed::default();
    let (mut at, mut line) = (0, 0);
    // After `exists x` a point is the quantifier's, even in `exists x.3 < x`.
    let mut awaits_dot = false;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let span = |length: usize| Span { file, start: at as u32, end: (at + length) as u32 };
        if is_blank(first) {
            line += u32::from(matches!(first, '\n' | '\r'));
            at += first.len_utf8();
            continue;
        }
        if let Some(length) = comment_length(rest) {
            lexed.comment(span(length), &rest[..length]);
            at += length;
            continue;
        }
        let (mut kind, length) = match first {
            '.' if awaits_dot => (Kind::Dot, 1),
            '=' if rest.starts_with("=<>") => (Kind::Equal, 1),
            _ if first == '_' || is_xid_start(first) => word(rest),
            _ => symbol(rest, first),
        };
        let span = span(length);
        if kind == Kind::Foreign {
            kind = habits::operator_meant(&rest[..length]).0;
            lexed.report(|| habits::foreign_operator(span, &rest[..length]));
        }
        awaits_dot = matches!(kind, Kind::Exists | Kind::Forall | Kind::Mu | Kind::Nu)
            || (awaits_dot && matches!(kind, Kind::Name | Kind::Comma | Kind::Colon));
        lexed.tokens.push(Token { kind, start: span.start, end: span.end, line });
        at += length;
    }
    let end = lexed.tokens.last().map_or(0, |last| last.end);
    lexed.tokens.push(Token { kind: Kind::End, start: end, end, line: line + 1 });
    lexed
}

/// A name as it is compared.
pub(crate) fn normalize(name: &str) -> Cow<'_, str> {
    if name.is_ascii() { Cow::Borrowed(name) } else { Cow::Owned(name.nfc().collect()) }
}

/// Byte-order marks turn up in mid-text when files are joined, and zero-width marks when text is pasted.
fn is_blank(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}')
}

fn comment_length(rest: &str) -> Option<usize> {
    if let Some(inside) = rest.strip_prefix("/*") {
        Some(inside.find("*/").map_or(rest.len(), |end| end + 4))
    } else if rest.starts_with("//") || rest.starts_with(['%', '#']) {
        Some(rest.find(['\n', '\r']).unwrap_or(rest.len()))
    } else {
        None
    }
}

fn word(rest: &str) -> (Kind, usize) {
    let length = rest.find(|character| !is_xid_continue(character)).unwrap_or(rest.len());
    let kind = match &rest[..length] {
        "_" => Kind::Wildcard,
        word => Kind::keyword(word).unwrap_or(Kind::Name),
    };
    (kind, length)
}

fn symbol(rest: &str, first: char) -> (Kind, usize) {
    let mut lexer = Kind::lexer(rest);
    match lexer.next() {
        Some(Ok(kind)) => (kind, lexer.span().end),
        _ => (Kind::Invalid, first.len_utf8()),
    }
}
