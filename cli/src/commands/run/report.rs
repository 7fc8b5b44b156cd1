//! A line of `run --json` that says what the plant has done.

use super::request::SentCall;
use cellwright_engine::Input;
use cellwright_engine::report::Turn;
use serde::Deserialize;
use serde_json::Value;

pub const EXAMPLE: &str = r#"{"outcomes": ["slips"], "events": [{"name": "breakdown", "args": ["mill"]}]}"#;

/// A misspelt field must not pass for "nothing went wrong".
#[derive(Deserialize)]
#[serde(expecting = "an object", deny_unknown_fields)]
pub struct Report {
    outcomes: Option<Outcomes>,
    events: Option<Vec<SentCall>>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "`outcomes` must list a name or null for each action of the last step")]
enum Outcomes {
    OfLastStep(Vec<Option<String>>),
    /// The last row is for the last step.
    InShapeOfSteps(Vec<Vec<Option<String>>>),
}

/// Whether a line is meant as a report: it is an object, and names no tasks and no option.
pub fn is_report(line: &str) -> bool {
    let fields = serde_json::from_str::<Value>(line).ok();
    let fields = fields.as_ref().and_then(Value::as_object);
    fields.is_some_and(|fields| !fields.contains_key("tasks") && !fields.contains_key("option"))
}

impl Report {
    pub fn into_input(self, last_reply: Option<&Turn>) -> Result<Input, String> {
        let outcomes = match self.outcomes {
            None => Vec::new(),
            Some(Outcomes::OfLastStep(outcomes)) => outcomes,
            Some(Outcomes::InShapeOfSteps(mut rows)) => {
                let last = rows.pop().unwrap_or_default();
                check_earlier_steps(&rows, last_reply)?;
                last
            }
        };
        Ok(Input::Report { outcomes, events: self.events.iter().flatten().map(SentCall::call).collect() })
    }
}

/// A reply stops at each step that may turn out in several ways, so the earlier ones can only be as it said.
fn check_earlier_steps(rows: &[Vec<Option<String>>], last_reply: Option<&Turn>) -> Result<(), String> {
    let printed = last_reply.and_then(|reply| reply.happened.as_ref()).map_or(&[][..], |own| &own.outcomes);
    let mut printed = printed.iter().rev().skip(1);
    for row in rows.iter().rev() {
        let expected = printed.next();
        for (at, name) in row.iter().enumerate().filter_map(|(at, name)| Some((at, name.as_ref()?))) {
            if expected.and_then(|row| row.get(at)?.as_ref()) != Some(name) {
                return Err(format!(
                    "this controller does not allow for `{name}` in that step; a report is on the last step printed"
                ));
            }
        }
    }
    Ok(())
}
