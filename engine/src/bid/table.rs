//! Bids side by side.

use super::standing::mark_best;
use super::{Bid, Figure, Outcome, Ranking};
use crate::export::csv::{header, text, yes_or_no};
use serde::{Deserialize, Serialize};

const COLUMNS: &str =
    "recipe,facility,verdict,best,cost,steps,task_cost,task_steps,proved_least,reason,warnings";
const FAULT_COLUMNS: &str = "faults,verdict_without_faults,cost_without_faults,steps_without_faults,\
    task_cost_without_faults,task_steps_without_faults,time_without_faults,proved_least_without_faults";

/// Recipes by facilities. It can be shown and saved while it is partly filled.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BidTable {
    /// The names of the rows.
    pub recipes: Vec<String>,
    /// The names of the columns.
    pub facilities: Vec<String>,
    /// `cells[recipe][facility]`, or `None` while that bid is still to come.
    pub cells: Vec<Vec<Option<Bid>>>,
    /// What makes a bid the best.
    #[serde(default, skip_serializing_if = "Ranking::is_cost")]
    pub ranking: Ranking,
}

impl BidTable {
    /// A table with no bids yet.
    pub fn new(recipes: Vec<String>, facilities: Vec<String>) -> Self {
        let cells = vec![vec![None; facilities.len()]; recipes.len()];
        Self { cells, recipes, facilities, ranking: Ranking::default() }
    }

    /// The same table, with its best bids marked by this ranking.
    pub fn ranked_by(mut self, ranking: Ranking) -> Self {
        self.cells.iter_mut().for_each(|row| mark_best(row, ranking));
        Self { ranking, ..self }
    }

    /// The bid in a cell, if it has come.
    pub fn get(&self, recipe: usize, facility: usize) -> Option<&Bid> {
        self.cells.get(recipe)?.get(facility)?.as_ref()
    }

    /// Fills a cell, if there is such a cell, and marks the best bids of its row.
    ///
    /// The best has the strongest guarantees, then the least figures by the [`Ranking`]. Equals are all marked.
    /// It is only the best so far while another bid could still beat it.
    pub fn set(&mut self, recipe: usize, facility: usize, bid: Bid) {
        let Some(row) = self.cells.get_mut(recipe) else { return };
        let Some(cell) = row.get_mut(facility) else { return };
        *cell = Some(bid);
        mark_best(row, self.ranking);
    }

    /// The table as JSON.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("a table has no maps, so it always has a JSON form")
    }

    /// The table as CSV, with a line for each cell. No field can start a formula in a spreadsheet.
    pub fn to_csv(&self) -> String {
        let has_times = self.cells.iter().flatten().flatten().any(|bid| bid.time.is_some());
        let has_faults = self.cells.iter().flatten().flatten().any(|bid| bid.without_faults.is_some());
        let columns = [Some(COLUMNS), has_times.then_some("time"), has_faults.then_some(FAULT_COLUMNS)];
        let mut csv = header(&columns.into_iter().flatten().collect::<Vec<_>>().join(","));
        for (row, recipe) in self.recipes.iter().enumerate() {
            for (column, facility) in self.facilities.iter().enumerate() {
                let bid = self.get(row, column).map_or_else(|| "pending,,,,,,,,".to_owned(), fields);
                let time = self.get(row, column).and_then(|bid| bid.time);
                let time = if has_times { format!(",{}", amount(time)) } else { String::new() };
                let faults = if has_faults { fault_fields(self.get(row, column)) } else { String::new() };
                csv += &format!("{},{},{bid}{time}{faults}\r\n", text(recipe), text(facility));
            }
        }
        csv
    }
}

fn verdict(bid: &Bid) -> &'static str {
    match bid.verdict {
        Outcome::Realizable => "realizable",
        Outcome::Unrealizable => "unrealizable",
        Outcome::Unknown => "unknown",
        Outcome::Error => "error",
    }
}

fn figures(bid: &Bid) -> [Option<Figure>; 5] {
    [bid.cost, bid.steps, bid.task_cost, bid.task_steps, bid.time]
}

fn proved(bid: &Bid) -> &'static str {
    match bid.verdict {
        Outcome::Realizable => yes_or_no(figures(bid).iter().flatten().all(|figure| figure.optimal)),
        _ => "",
    }
}

/// Each with a comma before it.
fn fault_fields(bid: Option<&Bid>) -> String {
    let allowed = bid.and_then(|bid| bid.faults).map_or(String::new(), |allowed| {
        format!("{}{}", allowed.count, if allowed.per_task { " per task" } else { "" })
    });
    let calm = bid.and_then(|bid| bid.without_faults.as_deref());
    let amounts = calm.map(figures).unwrap_or_default().map(amount).join(",");
    format!(",{allowed},{},{amounts},{}", calm.map_or("", verdict), calm.map_or("", proved))
}

fn fields(bid: &Bid) -> String {
    let (verdict, proved, [untimed @ .., _]) = (verdict(bid), proved(bid), figures(bid));
    let best = if bid.best_so_far { "best so far" } else { yes_or_no(bid.best) };
    let amounts = untimed.map(amount).join(",");
    let (reason, warnings) = (text(bid.reason.as_deref().unwrap_or("")), text(&bid.warnings.join("; ")));
    format!("{verdict},{best},{amounts},{proved},{reason},{warnings}")
}

fn amount(figure: Option<Figure>) -> String {
    match figure.map(|figure| figure.exact_worst_case()) {
        None => String::new(),
        Some(None) => "unbounded".to_owned(),
        Some(Some(amount)) => amount.to_string(),
    }
}
