//! Recipes by facilities, solved one cell at a time.

use super::App;
use crate::content;
use crate::document::{Document, with_distinct_names};
use crate::worker::{Ticket, Tickets, Worker};
use cellwright_engine::bid::{Bid, BidTable, Outcome};
use cellwright_engine::report::Objective;
use cellwright_engine::{Diagnostic, Source};
use cellwright_protocol::{Checked, Job, Request, Tab};
use leptos::prelude::*;
use leptos::task::spawn_local;
use serde::Deserialize;
use std::hash::{DefaultHasher, Hash, Hasher};

#[derive(Clone, Deserialize)]
pub struct Input {
    pub name: String,
    text: String,
    /// Why it could not be read. It then spoils the cells that need it, and no others.
    #[serde(default)]
    pub unreadable: Option<String>,
}

#[derive(Clone, Deserialize)]
pub struct Facility {
    pub name: String,
    pub files: Vec<Input>,
}

#[derive(Clone, Default, Deserialize)]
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

    /// The model of one cell, with the recipe's file first.
    fn job(&self, row: &Row, facility: usize) -> Result<Job, Box<Diagnostic>> {
        let facility = self.facilities.get(facility).into_iter().flat_map(|facility| &facility.files);
        let mut files = Vec::new();
        for input in self.recipes.get(row.file).into_iter().chain(&self.shared).chain(facility) {
            if let Some(reason) = &input.unreadable {
                return Err(Box::new(Diagnostic::in_file(&input.name, reason)));
            }
            files.push(Source::new(&input.name, &input.text));
        }
        Ok(Job { files: with_distinct_names(files), recipe: row.recipe.clone(), ..Job::default() })
    }
}

/// One recipe of a recipe file, or the file itself if none can be found in it.
#[derive(Clone)]
struct Row {
    file: usize,
    recipe: Option<String>,
}

pub struct Bids {
    pub inputs: RwSignal<Inputs>,
    pub table: RwSignal<BidTable>,
    pub running: RwSignal<bool>,
    rows: StoredValue<Vec<Row>>,
    /// Bids by the hash of their model, so that one more file costs only its own cells.
    known: StoredValue<Vec<(u64, Bid)>>,
    worker: Worker,
    tickets: Tickets,
}

impl Bids {
    pub fn new() -> Self {
        Self {
            inputs: RwSignal::default(),
            table: RwSignal::default(),
            running: RwSignal::new(false),
            rows: StoredValue::default(),
            known: StoredValue::default(),
            worker: Worker::new("bids"),
            tickets: Tickets::new(),
        }
    }

    pub fn change(&'static self, change: impl FnOnce(&mut Inputs)) {
        change(&mut self.inputs.write());
        self.run();
    }

    pub fn stop(&self) {
        self.tickets.take();
        self.worker.stop();
        self.running.set(false);
    }

    pub fn run(&'static self) {
        self.stop();
        self.running.set(true);
        let ticket = self.tickets.take();
        spawn_local(async move {
            if self.fill(ticket).await.is_some() {
                self.running.set(false);
            }
        });
    }

    /// `None` if the run was overtaken.
    async fn fill(&self, ticket: Ticket) -> Option<()> {
        let inputs = self.inputs.get_untracked();
        let (mut rows, mut names) = (Vec::new(), Vec::new());
        for (file, input) in inputs.recipes.iter().enumerate() {
            ticket.is_valid().then_some(())?;
            let job = Job { files: vec![Source::new(&input.name, &input.text)], ..Job::default() };
            let found = self.worker.ask::<Checked>(Request::Check(job)).await;
            let recipes = found.map(|checked| checked.recipes).unwrap_or_default();
            if recipes.len() < 2 {
                names.push(input.name.clone());
                rows.push(Row { file, recipe: recipes.first().cloned() });
                continue;
            }
            names.extend(recipes.iter().map(|recipe| format!("{}: {recipe}", input.name)));
            rows.extend(recipes.into_iter().map(|recipe| Row { file, recipe: Some(recipe) }));
        }
        ticket.is_valid().then_some(())?;
        let facilities = inputs.facilities.iter().map(|facility| facility.name.clone()).collect();
        self.table.set(BidTable::new(names, facilities));
        self.rows.set_value(rows.clone());

        for (index, row) in rows.iter().enumerate() {
            for facility in 0..inputs.facilities.len() {
                let bid = match inputs.job(row, facility) {
                    Ok(job) => self.bid(job).await,
                    Err(unreadable) => Bid::failed(vec![*unreadable]),
                };
                ticket.is_valid().then_some(())?;
                self.table.write().set(index, facility, bid);
            }
        }
        Some(())
    }

    async fn bid(&self, job: Job) -> Bid {
        let mut hasher = DefaultHasher::new();
        job.recipe.hash(&mut hasher);
        job.files.iter().for_each(|file| (&file.name, &file.text).hash(&mut hasher));
        let hash = hasher.finish();
        if let Some((_, bid)) = self.known.read_value().iter().find(|(known, _)| *known == hash) {
            return bid.clone();
        }
        let failed = |reason: String| Bid::failed(vec![Diagnostic::in_file("", reason)]);
        let has_recipe = job.recipe.is_some();
        match self.worker.ask::<Bid>(Request::Bid(job)).await {
            // The verdict would be that of some recipe in the facility's own files.
            Ok(bid) if !has_recipe && bid.verdict != Outcome::Error => {
                failed("This file holds no recipe.".into())
            }
            Ok(bid) => {
                self.known.write_value().push((hash, bid.clone()));
                bid
            }
            Err(failure) => failed(failure.to_string()),
        }
    }
}

impl App {
    pub async fn load_example_bids(&'static self) {
        match content::fetch_json("bid.json").await {
            Ok(example) => self.bids.change(|inputs| *inputs = example),
            Err(reason) => self.notices.warn(&reason, Vec::new()),
        }
    }

    /// Each file takes the place of its namesake on the shelf.
    pub async fn add_bid_files(&'static self, shelf: Shelf, picked: Vec<gloo_file::File>) {
        let mut read = Vec::new();
        for file in picked {
            read.push(match self.language.read(&file).await {
                Ok(Source { name, text, .. }) => Input { name, text, unreadable: None },
                Err(why) => {
                    Input { name: file.name(), text: String::new(), unreadable: Some(why.to_string()) }
                }
            });
        }
        if read.is_empty() {
            return;
        }
        self.bids.change(|inputs| {
            let Some(files) = inputs.shelf(shelf) else { return };
            files.retain(|old| read.iter().all(|new| new.name != old.name));
            files.extend(read);
        });
    }

    /// Opens a cell's model in the playground, on its plan or refusal.
    pub async fn open_bid(&'static self, row: usize, facility: usize) {
        let table = self.bids.table.get_untracked();
        let Some(found) = self.bids.rows.read_value().get(row).cloned() else { return };
        let (Some(recipe), Some(name)) = (table.recipes.get(row), table.facilities.get(facility)) else {
            return;
        };
        let job = match self.bids.inputs.read_untracked().job(&found, facility) {
            Ok(job) => job,
            Err(unreadable) => return self.notices.tell(&unreadable.message, Vec::new()),
        };
        let is_endless = table.get(row, facility).is_some_and(|bid| bid.task_cost.is_some());
        let document = Document {
            recipe: job.recipe,
            objective: Some(if is_endless { Objective::TaskCost } else { Objective::Cost }),
            tab: Some(Tab::Verdict),
            ..Document::new(&format!("{recipe} at {name}"), job.files)
        };
        match self.link_to(&document).await {
            Ok(link) => self.go_to(&link),
            Err(reason) => self.notices.warn(&reason, Vec::new()),
        }
    }
}
