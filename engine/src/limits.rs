//! How large a model may be. Each limit is far above real use, and keeps time, memory or stack bounded.

use crate::number::{NUMBER_SCALE, Number};

/// Bytes of text in all files together. The densest text takes about 130 times its size to check.
pub(crate) const TEXT_BYTES: usize = 4 << 20;
pub(crate) const NAME_BYTES: usize = 256;
pub(crate) const DIGITS_BEFORE_POINT: usize = 18;
pub(crate) const DIGITS_AFTER_POINT: usize = 15;
/// Every stage recurses on formulas and programs. The page's worker has the least stack, 8 MiB.
pub(crate) const NESTING: u32 = 200;
/// Atoms, operators and arguments that procs, defines and other shorthands may add to the text.
pub(crate) const EXPANSION: usize = 2_000_000;
pub(crate) const VARIABLES_IN_SCOPE: usize = 200;
/// With the limit on digits, this keeps every sum within `Number`.
pub(crate) const TERMS_IN_SUM: usize = 1000;
pub(crate) const RANGE: Number = 100_000;
pub(crate) const ALL_RANGES: Number = 1_000_000;
/// The N of `N of`.
pub(crate) const COPIES: u32 = 100_000;
/// A cost or a duration that is written as a numeral stays below this.
pub(crate) const COST: Number = 1_000_000_000_000 * NUMBER_SCALE;
pub(crate) const INITIAL_FACTS: usize = 1_000_000;
pub(crate) const INITIAL_ARGUMENTS: usize = 8_000_000;
pub(crate) const RESOURCES: usize = 4096;
/// `Resource` is one of them.
pub(crate) const SORTS: usize = 999;
/// Of errors, and of warnings, in one run.
pub(crate) const DIAGNOSTICS: usize = 100;
