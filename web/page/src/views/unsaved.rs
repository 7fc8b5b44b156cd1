//! What the visitor should know of the browser's storage.

use super::icons::{self, icon};
use super::parts::note;
use crate::state::AppRef;
use leptos::prelude::*;

/// Marks work that is only in memory, and downloads it.
pub fn unsaved(app: AppRef, label: &'static str) -> AnyView {
    view! {
        <button type="button" class="badge warning unsaved" title="Download my work" on:click=move |_| app.download_unsaved_work()>
            {icon(icons::DOWNLOAD)}{label}
        </button>
    }
    .into_any()
}

pub fn storage_note() -> AnyView {
    note(
        "A browser may clear a site's storage, and Safari does after a week without a visit. \
         Download what you want to keep.",
    )
}
