//! `run`: the customer's moves and the reports on the plant come from standard input, one a line.

mod journal;
mod person;
mod program;
mod report;
mod request;
mod session;
mod typed;

use crate::Status;
use crate::args::{Run, Shared};
use crate::context::{Context, Outcome};
use crate::input::{Fallible, describe, is_standard_input};
use cellwright_engine::Diagnostic;
use session::Session;
use std::io::{self, BufRead, Read};

const MOST_LINE_BYTES: u64 = 1 << 20;
/// Input that has no line end for this long is not going to have one.
const MOST_SKIPPED_BYTES: u64 = 64 << 20;

pub fn run(context: &mut Context, flags: &Shared, Run { played, journal }: &Run) -> Outcome {
    if played.paths.iter().chain(&played.controller).chain(journal).any(|path| is_standard_input(path)) {
        let message =
            "`run` reads the customer's moves from standard input, so it cannot read `-` too; name a file";
        return Err(context.fail(Diagnostic::in_file("", message)));
    }
    let session = Session::begin(context, flags, played, journal.as_deref())?;
    let served = if context.is_json {
        let diagnostics = context.diagnostics().to_vec();
        program::serve(context.answer_by_hand(), session, &diagnostics)
    } else {
        person::serve(context.answer_by_hand(), session)
    };
    served.map(|()| Status::Yes).map_err(|error| context.fail(*error))
}

/// The next line, trimmed, or why it is refused. `None` at the end of the input.
fn read_line() -> Fallible<Option<Result<String, &'static str>>> {
    let unreadable = |error| format!("cannot read standard input: {}", describe(&error));
    next_line().map_err(|error| Box::new(Diagnostic::in_file("", unreadable(error))))
}

fn next_line() -> io::Result<Option<Result<String, &'static str>>> {
    let mut input = io::stdin().lock();
    let mut bytes = Vec::new();
    if input.by_ref().take(MOST_LINE_BYTES).read_until(b'\n', &mut bytes)? == 0 {
        return Ok(None);
    }
    if bytes.len() as u64 == MOST_LINE_BYTES && !bytes.ends_with(b"\n") {
        if input.take(MOST_SKIPPED_BYTES).skip_until(b'\n')? as u64 == MOST_SKIPPED_BYTES {
            return Err(io::Error::other("it has no line ends; send one request a line"));
        }
        return Ok(Some(Err("the line is longer than the limit of 1 MiB")));
    }
    let line = String::from_utf8(bytes).map_err(|_| "the line is not UTF-8 text");
    Ok(Some(line.map(|line| line.trim_start_matches('\u{feff}').trim().to_owned())))
}
