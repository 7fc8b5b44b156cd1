//! The examples, and the visitor's drafts.

use crate::content::Entry;
use crate::route::Place;
use crate::state::AppRef;
use crate::state::drafts::Draft;
use crate::views::icons::{self, icon};
use crate::views::parts::{all, icon_button, list, live, message, note, section, span};
use crate::views::unsaved::{storage_note, unsaved};
use crate::views::words;
use leptos::prelude::*;
use wasm_bindgen::JsValue;

pub fn gallery(app: AppRef) -> AnyView {
    let card = |entry: &Entry| {
        view! {
            <a class="card" href=Place::Example(entry.name.clone()).address()>
                <strong>{entry.title.clone()}</strong>
                {message(&entry.look_at)}
            </a>
        }
        .into_any()
    };
    let drafts = move || match app.drafts() {
        drafts if drafts.is_empty() => {
            note("Whatever you edit is saved here as you type, in this browser only.")
        }
        drafts => {
            all([list("drafts", drafts.into_iter().map(|(id, own)| draft(app, id, own))), storage_note()])
        }
    };
    view! {
        <div class="page">
            <div class="page-head">
                <h1>"Examples"</h1>
                <a class="button" href="#/new">{icon(icons::PLUS)}"New model"</a>
            </div>
            <p class="lead">"Each opens solved, and is yours to change. New here? The "<a href="#/tutorial">"tutorial"</a>" starts from nothing."</p>
            <div class="cards">{all(app.catalog.examples.iter().map(card))}</div>
            {section("", "Your drafts", live(drafts))}
        </div>
    }
    .into_any()
}

fn draft(app: AppRef, id: String, draft: Draft) -> AnyView {
    let saved = js_sys::Date::new(&JsValue::from_f64(draft.saved as f64));
    let saved = String::from(saved.to_locale_string("default", &JsValue::UNDEFINED));
    let files = words::joined(draft.document.files.iter().map(|file| file.name.clone()), ", ");
    let label = format!("Delete the draft of {}, saved {saved}", draft.document.title);
    view! {
        <a href=Place::Draft(id.clone()).address()>{draft.document.title}</a>
        {span("note files", files)}
        {if app.is_draft_unsaved(&id) { unsaved(app, "Not saved") } else { span("note", saved) }}
        {icon_button(icons::TRASH, label, move || app.delete_draft(&id))}
    }
    .into_any()
}
