//! Checks a table that came from outside, so that the code that runs it can index without asking.

use super::table::{Argument, Call, Happening, Object, State, Table, Timetable};
use crate::components::Components;
use crate::schedule::{Arg, Event, Mark, Subject};
use std::collections::BTreeSet;

/// Tasks in one request. Fitting a request recurses once for each.
pub(super) const MOST_TASKS: usize = 1_000;

type Checked = Result<(), String>;

fn require(holds: bool, fault: &str) -> Checked {
    if holds { Ok(()) } else { Err(fault.to_owned()) }
}

fn each<T>(kind: &str, items: &[T], check: impl Fn(&T) -> Checked) -> Checked {
    let mut numbered = items.iter().enumerate();
    numbered.try_for_each(|(index, item)| check(item).map_err(|fault| format!("{kind} {index}: {fault}")))
}

fn entry<'a, T>(kind: &str, items: &'a [T], index: u32) -> Result<&'a T, String> {
    items.get(index as usize).ok_or_else(|| format!("there is no {kind} {index}"))
}

fn all_differ<T: Ord>(mut items: impl Iterator<Item = T>) -> bool {
    let mut seen = BTreeSet::new();
    items.all(|item| seen.insert(item))
}

pub(super) fn table(table: &Table) -> Checked {
    require(!table.states.is_empty(), "it has no states")?;
    require(all_differ(table.sorts.iter().map(|sort| &sort.name)), "two sorts have one name")?;
    let operators = table.operators.iter().map(|operator| (operator.is_task, &operator.name));
    require(all_differ(operators), "two operators have one name")?;
    each("sort", &table.sorts, |sort| require(!(sort.open && sort.numeric), "it is both open and numeric"))?;
    each("operator", &table.operators, |operator| {
        if let Some(Happening::Outcome { of, .. } | Happening::Fault { of, .. }) = operator.happening {
            entry("operator", &table.operators, of)?;
        }
        operator.sorts.iter().try_for_each(|&sort| entry("sort", &table.sorts, sort).map(drop))
    })?;
    each("request", &table.requests, |tasks| {
        require(tasks.len() <= MOST_TASKS, "it has too many tasks")?;
        let is_plants = |own: &Call| {
            table.operators.get(own.operator as usize).is_some_and(|own| own.happening.is_some())
        };
        tasks.iter().try_for_each(|task| call(table, task, !tasks.iter().all(is_plants)))
    })?;
    each("step", &table.steps, |step| {
        step.iter().try_for_each(|work| {
            entry("resource", &table.resources, work.resource)?;
            call(table, &work.action, false)
        })
    })?;
    each("reply", &table.replies, |reply| {
        require(reply.cost.0.is_finite() && reply.cost.0 >= 0.0, "its cost is negative")?;
        reply.steps.iter().try_for_each(|&step| entry("step", &table.steps, step).map(drop))
    })?;
    each("renaming", &table.renamings, |pairs| renaming(table, pairs))?;
    each("state", &table.states, |checked| state(table, checked))?;
    require(table.states[0].awaits.is_none(), "it starts with a move of the plant's")?;
    let within_turn = |at: usize| {
        let state = &table.states[at];
        state.moves.iter().filter(|_| state.awaits.is_some()).map(|stored| stored.next as usize)
    };
    let components = Components::of(table.states.len(), within_turn);
    let is_endless = |at| within_turn(at).any(|next| components.are_together(at, next));
    require(!(0..table.states.len()).any(is_endless), "one of its turns never ends")?;
    match &table.timetable {
        Some(times) => timetable(table, times),
        None => {
            each("reply", &table.replies, |reply| require(reply.timing.is_none(), "there is no timetable"))
        }
    }
}

fn timetable(table: &Table, times: &Timetable) -> Checked {
    let marks = |marks: &[Mark]| marks.iter().try_for_each(|checked| mark(table, times, checked));
    let event = |event: &Event| {
        let mut held = event.leaves.iter().filter(|mark| matches!(mark, Mark::Resource(_)));
        require(held.all(|mark| event.waits.contains(mark)), "it does not wait for its resources")?;
        [&event.gate, &event.waits, &event.leaves].into_iter().try_for_each(|listed| marks(listed))
    };
    each("event", &times.events, event)?;
    each("passage", &times.passages, |passages| {
        require(!passages.is_empty(), "it has no way")?;
        passages.iter().try_for_each(|passage| {
            event(&passage.request)?;
            passage.threads.iter().try_for_each(|thread| marks(&thread.after))
        })
    })?;
    each("timing", &times.timings, |timing| {
        let passages = entry("passage", &times.passages, timing.passages)?;
        let fits = passages.iter().all(|passage| passage.threads.len() == timing.order.len());
        require(fits && all_differ(timing.order.iter()), "its threads are not numbered one to one")?;
        let mut events = timing.steps.iter().chain([&timing.hand_back]);
        events.try_for_each(|&event| entry("event", &times.events, event).map(drop))
    })?;
    each("reply", &table.replies, |reply| {
        let timing = entry("timing", &times.timings, reply.timing.ok_or("it has no timing")?)?;
        require(timing.steps.len() == reply.steps.len(), "its timing has another number of steps")?;
        let holds_its_resources = |(&step, &event): (&u32, &u32)| {
            let leaves = &times.events[event as usize].leaves;
            table.steps[step as usize].iter().all(|work| leaves.contains(&Mark::Resource(work.resource)))
        };
        require(
            reply.steps.iter().zip(&timing.steps).all(holds_its_resources),
            "a step does not hold its resources",
        )
    })?;
    each("state", &table.states, |state| {
        require(state.symmetries.is_empty(), "it is timed and has symmetries")
    })
}

fn mark(table: &Table, times: &Timetable, mark: &Mark) -> Checked {
    if let Mark::WillWait(owed) | Mark::WillLeave(owed) = mark {
        return self::mark(table, times, owed);
    }
    if let Mark::Resource(resource) = mark {
        entry("resource", &table.resources, *resource)?;
    }
    let Some(facts) = mark.facts() else { return Ok(()) };
    match facts.subject {
        Subject::Fluent(fluent) => entry("fluent", &times.fluents, fluent).map(drop)?,
        Subject::Does(operator) => entry("operator", &table.operators, operator).map(drop)?,
    }
    facts.args.iter().try_for_each(|arg| match arg {
        Arg::Constant(constant) => entry("constant", &table.constants, *constant).map(drop),
        Arg::Object(unnamed) => object(table, *unnamed),
        Arg::UnnamedBut(others) => others.iter().try_for_each(|&unnamed| object(table, unnamed)),
        Arg::Any | Arg::Gone => Ok(()),
    })
}

fn object(table: &Table, object: Object) -> Checked {
    require(entry("sort", &table.sorts, object.0)?.open, "an unnamed object has a closed sort")
}

fn call(table: &Table, call: &Call, is_task: bool) -> Checked {
    let operator = entry("operator", &table.operators, call.operator)?;
    require(operator.is_task == is_task, "it mixes up tasks and actions")?;
    require(operator.sorts.len() == call.args.len(), "a call has the wrong number of arguments")?;
    call.args.iter().zip(&operator.sorts).try_for_each(|(argument, &sort)| match *argument {
        Argument::Constant(constant) => entry("constant", &table.constants, constant).map(drop),
        Argument::Object(unnamed) => {
            require(unnamed.0 == sort, "an argument has the wrong sort")?;
            object(table, unnamed)
        }
    })
}

fn renaming(table: &Table, pairs: &[(Object, Object)]) -> Checked {
    let one_to_one =
        all_differ(pairs.iter().map(|pair| pair.0)) && all_differ(pairs.iter().map(|pair| pair.1));
    require(one_to_one, "it is not one to one")?;
    pairs.iter().try_for_each(|&(here, there)| {
        require(here.0 == there.0, "it changes an object's sort")?;
        object(table, here)
    })
}

fn state(table: &Table, state: &State) -> Checked {
    require(all_differ(state.symmetries.iter().flatten().flatten()), "its symmetries overlap")?;
    for blocks in &state.symmetries {
        for block in blocks {
            let alike = block.iter().map(|member| member.0).eq(blocks[0].iter().map(|member| member.0));
            require(alike, "the blocks of a symmetry are not alike")?;
            block.iter().try_for_each(|&member| object(table, member))?;
        }
    }
    require(state.awaits.is_none() || !state.moves.is_empty(), "the plant has no move")?;
    state.moves.iter().try_for_each(|stored| {
        entry("request", &table.requests, stored.request)?;
        require(
            table.is_plants(*stored) == state.awaits.is_some(),
            "a move has no tasks, or is another player's",
        )?;
        entry("reply", &table.replies, stored.reply)?;
        entry("renaming", &table.renamings, stored.renaming)?;
        entry("state", &table.states, stored.next).map(drop)
    })
}
