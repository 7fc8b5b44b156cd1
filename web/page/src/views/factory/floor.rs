//! The floor: stations on a grid, the lines between them, and the parts that are at none.

use super::stage::Stage;
use super::{station, tokens};
use crate::glue;
use crate::state::AppRef;
use crate::views::parts::{all, flag, keyed, nothing, span};
use cellwright_engine::playground::floor::{Floor, Link, LinkKind};
use leptos::html::Div;
use leptos::prelude::*;
use std::sync::Arc;

/// Past this many stations, each is drawn smaller.
const MOST_ROOMY: usize = 9;
/// In pixels, the least width of a station with its margins, roomy and compact.
const STATION_WIDTHS: (usize, usize) = (168, 124);
/// The styles that tell statics apart.
const LINK_STYLES: usize = 2;

pub fn floor(app: AppRef, stage: Memo<Stage>) -> AnyView {
    let element = NodeRef::<Div>::new();
    let width = RwSignal::new(600);
    element.on_load(move |element| {
        glue::watch_width(&element, glue::on_number(move |pixels| _ = width.try_set(pixels as usize)));
        glue::glide_tokens(&element);
    });
    let plan = move || {
        let floor = Arc::new(app.playback.shown.get()?.trace.floor.clone());
        let room = width.get() / if is_compact(&floor) { STATION_WIDTHS.1 } else { STATION_WIDTHS.0 };
        Some((floor, room.max(2)))
    };
    let draw = move |plan: Option<(Arc<Floor>, usize)>| {
        plan.map_or_else(nothing, |(floor, room)| all([grid(stage, &floor, room), margin(stage, &floor)]))
    };
    let speed = move || (f64::from(app.playback.speed.get()) / 100.0).to_string();
    view! {
        <div
            class="floor"
            role="group"
            aria-label="Factory floor"
            data-speed=speed
            data-failed=move || flag(app.playback.is_failing())
            node_ref=element
        >
            {keyed(plan, draw)}
        </div>
    }
    .into_any()
}

fn is_compact(floor: &Floor) -> bool {
    floor.stations.iter().filter(|station| !station.is_vehicle).count() > MOST_ROOMY
}

fn statics(floor: &Floor) -> Vec<&str> {
    let mut names = Vec::new();
    for link in &floor.links {
        match &link.kind {
            LinkKind::Static(name) if !names.contains(&name.as_str()) => names.push(name.as_str()),
            _ => {}
        }
    }
    names
}

fn grid(stage: Memo<Stage>, floor: &Arc<Floor>, room: usize) -> AnyView {
    let (grid, statics) = (floor.arrange(room), statics(floor));
    let element = NodeRef::<Div>::new();
    element.on_load(|element| glue::route_links(&element));
    view! {
        <div class="grid" data-compact=flag(is_compact(floor)) style:--columns=grid.columns.to_string() style:--vehicle=format!("{}px", station::vehicle_height(floor)) node_ref=element>
            <svg aria-hidden="true">{all(floor.links.iter().map(|link| line(stage, link, &statics)))}</svg>
            {all(grid.cells.iter().map(|&(id, cell)| station::site(stage, floor, id, cell)))}
        </div>
    }
    .into_any()
}

/// web/glue/links.ts gives it its course.
fn line(stage: Memo<Stage>, link: &Link, statics: &[&str]) -> AnyView {
    let (from, to) = (link.from, link.to);
    let (heads, style) = match &link.kind {
        LinkKind::OneWay => ("1", None),
        LinkKind::BothWays => ("2", None),
        LinkKind::Static(name) => ("0", statics.iter().position(|own| own == name)),
    };
    let is_busy = move || {
        let stage = stage.read();
        let is_working = |station| !stage.actions(station).is_empty();
        stage.passes_between(from, to) || style.is_some() && is_working(from) && is_working(to)
    };
    view! {
        <path
            data-from=from.to_string()
            data-to=to.to_string()
            data-heads=heads
            data-minor=flag(link.is_minor)
            data-style=style.map(|style| (style % LINK_STYLES).to_string())
            data-busy=move || flag(is_busy())
        ></path>
    }
    .into_any()
}

/// Below the stations: what is at none of them, and what the lines mean.
fn margin(stage: Memo<Stage>, floor: &Arc<Floor>) -> AnyView {
    let key = |(style, name): (usize, &str)| {
        view! { <span class="link-key" data-style=(style % LINK_STYLES).to_string()>{name.to_owned()}</span> }
            .into_any()
    };
    let has_flow = floor.links.iter().any(|link| !matches!(link.kind, LinkKind::Static(_)));
    let flow =
        if floor.links.iter().any(|link| link.is_minor) { "main flow of parts" } else { "flow of parts" };
    let (room, has_places, shared) = (floor.most_off_floor, !floor.places.is_empty(), floor.clone());
    let parts = tokens::slots(stage, "off".into(), room, |scene| scene.off_floor.clone());
    view! {
        <div class="margin">
            <div class="off-floor" data-needed=flag(room > 0)>
                {span("", if has_places { "Off the floor" } else { "Parts" })}
                {parts}
            </div>
            <p class="legend">
                {has_flow.then(|| span("link-key", flow))}
                {all(statics(floor).into_iter().enumerate().map(key))}
            </p>
        </div>
        <div class="under-way" data-home="under way">
            {keyed(move || stage.read().scene.under_way.clone(), move |ids| station::vehicles(stage, &shared, ids))}
        </div>
    }
    .into_any()
}
