//! Requests and reports as a person types them. Numbers count from 1.

use crate::text::count;
use cellwright_engine::report::Call;
use cellwright_engine::{CustomerOption, Execution, Input};

pub fn request(execution: &Execution, line: &str) -> Result<Input, String> {
    let mut words = line.split_whitespace();
    let Some(number) = words.next().and_then(|word| word.parse().ok()) else {
        return Ok(Input::Request {
            tasks: line.split("|||").map(call).collect::<Result<_, _>>()?,
            option: None,
        });
    };
    let option = numbered(execution.options(), number)?;
    Ok(Input::Request { tasks: tagged(option, &words.collect::<Vec<_>>())?, option: Some(option.option) })
}

/// `ok`, or any of these with `;` between them: a possible report's number, an outcome's name, an event.
pub fn report(execution: &Execution, line: &str) -> Result<Input, String> {
    let possible = execution.possible_reports();
    let (mut outcomes, mut events) = (Vec::<Option<String>>::new(), Vec::new());
    for part in line.split(';').map(str::trim) {
        if let Ok(number) = part.parse() {
            if let Input::Report { outcomes: listed, events: more } = numbered(&possible, number)? {
                if outcomes.iter().any(Option::is_some) && outcomes != *listed {
                    return Err("the step can have turned out in only one way".to_owned());
                }
                outcomes.clone_from(listed);
                events.extend_from_slice(more);
            }
            continue;
        }
        match actions_that_may_have(&possible, part).as_slice() {
            [] if part == "ok" => {}
            [] => events.push(call(part)?),
            &[(action, actions)] => {
                outcomes.resize(actions, None);
                if outcomes[action].replace(part.to_owned()).is_some() {
                    return Err("the step can have turned out in only one way".to_owned());
                }
            }
            _ => return Err(format!("`{part}` fits several actions of the step; type the number")),
        }
    }
    Ok(Input::Report { outcomes, events })
}

/// The place of each in the last step, with the number of that step's actions.
fn actions_that_may_have(possible: &[Input], outcome: &str) -> Vec<(usize, usize)> {
    let mut found = Vec::new();
    for report in possible {
        let Input::Report { outcomes, .. } = report else { continue };
        let places = (0..outcomes.len()).filter(|&action| outcomes[action].as_deref() == Some(outcome));
        found.extend(places.map(|action| (action, outcomes.len())));
    }
    found.sort_unstable();
    found.dedup();
    found
}

fn numbered<T>(list: &[T], number: usize) -> Result<&T, String> {
    let item = number.checked_sub(1).and_then(|index| list.get(index));
    item.ok_or_else(|| format!("there is no option {number}; the last is {}", list.len()))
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
fn call(text: &str) -> Result<Call, String> {
    let text = text.trim();
    let Some((name, rest)) = text.split_once('(') else { return Ok(Call::new(text, Vec::<String>::new())) };
    let arguments = rest.strip_suffix(')').ok_or_else(|| format!("`{text}` lacks its closing `)`"))?.trim();
    Ok(Call::new(name.trim(), arguments.split(',').map(str::trim).filter(|_| !arguments.is_empty())))
}
