//! Building the playground.

use crate::setup;
use crate::shell::{Run, announce, command, root};
use anyhow::Result;
use std::env;
use std::path::PathBuf;

/// Writes the site, and returns its folder.
pub fn build() -> Result<PathBuf> {
    setup::npm_packages()?;
    let rustc = setup::wasm_rustc()?;
    let trunk = setup::trunk()?;
    setup::wasm_bindgen()?;

    announce("Building the site (the first time takes several minutes)");
    // Offline, Trunk takes its tools from PATH instead of downloading its own.
    let mut build = command(trunk, &["build", "--release", "--offline"]);
    build.env("PATH", env::join_paths(setup::tool_path()?)?);
    if let Some(rustc) = rustc {
        build.env("RUSTC", rustc);
    }
    if env::var_os("NO_COLOR").is_some() {
        // Trunk rejects the customary value, 1.
        build.env("NO_COLOR", "true");
    }
    build.run()?;
    Ok(root().join("dist"))
}
