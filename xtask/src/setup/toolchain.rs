//! The parts of the Rust toolchain that a minimal installation lacks.

use super::cache;
use crate::shell::{Run, announce, cargo, command, find, path_from_env, root};
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};

pub const WASM_TARGET: &str = "wasm32-unknown-unknown";

/// Makes `cargo SUBCOMMAND` work, with the rustup component that provides it.
pub fn rust_component(subcommand: &str, component: &str) -> Result<()> {
    if cargo(&[subcommand, "--version"]).probe().is_some() {
        return Ok(());
    }
    announce(&format!("Installing {component} with rustup"));
    let added = command("rustup", &["component", "add", component]).run();
    added.with_context(|| format!("install {component} the way you installed Rust"))
}

/// Adds a target's standard library, unless it is there.
pub fn rust_target(target: &str) -> Result<()> {
    if !has_target(target) {
        announce(&format!("Installing the {target} target with rustup"));
        command("rustup", &["target", "add", target]).run()?;
        ensure!(has_target(target), "the compiler in use is not rustup's, and lacks {target}");
    }
    Ok(())
}

/// Makes wasm builds work. Returns a compiler for `RUSTC` if the usual one cannot do them.
pub fn wasm_rustc() -> Result<Option<PathBuf>> {
    if has_target(WASM_TARGET) {
        return Ok(None);
    }
    let folder = cache()?.join("wasm-rustc");
    if !folder.join("ready").exists() {
        if rust_target(WASM_TARGET).is_ok() {
            return Ok(None);
        }
        ensure!(
            find("apt-get").is_some(),
            "cannot add Rust's {WASM_TARGET} target; install it, then try again"
        );
        announce(&format!(
            "That failed. Building the target from Debian's Rust packages in {} (about 2 minutes)",
            folder.display()
        ));
    }
    let script = root().join("xtask").join("wasm-rustc.sh");
    let rustc = command("bash", &[]).arg(script).arg(folder).read();
    Ok(Some(rustc.with_context(|| format!("install Rust's {WASM_TARGET} target, then try again"))?.into()))
}

fn has_target(target: &str) -> bool {
    let rustc = path_from_env("RUSTC").unwrap_or_else(|| "rustc".into());
    let libraries = command(rustc, &["--print", "target-libdir", "--target", target]).probe();
    libraries
        .is_some_and(|folder| Path::new(&folder).read_dir().is_ok_and(|mut files| files.next().is_some()))
}
