//! The browser's local storage, with memory to fall back on where that is full or off.
//!
//! gloo-storage would throw where storage is off, and would put JSON's quotes around the plain values.

use gloo_events::EventListener;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;

const PREFIX: &str = "cellwright/";

#[derive(Clone, Copy)]
pub struct Storage {
    /// What the browser does not have. It lasts as long as the tab.
    unsaved: RwSignal<Vec<(String, String)>>,
    has_asked_to_persist: StoredValue<bool>,
}

fn local() -> Option<web_sys::Storage> {
    window().local_storage().ok().flatten()
}

impl Storage {
    pub fn new() -> Self {
        Self { unsaved: RwSignal::new(Vec::new()), has_asked_to_persist: StoredValue::new(false) }
    }

    pub fn get(self, key: &str) -> Option<String> {
        let unsaved = self.unsaved.read_untracked();
        let held = unsaved.iter().find(|(own, _)| own == key).map(|(_, value)| value.clone());
        held.or_else(|| self.get_saved(key))
    }

    /// What the browser has, whatever is held in memory.
    pub fn get_saved(self, key: &str) -> Option<String> {
        local()?.get_item(&[PREFIX, key].concat()).ok()?
    }

    /// Whether the browser took it.
    pub fn set(self, key: &str, value: &str) -> bool {
        let saved = local().is_some_and(|local| local.set_item(&[PREFIX, key].concat(), value).is_ok());
        if saved {
            self.release(key)
        } else {
            self.hold(key, value)
        }
        saved
    }

    /// Keeps a value in memory only.
    pub fn hold(self, key: &str, value: &str) {
        self.release(key);
        self.unsaved.write().push((key.into(), value.into()));
    }

    fn release(self, key: &str) {
        self.unsaved.write().retain(|(own, _)| own != key);
    }

    pub fn remove(self, key: &str) {
        self.release(key);
        if let Some(local) = local() {
            let _ = local.remove_item(&[PREFIX, key].concat());
        }
    }

    pub fn is_unsaved(self, key: &str) -> bool {
        self.unsaved.read().iter().any(|(own, _)| own == key)
    }

    /// The rest of every key in memory that starts with `folder`.
    pub fn unsaved_in(self, folder: &str) -> Vec<String> {
        self.unsaved.read().iter().filter_map(|(key, _)| key.strip_prefix(folder)).map(String::from).collect()
    }

    /// The rest of every key that starts with `folder`.
    pub fn names_in(self, folder: &str) -> Vec<String> {
        let mut names = self.unsaved_in(folder);
        if let Some(local) = local() {
            for key in (0..local.length().unwrap_or(0)).filter_map(|index| local.key(index).ok()?) {
                let name = key.strip_prefix(PREFIX).and_then(|key| key.strip_prefix(folder));
                names.extend(name.filter(|name| names.iter().all(|own| own != name)).map(String::from));
            }
        }
        names
    }

    /// Calls `changed` whenever another tab writes or removes the key.
    pub fn on_change(self, key: &str, changed: impl Fn() + 'static) {
        let key = [PREFIX, key].concat();
        let listen = move |event: &web_sys::Event| {
            if event.dyn_ref().and_then(web_sys::StorageEvent::key).is_some_and(|own| own == key) {
                changed();
            }
        };
        EventListener::new(&window(), "storage", listen).forget();
    }

    /// Asks the browser, once in a visit, not to clear the site's storage when the disk runs low.
    pub fn ask_to_persist(self) {
        if std::mem::replace(&mut *self.has_asked_to_persist.write_value(), true) {
            return;
        }
        // It may refuse, or lack the means. Storage works as before either way.
        if let Ok(answer) = window().navigator().storage().persist() {
            spawn_local(async move { drop(JsFuture::from(answer).await) });
        }
    }
}
