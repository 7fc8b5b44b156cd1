//! A move as the engine tells it, and the naive moves that it can mean.

use super::trail::{Tags, show};
use crate::naive::ast::{Ground, Model, Value};
use crate::naive::{Move, Turnout};
use cellwright_engine::report::{Call, Turn};
use std::fmt;

#[derive(Default)]
pub struct Told<'a> {
    /// `None` for a hand-back.
    pub calls: Option<&'a [Call]>,
    /// For each action, the name of its outcome or fault. It may be empty if none has one.
    pub outcomes: &'a [Option<String>],
    /// Those that follow it.
    pub events: Vec<Call>,
    /// Whether the play ends here, perhaps before the plant has had its say.
    pub is_last: bool,
}

fn events_after(turn: &Turn, steps: usize) -> Vec<Call> {
    let events = turn.happened.iter().flat_map(|it| &it.events);
    events.filter(|it| it.after == steps).map(|it| it.event.clone()).collect()
}

impl<'a> Told<'a> {
    pub fn request(turn: &'a Turn) -> Self {
        Self { calls: Some(&turn.tasks), outcomes: &[], events: events_after(turn, 0), is_last: false }
    }

    pub fn step(turn: &'a Turn, index: usize) -> Self {
        let outcomes = turn.happened.as_ref().and_then(|it| it.outcomes.get(index)).map_or(&[][..], |it| it);
        Self {
            calls: Some(&turn.steps[index]),
            outcomes,
            events: events_after(turn, index + 1),
            is_last: false,
        }
    }

    /// The index of each result of the move that reads so, with the tags that make it do that.
    pub fn readings(&self, model: &Model, next: &Move, tags: &Tags) -> Vec<(usize, Tags)> {
        let on_calls = match (&next.step, self.calls) {
            (None, None) => vec![tags.clone()],
            (Some(step), Some(calls)) => taggings(model, step, calls, tags),
            _ => Vec::new(),
        };
        let mut all = Vec::new();
        for tags in on_calls {
            for (index, result) in next.results.iter().enumerate() {
                let outcomes = outcomes(model, next, result, self.calls.unwrap_or_default(), &tags);
                let is_as_told =
                    |(index, own): (usize, &Option<String>)| own == self.outcomes.get(index).unwrap_or(&None);
                let is_untold = self.is_last && self.outcomes.iter().all(Option::is_none);
                if (is_untold || outcomes.iter().enumerate().all(is_as_told))
                    && result.events.len() == self.events.len()
                {
                    let mut events = result.events.iter().zip(&self.events);
                    let tags = events
                        .try_fold(tags.clone(), |tags, (event, call)| tagging(model, event, call, &tags));
                    all.extend(tags.map(|tags| (index, tags)));
                }
            }
        }
        all
    }
}

/// The name of each call's outcome or fault. Under these tags, the move's step reads as the calls.
pub fn outcomes(
    model: &Model,
    next: &Move,
    result: &Turnout,
    calls: &[Call],
    tags: &Tags,
) -> Vec<Option<String>> {
    let name = |call: &Call| {
        let mut members = next.step.iter().flatten().zip(&result.variants);
        let (member, variant) = members.find(|(member, _)| tagging(model, member, call, tags).is_some())?;
        Some(model.symbols[member.symbol].variants[(*variant)?].name.clone())
    };
    calls.iter().map(name).collect()
}

impl fmt::Display for Told<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.calls.map_or("the hand-back".into(), show))?;
        self.outcomes.iter().flatten().try_for_each(|outcome| write!(f, " [{outcome}]"))?;
        self.events.iter().try_for_each(|event| write!(f, " [{event}]"))
    }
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
