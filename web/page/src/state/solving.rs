//! Checking and solving the open model. Each run takes a ticket, so an old answer never lands on a new one.

use super::App;
use crate::worker::{Counts, Failure, Ticket, Tickets, Worker};
use cellwright_engine::report::VerifyReport;
use cellwright_engine::{Diagnostic, Severity};
use cellwright_protocol::{Checked, Job, Request, Solved};
use gloo_timers::callback::Timeout;
use leptos::prelude::*;
use leptos::task::spawn_local;
use std::ops::Deref;
use std::sync::Arc;

const TYPING_PAUSE_MS: u32 = 100;

#[derive(Clone, PartialEq)]
pub enum Status {
    Working,
    /// The diagnostics say why.
    Invalid,
    Solved,
    Stopped(Counts),
    Crashed(String),
}

/// A verdict, with the question that it answers.
pub struct Answer {
    pub job: Job,
    pub milliseconds: f64,
    solved: Solved,
}

impl Deref for Answer {
    type Target = Solved;

    fn deref(&self) -> &Solved {
        &self.solved
    }
}

pub struct Solving {
    pub status: RwSignal<Status>,
    pub diagnostics: RwSignal<Vec<Diagnostic>>,
    pub recipes: RwSignal<Vec<String>>,
    /// The last answer. It is out of date unless the status is `Solved`.
    pub answer: RwSignal<Option<Arc<Answer>>>,
    /// `None` while they are being checked.
    pub properties: RwSignal<Option<Result<VerifyReport, Failure>>>,
    /// Holds the solved model, for plays and graphs.
    pub solver: Worker,
    /// Properties may need the whole arena, and must not hold up a play.
    pub verifier: Worker,
    tickets: Tickets,
}

impl Solving {
    pub fn new() -> Self {
        Self {
            status: RwSignal::new(Status::Working),
            diagnostics: RwSignal::default(),
            recipes: RwSignal::default(),
            answer: RwSignal::new(None),
            properties: RwSignal::new(None),
            solver: Worker::new("solver"),
            verifier: Worker::new("verifier"),
            tickets: Tickets::new(),
        }
    }

    pub(super) fn clear(&self) {
        self.answer.set(None);
        self.diagnostics.set(Vec::new());
        self.recipes.set(Vec::new());
    }

    pub fn is_current(&self) -> bool {
        *self.status.read() == Status::Solved
    }

    /// The answer, unless it is out of date.
    pub fn current(&self) -> Option<Arc<Answer>> {
        untrack(|| self.answer.get().filter(|_| self.is_current()))
    }

    pub fn with_severity(&self, severity: Severity) -> Vec<Diagnostic> {
        self.diagnostics.read().iter().filter(|diagnostic| diagnostic.severity == severity).cloned().collect()
    }

    pub fn stop(&self) {
        if *self.status.read_untracked() == Status::Working {
            self.tickets.take();
            self.status.set(Status::Stopped(self.solver.progress.get_untracked().unwrap_or_default()));
        }
        self.solver.stop();
    }
}

impl App {
    pub fn solve(&'static self) {
        let ticket = self.begin_solving();
        spawn_local(self.run(ticket));
    }

    pub(super) fn solve_after_pause(&'static self) {
        let ticket = self.begin_solving();
        Timeout::new(TYPING_PAUSE_MS, move || spawn_local(self.run(ticket))).forget();
    }

    fn begin_solving(&self) -> Ticket {
        let solving = &self.solving;
        solving.status.set(Status::Working);
        solving.solver.stop();
        solving.verifier.stop();
        self.playback.playing.set(false);
        solving.tickets.take()
    }

    async fn run(&'static self, ticket: Ticket) {
        if !ticket.is_valid() {
            return;
        }
        let outcome = self.check_and_solve(ticket).await;
        if let (Err(failure), true) = (outcome, ticket.is_valid()) {
            self.solving.status.set(Status::Crashed(failure.to_string()));
        }
    }

    async fn check_and_solve(&'static self, ticket: Ticket) -> Result<(), Failure> {
        let (workspace, solving) = (&self.workspace, &self.solving);
        let still_wanted = || if ticket.is_valid() { Ok(()) } else { Err(Failure::Stopped) };
        let mut job = Job {
            files: workspace.files.get_untracked(),
            recipe: workspace.recipe.get_untracked(),
            objective: workspace.objective.get_untracked(),
            limits: workspace.limits.get_untracked(),
        };

        let checked: Checked = self.language.ask(Request::Check(job.clone())).await?;
        still_wanted()?;
        solving.diagnostics.set(checked.diagnostics);
        solving.recipes.set(checked.recipes);
        if !checked.is_valid {
            solving.status.set(Status::Invalid);
            return Ok(());
        }

        job.recipe = checked.recipe;
        let (solved, envelope) =
            solving.solver.ask_in_full::<Result<Solved, Diagnostic>>(Request::Solve(job.clone())).await?;
        still_wanted()?;
        let solved = match solved {
            Ok(solved) => solved,
            Err(fault) => {
                solving.diagnostics.write().insert(0, fault);
                solving.status.set(Status::Invalid);
                return Ok(());
            }
        };
        let has_properties = !solved.outline.properties.is_empty();
        solving.properties.set(None);
        solving.answer.set(Some(Arc::new(Answer {
            job: job.clone(),
            milliseconds: envelope.milliseconds(),
            solved,
        })));
        solving.status.set(Status::Solved);
        self.replay();

        if has_properties {
            let verified = solving.verifier.ask(Request::Verify(job)).await;
            still_wanted()?;
            solving.properties.set(Some(verified));
        }
        Ok(())
    }
}
