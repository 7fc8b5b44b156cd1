//! `run --json`: JSON Lines, for a plant's execution system.

use super::read_line;
use crate::console::Console;
use cellwright_engine::report::{Call, Turn};
use cellwright_engine::{CustomerOption, Diagnostic, Execution, RequestError};
use serde::{Deserialize, Serialize};
use std::io;

#[derive(Serialize)]
struct Offer<'a> {
    options: &'a [CustomerOption],
    #[serde(rename = "final")]
    is_final: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    more_options: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    diagnostics: Option<&'a [Diagnostic]>,
}

/// Other fields are ignored, so that a caller can send an option back as it came.
#[derive(Deserialize)]
#[serde(expecting = "an object")]
struct Request {
    #[serde(default)]
    tasks: Vec<Call>,
    option: Option<usize>,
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
    loop {
        console.flush();
        if console.is_closed() {
            return Ok(());
        }
        let answer = match read_line()? {
            None => return Ok(()),
            Some(Ok(line)) if line.is_empty() => continue,
            Some(Ok(line)) => answer(&mut execution, &line),
            Some(Err(fault)) => Err(refusal(fault.to_owned())),
        };
        match answer {
            Ok(turn) => {
                console.json_line(&turn);
                offer(console, &execution, None);
            }
            Err(refusal) => console.json_line(&refusal),
        }
    }
}

fn offer(console: &mut Console, execution: &Execution, diagnostics: Option<&[Diagnostic]>) {
    let (options, more_options) = (execution.options(), execution.has_more_options());
    console.json_line(&Offer { options, is_final: execution.is_final(), more_options, diagnostics });
}

fn answer(execution: &mut Execution, line: &str) -> Result<Turn, Refusal> {
    let request: Request = serde_json::from_str(line).map_err(|error| {
        let example = r#"{"tasks": [{"name": "cut", "args": ["tag-1"]}]}"#;
        refusal(format!("cannot read the request: {error}; send one line such as {example}"))
    })?;
    execution.request(&request.tasks, request.option).map_err(|error| match &error {
        RequestError::Ambiguous(fits) => {
            Refusal { error: format!("{error} with \"option\": N"), fits: fits.clone() }
        }
        _ => refusal(error.to_string()),
    })
}

fn refusal(error: String) -> Refusal {
    Refusal { error, fits: Vec::new() }
}
