//! The station that each place belongs to. The signs are tried from the surest down, each on the places
//! that are still left. A place that none of them settles is a station of its own.

use super::declarations::{Declarations, sole};
use super::places::{Handling, Survey};
use super::{Floor, Place, PlaceId, Station, StationId};
use std::collections::{BTreeMap, BTreeSet};

/// Shorter names are found inside others by chance.
const SHORTEST_TELLING_NAME: usize = 3;
/// Past this many places that name no resource, each is left to stand alone.
const MOST_TO_SETTLE: usize = 200;

struct Owners<'a> {
    declared: &'a Declarations,
    survey: &'a Survey,
    handlings: Vec<Handling>,
    owners: Vec<Option<StationId>>,
}

pub fn settle(floor: &mut Floor, declared: &Declarations, survey: &Survey) {
    let resource = |name: &String| Station { name: name.clone(), is_resource: true, ..Station::default() };
    floor.stations = declared.resources.iter().map(resource).collect();
    floor.sites = declared.resources.iter().cloned().zip(0..).collect();
    floor.addresses = survey.addresses.clone();

    let named = survey.places.iter().map(|words| words.iter().find_map(|word| floor.station_named(word)));
    let owners = Owners::find(declared, survey, named.collect());
    let mut alone = BTreeMap::new();
    for (words, owner) in survey.places.iter().zip(owners) {
        let Some(first) = words.first() else { continue };
        let station = owner.unwrap_or_else(|| {
            *alone.entry(first).or_insert_with(|| {
                floor.stations.push(Station { name: first.clone(), ..Station::default() });
                floor.stations.len() - 1
            })
        });
        let rest = words.iter().filter(|&word| *word != floor.stations[station].name);
        let label = rest.map(String::as_str).collect::<Vec<_>>().join(" ");
        floor.sites.entry(first.clone()).or_insert(station);
        floor.stations[station].places.push(floor.places.len());
        floor.places.push(Place { station, label, most_parts: 0 });
    }
}

impl<'a> Owners<'a> {
    fn find(
        declared: &'a Declarations,
        survey: &'a Survey,
        named: Vec<Option<StationId>>,
    ) -> Vec<Option<StationId>> {
        let mut own = Self { declared, survey, handlings: Vec::new(), owners: named };
        if !(1..=MOST_TO_SETTLE).contains(&own.left().len()) {
            return own.owners;
        }
        let mut known = BTreeSet::new();
        own.handlings.extend(survey.handlings().filter(|h| known.insert((h.by, h.action, h.from, h.to))));
        for sign in
            [Self::worker, Self::namesake, Self::carrier, Self::gatekeeper, Self::door, Self::siblings]
        {
            let found: Vec<_> = own.left().into_iter().map(|place| (place, sign(&own, place))).collect();
            found.into_iter().for_each(|(place, owner)| own.owners[place] = owner);
        }
        own.owners
    }

    fn left(&self) -> Vec<PlaceId> {
        (0..self.owners.len()).filter(|&place| self.owners[place].is_none()).collect()
    }

    fn moves(&self) -> impl Iterator<Item = &Handling> {
        self.handlings.iter().filter(|handling| handling.from != handling.to)
    }

    fn moves_at(&self, place: PlaceId) -> impl Iterator<Item = &Handling> {
        self.moves().filter(move |handling| [handling.from, handling.to].contains(&Some(place)))
    }

    fn has_no_place(&self, resource: &StationId) -> bool {
        !self.owners.contains(&Some(*resource))
    }

    /// The resource that works on a part while it lies there, as a press does in its die.
    fn worker(&self, place: PlaceId) -> Option<StationId> {
        let work = self.handlings.iter().filter(|own| own.from == Some(place) && own.to == own.from);
        let workers = work.map(|handling| handling.by);
        sole(workers.clone()).or_else(|| sole(workers.filter(|&by| self.moves().all(|own| own.by != by))))
    }

    /// `table` for `tabletop`, and `feed_belt` for `feed`.
    fn namesake(&self, place: PlaceId) -> Option<StationId> {
        let word = self.survey.places[place].first()?;
        let begins =
            |long: &str, short: &str| short.len() >= SHORTEST_TELLING_NAME && long.starts_with(short);
        let resources = self.declared.resources.iter().enumerate();
        sole(resources.filter(|(_, name)| begins(word, name) || begins(name, word)).map(|(id, _)| id))
    }

    /// The resource that alone fills and empties a place.
    fn sole_mover(&self, place: PlaceId) -> Option<StationId> {
        sole(self.moves_at(place).map(|handling| handling.by))
    }

    fn neighbours(&self, place: PlaceId) -> BTreeSet<Option<PlaceId>> {
        self.moves_at(place)
            .flat_map(|own| [own.from, own.to])
            .filter(|&other| other != Some(place))
            .collect()
    }

    /// A hand or a stretch of belt: its resource moves no part but through such places. A shelf that the
    /// same resource serves differs in that parts only go back from it to where they came from.
    fn carrier(&self, place: PlaceId) -> Option<StationId> {
        let mover = self.sole_mover(place)?;
        let is_its_own = |place: Option<PlaceId>| {
            place.is_some_and(|place| self.owners[place].or_else(|| self.sole_mover(place)) == Some(mover))
        };
        let is_shelf = sole(self.neighbours(place))
            .is_some_and(|only| is_its_own(only) && only.is_some_and(|hand| self.neighbours(hand).len() > 1));
        let mut moves = self.moves().filter(|handling| handling.by == mover);
        (!is_shelf && moves.all(|own| is_its_own(own.from) || is_its_own(own.to))).then_some(mover)
    }

    /// The resource that must be set right for parts to come and to go, as a lift must.
    fn gatekeeper(&self, place: PlaceId) -> Option<StationId> {
        let keepers = |handling: &Handling| -> BTreeSet<_> {
            let reads = self.declared.actions[handling.action].reads.iter();
            reads
                .filter_map(|atom| self.declared.keeper(atom.fluent))
                .filter(|&own| own != handling.by)
                .collect()
        };
        let shared = self.moves_at(place).map(keepers).reduce(|all, own| &all & &own)?;
        sole(shared.into_iter().filter(|keeper| self.has_no_place(keeper)))
    }

    /// The resource that lets parts in or out of the plant there, and does nothing else with them.
    fn door(&self, place: PlaceId) -> Option<StationId> {
        let doors = self.moves_at(place).filter(|own| own.from.is_none() || own.to.is_none());
        let stays = |&by: &StationId| {
            self.moves().filter(|own| own.by == by).all(|own| [own.from, own.to].contains(&Some(place)))
        };
        sole(doors.map(|handling| handling.by).filter(stays)).filter(|by| self.has_no_place(by))
    }

    /// An unused place goes with the rest of its sort, as a second hand does with the first. So does a
    /// numbered one, as the end of a belt does.
    fn siblings(&self, place: PlaceId) -> Option<StationId> {
        let family = self.survey.families.iter().find(|family| family.contains(&place))?;
        let is_numbered = self.survey.places[place].len() > 1;
        let counts = |&&other: &&PlaceId| match is_numbered {
            true => self.owners[other].is_some(),
            false => self.moves_at(other).next().is_some(),
        };
        sole(family.iter().filter(counts).map(|&other| self.owners[other]))?
    }
}
