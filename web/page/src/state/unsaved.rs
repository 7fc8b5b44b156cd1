//! Drafts and bid files that the browser would not store, and the ways to keep them all the same.

use super::notices::Action;
use super::{App, bids};
use crate::{document, glue};
use gloo_events::{EventListener, EventListenerOptions};
use leptos::prelude::*;

impl App {
    /// Stores a piece of the visitor's work.
    pub(super) fn keep(&'static self, key: &str, value: &str) {
        let was_all_saved = !self.has_unsaved_work();
        if self.storage.set(key, value) {
            // Some browsers ask the visitor, who has not come to another site's page for that.
            if !self.navigation.embedded.get_untracked() {
                self.storage.ask_to_persist();
            }
        } else if was_all_saved {
            self.warn_of_unsaved_work();
        }
    }

    fn has_unsaved_work(&self) -> bool {
        untrack(|| self.are_bids_unsaved() || !self.unsaved_drafts().is_empty())
    }

    pub fn are_bids_unsaved(&self) -> bool {
        self.storage.is_unsaved(bids::KEY)
    }

    fn download_action(&'static self) -> Action {
        Action::new("Download my work", move || self.download_unsaved_work())
    }

    fn warn_of_unsaved_work(&'static self) {
        let message = "This browser's storage is full or switched off, so your work lasts only until you reload \
                       or close this tab.";
        self.notices.warn(message, vec![self.download_action()]);
    }

    /// A model for each draft, and one file for the bids.
    pub fn download_unsaved_work(&self) {
        for id in untrack(|| self.unsaved_drafts()) {
            if let Ok((draft, _)) = self.load_draft(&id) {
                let name = format!("{}.cw", draft.document.title);
                glue::download(&name, "application/octet-stream", &document::joined(&draft.document.files));
            }
        }
        if let Some(stored) = self.storage.get(bids::KEY).filter(|_| untrack(|| self.are_bids_unsaved())) {
            glue::download("bid-files.json", "application/json", &stored);
        }
    }

    pub(super) fn ask_before_losing_work(&'static self) {
        let ask = move |event: &web_sys::Event| {
            if self.has_unsaved_work() {
                event.prevent_default();
                // The browser's own question cannot say why, nor offer anything.
                self.warn_of_unsaved_work();
            }
        };
        let options = EventListenerOptions::enable_prevent_default();
        EventListener::new_with_options(&window(), "beforeunload", options, ask).forget();
    }

    pub(super) fn offer_new_version(&'static self) {
        let reload = Action::new("Reload", || drop(location().reload()));
        if self.has_unsaved_work() {
            let message = "A new version of Cellwright is ready, but a reload would lose your unsaved work.";
            self.notices.warn(message, vec![self.download_action(), reload]);
        } else {
            self.notices.warn("A new version of Cellwright is ready.", vec![reload]);
        }
    }
}
