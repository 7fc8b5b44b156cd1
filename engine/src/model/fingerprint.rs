//! A short text that tells versions of a model apart, for a saved controller.
//!
//! It is made from the tokens of each declaration that the chosen recipe's game rests on. Comments,
//! layout, the spelling of symbols and numerals, and the order of declarations and files do not count.
//! Saved controllers hold it, so an unchanged model must keep it in every release: nothing goes into it
//! but the language's own spellings, and no id or discriminant.

use super::ir::Model;
use crate::source::{SourceMap, Span};
use crate::syntax::ast::DeclarationKind;
use crate::syntax::token::{KEYWORDS, Kind, Token};
use crate::syntax::{lexer, numeral, parse};
use std::borrow::Cow;
use std::collections::BTreeMap;

pub fn fingerprint(model: &Model) -> String {
    let sources = &model.sources;
    let tokens: Vec<_> =
        (0..).zip(&sources.files).map(|(id, file)| lexer::lex(id, &file.text).tokens).collect();
    let syntax = parse(&sources.files);
    let mut needed = Vec::new();
    // A define or a proc counts only if something that counts names it.
    let mut unused: BTreeMap<&str, Vec<Span>> = BTreeMap::new();
    for declaration in &syntax.declarations {
        match &declaration.kind {
            DeclarationKind::Property { .. } => {}
            DeclarationKind::Recipe { name, .. } if *name.text != *model.recipe.name => {}
            DeclarationKind::Define { head, .. } | DeclarationKind::Proc { head, .. } => {
                unused.entry(&head.name.text).or_default().push(declaration.span);
            }
            _ => needed.push(declaration.span),
        }
    }
    let mut hashes = Vec::new();
    while let Some(span) = needed.pop() {
        let words = words(sources, &tokens[span.file as usize], span);
        needed.extend(words.iter().filter_map(|word| unused.remove(&**word)).flatten());
        hashes.push(fnv1a(words.iter().flat_map(|word| word.bytes().chain([b' ']))));
    }
    hashes.sort_unstable();
    format!("{:016x}", fnv1a(hashes.into_iter().flat_map(u64::to_be_bytes)))
}

/// The tokens under a span, each in its plainest spelling. `tokens` are those of the span's file.
fn words<'a>(sources: &'a SourceMap, tokens: &[Token], span: Span) -> Vec<Cow<'a, str>> {
    let first = tokens.partition_point(|token| token.start < span.start);
    let word = |token: &Token| {
        let text = sources.text(Span { start: token.start, end: token.end, ..span });
        match token.kind {
            Kind::Numeral => numeral::value(text).map_or(text.into(), |value| numeral::spell(value).into()),
            _ if text.is_ascii() => text.into(),
            kind => ascii_spelling(kind).map_or_else(|| lexer::normalize(text), Cow::from),
        }
    };
    tokens[first..].iter().take_while(|token| token.start < span.end).map(word).collect()
}

/// For the tokens that can also be written as a mathematical sign.
fn ascii_spelling(kind: Kind) -> Option<&'static str> {
    const SYMBOLS: [(&str, Kind); 11] = [
        ("||", Kind::TwoBars),
        ("|||", Kind::ThreeBars),
        ("*", Kind::Star),
        ("-", Kind::Minus),
        ("!=", Kind::NotEqual),
        ("<=", Kind::LessOrEqual),
        (">=", Kind::GreaterOrEqual),
        ("->", Kind::Implies),
        ("<->", Kind::Iff),
        ("<>", Kind::Diamond),
        ("[]", Kind::Box),
    ];
    SYMBOLS.iter().chain(&KEYWORDS).find(|(_, own)| *own == kind).map(|&(spelling, _)| spelling)
}

/// The 64-bit FNV-1a hash. It guards against a mix-up, not against forgery.
fn fnv1a(bytes: impl Iterator<Item = u8>) -> u64 {
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}
