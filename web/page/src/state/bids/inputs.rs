//! The files that bids are made from. They are kept in storage, and all tabs share them.

use crate::content;
use crate::json;
use crate::state::App;
use crate::state::navigation::Screen;
use crate::state::notices::Action;
use cellwright_engine::Source;
use gloo_file::File;
use leptos::prelude::*;
use serde::{Deserialize, Serialize};

const VERSION: u32 = 1;
pub const KEY: &str = "bids";

/// A stored format.
#[derive(Serialize, Deserialize)]
struct Stored {
    version: u32,
    inputs: Inputs,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Input {
    pub name: String,
    pub text: String,
    /// Why it could not be read. It then spoils the cells that need it, and no others.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unreadable: Option<String>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Facility {
    pub name: String,
    pub files: Vec<Input>,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Inputs {
    pub shared: Vec<Input>,
    pub facilities: Vec<Facility>,
    pub recipes: Vec<Input>,
}

/// A list of files among the inputs.
#[derive(Clone, Copy, PartialEq)]
pub enum Shelf {
    Shared,
    Facility(usize),
    NewFacility,
    Recipes,
}

impl Inputs {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    pub fn shelf(&mut self, shelf: Shelf) -> Option<&mut Vec<Input>> {
        match shelf {
            Shelf::Shared => Some(&mut self.shared),
            Shelf::Recipes => Some(&mut self.recipes),
            Shelf::Facility(index) => self.facilities.get_mut(index).map(|facility| &mut facility.files),
            Shelf::NewFacility => {
                let mut names = (1..).map(|number| format!("Facility {number}"));
                let name = names.find(|name| self.facilities.iter().all(|other| other.name != *name))?;
                self.facilities.push(Facility { name, files: Vec::new() });
                self.facilities.last_mut().map(|facility| &mut facility.files)
            }
        }
    }

    fn read(stored: &str) -> Option<Self> {
        json::read(stored).filter(|stored: &Stored| stored.version == VERSION).map(|stored| stored.inputs)
    }
}

fn is_from_newer_version(stored: &str) -> bool {
    #[derive(Deserialize)]
    struct Versioned {
        version: u32,
    }
    json::read(stored).is_some_and(|Versioned { version }| version > VERSION)
}

impl App {
    /// Catches up with storage, which an earlier visit or another tab may have written.
    pub(in crate::state) fn restore_bids(&'static self) {
        let stored = self.storage.get(KEY).and_then(|stored| Inputs::read(&stored)).unwrap_or_default();
        if *self.bids.inputs.read_untracked() != stored {
            self.notices.clear_told();
            self.bids.inputs.set(stored);
            self.bids.run();
        }
    }

    pub(in crate::state) fn follow_bids_of_other_tabs(&'static self) {
        self.storage.on_change(KEY, move || {
            if *self.navigation.screen.read_untracked() == Screen::Bids {
                self.restore_bids();
            }
        });
    }

    /// `change` gives a message if it loses something, which can then be undone until the next change.
    pub fn change_bids(&'static self, change: impl FnOnce(&mut Inputs) -> Option<String>) {
        self.restore_bids();
        let before = self.bids.inputs.get_untracked();
        let mut inputs = before.clone();
        let loss = change(&mut inputs);
        self.set_bid_inputs(inputs);
        if let Some(message) = loss {
            self.notices
                .tell(&message, vec![Action::new("Undo", move || self.set_bid_inputs(before.clone()))]);
        }
    }

    fn set_bid_inputs(&'static self, inputs: Inputs) {
        let stored = json::write(&Stored { version: VERSION, inputs: inputs.clone() });
        if self.storage.get_saved(KEY).is_some_and(|saved| is_from_newer_version(&saved)) {
            self.storage.hold(KEY, &stored);
        } else if inputs.is_empty() {
            self.storage.remove(KEY);
        } else {
            self.keep(KEY, &stored);
        }
        self.notices.clear_told();
        self.bids.inputs.set(inputs);
        self.bids.run();
    }

    /// Puts other inputs in the place of all the present ones.
    pub fn replace_bids(&'static self, with: Inputs, message: &str) {
        self.change_bids(|inputs| (!std::mem::replace(inputs, with).is_empty()).then(|| message.into()));
    }

    pub async fn load_example_bids(&'static self) {
        match content::fetch_json("bid.json").await {
            Ok(example) => self.replace_bids(example, "The example has replaced your files."),
            Err(reason) => self.notices.warn(&reason, Vec::new()),
        }
    }

    /// Each file takes the place of its namesake on the shelf. A download of all inputs takes the place of all.
    pub async fn add_bid_files(&'static self, shelf: Shelf, picked: Vec<File>) {
        let mut read = Vec::new();
        for file in picked {
            read.push(match self.language.read(&file).await {
                Ok(Source { name, text, .. }) => Input { name, text, unreadable: None },
                Err(why) => {
                    Input { name: file.name(), text: String::new(), unreadable: Some(why.to_string()) }
                }
            });
        }
        let Some(first) = read.first() else { return };
        if let Some(all) = Inputs::read(&first.text).filter(|_| read.len() == 1) {
            return self.replace_bids(all, &format!("{} has replaced your files.", first.name));
        }
        self.change_bids(|inputs| {
            let files = inputs.shelf(shelf)?;
            let is_replaced = |old: &mut Input| read.iter().any(|new| new.name == old.name);
            let replaced: Vec<_> = files.extract_if(.., is_replaced).map(|old| old.name).collect();
            files.extend(read);
            (!replaced.is_empty()).then(|| format!("Replaced {}.", replaced.join(", ")))
        });
    }
}
