//! Recipe validation: which facility can make which recipe, and at what worst case.

use super::bid_inputs;
use crate::glue;
use crate::state::AppRef;
use crate::state::bids::{Cell, Inputs};
use crate::views::icons::{self, icon};
use crate::views::parts::{all, button, flag, keyed, live, message, note, nothing, select, span, text, when};
use crate::views::unsaved::{storage_note, unsaved};
use crate::views::words;
use cellwright_engine::bid::{Bid, Figure, Outcome, Ranking};
use cellwright_protocol::SEARCH_SECONDS;
use leptos::prelude::*;
use leptos::task::spawn_local;

pub fn bids(app: AppRef) -> AnyView {
    let bids = &app.bids;
    let is_empty = move || bids.inputs.read().is_empty();
    let clear = move || app.replace_bids(Inputs::default(), "The table is cleared.");
    let saved = move |(is_empty, is_unsaved)| match (is_empty, is_unsaved) {
        (true, _) => nothing(),
        (false, true) => unsaved(app, "Files not saved"),
        (false, false) => span("badge", "Files saved"),
    };
    let start = move |is_empty| match is_empty {
        true => {
            button("button primary", None, "Load the example", move || spawn_local(app.load_example_bids()))
        }
        false => button("button", Some(icons::TRASH), "Clear", clear),
    };
    let names = move || (bids.table.read().recipes.clone(), bids.table.read().facilities.clone());
    view! {
        <div class="page">
            <div class="page-head">
                <h1>"Bids"</h1>
                <div class="actions">{keyed(move || (is_empty(), app.are_bids_unsaved()), saved)}{keyed(is_empty, start)}</div>
            </div>
            <p class="lead">"Which of your facilities can make each recipe, and at what worst case? The files never leave your browser."</p>
            {bid_inputs::inputs(app)}
            {keyed(names, move |(recipes, facilities)| table(app, recipes, facilities))}
            {when(move || !is_empty(), storage_note)}
        </div>
    }
    .into_any()
}

fn table(app: AppRef, recipes: Vec<String>, facilities: Vec<String>) -> AnyView {
    if recipes.is_empty() || facilities.is_empty() {
        return note("The table appears once there is a facility and a recipe.");
    }
    let (bids, columns, total) = (&app.bids, facilities.len(), recipes.len() * facilities.len());
    let done = move || bids.table.read().cells.iter().flatten().flatten().count();
    let row = |(row, name): (usize, String)| {
        let cell = |column| {
            let bid = move || bids.table.read().get(row, column).cloned();
            view! { <td>{keyed(bid, move |bid| cell(app, row, column, bid))}</td> }.into_any()
        };
        view! { <tr><th scope="row">{name}</th>{all((0..columns).map(cell))}</tr> }.into_any()
    };
    let status = move || match done() == total && bids.current.read().is_some() {
        true => "Proving the best bids…".into(),
        false => format!("{} of {} done", done(), words::count(total, "bid")),
    };
    let has_times = move || {
        bids.ranking.get() == Ranking::Time
            || bids.table.read().cells.iter().flatten().flatten().any(|bid| bid.time.is_some())
    };
    let heading = |name: String| view! { <th scope="col">{name}</th> }.into_any();
    let csv = move || glue::download("bids.csv", "text/csv", &bids.table.read_untracked().to_csv());
    let json =
        move || glue::download("bids.json", "application/json", &bids.table.read_untracked().to_json());
    view! {
        <div class="actions table-tools">
            <span role="status">{text(status)}</span>
            {when(has_times, move || ranking(app))}
            {when(move || bids.running.get(), move || button("button small", Some(icons::STOP), "Stop", move || bids.stop()))}
            {when(move || !bids.running.get() && !bids.is_complete.get(), move || button("button small", None, "Go on", move || bids.run()))}
            {button("button small", Some(icons::DOWNLOAD), "CSV", csv)}
            {button("button small", Some(icons::DOWNLOAD), "JSON", json)}
        </div>
        <div class="bid-table">
            <table>
                <thead><tr><th scope="col">"Recipe"</th>{all(facilities.into_iter().map(heading))}</tr></thead>
                <tbody>{all(recipes.into_iter().enumerate().map(row))}</tbody>
            </table>
        </div>
        {note(format!(
            "Each figure is the least worst case on its own; ≤ marks one that is not proved least. Only bids that \
             could still be best are searched further. A search gets \
             {SEARCH_SECONDS} seconds. Select a cell for its plan or refusal, with no limit on time."
        ))}
    }
    .into_any()
}

fn ranking(app: AppRef) -> AnyView {
    let bids = &app.bids;
    let chosen = move || usize::from(bids.ranking.get() == Ranking::Time);
    select("Rank by", vec!["Cost".into(), "Lead time".into()], chosen, move |index| {
        bids.ranking.set(if index == 0 { Ranking::Cost } else { Ranking::Time });
        bids.run();
    })
}

fn cell(app: AppRef, row: usize, column: usize, bid: Option<Bid>) -> AnyView {
    let Some(bid) = bid else { return live(move || pending(app, (row, column))) };
    let verdict = match bid.verdict {
        Outcome::Realizable => span("badge good", "Can be made"),
        Outcome::Unrealizable => span("badge bad", "Cannot be made"),
        Outcome::Error => span("badge warning", "Error"),
        _ => span("badge", "Unknown"),
    };
    let figures = [
        figure("cost", bid.cost, bid.task_cost),
        figure("lead time", bid.time, None),
        figure("steps", bid.steps, bid.task_steps),
    ];
    let refining = move || {
        let bounds = move || app.bids.worker.gap.get().map(words::gap).unwrap_or_default();
        view! { <span class="actions note" aria-busy="true">{icon(icons::SPINNER)}"Narrowing down… "{text(bounds)}</span> }
            .into_any()
    };
    let rank = if bid.best_so_far { Some("☆ Best so far") } else { bid.best.then_some("★ Best bid") };
    view! {
        <button type="button" class="bid" data-best=flag(rank.is_some()) on:click=move |_| spawn_local(app.open_bid(row, column))>
            <span class="actions">{verdict}{rank.map(|rank| span("badge best", rank))}</span>
            <span class="actions">{all(figures)}</span>
            {when(move || app.bids.current.get() == Some((row, column)), refining)}
            {all(bid.reason.iter().chain(&bid.warnings).map(|reason| message(reason)))}
        </button>
    }
    .into_any()
}

/// A cell that has no bid yet.
fn pending(app: AppRef, cell: Cell) -> AnyView {
    let bids = &app.bids;
    if bids.current.get() == Some(cell) {
        let counts = move || bids.worker.progress.get().map(words::searched).unwrap_or_default();
        return view! {
            <span class="waiting" aria-busy="true">
                <span class="actions">{icon(icons::SPINNER)}"Solving…"</span>
                <span class="note">{text(counts)}</span>
            </span>
        }
        .into_any();
    }
    let state = match (bids.running.get(), bids.put_off.read().contains(&cell)) {
        (false, _) => "Not solved",
        (true, false) => "Waiting…",
        (true, true) => "Slow, so the others go first…",
    };
    span("note waiting", state)
}

/// The whole play's figure, or one task's where the recipe can go on for ever.
fn figure(name: &str, total: Option<Figure>, per_task: Option<Figure>) -> AnyView {
    let Some(shown) = per_task.or(total) else { return nothing() };
    let amount =
        format!("{}{}", if shown.optimal { "" } else { "≤ " }, words::amount(shown.exact_worst_case()));
    let name = format!(" {name}{}", if per_task.is_some() { " per task" } else { "" });
    view! { <span><b>{amount}</b>{name}</span> }.into_any()
}
