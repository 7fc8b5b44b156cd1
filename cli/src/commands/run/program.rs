//! `run --json`: JSON Lines, for a plant's execution system.

use super::read_line;
use super::request::{Request, ignored_fields};
use crate::console::Console;
use crate::input::warning_in;
use crate::text::{DOUBTFUL, PLAIN, Text};
use cellwright_engine::report::{Amount, ExactAmount, Turn};
use cellwright_engine::{CustomerOption, Diagnostic, Execution, RequestError};
use serde::Serialize;
use std::collections::BTreeSet;
use std::io;
use std::path::Path;

const EXAMPLE: &str = r#"{"tasks": [{"name": "cut", "args": ["tag-1"]}]}"#;
/// Standard error gets each warning once, and only a few short ones: a caller may never empty that pipe.
const MOST_WARNINGS: usize = 10;
const MOST_COLUMNS: usize = 120;

#[derive(Serialize)]
struct Offer<'a> {
    options: &'a [CustomerOption],
    #[serde(rename = "final")]
    is_final: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    more_options: bool,
    /// Of the play so far.
    #[serde(skip_serializing_if = "Option::is_none")]
    time: Option<Amount>,
    #[serde(skip_serializing_if = "Option::is_none")]
    exact_time: Option<ExactAmount>,
    #[serde(skip_serializing_if = "Option::is_none")]
    diagnostics: Option<&'a [Diagnostic]>,
}

/// A reply or a refusal, with the warnings about the line that it answers.
#[derive(Serialize)]
struct Answer<'a, T> {
    #[serde(flatten)]
    body: T,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    diagnostics: &'a [Diagnostic],
}

#[derive(Serialize)]
struct Refusal {
    error: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    fits: Vec<CustomerOption>,
}

/// Answers every line until the input ends, after the recipe has finished too: the caller decides when to hang up.
pub fn serve(console: &mut Console, mut execution: Execution, diagnostics: &[Diagnostic]) -> io::Result<()> {
    offer(console, &execution, Some(diagnostics));
    let mut logged = BTreeSet::new();
    loop {
        console.flush();
        if console.is_closed() {
            return Ok(());
        }
        let (answer, ignored) = match read_line()? {
            None => return Ok(()),
            Some(Ok(line)) if line.is_empty() => continue,
            Some(Ok(line)) => (answer(&mut execution, &line), ignored_fields(&line)),
            Some(Err(fault)) => (Err(refusal(fault.to_owned())), Vec::new()),
        };
        let warning =
            |message| warning_in(Path::new("-"), message, &format!("a request is such as {EXAMPLE}"));
        let diagnostics: &Vec<_> = &ignored.into_iter().take(MOST_WARNINGS).map(warning).collect();
        for Diagnostic { message, .. } in diagnostics {
            let message: String = message.chars().take(MOST_COLUMNS).collect();
            if logged.len() < MOST_WARNINGS && logged.insert(message.clone()) {
                let mut text = Text::default();
                text.styled(&[(DOUBTFUL, "warning"), (PLAIN, ": "), (PLAIN, &message)]);
                console.warn(&text);
            }
        }
        match answer {
            Ok(turn) => {
                console.json_line(&Answer { body: turn, diagnostics });
                offer(console, &execution, None);
            }
            Err(refusal) => console.json_line(&Answer { body: refusal, diagnostics }),
        }
    }
}

fn offer(console: &mut Console, execution: &Execution, diagnostics: Option<&[Diagnostic]>) {
    let (options, more_options) = (execution.options(), execution.has_more_options());
    let (time, exact_time) =
        (execution.time().map(Amount::from), execution.time().filter(|time| time.is_long()));
    console.json_line(&Offer {
        options,
        is_final: execution.is_final(),
        more_options,
        time,
        exact_time,
        diagnostics,
    });
}

fn answer(execution: &mut Execution, line: &str) -> Result<Turn, Refusal> {
    let request: Request = serde_json::from_str(line).map_err(|error| {
        refusal(format!("cannot read the request: {error}; send one line such as {EXAMPLE}"))
    })?;
    execution.request(&request.tasks(), request.option).map_err(|error| match &error {
        RequestError::Ambiguous(fits) => {
            Refusal { error: format!("{error} with \"option\": N"), fits: fits.clone() }
        }
        _ => refusal(error.to_string()),
    })
}

fn refusal(error: String) -> Refusal {
    Refusal { error, fits: Vec::new() }
}
