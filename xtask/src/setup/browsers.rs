//! The browsers that the tests drive.

use crate::shell::{Run, announce, command, find, path_from_env};
use anyhow::{Context, Result, ensure};
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

pub struct Browser {
    /// The environment variable that holds its path, for this program and for the tests.
    pub variable: &'static str,
    debian_package: &'static str,
    programs: &'static [&'static str],
    usual_places: &'static [&'static str],
}

pub const CHROMIUM: Browser = Browser {
    variable: "CELLWRIGHT_CHROMIUM",
    debian_package: "chromium",
    programs: &["google-chrome", "google-chrome-stable", "chromium", "chromium-browser"],
    usual_places: &[
        "/Applications/Chromium.app/Contents/MacOS/Chromium",
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
        r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    ],
};

pub const FIREFOX: Browser = Browser {
    variable: "CELLWRIGHT_FIREFOX",
    debian_package: "firefox-esr",
    programs: &["firefox-esr", "firefox"],
    usual_places: &[
        "/Applications/Firefox.app/Contents/MacOS/firefox",
        r"C:\Program Files\Mozilla Firefox\firefox.exe",
    ],
};

/// Needs the npm packages.
pub fn chromium() -> Result<PathBuf> {
    if let Some(browser) = CHROMIUM.installed()?.or_else(playwrights_chromium) {
        return Ok(browser);
    }
    announce("Downloading Chromium with Playwright (about a minute)");
    let mut download = command("node", &["node_modules/playwright-core/cli.js", "install", "--no-shell"]);
    let downloaded = download.arg("chromium").stdout(io::stderr()).run();
    downloaded.ok().and_then(|()| playwrights_chromium()).map_or_else(|| CHROMIUM.install(), Ok)
}

/// Playwright's own Firefox is a patched one, so there is no download to try.
pub fn firefox() -> Result<PathBuf> {
    FIREFOX.installed()?.map_or_else(|| FIREFOX.install(), Ok)
}

fn playwrights_chromium() -> Option<PathBuf> {
    let path =
        command("node", &["--print", "require('playwright-core').chromium.executablePath()"]).probe()?;
    Some(PathBuf::from(path)).filter(|path| starts(path))
}

/// A browser can be there and lack its libraries, or be a stub that asks for a snap.
fn starts(browser: &Path) -> bool {
    // On Windows, asking for the version opens a window.
    browser.is_file() && (cfg!(windows) || command(browser, &["--version"]).probe().is_some())
}

impl Browser {
    fn installed(&self) -> Result<Option<PathBuf>> {
        if let Some(chosen) = path_from_env(self.variable) {
            ensure!(starts(&chosen), "{} names {}, which does not run", self.variable, chosen.display());
            return Ok(Some(chosen));
        }
        let on_path = self.programs.iter().filter_map(|program| find(program));
        Ok(on_path.chain(self.usual_places.iter().map(PathBuf::from)).find(|path| starts(path)))
    }

    fn install(&self) -> Result<PathBuf> {
        let advice = || format!("install {}, or set {} to its path", self.debian_package, self.variable);
        apt_install(self.debian_package).with_context(advice)?;
        self.installed()?.with_context(advice)
    }
}

fn apt_install(package: &str) -> Result<()> {
    find("apt-get").context("this system has no apt-get")?;
    announce(&format!("Installing the system package {package} with apt-get (about a minute)"));
    // One dead source fails the update, though the lists that matter may have arrived.
    if let Err(error) = apt_get(&["update"])?.run() {
        eprintln!("warning: {error:#}");
    }
    apt_get(&["install", "--yes", "--no-install-recommends", package, "fonts-dejavu-core"])?.run()
}

fn apt_get(args: &[&str]) -> Result<Command> {
    let is_root = command("id", &["-u"]).probe().as_deref() == Some("0");
    let mut apt = if is_root {
        command("env", &[])
    } else {
        command(find("sudo").context("installing needs root, and there is no sudo")?, &["env"])
    };
    apt.args(["DEBIAN_FRONTEND=noninteractive", "apt-get", "-q", "-o", "DPkg::Lock::Timeout=300"]);
    apt.args(args).stdout(io::stderr());
    Ok(apt)
}
