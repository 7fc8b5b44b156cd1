//! Hash-consing: each distinct fact, set or program gets one small id, so that states compare as a few
//! words. Ids are handed out in the order of first use, so they do not depend on hashes.

use super::remainder::Remainders;
use super::{Args, RemainderId, Value};
use crate::ids::{Id, ids};
use crate::meter::Meter;
use crate::model::ir::{OpId, PredId};
use elsa::FrozenVec;
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::cell::RefCell;
use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;

ids! {
    pub FactId;
    /// A task or an action with its arguments.
    pub CallId;
    /// A set of calls.
    pub StepId;
    pub FactSetId;
    /// A set of unnamed objects and variables.
    pub ObjectSetId;
    pub OpSetId;
    pub RenamingId;
    /// What remains of the facility program: a remainder for each resource.
    pub FacilityId;
}

/// An interner's first item is the empty one.
macro_rules! with_empty {
    ($($name:ident),+) => {$(
        #[allow(dead_code, reason = "not every kind of set is tested for emptiness")]
        impl $name {
            pub const EMPTY: Self = Self::FIRST;

            pub fn is_empty(self) -> bool {
                self == Self::EMPTY
            }
        }
    )+};
}

with_empty!(StepId, FactSetId, ObjectSetId, OpSetId, RenamingId);

/// What an interned item takes beside its content.
pub(super) const BYTES_PER_ITEM: usize = 64;

/// Finds ids by their items, which are kept elsewhere. It keeps their hashes, so growing reads no item.
#[derive(Clone)]
pub struct Index<I>(HashTable<(u32, I)>);

impl<I> Default for Index<I> {
    fn default() -> Self {
        Self(HashTable::new())
    }
}

impl<I: Copy> Index<I> {
    #[inline]
    pub fn hash(item: impl Hash) -> u32 {
        FxBuildHasher.hash_one(item) as u32
    }

    #[inline]
    fn widen(hash: u32) -> u64 {
        u64::from(hash) << 32 | u64::from(hash)
    }

    #[inline]
    pub fn find(&self, hash: u32, is_item: impl Fn(I) -> bool) -> Option<I> {
        self.0.find(Self::widen(hash), |&(other, id)| other == hash && is_item(id)).map(|entry| entry.1)
    }

    /// The item must not be there yet.
    pub fn insert(&mut self, hash: u32, id: I) {
        self.0.insert_unique(Self::widen(hash), (hash, id), |&(hash, _)| Self::widen(hash));
    }
}

/// Slices by id.
pub struct Interner<I, T> {
    items: FrozenVec<Box<[T]>>,
    index: RefCell<Index<I>>,
}

impl<I: Id, T: Copy + Eq + Hash> Default for Interner<I, T> {
    fn default() -> Self {
        let interner = Self { items: FrozenVec::new(), index: RefCell::default() };
        interner.intern(&[], &Meter::default());
        interner
    }
}

impl<I: Id, T: Copy + Eq + Hash> Interner<I, T> {
    pub fn intern(&self, item: &[T], meter: &Meter) -> I {
        let hash = Index::<I>::hash(item);
        let mut index = self.index.borrow_mut();
        if let Some(id) = index.find(hash, |id| self.get(id) == item) {
            return id;
        }
        let id = self.items.len().into();
        self.items.push(item.into());
        index.insert(hash, id);
        meter.allocate(size_of_val(item) + BYTES_PER_ITEM);
        id
    }

    #[inline]
    pub fn get(&self, id: I) -> &[T] {
        &self.items[id.into()]
    }
}

/// Facts or calls. Each is stored as one slice, its key: the head and then the arguments. So one
/// comparison of keys orders atoms by content.
pub struct Atoms<I, H>(Interner<I, Value>, PhantomData<H>);

impl<I: Id, H> Default for Atoms<I, H> {
    fn default() -> Self {
        Self(Interner::default(), PhantomData)
    }
}

/// The key of an atom, or with only its first arguments, the start of it.
#[inline]
pub(super) fn key(head: impl Id, args: impl Iterator<Item = Value>) -> Args {
    std::iter::once(Value::head(head.into())).chain(args).collect()
}

impl<I: Id, H: Id> Atoms<I, H> {
    pub fn intern(&self, head: H, args: impl Iterator<Item = Value>, meter: &Meter) -> I {
        self.0.intern(&key(head, args), meter)
    }

    #[inline]
    pub fn key(&self, id: I) -> &[Value] {
        self.0.get(id)
    }

    #[inline]
    pub fn parts(&self, id: I) -> (H, &[Value]) {
        let key = self.key(id);
        (H::from(key[0].bits() as usize), &key[1..])
    }
}

/// A value for each id, computed when it is first asked for.
pub struct Memo<I, T>(RefCell<Vec<Option<T>>>, PhantomData<I>);

impl<I, T> Default for Memo<I, T> {
    fn default() -> Self {
        Self(RefCell::default(), PhantomData)
    }
}

impl<I: Id, T: Clone> Memo<I, T> {
    #[inline]
    pub fn get(&self, id: I) -> Option<T> {
        self.0.borrow().get(id.into()).cloned().flatten()
    }

    pub fn set(&self, id: I, value: T) {
        let mut values = self.0.borrow_mut();
        if values.len() <= id.into() {
            values.resize(id.into() + 1, None);
        }
        values[id.into()] = Some(value);
    }

    #[inline]
    pub fn get_or(&self, id: I, compute: impl FnOnce() -> T) -> T {
        self.get(id).unwrap_or_else(|| {
            let value = compute();
            self.set(id, value.clone());
            value
        })
    }
}

#[derive(Default)]
pub struct Store {
    pub facts: Atoms<FactId, PredId>,
    pub calls: Atoms<CallId, OpId>,
    /// Sorted by content, so that a predicate's facts with given first arguments lie together.
    pub fact_sets: Interner<FactSetId, FactId>,
    /// Sorted by id, as are the two kinds of set below.
    pub steps: Interner<StepId, CallId>,
    pub object_sets: Interner<ObjectSetId, Value>,
    pub op_sets: Interner<OpSetId, OpId>,
    pub remainders: Remainders,
    pub facilities: Interner<FacilityId, RemainderId>,
    pub renamings: Interner<RenamingId, (Value, Value)>,
}
