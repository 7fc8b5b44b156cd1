//! The engine's budget, with the clock, Ctrl-C and the progress line that it leaves to its caller.

use crate::args::Shared;
use crate::interrupt;
use crate::text::count;
use cellwright_engine::{Budget, Flow, Limits, Progress};
use std::cell::Cell;
use std::io::{IsTerminal, Write};
use std::rc::Rc;
use std::time::{Duration, Instant};

const QUIET_START: Duration = Duration::from_millis(400);
const REDRAW: Duration = Duration::from_millis(100);

/// Runs searches that share one timeout. `work` calls its argument for the budget of each.
pub fn watched<T>(flags: &Shared, work: impl FnOnce(&dyn Fn() -> Budget) -> T) -> T {
    let mut limits = Limits::default();
    (limits.max_states, limits.max_objects) = (flags.max_states, flags.max_objects);
    limits.max_memory_mb = flags.max_memory.unwrap_or(limits.max_memory_mb);
    let watch = Rc::new(Watch {
        started: Instant::now(),
        timeout: flags.timeout,
        next_draw: Cell::new(std::io::stderr().is_terminal().then_some(QUIET_START)),
        drawn_columns: Cell::new(0),
    });
    let budget = || {
        let watch = Rc::clone(&watch);
        Budget::new(limits).with_hook(move |progress| watch.tick(progress))
    };
    let result = interrupt::polled(|| work(&budget));
    watch.erase();
    result
}

struct Watch {
    started: Instant,
    timeout: Option<Duration>,
    /// `None` where there is no terminal to draw on.
    next_draw: Cell<Option<Duration>>,
    drawn_columns: Cell<usize>,
}

impl Watch {
    fn tick(&self, progress: Progress) -> Flow {
        let elapsed = self.started.elapsed();
        if interrupt::was_pressed() {
            return Flow::Cancel;
        }
        if self.timeout.is_some_and(|timeout| elapsed >= timeout) {
            return Flow::Timeout;
        }
        if self.next_draw.get().is_some_and(|due| elapsed >= due) {
            self.next_draw.set(Some(elapsed + REDRAW));
            let (states, moves) = (count(progress.states, "state"), count(progress.moves, "move"));
            let line = format!("searching: {states}, {moves}, {:.1} s", elapsed.as_secs_f32());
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
