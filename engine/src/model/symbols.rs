//! The declared names of a model.

use super::ir::{Builtin, ConstId, OpId, PredId, PredicateKind, SortId};
use crate::source::Span;
use crate::syntax::ast::Name;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Stands in for a sort that an error has left unknown. It agrees with every sort.
pub(crate) const UNKNOWN_SORT: SortId = SortId::new(u32::MAX);

pub(crate) const BUILTINS: [(&str, Builtin); 4] = [
    ("recipe_turn", Builtin::RecipeTurn),
    ("facility_turn", Builtin::FacilityTurn),
    ("recipe_final", Builtin::RecipeFinal),
    ("facility_final", Builtin::FacilityFinal),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Namespace {
    Sorts,
    Objects,
    /// Statics, fluents and defines.
    Relations,
    /// With recipe procs.
    Tasks,
    /// With procs.
    Actions,
    Recipes,
    Properties,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    Sort(SortId),
    Object(ConstId, SortId),
    Predicate(PredId, PredicateKind),
    Builtin(Builtin),
    Operator(OpId),
    /// A define or a proc, by its index among the declarations.
    Macro(usize),
    /// A recipe or a property, which nothing refers to.
    Label,
}

#[derive(Clone, Debug)]
pub(crate) struct Symbol<'a> {
    pub name: &'a str,
    pub namespace: Namespace,
    pub meaning: Meaning,
    /// The index of its declaration and the place of its name, unless it is built in.
    pub origin: Option<(usize, Span)>,
    /// The sorts of its arguments, or `None` where an error has left them in doubt.
    pub sorts: Option<Rc<[SortId]>>,
}

impl Symbol<'_> {
    /// What it is, with an article.
    pub fn noun(&self) -> &'static str {
        match (self.meaning, self.namespace) {
            (Meaning::Sort(_), _) => "a sort",
            (Meaning::Object(_, super::ir::RESOURCE_SORT), _) => "a resource",
            (Meaning::Object(..), _) => "an object",
            (Meaning::Predicate(_, PredicateKind::Static), _) => "a static",
            (Meaning::Predicate(_, PredicateKind::Facility), _) => "a facility fluent",
            (Meaning::Predicate(_, PredicateKind::Recipe), _) => "a recipe fluent",
            (Meaning::Predicate(_, PredicateKind::Observed), _) => "an observed fluent",
            (Meaning::Builtin(_), _) => "a built-in fluent",
            (Meaning::Operator(_), Namespace::Tasks) => "a task",
            (Meaning::Operator(_), _) => "an action",
            (Meaning::Macro(_), Namespace::Tasks) => "a recipe proc",
            (Meaning::Macro(_), Namespace::Actions) => "a proc",
            (Meaning::Macro(_), _) => "a define",
            (Meaning::Label, Namespace::Recipes) => "a recipe",
            (Meaning::Label, _) => "a property",
        }
    }
}

/// What a name in the text stands for.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "playground"), expect(dead_code, reason = "only an editor asks"))]
pub(crate) enum Target {
    /// An index into `Symbols::all`.
    Symbol(usize),
    /// A variable, by the place where it is bound.
    Variable(Span),
    /// `count`, in a model that gives the word no meaning of its own.
    Count,
}

/// Gathered only for an editor.
#[derive(Default)]
pub(crate) struct Uses {
    pub targets: FxHashMap<Span, Target>,
    pub variable_sorts: FxHashMap<Span, SortId>,
}

#[derive(Default)]
pub(crate) struct Symbols<'a> {
    /// Each namespace's are in the order of the text.
    pub all: Vec<Symbol<'a>>,
    by_name: FxHashMap<(Namespace, &'a str), usize>,
    pub uses: Option<Uses>,
}

impl<'a> Symbols<'a> {
    pub fn index(&self, namespace: Namespace, name: &'a str) -> Option<usize> {
        self.by_name.get(&(namespace, name)).copied()
    }

    pub fn get(&self, namespace: Namespace, name: &'a str) -> Option<&Symbol<'a>> {
        self.index(namespace, name).map(|index| &self.all[index])
    }

    /// Looks a name up, and notes the use.
    pub fn resolve(&mut self, namespace: Namespace, name: &'a Name) -> Option<Symbol<'a>> {
        let index = self.index(namespace, &name.text)?;
        self.note(name.span, Target::Symbol(index));
        Some(self.all[index].clone())
    }

    pub fn add(&mut self, symbol: Symbol<'a>) {
        if let Some((_, span)) = symbol.origin {
            self.note(span, Target::Symbol(self.all.len()));
        }
        self.by_name.insert((symbol.namespace, symbol.name), self.all.len());
        self.all.push(symbol);
    }

    pub fn note(&mut self, span: Span, target: Target) {
        if let Some(uses) = &mut self.uses {
            uses.targets.entry(span).or_insert(target);
        }
    }

    pub fn within(&self, namespace: Namespace) -> impl Iterator<Item = &Symbol<'a>> {
        self.all.iter().filter(move |symbol| symbol.namespace == namespace)
    }

    /// The first symbol with this name in any namespace.
    pub fn anywhere(&self, name: &'a str) -> Option<&Symbol<'a>> {
        use Namespace::{Actions, Objects, Properties, Recipes, Relations, Sorts, Tasks};
        [Relations, Actions, Tasks, Objects, Sorts, Recipes, Properties]
            .into_iter()
            .find_map(|namespace| self.get(namespace, name))
    }

    pub fn recipe_names(&self) -> Vec<String> {
        self.within(Namespace::Recipes).map(|recipe| recipe.name.to_owned()).collect()
    }
}
