//! A model and the view on it. Links and drafts both store this, so its JSON is a stored format:
//! add optional fields only, or raise both versions.

use crate::json;
use cellwright_engine::playground::PlayRequest;
use cellwright_engine::report::{ExactAmount, Objective};
use cellwright_engine::{Limits, Source};
use cellwright_protocol::Tab;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Document {
    pub files: Vec<Source>,
    pub title: String,
    /// The index of the file that the editor shows.
    pub file: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub recipe: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub objective: Option<Objective>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limits: Option<Limits>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tab: Option<Tab>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub play: Option<PlayRequest>,
    /// The index of the play's frame that is shown.
    pub step: usize,
    /// In place of `step`, where the play is shown by the clock.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time: Option<ExactAmount>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub watches: Vec<String>,
}

impl Document {
    pub fn new(title: &str, files: Vec<Source>) -> Self {
        Self { title: title.into(), files, ..Self::default() }
    }

    /// The files alone, from JSON whose other fields cannot be read.
    pub fn salvage(text: &str) -> Option<Self> {
        #[derive(Deserialize)]
        struct Files {
            files: Vec<Source>,
        }
        json::read(text).map(|Files { files }| Self::new("", files))
    }
}

/// `wanted`, with a number before its extension if a file has that name already.
pub fn free_name(files: &[Source], wanted: &str) -> String {
    let wanted = if wanted.trim().is_empty() { "model.cw" } else { wanted };
    let (stem, extension) = wanted.split_at(wanted.rfind('.').unwrap_or(wanted.len()));
    let is_free = |name: &str| files.iter().all(|file| file.name != name);
    if is_free(wanted) {
        return wanted.into();
    }
    let numbered = |number| format!("{stem}-{number}{extension}");
    // Among the last few numbers one is free at once, however many namesakes a link holds.
    let first = if files.len() > 100 { files.len() } else { 2 };
    (first..).map(numbered).find(|name| is_free(name)).unwrap_or_default()
}

/// Positions name a file, so no two may share a name.
pub fn with_distinct_names(files: Vec<Source>) -> Vec<Source> {
    let mut distinct = Vec::new();
    for file in files {
        distinct.push(Source::new(free_name(&distinct, &file.name), file.text));
    }
    distinct
}

/// All files as one, which is the same model.
pub fn joined(files: &[Source]) -> String {
    let part = |file: &Source| format!("// {}\n{}\n", file.name.replace(char::is_control, " "), file.text);
    files.iter().map(part).collect::<Vec<_>>().join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn namesakes_are_numbered() {
        let files = ["a.cw", "a.cw", "a.cw", "", "b", "b"].map(|name| Source::new(name, ""));
        let names: Vec<_> = with_distinct_names(files.into()).into_iter().map(|file| file.name).collect();
        assert_eq!(names, ["a.cw", "a-2.cw", "a-3.cw", "model.cw", "b", "b-2"]);
    }

    #[test]
    fn a_name_cannot_break_out_of_its_comment() {
        assert_eq!(joined(&[Source::new("a\ntask t", "sort S")]), "// a task t\nsort S\n");
    }
}
