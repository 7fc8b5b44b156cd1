//! Trunk and wasm-bindgen, each at one exact version.

use super::{cache, tool_path};
use crate::shell::{Run, announce, cargo, command, find_in, root};
use anyhow::{Context, Result, ensure};
use std::env::consts::{ARCH, OS};
use std::fs;
use std::path::{Path, PathBuf};

const TRUNK_VERSION: &str = "0.21.14";

struct Tool {
    program: &'static str,
    package: &'static str,
    version: String,
    /// The address of a prebuilt archive for this platform, and the program's path inside it.
    release: Option<(String, String)>,
    install_flags: &'static [&'static str],
    minutes_to_compile: u32,
}

pub fn trunk() -> Result<PathBuf> {
    let releases = "https://github.com/trunk-rs/trunk/releases/download";
    let release = platform("gnu")
        .map(|platform| (format!("{releases}/v{TRUNK_VERSION}/trunk-{platform}.tar.gz"), "trunk".into()));
    let trunk = Tool {
        program: "trunk",
        package: "trunk",
        version: TRUNK_VERSION.into(),
        release,
        install_flags: &["--locked", "--no-default-features"],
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
        (format!("{releases}/{version}/{name}.tar.gz"), format!("{name}/wasm-bindgen"))
    });
    let wasm_bindgen = Tool {
        program: "wasm-bindgen",
        package: "wasm-bindgen-cli",
        version: version.into(),
        release,
        install_flags: &["--bin", "wasm-bindgen"],
        minutes_to_compile: 3,
    };
    wasm_bindgen.provide()
}

fn platform(linux_libc: &str) -> Option<String> {
    match OS {
        "linux" => Some(format!("{ARCH}-unknown-linux-{linux_libc}")),
        "macos" => Some(format!("{ARCH}-apple-darwin")),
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
        let (url, member) = self.release.as_ref().context("none is published for this platform")?;
        let scratch = cache.join(format!("download-{}", std::process::id()));
        fs::create_dir_all(&scratch)?;
        let outcome = self.unpack(url, member, &scratch).and_then(|program| {
            let bin = cache.join("tools").join("bin");
            fs::create_dir_all(&bin)?;
            Ok(fs::rename(program, bin.join(self.program))?)
        });
        fs::remove_dir_all(&scratch)?;
        outcome
    }

    fn unpack(&self, url: &str, member: &str, scratch: &Path) -> Result<PathBuf> {
        let mut fetch = command("curl", &["--fail", "--location", "--output", "release.tar.gz", url]);
        fetch.args(["--connect-timeout", "10", "--max-time", "300"]);
        fetch.current_dir(scratch).probe().context("the download failed")?;
        let unpacked = command("tar", &["-xzf", "release.tar.gz"]).current_dir(scratch).probe();
        unpacked.context("the archive is damaged")?;
        let program = scratch.join(member);
        ensure!(self.is_right_version(&program), "it does not run on this system");
        Ok(program)
    }

    /// An optimised build would take far longer than it ever saves.
    fn compile(&self, cache: &Path) -> Result<()> {
        cargo(&["install", "--debug", "--force", &format!("{}@{}", self.package, self.version)])
            .args(self.install_flags)
            .arg("--root")
            .arg(cache.join("tools"))
            .arg("--target-dir")
            .arg(cache.join("tools-build"))
            .env("CARGO_PROFILE_DEV_DEBUG", "0")
            .run()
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
        if crate::shell::find("curl").is_none() {
            return Ok(());
        }
        let cache = tempfile::tempdir()?;
        let cache = cache.path();
        fs::write(cache.join("tool"), "#!/bin/sh\necho tool 1.2.3\n")?;
        fs::set_permissions(cache.join("tool"), fs::Permissions::from_mode(0o755))?;
        command("tar", &["-czf", "tool.tar.gz", "tool"]).current_dir(cache).run()?;
        let tool = |version: &str| Tool {
            program: "tool",
            package: "tool",
            version: version.into(),
            release: Some((format!("file://{}/tool.tar.gz", cache.display()), "tool".into())),
            install_flags: &[],
            minutes_to_compile: 1,
        };

        assert!(tool("1.2.4").download(cache).is_err());
        assert!(!cache.join("tools/bin/tool").exists());
        tool("1.2.3").download(cache)?;
        assert!(cache.join("tools/bin/tool").exists());
        Ok(())
    }
}
