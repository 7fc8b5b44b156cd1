//! The schedule of the play that is shown, or of the optimiser's best controller, as a Gantt chart.

mod canvas;
mod inspector;

use super::icons;
use super::parts::{all, button, effect, flag, list, live, message, nothing, section, span, toggle, when};
use super::plant::plant;
use super::transport::transport;
use crate::glue;
use crate::state::AppRef;
use cellwright_engine::report::{Chart, Lanes};
use leptos::prelude::*;
use std::cmp::Reverse;
use std::sync::Arc;

/// The visitor's view on a chart.
#[derive(Clone, Copy)]
struct Gantt {
    app: AppRef,
    chart: Memo<Option<Arc<Chart>>>,
    by: RwSignal<Lanes>,
    /// Whether the bars off the critical path are dimmed.
    only_critical: RwSignal<bool>,
    /// The index of a bar.
    selected: RwSignal<Option<usize>>,
}

impl Gantt {
    fn new(app: AppRef, chart: impl Fn() -> Option<Arc<Chart>> + Send + Sync + 'static) -> Self {
        let chart = Memo::new_with_compare(move |_| chart(), Self::differ);
        let selected = RwSignal::new(None);
        effect(move || chart.with(|_| selected.set(None)));
        Self { app, chart, by: RwSignal::default(), only_critical: RwSignal::new(false), selected }
    }

    fn differ(old: Option<&Option<Arc<Chart>>>, new: Option<&Option<Arc<Chart>>>) -> bool {
        let address = |chart: &Option<Arc<Chart>>| chart.as_ref().map(Arc::as_ptr);
        old.map(address) != new.map(address)
    }

    /// Whether it is the chart of the play, and so has the play's clock.
    fn is_played(self) -> bool {
        let played = self.app.playback.shown.get().and_then(|shown| shown.chart.clone());
        played.zip(self.chart.get()).is_some_and(|(played, own)| Arc::ptr_eq(&played, &own))
    }

    /// Shows what a bar waited for, and takes the play to its start.
    fn select(self, bar: usize) {
        self.selected.set(Some(bar));
        let Some(shown) = untrack(|| self.app.playback.shown.get().filter(|_| self.is_played())) else {
            return;
        };
        let frame = shown.trace.clock.as_ref().and_then(|own| own.frames.get(own.chart.bars.get(bar)?.step));
        frame.into_iter().for_each(|&frame| self.app.playback.seek_frame(frame));
    }
}

pub fn schedule(app: AppRef) -> AnyView {
    let gantt = Gantt::new(app, move || {
        app.solving.best_chart.get().or_else(|| app.playback.shown.get()?.chart.clone())
    });
    let has_chart = move || gantt.chart.read().is_some();
    let chart = move || {
        view! {
            <div class="schedule scrolls">
                <p class="schedule-summary">{live(move || gantt.chart.get().map_or_else(nothing, |own| summary(&own)))}</p>
                {tools(gantt)}
                {canvas::canvas(gantt)}
                {when(move || gantt.is_played(), move || plant(app))}
                <div class="schedule-details">
                    {inspector::inspector(gantt)}
                    {live(move || gantt.chart.get().map_or_else(nothing, |own| loads(&own)))}
                </div>
            </div>
        }
        .into_any()
    };
    // While the optimiser's chart is shown, the play is still that of an earlier answer.
    let has_play = move || app.solving.is_current() || app.solving.best_chart.read().is_none();
    let lacks_chart = move || !has_chart() && app.playback.shown.read().is_some();
    all([
        when(has_play, move || transport(app)),
        when(has_chart, chart),
        when(lacks_chart, || span("empty", "Only a play of a controller has a schedule.")),
    ])
}

/// The chart alone, as the clock that the floor plays against.
pub fn beside_the_floor(app: AppRef) -> AnyView {
    let gantt = Gantt::new(app, move || app.playback.shown.get()?.chart.clone());
    let inspector = when(move || gantt.selected.read().is_some(), move || inspector::inspector(gantt));
    section("floor-schedule", "Schedule", all([canvas::canvas(gantt), inspector]))
}

fn summary(chart: &Chart) -> AnyView {
    let bottleneck = chart.bottleneck.map(|resource| &chart.resources[resource]).map(|load| {
        message(&format!(
            "The bottleneck is `{}`, busy {}% of the time.",
            load.name,
            chart.percent_busy(load)
        ))
    });
    view! {
        <strong>{format!("Time {}", chart.time)}</strong>
        {bottleneck}
        {chart.goes_on.then(|| span("note", "The customer could go on."))}
    }
    .into_any()
}

fn tools(gantt: Gantt) -> AnyView {
    let Gantt { by, only_critical, .. } = gantt;
    let lanes = |label, own| toggle(label, move || by.get() == own, move || by.set(own));
    let download = |label, extension, kind, write: fn(&Chart, Lanes) -> String| {
        button("button small", Some(icons::DOWNLOAD), label, move || {
            let Some(chart) = gantt.chart.get_untracked() else { return };
            glue::download(
                &format!("{}.schedule.{extension}", chart.recipe),
                kind,
                &write(&chart, by.get_untracked()),
            );
        })
    };
    view! {
        <div class="actions">
            <div class="segments" role="group" aria-label="Lanes">
                {lanes("By resource", Lanes::Resource)}
                {lanes("By part", Lanes::Part)}
            </div>
            <div class="segments critical-key">
                {toggle("Critical path", move || only_critical.get(), move || only_critical.update(|on| *on = !*on))}
            </div>
            <div class="actions downloads">
                {download("SVG", "svg", "image/svg+xml", Chart::to_svg)}
                {download("CSV", "csv", "text/csv", |chart, _| chart.to_csv())}
            </div>
        </div>
    }
    .into_any()
}

/// Every resource, the busiest first.
fn loads(chart: &Chart) -> AnyView {
    let mut loads: Vec<_> = chart.resources.iter().enumerate().collect();
    loads.sort_by_key(|(_, load)| Reverse(load.busy));
    let rows = loads.into_iter().map(|(resource, load)| {
        let percent = format!("{}%", chart.percent_busy(load));
        let (level, is_bottleneck) = (percent.clone(), chart.bottleneck == Some(resource));
        view! {
            <code>{load.name.clone()}</code>
            <span class="load" style:--level=level data-bottleneck=flag(is_bottleneck)></span>
            {span("", percent)}
        }
        .into_any()
    });
    section("", "Load", list("loads", rows))
}
