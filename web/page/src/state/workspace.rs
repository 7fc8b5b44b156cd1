//! The model that is open, and the view on it.

use super::App;
use super::drafts::OpenDraft;
use super::navigation::Loaded;
use crate::document::{self, Document};
use crate::glue;
use crate::json;
use crate::route::Place;
use cellwright_engine::report::{ExactAmount, LimitKind, Objective, Verdict};
use cellwright_engine::{Fix, Limits, Location, Source};
use cellwright_protocol::Tab;
use leptos::prelude::*;

/// What a 32-bit wasm memory can still hold beside the engine's own count.
const MOST_MEMORY_MB: usize = 2400;

/// The pane that a narrow screen shows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pane {
    Lesson,
    Model,
    Result,
}

pub struct Workspace {
    /// Counts the models opened.
    pub opening: RwSignal<u32>,
    pub title: RwSignal<String>,
    pub origin: RwSignal<Option<Place>>,
    pub draft: RwSignal<Option<OpenDraft>>,
    /// Never empty once a model is open.
    pub files: RwSignal<Vec<Source>>,
    pub active: RwSignal<usize>,
    pub recipe: RwSignal<Option<String>>,
    pub objective: RwSignal<Option<Objective>>,
    pub limits: RwSignal<Limits>,
    /// `None` leaves the choice to the verdict.
    pub tab: RwSignal<Option<Tab>>,
    pub pane: RwSignal<Pane>,
    pub editor: RwSignal<Option<glue::Editor>, LocalStorage>,
}

impl Workspace {
    pub fn new() -> Self {
        Self {
            opening: RwSignal::new(0),
            title: RwSignal::default(),
            origin: RwSignal::new(None),
            draft: RwSignal::new(None),
            files: RwSignal::default(),
            active: RwSignal::new(0),
            recipe: RwSignal::new(None),
            objective: RwSignal::new(None),
            limits: RwSignal::default(),
            tab: RwSignal::new(None),
            pane: RwSignal::new(Pane::Result),
            editor: RwSignal::new_local(None),
        }
    }

    pub fn show_tab(&self, tab: Tab) {
        self.tab.set(Some(tab));
        self.pane.set(Pane::Result);
    }

    /// Selects a stretch of the text.
    pub fn reveal(&self, location: &Location) {
        if let Some(editor) = self.editor.get_untracked() {
            self.pane.set(Pane::Model);
            editor.reveal(&json::write(location));
        }
    }

    pub fn apply_fix(&self, fix: &Fix) {
        if let Some(editor) = self.editor.get_untracked() {
            editor.apply_fix(&json::write(fix));
        }
    }
}

/// The limits with one of them raised, and its new value in words, if it can be raised.
pub fn raised(mut limits: Limits, kind: LimitKind) -> Option<(Limits, u64, &'static str)> {
    let (limit, factor, most, unit) = match kind {
        LimitKind::States => (&mut limits.max_states, 4, 1 << 30, "states"),
        LimitKind::Objects => (&mut limits.max_objects, 2, 1 << 16, "objects"),
        LimitKind::Memory => (&mut limits.max_memory_mb, 2, MOST_MEMORY_MB, "MB"),
        _ => return None,
    };
    let higher = (*limit).max(1).saturating_mul(factor).min(most);
    (higher > *limit).then(|| *limit = higher)?;
    Some((limits, higher as u64, unit))
}

impl App {
    pub(super) fn open(&'static self, Loaded { document, origin, draft }: Loaded) {
        let workspace = &self.workspace;
        let mut files = document::with_distinct_names(document.files);
        if files.is_empty() {
            files.push(Source::new("model.cw", ""));
        }
        let mut limits = document.limits.unwrap_or_default();
        limits.max_memory_mb = limits.max_memory_mb.min(MOST_MEMORY_MB);
        workspace.pane.set(if matches!(origin, Place::Lesson(_)) { Pane::Lesson } else { Pane::Result });
        workspace.active.set(document.file.min(files.len() - 1));
        workspace.files.set(files);
        workspace.title.set(document.title);
        workspace.origin.set(Some(origin));
        workspace.draft.set(draft);
        workspace.recipe.set(document.recipe);
        workspace.objective.set(document.objective);
        workspace.limits.set(limits);
        workspace.tab.set(document.tab);
        *workspace.opening.write() += 1;
        self.playback.restore(document.play, document.step, document.time, document.watches);
        self.solving.clear();
        self.solve();
    }

    /// The model and the view on it, as they are now.
    pub fn document(&self) -> Document {
        let workspace = &self.workspace;
        let time = untrack(|| self.playback.on_clock().map(|_| self.playback.time.get()));
        Document {
            files: workspace.files.get_untracked(),
            title: workspace.title.get_untracked(),
            file: workspace.active.get_untracked(),
            recipe: workspace.recipe.get_untracked(),
            objective: workspace.objective.get_untracked(),
            limits: Some(workspace.limits.get_untracked()).filter(|limits| *limits != Limits::default()),
            tab: workspace.tab.get_untracked(),
            play: self.playback.request.get_untracked(),
            step: if time.is_some() { 0 } else { self.playback.step.get_untracked() },
            time: time.filter(|time| *time != ExactAmount::default()),
            watches: self.playback.watches.get_untracked(),
        }
    }

    /// Whether there are views and controls for time.
    pub fn is_timed(&self) -> bool {
        self.solving.has_durations.get() || self.workspace.objective.get() == Some(Objective::Time)
    }

    pub fn tab(&self) -> Tab {
        let is_quickest = self.workspace.objective.get() == Some(Objective::Time);
        let by_verdict = || match self.solving.answer.read().as_ref().map(|answer| answer.report.verdict) {
            Some(Verdict::Realizable) | None if is_quickest => Tab::Schedule,
            Some(Verdict::Realizable) => Tab::Factory,
            _ => Tab::Verdict,
        };
        self.workspace
            .tab
            .get()
            .filter(|&tab| tab != Tab::Schedule || self.is_timed())
            .unwrap_or_else(by_verdict)
    }

    /// To be called after the recipe, the objective or a limit has been set.
    pub fn settings_changed(&'static self) {
        if self.workspace.draft.read_untracked().is_some() {
            self.save_draft();
        }
        self.solve();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn memory_is_raised_only_as_far_as_wasm_goes() {
        let mut limits = Limits::default();
        while let Some((higher, ..)) = raised(limits, LimitKind::Memory) {
            assert!(higher.max_memory_mb > limits.max_memory_mb);
            limits = higher;
        }
        assert_eq!(limits.max_memory_mb, MOST_MEMORY_MB);
        assert_eq!(limits.max_states, Limits::default().max_states);
    }
}
