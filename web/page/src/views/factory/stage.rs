//! What the factory's views show at the current step.

use crate::state::playback::Shown;
use cellwright_engine::playground::Event;
use cellwright_engine::playground::floor::{Floor, Moment, Part, Scene, StationId};
use cellwright_engine::report::Call;

#[derive(Clone, Default, PartialEq)]
pub struct Stage {
    pub moment: Moment,
    pub scene: Scene,
    /// Each action of this step, with the resource that does it.
    work: Vec<(StationId, Call)>,
    /// The pairs of stations between which a part has just moved.
    passes: Vec<(StationId, StationId)>,
    pub added: Vec<Call>,
    /// The parts and the stations that a failure at this step speaks of. If it names no station, those of the parts.
    blamed: Vec<String>,
    blamed_stations: Vec<StationId>,
}

impl Stage {
    pub fn at(shown: &Shown, step: usize) -> Self {
        let Some((frame, earlier)) = shown.frames_to(step).split_last() else { return Self::default() };
        let (floor, mut moment) = (&shown.trace.floor, Moment::after(earlier));
        let before = floor.scene(&moment);
        moment.advance(frame);
        let scene = floor.scene(&moment);
        let pass = |part: &Part| {
            let earlier = before.parts.iter().find(|earlier| earlier.name == part.name)?;
            station_of(floor, earlier).zip(station_of(floor, part))
        };
        let blamed = shown.failure_at(step).map(|failure| failure.names.clone()).unwrap_or_default();
        let mut blamed_stations: Vec<_> =
            blamed.iter().filter_map(|name| floor.station_named(name)).collect();
        if blamed_stations.is_empty() {
            let parts = scene.parts.iter().filter(|part| blamed.contains(&part.name));
            blamed_stations.extend(parts.filter_map(|part| station_of(floor, part)));
        }
        Self {
            passes: scene.parts.iter().filter_map(pass).collect(),
            work: if let Event::Step(work) = &frame.event { work.clone() } else { Vec::new() },
            added: frame.added.clone(),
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

    pub fn blames(&self, part: &Part) -> bool {
        self.blamed.contains(&part.name)
    }

    pub fn blames_station(&self, station: StationId) -> bool {
        self.blamed_stations.contains(&station)
    }
}

fn station_of(floor: &Floor, part: &Part) -> Option<StationId> {
    Some(floor.places.get(*part.places.first()?)?.station)
}
