//! The facts at one step, and where on the floor each belongs. The model says nothing about drawing,
//! so this goes by the sorts of each fluent's arguments.

use crate::state::playback::Shown;
use cellwright_engine::playground::{ArgumentKind, Frame, Outline};
use cellwright_engine::report::Call;
use std::collections::BTreeSet;

/// A fact, as its station shows it.
#[derive(Clone, Debug, PartialEq)]
pub struct Holding {
    pub resource: usize,
    pub label: String,
    pub kind: HoldingKind,
    pub fact: Call,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum HoldingKind {
    /// An object of an open sort.
    Part,
    /// A member of a closed sort.
    Item,
    /// Anything else about the resource.
    Condition,
}

#[derive(Clone, Default, PartialEq)]
pub struct Scene {
    pub facility_facts: Vec<Call>,
    pub recipe_facts: Vec<Call>,
    pub holdings: Vec<Holding>,
    /// The facility's facts that belong to no one station.
    pub elsewhere: Vec<Call>,
}

impl Scene {
    pub fn at(shown: &Shown, step: usize) -> Self {
        let frames = shown.frames_to(step);
        let facility_facts = replay(frames, |frame| (&frame.added, &frame.removed));
        let recipe_facts = replay(frames, |frame| (&frame.recipe_added, &frame.recipe_removed));
        let (holdings, elsewhere) = sort_out(&shown.answer.outline, &facility_facts);
        Self { facility_facts, recipe_facts, holdings, elsewhere }
    }
}

fn replay(frames: &[Frame], changes: fn(&Frame) -> (&Vec<Call>, &Vec<Call>)) -> Vec<Call> {
    let mut facts = BTreeSet::new();
    for (added, removed) in frames.iter().map(changes) {
        for fact in removed {
            facts.remove(fact);
        }
        facts.extend(added);
    }
    facts.into_iter().cloned().collect()
}

fn only(kinds: &[ArgumentKind], wanted: ArgumentKind) -> Option<usize> {
    let first = kinds.iter().position(|kind| *kind == wanted)?;
    (!kinds[first + 1..].contains(&wanted)).then_some(first)
}

fn sort_out(outline: &Outline, facts: &[Call]) -> (Vec<Holding>, Vec<Call>) {
    let ties_part = |kinds: &[ArgumentKind]| {
        only(kinds, ArgumentKind::Resource).is_some() && kinds.contains(&ArgumentKind::Open)
    };
    // Of the fluents that tie a part to a resource, the plainest say where it is. The others, such as
    // who drilled which hole, stay true after it has left.
    let plainest =
        outline.fluents.iter().filter(|(_, kinds)| ties_part(kinds)).map(|(_, kinds)| kinds.len()).min();

    let holding = |fact: &Call| {
        let (_, kinds) = outline.fluents.iter().find(|(name, _)| *name == fact.name)?;
        let at = only(kinds, ArgumentKind::Resource)?;
        let resource = outline.resources.iter().position(|name| Some(name) == fact.args.get(at))?;
        let argument = |kind| fact.args.get(kinds.iter().position(|own| *own == kind)?).cloned();
        let (kind, label) = if let Some(part) = argument(ArgumentKind::Open) {
            (Some(kinds.len()) == plainest).then_some((HoldingKind::Part, part))?
        } else if let (Some(item), 2) = (argument(ArgumentKind::Closed), kinds.len()) {
            (HoldingKind::Item, item)
        } else {
            let others = fact.args.iter().enumerate().filter(|(index, _)| *index != at);
            (HoldingKind::Condition, Call::new(&fact.name, others.map(|(_, other)| other)).to_string())
        };
        Some(Holding { resource, label, kind, fact: fact.clone() })
    };
    let (mut holdings, mut elsewhere) = (Vec::new(), Vec::new());
    for fact in facts {
        match holding(fact) {
            Some(holding) => holdings.push(holding),
            None => elsewhere.push(fact.clone()),
        }
    }
    (holdings, elsewhere)
}

#[cfg(test)]
mod tests {
    use super::*;
    use ArgumentKind::{Closed, Number, Open, Resource};

    #[test]
    fn each_fact_goes_where_its_arguments_say() {
        let fluents = [
            ("on", vec![Resource, Open]),
            ("fitted", vec![Closed, Resource]),
            ("heat", vec![Resource, Number]),
            ("cut_by", vec![Open, Number, Resource]),
            ("linked", vec![Resource, Resource]),
        ];
        let outline = Outline {
            resources: vec!["saw".into(), "oven".into()],
            fluents: fluents.map(|(name, kinds)| (name.into(), kinds)).into(),
            ..Outline::default()
        };
        let facts = [
            Call::new("on", ["oven", "plank"]),
            Call::new("fitted", ["blade", "saw"]),
            Call::new("heat", ["oven", "200"]),
            Call::new("cut_by", ["plank", "3", "saw"]),
            Call::new("linked", ["saw", "oven"]),
        ];
        let (holdings, elsewhere) = sort_out(&outline, &facts);
        let placed: Vec<_> =
            holdings.iter().map(|held| (held.resource, held.label.as_str(), held.kind)).collect();
        assert_eq!(
            placed,
            [
                (1, "plank", HoldingKind::Part),
                (0, "blade", HoldingKind::Item),
                (1, "heat(200)", HoldingKind::Condition)
            ]
        );
        assert_eq!(elsewhere, facts[3..]);
    }
}
