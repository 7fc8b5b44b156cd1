//! The engine's budget, with the clock, Ctrl-C and the progress line that it leaves to its caller.

use crate::args::Shared;
use crate::interrupt;
use crate::text::{count, verdict::gap};
use cellwright_engine::{Bounds, Budget, Flow, Limits, Progress};
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::io::{IsTerminal, Write};
use std::rc::Rc;
use std::time::{Duration, Instant};

const QUIET_START: Duration = Duration::from_millis(400);
const REDRAW: Duration = Duration::from_millis(100);

/// Runs searches that share one timeout. `work` calls its argument for the budget of each.
pub fn watched<T>(flags: &Shared, work: impl FnOnce(&dyn Fn() -> Budget) -> T) -> T {
    watched_apart(flags, |budget| work(&|| budget(0)))
}

/// Runs searches that take turns. Those that ask for their budget under one number share a timeout.
pub fn watched_apart<T>(flags: &Shared, work: impl FnOnce(&dyn Fn(usize) -> Budget) -> T) -> T {
    let mut limits = Limits::default();
    (limits.max_states, limits.max_objects) = (flags.max_states, flags.max_objects);
    limits.max_memory_mb = flags.max_memory.unwrap_or(limits.max_memory_mb);
    let watch = Rc::new(Watch {
        started: Instant::now(),
        timeout: flags.timeout,
        spent: RefCell::default(),
        next_draw: Cell::new(std::io::stderr().is_terminal().then_some(QUIET_START)),
        drawn_columns: Cell::new(0),
    });
    let budget = |account| {
        let watch = Rc::clone(&watch);
        let mut last_tick = Instant::now();
        Budget::new(limits).with_hook(move |progress| {
            let since = std::mem::replace(&mut last_tick, Instant::now());
            watch.tick(account, last_tick - since, progress)
        })
    };
    let result = interrupt::polled(|| work(&budget));
    watch.erase();
    result
}

fn in_words(Progress { states, moves, bounds, .. }: Progress) -> String {
    match bounds {
        None => format!("searching: {}, {}", count(states, "state"), count(moves, "move")),
        Some(Bounds { lower, upper: None, .. }) => {
            format!("optimizing: best so far unbounded, lower bound {lower}")
        }
        Some(Bounds { lower, upper: Some(upper), .. }) => {
            format!("optimizing: best so far {upper}, lower bound {lower}, gap {}%", gap(lower, upper))
        }
    }
}

struct Watch {
    started: Instant,
    timeout: Option<Duration>,
    spent: RefCell<BTreeMap<usize, Duration>>,
    /// `None` where there is no terminal to draw on.
    next_draw: Cell<Option<Duration>>,
    drawn_columns: Cell<usize>,
}

impl Watch {
    fn tick(&self, account: usize, more: Duration, progress: Progress) -> Flow {
        let spent =
            *self.spent.borrow_mut().entry(account).and_modify(|spent| *spent += more).or_insert(more);
        let elapsed = self.started.elapsed();
        if interrupt::was_pressed() {
            return Flow::Cancel;
        }
        if self.timeout.is_some_and(|timeout| spent >= timeout) {
            return Flow::Timeout;
        }
        if self.next_draw.get().is_some_and(|due| elapsed >= due) {
            self.next_draw.set(Some(elapsed + REDRAW));
            let line = format!("{}, {:.1} s", in_words(progress), elapsed.as_secs_f32());
            let columns = self.drawn_columns.get().max(line.len());
            self.drawn_columns.set(columns);
            let _ = write!(std::io::stderr(), "\r{line:columns$}");
        }
        Flow::Continue
    }

    fn erase(&self) {
        let columns = self.drawn_columns.get();
        if columns > 0 {
            // The terminal has echoed `^C` after the line, if that is what ended the search.
            let _ = write!(std::io::stderr(), "\r{:columns$}  \r", "");
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    #[test]
    fn the_progress_line_shows_both_bounds() {
        let line = |bounds| {
            super::in_words(
                serde_json::from_value(json!({"states": 1, "moves": 2, "bounds": bounds})).unwrap(),
            )
        };
        assert_eq!(line(json!(null)), "searching: 1 state, 2 moves");
        let closing = line(json!({"lower": "55", "upper": "60.5"}));
        assert_eq!(closing, "optimizing: best so far 60.5, lower bound 55, gap 9.1%");
    }
}
