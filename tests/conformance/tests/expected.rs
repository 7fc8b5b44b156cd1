//! Every key of every `// expect:` line in the project's models, for the engine and for the naive solver.

use anyhow::{Context, Result, anyhow, ensure};
use cellwright_conformance::compare::{Answers, compare};
use cellwright_conformance::naive::{self, Rules, USUAL_ALLOWANCE};
use cellwright_engine::{Budget, Model, Source};
use libtest_mimic::{Arguments, Trial};
use serde_json::{Map, Value, json};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

type Expected = Map<String, Value>;

/// The folders of small models, each of which pins one rule.
const CASES: [&str; 5] = ["cases", "values", "dispatch", "time", "faults"];
const ALLOWANCE: usize = 20 * USUAL_ALLOWANCE;

fn main() -> Result<ExitCode> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").canonicalize()?;
    let mut trials = Vec::new();
    for path in [model_files(&root.join("examples"))?, model_files(&root.join("tests/models"))?].concat() {
        let is_case = CASES.iter().any(|it| path.starts_with(root.join("tests").join("models").join(it)));
        let Some(expected) = expectation(&path)? else {
            ensure!(!is_case, "{} has no `// expect:` line", path.display());
            continue;
        };
        let name = path.strip_prefix(&root)?.with_extension("").display().to_string();
        let sources = sources(&path)?;
        // The naive solver cannot list an infinite arena, nor the steps of the larger models.
        if is_case && !name.contains("unbounded") {
            let (text, expected) = (sources[0].text.clone(), expected.clone());
            let both = text.clone();
            trials.push(trial(format!("both {name}"), move || compare(&both, ALLOWANCE).map(drop)));
            trials.push(trial(format!("naive {name}"), move || check_naive(&text, &expected)));
        }
        trials.push(trial(format!("engine {name}"), move || check_engine(&sources, &expected)));
    }
    ensure!(!trials.is_empty(), "no model under {} has an `// expect:` line", root.display());
    Ok(libtest_mimic::run(&Arguments::from_args(), trials).exit_code())
}

fn trial(name: String, check: impl FnOnce() -> Result<()> + Send + 'static) -> Trial {
    Trial::test(name, || check().map_err(|error| format!("{error:#}").into()))
}

fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

fn is_model_file(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "cw")
}

fn model_files(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in entries(folder)? {
        if path.is_dir() {
            files.extend(model_files(&path)?);
        } else if is_model_file(&path) {
            files.push(path);
        }
    }
    Ok(files)
}

fn expectation(path: &Path) -> Result<Option<Expected>> {
    let text = String::from_utf8_lossy(&fs::read(path)?).into_owned();
    let json = text.lines().find_map(|line| line.strip_prefix("// expect:"));
    json.map(serde_json::from_str)
        .transpose()
        .with_context(|| format!("the expect line of {}", path.display()))
}

/// A file makes one model with the files beside it that have no expectation of their own. One in a
/// folder `NAME-recipes` does so with those in the folder `NAME`.
fn sources(path: &Path) -> Result<Vec<Source>> {
    let folder = path.parent().and_then(Path::to_str).context("the file is in no folder")?;
    let mut files = vec![path.to_owned()];
    for other in entries(Path::new(folder.strip_suffix("-recipes").unwrap_or(folder)))? {
        if is_model_file(&other) && expectation(&other)?.is_none() {
            files.push(other);
        }
    }
    files.iter().map(|file| Ok(Source::new(file.display().to_string(), fs::read_to_string(file)?))).collect()
}

fn check_engine(sources: &[Source], expected: &Expected) -> Result<()> {
    let checked = cellwright_engine::check(sources, None);
    let model = checked.model.with_context(|| format!("{:#?}", checked.diagnostics))?;
    let solution = model.solve(None, Budget::default()).map_err(|fault| anyhow!("{fault:?}"))?;
    let report = json!(solution.report());
    check_keys(expected, |key| match key {
        "verdict" | "stuck_free" | "can_finish" => Ok(report[key].clone()),
        "properties" => properties(&model),
        _ => optimum(&model, key),
    })
}

fn properties(model: &Model) -> Result<Value> {
    let report = model.verify(Budget::default()).map_err(|fault| anyhow!("{fault:?}"))?;
    Ok(report.answers.into_iter().map(|answer| (answer.name, answer.holds)).collect())
}

fn optimum(model: &Model, key: &str) -> Result<Value> {
    let objective = serde_json::from_value(key.into()).context("unknown key")?;
    let solution = model.solve(Some(objective), Budget::default()).map_err(|fault| anyhow!("{fault:?}"))?;
    let optimum = solution.report().optimum.as_ref().context("there is no optimum")?;
    ensure!(optimum.optimal, "{:?} is not proved optimal", optimum.worst_case);
    Ok(json!(optimum.worst_case))
}

fn check_naive(text: &str, expected: &Expected) -> Result<()> {
    let mut model = naive::read(text)?;
    model.has_durations |= expected.contains_key("time");
    let answers = Answers::of(&Rules::new(&model, ALLOWANCE))?.to_json();
    check_keys(expected, |key| answers.get(key).cloned().context("there is no such answer"))
}

fn check_keys(expected: &Expected, answer: impl Fn(&str) -> Result<Value>) -> Result<()> {
    for (key, wanted) in expected {
        let found = answer(key).with_context(|| key.clone())?;
        ensure!(found == *wanted, "{key} is {found}, not {wanted}");
    }
    Ok(())
}
