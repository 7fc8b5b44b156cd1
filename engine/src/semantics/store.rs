//! Gives each distinct fact, set or program one small id, so that states compare as a few words.

use super::Value;
use crate::meter::Meter;
use elsa::FrozenVec;
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::cell::RefCell;
use std::hash::{BuildHasher, Hash};

/// Ids are handed out in the order of first use, so they do not depend on hashes.
pub type Id = u32;
pub type FactId = Id;
/// A ground action or task.
pub type CallId = Id;
/// A set of calls.
pub type StepId = Id;

/// Finds ids by their items, which are kept elsewhere. It keeps their hashes, so growing reads no item.
#[derive(Clone, Default)]
pub struct Index(HashTable<(u32, Id)>);

impl Index {
    #[inline]
    pub fn hash(item: impl Hash) -> u32 {
        FxBuildHasher.hash_one(item) as u32
    }

    #[inline]
    fn widen(hash: u32) -> u64 {
        u64::from(hash) << 32 | u64::from(hash)
    }

    #[inline]
    pub fn find(&self, hash: u32, is_item: impl Fn(Id) -> bool) -> Option<Id> {
        self.0.find(Self::widen(hash), |&(other, id)| other == hash && is_item(id)).map(|entry| entry.1)
    }

    /// The item must not be there yet.
    pub fn insert(&mut self, hash: u32, id: Id) {
        self.0.insert_unique(Self::widen(hash), (hash, id), |&(hash, _)| Self::widen(hash));
    }
}

/// Slices by id. The empty slice is 0.
pub struct Interner<T> {
    items: FrozenVec<Box<[T]>>,
    index: RefCell<Index>,
}

impl<T: Copy + Eq + Hash> Default for Interner<T> {
    fn default() -> Self {
        let interner = Self { items: FrozenVec::new(), index: RefCell::default() };
        interner.intern(&[], &Meter::default());
        interner
    }
}

impl<T: Copy + Eq + Hash> Interner<T> {
    pub fn intern(&self, item: &[T], meter: &Meter) -> Id {
        let hash = Index::hash(item);
        let mut index = self.index.borrow_mut();
        if let Some(id) = index.find(hash, |id| self.get(id) == item) {
            return id;
        }
        let id = self.items.len() as Id;
        self.items.push(item.into());
        index.insert(hash, id);
        meter.allocate(size_of_val(item) + 64);
        id
    }

    #[inline]
    pub fn get(&self, id: Id) -> &[T] {
        &self.items[id as usize]
    }
}

/// A value for each id, computed when it is first asked for.
pub struct Memo<T>(RefCell<Vec<Option<T>>>);

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<T: Clone> Memo<T> {
    #[inline]
    pub fn get(&self, id: Id) -> Option<T> {
        self.0.borrow().get(id as usize).cloned().flatten()
    }

    pub fn set(&self, id: Id, value: T) {
        let mut values = self.0.borrow_mut();
        if values.len() <= id as usize {
            values.resize(id as usize + 1, None);
        }
        values[id as usize] = Some(value);
    }

    #[inline]
    pub fn get_or(&self, id: Id, compute: impl FnOnce() -> T) -> T {
        self.get(id).unwrap_or_else(|| {
            let value = compute();
            self.set(id, value.clone());
            value
        })
    }
}

#[derive(Default)]
pub struct Store {
    /// The predicate, then the arguments.
    pub facts: Interner<Value>,
    /// The operator, then the arguments.
    pub calls: Interner<Value>,
    /// Sorted by content, so that a predicate's facts with given first arguments lie together.
    pub fact_sets: Interner<FactId>,
    /// Sorted by id.
    pub steps: Interner<CallId>,
    pub terms: Interner<Value>,
    /// A remaining program for each resource.
    pub teams: Interner<Id>,
    /// Sorted sets of unnamed objects and variables.
    pub object_sets: Interner<Value>,
    /// Sorted sets of operators.
    pub op_sets: Interner<Id>,
    pub renamings: Interner<(Value, Value)>,
}
