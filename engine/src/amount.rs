//! Costs and numbers of steps: exact, and as the nearest floating-point number.
//!
//! In JSON an amount is a number with all its digits. Most readers would round one of more than 15
//! digits, so a text with the same digits stands beside it, and that is what is read back.

use crate::limits::DIGITS_AFTER_POINT;
use crate::number::NUMBER_SCALE;
use serde::ser::{Error as _, SerializeMap};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use serde_json::value::RawValue;
use std::fmt;
use std::ops::Add;

const SCALE: u128 = NUMBER_SCALE.unsigned_abs();

/// A cost or a number of steps, as the nearest `f64`. Each cost has an [`ExactAmount`] beside it.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd, Deserialize)]
pub struct Amount(pub f64);

impl Serialize for Amount {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let whole = self.0 as u64;
        if whole as f64 == self.0 {
            serializer.serialize_u64(whole)
        } else {
            serializer.serialize_f64(self.0)
        }
    }
}

impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// An amount as a decimal with all its digits, for adding, comparing and printing. Its JSON is a text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ExactAmount(u128);

impl ExactAmount {
    /// From a sum that is scaled by `NUMBER_SCALE`.
    pub(crate) fn scaled(sum: u128) -> Self {
        Self(sum)
    }

    pub(crate) fn as_scaled(self) -> u128 {
        self.0
    }

    /// Reads digits with at most one point. Places beyond those that a numeral can have are dropped.
    fn parse(text: &str) -> Option<Self> {
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let places = fraction.chars().chain(std::iter::repeat('0')).take(DIGITS_AFTER_POINT);
        let append =
            |sum: u128, digit: char| Some(sum.saturating_mul(10).saturating_add(digit.to_digit(10)?.into()));
        whole.chars().chain(places).try_fold(0, append).filter(|_| !whole.is_empty()).map(Self)
    }

    /// Whether it has more digits than every `f64` is sure to keep.
    pub fn is_long(self) -> bool {
        let mut digits = self.0;
        for _ in 0..DIGITS_AFTER_POINT {
            digits /= if digits.is_multiple_of(10) { 10 } else { 1 };
        }
        digits >= 10u128.pow(f64::DIGITS)
    }
}

impl From<ExactAmount> for Amount {
    fn from(exact: ExactAmount) -> Self {
        match exact.0 % SCALE {
            0 => Self((exact.0 / SCALE) as f64),
            // Dividing would round twice.
            _ => Self(exact.to_string().parse().unwrap_or(f64::MAX)),
        }
    }
}

impl Add for ExactAmount {
    type Output = Self;

    /// The sum, which stops growing at about 3 × 10²³.
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl fmt::Display for ExactAmount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = format!("{}.{:0DIGITS_AFTER_POINT$}", self.0 / SCALE, self.0 % SCALE);
        f.pad_integral(true, "", digits.trim_end_matches('0').trim_end_matches('.'))
    }
}

impl Serialize for ExactAmount {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for ExactAmount {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::parse(&String::deserialize(deserializer)?)
            .ok_or_else(|| de::Error::custom("an exact amount is digits, with at most one point"))
    }
}

/// An exact amount as a JSON number.
struct Number(ExactAmount);

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.is_long() {
            RawValue::from_string(self.0.to_string()).map_err(S::Error::custom)?.serialize(serializer)
        } else {
            Amount::from(self.0).serialize(serializer)
        }
    }
}

/// Writes amounts as the field `name`, and if one is long, all of them also as `exact_<name>`.
pub(crate) fn write_list<M: SerializeMap>(
    fields: &mut M,
    name: &str,
    amounts: &[ExactAmount],
) -> Result<(), M::Error> {
    fields.serialize_entry(name, &amounts.iter().copied().map(Number).collect::<Vec<_>>())?;
    if amounts.iter().any(|amount| amount.is_long()) {
        fields.serialize_entry(&format!("exact_{name}"), amounts)?;
    }
    Ok(())
}

/// What a report keeps beside an [`Amount`]: the exact amount, if the `f64` does not tell it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(transparent)]
pub(crate) struct Digits(Option<ExactAmount>);

impl Digits {
    pub fn of(exact: impl Into<Option<ExactAmount>>) -> Self {
        Self(exact.into().filter(|exact| exact.is_long()))
    }

    /// The exact value of the amount that these digits stand beside.
    pub fn exact(self, amount: Amount) -> ExactAmount {
        self.0.or_else(|| ExactAmount::parse(&amount.to_string())).unwrap_or_default()
    }

    /// Writes that amount as the field `name`, and a long one also as `exact_<name>`.
    pub fn write<M: SerializeMap>(
        self,
        fields: &mut M,
        name: &str,
        amount: impl Into<Option<Amount>>,
    ) -> Result<(), M::Error> {
        let amount = amount.into();
        let Some(exact) = amount.and(self.0) else { return fields.serialize_entry(name, &amount) };
        fields.serialize_entry(name, &RawValue::from_string(exact.to_string()).map_err(M::Error::custom)?)?;
        fields.serialize_entry(&format!("exact_{name}"), &exact)
    }
}
