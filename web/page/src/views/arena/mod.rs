//! The finite arena as a graph.

mod diagram;
mod fixpoint;
mod inspector;
mod overview;

use super::parts::{all, button, effect, icon_button, keyed, live, nothing, span, text, toggle, when};
use super::transport::transport;
use super::{icons, verdict, words};
use crate::glue;
use crate::state::AppRef;
use crate::worker::{Failure, Tickets};
use cellwright_engine::playground::GraphRequest;
use cellwright_engine::report::Verdict;
use cellwright_protocol::{Counts, Format, Request};
use leptos::prelude::*;
use leptos::task::spawn_local;

const MOST_IN_DIAGRAM: usize = 300;
const MOST_IN_OVERVIEW: usize = 50_000;
const ZOOM_STEP: f64 = 1.4;

/// A state, and perhaps the moves from it to another.
#[derive(Clone, Copy, PartialEq)]
struct Selection {
    state: u32,
    towards: Option<u32>,
}

/// The visitor's view on one answer's arena.
#[derive(Clone, Copy)]
struct Explorer {
    app: AppRef,
    whole: RwSignal<bool>,
    opened: RwSignal<Vec<u32>>,
    /// The states of the diagram whose moves are all shown.
    exhausted: RwSignal<Vec<u32>>,
    selected: RwSignal<Option<Selection>>,
    /// `None` while the graph is being built.
    counts: RwSignal<Option<Result<Counts, Failure>>>,
    /// How many edges the overview has room to draw.
    drawn_edges: RwSignal<usize>,
    /// How far the fixpoint has been replayed, or `None` for all the way.
    round: RwSignal<Option<u32>>,
    tickets: Tickets,
}

impl Explorer {
    fn part(self) -> GraphRequest {
        match self.whole.get() {
            true => GraphRequest::Overview { most: MOST_IN_OVERVIEW },
            false => GraphRequest::Strategy { most: MOST_IN_DIAGRAM, opened: self.opened.get() },
        }
    }

    fn counts(self) -> Counts {
        self.counts.get().and_then(Result::ok).unwrap_or_default()
    }

    fn select(self, state: u32) {
        self.selected.set(Some(Selection { state, towards: None }));
    }

    /// The states of the play so far, of which the last is the current one.
    fn play(self) -> Vec<u32> {
        let (playback, step) = (&self.app.playback, self.app.playback.step.get());
        playback
            .with_frame(|shown, _| shown.frames_to(step).iter().map(|frame| frame.state).collect())
            .unwrap_or_default()
    }

    fn export(self, format: Format, name: &'static str, media_type: &'static str) {
        let (app, part) = (self.app, untrack(|| self.part()));
        let Some(answer) = app.solving.current() else { return };
        spawn_local(async move {
            match app
                .solving
                .solver
                .ask::<String>(Request::Export { job: answer.job.clone(), part, format })
                .await
            {
                Ok(text) => glue::download(name, media_type, &text),
                Err(failure) => app.notices.warn(&failure.to_string(), Vec::new()),
            }
        });
    }
}

pub fn arena(app: AppRef) -> AnyView {
    let whole = RwSignal::new(false);
    let of_answer = move || {
        let Some(answer) = app.solving.answer.get() else { return nothing() };
        let explorer = Explorer {
            app,
            whole,
            opened: RwSignal::default(),
            exhausted: RwSignal::default(),
            selected: RwSignal::new(None),
            counts: RwSignal::new(None),
            drawn_edges: RwSignal::new(0),
            round: RwSignal::new(None),
            tickets: Tickets::new(),
        };
        // The graph may come from a new worker, which numbers some states differently.
        let is_built = Memo::new(move |_| matches!(*explorer.counts.read(), Some(Ok(_))));
        effect(move || {
            if is_built.get() {
                app.replay();
            }
        });
        let graph =
            move |whole| if whole { overview::overview(explorer) } else { diagram::diagram(explorer) };
        view! {
            {toolbar(explorer, answer.report.verdict)}
            <div class="graph-and-state">
                <div class="graph">{keyed(move || whole.get(), graph)}</div>
                {inspector::inspector(explorer)}
            </div>
            <div class="arena-foot">{fixpoint::slider(explorer)}{legend(answer.report.verdict)}</div>
        }
        .into_any()
    };
    view! { {transport(app)}<div class="arena">{live(of_answer)}</div> }.into_any()
}

fn toolbar(explorer: Explorer, verdict: Verdict) -> AnyView {
    let part = move |label, whole| {
        toggle(label, move || explorer.whole.get() == whole, move || explorer.whole.set(whole))
    };
    let strategy = match verdict {
        Verdict::Realizable => "Controller",
        Verdict::Unrealizable => "Losing plays",
        Verdict::Unknown => "From the start",
    };
    let export = |(label, format, name, media_type): (&'static str, _, _, _)| {
        button("button small", Some(icons::DOWNLOAD), label, move || {
            explorer.export(format, name, media_type)
        })
    };
    let exports = [
        ("SVG", Format::Svg, "arena.svg", "image/svg+xml"),
        ("DOT", Format::Dot, "arena.dot", "text/vnd.graphviz"),
        ("JSON", Format::Json, "arena.json", "application/json"),
    ];
    view! {
        <div class="arena-tools">
            <div class="segments" role="group" aria-label="Part of the arena">
                {part(strategy, false)}
                {part("Whole arena", true)}
            </div>
            <div class="actions" role="group" aria-label="Export">
                {all(exports.map(export))}
                {when(move || verdict == Verdict::Realizable, move || verdict::download_controller(explorer.app))}
            </div>
            <p class="note extent">{text(move || extent(explorer))}</p>
        </div>
    }
    .into_any()
}

fn extent(explorer: Explorer) -> String {
    let counts = match explorer.counts.get() {
        None if explorer.app.solving.is_current() => return "Building the graph…".into(),
        None => return "The graph is built once the model is solved.".into(),
        Some(Err(failure)) => return failure.to_string(),
        Some(Ok(counts)) => counts,
    };
    let edges = if explorer.whole.get() { explorer.drawn_edges.get() } else { counts.edges };
    let states = words::shown_of(counts.states, counts.known_states, "state");
    let moves = words::shown_of(edges, counts.known_edges, "move");
    let closer = if edges < counts.edges { " Select a state to see its moves." } else { "" };
    let beyond = if counts.complete { "" } else { " The arena goes on beyond what was explored." };
    format!("{states}, {moves}.{beyond}{closer}")
}

fn zoom_buttons(zoom: impl Fn(f64) + Copy + 'static, fit: impl Fn() + 'static) -> AnyView {
    view! {
        <div class="zoom">
            {icon_button(icons::PLUS, "Zoom in", move || zoom(ZOOM_STEP))}
            {icon_button(icons::MINUS, "Zoom out", move || zoom(1.0 / ZOOM_STEP))}
            {icon_button(icons::FIT, "Fit the graph", fit)}
        </div>
    }
    .into_any()
}

fn legend(verdict: Verdict) -> AnyView {
    let entries = [
        ("key round", "", "customer's turn"),
        ("key", "", "facility's turn"),
        ("key won", "2", "won, with rank"),
        ("key lost", "×", "lost"),
        ("key", "?", "not known"),
        ("key chosen", "", if verdict == Verdict::Realizable { "controller" } else { "customer's strategy" }),
        ("key round played", "", "this play"),
    ];
    let entry = |(class, sign, label): (&'static str, &'static str, &'static str)| {
        view! { <span>{span(class, sign)}{label}</span> }.into_any()
    };
    view! { <p class="legend">{all(entries.map(entry))}</p> }.into_any()
}
