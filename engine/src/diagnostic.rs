//! Errors and warnings about a model.

use crate::limits;
use crate::source::{Location, SourceMap, Span};
use serde::{Deserialize, Serialize};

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

pub(crate) fn too_large(file: &str) -> Diagnostic {
    let message = format!("the model is larger than the limit of {} MiB of text", limits::TEXT_BYTES >> 20);
    Diagnostic::in_file(file, message).with_hint("sets shorten long lists of facts: `link(a, {b, c})`")
}

/// A diagnostic that still has its span. Lines and columns are worked out only for those that are shown.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub severity: Severity,
    pub span: Span,
    pub message: String,
    pub hint: Option<String>,
    /// A label, the text to replace, and its replacement.
    pub fixes: Vec<(String, Span, String)>,
}

impl Problem {
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, span, message: message.into(), hint: None, fixes: Vec::new() }
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }

    pub fn fix(mut self, label: impl Into<String>, span: Span, replacement: impl Into<String>) -> Self {
        self.fixes.push((label.into(), span, replacement.into()));
        self
    }

    /// Offers to put other text in the place of the problem's own.
    pub fn change_to(self, replacement: &str) -> Self {
        let span = self.span;
        self.fix(format!("Change to `{}`", replacement.trim()), span, replacement)
    }

    pub fn locate(self, sources: &SourceMap) -> Diagnostic {
        let fix = |(label, span, replacement)| Fix { label, location: sources.locate(span), replacement };
        Diagnostic {
            severity: self.severity,
            message: self.message,
            location: sources.locate(self.span),
            hint: self.hint,
            fixes: self.fixes.into_iter().map(fix).collect(),
        }
    }
}
