//! What a coarser game forgets of the facility's facts.

use super::{Args, FactId, Value, World};
use crate::ids::IdVec;
use crate::model::ir::PredId;

/// The default forgets nothing.
#[derive(Clone, Default)]
pub struct Projection {
    /// By predicate: for one that is forgotten, wholly or in part, what is known of its facts.
    pub forgotten: IdVec<PredId, Option<Bound>>,
}

/// Each fact of a fluent that can ever be true has, in these columns, one of `rows` or of `kept`.
#[derive(Clone)]
pub struct Bound {
    pub columns: Vec<usize>,
    /// Those of the facts that are forgotten.
    pub rows: Vec<Args>,
    /// Those of the facts that states still hold. Sorted.
    pub kept: Vec<Args>,
}

impl Bound {
    pub fn row(&self, args: &[Value]) -> Args {
        self.columns.iter().map(|&column| args[column]).collect()
    }
}

impl Projection {
    pub fn bound(&self, predicate: PredId) -> Option<&Bound> {
        self.forgotten.get(predicate)?.as_ref()
    }

    pub fn is_exact(&self) -> bool {
        self.forgotten.is_empty()
    }

    pub fn keeps(&self, world: &World, fact: FactId) -> bool {
        let (predicate, args) = world.fact_parts(fact);
        self.bound(predicate).is_none_or(|bound| bound.kept.binary_search(&bound.row(args)).is_ok())
    }

    pub(super) fn keeps_some_of(&self, predicate: PredId) -> bool {
        self.bound(predicate).is_none_or(|bound| !bound.kept.is_empty())
    }
}
