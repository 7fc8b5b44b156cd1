//! Recipes by facilities, solved one cell at a time, the quick ones first. Then each row's best is proved.

mod contest;
mod inputs;

pub(super) use inputs::KEY;
pub use inputs::{Facility, Input, Inputs, Shelf};

use super::App;
use crate::document::{Document, with_distinct_names};
use crate::worker::{Failure, Ticket, Tickets, Worker};
use cellwright_engine::bid::{Bid, BidTable, Outcome, Ranking};
use cellwright_engine::report::Objective;
use cellwright_engine::{Diagnostic, Source};
use cellwright_protocol::{Checked, Job, Request, Tab};
use gloo_timers::callback::Interval;
use leptos::prelude::*;
use leptos::task::spawn_local;
use std::hash::{DefaultHasher, Hash, Hasher};

/// How long a cell may keep the others waiting, in each round. The last round has no limit.
///
/// A worker for each slow cell would waste no work, but each might fill as much memory as a tab can have.
const PATIENCE_MS: [Option<u32>; 3] = [Some(1000), Some(5000), None];
const TICK_MS: u32 = 250;

/// A recipe's row and a facility's column.
pub type Cell = (usize, usize);

impl Inputs {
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
    pub ranking: RwSignal<Ranking>,
    pub running: RwSignal<bool>,
    /// Whether the last run came to its end.
    pub is_complete: RwSignal<bool>,
    /// The cell that is being solved.
    pub current: RwSignal<Option<Cell>>,
    /// The cells that have had to make way for others.
    pub put_off: RwSignal<Vec<Cell>>,
    pub worker: Worker,
    rows: StoredValue<Vec<Row>>,
    /// Bids by the hash of their model, so that one more file costs only its own cells.
    known: StoredValue<Vec<(u64, Bid)>>,
    /// The hashes of each row whose contest has been run to its end.
    contested: StoredValue<Vec<Vec<u64>>>,
    tickets: Tickets,
}

impl Bids {
    pub fn new() -> Self {
        Self {
            inputs: RwSignal::default(),
            table: RwSignal::default(),
            ranking: RwSignal::default(),
            contested: StoredValue::default(),
            is_complete: RwSignal::new(false),
            running: RwSignal::new(false),
            current: RwSignal::new(None),
            put_off: RwSignal::default(),
            rows: StoredValue::default(),
            known: StoredValue::default(),
            worker: Worker::new("bids"),
            tickets: Tickets::new(),
        }
    }

    pub fn stop(&self) {
        self.tickets.take();
        self.worker.stop();
        self.running.set(false);
        self.current.set(None);
        self.put_off.set(Vec::new());
    }

    pub fn run(&'static self) {
        self.stop();
        self.running.set(true);
        self.is_complete.set(false);
        let ticket = self.tickets.take();
        spawn_local(async move {
            if self.fill(ticket).await.is_some() {
                self.is_complete.set(true);
                self.stop();
            }
        });
    }

    /// `None` if the run was overtaken.
    async fn fill(&'static self, ticket: Ticket) -> Option<()> {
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
        self.table.set(BidTable::new(names, facilities).ranked_by(self.ranking.get_untracked()));
        self.rows.set_value(rows.clone());

        let mut waiting = Vec::new();
        for (index, row) in rows.iter().enumerate() {
            for facility in 0..inputs.facilities.len() {
                let settled = match inputs.job(row, facility) {
                    Ok(job) => self.known(&job),
                    Err(unreadable) => Some(Bid::failed(vec![*unreadable])),
                };
                match settled {
                    Some(bid) => self.table.write().set(index, facility, bid),
                    None => waiting.push((index, facility)),
                }
            }
        }
        for patience in PATIENCE_MS {
            let round = std::mem::take(&mut waiting);
            for &(row, facility) in &round {
                let Ok(job) = inputs.job(&rows[row], facility) else { continue };
                let is_alone = waiting.is_empty() && round.last() == Some(&(row, facility));
                self.current.set(Some((row, facility)));
                let bid = self.bid(job, patience.filter(|_| !is_alone)).await;
                ticket.is_valid().then_some(())?;
                match bid {
                    Some(bid) => self.table.write().set(row, facility, bid),
                    None => {
                        waiting.push((row, facility));
                        self.put_off.write().push((row, facility));
                    }
                }
            }
        }
        self.put_off.set(Vec::new());
        for (index, row) in rows.iter().enumerate() {
            let jobs = (0..inputs.facilities.len()).map(|facility| inputs.job(row, facility).ok()).collect();
            self.contest(index, jobs, ticket).await?;
        }
        Some(())
    }

    fn known(&self, job: &Job) -> Option<Bid> {
        let hash = self.hash(job);
        self.known.read_value().iter().rfind(|(known, _)| *known == hash).map(|(_, bid)| bid.clone())
    }

    /// `None` if it was stopped, or has searched for longer than `patience_ms`.
    async fn bid(&self, job: Job, patience_ms: Option<u32>) -> Option<Bid> {
        let (worker, mut searched_ms) = (self.worker, 0);
        let _watch = patience_ms.map(|patience_ms| {
            Interval::new(TICK_MS, move || {
                // Waiting for the engine to load is not the cell's fault.
                searched_ms += if worker.progress.read_untracked().is_some() { TICK_MS } else { 0 };
                if searched_ms >= patience_ms {
                    worker.stop();
                }
            })
        });
        let failed = |reason: String| Bid::failed(vec![Diagnostic::in_file("", reason)]);
        let (hash, has_recipe) = (self.hash(&job), job.recipe.is_some());
        Some(match worker.ask::<Bid>(Request::Bid(job, self.ranking.get_untracked())).await {
            // The verdict would be that of some recipe in the facility's own files.
            Ok(bid) if !has_recipe && bid.verdict != Outcome::Error => {
                failed("This file holds no recipe.".into())
            }
            Ok(bid) => {
                self.known.write_value().push((hash, bid.clone()));
                bid
            }
            Err(Failure::Stopped) => return None,
            Err(failure) => failed(failure.to_string()),
        })
    }

    fn hash(&self, job: &Job) -> u64 {
        let mut hasher = DefaultHasher::new();
        (self.ranking.get_untracked() == Ranking::Time).hash(&mut hasher);
        job.recipe.hash(&mut hasher);
        job.files.iter().for_each(|file| (&file.name, &file.text).hash(&mut hasher));
        hasher.finish()
    }
}

impl App {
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
        let (objective, tab) = match (is_endless, table.ranking) {
            (true, _) => (Objective::TaskCost, Tab::Verdict),
            (false, Ranking::Time) if table.get(row, facility).is_some_and(|bid| bid.time.is_some()) => {
                (Objective::Time, Tab::Schedule)
            }
            (false, _) => (Objective::Cost, Tab::Verdict),
        };
        let document = Document {
            recipe: job.recipe,
            objective: Some(objective),
            tab: Some(tab),
            ..Document::new(&format!("{recipe} at {name}"), job.files)
        };
        match self.link_to(&document).await {
            Ok(link) => self.go_to(&link),
            Err(reason) => self.notices.warn(&reason, Vec::new()),
        }
    }
}
