//! The models shown in the README and the docs. A `cw` fence is a whole model, and a `cw-part` fence is some
//! declarations, which may use names that it does not declare.

use cellwright_engine::{Severity, Source, check};
use std::path::Path;

fn fences(language: &str) -> Vec<Source> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let docs = std::fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut found = Vec::new();
    for page in docs
        .chain([root.join("README.md")])
        .filter(|page| page.extension() == Some("md".as_ref()) && page.exists())
    {
        let text = std::fs::read_to_string(&page).unwrap();
        for fence in text.split(&format!("```{language}\n")).skip(1) {
            found.push(Source::new(page.to_string_lossy(), fence.split("```").next().unwrap()));
        }
    }
    assert!(!found.is_empty());
    found
}

#[test]
fn whole_models_have_no_errors() {
    for model in fences("cw") {
        let checked = check(&[model], None);
        assert!(checked.model.is_some(), "{:#?}", checked.diagnostics);
    }
}

#[test]
fn fragments_lack_only_declarations() {
    for fragment in fences("cw-part") {
        for error in
            check(&[fragment], None).diagnostics.iter().filter(|found| found.severity == Severity::Error)
        {
            let is_missing = error.message.starts_with("there is no ") && error.message.contains(" named `");
            assert!(is_missing || error.message == "the model has no recipe", "{error:#?}");
        }
    }
}
