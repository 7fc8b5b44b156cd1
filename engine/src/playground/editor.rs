//! Language services for an editor. Offsets count UTF-16 units, as the editor does.

mod completion;
mod context;
mod document;
mod keywords;

use crate::model::symbols::Target;
use crate::syntax::token::Kind;
use crate::{Location, Source};
use document::Document;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum TokenClass {
    Keyword,
    Comment,
    Number,
    Operator,
    Sort,
    /// A task, action or proc.
    Action,
    /// A static, fluent or define.
    Fluent,
    Object,
    Variable,
    Invalid,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Highlight {
    pub from: u32,
    pub to: u32,
    pub class: TokenClass,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Completion {
    pub label: String,
    pub class: TokenClass,
    /// The signature.
    pub detail: String,
}

/// What is known about the name under the cursor.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Hover {
    pub from: u32,
    pub to: u32,
    pub signature: String,
    /// The comment above the declaration, or a line on a keyword.
    pub documentation: String,
    pub definition: Option<Location>,
}

/// The coloured stretches of `sources[file]`, in order. Works on text with errors.
pub fn highlight(sources: &[Source], file: usize) -> Vec<Highlight> {
    document::with(sources, file, |document| {
        let tokens = document
            .tokens
            .iter()
            .filter_map(|&token| Some((token.start, token.end, document.class(token)?)));
        let comments =
            document.comments.iter().map(|comment| (comment.start, comment.end, TokenClass::Comment));
        let mut stretches: Vec<_> = tokens.chain(comments).collect();
        stretches.sort_by_key(|&(start, ..)| start);
        let (mut byte, mut unit) = (0, 0);
        let mut advance = |to: u32| {
            unit += document.units(byte, to);
            byte = to;
            unit
        };
        stretches
            .into_iter()
            .map(|(start, end, class)| Highlight { from: advance(start), to: advance(end), class })
            .collect()
    })
}

/// What may be written at an offset. The editor filters by the word typed so far.
pub fn complete(sources: &[Source], file: usize, offset: u32) -> Vec<Completion> {
    document::with(sources, file, |document| completion::at(document, document.byte_at(offset)))
}

/// The name or keyword at an offset, or just before it.
pub fn hover(sources: &[Source], file: usize, offset: u32) -> Option<Hover> {
    document::with(sources, file, |document| describe(document, document.byte_at(offset)))
}

fn describe(document: &Document, byte: u32) -> Option<Hover> {
    let mut touching = document.tokens.iter().rev().filter(|token| (token.start..=token.end).contains(&byte));
    touching.find_map(|&token| {
        let (signature, documentation, definition) = match document.target(token) {
            Some(Target::Variable(binder)) => {
                (document.variable_signature(binder), String::new(), Some(binder))
            }
            Some(Target::Symbol(index)) => {
                let symbol = &document.symbols.all[index];
                (
                    document.signature(symbol),
                    document.documentation(symbol),
                    symbol.origin.map(|(_, span)| span),
                )
            }
            Some(Target::Count) => return None,
            None if token.kind == Kind::Name => return None,
            None => keywords::explain(token.kind)
                .map(|(form, meaning)| (form.to_owned(), meaning.to_owned(), None))?,
        };
        Some(Hover {
            from: document.units(0, token.start),
            to: document.units(0, token.end),
            signature,
            documentation,
            definition: definition.map(|span| document.model.sources.locate(span)),
        })
    })
}
