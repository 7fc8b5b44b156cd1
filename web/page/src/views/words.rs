//! Numbers and steps in words.

use crate::worker::Counts;
use cellwright_engine::playground::Happening;
use cellwright_engine::report::{Call, ExactAmount, FaultsAllowed, Objective};
use cellwright_protocol::Gap;

/// With commas between the thousands.
pub fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// "1 state", "4,800 states".
pub fn count(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number as u64), if number == 1 { "" } else { "s" })
}

pub fn shown_of(shown: usize, total: usize, noun: &str) -> String {
    format!("{} of {} shown", grouped(shown as u64), count(total, noun))
}

pub fn searched((states, moves): Counts) -> String {
    format!("{} states, {} moves", grouped(states), grouped(moves))
}

pub fn duration(milliseconds: f64) -> String {
    match milliseconds.ceil() as u64 {
        whole @ 0..1000 => format!("{whole} ms"),
        whole => format!("{}.{} s", whole / 1000, whole % 1000 / 100),
    }
}

pub fn amount(amount: Option<ExactAmount>) -> String {
    amount.map_or_else(|| "unbounded".into(), |amount| amount.to_string())
}

/// Both bounds on an optimum.
pub fn gap(Gap { lower, upper }: Gap) -> String {
    upper.map_or_else(|| format!("at least {lower}"), |upper| format!("between {lower} and {upper}"))
}

pub fn optimum(objective: Objective) -> &'static str {
    match objective {
        Objective::Cost => "least cost",
        Objective::Time => "least time",
        Objective::TaskCost => "least cost per task",
        Objective::TaskSteps => "least number of steps per task",
        _ => "least number of steps",
    }
}

pub fn joined(parts: impl IntoIterator<Item = String>, between: &str) -> String {
    parts.into_iter().collect::<Vec<_>>().join(between)
}

/// Tasks or actions that happen at once.
pub fn together(calls: &[Call]) -> String {
    joined(calls.iter().map(Call::to_string), " ||| ")
}

/// "1 fault", "2 faults per task".
pub fn faults(allowed: FaultsAllowed) -> String {
    count(allowed.count.into(), "fault") + if allowed.per_task { " per task" } else { "" }
}

pub fn happened(happenings: &[Happening]) -> String {
    joined(happenings.iter().map(Happening::to_string), " and ")
}

pub fn renaming(pairs: &[(String, String)]) -> String {
    joined(pairs.iter().map(|(from, to)| format!("{from} becomes {to}")), ", ")
}

/// The engine's messages start in lower case, as a compiler's do.
pub fn sentence(message: &str) -> String {
    let first_word = message.split(' ').next().unwrap_or("");
    if !first_word.bytes().all(|byte| byte.is_ascii_lowercase()) || first_word.is_empty() {
        return message.into();
    }
    message[..1].to_ascii_uppercase() + &message[1..]
}

/// The engine's advice names a limit by the flag that raises it, and the page has no flags.
pub fn without_flags(advice: &str) -> String {
    const LIMITS: [(&str, &str); 4] = [
        ("--max-states", "the limit on states"),
        ("--max-objects", "the limit on objects"),
        ("--max-memory", "the limit on memory"),
        ("--timeout", "the limit on time"),
    ];
    LIMITS.iter().fold(advice.into(), |advice: String, (flag, limit)| {
        advice.replace(&format!("`{flag}`"), limit).replace(flag, limit)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_read_as_people_write_them() {
        assert_eq!(count(1, "state"), "1 state");
        assert_eq!(shown_of(300, 4_000_008, "state"), "300 of 4,000,008 states shown");
        assert_eq!([0.4, 665.6, 3068.4].map(duration), ["1 ms", "666 ms", "3.0 s"]);
    }

    #[test]
    fn only_a_plain_word_is_capitalised() {
        assert_eq!(sentence("no such sort"), "No such sort");
        for kept in ["`at` is unknown", "load(f) fails", "é", ""] {
            assert_eq!(sentence(kept), kept);
        }
    }
}
