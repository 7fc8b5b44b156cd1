//! What can stand as an argument.

use crate::model::ir::{ConstId, SortId, VarId};
use smallvec::SmallVec;

const OBJECT: u32 = 1 << 30;
const VARIABLE: u32 = 2 << 30;
const INDEX_BITS: u32 = 20;

/// A constant, an unnamed object, a variable or the wildcard. Joins compare values all the time, so
/// the four cases are packed into one word, with the case in its top two bits. They sort in that order,
/// and unnamed objects by sort, then by index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Value(u32);

pub type Args = SmallVec<[Value; 6]>;

impl Value {
    /// The language's `_`: anything fits it. A variable stands for it until it is bound.
    pub const WILDCARD: Self = Self(!0);
    /// One more than the largest index of an unnamed object.
    pub const INDICES: u32 = 1 << INDEX_BITS;

    pub fn constant(id: ConstId) -> Self {
        Self(id.number())
    }

    pub fn object(sort: SortId, index: u32) -> Self {
        Self(OBJECT | sort.number() << INDEX_BITS | index)
    }

    pub fn variable(id: VarId) -> Self {
        Self(VARIABLE | id.number())
    }

    /// The predicate or operator at the head of a stored atom.
    pub(super) fn head(index: usize) -> Self {
        Self::constant(index.into())
    }

    /// For hashes.
    pub fn bits(self) -> u32 {
        self.0
    }

    pub fn as_constant(self) -> Option<ConstId> {
        self.is_constant().then_some(ConstId::new(self.0))
    }

    pub fn is_constant(self) -> bool {
        self.0 < OBJECT
    }

    pub fn is_object(self) -> bool {
        self.0 >> 30 == 1
    }

    pub fn as_variable(self) -> Option<VarId> {
        (self.0 >> 30 == 2).then_some(VarId::new(self.0 & !VARIABLE))
    }

    /// Of an unnamed object.
    pub fn sort(self) -> SortId {
        SortId::new((self.0 & !OBJECT) >> INDEX_BITS)
    }

    /// Of an unnamed object.
    pub fn index(self) -> u32 {
        self.0 & (Self::INDICES - 1)
    }

    /// The first object of a sort that is not taken.
    pub fn fresh(sort: SortId, taken: impl Fn(Self) -> bool) -> Self {
        let mut object = Self::object(sort, 0);
        while taken(object) {
            object.0 += 1;
        }
        object
    }
}

/// Pairs of an old and a new value, sorted by the old. Other values stay as they are.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Renaming(SmallVec<[(Value, Value); 4]>);

impl Renaming {
    pub fn get(&self, old: Value) -> Option<Value> {
        self.0.binary_search_by_key(&old, |pair| pair.0).ok().map(|at| self.0[at].1)
    }

    pub fn apply(&self, old: Value) -> Value {
        if old.is_constant() { old } else { self.get(old).unwrap_or(old) }
    }

    pub fn insert(&mut self, old: Value, new: Value) {
        match self.0.binary_search_by_key(&old, |pair| pair.0) {
            Ok(at) => self.0[at].1 = new,
            Err(at) => self.0.insert(at, (old, new)),
        }
    }

    pub fn pairs(&self) -> &[(Value, Value)] {
        &self.0
    }

    pub fn is_identity(&self) -> bool {
        self.0.iter().all(|(old, new)| old == new)
    }

    pub fn reaches(&self, new: Value) -> bool {
        self.0.iter().any(|pair| pair.1 == new)
    }

    /// Gives each object that has no new name yet the first that is free.
    #[cfg(feature = "playground")]
    pub fn extend_over(&mut self, objects: impl Iterator<Item = Value>) {
        for object in objects {
            if self.get(object).is_none() {
                self.insert(object, Value::fresh(object.sort(), |name| self.reaches(name)));
            }
        }
    }

    pub fn inverse(&self) -> Self {
        self.0.iter().map(|&(old, new)| (new, old)).collect()
    }
}

impl FromIterator<(Value, Value)> for Renaming {
    fn from_iter<I: IntoIterator<Item = (Value, Value)>>(pairs: I) -> Self {
        let mut pairs: SmallVec<_> = pairs.into_iter().collect();
        pairs.sort_unstable();
        Self(pairs)
    }
}

/// Whether values are those of a pattern, in which a wildcard fits anything.
pub fn fits(pattern: &[Value], values: &[Value]) -> bool {
    pattern.iter().zip(values).all(|(&own, &value)| own == Value::WILDCARD || own == value)
}
