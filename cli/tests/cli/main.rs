//! The built `cellwright`, driven from another process.

mod answers;
mod bid;
#[cfg(unix)]
mod documents;
mod faults;
mod files;
mod journal;
mod output;
mod prices;
#[cfg(unix)]
mod process;
mod run;
mod time;

use serde_json::Value;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const CELL: &str = "examples/cell";
const SPARE_MILL: &str = "examples/spare-mill";
/// The cell without its recipe.
const CELL_FACILITY: [&str; 3] =
    ["examples/cell/tasks.cw", "examples/cell/facility.cw", "examples/cell/mappings.cw"];

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn case(name: &str) -> String {
    format!("tests/models/cases/{name}.cw")
}

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cellwright"));
    command.args(arguments).current_dir(root()).env_remove("CLICOLOR_FORCE");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// A command on the cell, with one of its other recipes.
fn on_cell(arguments: &[&str], recipe: &str) -> Command {
    let mut command = command(arguments);
    command.args(CELL_FACILITY).arg(format!("examples/cell-recipes/{recipe}.cw"));
    command
}

#[derive(Debug)]
struct Finished {
    code: i32,
    out: String,
    err: String,
}

impl Finished {
    fn of(mut command: Command, input: impl AsRef<[u8]>) -> Self {
        let mut child = command.spawn().unwrap();
        // A command that refuses its input may end before it has read it all.
        let _ = child.stdin.take().unwrap().write_all(input.as_ref());
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
    }

    #[track_caller]
    fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "\n{}\n{}", self.out, self.err);
        self
    }

    fn json_lines(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// The one object that `--json` prints.
    #[track_caller]
    fn json(&self) -> Value {
        let json: Value = serde_json::from_str(&self.out).unwrap();
        assert!(json["diagnostics"].is_array(), "{json}");
        json
    }
}

fn cellwright(arguments: &[&str]) -> Finished {
    Finished::of(command(arguments), "")
}

/// A temporary folder.
struct Scratch(tempfile::TempDir);

impl Scratch {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().to_owned()
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> String {
        let path = self.path(name);
        std::fs::create_dir_all(Path::new(&path).parent().unwrap()).unwrap();
        std::fs::write(&path, contents).unwrap();
        path
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn entries(&self) -> usize {
        self.0.path().read_dir().unwrap().count()
    }
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no `{part}` in:\n{text}");
    }
}
