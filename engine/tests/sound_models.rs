//! The conformance and benchmark models are free of errors.

use cellwright_engine::{Source, check};
use std::path::{Path, PathBuf};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn read(path: &Path) -> Source {
    Source::from_bytes(path.to_string_lossy(), &std::fs::read(path).unwrap()).unwrap()
}

fn files_in(folder: &str) -> Vec<Source> {
    let mut paths: Vec<_> =
        std::fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths.iter().map(|path| read(path)).collect()
}

#[test]
fn the_cases_and_benchmarks_have_no_errors() {
    let models = [files_in("tests/models/cases"), files_in("tests/models/bench")].concat();
    assert!(models.len() > 50);
    for model in models {
        let checked = check(&[model], None);
        assert!(checked.model.is_some(), "{:#?}", checked.diagnostics);
    }
}
