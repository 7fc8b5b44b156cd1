//! The screens other than the workspace.

mod bid_inputs;
mod bids;
mod gallery;

pub use bids::bids;
pub use gallery::gallery;

use super::parts::{live, markdown, note};
use crate::content;
use crate::state::AppRef;
use leptos::prelude::*;
use leptos::task::spawn_local;

pub fn reference(app: AppRef) -> AnyView {
    let fetched = RwSignal::new(None);
    spawn_local(async move { _ = fetched.try_set(Some(content::fetch_text("reference.md").await)) });
    let text = move || match fetched.get() {
        Some(Ok(source)) => markdown(app, source),
        Some(Err(reason)) => note(reason),
        None => note("Loading…"),
    };
    view! {
        <div class="page">
            <div class="reference"><nav aria-label="Contents" data-contents=""></nav>{live(text)}</div>
        </div>
    }
    .into_any()
}

pub fn trouble(reason: String) -> AnyView {
    view! {
        <div class="page">
            <div class="trouble">
                <h1>"This cannot be opened"</h1>
                <p role="alert">{reason}</p>
                <a class="button primary" href="#/examples">"See the examples and your drafts"</a>
            </div>
        </div>
    }
    .into_any()
}
