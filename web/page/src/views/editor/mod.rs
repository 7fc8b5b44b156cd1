//! The model's files, in CodeMirror.

mod marks;
mod tabs;

pub use marks::{Mark, marks_of};

use super::parts::{drop_zone, effect};
use crate::glue;
use crate::json;
use crate::state::AppRef;
use leptos::html::Div;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::closure::Closure;

pub fn editor(app: AppRef) -> AnyView {
    let workspace = &app.workspace;
    let host = NodeRef::<Div>::new();
    host.on_load(move |host| {
        let on_edit = Closure::<dyn Fn(usize, String)>::new(move |file, text| app.edit_file(file, text));
        let on_switch = glue::on_number(move |file| workspace.active.set(file as usize));
        let editor = glue::Editor::new(&host, &app.language.engine(), on_edit.into_js_value(), on_switch);
        show_files(app, &editor);
        workspace.editor.set(Some(editor));
    });
    on_cleanup(move || workspace.editor.write().take().iter().for_each(glue::Editor::destroy));

    let follow = move |update: fn(AppRef, &glue::Editor)| {
        effect(move || workspace.editor.get().iter().for_each(|editor| update(app, editor)));
    };
    follow(show_files);
    follow(|app, editor| editor.set_diagnostics(&json::write(&*app.solving.diagnostics.read())));
    follow(|app, editor| {
        app.workspace.active.track();
        editor.set_marks(&json::write(&marks::current(app)), app.playback.step.get() > 0);
    });

    let body = view! {
        {tabs::file_bar(app)}
        <div class="editor" node_ref=host></div>
    };
    drop_zone("model", body.into_any(), move |files| spawn_local(app.open_files(files)))
}

fn show_files(app: AppRef, editor: &glue::Editor) {
    let workspace = &app.workspace;
    let files = json::write(&*workspace.files.read());
    editor.show(workspace.opening.get(), &files, workspace.active.get());
}
