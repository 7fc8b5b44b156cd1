//! Checking and solving the open model. Each run takes a ticket, so an old answer never lands on a new one.

use super::App;
use crate::worker::{Counts, Failure, Ticket, Tickets, Worker};
use cellwright_engine::report::{Chart, SolveReport, VerifyReport};
use cellwright_engine::{Diagnostic, Severity};
use cellwright_protocol::{Best, Checked, Gap, Job, Request, Solved};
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

impl Answer {
    /// What is known of an optimum that is not proved.
    pub fn gap(&self) -> Option<Gap> {
        let found = gap_in(&self.report)?;
        let seen = self.job.stopped_at.map(|stopped| stopped.lower).unwrap_or_default();
        Some(Gap { lower: found.lower.max(seen), ..found })
    }
}

fn gap_in(report: &SolveReport) -> Option<Gap> {
    let optimum = report.optimum.as_ref().filter(|optimum| !optimum.optimal)?;
    Some(Gap { lower: optimum.exact_lower_bound().unwrap_or_default(), upper: optimum.exact_worst_case() })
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
    pub has_durations: RwSignal<bool>,
    /// What the optimiser that is at work has found, which becomes the answer if it is stopped.
    best: RwSignal<Option<Arc<Answer>>>,
    /// Its chart, which stays until the answer has a play.
    pub best_chart: RwSignal<Option<Arc<Chart>>>,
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
            has_durations: RwSignal::new(false),
            best: RwSignal::new(None),
            best_chart: RwSignal::new(None),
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
        self.has_durations.set(false);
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

    /// The bounds of the optimiser that is at work, or else of an answer that is not proved.
    pub fn gap(&self) -> Option<Gap> {
        match self.status.get() {
            Status::Working => self.best.get().and_then(|best| self.solver.gap.get().or(best.gap())),
            Status::Solved => self.answer.get()?.gap(),
            _ => None,
        }
    }

    fn forget_best(&self) {
        self.best.set(None);
        self.best_chart.set(None);
    }

    fn give_up(&self, status: Status) {
        self.forget_best();
        self.status.set(status);
    }
}

impl App {
    pub fn stop_solving(&'static self) {
        let solving = &self.solving;
        let (gap, counts) = (untrack(|| solving.gap()), solving.solver.progress.get_untracked());
        solving.solver.stop();
        if *solving.status.read_untracked() != Status::Working {
            return;
        }
        let ticket = solving.tickets.take();
        let Some(best) = solving.best.get_untracked() else {
            return solving.give_up(Status::Stopped(counts.unwrap_or_default()));
        };
        let (job, milliseconds) = (Job { stopped_at: gap, ..best.job.clone() }, best.milliseconds);
        let solved = Solved { report: best.report.clone(), plan: None, outline: best.outline.clone() };
        self.playback.shown.set(None);
        self.accept(Answer { job: job.clone(), milliseconds, solved }, ticket);
        // The controller itself went with the worker. The search is repeatable, so the next one finds it again.
        spawn_local(async move {
            let found = solving.solver.ask::<Result<Solved, Diagnostic>>(Request::Solve(job.clone())).await;
            if let (Ok(Ok(solved)), true) = (found, ticket.is_valid()) {
                solving.answer.set(Some(Arc::new(Answer { job, milliseconds, solved })));
                self.replay();
            }
        });
    }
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
        solving.forget_best();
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
            self.solving.give_up(Status::Crashed(failure.to_string()));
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
            stopped_at: None,
        };

        let checked: Checked = self.language.ask(Request::Check(job.clone())).await?;
        still_wanted()?;
        solving.diagnostics.set(checked.diagnostics);
        solving.recipes.set(checked.recipes);
        if !checked.is_valid {
            solving.status.set(Status::Invalid);
            return Ok(());
        }

        solving.has_durations.set(checked.has_durations);
        job.recipe = checked.recipe;
        let request = if job.objective.is_some() { Request::Optimize } else { Request::Solve }(job.clone());
        let (asked, began) = (job.clone(), js_sys::Date::now());
        let keep = move |Best { report, outline, chart }| {
            if ticket.is_valid() {
                let (solved, milliseconds) =
                    (Solved { report, plan: None, outline }, js_sys::Date::now() - began);
                solving.best.set(Some(Arc::new(Answer { job: asked.clone(), milliseconds, solved })));
                solving.best_chart.set(chart.map(Arc::new));
            }
        };
        let (solved, envelope) =
            solving.solver.ask_watching::<Result<Solved, Diagnostic>, _>(request, keep).await?;
        still_wanted()?;
        match solved {
            Ok(solved) => {
                self.accept(Answer { job, milliseconds: envelope.milliseconds(), solved }, ticket);
                self.replay();
            }
            Err(fault) => {
                solving.diagnostics.write().insert(0, fault);
                solving.give_up(Status::Invalid);
            }
        }
        Ok(())
    }

    fn accept(&'static self, answer: Answer, ticket: Ticket) {
        let solving = &self.solving;
        let to_verify = (!answer.outline.properties.is_empty()).then(|| answer.job.clone());
        solving.best.set(None);
        solving.properties.set(None);
        solving.answer.set(Some(Arc::new(answer)));
        solving.status.set(Status::Solved);
        let Some(job) = to_verify else { return };
        spawn_local(async move {
            let verified = solving.verifier.ask(Request::Verify(job)).await;
            if ticket.is_valid() {
                solving.properties.set(Some(verified));
            }
        });
    }
}
