//! `cargo xtask test`: every check, with a summary at the end.

use crate::shell::{Run, announce, cargo, npm, path_from_env, root, target_folder};
use crate::{package, setup, site};
use anyhow::{Error, Result, ensure};
use std::env::consts::OS;
use std::fs;
use std::str::FromStr;
use std::time::{Duration, Instant};

/// The check's name, the system as Rust names it, and a target of that system.
const SYSTEMS: [(&str, &str, &str); 3] = [
    ("clippy, Linux", "linux", "x86_64-unknown-linux-gnu"),
    ("clippy, macOS", "macos", "aarch64-apple-darwin"),
    ("clippy, Windows", "windows", "x86_64-pc-windows-msvc"),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Half {
    Rust,
    Web,
}

impl FromStr for Half {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
            "rust" => Ok(Self::Rust),
            "web" => Ok(Self::Web),
            _ => Err("write `rust`, `web` or nothing"),
        }
    }
}

/// Goes on after a failure, so that one run shows all that is wrong.
pub fn run(only: Option<Half>) -> Result<()> {
    let mut log = Log::default();
    if only != Some(Half::Web) {
        check_rust(&mut log);
    }
    if only != Some(Half::Rust) {
        check_web(&mut log);
    }
    log.summarize()
}

fn check_rust(log: &mut Log) {
    log.check("rustfmt", || {
        setup::rust_component("fmt", "rustfmt")?;
        cargo(&["fmt", "--all", "--check"]).run()?;
        cargo(&["fmt", "--manifest-path", "fuzz/Cargo.toml", "--check"]).run()
    });
    log.check("clippy", || {
        setup::rust_component("clippy", "clippy")?;
        clippy(&["--workspace", "--all-features"])
    });
    log.check("clippy, fuzz", lint_fuzzers);
    for (name, _, target) in SYSTEMS.into_iter().filter(|&(_, system, _)| system != OS) {
        match setup::rust_target(target) {
            // No other package has code for one system only.
            Ok(()) => {
                log.check(name, || clippy(&["-p", "cellwright", "-p", "xtask", "--target", target]));
            }
            Err(error) => log.skip(name, error),
        }
    }
    log.check("Rust tests", || cargo(&["test", "--workspace", "--all-features", "--no-fail-fast"]).run());
    log.check("API docs", || {
        cargo(&["doc", "--no-deps", "--package", "cellwright-engine"])
            .env("RUSTDOCFLAGS", "-D warnings")
            .run()
    });
    log.check("packages", package::prove);
}

fn clippy(args: &[&str]) -> Result<()> {
    cargo(&["clippy", "--all-targets"]).args(args).args(["--", "-D", "warnings"]).run()
}

fn lint_fuzzers() -> Result<()> {
    // Their lock file is not kept. Starting from the workspace's gives them its versions, which are built already.
    let lock = root().join("fuzz").join("Cargo.lock");
    if !lock.exists() {
        fs::copy(root().join("Cargo.lock"), lock)?;
    }
    let target = target_folder();
    let target = target.to_string_lossy();
    clippy(&["--manifest-path", "fuzz/Cargo.toml", "--no-default-features", "--target-dir", &target])
}

fn check_web(log: &mut Log) {
    if !log.check("npm packages", setup::npm_packages) {
        return;
    }
    log.check("script lint", || npm(&["run", "lint"]).run());
    log.check("script types", || npm(&["run", "typecheck"]).run());
    if !log.check("site", || site::build().map(drop)) {
        return;
    }
    let mut tests = npm(&["test"]);
    match setup::firefox() {
        Ok(firefox) => {
            tests.env(setup::FIREFOX.variable, firefox);
        }
        // The other browser tests run all the same.
        Err(error) => log.lack_firefox(error, |variable| path_from_env(variable).is_some()),
    }
    log.check("browser tests", || tests.env(setup::CHROMIUM.variable, setup::chromium()?).run());
}

enum Outcome {
    Passed,
    Failed(Error),
    /// What the check needs cannot be had on this machine.
    Skipped(Error),
}

#[derive(Default)]
struct Log {
    entries: Vec<(&'static str, Duration, Outcome)>,
}

impl Log {
    /// Runs one check, and says whether it passed.
    fn check(&mut self, name: &'static str, check: impl FnOnce() -> Result<()>) -> bool {
        announce(&format!("Checking: {name}"));
        let start = Instant::now();
        let result = check();
        let passed = result.is_ok();
        self.entries.push((name, start.elapsed(), result.map_or_else(Outcome::Failed, |()| Outcome::Passed)));
        passed
    }

    fn skip(&mut self, name: &'static str, reason: Error) {
        self.entries.push((name, Duration::ZERO, Outcome::Skipped(reason)));
    }

    /// Firefox has to be there in CI, and where its variable names one.
    fn lack_firefox(&mut self, reason: Error, is_set: impl Fn(&str) -> bool) {
        let is_required = is_set("CI") || is_set(setup::FIREFOX.variable);
        let outcome = if is_required { Outcome::Failed(reason) } else { Outcome::Skipped(reason) };
        self.entries.push(("Firefox", Duration::ZERO, outcome));
    }

    fn summarize(self) -> Result<()> {
        println!();
        let (mut passed, mut failed, mut skipped) = (0, 0, 0);
        for (name, time, outcome) in &self.entries {
            let (count, text) = match outcome {
                Outcome::Passed => (&mut passed, "ok".into()),
                Outcome::Failed(error) => (&mut failed, format!("FAILED: {error:#}")),
                Outcome::Skipped(reason) => (&mut skipped, format!("skipped: {reason:#}")),
            };
            *count += 1;
            println!("{name:<16} {:>5} s  {text}", time.as_secs());
        }
        println!("checks: {passed} passed, {failed} failed, {skipped} skipped");
        ensure!(failed == 0, "some checks failed; their output is above");
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use anyhow::anyhow;

    #[test]
    fn one_failure_fails_the_run_whatever_follows() {
        let mut log = Log::default();
        assert!(!log.check("first", || Err(anyhow!("broken"))));
        assert!(log.check("second", || Ok(())));
        assert!(log.summarize().is_err());
    }

    #[test]
    fn a_missing_firefox_fails_the_run_only_where_it_is_required() {
        for (set, passes) in [("HOME", true), ("CI", false), ("CELLWRIGHT_FIREFOX", false)] {
            let mut log = Log::default();
            log.lack_firefox(anyhow!("not installed"), |variable| variable == set);
            assert_eq!(log.summarize().is_ok(), passes, "with {set}");
        }
    }
}
