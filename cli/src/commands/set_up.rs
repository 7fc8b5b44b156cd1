//! `new` and `completions`.

use crate::args::Arguments;
use crate::context::{Context, Outcome};
use crate::input::{describe, error_in, files_at};
use crate::{Status, save};
use clap::CommandFactory;
use serde_json::json;
use std::path::Path;

const STARTER: [(&str, &str); 3] = [
    ("facility.cw", include_str!("../../starter/facility.cw")),
    ("recipe.cw", include_str!("../../starter/recipe.cw")),
    ("tasks.cw", include_str!("../../starter/tasks.cw")),
];

pub fn new(context: &mut Context, folder: &Path) -> Outcome {
    let shown = folder.display().to_string();
    // Any other model file would be read as a part of the new model.
    let is_taken = |(name, _): &(&str, &str)| folder.join(name).symlink_metadata().is_ok();
    if STARTER.iter().any(is_taken) || (folder.is_dir() && files_at(folder).is_ok()) {
        let message = format!("`{shown}` already holds a model, so nothing was written");
        return Err(context.fail(*error_in(folder, message, Some("name a new folder"))));
    }
    if let Err(error) = std::fs::create_dir_all(folder) {
        let message = format!("cannot make the folder `{shown}`: {}", describe(&error));
        return Err(context.fail(*error_in(folder, message, None)));
    }
    let mut files = Vec::new();
    for (name, text) in STARTER {
        let path = folder.join(name);
        save::save(context, &path, |file| file.write_all(text.as_bytes()))?;
        files.push(path.display().to_string());
    }
    context.answer(json!({ "files": files }), |text, _| {
        text.line(format!("Wrote {}.", files.join(", ")));
        let quote = if shown.contains(char::is_whitespace) { "\"" } else { "" };
        text.line(format!("Next: cellwright solve {quote}{shown}{quote}"));
    });
    Ok(Status::Yes)
}

pub fn completions(context: &mut Context, shell: clap_complete::Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "cellwright", &mut script);
    let script = String::from_utf8_lossy(&script);
    if context.is_json {
        context.answer(json!({ "script": script }), |_, _| {});
    } else {
        context.answer_by_hand().literal(&script);
    }
    Ok(Status::Yes)
}
