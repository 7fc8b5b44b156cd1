//! The factory floor: its stations, the places where parts can be, and what stands where at each step.
//!
//! A model says nothing about drawing, so all of this is inferred, from the model's declarations and from
//! the facts of its plays. A wrong guess costs only clarity: every live part is drawn, off the floor if
//! nothing says where it is, and every fact of the facility is shown somewhere.
//!
//! | Module | Finds |
//! |---|---|
//! | `roles` | which fluents say where a part is, where a vehicle stands, or how full a counter is |
//! | `places` | the places that those fluents name, and how resources handle parts there |
//! | `owners` | the station that each place belongs to |
//! | `flow`, `grid` | the way that parts take, and a cell for each station along it |
//! | `scene` | the picture at one step |

mod declarations;
mod flow;
mod grid;
mod owners;
mod places;
mod roles;
mod scene;

pub(super) use declarations::Declarations;
pub use grid::{Cell, Grid};
pub use scene::{Moment, Part, Reading, Scene};

use super::{Clock, Frame};
use roles::Role;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// How many facts and stations may be looked at to find the room that each station needs.
const MEASURING_WORK: usize = 300_000;

/// An index into `Floor::stations`. A resource's station has the resource's own index.
pub type StationId = usize;
/// An index into `Floor::places`.
pub type PlaceId = usize;

/// What stays the same throughout a play.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Floor {
    /// The resources, and then the places that belong to none.
    pub stations: Vec<Station>,
    pub places: Vec<Place>,
    pub links: Vec<Link>,
    /// The most parts that are live at once without being at a place.
    pub most_off_floor: usize,
    /// Whether some fact is about no part and no station.
    pub has_other_facts: bool,
    /// The stations that stand still, in the order in which parts reach them.
    order: Vec<StationId>,
    /// Pairs of stations that should stand close together, with how much that matters.
    pulls: Vec<(StationId, StationId, usize)>,
    /// By the name of a fluent.
    roles: BTreeMap<String, Role>,
    /// By the name of a task, which of its arguments are parts.
    task_parts: BTreeMap<String, Vec<usize>>,
    /// By `Role::address`.
    addresses: BTreeMap<String, PlaceId>,
    /// The station that the name of a resource or of a place stands for.
    sites: BTreeMap<String, StationId>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Station {
    pub name: String,
    pub is_resource: bool,
    /// Whether it drives between other stations, and so has no cell of its own.
    pub is_vehicle: bool,
    pub places: Vec<PlaceId>,
    /// The room that it needs, so that nothing moves when a reading shows or a vehicle comes.
    pub most_readings: usize,
    pub most_vehicles: usize,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Place {
    pub station: StationId,
    /// Empty where the place is the station itself.
    pub label: String,
    /// The most parts that are in it at once.
    pub most_parts: usize,
}

/// A line between two stations. No two join the same pair.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Link {
    pub from: StationId,
    pub to: StationId,
    pub kind: LinkKind,
    /// Whether it is one of too many ways to draw, and so is shown only while a part takes it.
    pub is_minor: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum LinkKind {
    /// Parts go from the one to the other.
    OneWay,
    BothWays,
    /// No part is seen to pass, but the static of this name relates them.
    Static(String),
}

impl Floor {
    /// The stations are ordered by `usual` alone, so that they stay put while a visitor makes a play up.
    pub(super) fn infer(
        declared: &Declarations,
        usual: &[Frame],
        shown: &[Frame],
        clock: Option<&Clock>,
    ) -> Self {
        let plays = [usual, shown];
        let mut floor = Self {
            roles: roles::infer(declared, &plays),
            task_parts: roles::task_parts(declared),
            ..Self::default()
        };
        let survey = places::Survey::of(declared, &floor.roles, &plays);
        owners::settle(&mut floor, declared, &survey);
        floor.find_vehicles(&plays);
        flow::connect(&mut floor, declared, &survey);
        floor.measure(&[shown, usual]);
        clock.into_iter().for_each(|clock| floor.measure_by_the_clock(shown, clock));
        floor
    }

    fn find_vehicles(&mut self, plays: &[&[Frame]]) {
        for fact in plays.iter().copied().flatten().flat_map(|frame| &frame.added) {
            if let Some((vehicle, _)) = self.parking(fact) {
                self.stations[vehicle].is_vehicle = true;
            }
        }
    }

    /// Past the end of the work, a station that needs more room grows when it does.
    fn measure(&mut self, plays: &[&[Frame]]) {
        let mut work = 0;
        for frames in plays {
            let mut moment = Moment::default();
            for frame in *frames {
                moment.advance(frame);
                work += moment.facts.len() + moment.recipe_facts.len() + self.stations.len();
                if work > MEASURING_WORK {
                    return;
                }
                self.make_room_for(&self.scene(&moment));
            }
        }
    }

    fn measure_by_the_clock(&mut self, frames: &[Frame], clock: &Clock) {
        let mut work = 0;
        for moment in Moment::by_the_clock(frames, clock).take(MEASURING_WORK / frames.len().max(1)) {
            work += moment.facts.len() + moment.recipe_facts.len() + self.stations.len();
            if work > MEASURING_WORK {
                return;
            }
            self.make_room_for(&self.scene(&moment));
        }
    }

    fn make_room_for(&mut self, scene: &Scene) {
        self.most_off_floor = self.most_off_floor.max(scene.off_floor.len());
        self.has_other_facts |= !scene.other.is_empty();
        for (place, parts) in self.places.iter_mut().zip(&scene.places) {
            place.most_parts = place.most_parts.max(parts.len());
        }
        for (id, station) in self.stations.iter_mut().enumerate() {
            station.most_readings = station.most_readings.max(scene.readings[id].len());
            station.most_vehicles = station.most_vehicles.max(scene.vehicles[id].len());
        }
    }

    /// The station that a resource or a place of this name is drawn in.
    pub fn station_named(&self, name: &str) -> Option<StationId> {
        self.sites.get(name).copied()
    }

    /// A place in words, such as `robot · arm1`.
    pub fn place_name(&self, place: PlaceId) -> String {
        let Place { station, label, .. } = &self.places[place];
        let station = &self.stations[*station].name;
        if label.is_empty() { station.clone() } else { format!("{station} · {label}") }
    }
}
