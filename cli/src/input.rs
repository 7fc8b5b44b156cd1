//! Reading files, folders and standard input, never more of them than the engine would accept.

use cellwright_engine::{Controller, Diagnostic, Severity, Source};
use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

const MOST_CONTROLLER_MB: usize = 128;

pub type Fallible<T> = Result<T, Box<Diagnostic>>;

pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

/// The name that diagnostics give a file.
pub fn name(path: &Path) -> String {
    if is_standard_input(path) { "<stdin>".to_owned() } else { path.display().to_string() }
}

/// What the system says, without its error number.
pub fn describe(error: &io::Error) -> String {
    let message = error.to_string();
    message.split(" (os error").next().unwrap_or(&message).to_lowercase()
}

pub fn error_in(path: &Path, message: impl Into<String>, hint: Option<&str>) -> Box<Diagnostic> {
    let mut error = Diagnostic::in_file(name(path), message);
    error.hint = hint.map(str::to_owned);
    Box::new(error)
}

pub fn warning_in(path: &Path, message: impl Into<String>, hint: &str) -> Diagnostic {
    let mut warning = *error_in(path, message, Some(hint));
    warning.severity = Severity::Warning;
    warning
}

fn unreadable(path: &Path, error: &io::Error) -> Box<Diagnostic> {
    error_in(path, format!("cannot read `{}`: {}", name(path), describe(error)), None)
}

/// The files that a `PATH` stands for.
pub fn files_at(path: &Path) -> Fallible<Vec<PathBuf>> {
    if is_standard_input(path) || !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let entries = fs::read_dir(path).and_then(|entries| entries.collect::<io::Result<Vec<_>>>());
    let entries = entries.map_err(|error| unreadable(path, &error))?;
    // Editors and macOS leave hidden files such as `._cell.cw` beside the real ones.
    let visible = entries.iter().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let is_model = |file: &PathBuf| has_extension(file, "cw") && (file.is_file() || !file.exists());
    let mut files: Vec<PathBuf> = visible.map(fs::DirEntry::path).filter(is_model).collect();
    if files.is_empty() {
        let message = format!("the folder `{}` holds no .cw files", name(path));
        return Err(error_in(path, message, Some("folders inside it are not searched; name them too")));
    }
    files.sort();
    Ok(files)
}

/// The same for every way of naming one file.
pub fn identity(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

/// Reads one byte past `most` at the very most, so that the caller can tell that there was more.
fn read_bytes(path: &Path, most: usize) -> Fallible<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut read = |reader: &mut dyn Read| reader.take(most as u64 + 1).read_to_end(&mut bytes);
    let result = if is_standard_input(path) {
        read(&mut io::stdin())
    } else {
        File::open(path).and_then(|mut file| read(&mut file))
    };
    result.map_err(|error| unreadable(path, &error))?;
    Ok(bytes)
}

pub fn read_source(path: &Path) -> Fallible<Source> {
    Source::from_bytes(name(path), &read_bytes(path, Source::MAX_BYTES)?)
}

/// The files of one model, each once, or all that is wrong with them.
pub fn read_model(paths: &[PathBuf]) -> Result<Vec<Source>, Vec<Diagnostic>> {
    let (mut sources, mut errors) = (Vec::new(), Vec::new());
    let mut files = Vec::new();
    for path in paths {
        files_at(path).map_or_else(|error| errors.push(*error), |found| files.extend(found));
    }
    let (mut seen, mut bytes) = (HashSet::new(), 0);
    for file in files.iter().filter(|file| seen.insert(identity(file))) {
        match read_source(file) {
            Ok(source) => {
                bytes += source.text.len();
                sources.push(source);
            }
            Err(error) => errors.push(*error),
        }
        // The checker refuses this much text, and says so. Reading on would only fill memory.
        if bytes > Source::MAX_BYTES {
            break;
        }
    }
    if errors.is_empty() { Ok(sources) } else { Err(errors) }
}

pub fn read_controller(path: &Path) -> Fallible<Controller> {
    let bytes = read_bytes(path, MOST_CONTROLLER_MB << 20)?;
    if bytes.len() > MOST_CONTROLLER_MB << 20 {
        let message = format!("the controller is larger than the limit of {MOST_CONTROLLER_MB} MiB");
        return Err(error_in(path, message, Some("run it from its model's files instead")));
    }
    Controller::from_bytes(&bytes).map_err(|error| error_in(path, error.to_string(), None))
}
