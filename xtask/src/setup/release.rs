//! Fetching a prebuilt program, checked against the SHA-256 that its release publishes.

use crate::shell::{Run, command, unpack};
use anyhow::{Context, Result, ensure};
use sha2::{Digest, Sha256};
use std::fs;
use std::path::{Path, PathBuf};

pub struct Release {
    pub archive_url: String,
    /// Of a file whose first word is the archive's digest.
    pub checksum_url: String,
    /// The program's path inside the archive.
    pub member: String,
}

impl Release {
    /// Returns the program, somewhere in `scratch`. Nothing is unpacked before it is checked.
    pub fn fetch(&self, scratch: &Path) -> Result<PathBuf> {
        let (archive, checksum) = (scratch.join("archive"), scratch.join("checksum"));
        download(&self.checksum_url, &checksum).context("its checksum cannot be downloaded")?;
        download(&self.archive_url, &archive).context("the download failed")?;
        let published = fs::read_to_string(checksum).context("its checksum is no text")?;
        let published = published.split_whitespace().next().unwrap_or_default();
        let found = sha256(&fs::read(&archive)?);
        ensure!(found.eq_ignore_ascii_case(published), "the download does not match its checksum");
        unpack(&archive, scratch).context("the archive cannot be unpacked")?;
        Ok(scratch.join(&self.member))
    }
}

fn download(url: &str, file: &Path) -> Option<()> {
    let mut curl = command("curl", &["--fail", "--location", "--connect-timeout", "10", "--max-time", "300"]);
    curl.arg("--output").arg(file).arg(url).probe().map(drop)
}

fn sha256(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

#[cfg(test)]
pub mod tests {
    use super::*;

    /// A release in `folder` that holds one program, with the right checksum.
    pub fn publish(folder: &Path, program: &str) -> Result<Release> {
        command("curl", &["--version"]).probe().context("this test needs curl, as downloads do")?;
        command("tar", &["-czf", "tool.tar.gz", program]).current_dir(folder).run()?;
        let digest = sha256(&fs::read(folder.join("tool.tar.gz"))?);
        fs::write(folder.join("sum"), format!("{digest}  built/tool.tar.gz\n"))?;
        let path = folder.to_string_lossy().replace('\\', "/").replace(' ', "%20");
        let url = |name| format!("file:///{}/{name}", path.trim_start_matches('/'));
        Ok(Release { archive_url: url("tool.tar.gz"), checksum_url: url("sum"), member: program.into() })
    }

    #[test]
    fn an_archive_is_unpacked_only_if_it_matches_its_checksum() -> Result<()> {
        let (server, scratch) = (tempfile::tempdir()?, tempfile::tempdir()?);
        let (server, scratch) = (server.path(), scratch.path());
        fs::write(server.join("tool"), "the program")?;
        let release = publish(server, "tool")?;
        let right = fs::read_to_string(server.join("sum"))?;
        let refusal = || release.fetch(scratch).unwrap_err().to_string();

        for wrong in [sha256(b"another archive"), String::new()] {
            fs::write(server.join("sum"), wrong)?;
            assert_eq!(refusal(), "the download does not match its checksum");
        }
        fs::remove_file(server.join("sum"))?;
        assert_eq!(refusal(), "its checksum cannot be downloaded");
        assert!(!scratch.join("tool").exists());

        fs::write(server.join("sum"), right)?;
        assert_eq!(fs::read_to_string(release.fetch(scratch)?)?, "the program");
        Ok(())
    }
}
