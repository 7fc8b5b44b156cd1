//! Share links: what follows `#/m/` is `VERSION/DATA`, where the data is base64url of raw deflate of JSON.
//!
//! Deflate has no checksum, so a changed character may well inflate into another model. The JSON therefore
//! opens with a field `checksum`, which readers that do not know it ignore. That field is a stored block of its
//! own, which the rest never refers to: damage that makes it unrecognisable cannot reach the model too.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::inflate::TINFLStatus;
use miniz_oxide::{MZ_ADLER32_INIT, mz_adler32_oxide};
use serde_json::Value;
use std::fmt;

const VERSION: u64 = 1;
const MOST_MEGABYTES: usize = 4;
/// The most JSON that a link may inflate to.
pub const MOST_BYTES: usize = MOST_MEGABYTES << 20;

/// The length of `{"checksum":"0123abcd",`.
const SEAL_BYTES: usize = 23;
/// The header of a stored block of that length, which is not the last.
const SEAL_HEADER: [u8; 5] = [0, SEAL_BYTES as u8, 0, !(SEAL_BYTES as u8), !0];
const SEAL_OPENING: &str = r#"{"checksum":""#;

/// What takes the place of an object's `{`, given all that follows it.
fn seal(rest: &[u8]) -> String {
    format!(r#"{SEAL_OPENING}{:08x}","#, mz_adler32_oxide(MZ_ADLER32_INIT, rest))
}

/// Why a link cannot be opened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LinkError {
    /// It is cut short, or some of it has changed.
    Damaged,
    /// It is in this later version of the format.
    NewerVersion(u64),
    /// It inflates past [`MOST_BYTES`].
    TooLarge,
    /// It is whole, but has no `files` with a `name` and a `text` each.
    NoFiles,
}

impl fmt::Display for LinkError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Damaged => f.write_str(
                "This link is cut short or damaged. Copy the whole link again, or ask its sender for the files.",
            ),
            Self::NewerVersion(version) => write!(
                f,
                "This link comes from a newer version of Cellwright (link format {version}). \
                 Reload the page to update it, or ask the link's sender for the files."
            ),
            Self::TooLarge => write!(
                f,
                "This link is too large: it inflates past the limit of {MOST_MEGABYTES} MB. \
                 Ask its sender for the files."
            ),
            Self::NoFiles => f.write_str(
                "This link is damaged: it holds no list of files with a name and a text each. \
                 Ask its sender for a new one.",
            ),
        }
    }
}

impl std::error::Error for LinkError {}

/// The part of a link after `#/m/`.
pub fn encode(contents: &Value) -> String {
    let deflate = |json: &str| miniz_oxide::deflate::compress_to_vec(json.as_bytes(), 9);
    let json = contents.to_string();
    let deflated = match json.strip_prefix('{').filter(|&rest| rest != "}") {
        Some(rest) => [&SEAL_HEADER[..], seal(rest.as_bytes()).as_bytes(), &deflate(rest)].concat(),
        None => deflate(&json),
    };
    format!("{VERSION}/{}", URL_SAFE_NO_PAD.encode(deflated))
}

/// Reads the part of a link after `#/m/`. The result has `files`, each with a `name` and a `text`.
pub fn decode(link: &str) -> Result<Value, LinkError> {
    let (version, data) = link.trim().split_once('/').ok_or(LinkError::Damaged)?;
    match version.parse() {
        Ok(VERSION) => {}
        Ok(version) if version > VERSION => return Err(LinkError::NewerVersion(version)),
        _ => return Err(LinkError::Damaged),
    }
    // Deflate adds little even to what it cannot shrink, and base64 a third.
    if data.len() > 2 * MOST_BYTES {
        return Err(LinkError::TooLarge);
    }
    let deflated = URL_SAFE_NO_PAD.decode(data.trim_end_matches('=')).map_err(|_| LinkError::Damaged)?;
    let json = miniz_oxide::inflate::decompress_to_vec_with_limit(&deflated, MOST_BYTES + SEAL_BYTES)
        .map_err(|error| {
            if error.status == TINFLStatus::HasMoreOutput { LinkError::TooLarge } else { LinkError::Damaged }
        })?;
    // A script that edits a link and deflates it again leaves a stale field, but not in a block of its own.
    let is_sealed = deflated.starts_with(&SEAL_HEADER) && json.starts_with(SEAL_OPENING.as_bytes());
    if is_sealed && json.split_at_checked(SEAL_BYTES).is_none_or(|(own, rest)| own != seal(rest).as_bytes()) {
        return Err(LinkError::Damaged);
    }
    let mut contents: Value = serde_json::from_slice(&json).map_err(|_| LinkError::Damaged)?;
    contents.as_object_mut().and_then(|fields| fields.remove("checksum"));
    let is_file = |file: &Value| file["name"].is_string() && file["text"].is_string();
    match contents["files"].as_array() {
        Some(files) if !files.is_empty() && files.iter().all(is_file) => Ok(contents),
        _ => Err(LinkError::NoFiles),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;

    fn contents() -> Value {
        json!({"files": [{"name": "<é>.cw", "text": "task a\nrecipe r { a }"}], "step": 3})
    }

    #[test]
    fn a_link_gives_back_what_went_in() {
        assert_eq!(decode(&encode(&contents())), Ok(contents()));
    }

    #[test]
    fn a_link_cut_anywhere_is_damaged() {
        let link = encode(&contents());
        for length in 0..link.len() {
            assert_eq!(decode(&link[..length]), Err(LinkError::Damaged), "cut at {length}");
        }
    }

    #[test]
    fn no_changed_character_gives_another_model() {
        let text = "// checksum\ntask make  recipe once { make }  action cut { cost 3 }  map make { cut }";
        let contents = json!({"files": [{"name": "model.cw", "text": text}]});
        let link = encode(&contents);
        for place in "1/".len()..link.len() {
            for other in ('A'..='Z').chain('a'..='z').chain('0'..='9').chain(['-', '_']) {
                let damaged = format!("{}{other}{}", &link[..place], &link[place + 1..]);
                if let Ok(opened) = decode(&damaged) {
                    assert_eq!(opened["files"], contents["files"], "{other} at {place}");
                }
            }
        }
    }

    #[test]
    fn a_script_can_inflate_a_link_edit_it_and_deflate_it_again() {
        let deflated = URL_SAFE_NO_PAD.decode(&encode(&contents())["1/".len()..]).unwrap();
        let json = String::from_utf8(miniz_oxide::inflate::decompress_to_vec(&deflated).unwrap()).unwrap();
        for level in [0, 9] {
            let edited = miniz_oxide::deflate::compress_to_vec(json.replace(":3}", ":4}").as_bytes(), level);
            assert_eq!(decode(&format!("1/{}", URL_SAFE_NO_PAD.encode(edited))).unwrap()["step"], 4);
        }
    }

    #[test]
    fn each_other_fault_has_its_own_error() {
        assert_eq!(decode("2/anything"), Err(LinkError::NewerVersion(2)));
        let huge = json!({"files": [{"name": "a.cw", "text": " ".repeat(MOST_BYTES)}]});
        assert_eq!(decode(&encode(&huge)), Err(LinkError::TooLarge));
        for wrong in [json!([]), json!({"files": []}), json!({"files": [{"name": "a.cw", "text": 1}]})] {
            assert_eq!(decode(&encode(&wrong)), Err(LinkError::NoFiles));
        }
    }
}
