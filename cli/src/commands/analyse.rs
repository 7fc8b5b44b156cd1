//! `check`, `verify` and `arena`.

use super::keep_until_exit;
use crate::args::{self, Files, Shared};
use crate::console::write_json;
use crate::context::{Context, Outcome};
use crate::input::has_extension;
use crate::text::{GOOD, PLAIN, count, verdict};
use crate::{Status, save, search};
use cellwright_engine::Severity;
use cellwright_engine::report::VerifyReport;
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
    let model = context.load(&files.paths, flags.recipe.as_deref())?;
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

pub fn arena(context: &mut Context, flags: &Shared, arguments: &args::Arena) -> Outcome {
    let output = arguments.output.as_deref();
    save::check_target(context, output)?;
    let model = context.load(&arguments.files.paths, flags.recipe.as_deref())?;
    let arena =
        search::watched(flags, |budget| model.arena(budget())).map_err(|error| context.fail(*error))?;
    let arena = keep_until_exit(arena);
    let saved = output.map(|path| {
        let saved = save::save(context, path, |file| match path {
            _ if has_extension(path, "dot") => file.write_all(arena.to_dot().as_bytes()),
            _ if has_extension(path, "svg") => file.write_all(arena.to_svg().as_bytes()),
            _ => write_json(&mut *file, arena).and_then(|()| writeln!(file)),
        });
        saved.map(|()| path)
    });
    context.answer(arena.report(), |text, _| {
        verdict::arena(text, arena.report());
        if let Some(Ok(path)) = saved {
            text.line(save::saved_line("arena", path));
        }
    });
    saved.transpose()?;
    Ok(if arena.report().complete { Status::Yes } else { Status::Unknown })
}
