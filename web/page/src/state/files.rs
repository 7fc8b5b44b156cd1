//! Changing the open model's files. Whatever would lose text can be undone.

use super::App;
use super::notices::Action;
use crate::document::{free_name, with_distinct_names};
use cellwright_engine::Source;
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

    /// Adds files from disk to the model. Each takes the place of its namesake.
    pub async fn open_files(&'static self, picked: Vec<gloo_file::File>) {
        if picked.len() + self.workspace.files.read_untracked().len() > MOST_FILES {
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
        let Some(first) = read.first().filter(|_| self.workspace.opening.get_untracked() == opening) else {
            return;
        };
        let mut files = self.workspace.files.get_untracked();
        let mut replaced = 0;
        for source in &read {
            match files.iter_mut().find(|file| file.name == source.name) {
                Some(namesake) => (*namesake, replaced) = (source.clone(), replaced + 1),
                None => files.push(source.clone()),
            }
        }
        let what = if read.len() == 1 { first.name.clone() } else { format!("{} files", read.len()) };
        let message = match replaced {
            0 => format!("Added {what} to the model."),
            _ => format!("Opened {what}, in place of {replaced} of the same name."),
        };
        let active = files.iter().position(|file| file.name == first.name).unwrap_or(0);
        let undo = self.undo_files();
        let mut actions = vec![undo.clone()];
        if files.len() > read.len() {
            actions.push(Action::new("Remove the other files", move || {
                self.set_files(read.clone(), 0);
                self.notices.tell("Removed the other files.", vec![undo.clone()]);
            }));
        }
        self.set_files(files, active);
        self.notices.tell(&message, actions);
    }
}
