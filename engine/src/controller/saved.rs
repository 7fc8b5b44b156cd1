//! The saved form of a controller.

use super::table::Table;
use super::{Controller, validate};
use serde::{Deserialize, Serialize};
use std::fmt;

const FORMAT: &str = "cellwright-controller";
/// The second has replies that branch. It is written only where one does.
const VERSION: u64 = 2;

#[derive(Serialize)]
struct Saved<'a> {
    format: &'static str,
    version: u64,
    #[serde(flatten)]
    table: &'a Table,
}

/// Read on its own first, since the rest of a later version may look like anything.
#[derive(Deserialize)]
struct Header {
    format: Option<String>,
    version: Option<u64>,
}

/// Why a saved controller cannot be read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LoadError {
    /// The text is some other kind of file.
    NotAController,
    /// It is in this later version of the format.
    NewerVersion(u64),
    /// It is cut short or does not hold together, in this way.
    Damaged(String),
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotAController => {
                f.write_str("this is not a saved controller; `cellwright solve -o FILE.json` writes one")
            }
            Self::NewerVersion(version) => write!(
                f,
                "this controller was saved by a newer Cellwright, in format version {version}, and this one \
                 reads up to version {VERSION}; update Cellwright, or solve the model again"
            ),
            Self::Damaged(detail) => {
                write!(f, "this controller is damaged ({detail}); solve the model again")
            }
        }
    }
}

impl std::error::Error for LoadError {}

impl Controller {
    /// The controller as versioned JSON, for [`Controller::from_json`].
    pub fn to_json(&self) -> String {
        let branches = self.table.states.iter().any(|state| state.awaits.is_some());
        let saved = Saved { format: FORMAT, version: if branches { VERSION } else { 1 }, table: &self.table };
        serde_json::to_string(&saved).expect("a table has no maps, so it always has a JSON form")
    }

    /// Reads a saved controller from a file's bytes, in any encoding that a model may have.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, LoadError> {
        Self::from_json(&crate::encoding::decode(bytes).ok_or(LoadError::NotAController)?)
    }

    /// Reads a saved controller, and checks that all of it holds together.
    pub fn from_json(json: &str) -> Result<Self, LoadError> {
        let json = json.trim_start_matches('\u{feff}');
        let damaged = |error: serde_json::Error| LoadError::Damaged(error.to_string());
        let header: Header = serde_json::from_str(json).map_err(|error| {
            if json.contains(FORMAT) { damaged(error) } else { LoadError::NotAController }
        })?;
        if header.format.as_deref() != Some(FORMAT) {
            return Err(LoadError::NotAController);
        }
        match header.version {
            Some(1..=VERSION) => {}
            Some(version) if version > VERSION => return Err(LoadError::NewerVersion(version)),
            _ => return Err(LoadError::Damaged("it has no format version".to_owned())),
        }
        let table = serde_json::from_str(json).map_err(damaged)?;
        validate::table(&table).map_err(LoadError::Damaged)?;
        Ok(Self { table })
    }
}
