//! The solver's answers beyond the verdict: reasons, limits, and factories too large to enumerate.

mod arena;
#[cfg(feature = "playground")]
mod floor;
#[cfg(feature = "playground")]
mod graphs;
mod large;
mod limits;
mod multiplying;
mod optima;
#[cfg(feature = "playground")]
mod plant;
mod refusals;
#[cfg(feature = "playground")]
mod session;

use cellwright_engine::report::{Objective, SolveReport};
use cellwright_engine::{Budget, Model, Source, check};
use std::path::{Path, PathBuf};

const CELL: [&str; 3] = ["examples/cell/facility.cw", "examples/cell/mappings.cw", "examples/cell/tasks.cw"];

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn read(path: &str) -> String {
    std::fs::read_to_string(root().join(path)).unwrap()
}

fn checked(sources: &[Source]) -> Model {
    let checked = check(sources, None);
    checked.model.unwrap_or_else(|| panic!("{:#?}", checked.diagnostics))
}

fn model(text: &str) -> Model {
    checked(&[Source::new("model.cw", text)])
}

fn files(paths: &[&str]) -> Model {
    let name = |path: &str| path.rsplit('/').next().unwrap().to_owned();
    checked(&paths.iter().map(|path| Source::new(name(path), read(path))).collect::<Vec<_>>())
}

fn cell(recipe: &str) -> Model {
    files(&[&CELL[..], &[recipe]].concat())
}

fn case(name: &str) -> Model {
    files(&[&format!("tests/models/cases/{name}.cw")])
}

fn solve(model: &Model, objective: Option<Objective>) -> SolveReport {
    model.solve(objective, Budget::default()).unwrap().report().clone()
}
