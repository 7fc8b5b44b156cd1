//! A tab for each file, and what can be done to the open one.

use super::marks;
use crate::glue;
use crate::state::AppRef;
use crate::views::icons;
use crate::views::parts::{all, flag, icon_button, keyed, live, nothing, span, when};
use cellwright_engine::Severity;
use leptos::prelude::*;
use leptos::task::spawn_local;

pub fn file_bar(app: AppRef) -> AnyView {
    let workspace = &app.workspace;
    let renaming = RwSignal::new(false);
    let rename = move || {
        renaming.set(true);
        glue::focus_later(".file-name");
    };
    let names = move || workspace.files.read().iter().map(|file| file.name.clone()).collect::<Vec<_>>();
    let strip = move |(names, is_renaming): (Vec<String>, bool)| {
        all(names.into_iter().enumerate().map(|(index, name)| {
            match is_renaming && index == workspace.active.get() {
                true => name_field(app, index, name, renaming),
                false => tab(app, index, name, rename),
            }
        }))
    };
    let add = move || {
        app.add_file();
        rename();
    };
    let open = move || glue::pick_files(move |files| spawn_local(app.open_files(files)));
    let download = move || {
        if let Some(file) = workspace.files.read_untracked().get(workspace.active.get_untracked()) {
            glue::download(&file.name, "application/octet-stream", &file.text);
        }
    };
    let remove = move || app.remove_file(workspace.active.get_untracked());
    let has_several = move || workspace.files.read().len() > 1;
    view! {
        <div class="bar">
            <div class="tabs files" role="group" aria-label="Files">
                {keyed(move || (names(), renaming.get()), strip)}
            </div>
            <div class="tools">
                {icon_button(icons::PLUS, "New file", add)}
                {icon_button(icons::OPEN, "Open files", open)}
                {icon_button(icons::RENAME, "Rename this file", rename)}
                {icon_button(icons::DOWNLOAD, "Download this file", download)}
                {when(has_several, move || icon_button(icons::TRASH, "Remove this file", remove))}
            </div>
        </div>
    }
    .into_any()
}

fn tab(app: AppRef, index: usize, name: String, rename: impl Fn() + 'static) -> AnyView {
    let active = app.workspace.active;
    let file = name.clone();
    let sign = move || {
        let errors = app.solving.with_severity(Severity::Error);
        match errors.iter().filter(|error| error.location.file == file).count() {
            0 if marks::current(app).iter().any(|mark| mark.location.file == file) => span("in-play", ""),
            0 => nothing(),
            errors => span("error-count", errors.to_string()),
        }
    };
    view! {
        <button
            type="button"
            aria-pressed=move || flag(active.get() == index)
            on:click=move |_| active.set(index)
            on:dblclick=move |_| rename()
        >
            {name}
            {live(sign)}
        </button>
    }
    .into_any()
}

fn name_field(app: AppRef, index: usize, name: String, renaming: RwSignal<bool>) -> AnyView {
    // Removing the field blurs it, which must not count as a second answer.
    let finish = move |name: Option<String>| {
        if renaming.try_get_untracked() == Some(true) {
            renaming.set(false);
            name.iter().for_each(|name| app.rename_file(index, name));
        }
    };
    let press = move |event: web_sys::KeyboardEvent| {
        match event.key().as_str() {
            "Enter" => finish(Some(event_target_value(&event))),
            "Escape" => finish(None),
            _ => return,
        }
        glue::focus_later(".files [aria-pressed=true]");
    };
    view! {
        <input
            class="file-name"
            aria-label="File name"
            spellcheck="false"
            value=name
            on:keydown=press
            on:blur=move |event| finish(Some(event_target_value(&event)))
        />
    }
    .into_any()
}
