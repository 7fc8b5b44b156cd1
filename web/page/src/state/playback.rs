//! The play that the factory and the arena show, and the place in it.

use super::App;
use super::solving::Answer;
use crate::glue;
use crate::worker::{Failure, Tickets};
use cellwright_engine::playground::{self, Choice, Event, Frame, PlayRequest, Trace};
use cellwright_engine::report::{SolveReport, Verdict};
use cellwright_protocol::{Request, Tab};
use leptos::prelude::*;
use leptos::task::spawn_local;
use std::sync::Arc;
use std::time::Duration;

/// In percent of the usual speed.
pub const SPEEDS: [u32; 5] = [50, 100, 200, 400, 800];

/// A play with its frames.
pub struct Shown {
    pub answer: Arc<Answer>,
    pub request: PlayRequest,
    pub trace: Trace,
}

impl Shown {
    pub fn last_step(&self) -> usize {
        self.trace.frames.len().saturating_sub(1)
    }

    /// The frames up to and including this one.
    pub fn frames_to(&self, step: usize) -> &[Frame] {
        &self.trace.frames[..self.trace.frames.len().min(step.saturating_add(1))]
    }

    /// What has gone wrong at this step. A play ends where it fails.
    pub fn failure_at(&self, step: usize) -> Option<&playground::Failure> {
        self.trace.failure.as_ref().filter(|_| step >= self.last_step())
    }

    /// The same, for one of this play's own frames.
    pub fn failure_in(&self, frame: &Frame) -> Option<&playground::Failure> {
        self.trace
            .failure
            .as_ref()
            .filter(|_| self.trace.frames.last().is_some_and(|last| std::ptr::eq(last, frame)))
    }

    /// Whether the visitor makes one side's moves.
    pub fn is_interactive(&self) -> bool {
        matches!(self.request, PlayRequest::Customer { finish: false, .. } | PlayRequest::Facility { .. })
    }

    /// The same play as far as `step`, for the visitor to go on with.
    pub fn taken_over_at(&self, step: usize) -> Option<PlayRequest> {
        let count =
            |counts: fn(&Event) -> bool| self.frames_to(step).iter().filter(|f| counts(&f.event)).count();
        match &self.request {
            PlayRequest::Customer { .. } => {
                let made = count(|event| matches!(event, Event::Request(_)));
                let choices = self.trace.choices.iter().take(made).cloned().collect();
                Some(PlayRequest::Customer { choices, finish: false })
            }
            PlayRequest::Facility { moves } => {
                let made = count(|event| matches!(event, Event::Step(_) | Event::HandBack));
                Some(PlayRequest::Facility { moves: moves.iter().take(made).copied().collect() })
            }
            _ => None,
        }
    }

    /// The visitor's play with one more move, or with `None` one fewer.
    pub fn extended(&self, choice: Option<Choice>) -> PlayRequest {
        let mut request = self.request.clone();
        match (&mut request, choice) {
            (PlayRequest::Customer { choices, .. }, Some(choice)) => choices.push(choice),
            (PlayRequest::Customer { choices, .. }, None) => drop(choices.pop()),
            (PlayRequest::Facility { moves }, Some(choice)) => moves.push(choice.option),
            (PlayRequest::Facility { moves }, None) => drop(moves.pop()),
            _ => {}
        }
        request
    }
}

/// Where to stand in a play that has just arrived.
#[derive(Clone, Copy)]
pub enum Cue {
    Stay,
    Start,
    End,
    RunFromStart,
    /// Run through the frames that are new.
    RunOn,
}

pub struct Playback {
    /// `None` is the usual play for the verdict.
    pub request: RwSignal<Option<PlayRequest>>,
    pub shown: RwSignal<Option<Arc<Shown>>>,
    pub step: RwSignal<usize>,
    pub playing: RwSignal<bool>,
    pub speed: RwSignal<u32>,
    pub watches: RwSignal<Vec<String>>,
    /// Why the last move or play was refused.
    pub refusal: RwSignal<Option<String>>,
    tickets: Tickets,
}

impl Playback {
    pub fn new() -> Self {
        Self {
            request: RwSignal::new(None),
            shown: RwSignal::new(None),
            step: RwSignal::new(0),
            playing: RwSignal::new(false),
            speed: RwSignal::new(100),
            watches: RwSignal::default(),
            refusal: RwSignal::new(None),
            tickets: Tickets::new(),
        }
    }

    pub(super) fn restore(&self, request: Option<PlayRequest>, step: usize, watches: Vec<String>) {
        self.tickets.take();
        self.shown.set(None);
        self.refusal.set(None);
        self.request.set(request);
        self.step.set(step);
        self.watches.set(watches);
    }

    pub fn last_step(&self) -> usize {
        self.shown.read().as_ref().map_or(0, |shown| shown.last_step())
    }

    /// Reads the current frame.
    pub fn with_frame<T>(&self, read: impl FnOnce(&Shown, &Frame) -> T) -> Option<T> {
        let step = self.step.get();
        let shown = self.shown.get()?;
        Some(read(&shown, shown.trace.frames.get(step)?))
    }

    /// Whether the play stands at the step where it fails.
    pub fn is_failing(&self) -> bool {
        self.with_frame(|shown, frame| shown.failure_in(frame).is_some()).unwrap_or(false)
    }

    /// Pauses at a step, or at the last.
    pub fn seek(&self, step: usize) {
        self.playing.set(false);
        self.step.set(step.min(untrack(|| self.last_step())));
    }

    pub fn step_by(&self, steps: isize) {
        self.seek(self.step.get_untracked().saturating_add_signed(steps));
    }

    pub fn toggle(&self) {
        let playing = self.playing.get_untracked();
        if !playing {
            // The first move comes at once, so that the button is seen to work.
            let (next, last) = (self.step.get_untracked().saturating_add(1), untrack(|| self.last_step()));
            self.step.set(if next > last { 0 } else { next });
        }
        self.playing.set(!playing);
    }

    pub fn change_speed(&self, notches: isize) {
        let now = SPEEDS.iter().position(|&speed| speed == self.speed.get_untracked()).unwrap_or(0);
        self.speed.set(SPEEDS[now.saturating_add_signed(notches).min(SPEEDS.len() - 1)]);
    }

    fn arrive(&self, shown: Shown, cue: Cue) {
        let (last, last_before) = (shown.last_step(), untrack(|| self.last_step()));
        let step = match cue {
            Cue::Stay => self.step.get_untracked(),
            Cue::Start | Cue::RunFromStart => 0,
            Cue::End => last,
            Cue::RunOn => last_before + 1,
        };
        self.shown.set(Some(Arc::new(shown)));
        self.step.set(step.min(last));
        if !matches!(cue, Cue::Stay) {
            self.playing.set(matches!(cue, Cue::RunFromStart | Cue::RunOn));
        }
    }
}

fn fits(request: &PlayRequest, report: &SolveReport) -> bool {
    match request {
        PlayRequest::Customer { .. } => report.verdict == Verdict::Realizable,
        PlayRequest::Facility { .. } | PlayRequest::Alternative(_) => report.verdict == Verdict::Unrealizable,
        PlayRequest::Explanation => report.explanation.is_some(),
        PlayRequest::Warning(index) => *index < report.warnings.len(),
        PlayRequest::Worst => report.optimum.is_some(),
        PlayRequest::Property(_) => true,
    }
}

impl App {
    /// Opens the factory, and runs a play from its start.
    pub fn watch(&'static self, request: PlayRequest) {
        self.workspace.show_tab(Tab::Factory);
        self.play(request, Cue::RunFromStart);
        glue::focus_later(".transport .play");
    }

    /// Shows another play. If the engine refuses it, the one before stays.
    pub fn play(&'static self, request: PlayRequest, cue: Cue) {
        spawn_local(async move {
            if let Err(failure) = self.fetch_play(Some(request), cue).await {
                self.playback.refusal.set(Some(failure.to_string()));
            }
        });
    }

    /// Shows the same play on a new answer or with new watches, or the usual one if it no longer exists.
    pub fn replay(&'static self) {
        spawn_local(async move {
            let request = self.playback.request.get_untracked();
            let mut outcome = self.fetch_play(request.clone(), Cue::Stay).await;
            if request.is_some() && matches!(outcome, Err(Failure::Refused(_))) {
                outcome = self.fetch_play(None, Cue::Start).await;
            }
            if let Err(failure) = outcome {
                self.playback.shown.set(None);
                self.playback.refusal.set(Some(failure.to_string()));
            }
        });
    }

    async fn fetch_play(&self, wanted: Option<PlayRequest>, cue: Cue) -> Result<(), Failure> {
        let playback = &self.playback;
        let Some(answer) = self.solving.current() else { return Ok(()) };
        let request = wanted.clone().unwrap_or_else(|| PlayRequest::usual(answer.report.verdict));
        if !fits(&request, &answer.report) {
            return Err(Failure::Refused("This verdict has no such play.".into()));
        }
        let ticket = playback.tickets.take();
        let (job, watches) = (answer.job.clone(), playback.watches.get_untracked());
        let trace = self.solving.solver.ask(Request::Play { job, play: request.clone(), watches }).await;
        if !ticket.is_valid() || !self.solving.current().is_some_and(|now| Arc::ptr_eq(&now, &answer)) {
            return Ok(());
        }
        playback.arrive(Shown { answer, request, trace: trace? }, cue);
        playback.request.set(wanted);
        playback.refusal.set(None);
        Ok(())
    }

    pub(super) fn run_play_clock(&'static self) {
        let playback = &self.playback;
        let ticks = Tickets::new();
        Effect::new(move || {
            let tick = ticks.take();
            if !playback.playing.get() {
                return;
            }
            let step = playback.step.get();
            if step >= playback.last_step() {
                return playback.playing.set(false);
            }
            let at_work = playback.with_frame(|_, frame| matches!(frame.event, Event::Step(_)));
            let dwell_ms = if at_work == Some(true) { 1100 } else { 550 };
            let advance = move || {
                if tick.is_valid() && playback.playing.get_untracked() {
                    playback.step.set(step + 1);
                }
            };
            set_timeout(advance, Duration::from_millis(u64::from(dwell_ms * 100 / playback.speed.get())));
        });
    }
}
