//! Tells from the tokens around the parser's cursor which mistake was made.

use super::habits::{decimal_comma, golog_advice, keyword_in_other_case};
use super::parser::{Parser, shorten};
use super::token::{Kind, Token};
use crate::diagnostic::Problem;
use crate::source::Span;

impl Parser<'_> {
    pub(super) fn at_golog_word(&self) -> bool {
        self.at(Kind::Name) && golog_advice(self.word()).is_some()
    }

    pub(super) fn golog_word(&self) -> Problem {
        let advice = golog_advice(self.word()).unwrap_or_default();
        Problem::error(self.span(), format!("there is no `{}` here: {advice}", self.word()))
    }

    /// At the likes of `Not ready`. A name may also be followed by a keyword that is not reserved.
    pub(super) fn at_capitalised_keyword(&self) -> bool {
        (self.kind(), self.ahead(1).kind) == (Kind::Name, Kind::Name)
            && keyword_in_other_case(self.word()).is_some()
            && !["set", "duration", "steps"].iter().any(|word| self.is_word(1, word))
    }

    /// Tells `fluent next(Part)` from a missing name, after which the keyword starts something new.
    pub(super) fn at_keyword_meant_as_name(&self) -> bool {
        use Kind::{CloseBrace, CloseParen, Colon, Comma, Dot, Equal, OpenBrace, OpenParen};
        let (before, this, after) = (self.previous(), self.ahead(0), self.ahead(1));
        let is_declared = before.kind.starts_declaration()
            && before.line == this.line
            && (after.line != this.line || after.kind.starts_declaration() || after.kind == OpenParen);
        this.kind.is_keyword()
            && self.word().is_ascii()
            && (is_declared
                || matches!(after.kind, Comma | Colon | CloseParen | CloseBrace | OpenBrace | Equal | Dot))
    }

    pub(super) fn keyword_as_name(&self) -> Problem {
        let word = self.word();
        Problem::error(self.span(), format!("`{word}` is a keyword, so it cannot be a name"))
            .hint(format!("choose another name, such as `{word}_`"))
    }

    /// Moves on to the `:-` of `head(X, Y) :- …`, which says more about the slip than `head` does.
    pub(super) fn skip_head_of_prolog_rule(&mut self) {
        let in_head = |token: &&Token| {
            matches!(token.kind, Kind::Name | Kind::OpenParen | Kind::Comma | Kind::CloseParen)
        };
        let length = self.tokens[self.position..].iter().take_while(in_head).count();
        if self.ahead(length).kind == Kind::Neck {
            self.position += length;
        }
    }

    /// At `π x.`, `πx.` or `pi x.`
    pub(super) fn at_pi(&self) -> bool {
        let binds = |token: Token| matches!(token.kind, Kind::Dot | Kind::Comma | Kind::Colon);
        match self.word() {
            "π" | "pi" => self.ahead(1).kind == Kind::Name && binds(self.ahead(2)),
            word => word.starts_with('π') && binds(self.ahead(1)),
        }
    }

    /// A better error than "expected this, found that" for the current token, if there is one.
    pub(super) fn habit(&self) -> Option<Problem> {
        let (before, this, after) = (self.previous(), self.ahead(0), self.ahead(1));
        let (span, word) = (self.span(), self.word());
        let error = |message: String| Problem::error(span, message);
        let touches = |first: Token, second: Token| first.end == second.start;
        Some(match this.kind {
            Kind::Comma
                if (before.kind, after.kind) == (Kind::Numeral, Kind::Numeral)
                    && touches(before, this)
                    && touches(this, after) =>
            {
                decimal_comma(span)
            }
            Kind::Name if before.kind == Kind::Numeral && touches(before, this) => {
                error(format!("`{}` cannot follow a numeral", shorten(word))).hint(
                    "a numeral is a plain decimal, with no unit or exponent, and a name starts with a letter",
                )
            }
            Kind::Minus if before.kind == Kind::Name && after.kind == Kind::Name && touches(before, this) => {
                error("a name cannot have `-` in it".into()).change_to("_")
            }
            Kind::Name => {
                let keyword = keyword_in_other_case(word)?;
                error(format!("`{word}` is written `{keyword}`: letter case counts")).change_to(&keyword)
            }
            Kind::Neck => error("there are no `:-` rules: write `define name(x: Sort) = formula`".into()),
            Kind::Question => error("a test is written `test condition`, with no `?`".into()),
            Kind::Invalid => invalid_character(span, word.chars().next()?),
            _ => return None,
        })
    }
}

fn invalid_character(span: Span, character: char) -> Problem {
    let code = format!("U+{:04X}", u32::from(character));
    let shown = match character {
        '!'..='~' => format!("`{character}`"),
        _ if character.escape_debug().len() > 1 => code,
        _ => format!("`{character}` ({code})"),
    };
    let problem = Problem::error(span, format!("the character {shown} has no meaning here"));
    match character {
        '"' | '\'' | '“' | '”' | '‘' | '’' => problem.hint("names are written without quotes"),
        '[' | ']' => {
            problem.hint("programs are grouped with `( )` or `{ }`, and sets are written with `{ }`")
        }
        '/' | '×' | '^' => {
            problem.hint("numerals can only be added, subtracted and compared, and in a `cost` or a `duration` multiplied with `*`")
        }
        '\u{fffd}' => problem.hint("the file was damaged by a change of encoding: type this character again"),
        _ => problem,
    }
}
