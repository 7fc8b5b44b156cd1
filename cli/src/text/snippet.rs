//! Diagnostics, and the line of source that a position points into.

use super::{BAD, DOUBTFUL, FAINT, PLAIN, STRONG, Text, width};
use anstyle::Style;
use cellwright_engine::{Diagnostic, Location, Severity, Source};

/// Of a long line, this many characters are shown before the position, and this many in all.
const MOST_BEFORE: usize = 70;
const MOST_SHOWN: usize = 130;

pub fn diagnostic(text: &mut Text, diagnostic: &Diagnostic, sources: &[Source]) {
    let (style, word) =
        if diagnostic.severity == Severity::Error { (BAD, "error") } else { (DOUBTFUL, "warning") };
    text.styled(&[(style, word), (STRONG, ": "), (STRONG, &diagnostic.message)]);
    let location = &diagnostic.location;
    if is_whole_file(location) && !diagnostic.message.contains(&location.file) {
        text.styled(&[(FAINT, "  --> "), (PLAIN, &location.file)]);
    }
    excerpt(text, location, sources, style);
    for (index, line) in diagnostic.hint.iter().flat_map(|hint| hint.lines()).enumerate() {
        text.styled(&[(STRONG, if index == 0 { "  hint: " } else { "        " }), (PLAIN, line)]);
    }
}

fn is_whole_file(location: &Location) -> bool {
    location.file.is_empty() || (location.end_line, location.end_column) <= (1, 1)
}

/// The position, and its line with the place underlined.
pub fn excerpt(text: &mut Text, location: &Location, sources: &[Source], style: Style) {
    if is_whole_file(location) {
        return;
    }
    let position = format!("{}:{}:{}", location.file, location.line, location.column);
    text.styled(&[(FAINT, "  --> "), (PLAIN, &position)]);
    let source = sources.iter().find(|source| source.name == location.file);
    let index = location.line.saturating_sub(1) as usize;
    let Some(line) = source.and_then(|source| source.text.lines().nth(index)) else { return };

    let start = location.column.saturating_sub(1) as usize;
    let end = if location.end_line == location.line {
        location.end_column.saturating_sub(1) as usize
    } else {
        usize::MAX
    };
    let is_long = line.chars().nth(MOST_SHOWN).is_some();
    let first = if is_long { start.saturating_sub(MOST_BEFORE) } else { 0 };
    let last = first + MOST_SHOWN;
    let part = |from: usize, to: usize| {
        let characters = line.chars().skip(from).take(to.min(last).saturating_sub(from));
        characters.collect::<String>().replace('\t', "    ")
    };
    let opening = if first > 0 { "…" } else { "" };
    let closing = if line.chars().nth(last).is_some() { "…" } else { "" };
    let gutter = format!("{:>5} | ", location.line);
    text.styled(&[(FAINT, &gutter), (PLAIN, &format!("{opening}{}{closing}", part(first, last)))]);
    let lead = " ".repeat(width(opening) + width(&part(first, start)));
    let underline = "^".repeat(width(&part(start, end)).max(1));
    text.styled(&[(FAINT, &format!("{:>1$}", "| ", gutter.len())), (PLAIN, &lead), (style, &underline)]);
}
