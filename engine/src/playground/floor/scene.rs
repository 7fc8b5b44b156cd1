//! The picture at one step of a play.

use super::roles::{Role, Subject};
use super::{Floor, PlaceId, StationId};
use crate::playground::{Clock, Event, Frame};
use crate::report::Call;
use std::collections::{BTreeMap, BTreeSet};

/// What is true after some frames.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Moment {
    pub facts: BTreeSet<Call>,
    pub recipe_facts: BTreeSet<Call>,
    /// The requests that are being worked on.
    tasks: Vec<Call>,
    /// The live unnamed objects that have been shown.
    objects: Vec<String>,
}

impl Moment {
    pub fn after(frames: &[Frame]) -> Self {
        let mut moment = Self::default();
        frames.iter().for_each(|frame| moment.advance(frame));
        moment
    }

    /// What is true at an instant. A step's changes show when it ends.
    pub fn at(frames: &[Frame], clock: &Clock, instant: usize) -> Self {
        let mut moment = Self::default();
        clock.done(instant).into_iter().for_each(|(_, frame)| moment.change(&frames[frame]));
        moment.with_tasks_of(frames, clock.under_way(instant))
    }

    /// The same for each instant in turn.
    pub fn by_the_clock(frames: &[Frame], clock: &Clock) -> impl Iterator<Item = Self> {
        let (mut moment, mut changes) = (Self::default(), clock.done(usize::MAX).into_iter().peekable());
        (0..clock.instants.len()).map(move |instant| {
            while let Some((_, frame)) = changes.next_if(|&(end, _)| end <= instant) {
                moment.change(&frames[frame]);
            }
            moment.clone().with_tasks_of(frames, clock.under_way(instant))
        })
    }

    fn with_tasks_of(mut self, frames: &[Frame], under_way: impl Iterator<Item = usize>) -> Self {
        for frame in under_way {
            if let Event::Request(tasks) = &frames[frame].event {
                self.tasks.extend(tasks.iter().cloned());
            }
        }
        self
    }

    fn change(&mut self, frame: &Frame) {
        frame.removed.iter().for_each(|fact| _ = self.facts.remove(fact));
        frame.recipe_removed.iter().for_each(|fact| _ = self.recipe_facts.remove(fact));
        self.facts.extend(frame.added.iter().cloned());
        self.recipe_facts.extend(frame.recipe_added.iter().cloned());
    }

    pub fn advance(&mut self, frame: &Frame) {
        self.change(frame);
        self.objects = frame.ties.iter().map(|(tag, _)| tag.clone()).collect();
        match &frame.event {
            Event::Request(tasks) => self.tasks.clone_from(tasks),
            Event::Step(_) | Event::Plant => {}
            _ => self.tasks.clear(),
        }
    }
}

/// Each part is in some entry of `places`, or else in `off_floor`. Each vehicle is in one entry of
/// `vehicles`, or else in `under_way`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scene {
    /// The live parts: those that a fact, a running program or the current request speaks of.
    pub parts: Vec<Part>,
    /// By place, indices into `parts`.
    pub places: Vec<Vec<usize>>,
    pub off_floor: Vec<usize>,
    /// By station.
    pub readings: Vec<Vec<Reading>>,
    pub vehicles: Vec<Vec<StationId>>,
    pub under_way: Vec<StationId>,
    /// The facility's facts that are about no part and no station.
    pub other: Vec<Reading>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Part {
    pub name: String,
    /// Several, if the model says so, as when two robots lift it.
    pub places: Vec<PlaceId>,
    /// The part that it is on or in, where that alone says where it is.
    pub carrier: Option<String>,
    pub readings: Vec<Reading>,
}

/// A fact, as it shows beside what it is about.
#[derive(Clone, Debug, PartialEq)]
pub struct Reading {
    pub fact: Call,
    /// Its other arguments.
    pub value: String,
    /// For a counter, how far it is from the least value of its sort to the greatest, from 0 to 1.
    pub level: Option<f64>,
}

impl Reading {
    fn of(fact: &Call, role: &Role, about: Option<usize>) -> Self {
        let others = fact.args.iter().enumerate().filter(|&(at, _)| Some(at) != about);
        let level = role.gauge.and_then(|gauge| {
            let value: f64 = fact.args.get(gauge.argument)?.parse().ok()?;
            Some((value - gauge.least) / (gauge.most - gauge.least))
        });
        let value = others.map(|(_, arg)| arg.as_str()).collect::<Vec<_>>().join(", ");
        Self { fact: fact.clone(), value, level }
    }
}

/// By length first, so that `Part#9` comes before `Part#10`.
type Parts<'a> = BTreeMap<(usize, &'a str), Part>;

fn part<'a, 'p>(parts: &'p mut Parts<'a>, name: &'a str) -> &'p mut Part {
    parts.entry((name.len(), name)).or_insert_with(|| Part { name: name.to_owned(), ..Part::default() })
}

fn arguments<'a>(call: &'a Call, wanted: &'a [usize]) -> impl Iterator<Item = &'a String> {
    wanted.iter().filter_map(|&at| call.args.get(at))
}

impl Floor {
    pub fn scene(&self, moment: &Moment) -> Scene {
        let mut scene = Scene {
            places: vec![Vec::new(); self.places.len()],
            readings: vec![Vec::new(); self.stations.len()],
            vehicles: vec![Vec::new(); self.stations.len()],
            ..Scene::default()
        };
        scene.under_way.extend((0..self.stations.len()).filter(|&id| self.stations[id].is_vehicle));
        let mut parts = self.live_parts(moment);
        let mut facts: Vec<_> = self.with_roles(&moment.facts).collect();
        facts.sort_by_key(|(_, role)| role.location.as_ref().map(|location| location.rank));
        let mut placed_by = BTreeMap::new();
        for &(fact, role) in &facts {
            let Some(name) = arguments(fact, &role.parts).next() else {
                self.show_at_station(fact, role, &mut scene);
                continue;
            };
            let place = role.location.as_ref().and_then(|_| self.addresses.get(&role.address(&fact.args)));
            match place.filter(|_| *placed_by.entry(name).or_insert(&fact.name) == &fact.name) {
                Some(&place) => part(&mut parts, name).places.push(place),
                None => {
                    part(&mut parts, name).readings.push(Reading::of(fact, role, role.parts.first().copied()))
                }
            }
        }
        place_riders(&facts, &mut parts);
        scene.parts = parts.into_values().collect();
        for (index, part) in scene.parts.iter().enumerate() {
            part.places.iter().for_each(|&place| scene.places[place].push(index));
            scene.off_floor.extend(part.places.is_empty().then_some(index));
        }
        scene
    }

    fn with_roles<'a>(&'a self, facts: &'a BTreeSet<Call>) -> impl Iterator<Item = (&'a Call, &'a Role)> {
        facts.iter().filter_map(|fact| Some((fact, self.roles.get(&fact.name)?)))
    }

    fn live_parts<'a>(&'a self, moment: &'a Moment) -> Parts<'a> {
        let facts = self.with_roles(&moment.facts).chain(self.with_roles(&moment.recipe_facts));
        let tasks = moment.tasks.iter().filter_map(|task| Some((task, self.task_parts.get(&task.name)?)));
        let calls = facts.map(|(fact, role)| (fact, &role.parts)).chain(tasks);
        let mut parts = Parts::new();
        for name in calls.flat_map(|(call, wanted)| arguments(call, wanted)).chain(&moment.objects) {
            part(&mut parts, name);
        }
        parts
    }

    fn subject(&self, fact: &Call, role: &Role) -> Option<StationId> {
        match role.subject? {
            Subject::Argument(at) => self.station_named(fact.args.get(at)?),
            Subject::Resource(station) => Some(station),
        }
    }

    /// The vehicle and the station at which it stands, if that is what a fact says.
    pub(super) fn parking(&self, fact: &Call) -> Option<(StationId, StationId)> {
        let role = self.roles.get(&fact.name)?;
        let site = self.station_named(fact.args.get(role.stands_at?)?)?;
        Some((self.subject(fact, role).filter(|&vehicle| vehicle != site)?, site))
    }

    fn show_at_station(&self, fact: &Call, role: &Role, scene: &mut Scene) {
        if let Some((vehicle, site)) = self.parking(fact).filter(|&(_, site)| !self.stations[site].is_vehicle)
            && let Some(at) = scene.under_way.iter().position(|&other| other == vehicle)
        {
            scene.vehicles[site].push(scene.under_way.remove(at));
        } else if let Some(station) = self.subject(fact, role) {
            let own_name = fact.args.iter().position(|arg| *arg == self.stations[station].name);
            scene.readings[station].push(Reading::of(fact, role, own_name));
        } else {
            scene.other.push(Reading::of(fact, role, None));
        }
    }
}

/// A part with no place of its own is with the part that a fact ties it to, such as its pallet.
fn place_riders<'a>(facts: &[(&'a Call, &Role)], parts: &mut Parts<'a>) {
    let mut tied: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for (fact, _) in facts.iter().filter(|(_, role)| role.parts.len() == 2) {
        if let [one, other] = &fact.args[..] {
            tied.entry(one).or_default().push(other);
            tied.entry(other).or_default().push(one);
        }
    }
    let mut carriers: Vec<_> =
        tied.keys().copied().filter(|name| !part(parts, name).places.is_empty()).collect();
    while let Some(carrier) = carriers.pop() {
        let places = part(parts, carrier).places.clone();
        for &name in &tied[carrier] {
            let rider = part(parts, name);
            if rider.places.is_empty() {
                (rider.places, rider.carrier) = (places.clone(), Some(carrier.to_owned()));
                carriers.push(name);
            }
        }
    }
}
