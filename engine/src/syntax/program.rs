//! The grammar of programs.

use super::ast::{Combinator, Program, ProgramKind};
use super::parser::{Parse, Parser, shorten};
use super::token::Kind;
use crate::diagnostic::Problem;
use crate::limits;
use crate::number::{NUMBER_SCALE, Number};
use crate::source::Span;

/// A fix holds a copy of the text that it changes, and programs nest.
const LONGEST_FIX: u32 = 10_000;

impl Parser<'_> {
    /// A declaration's body. What could be read of it is kept, for the editor's sake.
    pub(super) fn body(&mut self) -> Program {
        let start = self.span();
        let Ok(opening) = self.expect(Kind::OpenBrace, "`{`") else { return skip(start) };
        let program = self.block_contents(opening);
        self.close(opening, "`;`").ok();
        program
    }

    fn block(&mut self) -> Parse<Program> {
        let opening = self.expect(Kind::OpenBrace, "`{`")?;
        let program = self.block_contents(opening);
        self.close(opening, "`;`")?;
        Ok(program)
    }

    fn block_contents(&mut self, opening: Span) -> Program {
        if self.at(Kind::CloseBrace) { skip(opening.to(self.span())) } else { self.program() }
    }

    fn program(&mut self) -> Program {
        let start = self.span();
        let mut items = Vec::new();
        let mut first_operator: Option<(Kind, Span)> = None;
        // The items as written, with their brackets.
        let mut written = Vec::new();
        let mut mixed = None;
        loop {
            let item_start = self.span();
            items.push(self.item_or_skip());
            written.push(self.since(item_start));
            if !self.kind().is_program_operator() {
                if self.supply_semicolon() {
                    continue;
                }
                break;
            }
            let operator = (self.kind(), self.bump());
            let (first, first_span) = *first_operator.get_or_insert(operator);
            if operator.0 == Kind::Semicolon && self.at_end_of_program() {
                if first != Kind::Semicolon {
                    self.report(|parser| stray_semicolon(operator.1, parser.slice(first_span)));
                }
                break;
            }
            if operator.0 != first && mixed.is_none() {
                mixed = Some((items.len(), first_span, operator.1));
            }
        }
        if let Some((next_item, first, second)) = mixed.filter(|_| !self.has_skipped) {
            self.report(|parser| parser.mixed_operators(&written, next_item, first, second));
        }
        let combinator = match first_operator {
            Some((Kind::Bar, _)) => Combinator::Choice,
            Some((Kind::TwoBars, _)) => Combinator::Interleave,
            Some((Kind::ThreeBars, _)) => Combinator::Together,
            _ => Combinator::Sequence,
        };
        match <[Program; 1]>::try_from(items) {
            Ok([only]) => only,
            Err(items) => Program { span: self.since(start), kind: ProgramKind::Combined(combinator, items) },
        }
    }

    fn at_end_of_program(&self) -> bool {
        matches!(self.kind(), Kind::CloseBrace | Kind::CloseParen) || self.at_boundary()
    }

    /// Where one item follows another, reports the missing operator and goes on as if it were there.
    fn supply_semicolon(&mut self) -> bool {
        use Kind::{Any, If, Name, Nop, OpenBrace, OpenParen, Pick, Skip, Test, While};
        let starts_item =
            matches!(self.kind(), Name | Nop | Skip | Test | Any | Pick | While | If | OpenBrace | OpenParen);
        if !(starts_item || self.at_copies())
            || self.at_boundary()
            || self.at_golog_word()
            || self.habit().is_some()
        {
            return false;
        }
        self.report(|parser| {
            let end = parser.previous().end;
            parser
                .unexpected("`;`")
                .hint("line ends mean nothing: put `;` between the parts of a sequence")
                .fix("Insert `;`", Span { start: end, end, ..parser.span() }, ";")
        });
        true
    }

    /// `second` is the first operator of another kind, and stands before `items[next_item]`.
    fn mixed_operators(&self, items: &[Span], next_item: usize, first: Span, second: Span) -> Problem {
        let (one, other) = (self.slice(first), self.slice(second));
        let space = |operator: &str| if operator == ";" { "; ".to_owned() } else { format!(" {operator} ") };
        let show = |index: usize| {
            shorten(&self.slice(items[index]).split_whitespace().collect::<Vec<_>>().join(" "))
        };
        let (a, b, c) = (show(next_item - 2), show(next_item - 1), show(next_item));
        let (x, y) = (space(one), space(other));
        let message = format!(
            "`{one}` and `{other}` have no precedence, so they need brackets: \
             write `({a}{x}{b}){y}{c}` or `{a}{x}({b}{y}{c})`"
        );
        let left = items[0].to(items[next_item - 1]);
        if items[items.len() - 1].end - left.start > LONGEST_FIX {
            return Problem::error(second, message);
        }
        let joined_by_other = |pair: &&[Span]| {
            self.slice(Span { start: pair[0].end, end: pair[1].start, ..first }).trim() == other
        };
        let run = items[next_item - 1..].windows(2).take_while(joined_by_other).count().max(1);
        let right = items[next_item - 1].to(items[next_item - 1 + run]);
        Problem::error(second, message)
            .fix(format!("Bracket the `{one}`"), left, format!("({})", self.slice(left)))
            .fix(format!("Bracket the `{other}`"), right, format!("({})", self.slice(right)))
    }

    fn item_or_skip(&mut self) -> Program {
        let start = self.span();
        self.nested(Self::item).unwrap_or_else(|_| {
            self.skip_until(|parser| parser.kind().is_program_operator());
            skip(start)
        })
    }

    /// `p**` does just what `p*` does, so more stars add no depth.
    fn item(&mut self) -> Parse<Program> {
        let start = self.span();
        let primary = self.primary()?;
        if !self.at(Kind::Star) {
            return Ok(primary);
        }
        while self.eat(Kind::Star) {}
        Ok(Program { span: self.since(start), kind: ProgramKind::Star(Box::new(primary)) })
    }

    fn primary(&mut self) -> Parse<Program> {
        let start = self.span();
        let kind = match self.kind() {
            _ if self.at_foreign_primary() => self.foreign_primary()?,
            Kind::OpenBrace => return self.block(),
            Kind::OpenParen => {
                let opening = self.bump();
                let program = self.program();
                self.close(opening, "`;`")?;
                return Ok(program);
            }
            Kind::Pick => self.pick()?,
            _ if self.at_copies() => self.copies()?,
            _ if self.is_word(0, "dispatch") && self.ahead(1).kind == Kind::OpenBrace => self.dispatch()?,
            Kind::While => self.while_loop()?,
            Kind::If => self.conditional()?,
            _ => self.simple_primary()?,
        };
        Ok(Program { span: self.since(start), kind })
    }

    fn simple_primary(&mut self) -> Parse<ProgramKind> {
        if self.eat(Kind::Nop) {
            Ok(ProgramKind::Nop)
        } else if self.eat(Kind::Skip) {
            Ok(ProgramKind::Skip)
        } else if self.eat(Kind::Test) {
            Ok(ProgramKind::Test(Box::new(self.formula()?)))
        } else if self.eat(Kind::Any) {
            self.optional_list(|parser| parser.name("an action")).map(ProgramKind::Any)
        } else if self.at(Kind::Name) {
            self.atom("a program").map(ProgramKind::Call)
        } else {
            Err(self.expected("a program"))
        }
    }

    fn pick(&mut self) -> Parse<ProgramKind> {
        self.bump();
        let new = (self.is_word(0, "new") && self.ahead(1).kind == Kind::Name).then(|| self.bump_keyword());
        let variables = self.variables()?;
        if self.at(Kind::Dot) {
            return Err(self.give_up(|parser| {
                Problem::error(parser.span(), "`pick x. …` is written `pick x { … }` here")
            }));
        }
        let body = Box::new(self.block()?);
        Ok(match new {
            Some(new) => ProgramKind::PickNew(new, variables, body),
            None => ProgramKind::Pick(variables, body),
        })
    }

    /// At `3 of`, or at a slip for it.
    fn at_copies(&self) -> bool {
        match self.kind() {
            Kind::Numeral => self.is_word(1, "of") || self.ahead(1).kind == Kind::OpenBrace,
            Kind::Minus => self.at_numeral() && self.is_word(2, "of"),
            Kind::Name => self.is_word(1, "of") && self.ahead(2).kind == Kind::OpenBrace,
            _ => false,
        }
    }

    fn copies(&mut self) -> Parse<ProgramKind> {
        let start = self.span();
        let value = if self.eat(Kind::Name) { None } else { Some(self.numeral("a numeral")?.value) };
        let span = self.since(start);
        let count = copy_count(value).unwrap_or_else(|(message, hint)| {
            self.report(|_| Problem::error(span, message).hint(hint));
            1
        });
        if self.is_word(0, "of") {
            self.bump_keyword();
        } else {
            let gap = Span { start: span.end, ..span };
            self.report(|parser| parser.unexpected("`of`").fix("Insert `of`", gap, " of"));
        }
        if self.at(Kind::Name) {
            return Err(self.report(|parser| {
                parser.unexpected("`{`").hint("what is copied stands in braces: `3 of { job }`")
            }));
        }
        Ok(ProgramKind::Copies(count, Box::new(self.block()?)))
    }

    fn dispatch(&mut self) -> Parse<ProgramKind> {
        let keyword = self.bump_keyword();
        let opening = self.ahead(0);
        let body = self.block()?;
        // The tree has no brackets, but they make one branch of what they hold.
        let is_bare = |program: &Program| {
            let first = self.tokens.partition_point(|token| token.start < program.span.start);
            let before = self.tokens[first.saturating_sub(1)];
            before.start == opening.start || before.kind == Kind::TwoBars
        };
        let operands = match (is_bare(&body), body) {
            (true, Program { kind: ProgramKind::Combined(Combinator::Interleave, operands), .. }) => operands,
            (_, only) => vec![only],
        };
        let branch = |operand| match (is_bare(&operand), operand) {
            (true, Program { kind: ProgramKind::Copies(count, body), .. }) => (count, *body),
            (_, single) => (1, single),
        };
        Ok(ProgramKind::Dispatch(keyword, operands.into_iter().map(branch).collect()))
    }

    fn while_loop(&mut self) -> Parse<ProgramKind> {
        self.bump();
        let condition = Box::new(self.condition()?);
        Ok(ProgramKind::While(condition, Box::new(self.block()?)))
    }

    fn conditional(&mut self) -> Parse<ProgramKind> {
        self.bump();
        let condition = Box::new(self.condition()?);
        let then = Box::new(self.block()?);
        let otherwise = match self.eat(Kind::Else) {
            true if self.at(Kind::If) => Some(Box::new(self.nested(Self::primary)?)),
            true => Some(Box::new(self.block()?)),
            false => None,
        };
        Ok(ProgramKind::If(condition, then, otherwise))
    }

    fn at_question(&self) -> bool {
        self.ends_in_question.get(self.position) == Some(&true)
    }

    fn at_foreign_primary(&self) -> bool {
        self.at_question() || self.at_pi() || self.at_capitalised_keyword()
    }

    fn foreign_primary(&mut self) -> Parse<ProgramKind> {
        let start = self.span();
        if self.at_pi() {
            return Err(self.give_up(|_| Problem::error(start, "`π x. …` is written `pick x { … }` here")));
        }
        if !self.at_question() || self.at(Kind::Question) {
            self.expected("a program");
            self.silenced = true;
            return Err(super::parser::Failed);
        }
        self.eat(Kind::Test);
        let formula_start = self.span();
        let formula = self.formula()?;
        let text = self.slice(self.since(formula_start));
        let whole = start.to(self.expect(Kind::Question, "`;`")?);
        self.report(|_| {
            Problem::error(whole, format!("`{0}?` is written `test {0}` here", shorten(text))).fix(
                "Write it with `test`",
                whole,
                format!("test {text}"),
            )
        });
        Ok(ProgramKind::Test(Box::new(formula)))
    }
}

/// The N of `N of`, from its value if it is a numeral; or an error's message and hint.
fn copy_count(value: Option<Number>) -> Result<u32, (String, &'static str)> {
    match value {
        Some(value) if value > Number::from(limits::COPIES) * NUMBER_SCALE => Err((
            format!("there are more copies than the limit of {}", limits::COPIES),
            "`*` repeats a program without end: `3 of { job* }`",
        )),
        Some(value) if value > 0 && value % NUMBER_SCALE == 0 => Ok((value / NUMBER_SCALE) as u32),
        _ => Err((
            "the number of copies is a whole numeral, at least 1".to_owned(),
            "as in `3 of { job }`; the program that does nothing is `skip`",
        )),
    }
}

fn skip(span: Span) -> Program {
    Program { span, kind: ProgramKind::Skip }
}

fn stray_semicolon(span: Span, operator: &str) -> Problem {
    Problem::error(span, format!("a `;` can end a sequence, but not parts joined by `{operator}`")).fix(
        "Remove `;`",
        span,
        "",
    )
}
