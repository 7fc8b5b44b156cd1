//! `check`, `verify` and `arena`.

use super::keep_until_exit;
use crate::allowance::Allowance;
use crate::args::{self, Files, Shared};
use crate::console::write_json;
use crate::context::{Context, Outcome};
use crate::input::has_extension;
use crate::text::{GOOD, PLAIN, count, verdict};
use crate::{Status, save, search};
use cellwright_engine::Severity;
use cellwright_engine::report::{ArenaReport, VerifyReport};
use serde::Serialize;
use std::collections::BTreeMap;

pub fn check(context: &mut Context, flags: &Shared, files: &Files) -> Outcome {
    keep_until_exit(context.load(&files.paths, flags.recipe.as_deref())?);
    let warnings = count(context.count(Severity::Warning) as u64, "warning");
    context.answer(serde_json::Map::new(), |text, sources| {
        text.styled(&[
            (GOOD, "ok"),
            (PLAIN, &format!(": {}, no errors, {warnings}", count(sources.len() as u64, "file"))),
        ]);
    });
    Ok(Status::Yes)
}

#[derive(Serialize)]
struct Verified<'a> {
    properties: BTreeMap<&'a str, Option<bool>>,
    #[serde(flatten)]
    report: &'a VerifyReport,
}

pub fn verify(context: &mut Context, flags: &Shared, files: &Files) -> Outcome {
    let model = context.load_with(&files.paths, flags)?;
    let report =
        search::watched(flags, |budget| model.verify(budget())).map_err(|error| context.fail(*error))?;
    let properties = report.answers.iter().map(|answer| (answer.name.as_str(), answer.holds)).collect();
    context.answer(Verified { properties, report: &report }, |text, _| verdict::verify(text, &report));
    let any_is = |holds| report.answers.iter().any(|answer| answer.holds == holds);
    Ok(match (any_is(Some(false)), any_is(None)) {
        (true, _) => Status::No,
        (false, true) => Status::Unknown,
        (false, false) => Status::Yes,
    })
}

#[derive(Serialize)]
struct Explored<'a> {
    #[serde(flatten)]
    report: &'a ArenaReport,
    /// There if a limit cut the file.
    #[serde(skip_serializing_if = "Option::is_none")]
    saved_states: Option<usize>,
}

pub fn arena(context: &mut Context, flags: &Shared, arguments: &args::Arena) -> Outcome {
    let output = arguments.output.as_deref();
    save::check_target(context, output, save::GRAPH_FORMATS)?;
    let model = context.load_with(&arguments.files.paths, flags)?;
    let arena =
        search::watched(flags, |budget| model.arena(budget())).map_err(|error| context.fail(*error))?;
    let arena = keep_until_exit(arena);
    let excerpt = output.map(|_| arena.within(Allowance::new(flags).budget()));
    let saved = output.zip(excerpt.as_ref()).map(|(path, excerpt)| {
        let saved = save::save(context, path, |file| match path {
            _ if has_extension(path, "dot") => file.write_all(excerpt.to_dot().as_bytes()),
            _ if has_extension(path, "svg") => file.write_all(excerpt.to_svg().as_bytes()),
            _ => write_json(&mut *file, excerpt).and_then(|()| writeln!(file)),
        });
        saved.map(|()| path)
    });
    let (cut, saved_states) = excerpt.and_then(|excerpt| Some((excerpt.limit()?, excerpt.shown()))).unzip();
    let mut report = arena.report().clone();
    report.limit = report.limit.or_else(|| cut.clone());
    context.answer(Explored { report: &report, saved_states }, |text, _| {
        verdict::arena(text, arena.report());
        let Some(Ok(path)) = saved else { return };
        let part = saved_states.map(|states| format!("first {} of the arena", count(states as u64, "state")));
        text.line(save::saved_line(part.as_deref().unwrap_or("arena"), path));
        if let Some(cut) = &cut {
            let advice = cut.flag.as_ref().map(|flag| format!(" Raise {flag} to save more."));
            text.line(format!("{}{}", cut.message, advice.unwrap_or_default()));
        }
    });
    saved.transpose()?;
    Ok(if report.complete && cut.is_none() { Status::Yes } else { Status::Unknown })
}
