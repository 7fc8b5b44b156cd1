//! `run` for a person: numbered options, counted from 1.

use super::session::Session;
use super::{read_line, typed};
use crate::console::Console;
use crate::input::Fallible;
use crate::text::{BAD, FAINT, PLAIN, Text, count, faults, play};
use cellwright_engine::report::Turn;
use cellwright_engine::{CustomerOption, Execution, Input, RequestError};
use std::io::{self, IsTerminal};

const MOST_LISTED: usize = 40;
const HELP: &str = "Type an option's number, then tags for its new objects if you like; or a task; or quit.";
const PLANT_HELP: &str =
    "Type a number; or ok if nothing went wrong; or outcomes and events with `;` between them.";

pub fn serve(console: &mut Console, mut session: Session) -> Fallible<()> {
    let mut text = Text::default();
    text.line(format!("You are the customer. {HELP}"));
    if let Some(allowed) = session.controller.faults_allowed() {
        text.line(format!("You are also the plant. {PLANT_HELP}"));
        text.line(format!("The controller is proved for {}.", faults(allowed)));
    }
    if let Some(accepted) = session.resumed {
        let last = if accepted > 0 { " The last reply was:" } else { "" };
        text.blank();
        text.line(format!("Resumed from the journal, after {}.{last}", count(accepted, "line")));
    }
    loop {
        let execution = session.execution();
        if let Some(reply) = &session.last_reply {
            text.blank();
            play::orders(&mut text, reply, execution.awaits());
        }
        if execution.awaits() {
            ask_the_plant(&mut text, execution, session.last_reply.as_ref());
        } else {
            offer(&mut text, execution);
        }
        console.print(&std::mem::take(&mut text));
        if execution.options().is_empty() && !execution.awaits() {
            return Ok(());
        }
        if !take_input(console, &mut session)? {
            let state = match (session.execution().awaits(), session.execution().is_final()) {
                (true, _) => "in the middle of a task",
                (false, true) => "where the recipe may end",
                (false, false) => "with the recipe unfinished",
            };
            console.literal(&format!("\nStopped {state}.\n"));
            return Ok(());
        }
    }
}

/// Asks until a line is accepted. False if the person leaves.
fn take_input(console: &mut Console, session: &mut Session) -> Fallible<bool> {
    loop {
        if io::stdin().is_terminal() {
            console.literal("> ");
        }
        console.flush();
        let Some(line) = (if console.is_closed() { None } else { read_line()? }) else { return Ok(false) };
        let execution = session.execution();
        let is_task = |word: &str| {
            execution.options().iter().flat_map(|option| &option.tasks).any(|task| task.name == word)
        };
        let help = if execution.awaits() { PLANT_HELP } else { HELP };
        let input = match line.as_deref() {
            Ok(word @ ("q" | "quit" | "exit")) if !is_task(word) => return Ok(false),
            Ok("") => Err(help.to_owned()),
            Ok(word @ ("?" | "help")) if !is_task(word) => Err(help.to_owned()),
            Ok(line) if execution.awaits() => typed::report(execution, line),
            Ok(line) => typed::request(execution, line),
            Err(&fault) => Err(fault.to_owned()),
        };
        let reason = match input {
            Ok(input) => match session.answer(&input)? {
                Ok(_) => return Ok(true),
                Err(refusal) => in_words(&refusal),
            },
            Err(reason) => reason,
        };
        let mut text = Text::default();
        text.styled(&[(BAD, if reason == help { "" } else { "refused: " }), (PLAIN, &reason)]);
        console.warn(&text);
    }
}

fn in_words(refusal: &RequestError) -> String {
    let RequestError::Ambiguous(fits) = refusal else { return refusal.to_string() };
    let numbers: Vec<String> = fits.iter().map(|option| (option.option + 1).to_string()).collect();
    format!("that fits options {}, which go on differently; type the number", numbers.join(", "))
}

fn ask_the_plant(text: &mut Text, execution: &Execution, reply: Option<&Turn>) {
    let last_step = reply.and_then(|reply| reply.steps.last());
    let possible = execution.possible_reports();
    text.blank();
    text.line("What has happened?");
    for (number, report) in (1..).zip(&possible).take(MOST_LISTED) {
        let Input::Report { outcomes, events } = report else { continue };
        let outcomes = last_step.into_iter().flatten().zip(outcomes);
        let outcomes =
            outcomes.filter_map(|(action, outcome)| Some(format!("{action}: {}", outcome.as_ref()?)));
        let words = outcomes.chain(events.iter().map(ToString::to_string)).collect::<Vec<_>>().join("; ");
        text.line(format!("{number:>3}) {}", if words.is_empty() { "nothing went wrong" } else { &words }));
    }
    if possible.len() > MOST_LISTED {
        text.line(format!(
            "     … and {} more; type the outcomes and events themselves",
            possible.len() - MOST_LISTED
        ));
    }
}

fn offer(text: &mut Text, execution: &Execution) {
    let options = execution.options();
    let finished =
        execution.time().map_or("Finished.".to_owned(), |time| format!("Finished at time {time}."));
    text.blank();
    text.line(match (options.is_empty(), execution.is_final()) {
        (true, true) => finished.as_str(),
        (true, false) => "Stuck: the recipe is unfinished, and none of its tasks is possible.",
        (false, true) => "The recipe may end here, or go on:",
        (false, false) => "Next:",
    });
    for option in options.iter().take(MOST_LISTED) {
        let number = format!("{:>3}) ", option.option + 1);
        text.styled(&[(PLAIN, &number), (PLAIN, &play::together(&option.tasks)), (FAINT, &remarks(option))]);
    }
    if options.len() > MOST_LISTED {
        let more = count((options.len() - MOST_LISTED) as u64, "more option");
        text.line(format!("     … and {more}; type the task itself to ask for one"));
    }
}

fn remarks(option: &CustomerOption) -> String {
    let new = (!option.new_objects.is_empty()).then(|| format!("  new: {}", option.new_objects.join(", ")));
    let then = option.then.as_ref().map(|requests| match requests.as_slice() {
        [] => "  then nothing more".to_owned(),
        _ => format!(
            "  then {}",
            requests.iter().map(|tasks| play::together(tasks)).collect::<Vec<_>>().join(" or ")
        ),
    });
    new.into_iter().chain(then).collect()
}
