//! The bid table.

use super::{BAD, DOUBTFUL, GOOD, PLAIN, STRONG, Text, count, faults, padded, width};
use anstyle::Style;
use cellwright_engine::bid::{Bid, BidTable, Figure, Outcome};
use cellwright_engine::report::{Amount, ExactAmount};

pub fn table(text: &mut Text, table: &BidTable) {
    let names = std::iter::once("recipe").chain(table.facilities.iter().map(String::as_str));
    let mut rows: Vec<Vec<(Style, String)>> = vec![names.map(|name| (STRONG, name.to_owned())).collect()];
    for (recipe, bids) in table.recipes.iter().zip(&table.cells) {
        let cells = bids.iter().map(|bid| bid.as_ref().map_or((PLAIN, "not tried".to_owned()), cell));
        rows.push(std::iter::once((PLAIN, recipe.clone())).chain(cells).collect());
        let calm = || bids.iter().map(|bid| bid.as_ref()?.without_faults.as_deref());
        if calm().any(|bid| bid.is_some()) {
            let words = |bid| cell(bid).1;
            let cells = calm().map(|bid| (PLAIN, bid.map(words).unwrap_or_default()));
            rows.push(std::iter::once((PLAIN, "  without faults".to_owned())).chain(cells).collect());
        }
    }
    let last = table.facilities.len();
    let widest = |column: usize| rows.iter().map(|row| width(&row[column].1)).max().unwrap_or(0);
    let columns: Vec<usize> = (0..last).map(|column| widest(column) + 3).chain([0]).collect();
    for row in &rows {
        let cells: Vec<String> =
            row.iter().zip(&columns).map(|((_, cell), &columns)| padded(cell, columns)).collect();
        text.styled(
            &row.iter().zip(&cells).map(|((style, _), cell)| (*style, cell.as_str())).collect::<Vec<_>>(),
        );
    }
    remarks(text, table);
}

fn cell(bid: &Bid) -> (Style, String) {
    match bid.verdict {
        Outcome::Realizable => {
            let cost = figure(bid.cost, bid.task_cost, |amount| format!("cost {amount}"));
            let steps =
                figure(bid.steps, bid.task_steps, |amount| count(Amount::from(amount).0 as u64, "step"));
            let time = bid.time.map(|time| match time.worst_case {
                Some(_) => format!(", {}", figure(Some(time), None, |amount| format!("time {amount}"))),
                None => ", unbounded time".to_owned(),
            });
            let time = time.unwrap_or_default();
            let proved = bid.faults.filter(|_| bid.without_faults.is_some());
            let proved = proved.map(|allowed| format!(", with {}", faults(allowed))).unwrap_or_default();
            let warning = if bid.warnings.is_empty() { "" } else { " (warning)" };
            let (style, rank) = match (bid.best_so_far, bid.best) {
                (true, _) => (DOUBTFUL, " (best so far)"),
                (false, true) => (GOOD, " (best)"),
                (false, false) => (PLAIN, ""),
            };
            (style, format!("{cost}{time}, {steps}{proved}{warning}{rank}"))
        }
        Outcome::Unrealizable => (BAD, "unrealizable".to_owned()),
        Outcome::Unknown => (DOUBTFUL, "unknown".to_owned()),
        _ => (BAD, "error".to_owned()),
    }
}

/// The total or, where that is unbounded, the figure for one task.
fn figure(total: Option<Figure>, per_task: Option<Figure>, words: impl Fn(ExactAmount) -> String) -> String {
    let bounded = |figure: Option<Figure>, unit: &str| {
        let bound = if figure?.optimal { "" } else { "at most " };
        let lower =
            figure?.exact_lower_bound().filter(|&lower| !bound.is_empty() && lower > ExactAmount::default());
        let lower = lower.map(|lower| format!(" (at least {lower})")).unwrap_or_default();
        Some(format!("{bound}{}{unit}{lower}", words(figure?.exact_worst_case()?)))
    };
    bounded(total, "").or_else(|| bounded(per_task, " a task")).unwrap_or_else(|| "unbounded".to_owned())
}

fn remarks(text: &mut Text, table: &BidTable) {
    for (recipe, bids) in table.recipes.iter().zip(&table.cells) {
        for (facility, bid) in table.facilities.iter().zip(bids) {
            let remarks: Vec<&String> =
                bid.iter().flat_map(|bid| bid.reason.iter().chain(&bid.warnings)).collect();
            if !remarks.is_empty() {
                text.heading(&format!("{recipe} at {facility}"));
                text.indented(2, |text| remarks.iter().for_each(|remark| text.line(remark)));
            }
        }
    }
}
