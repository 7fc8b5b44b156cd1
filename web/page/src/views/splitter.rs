//! The handle between two panes.

use super::parts::closest;
use leptos::prelude::*;
use web_sys::{KeyboardEvent, PointerEvent};

const LEAST: i32 = 15;
const MOST: i32 = 75;
const KEY_STEP: i32 = 3;

/// Sets `percent`, the share of its parent's width that lies to its left.
pub fn splitter(label: &'static str, percent: RwSignal<i32>) -> AnyView {
    let set = move |to: i32| percent.set(to.clamp(LEAST, MOST));
    let grab = |event: PointerEvent| {
        event.prevent_default();
        if let Some(handle) = closest(&event, ".splitter") {
            let _ = handle.set_pointer_capture(event.pointer_id());
        }
    };
    let drag = move |event: PointerEvent| {
        let held =
            closest(&event, ".splitter").filter(|handle| handle.has_pointer_capture(event.pointer_id()));
        if let Some(room) = held.and_then(|handle| handle.parent_element()) {
            let room = room.get_bounding_client_rect();
            set(((f64::from(event.client_x()) - room.left()) / room.width() * 100.0).round() as i32);
        }
    };
    let press = move |event: KeyboardEvent| match event.key().as_str() {
        "ArrowLeft" => set(percent.get_untracked() - KEY_STEP),
        "ArrowRight" => set(percent.get_untracked() + KEY_STEP),
        _ => {}
    };
    view! {
        <div
            class="splitter"
            role="separator"
            tabindex="0"
            aria-label=label
            aria-orientation="vertical"
            aria-valuenow=move || percent.get().to_string()
            on:pointerdown=grab
            on:pointermove=drag
            on:keydown=press
        ></div>
    }
    .into_any()
}
