//! `run --json`: JSON Lines, for a plant's execution system.

use super::read_line;
use super::report::{self, Report, is_report};
use super::request::{Request, ignored_fields};
use super::session::Session;
use crate::console::Console;
use crate::input::{Fallible, warning_in};
use crate::text::{DOUBTFUL, PLAIN, Text};
use cellwright_engine::report::{Amount, ExactAmount, Turn};
use cellwright_engine::{CustomerOption, Diagnostic, Execution, Input, RequestError};
use serde::Serialize;
use std::collections::BTreeSet;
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
}

#[derive(Serialize)]
struct Reply<'a> {
    #[serde(flatten)]
    turn: &'a Turn,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    awaits: bool,
}

/// The first line: where the play stands.
#[derive(Serialize)]
struct Opening<'a> {
    #[serde(flatten)]
    offer: Option<Offer<'a>>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    awaits: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    resumed: Option<Resumed<'a>>,
    diagnostics: &'a [Diagnostic],
}

#[derive(Serialize)]
struct Resumed<'a> {
    accepted: u64,
    /// The caller may never have seen it.
    reply: Option<Reply<'a>>,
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
pub fn serve(console: &mut Console, mut session: Session, diagnostics: &[Diagnostic]) -> Fallible<()> {
    let awaits = session.execution().awaits();
    let reply = session.last_reply.as_ref().map(|turn| Reply { turn, awaits });
    let resumed = session.resumed.map(|accepted| Resumed { accepted, reply });
    console.json_line(&Opening { offer: offer(session.execution()), awaits, resumed, diagnostics });
    let mut logged = BTreeSet::new();
    loop {
        console.flush();
        if console.is_closed() {
            return Ok(());
        }
        let (input, ignored) = match read_line()? {
            None => return Ok(()),
            Some(Ok(line)) if line.is_empty() => continue,
            Some(Ok(line)) if session.controller.faults_allowed().is_some() && is_report(&line) => {
                (read_report(&line, &session), Vec::new())
            }
            Some(Ok(line)) => (read_request(&line, &session), ignored_fields(&line)),
            Some(Err(fault)) => (Err(fault.to_owned()), Vec::new()),
        };
        let answer = match input {
            Ok(input) => session.answer(&input)?.map_err(Refusal::from),
            Err(error) => Err(Refusal { error, fits: Vec::new() }),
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
                let awaits = session.execution().awaits();
                console.json_line(&Answer { body: Reply { turn: &turn, awaits }, diagnostics });
                offer(session.execution()).iter().for_each(|offer| console.json_line(offer));
            }
            Err(refusal) => console.json_line(&Answer { body: refusal, diagnostics }),
        }
    }
}

/// There is none before the hand-back.
fn offer<'a>(execution: &'a Execution) -> Option<Offer<'a>> {
    (!execution.awaits()).then(|| Offer {
        options: execution.options(),
        is_final: execution.is_final(),
        more_options: execution.has_more_options(),
        time: execution.time().map(Amount::from),
        exact_time: execution.time().filter(|time| time.is_long()),
    })
}

fn read_request(line: &str, session: &Session) -> Result<Input, String> {
    serde_json::from_str(line).map(Request::into_input).map_err(|error| {
        if session.execution().awaits() {
            return unreadable_report(&error);
        }
        format!("cannot read the request: {error}; send one line such as {EXAMPLE}")
    })
}

fn read_report(line: &str, session: &Session) -> Result<Input, String> {
    let report = serde_json::from_str::<Report>(line).map_err(|error| {
        if session.execution().awaits() {
            return unreadable_report(&error);
        }
        format!("cannot read the request: it has no `tasks`; send one line such as {EXAMPLE}")
    })?;
    report.into_input(session.last_reply.as_ref())
}

fn unreadable_report(error: &serde_json::Error) -> String {
    format!(
        "cannot read the report: {error}; send {{}} if nothing went wrong, or one line such as {}",
        report::EXAMPLE
    )
}

impl From<RequestError> for Refusal {
    fn from(error: RequestError) -> Self {
        match &error {
            RequestError::Ambiguous(fits) => {
                Self { error: format!("{error} with \"option\": N"), fits: fits.clone() }
            }
            _ => Self { error: error.to_string(), fits: Vec::new() },
        }
    }
}
