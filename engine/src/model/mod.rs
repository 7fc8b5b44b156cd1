//! From syntax to a checked model.

pub(crate) mod ir;

use crate::{Diagnostic, Model, Source};

/// What [`check`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Checked {
    /// Errors and warnings, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// The names of all recipes in the files.
    pub recipes: Vec<String>,
    /// The model, unless there is an error.
    pub model: Option<Model>,
}

/// Reads and checks a model. `recipe` chooses one where the files hold several.
pub fn check(_sources: &[Source], _recipe: Option<&str>) -> Checked {
    Checked { diagnostics: Vec::new(), recipes: Vec::new(), model: None }
}
