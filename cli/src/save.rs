//! Writing `-o FILE`. The file is either as it was or whole, whatever happens on the way.

use crate::Status;
use crate::context::{Context, Outcome};
use crate::input::{describe, error_in, has_extension, is_standard_input, name};
use crate::interrupt;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

/// Refuses a hopeless name before a long search, not after it.
pub fn check_target(context: &mut Context, path: Option<&Path>) -> Outcome<()> {
    let Some(path) = path else { return Ok(()) };
    let fault = if is_standard_input(path) {
        "standard output carries the report; give a file's name"
    } else if has_extension(path, "cw") {
        "names that end in .cw are for models; choose another"
    } else if path.is_dir() {
        "it is a folder; give a file's name"
    } else if path.parent().is_some_and(|folder| !folder.as_os_str().is_empty() && !folder.is_dir()) {
        "its folder does not exist"
    } else {
        return Ok(());
    };
    Err(cannot_write(context, path, fault))
}

/// Saves a file. Once Ctrl-C has been pressed, nothing is saved.
pub fn save(
    context: &mut Context,
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Outcome<()> {
    if interrupt::was_pressed() {
        return Err(Status::Interrupted);
    }
    replace(path, write).map_err(|error| cannot_write(context, path, &describe(&error)))
}

fn cannot_write(context: &mut Context, path: &Path, fault: &str) -> Status {
    context.fail(*error_in(path, format!("cannot write `{}`: {fault}", path.display()), None))
}

fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        // A device or a pipe cannot be replaced, only written to.
        return fill(File::options().write(true).open(path)?, write).map(drop);
    }
    if existing.as_ref().is_some_and(|existing| existing.permissions().readonly()) {
        return Err(io::Error::other("the file is read-only"));
    }
    // A link stays a link: it is the file behind it that is replaced.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let draft = target.with_file_name(format!(".cellwright-{}.tmp", std::process::id()));
    let file = {
        let mut unfinished = interrupt::unfinished_file();
        let file = File::create_new(&draft)?;
        *unfinished = Some(draft.clone());
        file
    };
    let written = fill(file, write).and_then(|file| {
        existing.map_or(Ok(()), |existing| file.set_permissions(existing.permissions()))?;
        file.sync_all()
    });
    let mut unfinished = interrupt::unfinished_file();
    *unfinished = None;
    written.and_then(|()| fs::rename(&draft, &target)).inspect_err(|_| drop(fs::remove_file(&draft)))
}

fn fill(file: File, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<File> {
    let mut writer = BufWriter::new(file);
    write(&mut writer)?;
    writer.into_inner().map_err(io::IntoInnerError::into_error)
}

/// A line for the end of a report.
pub fn saved_line(what: &str, path: &Path) -> String {
    format!("Saved the {what} as {}.", name(path))
}
