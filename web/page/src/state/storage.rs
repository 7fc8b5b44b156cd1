//! The browser's local storage, with memory to fall back on where that is full or off.

use super::notices::Notices;
use leptos::prelude::*;

const PREFIX: &str = "cellwright/";

#[derive(Clone, Copy)]
pub struct Storage {
    /// What the browser would not take. It lasts as long as the tab.
    unsaved: RwSignal<Vec<(String, String)>>,
    notices: Notices,
}

fn local() -> Option<web_sys::Storage> {
    window().local_storage().ok().flatten()
}

impl Storage {
    pub fn new(notices: Notices) -> Self {
        Self { unsaved: RwSignal::new(Vec::new()), notices }
    }

    pub fn get(self, key: &str) -> Option<String> {
        let unsaved = self.unsaved.read_untracked();
        let held = unsaved.iter().find(|(own, _)| own == key).map(|(_, value)| value.clone());
        held.or_else(|| local()?.get_item(&[PREFIX, key].concat()).ok()?)
    }

    pub fn set(self, key: &str, value: &str) {
        let saved = local().is_some_and(|local| local.set_item(&[PREFIX, key].concat(), value).is_ok());
        let mut unsaved = self.unsaved.write();
        if !saved && unsaved.is_empty() {
            self.notices.warn(
                "This browser's storage is full or switched off, so your work is kept only until you \
                 close this tab. Share it or download the files to keep it.",
                Vec::new(),
            );
        }
        unsaved.retain(|(own, _)| own != key);
        if !saved {
            unsaved.push((key.into(), value.into()));
        }
    }

    pub fn remove(self, key: &str) {
        self.unsaved.write().retain(|(own, _)| own != key);
        if let Some(local) = local() {
            let _ = local.remove_item(&[PREFIX, key].concat());
        }
    }

    pub fn is_unsaved(self, key: &str) -> bool {
        self.unsaved.read().iter().any(|(own, _)| own == key)
    }

    /// The rest of every key that starts with `folder`.
    pub fn names_in(self, folder: &str) -> Vec<String> {
        let mut keys: Vec<String> = self.unsaved.read().iter().map(|(key, _)| key.clone()).collect();
        if let Some(local) = local() {
            for full in (0..local.length().unwrap_or(0)).filter_map(|index| local.key(index).ok()?) {
                let key = full.strip_prefix(PREFIX).filter(|key| keys.iter().all(|own| own != key));
                keys.extend(key.map(String::from));
            }
        }
        keys.iter().filter_map(|key| key.strip_prefix(folder)).map(String::from).collect()
    }
}
