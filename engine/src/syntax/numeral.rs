//! Numerals as exact fixed-point numbers.

use crate::limits::{DIGITS_AFTER_POINT, DIGITS_BEFORE_POINT};
use crate::number::{NUMBER_SCALE, Number};

/// The value of digits with at most one point among them, or `None` if there are too many that count.
pub(crate) fn value(text: &str) -> Option<Number> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
    if whole.len() > DIGITS_BEFORE_POINT || fraction.len() > DIGITS_AFTER_POINT {
        return None;
    }
    let padding = std::iter::repeat_n(b'0', DIGITS_AFTER_POINT - fraction.len());
    let digits = whole.bytes().chain(fraction.bytes()).chain(padding);
    Some(digits.fold(0, |value, digit| value * 10 + Number::from(digit - b'0')))
}

/// The plainest spelling: `0.3`, `18`, `-5`.
pub(crate) fn spell(value: Number) -> String {
    let sign = if value < 0 { "-" } else { "" };
    let (whole, fraction) = (value.abs() / NUMBER_SCALE, value.abs() % NUMBER_SCALE);
    if fraction == 0 {
        return format!("{sign}{whole}");
    }
    format!("{sign}{whole}.{fraction:0DIGITS_AFTER_POINT$}").trim_end_matches('0').to_owned()
}
