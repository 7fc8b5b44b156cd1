//! A model's files, and positions in them.

use crate::limits;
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
    /// The most bytes that [`Source::from_bytes`] takes, so that a caller need not read an endless file.
    /// It leaves room for the longest model allowed, saved as UTF-16.
    pub const MAX_BYTES: usize = 2 * limits::TEXT_BYTES + 2;

    /// A file from its name and text.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into() }
    }
}

/// A stretch of a file. Lines and columns count from 1, columns in characters, and the end is exclusive.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Location {
    pub file: String,
    pub line: u32,
    pub column: u32,
    pub end_line: u32,
    pub end_column: u32,
}

/// A range of bytes in one file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Span {
    pub file: u32,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of this span to the end of a later one.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end.max(self.end), ..self }
    }
}

/// All files of a model, indexed by `Span::file`.
#[derive(Clone, Debug, Default)]
pub(crate) struct SourceMap {
    pub files: Vec<Source>,
    indexes: Vec<LineIndex>,
}

impl SourceMap {
    pub fn new(files: &[Source]) -> Self {
        let mut map = Self::default();
        for file in files {
            map.push(file.clone());
        }
        map
    }

    /// Adds a file, and gives its number.
    pub fn push(&mut self, file: Source) -> u32 {
        self.indexes.push(LineIndex::new(file.text.as_bytes()));
        self.files.push(file);
        self.files.len() as u32 - 1
    }

    pub fn locate(&self, span: Span) -> Location {
        let Some((file, index)) =
            self.files.get(span.file as usize).zip(self.indexes.get(span.file as usize))
        else {
            return Location { file: String::new(), line: 1, column: 1, end_line: 1, end_column: 1 };
        };
        let (line, column) = index.position(file.text.as_bytes(), span.start);
        let (end_line, end_column) = index.position(file.text.as_bytes(), span.end);
        Location { file: file.name.clone(), line, column, end_line, end_column }
    }

    /// The text under a span, or nothing if the span is in no file.
    pub fn text(&self, span: Span) -> &str {
        let file = self.files.get(span.file as usize);
        file.and_then(|file| file.text.get(span.start as usize..span.end as usize)).unwrap_or("")
    }
}

const BLOCK_BYTES: usize = 256;

/// Counts characters by blocks as well as lines, so that a column is quick to find on one huge line too.
#[derive(Clone, Debug)]
struct LineIndex {
    line_starts: Vec<u32>,
    characters_before_block: Vec<u32>,
}

impl LineIndex {
    fn new(text: &[u8]) -> Self {
        let ends_line =
            |at: usize| text[at] == b'\n' || (text[at] == b'\r' && text.get(at + 1) != Some(&b'\n'));
        let mut line_starts = vec![0];
        line_starts.extend((0..text.len()).filter(|&at| ends_line(at)).map(|at| at as u32 + 1));
        let mut characters_before_block = vec![0];
        let mut total = 0;
        for block in text.chunks(BLOCK_BYTES) {
            total += characters(block);
            characters_before_block.push(total);
        }
        Self { line_starts, characters_before_block }
    }

    fn position(&self, text: &[u8], offset: u32) -> (u32, u32) {
        let offset = offset.min(text.len() as u32);
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let before = |offset: u32| {
            let block = offset as usize / BLOCK_BYTES;
            self.characters_before_block[block] + characters(&text[block * BLOCK_BYTES..offset as usize])
        };
        (line as u32, before(offset) - before(self.line_starts[line - 1]) + 1)
    }
}

fn characters(utf8: &[u8]) -> u32 {
    utf8.iter().filter(|&&byte| byte & 0xC0 != 0x80).count() as u32
}
