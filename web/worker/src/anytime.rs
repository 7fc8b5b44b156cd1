//! Searches that send what they have found so far, since Stop ends the worker with all that it holds.

use crate::budgets::{for_job, send, timed};
use crate::first_look::solved;
use crate::service::{Reply, Service, json};
use cellwright_engine::Limits;
use cellwright_engine::bid::{Bid, Bidder, Ranking};
use cellwright_engine::playground::{Outline, bids};
use cellwright_protocol::{Best, Contender, Job};
use std::cell::Cell;
use std::rc::Rc;

pub fn optimize(service: &mut Service, job: &Job) -> Reply {
    let kept = service.solved_by(job, |model| {
        // Better controllers come in bursts, so only the latest is sent, with the next report of progress.
        let unsent = Rc::new(Cell::new(None::<Best>));
        let (latest, outline) = (unsent.clone(), Outline::of(model));
        let budget = for_job(job, move || unsent.take().iter().for_each(send));
        model.solve_watched(job.objective, budget, move |solution| {
            let (report, chart) = (solution.report().clone(), solution.chart());
            latest.set(Some(Best { report, outline: outline.clone(), chart }));
        })
    });
    json(&kept.map(|kept| solved(kept)))
}

fn bidder(job: &Job) -> Bidder {
    Bidder::new(&job.files, job.recipe.as_deref())
}

pub fn opening(job: &Job, ranking: Ranking) -> Reply {
    json(&bids::opening(bidder(job), ranking, || timed(job.limits)))
}

pub fn contest(contenders: Vec<Contender>, ranking: Ranking) -> Reply {
    let bidders = contenders.into_iter().map(|contender| match contender {
        Contender::Open(job) => bidder(&job),
        Contender::Settled(bid) => (*bid).into(),
    });
    let budget = |column| {
        send(&(column, None::<Bid>));
        timed(Limits::default())
    };
    bids::contest(bidders.collect(), ranking, budget, |column, bid| send(&(column, bid)));
    json(&())
}
