//! `run` for a person: numbered options, counted from 1.

use super::read_line;
use crate::console::Console;
use crate::text::{BAD, FAINT, PLAIN, Text, count, play};
use cellwright_engine::report::{Call, Turn};
use cellwright_engine::{CustomerOption, Execution, RequestError};
use std::io::{self, IsTerminal};

const MOST_LISTED: usize = 40;
const HELP: &str = "Type an option's number, then tags for its new objects if you like; or a task; or quit.";

pub fn serve(console: &mut Console, mut execution: Execution) -> io::Result<()> {
    let mut text = Text::default();
    text.line(format!("You are the customer. {HELP}"));
    loop {
        offer(&mut text, &execution);
        console.print(&text);
        if execution.options().is_empty() {
            return Ok(());
        }
        let Some(turn) = next_turn(console, &mut execution)? else {
            let state =
                if execution.is_final() { "where the recipe may end" } else { "with the recipe unfinished" };
            console.literal(&format!("\nStopped {state}.\n"));
            return Ok(());
        };
        text = Text::default();
        text.blank();
        play::orders(&mut text, &turn);
    }
}

/// Asks until a request is legal. `None` if the person leaves.
fn next_turn(console: &mut Console, execution: &mut Execution) -> io::Result<Option<Turn>> {
    loop {
        if io::stdin().is_terminal() {
            console.literal("> ");
        }
        console.flush();
        let Some(line) = (if console.is_closed() { None } else { read_line()? }) else { return Ok(None) };
        let is_task = |word: &str| {
            execution.options().iter().flat_map(|option| &option.tasks).any(|task| task.name == word)
        };
        let answer = match line.as_deref() {
            Ok(word @ ("q" | "quit" | "exit")) if !is_task(word) => return Ok(None),
            Ok("") => Err(HELP.to_owned()),
            Ok(word @ ("?" | "help")) if !is_task(word) => Err(HELP.to_owned()),
            Ok(line) => request(execution, line),
            Err(&fault) => Err(fault.to_owned()),
        };
        match answer {
            Ok(turn) => return Ok(Some(turn)),
            Err(reason) => {
                let mut text = Text::default();
                let lead = if reason == HELP { "" } else { "refused: " };
                text.styled(&[(BAD, lead), (PLAIN, &reason)]);
                console.warn(&text);
            }
        }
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

fn request(execution: &mut Execution, line: &str) -> Result<Turn, String> {
    let mut words = line.split_whitespace();
    let (tasks, option) = match words.next().and_then(|word| word.parse::<usize>().ok()) {
        Some(number) => {
            let options = execution.options();
            let option = number.checked_sub(1).and_then(|index| options.get(index));
            let option = option
                .ok_or_else(|| format!("there is no option {number}; the last is {}", options.len()))?;
            (tagged(option, &words.collect::<Vec<_>>())?, Some(option.option))
        }
        None => (line.split("|||").map(task).collect::<Result<_, _>>()?, None),
    };
    execution.request(&tasks, option).map_err(|error| match error {
        RequestError::Ambiguous(fits) => {
            let numbers: Vec<String> = fits.iter().map(|option| (option.option + 1).to_string()).collect();
            format!("that fits options {}, which go on differently; type the number", numbers.join(", "))
        }
        _ => error.to_string(),
    })
}

/// An option's tasks with these tags for its first new objects.
fn tagged(option: &CustomerOption, tags: &[&str]) -> Result<Vec<Call>, String> {
    if tags.len() > option.new_objects.len() {
        let (room, given) =
            (count(option.new_objects.len() as u64, "new object"), count(tags.len() as u64, "tag"));
        return Err(format!("that option has {room}, and you gave {given}"));
    }
    let mut tasks = option.tasks.clone();
    for argument in tasks.iter_mut().flat_map(|task| &mut task.args) {
        if let Some((_, tag)) = option.new_objects.iter().zip(tags).find(|(new, _)| *new == argument) {
            *argument = (*tag).to_owned();
        }
    }
    Ok(tasks)
}

/// Reads `name` or `name(one, two)`. A tag is any text without a comma.
fn task(text: &str) -> Result<Call, String> {
    let text = text.trim();
    let Some((name, rest)) = text.split_once('(') else { return Ok(Call::new(text, Vec::<String>::new())) };
    let arguments = rest.strip_suffix(')').ok_or_else(|| format!("`{text}` lacks its closing `)`"))?.trim();
    Ok(Call::new(name.trim(), arguments.split(',').map(str::trim).filter(|_| !arguments.is_empty())))
}
