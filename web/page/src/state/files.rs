//! Changing the open model's files. Whatever would lose text can be undone.

use super::App;
use super::notices::Action;
use crate::document::{Document, free_name, with_distinct_names};
use crate::route::Place;
use cellwright_engine::Source;
use cellwright_protocol::Request;
use gloo_file::File;
use leptos::prelude::*;

/// Each file has a tab and an editor's state.
pub const MOST_FILES: usize = 500;

pub fn too_many_files() -> String {
    format!("The page shows at most {MOST_FILES} files in one model. Join some, or use the command line.")
}

impl App {
    pub fn edit_file(&'static self, index: usize, text: String) {
        if let Some(file) = self.workspace.files.write().get_mut(index) {
            file.text = text;
        }
        self.notices.clear_told();
        self.save_draft();
        self.solve_after_pause();
    }

    /// `files` must not be empty.
    pub(super) fn set_files(&'static self, files: Vec<Source>, active: usize) {
        self.workspace.active.set(active.min(files.len().saturating_sub(1)));
        self.workspace.files.set(files);
        self.notices.clear_told();
        self.save_draft();
        self.solve();
    }

    /// Brings back the files as they are now.
    fn undo_files(&'static self) -> Action {
        let (files, active) = (self.workspace.files.get_untracked(), self.workspace.active.get_untracked());
        Action::new("Undo", move || self.set_files(files.clone(), active))
    }

    pub fn add_file(&'static self) {
        let mut files = self.workspace.files.get_untracked();
        files.push(Source::new(free_name(&files, "untitled.cw"), ""));
        self.set_files(files, usize::MAX);
    }

    pub fn rename_file(&'static self, index: usize, name: &str) {
        let mut files = self.workspace.files.get_untracked();
        let name = name.trim();
        if name.is_empty() || files.get(index).is_none_or(|file| file.name == name) {
            return;
        }
        if files.iter().any(|file| file.name == name) {
            return self.notices.tell(&format!("There is already a file called {name}."), Vec::new());
        }
        files[index].name = name.into();
        self.set_files(files, index);
    }

    pub fn remove_file(&'static self, index: usize) {
        let mut files = self.workspace.files.get_untracked();
        if files.len() < 2 || index >= files.len() {
            return;
        }
        let undo = self.undo_files();
        let removed = files.remove(index);
        self.set_files(files, index);
        self.notices.tell(&format!("Removed {}.", removed.name), vec![undo]);
    }

    /// Opens a whole model as a new one, and adds anything less to the open one. Either offers the other.
    pub async fn open_files(&'static self, picked: Vec<File>) {
        if picked.len() > MOST_FILES {
            return self.notices.warn(&too_many_files(), Vec::new());
        }
        let opening = self.workspace.opening.get_untracked();
        let mut read = Vec::new();
        for file in picked {
            match self.language.read(&file).await {
                Ok(source) => read.push(source),
                Err(failure) => {
                    self.notices.warn(&format!("{} was not opened: {failure}", file.name()), Vec::new());
                }
            }
        }
        let read = with_distinct_names(read);
        let is_whole = self.language.ask(Request::IsWholeModel(read.clone())).await.unwrap_or(false);
        if read.is_empty() || self.workspace.opening.get_untracked() != opening {
            return;
        }
        if is_whole { self.open_as_model(read) } else { self.add_to_model(read) }
    }

    /// `read` must not be empty.
    fn open_as_model(&'static self, read: Vec<Source>) {
        let draft = self.workspace.draft.get_untracked().map(|draft| Place::Draft(draft.id));
        let Some(before) = draft.or_else(|| self.workspace.origin.get_untracked()) else { return };
        let title = match &read[..] {
            [only] => only.name.rsplit_once('.').map_or(&*only.name, |(stem, _)| stem),
            _ => "My model",
        };
        let place = self.new_draft(Document::new(title, read.clone()));
        let message = format!("Opened {} as a new model.", in_words(&read));
        let add_instead = Action::new("Add to the previous model instead", move || {
            let read = read.clone();
            self.go_to_and(&before, Some(Box::new(move || self.add_to_model(read))));
        });
        self.go_to_and(&place, Some(Box::new(move || self.notices.tell(&message, vec![add_instead]))));
    }

    /// Each file takes the place of its namesake. `read` must not be empty.
    fn add_to_model(&'static self, read: Vec<Source>) {
        let mut files = self.workspace.files.get_untracked();
        let mut replaced = 0;
        for source in &read {
            match files.iter_mut().find(|file| file.name == source.name) {
                Some(namesake) => (*namesake, replaced) = (source.clone(), replaced + 1),
                None => files.push(source.clone()),
            }
        }
        if files.len() > MOST_FILES {
            return self.notices.warn(&too_many_files(), Vec::new());
        }
        let message = match replaced {
            0 => format!("Added {} to the model.", in_words(&read)),
            _ => format!("Opened {}, in place of {replaced} of the same name.", in_words(&read)),
        };
        let active = files.iter().position(|file| file.name == read[0].name).unwrap_or(0);
        let undo = self.undo_files();
        let take_back = undo.run.clone();
        let open_instead = Action::new("Open as a new model instead", move || {
            take_back();
            self.open_as_model(read.clone());
        });
        self.set_files(files, active);
        self.notices.tell(&message, vec![undo, open_instead]);
    }
}

fn in_words(files: &[Source]) -> String {
    match files {
        [only] => only.name.clone(),
        _ => format!("{} files", files.len()),
    }
}
