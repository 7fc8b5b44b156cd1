//! Output for people.

pub mod bids;
pub mod gantt;
pub mod plan;
pub mod play;
pub mod snippet;
pub mod verdict;

use anstyle::{AnsiColor, Style};
use cellwright_engine::report::FaultsAllowed;
use std::io::{self, Write};

pub const PLAIN: Style = Style::new();
pub const STRONG: Style = Style::new().bold();
pub const FAINT: Style = Style::new().dimmed();
pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();

/// Styled lines. Whatever is put in comes out as visible text, so names and tags need no care.
#[derive(Default)]
pub struct Text {
    lines: Vec<Vec<(Style, String)>>,
    indent: usize,
}

impl Text {
    pub fn line(&mut self, line: impl AsRef<str>) {
        self.styled(&[(PLAIN, line.as_ref())]);
    }

    pub fn styled(&mut self, pieces: &[(Style, &str)]) {
        let pieces = pieces.iter().map(|&(style, piece)| (style, printable(piece)));
        self.lines.push(std::iter::once((PLAIN, " ".repeat(self.indent))).chain(pieces).collect());
    }

    pub fn blank(&mut self) {
        self.lines.push(Vec::new());
    }

    /// A blank line, then a heading.
    pub fn heading(&mut self, heading: &str) {
        self.blank();
        self.styled(&[(STRONG, heading)]);
    }

    pub fn indented(&mut self, columns: usize, write: impl FnOnce(&mut Self)) {
        self.indent += columns;
        write(self);
        self.indent -= columns;
    }

    pub fn write_to(&self, writer: &mut impl Write, has_colour: bool) -> io::Result<()> {
        for line in &self.lines {
            for (style, piece) in line {
                let style = if has_colour { *style } else { PLAIN };
                write!(writer, "{style}{piece}{style:#}")?;
            }
            writeln!(writer)?;
        }
        Ok(())
    }
}

/// Whether a character can move a terminal's cursor, change its state, or reorder what it shows.
pub fn is_hazardous(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

pub fn printable(text: &str) -> String {
    text.replace(is_hazardous, "\u{fffd}")
}

/// The columns that a text takes once it is printable.
pub fn width(text: &str) -> usize {
    unicode_width::UnicodeWidthStr::width(printable(text).as_str())
}

pub fn padded(text: &str, columns: usize) -> String {
    format!("{text}{}", " ".repeat(columns.saturating_sub(width(text))))
}

pub fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// "1 reply", "4,800 replies".
pub fn count(number: u64, noun: &str) -> String {
    match (number, noun.strip_suffix('y').filter(|stem| !stem.ends_with(['a', 'e', 'o']))) {
        (1, _) => format!("1 {noun}"),
        (_, Some(stem)) => format!("{} {stem}ies", grouped(number)),
        (_, None) => format!("{} {noun}s", grouped(number)),
    }
}

/// "1 fault", "2 faults in each task".
pub fn faults(allowed: FaultsAllowed) -> String {
    format!("{}{}", count(allowed.count.into(), "fault"), if allowed.per_task { " in each task" } else { "" })
}
