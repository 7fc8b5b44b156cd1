//! Language services for an editor. Offsets count UTF-16 units, as the editor does.

use crate::{Location, Source};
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
pub fn highlight(_sources: &[Source], _file: usize) -> Vec<Highlight> {
    Vec::new()
}

/// What may be written at an offset. The editor filters by the word typed so far.
pub fn complete(_sources: &[Source], _file: usize, _offset: u32) -> Vec<Completion> {
    Vec::new()
}

pub fn hover(_sources: &[Source], _file: usize, _offset: u32) -> Option<Hover> {
    None
}
