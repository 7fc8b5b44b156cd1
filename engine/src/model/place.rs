//! Who may read what.

use super::ir::PredicateKind;
use super::symbols::Namespace;

/// The kind of text that a formula or a program stands in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Place {
    Task,
    RecipeNext,
    Recipe,
    RecipeProc,
    Action,
    FacilityNext,
    Constraint,
    Resource,
    Proc,
    Map,
    Invariant,
    Property,
    Initially,
    #[cfg(feature = "playground")]
    Watch,
    /// A define on its own. Each use checks it again, for the place of that use.
    #[default]
    Define,
}

impl Place {
    pub fn noun(self) -> &'static str {
        match self {
            Place::Task => "a task",
            Place::RecipeNext => "a recipe fluent's `next`",
            Place::Recipe => "a recipe",
            Place::RecipeProc => "a recipe proc",
            Place::Action => "an action",
            Place::FacilityNext => "a facility fluent's `next`",
            Place::Constraint => "a constraint",
            Place::Resource => "a resource",
            Place::Proc => "a proc",
            Place::Map => "a `map`",
            Place::Invariant => "an invariant",
            Place::Property => "a property",
            Place::Initially => "`initially`",
            #[cfg(feature = "playground")]
            Place::Watch => "a watch",
            Place::Define => "a define",
        }
    }

    /// The theory that it belongs to, by the namespace of that theory's steps, or `None` if it sees both.
    pub fn side(self) -> Option<Namespace> {
        use Place::{
            Action, Constraint, FacilityNext, Map, Proc, Recipe, RecipeNext, RecipeProc, Resource, Task,
        };
        match self {
            Task | RecipeNext | Recipe | RecipeProc => Some(Namespace::Tasks),
            Action | FacilityNext | Constraint | Resource | Proc | Map => Some(Namespace::Actions),
            _ => None,
        }
    }

    pub fn reads(self, kind: PredicateKind) -> bool {
        match kind {
            PredicateKind::Static => true,
            PredicateKind::Facility => self.side() != Some(Namespace::Tasks),
            PredicateKind::Recipe | PredicateKind::Observed => self.side() != Some(Namespace::Actions),
        }
    }

    pub fn allows_does(self) -> bool {
        use Place::{Action, Constraint, Define, FacilityNext, RecipeNext, Task};
        matches!(self, Task | RecipeNext | Action | FacilityNext | Constraint | Define)
    }
}
