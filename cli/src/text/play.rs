//! Turns and plays: each task, and who does what at each step.

use super::{FAINT, PLAIN, STRONG, Text, count, padded, width};
use cellwright_engine::report::{Call, Play, Turn};

/// Of a longer play, the start and the end are shown.
const MOST_TURNS: usize = 30;

pub fn together(calls: &[Call]) -> String {
    calls.iter().map(Call::to_string).collect::<Vec<_>>().join(" ||| ")
}

/// A turn that is handed back. `lead` goes before its tasks.
pub fn turn(text: &mut Text, lead: &str, turn: &Turn) {
    remarked_turn(text, lead, turn, &price(turn));
}

/// A turn to carry out. With a schedule, its steps are numbered through the play, and say what they wait for.
pub fn orders(text: &mut Text, turn: &Turn) {
    text.styled(&[(STRONG, &together(&turn.tasks)), (FAINT, &price(turn))]);
    text.indented(2, |text| steps(text, turn, true));
}

fn price(turn: &Turn) -> String {
    if turn.steps.is_empty() { "  needs no step".to_owned() } else { format!("  cost {}", turn.exact_cost()) }
}

fn remarked_turn(text: &mut Text, lead: &str, turn: &Turn, remark: &str) {
    text.styled(&[(PLAIN, lead), (STRONG, &together(&turn.tasks)), (FAINT, remark)]);
    text.indented(width(lead) + 2, |text| steps(text, turn, false));
}

fn steps(text: &mut Text, turn: &Turn, is_numbered: bool) {
    let resource_columns = turn.resources.iter().flatten().map(|resource| width(resource)).max().unwrap_or(0);
    let numbers = turn.schedule.as_ref().map(|schedule| &schedule.numbers).filter(|_| is_numbered);
    let label =
        |step: usize| numbers.and_then(|numbers| numbers.get(step).copied()).unwrap_or(step as u64 + 1);
    let number_columns = label(turn.steps.len().saturating_sub(1)).to_string().len();
    let spans: Vec<String> = (turn.schedule.iter())
        .flat_map(|schedule| schedule.starts.iter().zip(&schedule.ends))
        .map(|(start, end)| format!("{start} to {end}  "))
        .collect();
    let span_columns = spans.iter().map(String::len).max().unwrap_or(0);
    for (step, actions) in turn.steps.iter().enumerate() {
        let span = spans.get(step).map_or("", String::as_str);
        let number = format!("{:>number_columns$}  {span:span_columns$}", label(step));
        if actions.is_empty() {
            text.styled(&[(FAINT, &number), (PLAIN, "all wait")]);
        }
        for (index, action) in actions.iter().enumerate() {
            let lead = if index == 0 { number.clone() } else { " ".repeat(number.len()) };
            let resource = turn.resources.get(step).and_then(|resources| resources.get(index));
            let resource = padded(resource.map_or("", String::as_str), resource_columns + 2);
            let after = if is_numbered && index == 0 { predecessors(turn, step) } else { String::new() };
            text.styled(&[(FAINT, &lead), (PLAIN, &resource), (PLAIN, &action.to_string()), (FAINT, &after)]);
        }
    }
}

fn predecessors(turn: &Turn, step: usize) -> String {
    let numbers = turn.schedule.iter().filter_map(|schedule| schedule.waits_for.get(step)).flatten();
    let numbers: Vec<String> = numbers.map(u64::to_string).collect();
    if numbers.is_empty() { String::new() } else { format!("  after {}", numbers.join(", ")) }
}

pub fn play(text: &mut Text, play: &Play) {
    play_from(text, play, 0);
}

/// A play without its `first` turns, which the reader has seen.
pub fn play_from(text: &mut Text, play: &Play, first: usize) {
    let total = play.turns.len();
    let columns = total.to_string().len();
    let left_out = first + MOST_TURNS / 2..total.saturating_sub(MOST_TURNS / 2);
    text.indented(2, |text| {
        if total == 0 {
            text.line("(at the start, before any task)");
        }
        for (index, played) in play.turns.iter().enumerate().skip(first) {
            let lead = format!("{:>columns$}. ", index + 1);
            if left_out.contains(&index) {
                if index == left_out.start {
                    text.line(format!("… {} left out; --json has all", count(left_out.len() as u64, "turn")));
                }
            } else if play.ends_mid_task && index + 1 == total {
                remarked_turn(text, &lead, played, "  not completed");
            } else {
                turn(text, &lead, played);
            }
        }
        if let Some(index) = play.repeats_from {
            text.line(format!("… and again from turn {}, for ever", index + 1));
        }
    });
}
