//! The proof that the published crates stand alone: unpacked outside the checkout, they pass their tests,
//! install, and solve a model.

use crate::shell::{Run, cargo, command, root, target_folder, unpack};
use anyhow::{Result, ensure};
use serde_json::Value;
use std::fs;
use std::path::Path;

const VERSION: &str = env!("CARGO_PKG_VERSION");

pub fn prove() -> Result<()> {
    // The checkout's own target folder has the dependencies compiled already.
    let (build, outside) = (target_folder(), tempfile::tempdir()?);
    let outside = outside.path();
    unpack_crates(&build, outside)?;

    let program = format!("cellwright-{VERSION}");
    let cargo_outside = |args| cargo(args).current_dir(outside).env("CARGO_TARGET_DIR", &build).run();
    cargo_outside(&["test", "--workspace"])?;
    let install = ["install", "--debug", "--locked", "--root", "installed", "--path", &program];
    cargo_outside(&install)?;

    let program = outside.join("installed").join("bin").join("cellwright");
    let cellwright = |args| command(&program, args).current_dir(outside).read();
    cellwright(&["new", "shop"])?;
    let report: Value = serde_json::from_str(&cellwright(&["solve", "shop", "--json"])?)?;
    ensure!(report["verdict"] == "realizable", "the installed program answers {}", report["verdict"]);
    Ok(())
}

/// Makes a workspace of the two packages, in which the packaged engine stands in for the registry's.
fn unpack_crates(build: &Path, outside: &Path) -> Result<()> {
    let mut package = cargo(&["package", "--no-verify", "--allow-dirty"]);
    package.args(["--package", "cellwright-engine", "--package", "cellwright"]);
    package.arg("--target-dir").arg(build).run()?;
    let [engine, program] = ["cellwright-engine", "cellwright"].map(|name| format!("{name}-{VERSION}"));
    for name in [&engine, &program] {
        unpack(&build.join("package").join(format!("{name}.crate")), outside)?;
    }
    let manifest = format!(
        r#"workspace = {{ resolver = "3", members = ["{engine}", "{program}"] }}
        patch.crates-io.cellwright-engine.path = "{engine}"
        profile.dev = {{ debug = false, incremental = false }}"#
    );
    fs::write(outside.join("Cargo.toml"), manifest)?;
    fs::copy(root().join("Cargo.lock"), outside.join("Cargo.lock"))?;
    Ok(())
}
