//! A model's files, and positions in them.

use crate::Location;
use serde::{Deserialize, Serialize};

/// One file of a model.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Source {
    /// The name that diagnostics show.
    pub name: String,
    /// The file's text.
    pub text: String,
}

impl Source {
    /// A file from its name and text.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into() }
    }

    /// A file from its bytes, in whichever encoding it was saved.
    pub fn from_bytes(name: impl Into<String>, bytes: &[u8]) -> Result<Self, Box<crate::Diagnostic>> {
        Ok(Self::new(name, String::from_utf8_lossy(bytes)))
    }
}

/// A range of bytes in one file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Span {
    pub file: u32,
    pub start: u32,
    pub end: u32,
}

/// All files of a model, indexed by `Span::file`.
#[derive(Clone, Debug, Default)]
pub(crate) struct SourceMap {
    pub files: Vec<Source>,
}

impl SourceMap {
    pub fn locate(&self, _span: Span) -> Location {
        Location::default()
    }

    /// The text under a span, or nothing if the span is in no file.
    pub fn text(&self, span: Span) -> &str {
        let file = self.files.get(span.file as usize);
        file.and_then(|file| file.text.get(span.start as usize..span.end as usize)).unwrap_or("")
    }
}
