//! The file of `--journal`: a header, the controller, and then each accepted input, one a line.
//!
//! A line is answered only once it is on the disk, with its line end. So only the last line can be torn, and a
//! torn one was never answered. The file has its own copy of the controller because solving again, with a timeout
//! or a later release, may give another.

use crate::input::{Fallible, describe, error_in, name};
use cellwright_engine::{Controller, Diagnostic, Input};
use fs4::{FileExt, TryLockError};
use serde::Deserialize;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

const FORMAT: &str = "cellwright-journal";
const VERSION: u64 = 1;
const MOST_HEADER_BYTES: u64 = 4096;

#[derive(Deserialize)]
struct Header {
    format: String,
    version: u64,
}

fn header() -> String {
    format!(r#"{{"format":"{FORMAT}","version":{VERSION}}}"#)
}

/// A journal that is being read. Nothing changes in the file until it becomes a [`Journal`].
pub struct Reader {
    path: PathBuf,
    file: BufReader<File>,
    /// How many whole lines have been read, and their bytes.
    lines: u64,
    bytes: u64,
}

/// A journal that is being written. It is locked for as long as the process lives.
pub struct Journal {
    path: PathBuf,
    file: File,
}

fn cannot(verb: &str, path: &Path, error: &io::Error) -> Box<Diagnostic> {
    error_in(path, format!("cannot {verb} the journal `{}`: {}", name(path), describe(error)), None)
}

impl Reader {
    /// Opens the file, or makes an empty one.
    pub fn open(path: &Path) -> Fallible<Self> {
        if fs::metadata(path).is_ok_and(|existing| !existing.is_file()) {
            return Err(cannot("open", path, &io::Error::other("it is not a regular file")));
        }
        let file = File::options().read(true).write(true).create(true).truncate(false).open(path);
        let file = file.map_err(|error| cannot("open", path, &error))?;
        FileExt::try_lock(&file).map_err(|error| match error {
            TryLockError::WouldBlock => cannot("open", path, &io::Error::other("another `run` is using it")),
            TryLockError::Error(error) => cannot("lock", path, &error),
        })?;
        Ok(Self { path: path.to_owned(), file: BufReader::new(file), lines: 0, bytes: 0 })
    }

    /// The controller of the play, or `None` if the file ends before one has begun.
    pub fn controller(&mut self) -> Fallible<Option<Controller>> {
        let first = self.read(MOST_HEADER_BYTES)?;
        let written = first.split(|&byte| byte == 0).next().unwrap_or_default();
        let is_torn = header().as_bytes().starts_with(written)
            && first[written.len()..].iter().all(|&byte| byte == 0)
            && self.is_at_end()?;
        if is_torn {
            return Ok(None);
        }
        match serde_json::from_slice::<Header>(&first).ok().filter(|header| header.format == FORMAT) {
            Some(Header { version: 1..=VERSION, .. }) => (self.lines, self.bytes) = (1, first.len() as u64),
            Some(Header { version, .. }) if version > VERSION => {
                let message = format!(
                    "this journal was written by a newer Cellwright, in format version {version}, and this one reads up to version {VERSION}"
                );
                return Err(error_in(&self.path, message, Some("update Cellwright")));
            }
            _ => {
                let message = format!("`{}` is not a journal, and has been left as it is", name(&self.path));
                return Err(error_in(
                    &self.path,
                    message,
                    Some("name a new file, or one that `run --journal` wrote"),
                ));
            }
        }
        let Some(line) = self.whole_line()? else { return Ok(None) };
        Controller::from_bytes(&line).map(Some).map_err(|error| self.damaged(&error.to_string()))
    }

    pub fn next_input(&mut self) -> Fallible<Option<Input>> {
        let Some(line) = self.whole_line()? else { return Ok(None) };
        serde_json::from_slice(&line)
            .map(Some)
            .map_err(|_| self.damaged("it is neither a request nor a report"))
    }

    /// An error about the line last read.
    pub fn damaged(&self, reason: &str) -> Box<Diagnostic> {
        let message =
            format!("line {} of the journal `{}` is damaged: {reason}", self.lines, name(&self.path));
        error_in(
            &self.path,
            message,
            Some("the file has been left as it is; restore it, or name a new one for a new play"),
        )
    }

    fn read(&mut self, most: u64) -> Fallible<Vec<u8>> {
        let mut line = Vec::new();
        let read = self.file.by_ref().take(most).read_until(b'\n', &mut line);
        read.map(|_| line).map_err(|error| cannot("read", &self.path, &error))
    }

    fn is_at_end(&mut self) -> Fallible<bool> {
        self.file.fill_buf().map(<[u8]>::is_empty).map_err(|error| cannot("read", &self.path, &error))
    }

    /// After a power cut, the sectors of a line that did not reach the disk may read as zeros. JSON has none.
    fn whole_line(&mut self) -> Fallible<Option<Vec<u8>>> {
        let line = self.read(u64::MAX)?;
        if !line.ends_with(b"\n") || (line.contains(&0) && self.is_at_end()?) {
            return Ok(None);
        }
        self.lines += 1;
        self.bytes += line.len() as u64;
        Ok(Some(line))
    }

    /// Starts the file afresh, where it held no play.
    pub fn begin(self, controller: &Controller) -> Fallible<Journal> {
        let mut journal = Self { bytes: 0, ..self }.go_on()?;
        journal.append(header())?;
        journal.append(controller.to_json())?;
        Ok(journal)
    }

    /// Drops a torn line, and makes sure of the others: the process that wrote them may not have lived to do so.
    pub fn go_on(self) -> Fallible<Journal> {
        let Self { path, file, bytes, .. } = self;
        let mut file = file.into_inner();
        (file.set_len(bytes))
            .and_then(|()| file.seek(SeekFrom::Start(bytes)))
            .and_then(|_| file.sync_all())
            .and_then(|()| sync_folder(&path))
            .map_err(|error| cannot("write", &path, &error))?;
        Ok(Journal { path, file })
    }
}

/// A new file survives a power cut only once its folder has reached the disk. Windows does that with the file.
fn sync_folder(file: &Path) -> io::Result<()> {
    match fs::canonicalize(file)?.parent() {
        Some(folder) if cfg!(unix) => File::open(folder)?.sync_all(),
        _ => Ok(()),
    }
}

impl Journal {
    pub fn record(&mut self, input: &Input) -> Fallible<()> {
        let line =
            serde_json::to_string(input).map_err(|error| cannot("write", &self.path, &error.into()))?;
        self.append(line)
    }

    fn append(&mut self, line: String) -> Fallible<()> {
        let written = self.file.write_all((line + "\n").as_bytes()).and_then(|()| self.file.sync_data());
        written.map_err(|error| cannot("write", &self.path, &error))
    }
}
