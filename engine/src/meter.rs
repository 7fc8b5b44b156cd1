//! Counts what a search spends, and halts it. Work is counted, not timed, so that runs repeat exactly.

use crate::budget::Hook;
use crate::report::{LimitKind, LimitReached};
use crate::{Bounds, Budget, Diagnostic, Flow, Limits, Progress};
use std::cell::{Cell, RefCell};

/// A unit of work is about one fact looked at.
const WORK_BETWEEN_CHECKS: u64 = 20_000;
const WORK_PER_STATE: u64 = 500;
/// A grant for going over results again, which is no more work than finding them was.
pub const UNLIMITED: u64 = u64::MAX;
const LEAST_WORK_LIMIT: u64 = 50_000_000;

/// Why a computation was given up. Whatever it had half computed must not be used or cached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    States,
    Work,
    Objects,
    Memory,
    Timeout,
    Cancelled,
    /// The model is at fault; `Meter::take_fault` says how.
    Fault,
}

pub type Halting<T> = Result<T, Halt>;

#[derive(Default)]
pub struct Meter {
    limits: Cell<Limits>,
    hook: RefCell<Option<Hook>>,
    work: Cell<u64>,
    work_limit: Cell<u64>,
    next_check: Cell<u64>,
    between_checks: Cell<u64>,
    bytes: Cell<u64>,
    byte_limit: Cell<u64>,
    states: Cell<u64>,
    moves: Cell<u64>,
    bounds: Cell<Option<Bounds>>,
    halt: Cell<Option<Halt>>,
    fault: RefCell<Option<Diagnostic>>,
}

impl Meter {
    pub fn start(&self, budget: Budget) {
        self.limits.set(budget.limits);
        // Tests that make the rounds short can then stop inside them too.
        self.between_checks.set(budget.first_effort.min(WORK_BETWEEN_CHECKS));
        self.hook.replace(budget.hook);
        self.work_limit.set(self.work().saturating_add(self.work_allowed()));
        self.byte_limit.set((budget.limits.max_memory_mb as u64).saturating_mul(1 << 20));
        self.next_check.set(0);
        self.halt.set(None);
    }

    /// Allows a little more, whatever has run out, to put an answer into words.
    pub fn grant(&self, work: u64) {
        self.hook.take();
        self.work_limit.set(self.work().saturating_add(work));
        let bytes = if work == UNLIMITED { u64::MAX / 2 } else { self.bytes.get() + (100 << 20) };
        self.byte_limit.set(self.byte_limit.get().max(bytes));
        self.fault.take();
        self.halt.set(None);
    }

    /// Does something else in the middle of a search, which then goes on as if it had not.
    pub fn aside(&self, other: impl FnOnce()) {
        let counts = [
            &self.work,
            &self.work_limit,
            &self.next_check,
            &self.bytes,
            &self.byte_limit,
            &self.states,
            &self.moves,
        ];
        let (before, hook, halt, fault) =
            (counts.map(Cell::get), self.hook.take(), self.halt.take(), self.fault.take());
        other();
        counts.iter().zip(before).for_each(|(count, before)| count.set(before));
        self.hook.replace(hook);
        self.halt.set(halt);
        self.fault.replace(fault);
    }

    pub fn work_allowed(&self) -> u64 {
        (self.limits().max_states as u64).saturating_mul(WORK_PER_STATE).max(LEAST_WORK_LIMIT)
    }

    pub fn limits(&self) -> Limits {
        self.limits.get()
    }

    pub fn work(&self) -> u64 {
        self.work.get()
    }

    pub fn progress(&self) -> Progress {
        Progress { states: self.states.get(), moves: self.moves.get(), bounds: self.bounds.get() }
    }

    /// For the hook to show.
    pub fn set_bounds(&self, bounds: Option<Bounds>) {
        self.bounds.set(bounds);
    }

    /// Counts work, and says whether to stop.
    #[inline]
    pub fn tick(&self, work: u64) -> bool {
        self.work.set(self.work.get() + work);
        if self.work.get() >= self.next_check.get() {
            self.consult();
        }
        self.halt.get().is_some()
    }

    #[cold]
    fn consult(&self) {
        self.next_check.set(self.work() + self.between_checks.get());
        match self.hook.borrow_mut().as_mut().map(|hook| hook(self.progress())) {
            Some(Flow::Cancel) => self.stop(Halt::Cancelled),
            Some(Flow::Timeout) => self.stop(Halt::Timeout),
            _ if self.bytes.get() > self.byte_limit.get() => self.stop(Halt::Memory),
            _ if self.work() > self.work_limit.get() => self.stop(Halt::Work),
            _ => {}
        }
    }

    #[inline]
    pub fn check(&self) -> Halting<()> {
        self.halt.get().map_or(Ok(()), Err)
    }

    pub fn stop(&self, halt: Halt) {
        self.halt.set(self.halt.get().or(Some(halt)));
    }

    /// Counts memory as a 64-bit host would need it. Filling memory is work too.
    #[inline]
    pub fn allocate(&self, bytes: usize) {
        self.bytes.set(self.bytes.get() + bytes as u64);
        self.work.set(self.work.get() + bytes as u64 / 64);
    }

    /// Halts, and says so, if a list that is being built no longer fits beside what is stored.
    #[inline]
    pub fn would_exceed(&self, items: usize, bytes_each: u64) -> bool {
        if self.bytes.get() + items as u64 * bytes_each > self.byte_limit.get() {
            self.stop(Halt::Memory);
        }
        self.halt.get().is_some()
    }

    pub fn count_state(&self) {
        self.states.set(self.states.get() + 1);
    }

    pub fn count_move(&self) {
        self.moves.set(self.moves.get() + 1);
    }

    pub fn report_fault(&self, fault: Diagnostic) {
        if self.halt.get().is_none() {
            self.fault.replace(Some(fault));
            self.stop(Halt::Fault);
        }
    }

    /// Takes the model's fault, if that is what halted the search, and lets it go on.
    pub fn take_fault(&self) -> Option<Diagnostic> {
        if self.halt.get() == Some(Halt::Fault) {
            self.halt.set(None);
        }
        self.fault.take()
    }

    /// The limit behind a halt, or the model's fault.
    pub fn explain(&self, halt: Halt) -> Result<LimitReached, Box<Diagnostic>> {
        let Limits { max_states, max_objects, max_memory_mb } = self.limits();
        let (kind, flag, message) = match halt {
            Halt::States => {
                (LimitKind::States, "--max-states", format!("reached its limit of {max_states} states"))
            }
            Halt::Work => (
                LimitKind::States,
                "--max-states",
                format!("met more moves than its limit of {max_states} states allows"),
            ),
            Halt::Objects => (
                LimitKind::Objects,
                "--max-objects",
                format!("reached its limit of {max_objects} live objects"),
            ),
            Halt::Memory => {
                (LimitKind::Memory, "--max-memory", format!("reached its limit of {max_memory_mb} MB"))
            }
            Halt::Timeout => (LimitKind::Timeout, "--timeout", "ran out of time".to_owned()),
            Halt::Cancelled | Halt::Fault => (LimitKind::Cancelled, "", "was stopped".to_owned()),
        };
        if let Some(fault) = self.take_fault() {
            return Err(Box::new(fault));
        }
        let flag = (!flag.is_empty()).then(|| flag.to_owned());
        Ok(LimitReached { kind, message: format!("The search {message}."), flag })
    }
}
