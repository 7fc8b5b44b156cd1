//! Following the engine's moves, which come as text, in the naive semantics.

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
        let mut after = IndexSet::new();
        for here in &self.0 {
            for Move { step, to, .. } in here.moves(rules)? {
                let taggings = match (step, calls) {
                    (None, None) => vec![here.tags.clone()],
                    (Some(step), Some(calls)) => taggings(rules.model, &step, calls, &here.tags),
                    _ => Vec::new(),
                };
                after.extend(taggings.into_iter().map(|tags| Tagged { state: to.clone(), tags }));
            }
        }
        ensure!(!after.is_empty(), "{} is not legal", calls.map_or("the hand-back".into(), show));
        Ok(Self(after))
    }

    /// After the steps of a turn, whose cost must be right.
    pub fn then_steps(&self, rules: &Rules, turn: &Turn) -> Result<Self> {
        let mut trail = self.clone();
        let mut cost = 0;
        for step in &turn.steps {
            trail = trail.then(rules, Some(step))?;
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
        show(&turn.tasks),
        turn.steps.iter().map(|step| show(step)).collect::<Vec<_>>().join("; ")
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

/// Every way to tag more objects so that the step reads as the calls.
pub fn taggings(model: &Model, step: &[Ground], calls: &[Call], tags: &Tags) -> Vec<Tags> {
    if step.len() != calls.len() {
        return Vec::new();
    }
    let Some((call, other_calls)) = calls.split_first() else { return vec![tags.clone()] };
    let mut all = Vec::new();
    for (index, member) in step.iter().enumerate() {
        if let Some(tags) = tagging(model, member, call, tags) {
            all.extend(taggings(model, &[&step[..index], &step[index + 1..]].concat(), other_calls, &tags));
        }
    }
    all
}

fn tagging(model: &Model, member: &Ground, call: &Call, tags: &Tags) -> Option<Tags> {
    if model.symbols[member.symbol].name != call.name || member.args.len() != call.args.len() {
        return None;
    }
    let mut tags = tags.clone();
    for (&value, text) in member.args.iter().zip(&call.args) {
        let fits = match (value, model.constant(text)) {
            (Value::Unnamed(object), None) if tags.values().any(|tag| tag == text) => {
                tags.get(&object) == Some(text)
            }
            (Value::Unnamed(object), None) => tags.insert(object, text.clone()).is_none(),
            (_, constant) => constant == Some(value),
        };
        if !fits {
            return None;
        }
    }
    Some(tags)
}
