//! `cargo xtask test`: every check, with a summary at the end.

use crate::shell::{Run, announce, cargo, npm};
use crate::{setup, site};
use anyhow::{Result, ensure};
use std::str::FromStr;
use std::time::{Duration, Instant};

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
        cargo(&["fmt", "--all", "--check"]).run()
    });
    log.check("clippy", || {
        setup::rust_component("clippy", "clippy")?;
        cargo(&["clippy", "--workspace", "--all-targets", "--all-features", "--", "-D", "warnings"]).run()
    });
    log.check("Rust tests", || cargo(&["test", "--workspace", "--all-features", "--no-fail-fast"]).run());
    log.check("API docs", || {
        cargo(&["doc", "--no-deps", "--package", "cellwright-engine"])
            .env("RUSTDOCFLAGS", "-D warnings")
            .run()
    });
}

fn check_web(log: &mut Log) {
    if !log.check("npm packages", setup::npm_packages) {
        return;
    }
    log.check("script lint", || npm(&["run", "lint"]).run());
    log.check("script types", || npm(&["run", "typecheck"]).run());
    if log.check("site", || site::build().map(drop)) {
        log.check("browser tests", browser_tests);
    }
}

fn browser_tests() -> Result<()> {
    let mut tests = npm(&["test"]);
    tests.env(setup::CHROMIUM.variable, setup::chromium()?);
    tests.env(setup::FIREFOX.variable, setup::firefox()?);
    tests.run()
}

#[derive(Default)]
struct Log {
    entries: Vec<(&'static str, Duration, Result<()>)>,
}

impl Log {
    /// Runs one check, and says whether it passed.
    fn check(&mut self, name: &'static str, check: impl FnOnce() -> Result<()>) -> bool {
        announce(&format!("Checking: {name}"));
        let start = Instant::now();
        let outcome = check();
        let passed = outcome.is_ok();
        self.entries.push((name, start.elapsed(), outcome));
        passed
    }

    fn summarize(self) -> Result<()> {
        println!();
        for (name, time, outcome) in &self.entries {
            let outcome =
                outcome.as_ref().map_or_else(|error| format!("FAILED: {error:#}"), |()| "ok".into());
            println!("{name:<14} {:>5} s  {outcome}", time.as_secs());
        }
        let failed = self.entries.iter().filter(|(_, _, outcome)| outcome.is_err()).count();
        println!("checks: {} passed, {failed} failed", self.entries.len() - failed);
        ensure!(failed == 0, "some checks failed; their output is above");
        Ok(())
    }
}
