//! Share links: what follows `#/m/` is `VERSION/DATA`, where the data is base64url of raw deflate of JSON.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::inflate::TINFLStatus;
use serde_json::Value;
use std::fmt;

const VERSION: u64 = 1;
const MOST_MEGABYTES: usize = 4;
/// The most JSON that a link may inflate to.
pub const MOST_BYTES: usize = MOST_MEGABYTES << 20;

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
    let deflated = miniz_oxide::deflate::compress_to_vec(contents.to_string().as_bytes(), 9);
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
    let json =
        miniz_oxide::inflate::decompress_to_vec_with_limit(&deflated, MOST_BYTES).map_err(|error| {
            if error.status == TINFLStatus::HasMoreOutput { LinkError::TooLarge } else { LinkError::Damaged }
        })?;
    let contents: Value = serde_json::from_slice(&json).map_err(|_| LinkError::Damaged)?;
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
    fn each_other_fault_has_its_own_error() {
        assert_eq!(decode("2/anything"), Err(LinkError::NewerVersion(2)));
        let huge = json!({"files": [{"name": "a.cw", "text": " ".repeat(MOST_BYTES)}]});
        assert_eq!(decode(&encode(&huge)), Err(LinkError::TooLarge));
        for wrong in [json!([]), json!({"files": []}), json!({"files": [{"name": "a.cw", "text": 1}]})] {
            assert_eq!(decode(&encode(&wrong)), Err(LinkError::NoFiles));
        }
    }
}
