//! Errors that recognise another language's way of writing, and show this one's.

use super::token::{Kind, Token};
use crate::diagnostic::Problem;
use crate::source::Span;

pub(super) fn operator_meant(foreign: &str) -> (Kind, &'static str) {
    match foreign {
        "&" | "&&" | "/\\" => (Kind::And, "and"),
        "\\/" => (Kind::Or, "or"),
        "!" | "~" | "\\+" => (Kind::Not, "not "),
        "=>" => (Kind::Implies, "->"),
        "<=>" => (Kind::Iff, "<->"),
        "=<" => (Kind::LessOrEqual, "<="),
        "\\=" | "!==" => (Kind::NotEqual, "!="),
        "–" => (Kind::Minus, "-"),
        _ => (Kind::Equal, "="),
    }
}

pub(super) fn foreign_operator(span: Span, foreign: &str) -> Problem {
    let ours = operator_meant(foreign).1;
    let problem = Problem::error(span, format!("`{foreign}` is written `{}` here", ours.trim()));
    // The spaces keep `a&&b` from becoming one name.
    problem.change_to(&if matches!(ours, "and" | "or") { format!(" {ours} ") } else { ours.to_owned() })
}

pub(super) fn foreign_comment(span: Span, comment: &str) -> Problem {
    let message = format!("a comment starts with `//` here, not `{}`", &comment[..1]);
    Problem::error(Span { end: span.start + 1, ..span }, message).change_to("//")
}

/// Marks the tokens from which a `?` is reached before any program operator or closing bracket.
pub(super) fn items_ending_in_question(tokens: &[Token]) -> Vec<bool> {
    if !tokens.iter().any(|token| token.kind == Kind::Question) {
        return Vec::new();
    }
    let mut marks = vec![false; tokens.len()];
    let (mut reached, mut outer) = (false, Vec::new());
    for (mark, token) in marks.iter_mut().zip(tokens).rev() {
        match token.kind {
            Kind::Question => reached = true,
            Kind::CloseParen => outer.push(std::mem::take(&mut reached)),
            Kind::OpenParen => reached = outer.pop().unwrap_or(false),
            Kind::OpenBrace | Kind::CloseBrace => reached = false,
            kind if kind.is_program_operator() => reached = false,
            _ => {}
        }
        *mark = reached;
    }
    marks
}

/// How to write what a word from Golog or Pascal stands for.
pub(crate) fn golog_advice(word: &str) -> Option<&'static str> {
    match word.to_ascii_lowercase().as_str() {
        "then" | "endif" | "elif" | "elseif" => Some("write `if condition { … } else { … }`"),
        "do" | "endwhile" => Some("write `while condition { … }`"),
        "endproc" => Some("write `proc name { … }`"),
        "nil" => Some("the empty program is `skip`"),
        _ => None,
    }
}

/// The keyword that a name would be in small letters.
pub(crate) fn keyword_in_other_case(word: &str) -> Option<String> {
    Some(word.to_ascii_lowercase()).filter(|small| small != word && Kind::keyword(small).is_some())
}

/// The error for a comma with digits on both sides, where it can separate nothing.
pub(crate) fn decimal_comma(comma: Span) -> Problem {
    Problem::error(comma, "a decimal is written with a point, as in `0.5`, not with a comma").change_to(".")
}
