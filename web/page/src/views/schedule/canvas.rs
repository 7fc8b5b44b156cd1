//! The chart itself, which web/glue/gantt draws on a canvas.

use super::Gantt;
use crate::glue;
use crate::json;
use crate::state::playback::Shown;
use crate::views::parts::{colour_of, effect, zoom_buttons};
use cellwright_engine::playground::Happening;
use cellwright_engine::report::{Chart, ExactAmount, Lanes, Objective};
use leptos::html::Canvas;
use leptos::prelude::*;
use serde::Serialize;

/// These five are declared again in web/glue/gantt/drawing.ts.
#[derive(Serialize)]
struct Drawing<'a> {
    time: ExactAmount,
    /// Whether a shorter chart may follow, which should be seen to be shorter.
    is_improving: bool,
    lanes: Vec<Lane<'a>>,
}

#[derive(Serialize)]
struct Lane<'a> {
    name: &'a str,
    is_bottleneck: bool,
    rows: Vec<Vec<Bar<'a>>>,
}

#[derive(Serialize)]
struct Bar<'a> {
    id: usize,
    start: ExactAmount,
    end: ExactAmount,
    action: &'a str,
    /// Its part in a resource's lane, and its resource in a part's.
    other: &'a str,
    colour: usize,
    is_critical: bool,
}

#[derive(Serialize)]
struct Overlay {
    now: Option<ExactAmount>,
    /// While the play runs, the next instant and the milliseconds until then.
    next: Option<ExactAmount>,
    milliseconds: u32,
    lower_bound: Option<ExactAmount>,
    only_critical: bool,
    selected: Option<usize>,
    waited_for: Vec<usize>,
    mishaps: Vec<Mishap>,
}

/// A fault or an event, at the time when it shows.
#[derive(Serialize)]
struct Mishap {
    time: ExactAmount,
    label: String,
}

fn mishaps(shown: &Shown) -> Vec<Mishap> {
    let Some(clock) = &shown.trace.clock else { return Vec::new() };
    let mut mishaps = Vec::new();
    for (index, frame) in shown.trace.frames.iter().enumerate() {
        let labels = frame.happened.iter().filter_map(|own| match own {
            Happening::Event(event) => Some(event.to_string()),
            Happening::Fault { action, name } => Some(format!("{}: {name}", action.name)),
            Happening::Outcome { .. } => None,
        });
        mishaps.extend(labels.map(|label| Mishap { time: clock.instants[clock.end_of(index)], label }));
    }
    mishaps
}

/// The index of a step's first bar.
pub fn first_bar(chart: &Chart, step: usize) -> Option<usize> {
    let first = chart.bars.partition_point(|bar| bar.step < step);
    chart.bars.get(first).filter(|bar| bar.step == step).map(|_| first)
}

fn drawing(chart: &Chart, by: Lanes, is_improving: bool) -> Drawing<'_> {
    let mut lanes = Vec::new();
    for lane in chart.lanes(by) {
        let mut rows = Vec::new();
        for row in &lane.rows {
            let bars = row.iter().map(|bar| Bar {
                id: chart.bars.partition_point(|own| own.step < bar.step)
                    + chart.bars_of(bar.step).iter().take_while(|own| own.resource != bar.resource).count(),
                start: bar.start,
                end: bar.end,
                action: &bar.label,
                other: if by == Lanes::Part {
                    &chart.resources[bar.resource].name
                } else {
                    &chart.parts[bar.part]
                },
                colour: colour_of(&chart.parts[bar.part]),
                is_critical: bar.is_critical,
            });
            rows.push(bars.collect());
        }
        let is_bottleneck = by == Lanes::Resource && chart.bottleneck == Some(lane.index);
        lanes.push(Lane { name: lane.name, is_bottleneck, rows });
    }
    Drawing { time: chart.time, is_improving, lanes }
}

fn overlay(gantt: Gantt, chart: &Chart) -> Overlay {
    let (app, selected) = (gantt.app, gantt.selected.get());
    let playback = &app.playback;
    let next = playback
        .on_clock()
        .filter(|_| playback.playing.get())
        .and_then(|shown| shown.clock()?.instants.get(playback.position().0 + 1).copied());
    // The bound is on the longest play, and says nothing of a shorter one.
    let gap = app.solving.gap().filter(|gap| gap.upper.is_some_and(|upper| upper <= chart.time));
    let waits =
        selected.and_then(|bar| chart.bars.get(bar)).into_iter().flat_map(|bar| &chart.steps[bar.step].waits);
    Overlay {
        now: gantt.is_played().then(|| playback.time.get()),
        next,
        milliseconds: playback.dwell(),
        lower_bound: gap
            .filter(|_| app.workspace.objective.get() == Some(Objective::Time))
            .map(|gap| gap.lower),
        only_critical: gantt.only_critical.get(),
        mishaps: playback
            .shown
            .get()
            .filter(|_| gantt.is_played())
            .map(|shown| mishaps(&shown))
            .unwrap_or_default(),
        selected,
        waited_for: waits.filter_map(|wait| first_bar(chart, wait.step)).collect(),
    }
}

pub fn canvas(gantt: Gantt) -> AnyView {
    let canvas = NodeRef::<Canvas>::new();
    let painter = RwSignal::new_local(None::<glue::Gantt>);
    let paint = move |act: &dyn Fn(&glue::Gantt)| painter.try_get_untracked().flatten().iter().for_each(act);
    canvas.on_load(move |canvas| {
        painter.set(Some(glue::Gantt::new(&canvas, glue::on_number(move |bar| gantt.select(bar as usize)))));
    });
    on_cleanup(move || paint(&glue::Gantt::destroy));
    effect(move || {
        let Some((painter, chart)) = painter.get().zip(gantt.chart.get()) else { return };
        painter.load(&json::write(&drawing(&chart, gantt.by.get(), !untrack(|| gantt.is_played()))));
    });
    effect(move || {
        let Some((painter, chart)) = painter.get().zip(gantt.chart.get()) else { return };
        painter.set_overlay(&json::write(&overlay(gantt, &chart)));
    });
    view! {
        <div class="gantt">
            <canvas
                class="canvas"
                tabindex="0"
                role="img"
                aria-label="Gantt chart. Arrows pan, plus and minus zoom, and Enter selects a bar."
                node_ref=canvas
            ></canvas>
            {zoom_buttons("Fit the chart", move |factor| paint(&|own| own.zoom(factor)), move || paint(&glue::Gantt::fit))}
        </div>
    }
    .into_any()
}
