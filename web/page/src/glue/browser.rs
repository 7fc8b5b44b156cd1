//! Small services of the browser that need no TypeScript.

use gloo_events::EventListener;
use gloo_file::{Blob, File, FileList, ObjectUrl};
use gloo_render::AnimationFrame;
use gloo_timers::callback::Timeout;
use leptos::prelude::{document, window};
use std::cell::Cell;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{HtmlElement, HtmlInputElement};

/// Nothing tells when a download has begun, and its address must last until then.
const DOWNLOAD_PATIENCE_MS: u32 = 60_000;

fn element<T: JsCast>(tag: &str, attributes: &[(&str, &str)]) -> Option<T> {
    let element = document().create_element(tag).ok()?;
    attributes.iter().try_for_each(|(name, value)| element.set_attribute(name, value)).ok()?;
    element.dyn_into().ok()
}

pub fn download(name: &str, media_type: &str, text: &str) {
    let address = ObjectUrl::from(Blob::new_with_options(text, Some(media_type)));
    if let Some(link) = element::<HtmlElement>("a", &[("href", &address), ("download", name)]) {
        link.click();
    }
    Timeout::new(DOWNLOAD_PATIENCE_MS, move || drop(address)).forget();
}

/// Whether the browser let the page write to the clipboard.
pub async fn copy_text(text: &str) -> bool {
    let clipboard = window().navigator().clipboard();
    // Plain HTTP has no clipboard.
    !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(text)).await.is_ok()
}

pub fn files_of(list: Option<web_sys::FileList>) -> Vec<File> {
    list.map(|list| FileList::from(list).to_vec()).unwrap_or_default()
}

/// Asks the visitor for files from disk. If they choose none, `take` is never called.
pub fn pick_files(take: impl FnOnce(Vec<File>) + 'static) {
    let Some(input) = element::<HtmlInputElement>("input", &[("type", "file"), ("multiple", "")]) else {
        return;
    };
    let chooser = input.clone();
    EventListener::once(&input, "change", move |_| take(files_of(chooser.files()))).forget();
    input.click();
}

/// Focuses an element that the next frame will have, in place of any that was asked for earlier.
pub fn focus_later(selector: &str) {
    thread_local!(static PENDING: Cell<Option<AnimationFrame>> = const { Cell::new(None) });
    let selector = selector.to_owned();
    let focus = move |_| {
        let Ok(Some(found)) = document().query_selector(&selector) else { return };
        let _ = found.unchecked_ref::<HtmlElement>().focus();
        found.dyn_ref().into_iter().for_each(HtmlInputElement::select);
    };
    PENDING.set(Some(gloo_render::request_animation_frame(focus)));
}
