//! Errors and warnings about a model.

use serde::{Deserialize, Serialize};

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

/// Whether a diagnostic stops the model from being used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    Error,
    Warning,
}

/// An edit that mends a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fix {
    /// What the edit does, for a button.
    pub label: String,
    /// The text to replace.
    pub location: Location,
    pub replacement: String,
}

/// What is wrong, where, and what to do about it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    #[serde(flatten)]
    pub location: Location,
    /// What to do, where the message does not say.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hint: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub fixes: Vec<Fix>,
}

impl Diagnostic {
    pub(crate) fn new(severity: Severity, message: impl Into<String>, location: Location) -> Self {
        Self { severity, message: message.into(), location, hint: None, fixes: Vec::new() }
    }

    pub(crate) fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }

    /// An error about a whole file, such as one that cannot be read.
    pub fn in_file(file: impl Into<String>, message: impl Into<String>) -> Self {
        let location = Location { file: file.into(), line: 1, column: 1, end_line: 1, end_column: 1 };
        Self::new(Severity::Error, message, location)
    }
}
