//! The places that a model's location fluents name, and what resources do with parts there.
//!
//! Plays show most of this. The actions' own text adds what no play has reached, as in a refusal that
//! ends at the second station.

use super::declarations::{Action, Argument, Atom, Declarations, SortKind};
use super::roles::Role;
use super::{PlaceId, StationId};
use crate::playground::{Event, Frame};
use crate::report::Call;
use std::collections::BTreeMap;

/// The actions' text adds no more handlings than this.
const MOST_DECLARED: usize = 20_000;

/// A resource takes a part from one place to another. `None` is outside, and work on a part has both alike.
#[derive(Clone, Copy, PartialEq)]
pub struct Handling {
    pub by: StationId,
    /// An index into `Declarations::actions`.
    pub action: usize,
    pub from: Option<PlaceId>,
    pub to: Option<PlaceId>,
}

/// The places that one part passes through, in order.
pub type Journey = Vec<PlaceId>;

#[derive(Default)]
pub struct Survey {
    /// The words that name each place.
    pub places: Vec<Vec<String>>,
    pub addresses: BTreeMap<String, PlaceId>,
    /// The places that are the members of one sort.
    pub families: Vec<Vec<PlaceId>>,
    pub declared: Vec<Handling>,
    /// For each play.
    pub seen: Vec<Vec<Handling>>,
    pub journeys: Vec<Vec<Journey>>,
}

type Roles = BTreeMap<String, Role>;

impl Survey {
    pub fn of(declared: &Declarations, roles: &Roles, plays: &[&[Frame]]) -> Self {
        let mut survey = Self::default();
        survey.list_members(declared, roles);
        for (index, action) in declared.actions.iter().enumerate() {
            for &by in action.by.iter().take(MOST_DECLARED.saturating_sub(survey.declared.len())) {
                survey.read(declared, roles, (index, action), by);
            }
        }
        plays.iter().for_each(|frames| survey.watch(declared, roles, frames));
        survey
    }

    pub fn handlings(&self) -> impl Iterator<Item = &Handling> + Clone {
        self.seen.iter().flatten().chain(&self.declared)
    }

    fn place(&mut self, role: &Role, args: &[String]) -> PlaceId {
        *self.addresses.entry(role.address(args)).or_insert_with(|| {
            self.places.push(role.words(args).map(str::to_owned).collect());
            self.places.len() - 1
        })
    }

    /// Where one small sort names the places, all its members are places, used or not.
    fn list_members(&mut self, declared: &Declarations, roles: &Roles) {
        for fluent in &declared.fluents {
            let Some(role) = roles.get(&fluent.name).filter(|role| role.location.is_some()) else { continue };
            let sorts = fluent.sorts.iter().enumerate().filter(|(at, _)| !role.parts.contains(at));
            if let [(_, &sort)] = sorts.collect::<Vec<_>>()[..]
                && declared.kind(sort) != SortKind::Resources
            {
                let members = declared.sorts[sort].members.iter();
                let family =
                    members.map(|member| self.place(role, &[member.clone(), member.clone()])).collect();
                self.families.push(family);
            }
        }
    }

    /// Adds what an action does when this resource does it, if its text names the places.
    fn read(
        &mut self,
        declared: &Declarations,
        roles: &Roles,
        (action, text): (usize, &Action),
        by: StationId,
    ) {
        // The outer `None` is for atoms that place no part, and the inner for a place that is left open.
        let mut place_in = |atoms: &[Atom]| {
            let (role, atom) = atoms.iter().find_map(|atom| {
                let role = roles.get(&declared.fluents[atom.fluent].name)?;
                role.location.as_ref().map(|_| (role, atom))
            })?;
            let name = |(at, argument): (usize, &Argument)| match argument {
                _ if role.parts.contains(&at) => Some(String::new()),
                Argument::Named(name) => Some(name.clone()),
                Argument::Actor => Some(declared.resources[by].clone()),
                Argument::Parameter(_) | Argument::Any => None,
            };
            let args: Option<Vec<_>> = atom.args.iter().enumerate().map(name).collect();
            Some(args.map(|args| self.place(role, &args)))
        };
        let (from, to) = match (place_in(&text.needs), place_in(&text.deletes), place_in(&text.adds)) {
            (Some(Some(place)), None, None) => (Some(place), Some(place)),
            (_, Some(Some(from)), None) | (Some(Some(from)), Some(None), None) => (Some(from), None),
            (_, Some(Some(from)), Some(Some(to))) | (Some(Some(from)), _, Some(Some(to))) => {
                (Some(from), Some(to))
            }
            (None, _, Some(Some(to))) => (None, Some(to)),
            _ => return,
        };
        self.declared.push(Handling { by, action, from, to });
    }

    fn watch(&mut self, declared: &Declarations, roles: &Roles, frames: &[Frame]) {
        let actions: BTreeMap<_, _> = declared.actions.iter().map(|action| &action.name).zip(0..).collect();
        let (mut seen, mut journeys) = (Vec::new(), Vec::<Journey>::new());
        let (mut now, mut journey_of) = (BTreeMap::new(), BTreeMap::new());
        for frame in frames {
            let (left, entered) = (self.located(roles, &frame.removed), self.located(roles, &frame.added));
            let work = if let Event::Step(work) = &frame.event { &work[..] } else { &[] };
            for (by, call) in work {
                let Some(&action) = actions.get(&call.name) else { continue };
                for part in &call.args {
                    let (from, to) = match (left.get(part).copied(), entered.get(part).copied()) {
                        (None, None) => (now.get(part).copied(), now.get(part).copied()),
                        moved => moved,
                    };
                    seen.extend(from.or(to).map(|_| Handling { by: *by, action, from, to }));
                }
            }
            now.retain(|part, place| left.get(part) != Some(place));
            for (part, place) in entered {
                now.insert(part, place);
                let journey = *journey_of.entry(part).or_insert(journeys.len());
                journeys.resize(journeys.len().max(journey + 1), Vec::new());
                journeys[journey].push(place);
            }
        }
        self.seen.push(seen);
        self.journeys.push(journeys);
    }

    /// The parts that these facts place, and where.
    fn located<'a>(&mut self, roles: &Roles, facts: &'a [Call]) -> BTreeMap<&'a String, PlaceId> {
        let locate = |fact: &'a Call| {
            let role = roles.get(&fact.name).filter(|role| role.location.is_some())?;
            Some((fact.args.get(*role.parts.first()?)?, self.place(role, &fact.args)))
        };
        facts.iter().filter_map(locate).collect()
    }
}
