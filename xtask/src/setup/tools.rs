//! Trunk and wasm-bindgen, each at one exact version.

use super::release::Release;
use super::{cache, tool_path};
use crate::shell::{Run, announce, cargo, command, find_in, root};
use anyhow::{Context, Result, ensure};
use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::fs;
use std::path::{Path, PathBuf};

const TRUNK_VERSION: &str = "0.21.14";

struct Tool {
    program: &'static str,
    package: &'static str,
    version: String,
    release: Option<Release>,
    minutes_to_compile: u32,
}

pub fn trunk() -> Result<PathBuf> {
    let releases = "https://github.com/trunk-rs/trunk/releases/download";
    let release = platform("gnu").map(|platform| {
        let ending = if cfg!(windows) { "zip" } else { "tar.gz" };
        let archive_url = format!("{releases}/v{TRUNK_VERSION}/trunk-{platform}.{ending}");
        let checksum_url = format!("{archive_url}.sha256");
        Release { archive_url, checksum_url, member: format!("trunk{EXE_SUFFIX}") }
    });
    let trunk = Tool {
        program: "trunk",
        package: "trunk",
        version: TRUNK_VERSION.into(),
        release,
        minutes_to_compile: 6,
    };
    trunk.provide()
}

/// The program must have the very version of the library that the page links.
pub fn wasm_bindgen() -> Result<PathBuf> {
    let lock = fs::read_to_string(root().join("Cargo.lock")).context("cannot read Cargo.lock")?;
    let version = locked_version(&lock, "wasm-bindgen").context("Cargo.lock has no wasm-bindgen")?;
    let releases = "https://github.com/wasm-bindgen/wasm-bindgen/releases/download";
    let release = platform("musl").map(|platform| {
        let name = format!("wasm-bindgen-{version}-{platform}");
        let archive_url = format!("{releases}/{version}/{name}.tar.gz");
        let checksum_url = format!("{archive_url}.sha256sum");
        Release { archive_url, checksum_url, member: format!("{name}/wasm-bindgen{EXE_SUFFIX}") }
    });
    let wasm_bindgen = Tool {
        program: "wasm-bindgen",
        package: "wasm-bindgen-cli",
        version: version.into(),
        release,
        minutes_to_compile: 3,
    };
    wasm_bindgen.provide()
}

fn platform(linux_libc: &str) -> Option<String> {
    match OS {
        "linux" => Some(format!("{ARCH}-unknown-linux-{linux_libc}")),
        "macos" => Some(format!("{ARCH}-apple-darwin")),
        "windows" => Some(format!("{ARCH}-pc-windows-msvc")),
        _ => None,
    }
}

fn locked_version<'a>(lock: &'a str, package: &str) -> Option<&'a str> {
    let name = format!("name = \"{package}\"");
    let line = lock.lines().skip_while(|line| *line != name).nth(1)?;
    line.strip_prefix("version = \"")?.strip_suffix('"')
}

impl Tool {
    fn provide(&self) -> Result<PathBuf> {
        if let Some(program) = self.installed()? {
            return Ok(program);
        }
        let (cache, name) = (cache()?, format!("{} {}", self.program, self.version));
        announce(&format!("Installing {name} in {}", cache.join("tools").display()));
        if let Err(error) = self.download(&cache) {
            announce(&format!(
                "No prebuilt {name} ({error}). Compiling it (about {} minutes on two cores)",
                self.minutes_to_compile
            ));
            self.compile(&cache).with_context(|| format!("put {name} on PATH, then try again"))?;
        }
        self.installed()?
            .with_context(|| format!("{name} was installed in {} but does not run", cache.display()))
    }

    fn installed(&self) -> Result<Option<PathBuf>> {
        Ok(find_in(&tool_path()?, self.program).filter(|program| self.is_right_version(program)))
    }

    fn is_right_version(&self, program: &Path) -> bool {
        let answer = command(program, &["--version"]).env_remove("NO_COLOR").probe();
        answer.is_some_and(|answer| answer.split_whitespace().nth(1) == Some(&self.version))
    }

    fn download(&self, cache: &Path) -> Result<()> {
        let release = self.release.as_ref().context("none is published for this platform")?;
        let scratch = tempfile::tempdir_in(cache)?;
        let program = release.fetch(scratch.path())?;
        ensure!(self.is_right_version(&program), "it does not run on this system");
        let bin = cache.join("tools").join("bin");
        fs::create_dir_all(&bin)?;
        Ok(fs::rename(program, bin.join(format!("{}{EXE_SUFFIX}", self.program)))?)
    }

    /// An optimised build would take far longer than it ever saves. The default features are for TLS, which
    /// neither tool needs here.
    fn compile(&self, cache: &Path) -> Result<()> {
        let install = |flags: &[&str]| {
            cargo(&["install", "--debug", "--force", &format!("{}@{}", self.package, self.version)])
                .args(["--no-default-features", "--bin", self.program])
                .args(flags)
                .arg("--root")
                .arg(cache.join("tools"))
                .arg("--target-dir")
                .arg(cache.join("tools-build"))
                .env("CARGO_PROFILE_DEV_DEBUG", "0")
                .run()
        };
        // A registry's mirror may lack a version that the tool's lock file names.
        install(&["--locked"]).or_else(|_| {
            announce("That failed. Trying the newest versions of its dependencies");
            install(&[])
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_locked_version_is_that_of_the_exact_name() {
        let lock = "name = \"a-macro\"\r\nversion = \"1.0.0\"\r\n\r\nname = \"a\"\r\nversion = \"0.2.7\"\r\n";
        assert_eq!(locked_version(lock, "a"), Some("0.2.7"));
        assert_eq!(locked_version(lock, "b"), None);
    }

    #[cfg(unix)]
    #[test]
    fn a_download_is_kept_only_if_it_runs_with_the_right_version() -> Result<()> {
        use std::os::unix::fs::PermissionsExt;
        let cache = tempfile::tempdir()?;
        let cache = cache.path();
        fs::write(cache.join("tool"), "#!/bin/sh\necho tool 1.2.3\n")?;
        fs::set_permissions(cache.join("tool"), fs::Permissions::from_mode(0o755))?;
        let download = |version: &str| {
            let release = Some(super::super::release::tests::publish(cache, "tool")?);
            Tool { program: "tool", package: "tool", version: version.into(), release, minutes_to_compile: 1 }
                .download(cache)
        };

        assert_eq!(download("1.2.4").unwrap_err().to_string(), "it does not run on this system");
        assert!(!cache.join("tools/bin/tool").exists());
        download("1.2.3")?;
        assert!(cache.join("tools/bin/tool").exists());
        Ok(())
    }
}
