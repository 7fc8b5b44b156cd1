//! From text to a tree with spans. There is always a tree, and errors beside it.

pub(crate) mod ast;
mod clause;
mod declaration;
mod diagnosis;
mod formula;
pub(crate) mod habits;
pub(crate) mod lexer;
pub(crate) mod numeral;
mod parser;
mod program;
mod term;
pub(crate) mod token;

use crate::Source;
use crate::diagnostic::Problem;
use crate::source::Span;
use parser::Parser;
pub(crate) use parser::too_deep;
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// The declarations of all files.
#[derive(Default)]
pub(crate) struct Syntax {
    pub declarations: Vec<ast::Declaration>,
    pub problems: Vec<Problem>,
    /// Names in text that the parser had to give up on. They may be declared there, so they are not unknown.
    pub unread_names: FxHashSet<Rc<str>>,
    /// Where a word that is not reserved, such as `set`, stands as a keyword.
    pub contextual_keywords: FxHashSet<Span>,
}

pub(crate) fn parse(sources: &[Source]) -> Syntax {
    let mut syntax = Syntax::default();
    let mut parsed = Vec::new();
    let mut lexical_problems = Vec::new();
    for (file, source) in sources.iter().enumerate() {
        let lexed = lexer::lex(file as u32, &source.text);
        let mut parser = Parser::new(file as u32, &source.text, &lexed.tokens);
        let earlier = parsed.len();
        parser.declarations(&mut parsed, &mut syntax.unread_names);
        if let Some(comment) = lexed.unclosed_comment {
            let words = parser.slice(comment).split(|character| !unicode_ident::is_xid_continue(character));
            syntax.unread_names.extend(words.map(|word| lexer::normalize(word).into()));
            // Whatever the declaration before the comment lacks may be in it.
            parsed[earlier..].last_mut().into_iter().for_each(|last| last.problems.clear());
        }
        syntax.contextual_keywords.extend(parser.contextual_keywords);
        lexical_problems.extend(lexed.problems);
    }
    syntax.problems = lexical_problems;

    // A keyword declared as a name derails each place that uses it. Only its first use as a name is reported.
    let misused = parsed.iter().fold(0, |all, one| all | one.keywords_as_names);
    let mut reported = 0;
    for one in parsed {
        let derailed = one.keywords & misused != 0;
        if !derailed || one.keywords_as_names & !reported != 0 {
            let first_only = if derailed { 1 } else { usize::MAX };
            syntax.problems.extend(one.problems.into_iter().take(first_only));
        }
        reported |= one.keywords_as_names;
        if let Some(mut declaration) = one.declaration {
            declaration.damaged |= derailed;
            syntax.declarations.push(declaration);
        }
    }
    syntax
}

/// Parses a text that is one formula and nothing else.
#[cfg(feature = "playground")]
pub(crate) fn parse_formula(file: u32, text: &str) -> Result<ast::Formula, Box<Problem>> {
    let lexed = lexer::lex(file, text);
    let mut parser = Parser::new(file, text, &lexed.tokens);
    let formula = parser.formula_or_gap();
    if !parser.at(token::Kind::End) {
        parser.expected("the end of the formula");
    }
    match lexed.problems.into_iter().chain(parser.problems).next() {
        Some(problem) => Err(Box::new(problem)),
        None => Ok(formula),
    }
}
