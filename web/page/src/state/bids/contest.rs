//! Narrowing down a row's opening bids until its best is proved.

use super::Bids;
use crate::worker::Ticket;
use cellwright_engine::bid::Bid;
use cellwright_protocol::{Contender, Job, Request};
use leptos::prelude::*;

fn is_open(bid: &Bid) -> bool {
    [bid.cost, bid.steps, bid.time, bid.task_cost, bid.task_steps]
        .iter()
        .flatten()
        .any(|figure| !figure.optimal)
}

impl Bids {
    /// `jobs` has the model of each cell whose files can be read. `None` if the run was overtaken.
    pub(super) async fn contest(
        &'static self,
        row: usize,
        jobs: Vec<Option<Job>>,
        ticket: Ticket,
    ) -> Option<()> {
        let bids = move || -> Vec<Bid> {
            self.table.read_untracked().cells.get(row).into_iter().flatten().flatten().cloned().collect()
        };
        let (opening, hashes): (_, Vec<_>) =
            (bids(), jobs.iter().flatten().map(|job| self.hash(job)).collect());
        // A facility without rivals has won, so all that is left is to prove its figures.
        let is_undecided = opening.len() == 1 || opening.iter().any(|bid| bid.best_so_far);
        if !is_undecided || !opening.iter().any(is_open) || self.contested.read_value().contains(&hashes) {
            return Some(());
        }
        let contenders = opening.into_iter().zip(&jobs).map(|(bid, job)| match job {
            Some(job) if is_open(&bid) => Contender::Open(job.clone()),
            _ => Contender::Settled(Box::new(bid)),
        });
        let request = Request::Contest(contenders.collect(), self.ranking.get_untracked());
        let show = move |(column, bid): (usize, Option<Bid>)| match bid {
            Some(bid) => self.table.write().set(row, column, bid),
            None => self.current.set(Some((row, column))),
        };
        // After a crash, the bids stand as far as they have come.
        _ = self.worker.ask_watching::<(), _>(request, show).await;
        ticket.is_valid().then_some(())?;
        let settled = jobs.iter().zip(bids()).filter_map(|(job, bid)| Some((self.hash(job.as_ref()?), bid)));
        self.known.write_value().extend(settled);
        self.contested.write_value().push(hashes);
        Some(())
    }
}
