//! Links to the open model.

use super::parts::{button, effect, icon_button, live, note, nothing, text};
use super::{icons, words};
use crate::route::Place;
use crate::state::AppRef;
use crate::worker::Tickets;
use crate::{document, glue};
use leptos::html::Dialog;
use leptos::prelude::*;
use leptos::task::spawn_local;

/// The shortest limit on a message among the common chat tools.
const LONGEST_SAFE_LINK: usize = 2000;

fn site() -> String {
    let address = location().href().unwrap_or_default();
    address.split('#').next().unwrap_or("").into()
}

pub fn share(app: AppRef) -> AnyView {
    let dialog = NodeRef::<Dialog>::new();
    let link = RwSignal::new(None);
    let open = move || {
        app.playback.playing.set(false);
        spawn_local(async move {
            link.try_set(Some(app.place_to_share().await));
            if let Some(dialog) = dialog.try_get_untracked().flatten() {
                let _ = dialog.show_modal();
            }
        });
    };
    let close = move || dialog.get_untracked().iter().for_each(|dialog| dialog.close());
    let download = move || {
        glue::download("model.cw", "text/plain", &document::joined(&app.workspace.files.read_untracked()));
    };
    let links = move || match link.get() {
        Some(Ok(place)) => links(app, &place),
        Some(Err(reason)) => caution(reason),
        None => nothing(),
    };
    view! {
        {button("button", Some(icons::SHARE), "Share", open)}
        <dialog node_ref=dialog aria-label="Share">
            <div class="dialog-head">
                <h2>"Share this model"</h2>
                {icon_button(icons::CROSS, "Close", close)}
            </div>
            {live(links)}
            {button("button", Some(icons::DOWNLOAD), "Download the files as one", download)}
        </dialog>
    }
    .into_any()
}

fn caution(message: String) -> AnyView {
    view! { <p class="callout warning">{message}</p> }.into_any()
}

fn links(app: AppRef, place: &Place) -> AnyView {
    let link = site() + &place.address();
    let frame = format!(
        r#"<iframe src="{}{}" title="Cellwright" width="100%" height="640"></iframe>"#,
        site(),
        place.embedded()
    );
    let too_long = (link.len() > LONGEST_SAFE_LINK).then(|| {
        let length = words::count(link.len(), "character");
        caution(format!(
            "This link has {length}. Some chat tools cut a message at 2,000, and a cut link does not open: \
             send the files instead."
        ))
    });
    let lesson = app.workspace.origin.get_untracked().filter(|origin| matches!(origin, Place::Lesson(_)));
    let holds = if matches!(place, Place::Example(_)) {
        "names this example and holds"
    } else {
        "holds the files and"
    };
    view! {
        {note(format!("The link {holds} the view, down to the step of the play. Nothing is uploaded."))}
        {copy_field("Link", link)}
        {too_long}
        {lesson.map(|lesson| copy_field("The lesson, without your answer", site() + &lesson.address()))}
        {copy_field("Embed in a page", frame)}
    }
    .into_any()
}

fn copy_field(label: &'static str, value: String) -> AnyView {
    let outcome = RwSignal::new("");
    let copied = value.clone();
    let copy = move || {
        let copied = copied.clone();
        spawn_local(async move {
            let done = glue::copy_text(&copied).await;
            outcome.try_set(if done {
                "Copied."
            } else {
                "The browser refused. Select the text and copy it."
            });
        });
    };
    let select_all = |event: web_sys::FocusEvent| event_target::<web_sys::HtmlInputElement>(&event).select();
    view! {
        <div class="copy-field">
            <span>{label} " " <span class="note" role="status">{text(move || outcome.get().into())}</span></span>
            <input readonly aria-label=label value=value on:focus=select_all />
            {button("button", None, "Copy", copy)}
        </div>
    }
    .into_any()
}

/// From an embedded model to the whole playground, edits included.
pub fn way_out(app: AppRef) -> AnyView {
    let address = RwSignal::new(String::from("#/"));
    let tickets = Tickets::new();
    effect(move || {
        app.solving.status.track();
        let ticket = tickets.take();
        spawn_local(async move {
            if let (Ok(link), true) = (app.place_to_share().await, ticket.is_valid()) {
                address.set(link.address());
            }
        });
    });
    view! { <a class="button" href=move || address.get() target="_blank" rel="noopener">"Open in Cellwright"</a> }
        .into_any()
}
