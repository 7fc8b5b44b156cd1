//! Exact decimal numbers.

/// A numeral times `NUMBER_SCALE`, so that sums are exact.
pub type Number = i128;
/// Numerals have at most 18 digits before the point and 15 after it.
pub const NUMBER_SCALE: Number = 1_000_000_000_000_000;
