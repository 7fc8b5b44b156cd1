//! The play that the views show, and the place in it: a frame, or a time on the clock.

use super::App;
use super::solving::Answer;
use crate::glue;
use crate::worker::{Failure, Tickets};
use cellwright_engine::playground::{
    self, Choice, Clock, Disturbance, Event, Frame, Happening, PlayRequest, Trace,
};
use cellwright_engine::report::{Chart, ExactAmount, Objective, SolveReport, Verdict};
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
    /// That of the trace's clock, for views that outlive the play.
    pub chart: Option<Arc<Chart>>,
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

    /// The clock, where it can be played by. A visitor's own moves come one after the other, and so does a failure.
    pub fn clock(&self) -> Option<&Clock> {
        self.trace.clock.as_ref().filter(|_| !self.is_interactive() && self.trace.failure.is_none())
    }

    /// Whether the visitor makes one side's moves.
    pub fn is_interactive(&self) -> bool {
        matches!(self.request, PlayRequest::Customer { finish: false, .. } | PlayRequest::Facility { .. })
    }

    fn requests_to(&self, step: usize) -> usize {
        self.frames_to(step).iter().filter(|frame| matches!(frame.event, Event::Request(_))).count()
    }

    /// The visitor's moves for the plant that this play gets to.
    pub fn disturbances(&self) -> impl Iterator<Item = Disturbance> {
        let chances = self.trace.chances.iter().enumerate();
        chances.filter_map(|(chance, own)| Some(Disturbance { chance, option: own.taken? }))
    }

    /// The same play up to one of the plant's chances, where it takes this option or with `None` is left alone.
    pub fn disturbed(&self, chance: usize, option: Option<usize>) -> Option<PlayRequest> {
        let PlayRequest::Customer { choices, finish, .. } = &self.request else { return None };
        let made = self.requests_to(self.trace.chances.get(chance)?.frame);
        let earlier = self.disturbances().filter(|own| own.chance < chance);
        Some(PlayRequest::Customer {
            choices: choices.iter().take(made).cloned().collect(),
            finish: *finish,
            plant: earlier.chain(option.map(|option| Disturbance { chance, option })).collect(),
        })
    }

    /// The same play as far as `step`, for the visitor to go on with.
    pub fn taken_over_at(&self, step: usize) -> Option<PlayRequest> {
        match &self.request {
            PlayRequest::Customer { .. } => {
                let choices = self.trace.choices.iter().take(self.requests_to(step)).cloned().collect();
                Some(PlayRequest::Customer { choices, finish: false, plant: self.disturbances().collect() })
            }
            PlayRequest::Facility { moves } => {
                let is_own = |frame: &&Frame| matches!(frame.event, Event::Step(_) | Event::HandBack);
                let made = self.frames_to(step).iter().filter(is_own).count();
                Some(PlayRequest::Facility { moves: moves.iter().take(made).copied().collect() })
            }
            _ => None,
        }
    }

    /// The visitor's play with one more move, or with `None` one fewer.
    pub fn extended(&self, choice: Option<Choice>) -> PlayRequest {
        let mut request = self.request.clone();
        match (&mut request, choice) {
            (PlayRequest::Customer { choices, plant, .. }, Some(choice)) => {
                choices.push(choice);
                // Those of a task that was taken back must not strike in the one that replaces it.
                *plant = self.disturbances().collect();
            }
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
    /// These two have the index of a frame.
    At(usize),
    RunFrom(usize),
}

pub struct Playback {
    /// `None` is the usual play for the verdict.
    pub request: RwSignal<Option<PlayRequest>>,
    pub shown: RwSignal<Option<Arc<Shown>>>,
    /// By the clock, this follows `time`: it is as far as the whole play is done.
    pub step: RwSignal<usize>,
    pub time: RwSignal<ExactAmount>,
    /// Whether a play that has a clock is shown by it.
    pub prefers_clock: RwSignal<bool>,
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
            time: RwSignal::default(),
            prefers_clock: RwSignal::new(true),
            playing: RwSignal::new(false),
            speed: RwSignal::new(100),
            watches: RwSignal::default(),
            refusal: RwSignal::new(None),
            tickets: Tickets::new(),
        }
    }

    pub(super) fn restore(
        &self,
        request: Option<PlayRequest>,
        step: usize,
        time: Option<ExactAmount>,
        watches: Vec<String>,
    ) {
        self.tickets.take();
        self.shown.set(None);
        self.refusal.set(None);
        self.request.set(request);
        self.step.set(step);
        self.time.set(time.unwrap_or_default());
        self.prefers_clock.set(time.is_some() || step == 0);
        self.watches.set(watches);
    }

    pub fn last_step(&self) -> usize {
        self.shown.read().as_ref().map_or(0, |shown| shown.last_step())
    }

    /// The play, if it is shown by the clock.
    pub fn on_clock(&self) -> Option<Arc<Shown>> {
        self.shown.get().filter(|shown| shown.clock().is_some() && self.prefers_clock.get())
    }

    /// The place in the play and the last place, which count instants by the clock and otherwise frames.
    pub fn position(&self) -> (usize, usize) {
        match self.on_clock().as_ref().and_then(|shown| shown.clock()) {
            Some(clock) => (clock.instant(self.time.get()), clock.instants.len() - 1),
            None => (self.step.get().min(self.last_step()), self.last_step()),
        }
    }

    fn go_to(&self, place: usize) {
        let (Some(shown), on_clock) = untrack(|| (self.shown.get(), self.on_clock().is_some())) else {
            return;
        };
        match shown.clock().filter(|_| on_clock) {
            Some(clock) => {
                let instant = place.min(clock.instants.len() - 1);
                self.time.set(clock.instants[instant]);
                self.step.set(if instant == 0 { 0 } else { clock.reached(instant) });
            }
            None => {
                let step = place.min(shown.last_step());
                self.time
                    .set(shown.trace.clock.as_ref().map(|clock| clock.start_of(step)).unwrap_or_default());
                self.step.set(step);
            }
        }
    }

    /// Pauses where a frame starts.
    pub fn seek_frame(&self, frame: usize) {
        let shown = untrack(|| self.on_clock());
        self.seek(
            shown.as_ref().and_then(|own| own.clock()).map_or(frame, |own| own.instant(own.start_of(frame))),
        );
    }

    /// The place from which a frame's changes show.
    pub fn place_of(&self, frame: usize) -> usize {
        self.on_clock().as_ref().and_then(|shown| shown.clock()).map_or(frame, |clock| clock.end_of(frame))
    }

    /// For how many milliseconds the current place is shown. A longer wait takes longer, but not in proportion.
    pub fn dwell(&self) -> u32 {
        let usual = match self.on_clock().as_ref().and_then(|shown| shown.clock()) {
            Some(clock) => {
                let now = clock.instant(self.time.get());
                let share = |at: usize| clock.instants.get(at).map_or(1.0, |&time| clock.chart.share(time));
                let of_average = (share(now + 1) - share(now)) * clock.instants.len() as f64;
                (700.0 * of_average.sqrt()).clamp(500.0, 2000.0) as u32
            }
            None if self.with_frame(|_, frame| frame.happened.iter().any(Happening::is_mishap))
                == Some(true) =>
            {
                1800
            }
            None if self.with_frame(|_, frame| matches!(frame.event, Event::Step(_))) == Some(true) => 1100,
            None => 550,
        };
        usual * 100 / self.speed.get()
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

    /// Pauses at a place, or at the last.
    pub fn seek(&self, place: usize) {
        self.playing.set(false);
        self.go_to(place);
    }

    pub fn step_by(&self, places: isize) {
        self.seek(untrack(|| self.position()).0.saturating_add_signed(places));
    }

    pub fn toggle(&self) {
        let playing = self.playing.get_untracked();
        if !playing {
            // The first move comes at once, so that the button is seen to work.
            let (place, last) = untrack(|| self.position());
            self.go_to(if place >= last { 0 } else { place + 1 });
        }
        self.playing.set(!playing);
    }

    pub fn change_speed(&self, notches: isize) {
        let now = SPEEDS.iter().position(|&speed| speed == self.speed.get_untracked()).unwrap_or(0);
        self.speed.set(SPEEDS[now.saturating_add_signed(notches).min(SPEEDS.len() - 1)]);
    }

    fn arrive(&self, shown: Shown, cue: Cue) {
        let last_before = untrack(|| self.last_step());
        self.shown.set(Some(Arc::new(shown)));
        self.go_to(match cue {
            Cue::Stay => untrack(|| self.position()).0,
            Cue::Start | Cue::RunFromStart => 0,
            Cue::End => usize::MAX,
            Cue::RunOn => last_before + 1,
            Cue::At(frame) | Cue::RunFrom(frame) => untrack(|| self.place_of(frame)),
        });
        if !matches!(cue, Cue::Stay) {
            self.playing.set(matches!(cue, Cue::RunFromStart | Cue::RunOn | Cue::RunFrom(_)));
        }
    }
}

/// The play that an answer opens with. Where time is optimised, it is the one that takes that time.
pub fn usual_play(report: &SolveReport) -> PlayRequest {
    match &report.optimum {
        Some(optimum) if optimum.objective == Objective::Time && optimum.worst_case.is_some() => {
            PlayRequest::Worst
        }
        _ => PlayRequest::usual(report.verdict),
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
        let request = wanted.clone().unwrap_or_else(|| usual_play(&answer.report));
        if !fits(&request, &answer.report) {
            return Err(Failure::Refused("This verdict has no such play.".into()));
        }
        let ticket = playback.tickets.take();
        let (job, watches) = (answer.job.clone(), playback.watches.get_untracked());
        let trace = self.solving.solver.ask(Request::Play { job, play: request.clone(), watches }).await;
        if !ticket.is_valid() || !self.solving.current().is_some_and(|now| Arc::ptr_eq(&now, &answer)) {
            return Ok(());
        }
        let trace: Trace = trace?;
        let chart = trace.clock.as_ref().map(|clock| Arc::new(clock.chart.clone()));
        playback.arrive(Shown { answer, request, trace, chart }, cue);
        self.solving.best_chart.set(None);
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
            let (place, last) = playback.position();
            if place >= last {
                return playback.playing.set(false);
            }
            let advance = move || {
                if tick.is_valid() && playback.playing.get_untracked() {
                    playback.go_to(place + 1);
                }
            };
            set_timeout(advance, Duration::from_millis(playback.dwell().into()));
        });
    }
}
