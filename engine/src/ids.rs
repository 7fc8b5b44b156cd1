//! A type for each kind of id, so that one kind cannot pass for another.

/// A vector that only one kind of id can index.
pub(crate) use typed_index_collections::{TiSlice as IdSlice, TiVec as IdVec};

/// Any kind of id.
pub trait Id: Copy + From<usize> + Into<usize> {}

impl<I: Copy + From<usize> + Into<usize>> Id for I {}

/// Declares ids. Each counts up from `FIRST`, in the order in which its items were made.
macro_rules! ids {
    ($($(#[$doc:meta])* $visibility:vis $name:ident;)+) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        $visibility struct $name(u32);

        #[allow(dead_code, reason = "not every kind of id needs every conversion")]
        impl $name {
            pub const FIRST: Self = Self(0);

            pub const fn new(number: u32) -> Self {
                Self(number)
            }

            /// For hashes and for stored formats.
            pub const fn number(self) -> u32 {
                self.0
            }

            pub const fn index(self) -> usize {
                self.0 as usize
            }

            pub const fn next(self) -> Self {
                Self(self.0 + 1)
            }

            /// The ids in a range.
            pub fn each(
                range: std::ops::Range<Self>,
            ) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
                (range.start.0..range.end.0).map(Self)
            }
        }

        impl From<usize> for $name {
            #[inline]
            fn from(index: usize) -> Self {
                // The limits on text and memory keep every count far below 2³².
                Self(index as u32)
            }
        }

        impl From<$name> for usize {
            #[inline]
            fn from(id: $name) -> Self {
                id.index()
            }
        }
    )+};
}

pub(crate) use ids;
