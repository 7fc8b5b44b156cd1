//! Running other programs.

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// The checkout. Cargo's word at run time comes first, since it may have moved after the build.
pub fn root() -> PathBuf {
    let xtask = path_from_env("CARGO_MANIFEST_DIR").unwrap_or_else(|| env!("CARGO_MANIFEST_DIR").into());
    xtask.parent().expect("xtask is a folder of the checkout").to_owned()
}

/// A place for build output.
pub fn target_folder() -> PathBuf {
    root().join(path_from_env("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into()))
}

/// A command that runs in the checkout.
pub fn command(program: impl AsRef<OsStr>, args: &[&str]) -> Command {
    let mut command = Command::new(program);
    command.args(args).current_dir(root());
    command
}

pub fn cargo(args: &[&str]) -> Command {
    command(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()), args)
}

/// Runs a `cargo build`, and returns the programs that it made or found fresh.
pub fn built_programs(build: &mut Command) -> Result<Vec<PathBuf>> {
    let messages = build.arg("--message-format=json-render-diagnostics").read()?;
    let messages = messages.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
    Ok(messages.filter_map(|message| message["executable"].as_str().map(PathBuf::from)).collect())
}

pub fn npm(args: &[&str]) -> Command {
    command(if cfg!(windows) { "npm.cmd" } else { "npm" }, args)
}

/// Unpacks an archive. Its files get the present time, so that Cargo takes them for new.
pub fn unpack(archive: &Path, into: &Path) -> Result<()> {
    // Windows' own tar also reads zip files. Git's, which may come first on PATH, does not.
    let own = path_from_env("SystemRoot").map(|windows| windows.join("System32").join("tar.exe"));
    let tar = own.filter(|tar| tar.is_file()).unwrap_or_else(|| "tar".into());
    command(tar, &["-xmf"]).arg(archive).current_dir(into).run()
}

/// Says what is happening, on standard error so that results can be piped.
pub fn announce(message: &str) {
    eprintln!("==> {message}");
}

pub trait Run {
    /// Runs the command with its output shown.
    fn run(&mut self) -> Result<()>;

    /// Runs the command and returns its trimmed standard output.
    fn read(&mut self) -> Result<String>;

    /// Like `read`, but silent, for a command that may well be missing.
    fn probe(&mut self) -> Option<String>;
}

impl Run for Command {
    fn run(&mut self) -> Result<()> {
        let status = self.status().with_context(|| format!("cannot start `{}`", describe(self)))?;
        ensure!(status.success(), "`{}` failed ({status})", describe(self));
        Ok(())
    }

    fn read(&mut self) -> Result<String> {
        let output = self.stderr(Stdio::inherit()).output();
        let output = output.with_context(|| format!("cannot start `{}`", describe(self)))?;
        ensure!(output.status.success(), "`{}` failed ({})", describe(self), output.status);
        Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }

    fn probe(&mut self) -> Option<String> {
        let output = self.output().ok().filter(|output| output.status.success())?;
        Some(String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }
}

fn describe(command: &Command) -> String {
    let words = std::iter::once(command.get_program()).chain(command.get_args());
    words.map(OsStr::to_string_lossy).collect::<Vec<_>>().join(" ")
}

/// The folders of `PATH`.
pub fn system_path() -> Vec<PathBuf> {
    env::var_os("PATH").map(|path| env::split_paths(&path).collect()).unwrap_or_default()
}

/// The first program of this name in these folders.
pub fn find_in(folders: &[PathBuf], name: &str) -> Option<PathBuf> {
    let file = format!("{name}{}", env::consts::EXE_SUFFIX);
    folders.iter().map(|folder| folder.join(&file)).find(|path| path.is_file())
}

/// The program of this name on `PATH`.
pub fn find(name: &str) -> Option<PathBuf> {
    find_in(&system_path(), name)
}

/// The path in an environment variable, unless that is unset or empty.
pub fn path_from_env(variable: &str) -> Option<PathBuf> {
    env::var_os(variable).filter(|value| !value.is_empty()).map(PathBuf::from)
}
