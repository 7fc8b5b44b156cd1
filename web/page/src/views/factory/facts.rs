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
    /// An object of an open sort, or of a closed one where no open sort is tied to stations.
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

/// For each fluent, which argument is its station and how it shows there, if it has one.
fn roles(outline: &Outline) -> Vec<Option<(usize, HoldingKind)>> {
    let signatures = || outline.fluents.iter().map(|(_, kinds)| kinds.as_slice());
    let is_open = |kinds: &[ArgumentKind]| kinds.contains(&ArgumentKind::Open);
    // Of the fluents that tie a part to a resource, the plainest say where it is. The others, such as
    // who drilled which hole, stay true after it has left.
    let ties = signatures().filter(|kinds| only(kinds, ArgumentKind::Resource).is_some() && is_open(kinds));
    let plainest = ties.map(<[_]>::len).min();
    let role = |kinds: &[ArgumentKind]| {
        let is_pair = kinds.len() == 2 && kinds.contains(&ArgumentKind::Closed);
        let kind = match plainest {
            _ if is_open(kinds) => (Some(kinds.len()) == plainest).then_some(HoldingKind::Part)?,
            None if is_pair => HoldingKind::Part,
            Some(_) if is_pair => HoldingKind::Item,
            _ => HoldingKind::Condition,
        };
        Some((only(kinds, ArgumentKind::Resource)?, kind))
    };
    signatures().map(role).collect()
}

/// Whether any fact of this model can belong to no station.
pub fn has_elsewhere(outline: &Outline) -> bool {
    roles(outline).contains(&None)
}

fn sort_out(outline: &Outline, facts: &[Call]) -> (Vec<Holding>, Vec<Call>) {
    let roles = roles(outline);
    let holding = |fact: &Call| {
        let fluent = outline.fluents.iter().position(|(name, _)| *name == fact.name)?;
        let (at, kind) = roles[fluent]?;
        let resource = outline.resources.iter().position(|name| Some(name) == fact.args.get(at))?;
        let argument =
            |wanted| fact.args.get(outline.fluents[fluent].1.iter().position(|own| *own == wanted)?);
        let label = if kind == HoldingKind::Condition {
            let others = fact.args.iter().enumerate().filter(|(index, _)| *index != at);
            Call::new(&fact.name, others.map(|(_, other)| other)).to_string()
        } else {
            argument(ArgumentKind::Open).or(argument(ArgumentKind::Closed))?.clone()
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
