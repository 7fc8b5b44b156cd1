//! Building the playground: for publishing, or quickly for trying it.

use crate::setup;
use crate::shell::{Run, announce, built_programs, cargo, command, root};
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};
use std::{env, fs};

/// Writes the site to publish, and returns its folder.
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

/// Writes a site that behaves alike but is larger and slower, and returns its folder.
///
/// It has one engine, and needs neither wasm-opt nor Trunk, which takes longer to compile than all the rest.
pub fn build_quickly() -> Result<PathBuf> {
    setup::npm_packages()?;
    let rustc = setup::wasm_rustc()?;

    announce("Building the quick site (the first time takes a few minutes)");
    let mut build = cargo(&["build", "--profile", "web-quick", "--target", setup::WASM_TARGET]);
    build.args(["--package", "cellwright-page", "--bin", "cellwright-page"]);
    build.args(["--package", "cellwright-worker", "--bin", "full-engine"]);
    build.envs(rustc.map(|rustc| ("RUSTC", rustc)));
    let modules = built_programs(&mut build)?;

    // Beside `dist/`, so that it can be renamed, and a failed build leaves the last site whole.
    let stage = tempfile::Builder::new().prefix(".dist-").tempdir_in(root())?;
    for module in modules {
        copy_folder(&bindings(&module)?, stage.path())?;
    }
    fs::copy(root().join("static").join("index.html"), stage.path().join("index.html"))?;
    command("node", &["--import", "tsx", "web/build/site.ts", "--quick"]).arg(stage.path()).run()?;
    let site = root().join("dist");
    if site.exists() {
        fs::remove_dir_all(&site).context("cannot replace dist/")?;
    }
    fs::rename(stage.path(), &site)?;
    Ok(site)
}

/// The folder of what wasm-bindgen makes of a module. It is kept until the module changes.
fn bindings(module: &Path) -> Result<PathBuf> {
    let (folder, stamp) = (module.with_extension("bindings"), module.with_extension("bound"));
    let built = format!("{:?}", fs::metadata(module)?.modified()?);
    if !fs::read_to_string(&stamp).is_ok_and(|bound| bound == built) {
        let mut bind = command(setup::wasm_bindgen()?, &["--target", "web", "--no-typescript", "--out-dir"]);
        bind.arg(&folder).arg(module).run()?;
        fs::write(stamp, built)?;
    }
    Ok(folder)
}

fn copy_folder(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from).with_context(|| format!("cannot read {}", from.display()))? {
        let entry = entry?;
        if entry.file_type()?.is_dir() {
            copy_folder(&entry.path(), &to.join(entry.file_name()))?;
        } else {
            fs::copy(entry.path(), to.join(entry.file_name()))?;
        }
    }
    Ok(())
}
