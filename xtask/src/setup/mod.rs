//! Getting what a command needs: what is installed, else the usual download, else a fallback.
//!
//! Tools are shared by all checkouts through the cache. Build output is not: Cargo judges freshness by
//! relative paths and times, so two checkouts with one target folder would run each other's code.

mod browsers;
mod release;
mod toolchain;
mod tools;

pub use browsers::{CHROMIUM, FIREFOX, chromium, firefox};
pub use toolchain::{WASM_TARGET, rust_component, rust_target, wasm_rustc};
pub use tools::{trunk, wasm_bindgen};

use crate::shell::{Run, announce, npm, path_from_env, root, system_path};
use anyhow::{Context, Result};
use std::path::PathBuf;
use std::{env, fs};

/// The folder for tools, which exists once this returns.
fn cache() -> Result<PathBuf> {
    let cache = path_from_env("CELLWRIGHT_CACHE")
        .or_else(|| Some(path_from_env("XDG_CACHE_HOME")?.join("cellwright")))
        .or_else(|| Some(env::home_dir()?.join(".cache").join("cellwright")))
        .context("there is no home folder; set CELLWRIGHT_CACHE to a folder for tools")?;
    fs::create_dir_all(&cache).with_context(|| {
        format!("cannot create {}; set CELLWRIGHT_CACHE to another folder", cache.display())
    })?;
    Ok(std::path::absolute(cache)?)
}

/// `PATH`, with the project's own tools first.
pub fn tool_path() -> Result<Vec<PathBuf>> {
    let own = [cache()?.join("tools").join("bin"), root().join("node_modules").join(".bin")];
    Ok(own.into_iter().chain(system_path()).collect())
}

/// Makes `node_modules` match the lock file.
pub fn npm_packages() -> Result<()> {
    let wanted = fs::read(root().join("package-lock.json")).context("cannot read package-lock.json")?;
    let stamp = root().join("node_modules").join(".installed-lock.json");
    if fs::read(&stamp).is_ok_and(|installed| installed == wanted) {
        return Ok(());
    }
    npm(&["--version"]).probe().context("npm is missing; install Node.js 20.19 or later")?;
    announce("Installing the npm packages into node_modules (under a minute)");
    npm(&["ci", "--include=dev", "--no-audit", "--no-fund"]).stdout(std::io::stderr()).run()?;
    Ok(fs::write(stamp, wanted)?)
}
