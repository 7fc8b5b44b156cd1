//! A lane for each resource and a column for each step and event, grouped by task.

use crate::glue;
use crate::state::AppRef;
use crate::state::playback::Shown;
use crate::views::parts::{all, closest, effect, live, nothing, section, span};
use crate::views::words;
use cellwright_engine::playground::{Event, Frame, Happening};
use leptos::html::Div;
use leptos::prelude::*;
use std::ops::Range;
use std::sync::Arc;

/// In pixels. The style sheet takes these widths from here.
const COLUMN: usize = 92;
const NAMES: usize = 96;
/// Only the columns near the scroll position exist, so that a long play costs no more than a short one.
const PAGE: usize = 12;

/// A task, with the frame that asks for it and the columns of its steps.
struct Group {
    frame: usize,
    columns: Range<usize>,
}

#[derive(Default)]
struct Layout {
    groups: Vec<Group>,
    /// For each frame, the columns that it covers.
    covers: Vec<Range<usize>>,
}

impl Layout {
    fn of(frames: &[Frame]) -> Self {
        let mut layout = Self::default();
        let mut next = 0;
        for (index, frame) in frames.iter().enumerate() {
            layout.covers.push(match frame.event {
                Event::Start => 0..0,
                Event::Request(_) => {
                    let steps = frames[index + 1..]
                        .iter()
                        .take_while(|frame| matches!(frame.event, Event::Step(_) | Event::Plant));
                    next = layout.width();
                    layout.groups.push(Group { frame: index, columns: next..next + steps.count().max(1) });
                    next..next
                }
                Event::Step(_) | Event::Plant => {
                    next += 1;
                    next - 1..next
                }
                Event::HandBack => layout.width()..layout.width(),
            });
        }
        layout
    }

    /// A play that fails does so in its last column.
    fn failure(&self) -> Range<usize> {
        self.width().saturating_sub(1)..self.width()
    }

    fn width(&self) -> usize {
        self.groups.last().map_or(0, |group| group.columns.end)
    }
}

pub fn timeline(app: AppRef) -> AnyView {
    live(move || match app.playback.shown.get() {
        Some(shown) if shown.last_step() > 0 => section("", "Timeline", lanes(app, shown)),
        _ => nothing(),
    })
}

fn lanes(app: AppRef, shown: Arc<Shown>) -> AnyView {
    let layout = Arc::new(Layout::of(&shown.trace.frames));
    let (width, resources) = (layout.width(), shown.answer.outline.resources.clone());
    let covers = layout.clone();
    let cursor = Memo::new(move |_| covers.covers.get(app.playback.step.get()).cloned().unwrap_or(0..0));

    let scroller = NodeRef::<Div>::new();
    let scrolled = RwSignal::new(0);
    let page = Memo::new(move |_| scrolled.get() / COLUMN / PAGE);
    effect(move || {
        let (Some(scroller), Range { start, end }) = (scroller.get(), cursor.get()) else { return };
        glue::scroll_across(
            &scroller,
            (start.saturating_sub(1) * COLUMN) as f64,
            (NAMES + (end + 1) * COLUMN) as f64,
        );
    });
    let scroll =
        move |_| scroller.get_untracked().iter().for_each(|own| scrolled.set(own.scroll_left() as usize));
    let seek = move |event: web_sys::MouseEvent| {
        let frame =
            closest(&event, "[data-frame]").and_then(|block| block.get_attribute("data-frame")?.parse().ok());
        frame.into_iter().for_each(|frame| app.playback.seek(frame));
    };
    let near = move || page.get().saturating_sub(1) * PAGE..(page.get() + 3) * PAGE;
    view! {
        <div class="timeline" style:--names=format!("{NAMES}px") tabindex="0" role="group" aria-label="Lanes" node_ref=scroller on:scroll=scroll on:click=seek>
            <div class="names">
                {span("corner", "task")}
                {all(resources.into_iter().map(|name| span("", name)))}
            </div>
            <div class="lanes" style:--column=format!("{COLUMN}px") style:width=format!("{}px", width * COLUMN)>
                <div
                    class="cursor"
                    style:--from=move || cursor.get().start.to_string()
                    style:--span=move || cursor.get().len().to_string()
                ></div>
                {live(move || blocks(&shown, &layout, near()))}
            </div>
        </div>
    }
    .into_any()
}

fn blocks(shown: &Shown, layout: &Layout, near: Range<usize>) -> AnyView {
    let frames = &shown.trace.frames;
    let is_near = |columns: &Range<usize>| columns.start < near.end && near.start < columns.end;
    let (mut tasks, mut actions) = (Vec::new(), Vec::new());
    for group in layout.groups.iter().filter(|group| is_near(&group.columns)) {
        if let Event::Request(asked) = &frames[group.frame].event {
            let text = words::together(asked);
            tasks.push(block("task", group.frame, &group.columns, 0, text.clone(), text));
        }
    }
    for (index, (frame, columns)) in frames.iter().zip(&layout.covers).enumerate() {
        if let ([Happening::Event(event)], true) = (&frame.happened[..], is_near(columns)) {
            actions.push(block("event", index, columns, 1, event.name.clone(), event.to_string()));
        }
        let (Event::Step(work), true) = (&frame.event, is_near(columns)) else { continue };
        for (resource, action) in work {
            let result = frame.happened.iter().find_map(|own| Some((own, own.result_of(action)?)));
            let class = match result {
                Some((own, _)) if own.is_mishap() => "action struck",
                _ if work.len() > 1 => "action joint",
                _ => "action",
            };
            let result = result.map(|(_, name)| format!(": {name}")).unwrap_or_default();
            let (label, title) = (format!("{}{result}", action.name), format!("{action}{result}"));
            actions.push(block(class, index, columns, resource + 1, label, title));
        }
        let lanes = || work.iter().map(|(resource, _)| resource + 1);
        if let Some((top, bottom)) = lanes().min().zip(lanes().max()).filter(|(top, bottom)| top < bottom) {
            tasks.push(tie(columns.start, top, bottom));
        }
    }
    if let (Some(failure), true) = (&shown.trace.failure, is_near(&layout.failure())) {
        actions.push(block(
            "fails",
            shown.last_step(),
            &layout.failure(),
            1,
            "✕".into(),
            failure.headline.clone(),
        ));
    }
    all(tasks.into_iter().chain(actions))
}

fn block(
    class: &'static str,
    frame: usize,
    columns: &Range<usize>,
    lane: usize,
    label: String,
    title: String,
) -> AnyView {
    view! {
        <div
            class=class
            title=title
            data-frame=frame.to_string()
            style:--from=columns.start.to_string()
            style:--span=columns.len().to_string()
            style:--lane=lane.to_string()
        >
            {span("", label)}
        </div>
    }
    .into_any()
}

/// The line that joins the actions of one step.
fn tie(column: usize, top: usize, bottom: usize) -> AnyView {
    view! {
        <div class="tie" style:--from=column.to_string() style:--lane=top.to_string() style:--span=(bottom - top).to_string()></div>
    }
    .into_any()
}
