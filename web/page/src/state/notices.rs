//! Short messages at the edge of the page.

use gloo_timers::callback::Timeout;
use leptos::prelude::*;
use std::sync::Arc;

const LIFETIME_MS: u32 = 15_000;
const MOST_SHOWN: usize = 4;

#[derive(Clone)]
pub struct Action {
    pub label: &'static str,
    pub run: Arc<dyn Fn() + Send + Sync>,
}

impl Action {
    pub fn new(label: &'static str, run: impl Fn() + Send + Sync + 'static) -> Self {
        Self { label, run: Arc::new(run) }
    }
}

#[derive(Clone)]
pub struct Notice {
    pub id: u32,
    pub message: String,
    pub actions: Vec<Action>,
    pub is_warning: bool,
}

#[derive(Clone, Copy)]
pub struct Notices {
    pub shown: RwSignal<Vec<Notice>>,
    last_id: StoredValue<u32>,
}

impl Notices {
    pub fn new() -> Self {
        Self { shown: RwSignal::new(Vec::new()), last_id: StoredValue::new(0) }
    }

    /// Says what has just been done, in place of the last such message. With nothing to offer,
    /// it goes away by itself.
    pub fn tell(self, message: &str, actions: Vec<Action>) {
        self.clear_told();
        let fades = actions.is_empty();
        let id = self.add(message, actions, false);
        if fades {
            Timeout::new(LIFETIME_MS, move || self.dismiss(id)).forget();
        }
    }

    /// Stays until it is dismissed.
    pub fn warn(self, message: &str, actions: Vec<Action>) {
        self.add(message, actions, true);
    }

    /// An offer to undo holds only until the next change.
    pub fn clear_told(self) {
        if self.shown.with_untracked(|shown| shown.iter().any(|notice| !notice.is_warning)) {
            self.shown.write().retain(|notice| notice.is_warning);
        }
    }

    pub fn dismiss(self, id: u32) {
        self.shown.write().retain(|notice| notice.id != id);
    }

    fn add(self, message: &str, actions: Vec<Action>, is_warning: bool) -> u32 {
        let id = self.last_id.get_value() + 1;
        self.last_id.set_value(id);
        let mut shown = self.shown.write();
        shown.retain(|notice| notice.message != message);
        if shown.len() >= MOST_SHOWN {
            shown.remove(0);
        }
        shown.push(Notice { id, message: message.into(), actions, is_warning });
        id
    }
}
