//! Drafts. The first edit of anything starts a new one, and a tab overwrites only what it wrote or
//! read itself, so no draft is ever lost to another.

use super::App;
use super::notices::Action;
use crate::document::Document;
use crate::json;
use crate::route::Place;
use leptos::prelude::*;
use serde::{Deserialize, Serialize};

const VERSION: u32 = 1;
const FOLDER: &str = "draft/";

/// A stored format.
#[derive(Serialize, Deserialize)]
pub struct Draft {
    version: u32,
    /// Milliseconds since 1970.
    pub saved: u64,
    /// The path of the example, lesson or link that it began as, or its own if it began as files from disk.
    pub origin: String,
    pub document: Document,
}

/// The draft that a workspace writes to.
#[derive(Clone)]
pub struct OpenDraft {
    pub id: String,
    /// What storage held when this tab last looked.
    stored: String,
}

fn key(id: &str) -> String {
    [FOLDER, id].concat()
}

fn new_id() -> String {
    format!("{:x}", (js_sys::Math::random() * (1u64 << 48) as f64) as u64)
}

impl App {
    pub fn load_draft(&self, id: &str) -> Result<(Draft, OpenDraft), String> {
        let stored = self.storage.get(&key(id)).ok_or(
            "This browser has no such draft. A draft stays in the browser that wrote it: \
             use Share there to get a link that opens anywhere.",
        )?;
        let draft = json::read(&stored).filter(|draft: &Draft| draft.version == VERSION);
        let draft = draft.ok_or(
            "This draft is damaged, or was saved by a newer version of Cellwright. \
             It has been left as it is. Reload to get the newest version.",
        )?;
        Ok((draft, OpenDraft { id: id.into(), stored }))
    }

    /// All drafts with their ids, the newest first.
    pub fn drafts(&self) -> Vec<(String, Draft)> {
        let mut drafts: Vec<(String, Draft)> = Vec::new();
        for id in self.storage.names_in(FOLDER) {
            if let Ok((draft, _)) = self.load_draft(&id) {
                drafts.insert(drafts.partition_point(|(_, other)| other.saved > draft.saved), (id, draft));
            }
        }
        drafts
    }

    pub fn save_draft(&'static self) {
        let workspace = &self.workspace;
        let Some(origin) = workspace.origin.get_untracked() else { return };
        let open = workspace.draft.get_untracked();
        let is_ours =
            |open: &&OpenDraft| self.storage.get(&key(&open.id)).is_none_or(|now| now == open.stored);
        let kept_id = open.as_ref().filter(is_ours).map(|open| open.id.clone());
        if open.is_some() && kept_id.is_none() {
            let message = "Another tab has changed this draft, so your edits here go on as a separate one.";
            self.notices.warn(message, Vec::new());
        }
        let id = kept_id.clone().unwrap_or_else(new_id);
        let stored = self.write_draft(&id, &origin, self.document());
        workspace.draft.set(Some(OpenDraft { id: id.clone(), stored }));
        if kept_id.is_none() {
            self.moved_to_draft(&id, open.is_some());
        }
    }

    /// Gives what was written.
    fn write_draft(&'static self, id: &str, origin: &Place, document: Document) -> String {
        let saved = js_sys::Date::now() as u64;
        let stored = json::write(&Draft { version: VERSION, saved, origin: origin.path(), document });
        self.keep(&key(id), &stored);
        stored
    }

    /// Saves a model that has no address to go back to.
    pub(super) fn new_draft(&'static self, document: Document) -> Place {
        let id = new_id();
        let place = Place::Draft(id.clone());
        self.write_draft(&id, &place, document);
        place
    }

    /// The ids of the drafts that are only in memory.
    pub(super) fn unsaved_drafts(&self) -> Vec<String> {
        self.storage.unsaved_in(FOLDER)
    }

    pub fn is_draft_unsaved(&self, id: &str) -> bool {
        self.storage.is_unsaved(&key(id))
    }

    pub fn delete_draft(&'static self, id: &str) {
        let key = key(id);
        let Some(stored) = self.storage.get(&key) else { return };
        self.storage.remove(&key);
        self.forget_place(&Place::Draft(id.into()));
        let undo = Action::new("Undo", move || self.keep(&key, &stored));
        self.notices.tell("The draft is deleted.", vec![undo]);
    }

    /// Goes back to what the draft began as. The draft itself stays.
    pub fn reset(&'static self) {
        let Some(origin) = self.workspace.origin.get_untracked() else { return };
        let Some(draft) = self.workspace.draft.get_untracked() else { return };
        let undo = Action::new("Undo", move || self.go_to(&Place::Draft(draft.id.clone())));
        if let Place::Lesson(name) = &origin {
            self.set_lesson_draft(name, None);
        }
        self.go_to(&origin);
        self.notices.tell("Back to the original. Your edits are kept among your drafts.", vec![undo]);
    }
}
