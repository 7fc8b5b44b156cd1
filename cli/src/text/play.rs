//! Turns and plays: each task, and who does what at each step.

use super::{DOUBTFUL, FAINT, PLAIN, STRONG, Text, count, padded, width};
use cellwright_engine::report::{Call, Play, Turn};

/// Of a longer play, the start and the end are shown.
const MOST_TURNS: usize = 30;

pub fn together(calls: &[Call]) -> String {
    calls.iter().map(Call::to_string).collect::<Vec<_>>().join(" ||| ")
}

/// Writes something at each place in a turn, given as the number of steps before it.
pub type Aside<'a> = &'a dyn Fn(&mut Text, usize);
const NO_ASIDE: Aside<'static> = &|_, _| {};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Numbering {
    /// Within the turn, which has had so many steps before these.
    After(usize),
    /// Through the play, with what each step waits for, if there is a schedule.
    ThroughThePlay,
}

/// A turn that is handed back. `lead` goes before its tasks.
pub fn turn(text: &mut Text, lead: &str, turn: &Turn) {
    turn_with(text, lead, turn, NO_ASIDE);
}

pub fn turn_with(text: &mut Text, lead: &str, turn: &Turn, aside: Aside) {
    remarked_turn(text, lead, turn, &price(turn), aside);
}

/// The steps of a turn that has had so many before them.
pub fn further_steps(text: &mut Text, rest: &Turn, before: usize) {
    steps(text, rest, Numbering::After(before), NO_ASIDE);
}

/// A turn to carry out, or its part up to where it `awaits` the plant. Only the first part has tasks.
pub fn orders(text: &mut Text, turn: &Turn, awaits: bool) {
    let (heading, remark) = match (turn.tasks.is_empty(), turn.steps.is_empty()) {
        (true, true) => ("The task is done".to_owned(), String::new()),
        (true, false) => ("The task goes on".to_owned(), price(turn)),
        (false, true) if awaits => (together(&turn.tasks), String::new()),
        (false, _) => (together(&turn.tasks), price(turn)),
    };
    text.styled(&[(STRONG, &heading), (FAINT, &remark)]);
    text.indented(2, |text| steps(text, turn, Numbering::ThroughThePlay, NO_ASIDE));
}

fn price(turn: &Turn) -> String {
    if turn.steps.is_empty() { "  needs no step".to_owned() } else { format!("  cost {}", turn.exact_cost()) }
}

fn remarked_turn(text: &mut Text, lead: &str, turn: &Turn, remark: &str, aside: Aside) {
    text.styled(&[(PLAIN, lead), (STRONG, &together(&turn.tasks)), (FAINT, remark)]);
    text.indented(width(lead) + 2, |text| steps(text, turn, Numbering::After(0), aside));
}

fn steps(text: &mut Text, turn: &Turn, numbering: Numbering, aside: Aside) {
    let (is_numbered, before) = match numbering {
        Numbering::After(before) => (false, before),
        Numbering::ThroughThePlay => (true, 0),
    };
    let resource_columns = turn.resources.iter().flatten().map(|resource| width(resource)).max().unwrap_or(0);
    let numbers = turn.schedule.as_ref().map(|schedule| &schedule.numbers).filter(|_| is_numbered);
    let label = |step: usize| {
        numbers.and_then(|numbers| numbers.get(step).copied()).unwrap_or((before + step) as u64 + 1)
    };
    let number_columns = label(turn.steps.len().saturating_sub(1)).to_string().len();
    let spans: Vec<String> = (turn.schedule.iter())
        .flat_map(|schedule| schedule.starts.iter().zip(&schedule.ends))
        .map(|(start, end)| format!("{start} to {end}  "))
        .collect();
    let span_columns = spans.iter().map(String::len).max().unwrap_or(0);
    let between = |text: &mut Text, steps: usize| {
        text.indented(number_columns + 2, |text| {
            let events = turn.happened.iter().flat_map(|happened| &happened.events);
            for own in events.filter(|own| own.after == steps) {
                text.styled(&[(DOUBTFUL, &format!("{} happens", own.event))]);
            }
            aside(text, steps);
        });
    };
    between(text, 0);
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
            let outcome = turn.happened.as_ref().and_then(|own| own.outcomes.get(step)?.get(index)?.as_ref());
            let action = outcome.map_or_else(|| action.to_string(), |outcome| format!("{action}: {outcome}"));
            text.styled(&[(FAINT, &lead), (PLAIN, &resource), (PLAIN, &action), (FAINT, &after)]);
        }
        between(text, step + 1);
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
                remarked_turn(text, &lead, played, "  not completed", NO_ASIDE);
            } else {
                turn(text, &lead, played);
            }
        }
        if let Some(index) = play.repeats_from {
            text.line(format!("… and again from turn {}, for ever", index + 1));
        }
    });
}
