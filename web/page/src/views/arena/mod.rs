//! The finite arena as a graph.

mod diagram;
mod fixpoint;
mod inspector;
mod overview;
mod shapes;
mod toolbar;

use super::parts::{all, effect, flag, keyed, live, nothing, span};
use super::transport::transport;
use crate::glue;
use crate::state::AppRef;
use crate::worker::{Failure, Tickets};
use cellwright_engine::playground::{FoldedEdge, GraphRequest, PlayRequest, Size};
use cellwright_engine::report::Verdict;
use cellwright_protocol::{ArenaView, Counts};
use leptos::html::Div;
use leptos::prelude::*;
use std::sync::Arc;

const MOST_IN_DIAGRAM: usize = 1500;
const MOST_IN_OVERVIEW: usize = 50_000;
/// In pixels: what the camera leaves free on both sides together, and the least change of size that counts.
const MARGINS: i32 = 40;
const ROOM_STEP: i32 = 20;

#[derive(Clone, PartialEq)]
enum Selection {
    State(u32),
    Edge(Arc<FoldedEdge>),
}

/// The visitor's view on one answer's arena.
#[derive(Clone, Copy)]
struct Explorer {
    app: AppRef,
    whole: RwSignal<bool>,
    /// The states from which the diagram shows more than the strategy's first moves.
    opened: RwSignal<Vec<u32>>,
    /// The states inside replies that are drawn all the same.
    unfolded: RwSignal<Vec<u32>>,
    /// The states of the diagram whose moves are all shown, and those that are folded away.
    exhausted: RwSignal<Vec<u32>>,
    folded: RwSignal<Vec<u32>>,
    /// The overview's groups: each one's title and first state.
    groups: RwSignal<Vec<(String, u32)>>,
    selected: RwSignal<Option<Selection>>,
    /// Where the selected state's moves lead.
    successors: RwSignal<Vec<u32>>,
    /// `None` while the graph is being built.
    counts: RwSignal<Option<Result<Counts, Failure>>>,
    /// How far the fixpoint has been replayed, or `None` for all the way.
    round: RwSignal<Option<u32>>,
    /// The size of the canvas, once it is known.
    room: Memo<Option<Size>>,
    request: Memo<PlayRequest>,
    tickets: Tickets,
}

impl Explorer {
    /// `None` while the answer is out of date.
    fn view(self) -> Option<ArenaView> {
        let part = match self.whole.get_untracked() {
            true => GraphRequest::Overview { most: MOST_IN_OVERVIEW },
            false => GraphRequest::Strategy { most: MOST_IN_DIAGRAM, opened: self.opened.get() },
        };
        Some(ArenaView { play: self.request.get(), part, job: self.app.solving.current()?.job.clone() })
    }

    fn counts(self) -> Counts {
        self.counts.get().and_then(Result::ok).unwrap_or_default()
    }

    fn select(self, state: u32) {
        self.selected.set(Some(Selection::State(state)));
    }

    fn selected_state(self) -> Option<u32> {
        if let Some(Selection::State(state)) = *self.selected.read() { Some(state) } else { None }
    }

    /// Adds what follows a state to the diagram.
    fn open(self, state: u32) {
        if !self.opened.read_untracked().contains(&state) {
            self.opened.write().push(state);
            self.unfolded.write().push(state);
        }
    }

    fn unfold(self, edge: &FoldedEdge) {
        self.selected.set(None);
        self.unfolded.write().extend(edge.inner.iter().map(|node| node.id));
    }

    /// The states of the play so far, of which the last is the current one.
    fn play(self) -> Vec<u32> {
        let (playback, step) = (&self.app.playback, self.app.playback.step.get());
        playback
            .with_frame(|shown, _| {
                shown
                    .frames_to(step)
                    .iter()
                    .flat_map(|frame| frame.via.iter().chain([&frame.state]))
                    .copied()
                    .collect()
            })
            .unwrap_or_default()
    }

    fn select_on_enter(self, event: &web_sys::KeyboardEvent) {
        if event.key() == "Enter" {
            self.select(untrack(|| self.play()).last().copied().unwrap_or(0));
        }
    }
}

pub fn arena(app: AppRef) -> AnyView {
    // The arena's states follow the steps of a play, and know nothing of the clock.
    let prefers_clock = app.playback.prefers_clock;
    let preferred = prefers_clock.get_untracked();
    prefers_clock.set(false);
    on_cleanup(move || prefers_clock.set(preferred));
    let whole = RwSignal::new(false);
    // A lesson is about its text, which therefore stays in view.
    let is_wide = RwSignal::new(app.tutorial.lesson.read_untracked().is_none());
    let of_answer = move || {
        let Some(answer) = app.solving.answer.get() else { return nothing() };
        let verdict = answer.report.verdict;
        let (element, size) = (NodeRef::<Div>::new(), RwSignal::new(None));
        element.on_load(move |element| {
            let measured = element.clone();
            let coarse = |pixels: i32| ((pixels - MARGINS) / ROOM_STEP * ROOM_STEP).max(ROOM_STEP);
            let measure =
                move |width| _ = size.try_set(Some((coarse(width as i32), coarse(measured.client_height()))));
            glue::watch_width(&element, glue::on_number(measure));
        });
        let explorer = Explorer {
            app,
            whole,
            opened: RwSignal::default(),
            unfolded: RwSignal::default(),
            exhausted: RwSignal::default(),
            folded: RwSignal::default(),
            groups: RwSignal::default(),
            selected: RwSignal::new(None),
            successors: RwSignal::default(),
            counts: RwSignal::new(None),
            round: RwSignal::new(None),
            room: Memo::new(move |_| size.get()),
            request: Memo::new(move |_| app.playback.request.get().unwrap_or(PlayRequest::usual(verdict))),
            tickets: Tickets::new(),
        };
        // The graph may come from a new worker, which numbers some states differently.
        let is_built = Memo::new(move |_| matches!(*explorer.counts.read(), Some(Ok(_))));
        effect(move || {
            if is_built.get() {
                app.replay();
            }
        });
        let has_plant = app.solving.answer.get_untracked().is_some_and(|answer| answer.outline.has_plant);
        let graph =
            move |whole| if whole { overview::overview(explorer) } else { diagram::diagram(explorer) };
        view! {
            {toolbar::toolbar(explorer, verdict, is_wide)}
            <div class="graph-and-state" node_ref=element>
                <div class="graph">{keyed(move || whole.get(), graph)}</div>
                {inspector::inspector(explorer)}
            </div>
            <div class="arena-foot">
                {toolbar::extent(explorer)}
                {fixpoint::slider(explorer)}
                {legend(verdict, has_plant)}
            </div>
        }
        .into_any()
    };
    view! { {transport(app)}<div class="arena" data-wide=move || flag(is_wide.get())>{live(of_answer)}</div> }
        .into_any()
}

fn legend(verdict: Verdict, has_plant: bool) -> AnyView {
    let entries = [
        ("key round", "", "customer's turn"),
        ("key", "", "facility's turn"),
        ("key won", "2", "won, with rank"),
        ("key lost", "×", "lost"),
        ("key", "?", "not known"),
        ("key round many", "", "stands for many real states"),
        ("key round final", "", "the recipe may end"),
        ("key round echo", "", "a state drawn elsewhere"),
        ("key chosen", "", if verdict == Verdict::Realizable { "controller" } else { "customer's strategy" }),
        ("key played", "", "this play"),
    ];
    let entry = |(class, sign, label): (&'static str, &'static str, &'static str)| {
        view! { <span>{span(class, sign)}{label}</span> }.into_any()
    };
    let plant = has_plant.then_some(("key plants", "", "the plant chooses"));
    view! { <p class="legend">{all(entries.into_iter().chain(plant).map(entry))}</p> }.into_any()
}
