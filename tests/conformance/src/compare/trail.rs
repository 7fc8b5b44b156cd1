//! Following the engine's moves, which come as text, in the naive semantics.

use super::told::Told;
use super::{same, thousandths};
use crate::naive::ast::{Ground, Kind, Model, Object, Objects, Value};
use crate::naive::{Move, Rules, State};
use anyhow::{Context, Result, ensure};
use cellwright_engine::report::{Call, Turn};
use indexmap::IndexSet;
use std::collections::BTreeMap;

pub type Tags = BTreeMap<Object, String>;

/// A naive state, with the engine's name for each object that a move has shown.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Tagged {
    pub state: State,
    pub tags: Tags,
}

impl Tagged {
    pub fn moves(&self, rules: &Rules) -> Result<Vec<Move>> {
        Ok(rules.moves(&self.state, &self.tags.keys().copied().collect::<Objects>())?)
    }
}

/// Every state that the moves so far can have led to. Their text hides which branch a program took and
/// what it picked for later.
#[derive(Clone)]
pub struct Trail(pub IndexSet<Tagged>);

impl Trail {
    pub fn start(rules: &Rules) -> Self {
        Self([Tagged { state: rules.first_state(), tags: Tags::new() }].into())
    }

    /// After these tasks or actions, or after a hand-back.
    pub fn then(&self, rules: &Rules, calls: Option<&[Call]>) -> Result<Self> {
        self.then_as_told(rules, &Told { calls, ..Told::default() })
    }

    pub fn then_as_told(&self, rules: &Rules, told: &Told) -> Result<Self> {
        let mut after = IndexSet::new();
        for here in &self.0 {
            for next in here.moves(rules)? {
                let tagged =
                    |(result, tags): (usize, _)| Tagged { state: next.results[result].to.clone(), tags };
                after.extend(told.readings(rules.model, &next, &here.tags).into_iter().map(tagged));
            }
        }
        ensure!(!after.is_empty(), "{told} is not legal");
        Ok(Self(after))
    }

    /// After the steps of a turn, whose cost must be right. `is_cut` says that it is not handed back.
    pub fn then_steps(&self, rules: &Rules, turn: &Turn, is_cut: bool) -> Result<Self> {
        let mut trail = self.clone();
        let mut cost = 0;
        for (index, step) in turn.steps.iter().enumerate() {
            let is_last = is_cut && index + 1 == turn.steps.len();
            trail = trail.then_as_told(rules, &Told { is_last, ..Told::step(turn, index) })?;
            cost += rules.cost(&step.iter().map(|it| as_priced(rules.model, it)).collect::<Result<_>>()?);
        }
        same("the cost of a turn", thousandths(turn.cost), cost)?;
        let shape = turn.resources.iter().map(Vec::len).eq(turn.steps.iter().map(Vec::len));
        ensure!(shape, "some action has no resource");
        Ok(trail)
    }

    /// Forgets the tags of dead objects, unless `keep` them.
    pub fn forgetting(self, keep: impl Fn(&str) -> bool) -> Self {
        let forget = |Tagged { state, mut tags }: Tagged| {
            let live = state.live();
            tags.retain(|object, tag| live.contains(object) || keep(tag));
            Tagged { state, tags }
        };
        Self(self.0.into_iter().map(forget).collect())
    }
}

/// An action with some object for each unnamed one, since no cost can tell them apart.
fn as_priced(model: &Model, action: &Call) -> Result<Ground> {
    let symbol = model.symbol(&action.name, &[Kind::Action]).context("no such action")?;
    let value = |(text, &sort): (&String, _)| {
        model.constant(text).unwrap_or(Value::Unnamed(Object { sort, number: 0 }))
    };
    Ok(Ground { symbol, args: action.args.iter().zip(&model.symbols[symbol].sorts).map(value).collect() })
}

pub fn show(calls: &[Call]) -> String {
    format!("{{{}}}", calls.iter().map(Call::to_string).collect::<Vec<_>>().join(", "))
}

pub fn show_turn(turn: &Turn) -> String {
    format!(
        "{}: {}",
        Told::request(turn),
        (0..turn.steps.len()).map(|index| Told::step(turn, index).to_string()).collect::<Vec<_>>().join("; ")
    )
}

/// Calls in order, with their unnamed objects blanked, which is the same under every renaming.
pub fn shape(model: &Model, calls: &[Call]) -> Vec<Call> {
    let blanked = |text: &String| model.constant(text).map_or("_".into(), |value| model.show(value));
    let mut calls: Vec<_> =
        calls.iter().map(|call| Call::new(&call.name, call.args.iter().map(blanked))).collect();
    calls.sort();
    calls
}

pub fn naive_shape<'a>(model: &Model, grounds: impl IntoIterator<Item = &'a Ground>) -> Vec<Call> {
    let call = |it: &Ground| {
        Call::new(&model.symbols[it.symbol].name, it.args.iter().map(|&value| model.show(value)))
    };
    shape(model, &grounds.into_iter().map(call).collect::<Vec<_>>())
}

/// A fact, an action, a task or an event as a plant would name it, with a tag for each object that has none yet.
pub fn tagged_call(model: &Model, ground: &Ground, tags: &mut Tags) -> Call {
    let args = ground.args.iter().map(|&value| match value {
        Value::Unnamed(object) => {
            tags.entry(object).or_insert_with(|| format!("rfid:{}-{}", object.sort, object.number)).clone()
        }
        constant => model.show(constant),
    });
    Call::new(&model.symbols[ground.symbol].name, args)
}
