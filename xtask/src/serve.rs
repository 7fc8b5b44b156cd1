//! A static file server on loopback, for the built site.

use crate::shell::{command, path_from_env};
use anyhow::{Result, anyhow};
use std::fs::File;
use std::net::Ipv4Addr;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::{io, thread};
use tiny_http::{Header, Request, Response, Server};

const USUAL_PORT: u16 = 8080;

/// Serves `site` until the process is ended.
pub fn serve(site: &Path, port: Option<u16>, open: bool) -> Result<()> {
    let listen = |port| Server::http((Ipv4Addr::LOCALHOST, port));
    // Drafts are stored by origin, so the port stays the same whenever it can.
    let server = match port {
        Some(port) => listen(port),
        None => listen(USUAL_PORT).or_else(|_| listen(0)),
    };
    let server =
        server.map_err(|error| anyhow!("cannot listen on loopback ({error}); try another --port"))?;
    let url = format!("http://{}/", server.server_addr());
    println!("The playground is at {url} (Ctrl-C stops it)");
    if open {
        open_browser(&url);
    }
    for request in server.incoming_requests() {
        let file = locate(site, request.url());
        // An error here only means that the browser no longer wants the answer.
        thread::spawn(move || respond(request, file).ok());
    }
    Ok(())
}

fn respond(request: Request, path: Option<PathBuf>) -> io::Result<()> {
    let Some(path) = path.filter(|path| path.is_file()) else {
        return request.respond(Response::from_string("Not found\n").with_status_code(404));
    };
    let header = |name: &str, value: &str| Header::from_bytes(name, value).expect("these headers are ASCII");
    let response = Response::from_file(File::open(&path)?)
        .with_header(header("Content-Type", media_type(&path)))
        .with_header(header("Cache-Control", "no-cache"));
    request.respond(response)
}

/// The file that a URL names, or `None` if that could lie outside the site.
fn locate(site: &Path, url: &str) -> Option<PathBuf> {
    let path = url.split('?').next()?;
    let mut file = site.to_owned();
    for part in path.split('/').filter(|part| !part.is_empty()) {
        if part.starts_with('.') || part.contains(['\\', ':']) {
            return None;
        }
        file.push(part);
    }
    Some(if path.ends_with('/') { file.join("index.html") } else { file })
}

fn media_type(path: &Path) -> &'static str {
    match path.extension().and_then(|extension| extension.to_str()) {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css",
        Some("js" | "mjs") => "text/javascript",
        Some("wasm") => "application/wasm",
        Some("json") => "application/json",
        Some("webmanifest") => "application/manifest+json",
        Some("svg") => "image/svg+xml",
        Some("png") => "image/png",
        Some("cw" | "md" | "txt") => "text/plain; charset=utf-8",
        _ => "application/octet-stream",
    }
}

fn open_browser(url: &str) {
    let mut opener = if cfg!(target_os = "macos") {
        command("open", &[url])
    } else if cfg!(windows) {
        command("explorer", &[url])
    } else if ["DISPLAY", "WAYLAND_DISPLAY"].into_iter().any(|name| path_from_env(name).is_some()) {
        command("xdg-open", &[url])
    } else {
        return;
    };
    // The address is printed, so nothing is lost if no browser opens.
    thread::spawn(move || opener.stdout(Stdio::null()).stderr(Stdio::null()).status().ok());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn urls_name_files_of_the_site() {
        let site = Path::new("dist");
        assert_eq!(locate(site, "/"), Some(site.join("index.html")));
        assert_eq!(locate(site, "/?embed"), Some(site.join("index.html")));
        assert_eq!(locate(site, "//icons/a.svg?v=2"), Some(site.join("icons").join("a.svg")));
    }

    #[test]
    fn urls_cannot_leave_the_site() {
        for url in ["/../Cargo.toml", "/a/../../b", "/a\\..\\b", "/C:/b"] {
            assert_eq!(locate(Path::new("dist"), url), None, "{url}");
        }
    }
}
