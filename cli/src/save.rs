//! Writing `-o FILE`. The file is either as it was or whole, whatever happens on the way.

use crate::Status;
use crate::context::{Context, Outcome};
use crate::input::{describe, error_in, has_extension, is_standard_input, name, warning_in};
use crate::interrupt;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

/// The extensions that choose a format, for a controller or an arena.
pub const GRAPH_FORMATS: &[&str] = &["json", "dot", "svg"];
pub const SCHEDULE_FORMATS: &[&str] = &["json", "csv", "svg"];
pub const TABLE_FORMATS: &[&str] = &["json", "csv"];

/// Refuses a hopeless name before a long search, not after it, and warns of one that promises another format.
pub fn check_target(context: &mut Context, path: Option<&Path>, formats: &[&str]) -> Outcome<()> {
    let Some(path) = path else { return Ok(()) };
    if let Err(error) = rehearse(path) {
        return Err(cannot_write(context, path, &error));
    }
    if let Some(extension) = path.extension()
        && !formats.iter().any(|format| has_extension(path, format))
    {
        let message =
            format!("`{}` will hold JSON, since there is no format for .{}", name(path), extension.display());
        let hint = format!("end the name in one of .{}", formats.join(", ."));
        context.report(warning_in(path, message, &hint));
    }
    Ok(())
}

fn rehearse(path: &Path) -> io::Result<()> {
    let fault = if is_standard_input(path) {
        "standard output carries the report; give a file's name"
    } else if has_extension(path, "cw") {
        "names that end in .cw are for models; choose another"
    } else if path.is_dir() || path.as_os_str().as_encoded_bytes().ends_with(b"/") {
        "it is a folder; give a file's name"
    } else if path.parent().is_some_and(|folder| !folder.as_os_str().is_empty() && !folder.is_dir()) {
        "its folder does not exist"
    } else if descriptor(path).is_some() || is_device(path) {
        // Opening a pipe would wait for its reader, and closing it would send that reader away.
        return Ok(());
    } else {
        // Only trying tells whether a folder can be written to.
        return Draft::beside(path).map(drop);
    };
    Err(io::Error::other(fault))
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
    keep(context, path, write)
}

/// Saves a file even after Ctrl-C, for a result that is whole all the same.
pub fn keep(
    context: &mut Context,
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Outcome<()> {
    let saved = if let Some(number) = descriptor(path) {
        open_descriptor(path, number).and_then(|file| fill(&file, write))
    } else if is_device(path) {
        File::options().write(true).open(path).and_then(|file| fill(&file, write))
    } else {
        Draft::beside(path).and_then(|(draft, file)| draft.complete(file, write))
    };
    saved.map_err(|error| cannot_write(context, path, &error))
}

fn cannot_write(context: &mut Context, path: &Path, error: &io::Error) -> Status {
    context.fail(*error_in(path, format!("cannot write `{}`: {}", path.display(), describe(error)), None))
}

/// A device or a pipe cannot be replaced, only written to.
fn is_device(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|existing| !existing.is_file())
}

/// The number of the open file that a name such as `/dev/stdout` stands for. The shell has opened it, perhaps
/// to append, so whatever is behind it is not ours to replace.
fn descriptor(path: &Path) -> Option<u32> {
    const MOST_LINKS: usize = 40;
    let descriptors = fs::canonicalize("/dev/fd").ok()?;
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS).find_map(|step| {
        let number = step.file_name()?.to_str()?.parse().ok()?;
        (fs::canonicalize(step.parent()?).ok()? == descriptors).then_some(number)
    })
}

fn open_descriptor(path: &Path, number: u32) -> io::Result<File> {
    copy_of_stream(number).unwrap_or_else(|| File::options().append(true).open(path))
}

/// A copy shares its stream's position, so that what is printed later comes after what is saved.
#[cfg(unix)]
fn copy_of_stream(number: u32) -> Option<io::Result<File>> {
    use std::os::fd::AsFd;
    let copy = match number {
        1 => io::stdout().as_fd().try_clone_to_owned(),
        2 => io::stderr().as_fd().try_clone_to_owned(),
        _ => return None,
    };
    Some(copy.map(File::from))
}

#[cfg(not(unix))]
fn copy_of_stream(_: u32) -> Option<io::Result<File>> {
    None
}

/// A temporary file that is to take a target's place. It is removed unless it does.
struct Draft {
    path: PathBuf,
    target: PathBuf,
}

impl Draft {
    fn beside(target: &Path) -> io::Result<(Self, File)> {
        if fs::metadata(target).is_ok_and(|existing| existing.permissions().readonly()) {
            return Err(io::Error::other("the file is read-only"));
        }
        // A link stays a link: it is the file behind it that is replaced.
        let target = fs::canonicalize(target).unwrap_or_else(|_| target.to_owned());
        let mut unfinished = interrupt::unfinished_file();
        // A process that was killed outright has left its draft, and in a container the next has the same id.
        let mut attempt = 0u64;
        loop {
            let path = target.with_file_name(format!(".cellwright-{}-{attempt}.tmp", std::process::id()));
            match File::create_new(&path) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
                Err(error) => return Err(error),
                Ok(file) => {
                    *unfinished = Some(path.clone());
                    return Ok((Self { path, target }, file));
                }
            }
        }
    }

    fn complete(self, file: File, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        fill(&file, write)?;
        if let Ok(existing) = fs::metadata(&self.target) {
            file.set_permissions(existing.permissions())?;
        }
        file.sync_all()?;
        drop(file);
        let mut unfinished = interrupt::unfinished_file();
        fs::rename(&self.path, &self.target)?;
        *unfinished = None;
        Ok(())
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        drop(interrupt::remove_unfinished_file());
    }
}

fn fill(file: &File, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut writer = BufWriter::new(file);
    write(&mut writer)?;
    writer.flush()
}

/// A line for the end of a report.
pub fn saved_line(what: &str, path: &Path) -> String {
    format!("Saved the {what} as {}.", name(path))
}
