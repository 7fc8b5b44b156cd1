//! `bid`.

use crate::{CELL, Scratch, assert_has, cellwright};
use serde_json::Value;

/// The tasks, a cheap facility that cannot paint, and a dear one that can.
fn network(scratch: &Scratch) -> [String; 6] {
    let tasks = scratch.write("tasks.cw", "task sand  task paint");
    let cheap = scratch.write("cheap.cw", "action rub  resource m { rub* }  map sand { rub }");
    let dear = scratch
        .write("dear.cw", "action go { cost 4 }  resource m { go* }  map sand { go }  map paint { go }");
    ["--shared".to_owned(), tasks, "--facility".to_owned(), cheap, "--facility".to_owned(), dear]
}

fn column(table: &Value, field: &str) -> String {
    let rows =
        table["cells"].as_array().unwrap().iter().map(|row| format!("{} {}", row[0][field], row[1][field]));
    rows.collect::<Vec<_>>().join(", ").replace('"', "")
}

#[test]
fn a_bad_file_spoils_only_its_own_row() {
    let scratch = Scratch::new();
    let network = network(&scratch);
    scratch.write("orders/1.cw", "recipe plain { sand }  recipe glossy { sand; paint }");
    let (orders, csv) = (scratch.path("orders"), scratch.path("bids.csv"));
    let arguments = [&["bid", &orders, "-o", &csv], &network.each_ref().map(String::as_str)[..]].concat();
    assert_has(
        &cellwright(&arguments).exits(0).out,
        &["cost 1, 1 step (best)", "cost 8, 2 steps (best)", "unrealizable"],
    );

    scratch.write("orders/2.cw", "recipe typo { snad }");
    scratch.write("orders/=3.cw", "resipe");
    let table = cellwright(&[&arguments[..], &["--json"]].concat()).exits(2).json();
    assert_eq!(
        column(&table, "verdict"),
        "realizable realizable, unrealizable realizable, error error, error error"
    );
    assert_eq!(column(&table, "best"), "true false, false true, false false, false false");
    assert_eq!(scratch.read("bids.csv").lines().count(), 1 + 4 * 2);
}

#[test]
fn a_models_folder_serves_as_a_facility() {
    let table = cellwright(&["bid", CELL, "examples/cell-recipes/no-bit.cw", "--facility", CELL, "--json"])
        .exits(1)
        .json();
    assert_eq!(table["recipes"].as_array().unwrap().len(), 2);
    assert_eq!(table["cells"][0][0]["cost"]["worst_case"], 45);
    assert_has(table["cells"][1][0]["reason"].as_str().unwrap(), &["drill"]);
    cellwright(&["bid", CELL, "--facility", CELL, "--max-states", "1"]).exits(3);
}

#[test]
fn a_second_path_after_facility_is_told_to_have_a_flag_of_its_own() {
    let scratch = Scratch::new();
    let [_, tasks, _, cheap, _, dear] = network(&scratch);
    let order = scratch.write("order.cw", "recipe plain { sand }");
    let failed = cellwright(&["bid", &order, "--shared", &tasks, "--facility", &cheap, &dear]).exits(2);
    assert_has(&failed.err, &["holds a facility", &format!("write `--facility {dear}`")]);
    assert_eq!(failed.err.matches("error").count(), 1, "{}", failed.err);
    cellwright(&["bid", "--shared", &tasks, "--facility", &cheap, &order]).exits(0);
}
