//! What the factory's views show at the current step.

use crate::state::playback::Shown;
use cellwright_engine::playground::floor::{Floor, Moment, Part, Scene, StationId};
use cellwright_engine::playground::{Clock, Event, Frame, Happening};
use cellwright_engine::report::Call;
use std::collections::BTreeSet;

#[derive(Clone, Default, PartialEq)]
pub struct Stage {
    pub moment: Moment,
    pub scene: Scene,
    /// Each action that is under way, with the resource that does it.
    pub work: Vec<(StationId, Call)>,
    /// The pairs of stations between which a part has just moved.
    passes: Vec<(StationId, StationId)>,
    pub changes: Changes,
    /// The parts and the stations that a failure at this step speaks of. If it names no station, those of the parts.
    blamed: Vec<String>,
    blamed_stations: Vec<StationId>,
    /// The stations at which a fault or an event strikes at this step.
    struck: Vec<StationId>,
    /// What the plant has just done.
    pub happened: Vec<Happening>,
}

/// The facts that have just become true, and false.
#[derive(Clone, Default, PartialEq)]
pub struct Changes {
    pub added: Vec<Call>,
    pub removed: Vec<Call>,
    pub recipe_added: Vec<Call>,
    pub recipe_removed: Vec<Call>,
}

impl Changes {
    fn between(before: &Moment, after: &Moment) -> Self {
        let only_in = |one: &BTreeSet<Call>, other| one.difference(other).cloned().collect();
        Self {
            added: only_in(&after.facts, &before.facts),
            removed: only_in(&before.facts, &after.facts),
            recipe_added: only_in(&after.recipe_facts, &before.recipe_facts),
            recipe_removed: only_in(&before.recipe_facts, &after.recipe_facts),
        }
    }
}

impl Stage {
    pub fn at(shown: &Shown, step: usize) -> Self {
        let Some((frame, earlier)) = shown.frames_to(step).split_last() else { return Self::default() };
        let before = Moment::after(earlier);
        let mut moment = before.clone();
        moment.advance(frame);
        let blamed = shown.failure_at(step).map(|failure| failure.names.clone()).unwrap_or_default();
        Self::new(&shown.trace.floor, &before, moment, work_in(frame).to_vec(), blamed, &[frame])
    }

    pub fn by_the_clock(shown: &Shown, clock: &Clock, instant: usize) -> Self {
        let frames = &shown.trace.frames;
        let before =
            instant.checked_sub(1).map(|before| Moment::at(frames, clock, before)).unwrap_or_default();
        let work = clock.under_way(instant).flat_map(|frame| work_in(&frames[frame])).cloned().collect();
        let latest: Vec<_> =
            (0..frames.len()).filter(|&at| clock.end_of(at) == instant).map(|at| &frames[at]).collect();
        Self::new(&shown.trace.floor, &before, Moment::at(frames, clock, instant), work, Vec::new(), &latest)
    }

    fn new(
        floor: &Floor,
        before: &Moment,
        moment: Moment,
        work: Vec<(StationId, Call)>,
        blamed: Vec<String>,
        latest: &[&Frame],
    ) -> Self {
        let changes = Changes::between(before, &moment);
        let (before, scene) = (floor.scene(before), floor.scene(&moment));
        let pass = |part: &Part| {
            let earlier = before.parts.iter().find(|earlier| earlier.name == part.name)?;
            station_of(floor, earlier).zip(station_of(floor, part))
        };
        let mut blamed_stations: Vec<_> =
            blamed.iter().filter_map(|name| floor.station_named(name)).collect();
        if blamed_stations.is_empty() {
            let parts = scene.parts.iter().filter(|part| blamed.contains(&part.name));
            blamed_stations.extend(parts.filter_map(|part| station_of(floor, part)));
        }
        Self {
            passes: scene.parts.iter().filter_map(pass).collect(),
            work,
            changes,
            struck: latest.iter().flat_map(|frame| struck(floor, frame, &scene)).collect(),
            happened: latest.iter().flat_map(|frame| frame.happened.clone()).collect(),
            blamed_stations,
            blamed,
            moment,
            scene,
        }
    }

    pub fn actions(&self, station: StationId) -> Vec<Call> {
        self.work.iter().filter(|(by, _)| *by == station).map(|(_, action)| action.clone()).collect()
    }

    pub fn passes_between(&self, one: StationId, other: StationId) -> bool {
        self.passes.contains(&(one, other)) || self.passes.contains(&(other, one))
    }

    pub fn strikes(&self, station: StationId) -> bool {
        self.struck.contains(&station)
    }

    pub fn blames(&self, part: &Part) -> bool {
        self.blamed.contains(&part.name)
    }

    pub fn blames_station(&self, station: StationId) -> bool {
        self.blamed_stations.contains(&station)
    }
}

fn work_in(frame: &Frame) -> &[(StationId, Call)] {
    if let Event::Step(work) = &frame.event { work } else { &[] }
}

/// A fault strikes whoever does the action. An event strikes the stations that it names or changes a fact of.
fn struck(floor: &Floor, frame: &Frame, scene: &Scene) -> Vec<StationId> {
    let mut stations = Vec::new();
    for happening in &frame.happened {
        match (happening, &frame.event) {
            (Happening::Fault { action, .. }, Event::Step(work)) => {
                stations.extend(work.iter().filter(|(_, own)| own == action).map(|(by, _)| *by));
            }
            (Happening::Event(event), _) => {
                let calls = frame.added.iter().chain(&frame.removed).chain([event]);
                stations.extend(calls.flat_map(|call| &call.args).filter_map(|arg| floor.station_named(arg)));
                let is_changed =
                    |&id: &StationId| scene.readings[id].iter().any(|own| frame.added.contains(&own.fact));
                stations.extend((0..scene.readings.len()).filter(is_changed));
            }
            _ => {}
        }
    }
    stations
}

fn station_of(floor: &Floor, part: &Part) -> Option<StationId> {
    Some(floor.places.get(*part.places.first()?)?.station)
}
