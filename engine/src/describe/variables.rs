//! Names for the variables of one printed text. A `define`, a `proc` or a rule brings its variables in
//! among the caller's, so the names as written may clash with one another and with those of objects.

use super::Namer;
use crate::model::ir::VarId;

pub const WILDCARD: &str = "_";

#[derive(Default)]
pub struct Variables {
    free: Vec<(VarId, String)>,
    /// Those whose binders are open, the innermost last.
    bound: Vec<(VarId, String)>,
    taken: Vec<String>,
    /// Whether to leave every name as it is written.
    pub keeps_clashes: bool,
}

impl Variables {
    pub fn bound_name(&self, variable: VarId) -> Option<&str> {
        self.bound.iter().rfind(|(own, _)| *own == variable).map(|(_, name)| name.as_str())
    }

    /// The name of a free variable, which it gets when it first shows: one like that of `written`.
    pub fn free_name(&mut self, namer: &Namer, variable: VarId, written: VarId, is_lone: bool) -> String {
        if let Some((_, name)) = self.free.iter().find(|(own, _)| *own == variable) {
            return name.clone();
        }
        let name = self.new_name(namer, written, is_lone);
        self.free.push((variable, name.clone()));
        name
    }

    /// Opens a binder for a variable, and gives its name there.
    pub fn bind(&mut self, namer: &Namer, variable: VarId, is_lone: bool) -> String {
        let name = self.new_name(namer, variable, is_lone);
        self.bound.push((variable, name.clone()));
        name
    }

    pub fn unbind(&mut self, count: usize) {
        self.bound.truncate(self.bound.len().saturating_sub(count));
    }

    /// A `_` stays one only where it `is_lone`: it stands once, in an atom that is all of its scope.
    fn new_name(&mut self, namer: &Namer, variable: VarId, is_lone: bool) -> String {
        let declared = &namer.world.model.variables[variable];
        let stem = match declared.name.as_str() {
            name if self.keeps_clashes || (name == WILDCARD && is_lone) => return name.to_owned(),
            WILDCARD => {
                let initial =
                    namer.world.sort(declared.sort).name.chars().find(|first| first.is_alphabetic());
                initial.unwrap_or('x').to_lowercase().collect()
            }
            name => name.to_owned(),
        };
        let gap = if stem.ends_with(|last: char| last.is_ascii_digit()) { "_" } else { "" };
        let (mut name, mut number) = (stem.clone(), 1);
        while self.taken.contains(&name) || namer.names_an_object(&name) {
            number += 1;
            name = format!("{stem}{gap}{number}");
        }
        self.taken.push(name.clone());
        name
    }
}
