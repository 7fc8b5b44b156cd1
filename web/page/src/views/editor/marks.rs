//! Where the programs stand at the current step.

use crate::state::AppRef;
use crate::state::playback::Shown;
use cellwright_engine::Location;
use cellwright_engine::playground::{Event, Frame};
use cellwright_protocol::Tab;
use serde::Serialize;

#[derive(Serialize)]
pub struct Mark {
    pub location: Location,
    /// "recipe", "mapping", "resource" or "failure".
    pub kind: &'static str,
    /// Whose program it is.
    pub label: String,
}

pub fn marks_of(shown: &Shown, frame: &Frame) -> Vec<Mark> {
    let mark = |location: &Location, kind, label: &str| Mark {
        location: location.clone(),
        kind,
        label: label.into(),
    };
    let resources = &shown.answer.outline.resources;
    let mut marks = Vec::new();
    marks.extend(frame.recipe_at.iter().map(|at| mark(at, "recipe", "recipe")));
    marks.extend(frame.mapping_at.iter().map(|at| mark(at, "mapping", "mapping")));
    for (resource, at) in &frame.resources_at {
        marks.extend(resources.get(*resource).map(|name| mark(at, "resource", name)));
    }
    let causes = shown.failure_in(frame).into_iter().flat_map(|failure| &failure.causes);
    marks.extend(causes.map(|(_, at)| mark(at, "failure", "fails")));
    marks
}

/// None while no play is in view, or the text has moved on from the one that was solved.
pub fn current(app: AppRef) -> Vec<Mark> {
    if !app.solving.is_current() || app.tab() == Tab::Verdict {
        return Vec::new();
    }
    let Some(shown) = app.playback.on_clock() else {
        return app.playback.with_frame(marks_of).unwrap_or_default();
    };
    let under_way = shown.clock().into_iter().flat_map(|clock| clock.under_way(app.playback.position().0));
    let steps =
        under_way.map(|frame| &shown.trace.frames[frame]).filter(|own| matches!(own.event, Event::Step(_)));
    steps.flat_map(|frame| marks_of(&shown, frame)).collect()
}
