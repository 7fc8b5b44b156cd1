//! Facts on objects that come and go.
//!
//! A quantifier speaks of infinitely many objects. Those that are not *known*, by being in the state or the move,
//! are all alike, and a fact on a *stranger* stands for that fact on each of them. An object that is *gone* is one
//! of these, but will never be known again.

use crate::naive::ast::{Ground, Object, Objects, Value};
use crate::naive::steps::with_strangers_in_order;
use crate::naive::theory::{FIRST_STRANGER, is_stranger};

const FIRST_GONE: u32 = FIRST_STRANGER / 2;
/// From here on are the objects that a `pick` takes only to pass its tests.
pub const FIRST_PASSING: u32 = FIRST_STRANGER / 4;

fn renamed(fact: &Ground, number: impl Fn(Object, u32) -> u32) -> Ground {
    let rename = |&value: &Value| match value {
        Value::Unnamed(object) => {
            let first_place = fact.args.iter().take_while(|&&earlier| earlier != value).count() as u32;
            Value::Unnamed(Object { number: number(object, first_place), ..object })
        }
        _ => value,
    };
    Ground { symbol: fact.symbol, args: fact.args.iter().map(rename).collect() }
}

/// The facts that one stands for once these objects are known too, itself among them.
pub fn with_newcomers<'a>(fact: &Ground, newcomers: impl IntoIterator<Item = &'a Object>) -> Vec<Ground> {
    let mut all = vec![fact.clone()];
    for new in newcomers {
        for fact in all.clone() {
            for &value in fact.args.iter().filter(|&&value| is_stranger(value)) {
                if let Value::Unnamed(stranger) = value
                    && stranger.sort == new.sort
                {
                    let named = renamed(&fact, |it, _| if it == stranger { new.number } else { it.number });
                    all.push(with_strangers_in_order(&named));
                }
            }
        }
    }
    all
}

/// The fact when all known objects but these are gone.
pub fn with_only(fact: &Ground, staying: &Objects) -> Ground {
    renamed(fact, |object, place| {
        if staying.contains(&object) || object.number >= FIRST_STRANGER {
            object.number
        } else {
            FIRST_GONE + place
        }
    })
}

/// The fact as a quantifier speaks of it.
pub fn as_on_strangers(fact: &Ground) -> Ground {
    renamed(
        fact,
        |object, place| if object.number >= FIRST_GONE { FIRST_STRANGER + place } else { object.number },
    )
}
