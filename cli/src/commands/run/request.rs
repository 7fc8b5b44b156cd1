//! A line of `run --json` that asks for tasks.

use cellwright_engine::Input;
use cellwright_engine::report::Call;
use serde::de::{Error, Unexpected};
use serde::{Deserialize, Deserializer};
use serde_json::Value;
use serde_json::value::RawValue;

/// Those of an option are among them, so that a caller can send one back as it came.
const REQUEST_FIELDS: [&str; 4] = ["tasks", "option", "new_objects", "then"];
const TASK_FIELDS: [&str; 2] = ["name", "args"];
/// No numeral of a model has its point further away.
const MOST_EXPONENT: u32 = 64;

#[derive(Deserialize)]
#[serde(expecting = "an object")]
pub struct Request {
    #[serde(default)]
    tasks: Vec<SentCall>,
    option: Option<usize>,
}

#[derive(Deserialize)]
#[serde(expecting = "a task or an event with `name` and `args`")]
pub struct SentCall {
    name: String,
    #[serde(default)]
    args: Vec<Argument>,
}

/// A text, or a number with the digits that were sent: it never passes through floating point.
struct Argument(String);

impl<'de> Deserialize<'de> for Argument {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let json = <&RawValue>::deserialize(deserializer)?.get();
        if json.starts_with(|first: char| first == '-' || first.is_ascii_digit()) {
            return Ok(Self(without_exponent(json).unwrap_or_else(|| json.to_owned())));
        }
        let wrong = |_| D::Error::invalid_type(Unexpected::Other("argument"), &"a string or a number");
        serde_json::from_str(json).map(Self).map_err(wrong)
    }
}

/// `2.5e-3` as `0.0025`, since many JSON writers spell small and large numbers so.
fn without_exponent(number: &str) -> Option<String> {
    let (sign, number) = number.split_at(usize::from(number.starts_with('-')));
    let (mantissa, exponent) = number.split_once(['e', 'E'])?;
    let exponent =
        exponent.parse::<i32>().ok().filter(|exponent| exponent.unsigned_abs() <= MOST_EXPONENT)?;
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let zeros = "0".repeat(exponent.unsigned_abs() as usize);
    let digits = format!("{zeros}{whole}{fraction}{zeros}");
    let (whole, fraction) =
        digits.split_at((zeros.len() + whole.len()).checked_add_signed(exponent as isize)?);
    let plain = format!("{sign}{:0>1}.{}", whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
    Some(plain.trim_end_matches('.').to_owned())
}

impl SentCall {
    pub fn call(&self) -> Call {
        Call::new(&self.name, self.args.iter().map(|arg| &arg.0))
    }
}

impl Request {
    pub fn into_input(self) -> Input {
        Input::Request { tasks: self.tasks.iter().map(SentCall::call).collect(), option: self.option }
    }
}

/// A sentence on each field of a line that has no effect.
pub fn ignored_fields(line: &str) -> Vec<String> {
    let request: Value = serde_json::from_str(line).unwrap_or_default();
    let ignored = |value: &Value, known: &[&str], what: &str| {
        let names = value.as_object().into_iter().flat_map(|fields| fields.keys());
        let unknown = names.filter(|name| !known.contains(&name.as_str()));
        unknown
            .map(|name| format!("the field `{name}` of {what} is not understood, and is ignored"))
            .collect()
    };
    let mut sentences: Vec<String> = ignored(&request, &REQUEST_FIELDS, "a request");
    for task in request["tasks"].as_array().into_iter().flatten() {
        sentences.extend(ignored(task, &TASK_FIELDS, "a task"));
    }
    sentences.dedup();
    sentences
}
