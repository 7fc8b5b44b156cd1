//! A station, with what it does, its places and readings, and the vehicles that stand at it.
//! Each keeps the room that it needs at its fullest, so that nothing else moves during a play.

use super::stage::Stage;
use super::tokens;
use crate::views::parts::{all, call, flag, keyed, live, nothing, span};
use crate::views::words;
use cellwright_engine::playground::floor::{Cell, Floor, PlaceId, Reading, Station, StationId};
use leptos::prelude::*;
use std::sync::Arc;

const MOST_READINGS: usize = 5;

pub fn site(stage: Memo<Stage>, floor: &Arc<Floor>, id: StationId, (column, row): Cell) -> AnyView {
    let (room, shared) = (floor.stations[id].most_vehicles, floor.clone());
    let here = move || stage.read().scene.vehicles.get(id).cloned().unwrap_or_default();
    view! {
        <div class="site" data-site=id.to_string() style:grid-area=format!("{} / {}", row + 1, column + 1)>
            {card(stage, floor, id)}
            <div class="bay" data-home=format!("bay {id}") data-needed=flag(room > 0) style:--room=room.to_string()>
                {keyed(here, move |ids| vehicles(stage, &shared, ids))}
            </div>
        </div>
    }
    .into_any()
}

/// In pixels, as static/styles/floor.css draws the tallest vehicle, which every bay has room for.
pub fn vehicle_height(floor: &Floor) -> usize {
    let nest = |&place: &PlaceId| match floor.places[place].most_parts {
        0 | 1 => 23,
        parts => 19 + 22 * tokens::rows(parts),
    };
    let height = |own: &Station| {
        43 + 17 * own.most_readings.min(MOST_READINGS) + own.places.iter().map(nest).sum::<usize>()
    };
    floor.stations.iter().filter(|station| station.is_vehicle).map(height).max().unwrap_or(0)
}

pub fn vehicles(stage: Memo<Stage>, floor: &Floor, mut ids: Vec<StationId>) -> AnyView {
    ids.retain(|&id| id < floor.stations.len());
    ids.sort_unstable();
    all(ids.into_iter().map(|id| card(stage, floor, id)))
}

fn card(stage: Memo<Stage>, floor: &Floor, id: StationId) -> AnyView {
    let station = &floor.stations[id];
    let actions = Memo::new(move |_| stage.read().actions(id));
    let doing = move || match actions.read().as_slice() {
        [] => span("idle", "idle"),
        actions => all(actions.iter().map(call)),
    };
    let doing = station.is_resource.then(|| {
        view! { <div class="doing" title=move || words::together(&actions.read())>{live(doing)}</div> }
    });
    let class = match (station.is_vehicle, station.is_resource) {
        (true, _) => "station vehicle",
        (false, true) => "station",
        (false, false) => "station passive",
    };
    let own = move || {
        let stage = stage.read();
        let own = stage.scene.readings.get(id).into_iter().flatten();
        own.map(|reading| (reading.clone(), stage.changes.added.contains(&reading.fact))).collect()
    };
    let (name, title, label) = (station.name.clone(), station.name.clone(), station.name.clone());
    view! {
        <div
            class=class
            data-station=label
            data-token=station.is_vehicle.then(|| format!("vehicle {id}"))
            data-busy=move || flag(!actions.read().is_empty())
            data-struck=move || flag(stage.read().strikes(id))
            data-failed=move || flag(stage.read().blames_station(id))
        >
            <strong title=title>{name}</strong>
            {doing}
            <div class="readings" style:--room=station.most_readings.min(MOST_READINGS).to_string()>
                {keyed(own, readings)}
            </div>
            <div class="nests">{all(station.places.iter().map(|&place| nest(stage, floor, place)))}</div>
        </div>
    }
    .into_any()
}

fn readings(mut own: Vec<(Reading, bool)>) -> AnyView {
    let rest = if own.len() > MOST_READINGS { own.split_off(MOST_READINGS - 1).len() } else { 0 };
    let more = if rest > 0 { span("reading", format!("and {rest} more")) } else { nothing() };
    all(own.iter().map(|(reading, is_new)| tokens::reading(reading, *is_new)).chain([more]))
}

fn nest(stage: Memo<Stage>, floor: &Floor, id: PlaceId) -> AnyView {
    let place = &floor.places[id];
    let room = place.most_parts.max(1);
    let slots = tokens::slots(stage, format!("place {id}"), room, move |scene| {
        scene.places.get(id).cloned().unwrap_or_default()
    });
    let label = (!place.label.is_empty()).then(|| span("", place.label.clone()));
    view! {
        <div class="nest" data-place=place.label.clone() data-large=flag(room > 1) title=floor.place_name(id)>
            {label}
            {slots}
        </div>
    }
    .into_any()
}
