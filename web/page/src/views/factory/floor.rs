//! Resources as stations, with what each is doing and holding.

use super::facts::{self, Holding, HoldingKind, Scene};
use super::placement::{self, Cell};
use crate::glue;
use crate::state::AppRef;
use crate::views::parts::{all, call, flag, keyed, list, live, note, nothing, section, span, when};
use crate::views::words;
use cellwright_engine::playground::{Event, Outline};
use cellwright_engine::report::Call;
use leptos::html::Div;
use leptos::prelude::*;

const MOST_HOLDINGS: usize = 5;
const MOST_LISTED: usize = 40;
const MOST_LINKS: usize = 600;
/// Past this many stations, each is drawn smaller.
const MOST_ROOMY: usize = 9;
/// The styles that tell statics, and parts, apart.
const LINK_STYLES: usize = 3;
const PART_COLOURS: usize = 6;

pub fn floor(app: AppRef, scene: Memo<Scene>) -> AnyView {
    let element = NodeRef::<Div>::new();
    let width = RwSignal::new(600);
    element.on_load(move |element| {
        glue::watch_width(&element, glue::on_number(move |pixels| _ = width.try_set(pixels as usize)));
        glue::glide_tokens(&element);
    });
    let plan = move || {
        let outline = app.playback.shown.get()?.answer.outline.clone();
        let stations = outline.resources.len();
        let room = width.get() / if stations > MOST_ROOMY { 118 } else { 160 };
        Some((outline, placement::columns_for(stations, room.max(2))))
    };
    let draw = move |plan: Option<(Outline, usize)>| {
        plan.map_or_else(nothing, |(outline, columns)| grid(app, scene, &outline, columns))
    };
    let has_elsewhere =
        move || app.playback.shown.get().is_some_and(|shown| facts::has_elsewhere(&shown.answer.outline));
    let beside =
        move || section("elsewhere", "Other facts", live(move || elsewhere(app, &scene.read().elsewhere)));
    let speed = move || (f64::from(app.playback.speed.get()) / 100.0).to_string();
    view! {
        <div class="floor-and-facts">
            <div class="floor" role="group" aria-label="Factory floor" data-speed=speed node_ref=element>
                {keyed(plan, draw)}
            </div>
            {when(has_elsewhere, beside)}
        </div>
    }
    .into_any()
}

fn elsewhere(app: AppRef, facts: &[Call]) -> AnyView {
    if facts.is_empty() {
        return note("None at this step.");
    }
    let added = app.playback.with_frame(|_, frame| frame.added.clone()).unwrap_or_default();
    let fact = |fact| all([span("sign", if added.contains(fact) { "+" } else { "" }), call(fact)]);
    let rest = (facts.len() > MOST_LISTED).then(|| note(words::shown_of(MOST_LISTED, facts.len(), "fact")));
    view! { <div class="scrolls" tabindex="0">{list("facts", facts.iter().take(MOST_LISTED).map(fact))}{rest}</div> }
        .into_any()
}

/// Two stations, the lower index first, and the index of the static that relates them.
type Link = (usize, usize, usize);

fn links_of(outline: &Outline) -> (Vec<Link>, Vec<&str>) {
    let (mut links, mut statics) = (Vec::new(), Vec::new());
    for (a, b, name) in &outline.links {
        if a == b || *a.max(b) >= outline.resources.len() || links.len() == MOST_LINKS {
            continue;
        }
        let kind = statics.iter().position(|known| known == name).unwrap_or(statics.len());
        if kind == statics.len() {
            statics.push(name.as_str());
        }
        let link = (*a.min(b), *a.max(b), kind);
        if !links.contains(&link) {
            links.push(link);
        }
    }
    (links, statics)
}

fn grid(app: AppRef, scene: Memo<Scene>, outline: &Outline, columns: usize) -> AnyView {
    let (links, statics) = links_of(outline);
    let pairs: Vec<_> = links.iter().map(|&(a, b, _)| (a, b)).collect();
    let cells = placement::place(outline.resources.len(), &pairs, columns);
    let rows = outline.resources.len().div_ceil(columns);
    let stations = outline.resources.iter().zip(&cells).enumerate();
    let key = |(kind, name): (usize, &&str)| {
        view! { <span class="link-key" data-style=(kind % LINK_STYLES).to_string()>{name.to_string()}</span> }
            .into_any()
    };
    view! {
        <div class="grid" data-compact=flag(cells.len() > MOST_ROOMY) style:--columns=columns.to_string()>
            <svg viewBox=format!("0 0 {} {}", columns * 100, rows * 100) preserveAspectRatio="none" aria-hidden="true">
                {all(links.iter().map(|&link| line(app, &cells, link, statics.len())))}
            </svg>
            {all(stations.map(|(index, (name, &cell))| station(app, scene, index, name.clone(), cell)))}
        </div>
        <p class="legend">
            {all(statics.iter().enumerate().map(key))}
            {(links.len() == MOST_LINKS).then(|| span("", format!("Only the first {MOST_LINKS} links are drawn.")))}
        </p>
    }
    .into_any()
}

fn action_of(app: AppRef, resource: usize) -> Vec<Call> {
    let actions = app.playback.with_frame(|_, frame| match &frame.event {
        Event::Step(work) => {
            work.iter().filter(|(by, _)| *by == resource).map(|(_, action)| action.clone()).collect()
        }
        _ => Vec::new(),
    });
    actions.unwrap_or_default()
}

fn line(app: AppRef, cells: &[Cell], (a, b, kind): Link, kinds: usize) -> AnyView {
    // Links of different statics between the same two stations run side by side.
    let aside = (2 * (kind % LINK_STYLES) as i32 + 1 - kinds.min(LINK_STYLES) as i32) * 4;
    let is_level = cells[a].1 == cells[b].1;
    let point = |(column, row): Cell| {
        let (x, y) = (column as i32 * 100 + 50, row as i32 * 100 + 50);
        if is_level { format!("{x} {}", y + aside) } else { format!("{} {y}", x + aside) }
    };
    let is_busy = move || !action_of(app, a).is_empty() && !action_of(app, b).is_empty();
    view! {
        <path
            d=format!("M{}L{}", point(cells[a]), point(cells[b]))
            data-style=(kind % LINK_STYLES).to_string()
            data-busy=move || flag(is_busy())
        ></path>
    }
    .into_any()
}

fn station(app: AppRef, scene: Memo<Scene>, index: usize, name: String, (column, row): Cell) -> AnyView {
    let actions = Memo::new(move |_| action_of(app, index));
    let doing = move || match actions.read().as_slice() {
        [] => span("idle", "idle"),
        actions => all(actions.iter().map(call)),
    };
    let held = move || {
        let scene = scene.read();
        let is_unique =
            |held: &Holding| scene.holdings.iter().filter(|other| other.label == held.label).count() == 1;
        let of_kind =
            |kind| scene.holdings.iter().filter(move |held| held.resource == index && held.kind == kind);
        let kinds = [HoldingKind::Part, HoldingKind::Item, HoldingKind::Condition];
        let mut here = kinds.into_iter().flat_map(of_kind);
        let shown: Vec<_> =
            here.by_ref().take(MOST_HOLDINGS).map(|held| (held.clone(), is_unique(held))).collect();
        (shown, here.count())
    };
    let tokens = move |(shown, more): (Vec<(Holding, bool)>, usize)| {
        let more = if more > 0 { span("token", format!("+{more}")) } else { nothing() };
        all(shown.into_iter().map(|(held, is_unique)| token(held, is_unique)).chain([more]))
    };
    let (label, title) = (name.clone(), name.clone());
    view! {
        <div
            class="station"
            data-station=label
            data-busy=move || flag(!actions.read().is_empty())
            style:grid-area=format!("{} / {}", row + 1, column + 1)
        >
            <strong title=title>{name}</strong>
            <div class="doing" title=move || words::together(&actions.read())>{live(doing)}</div>
            <div class="holding">{keyed(held, tokens)}</div>
        </div>
    }
    .into_any()
}

/// Only an object that is in one place can be said to move.
fn token(held: Holding, is_unique: bool) -> AnyView {
    let class = match held.kind {
        HoldingKind::Part => "token part",
        HoldingKind::Item => "token item",
        HoldingKind::Condition => "token",
    };
    let moves = is_unique && held.kind != HoldingKind::Condition;
    let identity = if moves { held.label.clone() } else { held.fact.to_string() };
    let colour = held.label.bytes().fold(0, |sum, byte| (sum * 7 + usize::from(byte)) % PART_COLOURS);
    view! {
        <span class=class data-token=identity data-colour=colour.to_string() title=held.fact.to_string()>
            {held.label}
        </span>
    }
    .into_any()
}
