//! Standard output and standard error. Nothing reaches them that could steer a terminal.

use crate::text::{Text, is_hazardous};
use anstream::stream::{AsLockedWrite, RawStream};
use anstream::{AutoStream, ColorChoice};
use serde::Serialize;
use std::io::{self, BufWriter, Write};

pub struct Console {
    out: Stream,
    err: Stream,
}

/// A stream that keeps its first failure and then writes no more, so that callers need not check each line.
struct Stream {
    writer: BufWriter<Box<dyn Write>>,
    has_colour: bool,
    failure: Option<io::Error>,
}

impl Stream {
    fn new(raw: impl RawStream + AsLockedWrite + 'static) -> Self {
        let has_colour = AutoStream::choice(&raw) != ColorChoice::Never;
        let writer: Box<dyn Write> =
            if has_colour { Box::new(AutoStream::always(raw)) } else { Box::new(raw) };
        Self { writer: BufWriter::new(writer), has_colour, failure: None }
    }

    fn attempt(&mut self, write: impl FnOnce(&mut BufWriter<Box<dyn Write>>) -> io::Result<()>) {
        if self.failure.is_none() {
            self.failure = write(&mut self.writer).err();
        }
    }

    fn text(&mut self, text: &Text) {
        let has_colour = self.has_colour;
        self.attempt(|writer| text.write_to(writer, has_colour));
    }
}

impl Console {
    pub fn new() -> Self {
        Self { out: Stream::new(io::stdout()), err: Stream::new(io::stderr()) }
    }

    pub fn print(&mut self, text: &Text) {
        self.out.text(text);
    }

    /// Prints the program's own text as it is. Users' text goes through [`Text`] or JSON.
    pub fn literal(&mut self, text: &str) {
        self.out.attempt(|writer| writer.write_all(text.as_bytes()));
    }

    pub fn json(&mut self, value: &impl Serialize) {
        self.out.attempt(|writer| write_json(writer, value));
    }

    pub fn json_line(&mut self, value: &impl Serialize) {
        self.json(value);
        self.literal("\n");
    }

    /// Prints to standard error, after all that has been printed to standard output.
    pub fn warn(&mut self, text: &Text) {
        self.flush();
        self.err.text(text);
        self.err.attempt(Write::flush);
    }

    pub fn flush(&mut self) {
        self.out.attempt(Write::flush);
    }

    /// Whether printing more is of no use.
    pub fn is_closed(&self) -> bool {
        self.out.failure.is_some()
    }

    /// Why output was lost, unless it is that the reader had had enough.
    pub fn failure(&self) -> Option<&io::Error> {
        self.out.failure.as_ref().filter(|error| error.kind() != io::ErrorKind::BrokenPipe)
    }
}

pub fn write_json(writer: impl Write, value: &impl Serialize) -> io::Result<()> {
    Ok(value.serialize(&mut serde_json::Serializer::with_formatter(writer, TerminalSafe))?)
}

/// JSON must escape only the first 32 control characters. This escapes the others too.
struct TerminalSafe;

impl serde_json::ser::Formatter for TerminalSafe {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        writer: &mut W,
        mut fragment: &str,
    ) -> io::Result<()> {
        while let Some((at, hazard)) = fragment.char_indices().find(|&(_, character)| is_hazardous(character))
        {
            write!(writer, "{}\\u{:04x}", &fragment[..at], u32::from(hazard))?;
            fragment = &fragment[at + hazard.len_utf8()..];
        }
        writer.write_all(fragment.as_bytes())
    }
}
